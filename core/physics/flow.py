"""The wind that each turbine, or each point of the map, really sees: sum of squares, with Ct at
every turbine's own waked speed."""

from collections.abc import Iterator

import numpy as np

from core.arrays import Floats, Points, as_points
from core.physics.cases import WindCases, wind_cases
from core.physics.flicker import flicker_at
from core.physics.geometry import downwind_vectors, hits
from core.physics.laws import wake_law
from core.scenario import Scenario, Turbine, catalogue

HOURS_PER_YEAR = 8760

# Below this a wake is lost in rounding.
_NEGLIGIBLE = 1e-15
# Directions are taken in batches of about this many wakes or speeds, to bound the memory.
_BATCH = 400_000


def annual_gwh(power_kw: float) -> float:
    return power_kw * HOURS_PER_YEAR / 1e6


def working_cases(scenario: Scenario) -> WindCases:
    """The scenario's wind cases, less those in which no turbine can make power."""
    return working(scenario.turbine, wind_cases(scenario.wind, scenario.turbine.hub_height_m))


def working(turbine: Turbine, cases: WindCases) -> WindCases:
    """Those of these cases in which this turbine makes power or a wake."""
    return cases.where((turbine.power_kw(cases.speed_ms) > 0) | (turbine.ct(cases.speed_ms) > 0))


def waked_speeds(
    scenario: Scenario, layout: Floats, cases: WindCases
) -> Iterator[tuple[WindCases, Floats]]:
    """Batches of cases, each with its speeds by turbine (rows) and case (columns)."""
    # Imported here so that input is checked, and refused, before numba takes its time to load.
    from core.physics.propagate import propagate

    law = wake_law(scenario)
    reach, count = law.reach(_NEGLIGIBLE), len(layout)
    centred = layout - layout[0]
    directions = len(cases.directions_deg)
    work = max(count * count * _waked_share(reach) * directions, count * len(cases.weight) / 4)
    step = max(1, int(directions * _BATCH / max(work, 1)))
    for first in range(0, directions, step):
        batch = cases.where(slice(cases.starts[first], cases.starts[min(first + step, directions)]))
        found = hits(centred, centred, batch.directions_deg, reach)
        east, north = downwind_vectors(batch.directions_deg)
        order = np.argsort(np.outer(east, centred[:, 0]) + np.outer(north, centred[:, 1]), axis=1)
        speed_ms = np.zeros((count, len(batch.weight)))
        propagate(
            order,
            batch.starts,
            batch.speed_ms,
            found.pair,
            found.direction,
            law.footprint(found.down_m, found.across_m),
            law.thrust_share(found.down_m),
            *scenario.turbine.thrust_table,
            speed_ms,
        )
        yield batch, speed_ms


def mean_power_kw(scenario: Scenario, layout: Floats, cases: WindCases) -> Floats:
    """Each turbine's (rows) weighted power from each of the cases' directions (columns)."""
    columns = [np.zeros((len(layout), 0))]
    if not len(layout):
        return np.zeros((0, len(cases.directions_deg)))
    for batch, speed_ms in waked_speeds(scenario, layout, cases):
        weighted = scenario.turbine.power_kw(speed_ms)
        weighted *= batch.weight
        columns.append(np.add.reduceat(weighted, batch.starts[:-1], axis=1))
    return np.hstack(columns)


def turbine_speeds_ms(
    scenario: Scenario, layout: Points, from_deg: float, speed_ms: float
) -> Floats:
    """The speed at each turbine in one wind."""
    case = WindCases.merged(np.array([float(from_deg)]), np.array([float(speed_ms)]), np.ones(1))
    return next(waked_speeds(scenario, as_points(layout), case))[1][:, 0]


def speeds_at_ms(
    scenario: Scenario, layout: Points, points: Points, from_deg: float, speed_ms: float
) -> Floats:
    """The speed that one more rotor would see at each of `points`, in one wind."""
    turbines, points = as_points(layout), as_points(points)
    squares = np.zeros(len(points))
    if len(turbines):
        law = wake_law(scenario)
        ct = scenario.turbine.ct(turbine_speeds_ms(scenario, turbines, from_deg, speed_ms))
        step = max(1, _BATCH // len(points))
        for first in range(0, len(turbines), step):
            sources = turbines[first : first + step]
            found = hits(sources, points, np.array([from_deg % 360.0]), law.reach(_NEGLIGIBLE))
            source, point = np.divmod(found.pair, len(points))
            deficit = law.deficit(ct[first + source], found.down_m, found.across_m)
            squares += np.bincount(point, deficit**2, len(points))
    return speed_ms * np.maximum(1 - np.sqrt(squares), 0)


def referee_seconds(scenario: Scenario) -> float:
    """A rough guess at one evaluation's time, which a solve sets aside for very large farms."""
    cases = working_cases(scenario)
    reach = wake_law(scenario).reach(_NEGLIGIBLE)
    pairs = scenario.turbines**2 * _waked_share(reach)
    return pairs * (2e-7 * len(cases.directions_deg) + 4e-9 * len(cases.weight))


def warm_up() -> None:
    """Load the referee's kernels, or compile them, before anybody's clock starts."""
    scenario = catalogue.scenario("paper").with_site(latitude_deg=0)
    turbine_speeds_ms(scenario, [(0, 0)], 0, 1)
    flicker_at(scenario, [(0, 0)], [(0, 0)], every=10_000)


def _waked_share(reach: tuple[float, float]) -> float:
    """About how much of the time one turbine stands in another's wake."""
    return min(0.5, (float(np.arctan(reach[1])) + 0.05) / np.pi)
