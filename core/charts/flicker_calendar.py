"""When shadows can flicker at a home: the day of the year against the time of day."""

import math
from datetime import date
from functools import lru_cache

import numpy as np

from core import wording
from core.arrays import Floats
from core.charts.parts.drawing import Drawing, Outlines, TextAt, box
from core.charts.parts.style import ORANGE, PURPLE, faded
from core.physics.sun import DAYS, LOWEST_DEG, MINUTES_A_DAY, sun_position_deg
from core.studies.at_home import AtHome

_MONTHS = [date(2025, month, 1) for month in range(1, 13, 2)]


def flicker_calendar(at: AtHome) -> Drawing:
    """The year's flicker over its hours of sun. The site must have a latitude."""
    assert at.scenario.site.orientation
    sunny = _sunny_hours(at.scenario.site.orientation.latitude_deg)
    first, last = math.floor(sunny[:, 1].min()), math.ceil(sunny[:, 1].max())
    spells = [box(day, start / 60, day + 1, end / 60) for day, start, end in at.spells]
    hover = [
        TextAt(
            spell.day + 0.5,
            (spell.start + spell.end) / 120,
            f"{spell.date.day} {spell.date:%B}, {wording.time_of_day(spell.start)} to "
            f"{wording.time_of_day(spell.end)}",
        )
        for spell in at.spells
    ]
    return Drawing(
        f"When shadows can flicker at {at.name}",
        (0, DAYS),
        (first, last),
        {month.timetuple().tm_yday - 1: f"{month:%b}" for month in _MONTHS},
        {hour: wording.time_of_day(60 * hour) for hour in range(0, 25, 3) if first <= hour <= last},
        [
            Outlines([sunny], faded(ORANGE, 0.13), name="The sun is up"),
            Outlines(spells, PURPLE, PURPLE, "Flicker"),
        ],
        labels=[] if spells else [TextAt(DAYS / 2, 12.2, "No flicker")],
        hover=hover,
    )


@lru_cache(maxsize=4)
def _sunny_hours(latitude_deg: float) -> Floats:
    """The outline, in days and hours, of when the sun is high enough to cast flicker."""
    days, minutes = np.linspace(0, DAYS - 1, 92).round(), np.arange(0, MINUTES_A_DAY, 2)
    elevation_deg, _ = sun_position_deg(latitude_deg, MINUTES_A_DAY * days[:, None] + minutes)
    up = elevation_deg >= LOWEST_DEG
    # In the polar night, the outline closes up at noon.
    rises = np.where(up, minutes, MINUTES_A_DAY / 2).min(axis=1)
    sets = np.where(up, minutes + 2, MINUTES_A_DAY / 2).max(axis=1)
    across = days * DAYS / (DAYS - 1)
    return np.column_stack([np.r_[across, across[::-1]], np.r_[rises, sets[::-1]] / 60])
