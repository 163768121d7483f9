"""Turbines that are not ours, built or planned, and that we cannot move."""

from typing import Annotated, NamedTuple

import numpy as np
from pydantic import Field

from core.arrays import Floats, Ints, as_points
from core.scenario.base import Coordinate, Number, Text, ValidatedData
from core.scenario.turbine import Turbine


class OtherTurbine(ValidatedData):
    """It wakes ours, is heard and seen at homes, casts shadows, and needs spacing."""

    name: Text = ""
    x_m: Coordinate
    y_m: Coordinate
    turbine: Turbine
    hub_height_m: Annotated[Number, Field(ge=1, le=500)] | None = None  # Else the type's own.


class TurbineGroup(NamedTuple):
    """The other turbines of one type and hub height."""

    turbine: Turbine
    points: Floats
    indices: Ints  # Their places in the site's list.


def grouped(others: tuple[OtherTurbine, ...]) -> tuple[TurbineGroup, ...]:
    members: dict[tuple[Turbine, float], list[int]] = {}
    for index, other in enumerate(others):
        hub_m = other.hub_height_m or other.turbine.hub_height_m
        members.setdefault((other.turbine, hub_m), []).append(index)
    return tuple(
        TurbineGroup(
            turbine.changed(hub_height_m=hub_m),
            as_points([(others[index].x_m, others[index].y_m) for index in indices]),
            np.array(indices),
        )
        for (turbine, hub_m), indices in members.items()
    )
