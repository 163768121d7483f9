"""Which layouts of a frontier are acceptable, given the most noise, flicker and cable to bear?"""

import math
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from core import wording
from core.solving.frontier import CRITERIA, FrontierPoint

Ceilings = Mapping[str, float]  # The most that is acceptable, by criterion.

_DECIMALS = {"noise": 1, "flicker": 0, "cable": 1}  # As the scorecard prints them.


class Span(NamedTuple):
    """The values that a criterion takes on a frontier, for a slider."""

    least: float
    most: float
    step: float


def figure(point: FrontierPoint, criterion: str) -> float:
    return point.figures[CRITERIA.index(criterion)] or 0.0


def spans(frontier: Sequence[FrontierPoint]) -> dict[str, Span]:
    """For each of noise, flicker and cable in which these layouts differ."""
    found = {}
    for criterion, decimals in _DECIMALS.items():
        values = [_as_printed(point, criterion) for point in frontier]
        if len(set(values)) > 1 and all(map(math.isfinite, values)):
            found[criterion] = Span(min(values), max(values), 10.0**-decimals)
    return found


def is_within(point: FrontierPoint, ceilings: Ceilings) -> bool:
    """Judged by the printed figures, so that 38.0 dB is within a ceiling of 38.0 dB."""
    return all(_as_printed(point, name) <= most + 1e-9 for name, most in ceilings.items())


def best_within(frontier: Sequence[FrontierPoint], ceilings: Ceilings) -> FrontierPoint | None:
    """The acceptable layout with the most energy."""
    within = (point for point in frontier if is_within(point, ceilings))
    return max(within, key=lambda point: point.aep_gwh, default=None)


def sentence(frontier: Sequence[FrontierPoint], ceilings: Ceilings) -> str:
    """How many layouts are acceptable, and what the best of them gives up."""
    found = wording.count(len(frontier), "layout")
    if not (best := best_within(frontier, ceilings)):
        return f"None of the {found} found keeps all these limits: ease one of them."
    within = sum(is_within(point, ceilings) for point in frontier)
    if within == len(frontier):
        return f"These sliders rule out none of the {found} found. Move one to see what it costs."
    top_gwh = max(point.aep_gwh for point in frontier)
    lost_pct = 100 * (1 - best.aep_gwh / top_gwh) if top_gwh else 0
    cost = f"{wording.number(lost_pct, 1)} %" if lost_pct >= 0.05 else "next to none"
    keep = "keeps" if within == 1 else "keep"
    return f"{within} of the {found} found {keep} these limits, for {cost} of the energy."


def _as_printed(point: FrontierPoint, criterion: str) -> float:
    return round(figure(point, criterion), _DECIMALS[criterion])
