"""What a new installation shows while it compiles."""

import subprocess
import sys

import pytest

import core
from core import paths
from core.scenario import catalogue
from core.search.first_placing import first_placing


@pytest.mark.parametrize("name", ["harrow-down", "community", "iea37-16"])
def test_the_first_placing_keeps_the_rules(name):
    scenario = catalogue.scenario(name)
    found = core.evaluate(scenario, first_placing(scenario))
    assert len(found.layout) == scenario.turbines and not found.violations


def test_it_is_empty_where_the_turbines_do_not_fit():
    assert not len(first_placing(catalogue.scenario("community").changed(turbines=55)))


def test_the_opening_site_needs_no_compiler():
    script = (
        "import sys; from core.scenario import catalogue; "
        "from core.search.first_placing import first_placing; "
        "first_placing(catalogue.scenario('harrow-down')); sys.exit('numba' in sys.modules)"
    )
    subprocess.run([sys.executable, "-c", script], check=True, cwd=paths.IMPORT_ROOT)
