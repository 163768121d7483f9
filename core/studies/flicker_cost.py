"""What does a flicker limit cost? Moving the turbines, beside simply stopping them."""

import math
from functools import cached_property
from typing import Any, Self

from core import wording
from core.errors import InputError
from core.referee import Evaluation
from core.scenario import Scenario
from core.studies.at_home import USUAL_FLICKER_HOURS
from core.studies.neighbours import worst_flicker_hours
from core.studies.rule_cost import TradeOff, TradePoint
from core.studies.standstill import ABOUT_STANDSTILL, Standstill, standstill

_ROUND_HOURS = (0, 5, 10, 20, 30, 50, 100, 200)


class FlickerStudy(TradeOff):
    """Energy against the flicker limit at homes, as `core.flicker_tradeoff` returns it."""

    kind = "flicker"
    title = "What a flicker limit costs"
    field, rule, unit = "flicker_limit_hours", "flicker limit", "hours a year"
    span, step = (0.0, 8760.0), 5.0

    @classmethod
    def of(cls, scenario: Scenario, inputs: Any) -> Self:
        if scenario.site.homes and not scenario.site.orientation:
            raise InputError(
                "Shadows depend on where the site is: add site.latitude_deg, or a crs."
            )
        return super().of(scenario, inputs)

    @staticmethod
    def _strictness(level: float | None) -> float:
        return -math.inf if level is None else -level

    @staticmethod
    def label(level: float | None) -> str:
        return "No limit" if level is None else wording.hours(level)

    @staticmethod
    def around(asked: float, now: float) -> list[float]:
        return [level for level in _ROUND_HOURS if level <= max(1.7 * max(asked, now), 10)]

    @staticmethod
    def suggestion(scenario: Scenario, layout: Evaluation | None) -> tuple[float, float]:
        now = scenario.site.flicker_limit_hours
        if now is None:
            now = FlickerStudy._highest(scenario, layout.flicker_hours if layout else ())
        stricter = [level for level in _ROUND_HOURS if level < now and level <= USUAL_FLICKER_HOURS]
        return now, max(stricter, default=0)

    @cached_property
    def standstills(self) -> dict[float | None, Standstill]:
        """By level: what it takes to keep it with the layout that was found for the scenario's own
        level, by stopping turbines. Empty until the search has ended."""
        own = next((p.result.evaluation for p in self.points if p.level == self.own_level), None)
        if self.running or not own:
            return {}
        return {self._level(variant): standstill(variant, own) for variant in self.variants}

    @property
    def notes(self) -> list[str]:
        stopping = self.standstills.get(self.asked.level) if self.asked else None
        if not (stopping and stopping.turbines):
            return super().notes
        return [stopping.sentence, *super().notes, ABOUT_STANDSTILL]

    def _more_columns(self, point: TradePoint) -> dict[str, str]:
        found, stopping = point.result.evaluation, self.standstills.get(point.level)
        return {
            "Worst flicker": wording.hours(worst_flicker_hours(found) if found else None),
            "Or stop for": wording.hours(stopping.hours if stopping else None),
            "Change by stopping": wording.percent(
                -stopping.lost_pct if stopping else None, signed=True
            ),
        }
