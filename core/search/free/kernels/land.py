"""Compiled moves that keep a turbine on the land."""

import math

from core.arrays import Floats
from core.compiled import lean_helper, lean_kernel
from core.search.free.tables import LandRaster, Moves


@lean_helper
def nearest_on_land(land: LandRaster, x: float, y: float) -> tuple[float, float]:
    """The point itself if a turbine may stand there, else one close by on the land's edge."""
    side = land.inside.shape[0]
    column = int(min(max((x - land.west) / land.cell_m, 0.0), side - 1.0))
    row = int(min(max((y - land.south) / land.cell_m, 0.0), side - 1.0))
    inside, cell = land.inside[column, row], land.edge_cell[column, row]
    if cell < 0:
        return x, y
    # Each edge between the cell's centre and the point turns inside to outside, or back.
    ray_x = land.west + (column + 0.5) * land.cell_m - x
    ray_y = land.south + (row + 0.5) * land.cell_m - y
    least, edge_x, edge_y = math.inf, x, y
    for edge in range(land.starts[cell], land.starts[cell + 1]):
        ax, ay = land.edges[edge, 0] - x, land.edges[edge, 1] - y
        bx, by = land.edges[edge, 2] - x, land.edges[edge, 3] - y
        ex, ey = bx - ax, by - ay
        if (ray_x * ay > ray_y * ax) != (ray_x * by > ray_y * bx):
            inside ^= (ex * ay > ey * ax) != (ex * (ay - ray_y) > ey * (ax - ray_x))
        part = min(max(-(ax * ex + ay * ey) / (ex * ex + ey * ey), 0.0), 1.0)
        ax, ay = ax + part * ex, ay + part * ey
        if ax * ax + ay * ay < least:
            least, edge_x, edge_y = ax * ax + ay * ay, x + ax, y + ay
    return (x, y) if inside else (edge_x, edge_y)


@lean_helper
def propose(land: LandRaster, moves: Moves, pick: int, x: float, y: float) -> tuple[float, float]:
    """Where a try takes a turbine that stands here: one of the steps away, or to a spot."""
    if pick < 0:
        return land.spots[pick, 0], land.spots[pick, 1]
    return nearest_on_land(land, x + moves.steps[pick, 0], y + moves.steps[pick, 1])


@lean_kernel
def onto_land(land: LandRaster, points: Floats, moved: Floats) -> None:
    for i in range(len(points)):
        moved[i, 0], moved[i, 1] = nearest_on_land(land, points[i, 0], points[i, 1])
