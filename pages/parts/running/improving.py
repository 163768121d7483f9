"""A few seconds of background search that improve Explore's quick layout, when a solver is idle."""

from contextlib import suppress

import streamlit as st

from core import settings
from core.errors import WakewiseError
from core.jobs.queue import shared_queue
from core.jobs.request import Request, search_model
from core.solving.result import Result
from pages.parts.state.visitor import Visitor

_TURBINES_PER_SECOND, _SHORTEST_S, _LONGEST_S = 8, 1.5, 10
# Stopping a search costs a new worker, which takes about this long to start.
_RESTART_S = 2


def take_result(visitor: Visitor) -> None:
    """Takes the finished search's layout as the quick layout.

    Only Explore calls this, so that no other page's layout changes under the visitor's hands."""
    if (ticket := visitor.improving) and ticket.finished:
        visitor.improved, visitor.improving = ticket.result(), None


def watch(visitor: Visitor, quick: Result) -> None:
    """Starts the search if it is due, says so while it runs, and then draws the page again."""
    scenario, ticket = visitor.scenario, visitor.improving
    if ticket and not visitor.is_current(ticket.request.scenarios[0]):
        give_way(visitor)
        visitor.improving = None
    if not visitor.improving and _is_due(visitor, quick):
        seconds = min(max(scenario.turbines / _TURBINES_PER_SECOND, _SHORTEST_S), _LONGEST_S)
        request = Request.solve(
            scenario,
            model=search_model(scenario),
            seconds=min(seconds, settings.max_seconds()),
            start=quick.layout,
        )
        with suppress(WakewiseError):  # The quick layout will do.
            visitor.improving = shared_queue(hosted=True).submit_when_idle(request, visitor.token)

    @st.fragment(run_every=1)
    def poll() -> None:
        if not visitor.improving or visitor.improving.finished:
            st.rerun()
        with st.container(key="improving", width="content"):  # Floats: see style.css.
            st.markdown(":material/hourglass_top: A first try. A longer search is under way.")

    if visitor.improving:
        poll()


def give_way(visitor: Visitor) -> None:
    """Ends the search, unless it will end by itself about as soon."""
    if ticket := visitor.improving:
        now = ticket.progress()
        if now.stage == "waiting" or now.limit_seconds - now.seconds > _RESTART_S:
            ticket.stop()
            visitor.improving = None


def _is_due(visitor: Visitor, quick: Result) -> bool:
    """Whether this scenario has had no such search yet, and could gain from one."""
    if visitor.improved and visitor.is_current(visitor.improved.scenario):
        return False
    if visitor.scenario.site.edge_positions:
        return quick.status not in ("infeasible", "no_layout")
    return quick.status == "no_layout"  # The grid's solver may find room, or a proof.
