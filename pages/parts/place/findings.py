"""The third screen: what was found, how far to trust it, and the way on."""

import streamlit as st

from core import settings, wording
from core.places.draft import Draft, assemble
from core.places.land import Land
from pages.parts import navigation
from pages.parts.display import show, small_print
from pages.parts.place import asking, handover
from pages.parts.place.work import PlaceWork
from pages.parts.state.visitor import Visitor

_DRAFT = "place-draft"


def drafted(visitor: Visitor, work: PlaceWork, land: Land) -> Draft:
    """The draft, made once for each change, which then reaches every page."""
    state, inputs = st.session_state, work.inputs
    if state.get(_DRAFT, (None,))[0] != inputs:
        state[_DRAFT] = inputs, assemble(land, work.fetched, work.all_corrections())
    draft: Draft = state[_DRAFT][1]
    if work.handed_over != inputs:
        handover.update(visitor, work, draft.scenario)
        work.handed_over = inputs
        st.rerun()  # For the sidebar.
    return draft


def answer(visitor: Visitor, work: PlaceWork, draft: Draft) -> None:
    if draft.no_room:
        show.answer(f"We found no room for a turbine at {draft.land.name}.")
        show.paragraph(draft.no_room)
        return
    show.answer(
        f"We found room for {wording.count(draft.room, 'turbine')} at {draft.land.name}, and "
        f"suggest {draft.scenario.turbines}."
    )
    turbine = draft.scenario.turbine
    if visitor.site != work.site:
        said = f"The other pages now show “{visitor.site}”. These buttons go back to this place."
        st.caption(show.md(said))
    elif visitor.scenario.turbine != turbine:
        said = f"{turbine.name} on a hub of {wording.length(turbine.hub_height_m)}"
        st.caption(f"This page's figures are for the {show.md(said)}, not the sidebar's turbine.")
    with st.container(horizontal=True):
        for label, page, look in (
            ("See the farm", "explore", "primary"),
            ("See the options", "tradeoffs", "secondary"),
        ):
            icon = f":material/{navigation.ROUTES[page].icon}:"
            if st.button(label, type=look, icon=icon):  # type: ignore[arg-type]
                handover.update(visitor, work, draft.scenario)
                st.switch_page(navigation.page(page))


def trust(visitor: Visitor, work: PlaceWork, draft: Draft) -> None:
    """What was found, what is missing or doubtful, and what was assumed."""
    scenario = draft.scenario
    assert scenario.provenance
    show.paragraph(*_found(draft, work))
    small_print.cautions(scenario)
    if (missing := scenario.provenance.missing) and not settings.is_offline():
        for why in work.fetched.failures.values():
            st.caption(show.md(why))
        asking.fetch_button(
            visitor, work, draft.land, missing, f"Fetch the {wording.listed(missing)}"
        )
    with st.expander("What was assumed", icon=":material/info:"):
        st.markdown("\n".join(f"- {show.md(note)}" for note in scenario.provenance.notes))


def _found(draft: Draft, work: PlaceWork) -> list[str]:
    scenario, fetched = draft.scenario, work.fetched.serving(draft.land)
    hub_m, free_km2 = scenario.turbine.hub_height_m, scenario.site.permitted.area / 1e6
    said = [
        f"Of {wording.significant(draft.land.area_km2, 2)} km², "
        f"{wording.significant(free_km2, 2) if free_km2 else 'none'} "
        f"{'km² ' * bool(free_km2)}is free for turbines of "
        f"{wording.power(scenario.turbine.rated_power_kw)}."
    ]
    if fetched.wind or work.corrections.mean_speed_ms:
        speed_ms = scenario.wind.mean_speed_ms(hub_m)
        said.append(f"The wind averages {speed_ms:.1f} m/s at their hubs, {hub_m:g} m up.")
    if fetched.map:
        homes = [home for home in draft.homes if not home.is_struck_out]
        others = sum(not other.is_struck_out for other in draft.other_turbines)
        said.append(
            f"The map shows {wording.count(len(homes), 'home') if homes else 'no homes'} and "
            f"{wording.count(others, 'other turbine') if others else 'no turbines'} nearby."
        )
        unsure = sum(not home.is_sure for home in homes)
        said.append(
            f"{unsure:,} of those homes may be {'a barn' if unsure == 1 else 'barns'}, and some "
            "homes may not be mapped."
            if unsure
            else "Some homes may not be mapped."
        )
    return said
