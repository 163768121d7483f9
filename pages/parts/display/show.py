"""What pages show: the answer, the headline figures, and each chart with its table."""

import re
from collections.abc import Callable, Mapping, Sequence
from typing import Any

import pandas as pd
import streamlit as st
from plotly.graph_objects import Figure

from core import wording
from core.charts.parts.narrow_map import narrow
from core.charts.site_map import MapLayout
from core.money.finance import Finance
from core.referee import Evaluation
from core.scenario import Scenario
from core.solving import sentences, surroundings
from core.solving.named_layout import TO_BEAT, NamedLayout
from core.studies import Study
from pages.parts.state import layouts, session
from pages.parts.state.visitor import Visitor

Rows = Sequence[Mapping[str, Any]]

_SPACES = re.compile(r"[^\S\xa0]+")
_MARKUP = re.compile(r"[\\`*_{}\[\]<>#|~$&]|^[-+=]")
_LIST_NUMBER = re.compile(r"^(\d+)([.)])(?= |$)")
# Streamlit finds emoji, icons, links and arrows after escapes are gone. A word joiner hides them.
_FOUND_LATER = re.compile(r"(?i):(?=\S)|@|www(?=\.)|-(?=[->])|<(?=[-=])|>(?==)")
# The space between a number and its unit or currency, where a line must not break.
_BEFORE_UNIT = re.compile(
    r"(?<=\d) (?=%|(?:[kMG]Wh?|k?m|m/s|s|t|dB|[mb]illion)\b)|(?<=\b[A-Z]{3}) (?=\d)"
)
_MOST_PLAIN_ROWS, _MOST_WRAPPED_COLUMNS = 30, 3
_UNUSED_TOOLS = ["select2d", "lasso2d", "autoScale2d", "zoomIn2d", "zoomOut2d"]


def md(text: object) -> str:
    """The text, escaped so that Markdown shows it as it stands. Labels and alerts are Markdown."""
    line = _FOUND_LATER.sub("\\g<0>\u2060", _SPACES.sub(" ", str(text)).strip())
    line = _BEFORE_UNIT.sub("\xa0", line)
    return _LIST_NUMBER.sub(r"\1\\\2", _MARKUP.sub(r"\\\g<0>", line))


def answer(sentence: str) -> None:
    """The page's answer, from plain text."""
    st.header(md(sentence), anchor=False)


def paragraph(*parts: str) -> None:
    """A paragraph from pieces of plain text. Empty ones are left out."""
    if said := " ".join(filter(None, parts)):
        st.markdown(md(said))


def problem(sentence: object) -> None:
    """What went wrong and what to do, from plain text or a WakewiseError."""
    st.error(md(sentence), icon=":material/error:")


def mark_if_earlier(visitor: Visitor, scenario: Scenario) -> bool:
    """Warns, and returns True, if what follows was worked out for another scenario."""
    if visitor.is_current(scenario):
        return False
    st.warning(
        f"**This belongs to an earlier scenario** ({md(sentences.scenario_line(scenario))}). "
        "The settings have changed since: run it again to bring it up to date.",
        icon=":material/history:",
    )
    return True


def headline_figures(scenario: Scenario, evaluation: Evaluation) -> None:
    """Energy a year, homes supplied and wake loss, as three cards."""
    costs, homes = scenario.costs, Finance.of(scenario, evaluation).homes
    with st.container(horizontal=True):
        st.metric(
            "Energy a year",
            wording.energy(evaluation.aep_gwh),
            help="After wakes, and before any other loss. One GWh is a million kWh.",
            border=True,
        )
        st.metric(
            "Homes supplied",
            wording.roughly(homes),
            help=f"At {costs.home_kwh_per_year:,.0f} kWh a home a year, after standstills and "
            "electrical losses.",
            border=True,
        )
        st.metric(
            "Wake loss",
            wording.percent(evaluation.wake_loss_pct),
            help="A turbine leaves slower wind behind it: its wake. Turbines there make less."
            + " This counts the other turbines' wakes too." * bool(scenario.site.other_turbines),
            border=True,
        )


def ground_and_neighbours(scenario: Scenario, evaluation: Evaluation) -> None:
    """What the varying wind and the other turbines do to the layout, if the site has either."""
    paragraph(*surroundings.findings(scenario, evaluation))
    if caveats := surroundings.caveats(scenario, evaluation):
        with st.expander("The wind here is an estimate: how far to trust it", type="compact"):
            paragraph(*caveats)


def broken_rules(evaluation: Evaluation) -> None:
    """A folded list of the rules that the layout breaks, if any."""
    ours, theirs = [breach.sentence for breach in evaluation.breaches], evaluation.broken_already
    for title, broken in (
        (f"This layout breaks {wording.count(len(ours), 'rule')}", ours),
        (f"Other turbines alone break {wording.count(len(theirs), 'limit')} at homes", theirs),
    ):
        if broken:
            with st.expander(title, icon=":material/warning:"):
                st.markdown("\n".join(f"- {md(sentence)}" for sentence in broken))


def with_one_to_beat(layout: NamedLayout) -> list[MapLayout]:
    """The layouts for a map: this one, over its scenario's own if that has one."""
    rival = None if layout.name == TO_BEAT else layouts.to_beat(layout.scenario)
    return [MapLayout.of(entry) for entry in (rival, layout) if entry]


def say_if_beaten(scenario: Scenario, evaluation: Evaluation) -> None:
    """Says how the layout compares with the scenario's own, if it has one."""
    if rival := layouts.to_beat(scenario):
        st.markdown(f":material/flag: {md(sentences.against_own(evaluation, rival.evaluation))}")


def chart(figure: Figure, rows: Rows | None, *, key: str, alt: str, **options: Any) -> Any:
    """A chart, and under it its figures, folded away; None where the page shows them already.
    `options` go to `st.plotly_chart`, and its selection comes back."""
    if session.on_phone() and figure.layout.yaxis.scaleanchor:
        narrow(figure)
    config = {
        "displaylogo": False,
        "modeBarButtonsToRemove": _UNUSED_TOOLS,
        "toImageButtonOptions": {"filename": f"wakewise-{key}", "scale": 2},
    }
    drawn = st.plotly_chart(figure, key=key, alt=alt, config=config, **options)
    if rows is not None:
        folded_table(rows, key=key, alt=alt)
    return drawn


def chart_grid(
    figures: dict[str, Figure], key: str, on_click: Callable[[Any], object] | None = None
) -> None:
    """Charts under their titles, two abreast where there is room."""
    for index, (title, figure) in enumerate(figures.items()):
        if index % 2 == 0:
            columns = st.columns(min(2, len(figures) - index), gap="medium")
        with columns[index % 2]:
            st.markdown(f"**{md(title)}**")
            options = (
                clicking(f"{key}-{index}", on_click) if on_click else {"key": f"{key}-{index}"}
            )
            chart(figure, None, alt=title, **options)


def clicking(key: str, on_click: Callable[[tuple[float, float]], object]) -> dict[str, Any]:
    """Arguments for a chart that reports each click on a point, as its x and y. A new key after
    every click clears Plotly's selection, so that the same point can be clicked twice."""
    clicks = st.session_state.get(f"{key}-clicks", 0)

    def clicked() -> None:
        points = st.session_state[f"{key}-{clicks}"].selection.points
        st.session_state[f"{key}-clicks"] = clicks + 1
        if points:
            on_click((float(points[-1]["x"]), float(points[-1]["y"])))

    return {"key": f"{key}-{clicks}", "on_select": clicked, "selection_mode": "points"}


def study_table(study: Study[Any], key: str) -> None:
    folded_table(study.table, key=key, alt=study.title)


def folded_table(rows: Rows, *, key: str, alt: str) -> None:
    """A table that is drawn only once the visitor unfolds it."""
    fold = st.expander("As a table", key=f"{key}-table", type="compact", on_change="rerun")
    if fold.open:
        with fold:
            table(rows, alt=alt)


def table(rows: Rows, *, alt: str) -> None:
    """A table of plain text or numbers.

    A short table suits screen readers, and a long one scrolls and sorts."""
    if len(rows) > _MOST_PLAIN_ROWS:
        st.dataframe(list(rows), hide_index=True, alt=alt)
        return
    cells = pd.DataFrame([{md(name): _cell(value) for name, value in row.items()} for row in rows])
    if len(cells.columns) <= _MOST_WRAPPED_COLUMNS:
        st.table(cells, border="horizontal", hide_index=True, alt=alt)
    else:
        # Given a width in pixels, a table scrolls by keyboard and holds its first column in view.
        st.table(cells.set_index(cells.columns[0]), border="horizontal", width=4000, alt=alt)


def _cell(value: Any) -> str:
    if value is None:
        return wording.MISSING
    return f"{value:,.10g}" if isinstance(value, float) else md(value)
