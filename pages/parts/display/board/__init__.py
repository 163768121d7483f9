"""Small maps over a scorecard, as one HTML table whose columns can be picked.

Streamlit's own tables hold no drawing, and scroll sideways on a phone."""

from collections.abc import Callable, Mapping, Sequence
from pathlib import Path

import jinja2
import streamlit as st

from core.charts import small_maps
from core.charts.parts import style
from core.scenario import Scenario
from core.solving.named_layout import NamedLayout
from core.studies.scorecard import Scorecard

_FOLDER = Path(__file__).parent
_TEMPLATE = jinja2.Environment(
    loader=jinja2.FileSystemLoader(_FOLDER), autoescape=True, trim_blocks=True, lstrip_blocks=True
).get_template("board.html", globals={"style": style, "size": small_maps})
_WAITING_COLUMNS = 5

_BOARD = st.components.v2.component(
    "wakewise_board",
    html='<div class="board-holder"></div>',
    css=(_FOLDER / "board.css").read_text(encoding="utf-8"),
    js="""
    export default function ({ data, parentElement, setTriggerValue }) {
      const holder = parentElement.querySelector(".board-holder");
      const hadFocus = holder.contains(document.activeElement);
      if (holder.drawn !== data.html) {
        holder.innerHTML = holder.drawn = data.html;
        if (hadFocus) holder.querySelector("input:checked")?.focus({ preventScroll: true });
      }
      holder.onchange = (event) => setTriggerValue("pick", event.target.value);
      holder.onclick = (event) => {
        const cell = event.target.closest("td[data-column]");
        if (cell) holder.querySelectorAll("input")[cell.dataset.column]?.click();
      };
    }
    """,
    isolate_styles=False,  # So that its text is the page's own, for search and screen readers.
)


def board(
    layouts: Sequence[NamedLayout],
    *,
    key: str,
    title: str,
    picked: NamedLayout | None = None,
    on_pick: Callable[[NamedLayout], object] | None = None,
    tags: Mapping[str, str] | None = None,
    with_maps: bool = True,
) -> None:
    """`tags` are a few words to set over a column, by its layout's name. Without maps, nothing is
    marked as best either: it is an extract, and its marks would contradict the whole board's."""

    def pick() -> None:
        named = {entry.name: entry for entry in layouts}
        if on_pick and (entry := named.get(st.session_state[key].get("pick"))):
            on_pick(entry)

    shown = [(entry.scenario, entry.evaluation) for entry in layouts]
    ticked = [e.name for e in layouts if picked and e.evaluation.layout == picked.evaluation.layout]
    html = _TEMPLATE.render(
        card=Scorecard.of(layouts),
        maps=small_maps.small_maps(shown) if with_maps else [],
        title=title,
        group=key if on_pick else "",
        picked=ticked[0] if ticked else None,
        tags=tags,
    )
    _BOARD(key=key, data={"html": html}, on_pick_change=pick)


def waiting_board(scenario: Scenario, *, key: str, title: str) -> None:
    """The empty site over empty rows, as large as the board that will replace it."""
    html = _TEMPLATE.render(
        card=Scorecard.blank(scenario, _WAITING_COLUMNS),
        maps=small_maps.small_maps([(scenario, None)]) * _WAITING_COLUMNS,
        title=title,
        tags={},
    )
    _BOARD(key=key, data={"html": html}, on_pick_change=lambda: None)
