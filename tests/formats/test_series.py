"""Time series, as loggers, lidars and weather services write them."""

import math

import pytest

from core.errors import InputError
from core.formats.options.questions import AmbiguityError

RECORDS = [(4.0 + (i * 7 % 11) * 0.7, 260 + i % 20 if i % 3 else i * 37 % 360) for i in range(60)]
MEAN_MS = sum(speed for speed, _ in RECORDS) / len(RECORDS)


def series(head, row, factor=1.0):
    lines = []
    for i, (speed, from_deg) in enumerate(RECORDS):
        turn = math.radians(from_deg)
        u, v = -speed * math.sin(turn), -speed * math.cos(turn)
        when = {"day": i // 24 + 1, "hour": i % 24, "t": f"2020-01-{i // 24 + 1:02} {i % 24:02}:00"}
        lines.append(row.format(s=round(speed * factor, 2), d=from_deg, u=u, v=v, i=i, **when))
    return "\n".join([head, *lines, ""])


STYLES = {
    "plain": ("time,speed,direction", "{t},{s},{d}", 1, None),
    "no time": ("WS,WD", "{s},{d}", 1, None),
    "unit in the title": ("Speeds in knots\ntime,speed,direction", "{t},{s},{d}", 1.94384, None),
    "feet a second": ("time,speed (ft/s),direction", "{t},{s},{d}", 3.28084, None),
    "no header": ("", "{t},{s},{d}", 1, None),
    "km/h": ("time,wind_speed_10m (km/h),wind_direction_10m (°)", "{t},{s},{d}", 3.6, 10),
    "mph below": ("Date,Wind Speed,Wind Dir\n,mph,deg", "{t},{s},{d}", 2.23694, None),
    "knots in cells": ("Date;Speed;Direction", "{t};{s} kt;{d}°", 1.94384, None),
    "deviation first": ("t,WS80_SD,WS80_Max,WS80_Avg,WD78_SD,WD78", "{t},1,20,{s},5,{d}", 1, 80),
    "gusts": ("time,wind_gusts_10m,wind_speed_10m,wind_direction_10m", "{t},19,{s},{d}", 1, 10),
    "ending in a separator": ("time;ws;wd;", "{t};{s};{d};", 1, None),
    "only rows ending so": ("time,ws,wd", "{t},{s},{d},", 1, None),
    "pressure called P": ("WS,WD,T,P,RH (%)", "{s},{d},5.1,1013,80", 1, None),
    "components": (
        "valid_time,u10,v10,u100,v100,latitude,longitude",
        "{t},1,1,{u},{v},55,8",
        1,
        100,
    ),
    "bare components": ("u,v", "{u:.3f},{v:.3f}", 1, None),
    "floating lidar": ("Time,Lat,Lon,Speed 100m,Dir 100m", "{t},55.{i},7.{i},{s},{d}", 1, 100),
    "turbine log": (
        "Timestamp,Wind speed (m/s),Wind direction (°),Power (kW)",
        "{t},{s},{d},{i}",
        1,
        None,
    ),
    "German": ("Zeit;Windgeschwindigkeit 100 m [m/s];Windrichtung [°]", "{t};{s};{d}", 1, 100),
    "French": ("Date;Vitesse du vent (m/s);Direction du vent (°)", "{t};{s};{d}", 1, None),
    "German weather service": (
        "STATIONS_ID;MESS_DATUM;QN_3;   F;   D;eor",
        "  691;202001{day:02}{hour:02};   10;  {s}; {d};eor",
        1,
        None,
    ),
    "airport": ("station,valid,tmpf,drct,sknt,gust", "DSM,{t},31.0,{d},{s},M", 1.94384, None),
    "NASA POWER": (
        "-BEGIN HEADER-\nNASA/POWER Hourly Data\nLocation: Latitude  52.1   Longitude 5.2\n"
        "The value for missing source data: -999\nWS50M     Wind Speed at 50 Meters (m/s)\n"
        "WD50M     Wind Direction at 50 Meters (Degrees)\n-END HEADER-\nYEAR,MO,DY,HR,WS50M,WD50M",
        "2020,1,{day},{hour},{s},{d}",
        1,
        50,
    ),
    "buoy": (
        "#YY  MM DD hh mm WDIR WSPD GST  WVHT   PRES\n#yr  mo dy hr mn degT m/s  m/s     m    hPa",
        "2020 01 {day:02} {hour:02} 00 {d} {s} 19.0 99.00 1013.2",
        1,
        None,
    ),
    "NRG logger": (
        "Site Number:\t001\nLatitude:\t44.1\nChannel:\t1\nHeight:\t60.00\n\nData\nTimestamp\t"
        "Ch1_Anem_60.00m_N_Avg_m/s\tCh1_Anem_60.00m_N_SD_m/s\tCh13_Vane_58.00m_N_Avg_Deg",
        "{t}\t{s}\t0.5\t{d}",
        1,
        60,
    ),
    "lidar": (
        "HeaderSize=3\nAltitudes (m)=\t40\t100\n****\nTimestamp (end of interval)\tInt Temp (°C)\t"
        "100m Wind Speed (m/s)\t100m Wind Speed Dispersion (m/s)\t100m Wind Speed min (m/s)\t"
        "100m Wind Direction (°)\t100m Z-wind (m/s)\t100m Data Availability (%)",
        "{t}\t20\t{s}\t0.4\t1\t{d}\t0.1\t100",
        1,
        100,
    ),
    "another lidar": (
        "Time and Date,Met Wind Speed (m/s),Met Wind Direction (deg),Wind Direction (deg) at 99m,"
        "Horizontal Wind Speed (m/s) at 99m,Vertical Wind Speed (m/s) at 99m",
        "{t},2,10,{d},{s},0.1",
        1,
        99,
    ),
    "mesoscale model": (
        "Lat=52.1  Lon=5.2  Hub-Height=120  Timezone=01.0   ASL-Height(avg. 3km-grid)=12\n\n"
        "YYYYMMDD HHMM  M(m/s) D(deg)  T(C)  De(k/m3) PRE(hPa)",
        "202001{day:02} {hour:02}00   {s}   {d}   4.5   1.25  1001.2",
        1,
        120,
    ),
    "spaces, with a time": ("Date Time Speed Direction", "{t} {s} {d}", 1, None),
    "spaces, one name for two cells": ("Timestamp Speed Direction", "{t} {s} {d}", 1, None),
}


@pytest.mark.parametrize("style", STYLES)
def test_every_style_gives_the_same_wind(read, style):
    head, row, factor, height_m = STYLES[style]
    found = read(series(head, row, factor))
    assert found["mean_speed_ms"] == pytest.approx(MEAN_MS, rel=0.001)
    assert (found["prevailing_from_deg"], found["height_m"]) == (270, height_m)
    assert (found["rows_used"], found["rows_skipped"]) == (60, 0)


@pytest.mark.parametrize(
    "gap",
    ["-999,270", "9999,9999", "999.9,10", "8,-999", "8,999", "NaN,1", ",", "8,VRB", "-99.99,10"],
)
def test_marks_for_missing_values_are_skipped_and_counted(read, gap):
    found = read(series("time,speed,direction", "{t},{s},{d}") + f"2020-02-01 00:00,{gap}\n")
    assert found["mean_speed_ms"] == pytest.approx(MEAN_MS, rel=1e-4)
    assert found["rows_skipped"] == 1
    assert "1 row skipped" in found.notes


def test_calms_lower_the_mean_and_favour_no_direction(read):
    calms = "2020-02-01,0,0\n" * 50 + "2020-02-02,Calm,\n" * 10
    found = read(series("time,speed,direction", "{t},{s},{d}") + calms)
    assert found["mean_speed_ms"] == pytest.approx(MEAN_MS / 2, rel=1e-4)
    assert found["prevailing_from_deg"] == 270


def test_north_may_be_0_or_360_or_a_name(read):
    found = read("speed,direction\n5,0\n5,360\n5,N\n5,north\n5,SSW\n5,SSW\n5,SSW\n")
    assert (found["prevailing_from_deg"], found["rows_used"]) == (0, 7)


def test_the_height_nearest_to_the_one_asked_for_is_read(read):
    text = series("t,ws_40m,wd_40m,ws_120m,wd_120m", "{t},3,90,{s},{d}")
    assert read(text)["height_m"] == 120
    assert (read(text, height_m=50)["height_m"], read(text, height_m=50)["mean_speed_ms"]) == (
        40,
        3,
    )


def test_speeds_too_high_for_metres_a_second_are_asked_about(read):
    text = series("time,speed,direction", "{t},{s},{d}", 3.6)
    with pytest.raises(AmbiguityError, match="--speed-unit"):
        read(text)
    assert read(text, speed_unit="km/h")["mean_speed_ms"] == pytest.approx(MEAN_MS, rel=0.001)


def test_a_deviation_alone_is_not_taken_for_the_mean(read):
    with pytest.raises(AmbiguityError, match="--column speed="):
        read(series("time,speed_std,direction", "{t},{s},{d}"))


def test_decimal_commas_among_separating_commas_are_refused(read):
    with pytest.raises(InputError, match="decimal comma"):
        read("speed,direction\n" + "7,5,270\n8,1,265\n" * 5)


def test_heights_in_rows_are_not_mixed(read):
    text = series("time,height,ws,wd", "{t},10,2,90\n{t},100,{s},{d}")
    assert read(text)["mean_speed_ms"] == pytest.approx(MEAN_MS, rel=1e-4)


@pytest.mark.parametrize(
    ("head", "gap", "row"),
    [("time,ws,wd", "2019-12-31 00:00,,", "{t},{s},{d}"), ("ws,wd", "NaN,NaN", "{s},{d}")],
)
def test_a_series_may_start_with_days_of_gaps(read, head, gap, row):
    found = read(series(head + f"\n{gap}" * 900, row))
    assert (found["rows_used"], found["rows_skipped"]) == (60, 900)


def test_two_bare_columns_of_wind_are_not_taken_for_a_curve_or_a_layout(read):
    with pytest.raises(AmbiguityError, match="--kind"):
        read(series("", "{s},{d}"))
    assert read(series("", "{s},{d}"), kind="wind")["rows_used"] == 60


def test_compass_names_show_which_column_is_the_direction(read):
    assert read("time,Wind Speed,Wind\n" + "2020-01-01,7,SSW\n" * 3)["prevailing_from_deg"] == 210


def test_open_meteo_s_json(read):
    text = """{"hourly_units": {"wind_speed_80m": "km/h", "wind_direction_80m": "°"}, "hourly": {
      "time": ["2020-01-01T00:00", "2020-01-01T01:00", "2020-01-01T02:00"],
      "wind_speed_80m": [18, 36, null], "wind_direction_80m": [90, 95, null]}}"""
    found = read(text, "archive.json")
    assert (found["mean_speed_ms"], found["height_m"], found["rows_skipped"]) == (7.5, 80, 1)
