"""What if the wind changes? Layouts in other winds, against layouts made for those winds."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Annotated, Any, Self

from pydantic import Field

from core import wording
from core.arrays import Layout
from core.errors import InputError
from core.referee import Evaluation, evaluate
from core.scenario import Scenario, Wind
from core.scenario.base import Number, Positions, Text, ValidatedData
from core.solving import sentences
from core.solving.result import Result
from core.studies import Study, TextTable, on_grid_of

AS_NOW = "As now"
# Less regret than this is within the scatter of the search.
_NEGLIGIBLE_PCT = 0.1


class GivenLayout(ValidatedData):
    """A layout to try in each wind, with its name."""

    name: Text
    layout: Annotated[Positions, Field(min_length=1)]


class WindChanges(ValidatedData):
    """The layouts and the winds to try. The study's sentence is about the first layout."""

    layouts: Annotated[tuple[GivenLayout, ...], Field(min_length=1, max_length=40)]
    regimes: Annotated[tuple[Wind, ...], Field(max_length=19)] = ()
    speed_pct: Annotated[Number, Field(gt=0, le=90)] = 10
    turn_deg: Annotated[Number, Field(gt=0, le=180)] = 30


@dataclass(frozen=True)
class Trial:
    """One layout in one wind."""

    layout: str
    wind: str
    aep_gwh: float
    change_pct: float | None  # Against the same layout in the scenario's own wind.
    # None before a search, and for a layout that has another count or breaks a rule.
    regret_pct: float | None


@dataclass(frozen=True)
class WindStudy(Study[WindChanges]):
    """Each layout's energy and regret in each wind, as `core.wind_stress` returns it.

    The winds are the scenario's own, weaker, stronger, turned each way, and the regimes. Energy
    is known at once; regret takes a search for each wind."""

    kind = "wind"
    title = "If the wind changes"

    winds: tuple[str, ...] = ()  # The name of each variant.
    evaluations: tuple[tuple[Evaluation, ...], ...] = ()  # By wind, then by layout.

    @classmethod
    def of(cls, scenario: Scenario, inputs: Any) -> Self:
        asked = WindChanges.from_dict(inputs)
        wind, speed, turn = scenario.wind, asked.speed_pct, asked.turn_deg
        winds = {
            AS_NOW: wind,
            f"{speed:g} % weaker": wind.altered(speed_factor=1 - speed / 100),
            f"{speed:g} % stronger": wind.altered(speed_factor=1 + speed / 100),
            f"Turned {turn:g}° clockwise": wind.altered(turn),
            f"Turned {turn:g}° anticlockwise": wind.altered(-turn),
        }
        for number, regime in enumerate(asked.regimes, 1):
            name = regime.name or "Regime"
            winds[name if regime.name and name not in winds else f"{name} {number}"] = regime
        base = on_grid_of(scenario, scenario)
        variants = tuple(base.changed(wind=wind) for wind in winds.values())
        evaluations = tuple(
            tuple(evaluate(variant, named.layout) for named in asked.layouts)
            for variant in variants
        )
        return cls(scenario, asked, variants, winds=tuple(winds), evaluations=evaluations)

    @cached_property
    def best_gwh(self) -> tuple[float | None, ...]:
        """The most that is known to be possible in each wind that has been searched. A given
        layout that beats the search's sets the standard instead, so regret is never negative."""
        best: list[float | None] = [None] * len(self.winds)
        for wind, result in enumerate(self.results):
            if result.evaluation:
                rivals = filter(self._is_rival, self.evaluations[wind])
                best[wind] = max(found.aep_gwh for found in (result.evaluation, *rivals))
        return tuple(best)

    @cached_property
    def trials(self) -> tuple[tuple[Trial, ...], ...]:
        """Each layout's figures in each wind: by layout, then by wind."""
        return tuple(
            tuple(self._trial(layout, wind) for wind in range(len(self.winds)))
            for layout in range(len(self.inputs.layouts))
        )

    @property
    def sentence(self) -> str:
        now, weaker = self.trials[0][:2]
        subject = f"If the wind is {weaker.wind}, the farm makes"
        if weaker.change_pct is None:
            return f"{subject} {wording.energy(weaker.aep_gwh)} a year; as it is, it makes none."
        return (
            f"{subject} {_more_or_less(weaker.change_pct)} energy: "
            f"{wording.energy(weaker.aep_gwh)} a year instead of {wording.energy(now.aep_gwh)}."
        )

    @property
    def notes(self) -> list[str]:
        return [self.turn_sentence, *self.regret_sentences]

    @property
    def turn_sentence(self) -> str:
        most_pct = max(abs(trial.change_pct or 0) for trial in self.trials[0][3:5])
        return (
            f"Turning the wind by {self.inputs.turn_deg:g}° either way changes the energy by "
            f"{wording.percent(most_pct)} at most."
        )

    @property
    def regret_sentences(self) -> list[str]:
        """What the first layout loses at worst, and which is safest. Empty before a search."""
        if not any(result.evaluation for result in self.results):
            ended = self.results and not self.running
            return [sentences.status_sentence(self.results[0])] if ended else []
        worst = [
            max(trials, key=lambda trial: trial.regret_pct or 0)
            for trials in self.trials
            if any(trial.regret_pct is not None for trial in trials)
        ]
        said = [_worst_sentence(worst[0])] if worst else []
        safest = min(worst, key=lambda trial: trial.regret_pct or 0, default=None)
        if safest and worst[1:] and (worst[0].regret_pct or 0) >= _NEGLIGIBLE_PCT:
            said.append(_safest_sentence(safest, worst[0]))
        if len(worst) < len(self.trials):
            turbines = wording.count(self.scenario.turbines, "turbine")
            said.append(f"Regret is given only for layouts of {turbines} that keep the rules.")
        for wind, result in zip(self.winds, self.results, strict=True):
            if not result.layout and not self.running:
                return [*said, f"No layout was made for “{wind}”. {result.message}"]
        return said + self._cut_short()

    @property
    def table(self) -> TextTable:
        return [
            {
                "Layout": trial.layout,
                "Wind": trial.wind,
                "After wakes (GWh/yr)": wording.significant(trial.aep_gwh, 4),
                "Change": wording.percent(trial.change_pct, signed=True),
            }
            | ({"Regret": wording.percent(trial.regret_pct)} if self.results else {})
            for trials in self.trials
            for trial in trials
        ]

    @property
    def energy_grid(self) -> TextTable:
        return self._grid(lambda trial: wording.significant(trial.aep_gwh, 4))

    @property
    def regret_grid(self) -> TextTable:
        return self._grid(lambda trial: wording.percent(trial.regret_pct))

    def _grid(self, cell: Callable[[Trial], str]) -> TextTable:
        """A row for each wind, and a column for each layout."""
        return [
            {"Wind": wind} | {f"“{trial.layout}”": cell(trial) for trial in trials}
            for wind, *trials in zip(self.winds, *self.trials, strict=True)
        ]

    def _is_rival(self, found: Evaluation) -> bool:
        """Whether a layout has the scenario's count and keeps its rules, as a search's does."""
        return len(found.layout) == self.scenario.turbines and not found.breaches

    def _trial(self, layout: int, wind: int) -> Trial:
        found, now_gwh = self.evaluations[wind][layout], self.evaluations[0][layout].aep_gwh
        best_gwh = self.best_gwh[wind]
        regret_pct = None
        if best_gwh is not None and self._is_rival(found):
            regret_pct = 100 * (1 - found.aep_gwh / best_gwh) if best_gwh else 0.0
        change_pct = 100 * (found.aep_gwh / now_gwh - 1) if now_gwh else None
        name = self.inputs.layouts[layout].name
        return Trial(name, self.winds[wind], found.aep_gwh, change_pct, regret_pct)


def named_layouts(layouts: Mapping[str, Layout]) -> list[dict[str, Any]]:
    """Layouts by name, as the plain data that `WindChanges.layouts` takes."""
    return [{"name": name, "layout": layout} for name, layout in layouts.items()]


def blended(scenario: Scenario, weights: Iterable[tuple[Wind, float]]) -> Scenario:
    """The scenario in a wind that follows each regime for its weight's share of the time."""
    used = [(wind, weight) for wind, weight in weights if weight != 0]
    if not used or not all(weight > 0 for _, weight in used):
        raise InputError("A blend needs weights of 0 or more, with at least one above 0.")
    total = sum(weight for _, weight in used)
    parts = [{"wind": wind, "share": weight / total} for wind, weight in used]
    return scenario.changed(wind={"name": "A blend of regimes", "blend": parts})


def blend_verdict(scenario: Scenario, result: Result, before: GivenLayout) -> tuple[bool, str]:
    """Whether a layout made for a blend beats another in that blend, and a sentence on it."""
    if not result.evaluation:
        return False, sentences.status_sentence(result)

    def gain_pct(judged_in: Scenario) -> float:
        new, old = (evaluate(judged_in, x).aep_gwh for x in (result.layout, before.layout))
        return sentences.percent_more(new, old)

    in_blend_pct = gain_pct(result.scenario)
    if in_blend_pct < wording.ZERO_PCT and len(result.layout) == len(before.layout):
        return False, f"The search found no better layout for this blend than “{before.name}”."
    return True, (
        f"The layout made for the blend makes {_more_or_less(in_blend_pct)} than “{before.name}” "
        f"in the blend, and {_more_or_less(gain_pct(scenario))} in the wind as it is now."
    )


def _worst_sentence(trial: Trial) -> str:
    if (trial.regret_pct or 0) < _NEGLIGIBLE_PCT:
        return f"In none of these winds did a search do noticeably better than “{trial.layout}”."
    return (
        f"At worst, in the wind “{trial.wind}”, “{trial.layout}” makes "
        f"{wording.percent(trial.regret_pct)} less than a layout made for that wind."
    )


def _safest_sentence(safest: Trial, first: Trial) -> str:
    if (first.regret_pct or 0) - (safest.regret_pct or 0) < _NEGLIGIBLE_PCT:
        return "None of the other layouts is noticeably safer."
    return (
        f"The safest layout is “{safest.layout}”, which never falls short by more than "
        f"{wording.percent(safest.regret_pct)}."
    )


def _more_or_less(change_pct: float) -> str:
    return f"{wording.percent(abs(change_pct))} {'more' if change_pct > 0 else 'less'}"
