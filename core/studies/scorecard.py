"""How do these layouts compare? One table of text, with the best of each row marked."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import NamedTuple, Self

from core import wording
from core.money.finance import rated_power_kw
from core.scenario import Scenario
from core.solving.frontier import CRITERIA, FrontierPoint, criteria_of, in_steps
from core.solving.named_layout import NamedLayout
from core.studies import TextTable
from core.studies.proposals import apart

SAME = "about the same"

_HINTS = {
    "energy": "made in a year",
    "value": "lifetime profit, today",
    "noise": "outdoors; a library is 40",
    "flicker": "moving shadows a year",
    "cable": "to the substation",
}


class Cell(NamedTuple):
    """One layout's entry in one row. All text is plain."""

    text: str  # With its unit: `138.8 GWh`.
    figure: str = ""  # Without it, for a narrow column: `138.8`. Empty in a row of words.
    change: str = ""  # Against the first column: `0.4 % less`.
    best: bool = False  # The best of its row, or too near it for anyone to notice.


class Row(NamedTuple):
    """One thing in which the layouts are compared."""

    key: str  # One of `frontier.CRITERIA`, or the name of a row of words, such as `turbines`.
    label: str
    unit: str  # Of the cells' `figure`.
    meaning: str  # A sentence for someone who has never met the term.
    cells: tuple[Cell, ...]
    tied: bool = False  # No difference could be noticed, so no cell is marked.

    @property
    def hint(self) -> str:
        """A few words to set under the label."""
        return _HINTS.get(self.key, "")


@dataclass(frozen=True)
class Scorecard:
    """Named layouts side by side. Each is judged by the referee in its own scenario.

    A row that no layout has a figure for is left out. Rows for the turbines, wind, limits and
    prices lead if the layouts differ in them, and a row for broken rules ends it if any are."""

    names: tuple[str, ...]
    rows: tuple[Row, ...]

    @classmethod
    def of(cls, layouts: Sequence[NamedLayout]) -> Self:
        if not layouts:
            return cls((), ())
        figures = (_figure_row(criterion, layouts) for criterion in CRITERIA)
        rows = (*_differences(layouts), *filter(None, figures), *_breaches(layouts))
        return cls(tuple(entry.name for entry in layouts), rows)

    @classmethod
    def blank(cls, scenario: Scenario, columns: int) -> Self:
        """The rows that this scenario's layouts will have, before any is known."""
        shown = [key for key in CRITERIA if key in (*criteria_of(scenario), "value")]
        cells = (Cell("…", "…"),) * columns
        rows = (Row(key, *_measure(key, scenario)[:3], cells) for key in shown)
        return cls(("…",) * columns, tuple(rows))

    @property
    def legend(self) -> str:
        """What the marks mean; empty if there are none."""
        if not any(cell.best for row in self.rows for cell in row.cells):
            return ""
        return "marks the best of each row, and any too close to it to notice."

    def table(self, mark: str = "*") -> TextTable:
        """Plain text with a line for each layout, and `mark` before each best figure."""
        return [
            {"Proposal": name}
            | {
                row.label + f" ({row.unit})" * bool(row.unit): f"{mark} " * cell.best
                + (cell.figure or cell.text)
                for row in self.rows
                for cell in [row.cells[column]]
            }
            for column, name in enumerate(self.names)
        ]


class _Measure(NamedTuple):
    label: str
    unit: str
    meaning: str
    figure: Callable[[float], str]
    change: Callable[[float, float], str]  # From the first column's value to this one.


def _measure(criterion: str, scenario: Scenario) -> _Measure:
    def way(was: float, now: float, down: str = "less", up: str = "more") -> str:
        return up if now > was else down

    if criterion == "energy":
        return _Measure(
            "Energy",
            "GWh",
            "Made in a year, after wakes. One GWh is a million kWh.",
            lambda gwh: wording.significant(gwh, 4),
            lambda a, b: f"{wording.number(100 * abs(b / a - 1), 1)} % {way(a, b)}" if a else "",
        )
    if criterion == "value":
        return _Measure(
            "Value",
            f"{scenario.costs.currency} million",
            "Lifetime income less all costs, in today's money (net present value).",
            lambda amount: wording.number(amount / 1e6, 2 if abs(amount) < 1e8 else 1),
            lambda a, b: f"{wording.significant(abs(b - a) / 1e6, 2)} million {way(a, b)}",
        )
    if criterion == "noise":
        return _Measure(
            "Loudest home",
            "dB",
            "Turbine noise outside the home that gets most, in dB(A). 3 dB less is like half as "
            "many turbines.",
            lambda level: wording.number(level, 1),
            lambda a, b: f"{wording.number(apart(a, b, 1), 1)} dB {way(a, b, 'quieter', 'louder')}",
        )
    if criterion == "flicker":
        return _Measure(
            "Worst flicker",
            "hours",
            "Moving shadows in a year at the home that gets most, if the sun always shone. A "
            "usual limit is 30 hours.",
            wording.number,
            lambda a, b: f"{wording.count(round(apart(a, b, 0)), 'hour')} {way(a, b)}",
        )
    return _Measure(
        "Cable",
        "km",
        "To the substation, in straight lines.",
        lambda km: wording.number(km, 1),
        lambda a, b: f"{wording.number(apart(a, b, 1), 1)} km {way(a, b)}",
    )


def _figure_row(criterion: str, layouts: Sequence[NamedLayout]) -> Row | None:
    column, scenario = CRITERIA.index(criterion), layouts[0].scenario
    points = [FrontierPoint.of(entry.evaluation) for entry in layouts]
    values = [point.figures[column] for point in points]
    known = {at: value for at, value in enumerate(values) if value is not None}
    if not known:
        return None
    measure = _measure(criterion, scenario)
    currencies = [entry.scenario.costs.currency for entry in layouts]
    if criterion == "value" and len(set(currencies)) > 1:  # No rate of exchange is known.
        cells = (Cell(wording.money(p.npv, c)) for p, c in zip(points, currencies, strict=True))
        return Row(criterion, measure.label, "", measure.meaning, tuple(cells))

    badness = in_steps(scenario, points)[:, column]
    figures = {at: measure.figure(value) for at, value in known.items()}
    least = min(badness[at] for at in known)
    # By their text, so that two cells which read the same are never marked differently.
    best = {figures[at] for at in known if badness[at] - least < 1}
    tied = best == set(figures.values())

    def cell(at: int) -> Cell:
        if at not in known:
            return Cell(wording.MISSING, wording.MISSING)
        figure, change = figures[at], ""
        if at and 0 in known:
            alike = abs(badness[at] - badness[0]) < 1 or figure == figures[0]
            change = SAME if alike else measure.change(known[0], known[at])
        text = f"{figure} {measure.unit}"
        if criterion == "value":
            text = f"{'−' * figure.startswith('−')}{currencies[0]} {figure.lstrip('−')} million"
        return Cell(text, figure, change, figure in best and not tied)

    row = tuple(map(cell, range(len(layouts))))
    return Row(
        criterion, measure.label, measure.unit, measure.meaning, row, tied and len(known) > 1
    )


def _differences(layouts: Sequence[NamedLayout]) -> list[Row]:
    """Rows for what was asked, where it is not the same for all."""
    scenarios = [entry.scenario for entry in layouts]
    texts = {
        ("turbines", "Turbines"): [_turbines(entry) for entry in layouts],
        ("wind", "Wind"): [scenario.wind.name or "Your own" for scenario in scenarios],
        ("limits", "Limits"): [_limits(scenario) for scenario in scenarios],
        ("prices", "Prices"): [_prices(scenario) for scenario in scenarios],
    }
    return [
        Row(key, label, "", "", tuple(map(Cell, column)))
        for (key, label), column in texts.items()
        if len(set(column)) > 1
    ]


def _turbines(entry: NamedLayout) -> str:
    turbine = entry.scenario.turbine
    tip = wording.length(round(turbine.hub_height_m + turbine.diameter_m / 2))
    rating = wording.power(rated_power_kw(entry.scenario))
    return f"{len(entry.evaluation.layout):,} × {rating}, {tip} to the tip"


def _limits(scenario: Scenario) -> str:
    site = scenario.site
    own = sum(
        (home.setback_m, home.noise_limit_db, home.flicker_limit_hours) != (None,) * 3
        for home in site.homes
    )
    limits = [
        site.setback_m and f"{wording.length(site.setback_m)} from homes",
        site.noise_limit_db and wording.decibels(site.noise_limit_db),
        site.flicker_limit_hours is not None and f"{site.flicker_limit_hours:g} hours of flicker",
        f"{site.min_spacing_diameters:g} rotors apart",
        own and f"own limits at {wording.count(own, 'home')}",
    ]
    return ", ".join(limit for limit in limits if isinstance(limit, str))


def _prices(scenario: Scenario) -> str:
    costs = scenario.costs
    return (
        f"{costs.currency} {costs.price_per_mwh:,g} a MWh, {costs.build_cost_per_kw:,g} a kW to "
        f"build, discounted at {costs.discount_rate_pct:g} %"
    )


def _breaches(layouts: Sequence[NamedLayout]) -> list[Row]:
    counts = [len(entry.evaluation.breaches) for entry in layouts]
    cells = tuple(Cell(f"Breaks {count:,}" if count else "All kept") for count in counts)
    return [Row("breaches", "Rules", "", "", cells)] * any(counts)
