import numpy as np
import pytest

from core.charts.parts.map_geometry import view
from core.charts.parts.map_overlays import broken_rules, noise_contours
from core.charts.studies import study_figures
from core.physics import noise
from core.referee import evaluate
from core.scenario import catalogue
from core.sharing.storage.studies import study_from_dict

COMMUNITY = catalogue.scenario("community").changed(turbines=2, costs={"currency": "<i>$"})
LAYOUT = [(1200, 900), (2900, 1500)]
FOUND = {"status": "time_limit", "seconds": 1, "layout": LAYOUT}
NAMED = [{"name": name, "layout": LAYOUT} for name in ("<i>one</i>", "<i>two</i>")]


@pytest.mark.parametrize(
    ("kind", "inputs", "results", "figures"),
    [
        ("count", {"counts": [2]}, 1, 4),
        ("wind", {"layouts": NAMED}, 5, 1),
        ("wind", {"layouts": NAMED[:1]}, 0, 1),
        ("sensitivity", {"layout": LAYOUT}, 0, 1),
        ("noise", {"levels": [40]}, 2, 1),
        ("setback", {"levels": [900]}, 2, 1),
        ("setback", {"levels": [900]}, 0, 0),
    ],
)
def test_every_study_has_figures_in_which_names_stay_text(kind, inputs, results, figures):
    stored = {"kind": kind, "inputs": inputs, "results": [FOUND] * results}
    drawn = study_figures(study_from_dict(COMMUNITY, stored))
    assert len(drawn) == figures
    assert not any("<i>" in str(figure.to_dict()) for figure in drawn.values())


def test_contours_are_drawn_from_the_level_at_each_place():
    limit = noise_contours(COMMUNITY, LAYOUT, view(COMMUNITY))[-1]
    assert limit["contours"]["start"] == COMMUNITY.site.noise_limit_db
    place = [(limit["x"][60], limit["y"][25])]
    assert limit["z"][25, 60] == pytest.approx(noise.levels_db(COMMUNITY.turbine, LAYOUT, place)[0])


def test_a_broken_rule_is_marked_where_it_is_broken():
    (marks,) = broken_rules(COMMUNITY, evaluate(COMMUNITY, [(1350, 1700), LAYOUT[1]]))
    assert np.array_equal([marks["x"], marks["y"]], [[1350], [1700]])
    assert marks["text"] == ["Excluded area"]
