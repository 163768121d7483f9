"""A visitor's hold on a job, which other visitors may share."""

import time
from collections.abc import Callable
from dataclasses import dataclass
from typing import TYPE_CHECKING

from core.jobs.job import Job, Snapshot, Stage
from core.jobs.request import Request
from core.jobs.supervisor import STOPPED
from core.solving.result import Result
from core.wording import COMPILING

if TYPE_CHECKING:
    from core.jobs.queue import Queue


@dataclass(frozen=True)
class JobProgress:
    """How far a job has got, for a progress bar."""

    stage: Stage
    seconds: float
    limit_seconds: float
    place: int | None = None  # While waiting: 1 is next.

    @property
    def fraction(self) -> float:
        return 1.0 if self.stage == "finished" else min(self.seconds / self.limit_seconds, 1.0)

    @property
    def sentence(self) -> str:
        return {
            "waiting": f"Waiting for a free solver: number {self.place} in the queue",
            "starting": "Starting the solver",
            "compiling": f"{COMPILING}; the clock has not started",
            "running": f"Solving: {self.seconds:.0f} of {self.limit_seconds:g} s",
            "finished": f"Finished in {self.seconds:.1f} s",
        }[self.stage]


class Ticket:
    """One asker's handle on a queued job: its progress, its results, and a way to stop it.

    Looking at a ticket keeps its job alive: one that nobody looks at is taken as abandoned."""

    def __init__(self, queue: "Queue", job: Job, request: Request, visitor: str) -> None:
        self.request = request
        self.visitor = visitor
        self.job = job
        self.is_urgent = True  # Somebody is waiting for it.
        self.last_seen = time.monotonic()
        # Not time.monotonic, whose 16 ms steps on Windows would make visitors tie.
        self.in_line_since = time.perf_counter()
        self._queue = queue
        self._stopped_at: Snapshot | None = None

    @property
    def finished(self) -> bool:
        return self._snapshot().stage == "finished"

    def progress(self) -> JobProgress:
        now = self._snapshot()
        place = self._queue.place(self.job) if now.stage == "waiting" else None
        return JobProgress(now.stage, now.seconds, self.request.options.seconds, place)

    def results(self, first: int | None = None) -> list[Result]:
        """A Result for each scenario, or for the `first` few: the best so far, marked `running`,
        until the job ends."""
        now, scenarios = self._snapshot(), self.request.scenarios[:first]
        return [self.job.result(now, *entry) for entry in enumerate(scenarios)]

    def result(self) -> Result:
        return self.results()[0]

    def stop(self, why: str = STOPPED) -> None:
        """Keep the best so far. The job goes on if another visitor still wants it."""
        now = self._snapshot()
        if now.stage != "finished":
            self._stopped_at = now.ended(why)
            self._queue.release(self)

    def wait(self, watch: Callable[["Ticket"], None] | None = None) -> list[Result]:
        """Block until the job ends. `watch` is called ten times a second, and may call `stop`."""
        try:
            while not self.finished:
                if watch:
                    watch(self)
                self.job.finished.wait(0.1)
        finally:
            self.stop()
        return self.results()

    def _snapshot(self) -> Snapshot:
        self.last_seen = time.monotonic()
        return self._stopped_at or self.job.snapshot()
