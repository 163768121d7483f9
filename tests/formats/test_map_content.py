"""All that a map holds is used or named, and one of several is chosen only on evidence."""

import io
import json

import pytest
import shapefile

from core.errors import InputError
from core.formats.maps.common import projection
from core.formats.options.questions import AmbiguityError


def square(west, side=1000, south=0):
    corners = [(0, 0), (0, 1), (1, 1), (1, 0), (0, 0)]
    return [[west + x * side, south + y * side] for x, y in corners]


def feature(kind, at, name=None, **attributes):
    geometry = {"type": kind, "coordinates": at}
    return {"type": "Feature", "geometry": geometry, "properties": {"name": name} | attributes}


def area(name, *where):
    return feature("Polygon", [square(*where)], name)


def points(stem, *east_m, **attributes):
    return [
        feature("Point", [x, 500], stem and f"{stem} {number}", **attributes)
        for number, x in enumerate(east_m, 1)
    ]


def collection(*features, **top):
    return json.dumps({"type": "FeatureCollection", "features": features} | top)


@pytest.mark.parametrize(
    ("features", "area_km2", "net_km2"),
    [
        ([area("Lease A", 0), area("Top field", 2000), area("Pond", 0, 500)], 2, 1.75),
        ([area("Boundary", 0), area(None, 1000)], 2, 2),
        ([area("Boundary", 0), area("Forest", 2000)], 1, 1),
        ([area("Boundary", 0), area("Shed", 2000, 30)], 1, 1),
        ([area("Boundary", 0), area("Parish", -2000, 6000, -2000)], 1, 1),
        ([area("Boundary", 0), area("Nesting site", 0, 500)], 1, 1),
        ([feature("LineString", square(0)[at : at + 2]) for at in range(4)], 1, 1),
        (
            [feature("MultiLineString", [square(0)[:3], square(0)[2:]]), area(None, 9, 500, 9)],
            1,
            0.75,
        ),
        ([area("Boundary", 0), area("Forest", -2000, 6000, -2000)], 1, 0),
        ([feature("LineString", [[0, -200], *square(0)[1:4], [-200, 0]])], 1, 1),
        ([feature("LineString", [*square(0), [-900, -2000]], "Boundary")], 1, 1),
    ],
)
def test_what_is_the_site(read, features, area_km2, net_km2):
    found = read(collection(*features), "map.geojson")
    assert (found["area_km2"], found["net_area_km2"]) == pytest.approx((area_km2, net_km2))


@pytest.mark.parametrize(
    "names", [("Boundary option 1", "Boundary option 2", 600), ("Lease A", "Lease B", 90_000)]
)
def test_rival_sites_are_asked_about(read, names):
    first, second, west = names
    text = collection(area(first, 0), area(second, west, 2000))
    with pytest.raises(AmbiguityError, match=first):
        read(text, "map.geojson")
    found = read(text, "map.geojson", layers={second: "site"})
    assert (found["area_km2"], found["net_area_km2"]) == (4, 4)


def test_only_the_buildable_part_of_a_boundary_is_the_site(read, zipped):
    files = {"boundary.json": area(None, 0), "buildable_area.json": area(None, 0, 500)}
    found = read(zipped({name: collection(its) for name, its in files.items()}))
    assert found["net_area_km2"] == 0.25


@pytest.mark.parametrize(
    "others",
    [
        points("Existing turbine", 5000, 5500, 6000),
        points("Neighbouring wind farm", 5000, 5500, 6000),
        points("Turbine", 5000, 5500, 6000, status="operational"),
        [feature("Point", [500, 900], "Gate")],
        [feature("Point", [500, 900], "No-go 1")],
    ],
)
def test_other_points_are_neither_our_turbines_nor_homes(read, others):
    ours = points("Proposed turbine", 100, 600, status="proposed")
    found = read(collection(area("Boundary", 0), *ours, *others), "map.geojson")
    assert (found["turbine_count"], found["homes"]) == (2, 0)
    assert "is not used" in found.notes


@pytest.mark.parametrize(
    ("name", "attributes", "key"),
    [
        ("neighbours", {}, "homes"),
        ("homes near the wind farm", {}, "homes"),
        ("wind farm neighbours", {}, "homes"),
        ("export", {"building": "house"}, "homes"),
        ("home_farm_turbines", {}, "turbine_count"),
        ("Homestead wind farm", {}, "turbine_count"),
        ("neighbouring_turbines", {}, "turbine_count"),
        ("neighbours", {"hub_height": 90}, "turbine_count"),
    ],
)
def test_neighbours_may_be_turbines(read, name, attributes, key):
    assert read(collection(*points(None, 0, 500, **attributes)), f"{name}.geojson")[key] == 2


def test_rival_layouts_are_asked_about_and_rows_of_one_farm_are_not(read, zipped):
    layers = collection(*points("T", 0, 500)), collection(*points("T", 1000, 1500, 2000))
    assert (
        read(zipped(dict(zip(("west.json", "east.json"), layers, strict=True))))["turbine_count"]
        == 5
    )
    rivals = zipped(dict(zip(("layout_v1.json", "layout_v2.json"), layers, strict=True)))
    with pytest.raises(AmbiguityError, match=r"layout_v1\|layout_v2\|all"):
        read(rivals)
    assert [read(rivals, layout=its)["turbine_count"] for its in ("layout_v2", "all")] == [3, 5]


def test_rival_layouts_do_not_matter_to_the_site(read):
    rivals = [*points("T", 0, 500, option="A"), *points("T", 0, 600, option="B")]
    assert read(collection(area("Boundary", 0), *rivals), kind="site")["area_km2"] == 1


def test_what_has_no_use_is_named(read):
    empty = {"type": "Feature", "geometry": None, "properties": {}}
    notes = read(collection(*points("T", 0, 500, 500, owner="Ann"), empty)).notes
    for words in ("a feature with no shape", "'owner'", "1 turbine at the same position"):
        assert words in notes


def test_kml_s_models_tracks_and_links(read):
    walk = "".join(f"<gx:coord>{x / 1e5 + 8} {y / 1e5 + 55} 0</gx:coord>" for x, y in square(0))
    pin = "<Point><coordinates>8.005,55.005</coordinates></Point>"
    model = (
        "<Model><Location><longitude>{}</longitude><latitude>55.005</latitude></Location></Model>"
    )
    shapes = [f"<gx:Track>{walk}</gx:Track>", pin, model.format(8.005), model.format(8.009)]
    link = "<NetworkLink><Link><href>more.kml</href></Link></NetworkLink>"
    body = "".join(f"<Placemark>{shape}</Placemark>" for shape in shapes)
    found = read(f"<kml>{body}{link}<GroundOverlay/></kml>")
    assert (found["turbine_count"], found["area_km2"]) == (2, pytest.approx(0.712, abs=0.001))
    assert "a link to another file" in found.notes
    assert "a picture" in found.notes
    with pytest.raises(InputError, match="only a link to another file"):
        read(f"<kml>{link}</kml>")


def folder(name, body, tag="Folder"):
    return f"<{tag}><name>{name}</name>{body}</{tag}>"


def pins(*longitudes):
    pin = "<Placemark><Point><coordinates>{},55</coordinates></Point></Placemark>"
    return "".join(map(pin.format, longitudes))


def test_kml_s_outer_folders_and_documents_count(read):
    for body in (
        folder("Homes", folder("North", pins(8, 8.01))),
        folder("Dwellings", pins(8, 8.01), "Document"),
    ):
        assert read(f"<kml>{body}</kml>")["homes"] == 2
    options = {"A": pins(8, 8.01), "B": pins(8.004, 8.02)}
    for body in (
        [folder(f"Option {key}", folder("Turbines", its)) for key, its in options.items()],
        [folder(f"Layout {key}", its, "Document") for key, its in options.items()],
    ):
        with pytest.raises(AmbiguityError, match="2 sets of turbines"):
            read(f"<kml>{''.join(body)}</kml>")


@pytest.mark.parametrize("name", ["turbines_b", "wind_farm_b"])
def test_a_farm_off_the_site_is_left_out(read, zipped, name):
    layers = {"boundary": [area(None, 0)], "turbines": points(None, 100, 600)}
    layers[name] = points(None, 4000, 4500)
    found = read(zipped({f"{key}.json": collection(*its) for key, its in layers.items()}))
    assert (found["turbine_count"], found["homes"]) == (2, 0)


def test_degrees_that_are_said_to_be_metres(read):
    found = read(collection(feature("Polygon", [square(8, 0.01, 55)]), crs="EPSG:25832"))
    assert found["area_km2"] == pytest.approx(0.712, abs=0.001)


def test_gpx(read):
    walk = "".join(f'<trkpt lon="{x / 1e5 + 8}" lat="{y / 1e5 + 55}"/>' for x, y in square(0))
    pin = '<wpt lat="55.005" lon="8.005"><name>T1</name></wpt>'
    found = read(f'<gpx version="1.1">{pin}<trk><trkseg>{walk}</trkseg></trk></gpx>')
    assert (found["turbine_count"], found["area_km2"]) == (1, pytest.approx(0.712, abs=0.001))


MERCATOR = projection.transform(square(8, 0.01, 55), "EPSG:4326", "EPSG:3857").tolist()


@pytest.mark.parametrize(
    "crs",
    [
        "EPSG:900913",
        {"type": "EPSG", "properties": {"code": 3857}},
        {"type": "link", "properties": {"href": "http://spatialreference.org/ref/epsg/3857/"}},
    ],
)
def test_every_way_that_geojson_names_a_system(read, crs):
    found = read(collection(feature("Polygon", [MERCATOR]), crs=crs))
    assert found["area_km2"] == pytest.approx(0.712, abs=0.001)


def test_esri_json(read):
    hole = projection.transform(square(8.001, 0.005, 55.001), "EPSG:4326", "EPSG:3857").tolist()
    entry = {"attributes": {"NAME": "Lease"}, "geometry": {"rings": [MERCATOR, hole[::-1]]}}
    data = {"geometryType": "esriGeometryPolygon", "spatialReference": {"wkid": 102100}}
    found = read(json.dumps(data | {"features": [entry]}), "query.json")
    assert found["area_km2"] == pytest.approx(0.712 * 0.75, abs=0.001)


@pytest.mark.parametrize(
    ("codec", "cpg", "driver", "name"),
    [
        ("cp1250", "Windows-1250", 0, "Łęczna"),
        ("iso8859-2", "88592", 0, "Świdnik"),
        ("cp852", "OEM 852", 0, "Łęczna"),
        ("cp1250", None, 0xC8, "Łęczna"),
        ("utf-8", "65001", 0, "Łęczna"),
        ("cp1252", "hex", 0, "Müller"),
    ],
)
def test_a_shapefile_s_code_page(read, zipped, codec, cpg, driver, name):
    shp, dbf = io.BytesIO(), io.BytesIO()
    with shapefile.Writer(shp=shp, dbf=dbf, encoding=codec) as writer:
        writer.field("NAME", "C")
        writer.point(500, 900)
        writer.record(name)
    dbf.getbuffer()[29] = driver
    files = {"homes.shp": shp.getvalue(), "homes.dbf": dbf.getvalue()}
    found = read(zipped(files | ({"homes.cpg": cpg} if cpg else {})))
    assert found.parsed.parts[0].named("homes")[0][0] == name


@pytest.mark.parametrize(
    ("content", "format_name"),
    [
        ("  0\r\nSECTION\r\n  2\r\nENTITIES\r\n  0\r\nPOINT\r\n 10\r\n5.0\r\n", "DXF"),
        ("999\ndxfrw 0.6.3\n  0\nSECTION\n  2\nHEADER\n", "DXF"),
        (b"AC1032\0\0\0", "DWG"),
        ('Version 300\nCharset "WindowsLatin1"\nData\nPoint 0 0\nPoint 300 400', "MapInfo"),
        ("!table\n!version 300\n", "MapInfo"),
        ('{"type":"Topology","objects":{"a":{"type":"Polygon","arcs":[[0]]}}}', "TopoJSON"),
        ("\n".join(map(json.dumps, points("T", 0, 500))), "GeoJSON sequence"),
        ('<?xml version="1.0"?><a xmlns:gml="http://www.opengis.net/gml/3.2"></a>', "GML"),
        ('<?xml version="1.0"?><osm version="0.6"></osm>', "OpenStreetMap"),
        (b"fgb\x03fgb\0", "FlatGeobuf"),
    ],
)
def test_a_known_format_is_named_with_what_to_export(read, zipped, content, format_name):
    for given in (content, zipped({"a": content, "b": content})):
        with pytest.raises(InputError, match=f"{format_name}.* does not read: .*(export|save)"):
            read(given, "site")
