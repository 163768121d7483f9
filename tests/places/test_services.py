"""Asking the services: what is sent, what is kept, and every way to fail."""

import json
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import core
from benchmarks.stand_ins.server import FAILURES
from core.places.fetching import PARTS, fetch
from core.places.land import Land
from core.places.rose import rose
from core.places.services import heights, names, overpass, street_map, weather
from core.scenario import catalogue

LAND = Land.circle(52.4, -1.1, 500)
SLOW = ("silent", "stall", "trickle")


def hours(speeds, directions, unit="m/s"):
    """Plays the archive with these hours, and with no 10 m wind or air."""
    hourly = {"time": speeds, "wind_speed_100m": speeds, "wind_direction_100m": directions}
    reply = {"hourly_units": {"wind_speed_100m": unit}, "hourly": hourly}
    return lambda *_: json.dumps(reply).encode()


def test_unless_a_test_starts_stand_ins_every_address_is_on_loopback():
    for module in (heights, names, overpass, street_map, weather):
        assert module.SERVICE.host == "127.0.0.1"
    with pytest.raises(core.ServiceError, match="cannot be reached"):
        names.search("Thornby")


@pytest.mark.parametrize(
    ("part", "failure"),
    [("map", failure) for failure in FAILURES if not failure.startswith("one-")]
    + [("wind", failure) for failure in ("html", "429-daily", "broken", "other-json", "one-404")]
    + [("terrain", failure) for failure in ("html", "broken", "one-404")],
)
def test_a_failure_is_a_sentence_status_4_and_no_file(
    services, wakewise, monkeypatch, part, failure
):
    services.failing[part] = failure
    if part == "wind":
        services.archive = hours([8] * 48, [270] * 48)
    if failure in SLOW:
        monkeypatch.setenv("WAKEWISE_SERVICE_SECONDS", "0.2")
    others = ",".join(other for other in PARTS if other != part)
    ran = wakewise("place", "--at", "52.4,-1.1", "--without", others, "--out", "p.yaml", "--json")
    assert (ran.exit_code, ran.stdout, list(Path().iterdir())) == (4, "", [])
    sentence = ran.stderr.splitlines()[-1]
    assert sentence.startswith(f"The {part} service") and "--without wind,map,terrain" in sentence
    expected = dict.fromkeys(SLOW, "within 0.2 s") | {"huge": "50 MB", "429-daily": "tomorrow"}
    assert (expected | {"remark": "timed out", "cut": "breaks off"}).get(failure, "") in sentence
    assert services.count("tiles") == 0  # Where the redirect leads.
    if part == "map":
        assert services.count("map") == (3 if failure == "503" else 1)


def test_what_arrived_is_kept_and_only_the_failure_is_asked_again(services):
    services.failing = {"map": "remark", "terrain": "one-503"}
    told = {}
    first = fetch(LAND, on_done=told.__setitem__)
    assert first.missing == ("map",) and told == {"wind": None, "terrain": None, **first.failures}
    services.failing, services.asked = {}, []
    second = fetch(LAND, have=first)
    assert (second.missing, second.failures, second.wind) == ((), {}, first.wind)
    assert fetch(LAND, visitor="another") == second  # From the cache.
    assert [request.service for request in services.asked] == ["map"]
    assert second.serving(Land.circle(52.401, -1.1, 600)).missing == ()
    assert second.serving(Land.circle(52.42, -1.1, 500)).missing == ("map", "terrain")
    assert second.serving(Land.circle(53, -1.1, 500)).missing == PARTS


def test_one_visitor_cannot_use_up_everyones_quota(services, monkeypatch):
    monkeypatch.setenv("WAKEWISE_FETCHES_PER_DAY", "2")
    lands = [Land.circle(50 + n, 0, 500) for n in range(3)]
    failures = [fetch(land, ["map"], visitor="greedy").failures for land in lands]
    assert failures[:2] == [{}, {}] and "try again in 24 hours" in failures[2]["map"]
    assert services.count("map") == 2
    assert fetch(lands[0], ["map"], visitor="greedy").map
    assert fetch(lands[2], ["map"], visitor="another").map


def test_offline_asks_nothing(services, wakewise, monkeypatch):
    monkeypatch.setenv("WAKEWISE_OFFLINE", "1")
    for where in (("--at", "52.4,-1.1"), ("--name", "Thornby")):
        ran = wakewise("place", *where, "--out", "p.yaml")
        assert (ran.exit_code, ran.stderr.count("WAKEWISE_OFFLINE")) == (4, 1)
    assert not services.asked and not Path("p.yaml").exists()
    assert street_map.tile_template() is None
    assert names.search("52.4, -1.1")[0].latitude == 52.4


def test_the_key_goes_only_to_the_wind_service_and_into_no_message(services, monkeypatch):
    monkeypatch.setenv("WAKEWISE_WIND_KEY", "s3cret")
    monkeypatch.setenv("WAKEWISE_CONTACT", "host@example.org")
    services.archive = lambda *_: b'{"error": true, "reason": "The key s3cret is wrong"}'
    assert "The key … is wrong" in fetch(LAND).failures["wind"]
    for request in services.asked:
        assert ("s3cret" in str(request)) == (request.service == "wind")
        assert request.headers["User-Agent"] == f"Wakewise/{core.__version__} (host@example.org)"


def test_the_wind_has_its_shear_and_density_and_null_hours_are_no_calms(services):
    found = weather.fetch(LAND)
    asked = services.asked[0].fields
    assert int(asked["end_date"][:4]) - int(asked["start_date"][:4]) == 9
    assert (asked["models"], asked["wind_speed_unit"]) == ("era5", "ms")
    sent = json.loads(services.reply(services.asked[0]))["hourly"]["wind_speed_100m"]
    mean_ms = np.mean([speed for speed in sent if speed is not None])
    assert found.wind.mean_speed_ms() == pytest.approx(mean_ms, abs=0.002)
    assert found.wind.shear_exponent == pytest.approx(0.2, abs=0.002)
    assert max(found.wind.sectors, key=lambda sector: sector.share).from_deg in (230, 240, 250)
    # 1.230 at the ground, and about 1 % less for each 100 m.
    assert found.air_density == pytest.approx(1.218, abs=0.002)


def test_calms_count_and_units_are_heeded(services):
    services.archive = hours([36, 0, None, 36] * 24, [360, None, 90, None] * 24, "km/h")
    found = weather.fetch(LAND)
    assert found.wind.mean_speed_ms() == pytest.approx(5)
    assert {state.from_deg for state in found.wind.states} == {0}
    assert found.air_density is None and "48 hours of 96" in found.notes[0]
    services.archive = hours([None] * 96, [None] * 96)
    assert "next to no hours" in fetch(Land.circle(0, 0), ["wind"]).failures["wind"]


@given(st.floats(1.2, 4), st.floats(4, 12), st.floats(0, 0.3), st.floats(0, 8))
def test_a_rose_keeps_the_hours_mean(shape, scale_ms, calm_share, second_peak_ms):
    rng = np.random.default_rng(0)
    speeds = scale_ms * rng.weibull(shape, 1000) + second_peak_ms * rng.integers(2, size=1000)
    calm = rng.random(1000) < calm_share
    wind = rose(speeds * ~calm, np.where(calm, np.nan, rng.uniform(340, 400, 1000) % 360))
    assert wind.mean_speed_ms() == pytest.approx((speeds * ~calm).mean(), rel=0.002)


def test_a_real_years_rose_gives_its_hours_yield(samples, small_site):
    path = samples / "wind/series/open-meteo-44.04N95.20W438m.csv"
    header, *rows = (line.split(",") for line in path.read_text("utf-8").splitlines()[3:])
    columns = {name.split()[0]: values for name, *values in zip(header, *rows, strict=True)}
    speeds, directions = (
        np.array(columns[f"wind_{x}_100m"], float) for x in ("speed", "direction")
    )
    changes = {"turbine": "nrel-4mw", "wind": rose(speeds, directions)}
    found = core.evaluate(small_site | changes, [(100, 100)])
    exact_kw = catalogue.turbine("nrel-4mw").power_kw(speeds).mean()
    assert found.power_kw == pytest.approx(exact_kw, rel=0.01)


def test_names(services):
    labels = [match.label for match in names.search(" thornby ")]
    assert labels == ["Thornby, England, United Kingdom", "Thornby Creek, Australia"]
    assert names.search("Meridian")[0].longitude == 0
    with pytest.raises(core.InputError, match="No place called “Atlantis”"):
        names.search("Atlantis")
    services.failing["places"] = "other-json"
    with pytest.raises(core.ServiceError):
        names.search("Thorn")


@pytest.mark.parametrize(
    ("text", "position"),
    [
        ("-33.5,-70.25", (-33.5, -70.25)),
        ("(−33.5 −70.25)", (-33.5, -70.25)),
        ("52,5; 13,25", (52.5, 13.25)),
        ("52,13", (52, 13)),
        ("33°30′S 70°15'36\"W", (-33.5, -70.26)),
        ("70.25 w, 33.5 s", (-33.5, -70.25)),
        ("N52.5 W1.25", (52.5, -1.25)),
        ("52.5000° N, 1.2500° W", (52.5, -1.25)),
        *((text, None) for text in ("114 55", "00-950", "90210", "N1 9GU", "E1 W1X", "Thornby")),
    ],
)
def test_coordinates(text, position):
    assert names.coordinates(text) == (position and pytest.approx(position))


@given(st.text("0123456789.,;-°'NSEW ", max_size=16))
def test_any_text_is_a_position_or_a_name_or_is_refused(text):
    try:
        latitude, longitude = names.coordinates(text) or (0, 0)
    except core.InputError:
        return
    assert abs(latitude) <= 90 and abs(longitude) <= 180
