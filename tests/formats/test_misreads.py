"""What a file says about itself, and what a person says about it, is never passed over."""

import logging
import unicodedata

import pytest
import yaml

from core.errors import InputError
from core.formats.loading.scenario_file import read_scenario
from core.formats.maps.common import projection
from core.formats.options.questions import AmbiguityError
from core.formats.parsed.content import parts

SERIES = "\n7,270\n8,270\n6,265"
CURVE = "ws,power,ct\n3,0,0.8\n12,2000,0.6\n25,2000,0.1"


@pytest.mark.parametrize(
    ("label", "from_deg"),
    [
        ("Direction (0 to 360)", 270),
        ("Direction (0° to 360°)", 270),
        ("Direction relative to north", 270),
        ("Direction to true north", 270),
        ("Direction (blowing to)", 90),
        ("wind_to_direction", 90),
        ("dir_80_to", 90),
        ("Direction towards (0 to 360)", 90),
    ],
)
def test_only_a_direction_that_the_wind_blows_to_is_turned(read, label, from_deg):
    assert read(f"ws,{label}{SERIES}")["prevailing_from_deg"] == from_deg
    rose = f"speed,{label},frequency\n8,0,10\n8,90,10\n8,180,10\n8,270,70"
    assert read(rose)["prevailing_from_deg"] == from_deg


def test_radians_are_converted_before_they_are_turned(read):
    assert read("ws,Direction to (rad)\n7,1.571\n8,1.571")["prevailing_from_deg"] == 270


@pytest.mark.parametrize(
    ("unit", "given", "meant"),
    [("rad", (1.5708, 4.7124), [90, 270]), ("deg", (0, 2, 4, 6), [0, 2, 4, 6])],
)
def test_a_rose_s_directions_are_in_the_unit_that_it_states(read, unit, given, meant):
    text = f"Direction ({unit}),speed,frequency" + "".join(f"\n{way},8,25" for way in given)
    assert [state.from_deg for state in read(text).parsed.wind.states] == meant


@pytest.mark.parametrize(("height_m", "speed_ms"), [(50, 6), (100, 8)])
def test_a_rose_of_several_heights_gives_the_one_asked_for(read, height_m, speed_ms):
    ways = (0, 90, 180, 270)
    wide = "dir,freq,A 50m,k 50m,A 100m,k 100m" + "".join(f"\n{way},25,6,3,8,4" for way in ways)
    sector = read(wide, height_m=height_m).parsed.wind.sectors[0]
    assert (sector.weibull_a, sector.weibull_k) == (speed_ms, speed_ms / 2)
    tall = "height,dir,freq,speed" + "".join(f"\n50,{way},25,6\n100,{way},25,8" for way in ways)
    found = read(tall, height_m=height_m)
    assert (found["height_m"], found["mean_speed_ms"]) == (height_m, speed_ms)


@pytest.mark.parametrize(
    ("text", "key"),
    [
        (f"Measurement height: 260 ft\nws,wd{SERIES}", "height_m"),
        (f"Measurement height (feet): 260\nws,wd{SERIES}", "height_m"),
        ("Height (ft),ws,wd\n100,5,270\n260,7,270\n100,5,260\n260,7,260", "height_m"),
        (f"Tower diameter: 4.2 m\nRotor diameter: 260ft\n{CURVE}", "rotor_diameter_m"),
        (f"Hub height in ft: 260\n{CURVE}", "hub_height_m"),
    ],
)
def test_feet_are_not_taken_for_metres(read, text, key):
    assert read(text)[key] == pytest.approx(260 * 0.3048)


@pytest.mark.parametrize(
    "text",
    [f"Wind speed (Bft),wd{SERIES}", f"ws,wd (gon){SERIES}", "x_mm,y_mm\n0,0\n500000,0"],
)
def test_a_unit_that_is_not_converted_is_refused(read, text):
    with pytest.raises(InputError, match="does not convert"):
        read(text)


def test_a_grid_of_hours_may_have_thousands_marks(read):
    text = 'dir,0-4,4-8,8-12\nN,100,0,0\nE,100,0,0\nS,200,0,0\nW,0,0,"1,600"'
    with pytest.raises(AmbiguityError, match="thousands"):
        read(text)
    assert read(text, decimal="point")["mean_speed_ms"] == pytest.approx(0.2 * 2 + 0.8 * 10)


@pytest.mark.parametrize("whole", [1, 100, 8760])
def test_a_percentage_of_calms_holds_whatever_the_grid_counts_in(read, whole):
    rows = "".join(f"\n{way},0,0,{0.2 * whole:g}" for way in "NESW")
    assert read(f"Calm: 20 %\ndir,0-4,4-8,8-12{rows}")["mean_speed_ms"] == pytest.approx(8)


def test_a_gap_in_a_grid_is_mentioned(read):
    text = "dir,0-4,4-8,8-12\nN,5,#DIV/0!,10\nE,5,10,10\nS,5,10,10\nW,5,10,20"
    assert "1 cell with no frequency" in read(text).notes


def test_a_thrust_that_cannot_be_read_is_mentioned(read):
    assert "not a number" in read(f"{CURVE}\n8,900,O.8").notes


@pytest.mark.parametrize(
    ("header", "place"),
    [
        ("Longitude (W),Latitude (N)", (-3.01, 55.01)),
        ("Lon °E,Lat °S", (3.01, -55.01)),
        ("Longitude (E/W),Latitude (S negative)", (3.01, 55.01)),
    ],
)
def test_degrees_west_and_south(read, header, place):
    drawn = read(f"{header}\n3.01,55.01\n3.03,55.02").parsed
    assert projection.to_lon_lat(drawn.points("layout"), drawn.crs)[0] == pytest.approx(place)


def test_a_national_grid_in_kilometres(read):
    found = read("x (km),y (km)\n500.1,6100.2\n500.9,6100.8", crs="EPSG:32632")
    assert found["min_spacing_m"] == pytest.approx(1000)


def test_windio_s_commonest_turbine_is_found_by_a_name_with_capitals(read):
    curve = {"power_curve": {"power_values": [0, 2e6], "power_wind_speeds": [3, 25]}}
    types = {
        name: {"rotor_diameter": size_m, "hub_height": 90, "performance": curve}
        for name, size_m in (("Little", 80), ("Tall", 120))
    }
    layout = {"coordinates": {"x": [0, 500, 999], "y": [0, 0, 0]}}
    layout["turbine_types"] = ["Tall", "Tall", "Little"]
    text = yaml.safe_dump({"layouts": [layout], "turbine_types": types})
    assert read(text, "farm.yaml")["rotor_diameter_m"] == 120


def test_a_windio_series_may_have_its_heights_first_and_takes_a_chosen_shear(read):
    text = """
    boundaries: {circle: {center: {x: 0, y: 0}, radius: 900}}
    wind_resource:
      time: [1, 2, 3]
      height: [50, 100]
      wind_speed: {data: [[5, 5, 5], [8, 8, 8]], dims: [height, time]}
      wind_direction: {data: [270, 270, 270], dims: [time]}
    """
    _, part = parts(read(text, "site.yaml", shear_exponent=0.3).parsed)
    assert (part.wind.mean_speed_ms(), part.wind.shear_exponent) == (8, 0.3)


def test_choices_apply_to_wakewise_s_own_files_or_are_said_not_to(small_site, tmp_path, caplog):
    for part in ("turbine", "wind"):
        (tmp_path / f"{part}.yaml").write_text(yaml.safe_dump(small_site[part]))
    small_site["turbine"] = {"file": "turbine.yaml", "hub_height_m": 120, "height_m": 99}
    small_site["wind"] = {"file": "wind.yaml", "height_m": 50}
    (tmp_path / "farm.yaml").write_text(yaml.safe_dump(small_site))
    with caplog.at_level(logging.INFO, "core.formats"):
        scenario = read_scenario(tmp_path / "farm.yaml")
    assert (scenario.turbine.hub_height_m, scenario.wind.height_m) == (120, 50)
    assert [note for note in caplog.messages if "no effect" in note] == [
        "turbine.yaml: height_m has no effect on this file."
    ]


@pytest.mark.parametrize("named", ["Données\\MÂT.csv", "données/mât.csv"])
def test_a_path_from_another_system_is_found(small_site, tmp_path, zipped, named):
    stored = unicodedata.normalize("NFD", "données/mât.csv")
    files = {"farm.yaml": yaml.safe_dump(small_site | {"wind": named}), stored: f"ws,wd{SERIES}"}
    files[f"old-{stored}"] = "ws,wd\n1,0\n1,0"
    for name, text in files.items():
        (tmp_path / name).parent.mkdir(exist_ok=True)
        (tmp_path / name).write_text(text)
    (tmp_path / "farm.zip").write_bytes(zipped(files))
    for name in ("farm.yaml", "farm.zip"):
        assert read_scenario(tmp_path / name).wind.mean_speed_ms() == 7


def test_a_zip_s_names_may_be_utf8_without_saying_so(read, zipped):
    packed = zipped({"mXXt.csv": f"ws,wd{SERIES}"}).replace(b"mXXt", "mât".encode())
    assert read(packed).parsed.wind.name == "mât"


def test_a_file_of_the_same_name_in_another_folder_does_not_stand_in(
    read, small_site, zipped, layer_files
):
    farm = yaml.safe_dump(small_site | {"wind": "2023/mast.csv"})
    with pytest.raises(InputError, match="which is not there"):
        read(zipped({"farm.yaml": farm, "2024/mast.csv": f"ws,wd{SERIES}"}))
    ring = [[0, 0], [0, 900], [900, 900], [0, 0]]
    files = layer_files("new/site", [[ring]])
    files["old/site.prj"] = layer_files("site", [[ring]], 32632)["site.prj"]
    assert read(zipped(files))["crs"] is None


def test_a_doubt_about_a_scenario_names_no_option_that_solve_lacks(small_site, tmp_path):
    for name in ("a.yaml", "b.yaml"):
        (tmp_path / name).write_text(yaml.safe_dump(small_site))
    with pytest.raises(InputError, match=r"several cases: name one .* such as a\.yaml"):
        read_scenario(tmp_path)


@pytest.mark.parametrize("text", [f"ws,wd{SERIES}", CURVE])
def test_a_wind_or_a_curve_given_for_a_layout_is_not_taken_for_one(read, text):
    with pytest.raises(AmbiguityError, match="east coordinate"):
        read(text, kind="layout")


def test_a_file_s_name_need_not_be_in_the_system_s_encoding(read):
    assert read(f"ws,wd{SERIES}", "m\udce2t.csv").parsed.wind.name == "m\ufffdt"
