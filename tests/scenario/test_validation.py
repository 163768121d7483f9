"""Bad input gets one sentence that names the field, the cause and the remedy."""

import math
from functools import reduce
from operator import getitem

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from core import InputError, Scenario, evaluate, load_scenario
from core.problem.candidates import candidates

GONE = object()
STATE = {"from_deg": 270, "speed_ms": 12, "share": 1}
SQUARE = [[0, 0], [600, 0], [600, 600], [0, 600]]


def put(data, path, value):
    *parents, last = (int(step) if step.isdigit() else step for step in path.split("."))
    holder = reduce(getitem, parents, data)
    if value is GONE:
        del holder[last]
    else:
        holder[last] = value
    return data


def turbine(speeds, powers):
    curve = {"speed_ms": speeds, "power_kw": powers, "ct": [0.8, 0.8]}
    return {"diameter_m": 40, "hub_height_m": 60, "curve": curve}


@pytest.mark.parametrize(
    ("path", "value", "words"),
    [
        ("turbines", 0, "turbines must be at least 1, not 0."),
        ("turbines", 2.5, "turbines must be a whole number, not 2.5."),
        ("turbines", True, "turbines must be a number, not true."),
        ("turbines", 501, "the limit is 500"),
        ("format", 2, "is in format 2 and this Wakewise reads format 1"),
        ("turbins", 3, "unknown key 'turbins': did you mean 'turbines'?"),
        ("a", 3, "unknown key 'a': use format, name,"),
        ("setback_m", 500, "put it under site"),
        ("layout", [[1, 2, 3]], "layout (entry 1) must be a pair of metres"),
        ("wake", GONE, "wake is missing: add it, such as {model: jensen"),
        ("wake", "jensen", "wake must be keys and values (model, roughness_m, decay, turbulence)"),
        (
            "wake.model",
            "jenson",
            "must be one of paper, jensen, gaussian, turbopark, not 'jenson'.",
        ),
        ("wake.model", "gaussian", "takes no roughness_m"),
        ("wake.decay", 0.04, "exactly one of roughness_m and decay"),
        ("wind", "wr37", "did you mean wr36"),
        ("wind.states.0.speed_ms", -12, "(entry 1) speed_ms must be at least 0, not -12."),
        ("wind.states.0.speed_ms", math.nan, "must be a finite number"),
        ("wind.states.0.direction", 0, "did you mean 'from_deg'?"),
        ("wind.states.0.share", 0.5, "add up to 0.5: make them add up to 1 or 100."),
        ("wind.states", [STATE | {"share": 1e308}] * 2, "share must be at most"),
        ("wind.states", [], "exactly one of states, sectors and blend"),
        ("wind", {"states": [STATE] * 3000, "sector_width_deg": 360}, "the limit is 1,000,000"),
        ("site.cell_size_m", "200 m", "no unit, not '200 m'."),
        ("site.cell_size_m", 1e-300, "must be at least 0.01"),
        ("site.cell_size_m", 1, "the limit is 10,000: use a cell size of 7 m or more."),
        ("site.areas.0", [[0, 0], [1, 1], [2, 2]], "has no area"),
        ("site.areas.0", [[8.1, 55.1], [8.2, 55.1], [8.2, 55.2]], "in metres, not degrees"),
        ("site.areas.0", {"center": [0, 0], "radius_m": 500}, "did you mean 'centre'?"),
        ("site.areas.0", {"outline": SQUARE, "holes": [SQUARE]}, "holes that cover"),
        ("site.areas.0", [[0, 0]] * 200_001, "the limit is 200,000"),
        ("site.homes", [{"x_m": 0, "y_m": 0}] * 5001, "the limit is 5,000"),
        ("site.noise_limit_db", 40, "no turbine.sound_power_db"),
        ("site.pinned", SQUARE, "pins 4 turbines but has only 3"),
        ("turbine", "v81", "No built-in turbine is called 'v81'"),
        ("turbine.cubic", GONE, "exactly one of cubic, curve and rated"),
        ("turbine", turbine([4, 3], [1, 2]), "list them from low to high"),
        ("turbine", turbine([3, 4], [1]), "2 speeds, 1 powers and 2 ct values"),
        ("turbine", turbine([3, 4], [0, 2e6]), "must be at most 100,000"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_the_sentence_for(small_site, path, value, words):
    with pytest.raises(InputError) as refusal:
        candidates(load_scenario(put(small_site, path, value)))
    sentence = str(refusal.value)
    assert words in sentence
    assert sentence.endswith((".", "?"))
    assert not any(stop in sentence for stop in ("\n", ". ", "? "))


def places(data, above=""):
    entries = data.items() if isinstance(data, dict) else enumerate(data)
    for key, value in entries:
        yield f"{above}{key}"
        if isinstance(value, dict | list):
            yield from places(value, f"{above}{key}.")


ANYTHING = st.recursive(
    st.none() | st.booleans() | st.integers() | st.floats() | st.text(max_size=5),
    lambda inner: st.lists(inner, max_size=3) | st.dictionaries(st.text(max_size=5), inner),
    max_leaves=5,
)


@settings(max_examples=150, suppress_health_check=list(HealthCheck))
@given(st.data(), ANYTHING)
def test_any_value_anywhere_is_refused_or_gives_a_finite_yield(small_site, data, value):
    fresh = Scenario.from_dict(small_site).to_dict()
    path = data.draw(st.sampled_from(list(places(fresh))))
    try:
        scenario = load_scenario(put(fresh, path, value))
    except InputError:
        return
    assert math.isfinite(evaluate(scenario, [(0, 0), (300, 0)]).power_kw)
    assert Scenario.from_dict(scenario.to_dict()) == scenario


@pytest.mark.parametrize("total", [100, 99.9, 0.998, 1.02])
def test_shares_that_sum_to_100_or_nearly_to_1_are_scaled(small_site, total):
    states = [STATE | {"share": total / 4}, STATE | {"speed_ms": 8, "share": 3 * total / 4}]
    alone = evaluate(put(small_site, "wind.states", states), [(0, 0)])
    assert alone.power_kw == pytest.approx(0.3 * (12**3 / 4 + 3 * 8**3 / 4))


def test_one_polygon_need_not_be_in_a_list(small_site):
    assert load_scenario(small_site) == load_scenario(put(small_site, "site.areas", SQUARE))


def test_a_layout_stands_in_for_the_number_of_turbines(small_site):
    assert load_scenario(put(small_site, "turbines", GONE) | {"layout": SQUARE}).turbines == 4


def test_a_blend_may_name_built_in_winds(small_site):
    blend = [{"share": 0.25, "wind": "wr1"}, {"share": 0.75, "wind": "wr36"}]
    alone = evaluate(put(small_site, "wind", {"blend": blend}), [(0, 0)])
    assert alone.power_kw == pytest.approx(0.25 * 518.4 + 0.75 * 922.98426)
