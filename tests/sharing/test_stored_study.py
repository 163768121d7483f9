import json

import pytest

from core.errors import InputError
from core.sharing.storage.studies import STUDIES, study_from_dict, study_to_dict

CELLS = [(100, 100), (100, 700), (300, 300), (700, 100)]
INPUTS = {
    "count": {"counts": [2, 4]},
    "wind": {"layouts": [{"name": "<b>Mine</b>", "layout": CELLS[1:]}]},
    "sensitivity": {"layout": CELLS},
    "wake-laws": {"layout": CELLS},
    "noise": {"levels": [30, 45]},
    "setback": {"levels": [500, 2000], "asked": 600},
    "flicker": {"levels": [30, 100]},
    "owner": {"owner": "West"},
    "tradeoffs": {},
    "simple-wakes": {"most_counts": 2},
}


@pytest.fixture(params=STUDIES)
def study(request, hamlet, found):
    parcel = {"name": "West", "outline": [[0, 300], [200, 300], [200, 500], [0, 500]]}
    scenario = hamlet.with_site(latitude_deg=54, parcels=[parcel])
    asked = STUDIES[request.param].of(scenario, INPUTS[request.param])
    return asked.with_results([found(v, CELLS[: v.turbines]) for v in asked.variants])


def test_a_stored_study_says_the_same_when_it_is_read_back(study):
    back = study_from_dict(study.scenario, json.loads(json.dumps(study_to_dict(study))))
    assert (back.sentence, back.notes, back.table) == (study.sentence, study.notes, study.table)
    assert back.table


def test_a_stored_study_with_the_wrong_results_is_refused(hamlet):
    stored = {"kind": "count", "inputs": {"counts": [2]}}
    result = {"status": "time_limit", "seconds": 1, "layout": CELLS}
    with pytest.raises(InputError, match="has 2 results where it needs 1"):
        study_from_dict(hamlet, stored | {"results": [result] * 2})
    with pytest.raises(InputError, match="layout of 4 turbines where it needs 2"):
        study_from_dict(hamlet, stored | {"results": [result]})
    with pytest.raises(InputError, match="must be one of count"):
        study_from_dict(hamlet, stored | {"kind": "tides"})
