"""Layouts in fewer digits, where that changes no rule's verdict and no figure that is shown."""

import math
from contextlib import suppress
from functools import lru_cache
from itertools import accumulate, pairwise
from typing import Any

from core.arrays import Layout
from core.referee import Evaluation, evaluate
from core.scenario import Scenario

_MOST_DECIMALS = 6
_POWER_SHARE, _CABLE_SHARE, _NOISE_DB = 1e-6, 1e-5, 0.001  # What rounding may change.


@lru_cache(maxsize=64)
def rounded(scenario: Scenario, layout: Layout, decimals: int) -> Layout:
    """The layout with this many decimals, or with as many more as its figures need."""
    pinned, before = set(scenario.site.pinned), None
    for places in range(decimals, _MOST_DECIMALS + 1):
        moved = tuple(
            (x, y) if (x, y) in pinned else (round(x, places), round(y, places)) for x, y in layout
        )
        if moved == layout:
            break
        before = before or evaluate(scenario, layout)
        if _same_figures(before, evaluate(scenario, moved)):
            return moved
    return layout


def _same_figures(before: Evaluation, after: Evaluation) -> bool:
    def exact(found: Evaluation) -> tuple[Any, ...]:
        broken = [(breach.rule, breach.turbines, breach.home) for breach in found.breaches]
        flicker = found.flicker_hours, found.flicker_worst_day_minutes
        return broken, flicker, found.turbine_parcel, found.turbines_in_view

    heard = zip(before.noise_db, after.noise_db, strict=True)
    return (
        exact(before) == exact(after)
        and math.isclose(before.power_kw, after.power_kw, rel_tol=_POWER_SHARE)
        and all(math.isclose(was or 0, now or 0, abs_tol=_NOISE_DB) for was, now in heard)
        and math.isclose(before.cable_km or 0, after.cable_km or 0, rel_tol=_CABLE_SHARE)
    )


def as_steps(layout: Layout) -> Any:
    """The layout as whole steps from each turbine to the next; unchanged if that is not exact."""
    for decimals in range(_MOST_DECIMALS + 1):
        whole = [(round(x * 10**decimals), round(y * 10**decimals)) for x, y in layout]
        steps = [n for (x, y), (x2, y2) in pairwise([(0, 0), *whole]) for n in (x2 - x, y2 - y)]
        if layout and _positions(decimals, steps) == layout:
            return {"decimals": decimals, "steps": steps}
    return layout


def without_steps(plain: Any) -> Any:
    """Plain data in which every layout from `as_steps` is positions again. One that is malformed
    stays as it is, for validation to refuse."""
    match plain:
        case {"decimals": int(places), "steps": list(steps)} if 0 <= places <= _MOST_DECIMALS:
            with suppress(ValueError, OverflowError):
                if all(type(step) is int for step in steps):
                    return list(_positions(places, steps))
        case dict():
            return {key: without_steps(value) for key, value in plain.items()}
        case list():
            return [without_steps(value) for value in plain]
    return plain


def _positions(decimals: int, steps: list[int]) -> Layout:
    whole = zip(accumulate(steps[::2]), accumulate(steps[1::2]), strict=True)
    return tuple((x / 10**decimals, y / 10**decimals) for x, y in whole)
