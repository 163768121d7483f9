"""The speed-up that is estimated from terrain, against WAsP's on Parque Ficticio at 70 m.

    python -m benchmarks.terrain FOLDER

FOLDER holds parque-ficticio-70m.wrg and parque-ficticio-elevation.grd, from PyWake's example."""

import math
import sys
from pathlib import Path

import numpy as np

from core.arrays import Floats
from core.physics.terrain_speed_up import estimated_speed_up
from core.scenario.grids import Terrain

HEIGHT_M = 70
EDGE_M = 300


def terrain_of(path: Path) -> Terrain:
    """A Surfer grid, less its blank rows and columns."""
    numbers = np.array(path.read_text(encoding="ascii").split()[1:], dtype=float)
    columns, rows = numbers[:2].astype(int)
    west, east, south, north = numbers[2:6]
    x_m, y_m = np.linspace(west, east, columns), np.linspace(south, north, rows)
    heights = numbers[8:].reshape(rows, columns)
    in_x, in_y = (heights < 1e30).any(axis=0), (heights < 1e30).any(axis=1)
    grid = {"x_m": x_m[in_x].tolist(), "y_m": y_m[in_y].tolist()}
    return Terrain.from_dict(grid | {"height_m": heights[np.ix_(in_y, in_x)]})


def resource_of(path: Path) -> tuple[Floats, Floats, Floats]:
    """Each node's position, and its sectors' shares and mean speeds."""
    lines = path.read_text(encoding="ascii").splitlines()[1:]
    table = np.array([line[10:].split() for line in lines if line.strip()], dtype=float)
    share, scale, shape = table[:, 8::3], table[:, 9::3] / 10, table[:, 10::3] / 100
    speeds = scale * np.vectorize(math.gamma)(1 + 1 / shape)
    return table[:, :2], share / share.sum(axis=1, keepdims=True), speeds


def main(folder: Path) -> None:
    terrain = terrain_of(folder / "parque-ficticio-elevation.grd")
    points, share, speeds = resource_of(folder / "parque-ficticio-70m.wrg")
    factor = estimated_speed_up(terrain, HEIGHT_M).factor_at(points, np.arange(12) * 30.0)
    # The estimate starts from one rose for the whole site, as a scenario does.
    estimate, truth = factor @ (share * speeds).mean(axis=0), (share * speeds).sum(axis=1)
    print(f"{100 * terrain.share_steeper_than(30):.0f} % of the ground is steeper than 30 %")
    for name, margin_m in ("all nodes", 0), (f"{EDGE_M} m from the edges", -EDGE_M):
        kept = terrain.covers(points, margin_m)
        ours, theirs = (speed[kept] / speed[kept].mean() for speed in (estimate, truth))
        print(
            f"{name} ({kept.sum()}): rms error {100 * (ours - theirs).std():.1f} %, "
            f"spread {100 * theirs.std():.1f} %, "
            f"correlation {np.corrcoef(ours, theirs)[0, 1]:.2f}, "
            f"slope {np.polyfit(ours, theirs, 1)[0]:.2f}"
        )


if __name__ == "__main__":
    main(Path(sys.argv[1]))
