"""The scorecard: its figures, its marks and its ties."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from core.referee import evaluate
from core.scenario import catalogue
from core.solving.named_layout import NamedLayout
from core.studies.scorecard import SAME, Scorecard

NEAR = [(700, 100), (700, 400), (700, 700)]
FAR = [(100, 100), (100, 400), (100, 700)]
NUDGED = [(103, 100), (103, 400), (103, 700)]


def rows_of(*columns):
    layouts = [NamedLayout(f"Plan {n}", s, evaluate(s, xy)) for n, (s, xy) in enumerate(columns)]
    return {row.key: row for row in Scorecard.of(layouts).rows}


def test_the_best_is_marked_with_any_too_close_to_notice(hamlet):
    rows = rows_of((hamlet, NEAR), (hamlet, FAR), (hamlet, NUDGED))
    assert list(rows) == ["energy", "value", "noise"]
    near, far, _ = rows["noise"].cells
    assert [cell.best for cell in rows["noise"].cells] == [False, True, True]
    assert far.text == f"{evaluate(hamlet, FAR).noise_db[0]:.1f} dB"
    assert far.change == f"{float(near.figure) - float(far.figure):.1f} dB quieter"


def test_a_row_without_a_noticeable_difference_is_a_tie(hamlet):
    energy = rows_of((hamlet, NEAR), (hamlet, FAR))["energy"]
    assert energy.tied
    assert [(cell.best, cell.change) for cell in energy.cells] == [(False, ""), (False, SAME)]


def test_each_layout_is_judged_in_its_own_scenario(hamlet):
    other = hamlet.changed(turbines=2, turbine=catalogue.turbine("v80-2mw"))
    other = other.with_site(substation=(0, 0), setback_m=500)
    rows = rows_of((hamlet, FAR), (other, NEAR[::2]))
    assert rows["turbines"].cells[1].text.startswith("2 × 2.00 MW")
    assert rows["limits"].cells[1].text.startswith("500 m from homes")
    energy_gwh = evaluate(other, NEAR[::2]).aep_gwh
    assert float(rows["energy"].cells[1].figure) == pytest.approx(energy_gwh, rel=1e-3)
    assert rows["cable"].cells[0].text == "–"
    assert not any(cell.best for cell in rows["cable"].cells)
    assert [cell.text for cell in rows["breaches"].cells] == ["All kept", "Breaks 2"]


def test_values_in_different_currencies_are_not_ranked(hamlet):
    euros = hamlet.changed(costs=hamlet.costs.changed(currency="EUR", price_per_mwh=200))
    cells = rows_of((hamlet, FAR), (euros, FAR))["value"].cells
    assert "USD" in cells[0].text
    assert "EUR" in cells[1].text
    assert not any(cell.best or cell.change for cell in cells)


@given(st.lists(st.lists(st.integers(0, 2000), min_size=4, max_size=4), min_size=1, max_size=4))
def test_a_better_or_equal_figure_is_never_unmarked_beside_a_marked_one(drawn):
    scenario = catalogue.scenario("harrow-down").changed(turbines=2)
    rows = rows_of(*((scenario, [(a, b), (c + 0.5, d)]) for a, b, c, d in drawn))
    for key, sign in {"energy": -1, "value": -1, "noise": 1, "flicker": 1, "cable": 1}.items():
        cells = rows[key].cells
        badness = [sign * float(cell.figure.replace("−", "-").replace(",", "")) for cell in cells]
        marked = [bad for bad, cell in zip(badness, cells, strict=True) if cell.best]
        assert [cell.best for cell in cells] == [bool(marked) and b <= max(marked) for b in badness]
