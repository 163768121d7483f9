"""The figures of every layout as CSV."""

from core.sharing.exports import tables
from core.sharing.exports.base import Format
from core.sharing.work import Work


def write(work: Work) -> bytes:
    return tables.as_csv(tables.comparison(work))


FORMAT = Format(
    title="Comparison (CSV)",
    holds="One row of figures for each layout.",
    suffix="-comparison.csv",
    mime="text/csv",
    write=write,
)
