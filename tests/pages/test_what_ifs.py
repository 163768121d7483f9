from core.referee import evaluate
from tests.pages.driving import labelled, press, words


def test_a_new_price_changes_the_answer_without_a_new_search(visit, visitor):
    app = visit("count")
    press(app, "Try the counts")
    assert "5 more turbines (8 instead of 3)" in words(app)
    batch = visitor.batches["count"]
    labelled(app.number_input, "Electricity price, per MWh").set_value(5.0).run()
    assert "no count tried pays its way" in words(app)
    assert visitor.batches["count"] is batch
    assert visitor.studies()["count"].scenario.costs.price_per_mwh == 5


def test_a_bad_cost_is_refused_by_its_label_and_taken_back(visit, visitor):
    app = visit("count")
    labelled(app.number_input, "Lifetime (years)").set_value(0.0).run()
    assert "“Lifetime (years)” must be at least 1" in words(app)
    assert visitor.scenario.costs.lifetime_years == 25


def test_a_sweep_outlasts_a_new_count_but_not_a_new_wind(visit, visitor):
    app = visit("count")
    press(app, "Try the counts")
    labelled(app.selectbox, "Count to show").set_value(2).run()
    press(app, "Use this count and layout")
    assert "(7 instead of 2)" in words(app)
    assert "earlier scenario" not in words(app)
    assert visitor.is_current(visitor.kept["Best found with 2 turbines"].scenario)
    visitor.change(visitor.scenario.changed(wind=visitor.scenario.wind.altered(45)))
    assert "earlier scenario" in words(app.run())


def test_a_layout_for_a_blend_is_kept_and_tried_with_the_others(visit, visitor, monkeypatch):
    monkeypatch.setenv("WAKEWISE_MAX_SECONDS", "2")
    visitor.keep("Column", evaluate(visitor.scenario, [(100, 100), (100, 300), (100, 500)]))
    app = visit("wind")
    press(app, "Optimise for a blend")
    assert "more than “Column” in the blend" in words(app)
    names = [layout.name for layout in visitor.studies()["wind"].inputs.layouts]
    assert names[0] == "Column" and "Made for a blend of winds" in names


def test_neighbours_leads_from_no_homes_and_no_sound_power_to_a_noise_limits_cost(visit, visitor):
    app = visit("neighbours")
    press(app, "Add four example homes")
    labelled(app.number_input, "Sound power, dB(A)").set_value(100.0).run()
    assert "hears the most" in words(app)
    visitor.notes["neighbours-tab"] = "Noise limit"
    press(app.run(), "Cost this noise limit")
    assert "A noise limit of" in words(app)


def test_the_question_of_a_setback_is_answered_once_there_are_homes(visit, visitor):
    app = visit("explore")
    press(app, "What does a 1\xa0km setback cost?")
    app.switch_page("pages/neighbours.py")
    assert "no homes yet" in words(app)
    press(app, "Add four example homes")
    assert visitor.batches["neighbours-setback"].context.inputs.asked == 1000


def test_a_home_is_added_without_a_mouse(visit, visitor):
    app = visit("neighbours")
    labelled(app.number_input, "East (m)").set_value(900.0)
    labelled(app.button, "Add this home").click().run()
    assert "no position" in words(app)
    labelled(app.text_input, "Name of a new home").set_value("Mill")
    labelled(app.number_input, "North (m)").set_value(-50.0)
    press(app, "Add this home")
    assert [(h.name, h.x_m, h.y_m) for h in visitor.scenario.site.homes] == [("Mill", 900, -50)]
    assert labelled(app.number_input, "East (m)").value is None


def test_the_question_of_five_more_is_not_answered_from_a_range_without_them(visit, visitor):
    visitor.notes[f"count-{visitor.site}-To"] = 4
    app = visit("count")
    press(app, "Try the counts")
    assert "(4 instead of 3)" in words(app)
    press(app.switch_page("pages/explore.py").run(), "What do five more turbines bring?")
    assert visitor.batches["count"].context.inputs.counts[-1] == 8


def test_one_layout_under_two_names_gets_one_column(visit, visitor):
    visitor.keep("Column", evaluate(visitor.scenario, [(100, 100), (100, 300), (100, 500)]))
    visitor.keep("The same", visitor.kept["Column"].evaluation)
    grid = visit("wind").table[0].value
    assert list(grid.columns) == ["Wind", "“The same”", "“Quick layout”"]


def test_rules_that_leave_no_layout_can_still_be_changed(visit, visitor):
    home = {"name": "Mill", "x_m": 700, "y_m": 300}
    visitor.change(visitor.scenario.with_site(homes=[home], setback_m=5000))
    app = visit("neighbours")
    assert "0 turbines fit" in words(app)
    labelled(app.number_input, "Setback (m)").set_value(100.0).run()
    assert "from Mill" in words(app)


def test_typed_changes_are_optimised_around_and_kept(visit, visitor):
    def apply(tool):
        app.session_state["move-Type a change instead"] = True
        app.run()
        if tool == "move":
            labelled(app.number_input, "East (m)").set_value(123.0)
            labelled(app.number_input, "North (m)").set_value(456.0)
        app.session_state["move-Type a change instead"] = True
        press(app, f"Apply: {tool}")

    app = visit("move")
    apply("move")
    visitor.notes["move-tool"] = "Pin"
    apply("pin")
    app.session_state["move-Edit the table"] = True
    app.run()
    app.session_state["move-Edit the table"] = True
    press(app, "Apply the table")
    press(app, "Optimise the rest")
    press(app, "Keep this layout")
    kept = visitor.kept["My layout"].evaluation
    assert (123, 456) in kept.layout
    assert len(kept.layout) == 3 and not kept.breaches
