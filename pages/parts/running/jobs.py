"""Starting solves and following them. A batch's key is its page's name, or starts `name-`."""

from collections.abc import Callable
from typing import Any

import streamlit as st

from core import settings, wording
from core.errors import WakewiseError
from core.jobs.queue import shared_queue
from core.jobs.request import Request
from pages.parts import navigation
from pages.parts.display import show
from pages.parts.running import improving
from pages.parts.state import layouts
from pages.parts.state.bindings import remembered
from pages.parts.state.visitor import Batch, Visitor

_LIMITS_S = (1, 2, 5, 10, 20, 30, 60, 120, 300, 600, 1800, 3600)


def time_limit(visitor: Visitor, key: str, default: float = 10, label: str = "Time limit") -> float:
    """A choice of seconds, up to what the host allows."""
    most = settings.max_seconds()
    default = min(default, most)
    limits = sorted({float(s) for s in (*_LIMITS_S, default, most) if s <= most})
    return st.selectbox(
        label,
        limits,
        format_func=wording.duration,
        filter_mode=None,
        **remembered(visitor, key, float(default)),
    )


def warm_up() -> None:
    """Starts the workers while the visitor reads the page, and not on their clock."""
    shared_queue(hosted=True)  # Its workers start as it is made.


def start(visitor: Visitor, key: str, requests: list[Request], context: Any = None) -> Batch | None:
    """Submits the requests in place of the last batch under this key.

    If they are refused, says why, returns None and leaves that batch as it was."""
    try:
        tickets = shared_queue(hosted=True).submit_all(requests, visitor.token)
    except WakewiseError as error:
        show.problem(error)
        return None
    improving.give_way(visitor)
    if key in ("solve", "compare") and visitor.chosen == layouts.HELD:
        visitor.chosen = None  # So that what is found takes its place.
    return visitor.put_batch(key, Batch(visitor.scenario, tuple(tickets), context))


def follow(
    visitor: Visitor,
    key: str,
    live: Callable[[Batch], object] | None = None,
    with_progress: bool = True,
    every_s: float = 1,
) -> Batch | None:
    """The batch under this key once it has finished, and None until then.

    Meanwhile it shows progress, Stop and whatever `live` draws, afresh `every_s`, and at the end
    it runs the page again. Without `with_progress`, `live` places `progress_and_stop` itself."""
    batch = visitor.batch(key)
    if batch is None or batch.finished:
        return batch

    @st.fragment(run_every=every_s)
    def watch() -> None:
        _look_at_tickets(visitor)
        if batch.finished:
            st.rerun()
        if with_progress:
            progress_and_stop(key, batch)
        if live:
            live(batch)

    watch()
    return None


def progress_and_stop(key: str, batch: Batch) -> None:
    with st.container(horizontal=True, vertical_alignment="bottom"):
        st.progress(*_progress(batch))
        st.button(
            "Stop",
            key=f"{key}-stop",
            icon=":material/stop_circle:",
            help="Stop now, and keep the best so far.",
            on_click=batch.stop,
        )


def keep_alive(visitor: Visitor) -> None:
    """On every page: links to what is running, and keeps it from counting as abandoned."""
    running = [key for key, batch in visitor.batches.items() if not batch.finished]

    @st.fragment(run_every=3)
    def beat() -> None:
        for name in dict.fromkeys(key.partition("-")[0] for key in running):
            batches = [visitor.batches.get(key) for key in running if key.partition("-")[0] == name]
            done = all([batch is None or batch.finished for batch in batches])  # noqa: C419
            if name in navigation.ROUTES:
                st.page_link(
                    navigation.page(name),
                    label=f"{navigation.ROUTES[name].title}: {'ready' if done else 'running'}",
                    icon=":material/check_circle:" if done else ":material/hourglass_top:",
                )

    if running:
        beat()


def _look_at_tickets(visitor: Visitor) -> None:
    for batch in list(visitor.batches.values()):
        for ticket in batch.tickets:
            ticket.progress()


def _progress(batch: Batch) -> tuple[float, str]:
    steps = [ticket.progress() for ticket in batch.tickets]
    done = sum(step.stage == "finished" for step in steps)
    now = next((step for step in steps if step.stage != "finished"), steps[-1])
    count = f" ({done} of {len(steps)} done)" if len(steps) > 1 else ""
    return sum(step.fraction for step in steps) / len(steps), now.sentence + count
