"""The page “Share”: links, the report, study files and exports, and opening those of others."""

from collections.abc import Callable
from typing import Any
from urllib.parse import parse_qs, urlsplit

import streamlit as st

from core import limits, settings, wording
from core.charts.site_map import MapLayout, site_map, turbine_rows
from core.errors import InputError
from core.sharing import study_file
from core.sharing.exports import exports, map_features
from core.sharing.files import file_name
from core.sharing.link import PARAMETER, TooLongError, write_link
from core.sharing.report import write_report
from core.sharing.report.home_sheets import MOST_SHEETS
from core.sharing.workspace import Workspace
from pages.parts import navigation, shell
from pages.parts.display import show
from pages.parts.display.clipboard import copy_button
from pages.parts.forms import layout_picker
from pages.parts.state import session, sharing

visitor = shell.page("Share")
sharing.take_up_proposals(visitor)
work = sharing.gathered(visitor)
left_out_of_links = [study for study in work.studies if study is not work.tradeoffs]


def link_to(part: Workspace) -> str | None:
    """A link to this workspace, or None if it is too long for one."""
    try:
        page = sharing.first_page(part)
        return write_link(part, f"{session.home_address()}/{'' if page == 'explore' else page}")
    except TooLongError:
        return None


def contents() -> str:
    """What there is to share, in words."""
    counts = {
        ("proposal", None): len(work.proposals),
        ("layout", None): len(work.all_layouts) - len(work.proposals),
        ("study", "studies"): len(left_out_of_links),
    }
    held = [wording.count(number, *nouns) for nouns, number in counts.items() if number]
    return wording.listed(["this scenario", *held])


def download(label: str, write: Callable[[], bytes], name: str, mime: str, **look: Any) -> None:
    """A download button, whose file is made only when it is asked for."""
    st.download_button(
        label,
        write,
        name,
        mime,
        on_click="ignore",
        icon=":material/download:",
        **look,
    )


def link_card(whole: str | None) -> None:
    st.subheader("A link", anchor=False)
    if not (whole or link_to(work.only([]))):
        st.markdown(
            "This site has too much detail for a link, and nothing is dropped to make it fit. The "
            "study file holds it all: it opens with **Open a study file**, on the first page."
        )
        return
    st.markdown(
        "Paste it into a message. It carries the scenario and layouts in itself, and opens on the "
        "same maps and figures."
    )
    top = st.container()
    fold = st.expander("See the link, and choose what is in it", expanded=not whole, type="compact")
    named = {entry.name: entry for entry in work.all_layouts}
    link, names = whole, list(named)
    if len(named) > 1 and work.lead:
        default = names if whole else [entry.name for entry in work.proposals]
        if not (whole or (default and link_to(work.only(list(work.proposals))))):
            default = [work.lead.name]
        names = [name for name in named if fold.checkbox(show.md(name), name in default)]
        link = link_to(work.only([named[name] for name in names]))
    if link is None:
        fewer = "choose fewer layouts, or " * (len(names) > 1)
        top.warning(
            f"This is too much for a link: {fewer}send the study file, which holds it all.",
            icon=":material/link_off:",
        )
        return
    with top:
        copy_button("Copy the link", link, key="share-copy")
    fold.code(link, language=None, wrap_lines=True)
    said = ["Anyone who has the link can read what is in it."]
    if work.tradeoffs and work.tradeoffs.whole_frontier:
        said.append("It has the proposals, and the study file has every option that was found.")
    if left_out_of_links:
        said.append("Studies go in the study file and the report, and not in a link.")
    if urlsplit(link).hostname in ("localhost", "127.0.0.1", "::1"):
        said.append(
            "Wakewise is running on this computer alone, so others need to paste the link into "
            "the Share page of their own Wakewise."
        )
    st.caption(" ".join(said))


def files_cards(study_first: bool) -> None:
    name = work.scenario.name
    report, study = st.columns(2, border=True)[:: -1 if study_first else 1]
    with report:
        st.subheader("A report", anchor=False)
        holds = "The proposals on one page, and then the detail" if work.tradeoffs else ""
        holds = holds or "The answer, maps and assumptions"
        st.markdown(f"{holds}. It opens offline, and prints on A4.")
        page = file_name(name, suffix="-report.html")
        has_homes = bool(work.lead and work.scenario.site.homes)
        sheets = has_homes and st.checkbox(
            "Add a sheet for each home",
            help="One page to hand to each household: its figures, its view and its flicker. "
            f"There is room for the {MOST_SHEETS} most affected.",
        )
        download(
            "Download the report",
            lambda: write_report(work, sheets),
            page,
            "text/html",
            type="primary",
        )
    with study:
        st.subheader("A study file", anchor=False)
        st.markdown("All your data and results, to open here later or to send to an analyst.")
        saved = file_name(name, suffix=study_file.SUFFIX)
        download(
            "Download the study file",
            lambda: study_file.write_study(work),
            saved,
            "application/json",
            type="primary" if study_first else "secondary",
        )


def for_other_programs() -> None:
    st.subheader("For other programs", anchor=False)
    figures, picture = st.columns([2, 3], gap="medium")
    with figures:
        if lead := work.lead:
            layout_picker.choose(visitor)
        for export in exports(work):
            download(
                export.title, export.write, export.name, export.mime, help=export.holds, width=240
            )
        if not map_features.is_georeferenced(work.scenario):
            st.caption("GeoJSON and KML need a site that is tied to a place on the Earth.")
    with picture:
        show.chart(
            site_map(work.scenario, [MapLayout.of(lead)] if lead else [], height=400),
            turbine_rows(lead.evaluation) if lead else None,
            key="share-map",
            alt="The layout that is exported",
        )
        st.caption(
            "For a picture of this or any other chart, point at it or tap it, and press the "
            ":material/photo_camera: camera at its top right."
        )


def opening(read: Callable[[], Workspace | None]) -> Callable[[], None]:
    """A callback that opens what `read` returns, so that the sidebar shows it at once."""

    def callback() -> None:
        try:
            if opened := read():
                sharing.adopt(visitor, opened)
                st.session_state["share-outcome"] = opened.scenario.name
        except InputError as error:
            st.session_state["share-outcome"] = error

    return callback


def uploaded() -> Workspace | None:
    """The workspace in the uploaded study file, if there is one."""
    file = st.session_state["share-file"]
    return file and study_file.read_study(file.getvalue(), file.name, settings.max_seconds())


def pasted() -> Workspace | None:
    """The workspace in the pasted link, if there is one."""
    text = st.session_state["share-link"].strip()
    found = parse_qs(text.partition("?")[2]).get(PARAMETER)
    if text and not found:
        raise InputError(
            f"That is not a Wakewise link, which has ?{PARAMETER}= in it: copy it again."
        )
    return sharing.opened_link(found[0].partition("#")[0]) if found else None


def open_card() -> None:
    st.subheader("Open what someone sent you", anchor=False)
    file, link = st.columns(2, gap="medium")
    file.file_uploader(
        "Study file",
        max_upload_size=max(settings.upload_bytes() // limits.MB, 1),
        key="share-file",
        on_change=opening(uploaded),
    )
    link.text_input("Or paste a link", key="share-link", on_change=opening(pasted))
    outcome = st.session_state.pop("share-outcome", None)
    if isinstance(outcome, InputError):
        show.problem(outcome)
    elif outcome is not None:
        st.success(f"Opened **{show.md(outcome)}**. Its figures were worked out afresh.")
        page = sharing.first_page(work)
        st.page_link(navigation.page(page), label=f"See it on {navigation.ROUTES[page].title}")


whole = link_to(work)
ways = "a link, a report or a study file" if whole else "a study file or a report"
show.answer(f"Send {contents()} as {ways}.")
if any(not batch.finished for batch in visitor.batches.values()):
    st.info("A solve is still running, and is left out until it ends.", icon=":material/info:")
if not whole:
    files_cards(study_first=True)
with st.container(border=True):
    link_card(whole)
if whole:
    files_cards(study_first=False)
for_other_programs()
open_card()
