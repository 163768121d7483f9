"""The base class and field types of a scenario's parts, and of other validated input."""

from collections.abc import Callable, Collection
from typing import Annotated, Any, Self, get_args

from pydantic import BaseModel, BeforeValidator, ConfigDict, Field, ValidationError, model_validator

from core import limits
from core.errors import InputError
from core.scenario.messages import explain, quoted, unknown_key


def _not_yes_or_no(value: Any) -> Any:
    if isinstance(value, bool):
        raise ValueError(f"must be a number, not {str(value).lower()}")
    return value


Number = Annotated[float, BeforeValidator(_not_yes_or_no)]
Whole = Annotated[int, BeforeValidator(_not_yes_or_no)]
Text = Annotated[str, Field(max_length=2000)]
Coordinate = Annotated[Number, Field(ge=-1e8, le=1e8)]
Direction = Annotated[Number, Field(ge=-360, le=360)]


def _pair(value: Any) -> Any:
    if not isinstance(value, list | tuple) or len(value) != 2:
        raise ValueError("must be a pair of metres, [x, y]")
    return value


Point = Annotated[tuple[Coordinate, Coordinate], BeforeValidator(_pair)]
Positions = Annotated[tuple[Point, ...], Field(max_length=limits.TURBINES)]  # Of turbines.


def one_of(names: Collection[str]) -> Callable[[str], str]:
    """A validator that takes one of these names, in any letter case."""

    def known(name: str) -> str:
        if name.strip().lower() not in names:
            raise ValueError(f"must be one of {', '.join(names)}, not {quoted(name)}")
        return name.strip().lower()

    return known


class ValidatedData(BaseModel):
    """Immutable data that is checked once, when it is made. An unknown key is an error."""

    model_config = ConfigDict(
        frozen=True, extra="forbid", allow_inf_nan=False, coerce_numbers_to_str=True
    )

    @classmethod
    def from_dict(cls, data: Any) -> Self:
        """Validate plain data, or raise an InputError of one sentence that names the field."""
        try:
            return cls.model_validate(data)
        except ValidationError as error:
            raise InputError(explain(error, cls.__name__.lower())) from None

    def to_dict(self) -> dict[str, Any]:
        """Plain data that `from_dict` turns back into an equal object."""
        return self.model_dump(mode="json", exclude_defaults=True)

    def in_full(self) -> dict[str, Any]:
        """As `to_dict`, with the defaults written out, for what must outlast a change of them."""
        return self.model_dump(mode="json", exclude_none=True)

    def changed(self, **fields: Any) -> Self:
        """A validated copy with these fields replaced."""
        kept = {name: getattr(self, name) for name in type(self).model_fields}
        return self.from_dict(kept | fields)

    def __eq__(self, other: object) -> bool:
        """By fields alone: pydantic would also compare cached arrays, and fail on them."""
        return type(other) is type(self) and all(
            getattr(self, name) == getattr(other, name) for name in type(self).model_fields
        )

    @classmethod
    def _home_of(cls, key: Any) -> str | None:
        """The name of the one field that has this key inside it, for a line indented too little."""
        homes = [
            name
            for name, field in cls.model_fields.items()
            for kind in (field.annotation, *get_args(field.annotation))
            if key in getattr(kind, "model_fields", ())
        ]
        return homes[0] if len(homes) == 1 else None

    @model_validator(mode="before")
    @classmethod
    def _known_keys(cls, data: Any) -> Any:
        if isinstance(data, cls):
            return data
        known = cls.model_fields
        if not isinstance(data, dict):
            raise ValueError(f"must be keys and values ({', '.join(known)}), not {quoted(data)}")
        for key in data:
            if key not in known:
                raise ValueError(unknown_key(str(key), list(known), cls._home_of(key)))
        # In YAML a key with nothing after it is null, which means "not given".
        return {key: value for key, value in data.items() if value is not None}
