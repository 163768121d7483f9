"""Runs a job in a worker process, and kills the process at the deadline."""

import logging
import threading
import time

from core.jobs.job import Job
from core.jobs.worker_process import Event, WorkerProcess, new_process
from core.physics.flow import referee_seconds
from core.referee import reporting_seconds, warm_up

_LOG = logging.getLogger(__name__)

# The answer is due 2 s after the time limit. Those 2 s pay for starting up, for a worker that is
# winding up by itself and can stay warm, for the referee, and for printing and leaving. Whatever
# the start or the referee need beyond their share comes out of the solver's time.
_START_S = 0.9
_GRACE_S = 0.25
_REFEREE_S = 0.3
# A first layout, though, is waited for until this long after the limit, and for this long at least.
_FIRST_LAYOUT_BY_S = 1.5
_FIRST_LAYOUT_S = 1.0

_SET_UP_RUNS = 2  # Of the referee, for each scenario with other turbines.
_POLL_S = 0.05
_START_TIMEOUT_S = 300
# A worker that has grown by this much is replaced, because solvers do not give memory back.
_GROWTH_MB = 40

STOPPED = "Stopped before the time limit."
_DIED = "The solver's process ended unexpectedly: try again, or use larger cells or another model."
_NO_START = "The solver could not start: try again, or install Wakewise's requirements again."


class Supervisor:
    """Runs one job at a time, in a worker that it keeps warm between jobs. One thread uses it;
    `close` may come from any."""

    def __init__(self, low_priority: bool = False) -> None:
        self._low_priority = low_priority
        self._lock = threading.Lock()
        self._closed = False
        self._worker: WorkerProcess | None = None
        self._warm_mb: float | None = None

    def start(self) -> WorkerProcess | None:
        """Begin warming up, unless the process is already there. None if there can be none."""
        with self._lock:
            if self._worker and not self._worker.alive:
                self._worker.kill()
                self._worker = None
            if not (self._worker or self._closed):
                self._warm_mb = None
                try:
                    self._worker = new_process(self._low_priority)
                except OSError:
                    _LOG.warning("Could not start a worker", exc_info=True)
            return self._worker

    def close(self) -> None:
        with self._lock:
            self._closed = True
            if self._worker:
                self._worker.kill()

    def run(self, job: Job, memory_mb: float) -> None:
        """Always finishes the job, whatever the process does."""
        early_because: str | None = _DIED
        try:
            early_because = self._run(job, memory_mb)
        finally:
            job.finish(early_because)

    def _run(self, job: Job, memory_mb: float) -> str | None:
        """Run the job, and return why it ended early, if it did."""
        asked = time.monotonic() - job.spent_s
        job.enter("starting")
        worker = self.start()
        if not worker:
            return _NO_START
        if reason := self._wait_until_warm(worker, job):
            return reason
        if job.snapshot().stage == "compiling":
            asked = time.monotonic()
        try:
            return self._follow(worker, job, asked, memory_mb)
        except BaseException:
            worker.kill()
            raise

    def _wait_until_warm(self, worker: WorkerProcess, job: Job) -> str | None:
        """Wait for the worker to load its kernels; return why the job ends here, if it does.

        A worker whose job is stopped here lives on, so that its compiling is not wasted."""
        from core.compiled import announcing_compilation

        with announcing_compilation(lambda: job.enter("compiling")):
            warm_up(*job.request.scenarios)
        give_up = time.monotonic() + _START_TIMEOUT_S
        while self._warm_mb is None and not job.cancelled.is_set():
            event = worker.receive(_POLL_S)
            if "error" in event or time.monotonic() > give_up:
                worker.kill()
                return _NO_START
            if "compiling" in event:
                job.enter("compiling")
            elif "ready" in event:
                self._warm_mb = worker.memory_mb()
        return STOPPED if job.cancelled.is_set() else None

    def _follow(
        self, worker: WorkerProcess, job: Job, asked: float, memory_mb: float
    ) -> str | None:
        """Hands over the job and records what comes back. The process outlives it only if it
        has said that it is done."""
        limit_s = job.request.options.seconds
        slow_s = max(sum(map(reporting_seconds, job.request.scenarios)) - _REFEREE_S, 0)
        order = {"request": job.request.to_dict(), "memory_mb": memory_mb}
        job.enter("running")
        began = time.monotonic()
        late_s = max(began - asked - _START_S, 0)
        # Other turbines' wakes are worked out before any layout: late is better than nothing.
        beside = [each for each in job.request.scenarios if each.site.other_turbines]
        set_up_s = _SET_UP_RUNS * sum(map(referee_seconds, beside))
        seconds = max(limit_s - late_s - slow_s, min(limit_s / 2, 1.0), min(set_up_s, limit_s))
        worker.send(order | {"until": time.time() + seconds})

        kill_at = began + max(seconds, set_up_s) + _GRACE_S
        last_chance = max(
            kill_at + set_up_s,
            began + _FIRST_LAYOUT_S,
            asked + limit_s + _FIRST_LAYOUT_BY_S - slow_s,
        )
        reason = None
        while not reason and time.monotonic() < (kill_at if _has_layout(job) else last_chance):
            news = _record_news(worker, job)
            if "done" in news:
                # Where memory is tight, what one solve leaves behind would end the next.
                growth_mb = min(_GROWTH_MB, (memory_mb - (self._warm_mb or 0)) / 6)
                if worker.memory_mb() > (self._warm_mb or 0) + growth_mb:
                    worker.kill()
                return None
            if job.cancelled.is_set():
                reason = STOPPED
            elif news.get("out_of_memory") or worker.memory_mb() > memory_mb:
                reason = _out_of_memory(job, memory_mb)
            elif "error" in news:
                _LOG.debug("The worker failed: %s", news["error"])
                reason = news.get("sentence") or _DIED
        worker.kill()
        _record_news(worker, job)
        return reason


def _record_news(worker: WorkerProcess, job: Job) -> Event:
    """Records layouts and bounds for a moment, and returns the first event of any other kind."""
    until = time.monotonic() + _POLL_S
    while "best" in (event := worker.receive(max(until - time.monotonic(), 0))):
        job.record(event["index"], event["best"])
        if time.monotonic() > until + _POLL_S:
            return {}
    return event


def _out_of_memory(job: Job, memory_mb: float) -> str:
    for index in range(len(job.request.scenarios)):
        job.record(index, {"refusal": "too_large"})  # Counts only where there is no layout.
    return (
        f"The solve needed more than its {memory_mb:,.0f} MB of memory: "
        "use larger cells, or another model."
    )


def _has_layout(job: Job) -> bool:
    return any(best.layout for best in job.snapshot().bests)
