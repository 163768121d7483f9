"""One layout as CSV."""

from core.sharing.exports import tables
from core.sharing.exports.base import Format, lead
from core.sharing.workspace import Workspace


def write(work: Workspace) -> bytes:
    rows = tables.turbines(work.scenario, lead(work).evaluation)
    return tables.as_csv(tables.with_small_print(rows, work.scenario))


FORMAT = Format(
    title="Layout (CSV)",
    holds="Each turbine's position and output.",
    suffix="-layout.csv",
    mime="text/csv",
    write=write,
)
