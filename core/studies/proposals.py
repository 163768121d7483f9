"""Which layouts of a frontier should a meeting see, and what do they trade?"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from core import wording
from core.arrays import Floats
from core.money.finance import Finance
from core.scenario import Scenario
from core.solving.frontier import CRITERIA, FrontierPoint, criteria_of, in_steps

MOST_ENERGY, QUIETEST, BALANCED = "Most energy", "Quietest", "Balanced"
_BEST_IN = {
    "energy": MOST_ENERGY,
    "value": "Best value",
    "noise": QUIETEST,
    "flicker": "Least flicker",
    "cable": "Shortest cable",
}
_FEWEST, _MOST = 3, 5
_FILLERS = ("In between", "Another way")
# The balanced layout is the nearest to being best in everything. Losing as much energy as the
# kindest to the neighbours does, or this many steps if that is more, is as bad as gaining nothing.
_LEAST_LOSS_STEPS = 10
# Another proposal is suggested only if it does this much better than the balanced one.
_BALANCED_LEAD = 0.15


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

    def add_best_in(criterion: str) -> None:
        """Unless one that is chosen already is as good in it, for all that anyone could notice."""
        column = badness[:, CRITERIA.index(criterion)]
        if column[list(chosen.values())].min(initial=np.inf) - column.min() >= 1:
            chosen[_BEST_IN[criterion]] = int(np.lexsort((badness[:, 0], column))[0])

    for criterion in criteria:
        if criterion != "cable":
            add_best_in(criterion)
    merit = _balance(badness, list(chosen.values()), criteria)
    if "cable" in criteria and len(chosen) < _MOST - 1:
        add_best_in("cable")
    add(BALANCED, int(np.where(difference() >= 1, merit, -np.inf).argmax()))
    for name in _FILLERS[: max(_FEWEST - len(chosen), 0)]:
        add(name, int(difference().argmax()))
    by_energy = sorted(chosen.items(), key=lambda entry: badness[entry[1], 0])
    return tuple(Proposal(name, frontier[row]) for name, row in by_energy)


def suggestion(scenario: Scenario, proposals: Sequence[Proposal]) -> Proposal:
    """The proposal that gains most for its energy; the first, if none gains enough."""
    top, badness = proposals[0], in_steps(scenario, [point for _, point in proposals])
    extremes = [row for row, (name, _) in enumerate(proposals) if name != _BEST_IN["cable"]]
    merit = _balance(badness, extremes, criteria_of(scenario))
    merit += [_BALANCED_LEAD * (name == BALANCED) for name, _ in proposals]
    # A short cable, or mere variety, is no bargain unless it does better than the first.
    ranked = (
        proposals[row]
        for row in np.argsort(-merit, kind="stable")
        if merit[row] > merit[0] or proposals[row].name not in (_BEST_IN["cable"], *_FILLERS)
    )
    return next((p for p in ranked if trade_sentence(scenario, top.point, p.point)), top)


def _balance(badness: Floats, extremes: list[int], criteria: tuple[str, ...]) -> Floats:
    """How near each layout comes to all the gains for neighbours and on cable, at no cost."""
    top = badness[extremes[0]]
    gains = (top - badness)[:, 2:] / np.maximum((top - badness.min(axis=0))[2:], 2)
    weights = np.array([1, 1, 0.5]) * [name in criteria for name in CRITERIA[2:]]
    loss = badness[:, 0] - top[0]
    scale = max(loss[extremes].max(), _LEAST_LOSS_STEPS)
    return -((1 - gains) ** 2) @ weights / max(weights.sum(), 0.5) - (loss / scale) ** 2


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


def lost_profit(scenario: Scenario, top: FrontierPoint, other: FrontierPoint) -> str:
    """`USD 1.6 million of profit`; empty if the other layout is worth about as much, or more."""
    if (millions := (top.npv - other.npv) / 1e6) < 0.01:
        return ""
    return f"{scenario.costs.currency} {wording.significant(millions, 2)} million of profit"


def price_of_quiet(scenario: Scenario, top: FrontierPoint, quietest: FrontierPoint) -> str:
    """What the quietest layout gains and costs, against the one with the most energy."""
    gain_db = wording.number(apart(top.loudest_db or 0, quietest.loudest_db or 0, 1), 1)
    lost_pct = 100 * (1 - quietest.aep_gwh / top.aep_gwh) if top.aep_gwh else 0
    cost = f"{wording.number(lost_pct, 1)} % of the energy"
    if lost := lost_profit(scenario, top, quietest):
        cost += f" and {lost}"
    return f"“{QUIETEST}” is {gain_db} dB quieter than “{MOST_ENERGY}”, and gives up {cost}."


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
