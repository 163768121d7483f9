"""How much memory each model's solver needs, and how SOM3's master shares out its time."""

import math
import time

import numpy as np

from core.problem.problem import Problem
from core.solving.incumbent import Incumbent
from core.solving.run import Refusal

# Past this many terms, SOM3 adds only no-good cuts, which keeps its master within its memory.
MOST_MASTER_TERMS = 450_000
_MOST_SOM2_ROWS = 60_000
# The chords of SOM1 have about this many terms in all, with each curve within these counts.
_CHORD_TERMS, _FEWEST_CHORDS, _MOST_CHORDS = 30_000, 4, 31

# The paper gives the master 30 s of its hour, and 5 s more whenever it repeats a layout.
_FIRST_SHARE, _REPEAT_SHARE = 30 / 3600, 5 / 30
_SHORTEST_S = 0.25


def lsom1_mb(problem: Problem) -> float:
    return 0.005 * np.count_nonzero(problem.interacting_pairs())


def lsom2_mb(problem: Problem) -> float:
    return 0.001 * np.count_nonzero(problem.wakes.pair_kw)


def som1_mb(problem: Problem) -> float:
    return 0.005 * _costly_wakes(problem)


def som2_mb(size: int, count: int) -> float:
    """For `count` turbines on `size` candidates. Raises a Refusal past SOM2's limit of rows."""
    rows = size * sum(math.comb(max(size - 1, 0), others) for others in range(count))
    if rows > _MOST_SOM2_ROWS:
        raise Refusal(
            "too_large",
            f"SOM2 lists every set of turbines, and {size:,} candidate positions give more than "
            f"its limit of {_MOST_SOM2_ROWS:,}: use som3, or cells so large that there are 12 or "
            "fewer.",
        )
    return 0.003 * rows


def som3_mb(problem: Problem) -> float:
    """For the first round of cuts; later ones stop at a fixed number of terms."""
    return 0.001 * min(int(np.count_nonzero(problem.wakes.pair_kw)), MOST_MASTER_TERMS // 2)


def chords_per_curve(problem: Problem) -> int:
    """How finely SOM1 can afford to follow each loss curve."""
    return int(np.clip(_CHORD_TERMS / max(_costly_wakes(problem), 1), _FEWEST_CHORDS, _MOST_CHORDS))


class MasterClock:
    """The time that each solve of SOM3's master problem gets."""

    def __init__(self, best: Incumbent, as_published: bool) -> None:
        left_s = best.deadline - time.monotonic()
        # The paper's 30 s would finish any tiny master, so a scaled limit must not cut one short.
        self.follows_paper = as_published and not best.problem.constraints.is_tiny
        self._first_s = (
            max(_FIRST_SHARE * left_s, _SHORTEST_S) if self.follows_paper else left_s / 3
        )
        self._limit_s = self._first_s

    def deadline(self) -> float:
        return time.monotonic() + self._limit_s

    def lengthen(self) -> None:
        """For when the master has proposed nothing new."""
        self._limit_s += _REPEAT_SHARE * self._first_s


def _costly_wakes(problem: Problem) -> float:
    """About how many of the table's entries are in directions that the wind comes from."""
    wakes = problem.wakes
    return len(wakes.table.square) * len(wakes.exposure.blowing) / len(wakes.curves.from_deg)
