"""The page “Trade-offs”: it starts by itself, and never shows an old answer as current."""

import json

import pytest

from core.referee import evaluate
from core.studies import acceptable
from tests.pages.driving import labelled, press, words


@pytest.fixture
def page(visitor, visit, hamlet, monkeypatch):
    monkeypatch.setenv("WAKEWISE_MAX_SECONDS", "2")
    visitor.open(hamlet)
    return finish(visit("tradeoffs"))


def finish(app):
    app.session_state.visitor.batches["tradeoffs"].tickets[0].wait()
    assert not app.run().exception
    return app


def boards(app):
    """The HTML of each scorecard."""
    found = (json.loads(e.proto.json) for e in app.main.get("bidi_component") if e.proto.json)
    return [data["html"] for data in found if "html" in data]


def study_of(visitor):
    return visitor.studies()["tradeoffs"]


def test_it_starts_by_itself_and_shows_the_referees_figures(page, visitor, hamlet):
    study = study_of(visitor)
    assert study.sentence in words(page)
    assert len(study.proposals) >= 2
    for name, point in study.proposals:
        assert name in boards(page)[0]
        assert f"{evaluate(hamlet, point.layout).noise_db[0]:.1f}<" in boards(page)[0]


def test_a_slider_picks_the_best_acceptable_layout_and_it_can_be_kept(page, visitor):
    slider, frontier = labelled(page.slider, "Loudest home, at most"), study_of(visitor).frontier
    most_db = round((slider.min + slider.max) / 2, 1)
    slider.set_value(most_db).run()
    assert "Over limit" in boards(page)[0]
    page.button(key="tradeoffs-again-keep").click().run()
    kept = visitor.kept[visitor.chosen].evaluation
    assert round(kept.noise_db[0], 1) <= most_db
    assert kept.aep_gwh == max(p.aep_gwh for p in frontier if round(p.loudest_db, 1) <= most_db)
    assert acceptable.sentence(frontier, {"noise": 0}).startswith("None of the")


def test_other_costs_or_a_substation_start_another_search(page, visitor, hamlet):
    for changed in (
        hamlet.changed(costs={"price_per_mwh": 99}),
        hamlet.with_site(substation=(0, 0)),
    ):
        visitor.change(changed)
        finish(page.run())
        assert visitor.batches["tradeoffs"].tickets[0].request.scenarios == (changed,)
        point = study_of(visitor).proposals[0].point
        assert point.npv == pytest.approx(evaluate(changed, point.layout).npv)


def test_a_kept_proposal_stands_beside_one_of_another_scenario(page, visitor, hamlet):
    visitor.keep("<b>Mine</b>", study_of(visitor).layouts[0].evaluation)
    visitor.change(hamlet.changed(turbines=2, turbine=hamlet.turbine.changed(hub_height_m=100)))
    shortlist = boards(finish(page.run()))[-1]
    assert "3 × 1.47 MW, 80 m to the tip" in shortlist
    assert "2 × 1.47 MW, 120 m to the tip" in shortlist
    assert "<b>" not in shortlist
    assert labelled(page.selectbox, "The view from").options == ["Mill"]


def test_with_nothing_to_weigh_one_press_adds_examples(visit, visitor):
    app = visit("tradeoffs")
    assert "nothing to weigh" in words(app)
    assert not visitor.batches
    press(app, "Add the examples")
    assert study_of(visitor).criteria == ("energy", "value", "noise", "flicker", "cable")


def test_a_stopped_search_is_not_started_again_unasked(visit, visitor, hamlet, monkeypatch):
    monkeypatch.setenv("WAKEWISE_MAX_SECONDS", "10")
    visitor.open(hamlet.with_site(edge_positions=True))
    app = visit("tradeoffs")
    batch = visitor.batches["tradeoffs"]
    press(app, "Stop")
    assert visitor.batches["tradeoffs"] is batch
    assert batch.results()[0].message.startswith("Stopped")
    assert labelled(app.button, "Run the full search")


def test_too_many_turbines_get_a_way_out(visit, visitor, hamlet):
    visitor.open(hamlet.changed(turbines=40))
    assert labelled(finish(visit("tradeoffs")).button, "Use 16 turbines")


def test_an_old_value_that_a_poll_sends_back_is_no_edit(visit, visitor, monkeypatch):
    app = visit("tradeoffs")
    monkeypatch.setattr("pages.parts.forms.editing.is_fragment_run", lambda: True)
    labelled(app.number_input, "Hub height (m)").set_value(90).run()
    assert visitor.scenario.turbine.hub_height_m == 60
