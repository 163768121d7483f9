import json

import pytest
import shapely
import yaml

import core
from core.errors import InputError
from core.formats.loading.merge import merge_into
from core.formats.maps.common import alignment
from core.formats.options.context import ReadContext
from core.formats.options.questions import AmbiguityError
from core.formats.parsed.content import parts
from core.scenario import Scenario
from core.sharing.exports import exports
from core.sharing.workspace import Workspace

WEST, EAST = shapely.box(0, 0, 300, 600), shapely.box(300, 0, 600, 600)
ISLAND = shapely.box(400, 200, 500, 400)


def collection(*pairs):
    features = [
        {"type": "Feature", "geometry": shapely.geometry.mapping(shape), "properties": said}
        for shape, said in pairs
    ]
    return json.dumps({"type": "FeatureCollection", "features": features})


def two(first, second):
    return collection((WEST, first), (EAST, second))


def parcels(found):
    [drawn] = parts(found.parsed)
    return [(p["name"], p["allowed"], p["access_cost"]) for p in alignment.parcels(drawn)]


def owners(found):
    return [name for name, _, _ in parcels(found)]


@pytest.mark.parametrize(
    "columns",
    [
        ["OWNER", "name", "id"],
        ["Owner_Name", "owner_address"],
        ["Eigentümer", "Flurstück"],
        ["name", "title"],
        ["title_no", "crop"],
        ["who"],
    ],
)
def test_the_column_of_names_is_the_one_with_most_evidence(read, columns):
    rows = [{key: f"{who} {at}" for at, key in reversed(list(enumerate(columns)))} for who in "AB"]
    found = read(two(*rows), "parcels.geojson")
    assert owners(found) == ["A 0", "B 0"]
    assert f"names are from '{columns[0].lower()}'" in found.notes


def test_between_columns_that_are_as_likely_a_person_is_asked(read):
    text = two({"who": "Ann", "crop": "oats"}, {"who": "Bo", "crop": "rye"})
    with pytest.raises(AmbiguityError, match="--column name="):
        read(text, "parcels.geojson")
    assert owners(read(text, "parcels.geojson", columns={"name": "who"})) == ["Ann", "Bo"]


def test_owners_make_parcels_of_any_layer_that_is_not_called_something_else(read):
    text = two({"owner": "Boundary Farm"}, {"owner": "Wood"})
    assert owners(read(text, "map.geojson")) == ["Boundary Farm", "Wood"]
    assert read(text, "map.geojson")["area_km2"] == 0.36
    assert read(text, "exclusions.geojson")["exclusions"] == 2
    assert read(text, "parcels.geojson", kind="exclusions")["exclusions"] == 2
    for found in (read(text, "lease.geojson"), read(text, "parcels.geojson", kind="site")):
        assert (len(found.parsed.named("site")), owners(found)) == (2, [])


def test_terms_are_read_and_odd_ones_are_refused(read):
    ann = {"owner": "Ann", "allowed": False, "access_cost": "£150,000"}
    found = read(two(ann, {"owner": "Bo", "access_cost": 20.5}), "land.geojson")
    assert parcels(found) == [("Ann", False, 150_000), ("Bo", True, 20.5)]
    assert found["net_area_km2"] == 0.18
    assert "not used" not in found.notes
    refused = read(two({"owner": "Ann", "refused": "Y"}, {"owner": "Bo", "refused": "N"}))
    assert [allowed for _, allowed, _ in parcels(refused)] == [False, True]
    for odd in ({"allowed": "maybe"}, {"access_cost": "1.500"}, {"access_cost": -5}):
        with pytest.raises(InputError, match=f"The column '{next(iter(odd))}'"):
            read(two(ann | odd, {"owner": "Bo"}), "land.geojson")


def test_tables_and_shapefiles_hold_parcels_too(read, layer_files, zipped):
    wkt = f'owner,allowed,wkt\nAnn,no,"{WEST.wkt}"\nBo,yes,"{EAST.wkt}"\n'
    corners = "field,owner,allowed,x,y\n" + "".join(
        f"{said},{x},{y}\n"
        for said, shape in (("F1,Ann,no", WEST), ("F2,Bo,yes", EAST))
        for x, y in shape.exterior.coords
    )
    for text in (wkt, corners):
        assert parcels(read(text, "parcels.csv")) == [("Ann", False, 0), ("Bo", True, 0)]
    rings = [[list(shape.exterior.coords)[::-1]] for shape in (WEST, EAST, WEST.union(EAST))]
    files = layer_files("cadastre", rings[:2]) | layer_files("boundary", rings[2:])
    found = read(zipped(files), "gis.zip")
    assert (owners(found), found["exclusions"], found["area_km2"]) == (
        ["Łąka 1", "Łąka 2"],
        0,
        0.36,
    )


def test_an_outline_round_all_the_parcels_is_the_site(read):
    fields = (WEST, {"owner": "Ann"}), (EAST, {"owner": "Bo"})
    text = collection((shapely.box(-100, 0, 700, 600), {"name": "Larkfield"}), *fields)
    found = read(text, "parcels.geojson")
    assert (owners(found), found["area_km2"]) == (["Ann", "Bo"], 0.48)


def test_the_limit_is_named(read):
    fields = [(shapely.box(10 * n, 0, 10 * n + 9, 9), {"owner": n}) for n in range(2001)]
    with pytest.raises(InputError, match="2,001 parcels and the limit is 2,000"):
        read(collection(*fields), "parcels.geojson")


def test_a_scenario_points_to_parcels_with_several_pieces_and_holes(small_site, tmp_path):
    text = collection(
        (EAST.difference(ISLAND), {"who": "Bo", "crop": "rye"}),
        (shapely.MultiPolygon([WEST, ISLAND]), {"who": "Ann", "crop": "oats"}),
    )
    (tmp_path / "land.geojson").write_text(text)

    def loaded(pointer):
        small_site["site"]["parcels"] = pointer
        (tmp_path / "farm.yaml").write_text(yaml.safe_dump(small_site))
        return core.load_scenario(tmp_path / "farm.yaml")

    with pytest.raises(InputError, match=r"columns: \{name:"):
        loaded("land.geojson")
    scenario = loaded({"file": "land.geojson", "columns": {"name": "who"}})
    found = core.evaluate(scenario, [(100, 100), (450, 300), (550, 550)])
    assert found.turbine_parcel == ("Ann", "Ann", "Bo")


def test_uploaded_parcels_join_the_site_or_bring_their_own(read, small_site):
    base, text = Scenario.from_dict(small_site), two({"owner": "Ann"}, {"owner": "Bo"})
    here = merge_into(base, [read(text, "parcels.geojson").parsed], ReadContext())
    assert (here.site.areas, len(here.site.parcels)) == (base.site.areas, 2)
    far = collection((shapely.box(9000, 0, 9500, 500), {"owner": "Cy"}))
    there = merge_into(here, [read(far, "parcels.geojson").parsed], ReadContext())
    assert [parcel.name for parcel in there.site.parcels] == ["Cy"]
    assert there.site.boundary.area == pytest.approx(250_000)
    assert not merge_into(here, [read(far, "site.geojson").parsed], ReadContext()).site.parcels


@pytest.mark.parametrize("title", ["Map (GeoJSON)", "Map (KML)"])
def test_exported_maps_read_back(read, small_site, title):
    small_site["site"] |= {
        "crs": "+proj=tmerc +lat_0=55 +lon_0=8 +datum=WGS84 +units=m",
        "parcels": [
            {"name": "Site", "outline": WEST.exterior.coords[:-1], "access_cost": 1234.5},
            {"name": "<b>Wood", "outline": EAST.exterior.coords[:-1], "allowed": False},
        ],
    }
    scenario = Scenario.from_dict(small_site | {"layout": [(100, 100), (100, 400), (200, 250)]})
    [export] = [its for its in exports(Workspace(scenario)) if its.title == title]
    found = read(export.write(), export.name)
    assert parcels(found) == [("Site", True, 1234.5), ("<b>Wood", False, 0)]
    assert (found["turbine_count"], found["exclusions"]) == (3, 0)
    assert found["net_area_km2"] == pytest.approx(0.18, rel=1e-4)
