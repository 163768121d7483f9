"""The figures of every layout as CSV."""

from core.sharing.exports import tables
from core.sharing.exports.base import Format
from core.sharing.workspace import Workspace


def write(work: Workspace) -> bytes:
    return tables.as_csv(tables.comparison(work))


FORMAT = Format(
    title="Comparison (CSV)",
    holds="One row of figures for each layout.",
    suffix="-comparison.csv",
    mime="text/csv",
    write=write,
)
