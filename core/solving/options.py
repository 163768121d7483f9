"""How a scenario is to be solved."""

from typing import Annotated, Self

from pydantic import AfterValidator, Field, model_validator

from core import limits
from core.scenario.base import Number, Positions, ValidatedData, Whole, one_of
from core.solving.registry import MODELS

Objective = Annotated[str, AfterValidator(one_of(("energy", "value")))]


class Options(ValidatedData):
    """The settings of one solve, as `core.solve` describes them."""

    model: Annotated[str, AfterValidator(one_of(MODELS))] = "som3"
    seconds: Annotated[Number, Field(gt=0, le=limits.SOLVE_SECONDS)] = 10.0
    seed: Annotated[Whole, Field(ge=0, lt=2**63)] = 0
    as_published: bool = False
    # A layout to begin from. `free` polishes it; the others move it onto their candidates.
    start: Positions = ()
    objective: Objective = "energy"

    @model_validator(mode="after")
    def _value_needs_a_search(self) -> Self:
        if self.objective == "value" and self.model not in ("search", "free"):
            raise ValueError(
                f"ask {self.model} for the most value, and it seeks only energy: "
                "use the model search or free"
            )
        return self
