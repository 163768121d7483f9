"""What was understood from a file, in words, for the command line and the page alike."""

from collections.abc import Callable
from typing import Any

from core import wording
from core.formats.parsed.content import Facts


def _area(km2: float) -> str:
    return f"{wording.significant(km2)} km²"


def _speed(speed_ms: float) -> str:
    return f"{wording.number(speed_ms, 2)} m/s"


def _height(metres: float) -> str:
    return f"{wording.number(metres)} m"


_FIGURES: dict[str, tuple[str, Callable[[Any], str]]] = {
    "area_km2": ("Area", _area),
    "net_area_km2": ("Area less exclusions", _area),
    "exclusions": ("Exclusions", wording.number),
    "homes": ("Homes", wording.number),
    "parcels": ("Parcels", wording.number),
    "owners": ("Owners", wording.number),
    "closed_parcels": ("Closed parcels", wording.number),
    "turbine_count": ("Turbines", wording.number),
    "min_spacing_m": ("Closest pair", wording.length),
    "mean_speed_ms": ("Mean wind speed", _speed),
    "lowest_speed_ms": ("At the calmest place", _speed),
    "highest_speed_ms": ("At the windiest place", _speed),
    "lowest_factor": ("Lowest speed-up", lambda factor: wording.number(factor, 3)),
    "highest_factor": ("Highest speed-up", lambda factor: wording.number(factor, 3)),
    "lowest_ground_m": ("Lowest ground", _height),
    "mean_ground_m": ("Mean height of the ground", _height),
    "highest_ground_m": ("Highest ground", _height),
    "columns": ("Points from west to east", wording.number),
    "rows": ("Points from south to north", wording.number),
    "height_m": ("At a height of", wording.length),
    "prevailing_from_deg": ("Most often from", lambda deg: f"{deg}° ({wording.compass(deg)})"),
    "rows_used": ("Rows used", wording.number),
    "rows_skipped": ("Rows skipped", wording.number),
    "rated_power_kw": ("Highest power", wording.power),
    "rotor_diameter_m": ("Rotor diameter", wording.length),
    "hub_height_m": ("Hub height", wording.length),
    "power_kw_at_8ms": ("Power at 8 m/s", wording.power),
    "ct_at_8ms": ("Thrust coefficient at 8 m/s", lambda ct: wording.number(ct, 3)),
}


def figures(facts: Facts) -> list[tuple[str, str]]:
    """A file's facts as titles and formatted values."""
    less = {"net_area_km2": " and closed parcels"} if facts.get("closed_parcels") else {}
    return [
        (title + less.get(key, ""), written(facts[key]))
        for key, (title, written) in _FIGURES.items()
        if facts.get(key) is not None and (facts[key] or key not in ("exclusions", "homes"))
    ]


def _grid_headline(facts: Facts) -> str:
    if facts["grid"] == "terrain":
        low, high = wording.number(facts["lowest_ground_m"]), _height(facts["highest_ground_m"])
        return f"A grid of ground heights, from {low} to {high}."
    if facts["grid"] == "speed_up":
        least, most = facts["lowest_factor"], facts["highest_factor"]
        return f"A grid of speed-ups, from {least:.2f} to {most:.2f}."
    what = "wind roses" if facts["grid"] == "resource" else "mean wind speeds"
    height = f" at {wording.length(facts['height_m'])}" if facts["height_m"] else ""
    low, high = facts["lowest_speed_ms"], facts["highest_speed_ms"]
    return f"A grid of {what}{height}, from {low:.1f} to {high:.1f} m/s."


def headline(facts: Facts) -> str:
    """One line that says what a file holds."""
    kind = facts["kind"]
    if facts.get("grid"):
        return _grid_headline(facts)
    if kind == "wind":
        height = f" at {wording.length(facts['height_m'])}" if facts["height_m"] else ""
        return (
            f"A wind of {wording.number(facts['mean_speed_ms'], 1)} m/s on average{height}, "
            f"most often from the {wording.compass(facts['prevailing_from_deg'])}."
        )
    if kind == "turbine":
        rating, rotor_m = facts["rated_power_kw"], facts["rotor_diameter_m"]
        of = f" of {wording.power(rating)}" if rating else ""
        return f"A turbine{of}" + (
            f" with a rotor of {wording.length(rotor_m)}." if rotor_m else "."
        )
    held = [
        wording.count(facts[key], noun)
        for key, noun in (
            ("turbine_count", "turbine"),
            ("exclusions", "exclusion"),
            ("homes", "home"),
            ("parcels", "parcel"),
        )
        if facts.get(key)
    ]
    if facts.get("area_km2") and facts.get("has_boundary", True):
        what = "A whole scenario on" if kind == "scenario" else "A site of"
        return (
            f"{what} {_area(facts['area_km2'])}{', with ' if held else ''}{wording.listed(held)}."
        )
    what = "layout" if kind == "layout" else "map"
    return f"A {what} of {wording.listed(held)}." if held else "A map with no layer in use."
