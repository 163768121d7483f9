"""WAsP's generalised wind climate (.lib), as the Global Wind Atlas gives it."""

import numpy as np

from core.errors import InputError
from core.formats.files.source import Source
from core.formats.options.context import ReadContext
from core.formats.parsed.content import ParsedWind
from core.formats.wind.common import roses
from core.formats.wind.common.wasp_text import is_count, number_lines

_FARMLAND_M = 0.03


def read(source: Source, context: ReadContext) -> ParsedWind | None:
    lines = number_lines(source)
    start = next((i for i in range(min(3, len(lines) - 5)) if _is_header(lines, i)), None)
    if start is None:
        return None
    classes, levels, count = map(int, lines[start])
    roughness_m, heights_m = lines[start + 1][:classes], lines[start + 2][:levels]
    values = [value for line in lines[start + 3 :] for value in line]
    size = classes * (1 + 2 * levels) * count
    if len(values) != size:
        raise InputError(
            f"{source.name} has {len(values):,} values where its heading promises {size:,}: "
            "download or export it again."
        )
    wanted_m = _FARMLAND_M if context.choices.roughness_m is None else context.choices.roughness_m
    # Roughness acts through its logarithm, and water's 0 stands for 0.0002 m.
    apart = np.log(np.maximum(roughness_m, 2e-4) / max(wanted_m, 2e-4))
    chosen = int(np.abs(apart).argmin())
    context.note(
        "Read as a generalised climate (.lib), which leaves out the site's own hills and "
        f"shelter, for a roughness of {roughness_m[chosen]:g} m (0 is water, 0.03 open farmland)."
    )
    context.offer("roughness_m", roughness_m[chosen], roughness_m)
    height_m = roses.nearest_height(heights_m, context)
    block = np.reshape(values, (classes, 1 + 2 * levels, count))[chosen]
    a_ms, k = block[1 + 2 * heights_m.index(height_m) :][:2]
    from_deg, share = np.arange(count) * 360 / count, roses.shares(block[0], context)
    wind = roses.weibull(from_deg, share, a_ms, k, source.stem, roses.settled_height(context))
    return ParsedWind(wind.changed(origin="atlas"), {"roughness_m": roughness_m[chosen]})


def _is_header(lines: list[list[float]], at: int) -> bool:
    """The counts of roughness classes, heights and sectors; then lines of those lengths."""
    counts = lines[at]
    return (
        len(counts) == 3
        and all(map(is_count, counts, (10, 20, 360)))
        and counts[2] >= 4
        and len(lines[at + 1]) >= counts[0]
        and len(lines[at + 2]) >= counts[1]
        and min(counts[2], 8) <= len(lines[at + 3]) <= counts[2]
        and max(lines[at + 1]) <= 10
    )
