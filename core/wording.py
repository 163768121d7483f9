"""Number formats, and the sentences that the command line, the pages and the report share.

Everything here is plain text. Whoever shows it escapes it for Markdown or HTML."""

from __future__ import annotations

import math
from collections.abc import Iterable
from typing import TYPE_CHECKING

from core.models.registry import MODELS

if TYPE_CHECKING:
    from core.models.result import Result
    from core.physics.referee import Evaluation
    from core.scenario import Scenario

MISSING = "–"
COMPILING = "Compiling, which happens only once"

_POINTS = ("north", "north-east", "east", "south-east", "south", "south-west", "west", "north-west")
_STATUS_LABELS = {
    "running": "Running",
    "optimal": "Proven best",
    "time_limit": "Time limit",
    "stopped": "Stopped",
    "infeasible": "Does not fit",
    "no_layout": "No layout found",
    "too_large": "Too large",
}
_WITHOUT_LAYOUT = {
    "running": "Still looking for a first layout.",
    "infeasible": "No room was found for the turbines: ask for fewer.",
    "too_large": "This is too large for the model: use larger cells, or another model.",
}
_FINDERS = {
    "solver": "The model's own solver found this layout.",
    "search": "The trial-and-error search found this layout.",
    "start": "This is the starting layout: nothing better was found.",
}


def number(value: float | None, decimals: int = 0, signed: bool = False) -> str:
    """With thousands separated, and no sign on what rounds to zero."""
    if value is None or not math.isfinite(value):
        return MISSING
    rounded = round(value, decimals) + 0.0
    return f"{rounded:{'+' if signed and rounded else ''},.{decimals}f}".replace("-", "−")


def significant(value: float | None, digits: int = 3, signed: bool = False) -> str:
    """As few decimals as show this many digits. Whole units are never rounded away."""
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
    """To three digits, for estimates such as homes supplied: `41,300`."""
    return number(float(f"{value:.3g}"))


def decibels(level_db: float | None) -> str:
    """`41.3 dB(A)`, or `40 dB(A)`."""
    return _with_unit(_trimmed(number(level_db, 1)), "dB(A)")


def compass(from_deg: float) -> str:
    """`south-west`."""
    return _POINTS[round(from_deg / 45) % 8]


def count(how_many: int, noun: str, plural: str | None = None) -> str:
    """`1 turbine`, `30 turbines`."""
    return f"{how_many:,} {noun if how_many == 1 else plural or noun + 's'}"


def listed(words: Iterable[str], last: str = "and") -> str:
    """`a, b and c`."""
    *most, final = list(words) or [""]
    return f"{', '.join(most)} {last} {final}" if most else final


def scenario_line(scenario: Scenario, turbines: int | None = None) -> str:
    """`The paper's 2 km square: 30 turbines; wind: Steady westerly`."""
    wind = f"; wind: {scenario.wind.name}" if scenario.wind.name else ""
    return f"{scenario.name}: {count(turbines or scenario.turbines, 'turbine')}{wind}"


def yield_sentence(evaluation: Evaluation) -> str:
    """The answer: what a layout makes, and what wakes cost it."""
    turbines = len(evaluation.layout)
    made = f"{count(turbines, 'turbine')} {'makes' if turbines == 1 else 'make'}"
    if evaluation.aep_gwh <= 0 and evaluation.gross_aep_gwh <= 0:
        return f"{made} no energy: the wind is never within the turbine's working range."
    made += f" {energy(evaluation.aep_gwh)} a year"
    loss = evaluation.wake_loss_pct
    if abs(loss) < 0.005:
        return f"{made}, and no energy is lost to wakes."
    if loss < 0:  # A turbine that is turned down in a storm can make more in a wake.
        return f"{made}, {percent(-loss)} more than without wakes."
    return f"{made}, after losing {percent(loss)} to wakes."


def answer_sentence(result: Result) -> str:
    """What the layout makes, or else why there is none and what to do about it."""
    return yield_sentence(result.evaluation) if result.evaluation else status_sentence(result)


def status_label(result: Result) -> str:
    """A word or two, for a table."""
    if result.reported and result.status == "optimal":
        return "Reported best"
    if result.reported and result.status == "infeasible":
        return "Reported not to fit"
    if result.status == "infeasible" and MODELS[result.model].on_grid:
        return "Does not fit the grid"
    return _STATUS_LABELS[result.status]


def status_sentence(result: Result) -> str:
    """How the solve ended."""
    if not result.evaluation:
        fallback = "No layout was found: allow more time, or ask for fewer turbines."
        said = result.message or _WITHOUT_LAYOUT.get(result.status, fallback)
        is_claim = result.reported and result.status == "infeasible"
        return f"Reported, and not proven here: {said}" if is_claim else said
    took = duration(result.seconds)
    if result.status == "running":
        return f"This is the best so far, after {took}."
    if result.status == "optimal":
        return f"The solve finished in {took}."
    if result.status == "stopped" and not result.message:
        return f"This is the best found in {took}, when the solve ended early."
    return f"This is the best found in {took}."


def finder_sentence(result: Result) -> str:
    """Who found the layout; empty without one."""
    return _FINDERS[result.found_by] if result.found_by else ""


def gap_label(result: Result) -> str:
    """The gap for a table."""
    reported = result.reported and result.gap_pct is not None
    return gap(result.gap_pct) + (" (reported)" if reported else "")


def gap_sentence(result: Result) -> str:
    """How far from the best the layout can be, and under which physics; empty without one."""
    if not result.evaluation:
        return ""
    if result.gap_pct is None:
        return "Nothing is proven about how far it is from the best possible."
    physics = MODELS[result.model].physics
    place = "on this grid" if MODELS[result.model].on_grid else "on this site"
    if result.status == "optimal":
        claim = f"under {physics}, this is the best layout {place}, to within 0.01 %."
    else:
        claim = (
            f"under {physics}, no layout {place} makes more than "
            f"{gap(result.gap_pct)} above this one."
        )
    return f"{'Reported, and not proven here' if result.reported else 'Proven'}: {claim}"


def result_sentences(result: Result) -> list[str]:
    """All there is to say after `answer_sentence`, in order; nothing without a layout."""
    if not result.evaluation:
        return []
    said = (status_sentence(result), result.message, finder_sentence(result), gap_sentence(result))
    return [sentence for sentence in said if sentence]


def _percent_decimals(pct: float | None) -> int:
    return 2 if pct and abs(pct) < 0.995 else 1


def _trimmed(text: str) -> str:
    return text.rstrip("0").rstrip(".") if "." in text else text


def _with_unit(text: str, unit: str) -> str:
    return text if text == MISSING else f"{text} {unit}"
