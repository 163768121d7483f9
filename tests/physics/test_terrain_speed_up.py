"""The speed-up from terrain, against potential flow's closed forms."""

import numpy as np
import pytest

from core import limits
from core.physics.terrain_speed_up import estimate_caveat, estimated_speed_up
from core.scenario.grids import Terrain

EVEN = np.linspace(-6000, 6000, 161)
UNEVEN = np.union1d(EVEN[::4], EVEN[60:100])


def terrain(height, x_m=EVEN, y_m=EVEN):
    heights = height(*np.meshgrid(x_m, y_m))
    return Terrain.from_dict({"x_m": list(x_m), "y_m": list(y_m), "height_m": heights})


@pytest.mark.parametrize(("x_m", "y_m"), [(EVEN, EVEN), (UNEVEN, EVEN[::8]), (EVEN, [0.0])])
def test_a_bell_shaped_ridge_has_its_analytic_speed_up(x_m, y_m):
    high, wide, hub = 80, 500, 70
    found = estimated_speed_up(terrain(lambda x, y: high / (1 + (x / wide) ** 2), x_m, y_m), hub)
    x = np.arange(-1500.0, 1501, 75)
    across = high * wide * ((wide + hub) ** 2 - x**2) / ((wide + hub) ** 2 + x**2) ** 2
    factor = found.factor_at(np.column_stack([x, 0 * x]), np.array([270.0, 30, 0]))
    assert factor == pytest.approx(1 + across[:, None] * [1, 0.25, 0], abs=0.002)


def test_a_slanting_ridge_speeds_up_the_wind_that_crosses_it():
    ridge = terrain(lambda x, y: 80 / (1 + ((x / 2 + y * 0.75**0.5) / 500) ** 2))
    factor = estimated_speed_up(ridge, 70).factor_at(np.zeros((1, 2)), np.array([30.0, 120]))
    assert factor[0] == pytest.approx([1 + 80 * 500 / 570**2, 1], abs=0.006)


@pytest.mark.parametrize("axis", [EVEN, [0.0, 500.0], [0.0], [0, 0.001, 9000]])
def test_a_tilted_plane_is_no_hill(axis):
    plane = terrain(lambda x, y: 2000 + 0.1 * x - 0.05 * y, axis, axis)
    assert estimated_speed_up(plane, 70).factor.array == pytest.approx(1, abs=1e-5)


def test_a_cliff_on_the_largest_grid_gives_a_valid_grid_and_a_warning():
    axis = np.arange(500) * 10.0
    cliff = terrain(lambda x, y: 900.0 * (x > 2500), axis, axis)
    found = estimated_speed_up(cliff, 30)
    assert found.value_count <= limits.GRID_VALUES
    assert (found.x_m[0], found.x_m[-1]) == (0, 4990)
    assert "unreliable" in estimate_caveat(cliff)
    assert "unreliable" not in estimate_caveat(terrain(lambda x, y: 0.2 * np.abs(x)))
