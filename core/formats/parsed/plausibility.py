"""The one check that every wind and turbine passes: could nature, or a maker, give this?

What is read from a data file is refused if it fails, since the likely cause is a misread. What a
person wrote in Wakewise's own format is used as it stands, with the same doubt as a warning."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from core.errors import InputError
from core.formats.options.context import ReadContext
from core.formats.options.questions import AmbiguityError
from core.formats.parsed.content import Parsed, ParsedScenario, ParsedTurbine, ParsedWind, parts
from core.scenario import Scenario, Wind

BETZ = 16 / 27
HIGHEST_MEAN_MS = 16.0
_LOWEST_MEAN_MS = 1.0
_SHAPES = (0.9, 8.0)  # Weibull k is near 2 on most land, and nears 6 in the trade winds.
# Dense air and coarse tables take some published curves a little past the Betz limit.
_HIGHEST_CP = 0.75


class Implausibility(NamedTuple):
    """A figure that looks wrong, and what to check. A slight one is only ever a warning."""

    cause: str
    remedy: str
    key: str | None = None  # The choice that may mend it.
    is_slight: bool = False


def check(parsed: Parsed, name: str, context: ReadContext, is_written: bool) -> None:
    """Refuses or notes each implausible figure. `is_written`: in Wakewise's own format."""
    for doubt in _doubts(parsed):
        is_confirmed = doubt.key == "speed_unit" and context.choices.speed_unit
        if is_written or doubt.is_slight or is_confirmed:
            context.note(_warning(doubt))
        elif doubt.key in context.offers and not isinstance(parsed, ParsedScenario):
            offer = context.offers[doubt.key]
            cause = f"In {name}, {doubt.cause}, so {doubt.remedy}"
            raise AmbiguityError(cause, offer.key, offer.options)
        else:
            raise InputError(f"In {name}, {doubt.cause}: {doubt.remedy}.")


def warnings(scenario: Scenario) -> list[str]:
    """A sentence for each figure of a scenario's wind or turbine that looks wrong."""
    doubts = [*_of_wind(scenario.wind), *_of_turbine(ParsedTurbine(scenario.turbine))]
    return list(dict.fromkeys(map(_warning, doubts)))


def _warning(doubt: Implausibility) -> str:
    return f"Though {doubt.cause}, it is used as it stands: {doubt.remedy}."


def _doubts(parsed: Parsed) -> Iterator[Implausibility]:
    for part in parts(parsed):
        if isinstance(part, ParsedWind):
            yield from _of_wind(part.wind)
        elif isinstance(part, ParsedTurbine):
            yield from _of_turbine(part)


def _of_wind(wind: Wind) -> Iterator[Implausibility]:
    for part in wind.blend:
        yield from _of_wind(part.wind)
    if wind.sectors:
        share, k = np.array([(its.share, its.weibull_k) for its in wind.sectors]).T
        usual = float(share @ k / share.sum())
        # One sector that is far out of line with the rest is a slip of typing.
        odd = np.where(share > 0.01 * share.sum(), k, usual)
        if usual <= 5 and odd.max() > 3 * np.median(k):
            yield Implausibility(
                f"a sector has a Weibull k of {odd.max():g}", "check that row", is_slight=True
            )
        if not _SHAPES[0] <= usual <= 5:
            yield Implausibility(
                f"the Weibull k averages {usual:.3g}, where real winds have about 1.5 to 4",
                "check that A and k are not swapped",
                is_slight=_SHAPES[0] <= usual <= _SHAPES[1],
            )
    # A few speeds are cases to study, and no climate.
    if not (wind.sectors or len({state.speed_ms for state in wind.states}) > 1):
        return
    mean_ms = wind.mean_speed_ms()
    said = f"the mean wind speed is {mean_ms:.3g} m/s"
    if mean_ms > HIGHEST_MEAN_MS:
        yield Implausibility(
            f"{said}, which is more than any site has", "check its unit", "speed_unit"
        )
    elif mean_ms < 2 * _LOWEST_MEAN_MS:
        remedy = "check that these are mean speeds, and their unit"
        is_slight = mean_ms >= _LOWEST_MEAN_MS
        yield Implausibility(f"{said}, which is almost none", remedy, "speed_unit", is_slight)


def _of_turbine(parsed: ParsedTurbine) -> Iterator[Implausibility]:
    turbine = parsed.draft
    if turbine.curve:
        speed_ms = np.array(turbine.curve.speed_ms)
    else:
        speed_ms = np.array([turbine.rated.rated_ms if turbine.rated else 10.0])
    power_kw = turbine.power_kw(speed_ms)
    full_ms = speed_ms[power_kw >= 0.9 * power_kw.max()][0]
    if full_ms < 5.5:
        cause = f"the turbine is at full power in a wind of {full_ms:.3g} m/s, as none is"
        yield Implausibility(
            cause, "check that the curve is power and not Cp or Ct", "columns.power"
        )
    if not parsed.has_diameter:
        return
    area_m2 = np.pi * turbine.diameter_m**2 / 4
    # Near cut-in, rounding alone takes published curves past the limit.
    cp = np.where(power_kw >= 0.1 * power_kw.max(), 2000 * power_kw / area_m2, 0)
    cp = cp / (1.225 * np.maximum(speed_ms, 0.1) ** 3)
    remedy = "check the power's unit and the rotor's diameter"
    if cp.max() > BETZ:
        yield Implausibility(
            f"a rotor of {turbine.diameter_m:g} m takes {100 * cp.max():,.0f} % of the "
            f"wind's power at {speed_ms[cp.argmax()]:g} m/s, above the Betz limit of 59 %",
            remedy,
            "power_unit" if cp.max() > 100 else "diameter_m",
            is_slight=cp.max() <= _HIGHEST_CP,
        )
    elif (rated_kw := turbine.rated_power_kw) and rated_kw < 0.03 * area_m2:
        cause = f"{rated_kw:g} kW is far too little for a rotor of {turbine.diameter_m:g} m"
        yield Implausibility(cause, remedy, "power_unit", is_slight=rated_kw > 0.005 * area_m2)
