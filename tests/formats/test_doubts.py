"""Roses, curves and workbooks that hold several things, or a thing that could not be."""

import io
import math

import numpy as np
import openpyxl
import pytest
import yaml

from core.errors import InputError
from core.formats.options.questions import AmbiguityError

SPEEDS = range(3, 26)
WAYS = range(0, 360, 30)
WEIBULL_MS = 8 * math.gamma(1.5)


def kw(u):
    return min(2000, round(2 * u**3 / 2 * 1.2))


def curve(head, row, speeds=SPEEDS):
    lines = [
        row.format(u=u, p=kw(u), less=round(0.8 * kw(u)), cp=round(kw(u) / 3.079 / u**3, 5))
        for u in speeds
    ]
    return "\n".join([head, *lines, ""])


def rose(head, row):
    cells = [
        {"d": d, "low": (d - 15) % 360, "top": d + 15, "f": 45 if d == 240 else 5} for d in WAYS
    ]
    return "\n".join([head, *(row.format(**its) for its in cells), ""])


def across(name, values):
    return ",".join(map(str, [name, *values])) + "\n"


def wtg(*tables, stop=""):
    points = '<DataPoint WindSpeed="{}" PowerOutput="{}" ThrustCoEfficient="0.8"/>'
    return '<WindTurbineGenerator RotorDiameter="80">{}</WindTurbineGenerator>'.format(
        "".join(
            f'<PerformanceTable AirDensity="1.225"><Comments>{name}</Comments>{stop}<DataTable>'
            + "".join(points.format(u, 1000 * share * kw(u)) for u in SPEEDS)
            + "</DataTable></PerformanceTable>"
            for name, share in tables
        )
    )


# The text, words of the question if there is one, and the answer.
CURVES = {
    "densities in rows": (
        curve("density,ws,power", "1.0,{u},{less}") + curve("", "1.225,{u},{p}"),
        None,
        {},
    ),
    "densities as headings": (
        curve("Wind speed,1.1 kg/m3,1.225 kg/m3", "{u},{less},{p}"),
        None,
        {},
    ),
    "a data sheet": (
        curve("Air density [kg/m3]\nWind speed [m/s],1.225,0.95,1.0", "{u},{p},{less},{less}"),
        None,
        {},
    ),
    "the same in two units": (curve("ws,Power (kW),Power (W)", "{u},{p},{p}000"), None, {}),
    "Cp called power": (curve("ws,power", "{u},{cp}"), "Cp", {"diameter_m": 80}),
    "modes in columns": (
        curve("ws,Power mode 1 (kW),Power mode 0 (kW)", "{u},{less},{p}"),
        "'Power mode 1",
        {"columns": {"power": "3"}},
    ),
    "turbines in columns": (
        curve("Wind speed,Acme A,Acme B", "{u},{less},{p}"),
        "'Acme A' and 'Acme B'",
        {"columns": {"power": "Acme B"}},
    ),
    "turbines in rows": (
        curve("turbine,ws,power", "A,{u},{less}") + curve("", "B,{u},{p}"),
        "'A' and 'B'",
        {"pick": "B"},
    ),
    "turbines across the page": (
        across("type", SPEEDS)
        + across("A", [0.8 * kw(u) for u in SPEEDS])
        + across("B", map(kw, SPEEDS)),
        "'A' and 'B'",
        {"columns": {"power": "B"}},
    ),
    "modes one under another": (
        curve("Mode 1\nws,power", "{u},{less}") + curve("\nMode 0\nws,power", "{u},{p}"),
        "'Mode 1' and 'Mode 0'",
        {"table": "Mode 0"},
    ),
    "modes in a WAsP file": (wtg(("Quiet", 0.8), ("Full", 1)), "Quiet", {"pick": "2"}),
    "a radius for a diameter": (
        curve("Rotor diameter: 40 m\nws,power", "{u},{p}"),
        "Betz",
        {"diameter_m": 80},
    ),
    "kW called MW": (curve("ws,power (MW)", "{u},{p}"), "any turbine", {"power_unit": "kW"}),
    "kW called W": (
        curve("Rotor diameter: 80 m\nws,power (W)", "{u},{p}"),
        "too little",
        {"power_unit": "kW"},
    ),
}


@pytest.mark.parametrize("case", CURVES)
def test_a_curve_is_chosen_on_evidence_or_asked_about(read, case):
    text, words, answer = CURVES[case]
    if words:
        with pytest.raises(AmbiguityError, match=words):
            read(text)
    assert read(text, **answer)["power_kw_at_8ms"] == pytest.approx(kw(8), rel=0.001)


def test_thrust_is_that_of_the_mode_whose_power_is_read(read):
    text = curve("ws,Power A,Power B,Ct A,Ct B", "{u},{less},{p},0.7,0.8")
    assert read(text, columns={"power": "Power B"})["ct_at_8ms"] == 0.8


def test_thrust_in_a_table_of_its_own_is_named(read):
    text = curve("Power curve\nws,power", "{u},{p}") + curve("\nThrust curve\nws,ct", "{u},0.7")
    assert "and not 'Thrust curve'" in read(text).notes


def test_thrust_beside_the_power_may_have_speeds_of_its_own(read):
    text = "ws,power,ws,ct\n4,80,8,0.8\n8,600,12,0.5\n12,2000,16,0.2\n25,2000,25,0.1"
    assert read(text)["ct_at_8ms"] == 0.8


def test_a_small_rotor_shows_that_a_small_peak_is_in_kw(read):
    text = "ws,power\n3,0.2\n6,3\n9,11\n12,20\n25,20"
    assert read(text, diameter_m=10)["rated_power_kw"] == 20


@pytest.mark.parametrize(
    ("text", "choices", "stop_ms"),
    [
        (curve("ws,power", "{u},{p}", range(3, 14)), {}, 25),
        (curve("ws,power", "{u},{p}", range(3, 14)), {"cut_out_ms": 20}, 20),
        (curve("Cut-out wind speed: 22 m/s\nws,power", "{u},{p}", range(3, 14)), {}, 22),
        (curve("Cut-out wind speed: 22 m/s\nws,power", "{u},{p}"), {}, 22),
        (wtg(("", 1), stop='<StartStopStrategy HighSpeedCutOut="22.5"/>'), {}, 22.5),
    ],
    ids=range(5),
)
def test_a_turbine_runs_up_to_its_cut_out_and_no_further(read, text, choices, stop_ms):
    found = read(text, **choices)
    assert found.parsed.draft.power_kw([stop_ms, stop_ms + 0.1]).tolist() == [2000, 0]
    assert f"{stop_ms} m/s" in found.notes


def test_windio_s_cut_out_shortens_its_curve(read):
    table = {"power_values": [1000 * kw(u) for u in SPEEDS], "power_wind_speeds": list(SPEEDS)}
    performance = {"power_curve": table, "cutout_wind_speed": 20.5}
    turbine = {"rotor_diameter": 80, "hub_height": 70, "performance": performance}
    found = read(yaml.safe_dump(turbine), "turbine.yaml")
    assert found.parsed.turbine.power_kw([20.5, 21]).tolist() == [2000, 0]
    assert "20.5 m/s" in found.notes


def test_a_curve_that_is_cut_off_as_it_rises_is_asked_about(read):
    with pytest.raises(AmbiguityError, match="--cut-out VALUE"):
        read(curve("ws,power", "{u},{p}", range(3, 9)))


ROSES = {
    "from and to": (rose("From,To,Freq,A,k", "{low},{top},{f},8,2"), None, {}),
    "start and end": (rose("Sector start,Sector end,Freq,A,k", "{low},{top},{f},8,2"), None, {}),
    "numbers and angles": (rose("Sector,Angle,Freq,A,k", "S{d},{d},{f},8,2"), None, {}),
    "counts and shares": (
        rose("dir,Frequency (h),Frequency (%),A,k", "{d},{f}0,{f},8,2"),
        None,
        {},
    ),
    "A and k swapped": (rose("dir,freq,A,k", "{d},{f},2,8"), None, {}),
    "a total with no name": (rose("dir,freq,A,k", "{d},{f},8,2") + ",100,8,2", None, {}),
    "day and night": (
        rose("dir,freq day,freq night,A,k", "{d},8.33,{f},8,2"),
        "'freq day' and 'freq night'",
        {"columns": {"share": "freq night"}},
    ),
    "masts in rows": (
        rose("mast,dir,freq,A,k", "M1,{d},8.33,6,2") + rose("", "M2,{d},{f},8,2"),
        "'M1' and 'M2'",
        {"pick": "M2"},
    ),
    "heights one under another": (
        rose("50 m\ndir,freq,A,k", "{d},{f},6,2") + rose("\n100 m\ndir,freq,A,k", "{d},{f},8,2"),
        "'50 m' and '100 m'",
        {"table": "100 m"},
    ),
}


@pytest.mark.parametrize("case", ROSES)
def test_a_rose_is_chosen_on_evidence_or_asked_about(read, case):
    text, words, answer = ROSES[case]
    if words:
        with pytest.raises(AmbiguityError, match=words):
            read(text)
    found = read(text, **answer)
    assert found["mean_speed_ms"] == pytest.approx(WEIBULL_MS)
    assert max(found.parsed.wind.sectors, key=lambda sector: sector.share).from_deg == 240


@pytest.mark.parametrize(
    ("text", "mean_ms"),
    [
        (rose("dir,speed from,speed to,freq", "{d},4,8,{f}\n{d},8,12,{f}"), 8),
        (rose("dir,speed,freq", "{d},6,{f}\n,10,{f}"), 8),
        (rose("dir,speed,freq", "{d},8,{f}") + ",0,25", 6.4),
        (rose("dir,speed,freq", "{d},8,{f}") + "0,0,60", 5),
        (rose("Calm: 20 %\ndir,speed,freq", "{d},8,{f}"), 6.4),
        (rose("Speeds in km/h\ndir,18,36,54", "{d},{f},{f},{f}"), 10),
        (rose("dir,2-6,6-10,10-14", "{d},0,{f},0") + "Calm,25", 6.4),
        (
            "ws,0,90,180,270\n" + "Calm,5,5,5,10\n4,0,0,0,0\n8,10,10,10,70\n12,0,0,0,0",
            6.4,
        ),
    ],
    ids=range(8),
)
def test_no_row_of_a_rose_vanishes(read, text, mean_ms):
    found = read(text)
    assert found["mean_speed_ms"] == pytest.approx(mean_ms)
    assert found["prevailing_from_deg"] in (240, 270)


@pytest.mark.parametrize(
    ("head", "row"),
    [
        ("dir,speed,freq", "{d},8,{f}"),
        ("dir,freq,A,k", "{d},{f},8,2"),
        ("dir,4,8,12", "{d},1,{f},1"),
    ],
)
@pytest.mark.parametrize("way", [0, 90, 330])
def test_a_blank_direction_among_the_sectors_is_refused(read, head, row, way):
    with pytest.raises(InputError, match="blank direction"):
        read(rose(head, row).replace(f"\n{way},", "\n,"))


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (rose("dir,speed", "{d},8"), "frequency of each direction"),
        (rose("dir,freq,A,k", "{d},{f},8,2").replace("45,8", "45,"), "no Weibull A"),
        (rose("dir,<4,<8,<12,<16", "{d},1,2,{f},{f}"), "cumulative"),
        (
            rose("Summer\ndir,0-4,4-8,8-12", "{d},1,{f},1")
            + rose("Winter\ndir,0-4,4-8,8-12", "{d},1,1,{f}"),
            "'Summer' and 'Winter'",
        ),
    ],
    ids=range(4),
)
def test_a_rose_that_cannot_stand_names_the_cause(read, text, cause):
    with pytest.raises(InputError, match=cause):
        read(text)


@pytest.mark.parametrize("classes", [">2,>6,>10", "<6,<10,<14", "2.0  5.9,6.0  9.9,10.0 13.9"])
def test_classes_of_speed_may_be_given_by_one_end(read, classes):
    found = read(rose(f"dir,{classes}", "{d},0,{f},0"))
    assert found["mean_speed_ms"] == pytest.approx(8, rel=0.01)


@pytest.mark.parametrize(
    "names", ["N NO O SO S SW W NW", "N NE E SE S SO O NO", "N NO O ZO Z ZW W NW"]
)
def test_compass_points_in_german_french_and_dutch(read, names):
    lines = [f"{name},{65 if i == 6 else 5},8,2" for i, name in enumerate(names.split())]
    assert read("\n".join(["dir,freq,A,k", *lines]))["prevailing_from_deg"] == 270


def test_a_weibull_shape_out_of_nature_is_refused(read):
    with pytest.raises(InputError, match="Weibull k averages 20"):
        read(rose("dir,freq,A,k", "{d},{f},8,20"))


def test_numbers_in_a_scenario_stand_with_a_warning(read, small_site):
    small_site["turbine"]["cubic"]["kw_per_ms3"] = 3
    small_site["wind"] = {"sectors": [{"from_deg": 0, "share": 1, "weibull_a": 2, "weibull_k": 9}]}
    found = read(yaml.safe_dump(small_site), "farm.yaml")
    assert found["power_kw_at_8ms"] == 3 * 8**3
    assert found.parsed.scenario.wind.sectors[0].weibull_k == 9
    assert "Betz" in found.notes and "swapped" in found.notes


def workbook(**sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for title, text in sheets.items():
        sheet = book.create_sheet(title)
        for line in text.split("\n"):
            sheet.append(line.split(","))
    book.save(content := io.BytesIO())
    return content.getvalue()


def test_a_workbook_s_sheet_is_chosen_by_what_is_wanted(read):
    book = workbook(
        Boundary="x,y\n0,0\n900,0\n900,900\n0,900",
        Turbines="x,y\n100,100\n500,100",
        Curve=curve("ws,power", "{u},{p}"),
        Rose=rose("dir,freq,A,k", "{d},{f},8,2"),
    )
    with pytest.raises(AmbiguityError, match="--sheet"):
        read(book)
    assert read(book, kind="layout")["turbine_count"] == 2
    assert read(book, kind="site")["area_km2"] == pytest.approx(0.81)
    assert read(book, kind="turbine")["rated_power_kw"] == 2000
    assert "and not 'Boundary', 'Turbines' and 'Curve'" in read(book, kind="wind").notes


def test_two_sheets_of_one_kind_are_asked_about(read):
    book = workbook(**{f"Mast {a}": rose("dir,freq,A,k", f"{{d}},{{f}},{a},2") for a in (6, 8)})
    with pytest.raises(AmbiguityError, match="'Mast 6' and 'Mast 8'"):
        read(book, kind="wind")
    assert np.isclose(read(book, sheet="mast 8")["mean_speed_ms"], WEIBULL_MS)
