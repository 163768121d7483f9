"""What a raster's numbers are: heights, in metres or feet; mean wind speeds; or speed-ups."""

import re

import numpy as np

from core import wording
from core.arrays import Floats
from core.errors import InputError
from core.formats.files.source import Source
from core.formats.grids.common import coordinates
from core.formats.maps.common import projection
from core.formats.options.choices import GRID_KINDS, HEIGHT_UNITS
from core.formats.options.context import ReadContext
from core.formats.options.questions import AmbiguityError
from core.formats.parsed.raster import ParsedGrid, Raster

# What programs write for no data, often without saying so in the header.
_USUAL_BLANKS = (-999, -9999, -32767, -32768, -99999, 32767, 65535)
_GROUND = re.compile(r"(?<![a-z])(dem|d[tsg]m|dhm)(?![a-z])|elev|terrain|srtm|orog|topo|altit")
_WIND = re.compile(r"speed|gwa|(?<![a-z])m?ws(?![a-z])")
# The Global Wind Atlas's other layers, and a flow model's.
_NEITHER = re.compile(
    r"power.?density|air.?density|capacity.?factor|weibull|roughness|ruggedness|turbulence"
    r"|land.?cover|hillshade|(?<![a-z])(rix|slope|aspect)(?![a-z])"
)
_FEET = re.compile(r"(?<![a-z])(ft|ftus|feet|foot)(?![a-z])")
_HIGHEST_GROUND_M, _HIGHEST_MEAN_MS, _HIGHEST_FACTOR = 9000, 30, 3


def understood(raster: Raster, source: Source, context: ReadContext, unit: str = "") -> ParsedGrid:
    """The raster with its place and its meaning. `unit` is what the file says of its values."""
    raster = coordinates.located(raster, source, context).mapped(_blanked)
    values = raster.overview[2]
    known = values[np.isfinite(values)]
    if not known.size:
        raise InputError(f"{source.name} has no data in its cells: export the grid again.")
    if known.size < values.size:
        context.note(f"{wording.percent(100 - 100 * known.size / values.size)} of it has no data.")
    if raster.overview_step > 1:
        context.note(
            f"The figures for the whole grid are from one row and column in "
            f"{raster.overview_step}. The part at the site is read again, more finely."
        )
    kind = _kind(known, source.stem.lower(), unit.lower(), source.name, context)
    context.offer("kind", kind, GRID_KINDS)
    if kind == "terrain":
        return _terrain(raster, float(known.max()), unit.lower(), source, context)
    return wind_pattern(raster, known, _named_height(source.stem), context)


def wind_pattern(
    raster: Raster, known: Floats, height_m: float | None, context: ReadContext
) -> ParsedGrid:
    """A raster of mean speeds, or of speed-ups, with `known` as a sample of its values."""
    if known.max() > _HIGHEST_MEAN_MS or known.max() <= 0:
        raise InputError(
            f"{raster.name} has values from {known.min():g} to {known.max():g}, which are not "
            "mean wind speeds in m/s: use it as terrain if they are heights, or choose another."
        )
    if known.min() <= 0:
        context.note("Cells of zero or less are taken to have no data.")
        known = known[known > 0]
    raster = raster.mapped(lambda values: np.where(values > 0, values, np.nan))
    if known.max() <= _HIGHEST_FACTOR and known.mean() < 1.6:
        context.note("The values are near 1, so they are speed-ups, and are used as they stand.")
        return ParsedGrid(raster, "speed_up")
    choices = context.choices
    height_m = choices.height_m or height_m
    at = f" at {height_m:g} m" if height_m else ""
    context.note(
        f"The mean speeds{at} only say where it blows harder, and that pattern is taken to hold at "
        "the hub. How hard, and from where, stays as the scenario's wind has it."
    )
    for key, used in (("height_m", height_m), ("mast_x_m", choices.mast_x_m)):
        context.offer(key, used)
    context.offer("mast_y_m", choices.mast_y_m)
    if choices.mast_x_m is None and choices.mast_y_m is None:
        return ParsedGrid(raster, "mean_speed", height_m)
    if choices.mast_x_m is None or choices.mast_y_m is None:
        missing = "mast_x_m" if choices.mast_x_m is None else "mast_y_m"
        raise AmbiguityError("The place where the wind was measured needs both x and y", missing)
    return ParsedGrid(raster, "mean_speed", height_m, (choices.mast_x_m, choices.mast_y_m))


def _blanked(values: Floats) -> Floats:
    return np.where((np.abs(values) < 1e6) & ~np.isin(values, _USUAL_BLANKS), values, np.nan)


def _kind(known: Floats, stem: str, unit: str, name: str, context: ReadContext) -> str:
    chosen, other = context.choices.kind, _NEITHER.search(stem)
    if chosen in GRID_KINDS or chosen == "wind":
        if other:
            context.note(f"Its name speaks of {other[0]}: check that this is the right grid.")
        return "terrain" if chosen == "terrain" else "speed_up"
    if other:
        raise AmbiguityError(
            f"By its name, {name} holds {other[0]}, and only a grid of ground heights or of mean "
            "wind speeds is of use",
            "kind",
            GRID_KINDS,
        )
    could_blow = known.min() >= 0 and known.max() <= _HIGHEST_MEAN_MS and known.mean() > 0.5
    is_whole = (known == known.round()).all()
    says_wind = _WIND.search(stem) or re.search(r"m ?/ ?s|m s-1", unit)
    is_wind = could_blow and (says_wind or not (_GROUND.search(stem) or is_whole or unit))
    context.note(
        f"By its name and its values, from {known.min():.4g} to {known.max():.4g}, it is taken to "
        f"hold {'the wind, and not heights' if is_wind else 'ground heights, and not wind'}."
    )
    return "speed_up" if is_wind else "terrain"


def _named_height(stem: str) -> float | None:
    """As in the Global Wind Atlas's DNK_wind-speed_100m."""
    found = re.findall(r"(?<![\d.])(\d{2,3}) ?m(?![a-z])|gwa(\d{2,3})(?!\d)", stem.lower())
    return float("".join(found[0])) if len(found) == 1 else None


def _terrain(
    raster: Raster, highest: float, stated: str, source: Source, context: ReadContext
) -> ParsedGrid:
    vertical = re.search(r"(?is)vert(_?cs|crs).*", coordinates.prj_text(source))
    stated = stated or (vertical[0].lower() if vertical else "")
    unit = context.choices.height_unit
    if unit:
        why = "as chosen"
    elif stated:
        unit, why = "ft" if _FEET.search(stated) else "m", "as the file says"
    elif _FEET.search(source.stem.lower()):
        unit, why = "ft", "as the file's name says"
    elif _is_laid_out_in_feet(raster, context):
        cause = f"{source.name} has its positions in feet, and its heights may be in either unit"
        raise AmbiguityError(cause, "height_unit", list(HEIGHT_UNITS))
    else:
        unit, why = "m", "since the file gives no unit"
    context.offer("height_unit", unit, list(HEIGHT_UNITS))
    if highest * HEIGHT_UNITS[unit] > _HIGHEST_GROUND_M:
        cause = f"{source.name} has heights of up to {highest:,.0f} {unit}, which no ground has"
        raise AmbiguityError(cause, "height_unit", list(HEIGHT_UNITS))
    context.note(f"Heights are taken to be in {'feet' if unit == 'ft' else 'metres'}, {why}.")
    if unit != "m":
        raster = raster.mapped(lambda heights: heights * HEIGHT_UNITS[unit])
    return ParsedGrid(raster, "terrain")


def _is_laid_out_in_feet(raster: Raster, context: ReadContext) -> bool:
    if not raster.crs:
        return context.choices.length_unit == "ft"
    return not projection.is_degrees(raster.crs) and abs(projection.unit_m(raster.crs) - 0.3) < 0.01
