"""SOM2, the paper's Fig. 4: sum-of-squares wakes, with a row for every set of other turbines.

    maximise    Σ z[i]
    subject to  z[i] ≤ w[i]·x[i]
                z[i] ≤ w[i, S] + M·(|S| − Σ x[j] over S)      for every set S of other cells   (*)

x[i] is 1 where a turbine stands, w[i] is its wake-free power, and w[i, S] its power with turbines
on S. `Master` is this model without (*), whose rows double with each candidate.
"""

from itertools import combinations

import numpy as np

from core.models.cuts.master import Master
from core.models.solvers import budget
from core.models.solvers.schedule import Formulation
from core.solving.incumbent import Incumbent
from core.solving.options import Options


class Som2(Master):
    """SOM3's master problem, with every no-good cut added from the start."""

    def add_every_set(self, i: int) -> None:
        """(*) for one cell. Sets that no layout contains, or that hold a cell which never wakes
        it, add nothing and are left out."""
        wakes, conflict = self.problem.wakes, self.problem.constraints.conflict
        sources, squares = self.sources_of(i, np.arange(self.problem.size))
        for size in range(1, min(self.problem.count - 1, len(sources)) + 1):
            sets = np.array(list(combinations(range(len(sources)), size)))
            cells = sources[sets]
            spaced = ~conflict[cells[:, :, None], cells[:, None, :]].any(axis=(1, 2))
            losses_kw = wakes.loss_to_sums_kw(i, squares[sets[spaced]].sum(axis=1))
            for members, loss_kw in zip(cells[spaced].tolist(), losses_kw.tolist(), strict=True):
                self.no_good_cut(i, members, loss_kw)


def optimise(best: Incumbent, options: Options) -> bool:
    model = Som2(best.problem, options.seed)
    for i in best.while_open(range(best.problem.size)):
        model.add_every_set(i)
    return best.open and model.mip.improve(best).is_solved


solve = Formulation(optimise, reserved_mb=budget.som2_mb, in_parts=False).solve
