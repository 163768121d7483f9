"""The layouts that a weighted search has met and nothing has beaten."""

import threading

import numpy as np

from core.arrays import Floats
from core.referee import Evaluation
from core.scenario import Scenario
from core.solving.frontier import FrontierPoint, in_steps


class Archive:
    """The unbeaten layouts so far, all within the rules. It is safe to use from two threads."""

    def __init__(self, scenario: Scenario, first: Evaluation) -> None:
        self._scenario, self._top_gwh, self._lock = scenario, first.aep_gwh, threading.Lock()
        # The layouts, and how bad each is in each criterion. The pair is replaced as one.
        self.held: tuple[list[Evaluation], Floats] = [first], self.badness(first)[None]

    def badness(self, found: Evaluation) -> Floats:
        return in_steps(self._scenario, [FrontierPoint.of(found)], self._top_gwh)[0]

    def offer(self, found: Evaluation) -> None:
        if found.breaches:
            return
        own = self.badness(found)
        with self._lock:
            layouts, badness = self.held
            if not (badness <= own + 1e-9).all(axis=1).any():
                stays = (badness < own - 1e-9).any(axis=1)
                kept = [layouts[row] for row in np.flatnonzero(stays)]
                self.held = [*kept, found], np.vstack([badness[stays], own])
