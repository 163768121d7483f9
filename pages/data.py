"""The page “Your site”: use your own site, wind and turbine."""

import streamlit as st

from core.solving import sentences
from pages.parts import navigation, shell
from pages.parts.display import show
from pages.parts.state import layouts
from pages.parts.uploads import card, typed_site, uploader

visitor = shell.page("Your site")
# One container either way, so that the tabs below keep their place and their state.
with st.container():
    if st.session_state.pop(uploader.JUST_USED, False):
        made = sentences.answer_sentence(layouts.quick(visitor))
        show.answer(f"Every page now uses your data. {made}")
        with st.container(horizontal=True):
            st.page_link(navigation.page("explore"), label="See the farm")
            st.page_link(navigation.page("solve"), label="Find a better layout")
    else:
        show.answer("Use your own site, wind and turbine: upload their files, or describe them.")

from_files, described = st.tabs(["Upload files", "Describe it instead"])
with from_files:
    if not uploader.section(visitor):
        card.in_use(visitor.scenario)
with described:
    typed_site.section(visitor)
