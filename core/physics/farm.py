"""All the turbines that share a wind: ours, and the other turbines near enough to matter."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from core.arrays import Flags, Floats, Ints
from core.physics.air import in_air, running_turbine
from core.physics.laws.base import Rotor
from core.physics.local_wind import shear_ratio, speed_ups
from core.scenario import Scenario, Turbine

# No wake law has been checked at such a distance, and a wind is not steady over it.
WAKE_RANGE_M = 100_000.0


@dataclass(frozen=True, eq=False)
class Farm:
    """Turbines of one or more kinds, each with its curves in the site's air. Ours come first."""

    points: Floats
    kind: Ints  # Each turbine's place in `kinds`; ours are 0.
    kinds: tuple[Turbine, ...]

    @classmethod
    def ours(cls, scenario: Scenario, layout: Floats) -> "Farm":
        return cls(layout, np.zeros(len(layout), np.int64), (running_turbine(scenario),))

    @classmethod
    def with_others(cls, scenario: Scenario, layout: Floats, near: Floats | None = None) -> "Farm":
        """Ours, and the other turbines in range of them, or else of the points `near`."""
        near = layout if near is None else near
        points, kinds = [layout], [running_turbine(scenario)]
        for group in scenario.site.other_groups if len(near) else ():
            outside = group.points - group.points.clip(near.min(axis=0), near.max(axis=0))
            if (in_range := np.hypot(*outside.T) <= WAKE_RANGE_M).any():
                points.append(group.points[in_range])
                kinds.append(in_air(group.turbine, scenario.site.air_density))
        kind = np.repeat(np.arange(len(kinds)), [len(each) for each in points])
        return cls(np.vstack(points), kind, tuple(kinds))

    @property
    def is_other(self) -> Flags:
        return self.kind > 0

    def only(self, which: Flags | slice) -> "Farm":
        return Farm(self.points[which], self.kind[which], self.kinds)

    def rotors(self, turbines: Ints) -> Rotor:
        """The sizes of these turbines: one for all, if they are of one kind."""
        if len(self.kinds) == 1:
            return Rotor.of(self.kinds[0])
        sizes = np.array([Rotor.of(turbine) for turbine in self.kinds]).T
        return Rotor(*sizes[:, self.kind[turbines]])

    def free_factors(self, scenario: Scenario, from_deg: Floats) -> Floats:
        """[turbine, direction]: each one's free speed over the speed of the wind's own case."""
        sheared = np.array([shear_ratio(scenario, kind.hub_height_m) for kind in self.kinds])
        return speed_ups(scenario, self.points, from_deg) * sheared[self.kind, None]

    def power_kw(self, speed_ms: Floats) -> Floats:
        """At these speeds, with a row for each turbine."""
        return self._by_kind(Turbine.power_kw, speed_ms)

    def ct(self, speed_ms: Floats) -> Floats:
        return self._by_kind(Turbine.ct, speed_ms)

    def thrust_tables(self) -> tuple[Ints, Floats, Floats]:
        """The kinds' tables of speed and Ct, end to end, and where each starts."""
        speeds, cts = zip(*(turbine.thrust_table for turbine in self.kinds), strict=True)
        starts = np.cumsum([0, *map(len, speeds)], dtype=np.int64)
        return starts, np.concatenate(speeds), np.concatenate(cts)

    def _by_kind(self, curve: Callable[[Turbine, Floats], Floats], speed_ms: Floats) -> Floats:
        if len(self.kinds) == 1:
            return curve(self.kinds[0], speed_ms)
        starts = np.searchsorted(self.kind, np.arange(1, len(self.kinds)))
        return np.concatenate(list(map(curve, self.kinds, np.split(speed_ms, starts))))
