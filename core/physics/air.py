"""A turbine's curves in thinner or denser air than they were measured in."""

from functools import lru_cache

import numpy as np

from core.scenario import Scenario, Turbine
from core.scenario.turbine import Cubic, PowerCurve, Rated

STANDARD_DENSITY = 1.225  # kg/m³


def running_turbine(scenario: Scenario) -> Turbine:
    """The scenario's turbine, with the curves that it has in the site's air."""
    return in_air(scenario.turbine, scenario.site.air_density)


def in_air(turbine: Turbine, density: float | None) -> Turbine:
    """As IEC 61400-12-1 has it, the curves are read at u·(ρ/1.225)^⅓. The cut-out stays."""
    return turbine if density in (None, STANDARD_DENSITY) else _corrected(turbine, density)


@lru_cache(maxsize=64)
def _corrected(turbine: Turbine, density: float) -> Turbine:
    """Made without validation: thin air may push the rated speed past the cut-out."""
    ratio = (density / STANDARD_DENSITY) ** (1 / 3)
    fields = {name: getattr(turbine, name) for name in Turbine.model_fields}
    if cubic := turbine.cubic:
        kw_per_ms3 = cubic.kw_per_ms3 * ratio**3
        fields["cubic"] = Cubic.model_construct(kw_per_ms3=kw_per_ms3, ct=cubic.ct)
    elif rated := turbine.rated:
        moved = {"cut_in_ms": rated.cut_in_ms / ratio, "rated_ms": rated.rated_ms / ratio}
        fields["rated"] = Rated.model_construct(**(rated.in_full() | moved))
    elif turbine.curve:
        fields["curve"] = _corrected_curve(turbine.curve, ratio)
    return Turbine.model_construct(**fields)


def _corrected_curve(curve: PowerCurve, ratio: float) -> PowerCurve:
    given_ms = np.array(curve.speed_ms)
    last = int(np.flatnonzero(curve.power_kw)[-1])
    moved_ms = given_ms[: last + 1] / ratio
    running_ms = np.append(moved_ms[moved_ms < given_ms[last]], given_ms[last])
    if len(running_ms) < 2:  # It would start only beyond its cut-out.
        return curve

    def column(values: tuple[float, ...]) -> tuple[float, ...]:
        running = np.interp(running_ms, moved_ms, values[: last + 1])
        return (*running.tolist(), *values[last + 1 :])

    return PowerCurve.model_construct(
        speed_ms=(*running_ms.tolist(), *curve.speed_ms[last + 1 :]),
        power_kw=column(curve.power_kw),
        ct=column(curve.ct),
    )
