"""A refusal names every rule that it rests on, and no other."""

import math

import numpy as np

from core.search.capacity import pack_land, with_packings
from core.search.shortfall import shortfall
from tests.models.small_sites import rectangle

SQUARE = rectangle(5, 5, 200, 12, spacing=5).with_site(edge_positions=True)


def refusal(scenario, deadline=math.inf):
    return shortfall(scenario, pack_land(scenario, math.inf, 0.05), deadline)


def test_an_edge_clearance_that_takes_the_land_is_named():
    refused = refusal(SQUARE.with_site(edge_clearance_m=400))
    assert refused.status == "infeasible"
    assert "400 m from the land's edges" in refused.message
    assert "lower the edge clearance" in refused.message


def test_a_proof_names_the_setback_that_it_needs_even_if_no_search_shows_that(monkeypatch):
    scenario = SQUARE.with_site(homes=[{"x_m": 0, "y_m": 0}], setback_m=1300)
    monkeypatch.setattr("core.search.shortfall.pack_land", lambda *_: np.empty((0, 2)))
    assert "1.3 km from homes" in refusal(scenario).message


def test_setbacks_that_differ_are_not_told_as_a_greatest_distance():
    homes = [{"x_m": 0, "y_m": 0}, {"x_m": 0, "y_m": 50, "setback_m": 100}]
    message = refusal(SQUARE.with_site(homes=homes, setback_m=1300)).message
    assert "outside the homes' setbacks of up to 1.3 km" in message


def test_nobody_is_told_to_ask_for_fewer_than_one():
    assert "ask for 1, or" in refusal(SQUARE.with_site(min_spacing_diameters=50)).message


def test_a_closed_parcel_off_the_site_is_not_blamed():
    parcel = {"outline": [[2000, 0], [2500, 0], [2500, 500]], "allowed": False}
    assert "parcel" not in refusal(SQUARE.changed(turbines=99).with_site(parcels=[parcel])).message


def test_lifting_a_setback_may_give_too_many_candidates_and_is_still_blamed():
    homes = [{"x_m": 0, "y_m": 0}]
    scenario = SQUARE.changed(turbines=3).with_site(
        edge_positions=False, cell_size_m=5, homes=homes, setback_m=1240
    )
    message = shortfall(scenario, np.array([[997.5, 997.5]]), math.inf, on_grid=True).message
    assert "1.24 km from homes" in message


def test_a_layout_of_pins_alone_has_no_rearrangements():
    pins = np.array([[100.0, 100], [900, 900]])
    points = np.vstack([pins, [[500, y_m] for y_m in range(0, 1000, 100)]])
    scenario = SQUARE.changed(turbines=2).with_site(pinned=pins.tolist())
    more, cells = with_packings(scenario, points, pins)
    assert np.array_equal(more, points) and cells.tolist() == [0, 1]
