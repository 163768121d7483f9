"""The scenario as a YAML file that stands by itself, with its defaults written out."""

from typing import Any

import yaml

from core.formats.files.encoding import REWRITTEN
from core.scenario import Scenario
from core.scenario.caveats import small_print
from core.sharing.exports.base import Format


class _Text(str):
    """A string that is always quoted, so that no reader takes 1e5 or No for anything else."""


class _Shared(dict[str, Any]):
    """A type of other turbines, which is written once and then referred to."""


class _Dumper(getattr(yaml, "CSafeDumper", yaml.SafeDumper)):  # type: ignore[misc]
    """A YAML writer that repeats a value rather than refer to it by an anchor, unless shared."""

    def ignore_aliases(self, data: Any) -> bool:
        return not isinstance(data, _Shared)


_Dumper.add_representer(
    _Text, lambda dumper, text: dumper.represent_scalar("tag:yaml.org,2002:str", str(text), '"')
)
_Dumper.add_representer(_Shared, _Dumper.represent_dict)


def write(scenario: Scenario) -> bytes:
    data = scenario.in_full()
    types: dict[str, _Shared] = {}
    for other in data["site"]["other_turbines"]:
        kind = other["turbine"]
        other["turbine"] = types.setdefault(repr(kind), _Shared(_tidied(kind)))
    return (remarks(scenario) + as_yaml(data)).encode()


def remarks(scenario: Scenario) -> str:
    """The scenario's small print as comments. None of it is a user's text."""
    return "".join(f"# {sentence}\n" for sentence in small_print(scenario))


def as_yaml(data: dict[str, Any]) -> str:
    """The data as YAML, without empty keys. An empty name is kept, or it would get a default."""
    style: dict[str, Any] = {"default_flow_style": None, "sort_keys": False, "allow_unicode": True}
    text = str(yaml.dump(_tidied(data), Dumper=_Dumper, width=96, **style))
    return text.translate({ord(odd): f"\\u{ord(odd):04x}" for odd in REWRITTEN})


def _tidied(data: Any) -> Any:
    if isinstance(data, _Shared):
        return data
    if isinstance(data, dict):
        return {
            key: _tidied(value)
            for key, value in data.items()
            if value not in (None, "", []) or (key == "name" and "site" in data)
        }
    if isinstance(data, list | tuple):
        return [_tidied(value) for value in data]
    return _Text(data) if isinstance(data, str) else data


FORMAT = Format(
    title="Scenario (YAML)",
    holds="The site, turbine, wind and costs, to edit or to use on the command line.",
    suffix="-scenario.yaml",
    mime="application/yaml",
    write=lambda work: write(work.scenario),
    suits=lambda work: True,
)
