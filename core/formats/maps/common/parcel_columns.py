"""Reads a layer of parcels' attributes: whose each is, whether it may be used, and at what cost."""

import re
from collections.abc import Sequence
from typing import Any

import shapely

from core import wording
from core.errors import InputError
from core.formats.maps.common.features import Feature
from core.formats.options.context import ReadContext
from core.formats.parsed.layers import Layer, ParcelTerms
from core.formats.tables.labels import words
from core.scenario.messages import quoted

CLOSED_LAYER = r"\b(closed|refus\w*|declined|unsigned|no[nt] ?(participat|signed|allowed)\w*)\b"

_OWNER = r"(land ?|parcel |property )?own(er)?s?( ?s)?( ?(name?|nm))?( \d)?|(land ?)?(holder|lord)"
_OWNER += r"|propriet\w*|propietario|eigentu\w*|eigenaar|w ?a?sciciel|besitzer|grantor|lessor"
# From the best evidence of an owner's name to the least.
_NAMES = (
    _OWNER,
    r"((farm|estate|parcel|field) ?)?name|nom|nombre|nazwa|naam|label|farm|estate",
    r"title( ?(no|num\w*))?",
    r"(parcel|plot|field)( ?(id|no|num\w*|ref))?|apn|pin|inspire ?id|flurstu\w*",
)
_ALLOWED = r"(is )?(allowed|permitted)"
# These may hold dates or remarks, and count only if they hold yes and no.
_MAYBE_ALLOWED = r"(is )?(available|participat\w*|consent\w*|agreed|signed|open)"
_CLOSED = r"(is )?(closed|refused|excluded|forbidden|not allowed)"
_COST = r"access ?(cos|costs?|fee)( \w+)?"  # A shapefile cuts names at ten letters.
_AMOUNT = r"(\d{0,15}|\d{1,3}([, ]\d{3}){1,4})(\.\d+)?"
_NONE = "none"
_YES = ("true", "t", "yes", "y", "1", "1.0", "ja", "oui", "si", "sí", "tak")
_NO = ("false", "f", "no", "n", "0", "0.0", "nein", "non", "nee", "nie")
_OVERLAP_M2 = 100


def owner_of(feature: Feature) -> str:
    """What the first attribute that is plainly of owners says."""
    found = (_text(its) for key, its in feature.attributes if re.fullmatch(_OWNER, words(key)))
    return next(filter(None, found), "")


def parcel_layer(
    name: str, found: Sequence[Feature], context: ReadContext
) -> tuple[Layer, set[str]]:
    """The layer, and the names of the attributes that it was read from."""
    rows = [{"name": feature.name} | dict(feature.attributes) for feature in found]
    keys = dict.fromkeys(key for row in rows for key in row)
    cells = {key: [_text(row.get(key)) for row in rows] for key in keys}
    # A feature's name may be a copy of another attribute.
    if not any("name" in dict(feature.attributes) for feature in found) and any(
        its == cells["name"] for key, its in cells.items() if key != "name"
    ):
        del cells["name"]
    columns = _Columns(name, {key: its for key, its in cells.items() if any(its)}, context)
    allowed, costs = columns.allowed(len(rows)), columns.access_costs(len(rows))
    names, shapes = columns.names(len(rows)), tuple(feature.geometry for feature in found)
    pieces = shapely.get_num_geometries(shapes).tolist()
    if any(cost and count > 1 for cost, count in zip(costs, pieces, strict=True)):
        context.note("Each separate piece of a parcel has that parcel's whole access cost.")
    _note_overlaps(shapes, context)
    terms = tuple(map(ParcelTerms, allowed, costs))
    return Layer(name, "parcels", shapes, tuple(names), terms), columns.used


class _Columns:
    """A layer's attributes as columns of text, of which each is used once at most."""

    def __init__(self, layer: str, cells: dict[str, list[str]], context: ReadContext) -> None:
        self.layer, self.cells, self.context = layer, cells, context
        self.used: set[str] = set()

    def names(self, count: int) -> list[str]:
        free = [key for key in self.cells if key not in self.used]
        worded = [key for key in free if any(re.search(r"[^\W\d]", its) for its in self.cells[key])]
        likely = next(filter(None, map(self._called, _NAMES)), worded)
        key = self._settled("name", likely, "the owners' names")
        names = self.cells[key] if key else [""] * count
        if key:
            self.context.note(f"Owners' names are from {quoted(key)}: one name is one owner.")
        if unnamed := names.count(""):
            self.context.note(
                f"Without a name, and so numbered: {wording.count(unnamed, 'parcel')}."
            )
        prefix = "Parcel" if key else f"{self.layer[:100]},"
        return [name or f"{prefix} {number}" for number, name in enumerate(names, 1)]

    def allowed(self, count: int) -> list[bool]:
        likely = self._called(_ALLOWED) or [
            key
            for key in self._called(f"{_MAYBE_ALLOWED}|{_CLOSED}")
            if all(cell.lower() in (*_YES, *_NO, "") for cell in self.cells[key])
        ]
        if not (key := self._settled("allowed", likely, "which may be used")):
            if is_closed := bool(re.search(CLOSED_LAYER, words(self.layer))):
                self.context.note(f"By its name, all of {quoted(self.layer)} is closed.")
            return [not is_closed] * count
        cells = [cell.lower() for cell in self.cells[key]]
        if odd := next((cell for cell in cells if cell not in (*_YES, *_NO, "")), None):
            raise InputError(
                f"The column {quoted(key)} of {quoted(self.layer)} has {quoted(odd)} where it "
                "should say whether a parcel may be used: write yes or no."
            )
        closing = _YES if re.fullmatch(_CLOSED, words(key)) else _NO
        allowed = [cell not in closing for cell in cells]
        self.context.note(
            f"By {quoted(key)}, turbines keep off {wording.count(allowed.count(False), 'parcel')}."
            + " Where it is blank, they may stand." * ("" in cells)
        )
        return allowed

    def access_costs(self, count: int) -> list[float]:
        if not (key := self._settled("access_cost", self._called(_COST), "the cost of access")):
            return [0.0] * count
        self.context.note(f"Access costs are from {quoted(key)}, in the scenario's currency.")
        return [self._amount(cell, key) for cell in self.cells[key]]

    def _amount(self, cell: str, key: str) -> float:
        """`1.500` and `1,5` are refused: what they mean depends on the country."""
        digits = cell.strip("£$€ ")
        if re.fullmatch(_AMOUNT, digits) and not re.fullmatch(r"[1-9]\d{0,2}\.\d{3}", digits):
            return float(re.sub("[, ]", "", digits) or 0)
        raise InputError(
            f"The column {quoted(key)} of {quoted(self.layer)} has {quoted(cell)} for an access "
            "cost: write a plain amount of 0 or more, such as 150000."
        )

    def _called(self, pattern: str) -> list[str]:
        return [k for k in self.cells if k not in self.used and re.fullmatch(pattern, words(k))]

    def _settled(self, role: str, likely: list[str], what: str) -> str | None:
        """The column that was chosen, or the one likely one. Between several, a person is asked."""
        choice, keys = f"columns.{role}", list(self.cells)
        if self.context.choices.given(choice) or likely[1:]:
            cause = f"Nothing says which column of {quoted(self.layer)} gives {what}"
            key = [*keys, None][self.context.one_of(choice, keys, cause, _NONE)]
        else:
            key = likely[0] if likely else None
            if keys:
                self.context.offer(choice, key or _NONE, [*keys, _NONE])
        self.used |= {key} if key else set()
        return key


def _text(value: Any) -> str:
    """An attribute as one short line. A number that names something has no decimals."""
    if isinstance(value, float) and value.is_integer():
        value = int(value)
    return " ".join(str(value).split())[:200] if isinstance(value, str | int | float) else ""


def _note_overlaps(shapes: Sequence[Any], context: ReadContext) -> None:
    if shapely.area(shapes).sum() - shapely.union_all(shapes).area > _OVERLAP_M2:
        context.note(
            "Some parcels overlap. There a closed one counts, and otherwise the first in the file."
        )
