"""windIO's turbine: a curve of power or of Cp, or a rating with its three speeds."""

from typing import Any

from core.errors import InputError
from core.formats.files import fields
from core.formats.options.context import ReadContext
from core.formats.parsed.content import ParsedTurbine
from core.formats.turbine.common import curves


def turbine(data: Any, stem: str, context: ReadContext) -> ParsedTurbine:
    """The turbine of a windIO turbine entry. `stem` names it if the entry does not."""
    name, performance = fields.text(data, "name", stem), fields.at(data, "performance")
    size_m = fields.number(data, "rotor_diameter"), fields.number(data, "hub_height")
    power, cp, ct = (_curve(performance, key) for key in ("power", "cp", "ct"))
    rated_w = fields.number(performance, "rated_power")
    if power:
        power = power[0], curves.in_kw(power[1], "W", context)
    elif cp and (diameter_m := context.choices.diameter_m or size_m[0]):
        power_kw = curves.power_from_cp(*cp, diameter_m, context)
        power_kw *= fields.number(performance, "generator_efficiency") or 1.0
        power = cp[0], power_kw.clip(max=rated_w / 1000 if rated_w else power_kw.max())
    else:
        keys = ("cutin_wind_speed", "rated_wind_speed", "cutout_wind_speed")
        speeds_ms = [fields.number(performance, key) for key in keys]
        return curves.rated(name, rated_w, speeds_ms, ct, size_m, context)
    cut_out_ms = fields.number(performance, "cutout_wind_speed")
    return curves.tabulated(name, power, ct, size_m, context, cut_out_ms)


def _curve(performance: Any, key: str) -> curves.ValuesBySpeed | None:
    curve = fields.at(performance, f"{key}_curve")
    if curve is None:
        return None
    speed_ms, values = (fields.array(curve, f"{key}_{part}") for part in ("wind_speeds", "values"))
    if len(speed_ms) != len(values):
        raise InputError(f"The turbine's {key}_curve needs one value for each speed: correct it.")
    return speed_ms, values
