"""Your own place in three screens: name it, mark the land, and check what was found."""

import streamlit as st

from core.errors import InputError
from pages.parts.display import scrolling, show
from pages.parts.place import asking, correcting, findings, naming, picture
from pages.parts.place.work import PlaceWork, work_of
from pages.parts.state.visitor import Visitor


def section(visitor: Visitor) -> bool:
    """The screen that the visitor has reached. Returns whether it has a map."""
    work = work_of(visitor)
    if work.match is None or work.is_naming:
        naming.screen(visitor, work)
        return False
    # The same three places on both screens, so that the map stays under the visitor's finger.
    above, middle, below = st.container(), st.container(), st.container()
    land, draft, refusal = None, None, ""
    try:
        land = work.land()
        if not work.awaited(land):
            with above:
                draft = findings.drafted(visitor, work, land)
    except InputError as error:
        refusal = "" if work.drawing.problem else str(error)  # The map tells its own.
    has_failed = land is not None and asking.has_failed(work, land)
    with above:
        if draft:
            findings.answer(visitor, work, draft)
        elif has_failed and land:
            asking.after_failure(visitor, work, land)
        else:
            asking.question(work, land)
    with middle:
        picture.draw(work, draft)
    with below:
        if refusal:
            show.problem(refusal)
        if draft:
            findings.trust(visitor, work, draft)
            correcting.controls(visitor, work, draft)
        elif land and not has_failed and not refusal:
            asking.offer(visitor, work, land)
        _way_back(work)
    return True


def _way_back(work: PlaceWork) -> None:
    def go_back() -> None:
        work.is_naming = True
        scrolling.to_top()

    st.button(
        "Choose another place", type="tertiary", icon=":material/arrow_back:", on_click=go_back
    )
