"""Takes files, shows what was understood, and changes the scenario only when asked to."""

import streamlit as st

from core import limits, settings
from core.charts import upload_grid
from core.errors import InputError
from core.formats.loading.merge import merge_into
from core.formats.loading.upload import FileOutcome, Upload
from core.formats.options.choices import Choices
from core.formats.options.context import ReadContext
from core.formats.parsed.content import Parsed, ParsedScenario, kind_of, map_of, parts
from core.formats.parsed.layers import ParsedMap
from core.scenario import Scenario
from pages.parts.display import show
from pages.parts.state.visitor import Visitor
from pages.parts.uploads import card
from pages.parts.uploads.corrections import Corrections

JUST_USED = "data-just-used"

_FORMATS = [
    ("Site, exclusions, homes", "GeoJSON, KML, KMZ, a zipped shapefile, or a table of points"),
    ("Landowners' parcels", "Any of those maps, with a column of names"),
    ("Wind", "A time series or a rose as a table, WAsP .tab, Global Wind Atlas .lib, SAM .srw"),
    ("Wind over the site", "A resource grid (.wrg, .rsf), or a Global Wind Atlas GeoTIFF"),
    ("Terrain", "Heights as a GeoTIFF, or as a Surfer or Esri ASCII grid"),
    ("Turbine", "A power curve as a table, WAsP .wtg, or FLORIS, windIO or IEA Task 37 YAML"),
    ("Layout", "A table in metres or degrees, or points in GeoJSON or KML"),
    ("Other turbines", "A layout: under “Correct this”, say that it holds other turbines"),
    ("A whole case", "A Wakewise scenario or a windIO system, with the files that it names"),
]


def section(visitor: Visitor) -> bool:
    """The file uploader and a card for each file. Returns False while there are no files."""
    state = st.session_state
    files = st.file_uploader(
        "Site, wind, turbine and layout files",
        accept_multiple_files=True,
        max_upload_size=max(settings.upload_bytes() // limits.MB, 1),
        key=f"data-files-{state.get('data-round', 0)}",
    )
    if not files:
        state.pop("data-upload", None)
        state.pop("data-corrections", None)
        st.caption("Any one is enough; the rest stays as it is. Nothing changes until you say so.")
        with st.expander("Which files can I use?"):
            rows = [{"For": what, "Formats": formats} for what, formats in _FORMATS]
            show.table(rows, alt="The formats that Wakewise reads")
            st.caption("A table may be CSV, plain text or Excel (.xlsx).")
        return False

    ids = {file.name: file.file_id for file in files}
    if state.get("data-upload", (None,))[0] != ids:
        state["data-upload"] = ids, Upload({file.name: file.getvalue() for file in files})
    known = state.setdefault("data-corrections", {})
    corrections = {name: known.setdefault(key, Corrections(key)) for name, key in ids.items()}
    if len(ids) < len(files):
        st.warning("Some files have the same name, and only the last of each is read.")
    outcomes = _outcomes(
        state["data-upload"][1], {n: c.choices for n, c in corrections.items()}, visitor
    )
    if len(outcomes) > 1:
        st.caption("Check what was understood from each file. The button to use them is below.")
    for outcome in outcomes:
        with st.container(border=True):
            card.understood(outcome, corrections[outcome.name], visitor.scenario)
    _offer_to_use(visitor, outcomes)
    return True


def use(visitor: Visitor, scenario: Scenario) -> None:
    """Uses the scenario: a new site joins the sidebar's list, and anything less is an edit."""
    is_new = (scenario.name, scenario.site.areas) != (
        visitor.scenario.name,
        visitor.scenario.site.areas,
    )
    (visitor.open if is_new else visitor.change)(scenario)
    st.session_state[JUST_USED] = True
    st.session_state["data-round"] = st.session_state.get("data-round", 0) + 1


def _outcomes(upload: Upload, choices: dict[str, Choices], visitor: Visitor) -> list[FileOutcome]:
    try:
        with st.spinner("Reading…"):
            return upload.outcomes(choices, visitor.scenario)
    except InputError as error:
        show.problem(error)
        return []


def _offer_to_use(visitor: Visitor, outcomes: list[FileOutcome]) -> None:
    parsed_files = [outcome.parsed for outcome in outcomes if outcome.parsed and not outcome.error]
    label = "Use this file" if len(outcomes) == 1 else "Use these files"
    draft = (
        _together(visitor.scenario, parsed_files)
        if outcomes and len(parsed_files) == len(outcomes)
        else None
    )
    if draft:
        st.button(label, type="primary", on_click=use, args=(visitor, draft))
    else:
        st.button(label, disabled=True)
        st.caption("Nothing has changed. Settle what is marked above, or remove that file.")


def _together(base: Scenario, parsed_files: list[Parsed]) -> Scenario | None:
    context = ReadContext()
    try:
        draft = merge_into(base, parsed_files, context)
    except InputError as error:
        show.problem(error)
        return None
    loose = [part for r in parsed_files if not isinstance(r, ParsedScenario) for part in parts(r)]
    maps = [part for part in loose if isinstance(part, ParsedMap)]
    if len(maps) > 1 or (maps and not maps[0].named("site")):
        st.subheader("All on one map", anchor=False)
        card.drawn_map(map_of(draft), "together")
    picture = upload_grid.of_scenario(draft)
    if picture and _grids(draft) != _grids(base):
        st.subheader("The site on the grid", anchor=False)
        card.grid(picture, "together", draft.site.boundary)
    card.assumptions(context.notes)
    site = draft.site
    is_even = not (site.speed_up or draft.wind.grids)
    if is_even and any(kind_of(part) == "terrain" for part in loose) and _wants_estimate():
        return draft.with_site(speed_up="terrain")
    return draft


def _grids(scenario: Scenario) -> tuple[object, ...]:
    return scenario.site.terrain, scenario.site.speed_up, scenario.wind.grid


def _wants_estimate() -> bool:
    return st.checkbox(
        "Estimate from the hills where it blows harder",
        value=True,
        key="data-estimate",
        help="A screening estimate. A resource grid, or a grid of mean speeds, is better.",
    )
