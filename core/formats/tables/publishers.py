"""What weather services mean by their columns, where their files do not say it themselves."""

from collections.abc import Sequence
from typing import NamedTuple


class Publisher(NamedTuple):
    """A weather service: how to know its header, and the unit and height of its wind."""

    name: str
    signs: str  # Names of its other columns. One of them must be there as well.
    speeds: str  # Names of its columns of mean speed, the best first.
    directions: str
    units: tuple[str, ...]  # Of speed. Several mean that it depends on how the file was ordered.
    height_m: float | None = 10  # The standard for weather stations. None where masts differ.


# Names are in lower case, with bars between them.
_KNOWN = (
    Publisher(
        "Meteostat", "wpgt|coco|tsun|dwpt|rhum|prcp|tavg|wspd_source", "wspd", "wdir", ("km/h",)
    ),
    Publisher("KNMI", "stn|yyyymmdd", "fh|ff|fg", "dd|ddvec", ("0.1m/s",)),
    Publisher("Met Éireann", "date|ind", "wdsp", "wddir", ("knots",)),
    Publisher(
        "the Met Office (MIDAS)",
        "src_id|met_domain_name|wind_speed_unit_id",
        "wind_speed|mean_wind_speed",
        "wind_direction|mean_wind_dir",
        ("knots",),
    ),
    Publisher(
        "NOAA (Local Climatological Data)",
        "station|date",
        "hourlywindspeed",
        "hourlywinddirection",
        ("mph", "m/s"),
    ),
    Publisher(
        "Visual Crossing",
        "feelslike|precipprob|sealevelpressure",
        "windspeed",
        "winddir",
        ("km/h", "mph", "m/s"),
        None,
    ),
    Publisher("DWD", "stations_id|mess_datum", "f|ff|ff_10", "d|dd|dd_10", ("m/s",), None),
    Publisher("Iowa State (ASOS)", "station|valid", "sknt", "drct", ("knots",), None),
    Publisher("MeteoSwiss", "station_abbr|stn", "fkl010h0|fkl010z0", "dkl010h0|dkl010z0", ("m/s",)),
    Publisher(
        "MeteoSwiss", "station_abbr|stn", "fu3010h0|fu3010z0", "dkl010h0|dkl010z0", ("km/h",)
    ),
    Publisher("Météo-France", "num_poste|numer_sta", "ff", "dd", ("m/s",)),
    Publisher("NREL (TMY3)", "wspd source|etr (w/m^2)", "wspd (m/s)", "wdir (degrees)", ("m/s",)),
    Publisher(
        "Environment Canada",
        "wind spd flag|climate id|station name",
        "wind spd (km/h)",
        "wind dir (10s deg)",
        ("km/h",),
    ),
)


def recognised(names: Sequence[str]) -> tuple[Publisher, int, int] | None:
    """The publisher whose header this is, and the places of its speed and its direction."""
    lower = [name.strip().lower() for name in names]
    for known in _KNOWN:
        signs, speeds, vanes = (
            [lower.index(name) for name in group.split("|") if name in lower]
            for group in (known.signs, known.speeds, known.directions)
        )
        if signs and speeds and vanes:
            return known, speeds[0], vanes[0]
    return None
