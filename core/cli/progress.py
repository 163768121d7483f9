"""Runs jobs with their progress on standard error. Ctrl-C stops them and keeps the best so far."""

import signal
import sys
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from core import wording
from core.cli import output
from core.cli.group import seconds_since_start
from core.jobs.queue import shared_queue
from core.jobs.request import Request
from core.jobs.ticket import Ticket
from core.solving.registry import MODELS
from core.solving.result import Result

TicketWatcher = Callable[[Ticket], None]

# Any longer than this went on reading the user's files, which is no part of the solve.
_START_UP_S = 2.0


def run(*requests: Request) -> list[Result]:
    """Solve the requests, and return all their results in order."""
    spent_s = min(seconds_since_start(), _START_UP_S)
    tickets = shared_queue().submit_all(list(requests), spent_s=spent_s)
    on_terminal = sys.stderr is not None and sys.stderr.isatty()
    with _ctrl_c() as pressed, _bar() if on_terminal else _lines() as show:

        def watch(ticket: Ticket) -> None:
            show(ticket)
            if pressed.is_set():
                # The last first, or the queue would begin each in turn.
                for each in reversed(tickets):
                    each.stop()

        return [result for ticket in tickets for result in ticket.wait(watch)]


@contextmanager
def _ctrl_c() -> Iterator[threading.Event]:
    """An event that the first Ctrl-C sets. A second one interrupts as usual."""
    pressed = threading.Event()

    def note(*_: object) -> None:
        pressed.set()
        signal.signal(signal.SIGINT, signal.default_int_handler)

    before = signal.signal(signal.SIGINT, note)
    try:
        yield pressed
    finally:
        signal.signal(signal.SIGINT, before)


@contextmanager
def _bar() -> Iterator[TicketWatcher]:
    """A watcher that draws a progress bar, for a terminal."""
    from rich.console import Console
    from rich.progress import BarColumn, Progress, TextColumn

    columns = BarColumn(bar_width=16), TextColumn("{task.description}", markup=False)
    with Progress(*columns, console=Console(stderr=True), transient=True) as bar:
        task = bar.add_task("", total=1)

        def show(ticket: Ticket) -> None:
            now = ticket.progress()
            text = f"{_name(ticket)}  {now.sentence}{_best_so_far(ticket)}"
            bar.update(task, completed=now.fraction, description=text)

        yield show


@contextmanager
def _lines() -> Iterator[TicketWatcher]:
    """A watcher for a log file: one line when a job compiles, and one when it runs."""
    told: set[tuple[Ticket, str]] = set()

    def show(ticket: Ticket) -> None:
        now = ticket.progress()
        sentences = {
            "compiling": f"{now.sentence}.",
            "running": f"{_name(ticket)}: solving for up to {now.limit_seconds:g} s.",
        }
        if now.stage in sentences and (ticket, now.stage) not in told:
            told.add((ticket, now.stage))
            output.tell(sentences[now.stage])

    yield show


def _name(ticket: Ticket) -> str:
    return MODELS[ticket.request.options.model].short


def _best_so_far(ticket: Ticket) -> str:
    """A clause with the model's own figure: the referee's would take time from the solve."""
    best, *others = ticket.job.snapshot().bests
    if others or best.model_power_kw is None:
        return ""
    return f"; the model predicts {wording.exact_power(best.model_power_kw)}"
