"""The kinds of land that are kept clear, and how far from each by default."""

from typing import NamedTuple


class LayerKind(NamedTuple):
    title: str
    buffer_m: float  # A tower's edge clearance comes on top of it.


# Beside a road, a railway or a line, the buffer and the clearance pass the default turbine's tip
# height. All are round assumptions, and no country's law.
LAYERS = {
    "roads": LayerKind("Roads", 100),
    "railways": LayerKind("Railways", 100),
    "power_lines": LayerKind("Power lines", 100),
    "woods": LayerKind("Woods", 25),
    "water": LayerKind("Water and wetland", 25),
    "sea": LayerKind("Sea", 0),
    "protected": LayerKind("Protected land", 0),
    "built_up": LayerKind("Built-up land", 200),
}
# These can be switched off too.
HOMES, OTHER_TURBINES = "homes", "other_turbines"
