"""What must stand beside the figures of a scenario from public data: its gaps, and its sources."""

import streamlit as st

from core.scenario import Scenario, caveats
from core.scenario.provenance import Credit
from pages.parts.display import show


def cautions(scenario: Scenario) -> None:
    """A warning of what is missing, and a line on how far to trust the wind."""
    said = caveats.caveats(scenario)
    if missing := [sentence for sentence in said if sentence != caveats.REANALYSIS]:
        st.warning(show.md(" ".join(missing)), icon=":material/warning:")
    if caveats.REANALYSIS in said:
        st.caption(f":material/warning: {show.md(caveats.REANALYSIS)}")


def credits(scenario: Scenario) -> None:
    """The style sheet moves them to the foot of the page, which may stop before its end."""
    if owed := caveats.credits(scenario):
        st.container(key="credits").caption(" ".join(map(linked, owed)))


def linked(credit: Credit) -> str:
    """As Markdown."""
    text = credit.text
    for phrase, address in credit.links:
        text = text.replace(phrase, f"[{phrase}]({address})", 1)
    return text
