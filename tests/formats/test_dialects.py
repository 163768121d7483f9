"""A table reads the same however it was saved, and damage raises only Wakewise's own error."""

import io
import json
from contextlib import suppress

import openpyxl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from core import paths
from core.errors import InputError

TABLES = {
    "series": (
        ["Time", "Speed 80m", "Direction"],
        ["", "m/s", "deg"],
        [[f"2020-01-01 {h:02}:00", 4.25 + h / 2, h * 47.5 % 360] for h in range(20)],
    ),
    "weibull": (
        ["Direction", "Frequency", "A", "k"],
        ["deg", "%", "m/s", "-"],
        [[45 * i, 9 + i, 6.5 + i / 4, 2.125] for i in range(8)],
    ),
    "curve": (
        ["Wind speed", "Power", "Ct"],
        ["m/s", "kW", "-"],
        [[u, min(u**3 * 1.25, 2000), round(0.9 - u / 30, 3)] for u in range(3, 26)],
    ),
    "layout": (
        ["Name", "Easting", "Northing"],
        ["", "m", "m"],
        [[f"T{i}", 500_000.5 + 410 * i, 6_000_000.25 - 33 * i * i] for i in range(9)],
    ),
}
DIALECTS = st.fixed_dictionaries(
    {
        "marks": st.sampled_from([",.", ";.", ";,", "\t.", "\t,", "|.", " .", " ,"]),
        "encoding": st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "cp1252"]),
        "ending": st.sampled_from(["\n", "\r\n", "\r"]),
        "case": st.sampled_from([str, str.upper, str.lower]),
        "title": st.sampled_from(["", "Målinger på Højby", "Export, 12 May 2021; v2", "# 1 of 2"]),
        "order": st.permutations(range(4)),
        **dict.fromkeys(("units", "quoted", "blanks", "trailing", "padded"), st.booleans()),
    }
)


def written(
    table, marks=",.", encoding="utf-8", ending="\n", case=str, title="", order=range(4), **has
):
    head, units, rows = TABLES[table]
    separator, decimal = marks
    lines = [title] if title else []
    for row in [map(case, head), *([units] if has.get("units") else []), *rows]:
        cells = [c if isinstance(c, str) else str(c).replace(".", decimal) for c in row]
        cells = [cells[i] for i in order if i < len(cells)]
        cells = [f'"{c}"' if has.get("quoted") or separator in c or not c else c for c in cells]
        line = (separator + " " * has.get("padded", 0)).join(cells)
        lines += [line + separator * has.get("trailing", 0), *[""] * has.get("blanks", 0)]
    return ending.join(lines).encode(encoding)


@pytest.mark.parametrize("table", TABLES)
@given(dialect=DIALECTS)
def test_a_table_in_any_dialect_reads_the_same(read, table, dialect):
    assert read(written(table, **dialect)).parsed.facts == read(written(table)).parsed.facts


def workbook(table):
    head, units, rows = TABLES[table]
    book = openpyxl.Workbook()
    book.active.append(["Notes", "Made for a test"])
    sheet = book.create_sheet("Data")
    for row in (["A title"], [], head, units, *rows):
        sheet.append([None, *row])
    book.save(content := io.BytesIO())
    return content.getvalue()


@pytest.mark.parametrize("table", TABLES)
def test_a_table_on_a_workbook_s_second_sheet_reads_the_same(read, table):
    assert read(workbook(table), "data.xlsx").parsed.facts == read(written(table)).parsed.facts


RING = [[8.0, 55.0], [8.0, 55.1], [8.1, 55.1], [8.0, 55.0]]
WINDIO = """name: A case
site:
  boundaries: {polygons: [{x: [0, 900, 900], y: [0, 0, 900]}]}
  exclusions: {circle: {center: {x: 5, y: 5}, radius: 50}}
  energy_resource:
    wind_resource:
      wind_direction: [0, 180]
      wind_speed: [8, 9]
      probability: {data: [[0.2, 0.3], [0.1, 0.4]], dims: [wind_direction, wind_speed]}
wind_farm:
  layouts: [{coordinates: {x: [100, 800], y: [50, 700]}}]
  turbines:
    hub_height: 90
    rotor_diameter: 100
    performance:
      {rated_power: 2000000, rated_wind_speed: 11, cutin_wind_speed: 4, cutout_wind_speed: 25,
       Ct_curve: {Ct_values: [0.8, 0.1], Ct_wind_speeds: [4, 25]}}
"""
WHOLE = {f"{table}.csv": written(table, units=True) for table in TABLES} | {
    "grid.csv": b"Direction,2-6,6-10,10+\nN,10,0,0\nE,10,0,0\nS,10,0,0\nW,10,30,30",
    "mast.tab": b"Mast\n55 8 80\n4 1 0\n10 20 30 40\n4 500 500 500 250\n8 500 500 500 750\n",
    "atlas.lib": b"Atlas\n1 1 4\n0.03\n100\n10 20 30 40\n6 7 8 9\n2 2 2 2\n",
    "sam.srw": b"1,a\nb\nTemp,Pres,Speed,Dir\nC,atm,m/s,deg\n80,80,80,80\n4,1,7,90\n5,1,8,95\n",
    "map.geojson": json.dumps({"type": "Polygon", "coordinates": [RING]}).encode(),
    "map.kml": b"<kml><Placemark><LineString><coordinates>8,55 8,55.1 8.1,55.1 8,55"
    b"</coordinates></LineString></Placemark></kml>",
    "turbine.wtg": b'<WindTurbineGenerator RotorDiameter="80"><PerformanceTable>'
    b'<DataPoint WindSpeed="4" PowerOutput="66600" ThrustCoEfficient="0.8"/>'
    b'<DataPoint WindSpeed="12" PowerOutput="2e6" ThrustCoEfficient="0.5"/>'
    b"</PerformanceTable></WindTurbineGenerator>",
    "shapes.csv": b'WKT,name\n"POLYGON ((0 0,900 0,900 900,0 0))",Lease\nPOINT (500 100),T1',
    "split.csv": b"ID,Lat,Min,N/S,Lon,Min,E/W\nA,33,30.5,S,71,6.2,W\nB,33,31.5,S,71,6.9,W",
    "case.yaml": WINDIO.encode(),
    "scenario.yaml": (paths.SCENARIOS / "paper.yaml").read_bytes(),
    "book.xlsx": workbook("curve"),
}
JUNK = [b"", b"\n", b",", b'"', b"-", b"0", b"[]", b"{}", b"1e999", b"1e300", b"nan", b"null", b" "]
DAMAGE = st.lists(
    st.tuples(
        st.floats(0, 1),
        st.sampled_from([0, 1, 2, 5, 20, 10_000]),
        st.sampled_from(JUNK) | st.binary(max_size=3),
    ),
    min_size=1,
    max_size=3,
)


def damaged(content, damage):
    for place, length, junk in damage:
        at = int(place * len(content))
        content = content[:at] + junk + content[at + length :]
    return content


@pytest.mark.parametrize("name", WHOLE)
@given(damage=DAMAGE)
def test_a_damaged_file_is_read_or_refused_in_words(read, name, damage):
    with suppress(InputError):
        assert json.dumps(read(damaged(WHOLE[name], damage), name).parsed.facts, allow_nan=False)


@pytest.mark.parametrize("name", WHOLE)
def test_those_files_are_sound_before_they_are_damaged(read, name):
    assert read(WHOLE[name], name)["kind"]


@settings(max_examples=2 * settings().max_examples)
@given(damage=DAMAGE, part=st.sampled_from(["zip", "shp", "dbf", "prj"]))
def test_a_damaged_shapefile_is_read_or_refused_in_words(read, zipped, layer_files, damage, part):
    files = layer_files("site", [[RING]], 4326)
    if part != "zip":
        files[f"site.{part}"] = damaged(files[f"site.{part}"], damage)
    content = damaged(zipped(files), damage) if part == "zip" else zipped(files)
    with suppress(InputError):
        assert json.dumps(read(content, "site.zip").parsed.facts, allow_nan=False)
