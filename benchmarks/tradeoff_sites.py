"""Five invented sites of 8 to 30 turbines, which differ in their shape and their homes."""

from typing import Any

import numpy as np

from core import Scenario, load_scenario


def tradeoff_sites() -> dict[str, Scenario]:
    """By name. Each has a latitude and a substation."""
    common = load_scenario("community").with_site(substation=[-300, 1400])
    rng = np.random.default_rng(2)

    def site(turbines: int, areas: list[Any], homes: Any, **more: Any) -> Scenario:
        places = [{"x_m": x_m, "y_m": y_m} for x_m, y_m in np.round(homes).tolist()]
        changed = common.with_site(areas=areas, exclusions=(), homes=places, **more)
        return changed.changed(turbines=turbines)

    strip = [[0, 0], [3600, 900], [3500, 1400], [-100, 500]]
    fields = [{"centre": centre, "radius_m": 620} for centre in ([0, 0], [1900, 500], [900, 1800])]
    turns = rng.uniform(0, 2 * np.pi, 12)
    farms = 2750 * np.column_stack([np.cos(turns), np.sin(turns)])
    village = rng.normal((3000, -600), 180, (60, 2))
    return {
        "Strip, 8 turbines, 3 homes": site(
            8, [strip], [(900, 1500), (2600, -150), (4300, 1300)], substation=[1500, -300]
        ),
        "Larkfield Common, 12 turbines, 7 homes": common,
        "Harrow Down": load_scenario("harrow-down"),
        "Three fields, 18 turbines, 4 homes": site(
            18,
            fields,
            [(-1300, -300), (3200, 200), (2200, 2000), (-400, 2300)],
            substation=[900, 700],
            latitude_deg=-38,
        ),
        "Circle, 30 turbines, 72 homes": site(
            30,
            [{"centre": [0, 0], "radius_m": 2000}],
            np.vstack([farms, village]),
            substation=[-2100, 0],
            noise_limit_db=45,
        ),
    }
