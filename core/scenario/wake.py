"""Which wake law to use, and how fast wakes fade."""

from typing import Annotated, Self

from pydantic import AfterValidator, Field, model_validator

from core.scenario.base import Number, ValidatedData, one_of

# Each wake law, which is the module of that name in `core/physics/laws/`, and its usual decay.
# A law with none takes its decay from the ground's roughness, unless one is given.
DEFAULT_DECAY: dict[str, float | None] = {
    "paper": None,
    "jensen": None,
    "gaussian": 0.0324555,
}


class Wake(ValidatedData):
    """A wake law by name, with its decay given outright or by the ground's roughness."""

    model: Annotated[str, AfterValidator(one_of(DEFAULT_DECAY))]
    roughness_m: Annotated[Number, Field(gt=0, le=10)] | None = None
    decay: Annotated[Number, Field(gt=0, le=1)] | None = None

    @model_validator(mode="after")
    def _one_decay(self) -> Self:
        if DEFAULT_DECAY[self.model] is not None:
            if self.roughness_m:
                raise ValueError(f"is {self.model}, which takes no roughness_m: use decay")
        elif (self.roughness_m is None) == (self.decay is None):
            raise ValueError("must have exactly one of roughness_m and decay")
        return self
