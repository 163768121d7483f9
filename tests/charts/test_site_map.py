import re

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from core.charts.parts.map_geometry import view
from core.charts.parts.narrow_map import LAND_NAMES, narrow
from core.charts.parts.style import plain
from core.charts.parts.wake_overlay import wake_layer
from core.charts.site_map import MapLayout, site_map, turbine_rows
from core.referee import evaluate
from core.scenario import Scenario, catalogue

PAPER = catalogue.scenario("paper")


@pytest.mark.parametrize("name", catalogue.names("scenario"))
def test_every_map_has_equal_axes_and_a_true_scale(name):
    scenario = catalogue.scenario(name)
    layout = site_map(scenario).layout
    assert layout.yaxis.scaleanchor == "x"
    west, south, east, north = scenario.site.boundary.bounds
    assert layout.xaxis.range[0] < west < east < layout.xaxis.range[1]
    assert layout.yaxis.range[0] < south < north < layout.yaxis.range[1]
    number, unit = layout.annotations[0].text.split()
    bar = layout.shapes[0]
    assert bar.x1 - bar.x0 == pytest.approx(float(number) * {"m": 1, "km": 1000}[unit])


@pytest.mark.parametrize(("from_deg", "blows"), [(270, (1, 0)), (0, (0, -1)), (180, (0, 1))])
def test_the_arrow_points_the_way_the_wind_blows(from_deg, blows):
    path = site_map(PAPER, from_deg=from_deg).layout.shapes[1].path
    corners = np.array(re.findall(r"([-\d.]+),([-\d.]+)", path), dtype=float)
    tail_to_tip = corners[3] - (corners[0] + corners[-1]) / 2
    assert tail_to_tip / np.hypot(*tail_to_tip) == pytest.approx(blows, abs=0.01)


def test_wakes_lie_downwind_at_coordinates_in_the_millions():
    scenario = catalogue.scenario("horns-rev")
    east, north = 426_000, 6_149_000
    layer = wake_layer(scenario, [(east, north)], view(scenario), 270, 10)
    row, column = np.nonzero(layer["z"] < 9.5)
    assert (layer["x0"] + (column + 1) * layer["dx"] > east).all()
    assert (layer["y0"] + row * layer["dy"]).mean() == pytest.approx(north, abs=layer["dy"])


def test_a_distant_home_does_not_shrink_the_site(small_site):
    small_site["site"]["homes"] = [{"x_m": 900, "y_m": 0}, {"x_m": 50_000, "y_m": 0}]
    assert 900 < view(Scenario.from_dict(small_site))[2] < 1200


def test_hover_and_table_give_each_turbines_loss():
    evaluation = evaluate(PAPER, [(100, 100), (1900, 100)])
    markers = next(
        site_map(PAPER, [MapLayout("Mine", evaluation)]).select_traces({"meta": "turbines"})
    )
    assert "Turbine 2" in markers.hovertext[1]
    assert "2.2\u00a0% lost" in markers.hovertext[1].replace(" %", "\u00a0%")
    assert [row["Wake loss (%)"] for row in turbine_rows(evaluation)] == [0, 2.2]


def test_names_stay_text(small_site):
    name = "<a href='x'>%{x}</a>"
    small_site["site"]["homes"] = [{"name": name, "x_m": 900, "y_m": 0}]
    scenario = Scenario.from_dict(small_site)
    drawn = site_map(scenario, [MapLayout(name, evaluate(scenario, [(100, 100)]))])
    assert "<a" not in str([trace.to_plotly_json() for trace in drawn.data])


@given(st.text("<>%{}$&ab"))
def test_plain_text_has_no_tags_templates_or_maths(text):
    assert not re.search(r"[<>$]|%\{", plain(text))


def test_names_on_the_land_keep_apart_and_a_phone_does_without_them():
    scenario = catalogue.scenario("harrow-down")
    drawn = [MapLayout("Mine", evaluate(scenario, [(500, 500)]))]
    figure = site_map(scenario, drawn)
    excluded, owners = (np.column_stack([t.x, t.y]) for t in figure.data if t.meta == LAND_NAMES)
    gaps = abs(excluded[:, None] - owners) / np.ptp(figure.layout.xaxis.range)
    assert (gaps > (0.15, 0.05)).any(axis=2).all()
    narrow(figure)
    assert not any(trace.meta == LAND_NAMES for trace in figure.data)
    assert [trace.marker.size for trace in figure.data if trace.meta == "turbines"] == [13]


def test_names_in_a_row_of_cottages_do_not_lie_over_each_other():
    def labels(scenario):
        return next(trace.text for trace in site_map(scenario).data if trace.name == "Home")

    row = [{"name": f"No. {n}", "x_m": 2500 + 20 * n, "y_m": 1000 + 20 * n} for n in range(5)]
    assert list(filter(None, labels(PAPER.with_site(homes=row)))) == ["No. 0", "No. 4"]
    assert all(labels(catalogue.scenario("harrow-down")))
