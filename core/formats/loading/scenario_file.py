"""Reads a scenario from a built-in name, a YAML file, or a windIO case."""

from pathlib import Path

from core.errors import InputError
from core.formats import recognise
from core.formats.cases.native import scenario as native
from core.formats.files import refusals
from core.formats.files.source import Source
from core.formats.options.context import ReadContext
from core.formats.options.questions import AmbiguityError
from core.formats.parsed.content import ParsedScenario
from core.scenario import Scenario, catalogue


def read_scenario(source: str | Path) -> Scenario:
    """The scenario in a file or folder, or else the built-in one of that name."""
    path = Path(source)
    is_built_in = isinstance(source, str) and source.lower() in catalogue.names("scenario")
    if not _exists(path) or (is_built_in and path.is_dir()):
        if isinstance(source, Path) or (not is_built_in and (path.suffix or len(path.parts) > 1)):
            raise refusals.no_file(source)
        return catalogue.scenario(source)
    context = ReadContext()
    try:
        parsed = recognise.read_path(path, context)
    except recognise.UnknownFormatError:
        if path.suffix.lower() not in (".yaml", ".yml", ".json"):
            raise
        # Too little of a scenario to be known for one. This says what is missing.
        parsed = ParsedScenario(native.scenario(Source.on_disk(path), context))
    except AmbiguityError as error:
        raise InputError(f"{error.cause}: {_remedy(error)}.") from None
    if not isinstance(parsed, ParsedScenario):
        raise InputError(
            f"{path.name} holds a {parsed.facts['kind']}, which is only part of a scenario: "
            "point to it from a scenario file that gives the rest."
        )
    context.log()
    return parsed.scenario


def _remedy(error: AmbiguityError) -> str:
    """The options that settle a doubt in `inspect` are not to be had here."""
    if error.key == "member":
        return f"name one by its own path, unpacked, such as {error.options[0]}"
    if error.key == "layout":
        return f"keep one of {', '.join(error.options[:8])}"
    return f"point to it from a scenario file, with '{error.as_key()}' beside its 'file:'"


def _exists(path: Path) -> bool:
    try:
        return bool(path.parts) and path.exists()
    except (OSError, ValueError):
        return False
