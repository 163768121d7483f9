"""One scenario's search off the grid: a first layout, and rounds of annealing that improve it."""

from collections.abc import Iterable

import numpy as np

from core.arrays import Floats, as_points, distances_m
from core.physics.rules import ALLOWANCE_M, breaches
from core.search.free import restarts
from core.search.free.packing import squeezed
from core.search.free.reporter import Reporter
from core.search.free.space import SearchSpace
from core.search.free.tables import WakeTables
from core.solving.run import Run

_FITTING_EFFORT = 0.03


class FreeSearch:
    """One scenario's search. It reports its first layout at once, and then each better one."""

    def __init__(self, run: Run, space: SearchSpace, tables: WakeTables, first: Floats) -> None:
        """`first` keeps the rules, and is measured from the space's origin. If it is the run's
        own start, no layout is reported that the referee does not find better."""
        self.space, self._tables = space, tables
        to_beat = as_points(run.options.start) if is_valid_start(run) else None
        self.reporter = Reporter(run, space, tables.exact, tables.wake_free_kw, first, to_beat)
        self._rng = np.random.default_rng(run.options.seed)

    @property
    def is_open(self) -> bool:
        """Whether there is a turbine to move, something to gain, and time left."""
        return self.space.count > len(self.space.pinned) and self.reporter.seconds_left() > 0

    @property
    def layout(self) -> Floats:
        """The best so far, on the map."""
        return self.space.on_map(self.reporter.best)

    def improve(self, deadline: float, hints: Iterable[Floats] = ()) -> None:
        """`hints` are layouts of similar scenarios, on the map, to start from as well."""
        if self.is_open:
            fitted = (self._fitted(hint, deadline) for hint in hints)
            starts = [self.reporter.best, *(layout for layout in fitted if layout is not None)]
            restarts.search(self.space, self._tables, starts, self._rng, self.reporter, deadline)
            self.reporter.report()

    def _fitted(self, hint: Floats, deadline: float) -> Floats | None:
        """A layout like this one that keeps the rules, with turbines added or dropped."""
        space = self.space
        loose = space.onto_land(without_pins(hint, space.pinned) - space.origin)
        spare = self._rng.permutation(space.land.spots)
        if len(layout := space.filled(loose, spare)) == space.count:
            return layout
        crowded = np.vstack([space.pins, loose, spare])[: space.count]
        return squeezed(space, crowded, self._rng, _FITTING_EFFORT, deadline)


def scattered_start(run: Run, space: SearchSpace) -> Floats:
    """As much of the run's start as the rules allow, filled up at random. It may come short."""
    wanted = without_pins(as_points(run.options.start), space.pinned) - space.origin
    if is_valid_start(run):
        return np.vstack([space.pins, wanted])
    spare = np.random.default_rng(run.options.seed).permutation(space.land.spots)
    return space.within_limits(space.filled(space.onto_land(wanted), spare))


def without_pins(layout: Floats, pins: Floats) -> Floats:
    """The layout, less the turbine that stands on each of these pins, if one does."""
    if not len(layout):
        return layout
    apart_m = distances_m(pins, layout)
    return np.delete(layout, apart_m.argmin(axis=1)[apart_m.min(axis=1) <= ALLOWANCE_M], axis=0)


def is_valid_start(run: Run) -> bool:
    """Whether the run's start has the scenario's count and pins, and keeps its rules."""
    scenario, start = run.scenario, as_points(run.options.start)
    site = scenario.site
    loose = without_pins(start, as_points(site.pinned))
    if not len(start) == scenario.turbines == len(loose) + len(site.pinned):
        return False
    return not breaches(scenario, start)
