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
    "turbopark": 0.04,
}
DEFAULT_TURBULENCE = 0.07  # An assumption, usual at sea; over land it is 0.1 or more.


class Wake(ValidatedData):
    """A wake law by name, with its decay given outright or by the ground's roughness."""

    model: Annotated[str, AfterValidator(one_of(DEFAULT_DECAY))]
    roughness_m: Annotated[Number, Field(gt=0, le=10)] | None = None
    decay: Annotated[Number, Field(gt=0, le=1)] | None = None
    turbulence: Annotated[Number, Field(ge=0.01, le=0.5)] | None = None  # For turbopark alone.

    @model_validator(mode="after")
    def _one_decay(self) -> Self:
        if self.turbulence and self.model != "turbopark":
            raise ValueError(f"is {self.model}, which takes no turbulence: only turbopark does")
        if DEFAULT_DECAY[self.model] is not None:
            if self.roughness_m:
                raise ValueError(f"is {self.model}, which takes no roughness_m: use decay")
        elif (self.roughness_m is None) == (self.decay is None):
            raise ValueError("must have exactly one of roughness_m and decay")
        return self
