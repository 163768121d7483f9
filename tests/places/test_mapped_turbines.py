"""The sizes that mappers give to turbines."""

import pytest

from core.places.assembly.other_turbines import turbine_like
from core.places.mapped import _turbine


@pytest.mark.parametrize(
    "written", ["2.3 MW", "2,3 MW", "2.300 MW", "2300 kW", "2,300 kW", "2.300kW", "2300.0 kW"]
)
def test_a_rating_reads_the_same_however_it_is_grouped(written):
    mapped = _turbine("key", "", {"generator:output:electricity": written})
    assert mapped.power_kw == pytest.approx(2300)


def test_a_hub_too_low_for_its_rotor_is_not_believed():
    made = turbine_like(_turbine("key", "", {"rotor:diameter": "130", "height:hub": "40"}))
    assert (made.diameter_m, made.hub_height_m) == (130, 130)
