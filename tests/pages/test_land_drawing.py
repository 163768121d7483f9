import math

import pytest
from hypothesis import given
from hypothesis import strategies as st
from pydantic import ValidationError

from core.errors import InputError
from pages.parts.display.land_map import Circle, Drawing

places = st.tuples(st.floats(-80, 80), st.floats(-180, 180) | st.just(179.999))
TRIANGLE = [[0, 0], [0, 0.01], [0.01, 0]]


def haversine_m(a, b):
    lat_a, lon_a, lat_b, lon_b = map(math.radians, (*a, *b))
    across = math.cos(lat_a) * math.cos(lat_b) * math.sin((lon_b - lon_a) / 2) ** 2
    return 2 * 6_371_000 * math.asin(math.sqrt(math.sin((lat_b - lat_a) / 2) ** 2 + across))


@given(places, st.floats(50, 20_000))
def test_a_circle_anywhere_gives_a_sound_outline_and_two_corners_swapped_cross(centre, radius_m):
    corners = Drawing(land=Circle(centre=centre, radius_m=radius_m)).boundary()
    assert [haversine_m(centre, at) for at in corners] == pytest.approx([radius_m] * 48, rel=0.007)
    assert Drawing(land=corners).boundary() == corners
    north, east, south, west = corners[::12]
    crossed = Drawing(land=corners, off_limits=[corners, (north, south, east, west)])
    with pytest.raises(InputError, match="Area 2 off limits crosses itself"):
        crossed.boundary()


@pytest.mark.parametrize(
    ("land", "said"),
    [(None, "No land"), ([[1, 1]] * 3, "in one line"), ([[1, 1], [1, 2], [1, 3]], "in one line")],
)
def test_land_without_an_area_gets_a_sentence(land, said):
    with pytest.raises(InputError, match=said):
        Drawing(land=land).boundary()


@pytest.mark.parametrize(
    "sent",
    [
        "land",
        {"land": TRIANGLE[:2]},
        {"land": TRIANGLE * 400},
        {"land": [*TRIANGLE, [math.nan, 0]]},
        {"land": [*TRIANGLE, [0, None]]},
        {"land": [*TRIANGLE, [91, 0]]},
        {"land": {"centre": [0, 0], "radius_m": math.inf}},
        {"off_limits": [TRIANGLE] * 101},
        {"struck": [{}]},
        {"other": 1},
    ],
)
def test_what_the_map_would_never_send_is_refused(sent):
    with pytest.raises(ValidationError):
        Drawing.model_validate(sent)
