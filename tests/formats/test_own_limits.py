"""Homes' own limits in uploaded tables and maps."""

import json

import pytest

from core import InputError
from core.formats.loading.merge import merge_into
from core.scenario import catalogue

BASE = catalogue.scenario("community")
RING = [[8.0, 55.0], [8.0, 55.02], [8.04, 55.02], [8.04, 55.0], [8.0, 55.0]]


def limits(found, base=BASE):
    homes = merge_into(base, [found.parsed], found.context).site.homes
    return [(home.setback_m, home.noise_limit_db, home.flicker_limit_hours) for home in homes]


@pytest.mark.parametrize(
    ("headings", "cells", "expected"),
    [
        ("setback_m;noise_limit_db;flicker_limit_hours", "400;45;0", (400, 45, 0)),
        ("Setback (km);Noise limit, dB(A);Flicker limit (h/yr)", "0,4;42,5;100", (400, 42.5, 100)),
        ("Own setback;Max noise;Shadow flicker limit", "1.200 m;45 dB(A);30 h", (1200, 45, 30)),
        ("Setback (ft);noise_db;Flicker limit (minutes)", "1000;39;30", (304.8, None, None)),
    ],
)
def test_a_table_of_homes_gives_their_own_limits(read, headings, cells, expected):
    table = f"name;x_m;y_m;{headings}\nMill;-450;500;{cells}\nInn;1800;-400;;;\n"
    found = read(table, "homes.csv")
    assert limits(found) == [expected, (None, None, None)]
    assert "Own limits are read for 1 home" in found.notes


@pytest.mark.parametrize(
    ("cell", "said"), [("-5", "at least 0"), ("ask", "give a number"), ("none", "give a number")]
)
def test_a_limit_that_cannot_be_used_names_its_home(read, cell, said):
    with pytest.raises(InputError, match=f"'setback' of Mill .*{said}"):
        read(f"name,x_m,y_m,setback\nMill,-450,500,{cell}\nInn,1800,-400,300\n", "homes.csv")


def test_a_map_s_limits_are_read_and_follow_their_homes_to_a_new_boundary(read):
    own = {"role": "home", "name": "Mill", "noise_limi": 45, "flicker_limit_hours": 0}
    land = {"type": "Polygon", "coordinates": [RING]}
    point = {"type": "Point", "coordinates": [8.02, 55.03]}
    features = [{"geometry": land, "properties": {}}, {"geometry": point, "properties": own}]
    found = read(json.dumps({"type": "FeatureCollection", "features": features}), "a.geojson")
    assert limits(found) == [(None, 45, 0)]
    placed = merge_into(BASE, [found.parsed], found.context)
    assert limits(read(json.dumps(land), "site.geojson"), placed) == [(None, 45, 0)]


def test_limits_that_cannot_be_checked_are_left_out_and_named(read):
    found = read("name,x_m,y_m,flicker_limit\nMill,-450,500,8\nInn,1800,-400,\n", "homes.csv")
    assert limits(found, BASE.with_site(latitude_deg=None))[0] == (None, None, None)
    assert "need the site's latitude" in " ".join(found.context.notes)


def test_a_site_in_plain_metres_does_not_inherit_a_latitude_or_its_limit(read):
    found = read("x_m,y_m\n0,0\n900,0\n900,900\n0,900\n", "boundary.csv")
    site = merge_into(BASE.with_site(flicker_limit_hours=30), [found.parsed], found.context).site
    assert (site.orientation, site.flicker_limit_hours) == (None, None)
    assert "flicker limit is cleared" in " ".join(found.context.notes)
