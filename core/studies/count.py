"""How many turbines? Energy and money against the count."""

from dataclasses import dataclass
from functools import cached_property
from typing import Annotated, Any, Self

from pydantic import AfterValidator, Field

from core import limits, wording
from core.arrays import Layout
from core.jobs.request import Request
from core.money.finance import Finance
from core.money.sentences import irr_label
from core.referee import Evaluation
from core.scenario import Scenario
from core.scenario.base import ValidatedData, Whole
from core.solving import sentences
from core.solving.options import Objective
from core.solving.result import Result
from core.studies import Study, TextTable, on_grid_of

# The headline compares the scenario's own count with this many more.
MORE = 5


class Counts(ValidatedData):
    """The turbine counts to try, sorted and without repeats."""

    counts: Annotated[
        tuple[Annotated[Whole, Field(ge=1, le=limits.TURBINES)], ...],
        Field(min_length=1, max_length=limits.TURBINES),
        AfterValidator(lambda counts: tuple(sorted(set(counts)))),
    ]
    objective: Objective = "energy"


@dataclass(frozen=True)
class CountPoint:
    """The energy and money of one turbine count for which a layout was found."""

    result: Result
    evaluation: Evaluation
    finance: Finance
    # What each turbine since the count before has added to the energy after wakes.
    gain_gwh: float | None

    @property
    def turbines(self) -> int:
        return len(self.evaluation.layout)

    def to_dict(self) -> dict[str, Any]:
        finance = self.finance
        return {
            "turbines": self.turbines,
            "status": self.result.status,
            "power_kw": self.evaluation.power_kw,
            "aep_gwh": self.evaluation.aep_gwh,
            "wake_loss_pct": self.evaluation.wake_loss_pct,
            "gain_gwh": self.gain_gwh,
            "delivered_gwh": finance.delivered_gwh,
            "capacity_factor_pct": finance.capacity_factor_pct,
            "lcoe_per_mwh": finance.lcoe_per_mwh,
            "npv": finance.npv,
            "payback_years": finance.payback_years,
            "irr_pct": finance.irr_pct,
            "p90_gwh": self.evaluation.p90_gwh,
            "cable_km": self.evaluation.cable_km,
            "homes": finance.homes,
            "co2_tonnes": finance.co2_tonnes,
            "layout": [list(point) for point in self.evaluation.layout],
        }


class CountStudy(Study[Counts]):
    """A search at each of several turbine counts, as `core.sweep` returns it."""

    kind = "count"
    title = "How many turbines"

    @classmethod
    def of(cls, scenario: Scenario, inputs: Any) -> Self:
        asked = Counts.from_dict(inputs)
        base = on_grid_of(scenario, scenario.changed(turbines=asked.counts[-1]))
        return cls(scenario, asked, tuple(base.changed(turbines=n) for n in asked.counts))

    def request(self, seconds: float, seed: int = 0, start: Layout = ()) -> Request:
        settings = {"seconds": seconds, "seed": seed, "objective": self.inputs.objective}
        return Request.series(self.variants, False, start=start, **settings)

    @cached_property
    def points(self) -> tuple[CountPoint, ...]:
        """The counts that have a layout, priced at the study's own costs, which may be newer."""
        points: list[CountPoint] = []
        turbines, aep_gwh = 0, 0.0
        for result in self.results:
            if (found := result.evaluation) is None:
                continue
            added = len(found.layout) - turbines
            gain_gwh = (found.aep_gwh - aep_gwh) / added if points or added == 1 else None
            found = found.priced_for(self.scenario)
            points.append(CountPoint(result, found, Finance.of(self.scenario, found), gain_gwh))
            turbines, aep_gwh = len(found.layout), found.aep_gwh
        return tuple(points)

    @property
    def unplaced(self) -> list[Result]:
        """The counts whose search ended without a layout."""
        return [r for r in self.results if not r.evaluation and r.status != "running"]

    @property
    def answers_more(self) -> bool:
        """Whether it tries the scenario's own count, and `MORE` more."""
        own = self.scenario.turbines
        return {own, own + MORE} <= set(self.inputs.counts)

    @property
    def cheapest(self) -> CountPoint | None:
        """The count with the lowest cost of energy."""
        priced = [point for point in self.points if point.finance.lcoe_per_mwh is not None]
        return min(priced, key=lambda point: point.finance.lcoe_per_mwh or 0, default=None)

    @property
    def most_valuable(self) -> CountPoint | None:
        return max(self.points, key=lambda point: point.finance.npv, default=None)

    @property
    def sentence(self) -> str:
        if not self.points:
            if self.running or not self.results:
                return "No count has a layout yet."
            return f"No count has a layout. {sentences.status_sentence(self.results[0])}"
        own = self.scenario.turbines
        here = min(self.points, key=lambda point: abs(point.turbines - own))
        more = [point for point in self.points if point.turbines > here.turbines]
        if more:
            return _step(here, min(more, key=lambda p: abs(p.turbines - here.turbines - MORE)))
        said = (
            _step(*self.points[-2:])
            if self.points[1:]
            else sentences.yield_sentence(here.evaluation)
        )
        beyond = [r.scenario.turbines for r in self.unplaced if r.scenario.turbines > here.turbines]
        return f"No layout was found for {beyond[0]} turbines. {said}" if beyond else said

    @property
    def notes(self) -> list[str]:
        notes = [
            *self._cut_short(),
            self._best_counts(),
            self._why_they_differ(),
            self._edge_of_range(),
        ]
        return [note for note in (*notes, self.unplaced_sentence) if note and self.points]

    @property
    def unplaced_sentence(self) -> str:
        if not self.unplaced:
            return ""
        counts = wording.listed((str(r.scenario.turbines) for r in self.unplaced), "or")
        why = sentences.status_sentence(self.unplaced[0])
        return f"No layout was found for {counts} turbines. {why}"

    @property
    def table(self) -> TextTable:
        currency = self.scenario.costs.currency
        best = {"Cheapest energy": self.cheapest, "Highest value": self.most_valuable}
        has_cables = self.scenario.site.substation is not None
        rows = {}
        for point in self.points:
            finance = point.finance
            marks = [mark for mark, marked in best.items() if marked is point]
            marks += ["Breaks a rule"] * bool(point.evaluation.breaches)
            rows[point.turbines] = {
                "After wakes (GWh/yr)": wording.significant(finance.aep_gwh),
                "Gain per turbine (GWh/yr)": wording.significant(point.gain_gwh),
                "Wake loss (%)": wording.number(point.evaluation.wake_loss_pct, 1),
                "Delivered (GWh/yr)": wording.significant(finance.delivered_gwh),
                "Delivered, P90 (GWh/yr)": wording.significant(point.evaluation.p90_gwh),
                "Capacity factor (%)": wording.number(finance.capacity_factor_pct, 1),
                f"Building cost ({currency} million)": wording.significant(
                    finance.build_cost / 1e6
                ),
                f"Cost of energy ({currency}/MWh)": wording.significant(finance.lcoe_per_mwh),
                f"Net present value ({currency} million)": wording.significant(finance.npv / 1e6),
                "Payback (years)": wording.number(finance.payback_years, 1),
                "Rate of return": irr_label(finance),
                "Note": "; ".join(marks),
                **({"Cable (km)": wording.number(finance.cable_km, 1)} if has_cables else {}),
                "Homes supplied": wording.roughly(finance.homes),
                "CO₂ avoided (t/yr)": wording.roughly(finance.co2_tonnes),
            }
        blank = dict.fromkeys(next(iter(rows.values()), {}), wording.MISSING)
        return [
            {"Turbines": str(result.scenario.turbines)}
            | rows.get(len(result.layout), blank | {"Note": sentences.status_label(result)})
            for result in self.results
        ]

    def summary(self) -> dict[str, Any]:
        """What `wakewise sweep --json` prints."""
        return {
            "points": [point.to_dict() for point in self.points],
            "unplaced": [
                {
                    "turbines": result.scenario.turbines,
                    "status": result.status,
                    "message": sentences.status_sentence(result),
                }
                for result in self.unplaced
            ],
            "currency": self.scenario.costs.currency,
            "best_by_lcoe": self.cheapest.turbines if self.cheapest else None,
            "best_by_npv": self.most_valuable.turbines if self.most_valuable else None,
            "verdict": " ".join([self.sentence, *self.notes]),
        }

    def _best_counts(self) -> str:
        cheapest, best = self.cheapest, self.most_valuable
        if not (cheapest and best):
            return ""
        currency = self.scenario.costs.currency
        cost = f"{wording.money(cheapest.finance.lcoe_per_mwh, currency)} per MWh"
        said = f"Energy is cheapest with {wording.count(cheapest.turbines, 'turbine')}, at {cost}"
        value = wording.money(best.finance.npv, currency)
        if best.finance.npv < 0:
            price = wording.money(self.scenario.costs.price_per_mwh, currency)
            return (
                f"{said}. That is above the price of {price}, so no count tried pays its way; "
                f"the loss is least with {best.turbines}, a net present value of {value}."
            )
        count = "that count too" if best is cheapest else best.turbines
        return f"{said}, and the farm is worth most with {count}: {value} in today's money."

    def _why_they_differ(self) -> str:
        cheapest, best = self.cheapest, self.most_valuable
        if not (cheapest and best) or best is cheapest:
            return ""
        if best.turbines > cheapest.turbines:
            return (
                f"The two differ because each turbine beyond {cheapest.turbines} adds wakes, which "
                f"raises the average cost, yet up to {best.turbines} they earn more than they cost."
            )
        return (
            "The two differ because more turbines share the fixed cost, which lowers the average "
            "cost, yet they earn less than they cost."
        )

    def _edge_of_range(self) -> str:
        if not (best := self.most_valuable):
            return ""
        if best.finance.npv > 0 and best.turbines == self.inputs.counts[-1]:
            return f"{best.turbines} is the most that was tried: more may be worth more still."
        if best.turbines == self.inputs.counts[0] > _fewest(self.scenario):
            return f"{best.turbines} is the fewest that was tried: fewer may be worth more."
        return ""


def suggested_counts(scenario: Scenario) -> range:
    """A range around the scenario's own count that holds it and `MORE` more."""
    own = scenario.turbines
    step, below, above = (1, own, MORE) if own <= MORE else (MORE, 3, 4)
    below = min(below, (own - _fewest(scenario)) // step)
    return range(own - below * step, min(own + above * step, limits.TURBINES) + 1, step)


def _fewest(scenario: Scenario) -> int:
    return max(1, len(scenario.site.pinned))


def _step(fewer: CountPoint, more: CountPoint) -> str:
    """A sentence on what the turbines between two counts bring."""
    added = more.turbines - fewer.turbines
    gain_gwh = more.finance.aep_gwh - fewer.finance.aep_gwh
    subject = (
        f"{wording.count(added, 'more turbine')} ({more.turbines} instead of {fewer.turbines})"
    )
    ending = "s" * (added == 1)
    if gain_gwh <= 0:
        return f"{subject} bring{ending} no more energy."
    homes = wording.roughly(more.finance.homes - fewer.finance.homes)
    change = more.finance.npv - fewer.finance.npv
    value = wording.money(abs(change), more.finance.costs.currency)
    return (
        f"{subject} bring{ending} {wording.energy(gain_gwh)} more a year after wakes, enough for "
        f"{homes} more homes, and {'raise' if change >= 0 else 'lower'}{ending} the farm's value "
        f"by {value}."
    )
