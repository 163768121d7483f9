"""What does protecting the neighbours cost? Energy against a setback, noise or flicker limit."""

import math
from abc import abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Annotated, Any, ClassVar, Self

import numpy as np
from pydantic import Field

from core import wording
from core.arrays import as_points
from core.errors import InputError
from core.physics.rules import breaches, broken_already
from core.referee import Evaluation
from core.scenario import Scenario
from core.scenario.base import Number, ValidatedData
from core.scenario.site import HomeRule
from core.solving import sentences
from core.solving.registry import MODELS
from core.solving.result import Result
from core.studies import Study, TextTable, on_grid_of
from core.studies.neighbours import loudest_db, with_own

# A smaller change of energy than this is within the scatter of the search.
NEGLIGIBLE_PCT = 0.05


class Levels(ValidatedData):
    """The limits or setbacks to try. The scenario's own is always tried as well."""

    levels: Annotated[tuple[Number, ...], Field(min_length=1, max_length=40)]
    asked: Number | None = None  # The level that the sentence is about; else the strictest.


@dataclass(frozen=True)
class TradePoint:
    """The best layout at one level of a rule, and what that level costs."""

    level: float | None  # None is no limit.
    result: Result
    # Energy given up against the scenario's own level; negative where the rule is looser.
    cost_gwh: float | None
    cost_pct: float | None


class TradeOff(Study[Levels]):
    """A search at each level of one rule, from the loosest to the strictest.

    Where room for all the turbines is not found, a level is judged by as many as are placed.
    Homes with their own value of the rule keep it at every level."""

    fewer_if_needed = True

    field: ClassVar[HomeRule]  # Of the site.
    rule: ClassVar[str]
    unit: ClassVar[str]
    span: ClassVar[tuple[float, float]]  # The levels that may be asked about.
    step: ClassVar[float]
    no_rule: ClassVar[float | None] = None  # The level that forbids nothing.

    @staticmethod
    @abstractmethod
    def _strictness(level: float | None) -> float: ...

    @staticmethod
    @abstractmethod
    def label(level: float | None) -> str: ...

    @staticmethod
    @abstractmethod
    def around(asked: float, now: float) -> list[float]:
        """Levels that reach a little past the one asked about and the present one."""

    @staticmethod
    @abstractmethod
    def suggestion(scenario: Scenario, layout: Evaluation | None) -> tuple[float, float]:
        """The level as it is, and a stricter one that is worth asking about."""

    @classmethod
    def heading(cls, words: str = "") -> str:
        """The rule with its unit, for an axis or a control."""
        unit = f", {cls.unit}" if "(" in cls.unit else f" ({cls.unit})"
        return cls.rule.capitalize() + words + unit

    @classmethod
    def of(cls, scenario: Scenario, inputs: Any) -> Self:
        asked = Levels.from_dict(inputs)
        if not scenario.site.homes:
            raise InputError(
                f"A {cls.rule} needs homes, and the scenario has none: add site.homes."
            )
        if len(with_own(scenario.site, cls.field)) == len(scenario.site.homes):
            raise InputError(
                f"Every home has its own {cls.rule}, so the site's changes nothing: clear the "
                "homes' own, or change those instead."
            )
        given = {getattr(scenario.site, cls.field), *asked.levels}
        levels = sorted(given | ({asked.asked} - {None}), key=cls._strictness)
        base = on_grid_of(scenario, scenario.with_site(**{cls.field: levels[0]}))
        return cls(scenario, asked, tuple(base.with_site(**{cls.field: x}) for x in levels))

    def with_results(self, results: Sequence[Result]) -> Self:
        """Each level takes the best of all the layouts that keep its rules, so that a looser
        level never shows less energy."""
        return super().with_results(best_for_each(self.variants, results))

    def about(self, level: float) -> Self:
        """The study with its sentence about another level, if that is one of those tried."""
        if level not in self.inputs.levels:
            return self
        inputs: Any = self.inputs.changed(asked=level)
        return replace(self, inputs=inputs)

    @property
    def own_level(self) -> float | None:
        return self._level(self.scenario)

    @cached_property
    def points(self) -> tuple[TradePoint, ...]:
        found = {self._level(result.scenario): result for result in self.results}
        own_gwh = found[self.own_level].aep_gwh if found else None
        points = []
        for level, result in found.items():
            cost_gwh = cost_pct = None
            if own_gwh and result.aep_gwh is not None:
                cost_gwh = own_gwh - result.aep_gwh
                cost_pct = 100 * cost_gwh / own_gwh
            points.append(TradePoint(level, result, cost_gwh, cost_pct))
        return tuple(points)

    @property
    def asked(self) -> TradePoint | None:
        """The point that the sentence is about."""
        if self.inputs.asked is None:
            return self.points[-1] if self.points else None
        return next((point for point in self.points if point.level == self.inputs.asked), None)

    @property
    def sentence(self) -> str:
        point = self.asked
        if point is None or (point.cost_pct is None and self.running):
            return "There are no layouts to compare yet."
        subject = f"A {self.rule} of {self.label(point.level)}"
        if point.level != self.own_level and self.own_level != self.no_rule:
            subject += f" instead of {self.label(self.own_level)}"
        if own := with_own(self.scenario.site, self.field):
            subject += f", except at {wording.count(len(own), 'home')} with "
            subject += "their own," if own[1:] else "its own,"
        if not point.result.evaluation:
            proven = point.result.status == "infeasible"
            outcome = "leaves no layout" if proven else "has no known layout"
            outcome += " on the grid" * MODELS[point.result.model].on_grid
            return f"{subject} {outcome}. {sentences.status_sentence(point.result)}"
        room, wanted = len(point.result.layout), self.scenario.turbines
        if room < wanted and self.running:
            return f"{subject}: still looking for room for all {wanted} turbines."
        short = f": room was found for only {room} of the {wanted} turbines" * (room < wanted)
        if point.cost_gwh is None or point.cost_pct is None or point.level == self.own_level:
            return f"{subject} allows {wording.energy(point.result.aep_gwh)} a year{short}."
        if abs(point.cost_pct) < NEGLIGIBLE_PCT:
            return f"{subject} makes no difference to the energy that could be noticed{short}."
        share, amount = wording.percent(abs(point.cost_pct)), wording.energy(abs(point.cost_gwh))
        effect = (
            f"costs {share} of the energy" if point.cost_gwh > 0 else f"adds {share} more energy"
        )
        return f"{subject} {effect}, or {amount} a year{short}."

    @property
    def notes(self) -> list[str]:
        ended = [point for point in self.points if point.result.status != "running"]
        full = [p for p in ended if len(p.result.layout) == self.scenario.turbines]
        notes = self._cut_short()
        if full and len(full) < len(self.points) == len(ended):
            turbines = wording.count(self.scenario.turbines, "turbine")
            level = self.label(full[-1].level)
            notes.append(f"The strictest {self.rule} found with room for {turbines} is {level}.")
        short = [p for p in ended if p not in full and p.result.message]
        why = next((p for p in short if p is self.asked), short[0] if short else None)
        # The sentence itself tells why the level asked about has no layout.
        if why and (why is not self.asked or why.result.evaluation):
            notes.append(f"At {self.label(why.level)}: {why.result.message}")
        if already := [self.label(self._level(x)) for x in self.variants if broken_already(x)]:
            notes.append(
                f"Other turbines alone break a home's limit at {wording.listed(already)}. Ours "
                "may then add next to nothing there, but the home stays over its limit."
            )
        site = self.scenario.site
        if names := [site.home_name(home) for home in with_own(site, self.field)]:
            homes = wording.count(len(names), "home") if names[3:] else wording.listed(names)
            keep = "keep their" if names[1:] else "keeps its"
            notes.append(f"{homes} {keep} own {self.rule} at every level.")
        return notes

    @property
    def table(self) -> TextTable:
        rows = []
        for point in self.points:
            result, found = point.result, point.result.evaluation
            change_pct = None if point.cost_pct is None else -point.cost_pct
            own = " (as now)" * (point.level == self.own_level)
            rows.append(
                {
                    self.rule.capitalize(): self.label(point.level) + own,
                    "Turbines": str(len(found.layout)) if found else sentences.status_label(result),
                    "After wakes (GWh/yr)": wording.significant(result.aep_gwh, 4),
                    "Change": wording.percent(change_pct, signed=True),
                }
                | self._more_columns(point)
            )
        return rows

    def _more_columns(self, point: TradePoint) -> dict[str, str]:
        found = point.result.evaluation
        return {"Loudest home": wording.decibels(loudest_db(found) if found else None)}

    @classmethod
    def _highest(cls, scenario: Scenario, by_home: Sequence[float | None]) -> float:
        """The highest of these figures at a home that follows the site's rule, or else 0."""
        own = set(with_own(scenario.site, cls.field))
        return max((x or 0 for home, x in enumerate(by_home) if home not in own), default=0)

    def _level(self, scenario: Scenario) -> float | None:
        level: float | None = getattr(scenario.site, self.field)
        return level


class NoiseStudy(TradeOff):
    """Energy against the noise limit at homes, as `core.noise_tradeoff` returns it."""

    kind = "noise"
    title = "What a noise limit costs"
    field, rule, unit = "noise_limit_db", "noise limit", "dB(A)"
    span, step = (1.0, 140.0), 1.0

    @staticmethod
    def _strictness(level: float | None) -> float:
        return -math.inf if level is None else -level

    @staticmethod
    def label(level: float | None) -> str:
        return "No limit" if level is None else wording.decibels(level)

    @staticmethod
    def around(asked: float, now: float) -> list[float]:
        low, high = sorted((round(asked), round(now)))
        step = max(1, math.ceil((high - low + 4) / 9))
        return [level for level in range(high + 2, low - 3, -step) if 0 < level <= 140]

    @staticmethod
    def suggestion(scenario: Scenario, layout: Evaluation | None) -> tuple[float, float]:
        heard_db = NoiseStudy._highest(scenario, layout.noise_db if layout else ())
        now_db = scenario.site.noise_limit_db or math.ceil(heard_db or 45)
        return now_db, max(now_db - 5, 1)


class SetbackStudy(TradeOff):
    """Energy against the least distance from homes, as `core.setback_tradeoff` returns it."""

    kind = "setback"
    title = "What a setback costs"
    field, rule, unit = "setback_m", "setback", "m"
    span, step, no_rule = (0.0, 50_000.0), 250.0, 0

    @staticmethod
    def _strictness(level: float | None) -> float:
        return level or 0

    @staticmethod
    def label(level: float | None) -> str:
        return wording.length(level or 0)

    @staticmethod
    def around(asked: float, now: float) -> list[float]:
        low, high = sorted((asked, now))
        step = 250 * max(1, math.ceil((high - low) / 1250))
        steps = range(math.ceil(low / step) - 1, math.floor(high / step) + 3)
        return [step * n for n in steps if 0 <= step * n <= 50_000]

    @staticmethod
    def suggestion(scenario: Scenario, layout: Evaluation | None) -> tuple[float, float]:
        now_m = scenario.site.setback_m
        return now_m, 1000 if now_m < 1000 else min(now_m + 250, 50_000)


def best_for_each(variants: Sequence[Scenario], results: Sequence[Result]) -> list[Result]:
    """For each variant of a site's rules, the best of all the results that keep them."""
    found = [result for result in results if result.evaluation]
    ranked = sorted(found, key=lambda r: (-len(r.layout), -(r.power_kw or 0)))
    return [_best(*pair, ranked) for pair in zip(variants, results, strict=True)]


def _best(variant: Scenario, own: Result, ranked: list[Result]) -> Result:
    """The first of the ranked results that keeps this variant's rules, restated for it.

    Variants differ in their rules alone, so energy, noise and flicker carry over between them."""
    for rival in ranked:
        found = rival.evaluation
        assert found is not None
        known = {"noise": found.noise_db, "flicker": found.flicker_hours}
        measured = {name: np.array(x, dtype=float) for name, x in known.items() if None not in x}
        if not breaches(variant, as_points(found.layout), measured):
            if rival is own and len(found.layout) == variant.turbines:
                return own
            status = "time_limit" if rival.status == "optimal" else rival.status
            return Result(
                scenario=variant.changed(turbines=len(found.layout)),
                options=rival.options,
                status=status,
                seconds=rival.seconds,
                evaluation=replace(found, breaches=()),
                found_by=rival.found_by,
                message=own.message * (len(found.layout) < variant.turbines),
            )
    if own.evaluation:
        message = own.evaluation.violations[0]
        return Result(variant, own.options, "no_layout", own.seconds, message=message)
    return own
