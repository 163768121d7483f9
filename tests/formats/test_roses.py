"""Winds that are given as frequencies."""

import math

import pytest

from core.errors import InputError

WEIBULL_MS = (0.1 * 6 + 0.2 * 7 + 0.3 * 8 + 0.4 * 9) * math.gamma(1.5)
WEIBULLS = [
    "direction,frequency,A,k\n0,0.1,6,2\n90,0.2,7,2\n180,0.3,8,2\n270,0.4,9,2",
    "Sector;A [m/s];k [-];Freq [%]\nW;9;2;40\nN;6;2;10\nE;7;2;20\nS;8;2;30\nAll;8,1;2;100",
    "sector,scale,shape,f\n1,6,2,10%\n2,7,2,20%\n3,8,2,30%\n4,9,2,40%",
    "wd  weibull_c  weibull_k  p\n360 6 2 0.1\n90 7 2 0.2\n180 8 2 0.3\n270 9 2 0.4",
    "Direction,Share,A,k\n315-45,10,6,2\n45-135,20,7,2\n135-225,30,8,2\n225-315,40,9,2",
    "Sector,0,90,180,270\nA (m/s),6,7,8,9\nk,2,2,2,2\nFrequency (%),10,20,30,40",
]
BINNED = [
    "From,4,8,12,Remark\nN,10,0,0,a\nE,10,0,0,b\nS,10,0,0,c\nW,10,30,30,d",
    "wd,ws,freq\n0,4,.1\n90,4,.1\n180,4,.1\n270,4,.1\n270,8,.3\n270,12,.3",
    "Direction,2-6,6-10,10-14\nN,10,0,0\nE,10,,\nS,10,0,0\nW,10,30,30",
    "m/s,0,90,180,270,Total\n4,10,10,10,10,40\n8,0,0,0,30,30\n12,0,0,0,30,30",
    "direction,speed,hours\nN,4,876\nE,4,876\nS,4,876\nW,4,876\nW,8,2628\nW,12,2628",
]
TAB = "Mast 7\n55.0 8.0 80.0\n4 {} {}\n10 20 30 40\n4 500 500 500 250\n8 500 500 500 750\n"


@pytest.mark.parametrize("text", WEIBULLS)
def test_weibull_tables(read, text):
    found = read(text)
    assert found["mean_speed_ms"] == pytest.approx(WEIBULL_MS)
    assert [sector.from_deg for sector in found.parsed.wind.sectors] == [0, 90, 180, 270]
    assert found.parsed.wind.sectors[3].share == pytest.approx(0.4)


@pytest.mark.parametrize("text", BINNED)
def test_tables_of_frequencies(read, text):
    wind = read(text).parsed.wind
    assert wind.mean_speed_ms() == pytest.approx(7.6)
    assert sum(state.share for state in wind.states if state.from_deg == 270) == pytest.approx(0.7)


def test_a_column_that_counts_the_rows_is_no_compass(read):
    rows = [f"{i},{i // 6 * 10},{3.5 + 2 * (i % 6)},{1 / 216}" for i in range(216)]
    assert read("\n".join(["state,wd,ws,weight", *rows]))["mean_speed_ms"] == pytest.approx(8.5)


def test_a_rose_s_directions_may_be_kept_exact(read):
    assert read(BINNED[0]).parsed.wind.sector_width_deg == 90
    assert read(BINNED[0], spread=False).parsed.wind.sector_width_deg is None


def test_a_tab_file_s_factor_and_offset_are_applied(read):
    plain, altered = read(TAB.format(1, 0)), read(TAB.format(2, 15))
    assert plain["mean_speed_ms"] == pytest.approx(0.6 * 4 + 0.4 * 5)
    assert altered["mean_speed_ms"] == pytest.approx(2 * plain["mean_speed_ms"])
    assert {state.from_deg for state in altered.parsed.wind.states} == {15, 105, 195, 285}


@pytest.mark.parametrize("damage", ["8 500 500 750", "n/a 500 500 500 750"])
def test_a_damaged_row_of_a_tab_file_is_refused(read, damage):
    with pytest.raises(InputError, match="correct it"):
        read(TAB.format(1, 0) + damage.replace("8", "12"), "mast.tab")


def test_a_windio_series_and_weibull_resource(read):
    series = "wind_resource: {time: [a, b], wind_speed: [5, 7], wind_direction: [10, 350]}"
    assert read(series, "wind.yaml")["mean_speed_ms"] == 6
    weibull = """wind_resource:
      wind_direction: [0, 90, 180, 270]
      reference_height: 80
      shear: {alpha: 0.2, h_ref: 80}
      sector_probability: {data: [0.1, 0.2, 0.3, 0.4], dims: [wind_direction]}
      weibull_a: {data: [6, 7, 8, 9], dims: [wind_direction]}
      weibull_k: {data: 2, dims: []}"""
    wind = read(weibull, "wind.yaml").parsed.wind
    assert wind.mean_speed_ms(160) == pytest.approx(WEIBULL_MS * 2**0.2)


def test_north_repeated_as_360_counts_once(read):
    assert read(WEIBULLS[0] + "\n360,0.1,6,2")["mean_speed_ms"] == pytest.approx(WEIBULL_MS)


def test_a_row_of_calms_needs_no_speed(read):
    found = read("wd,ws,freq\nN,8,20\nE,8,20\nS,8,20\nW,8,30\nCalm,,10")
    assert (found["mean_speed_ms"], found["prevailing_from_deg"]) == (pytest.approx(7.2), 270)
