"""The compiled loops of the search off the grid.

They know no wake law, shape or limit, only what is in `tables` and `limit_tables`.
"""

from core.search.free.kernels.annealing import anneal
from core.search.free.kernels.land import onto_land
from core.search.free.kernels.packing import fill, relax
from core.search.free.kernels.wakes import tally

__all__ = ["anneal", "fill", "onto_land", "relax", "tally"]
