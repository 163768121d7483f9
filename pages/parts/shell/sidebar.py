"""The sidebar's controls for the scenario. They are set from the visitor on every run."""

import streamlit as st

from core import limits
from core.physics.air import STANDARD_DENSITY
from core.scenario import Site, catalogue
from pages.parts.display import show
from pages.parts.forms import turbine
from pages.parts.forms.editing import Form, of_site
from pages.parts.state.bindings import bound
from pages.parts.state.visitor import Visitor


def controls(visitor: Visitor) -> None:
    scenario, form = visitor.scenario, Form(visitor, "sidebar", in_sidebar=True)
    st.selectbox(
        "Site",
        list(visitor.sites),
        filter_mode=None,
        **bound("site", visitor.site, lambda title: setattr(visitor, "site", title)),
    )
    wind = visitor.wind_title()  # First, because a new wind joins the list.
    st.selectbox(
        options=list(visitor.winds),
        help=show.md(scenario.wind.description) or None,
        filter_mode=None,
        **form.field("wind", "Wind", wind, lambda s, new: s.changed(wind=visitor.listed_wind(new))),
    )
    st.number_input(
        min_value=1,
        max_value=limits.TURBINES,
        **form.field("turbines", "Turbines", scenario.turbines, lambda s, n: s.changed(turbines=n)),
    )
    turbine.controls(visitor, form)
    with st.expander("More settings"):
        _more_settings(form, scenario.site)
    form.say_refusal()
    original = visitor.sites[visitor.site].original
    if scenario != original:
        st.button(
            "Undo my changes to this site",
            icon=":material/undo:",
            type="tertiary",
            on_click=visitor.change,
            args=(original,),
        )
    st.caption(show.md(scenario.description))
    benchmark = catalogue.scenario("paper").name
    if visitor.site != benchmark:
        st.button(
            "Try the paper's benchmark",
            icon=":material/grid_on:",
            type="tertiary",
            help="The square test site of the research paper that the models come from.",
            on_click=setattr,
            args=(visitor, "site", benchmark),
        )


def _more_settings(form: Form, site: Site) -> None:
    spacing, cell, edges = "min_spacing_diameters", "cell_size_m", "edge_positions"
    air, label = "air_density", "Least spacing (rotor diameters)"
    st.number_input(
        step=0.5, **form.number(spacing, label, site.min_spacing_diameters, of_site(spacing))
    )
    st.number_input(
        value=None,
        step=10.0,
        placeholder="Automatic",
        help="The models place turbines on a grid. Finer gives more choice, and takes longer.",
        **form.number(cell, "Cell size (m)", site.cell_size_m, of_site(cell)),
    )
    st.number_input(
        value=None,
        step=0.01,
        placeholder=f"{STANDARD_DENSITY}, as at sea level",
        help="Air is thinner on high or hot ground, so the same wind makes less.",
        **form.number(air, "Air density (kg/m³)", site.air_density, of_site(air)),
    )
    st.toggle(
        help="Along the edges of the land and, in what-ifs, anywhere on it. Switch this off to "
        "keep every turbine in the middle of a cell, as the paper does.",
        **form.field(edges, "Positions off the grid too", site.edge_positions, of_site(edges)),
    )
