"""A layout that somebody is editing by hand. Each edit makes a new draft, so undo is a list."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from typing import Self

from core import limits
from core.arrays import Layout, as_layout, as_points, distances_m
from core.errors import InputError
from core.referee import checked_layout
from core.scenario import Scenario
from core.scenario.shapes import Circle, Polygon

Position = tuple[float, float]

# A model's layout holds a pinned turbine to far better than this.
_SAME_PLACE_M = 0.01
_MARKED = "Marked by you"


@dataclass(frozen=True)
class LayoutDraft:
    """Positions, which of them are pinned (counted from 0), and the areas marked off limits."""

    layout: Layout
    pinned: frozenset[int] = frozenset()
    off_limits: tuple[Circle | Polygon, ...] = ()

    def __post_init__(self) -> None:
        if not self.layout:
            raise InputError("A farm needs at least one turbine: keep one.")
        checked_layout(self.layout)

    @classmethod
    def of(cls, scenario: Scenario, layout: Layout) -> Self:
        """A draft of this layout, with the turbines that stand on the scenario's pins pinned."""
        return cls(layout, _standing_on(layout, scenario.site.pinned))

    @property
    def pins(self) -> Layout:
        return tuple(self.layout[turbine] for turbine in sorted(self.pinned))

    def turbine_at(self, place: Position, within_m: float) -> int | None:
        """The nearest turbine, if it is that near."""
        apart_m = distances_m(as_points([place]), as_points(self.layout))[0]
        return int(apart_m.argmin()) if apart_m.min() <= within_m else None

    def moved(self, turbine: int, to: Position) -> Self:
        return replace(self, layout=(*self.layout[:turbine], to, *self.layout[turbine + 1 :]))

    def added(self, at: Position) -> Self:
        return replace(self, layout=(*self.layout, at))

    def removed(self, turbine: int) -> Self:
        layout = self.layout[:turbine] + self.layout[turbine + 1 :]
        pinned = frozenset(other - (other > turbine) for other in self.pinned - {turbine})
        return replace(self, layout=layout, pinned=pinned)

    def pin_toggled(self, turbine: int) -> Self:
        return replace(self, pinned=self.pinned ^ {turbine})

    def with_off_limits(self, centre: Position, radius_m: float) -> Self:
        area = Circle.from_dict({"name": _MARKED, "centre": centre, "radius_m": radius_m})
        return replace(self, off_limits=(*self.off_limits, area))

    def with_polygon_off_limits(self, corners: Sequence[Position]) -> Self:
        """An outline that crosses itself keeps all the land that it goes round."""
        if len(corners) < 3:
            raise InputError("An area needs at least three corners: add more.")
        area = Polygon.from_dict({"name": _MARKED, "outline": corners})
        if area.geometry().is_empty:
            raise InputError("These corners go round no land: undo some, and add others.")
        return replace(self, off_limits=(*self.off_limits, area))

    def with_rows(self, rows: Iterable[tuple[float | None, float | None, bool]]) -> Self:
        """The draft that a table of east, north and pinned describes. Blank rows are dropped."""
        filled = [row for row in rows if row[:2] != (None, None)]
        if len(filled) > limits.TURBINES:
            raise InputError(f"The limit is {limits.TURBINES} turbines: remove some rows.")
        for number, row in enumerate(filled, 1):
            if None in row[:2]:
                raise InputError(f"Turbine {number} has only one coordinate: give both.")
        layout = as_layout([(x_m or 0.0, y_m or 0.0) for x_m, y_m, _ in filled])
        pinned = frozenset(turbine for turbine, row in enumerate(filled) if row[2])
        return replace(self, layout=layout, pinned=pinned)

    def with_layout(self, layout: Layout) -> Self:
        """A model's layout in place of this one, with the pins where they were."""
        return replace(self, layout=layout, pinned=_standing_on(layout, self.pins))

    def scenario(self, base: Scenario) -> Scenario:
        """The base scenario with this draft's count, pins and excluded areas."""
        site = base.site
        if self.off_limits or self.pins != site.pinned:
            site = site.changed(pinned=self.pins, exclusions=site.exclusions + self.off_limits)
        return base.changed(site=site, turbines=len(self.layout))


def _standing_on(layout: Layout, places: Sequence[Position]) -> frozenset[int]:
    """The indices of the turbines that stand on any of these places."""
    return frozenset(
        turbine
        for turbine, (x_m, y_m) in enumerate(layout)
        if any(abs(x_m - x) + abs(y_m - y) < _SAME_PLACE_M for x, y in places)
    )
