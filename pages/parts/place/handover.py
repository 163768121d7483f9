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
    have changed the same thing, the earlier site stays in the list beside it."""
    entry = visitor.sites.get(work.site)
    if entry and (merged := _merged(entry.original, entry.current, drafted)):
        visitor.sites[work.site], visitor.site = SiteEntry(drafted, merged), work.site
        return
    if entry:
        st.toast(f"Your changes on other pages stay in the site “{show.md(work.site)}”.")
    visitor.open(drafted)
    work.site = visitor.site


def _merged(was: Scenario, edited: Scenario, drafted: Scenario) -> Scenario | None:
    if drafted == was:
        return edited
    of_site, rest = _changes(was.site, edited.site), _changes(was, edited)
    rest.pop("site", None)
    # A count that the visitor chose outranks any suggestion.
    clashes = [name for name in rest.keys() - {"turbines"} if name in _changes(was, drafted)]
    if clashes or of_site.keys() & _changes(was.site, drafted.site).keys():
        return None
    try:
        return drafted.changed(site=drafted.site.changed(**of_site), **rest)
    except InputError:
        return None


def _changes(old: ValidatedData, new: ValidatedData) -> dict[str, Any]:
    fields = type(old).model_fields
    return {key: getattr(new, key) for key in fields if getattr(new, key) != getattr(old, key)}
