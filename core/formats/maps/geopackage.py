"""GeoPackage (.gpkg): an SQLite database with a table for each layer, and shapes as WKB."""

import sqlite3
import time
from collections.abc import Iterator
from contextlib import closing

import shapely
from shapely.errors import GEOSException
from shapely.geometry import mapping

from core import limits
from core.errors import InputError
from core.formats.files.source import Source
from core.formats.maps.common import features
from core.formats.maps.common.features import Feature

# A view is left out: it is a query, which could run for ever.
_LAYERS = """
    SELECT table_name, column_name, organization, organization_coordsys_id, definition
    FROM gpkg_geometry_columns LEFT JOIN gpkg_spatial_ref_sys USING (srs_id)
    WHERE table_name IN (SELECT name FROM sqlite_master WHERE type = 'table')
"""
_ENVELOPE_BYTES = (0, 32, 48, 48, 64)
_MOST_SECONDS = 20


def features_of(source: Source) -> list[Feature] | None:
    if not source.data.startswith(b"SQLite format 3\0") or b"gpkg_contents" not in source.data:
        return None
    deadline = time.monotonic() + _MOST_SECONDS
    try:
        with closing(sqlite3.connect(":memory:")) as database:
            # Bytes 18 and 19 may ask for a write-ahead log, which cannot be kept in memory.
            database.deserialize(source.data[:18] + b"\1\1" + source.data[20:])
            database.execute("PRAGMA trusted_schema = OFF")
            database.setlimit(sqlite3.SQLITE_LIMIT_LENGTH, len(source.data))
            database.set_progress_handler(lambda: time.monotonic() > deadline, 10_000)
            return _read_layers(database, source.name)
    except InputError:
        raise
    except NotImplementedError:
        raise InputError(f"{source.name} has arcs: export it with straight segments.") from None
    except (sqlite3.Error, GEOSException, IndexError, TypeError, ValueError):
        raise InputError(
            f"{source.name} is a GeoPackage that is damaged or has no vector layers: "
            "export its layers again."
        ) from None


def _read_layers(database: sqlite3.Connection, file: str) -> list[Feature]:
    """The features of every vector layer, and a stand-in for each other layer."""
    found: list[Feature] = []
    unread = {str(name) for (name,) in database.execute("SELECT table_name FROM gpkg_contents")}
    corners = 0
    for table, column, authority, code, wkt in database.execute(_LAYERS).fetchall():
        unread.discard(table)
        crs = f"EPSG:{code}" if str(authority).upper() == "EPSG" else str(wkt or "undefined")
        known = None if crs.lower().startswith(("undefined", "local_cs", "engcrs")) else crs
        for shape, attributes in _rows(database, str(table), str(column)):
            corners += max(1, int(shapely.get_num_coordinates(shape)) - 1)
            features.check_counts(file, vertices=corners - limits.HOMES)
            parts = features.geometries(mapping(shape), file) if shape else []
            found += [features.from_attributes(its, str(table), attributes, known) for its in parts]
            if not parts:
                found.append(features.unread("a record with no shape"))
    return found + [features.unread(f"the table {name[:80]}") for name in sorted(unread)]


def _rows(
    database: sqlite3.Connection, table: str, column: str
) -> Iterator[tuple[shapely.Geometry | None, dict[str, object]]]:
    """Each row's shape and its other attributes."""
    name = table.replace('"', '""')
    rows = database.execute(f'SELECT * FROM "{name}"')
    keys = [entry[0].lower() for entry in rows.description]
    for row in rows:
        attributes = dict(zip(keys, row, strict=True))
        attributes.pop("fid", None)
        blob = attributes.pop(column.lower(), None)
        # Before the WKB come 8 bytes and an envelope, whose kind is in bits 1 to 3 of the flags.
        wkb = blob[8 + _ENVELOPE_BYTES[blob[3] >> 1 & 7] :] if blob else None
        yield shapely.from_wkb(wkb), attributes
