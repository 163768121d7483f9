"""The report: one HTML file with no script and no link to anything else, set for A4."""

from datetime import date
from functools import cache
from typing import Any

import jinja2

from core import wording
from core.charts import differences
from core.charts.parts import style
from core.charts.parts.description import LineChart
from core.charts.parts.map_geometry import view
from core.charts.site_map import turbine_rows
from core.charts.studies import study_charts
from core.money.sentences import build_sentence, money_figures, p90_sentence
from core.physics.wind_rose import WindRose
from core.referee import priced
from core.scenario import Scenario
from core.scenario.caveats import caveats, credits
from core.scenario.costs import SOURCES
from core.sharing.assumptions import NOT_MODELLED, assumptions
from core.sharing.report import axes, first_page
from core.sharing.report.boards import boards, scored
from core.sharing.report.home_sheets import sheets
from core.sharing.report.map_frame import MapFrame
from core.sharing.storage.serialise import versions
from core.sharing.workspace import Workspace
from core.solving import sentences, surroundings
from core.solving.named_layout import NamedLayout, result_name
from core.solving.result import Result
from core.studies import neighbours, owner_shares
from core.studies.alike import grouped
from core.studies.compare import Comparison
from core.studies.scorecard import Scorecard
from core.studies.tradeoffs import TradeoffsStudy
from core.version import __version__

_MOST_ROWS = 40  # Of homes, and of broken rules.
_SHORT_ROWS, _FIRST_ROWS = 15, 8  # A longer table goes to the appendix, and its start stays.


def write_report(work: Workspace, home_sheets: bool = False) -> bytes:
    """The whole report on a workspace, as UTF-8 HTML. It may end with a sheet for each home."""
    scenario, lead = work.scenario, work.lead
    comparison = Comparison(work.results) if len(work.results) > 1 else None
    bounds = view(scenario, [entry.evaluation for entry in work.layouts])
    tradeoffs, on_boards = work.tradeoffs, scored(work)
    drawn = boards(on_boards)
    compared = _compared(work, on_boards)
    page = _templates().get_template("report.html")
    return page.render(
        work=work,
        lead=lead,
        today=date.today(),
        version=__version__,
        tradeoffs=tradeoffs,
        boards=drawn,
        key_assumptions=first_page.key_assumptions(scenario),
        origin=first_page.origin(tradeoffs, len(drawn[0].maps)) if tradeoffs else "",
        frontier_charts=study_charts(tradeoffs) if tradeoffs else [],
        frontier=_frontier(tradeoffs) if tradeoffs else [],
        answer=_answer(work),
        figures=_figures(work, lead) if lead else {},
        money=_money(work, lead) if lead else [],
        land=MapFrame(scenario, bounds),
        verdict=_verdict(comparison) if comparison else [],
        compared=grouped(compared),
        differences_key=differences.KEY,
        comparison=_comparison(compared, lead) if lead and compared[1:] else [],
        solves=[(name, _solve_sentences(r)) for name, r in _solves(work)],
        predictions=[_prediction(name, r) for name, r in _solves(work) if r.evaluation],
        homes=_homes(work, lead) if lead and scenario.site.homes else None,
        sheets=sheets(scenario, lead.evaluation) if lead and home_sheets else [],
        studies=[
            (study, study_charts(study), study.narrow_tables)
            for study in work.studies
            if study is not tradeoffs
        ],
        owners=_owners(scenario, lead) if lead and scenario.site.parcels else None,
        rose=_rose_sectors(scenario),
        assumptions=assumptions(scenario),
        caveats=caveats(scenario),
        credits=[credit.text for credit in credits(scenario)],
        sources=SOURCES,
        not_modelled=NOT_MODELLED,
        turbines=_turbines(lead) if lead else [],
        most_rows=_MOST_ROWS,
        short_rows=_SHORT_ROWS,
        first_rows=_FIRST_ROWS,
    ).encode()


@cache
def _templates() -> jinja2.Environment:
    templates = jinja2.Environment(
        loader=jinja2.PackageLoader(__name__, "templates"),
        extensions=["jinja2.ext.do"],
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    templates.globals.update(style=style, axes=axes, zip=zip)
    templates.tests["line_chart"] = lambda chart: isinstance(chart, LineChart)
    return templates


def _answer(work: Workspace) -> str:
    if lead := work.lead:
        return sentences.yield_sentence(lead.evaluation)
    if work.results:
        return sentences.status_sentence(work.results[0])
    if said := next((s.sentence for s in work.studies if isinstance(s, TradeoffsStudy)), ""):
        return said
    return "No layout has been worked out for this scenario yet."


def _verdict(comparison: Comparison) -> list[str]:
    """What to lead with, and what to say under the layouts."""
    if comparison.finding:
        return [comparison.finding.sentence, comparison.verdict]
    return [comparison.verdict, comparison.misjudgement]


def _figures(work: Workspace, lead: NamedLayout) -> dict[str, str]:
    finance, spread = priced(work.scenario, lead.evaluation)
    return {
        "Energy a year, after wakes": wording.energy(finance.aep_gwh),
        "Wake loss": wording.percent(lead.evaluation.wake_loss_pct),
        "Homes supplied": wording.roughly(finance.homes),
    } | money_figures(finance, spread)


def _money(work: Workspace, lead: NamedLayout) -> list[str]:
    finance, spread = priced(work.scenario, lead.evaluation)
    around = surroundings.findings(lead.scenario, lead.evaluation)
    return [*around, build_sentence(finance), p90_sentence(spread)]


def _compared(work: Workspace, on_boards: list[NamedLayout]) -> list[NamedLayout]:
    """The layouts to compare by energy. Beside proposals, the leading one and the models'."""
    if not work.tradeoffs:
        return list(work.layouts)
    shown = {entry.name for entry in on_boards}
    return [entry for entry in work.layouts if entry is work.lead or entry.name not in shown]


def _frontier(study: TradeoffsStudy) -> list[dict[str, str]]:
    """A row for each layout of the frontier, unless the proposals are all that there is."""
    if len(study.frontier) <= len(study.proposals):
        return []
    return Scorecard.of([study.layout_of(point) for point in study.frontier]).table("★")


def _comparison(compared: list[NamedLayout], lead: NamedLayout) -> list[dict[str, str]]:
    lead_gwh = lead.evaluation.aep_gwh
    rows = []
    for entry in compared:
        found = entry.evaluation
        change_pct = 100 * (found.aep_gwh / lead_gwh - 1) if lead_gwh else None
        rows.append(
            {
                "Layout": entry.name,
                "Turbines": str(len(found.layout)),
                "After wakes (GWh/yr)": wording.significant(found.aep_gwh, 4),
                "Against the large map": wording.percent(change_pct, signed=True),
                "Wake loss": wording.percent(found.wake_loss_pct),
                "Rules": f"Breaks {len(found.breaches)}" if found.breaches else "Met",
            }
        )
    return rows


def _solves(work: Workspace) -> list[tuple[str, Result]]:
    failed = [(result_name(result), result) for result in work.results if not result.evaluation]
    return [(entry.name, entry.result) for entry in work.layouts if entry.result] + failed


def _solve_sentences(result: Result) -> list[str]:
    made_by = wording.listed(f"{name} {number}" for name, number in versions(result).items())
    options = result.options
    return [
        *(sentences.result_sentences(result) or [sentences.status_sentence(result)]),
        f"Time limit {wording.duration(options.seconds)}, seed {options.seed}"
        + (f"; {made_by}." if made_by else "."),
    ]


def _prediction(name: str, result: Result) -> dict[str, str]:
    return {
        "Layout": name,
        "Own prediction (kW)": wording.number(result.model_power_kw, 1),
        "Re-evaluated (kW)": wording.number(result.power_kw, 1),
        "Own gap": sentences.gap_label(result),
    }


def _homes(work: Workspace, lead: NamedLayout) -> dict[str, Any]:
    return {
        "sentence": neighbours.homes_sentence(work.scenario, lead.evaluation),
        "table": neighbours.homes_table(work.scenario, lead.evaluation),
        "caution": neighbours.cautions(work.scenario),
    }


def _owners(scenario: Scenario, lead: NamedLayout) -> dict[str, Any]:
    """Every owner who has a turbine is listed, and the others as far as there is room."""
    shares = owner_shares.owner_shares(scenario, lead.evaluation)
    listed = [share for at, share in enumerate(shares) if share.turbines or at < _MOST_ROWS]
    rest = len(shares) - len(listed)
    return {
        "sentence": owner_shares.owners_sentence(scenario, shares),
        "table": owner_shares.owners_table(scenario, listed),
        "remarks": f"Not listed: {wording.count(rest, 'owner')} with no turbine. " * bool(rest)
        + (owner_shares.ABOUT_RENT if scenario.costs.rent_pct else "No rate of rent is set."),
    }


def _turbines(lead: NamedLayout) -> list[dict[str, str]]:
    return [
        {name: wording.number(value, int(name != "Turbine")) for name, value in row.items()}
        for row in turbine_rows(lead.evaluation)
    ]


def _rose_sectors(scenario: Scenario) -> list[tuple[float, float, float, str]]:
    """Each sector's direction, width in degrees, length from 0 to 1, and share in words."""
    drawn = WindRose.of(scenario)
    shares = drawn.shares.sum(axis=1)
    return [
        (from_deg, 360 / len(shares), share / shares.max(), wording.percent(100 * share))
        for from_deg, share in zip(drawn.from_deg.tolist(), shares.tolist(), strict=True)
        if share > 0
    ]
