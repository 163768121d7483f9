"""GeoJSON, as RFC 7946 has it."""

import json

from shapely.geometry import mapping

from core.sharing.exports import places
from core.sharing.exports.base import Format
from core.sharing.workspace import Workspace


def write(work: Workspace) -> bytes:
    features = [
        {
            "type": "Feature",
            "properties": {"role": place.role, "name": place.name} | place.figures,
            "geometry": mapping(place.geometry),
        }
        for place in places.of(work)
    ]
    collection = {"type": "FeatureCollection", "features": features}
    return json.dumps(collection, ensure_ascii=False, allow_nan=False).encode() + b"\n"


FORMAT = Format(
    title="Map (GeoJSON)",
    holds="The site, homes and turbines in longitude and latitude, for a GIS.",
    suffix=".geojson",
    mime="application/geo+json",
    write=write,
    suits=places.can_be_mapped,
)
