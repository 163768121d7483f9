"""Coordinate systems: between a site's metres, longitude and latitude, and a file's own grid."""

import math
import re
import warnings
from functools import lru_cache
from typing import Any

import numpy as np

from core.arrays import Floats, Points, as_points
from core.errors import InputError
from core.scenario.messages import quoted

LON_LAT = "EPSG:4326"

_LOCAL = "+k=1 +x_0=0 +y_0=0 +datum=WGS84 +units=m"
_CODE = re.compile(r"(?:\+init=|.*?\b(?=epsg|esri))?(?:(epsg|esri)\W+(?:[\d.]*[:/])?)?(\d{4,6})")
_PROJ_KEYS = re.compile(
    r"proj|zone|south|north|datum|ellps|units|to_meter|no_defs|type|wktext|towgs84|pm|axis"
    r"|alpha|gamma|lonc|no_uoff|lat_ts|(lat|lon|x|y|k)_[012]|[abfk]|rf?"
)
# A grid is kept as the site's own if it is this true to scale, and this near to true north.
_SCALE_ERROR = 0.002
_TURN_DEG = 4.0
# A grid that a scenario names is a person's choice, and is allowed more.
_CHOSEN_SCALE_ERROR = 0.005


def to_lon_lat(points: Points, crs: str) -> Floats:
    """Longitudes and latitudes (WGS 84) of east and north coordinates in `crs`."""
    return transform(points, crs, LON_LAT)


def transform(points: Points, source: str, target: str) -> Floats:
    """Points moved from one coordinate system to another, always with east first."""
    given = as_points(points)
    if source == target or not len(given):
        return given
    moved = np.column_stack(_transformer(source, target).transform(*given.T.tolist()))
    if not np.isfinite(moved).all():
        raise InputError(
            f"Some coordinates do not fit {describe(source)} or cannot be put into "
            f"{describe(target)}: check the coordinate system."
        )
    return moved


def local_crs(lon_lat: Floats) -> str:
    """Metres east and north of the middle of these points, where north is true north."""
    lon, lat = lon_lat.T
    east = (lon - lon[0] + 180) % 360 - 180  # Holds across the date line.
    middle = (lon[0] + (east.min() + east.max()) / 2 + 180) % 360 - 180
    return f"+proj=tmerc +lat_0={(lat.min() + lat.max()) / 2:.4f} +lon_0={middle:.4f} " + _LOCAL


def is_local(crs: str) -> bool:
    """Whether the system is one of Wakewise's own, centred on a site."""
    return crs.endswith(_LOCAL)


def working_crs(points: Floats, crs: str) -> tuple[str, str]:
    """The system to work in for a site with these coordinates, and a sentence that says so."""
    lon_lat = to_lon_lat(points, crs)
    if not is_degrees(crs):
        east, north = _metre_steps(crs, np.median(lon_lat, axis=0))
        turn_deg = abs(math.degrees(math.atan2(*north)))
        error = max(abs(math.hypot(*east) - 1), abs(math.hypot(*north) - 1))
        if error <= _SCALE_ERROR and turn_deg <= _TURN_DEG and east[0] > 0:
            return crs, (
                f"Coordinates are kept in {describe(crs)}, whose north is {turn_deg:.1f}° from "
                "true north here; wind directions are taken from the grid's north."
            )
    return local_crs(lon_lat), (
        f"Coordinates in {describe(crs)} were projected to local metres, with true north kept."
    )


def stretch(point: Points, crs: str, of: str | None = None) -> float | None:
    """How many units of the system `of` (by default `crs`) make a metre on the ground at a point
    in `crs`. None if that is 1 within 0.5 %, or cannot be told."""
    try:
        steps = _metre_steps(of or crs, to_lon_lat(point, crs)[0])
    except InputError:
        return None
    worst = max(np.hypot(*steps.T).tolist(), key=lambda scale: abs(scale - 1))
    return worst if abs(worst - 1) > _CHOSEN_SCALE_ERROR else None


def _metre_steps(crs: str, lon_lat: Floats) -> Floats:
    """What a metre east and a metre north on the ground come to in `crs`."""
    moved = transform([[0, 0], [100, 0], [0, 100]], local_crs(lon_lat[None]), crs)
    return (moved[1:] - moved[0]) / 100


def unit_m(crs: str) -> float:
    """The length of a projection's own unit."""
    return float(_parsed(crs).axis_info[0].unit_conversion_factor)


def is_degrees(crs: str) -> bool:
    return crs == LON_LAT or bool(_parsed(crs).is_geographic)


def describe(crs: str) -> str:
    """A coordinate system's name, for a sentence."""
    if crs == LON_LAT:
        return "longitude and latitude"
    name = _parsed(crs).name
    if crs.startswith(("EPSG:", "ESRI:")):
        return f"{name} ({crs})"
    return "a local projection" if name == "unknown" else name[:80]


def canonical(crs: str) -> str:
    """The shortest name of a system that is given by code, as a PROJ string or as WKT."""
    parsed = _parsed(crs)
    if crs.startswith("+proj"):
        return crs
    if code := parsed.to_epsg():
        return f"EPSG:{code}"
    if parsed.is_geographic and "WGS 84" in parsed.name:
        return LON_LAT
    with warnings.catch_warnings(action="ignore"):
        return crs if len(crs) <= 2000 else parsed.to_proj4()


def by_name(name: str) -> str | None:
    """The code of the projection with just this name in the EPSG register, or None."""
    from pyproj.database import query_crs_info
    from pyproj.enums import PJType

    def bare(text: str) -> str:
        return re.sub(r"[\W_]", "", text).lower()

    known = query_crs_info("EPSG", PJType.PROJECTED_CRS)
    return next((f"EPSG:{its.code}" for its in known if bare(its.name) == bare(name)), None)


@lru_cache(maxsize=32)
def _parsed(crs: str) -> Any:
    import pyproj

    try:
        parsed = pyproj.CRS.from_user_input(_harmless(crs.strip()))
        if parsed.is_projected or parsed.is_geographic:
            return parsed.to_2d()
    except (pyproj.exceptions.CRSError, ValueError):
        pass
    raise InputError(
        f"The coordinate system {quoted(crs)} is not one that Wakewise knows: "
        "give an EPSG code, such as EPSG:25832."
    )


def _harmless(crs: str) -> str:
    """PROJ opens the files that a definition names, so only definitions that name none pass."""
    lower = crs.lower()
    if len(crs) > 20_000:
        raise ValueError(crs)
    if lower.endswith("crs84") or lower.replace(" ", "") == "wgs84":
        return LON_LAT
    if len(crs) < 200 and (code := _CODE.fullmatch(lower)):
        if code[2] in ("102100", "102113", "900913"):  # Web Mercator's older numbers.
            return "EPSG:3857"
        if code[2].startswith("10") and len(code[2]) == 6:  # Esri's, whatever they are called.
            return f"ESRI:{code[2]}"
        return f"{code[1] or 'epsg'}:{code[2]}".upper()
    if lower.startswith("+proj="):
        words = [word for word in lower.split() if word != "+nadgrids=@null"]
        pairs = [re.fullmatch(r"\+(\w+)(=[\w.,+-]+)?", word) for word in words]
        if all(pair and _PROJ_KEYS.fullmatch(pair[1]) for pair in pairs):
            return crs
    elif re.match(r"[a-z_]+\s*\[", lower):
        named = r"file|grids\s*=(?!@null\s)|_grids|init\s*=|proj=pipeline|geoidmodel|proj[- ]based"
        if not re.search(named, lower):
            return crs
    raise ValueError(crs)


@lru_cache(maxsize=32)
def _transformer(source: str, target: str) -> Any:
    import pyproj
    import pyproj.network

    pyproj.network.set_network_enabled(False)
    try:
        return pyproj.Transformer.from_crs(_parsed(source), _parsed(target), always_xy=True)
    except pyproj.exceptions.ProjError:
        raise InputError(
            f"There is no way from {describe(source)} to {describe(target)}: "
            "save the file in longitude and latitude."
        ) from None
