"""The options for reading a file: its kind, units, columns, coordinate system and so on.

The same choices are options of `wakewise inspect`, keys beside `file:` in a scenario, and
controls on the Your site page.
"""

from collections.abc import Sequence
from typing import Annotated, Any, Literal, get_args

from pydantic import BeforeValidator, Field

from core.scenario.base import Coordinate, Number, Text, ValidatedData
from core.scenario.messages import quoted

SPEED_UNITS = {"m/s": 1.0, "km/h": 1 / 3.6, "mph": 0.44704, "knots": 1852 / 3600, "0.1m/s": 0.1}
SPEED_UNITS |= {"cm/s": 0.01, "ft/s": 0.3048, "0.1knots": 185.2 / 3600}
POWER_UNITS = {"W": 1e-3, "kW": 1.0, "MW": 1e3}
LENGTH_UNITS = {"m": 1.0, "km": 1000.0, "ft": 0.3048}
HEIGHT_UNITS = {"m": 1.0, "ft": 0.3048}
DIRECTION_UNITS = ("degrees", "radians", "tens")  # Tens of degrees.

Kind = Literal[
    "wind",
    "turbine",
    "layout",
    "site",
    "exclusions",
    "homes",
    "parcels",
    "other_turbines",
    "terrain",
    "speed_up",
]
Role = Literal["site", "exclusions", "homes", "parcels", "layout", "ignore"]
Column = Literal[
    "speed",
    "direction",
    "u",
    "v",
    "share",
    "a",
    "k",
    "power",
    "ct",
    "x",
    "y",
    "name",
    "allowed",
    "access_cost",
]
# A station's name may be a number, which YAML does not hand over as text.
Name = Annotated[Text, BeforeValidator(lambda its: str(its) if type(its) in (int, float) else its)]
KINDS: tuple[str, ...] = get_args(Kind)
GRID_KINDS = ("terrain", "speed_up")
ROLES: tuple[str, ...] = get_args(Role)


def _one_of(names: Sequence[str] | dict[str, float]) -> BeforeValidator:
    def spelt(given: Any) -> str:
        for name in names:
            if name.lower() == str(given).lower():
                return name
        raise ValueError(f"must be one of {', '.join(names)}, not {quoted(given)}")

    return BeforeValidator(spelt)


class Choices(ValidatedData):
    """The options that a person has set for reading one file. None leaves it to the reader."""

    kind: Annotated[str, _one_of(KINDS)] | None = None
    encoding: Text | None = None
    member: Text | None = None
    sheet: Text | None = None
    layout: Name | None = None
    table: Name | None = None
    pick: Name | None = None
    decimal: Annotated[str, _one_of(["point", "comma"])] | None = None
    columns: dict[Column, Name] = Field(default_factory=dict)
    speed_unit: Annotated[str, _one_of(SPEED_UNITS)] | None = None
    direction_unit: Annotated[str, _one_of(DIRECTION_UNITS)] | None = None
    power_unit: Annotated[str, _one_of(POWER_UNITS)] | None = None
    length_unit: Annotated[str, _one_of(LENGTH_UNITS)] | None = None
    height_unit: Annotated[str, _one_of(HEIGHT_UNITS)] | None = None
    height_m: Annotated[Number, Field(ge=1, le=1000)] | None = None
    shear_exponent: Annotated[Number, Field(ge=-0.5, le=1)] | None = None
    spread: bool | None = None
    roughness_m: Annotated[Number, Field(ge=0, le=10)] | None = None
    air_density: Annotated[Number, Field(ge=0.5, le=2)] | None = None
    diameter_m: Annotated[Number, Field(ge=1, le=500)] | None = None
    hub_height_m: Annotated[Number, Field(ge=1, le=500)] | None = None
    cut_out_ms: Annotated[Number, Field(ge=5, le=100)] | None = None
    turbine_type: Text | None = None  # Of other turbines.
    # Where the scenario's wind was measured, in the site's coordinates.
    mast_x_m: Coordinate | None = None
    mast_y_m: Coordinate | None = None
    crs: Text | None = None
    swap_xy: bool | None = None
    buffer_m: Annotated[Number, Field(gt=0, le=50_000)] | None = None
    layers: dict[Text, Annotated[str, _one_of(ROLES)]] = Field(default_factory=dict)

    def given(self, key: str) -> Any:
        """The value of a key such as `height_m` or `columns.speed`, or None."""
        name, _, inner = key.partition(".")
        return getattr(self, name).get(inner) if inner else getattr(self, name)

    def settled(self, key: str, value: Any) -> "Choices":
        """A copy with one choice set, or cleared by None."""
        name, _, inner = key.partition(".")
        if inner:
            entries = getattr(self, name) | {inner: value}
            value = {entry: chosen for entry, chosen in entries.items() if chosen is not None}
        return self.changed(**{name: value})
