"""The built-in scenarios, winds and turbines: every YAML file under `scenarios/`."""

from difflib import get_close_matches
from functools import cache
from typing import Any, Literal

import yaml

from core import paths
from core.errors import InputError
from core.scenario.messages import quoted
from core.scenario.scenario import Scenario
from core.scenario.turbine import Turbine
from core.scenario.wind import Wind

BuiltInKind = Literal["scenario", "wind", "turbine"]

_FOLDERS = {"scenario": ".", "wind": "winds", "turbine": "turbines"}
_LOADER = getattr(yaml, "CSafeLoader", yaml.SafeLoader)


def names(kind: BuiltInKind) -> list[str]:
    """The names of the built-in scenarios, winds or turbines."""
    return sorted(path.stem for path in (paths.SCENARIOS / _FOLDERS[kind]).glob("*.yaml"))


@cache
def scenario(name: str) -> Scenario:
    return Scenario.from_dict(with_names_resolved(_read("scenario", name)))


@cache
def wind(name: str) -> Wind:
    return Wind.from_dict(_read("wind", name))


@cache
def turbine(name: str) -> Turbine:
    return Turbine.from_dict(_read("turbine", name))


def with_names_resolved(data: Any) -> Any:
    """A scenario's plain data, with the built-in wind and turbines that it names filled in."""
    if not isinstance(data, dict):
        return data
    resolved = dict(data)
    for key, find in (("wind", wind), ("turbine", turbine)):
        if isinstance(data.get(key), str):
            resolved[key] = find(data[key])
    given = data.get("wind")
    if isinstance(given, dict) and isinstance(given.get("blend"), list):
        resolved["wind"] = given | {"blend": list(map(with_names_resolved, given["blend"]))}
    site = data.get("site")
    if isinstance(site, dict) and isinstance(site.get("other_turbines"), list):
        others = list(map(with_names_resolved, site["other_turbines"]))
        resolved["site"] = site | {"other_turbines": others}
    return resolved


def _read(kind: BuiltInKind, name: str) -> Any:
    known = names(kind)
    key = name.strip().lower()
    if key not in known:
        close = get_close_matches(key, known, n=1)
        choices = ", ".join(known)
        remedy = f"did you mean {close[0]} (of {choices})?" if close else f"choose from {choices}."
        raise InputError(f"No built-in {kind} is called {quoted(name)}: {remedy}")
    path = paths.SCENARIOS / _FOLDERS[kind] / f"{key}.yaml"
    return yaml.load(path.read_text(encoding="utf-8"), Loader=_LOADER)
