import pytest

import core
from core.errors import InputError
from core.solving.layout_draft import LayoutDraft

LAYOUT = ((100.0, 100.0), (300.0, 100.0), (500.0, 100.0))


def test_pins_follow_their_turbines():
    draft = LayoutDraft(LAYOUT).pin_toggled(2).moved(2, (710, 690)).removed(0).added((100, 700))
    assert draft.pins == ((710, 690),)
    assert draft.removed(1).pins == draft.pin_toggled(1).pins == ()


def test_the_rest_is_optimised_around_pins_and_out_of_areas_off_limits(hamlet):
    draft = LayoutDraft(LAYOUT).moved(0, (333, 444)).pin_toggled(0).with_off_limits((700, 700), 350)
    result = core.solve(draft.scenario(hamlet), model="search", seconds=0.5)
    after = draft.with_layout(result.layout)
    assert after.pins == ((333, 444),)
    assert len(after.layout) == 3
    assert all((x - 700) ** 2 + (y - 700) ** 2 >= 350**2 for x, y in after.layout)


def test_an_edited_table_drops_blank_rows_and_refuses_half_ones():
    draft = LayoutDraft(LAYOUT).with_rows([(0, 2, False), (None, None, True), (3, 4, True)])
    assert (draft.layout, draft.pins) == (((0, 2), (3, 4)), ((3, 4),))
    with pytest.raises(InputError, match="Turbine 1 has only one coordinate"):
        draft.with_rows([(1, None, False)])
    with pytest.raises(InputError, match="at least one turbine"):
        draft.with_rows([])
