"""The page “How it works”: wakes, the models, the paper's results, and what is left out."""

import streamlit as st

from core import wording
from core.charts.three_in_a_row import row_chart, row_map, row_rows
from core.sharing.assumptions import NOT_MODELLED
from core.solving.registry import MODELS
from core.studies.paper_table import paper_table, where_behind, widest_gaps
from core.studies.three_in_a_row import MOST_ASIDE_M, MOST_GAP_M, ThreeInARow
from pages.parts import shell
from pages.parts.display import show
from pages.parts.forms import solver_options

POWER_COLUMNS = {
    "Paper: SOM1": "paper_som1_kw",
    "Paper: SOM3": "paper_som3_kw",
    "Paper: LSOM1": "paper_lsom1_kw",
    "Paper: LSOM2": "paper_lsom2_kw",
    "Ours: SOM3": "our_som_kw",
    "Ours: LSOM2": "our_lsom_kw",
}
GAP_COLUMNS = {
    "Paper: LSOM2 gap": "paper_gap_pct",
    "Ours: LSOM2 gap": "our_lsom_gap_pct",
    "Ours: SOM3 gap": "our_som_gap_pct",
}

shell.page("How it works", has_yields=False)
show.answer("A turbine leaves slower wind behind it, its wake. A good layout stays out of wakes.")


@st.fragment
def three_in_a_row() -> None:
    left, right = st.columns([4, 3], gap="medium")
    picture = left.container()
    first, second, aside = left.columns(3)
    row = ThreeInARow.of(
        first.slider("From 1 to 2", 100, MOST_GAP_M, 250, 10, "%d m"),
        second.slider("From 2 to 3", 100, MOST_GAP_M, 250, 10, "%d m"),
        aside.slider("Move 2 aside", -MOST_ASIDE_M, MOST_ASIDE_M, 0, 5, "%d m"),
    )
    with picture:
        alt = "Three turbines, and the wakes that they cast on each other"
        show.chart(row_map(row), None, key="about-map", alt=alt)
    with right:
        st.info(show.md(row.sentence), icon=":material/air:")
        show.chart(row_chart(row), row_rows(row), key="about-row", alt=row.sentence)


def beside_the_paper() -> None:
    st.markdown(
        "LSOM and SOM come from Zhang, Romero, Beck and Amon, *Solving Wind Farm Layout "
        "Optimization with Mixed Integer Programming and Constraint Programming*. They gave each "
        "model an hour on twelve test cases. To try one, choose **The paper's 2 km square** as the "
        "site."
    )
    table = paper_table()
    if not table:
        st.caption("This copy has no measured results: `python -m benchmarks.paper` makes them.")
        return
    show.paragraph(f"{widest_gaps(table)} {where_behind(table)}".strip())
    gaps, powers = st.tabs(["Proven gaps", "Mean power (kW)"])
    for tab, columns, written in (
        (gaps, GAP_COLUMNS, wording.gap),
        (powers, POWER_COLUMNS, wording.number),
    ):
        rows = [
            {"Case": case} | {title: written(row[column]) for title, column in columns.items()}
            for case, row in table.items()
        ]
        with tab:
            show.table(rows, alt="The paper's Table 1 beside our results")
    st.caption(
        "WR36-100-20 has 36 wind directions, 100 cells and 20 turbines. All powers are under "
        "accurate wakes. A dash is a model that could not start. **WR36 powers are not comparable "
        "with the paper's**: it shows that wind only as a picture, and the published reading of "
        "the picture that we use is windier. So its WR36 gaps are only a rough guide to ours. "
        "Our layouts come from a trial-and-error search that runs before the models' solvers."
    )


st.subheader("Try it: three turbines in a row", anchor=False)
st.markdown(
    "Where two wakes overlap, **simple wakes** add up the two losses. **Accurate wakes** combine "
    "them as a sum of squares, so that the stronger wake counts for most. Both are models: the "
    "second is the usual one, and the referee's. Move the turbines to see where the two part ways."
)
three_in_a_row()

st.subheader("The models", anchor=False)
st.markdown(
    "A model chooses where the turbines stand. Whichever one does, the same referee then works "
    "out what the layout makes, and that is the figure you see."
)
for index, (name, model) in enumerate(MODELS.items()):
    if index % 2 == 0:
        pair = st.columns(2, border=True)
    with pair[index % 2]:
        st.markdown(f"**{model.label}**  \n{model.plain}")
        fold = st.expander("In symbols", key=f"about-{name}", type="compact", on_change="rerun")
        if fold.open:
            for line in model.latex:
                fold.latex(line)
            fold.caption(solver_options.NOTATION)

st.subheader("What a proven gap means", anchor=False)
st.markdown(
    "There are far too many layouts to try them all, so the models that use a grid of positions "
    "also work out a **ceiling** that no layout on that grid can pass. The **gap** is the distance "
    "from the best layout found up to that ceiling. With a gap of 1 %, searching the grid for ever "
    "could gain 1 % at most, and may gain nothing."
    "\n\nThe proof holds for the model's grid and its own wake physics. That is why the tables "
    "call it the model's **own gap**. Turbines that stand off the grid may do better, and the gap "
    "says nothing about how well the wind is known."
)

st.subheader("Our results beside the paper's", anchor=False)
beside_the_paper()

st.subheader("What is not modelled", anchor=False)
st.markdown("\n".join(f"- **{subject}.** {words}" for subject, words in NOT_MODELLED.items()))
st.markdown(
    "Wakewise is for comparing ideas. Its yields have been checked against other programs, not "
    "against a farm's meters, and it does not replace a yield, noise or flicker assessment."
)
