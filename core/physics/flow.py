"""The wind that each turbine, or each point of the map, really sees: sum of squares, with Ct at
every turbine's own waked speed."""

from collections.abc import Iterator
from functools import lru_cache

import numpy as np

from core.arrays import Flags, Floats, Points, as_points
from core.physics.air import in_air, running_turbine
from core.physics.cases import WindCases, wind_cases
from core.physics.farm import Farm
from core.physics.geometry import TOLERANCE_M, Hits, downwind_vectors, hits
from core.physics.laws import WakeLaw, wake_law
from core.physics.laws.base import Rotor
from core.physics.laws.turbopark import Turbopark, rotor_means
from core.physics.local_wind import case_weights, shear_ratio, speed_up_grid, speed_ups
from core.scenario import Scenario, Turbine

HOURS_PER_YEAR = 8760

# Below this a wake is lost in rounding.
_NEGLIGIBLE = 1e-15
# So is a case with less than this share of the year, in which only a sheltered turbine would run.
_RARE = 1e-12
# Directions are taken in batches of about this many wakes or speeds, to bound the memory.
_BATCH = 400_000
_IN_CACHE = 40_000  # Numbers.


def annual_gwh(power_kw: float) -> float:
    return power_kw * HOURS_PER_YEAR / 1e6


def working_cases(scenario: Scenario) -> WindCases:
    """The scenario's wind cases, less those in which no turbine can make power."""
    turbine, site = running_turbine(scenario), scenario.site
    cases, grid = wind_cases(scenario.wind, turbine.hub_height_m), speed_up_grid(scenario)
    if not (grid or site.other_turbines):
        return working(turbine, cases)
    least, most = (grid.factor.array.min(), grid.factor.array.max()) if grid else (1, 1)
    keep = _works(turbine, cases.speed_ms)
    likely = (cases.weight > _RARE) | bool(scenario.wind.grids)
    for kind in (turbine, *(in_air(its.turbine, site.air_density) for its in site.other_groups)):
        free_ms, ends_ms = (
            cases.speed_ms * shear_ratio(scenario, kind.hub_height_m),
            kind.thrust_table[0],
        )
        keep |= likely & (free_ms * most >= ends_ms[0]) & (free_ms * least <= ends_ms[-1])
    return cases.where(keep)


@lru_cache(maxsize=4)
def working(turbine: Turbine, cases: WindCases) -> WindCases:
    """Those of these cases in which this turbine makes power or a wake."""
    return cases.where(_works(turbine, cases.speed_ms))


def waked_speeds(
    scenario: Scenario, farm: Farm, cases: WindCases
) -> Iterator[tuple[WindCases, Floats]]:
    """Batches of cases, each with its speeds by turbine (rows) and case (columns)."""
    # Imported here so that input is checked, and refused, before numba takes its time to load.
    from core.physics.propagate import propagate

    own_law, count, tables = wake_law(scenario), len(farm.points), farm.thrust_tables()
    centred = farm.points - farm.points[0]
    directions = len(cases.directions_deg)
    waked_share = _waked_share(own_law.reach(_NEGLIGIBLE))
    work = max(count * count * waked_share * directions, count * len(cases.weight) / 4)
    step = max(1, int(directions * _BATCH / max(work, 1)))
    for first in range(0, directions, step):
        ends = cases.starts[[first, min(first + step, directions)]]
        batch = cases if step >= directions else cases.where(slice(*ends))
        found, law = wakes_between(own_law, farm, farm, batch.directions_deg)
        factor = np.ascontiguousarray(farm.free_factors(scenario, batch.directions_deg))
        spreading = None
        if isinstance(law, Turbopark):
            geometry = np.column_stack(law.geometry(found.down_m, found.across_m))
            spreading = geometry, rotor_means(), float(law.turbulence), float(law.decay)
            footprint: Floats = np.ones(len(found.pair))
        else:
            footprint = law.footprint(found.down_m, found.across_m)
        if np.ptp(factor) > 0:
            footprint = footprint * speed_ratios(law, found, factor, factor)
        east, north = downwind_vectors(batch.directions_deg)
        order = np.argsort(np.outer(east, centred[:, 0]) + np.outer(north, centred[:, 1]), axis=1)
        speed_ms = np.zeros((count, len(batch.weight)))
        propagate(
            order,
            batch.starts,
            batch.speed_ms,
            factor,
            found.pair,
            found.direction,
            footprint,
            law.thrust_share(found.down_m),
            spreading,
            farm.kind,
            *tables,
            speed_ms,
        )
        yield batch, speed_ms


def wakes_between(
    law: WakeLaw, sources: Farm, targets: Farm, from_deg: Floats, negligible: float = _NEGLIGIBLE
) -> tuple[Hits, WakeLaw]:
    """Where the sources' wakes reach the targets, and the law with each of those wakes' rotors."""
    origin = sources.points[0]
    ends = sources.points - origin, targets.points - origin
    if len(sources.kinds) == len(targets.kinds) == 1:
        return hits(*ends, from_deg, law.reach(negligible)), law
    largest = Rotor(max(kind.diameter_m for kind in (*sources.kinds, *targets.kinds)), 0)
    found = hits(*ends, from_deg, law.between(largest, largest).reach(negligible))

    def sized(among: Hits) -> WakeLaw:
        source, target = np.divmod(among.pair, len(targets.points))
        return law.between(sources.rotors(source), targets.rotors(target))

    each = sized(found)
    across_m = np.hypot(found.across_m, each.upwind.hub_height_m - each.downwind.hub_height_m)
    width_m, slope = each.reach(negligible)
    inside = across_m <= width_m + slope * found.down_m + TOLERANCE_M
    found = Hits(*(column[inside] for column in found._replace(across_m=across_m)))
    return found, sized(found)


def speed_ratios(law: WakeLaw, found: Hits, at_sources: Floats, at_targets: Floats) -> Floats:
    """What turns each hit's δ into a fraction of its target's free speed, from the free speeds by
    turbine (rows) and direction (columns)."""
    if law.scales_downwind:
        return np.ones(len(found.pair))
    source, target = np.divmod(found.pair, len(at_targets))
    return at_sources[source, found.direction] / at_targets[target, found.direction]


def farm_power_kw(scenario: Scenario, farm: Farm, cases: WindCases) -> Floats:
    """Each turbine's (rows) weighted power from each of the cases' directions (columns)."""
    if not len(farm.points):
        return np.zeros((0, len(cases.directions_deg)))
    columns: list[Floats] = [np.zeros((len(farm.points), 0))]
    for batch, speed_ms in waked_speeds(scenario, farm, cases):
        columns.append(_weighted_kw(scenario, farm, batch, speed_ms))
    return np.hstack(columns)


def mean_power_kw(scenario: Scenario, layout: Floats, cases: WindCases) -> Floats:
    """As `farm_power_kw`, for our turbines, in each other's wakes and in the other turbines'."""
    return farm_power_kw(scenario, Farm.with_others(scenario, layout), cases)[: len(layout)]


def unwaked_power_kw(scenario: Scenario, layout: Floats, cases: WindCases) -> Floats:
    """As `mean_power_kw`, without any wake."""
    factor = speed_ups(scenario, layout, cases.directions_deg)
    free_ms = np.repeat(factor, np.diff(cases.starts), axis=1) * cases.speed_ms
    return _weighted_kw(scenario, Farm.ours(scenario, layout), cases, free_ms)


def turbine_speeds_ms(
    scenario: Scenario, layout: Points, from_deg: float, speed_ms: float
) -> Floats:
    """The speed at each of our turbines in one wind."""
    points = as_points(layout)
    farm = Farm.with_others(scenario, points)
    return farm_speeds_ms(scenario, farm, from_deg, speed_ms)[: len(points)]


def farm_speeds_ms(scenario: Scenario, farm: Farm, from_deg: float, speed_ms: float) -> Floats:
    case = WindCases.merged(np.array([float(from_deg)]), np.array([float(speed_ms)]), np.ones(1))
    return next(waked_speeds(scenario, farm, case))[1][:, 0]


def speeds_at_ms(
    scenario: Scenario, layout: Points, points: Points, from_deg: float, speed_ms: float
) -> Floats:
    """The speed that one more rotor would see at each of `points`, in one wind."""
    probes, direction = Farm.ours(scenario, as_points(points)), np.array([from_deg % 360.0])
    farm = Farm.with_others(scenario, as_points(layout), near=probes.points)
    count, at_probes = len(probes.points), probes.free_factors(scenario, direction)
    squares = np.zeros(count)
    if len(farm.points):
        ct = farm.ct(farm_speeds_ms(scenario, farm, from_deg, speed_ms))
        step = max(1, _BATCH // count)
        for first in range(0, len(ct), step):
            sources = farm.only(slice(first, first + step))
            found, law = wakes_between(wake_law(scenario), sources, probes, direction)
            source, point = np.divmod(found.pair, count)
            deficit = law.deficit(ct[first + source], found.down_m, found.across_m)
            deficit *= speed_ratios(
                law, found, sources.free_factors(scenario, direction), at_probes
            )
            squares += np.bincount(point, deficit**2, count)
    return speed_ms * at_probes[:, 0] * np.maximum(1 - np.sqrt(squares), 0)


def referee_seconds(scenario: Scenario) -> float:
    """A rough guess at one evaluation's time, which a solve sets aside for very large farms."""
    cases, law = working_cases(scenario), wake_law(scenario)
    count = scenario.turbines + len(scenario.site.other_turbines)
    case_s = 8e-8 if isinstance(law, Turbopark) else 4e-9
    pairs = count**2 * _waked_share(law.reach(_NEGLIGIBLE))
    return pairs * (2e-7 * len(cases.directions_deg) + case_s * len(cases.weight))


def warm_up(scenario: Scenario) -> None:
    """Load the kernel for this scenario's wake law, or compile it."""
    farm_speeds_ms(scenario, Farm.ours(scenario, np.zeros((1, 2))), 0, 1)


def _works(turbine: Turbine, speed_ms: Floats) -> Flags:
    return (turbine.power_kw(speed_ms) > 0) | (turbine.ct(speed_ms) > 0)


def _weighted_kw(scenario: Scenario, farm: Farm, cases: WindCases, speed_ms: Floats) -> Floats:
    """Overwrites the speeds, a few rows at a time: fresh memory costs more than the arithmetic."""
    if not speed_ms.size:
        return np.zeros((len(speed_ms), len(cases.directions_deg)))
    weighted, step = speed_ms, max(_IN_CACHE // speed_ms.shape[1], 1)
    for first in range(0, len(speed_ms), step):
        rows = slice(first, first + step)
        weighted[rows] = farm.only(rows).power_kw(speed_ms[rows])
    weighted *= case_weights(scenario, farm.points, cases)
    return np.add.reduceat(weighted, cases.starts[:-1], axis=1)


def _waked_share(reach: tuple[float, float]) -> float:
    """About how much of the time one turbine stands in another's wake."""
    return min(0.5, (float(np.arctan(reach[1])) + 0.05) / np.pi)
