"""Where turbines may stand when there is no grid, and ways to set a layout down there."""

import math
from dataclasses import dataclass, replace

import numpy as np
import shapely

from core.arrays import Floats, as_points
from core.physics.home_limits import HomeLimit, home_limits
from core.scenario import Scenario
from core.search.free import kernels
from core.search.free.limit_tables import Rules, rules_of
from core.search.free.tables import LandRaster, Moves, land_raster

_MOST_LATTICE_POINTS = 60_000
_TRIES = 12


@dataclass(frozen=True, eq=False)
class SearchSpace:
    """The land and the rules, as the free search sees them.

    Layouts here are measured from `origin`, and begin with the pins."""

    origin: Floats
    count: int
    pinned: Floats  # On the map.
    land: LandRaster
    rules: Rules
    rough_limits: list[HomeLimit]  # Those whose tables in `rules` could be a little too low.
    hull: Floats  # The corners of a rectangle round the land, in order.
    area_m2: float
    perimeter_m: float

    @classmethod
    def of(cls, scenario: Scenario, limits: list[HomeLimit] | None = None) -> "SearchSpace":
        """Under these limits, or else all the scenario's. Its permitted land must not be empty."""
        limits = home_limits(scenario) if limits is None else limits
        count, site = scenario.turbines, scenario.site
        origin = np.reshape(scenario.permitted.bounds, (2, 2)).mean(axis=0).round()
        permitted = shapely.transform(scenario.permitted, lambda points: points - origin)
        hull = shapely.oriented_envelope(permitted)
        return cls(
            origin,
            count,
            as_points(site.pinned),
            land_raster(permitted),
            rules_of(scenario, limits, origin),
            [limit for limit in limits if not limit.is_radial],
            shapely.get_coordinates(hull)[:4],
            permitted.area,
            # A ragged edge holds no more turbines than a smooth one.
            min(permitted.length, 2 * hull.length),
        )

    def with_count(self, count: int) -> "SearchSpace":
        """For fewer turbines."""
        return replace(self, count=count)

    @property
    def pitch_m(self) -> float:
        """How far apart the turbines would be if evenly spread."""
        # count · pitch² = area + pitch · perimeter / 2: an edge turbine needs half the land.
        quarter_m = self.perimeter_m / 4
        return (quarter_m + math.sqrt(quarter_m**2 + self.count * self.area_m2)) / self.count

    @property
    def pins(self) -> Floats:
        return self.pinned - self.origin

    def on_map(self, layout: Floats) -> Floats:
        """In the scenario's coordinates, with the pins exactly as they were given."""
        return np.vstack([self.pinned, layout[len(self.pinned) :] + self.origin])

    def within_limits(self, layout: Floats) -> Floats:
        """The layout, less any last turbines that the tables let in and the referee does not."""
        for limit in self.rough_limits:
            most = limit.ceilings + limit.allowance
            while (
                len(layout) > len(self.pinned) and (limit.measure(self.on_map(layout)) > most).any()
            ):
                layout = layout[:-1]
        return layout

    def onto_land(self, points: Floats) -> Floats:
        """Each point itself if it is on the land, else one close by on the land's edge."""
        moved = np.empty(points.shape)
        kernels.onto_land(self.land, np.ascontiguousarray(points), moved)
        return moved

    def filled(self, *points: Floats) -> Floats:
        """The pins, then each of these points of the land in turn that the rules allow, up to the
        count. It comes back short if there is no room."""
        layout, load = np.empty((self.count, 2)), np.zeros((2, len(self.rules.homes)))
        in_turn = np.ascontiguousarray(np.vstack([self.pins, *points]))
        return layout[: kernels.fill(self.rules, in_turn, layout, load)]

    def scattered(self, rng: np.random.Generator) -> Floats:
        return self.filled(self.land.spots[rng.permutation(len(self.land.spots))])

    def lattice(self, through: Floats, basis: Floats) -> Floats:
        """Filled from the lattice through a point whose steps are the rows of `basis`: first its
        points on the land, then the nearest of the others, moved onto the edge."""
        corners = (self.hull - through) @ np.linalg.inv(basis)
        low, high = np.floor(corners.min(axis=0)), np.ceil(corners.max(axis=0))
        if np.prod(high - low + 1) > _MOST_LATTICE_POINTS:
            return self.pins
        points = through + (np.indices((high - low + 1).astype(int)).reshape(2, -1).T + low) @ basis
        moved = self.onto_land(points)
        return self.filled(moved[np.argsort(np.hypot(*(moved - points).T), kind="stable")])

    def steps(self, shortest: float, longest: float, rng: np.random.Generator) -> Floats:
        """Moves in all directions, with lengths log-uniform between these shares of the pitch."""
        lengths_m = self.pitch_m * np.geomspace(shortest, longest, 2048)
        angles = rng.uniform(0, math.tau, len(lengths_m))
        steps = lengths_m[:, None] * np.column_stack([np.cos(angles), np.sin(angles)])
        return np.vstack([steps, -steps])

    def moves(
        self,
        size: int,
        lifts: int,
        steps: Floats,
        jumps: float,
        temperature: float,
        rng: np.random.Generator,
    ) -> Moves:
        """For a layout of `size` turbines. The share `jumps` of tries go anywhere on the land."""
        draws = rng.random((lifts, _TRIES)) - jumps
        picks = np.where(
            draws < 0, len(self.land.spots) / max(jumps, 1e-9), len(steps) / (1 - jumps)
        )
        picks = np.floor(picks * draws * (1 - 1e-12)).astype(np.int64)
        slack = rng.exponential(temperature, picks.shape)
        return Moves(rng.integers(len(self.pinned), size, lifts), picks, slack, steps)


def lattice_basis(along_m: float, between_m: float, shear: float, angle: float) -> Floats:
    """Rows `between_m` apart, each shifted by the share `shear` of the step along them."""
    cos, sin = math.cos(angle), math.sin(angle)
    return np.array([[along_m, 0], [shear * along_m, between_m]]) @ [[cos, sin], [-sin, cos]]
