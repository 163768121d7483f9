"""The Neighbours page's first tab, without a mouse."""

import pytest

from core import InputError
from pages.parts.forms.homes import homes_from
from pages.parts.state import layouts
from pages.parts.state.visitor import Batch
from tests.pages.driving import labelled, press, words

FLICKER = "Flicker limit here (hours a year)"


@pytest.fixture
def app(visit, visitor):
    homes = [{"name": "Mill", "x_m": 800, "y_m": 300}, {"name": "Mill", "x_m": -200, "y_m": 300}]
    turbine = visitor.scenario.turbine.changed(sound_power_db=100)
    visitor.change(visitor.scenario.changed(turbine=turbine).with_site(homes=homes))
    app = visit("neighbours")
    return labelled(app.selectbox, "Which home?").set_value(1).run()


def test_a_latitude_is_asked_for_and_then_flicker_can_be_limited(app, visitor):
    assert "say how far north or south" in words(app) and "shadows flicker" not in words(app)
    labelled(app.number_input, "Latitude (° north)").set_value(54.0).run()
    labelled(app.number_input, "Flicker limit (hours a year)").set_value(500.0).run()
    labelled(app.number_input, "Latitude (° north)").set_value(None).run()
    assert "A flicker limit needs a latitude" in words(app)
    labelled(app.number_input, FLICKER).set_value(-1.0).run()
    assert f"“{FLICKER}” must be at least 0" in words(app)
    labelled(app.number_input, FLICKER).set_value(0.0).run()
    press(app, "Re-optimise")
    assert layouts.current(visitor).evaluation.flicker_hours[1] == 0
    assert "This layout keeps every limit" in words(app)
    visitor.notes["neighbours-tab"] = "Flicker limit"
    press(app.run(), "Cost this flicker limit")
    assert "except at 1 home with its own" in words(app)


def test_editing_a_home_leaves_the_turbines_where_they_are(app, visitor):
    before = layouts.current(visitor).evaluation.layout
    labelled(app.text_input, "Name").set_value("*Inn* <b>").run()
    labelled(app.number_input, "Its east (m)").set_value(-50.0).run()
    labelled(app.number_input, "Setback here (m)").set_value(600.0).run()
    assert layouts.current(visitor).evaluation.layout == before
    assert app.header[0].value == r"\*Inn\* \<b\> is too near a turbine."
    labelled(app.number_input, "Noise limit here, dB(A)").set_value(60.0).run()
    labelled(app.number_input, "Sound power, dB(A)").set_value(None).run()
    assert "needs a sound power" in words(app)
    press(app, "Save the homes")
    assert visitor.scenario.site.homes[1].to_dict() == {
        "name": "*Inn* <b>", "x_m": -50, "y_m": 300, "setback_m": 600, "noise_limit_db": 60,
    }  # fmt: skip
    press(app, "Remove this home")
    press(app, "Remove this home")
    assert "no homes yet" in words(app)


def test_a_solve_takes_the_place_of_the_layout_that_was_held(app, visitor):
    labelled(app.number_input, "Setback here (m)").set_value(450.0).run()
    assert layouts.current(visitor).name == layouts.HELD
    press(app.switch_page("pages/solve.py").run(), "Solve")
    assert layouts.current(visitor).result and not layouts.current(visitor).evaluation.breaches


def test_a_search_that_finds_nothing_leaves_a_layout_within_the_limits(app, visitor, found):
    labelled(app.number_input, "Setback here (m)").set_value(450.0).run()
    nothing, held = found(visitor.scenario, [], "no_layout"), layouts.current(visitor).evaluation
    visitor.batches["neighbours-again"] = Batch(visitor.scenario, (), held, (nothing,))
    assert "This layout keeps every limit" in words(app.run())
    assert not layouts.current(visitor).evaluation.breaches


def test_a_bad_cell_in_the_table_is_named_by_its_home_and_column():
    empty = {"name": None, "x_m": None, "y_m": None, "setback_m": None}
    assert homes_from([empty]) == []
    with pytest.raises(InputError, match="Row 2 has no position"):
        homes_from([empty, empty | {"x_m": 0}])
    with pytest.raises(InputError, match=r"Mill: “Own setback \(m\)” must be at least 0, not -5"):
        homes_from([{"name": "Mill", "x_m": 0, "y_m": 0, "setback_m": -5}])
