from itertools import combinations, product

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from core.errors import InputError
from core.referee import evaluate
from core.scenario import Scenario, catalogue
from core.sharing.storage.studies import study_from_dict, study_to_dict
from core.solving.options import Options
from core.solving.result import Result
from core.studies.owner_shares import (
    owner_shares,
    owners_sentence,
    owners_table,
    with_example_parcels,
)
from core.studies.owners import OwnerStudy, is_off, switched

CELLS = list(product((100, 300, 500), repeat=2))


def box(west, south, east, north):
    return [[west, south], [east, south], [east, north], [west, north]]


@pytest.fixture
def farms(small_site):
    """Ann has the top row and the middle one, Bob most of the bottom one. The wind is westerly."""
    small_site["site"]["parcels"] = [
        {"name": "Ann", "outline": box(0, 400, 600, 600)},
        {"name": "Bob", "outline": box(0, 0, 400, 200)},
        {"name": "Ann", "outline": box(0, 200, 600, 400)},
    ]
    costs = {"rent_pct": 5, "price_per_mwh": 80}
    return Scenario.from_dict(small_site | {"costs": costs})


def test_each_owner_gets_rent_on_their_own_turbines_delivered_energy(farms):
    found = evaluate(farms, [(100, 500), (100, 300), (500, 100)])
    ann, bob, nobody = shares = owner_shares(farms, found)
    lone_mwh = 0.3 * 12**3 * 8.76
    assert (ann.name, ann.parcels, ann.turbines) == ("Ann", 2, 2)
    assert ann.rent_per_year == pytest.approx(2 * lone_mwh * 0.97 * 0.98 * 80 * 0.05)
    assert (bob.turbines, bob.rent_per_year, nobody.name, nobody.turbines) == (0, 0, None, 1)
    assert owners_sentence(farms, shares) == (
        "Ann has 2 turbines, making 9.08 GWh and USD 34,500 in rent a year; no other owner has any."
    )
    assert [row["Owner"] for row in owners_table(farms, shares)][-1] == "Land in no parcel"


@pytest.mark.parametrize("name", catalogue.names("scenario"))
def test_example_parcels_cover_the_site(name):
    site = with_example_parcels(catalogue.scenario(name)).site
    covered = sum(shape.intersection(site.boundary).area for shape in site.parcel_shapes)
    assert covered == pytest.approx(site.boundary.area)


def test_the_cost_of_an_owner_is_that_of_brute_force(farms):
    def best_gwh(cells):
        return max(evaluate(farms, layout).aep_gwh for layout in combinations(cells, 3))

    study = OwnerStudy.of(farms, {"owner": "Ann"}).run(0.6)
    without = [cell for cell in CELLS if cell[1] == 100]
    assert study.cost_gwh == pytest.approx(best_gwh(CELLS) - best_gwh(without))
    assert study.sentence.startswith(f"Doing without Ann costs {study.cost_pct:.1f} % of the")
    assert study_from_dict(farms, study_to_dict(study)).table == study.table


def test_too_little_land_is_judged_by_the_turbines_that_were_placed(farms):
    study = OwnerStudy.of(farms.changed(turbines=5), {"owner": "Ann"}).run(0.6)
    assert study.sentence.endswith("room was found for only 3 of the 5 turbines.")


def test_an_owner_of_all_the_land_gets_a_sentence(farms):
    whole = farms.with_site(parcels=[{"name": "Ann", "outline": box(0, 0, 600, 600)}])
    study = OwnerStudy.of(whole, {"owner": "Ann"}).run(0.3)
    assert "closed parcels leave no land" in study.sentence
    assert study.table[1]["After wakes (GWh/yr)"] == "–"


def test_more_land_never_shows_less_energy(farms):
    study = OwnerStudy.of(farms, {"owner": "Bob"})

    def layouts(cells):
        return st.lists(st.sampled_from(cells), min_size=3, max_size=3, unique=True)

    @settings(max_examples=25, derandomize=True, deadline=None)
    @given(layouts(CELLS), layouts([(x, y) for x, y in CELLS if y > 200 or x > 400]))
    def check(anywhere, off_bob):
        results = [
            Result(variant, Options(), "time_limit", 1, evaluate(variant, layout))
            for variant, layout in zip(study.variants, (anywhere, off_bob), strict=True)
        ]
        done = study.with_results(results)
        assert done.cost_gwh >= 0
        assert not evaluate(study.variants[1], done.results[1].layout).violations

    check()


def test_an_owner_who_is_off_already_gives_the_same_two_variants(farms):
    off = switched(farms, "Ann", False)
    assert [parcel.allowed for parcel in off.site.parcels] == [False, True, False]
    assert (is_off(off, "Ann"), is_off(off, "Bob")) == (True, False)
    asked = {"owner": "Ann"}
    assert OwnerStudy.of(off, asked).variants == OwnerStudy.of(farms, asked).variants


def test_an_unknown_owner_is_refused_with_the_names_that_there_are(farms):
    with pytest.raises(InputError, match=r"Ann.* or .*Bob"):
        OwnerStudy.of(farms, {"owner": "Cy"})
    with pytest.raises(InputError, match=r"add site\.parcels"):
        OwnerStudy.of(farms.with_site(parcels=()), {"owner": "Ann"})
