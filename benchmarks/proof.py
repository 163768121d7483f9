"""What SOM3 proves in a given time, on real wind roses and on the paper's rows.

    python -m benchmarks.proof [--hills]

It takes under 2 minutes. `--hills` instead sets the memory of solves on uneven wind, behind other
turbines, beside that of the same solves on flat ground, in 1 minute.
"""

import argparse

import numpy as np

import core
from benchmarks.memory import PeakMemory
from benchmarks.paper import instance

_CASES = [("community", 3), ("community", 10)]
_CASES += [(f"WR1-100-{turbines}", 10) for turbines in (20, 30, 40)]
_CASES += [(name, 30) for name in ("horns-rev", "lillgrund", "iea37-16")]


def gaps() -> None:
    print("| Scenario | Limit | Took | Status | kW | Gap | Wakes take | Searches that agree |")
    print("| --- " * 8 + "|")
    for name, seconds in _CASES:
        scenario = instance(name) if name.startswith("WR") else core.load_scenario(name)
        result = core.solve(scenario, model="som3", seconds=seconds)
        assert result.evaluation
        print(
            f"| `{name}` | {seconds} s | {result.seconds:.1f} s | {result.status} "
            f"| {result.model_power_kw:,.1f} | {result.gap_pct:.2f} % "
            f"| {result.evaluation.wake_loss_pct:.1f} % "
            f"| {result.searches_agreeing} of {result.searches} |",
            flush=True,
        )


def on_hills(flat: core.Scenario) -> core.Scenario:
    """With speed-ups of 0.8 to 1.25 in 12 sectors, and 20 other turbines to the west."""
    low, high = np.reshape(flat.site.areas[0].geometry().bounds, (2, 2))
    x_m, y_m = np.linspace(low, high, 6).T.tolist()
    factor = np.random.default_rng(0).uniform(0.8, 1.25, (12, 6, 6)).tolist()
    speed_up = {"x_m": x_m, "y_m": y_m, "from_deg": list(range(0, 360, 30)), "factor": factor}
    others = [
        {"x_m": x_m[0] - 3000 - 600 * column, "y_m": y_m[0] + 600 * row, "turbine": flat.turbine}
        for column, row in np.ndindex(4, 5)
    ]
    return flat.with_site(speed_up=speed_up, other_turbines=others, noise_limit_db=None)


def hills() -> None:
    print("| Scenario | Ground | Peak MB | Gap | The model's power over the referee's |")
    print("| --- " * 5 + "|")
    for name in ("community", "horns-rev"):
        flat = core.load_scenario(name)
        for ground, scenario in (("flat", flat), ("uneven", on_hills(flat))):
            with PeakMemory() as used:
                result = core.solve(scenario, model="som3", seconds=10)
            assert result.model_power_kw is not None
            assert result.power_kw
            print(
                f"| `{name}` | {ground} | {used.peak_mb:.0f} | {result.gap_pct:.2f} % "
                f"| {100 * (result.model_power_kw / result.power_kw - 1):+.2f} % |",
                flush=True,
            )


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--hills", action="store_true")
    chosen = hills if parser.parse_args().hills else gaps
    core.solve(instance("WR36-100-20"), model="som3", seconds=1)  # Starts the worker.
    chosen()
