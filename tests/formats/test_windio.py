"""Whatever limits the land in a windIO system is used, and the rest is used or named."""

import copy
from pathlib import Path

import pytest
import yaml

from core.errors import InputError
from core.formats.options.questions import AmbiguityError

SYSTEM = yaml.safe_load((Path(__file__).parent / "misread/windio_linear.yaml").read_text())
del SYSTEM["attributes"]
WEST = {"x": [0, 1000, 1000, 0], "y": [0, 0, 3000, 3000]}
SOUTH = {"x": [0, 3000, 3000, 0], "y": [0, 0, 1000, 1000]}
DISC = {"center": {"x": 2000, "y": 2000}, "radius": 564.19}  # 1 km².


@pytest.fixture
def system(read):
    def changed(changes, **choices):
        data = copy.deepcopy(SYSTEM)
        for path, value in changes.items():
            *parents, key = path.split(".")
            inner = data
            for parent in parents:
                inner = inner.setdefault(parent, {})
            inner[key] = value
        return read(yaml.safe_dump(data), "system.yaml", **choices)

    return changed


LAND = "optimisation.constraints.area_constraints"


@pytest.mark.parametrize(
    ("changes", "net_km2"),
    [
        ({f"{LAND}.parcels": {"polygons": [WEST, SOUTH]}}, 5),
        ({f"{LAND}.parcels": {"circle": DISC}}, 1),
        ({f"{LAND}.exclusion_zones": {"circle": DISC}}, 8),
        ({f"{LAND}.exclusion_zones": [{"circle": DISC}, WEST]}, 5),
        ({f"{LAND}.exclusion_zones": {"polygons": [WEST]}, "site.exclusions.circle": DISC}, 5),
        ({f"{LAND}.parcels.polygons": [WEST], f"{LAND}.exclusion_zones.polygons": [SOUTH]}, 2),
        ({"optimization.constraints.area_constraints.parcels.polygons": [WEST]}, 3),
    ],
)
def test_whatever_limits_the_land_is_used(system, changes, net_km2):
    found = system(changes)
    assert (found["area_km2"], found["net_area_km2"]) == pytest.approx((9, net_km2), rel=0.002)


def test_a_zone_with_no_shape_is_refused(system):
    with pytest.raises(InputError, match="exclusion_zones has neither"):
        system({f"{LAND}.exclusion_zones": ["north marsh"]})


@pytest.mark.parametrize("given", [520, {"radius": 520}, {"major_axis": 520, "minor_axis": 300}])
def test_the_least_spacing_is_kept(system, given):
    found = system({"optimisation.constraints.minimum_spacing": given})
    assert found.parsed.scenario.min_spacing_m == pytest.approx(520)


def test_version_1_s_wake_model_is_used(system):
    found = system({"attributes.analyses.wake_model.name": "Jensen"})
    assert found.parsed.scenario.wake.model == "jensen"


@pytest.mark.parametrize(
    ("path", "value", "word"),
    [
        ("attributes.analysis.superposition_model.ws_superposition", "Max", "Max"),
        ("attributes.analysis.wind_deficit_model.name", "TurbOPark", "TurbOPark"),
        ("attributes.analysis.blockage_model.name", "Rathmann", "Rathmann"),
        ("optimisation.constraints.maximum_depth", 40, "maximum_depth"),
        ("site.bathymetry.depth", [30], "bathymetry"),
        ("site.energy_resource.wind_resource.turbulence_intensity.data", 0.1, "turbulence"),
        ("wind_farm.electrical_substations", [{}], "substations"),
    ],
)
def test_what_is_not_followed_is_named(system, path, value, word):
    assert word in system({path: value}).notes


def test_a_part_of_a_system_names_the_rules_that_it_leaves(system):
    notes = system({"optimisation.constraints.minimum_spacing.radius": 500}, kind="site").notes
    assert "Not used: minimum_spacing." in notes


def test_several_farms_are_asked_about_and_several_layouts_are_offered(system):
    farm, small = SYSTEM["wind_farm"], {"coordinates": {"x": [0, 900], "y": [0, 0]}}
    farms = {"wind_farm": [farm, farm | {"name": "g", "layouts": [small]}]}
    with pytest.raises(AmbiguityError, match=r"--layout f\|g"):
        system(farms)
    assert system(farms, layout="g")["turbine_count"] == 2
    layouts = {"wind_farm.layouts": [*farm["layouts"], small]}
    assert "and not 'layout 2'" in system(layouts).notes
    assert system(layouts, layout="layout 2")["turbine_count"] == 2
