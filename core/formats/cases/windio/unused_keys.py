"""Names the keys of a windIO file that Wakewise has no use for."""

from collections.abc import Iterator
from typing import Any

from core.formats.options.context import ReadContext

# A key that is read, and the keys that are read under it; None stands for all of them.
Keys = dict[str, Any]
_MOST_NAMED = 40


def _keys(names: str, **inner: Keys) -> Keys:
    return dict.fromkeys(names.split()) | inner


_RESOURCE = _keys(
    "wind_direction wind_speed probability sector_probability weibull_a weibull_k time height "
    "reference_height shear"
)
_SHAPES = _keys("polygons polygon circle circles x y crs")
_SITE = _keys(
    "",
    boundaries=_SHAPES,
    exclusions=_SHAPES,
    wind_resource=_RESOURCE,
    energy_resource=_keys("", wind_resource=_RESOURCE),
)
_FARM = _keys("layouts turbines turbine_types performance hub_height rotor_diameter")
_LAND = _keys("", area_constraints=_keys("", parcels=_SHAPES, exclusion_zones=_SHAPES))
_WAKE = _keys("", wake_expansion_coefficient=_keys("k k_a k_b"))
_ANALYSIS = _keys(
    "",
    wind_deficit_model=_WAKE,
    wake_model=_WAKE,
    superposition_model=_keys("ws_superposition"),
    rotor_averaging=_keys("wake_averaging"),
)


def note_unused(data: Any, context: ReadContext, is_whole_case: bool) -> None:
    """Notes every key of the file that was not read.

    Only a whole case has a use for the spacing and the wake model."""
    rules = _LAND | _keys("", minimum_spacing=_keys("radius major_axis minor_axis orientation"))
    optimisation = _keys("", constraints=rules if is_whole_case else _LAND)
    analysis = _ANALYSIS if is_whole_case else {}
    read = _keys(
        "",
        optimisation=optimisation,
        optimization=optimisation,
        attributes=_keys("", analysis=analysis, analyses=analysis),
    )
    read |= _keys("", site=_SITE, wind_farm=_FARM) if "wind_farm" in data else _SITE | _FARM
    if unused := list(dict.fromkeys(_unused(data, read))):
        more = f" and {len(unused) - _MOST_NAMED} more" if unused[_MOST_NAMED:] else ""
        context.note(f"Not used: {', '.join(unused[:_MOST_NAMED])}{more}.")


def _unused(data: Any, read: Keys) -> Iterator[str]:
    for entry in data if isinstance(data, list) else [data]:
        for key, value in entry.items() if isinstance(entry, dict) else ():
            if read.get(key) is not None:
                yield from _unused(value, read[key])
            elif key not in read and key != "name" and value is not None:
                is_named = isinstance(value, dict)
                said = value.get("name", value.get("ws_superposition")) if is_named else value
                yield f"{key[:60]} ({said[:40]})" if isinstance(said, str) else key[:60]
