"""What the lines above and below a table say about its columns: legends and loggers' channels."""

import re
from dataclasses import replace

from core.formats.tables.labels import Label, declared_unit, label, stated_height_m

_CHANNEL = re.compile(r"(?im)^\W*channel\W*(\d+)\W*$")
_MOST_COLUMNS = 300
_MEASURED = ("speed", "direction", "u", "v", "a", "power")


def with_legend(labels: list[Label], text: str) -> list[Label]:
    """The labels, each with whatever it lacks and the text around the table gives."""
    channels = _channels(text)
    first, rest = labels[:_MOST_COLUMNS], labels[_MOST_COLUMNS:]
    return [_filled(its, _entry(its, text) or _channel(its, channels)) for its in first] + rest


def _filled(own: Label, said: Label | None) -> Label:
    if said is None:
        return own
    if own.strength < 2 and said.strength == 2 and said.role in _MEASURED:
        is_statistic = own.is_statistic or said.is_statistic
        own = replace(own, role=said.role, strength=2, is_statistic=is_statistic)
    if own.role not in _MEASURED or (said.strength == 2 and said.role != own.role):
        return own
    height_m = own.height_m or said.height_m
    return replace(own, unit=own.unit or said.unit, height_m=height_m, meaning=said.text)


def _entry(own: Label, text: str) -> Label | None:
    """From a line such as "wdsp: - Mean wind speed (knot)"."""
    # A code needs no colon after it. A word does, or "Power curve" would explain "Power".
    gap = " *[:=]" if own.strength == 2 and own.text.isalpha() else "(?: *[:=]| )"
    match = re.search(rf"(?im)^[#%/!* ]*{re.escape(own.text)}{gap}[ :=–-]*([^\W\d].*)", text)
    if not (own.text and match):
        return None
    # What follows the first clause is about codes and methods, whose words would mislead.
    clause = re.split(r"[(\[.,;/]| (?:during|over|from|for) ", match[1])[0]
    unit, height_m = declared_unit(match[1][:120]), stated_height_m(match[1][:120])
    return replace(label(clause), text=match[1][:120], unit=unit, height_m=height_m)


def _channels(text: str) -> dict[int, Label]:
    """A logger's header has a block of settings for each sensor."""
    top, *blocks = _CHANNEL.split(text)
    is_feet = re.search(r"(?i)units\W+(english|imperial)", top)
    found = {}
    for number, block in zip(blocks[::2], blocks[1::2], strict=True):
        sensor, height, unit = (
            match[1] if (match := re.search(rf"(?im)^{key}\b\W*(.*)", block)) else ""
            for key in ("description", "height", "units")
        )
        height_m = stated_height_m(height) or stated_height_m(height + ("ft" if is_feet else "m"))
        found[int(number)] = replace(label(sensor, unit), height_m=height_m)
    return found


def _channel(own: Label, channels: dict[int, Label]) -> Label | None:
    """The channel that the column names, or else the only one that measures the same."""
    if match := re.match(r"(?i)ch(?:annel)?\W*(\d+)", own.text):
        found = channels.get(int(match[1]))
        return found and replace(found, strength=2)
    alike = [its for its in channels.values() if its.role == own.role]
    return alike[0] if len(alike) == 1 else None
