"""The queue's rules, with a stand-in for the worker that ends a job when the test says so."""

import threading
import time

import pytest

from core.errors import BusyError, InputError
from core.jobs import queue as queue_module
from core.jobs.queue import JOBS_PER_VISITOR, MOST_WAITING, Queue, slots_for
from core.jobs.request import Request

FOUND = {"layout": [[100, 100], [100, 300], [100, 500]], "model_power_kw": 1.0}


class Bench:
    """Stands for all the workers of one queue."""

    def __init__(self):
        self.begun = []
        self.permits = threading.Semaphore(0)
        self.early_because = None

    def start(self):
        pass

    def close(self):
        pass

    def run(self, job, memory_mb):
        job.enter("running")
        job.record(0, FOUND)
        self.begun.append(job.request.options.seed)
        while not job.cancelled.is_set():
            if self.permits.acquire(timeout=0.002):
                return job.finish(self.early_because)
        return job.finish("Stopped.")


@pytest.fixture
def bench(monkeypatch):
    made = Bench()
    monkeypatch.setattr(queue_module, "Supervisor", lambda low_priority: made)
    return made


@pytest.fixture
def queue(bench):
    made = Queue(hosted=True)
    yield made
    made.close()


@pytest.fixture
def ask(scenario):
    return lambda seed: Request.solve(scenario, seed=seed)


@pytest.fixture
def finish(bench):
    def run_to_end(ticket):
        bench.permits.release()
        return ticket.wait()[0]

    return run_to_end


@pytest.mark.parametrize("tick_s", [1e-9, 60], ids=["fine clock", "coarse clock"])
def test_visitors_take_turns(queue, bench, ask, until, monkeypatch, tick_s):
    exact = time.monotonic
    monkeypatch.setattr(time, "monotonic", lambda: exact() // tick_s * tick_s)
    ann = queue.submit_all([ask(1), ask(2), ask(3)], "ann")
    until(lambda: bench.begun)
    bob = queue.submit_all([ask(11), ask(12)], "bob")
    cy = queue.submit(ask(21), "cy")
    assert [ticket.progress().place for ticket in (bob[0], cy, ann[1])] == [1, 2, 3]
    assert "number 2 in the queue" in cy.progress().sentence
    bench.permits.release(6)
    ann[2].wait()
    assert bench.begun == [1, 11, 21, 2, 12, 3]


def test_one_visitor_cannot_fill_the_queue(queue, ask):
    queue.submit_all([ask(seed) for seed in range(JOBS_PER_VISITOR - 1)], "ann")
    with pytest.raises(BusyError, match="wait for yours to finish"):
        queue.submit_all([ask(100), ask(101)], "ann")
    queue.submit(ask(102), "ann")  # The refused pair took no room.
    assert not queue.submit(ask(100), "bob").finished


def test_a_full_queue_refuses_at_once_and_has_room_again_after_a_stop(queue, bench, ask, until):
    queue.submit(ask(1000), "first")
    until(lambda: bench.begun)
    tickets = [queue.submit(ask(seed), f"visitor {seed}") for seed in range(MOST_WAITING)]
    with pytest.raises(BusyError, match="queue is full"):
        queue.submit(ask(2000), "late")
    assert queue.submit(ask(3), "late").job is tickets[3].job
    tickets[0].stop()
    assert queue.submit(ask(2000), "late").progress().place == MOST_WAITING


def test_a_shared_job_outlives_one_visitors_stop(queue, bench, ask, until, finish):
    ann, bob = queue.submit(ask(1), "ann"), queue.submit(ask(1), "bob")
    until(lambda: bench.begun)
    ann.stop()
    assert (ann.result().status, bob.result().status) == ("stopped", "running")
    assert finish(bob).status == "time_limit"
    assert ann.result().status == "stopped"
    assert bench.begun == [1]


def test_a_job_ends_with_its_last_holder_and_is_not_cached(queue, bench, ask, until, finish):
    tickets = [queue.submit(ask(1), visitor) for visitor in ("ann", "bob")]
    until(lambda: bench.begun)
    for ticket in tickets:
        ticket.stop()
    again = queue.submit(ask(1), "ann")
    until(lambda: bench.begun == [1, 1])
    assert finish(again).status == "time_limit"


def test_a_job_stopped_while_it_waits_never_runs(queue, bench, ask, finish):
    first, second, third = queue.submit_all([ask(1), ask(2), ask(3)])
    second.stop()
    finish(first), finish(third)
    assert bench.begun == [1, 3]
    assert second.result().status == "no_layout"


def test_a_failed_job_is_run_again_when_asked_again(queue, bench, ask, finish):
    bench.early_because = "It died."
    assert finish(queue.submit(ask(1))).status == "stopped"
    bench.early_because = None
    assert finish(queue.submit(ask(1))).status == "time_limit"


def test_a_cached_result_carries_the_askers_own_names(queue, bench, scenario, finish):
    finish(queue.submit(Request.solve(scenario.changed(name="Ann's secret")), "ann"))
    ticket = queue.submit(Request.solve(scenario.changed(name="Bob's")), "bob")
    assert ticket.finished
    assert ticket.result().scenario.name == "Bob's"
    assert len(bench.begun) == 1


@pytest.mark.parametrize(("limit", "size"), [("_CACHED_JOBS", 2), ("_CACHED_VALUES", 30)])
def test_the_cache_drops_what_was_used_longest_ago(queue, ask, finish, monkeypatch, limit, size):
    monkeypatch.setattr(queue_module, limit, size)
    finish(queue.submit(ask(1))), finish(queue.submit(ask(2)))
    assert queue.submit(ask(1)).finished
    finish(queue.submit(ask(3)))
    assert [queue.submit(ask(seed)).finished for seed in (1, 3, 2)] == [True, True, False]


def test_a_job_that_nobody_watches_is_ended(bench, ask, until, monkeypatch):
    monkeypatch.setattr(queue_module, "ABANDONED_S", 0.2)
    queue = Queue(hosted=True)
    forgotten, watched = queue.submit(ask(1), "ann"), queue.submit(ask(2), "bob")
    watched.last_seen = float("inf")
    until(lambda: 2 in bench.begun)
    assert "nobody was watching" in forgotten.result().message
    assert not watched.job.cancelled.is_set()
    queue.close()


def test_slots_run_side_by_side(bench, ask, until):
    queue = Queue(slots=2, hosted=True)
    tickets = queue.submit_all([ask(1), ask(2), ask(3)])
    until(lambda: len(bench.begun) == 2)
    assert [ticket.progress().stage for ticket in tickets] == ["running", "running", "waiting"]
    queue.close()
    assert all(ticket.finished for ticket in tickets)
    with pytest.raises(BusyError):
        queue.submit(ask(4))


def test_a_script_gets_a_fresh_solve_every_time(bench, ask, finish):
    queue = Queue()
    finish(queue.submit(ask(1))), finish(queue.submit(ask(1)))
    queue.close()
    assert bench.begun == [1, 1]


def test_bad_requests_and_settings_are_refused_before_any_wait(queue, scenario, monkeypatch):
    with pytest.raises(InputError, match="the limit is 10,000"):
        queue.submit(Request.solve(scenario.with_site(cell_size_m=1)))
    monkeypatch.setenv("WAKEWISE_MEMORY_MB", "lots")
    with pytest.raises(InputError, match="WAKEWISE_MEMORY_MB"):
        queue.submit(Request.solve(scenario))


@pytest.mark.parametrize(
    ("cores", "memory_mb", "slots"), [(1, 690, 1), (2, 24_000, 1), (8, 690, 1), (8, 24_000, 4)]
)
def test_slots_fit_the_machine(cores, memory_mb, slots):
    assert slots_for(cores, memory_mb) == slots
