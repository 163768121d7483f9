"""A site map in the coordinates of the report's SVG, where y counts downwards."""

from typing import NamedTuple

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from core import wording
from core.arrays import Floats, Points, as_points
from core.charts.parts import map_geometry
from core.charts.parts.ground_picture import ground_picture
from core.charts.parts.map_furniture import wind_caption
from core.charts.parts.map_parcels import owner_labels
from core.charts.parts.style import shortened
from core.money.cables import cable_lines
from core.scenario import Scenario
from core.solving.named_layout import NamedLayout

_WIDTH, _MOST_HEIGHT = 640, 440
_MOST_NUMBERS = 100
_LINE_PX = 10


class MapMark(NamedTuple):
    """A turbine or a home. A flagged one breaks a rule."""

    x: float
    y: float
    label: str = ""
    flagged: bool = False
    below: bool = False  # Where its label goes.


class MapFrame:
    """The land, homes, scale and wind arrow that all the maps of one report share."""

    def __init__(self, scenario: Scenario, bounds: map_geometry.Bounds) -> None:
        west, south, east, north = self._bounds = bounds
        self._px_per_m = min(_WIDTH / (east - west), _MOST_HEIGHT / (north - south))
        self.width = round((east - west) * self._px_per_m, 1)
        self.height = round((north - south) * self._px_per_m, 1)
        site = self._site = scenario.site
        self.areas = [(a, self._path(a.shape)) for a in map_geometry.land_areas(site, bounds)]
        shown = map_geometry.homes_in_view(site, bounds)
        self.homes = self._homes(site.home_points[shown], [site.home_name(i) for i in shown])
        scale_m = map_geometry.scale_bar_m(east - west)
        self.scale, self.scale_px = wording.length(scale_m), round(scale_m * self._px_per_m, 1)
        self.from_deg, self.wind = wind_caption(scenario)
        self._scenario = scenario
        self.others = self._placed(site.other_points).tolist()
        self.others_name = map_geometry.other_turbines_name(site, bounds) if self.others else ""
        self.ground = ground_picture(scenario, bounds)
        if self.ground:
            (left, bottom), (right, top) = self._placed(np.reshape(self.ground.bounds, (2, 2)))
            self.ground_box = left, top, round(right - left, 1), round(bottom - top, 1)
        self.substation = self._placed([site.substation])[0].tolist() if site.substation else None

    def cables(self, entry: NamedLayout) -> str:
        """The layout's cables as an SVG path."""
        lines = map(self._placed, cable_lines(self._scenario, entry.evaluation.layout))
        return "".join("M{:g},{:g} {:g},{:g}".format(*line.ravel()) for line in lines)

    def turbines(self, entry: NamedLayout) -> list[MapMark]:
        found = entry.evaluation
        at_fault = {index for breach in found.breaches for index in breach.turbines}
        numbered = len(found.layout) <= _MOST_NUMBERS
        return [
            MapMark(x, y, str(index + 1) * numbered, index in at_fault)
            for index, (x, y) in enumerate(self._placed(found.layout).tolist())
        ]

    def spots(self, points: Points) -> list[list[float]]:
        spots: list[list[float]] = self._placed(points).tolist()
        return spots

    def owners(self, entry: NamedLayout | None) -> list[MapMark]:
        """Each line of the landowners' names that there is room for beside this layout."""
        turbines = entry.evaluation.layout if entry else ()
        labels = owner_labels(self._site, turbines, self._bounds[2] - self._bounds[0])
        placed = self._placed([label[1:] for label in labels]).tolist()
        return [
            MapMark(x, round(y + _LINE_PX * (row - (len(label.lines) - 1) / 2), 1), line)
            for (x, y), label in zip(placed, labels, strict=True)
            for row, line in enumerate(label.lines)
        ]

    def _homes(self, points: Floats, names: list[str]) -> list[MapMark]:
        placed = self._placed(points).tolist()
        if len(names) > map_geometry.MOST_LABELS:
            return [MapMark(x, y) for x, y in placed]
        names = map_geometry.uncrowded(names, points, self._bounds)
        homes = zip(placed, names, map_geometry.is_named_below(points, self._bounds), strict=True)
        return [MapMark(x, y, shortened(name), below=below) for (x, y), name, below in homes]

    def _placed(self, points: Points) -> Floats:
        west, _, _, north = self._bounds
        return np.round((as_points(points) - (west, north)) * (1, -1) * self._px_per_m, 1)

    def _path(self, shape: BaseGeometry) -> str:
        """The shape as an SVG path. Fill it by the even-odd rule, so that holes stay open."""
        parts = shapely.simplify(shapely.get_parts(shape), 0.2 / self._px_per_m)
        rings = (self._placed(ring.coords).tolist() for ring in shapely.get_rings(parts))
        return "".join("M" + " ".join(f"{x:g},{y:g}" for x, y in ring) + "Z" for ring in rings)
