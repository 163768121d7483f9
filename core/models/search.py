"""`search`: simulated annealing on sum-of-squares power, with no solver."""

from core.models.solvers.schedule import second_core
from core.models.solvers.start import set_up
from core.search.grid.rounds import search, search_briefly
from core.solving.run import Run


def solve(run: Run) -> None:
    best, left_mb = set_up(run)
    search_briefly(best, run.options.seed)
    with second_core(best, run.options.seed, left_mb):
        search(best, run.deadline, (run.options.seed, 1))
