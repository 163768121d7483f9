"""How numbers, units and lists are written, on the command line, the pages and the report alike.

Everything here is plain text. Whoever shows it escapes it for Markdown or HTML."""

import math
from collections.abc import Iterable

MISSING = "–"
COMPILING = "Compiling, which happens only once"
ZERO_PCT = 0.005  # A smaller percentage is written as 0.00 %, so sentences call it none.

_POINTS = ("north", "north-east", "east", "south-east", "south", "south-west", "west", "north-west")


def number(value: float | None, decimals: int = 0, signed: bool = False) -> str:
    """A number with its thousands separated, and no sign on what rounds to zero."""
    if value is None or not math.isfinite(value):
        return MISSING
    rounded = round(value, decimals) + 0.0
    return f"{rounded:{'+' if signed and rounded else ''},.{decimals}f}".replace("-", "−")


def significant(value: float | None, digits: int = 3, signed: bool = False) -> str:
    """A number with as few decimals as show this many digits. Whole units are never rounded."""
    if not value or not math.isfinite(value):
        return number(value)
    magnitude = math.floor(math.log10(abs(float(f"{value:.{digits}g}"))))
    return number(value, min(max(digits - 1 - magnitude, 0), 6), signed)


def energy(gwh: float | None, signed: bool = False) -> str:
    """`131 GWh`, or `450 MWh` below one."""
    if gwh and abs(gwh) < 0.9995:
        return _with_unit(significant(gwh * 1000, signed=signed), "MWh")
    return _with_unit(significant(gwh, signed=signed), "GWh")


def power(kw: float | None, signed: bool = False) -> str:
    """`14.3 MW`, or `518 kW` below one."""
    if kw and abs(kw) >= 999.5:
        return _with_unit(significant(kw / 1000, signed=signed), "MW")
    return _with_unit(significant(kw, signed=signed), "kW")


def exact_power(kw: float | None) -> str:
    """`14,310.5 kW`, for the analyst's tables."""
    return _with_unit(number(kw, 1), "kW")


def percent(pct: float | None, signed: bool = False) -> str:
    """`7.9 %`, or `0.25 %` below one."""
    return _with_unit(number(pct, _percent_decimals(pct and round(pct, 2)), signed), "%")


def gap(pct: float | None) -> str:
    """A percentage rounded up, so that it never claims more than was proven."""
    if pct is None or not math.isfinite(pct):
        return MISSING
    scale = 10 ** _percent_decimals(pct)
    return percent(math.ceil(round(pct * scale, 6)) / scale)


def length(metres: float) -> str:
    """`850 m`, or `2.4 km` from a thousand."""
    if abs(metres) >= 999.5:
        return _with_unit(_trimmed(number(metres / 1000, 2)), "km")
    return _with_unit(_trimmed(number(metres, 1 if abs(metres) < 100 else 0)), "m")


def duration(seconds: float) -> str:
    return _with_unit(_trimmed(significant(seconds, 2)), "s")


def hours(amount: float | None) -> str:
    """`28.4 hours`, `1 hour`, or `0.02 hours` where one decimal would show nothing."""
    text = _trimmed(number(amount, 2 if amount and amount < 0.05 else 1))
    return _with_unit(text, "hour" if text == "1" else "hours")


def time_of_day(minute: int) -> str:
    """`07:05`, from the minutes since midnight."""
    return f"{minute // 60:02}:{minute % 60:02}"


def money(amount: float | None, currency: str, signed: bool = False) -> str:
    """`USD 12.3 million`, `−USD 450,000` or `USD 61.5`."""
    if amount is None or not math.isfinite(amount):
        return MISSING
    size = float(f"{abs(amount):.3g}")
    scale, word = (
        (1e9, " billion") if size >= 1e9 else (1e6, " million") if size >= 1e6 else (1, "")
    )
    sign = "−" if amount < 0 else "+" * (signed and amount > 0)
    return f"{sign}{currency} {significant(size / scale)}{word}"


def roughly(value: float) -> str:
    """A number rounded to three digits, for estimates such as homes supplied: `41,300`."""
    return number(float(f"{value:.3g}"))


def decibels(level_db: float | None) -> str:
    """`41.3 dB(A)`, or `40 dB(A)`."""
    return _with_unit(_trimmed(number(level_db, 1)), "dB(A)")


def compass(from_deg: float) -> str:
    """The nearest of the eight compass points: `south-west`."""
    return _POINTS[round(from_deg / 45) % 8]


def count(how_many: int, noun: str, plural: str | None = None) -> str:
    """`1 turbine`, `30 turbines`."""
    return f"{how_many:,} {noun if how_many == 1 else plural or noun + 's'}"


def listed(words: Iterable[str], last: str = "and") -> str:
    """`a, b and c`."""
    *most, final = list(words) or [""]
    return f"{', '.join(most)} {last} {final}" if most else final


def _percent_decimals(pct: float | None) -> int:
    return 2 if pct and abs(pct) < 0.995 else 1


def _trimmed(text: str) -> str:
    return text.rstrip("0").rstrip(".") if "." in text else text


def _with_unit(text: str, unit: str) -> str:
    return text if text == MISSING else f"{text} {unit}"
