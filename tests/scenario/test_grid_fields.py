"""Grids as parts of a scenario: their values between nodes, and their refusals."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from core.errors import InputError
from core.scenario import Wind, catalogue
from core.scenario.grids import SpeedUp, Terrain

AXES = {"x_m": [0, 100, 400], "y_m": [0, 200]}
LEVEL = [[1, 1, 1], [1, 1, 1]]


@given(st.floats(-100, 500), st.floats(-100, 300))
def test_heights_are_bilinear_and_take_the_edge_beyond(x, y):
    def saddle(x, y):
        return 3 + x / 10 - y / 20 + x * y / 1000

    heights = [[saddle(east, north) for east in AXES["x_m"]] for north in AXES["y_m"]]
    found = Terrain.from_dict(AXES | {"height_m": heights}).height_at(np.array([[x, y]]))
    assert found == pytest.approx([saddle(np.clip(x, 0, 400), np.clip(y, 0, 200))], abs=1e-9)


def test_a_direction_takes_its_nearest_sector():
    factor = np.array([1.0, 1.2])[:, None, None] * LEVEL
    grid = SpeedUp.from_dict(AXES | {"from_deg": [0, 180], "factor": factor})
    found = grid.factor_at(np.zeros((1, 2)), np.array([350.0, 89, 91, 269]))
    assert found.tolist() == [[1, 1, 1.2, 1.2]]


@pytest.mark.parametrize(
    ("site", "said"),
    [
        ({"terrain": AXES | {"height_m": [[1, 2], [3, 4], [5, 6]]}}, "3 × 2 numbers.*2 × 3"),
        ({"terrain": AXES | {"height_m": [[1, 2, 3], [4]]}}, "different lengths"),
        ({"terrain": AXES | {"height_m": [[1, 2, None], [4, 5, 6]]}}, "none missing"),
        ({"terrain": AXES | {"height_m": [[1, 2, -9999], [4, 5, 6]]}}, "no data"),
        ({"terrain": AXES | {"y_m": [200, 0], "height_m": LEVEL}}, "low to high"),
        ({"speed_up": AXES | {"factor": [[7, 7, 7], [8, 8, 8]]}}, "not speeds"),
        ({"speed_up": "terrain"}, "add site.terrain"),
    ],
)
def test_a_bad_grid_is_refused_with_its_cause(site, said):
    with pytest.raises(InputError, match=said):
        catalogue.scenario("paper").with_site(**site)


def test_a_fingerprint_follows_a_grids_numbers():
    def fingerprint(heights):
        terrain = AXES | {"height_m": heights}
        return catalogue.scenario("paper").with_site(terrain=terrain).fingerprint

    assert fingerprint(LEVEL) == fingerprint(np.ones((2, 3))) != fingerprint([[1, 1, 1], [1, 1, 2]])


def test_a_resource_grid_is_summed_up_and_turns_with_its_wind():
    both = np.ones((2, 2, 3))
    tables = {"share": both, "weibull_a": both * [6, 7, 8], "weibull_k": 2 * both}
    wind = Wind.from_dict({"grid": AXES | {"from_deg": [0, 180]} | tables})
    assert [(its.share, its.weibull_a) for its in wind.sectors] == [(0.5, 7)] * 2
    turned = wind.altered(30, 2)
    assert (turned.grid.from_deg, turned.grid.weibull_a.array.max()) == ((30, 210), 16)
    assert Wind.from_dict(turned.to_dict()) == turned
