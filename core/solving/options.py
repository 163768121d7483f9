"""How a scenario is to be solved."""

from typing import Annotated

from pydantic import AfterValidator, Field

from core import limits
from core.scenario.base import Number, Positions, ValidatedData, Whole, one_of
from core.solving.registry import MODELS


class Options(ValidatedData):
    """The settings of one solve, as `core.solve` describes them."""

    model: Annotated[str, AfterValidator(one_of(MODELS))] = "som3"
    seconds: Annotated[Number, Field(gt=0, le=limits.SOLVE_SECONDS)] = 10.0
    seed: Annotated[Whole, Field(ge=0, lt=2**63)] = 0
    as_published: bool = False
    # A layout to begin from. `free` polishes it; the others move it onto their candidates.
    start: Positions = ()
