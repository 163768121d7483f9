"""What one home is told, its calendar and its view, and what a flicker limit costs."""

import math
from itertools import combinations

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import core
from core.charts.flicker_calendar import flicker_calendar
from core.charts.home_map import flicker_contours
from core.charts.panorama import frame_for, panorama, panorama_figure, strips
from core.charts.parts.map_geometry import land_areas, view
from core.problem.candidates import candidates
from core.referee import evaluate
from core.studies.at_home import AtHome
from core.studies.flicker_cost import FlickerStudy
from core.studies.neighbours import homes_sentence, homes_table
from core.studies.rule_cost import NoiseStudy

COMMUNITY = core.load_scenario("community")
MILL = {"name": "Mill", "x_m": 0, "y_m": 0}


def at_mill(layout, own=None, **site):
    scenario = COMMUNITY.with_site(homes=[MILL | (own or {})], **site)
    return AtHome(scenario, evaluate(scenario, layout), 0)


def test_a_home_is_told_each_figure_against_its_own_limit():
    at = at_mill([(500, 0)], {"setback_m": 400, "flicker_limit_hours": 10})
    assert at.verdict == "Mill gets too much flicker."
    assert at.sentence.startswith("The nearest turbine is 500 m away (setback 400 m); ")
    assert f"{at.noise_db:.1f} dB(A), like a quiet library (limit 43)" in at.sentence
    assert f"{at.flicker_hours:.1f} hours a year at worst (over the limit of 10)" in at.sentence
    assert at.sentence.endswith("and 1 turbine is in view.")
    assert at_mill([(500, 0)]).verdict == "Mill is too near a turbine."
    assert "more flicker than is usually" in at_mill([(500, 0)], setback_m=0).verdict
    assert "flicker" not in at_mill([(500, 0)], latitude_deg=None).sentence


def test_a_limit_broken_at_a_quieter_home_is_not_hidden_by_the_loudest():
    inn = {"name": "Inn", "x_m": 500, "y_m": -900, "noise_limit_db": 20}
    scenario = COMMUNITY.with_site(homes=[MILL | {"setback_m": 300}, inn])
    found = evaluate(scenario, [(500, 0)])
    assert homes_sentence(scenario, found).endswith("A limit is broken at 1 home.")
    assert [row["Rules"] for row in homes_table(scenario, found)] == ["Too loud", "Met"]
    rings = land_areas(scenario.site, view(scenario))[-1]
    assert rings.name == "Within a home's setback"
    assert rings.shape.area == pytest.approx(math.pi * (300**2 + 700**2), rel=0.01)


@given(st.sampled_from([0, 54, -38, 75, 90]), st.integers(0, 999))
def test_the_calendar_holds_the_referee_s_hours_and_worst_day(latitude, seed):
    at = at_mill(np.random.default_rng(seed).normal(0, 500, (3, 2)), latitude_deg=latitude)
    drawing = flicker_calendar(at)
    by_day = np.zeros(365)
    for ring in drawing.layers[-1].rings:
        by_day[int(ring[0, 0])] += np.ptp(ring[:, 1])
        assert drawing.y_range[0] - 0.1 <= ring[0, 1] < ring[2, 1] <= drawing.y_range[1] + 0.1
    assert by_day.sum() == pytest.approx(at.flicker_hours)
    assert 60 * by_day.max() == pytest.approx(at.evaluation.flicker_worst_day_minutes[0])


def test_a_turbine_to_the_east_flickers_on_mornings_in_spring_and_autumn():
    months = at_mill([(900, 0)]).calendar_table
    assert {"April", "September"} <= {row["Month"] for row in months}
    assert all("05:30" < row["Earliest"] < row["Latest"] < "07:00" for row in months)


@given(st.lists(st.integers(0, 359), min_size=1, max_size=5), st.sampled_from([80, 360]))
def test_the_panorama_holds_every_turbine_at_its_bearing_and_size(bearings, strip_deg):
    turns = np.radians(bearings)
    layout = 800 * np.column_stack([np.sin(turns), np.cos(turns)])
    scenario = COMMUNITY.with_site(homes=[MILL])
    frame = frame_for([(scenario, layout, 0)], strip_deg)
    drawing = panorama(scenario, layout, 0, frame)
    for bearing, disc in zip(bearings, drawing.layers[2].rings, strict=True):
        middle = disc[:, 0].mean()
        assert (middle - bearing + 1) % 360 == pytest.approx(1)
        assert np.ptp(disc[:, 0]) == pytest.approx(math.degrees(112 / 800), rel=0.02)
        assert disc[:, 1].max() == pytest.approx(math.degrees(math.atan(138 / 800)), rel=0.01)
        assert any(s.x_range[0] < middle < s.x_range[1] for s in strips(drawing, frame))
    assert panorama_figure(drawing, 900).layout.yaxis.scaleanchor == "x"


def test_a_far_farm_is_out_of_view():
    at = at_mill([(30_000, 0)])
    assert at.sentence.endswith("no shadow flicker; and no turbine is in view.")
    assert panorama(at.scenario, [(30_000, 0)], 0).labels[-1].text == "No turbine is in view"


def test_the_contours_agree_with_the_referee():
    line = flicker_contours(COMMUNITY, [(1500, 1500)], view(COMMUNITY))[-1]
    place = {"x_m": line["x"][110], "y_m": line["y"][85]}
    hours = evaluate(COMMUNITY.with_site(homes=[place]), [(1500, 1500)]).flicker_hours[0]
    assert hours > 10 and line["z"][85, 110] == pytest.approx(hours, rel=0.05)


def test_a_flicker_limit_is_costed_by_moving_and_by_stopping(hamlet):
    scenario = hamlet.with_site(latitude_deg=54, flicker_reach_m=850)
    study = core.flicker_tradeoff(scenario, [0], seconds=1)
    every = [evaluate(scenario, x) for x in combinations(candidates(scenario).tolist(), 3)]
    free, none = (point.result for point in study.points)
    unshaded = [found.power_kw for found in every if not found.flicker_hours[0]]
    assert none.power_kw == pytest.approx(max(unshaded), rel=1e-4)
    alone = [evaluate(scenario, [place]).flicker_hours[0] for place in free.layout]
    stopping = study.standstills[0]
    assert stopping.hours == pytest.approx(sum(alone)) and stopping.hours > 0
    assert 1e6 * stopping.lost_gwh == pytest.approx(np.dot(alone, free.evaluation.turbine_power_kw))
    assert study.notes[0].startswith("Stopping")
    with pytest.raises(core.InputError, match="latitude_deg"):
        FlickerStudy.of(hamlet, {"levels": [30]})


def test_a_home_keeps_its_own_limit_at_every_level(hamlet, found):
    host = {"name": "Host", "x_m": 100, "y_m": -100, "noise_limit_db": 60}
    study = NoiseStudy.of(hamlet.with_site(homes=[*hamlet.site.homes, host]), {"levels": [40]})
    study = study.with_results(
        [found(v, [(100, 100), (100, 400), (100, 700)]) for v in study.variants]
    )
    assert study.asked.result.evaluation.noise_db[1] > 40
    assert study.sentence.startswith("A noise limit of 40 dB(A), except at 1 home with its own, ")
    assert "Host keeps its own noise limit at every level." in study.notes
    with pytest.raises(core.InputError, match="Every home has its own"):
        NoiseStudy.of(hamlet.with_site(homes=[host]), {"levels": [40]})
