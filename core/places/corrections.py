"""What a visitor may change about a fetched place. The defaults are the suggested rules."""

from typing import Annotated, Literal

from pydantic import AfterValidator, Field

from core.places.layers import HOMES, LAYERS, OTHER_TURBINES
from core.scenario.base import Number, Text, ValidatedData, Whole, one_of
from core.scenario.site import FlickerHours, NoiseLevel

# Beyond this, the map that was fetched may not reach.
Distance = Annotated[Number, Field(ge=0, le=2000)]
Layer = Annotated[str, AfterValidator(one_of(LAYERS))]
Switch = Annotated[str, AfterValidator(one_of([*LAYERS, HOMES, OTHER_TURBINES]))]
Corners = Annotated[tuple[tuple[Number, Number], ...], Field(min_length=3, max_length=1000)]


class Corrections(ValidatedData):
    """Immutable: `changed` returns a validated copy, or raises InputError. To switch a limit off,
    name it in `limits_off`."""

    keep_outs: Annotated[tuple[Corners, ...], Field(max_length=100)] = ()  # (latitude, longitude)
    layers_off: tuple[Switch, ...] = ()
    buffers_m: dict[Layer, Distance] = Field(default_factory=dict)  # Else each layer's own.
    struck_out: tuple[Text, ...] = ()  # The ids of homes and other turbines.
    # A better mean speed than the reanalysis's, the height that it is for, and where it is from.
    mean_speed_ms: Annotated[Number, Field(ge=1, le=20)] | None = None
    speed_height_m: Annotated[Number, Field(ge=10, le=300)] = 100
    speed_origin: Literal["mast", "atlas"] | None = None
    setback_m: Distance = 500
    noise_limit_db: NoiseLevel = 45
    flicker_limit_hours: FlickerHours = 30
    max_slope_pct: Annotated[Number, Field(gt=0, le=1000)] = 20
    limits_off: tuple[Literal["noise_limit_db", "flicker_limit_hours", "max_slope_pct"], ...] = ()
    turbine_type: Text = "v112-3mw"
    turbines: Whole | None = None  # Else the suggested count.

    def buffer_m(self, layer: str) -> float:
        return self.buffers_m.get(layer, LAYERS[layer].buffer_m)
