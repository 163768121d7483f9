"""The details of a comparison: its layouts on maps, its predictions and what is proven."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import streamlit as st

from core import wording
from core.charts import differences
from core.charts.parts.map_geometry import view
from core.charts.predictions import predictions_chart
from core.charts.site_map import MapLayout, site_map, turbine_rows
from core.physics.superposition import SUPERPOSITIONS
from core.scenario import Scenario
from core.solving import sentences
from core.solving.named_layout import NamedLayout
from core.solving.registry import MODELS
from core.solving.result import Result
from core.studies.alike import grouped
from core.studies.compare import Comparison, Standing
from pages.parts.display import show


def side_by_side(scenario: Scenario, entries: Sequence[NamedLayout]) -> None:
    """A card for each distinct layout, all at one scale, with its differences from the best."""
    rivals = [entry.evaluation for entry in entries]
    bounds, cards = view(scenario, rivals), grouped(entries)
    for index, alike in enumerate(cards):
        if index % 2 == 0:
            pair = st.columns(min(2, len(cards)))
        with pair[index % 2].container(border=True, height="stretch", gap="xsmall"):
            made = alike.evaluation
            st.markdown(f"**{show.md(alike.title)}**")
            said = "The same layout: " * bool(alike.layouts[1:])
            said += f"{wording.energy(made.aep_gwh)} a year, {sentences.behind_best(made, rivals)}."
            broken = " :red-badge[Breaks a rule]" * bool(made.breaches)
            st.markdown(show.md(said) + broken)
            drawn = MapLayout.of(alike.leader)._replace(name=alike.title)
            marks = differences.difference_traces(alike)
            show.chart(
                site_map(scenario, [drawn], over=marks, bounds=bounds, height=300, compact=True),
                turbine_rows(made),
                key=f"compare-map-{index}",
                alt=f"The layout of {alike.title}",
            )
            show.paragraph(alike.difference)
    if cards[1:]:
        st.caption(differences.KEY)


def abbreviated(comparison: Comparison) -> list[NamedLayout]:
    """The layouts that were found, under their models' short names, for axes and tables."""
    found = ((result, NamedLayout.found_in(result)) for result in comparison.results)
    return [replace(layout, name=MODELS[result.model].short) for result, layout in found if layout]


def overlaid(comparison: Comparison, entries: list[NamedLayout]) -> None:
    """Two layouts of the visitor's choice on one map."""
    by_name = {entry.name: entry for entry in entries}
    best = [MODELS[r.model].short for r in map(comparison.best, SUPERPOSITIONS) if r]
    defaults = [*dict.fromkeys([*best, *by_name])] * 2
    with st.container(horizontal=True):
        one, other = (
            by_name[st.selectbox(label, by_name, list(by_name).index(default), filter_mode=None)]
            for label, default in zip(("Filled marks", "Hollow marks"), defaults, strict=False)
        )
    below, above = MapLayout.of(one), MapLayout.of(other)
    hollow = above.look._replace(symbol=above.look.symbol.removesuffix("-open") + "-open")
    show.chart(
        site_map(comparison.scenario, [below, MapLayout(above.name, above.evaluation, hollow)]),
        [{"Layout": e.name} | row for e in (one, other) for row in turbine_rows(e.evaluation)],
        key="compare-overlaid",
        alt="Two layouts on one map",
    )


def predictions(comparison: Comparison, entries: list[NamedLayout]) -> None:
    """Each model's prediction beside the referee's figure, and what is proven."""
    st.subheader("What each model predicted, and what its layout makes", anchor=False)
    st.caption("Every layout is re-evaluated in the same way, with accurate wakes.")
    show.chart(
        predictions_chart(
            [(MapLayout.of(e), e.result.model_power_kw if e.result else None) for e in entries]
        ),
        None,
        key="compare-predictions",
        alt="Each model's own prediction beside its layout's re-evaluated power",
    )
    standings = [standing for standing in comparison.standings if standing]
    standings += [comparison.standing(entry.evaluation) for entry in entries[len(standings) :]]
    show.table(list(map(_power_row, entries, standings)), alt="Each layout's power")
    st.subheader("What is proven", anchor=False)
    reported = any(result.reported for result in comparison.results)
    rows = [_proof_row(*pair, reported) for pair in zip(entries, standings, strict=True)]
    show.table(rows, alt="How far each layout can be from the best")
    st.caption(
        "**Own gap**: no layout on this grid beats this one by more than this, under the model's "
        "own physics. **Accurate gap**: the same, for every layout, under accurate "
        "(sum-of-squares) wakes. A dash means that nothing is proven, as for a layout off the "
        "grid. **Searches that agree**: independent searches that reached the same energy, which "
        "is evidence and not proof. Both improve with more time, under Options."
    )


def _power_row(entry: NamedLayout, standing: Standing) -> dict[str, Any]:
    return {
        "Layout": entry.name,
        "Own prediction": entry.result and wording.exact_power(entry.result.model_power_kw),
        "Re-evaluated": wording.exact_power(entry.evaluation.power_kw),
        "Wake loss": wording.percent(entry.evaluation.wake_loss_pct),
        "Simple wakes are off by": wording.percent(standing.linear_error_pct, signed=True),
    }


def _proof_row(entry: NamedLayout, standing: Standing, reported: bool) -> dict[str, Any]:
    result, gap_pct = entry.result, standing.squares_gap_pct
    return {
        "Layout": entry.name,
        "Own gap": result and sentences.gap_label(result),
        "Accurate gap": wording.gap(gap_pct) + " (reported)" * (reported and gap_pct is not None),
        "Searches that agree": result and _agreeing(result),
        "Found by": result and result.found_by,
        "Ended": result and sentences.status_label(result),
    }


def _agreeing(result: Result) -> str | None:
    if result.searches < 2:
        return None
    return f"{result.searches_agreeing} of {result.searches}" + " (reported)" * result.reported
