"""A home's own setback, noise limit and flicker limit, from a table's columns or a map's
attributes."""

import math
import re
from functools import lru_cache
from typing import Any

from core import wording
from core.errors import InputError
from core.formats.options.context import ReadContext
from core.formats.tables import cells
from core.formats.tables.labels import words
from core.scenario.messages import quoted
from core.scenario.site import Home

Cells = tuple[tuple[str, Any], ...]  # Each heading, with what one home has under it.

_METRES = {"m": 1, "metres": 1, "meters": 1, "km": 1000, "ft": 0.3048, "feet": 0.3048}
# A shapefile cuts its headings to ten letters.
_HEADINGS = {
    "setback_m": rf"(set ?back( distance)?|min(imum)? distance)( ({'|'.join(_METRES)}))?",
    "noise_limit_db": r"(noise lim(it?)?|max(imum)? noise)( d ?b ?a?)?",
    "flicker_limit_hours": r"((shadow )?flicker li(mit)?|max(imum)? (shadow )?flicker)"
    r"( (hours|hrs|h))?(( a| per)? (year|yr|a))?",
}
_NAMES = dict(zip(_HEADINGS, ("setback", "noise limit", "flicker limit"), strict=True))
_UNITS = {"noise_limit_db": r"db ?(\(a\)|a)?$", "flicker_limit_hours": r"(hours?|hrs?|h)$"}


@lru_cache(maxsize=1024)
def rule_of(heading: str) -> str | None:
    """The scenario's key for the limit that this heading names, if it names one."""
    plain = words(heading).removeprefix("own ")
    return next((rule for rule, its in _HEADINGS.items() if re.fullmatch(its, plain)), None)


def read(homes: list[tuple[str, Cells]], context: ReadContext) -> list[dict[str, float]]:
    """The limits of each (name, cells), by the scenario's keys. An empty cell sets none."""
    found = []
    for number, (name, given) in enumerate(homes, 1):
        own: dict[str, float] = {}
        for heading, cell in given:
            rule, where = str(rule_of(heading)), f"{quoted(heading)} of {name or f'home {number}'}"
            if (value := _value(rule, heading, cell, where)) is None:
                continue
            if own.setdefault(rule, value) != value:
                raise InputError(f"{where} differs from its other {_NAMES[rule]}: keep one.")
        found.append(own)
    used = dict.fromkeys(heading for _, given in homes for heading, _ in given)
    if count := sum(map(bool, found)):
        sources = (f"the {_NAMES[str(rule_of(its))]} from {quoted(its)}" for its in used)
        context.note(
            f"Own limits are read for {wording.count(count, 'home')}: {wording.listed(sources)}. "
            "Where there is none, the site's holds."
        )
    return found


def _value(rule: str, heading: str, cell: Any, where: str) -> float | None:
    text = "" if cell is None else str(cell).strip().lower()
    # "None" might mean no limit at all, and not the site's.
    if cells.is_missing(text) and text != "none":
        return None
    text = re.sub(_UNITS.get(rule, "$"), "", text).strip()
    unit, scale = cells.unit_of(text), 1.0
    if rule == "setback_m":
        scale = _METRES.get(unit, math.nan) if unit else _METRES.get(words(heading).split()[-1], 1)
    elif unit:
        scale = math.nan
    # No setback is given to the millimetre, so 1,200 and 1.200 have their thousands marked.
    if rule == "setback_m" and scale <= 1 and isinstance(cell, str) and cells.reads_two_ways(text):
        text = re.sub(r"[.,]", "", text)
    value = scale * cells.number(text)
    if math.isnan(value):
        raise InputError(f"{where} is {quoted(cell)}: give a number, or leave it empty.")
    try:
        Home.from_dict({"x_m": 0, "y_m": 0, rule: value})
    except InputError as error:
        raise InputError(str(error).replace(rule, where, 1)) from None
    return round(value, 6)
