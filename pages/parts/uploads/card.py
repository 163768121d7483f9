"""What was understood from one file: its picture, its figures and every assumption."""

import streamlit as st
from shapely.geometry.base import BaseGeometry

from core.charts import upload_grid
from core.charts.power_curve import curve_rows, power_curve
from core.charts.upload_map import layer_map, layer_rows, street_map
from core.charts.wind_rose import rose_rows, wind_rose
from core.formats.loading.upload import FileOutcome
from core.formats.options.questions import AmbiguityError
from core.formats.parsed import summary
from core.formats.parsed.content import ParsedOthers, ParsedTurbine, Part, map_of, parts
from core.formats.parsed.layers import ParsedMap
from core.formats.parsed.raster import ParsedGrid
from core.physics.wind_rose import WindRose
from core.scenario import Scenario
from core.solving import sentences
from pages.parts.display import show
from pages.parts.uploads.corrections import Corrections

_MOST_NOTES = 40


def understood(outcome: FileOutcome, corrections: Corrections, scenario: Scenario) -> None:
    """The card of one uploaded file: what was read, and the controls to correct it."""
    st.subheader(show.md(outcome.name), anchor=False)
    parsed, error = outcome.parsed, outcome.error
    if parsed:
        st.markdown(f"**{show.md(summary.headline(parsed.facts))}**")
    if isinstance(error, AmbiguityError):
        st.warning(f"{show.md(error.cause)}. Please say:", icon=":material/help:")
    elif error:
        show.problem(error)
    corrections.questions(outcome)
    if parsed:
        picture, words = st.columns(2, gap="medium")
        with picture:
            for index, part in enumerate(parts(parsed)):
                _picture(part, f"{corrections.file_id}-{index}", scenario)
        with words:
            figures = [
                {"Figure": title, "Read as": text} for title, text in summary.figures(parsed.facts)
            ]
            show.table(figures, alt="What was read from the file")
            assumptions(outcome.context.notes)
    corrections.offers(outcome)


def assumptions(notes: list[str]) -> None:
    """What a reader assumed, as a list, or as a table if there is a lot."""
    if len(notes) > _MOST_NOTES:
        show.table([{"Assumption": note} for note in notes], alt="Every assumption")
    elif notes:
        st.markdown("\n".join(f"- {show.md(note)}" for note in notes))


def in_use(scenario: Scenario) -> None:
    """A map of the current scenario, for when nothing is uploaded."""
    st.subheader("In use now", anchor=False)
    st.markdown(show.md(f"{sentences.scenario_line(scenario)}."))
    drawn_map(map_of(scenario), "in-use")


def drawn_map(drawn: ParsedMap, key: str) -> None:
    """A map of layers, which can be laid over a street map."""
    over_streets = drawn.crs and st.toggle(
        "Show over a street map",
        key=f"data-streets-{key}",
        help="Needs a network. Your browser asks OpenStreetMap for the map of this place.",
    )
    show.chart(
        street_map(drawn) if over_streets else layer_map(drawn),
        layer_rows(drawn),
        key=f"data-{'street' if over_streets else 'plain'}-map-{key}",
        alt="A map of the site, the excluded land, the homes and the turbines",
    )


def grid(picture: upload_grid.Picture, key: str, boundary: BaseGeometry | None = None) -> None:
    """A grid in colour, under the site's boundary if that is given."""
    figure, rows = upload_grid.grid_map(picture, boundary), upload_grid.grid_rows(picture)
    show.chart(figure, rows, key=f"data-grid-{key}", alt="A map of the grid's values")


def _picture(part: Part, key: str, scenario: Scenario) -> None:
    if isinstance(part, ParsedMap):
        drawn_map(part, key)
    elif isinstance(part, ParsedOthers):
        drawn_map(part.drawn, key)
    elif isinstance(part, ParsedGrid):
        grid(upload_grid.of_file(part), key)
    elif isinstance(part, ParsedTurbine):
        figure, rows = power_curve(part.draft, not part.has_ct), curve_rows(part.draft)
        show.chart(figure, rows, key=f"data-{key}", alt="Power and thrust at each wind speed")
    else:
        if part.raster:
            grid(upload_grid.of_file(part), key)
        # As it was measured, before any scaling to the hub.
        rose = WindRose.of(scenario.changed(wind=part.wind.changed(height_m=None)))
        alt = "How often the wind comes from each direction"
        show.chart(wind_rose(rose), rose_rows(rose), key=f"data-{key}", alt=alt)
