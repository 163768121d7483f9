"""Hills, wind and other turbines on the maps."""

import base64
import io

import numpy as np
import pytest
from PIL import Image

from core.charts.parts.ground_picture import ground_picture
from core.charts.parts.map_geometry import land_areas, view
from core.charts.site_map import site_map
from core.charts.small_maps import small_maps
from core.scenario import catalogue
from tests.models.small_sites import CUBIC, rectangle

SQUARE = rectangle(10, 10, 100, turbines=2)


def colours_at(scenario, *places):
    picture = ground_picture(scenario, view(scenario))
    image = Image.open(io.BytesIO(base64.b64decode(picture.address.split(",")[1]))).convert("RGBA")
    west, south, east, north = picture.bounds
    shares = [((x - west) / (east - west), (north - y) / (north - south)) for x, y in places]
    return [image.getpixel((int(u * image.width), int(v * image.height))) for u, v in shares]


def test_level_land_in_even_wind_has_no_picture():
    assert not site_map(SQUARE).layout.images


@pytest.mark.parametrize("axis", ["x_m", "y_m"])
def test_a_ridge_is_lit_from_the_north_west(axis):
    heights = np.array([[0, 100, 0]])
    terrain = {"x_m": [0], "y_m": [0], "height_m": heights if axis == "x_m" else heights.T}
    scenario = SQUARE.with_site(terrain=terrain | {axis: [0, 500, 1000]})
    lit, dark = colours_at(scenario, (230, 770), (770, 230))
    assert (lit[:3], dark[:3]) == ((255, 255, 255), (0, 0, 0))
    assert min(lit[3], dark[3]) > 20


def test_the_amber_deepens_where_the_legend_says():
    """The wind of 12 m/s runs from 9.6 in the south to 14.4 in the north."""
    scenario = SQUARE.with_site(speed_up={"x_m": [0], "y_m": [0, 1000], "factor": [[0.8], [1.2]]})
    names = [name for name, _ in ground_picture(scenario, view(scenario)).key]
    edges_m = [1000 * (float(name.split()[-2]) - 9.6) / 4.8 for name in names]
    below, above = (
        [c[3] for c in colours_at(scenario, *((500, y + by) for y in edges_m))] for by in (-9, 9)
    )
    assert 0 == below[0] < above[0] == below[1] < above[1] == below[2] < above[2]
    assert set(names) <= {trace.name for trace in site_map(scenario).data}


def test_a_far_farm_is_told_of_and_does_not_shrink_the_site():
    far = {"name": "<b>Theirs", "x_m": -20_000, "y_m": 500, "turbine": CUBIC}
    scenario = SQUARE.with_site(other_turbines=[far])
    assert view(scenario) == view(SQUARE)
    trace = next(trace for trace in site_map(scenario).data if "other" in trace.name)
    assert trace.name.startswith("1 other turbine, 20") and trace.name.endswith("km west")
    assert "&lt;b&gt;Theirs" in trace.hovertext[0]
    assert view(SQUARE.with_site(other_turbines=[far | {"x_m": -900}]))[0] < -900


def test_rough_ground_makes_a_small_figure():
    axis = np.linspace(0, 1000, 100).tolist()
    heights = np.random.default_rng(0).uniform(0, 3.5, (100, 100))
    scenario = SQUARE.with_site(
        terrain={"x_m": axis, "y_m": axis, "height_m": heights},
        max_slope_pct=25,
        speed_up="terrain",
    )
    names = [area.name for area in land_areas(scenario.site, view(scenario))]
    assert names[1:] == ["Steeper than 25 %", "Over 30 %: wind estimate fails"]
    assert len(site_map(scenario).to_json()) < 400_000


def test_the_small_maps_have_the_ground_too():
    (small,) = small_maps([(catalogue.scenario("kestrel-ridge"), None)])
    assert 0 < len(small.ground) < 25_000
