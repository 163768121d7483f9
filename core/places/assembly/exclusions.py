"""The map's features as a site's exclusions: grown by their buffers, cropped and simplified."""

from collections import defaultdict
from collections.abc import Mapping
from typing import Any

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from core.places.land import polygons
from core.places.layers import LAYERS

Named = list[tuple[str, BaseGeometry]]

_MOST_NAMES = 12  # In one layer. The smaller features go under the layer's title.
_FINEST_M = 0.5
_CORNERS_PER_SHAPE = 4  # What a shape's name and keys cost in a file.


def kept_clear(layer: str, features: Named, land: BaseGeometry, buffer_m: float) -> Named:
    """The land within the buffer of a layer's features, by name."""
    title, crop = LAYERS[layer].title, land.buffer(20, quad_segs=2).simplify(5)
    reach = land.convex_hull.buffer(buffer_m + 50)
    shapely.prepare(land)
    by_name = defaultdict(list)
    for name, shape in features:
        if shapely.dwithin(land, shape, buffer_m):
            by_name[name].append(shape if reach.contains(shape) else shape.intersection(reach))
    by_size = sorted(filter(None, by_name), key=lambda name: -shapely.length(by_name[name]).sum())
    for name in by_size[_MOST_NAMES:]:
        by_name[""] += by_name.pop(name)
    # Chords cut a round end by 0.5 %, which this gives back. A line keeps a width of its own.
    by_m = max(1.005 * buffer_m, 0.01)
    groups = []
    for name, shapes in by_name.items():
        widths_m = np.where(shapely.area(shapes) > 0, by_m, max(by_m, 2))
        grown = shapely.union_all(shapely.buffer(shapes, widths_m, quad_segs=8))
        groups.append((f"{title}: {name}" if name else title, grown.intersection(crop)))
    return groups


def simplified(layers: Mapping[str, Named], most_corners: int) -> tuple[dict[str, Named], float]:
    """With no more corners than this, and how far an edge may have moved. It only moves out."""
    tolerance_m = _FINEST_M
    while True:
        rough = {
            layer: [
                (name, part)
                for name, shape in groups
                for part in polygons(
                    shape.buffer(tolerance_m + 0.1, join_style="mitre", mitre_limit=2).simplify(
                        tolerance_m
                    )
                )
            ]
            for layer, groups in layers.items()
        }
        parts = [part for groups in rough.values() for _, part in groups]
        size = shapely.get_num_coordinates(parts).sum() + _CORNERS_PER_SHAPE * len(parts)
        if size <= most_corners or tolerance_m > 200:
            return rough, 2 * tolerance_m
        tolerance_m *= 4 if size > 3 * most_corners else 2


def as_data(name: str, shape: BaseGeometry) -> list[dict[str, Any]]:
    """A scenario's polygons, to a tenth of a metre."""
    data = []
    for part in polygons(shapely.set_precision(shape, 0.1)):
        outline, *holes = (
            (shapely.get_coordinates(ring)[:-1].round(1) + 0.0).tolist()
            for ring in shapely.get_rings(part)
        )
        data.append({"name": name, "outline": outline, "holes": holes})
    return data
