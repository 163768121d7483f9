"""One queue for the whole process: fair between visitors, bounded, and with a small cache."""

import atexit
import logging
import os
import threading
import time
from collections import Counter, OrderedDict
from functools import cache

import psutil

from core import limits, settings
from core.errors import BusyError
from core.jobs.job import Job
from core.jobs.request import Request
from core.jobs.supervisor import Supervisor
from core.jobs.ticket import Ticket
from core.problem.candidates import candidates
from core.solving.registry import MODELS
from core.solving.result import Result

JOBS_PER_VISITOR = 10
MOST_WAITING = 48
ABANDONED_S = 180

_CACHED_JOBS = 64
# Corners, wind states, turbines and steps that the cached jobs may hold in all: about 30 MB.
_CACHED_VALUES = 200_000
_SERVER_MB, _WORKER_MB = 350, 500
# The process that asks for a solve counts towards that solve's memory.
_ASKER_MB = 180
# Libraries that are in memory once, and yet in the figures of both the server and a worker.
_COUNTED_TWICE_MB = 100
_ORDINARY_SOLVE_MB = 360
_ABANDONED = "Stopped because nobody was watching it."


class Queue:
    """Jobs in line for a fixed number of workers, with visitors taking turns."""

    def __init__(self, slots: int = 1, hosted: bool = False) -> None:
        """A hosted queue caches results, ends abandoned jobs, always keeps its workers warm, and
        runs them at low priority so that pages stay quick."""
        self._hosted = hosted
        self._supervisors = [Supervisor(low_priority=hosted) for _ in range(slots)]
        self._changed = threading.Condition()
        self._holders: dict[Job, list[Ticket]] = {}  # Every unfinished job, oldest first.
        self._running: set[Job] = set()
        self._cache: OrderedDict[str, Job] = OrderedDict()
        self._closed = threading.Event()
        for supervisor in self._supervisors:
            threading.Thread(target=self._serve, args=(supervisor,), daemon=True).start()
        if hosted:
            threading.Thread(target=self._end_abandoned, daemon=True).start()
        atexit.register(self.close)

    def submit(self, request: Request, visitor: str = "") -> Ticket:
        return self.submit_all([request], visitor)[0]

    def submit_all(
        self, requests: list[Request], visitor: str = "", spent_s: float = 0.0
    ) -> list[Ticket]:
        """Queue all the requests, or raise InputError or BusyError and queue none.

        `spent_s` is the asker's own start-up, which the first job makes up for."""
        self._allowance_mb()  # Refuses a bad setting here, where somebody is listening.
        for request in requests:
            if request.task == "solve" and MODELS[request.options.model].on_grid:
                candidates(request.scenarios[0])  # Refuses too many at once, before any wait.
        with self._changed:
            self._retire_finished()
            self._check_room(visitor, requests)
            tickets = [
                self._hold(request, visitor, 0.0 if index else spent_s)
                for index, request in enumerate(requests)
            ]
            self._changed.notify_all()
        return tickets

    def run_all(self, requests: list[Request]) -> list[Result]:
        """Block until all are solved, and return their results. An interrupt stops them all."""
        tickets = self.submit_all(requests)
        try:
            return [result for ticket in tickets for result in ticket.wait()]
        finally:
            for ticket in reversed(tickets):
                ticket.stop()

    def submit_when_idle(self, request: Request, visitor: str) -> Ticket:
        """Queue work that nobody is waiting for. It runs only when no other job is in line."""
        self._allowance_mb()
        with self._changed:
            self._retire_finished()
            if not self._known(request) and len(self._waiting()) >= MOST_WAITING // 4:
                raise BusyError("The solver has no time to spare: please try again in a minute.")
            ticket = self._hold(request, visitor, 0.0)
            ticket.is_urgent = False
            self._changed.notify_all()
        return ticket

    def place(self, job: Job) -> int:
        """The job's place in line, where 1 is next."""
        with self._changed:
            waiting = self._waiting()
        return waiting.index(job) + 1 if job in waiting else 1

    def release(self, ticket: Ticket) -> None:
        """Give up a ticket, and cancel its job if nobody else holds one."""
        job = ticket.job
        with self._changed:
            holders = self._holders.get(job, [])
            if ticket in holders:
                holders.remove(ticket)
                if not holders:
                    del self._holders[job]
                    job.cancelled.set()
                if job in self._running:
                    self._send_to_back({ticket.visitor})

    def close(self) -> None:
        atexit.unregister(self.close)
        self._closed.set()
        with self._changed:
            for ticket in self._tickets():
                ticket.stop()
            self._changed.notify_all()
        for supervisor in self._supervisors:
            supervisor.close()

    def _tickets(self) -> list[Ticket]:
        return [ticket for holders in self._holders.values() for ticket in holders]

    def _retire_finished(self) -> None:
        """Move finished jobs from the running ones to the cache.

        Called before every decision, because a visitor may see a job end before its thread comes
        back here."""
        for job in [job for job in self._running if job.finished.is_set()]:
            self._running.remove(job)
            self._send_to_back({ticket.visitor for ticket in self._holders.pop(job, [])})
            self._remember(job)

    def _send_to_back(self, visitors: set[str]) -> None:
        now = time.perf_counter()
        for ticket in self._tickets():
            if ticket.visitor in visitors:
                ticket.in_line_since = now

    def _known(self, request: Request) -> Job | None:
        """The cached or unfinished job of an identical request, if there is one."""
        if not self._hosted:
            return None
        key = request.key
        if key in self._cache:
            self._cache.move_to_end(key)
            return self._cache[key]
        return next((job for job in self._holders if job.request.key == key), None)

    def _hold(self, request: Request, visitor: str, spent_s: float) -> Ticket:
        job = self._known(request) or Job(request, spent_s)
        ticket = Ticket(self, job, request, visitor)
        if not job.finished.is_set():
            self._holders.setdefault(job, []).append(ticket)
        return ticket

    def _check_room(self, visitor: str, requests: list[Request]) -> None:
        if self._closed.is_set():
            raise BusyError("The solver is shutting down: please try again in a minute.")
        new_jobs = len({r.key for r in requests if self._hosted and not self._known(r)})
        if not new_jobs:
            return
        held = {t.job for t in self._tickets() if t.visitor == visitor and t.is_urgent}
        if len(held) + new_jobs > JOBS_PER_VISITOR:
            raise BusyError(
                f"One visitor can have {JOBS_PER_VISITOR} solves under way at a time: "
                "wait for yours to finish, or stop some."
            )
        if len(self._waiting()) + new_jobs > MOST_WAITING:
            raise BusyError("Sorry, the solver's queue is full: please try again in a minute.")

    def _waiting(self) -> list[Job]:
        """The jobs that have not begun, in the order that they will run.

        Visitors take turns: everybody's first job comes before anybody's second, and whoever has
        just been served goes to the back."""
        earlier: Counter[str] = Counter()
        turns = {}
        for job, holders in self._holders.items():
            turns[job] = min(
                (not t.is_urgent, earlier[t.visitor], t.in_line_since) for t in holders
            )
            earlier.update({ticket.visitor for ticket in holders if ticket.is_urgent})
        return sorted((job for job in turns if job not in self._running), key=turns.__getitem__)

    def _serve(self, supervisor: Supervisor) -> None:
        supervisor.start()
        while True:
            with self._changed:
                self._changed.wait_for(lambda: self._waiting() or self._closed.is_set())
                if self._closed.is_set():
                    return
                job = self._waiting()[0]
                self._running.add(job)
            try:
                supervisor.run(job, self._allowance_mb())
            except Exception:  # One bad job must not end the server's only queue.
                logging.getLogger(__name__).exception("A solve failed")
            with self._changed:
                self._retire_finished()
            if self._hosted:
                supervisor.start()

    def _allowance_mb(self) -> float:
        """The memory that one worker may use now."""
        own_mb = max(psutil.Process().memory_info().rss / limits.MB, _ASKER_MB)
        share_mb = (settings.memory_mb() - own_mb) / len(self._supervisors)
        if self._hosted:  # A server that has grown with its visitors must still be able to solve.
            share_mb = max(share_mb, min(share_mb + _COUNTED_TWICE_MB, _ORDINARY_SOLVE_MB))
        return max(min(settings.solve_memory_mb() - _ASKER_MB, share_mb), 1)

    def _remember(self, job: Job) -> None:
        now = job.snapshot()
        answered = all(best.layout or best.refusal == "infeasible" for best in now.bests)
        if self._hosted and answered and not now.stopped:
            self._cache[job.request.key] = job
        while len(self._cache) > _CACHED_JOBS or (
            sum(map(_values, self._cache.values())) > _CACHED_VALUES
        ):
            self._cache.popitem(last=False)

    def _end_abandoned(self) -> None:
        while not self._closed.wait(min(ABANDONED_S / 4, 5)):
            with self._changed:
                for ticket in self._tickets():
                    if time.monotonic() - ticket.last_seen > ABANDONED_S:
                        ticket.stop(_ABANDONED)


def _values(job: Job) -> int:
    found = sum(
        (2 + len(best.frontier)) * len(best.layout) + len(best.history)
        for best in job.snapshot().bests
    )
    return found + sum(scenario.value_count for scenario in job.request.distinct_scenarios)


def slots_for(cores: int, memory_mb: float) -> int:
    """How many solves can run at once. Each keeps two cores busy: the model and its bound."""
    return max(1, min(cores // 2, int((memory_mb - _SERVER_MB) // _WORKER_MB)))


_CREATING = threading.Lock()


def shared_queue(hosted: bool = False) -> Queue:
    """The dashboard's queue if `hosted`, else the one for scripts and the command line."""
    with _CREATING:
        return _queue(hosted)


@cache
def _queue(hosted: bool) -> Queue:
    return Queue(slots_for(settings.cores(), settings.memory_mb()) if hosted else 1, hosted)


if hasattr(os, "register_at_fork"):  # A forked process has none of the queue's threads.
    os.register_at_fork(after_in_child=_queue.cache_clear)
