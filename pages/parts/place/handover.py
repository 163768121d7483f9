"""Keeps the place's entry in the sidebar's list of sites up to date with its draft."""

from typing import Any

import streamlit as st

from core.errors import InputError
from core.scenario import Scenario
from core.scenario.base import ValidatedData
from pages.parts.display import show
from pages.parts.place.work import PlaceWork
from pages.parts.state.visitor import SiteEntry, Visitor


def update(visitor: Visitor, work: PlaceWork, drafted: Scenario) -> None:
    """Makes this the current site, with whatever the visitor has changed on other pages. If both
    have changed the same thing, the draft wins, and the earlier site stays in the list."""
    entry = visitor.sites.get(work.site)
    merged, is_whole = (
        _merged(entry.original, entry.current, drafted) if entry else (drafted, False)
    )
    if is_whole:
        visitor.site = work.site
    else:
        if entry:
            st.toast(
                "This replaces a change that you made on another page. The site "
                f"“{show.md(work.site)}” still has it."
            )
        visitor.open(merged)
        work.site = visitor.site
    visitor.sites[work.site] = SiteEntry(drafted, merged)


def _merged(was: Scenario, edited: Scenario, drafted: Scenario) -> tuple[Scenario, bool]:
    """The draft with the visitor's edits, and whether it has them all."""
    if drafted == was:
        return edited, True
    of_site, rest = _changes(was.site, edited.site), _changes(was, edited)
    rest.pop("site", None)
    # A count that the visitor chose outranks any suggestion.
    clashes = (rest.keys() - {"turbines"}) & _changes(was, drafted).keys()
    clashes |= of_site.keys() & _changes(was.site, drafted.site).keys()
    of_site, rest = ({key: its[key] for key in its.keys() - clashes} for its in (of_site, rest))
    try:
        return drafted.changed(site=drafted.site.changed(**of_site), **rest), not clashes
    except InputError:
        return drafted, False


def _changes(old: ValidatedData, new: ValidatedData) -> dict[str, Any]:
    fields = type(old).model_fields
    return {key: getattr(new, key) for key in fields if getattr(new, key) != getattr(old, key)}
