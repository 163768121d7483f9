"""Latitudes and longitudes as people write them: 55°29'06"N, W 3 06.25, 7,8 East, 55:29:06."""

import math
import re

_MARKS = str.maketrans(dict.fromkeys("′’‘´`", "'") | dict.fromkeys("″”“", '"') | {"–": "-"})
_WORDS = (
    (r"(?<=\d)( ?m(?:in)? ?[\d.,]+ ?)s(?:ec)?(?![a-z]{2})", r'\1"'),  # This s is not south.
    (r"[º˚*]|(?<=\d) ?d(eg(rees?)?)?\.?", "°"),
    (r"(?<=\d) ?m(in)?(?= ?[\dnsew])", "'"),
    (r"(?<![a-z])(n)or(?:th|d|te)|(s)(?:outh|[uü]d|ur)\b|(e)(?:ast|ste?)\b|(w)est", r"\1\2\3\4"),
    (r"\bost\b", "e"),
    (r"\b(ouest|oeste|ovest)\b", "w"),
    (r"^(\d{1,3})°?([nsw])(\d\d)(?!$)", r"\2\1 \3"),  # 55N30.5
    (r"(['\"])([.,]\d+)", r"\2\1"),  # 05".5
    (r"(?<![\d.])(\d{1,3})\.(\d\d)\.(\d\d)(?!\d)", r"\1 \2 \3"),
)
_NUMBER, _BETWEEN = r"(\d+(?:[.,]\d+)?)", r"""[°'": -]+"""
_ANGLE = re.compile(
    rf"([nsewo])? ?([-+])? ?{_NUMBER}(?:{_BETWEEN}{_NUMBER}(?:{_BETWEEN}{_NUMBER})?)?"
    r"""[°'" ]*([nsewo])?\.?"""
)
_UNMARKED = re.compile(r"[-+]?\d{1,3}[ :](\d\d?[ :]\d\d?[.,]\d+|\d\d[ :]\d\d|\d\d?\.\d+)")
_LONGEST = 60


def degrees(cell: str) -> float:
    """Negative in the south and the west; NaN if the cell is no angle."""
    match = _match(cell)
    if not match:
        return math.nan
    *whole, last = (float(part.replace(",", ".")) for part in match.group(3, 4, 5) if part)
    parts = [*whole, last]
    if any(part % 1 for part in whole) or max(parts[1:], default=0) > 60:
        return math.nan
    is_negative = match[2] == "-" or (match[1] or match[6]) in ("s", "w")
    return sum(part / 60**place for place, part in enumerate(parts)) * (-1 if is_negative else 1)


def hemisphere(cell: str) -> str:
    """N, S, E, W or nothing; or O, which is east in German and west in French and Spanish."""
    match = _match(cell)
    return (match[1] or match[6] or "").upper() if match else ""


def is_angle(cell: str) -> bool:
    """Whether the cell could be nothing else, whatever its column is called."""
    if not 4 < len(cell) < _LONGEST or not re.search(r"\d", cell) or math.isnan(degrees(cell)):
        return False
    return bool(hemisphere(cell) or re.search("[°º˚d'′]", cell) or _UNMARKED.fullmatch(cell))


def _match(cell: str) -> re.Match[str] | None:
    if len(cell) >= _LONGEST:
        return None
    text = " ".join(cell.lower().translate(_MARKS).split())
    if not (match := _ANGLE.fullmatch(text)):
        for pattern, plain in _WORDS:
            text = re.sub(pattern, plain, text)
        match = _ANGLE.fullmatch(text)
    return None if match and match[1] and match[6] else match
