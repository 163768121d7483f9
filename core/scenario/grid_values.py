"""A read-only array of numbers that can be a field of validated data."""

import hashlib
from functools import cached_property
from typing import Any

import numpy as np
from pydantic import GetCoreSchemaHandler, SerializationInfo
from pydantic_core import core_schema

from core import limits
from core.arrays import Floats

# With this as a dump's `context`, a short hash stands in for the numbers.
AS_DIGESTS = {"digests": True}


class GridValues:
    """Nested lists of numbers in a file, and one array here. A grid may have a quarter of a million
    cells, so it is checked in one pass, hashed once, and shared by every copy of its scenario."""

    def __init__(self, given: Any) -> None:
        try:
            array = np.array(given)
        except ValueError:
            raise ValueError("has rows of different lengths: give every row in full") from None
        if array.dtype.kind not in "iuf" or not np.isfinite(array).all():
            raise ValueError("must be rows of numbers, with none missing")
        if array.size > limits.GRID_VALUES:
            raise ValueError(
                f"has {array.size:,} numbers and the limit is {limits.GRID_VALUES:,}: thin the grid"
            )
        self.array: Floats = array.astype(np.float64) + 0.0  # No −0.0, which would hash apart.
        self.array.flags.writeable = False

    @cached_property
    def digest(self) -> str:
        return hashlib.sha256(repr(self.array.shape).encode() + self.array.tobytes()).hexdigest()

    def __eq__(self, other: object) -> bool:
        return isinstance(other, GridValues) and self.digest == other.digest

    def __hash__(self) -> int:
        return hash(self.digest)

    def __repr__(self) -> str:
        return f"GridValues({' × '.join(map(str, self.array.shape))})"

    @classmethod
    def __get_pydantic_core_schema__(cls, _: Any, __: GetCoreSchemaHandler) -> Any:
        return core_schema.no_info_plain_validator_function(
            lambda given: given if isinstance(given, cls) else cls(given),
            serialization=core_schema.plain_serializer_function_ser_schema(
                cls._dumped, info_arg=True
            ),
        )

    def _dumped(self, info: SerializationInfo) -> Any:
        if info.context == AS_DIGESTS:
            return self.digest
        is_whole = (self.array == self.array.round()).all()
        return (self.array.astype(np.int64) if is_whole else self.array).tolist()
