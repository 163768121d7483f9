"""The page “Compare”: does the simple wake model mislead, next to the accurate one?"""

from dataclasses import replace
from functools import partial

import streamlit as st

from core import settings, wording
from core.charts.parts import style
from core.charts.parts.description import LineChart
from core.charts.parts.plotly_figure import plotly_figure
from core.charts.simple_wakes import errors_chart, value_chart
from core.jobs.request import Request
from core.jobs.supervisor import STOPPED
from core.physics.superposition import SUPERPOSITIONS
from core.scenario import catalogue
from core.solving.named_layout import NamedLayout
from core.solving.registry import MODELS, PAPER_MODELS
from core.studies.compare import Comparison, is_idle
from core.studies.simple_wakes import METHOD, SimpleWakesStudy
from pages.parts import navigation, shell
from pages.parts.display import compared, show
from pages.parts.forms import questions, remedies, solver_options
from pages.parts.running import jobs
from pages.parts.state import layouts
from pages.parts.state.bindings import remembered
from pages.parts.state.visitor import Batch

# The keys of the page's two batches. The counts go first, and give the provisional verdict.
MODELS_KEY, COUNTS_KEY = "compare", "compare-counts"
SECONDS_EACH = 1.5
COUNTS_SECONDS_PER_SECOND = 2
LARGE_ERROR_CASE = "iea37-36"

visitor = shell.page("Compare")


def controls() -> None:
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
        pressed = st.button("Compare", type="primary", icon=":material/play_arrow:", key="compare")
        with st.popover("Options", icon=":material/tune:"):
            seconds = jobs.time_limit(visitor, "compare-seconds", SECONDS_EACH, "Time for each")
            names = st.pills(
                "Models",
                list(MODELS),
                selection_mode="multi",
                format_func=lambda name: MODELS[name].short,
                **remembered(visitor, "compare-models", list(PAPER_MODELS)),
            )
            options = solver_options.controls(visitor, "compare")
        case = catalogue.scenario(LARGE_ERROR_CASE)
        if not visitor.is_current(case):
            st.button(
                "See a case with a large error",
                type="tertiary",
                icon=":material/trending_down:",
                help=f"Goes to the built-in site “{case.name}”. Yours stays in the list of sites.",
                on_click=open_case,
            )
    earlier = visitor.batches.get(MODELS_KEY)
    if questions.just_asked("compare"):
        pressed = not (earlier and visitor.is_current(earlier.scenario))
    if pressed and not names:
        show.problem("No model is chosen: pick some under Options.")
    elif pressed:
        solve = partial(Request.solve, visitor.scenario, seconds=seconds, **options)
        # SOM1 goes last: its solver often leaves a worker that must be replaced, which takes time.
        chosen = sorted((name for name in MODELS if name in names), key=lambda name: name == "som1")
        start([solve(model=name) for name in chosen])


def open_case() -> None:
    visitor.open(catalogue.scenario(LARGE_ERROR_CASE))
    questions.ask("compare")


def start(requests: list[Request]) -> None:
    """Starts the search over counts and then the models, or neither."""
    study, options = SimpleWakesStudy.of(visitor.scenario, {}), requests[0].options
    seconds = min(round(COUNTS_SECONDS_PER_SECOND * options.seconds, 1), settings.max_seconds())
    both_batches().stop()
    if batch := jobs.start(visitor, MODELS_KEY, [study.request(seconds, options.seed), *requests]):
        visitor.put_batch(COUNTS_KEY, replace(batch, tickets=batch.tickets[:1], context=study))
        visitor.batches[MODELS_KEY] = replace(batch, tickets=batch.tickets[1:])


def both_batches() -> Batch:
    """Every ticket of the page, for one progress bar and one Stop."""
    held = filter(None, map(visitor.batches.get, (COUNTS_KEY, MODELS_KEY)))
    return Batch(visitor.scenario, tuple(ticket for batch in held for ticket in batch.tickets))


def counts_study() -> SimpleWakesStudy | None:
    """The search over counts that goes with the models' batch, at today's costs. While it runs,
    only the visitor's own count is put before the referee."""
    batch, models = visitor.batch(COUNTS_KEY), visitor.batch(MODELS_KEY)
    if not batch or (models and models.scenario.fingerprint != batch.scenario.fingerprint):
        return None
    study: SimpleWakesStudy = replace(batch.context, scenario=batch.scenario)
    if not batch.finished:
        return study.with_results(batch.tickets[0].results(first=2))
    study = study.with_results(batch.results())
    if st.session_state.get("compare-study") != study:  # The one that is held has its figures.
        st.session_state["compare-study"] = study
    study = st.session_state["compare-study"]
    if study.points and visitor.is_current(batch.scenario):
        visitor.remember_study(COUNTS_KEY, study)
    return study


def draw(chart: LineChart, key: str) -> None:
    st.markdown(f"**{chart.title}**")
    show.chart(plotly_figure(chart), None, key=key, alt=chart.title)


def live(batch: Batch) -> None:
    """What is shown while the searches run."""
    jobs.progress_and_stop(MODELS_KEY, both_batches())
    show.mark_if_earlier(visitor, batch.scenario)
    study = counts_study()
    finding = study.own.finding if study and study.own else None
    if not finding and (models := visitor.batch(MODELS_KEY)):
        finding = Comparison(models.results()).finding
    if not finding:
        show.answer("Does the simple wake model mislead here?")
        return
    show.answer(finding.sentence)
    st.markdown(
        ":gray-badge[Provisional] From a quick search, while the models work. "
        + show.md(study.consequence if study else "")
    )
    if study and study.points[1:]:
        draw(errors_chart(study), "compare-errors")


def errors(study: SimpleWakesStudy) -> None:
    draw(errors_chart(study), "compare-errors")
    show.paragraph(study.sentence)
    st.caption(METHOD)
    show.study_table(study, "compare-errors")


def value(study: SimpleWakesStudy) -> None:
    draw(value_chart(study), "compare-value")
    st.caption(
        "Each model advises the count that it forecasts to be worth most. What that advice costs "
        "is the difference between the two layouts, both re-evaluated. Deep losses are only in "
        "the table."
    )
    st.page_link(navigation.page("count"), label="Change the costs, or look at one count")
    show.study_table(study, "compare-value")


def maps(comparison: Comparison, others: list[NamedLayout]) -> None:
    show.paragraph(comparison.verdict_sentences[0] if comparison.finding else "")
    found = list(filter(None, map(NamedLayout.found_in, comparison.paired)))
    compared.side_by_side(comparison.scenario, [*found, *others])
    best = max((entry.evaluation for entry in found), key=lambda made: made.power_kw)
    show.ground_and_neighbours(comparison.scenario, best)
    if st.toggle("Overlay two layouts", key="compare-overlay"):
        compared.overlaid(comparison, compared.abbreviated(comparison) + others)


def had_no_time(comparison: Comparison) -> bool:
    """Whether the models of one kind were stopped without a layout or are still at their start, as
    on a very large site."""
    if not comparison.finding:
        return was_stopped(comparison)
    return any(is_idle(best) for best in map(comparison.best, SUPERPOSITIONS) if best)


def was_stopped(comparison: Comparison) -> bool:
    return any(STOPPED in result.message for result in comparison.results)


def finished(batch: Batch) -> None:
    """The answer and its picture, with the other pictures behind tabs."""
    results = sorted(batch.results(), key=lambda result: list(MODELS).index(result.model))
    comparison, study = Comparison(results), counts_study()
    earlier = show.mark_if_earlier(visitor, batch.scenario)
    if not (found := compared.abbreviated(comparison)):
        if study and study.own and was_stopped(comparison):
            study_alone(study)
        else:
            remedies.no_layout(visitor, comparison.results[0], comparison.verdict)
        return
    own = layouts.to_beat(batch.scenario)
    others = [*([own] if own else []), *([] if earlier else layouts.kept(visitor))]
    finding, (verdict, *remarks) = comparison.finding, comparison.verdict_sentences
    if study and study.own and had_no_time(comparison):
        finding = study.own.finding
        remarks.insert(0, "That is from a quick search.")
    elif not finding:
        remarks.append(comparison.misjudgement)
    elif not finding.is_settled:
        remarks.insert(0, verdict)
    show.answer(finding.sentence if finding else verdict)
    if comparison.results[0].options.as_published:
        st.badge("As published", color="gray")
    show.paragraph(*remarks, *([study.consequence, *study.cautions] if study else []))
    views = {
        "Layouts": partial(maps, comparison, others),
        "Proof": partial(compared.predictions, comparison, found + others),
    }
    if study and study.points[1:]:
        by_count = {"Errors": partial(errors, study), "Value": partial(value, study)}
        is_where = not finding or finding.misleads_where
        views = ({"Layouts": views["Layouts"]} if is_where else {}) | by_count | views
    for tab, view in zip(
        st.tabs(list(views), key="compare-view", on_change="rerun"), views.values(), strict=True
    ):
        if tab.open:
            with tab:
                view()


def study_alone(study: SimpleWakesStudy) -> None:
    """For a study that was stopped before the models began, or was shared without them."""
    show.answer(study.own.finding.sentence if study.own else study.sentence)
    show.paragraph("The models have not run: press Compare.", study.consequence, *study.cautions)
    if study.points[1:]:
        errors(study)


def before_comparing() -> None:
    show.answer(
        "Does the simple wake model mislead about how much a farm makes, or where to build?"
    )
    simple, accurate = st.columns(2, border=True)
    simple.markdown(
        f':color[◆]{{foreground="{style.ORANGE}"}} **Simple wakes (LSOM)**\n\nAdds up what each '
        "wake would cost by itself. That is easy to optimise, but too gloomy where wakes overlap."
    )
    accurate.markdown(
        f':color[●]{{foreground="{style.BLUE}"}} **Accurate wakes (SOM)**\n\nLets the strongest '
        "wake count for most. That is closer to what is measured, but much harder to optimise."
    )
    turbines = wording.count(visitor.scenario.turbines, "turbine")
    st.markdown(
        f"Press Compare, and both lay out your {turbines}, then fewer and more. One referee scores "
        "every layout."
    )
    st.page_link(navigation.page("about"), label="See the difference on three turbines")


jobs.warm_up()
controls()
if running := [k for k in (MODELS_KEY, COUNTS_KEY) if (b := visitor.batch(k)) and not b.finished]:
    if jobs.follow(visitor, running[0], live, with_progress=False, every_s=0.5):
        st.rerun()
elif batch := visitor.batch(MODELS_KEY):
    finished(batch)
elif (shared := counts_study()) and visitor.is_current(shared.scenario):
    study_alone(shared)
else:
    before_comparing()
