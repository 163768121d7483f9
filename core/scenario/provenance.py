"""Where a scenario's data came from, and what it lacks. `caveats` puts it in words."""

from typing import Annotated, Literal, NamedTuple

from pydantic import Field

from core.scenario.base import Text, ValidatedData

Part = Literal["wind", "map", "terrain"]
SourceName = Literal["open-meteo", "geonames", "openstreetmap", "terrain-tiles"]
# How the name of a fetched wind starts. Its credit goes with it to any site.
FETCHED_WIND = "ERA5 reanalysis, "


class Credit(NamedTuple):
    """The words that a source asks for, and the phrases in them that should be links."""

    text: str
    links: tuple[tuple[str, str], ...]

    @property
    def in_full(self) -> str:
        """With the addresses written out, for where there can be no link."""
        text = self.text
        for phrase, address in self.links:
            text = text.replace(phrase, f"{phrase} ({address})", 1)
        return text


_CC_BY = ("CC BY 4.0", "https://creativecommons.org/licenses/by/4.0/")
# A scenario holds only a source's name, so no file can put a link of its own on a page.
CREDITS: dict[SourceName, Credit] = {
    "open-meteo": Credit(
        "Weather data by Open-Meteo.com, under CC BY 4.0, from the Copernicus Climate Change "
        "Service's ERA5, and processed by Wakewise.",
        (("Weather data by Open-Meteo.com", "https://open-meteo.com/"), _CC_BY),
    ),
    "geonames": Credit(
        "Place names from GeoNames, through Open-Meteo.com, under CC BY 4.0.",
        (("GeoNames", "https://www.geonames.org/"), _CC_BY),
    ),
    "openstreetmap": Credit(
        "Map data © OpenStreetMap contributors, under the Open Database License (ODbL).",
        (("© OpenStreetMap contributors", "https://www.openstreetmap.org/copyright"),),
    ),
    "terrain-tiles": Credit(
        "Ground heights from Terrain Tiles, Mapzen, and the surveys that it credits.",
        (
            ("Terrain Tiles, Mapzen", "https://registry.opendata.aws/terrain-tiles/"),
            ("that it credits", "https://github.com/tilezen/joerd/blob/master/docs/attribution.md"),
        ),
    ),
}


class Provenance(ValidatedData):
    """The public sources of a scenario, the parts that it went without, and what was assumed."""

    sources: Annotated[tuple[SourceName, ...], Field(max_length=20)] = ()
    missing: Annotated[tuple[Part, ...], Field(max_length=3)] = ()
    notes: Annotated[tuple[Text, ...], Field(max_length=50)] = ()
