"""How every page speaks: the answer, the figures, and each chart with its table."""

import re
from collections.abc import Callable, Mapping, Sequence
from typing import TYPE_CHECKING, Any

import pandas as pd
import streamlit as st

from core import wording
from core.money.finance import Finance
from core.referee import Evaluation
from core.scenario import Scenario
from core.solving import sentences
from pages.parts.state import session
from pages.parts.state.visitor import Visitor

if TYPE_CHECKING:
    from plotly.graph_objects import Figure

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
_PHONE_MAP_PX = 410  # A map is only as wide as the screen, so any more height would stay empty.
_UNUSED_TOOLS = ["select2d", "lasso2d", "autoScale2d", "zoomIn2d", "zoomOut2d"]


def md(text: object) -> str:
    """Text that Markdown shows as it stands. Labels, captions and alerts are all Markdown."""
    line = _FOUND_LATER.sub("\\g<0>\u2060", _SPACES.sub(" ", str(text)).strip())
    line = _BEFORE_UNIT.sub("\xa0", line)
    return _LIST_NUMBER.sub(r"\1\\\2", _MARKUP.sub(r"\\\g<0>", line))


def answer(sentence: str) -> None:
    """The page's answer, from plain text."""
    st.header(md(sentence), anchor=False)


def paragraph(*parts: str) -> None:
    """From plain text."""
    if said := " ".join(filter(None, parts)):
        st.markdown(md(said))


def problem(sentence: object) -> None:
    """What went wrong and what to do, from plain text or a WakewiseError."""
    st.error(md(sentence), icon=":material/error:")


def mark_if_earlier(visitor: Visitor, scenario: Scenario) -> bool:
    """Says so, and returns True, if what follows was worked out for another scenario."""
    if visitor.is_current(scenario):
        return False
    st.warning(
        f"**This belongs to an earlier scenario** ({md(sentences.scenario_line(scenario))}). "
        "The settings have changed since: run it again to bring it up to date.",
        icon=":material/history:",
    )
    return True


def headline_figures(scenario: Scenario, evaluation: Evaluation) -> None:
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
            help="A turbine leaves slower wind behind it: its wake. Turbines there make less.",
            border=True,
        )


def broken_rules(evaluation: Evaluation) -> None:
    if broken := evaluation.violations:
        title = f"This layout breaks {wording.count(len(broken), 'rule')}"
        with st.expander(title, icon=":material/warning:"):
            st.markdown("\n".join(f"- {md(sentence)}" for sentence in broken))


def chart(figure: "Figure", rows: Rows | None, *, key: str, alt: str, **options: Any) -> Any:
    """A chart, and under it its figures, folded away; None where the page shows them already.
    `options` go to `st.plotly_chart`, and its selection comes back."""
    if session.on_phone() and figure.layout.yaxis.scaleanchor:
        figure.layout.height = min(figure.layout.height, _PHONE_MAP_PX)
    config = {
        "displaylogo": False,
        "modeBarButtonsToRemove": _UNUSED_TOOLS,
        "toImageButtonOptions": {"filename": f"wakewise-{key}", "scale": 2},
    }
    drawn = st.plotly_chart(figure, key=key, alt=alt, config=config, **options)
    if rows is not None:
        folded_table(rows, key=key, alt=alt)
    return drawn


def folded_table(rows: Rows, *, key: str, alt: str) -> None:
    fold = st.expander("As a table", key=f"{key}-table", type="compact", on_change="rerun")
    if fold.open:
        with fold:
            table(rows, alt=alt)


def table(rows: Rows, *, alt: str) -> None:
    """Cells are plain text or numbers. A short table suits screen readers, and a long one scrolls
    and sorts."""
    if len(rows) > _MOST_PLAIN_ROWS:
        st.dataframe(list(rows), hide_index=True, alt=alt)
        return
    cells = pd.DataFrame([{md(name): _cell(value) for name, value in row.items()} for row in rows])
    if len(cells.columns) <= _MOST_WRAPPED_COLUMNS:
        st.table(cells, border="horizontal", hide_index=True, alt=alt)
    else:
        # Given a width in pixels, a table scrolls by keyboard and holds its first column in view.
        st.table(cells.set_index(cells.columns[0]), border="horizontal", width=4000, alt=alt)


def bound(key: str, value: Any, store: Callable[[Any], object]) -> dict[str, Any]:
    """Arguments for a widget that shows `value`, and calls `store` when it is changed."""
    # Every time: a browser that missed the value would show the widget's default, and send it back.
    st.session_state[key] = value
    return {"key": key, "on_change": lambda: store(st.session_state[key])}


def remembered(visitor: Visitor, key: str, default: Any) -> dict[str, Any]:
    """Arguments for a widget whose value outlasts a change of page and a reload."""
    notes = visitor.notes
    return bound(key, notes.get(key, default), lambda value: notes.update({key: value}))


def _cell(value: Any) -> str:
    if value is None:
        return wording.MISSING
    return f"{value:,.10g}" if isinstance(value, float) else md(value)
