"""Checks a layout against a site's rules, and says in words what it breaks."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
import shapely

from core.arrays import Floats, distances_m
from core.physics.home_limits import HomeLimit, home_limits
from core.physics.parcels import parcels_at
from core.scenario import Scenario, Site
from core.scenario.slopes import ROUNDING_PCT, slope_pct

# Real files are rounded, so a layout may miss a rule by this much.
ALLOWANCE_M = 0.1


@dataclass(frozen=True)
class Breach:
    """One way in which a layout breaks a rule."""

    # "boundary", "exclusion", "parcel", "clearance", "spacing", "slope", "setback",
    # or a home limit's name.
    rule: str
    sentence: str
    turbines: tuple[int, ...] = ()  # Indices into the layout; sentences count from 1.
    home: int | None = None


def breaches(
    scenario: Scenario, layout: Floats, measured: Mapping[str, Floats | None] | None = None
) -> tuple[Breach, ...]:
    """Every rule that the layout breaks. `measured` may hold what is already known to reach each
    home, by the name of its limit."""
    if not len(layout):
        return ()
    site = scenario.site
    return (
        *_outside(site, layout),
        *_excluded(site, layout),
        *_on_closed_parcels(site, layout),
        *_near_edges(site, layout),
        *_crowded(scenario.min_spacing_m, layout),
        *_near_other_turbines(scenario, layout),
        *_on_steep_ground(site, layout),
        *_near_homes(site, layout),
        *(b for limit in home_limits(scenario) for b in _over(limit, layout, measured or {})),
    )


def _metres(length_m: float) -> str:
    return f"{length_m:,.1f}".removesuffix(".0") + " m"


def _outside(site: Site, layout: Floats) -> list[Breach]:
    suspects = np.flatnonzero(~shapely.intersects_xy(site.boundary, layout)).tolist()
    gaps_m = shapely.distance(site.boundary, shapely.points(layout[suspects]))
    return [
        Breach("boundary", f"Turbine {i + 1} is {_metres(gap)} outside the site.", (i,))
        for i, gap in zip(suspects, gaps_m, strict=True)
        if gap > ALLOWANCE_M
    ]


def _excluded(site: Site, layout: Floats) -> list[Breach]:
    found = []
    for i in np.flatnonzero(shapely.contains_xy(site.excluded, layout)).tolist():
        point = shapely.Point(layout[i])
        depth_m = site.excluded.boundary.distance(point)
        if depth_m > ALLOWANCE_M:
            names = [s.name for s in site.exclusions if s.name and s.geometry().intersects(point)]
            where = "an excluded area" + (f" ({names[0]})" if names else "")
            sentence = f"Turbine {i + 1} is {_metres(depth_m)} inside {where}."
            found.append(Breach("exclusion", sentence, (i,)))
    return found


def _on_closed_parcels(site: Site, layout: Floats) -> list[Breach]:
    return [
        Breach(
            "parcel", f"Turbine {i + 1} is on {site.parcel_name(parcel)}, which is closed.", (i,)
        )
        for i, parcel in enumerate(parcels_at(site, layout).tolist())
        if parcel >= 0 and not site.parcels[parcel].allowed
    ]


def _near_edges(site: Site, layout: Floats) -> list[Breach]:
    """Turbines that are off the open land altogether break another rule, and are left out."""
    if not site.edge_clearance_m or site.open_land.is_empty:
        return []
    points = shapely.points(layout)
    gaps_m = shapely.distance(site.open_land.boundary, points)
    on_land = shapely.dwithin(site.open_land, points, ALLOWANCE_M)
    return [
        Breach(
            "clearance",
            f"Turbine {i + 1} is {_metres(gaps_m[i])} from the edge of the permitted land; "
            f"the clearance is {_metres(site.edge_clearance_m)}.",
            (i,),
        )
        for i in np.flatnonzero(on_land & (gaps_m < site.edge_clearance_m - ALLOWANCE_M)).tolist()
    ]


def _crowded(spacing_m: float, layout: Floats) -> list[Breach]:
    """Each turbine is named with its nearest earlier one, so that a heap makes a short list."""
    apart_m = distances_m(layout, layout)
    apart_m[np.triu_indices(len(layout))] = np.inf
    return [
        Breach(
            "spacing",
            f"Turbines {j + 1} and {i + 1} are {_metres(apart_m[i, j])} apart; "
            f"the least spacing is {_metres(spacing_m)}.",
            (j, i),
        )
        for i, j in enumerate(apart_m.argmin(axis=1).tolist())
        if apart_m[i, j] < spacing_m - ALLOWANCE_M
    ]


def _near_other_turbines(scenario: Scenario, layout: Floats) -> list[Breach]:
    if not (site := scenario.site).other_turbines:
        return []
    apart_m = distances_m(layout, site.other_points)
    spacings_m = site.other_spacings_m(scenario.turbine.diameter_m)
    return [
        Breach(
            "spacing",
            f"Turbine {i + 1} is {_metres(apart_m[i, other])} from {site.other_name(other)}; "
            f"the least spacing from that turbine is {_metres(spacings_m[other])}.",
            (i,),
        )
        for i, other in enumerate((apart_m - spacings_m).argmin(axis=1).tolist())
        if apart_m[i, other] < spacings_m[other] - ALLOWANCE_M
    ]


def _on_steep_ground(site: Site, layout: Floats) -> list[Breach]:
    """On a line of the grid, where the slope jumps, the gentler side counts."""
    if not (site.terrain and site.max_slope_pct):
        return []
    around = layout[:, None] + ALLOWANCE_M * np.array([(-1, -1), (-1, 1), (1, -1), (1, 1)])
    slopes_pct = slope_pct(site.terrain, around.reshape(-1, 2)).reshape(-1, 4).min(axis=1)
    return [
        Breach(
            "slope",
            f"Turbine {i + 1} is on a slope of {slopes_pct[i]:.1f} %; "
            f"the slope limit is {site.max_slope_pct:g} %.",
            (i,),
        )
        for i in np.flatnonzero(slopes_pct > site.max_slope_pct + 10 * ROUNDING_PCT).tolist()
    ]


def _near_homes(site: Site, layout: Floats) -> list[Breach]:
    if not site.homes:
        return []
    apart_m, setbacks_m = distances_m(layout, site.home_points), site.home_rule("setback_m")
    return [
        Breach(
            "setback",
            f"Turbine {i + 1} is {_metres(apart_m[i, home])} from {site.home_name(home)}; "
            f"the setback is {_metres(setbacks_m[home])}.",
            (i,),
            home,
        )
        for i, home in enumerate((apart_m - setbacks_m).argmin(axis=1).tolist())
        if apart_m[i, home] < setbacks_m[home] - ALLOWANCE_M
    ]


def _over(limit: HomeLimit, layout: Floats, measured: Mapping[str, Floats | None]) -> list[Breach]:
    if (found := measured.get(limit.name)) is None:
        found = limit.measure(layout)
    levels, sentences = limit.levels(), {}
    for home in np.flatnonzero(found > limit.ceilings + limit.allowance).tolist():
        said = f"{limit.scenario.site.home_name(home)} gets {found[home]:.2f} {limit.unit}"
        if limit.background[home] and (theirs := limit.as_level(limit.background)[home]) >= 0.005:
            said += f" ({theirs:.2f} from other turbines alone)"
        sentences[home] = f"{said}; the {limit.name} limit is {levels[home]:g} {limit.unit}."
    return [Breach(limit.name, sentence, home=home) for home, sentence in sentences.items()]


def broken_already(scenario: Scenario) -> list[str]:
    """A sentence for each home's limit that the other turbines break without ours. No layout can
    mend that, so it is no breach: ours are held to `HomeLimit.ceilings` there."""
    return [
        f"Other turbines alone give {scenario.site.home_name(home)} "
        f"{limit.as_level(limit.background)[home]:.2f} {limit.unit}, over its {limit.name} limit "
        f"of {limit.levels()[home]:g}. No layout can mend that, so {limit.if_broken_already}."
        for limit in (home_limits(scenario) if scenario.site.other_turbines else ())
        for home in np.flatnonzero(limit.is_broken_already).tolist()
    ]
