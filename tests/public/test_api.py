"""The names that `core` exports."""

import numpy as np
import pytest

import core


def test_every_exported_name_is_there_and_no_other():
    assert all(getattr(core, name).__doc__ for name in core.__all__)
    assert not hasattr(core, "requests")


def test_solve_takes_plain_data_and_numpy_numbers(small_site):
    scenario = core.load_scenario(small_site, turbines=np.int64(2))
    result = core.solve(scenario, model="search", seconds=np.float64(30), seed=np.int64(1))
    assert (result.status, len(result.layout)) == ("optimal", 2)
    assert core.evaluate(scenario, np.array(result.layout)) == result.evaluation


def test_compare_refuses_a_bad_model_before_it_runs_any(small_site):
    with pytest.raises(core.InputError, match="not 'som9'"):
        core.compare(small_site, models=["search", "som9"], seconds=600)


@pytest.mark.parametrize("source", [None, 5, [], "", "\0"])
def test_what_is_no_scenario_is_refused(source):
    with pytest.raises(core.InputError):
        core.load_scenario(source)
