"""The least spacing and the wake model of a windIO system, as near as Wakewise can follow them."""

import re
from typing import Any

from core import wording
from core.formats.files import fields
from core.formats.options.context import ReadContext
from core.scenario.wake import DEFAULT_TURBULENCE

_SPACING_DIAMETERS = 2.0
_JENSEN_DECAY = 0.04


def constraints(system: Any) -> Any:
    return _either(system, "optimisation.constraints", "optimization.constraints")


def spacing_diameters(system: Any, diameter_m: float, context: ReadContext) -> float:
    """The least distance between turbines, in rotor diameters."""
    rules = constraints(system)
    if isinstance(fields.at(rules, "minimum_spacing"), int | float):
        rules = {"minimum_spacing": {"radius": rules["minimum_spacing"]}}
    radius_m, *axes_m = (
        fields.number(rules, f"minimum_spacing.{key}") or 0
        for key in ("radius", "major_axis", "minor_axis")
    )
    if radius_m:
        context.note(f"The least spacing is {wording.length(radius_m)}.")
    elif radius_m := max(axes_m):
        context.note(
            f"The least spacing is an ellipse, which Wakewise does not model: its major axis, "
            f"{wording.length(radius_m)}, is kept in every direction."
        )
    else:
        context.note(f"No least spacing is given, so {_SPACING_DIAMETERS:g} diameters is assumed.")
    return radius_m / diameter_m or _SPACING_DIAMETERS


def wake(system: Any, context: ReadContext) -> dict[str, Any]:
    """The fields of the scenario's wake model that come nearest to the system's.

    Version 1 of windIO says `analyses` and `wake_model`."""
    analysis = _either(system, "attributes.analysis", "attributes.analyses")
    model = _either(analysis, "wind_deficit_model", "wake_model")
    name = model[:200] if isinstance(model, str) else fields.text(model, "name", "")
    if name.lower() == "turbopark":
        return _turbopark(system, context)
    decay = None
    if fields.number(model, "wake_expansion_coefficient.k_b"):
        context.note("The wake's growth with turbulence (k_a and k_b) is not modelled.")
    else:
        decay = fields.number(model, "wake_expansion_coefficient.k_a")
        decay = decay or fields.number(model, "wake_expansion_coefficient.k")
    law = "jensen" if re.search(r"(?i)\bjensen|^noj|^park", name) else "gaussian"
    if law == "jensen" and fields.text(analysis, "rotor_averaging.wake_averaging", "") == "center":
        law = "paper"
    growth = f"a growth of {decay:g}" if decay else "its usual growth"
    context.note(f"Wakes follow the {law} law with {growth}; the file names {name or 'no model'}.")
    adding = _either(analysis, "superposition_model.ws_superposition", "superposition_model")
    if isinstance(adding, str) and adding.lower() != "squared":
        context.note(
            f"The file asks for {adding[:40]} superposition, but wakes are added as a sum of "
            "squares, so the yield will differ from the file's own."
        )
    return {"model": law, "decay": decay or (None if law == "gaussian" else _JENSEN_DECAY)}


def _turbopark(system: Any, context: ReadContext) -> dict[str, Any]:
    given = fields.at(system, "site.energy_resource.wind_resource.turbulence_intensity.data")
    is_usable = isinstance(given, float) and 0.01 <= given <= 0.5
    turbulence = given if is_usable else DEFAULT_TURBULENCE
    whence = "" if is_usable else ", which is assumed, as the file gives no single value"
    context.note(f"Wakes follow TurbOPark with a turbulence of {turbulence:g}{whence}.")
    return {"model": "turbopark", "turbulence": turbulence}


def _either(data: Any, *paths: str) -> Any:
    return next((found for path in paths if (found := fields.at(data, path)) is not None), None)
