"""One scenario as its differences from another, in the manner of a JSON merge patch."""

from typing import Any, TypeVar

from core.scenario.base import ValidatedData

Data = TypeVar("Data", bound=ValidatedData)


def differences(base: Data, other: Data) -> dict[str, Any]:
    """Plain data that turns `base` into `other`. A list is given whole, and None removes a key."""
    found: dict[str, Any] = {}
    for name in type(base).model_fields:
        was, now = getattr(base, name), getattr(other, name)
        if was is now or was == now:
            continue
        if isinstance(was, ValidatedData) and type(now) is type(was):
            found[name] = differences(was, now)
        else:
            found[name] = other.model_dump(mode="json", include={name}, exclude_none=True).get(name)
    return found


def with_differences(base: Data, changes: dict[str, Any]) -> Data:
    """A validated copy with these changes. It shares what they leave alone, which may be large."""
    fields = {name: getattr(base, name) for name in type(base).model_fields}
    for name, change in changes.items():
        was = fields.get(name)
        is_part = isinstance(was, ValidatedData) and isinstance(change, dict)
        fields[name] = with_differences(fields[name], change) if is_part else change
    return base.from_dict(fields)
