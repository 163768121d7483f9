"""Reads a scenario from a built-in name, a YAML file, or a windIO case."""

from pathlib import Path

from core.errors import InputError
from core.formats import archive, recognise, refusals
from core.formats.cases import native, windio
from core.formats.choices import Inquiry
from core.formats.readings import CaseReading
from core.formats.source import Source
from core.scenario import Scenario, catalogue


def read_scenario(source: str | Path) -> Scenario:
    """`source` is the path of a file or folder, or else the name of a built-in scenario."""
    path = Path(source)
    is_built_in = isinstance(source, str) and source.lower() in catalogue.names("scenario")
    if not _exists(path) or (is_built_in and path.is_dir()):
        if isinstance(source, Path) or (not is_built_in and (path.suffix or len(path.parts) > 1)):
            raise refusals.no_file(source)
        return catalogue.scenario(source)
    ask = Inquiry()
    file = None if path.is_dir() else Source.on_disk(path)
    if file and _is_meant_as_scenario(file):
        scenario = native.scenario(file, ask, recognise.read)
    else:
        reading = recognise.read(file, ask) if file else recognise.read_path(path, ask)
        if not isinstance(reading, CaseReading):
            raise InputError(
                f"{path.name} holds a {reading.facts['kind']}, which is only part of a scenario: "
                "point to it from a scenario file that gives the rest."
            )
        scenario = reading.scenario
    ask.log()
    return scenario


def _is_meant_as_scenario(file: Source) -> bool:
    """Any YAML but windIO's, so that a scenario with parts missing is told which they are."""
    is_yaml = file.name.lower().endswith((".yaml", ".yml", ".json"))
    return is_yaml and not archive.is_zip(file.data) and not windio.is_system(file)


def _exists(path: Path) -> bool:
    try:
        return bool(path.parts) and path.exists()
    except (OSError, ValueError):
        return False
