"""Power curves, and the mistakes that are made with them."""

import numpy as np
import pytest

from core.errors import InputError
from core.formats.options.questions import AmbiguityError

CURVE = [
    (3, 0, 0.9),
    (4, 80, 0.85),
    (6, 350, 0.82),
    (8, 850, 0.8),
    (12, 2000, 0.5),
    (25, 2000, 0.05),
]


def table(head, row, rows=CURVE):
    cells = [{"u": u, "kw": kw, "ct": ct, "w": kw * 1000, "mw": kw / 1000} for u, kw, ct in rows]
    lines = [row.format(**c, kmh=round(c["u"] * 3.6, 1), pct=round(c["ct"] * 100)) for c in cells]
    return "\n".join([head, *lines])


@pytest.mark.parametrize(
    ("head", "row"),
    [
        ("speed,power,ct", "{u},{kw},{ct}"),
        ("", "{u} {kw} {ct}"),
        ("", "{u},{ct},{w}"),
        ("ws,power_w,Ct", "{u},{w},{ct}"),
        ("ws,power,Ct", "{u},{w},{ct}"),
        ("ws,Power (MW),Ct", "{u},{mw},{ct}"),
        ("ws,power,Ct", "{u},{mw},{ct}"),
        ("Wind speed (km/h),Power (kW),Ct (%)", "{kmh},{kw},{pct}"),
        ("Wind speed,Cp,Power,Thrust,Thrust coefficient\nm/s,-,kW,kN,-", "{u},0.4,{kw},300,{ct}"),
        ("v;P;cT\n[m/s];[kW];[-]", "{u};{kw};{ct}"),
        ("Wind Speed [m/s]  Power [kW]  Ct [-]", "{u}  {kw}  {ct}"),
        ("Wind Speed [m/s] Power [kW] Thrust coefficient [-]", "{u} {kw} {ct}"),
        ("Acme 2 MW, mode 0\n\nWindgeschwindigkeit\tLeistung\tSchubbeiwert", "{u}\t{kw}\t{ct}"),
    ],
)
def test_every_style_gives_the_same_curve(read, head, row):
    found = read(table(head, row))
    assert found["kind"] == "turbine"
    assert (found["rated_power_kw"], found["power_kw_at_8ms"]) == pytest.approx((2000, 850))
    assert found["ct_at_8ms"] == pytest.approx(0.8)


def test_a_curve_may_run_across_the_sheet(read):
    text = "Wind speed (m/s),3,4,6,8,12,25\nPower (kW),0,80,350,850,2000,2000"
    assert read(text)["power_kw_at_8ms"] == 850


def test_rows_may_be_in_any_order(read):
    ordered, reverse = (
        read(table("ws,power,ct", "{u},{kw},{ct}", r)) for r in (CURVE, CURVE[::-1])
    )
    assert ordered.parsed.draft == reverse.parsed.draft


def test_thousands_marks_are_not_decimal_marks(read):
    assert read(table("ws,power (kW),ct", '{u},"{kw:,}",{ct}'))["rated_power_kw"] == 2000
    continental = table("ws;power (kW);ct", "{u};{kw:_};{ct}").replace(".", ",").replace("_", ".")
    assert read(continental)["rated_power_kw"] == 2000


def test_a_mark_that_could_be_either_is_asked_about(read):
    text = table("ws;power (kW)", "{u};{kw:_}").replace("_", ".")
    with pytest.raises(AmbiguityError, match="--decimal"):
        read(text)
    assert read(text, decimal="comma")["rated_power_kw"] == 2000


def test_cp_is_not_taken_for_ct_and_a_typical_curve_is_owned_up_to(read):
    for head in ("ws,power,Cp", ""):
        found = read(table(head, "{u},{kw},0.45"), diameter_m=90, hub_height_m=80)
        assert found["ct_at_8ms"] is None
        assert "typical one is assumed" in found.notes
        ct = found.parsed.turbine.ct(np.array([6, 12, 25]))
        assert ct[0] == pytest.approx(0.8) and ct[0] > ct[1] > ct[2] > 0


def test_a_turbine_without_its_size_is_shown_but_not_used(read):
    found = read(table("ws,power", "{u},{kw}"))
    assert found["rotor_diameter_m"] is None
    with pytest.raises(AmbiguityError, match="rotor diameter"):
        _ = found.parsed.turbine


def test_a_size_above_the_header_is_read(read):
    found = read(table("Rotor diameter (m),90\nHub height (m),80\nws,power", "{u},{kw}"))
    assert (found["rotor_diameter_m"], found["hub_height_m"]) == (90, 80)


def test_a_speed_given_twice_is_a_step_or_an_error(read):
    text = table("ws,power", "{u},{kw}")
    assert read(text + "\n25,0").parsed.draft.power_kw([25, 25.1]).tolist() == [2000, 0]
    with pytest.raises(InputError, match="two values at 8 m/s"):
        read(text + "\n8,900")


def test_a_floris_3_turbine_gives_power_from_cp(read):
    text = """rotor_diameter: 100\nhub_height: 90\ngenerator_efficiency: 1.0\npower_thrust_table:
      {wind_speed: [4, 8, 12], power: [0.4, 0.4, 0.3], thrust: [0.8, 0.8, 0.5]}"""
    expected_kw = 0.5 * 1.225 * np.pi * 50**2 * 0.4 * 8**3 / 1000
    assert read(text, "old.yaml")["power_kw_at_8ms"] == pytest.approx(expected_kw)
