"""Turns a validation failure into one plain sentence that names the field."""

from difflib import get_close_matches
from typing import Any

from pydantic import ValidationError

_NEEDS = {
    "greater_than": "must be more than {gt:,.15g}",
    "greater_than_equal": "must be at least {ge:,.15g}",
    "less_than": "must be less than {lt:,.15g}",
    "less_than_equal": "must be at most {le:,.15g}",
    "finite_number": "must be a finite number",
    "float_parsing": "must be a plain number, with a decimal point and no unit",
    "float_type": "must be a number",
    "int_parsing": "must be a whole number",
    "int_parsing_size": "must be a smaller number",
    "int_from_float": "must be a whole number",
    "int_type": "must be a whole number",
    "bool_parsing": "must be true or false",
    "bool_type": "must be true or false",
    "string_type": "must be text",
    "string_too_long": "must be at most {max_length} characters long",
    "tuple_type": "must be a list",
    "literal_error": "must be {expected}",
}
# For the keys that a newcomer is most likely to leave out.
_EXAMPLES = {
    "min_spacing_diameters": "4",
    "turbine": "v112-3mw",
    "wake": "{model: jensen, decay: 0.075}",
    "wind": "south-westerly",
}
_OTHER_WORDS = {
    "boundary": "areas",
    "direction": "from_deg",
    "frequency": "share",
    "k": "decay",
    "probability": "share",
}


def unknown_key(key: str, known: list[str], home: str | None) -> str:
    """What to say of a key that is not known. `home` is the field that it belongs under, if any."""
    if home:
        return f"has the key {quoted(key)} in the wrong place: put it under {home}"
    word = key.lower()
    close = get_close_matches(word, known, n=1) or [
        name for name in known if word in name.split("_") or _OTHER_WORDS.get(word) == name
    ]
    remedy = f"did you mean '{close[0]}'?" if close else f"use {', '.join(known)}."
    return f"has an unknown key {quoted(key)}: {remedy}"


def quoted(value: Any) -> str:
    """A user's value, short enough to stand in a sentence."""
    if isinstance(value, dict):
        return "a set of keys"
    if isinstance(value, list | tuple):
        return "a list"
    if isinstance(value, float):
        return f"{value:.15g}"
    # JSON can spell half of a character, which no page or file can hold.
    text = " ".join(str(value).encode(errors="replace").decode().split())
    text = text if len(text) <= 60 else text[:57] + "…"
    return f"'{text}'" if isinstance(value, str) else text


def explain(error: ValidationError, whole: str) -> str:
    """The first validation failure as a sentence. `whole` is its subject if no field is."""
    first = error.errors(include_url=False)[0]
    field = _field(first["loc"]) or f"The {whole}"
    kind, context = first["type"], first.get("ctx", {})
    if kind == "missing":
        example = _EXAMPLES.get(str(first["loc"][-1]))
        return f"{field} is missing: add it{f', such as {example}' if example else ''}."
    if kind == "too_short":
        return f"{field} has too few entries: give at least {context['min_length']}."
    if kind == "too_long":
        return f"{field} has too many entries: the limit is {context['max_length']:,}."
    if kind == "value_error":
        text = str(context["error"])
        return f"{field} {text}" + ("" if text.endswith((".", "?")) else ".")
    if kind in _NEEDS:
        return f"{field} {_NEEDS[kind].format(**context)}, not {quoted(first['input'])}."
    return f"{field} cannot be used: {first['msg'].lower()}."


def _field(location: tuple[int | str, ...]) -> str:
    """Pydantic's location as a person would write it: `site.homes (entry 2) x_m`."""
    text = ""
    for step in location:
        if isinstance(step, int):
            text += f" (entry {step + 1})"
        elif not step.startswith(("<", "[key]")):  # Pydantic's own marks are no keys of the file.
            text += f".{step}" if text else step
    return text.replace(").", ") ")
