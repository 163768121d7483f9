"""WAsP's older turbine file (.pow): a title, the size, two factors, and rows with remarks."""

import numpy as np

from core.errors import InputError
from core.formats.files.source import Source
from core.formats.options.context import ReadContext
from core.formats.parsed.content import ParsedTurbine
from core.formats.turbine.common import curves
from core.formats.wind.common.wasp_text import number_lines


def read(source: Source, context: ReadContext) -> ParsedTurbine | None:
    title, _, rest = source.utf8[:200_000].partition(b"\n")
    is_named = source.name.lower().endswith(".pow")
    lines = (
        number_lines(Source(source.path, rest), (2, 3)) if is_named or len(rest) < 20_000 else []
    )
    if not _is_a_curve(lines, is_named) or not context.allows("turbine"):
        if is_named and lines and all(len(line) == 1 for line in lines):
            raise InputError(
                f"{source.name} is a .pow file of the WindPower program, and not WAsP's: save "
                "its speeds and powers as two columns of a CSV table."
            )
        if is_named and context.allows("turbine"):
            raise InputError(
                f"{source.name} is not laid out as a WAsP .pow file, with a title, the "
                "turbine's size, two factors and then the curve: correct it, or name it .csv."
            )
        return None
    (hub_height_m, diameter_m, *_), (to_ms, to_w, *_), *rows = lines
    speed_ms = np.array([row[0] for row in rows]) * to_ms
    power_w = np.array([row[1] for row in rows]) * to_w
    has_ct = np.array([len(row) > 2 for row in rows])
    ct = speed_ms[has_ct], np.array([row[2] for row in rows if len(row) > 2])
    context.note(
        f"Read as a WAsP .pow file, with its factors of {to_ms:g} to m/s and {to_w:g} to W. "
        "Remarks after the numbers are not used."
    )
    return curves.tabulated(
        title.decode(errors="ignore").strip() or source.stem,
        (speed_ms, curves.in_kw(power_w, "W", context)),
        ct if has_ct.mean() > 0.5 else None,
        (diameter_m, hub_height_m),
        context,
    )


def _is_a_curve(lines: list[list[float]], is_named: bool) -> bool:
    """The hub's height and the diameter; the factors for speed and power; then rising speeds."""
    if len(lines) < 5 or min(map(len, lines)) < 2:
        return False
    size, factors, *rows = lines
    has_factors = len(size) == len(factors) == 2 and factors[0] == 1 and factors[1] in (1, 1e3, 1e6)
    return (
        (is_named or has_factors)
        and 5 <= size[0] <= 500
        and 1 <= size[1] <= 500
        and 0 < factors[0] <= 1.5
        and factors[1] > 0
        and bool((np.diff([row[0] for row in rows]) >= 0).all())
    )
