"""The figures of every layout as CSV."""

from core.sharing.exports import tables
from core.sharing.exports.base import Format
from core.sharing.workspace import Workspace


def write(work: Workspace) -> bytes:
    rows = tables.comparison(work)
    return tables.as_csv(tables.with_small_print(rows, work.scenario))


FORMAT = Format(
    title="Comparison (CSV)",
    holds="One row of figures for each layout.",
    suffix="-comparison.csv",
    mime="text/csv",
    write=write,
)
