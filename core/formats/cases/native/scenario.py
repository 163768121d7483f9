"""Wakewise's own YAML: a scenario, whose parts may be in other files, or one wind or turbine."""

import re

from core import limits
from core.errors import InputError
from core.formats.cases.native import file_references
from core.formats.files.source import Source
from core.formats.maps.common import alignment, features
from core.formats.options.context import ReadContext
from core.formats.parsed.content import Parsed, ParsedScenario, ParsedTurbine, ParsedWind
from core.formats.wind.common import roses
from core.scenario import Scenario, Turbine, Wind, catalogue
from core.scenario.grids import Grid

_SCENARIO_KEYS = ("site", "turbine", "wind", "wake", "format")
_PAIR = re.compile(rb"\[\s*[-+.\d][^\[\],]*,[^\[\],]*\]|- +- +[-+.\d]")
_SECTION = re.compile(rb"\b(areas|exclusions|parcels|layout|pinned|wind|turbine|results?)\"?:")


def is_scenario(source: Source) -> bool:
    return sum(map(source.is_document, _SCENARIO_KEYS)) >= 2 and not source.is_document("wind_farm")


def read(source: Source, context: ReadContext) -> Parsed | None:
    if is_scenario(source):
        return ParsedScenario(scenario(source, context))
    if not source.is_document("states", "sectors", "blend", "diameter_m"):
        return None
    data = source.document
    if not isinstance(data, dict):
        return None
    wind, turbine = data.get("wind", data), data.get("turbine", data)
    if isinstance(wind, dict) and {"states", "sectors", "blend"} & set(wind):
        return _wind(Wind.from_dict({"name": source.stem} | wind), context)
    if isinstance(turbine, dict) and "diameter_m" in turbine:
        return _turbine(Turbine.from_dict({"name": source.stem} | turbine), context)
    return None


def _wind(wind: Wind, context: ReadContext) -> ParsedWind:
    if wind.blend:  # Each of its winds has its own height.
        return ParsedWind(wind)
    return ParsedWind(wind.changed(height_m=roses.height(wind.height_m, context)))


def _turbine(turbine: Turbine, context: ReadContext) -> ParsedTurbine:
    size = {
        k: context.choices.given(k) or getattr(turbine, k) for k in ("diameter_m", "hub_height_m")
    }
    for key, used in size.items():
        context.offer(key, used)
    return ParsedTurbine(turbine.changed(**size))


def scenario(source: Source, context: ReadContext) -> Scenario:
    """The scenario in a file of Wakewise's own, with the files that it names filled in."""
    _check_size(source)
    data = source.document
    if not isinstance(data, dict):
        raise InputError(f"{source.name} is not a scenario: it needs site, turbine, wind and wake.")
    if isinstance(data.get("scenario"), dict):
        context.note(
            "Only the scenario of this study file is read: the Share page opens all of it."
        )
    data = dict(data["scenario"] if isinstance(data.get("scenario"), dict) else data)
    if str(data.get("format", 1)) in ("1", "1.0", "None"):
        file_references.fill(data, source, context)
    whole = Scenario.from_dict(catalogue.with_names_resolved(data))
    context.notes += alignment.scale_warnings(whole.site)
    _note_grids_that_miss(whole, context)
    return whole


def _note_grids_that_miss(whole: Scenario, context: ReadContext) -> None:
    """A grid's own file is refused for this, but a scenario can also write one out."""
    site = whole.site
    grids = {"terrain": site.terrain, "speed_up": site.speed_up, "wind": whole.wind.grid}
    for key, grid in grids.items():
        if isinstance(grid, Grid) and not grid.reaches(site.boundary):
            context.note(
                f"The grid under {key} misses the site, which takes the values at its nearest "
                "edge: check that both are in the same coordinates."
            )


def _check_size(source: Source) -> None:
    """Parsing YAML takes seconds for each megabyte, so a large file is first counted as text."""
    if len(source.utf8) < 500_000:
        return
    _, *pieces = _SECTION.split(source.utf8[: 20 * limits.MB])
    sections = list(zip(pieces[::2], pieces[1::2], strict=True))

    def pairs_under(*keys: bytes) -> list[int]:
        texts = (text for key, text in sections if key in keys)
        return [_PAIR.subn(b"", text, count=limits.VERTICES + 1)[1] for text in texts]

    features.check_counts(
        source.name, vertices=sum(pairs_under(b"areas", b"exclusions", b"parcels"))
    )
    # Only the first, and only when far over: a study file goes on to list many layouts.
    if sum(pairs_under(b"layout")[:1]) > limits.VERTICES // 10:
        raise InputError(
            f"{source.name} has more than the limit of {limits.TURBINES} turbines: keep fewer."
        )
    features.check_counts(source.name, points=source.utf8.count(b"x_m") // 2)
