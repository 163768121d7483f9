"""A search that ended without a layout: why, and a button for each way out."""

import streamlit as st

from core import wording
from core.scenario import Scenario
from core.solving import sentences
from core.solving.result import Result
from pages.parts import navigation
from pages.parts.display import show
from pages.parts.state.visitor import Visitor


def no_layout(visitor: Visitor, result: Result, sentence: str = "", on_page: str = "") -> None:
    """Says why there is no layout, and offers the ways out, but no link to `on_page`."""
    show.problem(sentence or sentences.status_sentence(result))
    links, site = {}, visitor.scenario.site
    if result.status == "no_layout":
        links["solve"] = "Search for longer on Solve"
    if site.homes and result.status != "too_large":
        links["neighbours"] = "Change the homes' limits"
    elif (site.parcels or site.edge_clearance_m) and result.status != "too_large":
        links["neighbours"] = "Change the landowners or the edge clearance"
    links.pop(on_page, None)
    with st.container(horizontal=True, vertical_alignment="center"):
        if (fit := result.known_to_fit) and fit != visitor.scenario.turbines:
            label = f"Use {wording.count(fit, 'turbine')}"
            st.button(label, type="primary", on_click=_use_count, args=(visitor, fit))
        if result.known_to_fit is not None and not visitor.scenario.site.edge_positions:
            st.button("Let turbines stand off the grid", on_click=_leave_grid, args=(visitor,))
        for name, label in links.items():
            st.page_link(navigation.page(name), label=label)


def _use_count(visitor: Visitor, turbines: int) -> None:
    _ask_instead(visitor, visitor.scenario.changed(turbines=turbines))


def _leave_grid(visitor: Visitor) -> None:
    _ask_instead(visitor, visitor.scenario.with_site(edge_positions=True))


def _ask_instead(visitor: Visitor, scenario: Scenario) -> None:
    visitor.change(scenario)
    for key, batch in list(visitor.batches.items()):
        if batch.finished and not any(result.layout for result in batch.results()):
            del visitor.batches[key]
