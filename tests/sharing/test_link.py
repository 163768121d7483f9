import base64
import zlib
from dataclasses import replace

import numpy as np
import pytest

from core.errors import InputError
from core.problem.candidates import candidates
from core.referee import evaluate
from core.scenario import Scenario, catalogue
from core.sharing.link import TooLongError, read_link, write_link
from core.sharing.workspace import Workspace
from core.solving.named_layout import NamedLayout

ADDRESS = "https://a-council-s-wind-farm-study.streamlit.app/compare"


def packed(work):
    link = write_link(work, ADDRESS)
    assert len(link) <= 2000
    return link.removeprefix(f"{ADDRESS}?link=")


def kept(scenario, layout, name="Mine"):
    return NamedLayout(name, scenario, evaluate(scenario, layout))


def test_scenario_layouts_and_gaps_come_back(work):
    back = read_link(packed(replace(work, chosen=work.results[0].layout)))
    assert (back.scenario, back.kept, back.studies) == (work.scenario, work.kept, ())
    for before, after in zip(work.results, back.results, strict=True):
        assert replace(before, history=(), reported=True) == replace(after, versions=())
    assert back.lead.result is back.results[0]


def test_only_the_chosen_layouts_travel(work):
    back = read_link(packed(work.only([work.layouts[1]])))
    assert [entry.evaluation for entry in back.layouts] == [work.results[1].evaluation]


def test_the_opening_scenario_fits_with_six_layouts(solved):
    scenario = catalogue.scenario("community")
    points, random = candidates(scenario), np.random.default_rng(0)
    picks = [random.choice(points, scenario.turbines, replace=False) for _ in range(6)]
    work = Workspace(scenario, tuple(solved(scenario, layout) for layout in picks))
    back = read_link(packed(work))
    for before, after in zip(work.results, back.results, strict=True):
        assert np.allclose(before.layout, after.layout, rtol=0, atol=0.005)
        assert after.power_kw == pytest.approx(before.power_kw, rel=1e-6)


def test_horns_rev_fits_with_a_layout_off_the_grid(solved):
    scenario = catalogue.scenario("horns-rev")
    layout = scenario.layout + np.random.default_rng(0).uniform(-50, 50, (80, 2))
    work = Workspace(scenario, (solved(scenario, layout, "free"),))
    back = read_link(packed(work))
    assert back.scenario == scenario
    assert back.results[0].power_kw == pytest.approx(work.results[0].power_kw, rel=1e-6)


def test_rounding_never_moves_a_turbine_into_a_wake(small_site):
    small_site["wake"] = {"model": "paper", "decay": 0.1}
    scenario = Scenario.from_dict(small_site)
    on_the_edge = kept(scenario, [(0, 0), (400, 60.0002)])
    filler = kept(scenario, np.random.default_rng(0).uniform(0, 60_000, (100, 2)))
    back = read_link(packed(Workspace(scenario, kept=(on_the_edge, filler))))
    assert back.kept[1].evaluation.layout != filler.evaluation.layout
    assert back.kept[0].evaluation.wake_loss_pct == 0


def test_too_much_offers_the_study_file(small_site):
    homes = np.random.default_rng(0).uniform(1000, 9000, (300, 2))
    small_site["site"]["homes"] = [{"x_m": x, "y_m": y} for x, y in homes]
    with pytest.raises(TooLongError, match="study file"):
        write_link(Workspace(Scenario.from_dict(small_site)), ADDRESS)


def test_every_cut_is_noticed(work):
    text = packed(work)
    for length in range(len(text)):
        with pytest.raises(InputError, match="cut short or damaged"):
            read_link(text[:length])


def test_no_changed_letter_gives_other_content(work):
    text = packed(work)
    for at in range(2, len(text)):
        try:
            back = read_link(text[:at] + ("A" if text[at] != "A" else "z") + text[at + 1 :])
        except InputError as error:
            assert "cut short or damaged" in str(error)
        else:  # It fell on bits that only fill up a byte.
            assert (back.scenario, back.kept) == (work.scenario, work.kept)


def test_it_outlasts_a_mail_program(work):
    text = packed(work)
    assert text[-1].isalnum()
    assert read_link(f"{text[:70]}\r\n {text[70:]}).").scenario == work.scenario


def test_a_newer_format_is_refused_by_name(work):
    with pytest.raises(InputError, match=r"format 4 .* update Wakewise"):
        read_link("4" + packed(work)[1:])


@pytest.mark.parametrize(
    ("content", "words"),
    [(b" " * 20_000_000, "limit of 1 MB"), (b"[" * 5000, "50 levels"), (b"[]", "cannot be opened")],
    ids=["large", "deep", "empty"],
)
def test_other_content_gets_a_sentence(content, words):
    text = "1." + base64.urlsafe_b64encode(zlib.compress(content) + b"\0").decode()
    with pytest.raises(InputError, match=words):
        read_link(text)
