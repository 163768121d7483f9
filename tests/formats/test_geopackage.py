"""GeoPackages, built here byte by byte as the OGC standard lays them out."""

import sqlite3
import struct
from contextlib import closing

import pytest
import shapely

from core.errors import InputError

SITE = shapely.box(500_000, 6_000_000, 502_000, 6_002_000)


def geopackage(layers, epsg=25832):
    with closing(sqlite3.connect(":memory:")) as database:
        database.executescript(f"""
            CREATE TABLE gpkg_contents (table_name);
            INSERT INTO gpkg_contents VALUES ('aerial');
            CREATE TABLE gpkg_geometry_columns (table_name, column_name, srs_id);
            CREATE TABLE gpkg_spatial_ref_sys
                (srs_id, organization, organization_coordsys_id, definition);
            INSERT INTO gpkg_spatial_ref_sys VALUES (7, 'epsg', {epsg}, 'undefined');
        """)
        for name, shapes in layers.items():
            database.execute("INSERT INTO gpkg_contents VALUES (?)", [name])
            database.execute("INSERT INTO gpkg_geometry_columns VALUES (?, 'Geom', 7)", [name])
            database.execute(f"CREATE TABLE [{name}] (fid INTEGER PRIMARY KEY, Geom, owner)")
            for shape in shapes:
                blob = shape and b"GP\0\3" + struct.pack("<i4d", 7, 0, 0, 0, 0) + shape.wkb
                database.execute(f"INSERT INTO [{name}] VALUES (NULL, ?, 'Ann')", [blob])
        database.commit()
        return database.serialize()


def test_layers_get_their_roles_and_the_rest_is_named(read, zipped):
    lake = shapely.box(500_000, 6_000_000, 501_000, 6_001_000)
    homes = [shapely.Point(503_000, 6_000_000, 12), None]
    content = geopackage({'site "boundary"': [SITE], "exclusions": [lake], "homes": homes})
    with_log = content[:18] + b"\2\2" + content[20:]
    for given in (content, with_log, zipped({"farm.gpkg": content})):
        found = read(given, "farm.gpkg")
        assert (found["area_km2"], found["net_area_km2"], found["homes"]) == (4, 3, 1)
        assert found["crs"] == "EPSG:25832"
        assert all(word in found.notes for word in ("aerial", "owner", "no shape"))
        assert "UTF-8" not in found.notes


def test_degrees_are_longitude_first(read):
    turbines = [shapely.Point(9, 55), shapely.Point(9, 55.01)]
    found = read(geopackage({"turbines": turbines}, 4326))
    assert found["min_spacing_m"] == pytest.approx(1113.2, abs=0.2)
    assert "9.000° E" in found.notes


def test_a_cut_off_file_is_refused_in_words(read):
    with pytest.raises(InputError, match="GeoPackage that is damaged"):
        read(geopackage({"site": [SITE]})[:5000])
