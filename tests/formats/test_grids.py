"""Grid files: each format against what was written, and each fault against its sentence."""

import io
import os
import struct
from pathlib import Path

import numpy as np
import pyproj
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from PIL import Image

import core
from core.errors import InputError
from core.formats.loading.merge import merge_into
from core.formats.options.context import ReadContext
from core.formats.options.questions import AmbiguityError
from core.scenario import catalogue
from core.sharing import link, study_file
from core.sharing.exports import scenario_yaml
from core.sharing.workspace import Workspace
from tests.formats.geotiffs import geotiff

WEST, SOUTH = 500_000, 5_996_000
SQUARE = [
    [WEST + x, SOUTH + y] for x, y in [(1000, 1000), (3000, 1000), (3000, 3000), (1000, 3000)]
]
SPOTS = np.array([[WEST + 1234.0, SOUTH + 2777], [WEST + 2900, SOUTH + 1100]])
SAMPLES = Path(os.environ.get("WAKEWISE_SAMPLES", "missing")) / "grids"


def slope(x, y):
    return 100 + 0.02 * (x - WEST) + 0.05 * (y - SOUTH)


# 40 rows from the north by 50 columns, of 100 m.
HEIGHTS = slope(WEST + 50 + 100 * np.arange(50), SOUTH + 3950 - 100 * np.arange(40)[:, None])


def lines(values):
    return "".join(" ".join(f"{value:.2f}" for value in row) + "\n" for row in values)


def esri(values=HEIGHTS, west=WEST):
    head = f"ncols 50\nnrows 40\nxllcorner {west}\nyllcorner {SOUTH}\ncellsize 100.0\n"
    return head + "NODATA_value -1\n" + lines(values)


def wrg(name="GridPoint"):
    """A rises by 1 m/s each km to the east. The k of 10 and over makes fields touch."""
    text = f"5 5 {WEST} {SOUTH} 1000\n"
    for y in range(5):
        for x in range(5):
            text += f"{name:10}{WEST + 1000 * x:10.1f}{SOUTH + 1000 * y:10.1f}{50 + 9 * x:8}100.0"
            text += f"{7:5.2f}{2:6.3f}{300:15.4f}  4"
            text += "".join(
                f"{share:4}{60 + 10 * x:4}{200 + y:5}" for share in (100, 200, 300, 400)
            )
            text += "\n"
    return text


BOUNDS = (WEST + 50, WEST + 4950, SOUTH + 50, SOUTH + 3950)
SURFER = "DSAA\n50 40\n{} {}\n{} {}\n0 500\n".format(*BOUNDS) + lines(HEIGHTS[::-1])
TERRAINS = {
    "esri.asc": esri().encode(),
    "text.grd": SURFER.encode(),
    "six.grd": struct.pack("<4s2h6d", b"DSBB", 50, 40, *BOUNDS, 0, 500)
    + HEIGHTS[::-1].astype("<f4").tobytes(),
    "seven.grd": struct.pack("<4s2i4s3i", b"DSRB", 4, 1, b"GRID", 72, 40, 50)
    + struct.pack("<8d4si", WEST + 50, SOUTH + 50, 100, 100, 0, 500, 0, 1.7e38, b"DATA", 16_000)
    + HEIGHTS[::-1].tobytes(),
    "ground.tif": geotiff(HEIGHTS),
}


@pytest.fixture
def load(tmp_path):
    def load(files, wind="wr1", **site):
        for name, content in files.items():
            (tmp_path / name).write_bytes(content.encode() if isinstance(content, str) else content)
        data = {
            "turbines": 3,
            "site": {"areas": [SQUARE], "min_spacing_diameters": 3} | site,
            "turbine": "v80-2mw",
            "wind": wind,
            "wake": {"model": "jensen", "decay": 0.075},
        }
        (tmp_path / "site.yaml").write_text(scenario_yaml.as_yaml(data), encoding="utf-8")
        return core.load_scenario(tmp_path / "site.yaml")

    return load


def whole(parsed):
    return parsed.raster.overview[2][0, ::-1]


@pytest.mark.parametrize("name", TERRAINS)
def test_each_format_puts_its_heights_where_they_are(load, name):
    site = load({name: TERRAINS[name]}, terrain=name).site
    assert site.ground_m(SPOTS) == pytest.approx(slope(*SPOTS.T), abs=0.01)


@pytest.mark.parametrize("name", [*TERRAINS, "site.wrg"])
@pytest.mark.parametrize("kept", [0.02, 0.5, 0.99])
def test_a_file_that_is_cut_off_is_refused(read, name, kept):
    content = TERRAINS.get(name) or wrg().encode()
    with pytest.raises(InputError, match="cut off"):
        read(content[: int(kept * len(content))], name)


def test_a_resource_grid_cut_at_a_line_is_refused_but_a_masked_one_is_not(read):
    rows = wrg().splitlines(keepends=True)
    with pytest.raises(InputError, match="22 of its 25 points"):
        read("".join(rows[:-3]), "a.wrg")
    assert read("".join(rows[:1] + rows[2:]), "a.wrg")["points"] == 24
    with pytest.raises(InputError, match="Line 2 of"):
        read("".join([rows[0], "typed over\n", *rows[2:]]), "a.wrg")


@settings(max_examples=40)
@given(
    kind=st.sampled_from(["<i2", ">i2", "<u2", "u1", "<i4", "<f4", ">f4", "<f8", ">f8"]),
    tile=st.sampled_from([None, 16]),
    predictor=st.integers(1, 3),
    bands=st.integers(1, 3),
    window=st.tuples(st.integers(0, 20), st.integers(21, 40), st.integers(1, 19)),
)
def test_any_window_of_any_tiff_is_what_was_written(read, kind, tile, predictor, bands, window):
    values = np.random.default_rng(0).uniform(0, 250, (37, 45, bands)).astype(kind)
    predictor = predictor if "f" in kind else min(predictor, 2)
    raster = read(geotiff(values, tile=tile, predictor=predictor), "a.tif").parsed.raster
    part = slice(*window)
    assert (raster.read(part, part)[0] == values[part, part, 0]).all()


@pytest.mark.parametrize(
    ("compression", "predictor"),
    [("raw", 1), ("packbits", 1), ("tiff_lzw", 2), ("tiff_lzw", 3), ("tiff_adobe_deflate", 3)],
)
def test_tiffs_that_libtiff_wrote(read, compression, predictor):
    values, file = HEIGHTS.astype("f4") + 0.37, io.BytesIO()
    tags = {33550: (100.0, 100.0, 0.0), 33922: (0.0, 0.0, 0.0, 5e5, 6e6, 0.0), 317: predictor}
    Image.fromarray(values).save(file, "TIFF", compression=compression, tiffinfo=tags)
    assert (whole(read(file.getvalue(), "a.tif").parsed) == values).all()


@settings(max_examples=60)
@given(
    name=st.sampled_from([*TERRAINS, "a.wrg"]), at=st.integers(-260, 200), byte=st.integers(0, 255)
)
def test_a_damaged_header_never_gives_a_traceback(read, name, at, byte):
    content = bytearray(TERRAINS.get(name) or wrg().encode())
    content[at] = byte
    try:
        assert read(bytes(content), name)["kind"]
    except InputError as error:
        assert str(error).endswith(".")


@pytest.mark.parametrize(
    "text", [esri(), SURFER, wrg(), wrg("")], ids=["asc", "grd", "wrg", "bare"]
)
@pytest.mark.parametrize(
    "saved",
    [
        lambda text: text.replace("\n", "\r\n").encode("utf-16"),
        lambda text: ("My grid\n\n" + text.replace(".", ",")).encode("utf-8-sig"),
        lambda text: "\n".join(line.strip() for line in text.split("\n")),
        lambda text: _as_cells(text, lambda cells: ",".join(cells) + ",,"),
        lambda text: _as_cells(text, lambda cells: ";".join(cells).replace(".", ",")),
        lambda text: _as_cells(text, "\t".join),
        lambda text: _as_cells(text, lambda c: ",".join(f'"{x}"'.replace(".", ",") for x in c)),
    ],
)
def test_text_reads_the_same_however_it_was_saved(read, text, saved):
    plain, other = (read(its, "a.txt").parsed.raster.overview for its in (text, saved(text)))
    assert all(map(np.array_equal, plain, other))


def _as_cells(text, joined):
    return "\n".join(
        joined(line.replace("100.0 7", " 100.0 7").split()) for line in text.split("\n")
    )


def test_a_resource_grid_gives_each_place_its_rose_and_can_give_the_ground(load):
    scenario = load({"a.wrg": wrg("Żuraw 1")}, wind="a.wrg", terrain="a.wrg")
    share, a_ms, k = scenario.wind.grid.roses_at(SPOTS[:1])
    assert (scenario.wind.height_m, scenario.wind.grid.from_deg) == (100, (0, 90, 180, 270))
    assert share[0] == pytest.approx([0.1, 0.2, 0.3, 0.4])
    assert (a_ms[0, 0], k[0, 0]) == pytest.approx((7.234, 2.02777))
    assert scenario.site.ground_m(SPOTS[:1]) == pytest.approx(50 + 9 * 1.234)


def test_scattered_points_keep_their_own_roses(load):
    rows = wrg().splitlines(keepends=True)
    grid = load({"a.rsf": rows[7] + rows[14] + rows[18]}, wind="a.rsf").wind.grid
    points = np.array([[1000.0, 1000], [3000, 2000], [2000, 3000]]) + np.array([WEST, SOUTH])
    assert grid.roses_at(points)[1][:, 0] == pytest.approx([7, 9, 8])


def _in_degrees(of):
    lon, lat = 8.9 + 0.002 * (np.arange(150) + 0.5), 54.25 - 0.002 * (np.arange(100) + 0.5)
    to_metres = pyproj.Transformer.from_crs(4326, 25832, always_xy=True)
    values = of(*to_metres.transform(*np.meshgrid(lon, lat)))
    return geotiff(values, (8.9, 54.25), 0.002, {1024: 2, 2048: 4326})


def test_degrees_are_put_into_the_sites_metres_out_to_its_homes(load):
    homes = [{"x_m": WEST + 9000, "y_m": SOUTH}]
    site = load({"a.tif": _in_degrees(slope)}, terrain="a.tif", crs="EPSG:25832", homes=homes).site
    points = np.vstack([SPOTS, site.home_points])
    assert site.ground_m(points) == pytest.approx(slope(*points.T), abs=0.1)
    assert site.terrain.x_m[0] > WEST - 2300


def test_mean_speeds_are_divided_by_the_sites_mean_or_by_the_masts(load):
    files = {"a.tif": _in_degrees(lambda x, y: 7 + (x - WEST) / 5000)}
    found = load(files, speed_up="a.tif", crs="EPSG:25832").site.speed_up
    speeds = 7 + (SPOTS[:, 0] - WEST) / 5000
    assert found.factor_at(SPOTS, np.zeros(1))[:, 0] == pytest.approx(speeds / 7.4, abs=2e-4)
    assert "7.40 m/s that it has on average over the site" in found.source
    pointer = {"file": "a.tif", "mast_x_m": WEST + 10_000, "mast_y_m": SOUTH}
    found = load(files, speed_up=pointer, crs="EPSG:25832").site.speed_up
    assert found.factor_at(SPOTS, np.zeros(1))[:, 0] == pytest.approx(speeds / 9, abs=2e-4)


def test_a_fine_grid_is_thinned(load):
    steps = 4 * np.arange(1000) + 2
    values = slope(WEST + steps, SOUTH + 4000 - steps[:, None]).astype("f4")
    site = load({"a.tif": geotiff(values, cell=4, predictor=3)}, terrain="a.tif").site
    assert site.terrain.value_count < 250_000
    assert site.ground_m(SPOTS) == pytest.approx(slope(*SPOTS.T), abs=0.06)


def test_gaps_are_filled_if_small_and_refused_if_large(load):
    holed = HEIGHTS.copy()
    holed[12, 12] = -1
    site = load({"a.asc": esri(holed)}, terrain="a.asc").site
    assert site.ground_m(SPOTS) == pytest.approx(slope(*SPOTS.T), abs=0.01)
    holed[10:20, 10:30] = -1
    with pytest.raises(InputError, match=r"no data under (49|50)\.\d % of the site"):
        load({"a.asc": esri(holed)}, terrain="a.asc")


@pytest.mark.parametrize(
    ("file", "pointer"),
    [
        (geotiff(HEIGHTS / 0.3048, keys={1024: 1, 3072: 25832, 4099: 9002}), {}),
        (geotiff(HEIGHTS / 0.3048, keys={1024: 1, 3072: 25832, 4096: 6360}), {}),
        (geotiff(HEIGHTS / 0.3048, tags={42112: '<Item sample="0" role="unittype">ft</Item>'}), {}),
        (geotiff(HEIGHTS * 10, tags={42112: '<Item sample="0" role="scale">0.1</Item>'}), {}),
        (geotiff(HEIGHTS / 0.3048), {"height_unit": "ft"}),
        (geotiff(HEIGHTS, (WEST + 50, SOUTH + 3950), keys={1024: 1, 1025: 2, 3072: 25832}), {}),
        (geotiff(HEIGHTS, keys={1024: 1, 3072: 32767}), {"crs": "EPSG:25832"}),
    ],
    ids=["unit", "datum", "noted", "scaled", "chosen", "points", "crs"],
)
def test_feet_scales_and_anchors(load, file, pointer):
    site = load({"a.tif": file}, terrain={"file": "a.tif"} | pointer).site
    assert site.ground_m(SPOTS) == pytest.approx(slope(*SPOTS.T), abs=0.01)


@pytest.mark.parametrize(
    ("file", "key", "said"),
    [
        (esri(west=0), "terrain", "does not reach the site. It covers x 50"),
        (geotiff(HEIGHTS, keys={1024: 1, 3072: 32767}), "terrain", "projection .* 'crs: "),
        (geotiff(HEIGHTS, keys={1024: 1, 3072: 2277}), "terrain", "in feet.*'height_unit: m"),
        (geotiff(HEIGHTS, tags={259: ("H", [34887])}), "terrain", "compressed with LERC"),
        (geotiff(HEIGHTS, tags={262: ("H", [2])}), "terrain", "picture in colours"),
        (geotiff(HEIGHTS, tags={256: ("I", [10**6])}), "terrain", "limit is 25,000,000"),
        (geotiff(HEIGHTS), "speed_up", "not mean wind speeds"),
        ("x_m,y_m\n1,2\n", "terrain", "is not a grid"),
    ],
    ids=lambda value: value if isinstance(value, str) and len(value) < 12 else "",
)
def test_each_fault_is_named(load, file, key, said):
    with pytest.raises(InputError, match=said):
        load(
            {"a.tif" if isinstance(file, bytes) else "a.txt": file},
            **{key: "a.tif" if isinstance(file, bytes) else "a.txt"},
        )


def test_heights_are_told_from_speeds_and_from_other_layers(read):
    low = geotiff(HEIGHTS / 40.1)
    assert (read(low, "a.tif")["grid"], read(low, "dem.tif")["grid"]) == ("mean_speed", "terrain")
    assert read(low, "DNK_wind-speed_100m.tif")["height_m"] == 100
    assert read(low, "a.tif", kind="terrain")["kind"] == "site"
    with pytest.raises(AmbiguityError, match="power-density"):
        read(geotiff(HEIGHTS), "DNK_power-density_100m.tif")


def test_other_turbines_come_from_files_however_far(load):
    files = {
        "far.csv": f"x_m,y_m\n{WEST - 40_000},{SOUTH}\n{WEST - 40_000},{SOUTH + 900}\n",
        "type.yaml": "diameter_m: 50\nhub_height_m: 60\ncubic: {kw_per_ms3: 0.4, ct: 0.8}\n",
    }
    typed = [{"x_m": 300 * n, "y_m": 0, "turbine": "type.yaml"} for n in range(60)]
    farm = {"file": "far.csv", "turbine": "v80-2mw", "hub_height_m": 90, "name": "West"}
    site = load(files, other_turbines=[farm, *typed]).site
    found = [
        (g.turbine.diameter_m, g.turbine.hub_height_m, len(g.points)) for g in site.other_groups
    ]
    assert found == [(80, 90, 2), (50, 60, 60)]
    assert (site.other_name(1), site.other_turbines[1].y_m) == ("West 2", SOUTH + 900)
    with pytest.raises(InputError, match="gives no type"):
        load(files, other_turbines="far.csv")


def _boundary(read, in_degrees):
    to_degrees = pyproj.Transformer.from_crs(32632, 4326, always_xy=True)
    ring = [list(to_degrees.transform(*its)) if in_degrees else its for its in [*SQUARE, SQUARE[0]]]
    return read(f'{{"type": "Polygon", "coordinates": [{ring}]}}', "boundary.geojson").parsed


@pytest.mark.parametrize("in_degrees", [False, True])
@pytest.mark.parametrize("order", ["together", "grid first", "boundary first"])
def test_a_grid_and_a_boundary_are_uploaded_in_any_order(read, order, in_degrees):
    grid, boundary = read(wrg(), "a.wrg").parsed, _boundary(read, in_degrees)
    steps = {"together": [[grid, boundary]], "grid first": [[grid], [boundary]]}
    scenario = catalogue.scenario("horns-rev")
    for files in steps.get(order, [[boundary], [grid]]):
        scenario = merge_into(scenario, files, ReadContext())
    middle = np.array(scenario.site.boundary.centroid.coords)
    assert scenario.site.boundary.area == pytest.approx(4e6, rel=0.01)
    assert scenario.wind.grid.roses_at(middle)[1][0] == pytest.approx(8, abs=0.002)
    assert scenario.site.ground_m(middle) == pytest.approx(68, abs=0.1)


def test_a_speed_up_follows_a_later_boundary_and_grids_stay_behind_for_a_far_one(read):
    speeds = read(_in_degrees(lambda x, y: 7 + (x - WEST) / 5000), "a.tif").parsed
    scenario = merge_into(catalogue.scenario("horns-rev"), [speeds], ReadContext())
    scenario = merge_into(scenario, [_boundary(read, True)], ReadContext())
    middle = np.array(scenario.site.boundary.centroid.coords)
    assert scenario.site.speed_up.factor_at(middle, np.zeros(1)) == pytest.approx(1, abs=1e-3)
    far = read(
        '{"type": "Polygon", "coordinates": [[[2,47],[2.02,47],[2,47.02],[2,47]]]}', "b.json"
    )
    moved = merge_into(scenario, [far.parsed], context := ReadContext())
    assert moved.site.speed_up is None
    assert "speed-up cannot be used" in " ".join(context.notes)
    with pytest.raises(InputError, match="does not reach the site"):
        merge_into(moved, [speeds], ReadContext())


def test_an_uploaded_layout_can_be_other_turbines(read, load):
    table = f"x_m,y_m\n{WEST},{SOUTH}\n{WEST},{SOUTH + 900}\n"
    others = read(table, kind="other_turbines", turbine_type="v112-3mw", hub_height_m=120).parsed
    before = load({})
    scenario = merge_into(before, [others, others], ReadContext())
    (group,) = scenario.site.other_groups
    assert (group.turbine.diameter_m, group.turbine.hub_height_m, len(group.points)) == (
        112,
        120,
        2,
    )
    assert (scenario.layout, scenario.site.areas) == ((), before.site.areas)


def test_grids_survive_files_and_links_that_they_fit(load, read):
    others = [{"x_m": WEST, "y_m": SOUTH + 500 * n, "turbine": "v80-2mw"} for n in range(3)]
    small = load({"a.wrg": wrg()}, wind="a.wrg", terrain="a.wrg", other_turbines=others)
    rough = HEIGHTS + np.random.default_rng(0).uniform(0, 9, HEIGHTS.shape)
    large = load(
        {"a.asc": esri(rough), "b.asc": esri(rough / 40)}, terrain="a.asc", speed_up="b.asc"
    )
    for scenario in (small, large):
        assert read(scenario_yaml.write(scenario), "a.yaml").parsed.scenario == scenario
        assert (
            study_file.read_study(study_file.write_study(Workspace(scenario)), "a").scenario
            == scenario
        )
    assert scenario_yaml.write(small).count(b" diameter_m") == 2
    assert len(study_file.write_study(Workspace(large))) < 9 * 2 * HEIGHTS.size
    assert link.read_link(link.write_link(Workspace(small), "").split("=")[1]).scenario == small
    with pytest.raises(link.TooLongError):
        link.write_link(Workspace(large), "")


# Means and probes by rasterio 1.4.4, and from the Surfer file's own text.
@pytest.mark.skipif(not SAMPLES.is_dir(), reason="WAKEWISE_SAMPLES is not set")
@pytest.mark.parametrize(
    ("name", "crs", "mean", "x", "y", "value"),
    [
        ("DEM-like.tif", "EPSG:4326", 237.2473, 6.255069, 50.996736, 59),
        ("OnShoreDemoPL_140.tif", "EPSG:2180", 7.9816, 385550, 544350, 7.7931),
        ("gwa100-like.tif", "EPSG:4326", 5.7121, 6.255, 50.995, 6.2358),
        ("parque-ficticio-elevation.grd", None, 433.86, 263878, 6505714, 572.954),
    ],
)
def test_real_rasters(read, name, crs, mean, x, y, value):
    raster = read((SAMPLES / name).read_bytes(), name).parsed.raster
    xs, ys, (values,) = raster.overview
    assert (raster.crs, np.nanmean(values)) == (crs, pytest.approx(mean, rel=1e-5))
    assert values[abs(ys - y) < 1e-6, abs(xs - x) < 1e-6] == pytest.approx([value], rel=1e-5)


@pytest.mark.skipif(not SAMPLES.is_dir(), reason="WAKEWISE_SAMPLES is not set")
@pytest.mark.parametrize(
    ("name", "points", "x", "y", "ground_and_west"),
    [
        ("M2_60m_Kohala Wind Farm.rsf", 12, 201751, 2242842, (64, 0.211, 7.1, 2.08)),
        ("M3_100m_My Turbines.rsf", 14, 200086, 2242759, (36, 0.214, 9.3, 2.44)),
        ("parque-ficticio-70m.wrg", 400, 264778, 6506614, (335, 0.040, 5.6, 2.22)),
        ("wrg_example.wrg", 6, 1000, 2000, (0, 0.036, 7.5, 1.88)),
    ],
)
def test_real_resource_files(read, name, points, x, y, ground_and_west):
    found = read((SAMPLES / name).read_bytes(), name)
    xs, ys, layers = found.parsed.raster.overview
    assert found["points"] == points
    at = layers[:, ys == y, xs == x][[0, 10, 22, 34], 0]
    assert at == pytest.approx(ground_and_west, rel=0.01)
