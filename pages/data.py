"""The page “Your site”: name a place, or use your own files for the site, wind and turbine."""

import streamlit as st

from core.solving import sentences
from pages.parts import navigation, place, shell
from pages.parts.display import show, small_print
from pages.parts.state import layouts
from pages.parts.uploads import card, typed_site, uploader

visitor = shell.page("Your site", has_yields=False)
# One container each, whatever is in it, so that the tabs below keep their place and their state.
with st.container():
    has_map = place.section(visitor)
with st.container():
    st.subheader("Or use your own files and figures", anchor=False)
    if st.session_state.pop(uploader.JUST_USED, False):
        made = sentences.answer_sentence(layouts.quick(visitor))
        show.answer(f"Every page now uses your data. {made}")
        small_print.cautions(visitor.scenario)
        with st.container(horizontal=True):
            st.page_link(navigation.page("explore"), label="See the farm")
            st.page_link(navigation.page("solve"), label="Find a better layout")

from_files, described = st.tabs(["Upload files", "Describe it instead"])
with from_files:
    if not uploader.section(visitor) and not has_map:
        card.in_use(visitor.scenario)
with described:
    typed_site.section(visitor)
small_print.credits(visitor.scenario)
