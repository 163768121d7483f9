"""When do simple wakes mislead? Both of their errors against the count, and what they cost."""

from dataclasses import dataclass
from functools import cached_property
from typing import Annotated, Any, Self

from pydantic import Field

from core import wording
from core.arrays import Layout
from core.jobs.request import Request
from core.money.finance import Finance, Forecast
from core.physics.flow import annual_gwh
from core.problem.wakes import predicted_kw
from core.referee import Evaluation
from core.scenario import Scenario
from core.scenario.base import ValidatedData, Whole
from core.search.grid.both_wakes import FULL
from core.solving import sentences
from core.solving.sentences import percent_more
from core.studies import Study, TextTable, on_grid_of
from core.studies.finding import NEGLIGIBLE_PCT, Finding, forecast_words

METHOD = (
    "A trial-and-error search laid out each count on the models' grid for the most energy, once "
    "under each kind of wakes. Nothing is proven about these layouts. A forecast is a model's own "
    "prediction, and its error is against what accurate wakes predict for the same layout. Every "
    "other figure is re-evaluated."
)


class _Inputs(ValidatedData):
    """How many counts may be tried. The search chooses which, once it knows how many fit."""

    most_counts: Annotated[Whole, Field(ge=1, le=40)] = 14


@dataclass(frozen=True)
class Choice:
    """The layout that one kind of wakes chose for one count."""

    evaluation: Evaluation
    forecast_gwh: float  # Under those wakes.
    forecast_npv: float
    npv: float  # By the referee.

    @property
    def turbines(self) -> int:
        return len(self.evaluation.layout)


@dataclass(frozen=True)
class CountErrors:
    """One count under both kinds of wakes."""

    simple: Choice
    accurate: Choice
    finding: Finding

    @property
    def turbines(self) -> int:
        return self.simple.turbines

    @classmethod
    def of(cls, scenario: Scenario, simple: Evaluation, accurate: Evaluation) -> "CountErrors":
        def choice(found: Evaluation, forecast_kw: float) -> Choice:
            forecast = Forecast(found.layout, annual_gwh(forecast_kw))
            values = (Finance.of(scenario, each).npv for each in (forecast, found))
            return Choice(found, forecast.aep_gwh, *values)

        seen = predicted_kw(scenario, simple.layout)
        finding = Finding(
            len(simple.layout),
            percent_more(seen["linear"], seen["squares"]),
            percent_more(simple.power_kw, accurate.power_kw),
        )
        accurate_kw = predicted_kw(scenario, accurate.layout)["squares"]
        return cls(choice(simple, seen["linear"]), choice(accurate, accurate_kw), finding)


class SimpleWakesStudy(Study[_Inputs]):
    """Layouts under simple and accurate wakes, from one turbine to as many as were found room for.

    Its results come in pairs of one count, simple wakes first."""

    kind = "simple-wakes"
    title = "When simple wakes mislead"
    chooses_counts = True

    @classmethod
    def of(cls, scenario: Scenario, inputs: Any) -> Self:
        asked = _Inputs.from_dict(inputs)
        return cls(scenario, asked, (on_grid_of(scenario, scenario),) * (2 * asked.most_counts))

    def request(self, seconds: float, seed: int = 0, start: Layout = ()) -> Request:
        return Request.both_wakes(self.variants, seconds=seconds, seed=seed)

    @cached_property
    def points(self) -> tuple[CountErrors, ...]:
        """The counts that have both layouts, from the fewest."""
        found = [result.evaluation for result in self.results]
        points = {
            len(simple.layout): CountErrors.of(self.scenario, simple, accurate)
            for simple, accurate in zip(found[::2], found[1::2], strict=False)
            if simple and accurate and len(simple.layout) == len(accurate.layout)
        }
        return tuple(points[count] for count in sorted(points))

    @property
    def own(self) -> CountErrors | None:
        """The scenario's own count, if room was found for it."""
        return next((p for p in self.points if p.turbines == self.scenario.turbines), None)

    @property
    def advice(self) -> tuple[Choice, Choice] | None:
        """The layout that simple wakes, and that accurate wakes, forecast to be worth most."""
        if not self.points[1:]:
            return None
        simple, accurate = (
            max(choices, key=lambda choice: choice.forecast_npv)
            for choices in zip(*((p.simple, p.accurate) for p in self.points), strict=True)
        )
        return simple, accurate

    @property
    def sentence(self) -> str:
        if not self.points:
            if self.running or not self.results:
                return "No count has a layout yet."
            return f"No count has a layout. {sentences.status_sentence(self.results[0])}"
        most = self.points[-1].turbines
        worst = max(self.points, key=lambda point: abs(point.finding.forecast_pct))
        poorest = min(self.points, key=lambda point: point.finding.layout_pct)
        less_pct = -poorest.finding.layout_pct
        if less_pct < wording.ZERO_PCT:
            where = "its layout is always as good as the accurate model's"
        else:
            where = f"its layout makes at most {wording.percent(less_pct)} less than the accurate "
            where += "model's" + f" (with {poorest.turbines})" * (less_pct >= NEGLIGIBLE_PCT)
        if abs(worst.finding.forecast_pct) < wording.ZERO_PCT:
            how_much = "Its forecast is always right"
        else:
            how_much = (
                f"At worst, with {worst.turbines}, {forecast_words(worst.finding.forecast_pct)}"
            )
        full = ", the most that we found room for on the grid" * self._ends_full
        return (
            f"We tried the simple wake model with up to {wording.count(most, 'turbine')}{full}. "
            f"{how_much}, and {where}."
        )

    @property
    def consequence(self) -> str:
        """How many turbines each model advises, and what following the simple one costs."""
        if not self.advice:
            return ""
        simple, accurate = self.advice
        currency = self.scenario.costs.currency
        if accurate.forecast_npv <= 0 and simple.forecast_npv <= 0:
            return "At these costs neither model finds a count that pays, so neither would build."
        worth = wording.money(accurate.npv, currency)
        advised = wording.count(accurate.turbines, "turbine")
        simple_count = wording.count(simple.turbines, "turbine")
        # A model that finds no count that pays advises not to build, which is worth nothing.
        simple_npv, accurate_npv = (c.npv * (c.forecast_npv > 0) for c in self.advice)
        if simple.forecast_npv <= 0:
            said = f"By value, the accurate model advises {advised} and the simple one none"
        elif accurate.forecast_npv <= 0:
            said = f"By value, the simple model advises {simple_count} and the accurate one none"
        elif simple.turbines == accurate.turbines:
            said = f"By value, both models advise {advised}"
        else:
            said = f"By value, the simple model advises {simple_count} and the accurate one "
            said += str(accurate.turbines)
        cost = accurate_npv - simple_npv
        # With one count and layouts as good as each other, what is left is the luck of cables.
        if (
            simple.turbines == accurate.turbines
            and simple_npv
            and accurate_npv
            and self._is_as_good(simple)
        ):
            return f"{said}, in layouts that make much the same."
        if cost <= 0:
            return f"{said}. Following the simple one would cost nothing."
        share = f", of a farm worth {worth}" * (0 < cost < accurate_npv)
        return (
            f"{said}. Following the simple one would cost {wording.money(cost, currency)}{share}."
        )

    @property
    def _ends_full(self) -> bool:
        most = self.points[-1].turbines
        return any(FULL in result.message and len(result.layout) == most for result in self.results)

    def _is_as_good(self, simple: Choice) -> bool:
        return any(p.simple is simple and p.finding.is_settled for p in self.points)

    @property
    def cautions(self) -> list[str]:
        """What limits the answer."""
        counts = [point.turbines for point in self.points]
        is_coarse = any(
            counts[0] <= beside <= counts[-1] and beside not in counts
            for choice in self.advice or ()
            if choice.forecast_npv > 0
            for beside in (choice.turbines - 1, choice.turbines + 1)
        )
        coarse = f"The advice is the best of the {len(counts)} counts that were tried."
        alone = len(counts) == 1 and not self._ends_full
        hurried = "There was no time to try other counts: allow more."
        return self._cut_short() + [coarse] * is_coarse + [hurried] * alone

    @property
    def notes(self) -> list[str]:
        return list(filter(None, [self.consequence, *self.cautions, METHOD])) if self.points else []

    @property
    def table(self) -> TextTable:
        million = f"{self.scenario.costs.currency} million"
        return [
            {
                "Turbines": str(point.turbines),
                "Forecast error (%)": wording.number(point.finding.forecast_pct, 2, signed=True),
                "Layout error (%)": wording.number(point.finding.layout_pct, 2, signed=True),
                "Simple forecast (GWh/yr)": wording.significant(point.simple.forecast_gwh, 4),
                "Simple layout makes (GWh/yr)": wording.significant(
                    point.simple.evaluation.aep_gwh, 4
                ),
                "Accurate forecast (GWh/yr)": wording.significant(point.accurate.forecast_gwh, 4),
                "Accurate layout makes (GWh/yr)": wording.significant(
                    point.accurate.evaluation.aep_gwh, 4
                ),
                f"Simple forecast of value ({million})": _millions(point.simple.forecast_npv),
                f"Simple layout's value ({million})": _millions(point.simple.npv),
                f"Accurate forecast of value ({million})": _millions(point.accurate.forecast_npv),
                f"Accurate layout's value ({million})": _millions(point.accurate.npv),
            }
            for point in self.points
        ]


def _millions(amount: float) -> str:
    return wording.significant(amount / 1e6)
