from core.referee import evaluate
from core.solving.layout_draft import LayoutDraft
from core.studies.own_idea import LayoutChange

LAYOUT = ((100.0, 100.0), (300.0, 100.0), (500.0, 100.0))


def test_the_sentence_tells_energy_noise_and_broken_rules(hamlet):
    before = evaluate(hamlet, LAYOUT)
    assert LayoutChange(before, before).sentence.endswith("the same as at the start.")
    draft = LayoutDraft(LAYOUT).moved(2, (850, 500))
    said = LayoutChange(before, evaluate(draft.scenario(hamlet), draft.layout)).sentence
    assert "more than at the start; the loudest home goes up to" in said
    assert said.endswith("It breaks 1 rule.")
