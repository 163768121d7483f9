"""Open-Meteo's JSON, whose hourly lists are read as the columns of its CSV are."""

from dataclasses import replace
from itertools import zip_longest

from core.formats.files import fields
from core.formats.files.source import Source
from core.formats.options.context import ReadContext
from core.formats.options.questions import quoted_list
from core.formats.parsed.content import ParsedWind
from core.formats.tables.table import Table
from core.formats.wind import series


def read(source: Source, context: ReadContext) -> ParsedWind | None:
    if not source.is_document("hourly_units"):
        return None
    place = source.document
    if isinstance(place, list) and place:
        names = [f"{fields.at(its, 'latitude')} {fields.at(its, 'longitude')}" for its in place]
        at = context.one_of("pick", names, f"{source.name} has several places") if place[1:] else 0
        context.note(f"Of {len(place)} places, the one at {names[at]} is read.")
        place = place[at]
    hourly, units = (fields.at(place, key) for key in ("hourly", "hourly_units"))
    if not isinstance(hourly, dict):
        return None
    columns = [
        [f"{key} ({fields.text(units, key, '')})", *fields.listed(values)]
        for key, values in hourly.items()
        if key == "time" or key.startswith("wind")
    ]
    text = "\n".join("\t".join(map(str, row)) for row in zip_longest(*columns[:40]))
    table = Table.parse(text.encode(errors="replace"), source.name, context)
    if not (table and (parsed := series.read(table, context))):
        return None
    table.note_unused()
    unused = [key for key in hourly if key != "time" and not key.startswith("wind")]
    if unused := unused + [key for key in ("daily", "minutely_15", "current") if key in place]:
        context.note(f"Also not used: {quoted_list(unused, 100)}.")
    return replace(parsed, wind=parsed.wind.changed(origin="reanalysis"))
