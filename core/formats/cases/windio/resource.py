"""windIO's wind resource: Weibull sectors, a table of probabilities, or a time series."""

from typing import Any

import numpy as np

from core.arrays import Floats
from core.errors import InputError
from core.formats.files import fields
from core.formats.options.context import ReadContext
from core.formats.parsed.content import ParsedWind
from core.formats.wind.common import records, roses

_DIRECTION, _SPEED = "wind_direction", "wind_speed"


def wind(resource: Any, name: str, context: ReadContext) -> ParsedWind:
    """The wind of a `wind_resource` entry, in whichever of its forms that is given."""
    height_m, level = _height(resource, context)
    if fields.at(resource, "time") is not None and fields.at(resource, "probability") is None:
        speed, from_deg = (_series(resource, key, level) for key in (_SPEED, _DIRECTION))
        if len(speed) != len(from_deg):
            raise InputError("The wind needs as many directions as speeds: correct it.")
        parsed = records.as_wind(speed, from_deg, ("m/s", "degrees"), name, context)
    elif fields.at(resource, "weibull_a") is not None:
        share, a_ms, k = (
            _over(resource, key, [_DIRECTION], level, context)
            for key in ("sector_probability", "weibull_a", "weibull_k")
        )
        from_deg, share = fields.array(resource, _DIRECTION), roses.shares(share, context)
        parsed = ParsedWind(roses.weibull(from_deg, share, a_ms, k, name, height_m))
    else:
        from_deg, speed = fields.array(resource, _DIRECTION), fields.array(resource, _SPEED)
        share = _over(resource, "probability", [_DIRECTION, _SPEED], level, context)
        if fields.at(resource, "sector_probability") is not None:
            context.note("Each probability is multiplied by its direction's sector_probability.")
            share = (
                share * _over(resource, "sector_probability", [_DIRECTION], level, context)[:, None]
            )
        parsed = ParsedWind(roses.flow_cases(from_deg, speed, share, name, height_m, context))
    if height_m and (alpha := fields.number(resource, "shear.alpha")) is not None:
        return ParsedWind(parsed.wind.changed(shear_exponent=alpha), parsed.extra)
    return parsed


def _height(resource: Any, context: ReadContext) -> tuple[float | None, int]:
    """The height that is read, and its place among the file's heights."""
    if fields.at(resource, "height") is None:
        stated = fields.number(resource, "reference_height") or fields.number(
            resource, "shear.h_ref"
        )
        return roses.height(stated, context), 0
    heights_m = fields.array(resource, "height").tolist()
    level = heights_m.index(roses.nearest_height(heights_m, context))
    return roses.settled_height(context), level


def _series(resource: Any, key: str, level: int) -> Floats:
    values = np.atleast_1d(fields.array(resource, key, None))
    if values.ndim == 1:
        return values
    if _dims(resource, key)[:1] == ["height"]:
        values = values.T
    if values.ndim > 2 or fields.at(resource, "height") is None or level >= values.shape[1]:
        raise InputError(f"{key} varies from place to place: give one series for the whole site.")
    return values[:, level]


def _dims(resource: Any, key: str) -> list[str]:
    return [str(dim).lower() for dim in fields.listed(fields.at(resource, f"{key}.dims"))]


def _over(resource: Any, key: str, wanted: list[str], level: int, context: ReadContext) -> Floats:
    """A quantity with an axis for each wanted coordinate, and averaged over the site."""
    values: Any = fields.array(resource, key, None)
    dims = _dims(resource, key) or wanted[: values.ndim]
    sizes = [len(fields.array(resource, dim)) for dim in wanted]
    try:
        for dim in [dim for dim in dims if dim not in wanted]:
            if dim != "height":
                context.note(
                    "The wind varies across the site in this file, and its average is used."
                )
            axis = dims.index(dim)
            values = values.take(level, axis) if dim == "height" else values.mean(axis)
            dims.remove(dim)
        values = values.transpose([dims.index(dim) for dim in wanted if dim in dims])
        values = np.expand_dims(values, [i for i, dim in enumerate(wanted) if dim not in dims])
        roses.check_states(int(np.prod(sizes)))
        return np.broadcast_to(values, sizes)
    except InputError:
        raise
    except (ValueError, IndexError):
        raise InputError(
            f"{key} does not have one value for each {' and '.join(wanted)}: correct it."
        ) from None
