"""Files that were uploaded together. They may name one another, and nothing else."""

import threading
from collections.abc import Mapping
from dataclasses import dataclass

from core import limits, settings
from core.errors import InputError
from core.formats import recognise
from core.formats.files import refusals
from core.formats.files.folders import MemoryFolder
from core.formats.files.source import Source
from core.formats.maps import esri_shapefile
from core.formats.maps.common import alignment
from core.formats.options.choices import Choices
from core.formats.options.context import ReadContext
from core.formats.parsed.content import Parsed, ParsedTurbine, parts
from core.formats.parsed.layers import ParsedMap
from core.scenario import Scenario

# Reading a large file takes several times its size, and a server has many visitors.
_ONE_AT_A_TIME = threading.Lock()
_COMPANIONS = (*esri_shapefile.SIDECARS, ".tfw", ".aux.xml", ".ovr")


@dataclass(frozen=True, eq=False)
class FileOutcome:
    """The result of reading one uploaded file: its content, an error, or both."""

    name: str
    context: ReadContext
    parsed: Parsed | None = None
    error: InputError | None = None
    reached: frozenset[str] = frozenset()


class Upload:
    """A visitor's uploaded files, and the result of reading each.

    Each file is read again only when something that bears on it has changed."""

    def __init__(self, files: Mapping[str, bytes]) -> None:
        self.files = files
        self._done: dict[str, FileOutcome] = {}

    def outcomes(self, choices: Mapping[str, Choices], scenario: Scenario) -> list[FileOutcome]:
        """One for each file that is not simply a part of another."""
        refusals.check_size(sum(map(len, self.files.values())), "The upload", limits.UNPACKED_BYTES)
        names = [name for name in self.files if not name.lower().endswith(_COMPANIONS)]
        if self.files and not names:
            raise InputError(
                "These files only go with a shapefile or a grid: add its .shp file, or the grid."
            )
        setting = ReadContext(hub_height_m=scenario.turbine.hub_height_m)
        setting.near = alignment.position(scenario.site)
        found: dict[str, FileOutcome] = {}
        # Small files first, and twice over: a turbine says which height of a long series to read,
        # and a site says which way round a layout's degrees are.
        for name in sorted(names, key=lambda name: len(self.files[name])) * 2:
            found[name] = self._read(name, setting.about(choices.get(name, Choices())))
            _learn(found[name], setting)
        reached = {path for outcome in found.values() for path in outcome.reached}
        return [found[name] for name in names if name not in reached] or list(found.values())

    def _read(self, name: str, context: ReadContext) -> FileOutcome:
        key = repr((name, context.choices, context.hub_height_m, context.near))
        outcome = self._done.pop(key, None)
        if outcome is None:
            with _ONE_AT_A_TIME:
                outcome = self._attempt(name, context)
        self._done[key] = outcome
        if len(self._done) > 2 * len(self.files):
            del self._done[next(iter(self._done))]
        return outcome

    def _attempt(self, name: str, context: ReadContext) -> FileOutcome:
        source, parsed, error = Source(name, self.files[name], MemoryFolder(self.files)), None, None
        try:
            refusals.check_size(len(source.data), name, settings.upload_bytes())
            parsed = recognise.read(source, context)
            for part in parts(parsed):
                if isinstance(part, ParsedTurbine):
                    _ = part.turbine  # Asks for a size that is missing.
        except InputError as raised:
            error = raised.with_traceback(None)  # Or it would hold on to the whole file.
        return FileOutcome(name, context, parsed, error, frozenset(source.reached))


def _learn(outcome: FileOutcome, setting: ReadContext) -> None:
    for part in parts(outcome.parsed) if outcome.parsed else ():
        if isinstance(part, ParsedTurbine) and part.has_hub_height:
            setting.hub_height_m = part.draft.hub_height_m
        if isinstance(part, ParsedMap) and part.crs and part.named("site"):
            setting.near = alignment.middle(part.extent, part.crs)
