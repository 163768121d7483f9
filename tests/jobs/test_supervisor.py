"""A job ends, with the best so far and no process left, whatever the solver does."""

import subprocess
import sys
import time
from contextlib import suppress
from pathlib import Path

import psutil
import pytest

from core.jobs import supervisor, worker_process
from core.jobs.queue import Queue
from core.jobs.request import Request
from core.referee import warm_up
from tests.jobs import scripted_worker

SCRIPT = [sys.executable, "-P", scripted_worker.__file__]
LAYOUT = tuple(map(tuple, scripted_worker.LAYOUT))
# Far longer than any test waits: a job that ends has been ended by something else.
LONG_S = 500


@pytest.fixture
def queue(monkeypatch):
    monkeypatch.setattr(worker_process, "COMMAND", SCRIPT)
    warm_up()
    made = Queue()
    yield made
    made.close()
    assert not workers()


@pytest.fixture
def ask(scenario):
    def request(behaviour, seconds=LONG_S):
        seed = scripted_worker.BEHAVIOURS.index(behaviour)
        return Request.solve(scenario, seconds=seconds, seed=seed)

    return request


def workers(parent=None):
    found = []
    for member in psutil.Process(parent).children(recursive=True):
        with suppress(psutil.Error):
            found += [member] * (scripted_worker.__file__ in member.cmdline())
    return found


@pytest.mark.skipif(not Path("/proc/self/autogroup").exists(), reason="Linux's alone")
def test_a_hosted_worker_gives_way_to_other_sessions_too(monkeypatch):
    monkeypatch.setattr(worker_process, "COMMAND", SCRIPT)
    made = worker_process.WorkerProcess(low_priority=True)
    try:
        [worker] = workers()
        assert worker.nice() == 10
        assert Path(f"/proc/{worker.pid}/autogroup").read_bytes().endswith(b"nice 10\n")
    finally:
        made.kill()


def has_ended(member):
    with suppress(psutil.NoSuchProcess):
        return member.status() == psutil.STATUS_ZOMBIE
    return True


def test_a_worker_stays_warm_and_the_referee_has_the_last_word(queue, ask):
    [first], [second] = (queue.submit(ask("answers")).wait() for _ in range(2))
    assert (first.status, first.layout, first.model_power_kw) == ("optimal", LAYOUT, 1000)
    assert first.power_kw == pytest.approx(3 * 0.3 * 12**3)
    assert first.message.split()[0] == second.message.split()[0]


@pytest.mark.parametrize("behaviour", ["hangs", "holds_the_gil", "floods"])
def test_a_solver_that_overruns_is_killed_and_its_best_is_kept(queue, ask, behaviour):
    [result] = queue.submit(ask(behaviour, seconds=0.1)).wait()
    assert (result.status, result.layout, result.message) == ("time_limit", LAYOUT, "")
    assert len(result.history) <= 402
    assert not workers()


def test_a_solver_that_finds_nothing_in_time_gives_no_layout(queue, ask, monkeypatch):
    monkeypatch.setattr(supervisor, "_FIRST_LAYOUT_S", 0.1)
    [result] = queue.submit(ask("hangs_at_once", seconds=0.1)).wait()
    assert result.status == "no_layout"
    assert "allow more time" in result.message


def test_the_askers_start_up_comes_out_of_the_solvers_time(queue, ask):
    [ticket] = queue.submit_all([ask("answers")], spent_s=100)
    given_s = float(ticket.wait()[0].message.split()[1])
    assert LONG_S / 2 < given_s < LONG_S - 99


def test_what_a_solver_prints_is_not_taken_for_an_event(queue, ask):
    [result] = queue.submit(ask("prints")).wait()
    assert result.gap_pct == pytest.approx(10)


def test_a_solver_is_kept_off_the_pipe_that_orders_come_by(queue, ask):
    [result] = queue.submit(ask("reads_its_input", seconds=20)).wait()
    assert result.message == "It read 0 bytes."


def test_stop_keeps_the_best_so_far_and_the_next_job_runs(queue, ask, until):
    ticket = queue.submit(ask("holds_the_gil"))
    until(lambda: ticket.result().layout)
    assert ticket.result().status == "running"
    busy = workers()
    ticket.stop()
    assert (ticket.result().status, ticket.result().layout) == ("stopped", LAYOUT)
    assert queue.submit(ask("answers")).wait()[0].status == "optimal"
    assert all(map(has_ended, busy))


def test_a_worker_killed_in_mid_solve_gives_the_best_so_far(queue, ask, until):
    ticket = queue.submit(ask("hangs"))
    until(lambda: ticket.result().layout)
    workers()[-1].kill()
    [result] = ticket.wait()
    assert (result.status, result.layout) == ("stopped", LAYOUT)
    assert "ended unexpectedly" in result.message


def test_a_worker_that_died_while_idle_is_replaced(queue, ask, until):
    queue.submit(ask("answers")).wait()
    idle = workers()
    idle[-1].kill()
    until(lambda: all(map(has_ended, idle)) and not queue._supervisors[0]._worker.alive)
    assert queue.submit(ask("answers")).wait()[0].status == "optimal"


@pytest.mark.parametrize(
    ("behaviour", "status", "words"),
    [
        ("crashes", "stopped", "ended unexpectedly"),
        ("raises", "stopped", "ended unexpectedly"),
        ("crashes_at_once", "no_layout", "ended unexpectedly"),
        ("explains", "no_layout", "This cannot be done: do that."),
        ("refuses", "infeasible", "Only 2 fit."),
        ("runs_out_of_memory", "too_large", "use larger cells"),
        ("swells", "too_large", "MB of memory"),
    ],
)
def test_a_failure_has_a_status_and_a_sentence(queue, ask, monkeypatch, behaviour, status, words):
    monkeypatch.setenv("WAKEWISE_SOLVE_MEMORY_MB", "330")
    [result] = queue.submit(ask(behaviour)).wait()
    assert result.status == status
    assert words in result.message


@pytest.mark.parametrize("command", [SCRIPT, ["no-such-python"]])
def test_a_worker_that_cannot_start_gives_a_sentence(ask, monkeypatch, command):
    monkeypatch.setenv("SCRIPTED_START", "fails")
    monkeypatch.setattr(worker_process, "COMMAND", command)
    queue = Queue()
    [result] = queue.submit(ask("answers")).wait()
    queue.close()
    assert result.status == "no_layout"
    assert "could not start" in result.message


def test_compiling_is_announced_and_is_not_on_the_clock(ask, monkeypatch):
    monkeypatch.setenv("SCRIPTED_START", "compiles")
    monkeypatch.setattr(worker_process, "COMMAND", SCRIPT)
    queue, sentences = Queue(), set()
    [ticket] = queue.submit_all([ask("answers")], spent_s=100)
    [result] = ticket.wait(lambda ticket: sentences.add(ticket.progress().sentence))
    queue.close()
    assert any(sentence.startswith("Compiling") for sentence in sentences)
    assert float(result.message.split()[1]) > LONG_S - 99


@pytest.mark.parametrize("behaviour", ["hangs", "holds_the_gil"])
def test_no_worker_outlives_a_parent_that_is_killed(ask, until, behaviour):
    parent_code = f"""
from core.jobs import worker_process, queue, request
worker_process.COMMAND = {SCRIPT!r}
ticket = queue.Queue().submit(request.Request.from_dict({ask(behaviour, 30).to_dict()!r}))
ticket.wait(lambda ticket: ticket.job.snapshot().bests[0].layout and print(flush=True))
"""
    with subprocess.Popen([sys.executable, "-c", parent_code], stdout=subprocess.PIPE) as parent:
        parent.stdout.readline()
        time.sleep(0.1)
        orphans = workers(parent.pid)
        parent.kill()
    assert orphans
    until(lambda: all(map(has_ended, orphans)), seconds=25 if sys.platform == "linux" else 120)


def test_workers_leave_no_open_files_behind(queue, ask, until):
    me = psutil.Process()
    open_files = me.num_handles if psutil.WINDOWS else me.num_fds
    queue.submit(ask("answers")).wait()
    before = open_files()
    for behaviour in ("crashes", "answers"):
        queue.submit(ask(behaviour)).wait()
    until(lambda: open_files() <= before)
