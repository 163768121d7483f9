import pytest

from core.physics.wind_rose import WindRose
from core.scenario import catalogue

COMMUNITY = catalogue.scenario("community")


def test_the_rose_keeps_a_regimes_own_sectors():
    scenario = catalogue.scenario("horns-rev")
    given = [sector.share / scenario.wind.total_share for sector in scenario.wind.sectors]
    assert WindRose.of(scenario).shares.sum(axis=1) == pytest.approx(given)


@pytest.mark.parametrize(("name", "from_deg"), [("wr1", 270), ("wr36", 310), ("all-round", None)])
def test_prevailing_direction(name, from_deg):
    assert WindRose.of(COMMUNITY.changed(wind=catalogue.wind(name))).prevailing_deg == from_deg
