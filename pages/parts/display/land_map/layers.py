"""What is laid over the street map for the visitor to see. Names are shown as plain text."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

Place = Sequence[float]  # Latitude, then longitude.

_DECIMALS = 5  # About a metre.


class Area(NamedTuple):
    name: str
    rings: Sequence[Sequence[Place]]  # Its edges and those of its holes, in any order.


class Line(NamedTuple):
    name: str
    places: Sequence[Place]


class Spot(NamedTuple):
    id: str  # What `Drawing.struck` holds. No two spots on a map may share one.
    name: str
    at: Place


@dataclass(frozen=True)
class Layer:
    """One entry in the legend. A click strikes out a spot of a `strikable` layer, which is drawn
    as a dot. Other spots are triangles."""

    name: str
    colour: str
    areas: Sequence[Area] = ()
    lines: Sequence[Line] = ()
    spots: Sequence[Spot] = ()
    strikable: bool = False

    def for_browser(self) -> dict[str, Any]:
        return {
            "name": self.name,
            "colour": self.colour,
            "strikable": self.strikable,
            "areas": [(name, [_short(ring) for ring in rings]) for name, rings in self.areas],
            "lines": [(name, [_short(places)]) for name, places in self.lines],
            "spots": [
                (spot.id, spot.name, at)
                for spot, at in zip(self.spots, _short([s.at for s in self.spots]), strict=True)
            ],
        }


def _short(places: Sequence[Place]) -> list[list[float]]:
    return np.asarray(places, dtype=float).round(_DECIMALS).tolist()
