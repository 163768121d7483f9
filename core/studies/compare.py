"""Several models on one scenario: does the simple wake model pick a worse layout?"""

from collections.abc import Sequence
from dataclasses import asdict, dataclass
from functools import cached_property
from itertools import zip_longest
from typing import Any

import numpy as np

from core import wording
from core.arrays import Floats, as_points, distances_m
from core.errors import InputError
from core.physics.superposition import SUPERPOSITIONS, Superposition
from core.problem.candidates import candidates
from core.problem.constraints import Constraints
from core.problem.wakes import predicted_kw
from core.referee import Evaluation
from core.scenario import Scenario
from core.solving import sentences
from core.solving.incumbent import report_disproved
from core.solving.registry import MODELS
from core.solving.result import OPTIMAL_GAP_PCT, Result, gap_pct, is_optimal
from core.solving.sentences import percent_more
from core.studies.finding import NEGLIGIBLE_PCT, Finding

_ON_CANDIDATE_M = 0.01
_MISLED = "here simple wakes do mislead"


@dataclass(frozen=True)
class Standing:
    """A layout's power under linear and under sum-of-squares wakes, from one table of wakes."""

    linear_kw: float
    squares_kw: float
    # What linear wakes predict, against sum of squares; negative where they are too gloomy.
    linear_error_pct: float | None
    # How much more the best layout on the grid can make under sum of squares. None if that is
    # not proven, or if the bound does not cover this layout.
    squares_gap_pct: float | None


@dataclass(frozen=True)
class Comparison:
    """Several models' results on one scenario, and the verdict on them.

    Attributes:
        results: A `Result` for each model. Some may have no layout.
        scenario: The scenario that they share.
        standings: For each result, its `linear_kw`, `squares_kw`, `linear_error_pct` and
            `squares_gap_pct`; None where it has no layout.
        paired: The results with simple and accurate models in turn, the best of each first.
        finding: Whether simple wakes mislead about how much or about where, with `forecast_pct`,
            `layout_pct` and `sentence`; None unless grid models of both kinds found a layout.
        verdict: Whether the layouts differ, and whether physics or the solver is the cause.
        verdict_sentences: The same as a list, with the answer first.
        misjudgement: A sentence on how far linear wakes misjudge the best layout.

    Raises:
        InputError: There are no results, or they are of different scenarios.
    """

    results: Sequence[Result]

    def __post_init__(self) -> None:
        if len({result.scenario.fingerprint for result in self.results}) != 1:
            raise InputError("A comparison needs one or more results, all of the same scenario.")

    @property
    def scenario(self) -> Scenario:
        return self.results[0].scenario

    @cached_property
    def standings(self) -> list[Standing | None]:
        """The `Standing` of each result; None where it has no layout."""
        return [self.standing(r.evaluation) if r.evaluation else None for r in self.results]

    def standing(self, evaluation: Evaluation) -> Standing:
        """The `Standing` of any layout, such as a kept or a built one."""
        power = predicted_kw(self.scenario, evaluation.layout)
        linear_kw, squares_kw = power["linear"], power["squares"]
        bound_kw = self.bound_kw("squares")
        gap = gap_pct(squares_kw, bound_kw) if bound_kw and self._on_grid(evaluation) else None
        if bound_kw and gap is not None and gap < -OPTIMAL_GAP_PCT:
            gap = None
            if not any(result.reported for result in self.results):  # A file may say anything.
                report_disproved(bound_kw, squares_kw)
        return Standing(
            linear_kw,
            squares_kw,
            percent_more(linear_kw, squares_kw) if squares_kw > 0 else None,
            None if gap is None else max(gap, 0.0),
        )

    def bound_kw(self, objective: Superposition) -> float | None:
        """The lowest bound that any result has under "linear" or "squares" wakes, or None."""
        bounds = [r.bound_kw for r in self.results if MODELS[r.model].superposition == objective]
        return min((bound for bound in bounds if bound is not None), default=None)

    @property
    def paired(self) -> list[Result]:
        """Simple and accurate models in turn, the best of each first, for showing side by side."""
        simple, accurate = (
            [r for r in self.results if MODELS[r.model].superposition == objective]
            for objective in SUPERPOSITIONS
        )
        if all(result.status != "running" for result in self.results):
            simple, accurate = (sorted(k, key=_power_kw, reverse=True) for k in (simple, accurate))
        return [result for pair in zip_longest(simple, accurate) for result in pair if result]

    def best(self, objective: Superposition) -> Result | None:
        """The grid model's result that makes most, among those with "linear" or "squares" wakes."""
        rivals = [r for r in self._found if MODELS[r.model].superposition == objective]
        return max((r for r in rivals if MODELS[r.model].on_grid), key=_power_kw, default=None)

    @cached_property
    def finding(self) -> Finding | None:
        simple, accurate = self.best("linear"), self.best("squares")
        if not (simple and accurate and (standing := self.standings[self.results.index(simple)])):
            return None
        more_pct = percent_more(_power_kw(accurate), _power_kw(simple))
        return Finding(
            self.scenario.turbines,
            standing.linear_error_pct or 0.0,
            percent_more(_power_kw(simple), _power_kw(accurate)),
            more_pct > 0 and self._cause(simple, accurate, more_pct).endswith(_MISLED),
        )

    @property
    def verdict(self) -> str:
        return " ".join(self.verdict_sentences)

    @cached_property
    def verdict_sentences(self) -> list[str]:
        """The answer, and then whatever qualifies it."""
        if not self._found:
            return ["No model found a layout.", sentences.status_sentence(self.results[0])]
        simple, accurate = self.best("linear"), self.best("squares")
        if simple and accurate:
            said = [self._physics_verdict(simple, accurate), self._off_grid(simple, accurate)]
        else:
            said = [self._ranking()]
        if idle := [_name(result) for result in self._found if is_idle(result)]:
            said.append(
                f"{wording.listed(idle)} found nothing better than the starting layout, which says "
                "nothing about the physics: allow more time."
            )
        if failed := [_name(result) for result in self.results if not result.evaluation]:
            said.append(f"{wording.listed(failed)} found no layout.")
        return [sentence for sentence in said if sentence]

    @cached_property
    def misjudgement(self) -> str:
        """How far linear wakes mislead about the best layout's output; empty without one."""
        pairs = zip(self.results, self.standings, strict=True)
        _, standing = max(pairs, key=lambda pair: (bool(pair[1]), _power_kw(pair[0])))
        if standing is None or standing.linear_error_pct is None:
            return ""
        error_pct = standing.linear_error_pct
        if abs(error_pct) < wording.ZERO_PCT:
            return "Simple and accurate wakes agree on what the best layout makes."
        way = "understate" if error_pct < 0 else "overstate"
        return (
            f"Simple wakes {way} what the best layout makes by {wording.percent(abs(error_pct))}, "
            "compared with accurate wakes."
        )

    def to_dict(self) -> dict[str, Any]:
        """What `wakewise compare --json` prints."""
        return {
            "results": [result.to_dict() for result in self.results],
            "verdict": self.verdict,
            "finding": self.finding.sentence if self.finding else None,
            "standings": [asdict(standing) if standing else None for standing in self.standings],
        }

    @property
    def _found(self) -> list[Result]:
        return [result for result in self.results if result.evaluation]

    def _on_grid(self, evaluation: Evaluation) -> bool:
        """Whether the models could have chosen this layout, so that their bounds cover it."""
        points, pins = as_points(evaluation.layout), as_points(self.scenario.site.pinned)
        if len(points) != self.scenario.turbines or evaluation.breaches:
            return False
        # The models add up doses that the referee may count once.
        if (Constraints.of(self.scenario.with_site(pinned=()), points).shares.sum(0) > 1.001).any():
            return False
        grid = candidates(self.scenario)
        # A grid without room is given more positions, and the same ones for every model.
        chosen = [as_points(r.layout) for r in self._found if MODELS[r.model].on_grid]
        if not any(_stand_on(layout, grid) for layout in chosen):
            grid = np.vstack([grid, *chosen])
        return _stand_on(points, grid) and _stand_on(pins, points)

    def _physics_verdict(self, simple: Result, accurate: Result) -> str:
        low, high = sorted((simple, accurate), key=_power_kw)
        more_pct = percent_more(_power_kw(high), _power_kw(low))
        if more_pct < wording.ZERO_PCT:
            return (
                "The simple wake model picks as good a layout as the accurate one: both make "
                f"{wording.energy(high.aep_gwh)} a year, and any difference is too small to matter."
            )
        kinds = ("accurate", "simple") if high is accurate else ("simple", "accurate")
        lead = (
            f"The {kinds[0]} wake model's layout ({_name(high)}) makes {wording.percent(more_pct)} "
            f"more than the {kinds[1]} model's ({_name(low)})"
        )
        if more_pct < NEGLIGIBLE_PCT:
            return f"{lead}: a difference too small to matter."
        return f"{lead}{self._cause(low, high, more_pct)}."

    def _cause(self, low: Result, high: Result, more_pct: float) -> str:
        """A clause on why `low` lost: its physics only if its solver left too little to gain."""
        objective = MODELS[low.model].superposition
        own_kw, rival_kw = (predicted_kw(r.scenario, r.layout)[objective] for r in (low, high))
        if not is_optimal(own_kw, rival_kw):
            return ", but that is the solver's doing: it fell short even by its own physics"
        gaps = [
            gap_pct(r.model_power_kw, self.bound_kw(MODELS[r.model].superposition))
            for r in (low, high)
        ]
        if gaps[0] is None:
            return ", but nothing is proven about the weaker one, so it may be the solver's doing"
        proven = "reported" if any(result.reported for result in self.results) else "proven"
        if more_pct <= gaps[0]:
            return f", but that is within the {proven} gaps, so it may be the solver's doing"
        if objective == "squares":
            return ", which comes from the approximations that both models make"
        return f", which is more than {_name(low)}'s {proven} gap: {_MISLED}"

    def _off_grid(self, *on_grid: Result) -> str:
        best = max(self._found, key=_power_kw)
        more_pct = percent_more(_power_kw(best), max(map(_power_kw, on_grid)))
        if more_pct < wording.ZERO_PCT:
            return ""
        return f"Leaving the grid ({_name(best)}) adds {wording.percent(more_pct)}."

    def _ranking(self) -> str:
        """The verdict for results that do not set one physics against the other."""
        best, *rest = sorted(self._found, key=_power_kw, reverse=True)
        lead = f"{_name(best)}'s layout makes {wording.energy(best.aep_gwh)} a year"
        if not rest:
            return f"{lead}."
        more_pct = percent_more(_power_kw(best), _power_kw(rest[0]))
        if more_pct < wording.ZERO_PCT:
            return f"{lead}, as does {_name(rest[0])}'s: any difference is too small to matter."
        lead += f", {wording.percent(more_pct)} more than {_name(rest[0])}'s"
        if more_pct < NEGLIGIBLE_PCT:
            return f"{lead}: a difference too small to matter."
        off_grid = [r for r in (best, rest[0]) if not MODELS[r.model].on_grid]
        if len(off_grid) == 1:
            return f"{lead}; only {_name(off_grid[0])} may leave the grid."
        return f"{lead}. They share one physics, so that may be the solver's doing."


def is_idle(result: Result) -> bool:
    """Whether the layout is only the one that the solve began with, and so says nothing."""
    return result.found_by == "start" and result.status != "optimal"


def _stand_on(points: Floats, places: Floats) -> bool:
    return bool((distances_m(points, places) < _ON_CANDIDATE_M).any(axis=1).all())


def _name(result: Result) -> str:
    return MODELS[result.model].short


def _power_kw(result: Result) -> float:
    return result.power_kw or 0.0
