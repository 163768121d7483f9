"""What all wind readers share: units, heights, directions, and making a Wind from arrays."""

from collections.abc import Callable, Sequence
from itertools import pairwise

import numpy as np

from core import limits
from core.arrays import Floats
from core.errors import InputError
from core.formats.options.choices import DIRECTION_UNITS, SPEED_UNITS
from core.formats.options.context import ReadContext
from core.formats.options.questions import AmbiguityError
from core.formats.parsed.plausibility import HIGHEST_MEAN_MS
from core.formats.tables import cells
from core.scenario import Wind

VARIABLE = 990.0  # Weather services' code for a light wind that keeps no direction.


def directions(texts: Sequence[str], values: Floats, decimal: cells.Decimal) -> Floats:
    """A table's parser of degrees, compass names and classes such as 345-15."""
    # O is Ost beside a W, and Ouest or Oeste beside an E.
    names = [cell.strip() for cell in _unread(texts, values)]
    letters = set("".join(name for name in names if set(name) <= set("NSEWOZ")))
    o = {"W": "E", "E": "W"}.get("".join(letters & {"W", "E"}), "")

    def meaning(cell: str) -> float:
        if ends := cells.span(cell, decimal):
            return (ends[0] + (ends[1] - ends[0]) % 360 / 2) % 360
        is_variable = cell.strip().lower() in ("vrb", "var", "variable")
        return VARIABLE if is_variable else cells.compass(cell, o)

    return _filled(texts, values, meaning)


def speeds(texts: Sequence[str], values: Floats, decimal: cells.Decimal) -> Floats:
    """A table's parser of speeds, calms and classes such as 4-6, which count at their middles."""
    spans = {cell: cells.span(cell, decimal) for cell in _unread(texts, values)}
    _chain(spans)
    widths = [top - low for low, top in filter(None, spans.values()) if np.isfinite(top)]

    def meaning(cell: str) -> float:
        if ends := spans[cell]:
            return min(sum(ends) / 2, ends[0] + max(widths, default=2) / 2)
        return 0.0 if cell.strip().lower() in cells.CALM else np.nan

    return _filled(texts, values, meaning)


def _chain(spans: dict[str, tuple[float, float] | None]) -> None:
    """In a run of open classes, such as >1, >5 and >12, each ends where the next begins."""
    closed = sorted((ends, cell) for cell, ends in spans.items() if ends)
    for ((low, top), cell), ((next_low, next_top), following) in pairwise(closed):
        if top == next_top == np.inf:
            spans[cell] = low, next_low
        elif low == next_low == 0:
            spans[following] = top, next_top


def _unread(texts: Sequence[str], values: Floats) -> set[str]:
    return {texts[row] for row in np.flatnonzero(np.isnan(values)).tolist()}


def _filled(texts: Sequence[str], values: Floats, meaning: Callable[[str], float]) -> Floats:
    known = {cell: meaning(cell) for cell in _unread(texts, values)}
    rows = np.flatnonzero(np.isnan(values))
    values[rows] = [known[texts[row]] for row in rows.tolist()]
    return values


def speed_factor(stated: str | None, mean: float, context: ReadContext) -> float:
    """What turns the file's speeds into m/s. `mean` is their mean as they are written."""
    unit = context.choices.speed_unit or (stated if stated in SPEED_UNITS else None)
    if unit is None:
        if mean > HIGHEST_MEAN_MS:
            cause = f"The speeds have no unit, and their mean of {mean:.3g} is too high for m/s"
            raise AmbiguityError(cause, "speed_unit", list(SPEED_UNITS))
        context.note("The speeds have no unit, and are taken to be in m/s.")
    elif unit != "m/s":
        context.note(f"Speeds were converted from {unit} to m/s.")
    context.offer("speed_unit", unit or "m/s", list(SPEED_UNITS))
    return SPEED_UNITS[unit or "m/s"]


def in_degrees(given: Floats, unit: str | None, context: ReadContext) -> Floats:
    """Directions in degrees, from radians or tens of degrees."""
    if unit in ("radians", "tens") or context.choices.direction_unit:
        context.offer("direction_unit", unit, DIRECTION_UNITS)
    if unit == "tens":
        context.note("Directions were converted from tens of degrees.")
        return given * 10  # Which also turns their code for a variable wind, 99, into ours.
    if unit == "radians":
        context.note("Directions were converted from radians.")
        return np.degrees(given)
    return given


def turned_round(to_deg: Floats, context: ReadContext) -> Floats:
    """Directions that the wind comes from, from those that it blows to."""
    context.note("The directions are where the wind blows to, so they were turned by 180°.")
    return np.where(np.abs(to_deg) <= 360, (to_deg + 180) % 360, to_deg)


def height(stated_m: float | None, context: ReadContext) -> float | None:
    """The height of a wind that is given at one height, or at none."""
    stated_m = stated_m if stated_m and 1 <= stated_m <= 1000 else None
    height_m = context.choices.height_m or stated_m
    if height_m is None:
        context.note("The file gives no height, so the wind is taken to be at the turbines' hubs.")
    elif stated_m in (None, height_m):
        context.note(f"The wind is at {height_m:g} m above the ground.")
    else:
        context.note(
            f"The wind is taken to be at {height_m:g} m, though the file says {stated_m:g} m."
        )
    context.offer("height_m", height_m)
    return height_m


def nearest_height(heights_m: Sequence[float], context: ReadContext) -> float:
    """Of a file's heights, the nearest to the one asked for, or else to the hub."""
    heights_m = sorted(set(heights_m))
    if len(heights_m) == 1:
        height(heights_m[0], context)
        return heights_m[0]
    wanted_m = context.choices.height_m or context.hub_height_m
    best = min(heights_m, key=lambda given: (abs(given - wanted_m), -given))
    listed = ", ".join(f"{given:g}" for given in heights_m[:30])
    context.note(f"Of the heights {listed} m, the nearest to {wanted_m:g} m is used: {best:g} m.")
    context.offer("height_m", best, heights_m)
    return best


def settled_height(context: ReadContext) -> float | None:
    """What `height` or `nearest_height` came to. If neither was called, the file gives none."""
    return (
        context.offers["height_m"].used if "height_m" in context.offers else height(None, context)
    )


def shares(raw: Floats, context: ReadContext) -> Floats:
    """Frequencies scaled to add up to 1."""
    if (raw < 0).any() or not 0 < raw.sum() < np.inf:
        raise InputError("The wind's frequencies are negative or all zero: correct them.")
    total = float(raw.sum())
    if min(abs(total - 1), abs(total / 100 - 1)) > 0.002:
        context.note(
            f"The frequencies add up to {total:.6g}, and were scaled to make a whole; "
            "any shortfall is not counted as calm."
        )
    return raw / total


def binned(
    from_deg: Floats,
    speed_ms: Floats,
    share: Floats,
    name: str,
    context: ReadContext,
    height_m: float | None,
    width_deg: float | None = None,
    is_spread: bool = True,
) -> Wind:
    """A wind from the cells of a rose. A direction of NaN is a calm, shared among the rest."""
    calm = np.isnan(from_deg)
    if calm.all() or not share[~calm].sum() > 0:
        raise InputError("The wind has no directions, only calms: check its direction column.")
    # As complex numbers, equal pairs of direction and speed are found in one pass.
    pairs = _from_0_to_360(from_deg[~calm]) + 1j * speed_ms[~calm]
    keys, index = np.unique(pairs, return_inverse=True)
    states = np.column_stack([keys.real, keys.imag, np.bincount(index, share[~calm])])
    centres, sector = np.unique(keys.real, return_inverse=True)
    if calm_share := share[calm].sum():
        calm_ms = np.full(len(centres), share[calm] @ speed_ms[calm] / calm_share)
        spread = np.bincount(sector, states[:, 2]) / states[:, 2].sum() * calm_share
        states = np.vstack([states, np.column_stack([centres, calm_ms, spread])])
    is_spread = is_spread if context.choices.spread is None else context.choices.spread
    if width_deg is None or not is_spread:
        context.offer("spread", is_spread, (True, False))
    if not is_spread:
        width_deg = None
        context.note(
            f"The wind comes from exactly these {len(centres)} directions, and none between."
        )
    elif width_deg is None:
        width_deg = sector_width(centres)
        context.note(
            f"Each of the {len(centres)} directions is spread over a sector of {width_deg:g}°."
        )
    rows = [
        {"from_deg": d, "speed_ms": round(u, 4), "share": float(f"{p:.8g}")}
        for d, u, p in states[states[:, 2] > 0].tolist()
    ]
    return Wind.from_dict(
        {"name": name, "states": rows, "sector_width_deg": width_deg, "height_m": height_m}
    )


def flow_cases(
    from_deg: Floats,
    speed_ms: Floats,
    matrix: Floats,
    name: str,
    height_m: float | None,
    context: ReadContext,
) -> Wind:
    """A benchmark's table of directions by speeds, whose published yields take them as exact."""
    check_states(matrix.size)
    cases = np.repeat(from_deg, len(speed_ms)), np.tile(speed_ms, len(from_deg))
    return binned(*cases, shares(matrix.ravel(), context), name, context, height_m, is_spread=False)


def check_states(count: int) -> None:
    """Raises InputError if a rose has more cells than the limit."""
    if count > limits.WIND_STATES:
        raise InputError(
            f"The wind has {count:,} pairs of direction and speed, and the limit is "
            f"{limits.WIND_STATES:,}: use wider bins."
        )


def weibull(
    from_deg: Floats, share: Floats, a_ms: Floats, k: Floats, name: str, height_m: float | None
) -> Wind:
    """A wind of sectors, each with its share and its Weibull A and k."""
    # A sector that never occurs is often written with zeros for A and k too.
    k = np.where((share == 0) & (k < 0.5), 2.0, k)
    rows = np.column_stack([_from_0_to_360(from_deg), share, a_ms, k])
    keys = ("from_deg", "share", "weibull_a", "weibull_k")
    sectors = [dict(zip(keys, row, strict=True)) for row in sorted(rows.tolist())]
    return Wind.from_dict({"name": name, "sectors": sectors, "height_m": height_m})


def sector_width(centres_deg: Floats) -> float:
    """The usual step between directions. A rose of one or two directions gets 30°."""
    if len(centres_deg) < 3:
        return 30.0
    steps = np.diff(centres_deg, append=centres_deg[0] + 360)
    is_even = steps.max() - steps.min() <= 1.001 and steps.min() > 2  # 22.5° written as 22 or 23
    return round(float(steps.mean() if is_even else min(float(np.median(steps)), 45)), 6)


def _from_0_to_360(from_deg: Floats) -> Floats:
    if (np.abs(from_deg) > 360).any():
        raise InputError(
            f"The wind has a direction of {np.abs(from_deg).max():g}°: give them from 0 to 360."
        )
    return np.round(from_deg % 360, 6) % 360
