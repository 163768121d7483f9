"""`search`: simulated annealing on sum-of-squares power, with no solver."""

from core.models.run import Run
from core.models.schedule import second_core
from core.models.setup import set_up
from core.search.rounds import search, search_briefly

PLAIN = (
    "Moves one turbine at a time, again and again, and keeps the moves that help. "
    "Early on it also accepts some that hurt, so that it does not get stuck."
)
LATEX = (
    r"\max \sum_i x_i \sum_d F_d\Big(\sum_j q_{jid}\, x_j\Big)",
    r"P(\text{accept a loss } \Delta) = e^{-\Delta / T}, \quad T \text{ falling}",
)


def solve(run: Run) -> None:
    best, left_mb = set_up(run)
    search_briefly(best, run.options.seed)
    with second_core(best, run.options.seed, left_mb):
        search(best, run.deadline, (run.options.seed, 1))
