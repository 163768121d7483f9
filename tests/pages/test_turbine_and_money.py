import core
from core import wording
from core.scenario import catalogue
from pages.parts.state import layouts
from tests.pages.driving import labelled, press, words


def test_the_wind_is_the_same_whether_it_is_chosen_before_or_after_the_height(visit, visitor):
    visitor.site = catalogue.scenario("paper").name
    app, winds = visit("about"), len(visitor.winds)
    labelled(app.number_input, "Hub height (m)").set_value(90.0).run()
    labelled(app.selectbox, "Wind").select(catalogue.wind("wr36").name).run()
    assert visitor.scenario == core.load_scenario("paper", wind="wr36", hub_height_m=90)
    assert labelled(app.selectbox, "Wind").value == catalogue.wind("wr36").name
    labelled(app.number_input, "Hub height (m)").set_value(60.0).run()
    assert visitor.scenario == core.load_scenario("paper", wind="wr36")
    assert len(visitor.winds) == winds


def test_a_visitors_own_turbine_stays_on_the_list(visit, visitor):
    own = visitor.scenario.turbine.changed(name="Mine", diameter_m=47)
    visitor.open(first := visitor.scenario.changed(turbine=own, costs={"rated_power_kw": 123}))
    app = visit("about")
    labelled(app.selectbox, "Turbine type").select("NREL 6 MW onshore").run()
    assert visitor.scenario == core.load_scenario(first, turbine_type="nrel-6mw")
    assert labelled(app.number_input, "Hub height (m)").value == 115
    labelled(app.selectbox, "Turbine type").select("Mine").run()
    assert visitor.scenario == first


def test_a_hub_that_is_too_low_is_refused_and_taken_back(visit, visitor):
    app, before = visit("about"), visitor.scenario
    labelled(app.number_input, "Hub height (m)").set_value(2.0).run()
    assert "would reach the ground" in app.error[0].value
    assert visitor.scenario == before


def test_the_substation_is_placed_and_removed_by_keyboard_and_layouts_stay(visit, visitor):
    visitor.notes["move-tool"] = "Substation"
    app = visit("move")
    press(app, "Keep this layout")
    labelled(app.number_input, "Substation, east (m)").set_value(-300.0)
    labelled(app.number_input, "Substation, north (m)").set_value(50.0)
    press(app, "Place the substation")
    assert visitor.scenario.site.substation == (-300, 50)
    [kept] = layouts.kept(visitor)
    fresh = core.evaluate(visitor.scenario, kept.evaluation.layout)
    assert kept.evaluation.to_dict() == fresh.to_dict()
    assert labelled(app.metric, "Cable").value == wording.length(1000 * fresh.cable_km)
    press(app, "Remove it")
    assert layouts.kept(visitor)[0].evaluation.cables == ()


def test_a_solve_takes_on_later_costs_and_a_later_substation(visit, visitor):
    press(visit("solve"), "Solve")
    visitor.change(visitor.scenario.with_site(substation=(0, 0)).changed(costs={"rent_pct": 9}))
    [result] = visitor.batch("solve").results()
    assert result.evaluation.to_dict() == core.evaluate(visitor.scenario, result.layout).to_dict()


def test_the_offshore_preset_and_no_return_in_words(visit, visitor):
    app = visit("count")
    press(app, "Try the counts")
    labelled(app.selectbox, "Typical costs").select("Offshore").run()
    for name in ("horns-rev", "lillgrund"):
        assert visitor.scenario.costs == catalogue.scenario(name).costs
    labelled(app.number_input, "Electricity price, per MWh").set_value(1.0).run()
    assert labelled(app.selectbox, "Typical costs").value == "My own figures"
    assert "never pays back, so it has no rate of return" in words(app)
    for label in ("Long-term wind speed", "One year's wind speed", "Curve, wakes and losses"):
        labelled(app.number_input, f"{label} (± %)").set_value(0.0).run()
    p50, p90 = (labelled(app.metric, name).value for name in ("Delivered (P50)", "Cautious (P90)"))
    assert p50 == p90
