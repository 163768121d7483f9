"""What all turbine readers share: units, tidy curves, and what to assume for what is missing."""

from typing import Any

import numpy as np

from core.arrays import Floats
from core.errors import InputError
from core.formats.options.choices import POWER_UNITS
from core.formats.options.context import ReadContext
from core.formats.options.questions import AmbiguityError
from core.formats.parsed.content import ParsedTurbine
from core.formats.turbine.common.cut_out import to_cut_out
from core.scenario import Turbine
from core.scenario.turbine import Rated

AIR_DENSITY = 1.225
TYPICAL_CT = 0.8
_STAND_IN_M = 100.0
_LARGEST_KW = 50_000

ValuesBySpeed = tuple[Floats, Floats]  # Speeds in m/s, and a value at each.


def power_from_cp(speed_ms: Floats, cp: Floats, diameter_m: float, context: ReadContext) -> Floats:
    """The power that a rotor makes at each speed, from its power coefficient."""
    density = context.choices.air_density or AIR_DENSITY
    context.note(f"Power is worked out from Cp and the rotor's area, for air of {density:g} kg/m³.")
    warn_if_corrected(density, context)
    return 0.5 * density * np.pi * diameter_m**2 / 4 * cp * speed_ms**3 / 1000


def warn_if_corrected(density: float, context: ReadContext) -> None:
    """A site's `air_density` corrects curves for standard air, so it would correct these twice."""
    if abs(density - AIR_DENSITY) > 0.005:
        context.note("These curves are not for standard air: give the site no air density too.")


def in_kw(
    power: Floats, stated: str | None, context: ReadContext, diameter_m: float | None = None
) -> Floats:
    """Power in kW, from the chosen or stated unit, or else the one that its peak suggests."""
    top = float(power.max())
    unit = context.choices.power_unit or (stated if stated in POWER_UNITS else None)
    if unit is None:
        if 0.97 < top < 1.03 or stated == "%":
            cause = "The power has no unit, and may be a share of the rating instead of a power"
            raise AmbiguityError(cause, "power_unit", list(POWER_UNITS))
        unit = "W" if top > _LARGEST_KW else "kW" if top > 30 else "MW"
        if diameter_m:  # Every turbine has some hundreds of watts for each square metre.
            usual_kw = 0.3 * np.pi * diameter_m**2 / 4
            unit = min(POWER_UNITS, key=lambda its: abs(np.log(top * POWER_UNITS[its] / usual_kw)))
        context.note(
            f"The power has no unit; from its peak of {top:,.10g} it is taken to be in {unit}."
        )
    elif top * POWER_UNITS[unit] > _LARGEST_KW:
        cause = f"A peak of {top:,.10g} {unit} is more than any turbine makes"
        raise AmbiguityError(cause, "power_unit", list(POWER_UNITS))
    elif unit != "kW":
        context.note(f"Power was converted from {unit} to kW.")
    context.offer("power_unit", unit, list(POWER_UNITS))
    return power * POWER_UNITS[unit]


def tabulated(
    name: str,
    power: ValuesBySpeed,
    ct: ValuesBySpeed | None,
    size_m: tuple[float | None, float | None],
    context: ReadContext,
    cut_out_ms: float | None = None,
) -> ParsedTurbine:
    """A turbine from a table of power, and perhaps of thrust.

    `size_m` is the rotor's diameter and the hub's height, as far as the file gives them."""
    speed_ms, power_kw = _tidy(*power)
    if (power_kw < 0).any():
        context.note("Negative power, which an idle turbine draws, is counted as zero.")
        power_kw = np.maximum(power_kw, 0)
    if not power_kw.max() > 0:
        raise InputError("The turbine makes no power at any speed: check its power column.")
    if ct is None:
        context.note(
            f"The file has no thrust curve (Ct), so a typical one is assumed: {TYPICAL_CT} in "
            "light wind, falling as the blades pitch. Wake losses are less certain for it."
        )
        thrust = typical_ct(speed_ms, power_kw)
    else:
        ct_ms, ct_values = _tidy(*ct)
        if 20 < ct_values.max() <= 150:
            context.note("The thrust coefficients are taken to be percentages.")
            ct_values = ct_values / 100
        if ct_values.max() > 2:
            raise InputError(
                f"The thrust coefficient reaches {ct_values.max():g}, and so is not Ct, which "
                "stays near or under 1: choose another column, or remove this one."
            )
        inside = ct_ms[(ct_ms > speed_ms[0]) & (ct_ms < speed_ms[-1])]
        merged = np.union1d(speed_ms, inside)
        speed_ms, power_kw = merged, np.interp(merged, speed_ms, power_kw)
        thrust = np.interp(speed_ms, ct_ms, np.maximum(ct_values, 0))
    speed_ms, power_kw, thrust = to_cut_out(speed_ms, power_kw, thrust, cut_out_ms, context)
    columns = {"speed_ms": speed_ms, "power_kw": power_kw.round(4), "ct": thrust.round(6)}
    curve = {key: column.tolist() for key, column in columns.items()}
    return sized(name, {"curve": curve}, size_m, context, has_ct=ct is not None)


def rated(
    name: str,
    power_w: float | None,
    speeds_ms: list[float | None],
    ct: ValuesBySpeed | float | None,
    size_m: tuple[float | None, float | None],
    context: ReadContext,
) -> ParsedTurbine:
    """From a rating and the cut-in, rated and cut-out speeds. A `ct` of one number is assumed."""
    if power_w is None or None in speeds_ms:
        raise InputError(
            "The turbine has neither a power curve nor a rated power with its cut-in, rated and "
            "cut-out speeds: add one or the other."
        )
    context.note("Power grows with the cube of the speed above cut-in, as in IEA Wind Task 37.")
    speeds = dict(zip(("cut_in_ms", "rated_ms", "cut_out_ms"), speeds_ms, strict=True))
    law = Rated.from_dict(speeds | {"power_kw": power_w / 1000, "ct": TYPICAL_CT})
    if isinstance(ct, float):
        return sized(name, {"rated": law.changed(ct=ct)}, size_m, context, has_ct=False)
    rising = np.arange(np.ceil(law.cut_in_ms * 10), law.rated_ms * 10) / 10
    speed_ms = np.unique([law.cut_in_ms, *rising, law.rated_ms, law.cut_out_ms])
    if ct is not None and len(running := np.unique(np.interp(speed_ms, *_tidy(*ct)))) == 1:
        return sized(name, {"rated": law.changed(ct=float(running[0]))}, size_m, context)
    return tabulated(name, (speed_ms, law.power_at(speed_ms)), ct, size_m, context, law.cut_out_ms)


def sized(
    name: str,
    performance: dict[str, Any],
    size_m: tuple[float | None, float | None],
    context: ReadContext,
    has_ct: bool = True,
) -> ParsedTurbine:
    """A turbine with this performance, and the chosen or stated diameter and hub height."""
    diameter_m = context.choices.diameter_m or size_m[0]
    hub_height_m = context.choices.hub_height_m or size_m[1]
    for key, value, what in (
        ("diameter_m", diameter_m, "rotor diameter"),
        ("hub_height_m", hub_height_m, "hub height"),
    ):
        context.offer(key, value)
        if not value:
            context.note(f"The file gives no {what}, which is needed before the turbine is used.")
    size = {"diameter_m": diameter_m or _STAND_IN_M, "hub_height_m": hub_height_m or _STAND_IN_M}
    draft = Turbine.from_dict({"name": name[:200]} | size | performance)
    return ParsedTurbine(draft, bool(diameter_m), bool(hub_height_m), has_ct)


def typical_ct(speed_ms: Floats, power_kw: Floats) -> Floats:
    """Level up to the rotor's best efficiency. Past it, momentum theory links thrust to the
    power that is taken: Ct = 4a(1 − a) where Cp ∝ 4a(1 − a)²."""
    efficiency = power_kw / np.maximum(speed_ms, 0.1) ** 3
    best = int(np.argmax(np.where(power_kw >= 0.2 * power_kw.max(), efficiency, 0)))
    a = np.linspace(0, (1 - np.sqrt(1 - TYPICAL_CT)) / 2, 200)
    cp = a * (1 - a) ** 2
    ct = np.interp(efficiency / efficiency[best], cp / cp[-1], 4 * a * (1 - a))
    ct[:best] = TYPICAL_CT
    return np.where(power_kw > 0, ct, 0.0)


def _tidy(speed_ms: Floats, values: Floats) -> ValuesBySpeed:
    """In order of speed. One speed twice is a step, as at cut-out, if one of its values is zero."""
    if len(speed_ms) != len(values) or len(speed_ms) < 2:
        raise InputError("A turbine's curve needs two or more speeds, with one value for each.")
    rows = np.unique(np.column_stack([speed_ms, values]), axis=0)
    peak_ms = rows[rows[:, 1].argmax(), 0]
    for at in np.flatnonzero(np.diff(rows[:, 0]) == 0):
        if rows[at, 1] != 0:
            raise InputError(
                f"The turbine's curve has two values at {rows[at, 0]:g} m/s: keep one curve."
            )
        is_cut_out = rows[at, 0] >= max(peak_ms, 10)
        rows[at, 0] = max(rows[at, 0] + (0.001 if is_cut_out else -0.001), 0)
    rows = rows[rows[:, 0].argsort()]
    return rows[:, 0], rows[:, 1]
