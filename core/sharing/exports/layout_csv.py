"""One layout as CSV."""

from core.sharing.exports import tables
from core.sharing.exports.base import Format, lead
from core.sharing.workspace import Workspace


def write(work: Workspace) -> bytes:
    return tables.as_csv(tables.turbines(work.scenario, lead(work).evaluation))


FORMAT = Format(
    title="Layout (CSV)",
    holds="Each turbine's position and output.",
    suffix="-layout.csv",
    mime="text/csv",
    write=write,
)
