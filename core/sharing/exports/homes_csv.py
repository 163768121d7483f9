"""What each home gets from one layout, and its limits, as CSV."""

from core.sharing.exports import tables
from core.sharing.exports.base import Format, has_layout, lead
from core.sharing.workspace import Workspace


def write(work: Workspace) -> bytes:
    rows = tables.homes(work.scenario, lead(work).evaluation)
    return tables.as_csv(tables.with_small_print(rows, work.scenario))


FORMAT = Format(
    title="Homes (CSV)",
    holds="Each home's distance, noise, flicker and turbines in view, and its limits.",
    suffix="-homes.csv",
    mime="text/csv",
    write=write,
    suits=lambda work: has_layout(work) and bool(work.scenario.site.homes),
)
