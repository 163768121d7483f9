"""Ends a turbine's curves where it stops, which is not always where its table does."""

import numpy as np

from core.arrays import Floats
from core.formats.options.context import ReadContext
from core.formats.options.questions import AmbiguityError

_USUAL_MS = 25.0
_EARLIEST_MS = 18.0  # A table that ends before this at full power has stopped short.


def to_cut_out(
    speed_ms: Floats, power_kw: Floats, ct: Floats, stated_ms: float | None, context: ReadContext
) -> tuple[Floats, Floats, Floats]:
    """The curves, shortened or lengthened to the speed at which the turbine stops.

    `stated_ms` is the cut-out speed that the file gives, if it gives one."""
    last_ms, is_running = float(speed_ms[-1]), power_kw[-1] > 0
    stated_ms = stated_ms if stated_ms and max(speed_ms[0], 5) < stated_ms <= 100 else None
    stop_ms = context.choices.cut_out_ms or stated_ms
    if stop_ms is None and is_running and last_ms < _EARLIEST_MS:
        is_level = power_kw[-1] <= 1.05 * np.interp(last_ms - 1, speed_ms, power_kw)
        if last_ms < 10 and not is_level:
            cause = f"The curve ends at {last_ms:g} m/s, still rising, and far below any cut-out"
            raise AmbiguityError(f"{cause}, so add the rest of it", "cut_out_ms")
        context.note(f"The file gives no cut-out speed, so the usual {_USUAL_MS:g} m/s is assumed.")
        stop_ms = _USUAL_MS
    context.offer("cut_out_ms", stop_ms or float(speed_ms[power_kw > 0][-1]))
    if stop_ms is None:
        if (stop_ms := float(speed_ms[power_kw > 0][-1])) < 20:
            context.note(f"The power ends at {stop_ms:g} m/s, which is taken as the cut-out speed.")
    elif power_kw[speed_ms > stop_ms].any():
        context.note(f"The curve is cut off at the cut-out speed of {stop_ms:g} m/s.")
        kept_ms = np.append(speed_ms[speed_ms < stop_ms], stop_ms)
        return kept_ms, np.interp(kept_ms, speed_ms, power_kw), np.interp(kept_ms, speed_ms, ct)
    elif is_running and last_ms < stop_ms:
        context.note(
            f"The table ends at {last_ms:g} m/s, and its last power is held up to the cut-out "
            f"speed of {stop_ms:g} m/s."
        )
        more_ms = np.append(np.arange(np.floor(last_ms) + 1, stop_ms), stop_ms)
        # At constant power, Cp falls with the cube of the speed, and a small Ct is nearly Cp.
        more = more_ms, np.full(len(more_ms), power_kw[-1]), ct[-1] * (last_ms / more_ms) ** 3
        return np.append(speed_ms, more[0]), np.append(power_kw, more[1]), np.append(ct, more[2])
    return speed_ms, power_kw, ct
