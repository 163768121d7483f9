"""A FLORIS turbine: version 4 tabulates power in kW, and version 3 tabulates Cp."""

from core.errors import InputError
from core.formats.files import fields
from core.formats.files.source import Source
from core.formats.options.context import ReadContext
from core.formats.parsed.content import ParsedTurbine
from core.formats.turbine.common import curves


def read(source: Source, context: ReadContext) -> ParsedTurbine | None:
    if not source.is_document("power_thrust_table"):
        return None
    data = source.document
    table = fields.at(data, "power_thrust_table")
    if table is None:
        return None
    if fields.at(table, "power") is None:
        raise InputError(
            f"{source.name} keeps its curves in another file: read that table in its place."
        )
    speed_ms, power = fields.array(table, "wind_speed"), fields.array(table, "power")
    if len(power) != len(speed_ms):
        raise InputError(f"{source.name} needs as many powers as wind speeds: correct it.")
    size_m = fields.number(data, "rotor_diameter"), fields.number(data, "hub_height")
    is_old = fields.at(table, "thrust") is not None
    context.note(f"Read as a FLORIS {3 if is_old else 4} turbine.")
    if is_old and power.max() < 1 and size_m[0]:
        efficiency = fields.number(data, "generator_efficiency") or 1.0
        power_kw = curves.power_from_cp(speed_ms, power, size_m[0], context) * efficiency
    else:
        power_kw = curves.in_kw(power, "kW", context)
    key = "thrust" if is_old else "thrust_coefficient"
    ct = None if fields.at(table, key) is None else (speed_ms, fields.array(table, key))
    name = fields.text(data, "turbine_type", source.stem)
    return curves.tabulated(name, (speed_ms, power_kw), ct, size_m, context)
