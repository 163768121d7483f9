"""What the models rely on in HiGHS and numba, and what happens when a bound proves false."""

import math
import sys
import time
from pathlib import Path

import numba
import numpy as np
import pytest
from packaging.requirements import Requirement

from core.compiled import lean_kernel
from core.jobs import worker_process
from core.jobs.job import Job
from core.jobs.request import Request
from core.jobs.supervisor import Supervisor
from core.models.solvers.highs import Mip, dot
from core.problem.problem import Problem
from core.solving.incumbent import Incumbent
from tests.models.small_sites import rectangle

ROW = rectangle(6, 1, 100, 2)
NEAR, FAR = np.array([0, 1]), np.array([0, 5])
# A real worker, in which the quick bound is wrong.
FAULTY_WORKER = """
from core.jobs import worker
from core.models.solvers import schedule
schedule.prove_by_cheapest = lambda best: best.prove(1.0)
worker.main()
"""


@pytest.fixture
def best():
    return Incumbent(Problem.of(ROW, "squares"), NEAR, math.inf, lambda _: None)


def test_a_bound_that_a_later_layout_exceeds_is_dropped_and_logged(best, solver_faults):
    best.prove(best.power_kw + 1)
    assert not solver_faults
    best.offer(FAR, "search")
    assert best.bound_kw == best.problem.ceiling_kw
    assert f"a layout reaches {best.power_kw:.10g}" in solver_faults.pop()


@pytest.mark.parametrize("bound_kw", [1.0, math.nan])
def test_a_bound_below_the_best_layout_is_dropped_and_logged(best, solver_faults, bound_kw):
    best.within(np.arange(0), np.arange(6), NEAR, math.inf).prove(bound_kw)
    assert best.bound_kw == best.problem.ceiling_kw
    assert "was dropped" in solver_faults.pop()


def test_a_bound_disproved_in_a_worker_is_logged_by_its_parent(monkeypatch, solver_faults):
    monkeypatch.setattr(worker_process, "COMMAND", [sys.executable, "-P", "-c", FAULTY_WORKER])
    job, supervisor = Job(Request.solve(ROW, model="lsom2", seconds=60)), Supervisor()
    try:
        supervisor.run(job, 2000)
    finally:
        supervisor.close()
    result = job.result(job.snapshot(), 0, ROW)
    assert result.status == "optimal" and result.bound_kw >= result.model_power_kw
    assert "was dropped" in solver_faults.pop()


def test_a_later_run_of_highs_gets_all_of_its_time(best):
    mip = Mip(best.problem.constraints)
    mip.maximise(dot(np.arange(6.0), mip.x))
    # As if earlier rounds had taken ten minutes.
    mip._highs.getRunTime = lambda: 600.0
    assert mip.run(time.monotonic() + 60, NEAR, lambda _: None, lambda _: None, lambda: True)
    assert 600 < mip._highs.getOptions().time_limit <= 660


def test_an_option_that_highs_does_not_know_is_logged(best, solver_faults):
    Mip(best.problem.constraints)._set(no_such_option=True)
    assert "no_such_option" in solver_faults.pop()


def test_numbas_private_option_still_works_and_its_version_is_capped():
    def allocate():
        return np.zeros(3)

    assert numba.njit(allocate)().tolist() == [0, 0, 0]
    with pytest.raises(numba.NumbaError):
        lean_kernel(allocate)()
    lines = (Path(__file__).parents[2] / "requirements.txt").read_text("utf-8").splitlines()
    [allowed] = [Requirement(line).specifier for line in lines if line.startswith("numba")]
    assert numba.__version__ in allowed and "0.999" not in allowed
