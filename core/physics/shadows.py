"""The compiled loop that finds the minutes in which a rotor stands between a window and the sun."""

import math

import numpy as np

from core.arrays import Floats, Ints
from core.compiled import kernel
from core.physics.sun import MINUTES_A_DAY, SunPath


@kernel
def count_shade(
    sun: SunPath,
    windows: Floats,
    towers: Floats,
    seen_by: Ints,
    shaded: Ints,
    by_day: Ints,
    totals: Ints,
) -> None:
    """Sets totals[window] to its shaded minutes in the year, and those of its worst day.

    A window is x, y and a height; a tower is those of its hub, its rotor's radius and its reach.
    The rotor is an upright disc that faces the sun. A minute counts once, however many rotors shade
    it. `shaded` is left holding the last window's minutes; `seen_by`, which comes in as −1, and
    `by_day`, as 0, are room to work."""
    for window in range(len(windows)):
        found = 0
        for tower in range(len(towers)):
            x, y = towers[tower, 0] - windows[window, 0], towers[tower, 1] - windows[window, 1]
            apart_m = math.sqrt(x * x + y * y)
            if not 0 < apart_m <= towers[tower, 4]:
                continue
            hub_m, radius_m = towers[tower, 2] - windows[window, 2], towers[tower, 3]
            # Only the patches of sky that the rotor could cover need a look.
            bearing_deg = math.degrees(math.atan2(x, y)) + 360
            half_deg = math.degrees(math.asin(min(radius_m / apart_m, 1.0)))
            nearest_m = math.sqrt(max(apart_m**2 - radius_m**2, 0.0))
            low = int(max(math.degrees(math.atan2(hub_m - radius_m, apart_m)), 0.0))
            high = max(min(int(math.degrees(math.atan2(hub_m + radius_m, nearest_m))) + 1, 90), low)
            for degree in range(int(bearing_deg - half_deg), int(bearing_deg + half_deg) + 1):
                for at in range(sun.starts[degree % 360, low], sun.starts[degree % 360, high]):
                    along = x * sun.sin_bearing[at] + y * sun.cos_bearing[at]
                    across = x * sun.cos_bearing[at] - y * sun.sin_bearing[at]
                    off = across**2 + (hub_m - along * sun.slope[at]) ** 2
                    if off <= radius_m**2 and along > 0 and seen_by[at] != window:
                        seen_by[at] = window
                        shaded[found] = sun.minute[at]
                        found += 1
        worst = 0
        for minute in range(found):
            day = np.uint32(shaded[minute]) // np.uint32(MINUTES_A_DAY)
            by_day[day] += 1
            worst = max(worst, by_day[day])
        for each in range(len(by_day) if found else 0):
            by_day[each] = 0
        totals[window, 0], totals[window, 1] = found, worst
