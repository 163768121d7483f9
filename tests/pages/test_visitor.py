"""A visitor's work is kept, within bounds."""

from core.referee import evaluate
from core.scenario import Scenario, catalogue
from pages.parts.state.visitor import MOST_KEPT, MOST_OWN, Visitor
from pages.parts.state.visitor_store import VisitorStore

PAPER = catalogue.scenario("paper")


def test_an_upload_with_a_built_in_name_replaces_nothing():
    visitor, upload = Visitor(), PAPER.changed(turbines=3)
    visitor.open(upload)
    visitor.open(upload)
    assert visitor.site == f"{PAPER.name} (2)"
    assert visitor.scenario == upload
    assert visitor.sites[PAPER.name].current == PAPER


def test_only_the_oldest_uploads_are_dropped(small_site):
    visitor = Visitor()
    built_in = list(visitor.sites)
    for number in range(MOST_OWN + 2):
        visitor.open(Scenario.from_dict(small_site | {"name": f"Site {number}"}))
    assert list(visitor.sites) == built_in + [f"Site {n}" for n in range(2, MOST_OWN + 2)]


def test_keeping_never_overwrites_and_is_bounded():
    visitor = Visitor()
    made = [evaluate(visitor.scenario, [(x, 900)]) for x in range(MOST_KEPT + 1)]
    assert [visitor.keep(" Mine ", made[n]) for n in (0, 0, 1)] == ["Mine", "Mine", "Mine (2)"]
    for evaluation in made:
        visitor.keep("Mine", evaluation)
    assert len(visitor.kept) == MOST_KEPT
    assert visitor.kept[visitor.chosen].evaluation == made[-1]


def test_a_study_of_an_earlier_scenario_is_left_out_until_that_is_current_again():
    visitor = Visitor()
    opening = visitor.scenario
    visitor.remember_study("count", "study")
    visitor.change(opening.changed(turbines=3))
    assert visitor.studies() == {}
    visitor.change(opening)
    assert visitor.studies() == {"count": "study"}


def remembered(store, visitors):
    for visitor in visitors:
        store.remember(visitor)
    return [visitor for visitor in dict.fromkeys(visitors) if store.find(visitor.token)]


def test_the_store_forgets_whoever_was_seen_longest_ago():
    a, b, c = Visitor(), Visitor(), Visitor()
    assert remembered(VisitorStore(most=2), [a, b, a, c]) == [a, c]
    assert remembered(VisitorStore(most_values=2 * a.value_count()), [a, b, c]) == [b, c]
    assert remembered(VisitorStore(idle_s=-1), [a, b]) == [b]
    assert VisitorStore().find("") is None
