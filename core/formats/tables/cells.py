"""What one cell of a table holds: a number in anybody's spelling, a date, or nothing."""

import math
import re
from collections.abc import Iterable, Sequence
from typing import Literal

import numpy as np

from core.arrays import Floats
from core.formats.tables.angles import is_angle

# Which of . and , marks the decimals in a cell such as 1,234 that could be read either way.
Decimal = Literal["point", "comma", "either"]

_POINTS = "N NNE NE ENE E ESE SE SSE S SSW SW WSW W WNW NW NNW"
COMPASS = {name: 22.5 * i for i, name in enumerate(_POINTS.split())}
_COMPASS_WORDS = re.compile(
    "(?P<N>NORTH|NOORD|NORTE|NORD|NOR)|(?P<S>SOUTH|S[UÜ]E?D|ZUID|SU[RL])"
    "|(?P<W>WEST|OUEST|OESTE|OVEST)|(?P<E>EAST|OO?ST|L?ESTE|EST)"
)
MISSING = frozenset(
    {"", "-", "--", "---", "–", "—", "?", ".", "na", "n/a", "#n/a", "n.a.", "nan", "null", "none"}
    | {"missing", "mm", "#value!", "#div/0!", "#num!", "#nv", "inf", "-inf", "****", "*"}
)
CALM = frozenset({"calm", "calms", "clm", "c", "still", "windstill", "calme", "calma"})

_UNIT = r"(?:%|°|º|deg(?:rees)?|m/s|km/h|kph|mph|kts?|kn|knots|[km]?w|k?m|ft)"
_CELL = re.compile(rf"[(']?([-+–]?) ?([\d.,][\d.,'’ ]*?)(e[-+]?\d+)? ?({_UNIT})?\)?", re.I | re.A)
_PLAIN = re.compile(r"\d+(?:[.,]\d*)?|[.,]\d+")
_GROUPED = re.compile(r"([1-9]\d{0,2}([.,'’ ])(?:\d{2,3}\2)*\d{3})(?:(?!\2)[.,](\d*))?")
_EITHER = re.compile(r"[1-9]\d{0,2}[.,]\d{3}")
_DATE = re.compile(
    r"\d{1,4}([-/.])(\d\d?|[a-z]{3})\1\d{1,4}([ t_]+\d\d?[:.h]?\d\d[\w:.+ -]*)?"
    r"|\d\d?:\d\d(:[\d.]+)?( ?[ap]m)?|\d{8}[t:]\d[\d:z]*|(\d\d? )?"
    r"(jan|feb|mar|apr|ma[iy]|ju[nl]|aug|sep|o[ck]t|nov|de[cz])[a-z]{0,6}( \d\d?,)? (19|20)\d\d"
    r"( \d\d?:[\w: ]+)?",
    re.I,
)
_RANGE = re.compile(
    r"[\[(]?([\d.,]+)°? ?(?:-|–|to|\.\.|, |<| (?= ?\d+\.9$)) ?<? ?([\d.,]+) ?\D{0,6}", re.I
)
_OPEN = re.compile(r"([<>≤≥])=? ?([\d.,]+) ?\D{0,5}|([\d.,]+) ?\+ ?\D{0,5}")
_LONGEST = 40


def number(cell: str, decimal: Decimal = "either") -> float:
    """NaN if the cell is not a number. A unit after the number is passed over."""
    match = _CELL.fullmatch(cell.strip()) if len(cell) < 2 * _LONGEST else None
    if not match:
        return math.nan
    sign, digits, exponent, _ = match.groups("")
    grouping = {"point": ",", "comma": ".", "either": "?"}[decimal]
    if _PLAIN.fullmatch(digits) and not (grouping in digits and _EITHER.fullmatch(digits)):
        digits = digits.replace(",", ".")
    elif grouped := _GROUPED.fullmatch(digits):
        digits = f"{grouped[1].replace(grouped[2], '')}.{grouped[3] or 0}"
    else:
        return math.nan
    is_negative = sign in ("-", "–") or cell.lstrip().startswith("(")  # As accountants write it.
    value = float(digits + exponent) * (-1 if is_negative else 1)
    return value if math.isfinite(value) else math.nan


def unit_of(cell: str) -> str:
    match = _CELL.fullmatch(cell.strip()[:_LONGEST])
    return (match[4] or "") if match else ""


def compass(cell: str, o: str = "") -> float:
    """Degrees of a compass name, short or in full, or NaN. `o` is what an O stands for."""
    name = re.sub(r"[\s_-]", "", cell[:_LONGEST].upper())
    name = _COMPASS_WORDS.sub(lambda word: str(word.lastgroup), name)
    name = name.replace("O", o).replace("Z", "S") if o else name  # Z is Dutch for south.
    return COMPASS.get(name, math.nan)


def are_compass(cells: Sequence[str]) -> bool:
    return sum(not math.isnan(compass(cell)) for cell in cells) > len(cells) / 2


def span(cell: str, decimal: Decimal = "either") -> tuple[float, float] | None:
    """The ends of a class such as 4-6, <2 or 20+. An open top is infinite."""
    cell = cell.strip()[:_LONGEST]
    if match := _RANGE.fullmatch(cell):
        return number(match[1], decimal), number(match[2], decimal)
    if match := _OPEN.fullmatch(cell):
        edge = number(match[2] or match[3], decimal)
        return (0.0, edge) if match[1] in ("<", "≤") else (edge, math.inf)
    return None


def is_date(cell: str) -> bool:
    return len(cell) < _LONGEST and bool(_DATE.fullmatch(cell.strip()))


def is_missing(cell: str) -> bool:
    return cell.strip().lower() in MISSING


def is_value(cell: str) -> bool:
    """Whether the cell is data, as against a label or nothing."""
    return not math.isnan(number(cell)) or is_date(cell) or span(cell) is not None or is_angle(cell)


def marks(cells: Iterable[str]) -> set[str]:
    """The decimal marks that these cells show beyond doubt."""
    found = set()
    for cell in cells:
        match = _CELL.fullmatch(cell.strip()[:_LONGEST])
        if not match or _EITHER.fullmatch(digits := match[2]):
            continue
        if _PLAIN.fullmatch(digits):
            found |= set(digits) & {".", ","}
        elif grouped := _GROUPED.fullmatch(digits):
            other = {".": ",", ",": "."}.get(grouped[2], "")
            found |= set(digits[len(grouped[1]) :][:1] or other)
    return found


def reads_two_ways(cell: str) -> bool:
    match = _CELL.fullmatch(cell.strip()[:_LONGEST])
    return bool(match and _EITHER.fullmatch(match[2]))


def _with_nan(cells: Sequence[str]) -> Sequence[str]:
    return [cell or "nan" for cell in cells] if "" in cells else cells


def numbers(cells: Sequence[str], decimal: Decimal) -> Floats:
    """`number` of every cell, quickly where the cells are plain."""
    joined = "\n".join(cells)
    plain: Sequence[str] | None = cells
    if "_" in joined or (decimal == "comma" and "." in joined):
        plain = None
    elif decimal != "point" and "," in joined:
        plain = joined.replace(",", ".").split("\n")
    if plain is not None and len(plain) == len(cells):
        try:
            values = np.fromiter(map(float, _with_nan(plain)), np.float64, len(plain))
            return np.where(np.isfinite(values), values, np.nan)
        except ValueError:
            pass
    known = {cell: number(cell, decimal) for cell in set(cells)}
    return np.array([known[cell] for cell in cells], dtype=np.float64)
