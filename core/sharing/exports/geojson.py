"""The site, homes and turbines as GeoJSON (RFC 7946)."""

import json

from shapely.geometry import mapping

from core.scenario.caveats import small_print
from core.sharing.exports import map_features
from core.sharing.exports.base import Format
from core.sharing.workspace import Workspace


def write(work: Workspace) -> bytes:
    features = [
        {
            "type": "Feature",
            "properties": {"role": feature.role, "name": feature.name} | feature.figures,
            "geometry": mapping(feature.geometry),
        }
        for feature in map_features.of(work)
    ]
    collection = {"type": "FeatureCollection", "features": features}
    if said := small_print(work.scenario):
        collection["attribution"] = " ".join(said)
    return json.dumps(collection, ensure_ascii=False, allow_nan=False).encode() + b"\n"


FORMAT = Format(
    title="Map (GeoJSON)",
    holds="The site, homes and turbines in longitude and latitude, for a GIS.",
    suffix=".geojson",
    mime="application/geo+json",
    write=write,
    suits=map_features.can_be_mapped,
)
