"""Which layouts are the same, and where the others differ from the best."""

from collections.abc import Sequence
from dataclasses import dataclass

from core import wording
from core.arrays import Floats, Layout, as_points, distances_m
from core.physics.superposition import SUPERPOSITIONS
from core.referee import Evaluation
from core.solving.named_layout import NamedLayout, result_name
from core.solving.registry import MODELS

_SAME_PLACE_M = 1.0
_KINDS = {"linear": "Simple wakes", "squares": "Accurate wakes"}


@dataclass(frozen=True, eq=False)
class Alike:
    """Layouts whose turbines all stand in the same places, so that one map shows them all."""

    layouts: tuple[NamedLayout, ...]
    moved: Floats  # Its turbines that stand where the best layout has none.
    vacant: Floats  # The best layout's turbines that stand where it has none.

    @property
    def leader(self) -> NamedLayout:
        """The one whose look the map takes: an accurate model's, if there is one."""
        found = ((entry, MODELS[entry.result.model]) for entry in self.layouts if entry.result)
        return next((e for e, model in found if model.superposition == "squares"), self.layouts[0])

    @property
    def evaluation(self) -> Evaluation:
        return self.leader.evaluation

    @property
    def title(self) -> str:
        """`Simple wakes (LSOM1, LSOM2) and Accurate wakes (SOM3)`, or the one layout's name."""
        if not self.layouts[1:]:
            return self.layouts[0].name
        found = [e.result for e in self.layouts if e.result and e.name == result_name(e.result)]
        models = [MODELS[result.model] for result in found]
        names = [
            f"{_KINDS[kind]} ({shorts})"
            for kind in SUPERPOSITIONS
            if (shorts := ", ".join(m.short for m in models if m.superposition == kind))
        ]
        known = set(map(result_name, found))
        return wording.listed(names + [e.name for e in self.layouts if e.name not in known])

    @property
    def difference(self) -> str:
        """A sentence on how many turbines stand elsewhere; empty for the best layout."""
        if not (moved := len(self.moved)):
            return ""
        turbines = wording.count(len(self.evaluation.layout), "turbine")
        return f"{moved} of its {turbines} {'stands' if moved == 1 else 'stand'} elsewhere."


def grouped(layouts: Sequence[NamedLayout]) -> list[Alike]:
    """The distinct layouts, in the order given. The best is the one that makes most, among those
    that keep the rules and have their scenario's count."""

    def merit(entry: NamedLayout) -> tuple[bool, float]:
        found = entry.evaluation
        return not found.breaches and len(found.layout) == entry.scenario.turbines, found.power_kw

    groups: list[list[NamedLayout]] = []
    for entry in layouts:
        same = (group for group in groups if _is_same(group[0].evaluation, entry.evaluation))
        if group := next(same, None):
            group.append(entry)
        else:
            groups.append([entry])
    best = max(layouts, key=merit).evaluation.layout if layouts else ()
    return [
        Alike(tuple(group), _not_in(its := group[0].evaluation.layout, best), _not_in(best, its))
        for group in groups
    ]


def _is_same(one: Evaluation, other: Evaluation) -> bool:
    strays = len(_not_in(one.layout, other.layout)) + len(_not_in(other.layout, one.layout))
    return len(one.layout) == len(other.layout) and not strays


def _not_in(layout: Layout, other: Layout) -> Floats:
    points = as_points(layout)
    return points[~(distances_m(points, as_points(other)) < _SAME_PLACE_M).any(axis=1)]
