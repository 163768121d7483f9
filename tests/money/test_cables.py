import math
from collections import Counter
from itertools import product
from pathlib import Path

import numpy as np
import pytest
import yaml
from hypothesis import given, settings
from hypothesis import strategies as st

from core.money.cables import cable_tree
from core.scenario import catalogue

CHECKS = yaml.safe_load(Path(__file__).with_name("cable_checks.yaml").read_text(encoding="utf-8"))
# Coarse, so that points coincide and distances tie.
POINT = st.tuples(*[st.integers(-8, 8).map(lambda step: 250.0 * step)] * 2)


def fullest_feeder(parents):
    """Infinite if the links loop."""
    heads = []
    for turbine in range(len(parents)):
        for _ in parents:
            turbine = turbine if parents[turbine] < 0 else parents[turbine]
        if parents[turbine] >= 0:
            return math.inf
        heads.append(turbine)
    return max(Counter(heads).values())


def length_m(layout, substation, parents):
    return sum(math.dist(layout[i], [*layout, substation][j]) for i, j in enumerate(parents))


def checked(layout, substation, capacity):
    cables = cable_tree(layout, substation, capacity)
    turbines, parents = zip(*cables.links, strict=True)
    assert turbines == tuple(range(len(layout)))
    assert fullest_feeder(parents) <= capacity
    assert cables.length_m == pytest.approx(length_m(layout, substation, parents))
    return cables


@pytest.mark.parametrize("case", CHECKS.values(), ids=CHECKS)
def test_within_two_per_cent_of_the_best_known(case):
    layout = case["layout"]
    layout = catalogue.scenario(layout).layout if isinstance(layout, str) else layout
    found_m = checked(layout, case["substation"], case["capacity"]).length_m
    assert case["best_m"] * (0.9999 if case["proven"] else 0.9) <= found_m <= 1.02 * case["best_m"]
    unlimited_m = checked(layout, case["substation"], 500).length_m
    assert unlimited_m == pytest.approx(case["spanning_tree_m"], abs=0.1)


@settings(max_examples=60, derandomize=True, deadline=None)
@given(st.lists(POINT, min_size=1, max_size=25), POINT, st.integers(1, 9), st.randoms())
def test_any_layout_gets_one_valid_tree_in_any_order(layout, substation, capacity, random):
    def lines(points):
        ends = [*points, substation]
        return sorted((ends[i], ends[j]) for i, j in checked(points, substation, capacity).links)

    assert lines(layout) == lines(random.sample(layout, len(layout)))


@pytest.mark.parametrize("seed", range(5))
def test_five_turbines_get_the_best_of_all_trees(seed):
    substation, *layout = np.random.default_rng(seed).uniform(0, 2000, (6, 2)).tolist()
    trees = (tree for tree in product(range(-1, 5), repeat=5) if fullest_feeder(tree) <= 2)
    best_m = min(length_m(layout, substation, tree) for tree in trees)
    assert checked(layout, substation, 2).length_m == pytest.approx(best_m)


def test_no_turbines_need_no_cable():
    assert cable_tree([], (0, 0), 8).length_m == 0
