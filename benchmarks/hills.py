"""`free` and the referee on the Parque Ficticio resource grid, beside TopFarm and PyWake.

    WAKEWISE_SAMPLES=FOLDER python -m benchmarks.hills

Needs the `peers` extra, and grids/parque-ficticio-70m.wrg in that folder. It takes about three
minutes. Every layout is judged by Wakewise's referee, on the grid's wind."""

import argparse
import json
import os
import tempfile
from collections.abc import Iterator
from importlib.metadata import version
from pathlib import Path

import core
from benchmarks.peer_tools import pywake_gwh, resource_grid_model, topfarm_layout
from benchmarks.peers import Row, solve_in_new_process, timed, valid_gwh
from core.arrays import as_points

GRID = "grids/parque-ficticio-70m.wrg"
# The grid's outermost nodes, less a metre: PyWake refuses a point beyond them.
WEST, SOUTH, EAST, NORTH = 262_879, 6_504_715, 264_777, 6_506_613
TURBINES = 20


def hilly_scenario(folder: Path) -> core.Scenario:
    """Twenty V80s, from a start of four even rows."""
    (folder / "hills.wrg").write_bytes((Path(os.environ["WAKEWISE_SAMPLES"]) / GRID).read_bytes())
    outline = [[WEST, SOUTH], [EAST, SOUTH], [EAST, NORTH], [WEST, NORTH]]
    fields = {
        "site": {"areas": [outline], "min_spacing_diameters": 3},
        "turbine": "v80-2mw",
        "wind": {"file": "hills.wrg"},
        "wake": {"model": "jensen", "decay": 0.075},
        "layout": [[WEST + 150 + i % 5 * 400, SOUTH + 200 + i // 5 * 500] for i in range(TURBINES)],
    }
    (folder / "hills.yaml").write_text(json.dumps(fields), encoding="utf-8")
    return core.load_scenario(folder / "hills.yaml")


def rows(folder: Path, limits_s: list[float], repeats: int) -> Iterator[Row]:
    hilly = hilly_scenario(folder)
    grid, layout = hilly.wind.grid, as_points(hilly.layout)
    assert grid
    flat = hilly.changed(wind={"sectors": grid.mean_sectors(), "height_m": hilly.wind.height_m})
    model = resource_grid_model(grid, decay=0.075)

    ours_s, ours_gwh = timed(lambda: core.evaluate(hilly).aep_gwh, repeats)
    peer_s, peer_gwh = timed(lambda: pywake_gwh(model, layout), repeats)
    yield Row(
        f"One yield of {TURBINES} turbines, one thread",
        f"{1000 * ours_s:.1f} ms, {ours_gwh:.3f} GWh: {peer_s / ours_s:.0f} times as fast",
        f"PyWake {version('py_wake')}: {1000 * peer_s:.0f} ms, {peer_gwh:.3f} GWh",
    )

    solved_gwh = []
    for seconds in limits_s:
        solved_gwh.append(valid_gwh(hilly, core.solve(hilly, model="free", seconds=seconds).layout))
        peer_gwh = valid_gwh(hilly, topfarm_layout(hilly, seconds, model))
        yield Row(
            f"`free`, {seconds:g} s",
            f"{solved_gwh[-1]:.2f} GWh: {100 * (solved_gwh[-1] / peer_gwh - 1):+.2f} %",
            f"TopFarm {version('topfarm')}: {peer_gwh:.2f} GWh",
        )

    blind_gwh = valid_gwh(hilly, core.solve(flat, model="free", seconds=limits_s[0]).layout)
    yield Row(
        f"`free`, {limits_s[0]:g} s, blind to the hills: on the grid's mean rose",
        f"{blind_gwh:.2f} GWh; seeing them gains {100 * (solved_gwh[0] / blind_gwh - 1):.1f} %",
        "",
    )

    for name, scenario in ("hilly", hilly), ("flat", flat):
        (folder / f"{name}.json").write_text(json.dumps(scenario.to_dict()), encoding="utf-8")
    for solver in "free", "search":
        hilly_mb, flat_mb = (
            solve_in_new_process(str(folder / f"{name}.json"), solver, min(limits_s[0], 3))[2]
            for name in ("hilly", "flat")
        )
        yield Row(
            f"Peak memory of `wakewise solve --model {solver}`",
            f"{hilly_mb:.0f} MB: {hilly_mb / flat_mb:.2f} times the flat solve's",
            "",
        )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seconds", type=float, nargs="+", default=[10, 60])
    parser.add_argument("--repeats", type=int, default=20, help="of one yield")
    asked = parser.parse_args()
    print("| Measure | Wakewise | Peer |\n| --- | --- | --- |")
    with tempfile.TemporaryDirectory() as folder:
        for row in rows(Path(folder), asked.seconds, asked.repeats):
            print(f"| {' | '.join(row)} |", flush=True)


if __name__ == "__main__":
    main()
