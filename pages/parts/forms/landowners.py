"""The tab “Landowners”: what does each owner's land earn, and what if one of them says no?"""

import streamlit as st

from core import wording
from core.arrays import as_points
from core.charts.owners_map import owners_map
from core.charts.site_map import MapLayout, site_map
from core.physics.parcels import parcels_at
from core.scenario import Scenario
from core.solving.named_layout import NamedLayout
from core.studies import owner_shares
from core.studies.owners import OwnerStudy, is_off, switched
from pages.parts import navigation
from pages.parts.display import show
from pages.parts.forms import layout_picker
from pages.parts.forms.editing import Form, of_site
from pages.parts.running import jobs, studies
from pages.parts.state.bindings import bound
from pages.parts.state.visitor import Batch, Visitor

TITLE = "Landowners"

_STUDY = "neighbours-owner"
_CHOSEN = "landowners-chosen"


def tab(visitor: Visitor, layout: NamedLayout | None) -> None:
    """Each owner's share of this layout, the terms, and the cost of doing without an owner."""
    scenario = visitor.scenario
    if not scenario.site.parcels:
        _no_parcels(visitor)
        return
    shares = owner_shares.owner_shares(scenario, layout.evaluation) if layout else []
    if layout:
        show.answer(owner_shares.owners_sentence(scenario, shares))
    owners = sorted(owner_shares.parcels_by_owner(scenario.site), key=str.casefold)
    owner = _chosen(visitor, owners, shares[0].name if shares else None)
    left, right = st.columns([6, 5], gap="medium")
    with left:
        show.chart(
            owners_map(scenario, [MapLayout.of(layout)] if layout else [], owner),
            None,
            alt="The parcels and their turbines: click one to choose its owner",
            **show.clicking("landowners-map", lambda at: _choose_at(visitor, at)),
        )
    with right:
        if layout:
            layout_picker.choose(visitor)
            show.table(owner_shares.owners_table(scenario, shares), alt="Each owner's share")
        _terms(visitor)
    _without_owner(visitor, owners, owner)


def _no_parcels(visitor: Visitor) -> None:
    show.answer("This site has no parcels yet. Add some to see what each owner's land would earn.")
    st.markdown(
        "Upload a map of the fields with a column of owners' names (GeoJSON, KML or a shapefile), "
        "or list them under `site.parcels` in a scenario file."
    )
    with st.container(horizontal=True, vertical_alignment="center"):
        st.button(
            "Add example parcels",
            type="primary",
            on_click=lambda: visitor.change(owner_shares.with_example_parcels(visitor.scenario)),
        )
        st.page_link(navigation.page("data"), label="Upload a map of parcels")
    _terms(visitor)


def _chosen(visitor: Visitor, owners: list[str], largest: str | None) -> str:
    """The owner last chosen, or else last asked about, or else the one who gets most."""
    batch = visitor.batches.get(_STUDY)
    wanted = visitor.notes.get(_CHOSEN), batch and batch.context.inputs.owner, largest
    return next((name for name in wanted if name in owners), None) or owners[0]


def _choose_at(visitor: Visitor, at: tuple[float, float]) -> None:
    site = visitor.scenario.site
    if (parcel := int(parcels_at(site, as_points([at]))[0])) >= 0:
        visitor.notes[_CHOSEN] = site.parcel_name(parcel)


def _terms(visitor: Visitor) -> None:
    """Inputs for the rate of rent and the edge clearance."""
    scenario, form = visitor.scenario, Form(visitor, "landowners")
    site, half_m = scenario.site, scenario.turbine.diameter_m / 2
    clearance = "edge_clearance_m", "Edge clearance (m)"
    if site.parcels:
        st.number_input(
            step=0.5,
            width=200,
            help=owner_shares.ABOUT_RENT,
            **form.number("rent_pct", "Rent (% of income)", scenario.costs.rent_pct, _with_rent),
        )
        if not scenario.costs.rent_pct:
            st.caption("Give a rate to see each owner's rent.")
    with st.container(horizontal=True, vertical_alignment="bottom"):
        st.number_input(
            step=10.0,
            width=165,
            help="The least distance from a tower to the edge of the site, of an excluded area or "
            "of a closed parcel. Half the rotor keeps the blades over land that may be used.",
            **form.number(*clearance, site.edge_clearance_m, of_site(clearance[0])),
        )
        st.button(
            f"Half the rotor ({wording.length(half_m)})",
            disabled=site.edge_clearance_m == half_m,
            on_click=form.apply,
            args=(*clearance, half_m, of_site(clearance[0])),
        )
    form.say_refusal()
    if site.parcels:
        st.button("Remove all parcels", type="tertiary", on_click=_remove_parcels, args=(visitor,))


def _with_rent(scenario: Scenario, rent_pct: float) -> Scenario:
    return scenario.changed(costs=scenario.costs.changed(rent_pct=rent_pct))


def _remove_parcels(visitor: Visitor) -> None:
    visitor.notes["neighbours-tab"] = TITLE  # Or a site with no homes would open another tab.
    visitor.change(visitor.scenario.with_site(parcels=()))


def _without_owner(visitor: Visitor, owners: list[str], owner: str) -> None:
    """The question of one owner's land, and its answer."""
    scenario = visitor.scenario
    st.subheader("What if an owner says no?", anchor=False)
    with st.container(horizontal=True, vertical_alignment="bottom"):
        choice = bound(_CHOSEN, owner, lambda name: visitor.notes.update({_CHOSEN: name}))
        st.selectbox("Owner", owners, width=240, **choice)
        with st.container(width=120):
            seconds = jobs.time_limit(visitor, f"{_STUDY}-seconds")
        pressed = st.button("Cost doing without them", type="primary", icon=":material/play_arrow:")
        st.toggle(
            "Their land may be used",
            **bound(
                "landowners-allowed",
                not is_off(scenario, owner),
                lambda allowed: _switch(visitor, owner, allowed),
            ),
        )
    if pressed:
        visitor.notes[_CHOSEN] = owner
        studies.search(visitor, _STUDY, lambda: OwnerStudy.of(scenario, {"owner": owner}), seconds)
    if batch := jobs.follow(visitor, _STUDY, lambda batch: _draw(studies.so_far(visitor, batch))):
        study = studies.so_far(visitor, batch)
        is_current = not show.mark_if_earlier(visitor, batch.scenario)
        if is_current:
            visitor.remember_study(_STUDY, study)
        _draw(study, visitor if is_current else None)


def _draw(study: OwnerStudy, visitor: Visitor | None = None) -> None:
    """The study's answer, and the layout without the owner. With a visitor, it can be adopted."""
    show.answer(study.sentence)
    show.paragraph(*study.notes)
    if not (study.results and (found := study.results[1].evaluation)):
        return
    owner, room = study.inputs.owner, len(found.layout)
    left, right = st.columns([6, 5], gap="medium")
    with left:
        figure = site_map(study.variants[1], [MapLayout("Turbine", found)])
        show.chart(figure, None, key=f"{_STUDY}-map", alt="The best layout without that land")
    with right:
        show.table(study.table, alt=study.title)
        if visitor and not is_off(visitor.scenario, owner):
            fewer = f", with {wording.count(room, 'turbine')}" * (room < study.scenario.turbines)
            st.button(f"Keep this owner off{fewer}", on_click=_keep_off, args=(visitor, study))


def _switch(visitor: Visitor, owner: str, allowed: bool) -> None:
    """Opens or closes the owner's land. A finished study of just that choice stays current."""
    results, batch = visitor.finished_results(_STUDY), visitor.batches.get(_STUDY)
    visitor.notes[_CHOSEN] = owner
    visitor.change(switched(visitor.scenario, owner, allowed))
    if batch and results:
        study = OwnerStudy.of(visitor.scenario, batch.context.inputs)
        asked = [[each.fingerprint for each in its.variants] for its in (study, batch.context)]
        if asked[0] == asked[1]:
            visitor.put_batch(_STUDY, Batch(visitor.scenario, (), study, results))


def _keep_off(visitor: Visitor, study: OwnerStudy) -> None:
    """Closes the owner's land, and makes the layout that was found without it the current one."""
    found = study.results[1].evaluation
    assert found
    _switch(visitor, study.inputs.owner, False)
    if len(found.layout) < visitor.scenario.turbines:
        visitor.change(visitor.scenario.changed(turbines=len(found.layout)))
    visitor.keep(study.labels[1], found)
