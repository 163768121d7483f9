"""Random sites small enough for brute force, and a way to run a model in this process."""

import time
from dataclasses import replace
from functools import cache
from itertools import combinations

import numpy as np

from core.jobs import tasks
from core.jobs.request import Request
from core.problem.candidates import candidates
from core.problem.problem import Problem
from core.referee import evaluate
from core.scenario import Scenario, catalogue

CUBIC = {"diameter_m": 40, "hub_height_m": 60, "cubic": {"kw_per_ms3": 0.3, "ct": 0.88}}
# It has a plateau, and gains power when a storm is slowed.
DERATED = {
    "diameter_m": 40,
    "hub_height_m": 60,
    "curve": {
        "speed_ms": [3, 6, 9, 12, 16, 25],
        "power_kw": [0, 80, 330, 600, 600, 200],
        "ct": [0.9, 0.85, 0.8, 0.6, 0.4, 0.2],
    },
}
RATED = {
    "diameter_m": 40,
    "hub_height_m": 60,
    "rated": {"power_kw": 600, "cut_in_ms": 4, "rated_ms": 10, "cut_out_ms": 25, "ct": 0.85},
}
SHAPES = [(3, 3), (4, 3), (5, 2), (12, 1), (4, 2), (6, 2)]


def rectangle(columns, rows, cell_m, turbines, spacing=1, turbine=CUBIC, **more):
    east, north = columns * cell_m, rows * cell_m
    site = {
        "areas": [[[0, 0], [east, 0], [east, north], [0, north]]],
        "cell_size_m": cell_m,
        "edge_positions": False,
        "min_spacing_diameters": spacing,
    }
    return Scenario.from_dict(
        {
            "turbines": turbines,
            "site": site,
            "turbine": turbine | {"sound_power_db": 102},
            "wind": catalogue.wind("wr1"),
            "wake": {"model": "paper", "roughness_m": 0.3},
        }
        | more
    )


def random_site(seed, rules=False):
    """With `rules`, it has a pinned turbine, a noise limit that binds, or both."""
    rng = np.random.default_rng(seed)
    columns, rows = SHAPES[rng.integers(len(SHAPES))]
    cell_m = float(rng.choice([60, 100, 200]))
    crowded = rng.random() < 0.4
    size = columns * rows
    shares = rng.dirichlet(np.ones(rng.integers(1, 5)))
    directions = [270, *rng.uniform(0, 360, len(shares) - 1)]
    states = [
        {"from_deg": direction, "speed_ms": rng.uniform(6, 18), "share": share}
        for direction, share in zip(directions, shares, strict=True)
    ]
    scenario = rectangle(
        columns,
        rows,
        cell_m,
        turbines=int(rng.integers(2, size // 2 + 1 if crowded else size - 1)),
        spacing=cell_m * 1.2 / 40 if crowded else 1,
        turbine=[CUBIC, DERATED, RATED][rng.integers(3)],
        wind={"states": states, "sector_width_deg": 12 if rng.random() < 0.2 else None},
        wake={"model": str(rng.choice(["paper", "jensen", "gaussian"])), "decay": 0.07},
    )
    if not rules:
        return scenario
    known = layouts(scenario)
    layout = known[rng.integers(len(known))]
    kind = rng.integers(3)
    if kind != 0:
        scenario = scenario.with_site(pinned=layout[:1].tolist())
    if kind != 1:
        homes = [{"x_m": rng.uniform(0, columns * cell_m), "y_m": y_m} for y_m in (-150, 750)]
        scenario = scenario.with_site(homes=homes)
        scenario = scenario.with_site(
            noise_limit_db=max(evaluate(scenario, layout).noise_db) + 0.01
        )
    return scenario


def hilly_site(seed, rules=False):
    """A random site with a wind that varies, other turbines, or both; some under TurbOPark."""
    scenario, rng = random_site(seed, rules), np.random.default_rng([seed, 1])
    grid = {"x_m": [0, 300, 900], "y_m": [0, 400]}
    kind = rng.integers(4)
    if kind == 0:
        factor = rng.uniform(0.75, 1.25, (2, 3)).tolist()
        scenario = scenario.with_site(speed_up=grid | {"factor": factor})
    grid["from_deg"] = [0, 120, 240]
    if kind == 1:
        factor = rng.uniform(0.75, 1.25, (3, 2, 3)).tolist()
        scenario = scenario.with_site(speed_up=grid | {"factor": factor})
    if kind == 2:
        ranges = {"share": (0.1, 1), "weibull_a": (6, 11), "weibull_k": (1.7, 2.6)}
        roses = {key: rng.uniform(*ends, (3, 2, 3)).tolist() for key, ends in ranges.items()}
        scenario = scenario.changed(wind={"grid": grid | roses})
    if rng.random() < 0.3:
        scenario = scenario.changed(wake={"model": "turbopark"})
    if kind == 3 or rng.random() < 0.7:
        others = [
            {"x_m": -rng.uniform(300, 600), "y_m": y_m} for y_m in rng.uniform(0, 250, 2).tolist()
        ]
        others[0] |= {"turbine": CUBIC | {"sound_power_db": 95}}
        others[1] |= {
            "x_m": -900,
            "turbine": RATED | {"diameter_m": 70, "hub_height_m": 80, "sound_power_db": 95},
        }
        scenario = scenario.with_site(other_turbines=others, air_density=1.15)
        if rules and scenario.site.homes:  # Their noise counts too.
            quietest = min(max(evaluate(scenario, x).noise_db) for x in layouts(scenario)[:20])
            scenario = scenario.with_site(noise_limit_db=quietest + 0.5)
    return scenario


def layouts(scenario):
    """Every layout that keeps the spacing and the pins, found without the models' own rules."""
    points, pins = candidates(scenario), len(scenario.site.pinned)
    apart_m = np.linalg.norm(points[:, None] - points, axis=2) + np.diag([np.inf] * len(points))
    return [
        points[list(cells)]
        for cells in combinations(range(len(points)), scenario.turbines)
        if cells[:pins] == tuple(range(pins))
        and apart_m[np.ix_(cells, cells)].min() >= scenario.min_spacing_m - 1e-6
    ]


def brute_force_kw(scenario, objective):
    problem = Problem.of(scenario, objective)
    index = {tuple(point): cell for cell, point in enumerate(problem.points.tolist())}

    def power_kw(layout):
        return problem.power_kw(np.array([index[tuple(point)] for point in layout.tolist()]))

    ranked = sorted(layouts(scenario), key=power_kw, reverse=True)
    return power_kw(next(layout for layout in ranked if not evaluate(scenario, layout).violations))


@cache
def compile_kernels():
    """Once, as a worker does before any clock starts."""
    tasks.warm_up(lambda: None)


def run(scenario, model, seconds=60, memory_mb=820, task="solve", **options):
    """The last word on each field, and under "bounds" every bound that was ever sent."""
    compile_kernels()
    seen = {"bounds": []}

    def emit(_, event):
        seen.update(event)
        seen["bounds"] += [event["bound_kw"]] if event.get("bound_kw") is not None else []

    request = replace(Request.solve(scenario, model=model, seconds=seconds, **options), task=task)
    tasks.perform(request, time.monotonic() + seconds, memory_mb, emit)
    return seen
