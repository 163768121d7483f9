"""A drawing in the coordinates of the report's SVG, where y counts downwards."""

import numpy as np

from core.arrays import Floats, Points, as_points
from core.charts.parts.drawing import Drawing, Outlines

_WIDTH, _USUAL_HEIGHT, _MOST_HEIGHT = 600, 170, 260


class DrawingFrame:
    """A drawing's size, outlines, ticks and labels, placed for one SVG."""

    def __init__(self, drawing: Drawing) -> None:
        self.drawing = drawing
        self.width: float = _WIDTH
        self.height: float = _USUAL_HEIGHT
        if drawing.to_scale:
            self.height = round(min(_WIDTH * drawing.aspect, _MOST_HEIGHT), 1)
            self.width = round(self.height / drawing.aspect, 1)
        (left, right), (bottom, top) = drawing.x_range, drawing.y_range
        x_ticks, y_ticks = drawing.x_ticks.items(), drawing.y_ticks.items()
        self.x_ticks = [(self._at(x, top)[0], text) for x, text in x_ticks if left <= x <= right]
        self.y_ticks = [(self._at(left, y)[1], text) for y, text in y_ticks if bottom <= y <= top]
        self.labels = [(*self._at(x, y), text) for x, y, text in drawing.labels]

    def path(self, layer: Outlines) -> str:
        rings = (self._placed(ring).tolist() for ring in layer.rings)
        return "".join("M" + " ".join(f"{x:g},{y:g}" for x, y in ring) + "Z" for ring in rings)

    def _at(self, x: float, y: float) -> list[float]:
        return self._placed([(x, y)])[0].tolist()

    def _placed(self, points: Points) -> Floats:
        (left, right), (bottom, top) = self.drawing.x_range, self.drawing.y_range
        scale = self.width / (right - left), self.height / (bottom - top)
        return np.round((as_points(points) - (left, top)) * scale, 1)
