"""Sites, exclusions, homes and layouts. Areas and distances are checked on the ellipsoid."""

import json

import pyproj
import pytest

from core.errors import InputError
from core.formats.maps.common import alignment, projection
from core.formats.options.questions import AmbiguityError
from core.scenario import catalogue

GEOD = pyproj.Geod(ellps="WGS84")


def box(west, south, side):
    east, north = west + side, south + side
    return [[west, south], [west, north], [east, north], [east, south], [west, south]]


def km2(ring):
    return abs(GEOD.polygon_area_perimeter(*zip(*ring, strict=True))[0]) / 1e6


def geojson(*features, **top):
    """Each feature is its type, its coordinates and perhaps its name."""
    listed = [
        {"type": "Feature", "geometry": {"type": kind, "coordinates": at}}
        | {"properties": {"name": name[0]} if name else None}
        for kind, at, *name in features
    ]
    return json.dumps({"type": "FeatureCollection", "features": listed} | top)


def kml(body):
    return f'<kml xmlns="http://www.opengis.net/kml/2.2"><Document>{body}</Document></kml>'


def placemark(name, tag, points):
    inner = f"<coordinates>{' '.join(f'{x}, {y},0' for x, y in points)}</coordinates>"
    if tag == "Polygon":
        inner = f"<outerBoundaryIs><LinearRing>{inner}</LinearRing></outerBoundaryIs>"
    return f"<Placemark><name>{name}</name><{tag}>{inner}</{tag}></Placemark>"


SITE, POND = box(8.0, 55.0, 0.04), box(8.01, 55.01, 0.01)


@pytest.mark.parametrize("corner", [(8, 55), (-70, -53), (25, 70.5), (0, 0), (179.98, -17)])
def test_degrees_keep_their_area_and_true_north_anywhere(read, corner):
    ring = [[(lon + 180) % 360 - 180, lat] for lon, lat in box(*corner, 0.04)]
    found = read(geojson(("Polygon", [ring])))
    assert found["area_km2"] == pytest.approx(km2(ring), rel=1e-4)
    meridian = [[corner[0] + 0.02, corner[1] + y] for y in (0, 0.04)]
    south, north = projection.transform(meridian, projection.LON_LAT, found["crs"])
    assert north[0] == pytest.approx(south[0], abs=0.5)


def test_web_mercator_is_not_taken_for_metres_on_the_ground(read):
    ring = projection.transform(SITE, projection.LON_LAT, "EPSG:3857").tolist()
    crs = {"type": "name", "properties": {"name": "urn:ogc:def:crs:EPSG::3857"}}
    assert read(geojson(("Polygon", [ring]), crs=crs))["area_km2"] == pytest.approx(
        km2(SITE), rel=1e-4
    )


@pytest.mark.parametrize(
    "text",
    [
        geojson(("Polygon", [SITE, POND])),
        geojson(("Polygon", [POND]), ("Polygon", [SITE])),
        geojson(("Polygon", [SITE], "Smith's field"), ("Polygon", [POND], "Pond")),
        geojson(("LineString", SITE), ("LineString", POND)),
        geojson(("MultiPolygon", [[SITE[:-1]]], "Boundary"), ("Polygon", POND, "Boundary setback")),
        geojson(
            ("LineString", SITE[:3], "Boundary"),
            ("LineString", SITE[2:], "Boundary"),
            ("Polygon", [POND]),
        ),
        kml(placemark("a", "LineString", SITE) + placemark("b", "Polygon", POND)),
        kml(
            placemark("Area", "Polygon", SITE)
            + f"<Folder><name>No-go</name>{placemark('Nesting site', 'Polygon', POND)}</Folder>"
        ),
    ],
)
def test_every_way_to_draw_a_site_round_a_pond(read, text):
    assert read(text, "site")["net_area_km2"] == pytest.approx(km2(SITE) - km2(POND), rel=1e-4)


def test_separate_unnamed_areas_are_all_site(read):
    other = box(8.1, 55.0, 0.01)
    found = read(geojson(("Polygon", [SITE]), ("Polygon", [other])))
    assert found["net_area_km2"] == pytest.approx(km2(SITE) + km2(other), rel=1e-4)


def test_a_self_crossing_outline_keeps_both_its_halves(read):
    found = read(geojson(("Polygon", [[[0, 0], [1000, 1000], [1000, 0], [0, 1000]]])))
    assert found["area_km2"] == pytest.approx(0.5)
    assert "self-crossing" in found.notes


def test_overlapping_layers_without_telling_names_are_asked_about(read, zipped, layer_files):
    files = layer_files("a", [[box(5e5, 6e6, 2000)]], 25832) | layer_files(
        "b", [[box(501e3, 6e6, 3000)]], 25832
    )
    with pytest.raises(AmbiguityError, match="--layer NAME=site"):
        read(zipped(files), "map.zip")
    found = read(zipped(files), "map.zip", layers={"a": "site"})
    assert (found["area_km2"], found["net_area_km2"]) == pytest.approx((4, 2))


def test_layers_in_different_systems_line_up(read, zipped, layer_files):
    in_utm = projection.transform(SITE, projection.LON_LAT, "EPSG:25832").tolist()
    files = layer_files("gis/boundary", [[in_utm]], 25832) | layer_files(
        "homes", [(8.1, 55.0)], 4326
    )
    files["lakes.kmz"] = zipped({"doc.kml": kml(placemark("Exclusion", "Polygon", POND))})
    found = read(zipped(files | {"readme.txt": "Made for a test."}), "all.zip")
    assert found["net_area_km2"] == pytest.approx(km2(SITE) - km2(POND), rel=0.002)
    assert found.parsed.parts[0].named("homes")[0][0] == "Łąka 1"


def test_a_road_is_excluded_once_it_has_a_width(read):
    text = geojson(
        ("Polygon", [box(0, 0, 1000)]), ("LineString", [[-99, 500], [1099, 500]], "Road")
    )
    assert "not used until" in read(text).notes
    assert read(text, buffer_m=50)["net_area_km2"] == pytest.approx(0.9)


def test_a_latitude_over_90_shows_that_the_order_is_swapped(read):
    ring = box(-101.0, 35.0, 0.04)
    found = read(geojson(("Polygon", [[point[::-1] for point in ring]])))
    assert found["area_km2"] == pytest.approx(km2(ring), rel=1e-4)
    assert "swapped" in found.notes


@pytest.mark.parametrize(
    "text",
    [
        "x_m,y_m\n0,0\n300,400\n900,900",
        "0 0\n300 400\n900 900",
        "1,0,0\n2,300,400\n3,900,900",
        "T1;500000;6000000;100\nT2;500300;6000400;100\nT3;500900;6000900;100",
        "101,500000,6000000\n205,500300,6000400\n310,500900,6000900",
        "ID,Northing,Easting,Hub height\nA,0,0,90\nB,400,300,90\nC,900,900,90",
        "x (km),y (km)\n0,0\n0.3,0.4\n0.9,0.9",
        "WTG,Date,X,Y,Power (kW),Wind speed\n1,2020-01-01,0,0,900,7\n2,2020-01-01,300,400,800,7",
        "Name;Ost;Nord\nWEA 1;500.000,0;6.000.000,0\nWEA 2;500.300,0;6.000.400,0",
    ],
)
def test_layouts_in_metres(read, text):
    found = read(text)
    assert (found["kind"], found["min_spacing_m"]) == ("layout", pytest.approx(500))


@pytest.mark.parametrize(
    "text",
    [
        "lat,lon\n55.5,8.25\n55.5,8.26",
        "X,Y\n8.25,55.5\n8.26,55.5",
        "name;latitude;longitude\nA;55°30'00\"N;8°15'00\"E\nB;55°30'00\"N;8°15'36\"E",
        geojson(("MultiPoint", [[8.25, 55.5], [8.26, 55.5]])),
        kml(placemark("1", "Point", [(8.25, 55.5)]) + placemark("2", "Point", [(8.26, 55.5)])),
    ],
)
def test_layouts_in_degrees(read, text):
    found = read(text)
    assert found["kind"] == "layout"
    assert found["min_spacing_m"] == pytest.approx(GEOD.inv(8.25, 55.5, 8.26, 55.5)[2], rel=1e-5)


def test_bare_degrees_are_asked_about_unless_the_site_settles_it(read):
    text = "55.5,8.25\n55.5,8.26\n"
    with pytest.raises(AmbiguityError, match="--swap-xy"):
        read(text)
    assert read(text, swap_xy=True)["crs"] == read(text, near=(8.2, 55.4))["crs"]
    assert "55.500° N" in read(text, swap_xy=True).notes


def test_a_slip_in_a_layout_names_its_row(read):
    with pytest.raises(InputError, match=r"Row 2 .* '3OO'"):
        read("x,y\n0,0\n3OO,400\n900,900")


def test_a_table_that_closes_on_itself_is_a_boundary(read):
    assert read("x,y\n" + "\n".join(f"{x},{y}" for x, y in box(0, 0, 2000)))["area_km2"] == 4


@pytest.mark.parametrize(
    ("name", "lon", "lat"), [("horns-rev", 7.84, 55.49), ("lillgrund", 12.78, 55.51)]
)
def test_the_built_farms_lie_where_they_were_built(name, lon, lat):
    assert alignment.position(catalogue.scenario(name).site) == pytest.approx((lon, lat), abs=0.02)


@pytest.mark.parametrize("stray", ["0,0", "8.27,55.5", "-55.5,8.27"])
def test_one_stray_row_of_degrees_is_refused(read, stray):
    with pytest.raises(InputError, match="from the others"):
        read(f"lat,lon\n55.5,8.25\n55.5,8.26\n{stray}")


def test_a_vast_exclusion_does_not_draw_the_projection_off_the_site(read):
    text = geojson(("Polygon", [SITE], "Boundary"), ("Polygon", [box(9, 50, 15)], "Exclusion"))
    assert read(text)["area_km2"] == pytest.approx(km2(SITE), rel=1e-4)


def test_each_of_a_few_named_areas_can_be_given_a_role(read):
    text = geojson(("Polygon", [SITE], "Long field"), ("Polygon", [box(8.1, 55, 0.01)], "Copse"))
    found = read(text, layers={"copse": "ignore"})
    assert found["area_km2"] == pytest.approx(km2(SITE), rel=1e-4)
