"""Which layouts of a frontier should a meeting see, and what do they trade?"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from core import wording
from core.arrays import Floats
from core.money.finance import Finance
from core.scenario import Scenario
from core.solving.frontier import CRITERIA, FrontierPoint, criteria_of, in_steps

MOST_ENERGY, BALANCED = "Most energy", "Balanced"
_BEST_IN = {
    "energy": MOST_ENERGY,
    "value": "Best value",
    "noise": "Quietest",
    "flicker": "Least flicker",
    "cable": "Shortest cable",
}
_FEWEST, _MOST = 3, 5
_FILLERS = ("In between", "Another way")
# The balanced layout gains most for its energy. Losing as much as the quietest layout does, or
# this many steps if that is more, cancels this share of all that there is to gain.
_LEAST_LOSS_STEPS, _LOSS_WEIGHT = 10, 1.5


class Proposal(NamedTuple):
    """A layout of the frontier, under a name that says what it is best at."""

    name: str
    point: FrontierPoint


def proposals_from(scenario: Scenario, frontier: Sequence[FrontierPoint]) -> tuple[Proposal, ...]:
    """Up to five layouts, each noticeably different from the others, the most energy first."""
    if not frontier:
        return ()
    criteria, badness = criteria_of(scenario), in_steps(scenario, frontier)
    chosen: dict[str, int] = {}

    def difference() -> Floats:
        """From each layout to the nearest that is chosen, in steps."""
        rows = list(chosen.values())
        return np.abs(badness[rows, None] - badness).max(axis=2).min(axis=0, initial=np.inf)

    def add(name: str, row: int) -> None:
        if difference()[row] >= 1:
            chosen[name] = row

    def best_in(criterion: str) -> int:
        return int(np.lexsort((badness[:, 0], badness[:, CRITERIA.index(criterion)]))[0])

    for criterion in criteria:
        if criterion != "cable":
            add(_BEST_IN[criterion], best_in(criterion))
    merit = _balance(badness, list(chosen.values()), criteria)
    if "cable" in criteria and len(chosen) < _MOST - 1:
        add(_BEST_IN["cable"], best_in("cable"))
    add(BALANCED, int(np.where(difference() >= 1, merit, -np.inf).argmax()))
    for name in _FILLERS[: max(_FEWEST - len(chosen), 0)]:
        add(name, int(difference().argmax()))
    return tuple(Proposal(name, frontier[row]) for name, row in chosen.items())


def _balance(badness: Floats, extremes: list[int], criteria: tuple[str, ...]) -> Floats:
    """How much each layout gains for the neighbours and on cable, less the energy that it costs."""
    top = badness[extremes[0]]
    gains = (top - badness)[:, 2:] / np.maximum((top - badness.min(axis=0))[2:], 2)
    weights = np.array([1, 1, 0.5]) * [name in criteria for name in CRITERIA[2:]]
    loss = badness[:, 0] - top[0]
    scale = max(loss[extremes].max(), _LEAST_LOSS_STEPS)
    return gains @ weights / max(weights.sum(), 0.5) - _LOSS_WEIGHT * loss / scale


def trade_sentence(scenario: Scenario, top: FrontierPoint, other: FrontierPoint) -> str:
    """What going from the layout with the most energy to another costs, and what it buys. It is
    empty if it buys nothing that could be noticed."""
    steps = dict(zip(CRITERIA, np.subtract(*in_steps(scenario, [top, other])), strict=True))
    gains, losses = [], []
    for criterion in ("noise", "flicker", "cable", "value"):
        if criterion in criteria_of(scenario) and abs(steps[criterion]) >= 1:
            said = _change(scenario, criterion, top, other)
            gains += [said] * bool(steps[criterion] > 0)
            losses += [said] * bool(steps[criterion] < 0 and criterion != "value")
    if not gains:
        return ""
    lost_gwh = top.aep_gwh - other.aep_gwh
    cost = "next to none of the energy"
    if (lost_pct := 100 * lost_gwh / top.aep_gwh if top.aep_gwh else 0) >= 0.05:
        homes = float(f"{Finance(scenario.costs, 0, lost_gwh).homes:.2g}")
        enough = f", enough for {wording.count(round(homes), 'home')}," * (homes >= 1)
        cost = f"{wording.number(lost_pct, 1)} % of the energy{enough}"
    but = f", but {wording.listed(losses)}" if losses else ""
    return f"Giving up {cost} {wording.listed(gains[:3])}{but}."


def apart(one: float, other: float, decimals: int) -> float:
    """The difference that a reader finds between two figures printed to so many decimals."""
    return abs(round(one, decimals) - round(other, decimals))


def _change(scenario: Scenario, criterion: str, was: FrontierPoint, now: FrontierPoint) -> str:
    """A verb and its object."""
    if criterion == "noise":
        before, after = was.loudest_db or 0, now.loudest_db or 0
        way = "louder" if after > before else "quieter"
        return f"makes the loudest home {wording.number(apart(before, after, 1), 1)} dB {way}"
    if criterion == "flicker":
        before, after = was.worst_flicker_hours or 0, now.worst_flicker_hours or 0
        if after == 0:
            return "ends all shadow flicker"
        hours = f"from {wording.number(before)} to {wording.count(max(round(after), 1), 'hour')}"
        return f"{'raises' if after > before else 'cuts'} the worst flicker {hours} a year"
    if criterion == "cable":
        before, after = was.cable_km or 0, now.cable_km or 0
        length = wording.length(1000 * (apart(before, after, 1) or abs(after - before)))
        return f"{'adds' if after > before else 'saves'} {length} of cable"
    return f"adds {wording.money(abs(now.npv - was.npv), scenario.costs.currency)} to the value"
