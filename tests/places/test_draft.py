"""From the services' replies to a scenario. The stand-ins place things by geodesics, which owe
nothing to the projection under test."""

import math
import re

import numpy as np
import pytest
import shapely
from hypothesis import given
from hypothesis import strategies as st

from benchmarks.stand_ins import replies
from benchmarks.stand_ins.replies import Sketch, square
from core import InputError, evaluate
from core.arrays import distances_m
from core.places import rings
from core.places.corrections import Corrections
from core.places.draft import assemble
from core.places.fetching import fetch
from core.places.land import Land
from core.scenario.caveats import caveats
from core.search.quick_layout import quick_layout
from core.sharing.exports import scenario_yaml

LAND = Land.circle(52.4, -1.1)
BARE = Corrections(buffers_m={"woods": 0, "water": 0}, limits_off=["flicker_limit_hours"])


def drafted(services, draw, parts=("map",), corrections=BARE):
    services.map = draw
    fetched = fetch(LAND, parts)
    assert not fetched.failures
    return assemble(LAND, fetched, corrections)


def is_clear(draft, *point):
    return draft.scenario.site.excluded.contains(shapely.Point(point))


def corners(sketch, ring):
    return [tuple(sketch.at(*point).values()) for point in ring]


@pytest.mark.parametrize(
    "position",
    [(-34.2, 138.7), (-45.9, -67.5), (48.0, 6.0), (0.0, 0.0), (-16.8, 179.995), (70.5, -180.0)],
    ids=["south", "south-west", "zone edge", "zero", "date line", "far north"],
)
def test_anywhere_on_earth(services, position):
    def ground(latitude, longitude):
        east_deg = (longitude - position[1] + 180) % 360 - 180
        return 500 + 3000 * (latitude - position[0]) + 1000 * east_deg

    services.ground = ground
    land = Land.circle(*position)
    draft = assemble(land, fetch(land, ["map", "terrain"]), BARE)
    site, sketch = draft.scenario.site, Sketch(*position)
    [farm] = [home for home in site.homes if home.name == "Mill Farm"]
    assert (farm.x_m, farm.y_m) == pytest.approx((1700, 300), abs=0.5)
    assert (len(site.homes), len(site.other_turbines)) == (6, 2)
    assert is_clear(draft, -700, 700) and not is_clear(draft, 0, 0)
    assert site.orientation.latitude_deg == pytest.approx(position[0], abs=1e-3)
    for point in ((-1200, 900), (1400, -300)):
        expected_m = ground(*sketch.at(*point).values())
        assert site.ground_m(np.array([point]))[0] == pytest.approx(expected_m, abs=0.7)
    [found] = [home for home in draft.homes if home.name == "Mill Farm"]
    assert found[2:4] == pytest.approx(corners(sketch, [(1700, 300)])[0], abs=1e-5)
    query = next(request for request in services.asked if request.service == "map").fields["data"]
    south, west, north, east = map(float, re.findall(r"no\]\((.*?)\)", query)[0].split(","))
    assert max(abs(west), abs(east)) <= 180 and (east - west) % 360 < 0.2
    assert (north - south) * 111_000 == pytest.approx(7000, rel=0.01)


def test_a_lake_with_an_island_that_has_a_pond(services):
    outer, inner = [square(0, 0, 1600), square(0, 0, 100)], [square(0, 0, 800)]
    draft = drafted(services, lambda s: [s.relation(outer, inner, natural="water", name="Mere")])
    assert [is_clear(draft, x, 0) for x in (0, 200, 600, 1000)] == [True, False, True, False]
    site = draft.scenario.site
    assert site.excluded.area == pytest.approx(1600**2 - 800**2 + 100**2, rel=0.005)
    assert {shape.name for shape in site.exclusions} == {"Water and wetland: Mere"}


@given(st.permutations(range(6)), st.lists(st.booleans(), min_size=6, max_size=6))
def test_a_ring_comes_in_pieces_in_any_order_and_direction(order, turned):
    ring = np.array([(0, 0), (2, 0), (4, 0), (4, 1), (1, 1), (1, 3), (0, 3), (0, 0)], dtype=float)
    pieces = [ring[:3], *(ring[n : n + 2] for n in range(2, 7))]
    shape, closes = rings.area([pieces[n][:: -1 if turned[n] else 1] for n in order], [])
    assert closes and shape.area == pytest.approx(6)


def test_a_ring_that_stays_open_is_kept_clear_and_told(services):
    wood = square(0, 0, 600)
    draft = drafted(
        services, lambda s: [s.relation([wood[:2], wood[1:4]], natural="wood", name="A")]
    )
    assert is_clear(draft, 0, 0) and any("does not close (“A”)" in note for note in draft.notes)


def test_a_reserve_that_surrounds_the_land_is_blamed_and_can_be_switched_off(services):
    def draw(sketch):
        return [sketch.way(square(0, 0, 400_000), boundary="national_park", name="High Moor")]

    draft = drafted(services, draw)
    assert (draft.room, draft.to_dict()["net_area_km2"]) == (0, 0)
    assert "“Protected land: High Moor” takes 100 %" in draft.notes[0]
    freed = drafted(services, draw, corrections=BARE.changed(layers_off=["protected"]))
    assert freed.room > 20 and not freed.no_room
    assert "Switched off, and so ignored: protected land." in freed.notes


def test_other_rules_are_blamed_too(services):
    services.map = lambda sketch: [sketch.building((0, 0))]
    fetched = fetch(LAND, ["map"])
    assert "setback of 2 km" in assemble(LAND, fetched, BARE.changed(setback_m=2000)).no_room
    assert "the noise limit" in assemble(LAND, fetched, BARE.changed(noise_limit_db=5)).no_room
    services.ground = lambda latitude, _: 4000 + 111_000 * 0.3 * (latitude - 52.4)
    assert "slopes over 20 %" in assemble(LAND, fetch(LAND, ["map", "terrain"]), BARE).no_room


def test_on_the_coast_the_sea_is_kept_clear_and_has_no_depth(services):
    def draw(sketch):  # The land is on the left: here, the west, and an island.
        lines = [(500, -9000), (500, 0)], [(500, 0), (500, 9000)], square(1000, 0, 300)
        return [sketch.way(line, natural="coastline") for line in lines]

    shore = Sketch(52.4, -1.1).at(500, 0)["lon"]
    services.ground = lambda _, longitude: np.where(longitude > shore, -900, 15)
    draft = drafted(services, draw, ("map", "terrain"))
    assert [is_clear(draft, x, 0) for x in (400, 600, 1000, 1400)] == [False, True, False, True]
    assert draft.scenario.site.ground_m(np.array([(0, 0), (1400, 0)])).tolist() == [15, 0]
    unmapped = assemble(LAND, fetch(LAND, ["terrain"]), BARE)
    assert unmapped.scenario.site.terrain.height_m.array.min() == 0
    assert any("if it is sea" in note for note in unmapped.notes)


def test_land_below_the_sea_keeps_its_height(services):
    services.ground = lambda latitude, _: 0 * latitude - 60
    draft = drafted(services, replies.countryside, ("map", "terrain"))
    assert draft.scenario.site.terrain.height_m.array.max() == -60


def test_an_element_without_its_position_is_a_failure(services):
    services.map = lambda _: [{"type": "way", "id": 1, "tags": {"building": "house"}}]
    assert fetch(LAND, ["map"]).missing == ("wind", "map", "terrain")


def test_a_building_may_come_as_a_relation_of_ways_of_nodes(services):
    def draw(sketch):
        ring = enumerate(square(900, 0, 20)[:4])
        members = [{"type": "way", "ref": 7, "role": "outer"}]
        return [
            {"type": "relation", "id": 1, "members": members, "tags": {"building": "yes"}},
            {"type": "way", "id": 7, "nodes": [0, 1, 2, 3, 0]},
            *({"type": "node", "id": number, **sketch.at(*point)} for number, point in ring),
        ]

    [home] = drafted(services, draw).scenario.site.homes
    assert (home.x_m, home.y_m) == pytest.approx((900, 0), abs=0.5)


def test_corrections(services):
    fetched, sketch = fetch(LAND, ["wind", "map"]), Sketch(52.4, -1.1)
    land = Land.outline(corners(sketch, square(100, 0, 2400)))
    before = assemble(land, fetched, BARE)
    assert before.to_dict()["area_km2"] == pytest.approx(2.4**2, rel=1e-3)
    sizes = [
        (o.turbine.diameter_m, o.turbine.hub_height_m) for o in before.scenario.site.other_turbines
    ]
    assert sizes == [(82, 78), (90, 90)]
    [barn] = [home for home in before.homes if not home.is_sure]
    asked = BARE.changed(
        keep_outs=[corners(sketch, square(100, 0, 200))],
        buffers_m={"roads": 300},
        struck_out=[barn.id],
        mean_speed_ms=9,
        speed_height_m=84,
        speed_origin="mast",
    )
    after = assemble(land, fetched, asked)
    assert after.scenario == assemble(land, fetched, asked).scenario
    assert set(after.scenario.site.homes) == {
        home for home in before.scenario.site.homes if home.name != barn.name
    }
    for point in ((0, 0), (-100, -420)):
        assert is_clear(after, *point) and not is_clear(before, *point)
    assert after.scenario.wind.mean_speed_ms(84) == pytest.approx(9)
    assert "reanalysis" in caveats(before.scenario)[-1]
    assert caveats(after.scenario) == ["The terrain is missing: the ground is taken as flat."]


@pytest.mark.parametrize(
    ("make", "words"),
    [
        (lambda: Land.circle(120, 52), "latitude first"),
        (lambda: Land.circle(math.nan, 0), "off the map"),
        (lambda: Land.circle(52, 0, 1.5), "in metres"),
        (lambda: Land.circle(52, 0, 11_300), "limit is 400 km²"),
        (lambda: Land.outline([(0, 0), (50, 100), (-50, -100)]), "limit is 400 km²"),
        (lambda: Land.outline([(52, 0), (52.01, 0), (52.02, 0)]), "no area"),
        (lambda: Land.outline([(52, 0), (52.6, 1), (52.6, 1.01)]), "spread so widely"),
        (lambda: Corrections().changed(layers_off=["road"]), "roads"),
    ],
)
def test_refusals(make, words):
    with pytest.raises(InputError, match=words):
        make()


def test_a_town_beside_the_land_makes_a_small_scenario_that_respects_every_home(services):
    services.map = lambda sketch: replies.town(sketch, 6000, 400)
    fetched = fetch(LAND)
    draft = assemble(LAND, fetched)
    scenario, every = draft.scenario, fetched.map.building_points
    assert len(every) > 5000 and len(scenario.site.homes) <= 150
    assert len(scenario_yaml.write(scenario)) < 300_000
    assert shapely.distance(scenario.site.permitted, shapely.multipoints(every)) >= 499.9
    result = quick_layout(scenario)
    assert len(result.layout) == scenario.turbines > 1 and not result.evaluation.violations
    near = every[distances_m(every, np.array(result.layout)).min(axis=1) < 1000]
    whole = scenario.with_site(homes=[{"x_m": x, "y_m": y} for x, y in near.tolist()])
    assert max(evaluate(whole, result.layout).noise_db) < max(result.evaluation.noise_db) + 0.3
