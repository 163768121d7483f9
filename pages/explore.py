"""The page “Explore”: what would this farm look like, and what would it make?"""

import streamlit as st

from core import wording
from core.charts.by_direction import direction_rows, output_by_direction
from core.charts.parts.map_geometry import view
from core.charts.parts.wake_overlay import wake_columns, wake_layer
from core.charts.site_map import bare_turbines, site_map, turbine_rows
from core.charts.wind_rose import rose_rows, wind_rose
from core.physics.wind_rose import WindRose
from core.search.first_placing import first_placing
from core.solving import sentences, surroundings
from core.solving.named_layout import NamedLayout
from core.studies.directions import OutputByDirection
from pages.parts import navigation, shell
from pages.parts.display import show
from pages.parts.forms import layout_picker, questions, remedies, study_opener
from pages.parts.running import improving
from pages.parts.state import layouts, session

MAP_AND_FIGURES = (2, 1)

visitor = shell.page("Explore")
scenario = visitor.scenario
rose = WindRose.of(scenario)
mean_speed_ms = scenario.wind.mean_speed_ms(scenario.turbine.hub_height_m)
commonest, typical = 5 * round(rose.commonest_deg / 5) % 360, min(max(round(mean_speed_ms), 1), 30)


def wind_to_draw() -> tuple[int, int]:
    """Sliders for the direction and speed at which wakes are drawn; returns both."""
    # Keyed by their defaults, so that another wind starts from its own direction and speed.
    from_deg = st.select_slider(
        "Draw wakes for wind from",
        range(0, 360, 5),
        commonest,
        format_func=lambda deg: f"{deg}° {wording.compass(deg)}",
        help="This changes only the picture. The figures are for a whole year of wind.",
        key=f"explore-from-{commonest}",
    )
    speed_ms = st.slider("Blowing at", 1, 30, typical, format="%d m/s", key=f"explore-at-{typical}")
    return from_deg, speed_ms


@st.fragment
def map_and_figures(current: NamedLayout) -> None:
    left, right = st.columns(MAP_AND_FIGURES, gap="medium")
    from_deg, speed_ms = commonest, typical
    if not session.is_first_sight():
        with right.container(border=True, gap="xsmall"):
            from_deg, speed_ms = wind_to_draw()
    drawn = show.with_one_to_beat(current)
    bounds, layout = view(scenario, [each.evaluation for each in drawn]), current.evaluation.layout
    wakes = wake_layer(scenario, layout, bounds, from_deg, speed_ms)
    seen = wake_columns(scenario, layout, from_deg, speed_ms)
    with left:
        show.chart(
            site_map(scenario, drawn, under=[wakes], from_deg=from_deg, bounds=bounds, height=490),
            [a | b for a, b in zip(turbine_rows(current.evaluation), seen, strict=True)],
            key="explore-map",
            alt="Where the turbines stand, and the slowed wind behind each",
        )
    if not session.is_first_sight():
        with right:
            show.headline_figures(scenario, current.evaluation)


def layout_choice(current: NamedLayout) -> None:
    with st.container(horizontal=True, vertical_alignment="bottom"):
        layout_picker.choose(visitor)
        if current.name == layouts.QUICK:
            label = "A quick search found this: **try the models**"
            st.page_link(navigation.page("solve"), label=label)


def show_rose() -> None:
    st.subheader("Where the wind comes from", anchor=False)
    prevailing = rose.prevailing_deg
    whence = "All round" if prevailing is None else f"Most often {wording.compass(prevailing)}"
    summary = f"{whence}; {surroundings.mean_wind(scenario)} on average."
    st.caption(show.md(summary))
    show.chart(wind_rose(rose), rose_rows(rose), key="explore-rose", alt=summary)


def show_output(current: NamedLayout) -> None:
    st.subheader("Output by wind direction", anchor=False)
    output = OutputByDirection.all_round(scenario, current.evaluation.layout)
    st.caption(show.md(output.sentence))
    show.chart(
        output_by_direction(output),
        direction_rows(output),
        key="explore-directions",
        alt=output.sentence,
    )


def site_while_warming_up() -> None:
    """Shows a first placing while this process makes its first quick layout."""
    slot = st.empty()
    if not layouts.WARM.is_set():
        with slot.container():
            show.answer("Placing the turbines. This takes a few seconds, the first time only.")
            with st.columns(MAP_AND_FIGURES, gap="medium")[0]:
                placed = site_map(scenario, over=[bare_turbines(first_placing(scenario))])
                show.chart(placed, None, key="explore-warming", alt="A first placing")
        layouts.quick(visitor)
        slot.empty()


site_while_warming_up()
improving.take_result(visitor)
try:
    current = layouts.current(visitor)
except layouts.NoLayoutError as error:
    remedies.no_layout(visitor, error.result)
    show.chart(site_map(scenario), None, key="explore-site", alt="The site, without turbines")
    improving.watch(visitor, error.result)
    st.stop()

show.answer(sentences.yield_sentence(current.evaluation))
words, onward = st.columns(MAP_AND_FIGURES, gap="medium", vertical_alignment="center")
words.markdown(
    "A **wake** is the slower wind behind a turbine, shaded on the map. A turbine that stands in "
    "one makes less."
)
if onward.button(
    "See the options and their costs", width="stretch", type="primary", icon=":material/balance:"
):
    st.switch_page(navigation.page("tradeoffs"))
show.say_if_beaten(scenario, current.evaluation)
show.broken_rules(current.evaluation)
map_and_figures(current)
session.let_the_map_go_first((scenario.fingerprint, current.evaluation.layout))
show.ground_and_neighbours(scenario, current.evaluation)
layout_choice(current)
st.subheader("Ask a question", anchor=False)
with st.container(horizontal=True, gap="xsmall"):
    questions.offer(visitor)
    study_opener.offer(visitor)

left, right = st.columns([2, 3], gap="medium")
with left:
    show_rose()
with right:
    show_output(current)
# Last, because a worker that is starting slows the page.
improving.watch(visitor, layouts.quick(visitor))
