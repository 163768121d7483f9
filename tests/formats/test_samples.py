"""Real public files give the figures that were worked out for them independently."""

import pytest
import yaml

from core.formats import recognise
from core.formats.loading.scenario_file import read_scenario
from core.formats.options.choices import Choices
from core.formats.options.context import ReadContext
from core.referee import evaluate

TOLERANCES = {
    **dict.fromkeys(("mean_speed_ms", "rated_power_kw", "power_kw_at_8ms", "ct_at_8ms"), 0.002),
    **dict.fromkeys(("area_km2", "net_area_km2", "min_spacing_m"), 0.003),
    **dict.fromkeys(("height_m", "prevailing_from_deg", "rows_used", "rows_skipped"), 0),
    **dict.fromkeys(("rotor_diameter_m", "hub_height_m", "turbine_count"), 0),
    **dict.fromkeys(("points", "exclusions", "invalid_polygons"), 0),
}


@pytest.fixture(scope="module")
def expected(samples):
    return yaml.safe_load((samples / "expected.yaml").read_text(encoding="utf-8"))


def facts(path, **choices):
    return recognise.read_path(path, ReadContext(Choices(**choices))).facts


@pytest.mark.parametrize("folder", ["wind", "turbines", "windio", "iea37", "layouts", "sites"])
def test_every_sample_gives_its_expected_figures(samples, expected, folder):
    entries = {name: entry for name, entry in expected.items() if name.startswith(f"{folder}/")}
    assert entries
    for name, entry in entries.items():
        found = facts(samples / name)
        assert found["kind"] == entry["kind"].split("_")[0].replace("system", "scenario"), name
        for key in TOLERANCES.keys() & entry.keys():
            wanted = entry[key] and pytest.approx(entry[key], rel=TOLERANCES[key])
            assert found[key] == wanted, (name, key)


def test_other_heights_and_columns_can_be_chosen(samples, expected):
    for name, entry in expected.items():
        for other in entry.get("other_columns", [])[:2]:
            choices = {"height_m": other["height_m"]}
            if other["height_m"] == entry["height_m"]:
                choices = {"columns": {"speed": other["speed_column"]}}
            found = facts(samples / name, **choices)
            for key in TOLERANCES.keys() & other.keys():
                assert found[key] == pytest.approx(other[key], rel=TOLERANCES[key]), (name, key)


def test_every_roughness_and_height_of_an_atlas_file(samples, expected):
    name = "wind/gwa/gwa3_gwc_test_file.lib"
    for roughness_m, means in expected[name]["mean_speed_ms_by_roughness_and_height"].items():
        for height_m, mean_ms in means.items():
            found = facts(samples / name, roughness_m=roughness_m, height_m=height_m)
            assert found["mean_speed_ms"] == pytest.approx(mean_ms, rel=0.002)


def test_the_polish_layers_line_up_through_a_scenario_file(samples, expected, tmp_path):
    scenario = {
        "site": {
            "areas": str(samples / "sites/poland_buildable_area.zip"),
            "homes": str(samples / "sites/poland_housholds.zip"),
            "setback_m": 700,
            "min_spacing_diameters": 3,
        },
        "turbine": str(samples / "turbines/Vestas V112-3.0 MW.wtg"),
        "wind": str(samples / "wind/tab/winds100.tab"),
        "wake": {"model": "jensen", "decay": 0.075},
        "layout": str(samples / "layouts/layout_noise_opt.txt"),
    }
    (tmp_path / "poland.yaml").write_text(yaml.safe_dump(scenario), encoding="utf-8")
    found = read_scenario(tmp_path / "poland.yaml")
    beyond_km2 = expected["sites/poland_housholds.zip"]["buildable_area_km2_beyond_700m"]
    assert found.site.permitted.area / 1e6 == pytest.approx(beyond_km2, rel=0.003)
    assert found.turbines == 8
    assert not [b for b in evaluate(found, found.layout).breaches if b.rule == "boundary"]


def test_the_case_study_files_give_their_stated_yield(samples, expected, tmp_path):
    folder = samples / "iea37"
    scenario = {
        "site": {"areas": [{"centre": [0, 0], "radius_m": 1300}], "min_spacing_diameters": 2},
        "turbine": str(folder / "iea37-335mw.yaml"),
        "wind": str(folder / "iea37-windrose.yaml"),
        "wake": {"model": "gaussian"},
        "layout": str(folder / "iea37-ex16.yaml"),
    }
    (tmp_path / "case.yaml").write_text(yaml.safe_dump(scenario), encoding="utf-8")
    found = read_scenario(tmp_path / "case.yaml")
    stated_mwh = expected["iea37/iea37-ex16.yaml"]["aep_mwh_stated"]
    assert 1000 * evaluate(found, found.layout).aep_gwh == pytest.approx(stated_mwh, rel=1e-6)


def test_a_windio_case_is_the_same_from_a_file_a_folder_and_a_zip(samples, zipped, tmp_path):
    folder = samples / "windio"
    files = {path.relative_to(samples).as_posix(): path.read_bytes() for path in folder.glob("*/*")}
    (tmp_path / "case.zip").write_bytes(zipped(files))
    whole = read_scenario(next((folder / "wind_energy_system").iterdir()))
    assert read_scenario(folder) == read_scenario(tmp_path / "case.zip") == whole
    assert not evaluate(whole, whole.layout).violations
