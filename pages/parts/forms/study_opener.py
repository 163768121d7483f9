"""Opens a study file from the first page."""

import streamlit as st

from core import limits, settings
from core.errors import InputError
from core.sharing.study_file import read_study
from pages.parts import navigation
from pages.parts.display import show
from pages.parts.state import sharing
from pages.parts.state.visitor import Visitor

_OPENED = "studies-opened"


def offer(visitor: Visitor) -> None:
    """A button that takes a study file, and goes to the page that shows it best."""
    opened = st.session_state.get(_OPENED, 0)  # New keys empty the uploader, and shut its box.
    label, icon = "Open a study file", ":material/folder_open:"
    with st.popover(label, icon=icon, key=f"study-opener-{opened}"):
        file = st.file_uploader(
            "A study file, as saved on Share",
            max_upload_size=max(settings.upload_bytes() // limits.MB, 1),
            key=f"study-file-{opened}",
        )
        if not file:
            return
        try:
            work = read_study(file.getvalue(), file.name, settings.max_seconds())
        except InputError as error:
            show.problem(error)
            return
    sharing.adopt(visitor, work)
    st.session_state[_OPENED] = opened + 1
    st.switch_page(navigation.page(sharing.first_page(work)))
