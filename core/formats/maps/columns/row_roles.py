"""What the rows of a table of positions stand for: turbines, homes, or the corners of areas."""

import re
from collections import defaultdict
from collections.abc import Callable
from itertools import groupby

import numpy as np
import shapely

from core.arrays import Floats
from core.errors import InputError
from core.formats.maps.common import features, own_limits
from core.formats.maps.common.features import AREAS, POINTS, Feature
from core.formats.maps.common.grouping import role_in
from core.formats.maps.common.parcel_layers import says_parcels
from core.formats.tables.labels import words
from core.formats.tables.table import Table

_OUTLINE = re.compile(r"(?i)boundar|outline|perimet|corner|vertices|polygon")
_HOMES = re.compile(r"(?i)home|hous|dwelling|recept|address")
_TYPE = r"^(\w+ )?(type|typ|kind|role|category|class|layer|feature|object|description)$"
_AREA = (
    r"\b(polygon|poly|area|parcel|field|part|ring|zone|plot|shape|boundary|name|f?id|site|owner)\b"
)
_AREA_ROLES = ("site", "exclusions", "parcels")


def kind_of(table: Table) -> str:
    """What the names of the file and of its columns suggest that it holds."""
    if any(label.text.strip().lower() == "turbine" for label in table.labels[:1]):
        return "layout"
    # "Distance to nearest house" is something that a turbine has.
    labels = [its.text for its in table.labels if not re.search(r"(?i)dist|near", its.text)]
    is_of_turbines = role_in(table.stem, POINTS) == "layout"
    if _HOMES.search(" ".join([table.name, *labels])) and not is_of_turbines:
        return "homes"
    if "layout" in table.name.lower():
        return "layout"
    if re.search(r"(?i)exclu|no.?go|keep.?out", table.name):
        return "exclusions"
    is_corners = re.fullmatch(r"(corner|vertex)( \w+)?", words(table.labels[0].text))
    return "site" if _OUTLINE.search(table.name) or is_corners else "layout"


class PositionRows:
    """The rows that have a position. Coordinates are read first, so their columns are taken."""

    def __init__(self, table: Table, kept: np.ndarray) -> None:
        self.table, self.kept = table, kept

    def features(self, points: Floats, kind: str, crs: str | None) -> list[Feature]:
        """A point for each turbine or home, and a polygon for each run of corners."""
        table, count = self.table, len(points)
        types = self._first(_TYPE, _tell_roles) or [""] * count
        if count > 3 and not table.context.choices.kind and _are_rings(points):
            kind = kind if kind in _AREA_ROLES else "site"
        roles = [role_in(its, POINTS) or role_in(its, AREAS) or kind for its in types]
        is_corner = np.isin(roles, _AREA_ROLES)
        found = self._areas(points, types, is_corner, kind) if is_corner.any() else []
        if not is_corner.all():
            parts = self._first(features.PART, lambda its: 1 < len(set(its)) < count, titled=True)
            names = self._names() or [""] * count
            stated = _stated(types, names, kind)
            own = self._own_limits()
            found += [
                Feature(
                    shapely.Point(points[row]), table.stem, names[row][:200], stated[row]
                )._replace(part=parts[row] if parts else "", limits=own[row])
                for row in np.flatnonzero(~is_corner)
            ]
        return [feature._replace(crs=crs) for feature in found]

    def _texts(self, at: int) -> list[str]:
        return list(np.array(self.table.texts(at), dtype=object)[self.kept])

    def _own_limits(self) -> list[own_limits.Cells]:
        """Each row's cells in the columns of homes' own limits."""
        labels = enumerate(self.table.labels)
        columns = {at: its.text for at, its in labels if own_limits.rule_of(its.text)}
        self.table.seen |= set(columns)
        cells = [(heading, self._texts(at)) for at, heading in columns.items()]
        rows = range(np.count_nonzero(self.kept))
        return [tuple((heading, texts[row]) for heading, texts in cells) for row in rows]

    def _names(self) -> list[str] | None:
        for at in self.table.find("name"):
            if at not in self.table.seen:
                self.table.seen.add(at)
                return self._texts(at)
        return None

    def _first(
        self, pattern: str, fits: Callable[[list[str]], bool], titled: bool = False
    ) -> list[str] | None:
        """The cells of the first free column whose name and values both fit."""
        for at, label in enumerate(self.table.labels[:40]):
            is_named = at not in self.table.seen and re.search(pattern, words(label.text))
            if is_named and fits(cells := self._texts(at)):
                self.table.seen.add(at)
                return [f"{label.text}: {cell[:80]}" for cell in cells] if titled else cells
        return None

    def _areas(
        self, points: Floats, types: list[str], is_corner: np.ndarray, kind: str
    ) -> list[Feature]:
        table, rows = self.table, np.flatnonzero(is_corner).tolist()
        names = self._first(_AREA, lambda cells: _are_runs([cells[row] for row in rows]))
        members = defaultdict(list)
        for row in rows:
            members[types[row], names[row][:200] if names else ""].append(row)
        rings = [(key, ring) for key, its in members.items() for ring in _rings(points[its])]
        ordered = [row for its in members.values() for row in its]
        starts = [ordered[at] for at in np.cumsum([0] + [len(ring) for _, ring in rings[:-1]])]
        if any(len(ring) < 3 for _, ring in rings):
            raise InputError(f"{table.name} has an area of under three corners: add the rest.")
        areas = "one area" if len(rings) == 1 else f"{len(rings)} areas"
        table.context.note(f"The rows are taken as the corners of {areas}, in order.")
        # Of several, one may be a pond inside another, which their names or shapes will tell.
        known = kind if len(rings) == 1 or kind == "exclusions" else ""
        found = [
            Feature(shapely.Polygon(ring), table.stem, name, its if role_in(its, AREAS) else known)
            for (its, name), ring in rings
        ]
        is_parcels = kind == "parcels" or (
            says_parcels(table.stem) and not table.context.choices.kind
        )
        return self._with_attributes(found, starts) if is_parcels else found

    def _with_attributes(self, areas: list[Feature], first_rows: list[int]) -> list[Feature]:
        """Each area with the cells of its first corner, in the columns that are still free."""
        table = self.table
        free = [at for at in range(min(table.width, 40)) if at not in table.seen]
        cells = {table.labels[at].text.lower(): self._texts(at) for at in free}
        table.seen |= set(free)
        return [
            area._replace(
                unused=tuple(cells), attributes=tuple((key, its[row]) for key, its in cells.items())
            )
            for area, row in zip(areas, first_rows, strict=True)
        ]


def _tell_roles(cells: list[str]) -> bool:
    """Whether a column of types sets some rows apart, as against describing each turbine."""
    roles = {role_in(cell, POINTS) or role_in(cell, AREAS) for cell in set(cells)}
    return bool(roles - {None}) and (len(set(cells)) < len(cells) or None not in roles)


def _stated(types: list[str], names: list[str], kind: str) -> list[str]:
    """A mast or a house among the turbines is told by its type, or else by its name."""
    by_name = [role_in(re.sub(r"[\W\d_]+$", "", name), POINTS) for name in names]
    apart: tuple[str, ...] = ("ignore", "homes") if "layout" in by_name else ("ignore",)
    if kind != "layout" or all(role in apart for role in by_name):
        apart = ()
    return [
        its[:200] if role_in(its, POINTS) else name[:200] if role in apart else kind
        for its, name, role in zip(types, names, by_name, strict=True)
    ]


def _are_runs(cells: list[str]) -> bool:
    runs = [len(list(run)) for _, run in groupby(cells)]
    return 1 < len(runs) == len(set(cells)) and min(runs) >= 3


def _rings(points: Floats) -> list[Floats]:
    """A corner that repeats the first ends an area, and the next row begins another."""
    rings, start, corners = [], 0, points.tolist()
    for row, corner in enumerate(corners):
        if row >= start + 3 and corner == corners[start] and len(corners) - row > 3:
            rings.append(points[start : row + 1])
            start = row + 1
    return [*rings, points[start:]]


def _are_rings(points: Floats) -> bool:
    """Closed, and not merely a list of turbines that was pasted in twice."""
    is_closed = all((ring[0] == ring[-1]).all() for ring in _rings(points))
    return is_closed or bool((points[0] == points[-1]).all())
