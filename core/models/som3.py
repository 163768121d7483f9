"""SOM3, the paper's Fig. 5: SOM2 with its rows (*) added only as they are needed.

    1. Solve the master problem, which at first knows of no wakes, for a limited time.
    2. Evaluate its layout with the true sum of squares. If the two agree at a proven optimum, stop.
    3. Cut off what the master overrated, and go back to 1.

A cut is a linear limit on one cell's power, z[i], given which other cells have turbines. As
published, they are no-good cuts (eq. 5) and 3-cuts (eq. 6). By default, one chain cut for each cell
takes the place of the 3-cuts. `cuts/master.py` has the master problem and all three formulas.
"""

import numpy as np

from core.arrays import Ints
from core.models.cuts.master import Master
from core.models.solvers import budget
from core.models.solvers.schedule import Formulation
from core.solving.incumbent import Incumbent, Outcome
from core.solving.options import Options


class Som3:
    """The three steps above, repeated on one problem."""

    def __init__(self, best: Incumbent, options: Options) -> None:
        self.best, self.problem, self.as_published = best, best.problem, options.as_published
        self.master = Master(best.problem, options.seed)
        self.clock = budget.MasterClock(best, options.as_published)
        self.exact_at: set[bytes] = set()  # The layouts whose true power the master knows.

    def run(self) -> bool:
        """Goes on until the time is up or the best layout is proven; true if it is."""
        if not self.as_published:
            self.add_cuts(self.best.cells)
        while self.best.open:
            layouts, is_solved = self.solve_master()
            if is_solved and layouts and self.is_rated_truly(layouts[-1]):
                return True
            if all(map(self.is_rated_truly, layouts)):
                self.clock.lengthen()
            for layout in layouts:
                if not self.is_rated_truly(layout):
                    self.add_cuts(layout)
        return self.best.proven

    def solve_master(self) -> Outcome:
        """Step 1. The paper goes on with the master's best layout; by default, its last four."""
        layouts, is_solved = self.master.mip.improve(self.best, self.clock.deadline())
        return Outcome(layouts[-1 if self.clock.follows_paper else -4 :], is_solved)

    def is_rated_truly(self, layout: Ints) -> bool:
        """Step 2. The incumbent has evaluated every layout that the master met. The master's own
        figure agrees with that once it has the layout's no-good cuts."""
        return layout.tobytes() in self.exact_at

    def add_cuts(self, layout: Ints) -> None:
        """Step 3: the cuts that make the master rate this layout truly."""
        master, losses_kw = self.master, self.problem.wakes.losses_kw(layout, "squares")
        for i, loss_kw in self.best.while_open(zip(layout.tolist(), losses_kw, strict=True)):
            if loss_kw > 0:
                sources, squares = master.sources_of(i, layout)
                master.no_good_cut(
                    i, sources[sources >= self.problem.pins].tolist(), float(loss_kw)
                )
                if self.as_published and master.has_room:
                    master.three_cuts(i, sources, squares)
        if not self.as_published and master.has_room:
            master.chain_cuts(np.arange(self.problem.size), layout)
        self.exact_at.add(layout.tobytes())


def optimise(best: Incumbent, options: Options) -> bool:
    return Som3(best, options).run()


FORMULATION = Formulation(optimise, budget.som3_mb)
solve = FORMULATION.solve
