"""WAsP's turbine file (.wtg): XML with a table of power and thrust for each air density."""

from xml.etree.ElementTree import Element

import numpy as np

from core.errors import InputError
from core.formats.files.source import Source
from core.formats.options.context import ReadContext
from core.formats.parsed.content import ParsedTurbine
from core.formats.tables import cells
from core.formats.turbine.common import curves


def read(source: Source, context: ReadContext) -> ParsedTurbine | None:
    root = None if source.xml is None else next(source.xml.iter("windturbinegenerator"), None)
    if root is None:
        return None
    tables = [t for t in root.iter("performancetable") if t.find(".//datapoint") is not None]
    if not tables:
        raise InputError(f"{source.name} has no table of power: export it again from WAsP.")
    densities = [_number(table.get("airdensity")) or curves.AIR_DENSITY for table in tables]
    wanted = context.choices.air_density or curves.AIR_DENSITY
    chosen = int(np.abs(np.array(densities) - wanted).argmin())
    modes = [i for i, density in enumerate(densities) if density == densities[chosen]]
    if (
        len({tuple(its.get("poweroutput") for its in tables[i].iter("datapoint")) for i in modes})
        > 1
    ):
        names = [_mode(tables[i], i) for i in modes]
        chosen = modes[context.one_of("pick", names, f"{source.name} has several modes of running")]
    table = tables[chosen]
    context.note(
        f"Read as a WAsP turbine file, with table {chosen + 1} of {len(tables)}, "
        f"for air of {densities[chosen]:g} kg/m³."
    )
    curves.warn_if_corrected(densities[chosen], context)
    if len(set(densities)) > 1:
        context.offer("air_density", densities[chosen], sorted(set(densities)))
    speed_ms, power, ct = (
        cells.numbers([point.get(key, "") for point in table.iter("datapoint")], "either")
        for key in ("windspeed", "poweroutput", "thrustcoefficient")
    )
    if np.isnan(speed_ms).any() or np.isnan(power).any():
        raise InputError(f"{source.name} has a point without a speed or a power: correct it.")
    strategy = table.find("startstopstrategy")
    stops = {} if strategy is None else strategy.attrib
    cut_in_ms = _number(stops.get("lowspeedcutout")) or 0
    if power[speed_ms < cut_in_ms].any():
        context.note(
            f"The table has power below the file's cut-in of {cut_in_ms:g} m/s, and is kept."
        )
    has_ct = ~np.isnan(ct)
    heights_m = [_number(height.text) for height in root.iterfind("suggestedheights/height")]
    if len(heights_m) > 1:
        context.note("The file suggests several hub heights, and the first is used.")
    return curves.tabulated(
        root.get("description") or source.stem,
        (speed_ms, curves.in_kw(power, "W", context)),
        (speed_ms[has_ct], ct[has_ct]) if ct[has_ct].any() else None,
        (_number(root.get("rotordiameter")), heights_m[0] if heights_m else None),
        context,
        _number(stops.get("highspeedcutout")),
    )


def _mode(table: Element, index: int) -> str:
    remark = (table.findtext("comments") or table.get("comments") or "").strip()
    return f"table {index + 1}{f': {remark[:40]}' if remark else ''}"


def _number(text: str | None) -> float | None:
    value = cells.number(text or "")
    return value if value > 0 else None
