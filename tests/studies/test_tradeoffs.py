"""The frontier and the most valuable layout, against brute force and the referee."""

import json
from itertools import combinations

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import core
from core.arrays import in_reading_order
from core.jobs.request import Request
from core.problem.candidates import candidates
from core.search.tradeoffs.search import WeightedSearch
from core.solving.frontier import FrontierPoint, stand_ins, unbeaten
from core.studies.proposals import Proposal, proposals_from, suggestion, trade_sentence
from tests.models.small_sites import run

HARROW = core.load_scenario("harrow-down")


@pytest.fixture
def tiny(hamlet):
    """Three turbines on 12 cells, with all five criteria."""
    field = {
        "name": "Dear",
        "outline": [[0, 0], [400, 0], [400, 800], [0, 800]],
        "access_cost": 9e4,
    }
    homes = [*hamlet.site.homes, {"name": "Inn", "x_m": -150, "y_m": 650}]
    hamlet = hamlet.with_site(areas=[[[0, 0], [800, 0], [800, 600], [0, 600]]])
    return hamlet.with_site(latitude_deg=54, substation=[0, 0], parcels=[field], homes=homes)


def every_layout(scenario):
    layouts = combinations(candidates(scenario).tolist(), scenario.turbines)
    return [FrontierPoint.of(core.evaluate(scenario, layout)) for layout in layouts]


def stands_in(ours, theirs, steps=1):
    return (
        ours.aep_gwh >= theirs.aep_gwh * (1 - 0.001 * steps)
        and ours.loudest_db <= theirs.loudest_db + 0.5 * steps
        and ours.worst_flicker_hours <= theirs.worst_flicker_hours + 2 * steps
        and ours.cable_km <= theirs.cable_km * (1 + 0.02 * steps)
    )


def beats(one, other, by=0.0):
    gains = np.subtract(one[1:], other[1:]) * (1, 1, -1, -1, -1)
    return (gains >= -1e-9).all() and gains.max() >= by


def test_a_tiny_sites_frontier_is_that_of_brute_force(tiny):
    frontier = [FrontierPoint(*p) for p in run(tiny, "search", 120, task="frontier")["frontier"]]
    every = every_layout(tiny)
    assert all(any(stands_in(ours, theirs) for ours in frontier) for theirs in every)
    assert not any(beats(theirs, ours, 1e-3) for ours in frontier for theirs in every)


@pytest.mark.parametrize("by_annealing", [False, True])
def test_the_most_valuable_layout_is_that_of_brute_force(tiny, monkeypatch, by_annealing):
    if by_annealing:
        monkeypatch.setattr(WeightedSearch, "_try_all", lambda *_: False)
    answer = run(tiny, "search", 2 if by_annealing else 120, objective="value")
    every = every_layout(tiny)
    best, windiest = (max(every, key=lambda p, k=k: getattr(p, k)) for k in ("npv", "aep_gwh"))
    assert core.evaluate(tiny, answer["layout"]).npv == pytest.approx(best.npv) != windiest.npv
    assert answer["bound_kw"] is None


def test_the_command_gives_the_referees_figures_and_proposals_that_differ(wakewise):
    ran = wakewise("tradeoffs", "harrow-down", "--seconds", 6, "--json")
    answer = json.loads(ran.stdout)
    points = [FrontierPoint(**entry) for entry in answer["frontier"]]
    for point in points[::5]:
        found = core.evaluate(HARROW, point.layout)
        assert len(found.layout) == HARROW.turbines and not found.violations
        assert FrontierPoint.of(found)[1:] == pytest.approx(point[1:])
    assert not any(beats(a, b) for a in points for b in points if a is not b)
    names = [proposal.pop("name") for proposal in answer["proposals"]]
    assert names[0] == "Most energy" and 3 <= len(set(names)) == len(names) <= 5
    assert all(proposal in answer["frontier"] for proposal in answer["proposals"])
    assert answer["verdict"].startswith("Giving up ")


def test_with_one_criterion_it_says_what_to_add(small_site):
    study = core.tradeoffs(small_site, seconds=1)
    assert [proposal.name for proposal in study.proposals] == ["Most energy"]
    assert study.verdict.endswith(
        "Add homes to weigh noise and flicker and a substation to weigh cables."
    )


def test_turbines_without_room_get_no_proposals_and_the_reason(wakewise):
    ran = wakewise("tradeoffs", "paper", "--turbines", 150, "--json")
    assert (ran.exit_code, json.loads(ran.stdout)["frontier"]) == (3, [])
    assert "100 are known to fit" in ran.stderr


def test_value_is_for_the_searches_only(wakewise):
    ran = wakewise("solve", "paper", "--model", "lsom2", "--objective", "value")
    assert ran.exit_code == 2 and "use the model search or free" in ran.stderr


def test_a_cache_key_covers_what_the_objective_depends_on():
    dearer = HARROW.changed(costs={"cable_cost_per_km": 9e6})
    moved = HARROW.with_site(substation=[0, 0])
    tolled = HARROW.with_site(parcels=[p.changed(access_cost=1) for p in HARROW.site.parcels])
    scenarios = (HARROW, dearer, moved, tolled)
    assert len({Request.solve(s, model="free").key for s in scenarios}) == 1
    assert len({Request.solve(s, model="free", objective="value").key for s in scenarios}) == 4
    assert len({Request.frontier(s).key for s in scenarios}) == 4


@given(st.integers(0, 10_000))
def test_thinning_keeps_the_best_of_each_criterion_and_a_stand_in_for_all(seed):
    badness = np.random.default_rng(seed).uniform(0, 6, (200, 4)).round(1)
    front = badness[unbeaten(badness)]
    assert all((front <= row).all(axis=1).sum() == 1 for row in front)
    kept = front[stand_ins(front, 200)]
    assert (kept.min(axis=0) == badness.min(axis=0)).all()
    assert all((kept <= row + 1).all(axis=1).any() for row in badness)


def test_the_sentence_has_what_is_given_up_and_what_is_lost_besides():
    top = FrontierPoint((), 100.0, 5e6, 41.0, 40.0, 8.0)
    other = FrontierPoint((), 99.7, 4e6, 39.0, 20.0, 9.0)
    assert trade_sentence(HARROW, top, other) == (
        "Giving up 0.3 % of the energy, enough for 110 homes, makes the loudest home 2.0 dB "
        "quieter and cuts the worst flicker from 40 to 20 hours a year, but adds 1 km of cable."
    )
    twin = top._replace(aep_gwh=99.99, loudest_db=40.9)
    assert [proposal.name for proposal in proposals_from(HARROW, [top, twin])] == ["Most energy"]


def test_a_solve_numbers_its_turbines_in_reading_order_and_a_given_layout_keeps_its_own(small_site):
    assert in_reading_order([(9, 0), (5, 310), (0, 20), (1, 300)], 200) == (
        (1, 300),
        (5, 310),
        (0, 20),
        (9, 0),
    )
    solved = core.solve(small_site, model="search", seconds=5).layout
    assert list(solved) == sorted(solved, key=lambda point: (-point[1], point[0]))
    assert (
        core.solve(small_site, model="free", seconds=1, start=solved[::-1]).layout == solved[::-1]
    )


def test_a_little_cable_for_much_energy_is_not_suggested():
    top = FrontierPoint(((0, 0),), 100.0, 5e6, 40.0, 10.0, 5.0)
    short = top._replace(layout=((1, 0),), aep_gwh=92.0, npv=1e6, cable_km=4.2)
    proposals = [Proposal("Most energy", top), Proposal("Shortest cable", short)]
    assert suggestion(HARROW, proposals).name == "Most energy"
    proposals[1] = Proposal("Shortest cable", short._replace(aep_gwh=99.8, npv=4.9e6))
    assert suggestion(HARROW, proposals).name == "Shortest cable"
