"""One made-up wind, written as each publisher writes its files, is always read as that wind."""

from contextlib import suppress

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from core.errors import InputError
from core.formats.options.questions import AmbiguityError

SPEEDS = [3.0 + (i * 7 % 11) * 0.7 for i in range(72)]
WAYS = [230 + 10 * (i % 3) if i % 4 else i * 50 % 360 + 10 for i in range(72)]
MEAN_MS = np.mean(SPEEDS)


def rows(row, count=72):
    lines = []
    for i, (s, d) in enumerate(zip(SPEEDS[:count], WAYS, strict=False)):
        day, h = f"{i // 24 + 1:02}", f"{i % 24:02}"
        speeds = {"s": round(s, 1), "kt": round(s * 1.94384), "kmh": round(s * 3.6, 1)}
        speeds |= {"mph": round(s * 2.23694), "dm": round(s * 10), "low": round(s * 0.6, 1)}
        parts = {
            "u": round(-s * np.sin(np.radians(d)), 2),
            "v": round(-s * np.cos(np.radians(d)), 2),
        }
        when = {"t": f"2020-01-{day} {h}:00", "day": day, "h": h, "i": i}
        lines.append(row.format(d=d, tens=d // 10, back=(d + 180) % 360, **speeds, **parts, **when))
    return "\n" + "\n".join(lines) + "\n"


def channel(number, sensor, height, unit):
    return (
        f"Channel #\t{number}\nType\t1\nDescription\t{sensor}\nHeight\t{height}\nUnits\t{unit}\n\n"
    )


# The text, and the height of its wind.
FILES = {
    "KNMI": (
        "# BRON: KNMI\n# STN LON(east) LAT(north)  ALT(m)\n# 260  5.180  52.100  1.90\n"
        "# DD        : Windrichting (in graden) (360=noord, 0=windstil 990=veranderlijk)\n"
        "# FH        : Uurgemiddelde windsnelheid (in 0.1 m/s)\n"
        "# FF        : Windsnelheid (in 0.1 m/s) gemiddeld over de laatste 10 minuten\n"
        "# FX        : Hoogste windstoot (in 0.1 m/s)\n"
        "# T         : Temperatuur (in 0.1 graden Celsius) op 1.50 m hoogte\n"
        "# STN,YYYYMMDD,   HH,   DD,   FH,   FF,   FX,    T,    U\n"
        + rows("  260,202001{day},   {h},  {d},   {dm},   40,  150,   52,   90"),
        10,
    ),
    "KNMI without its legend": ("STN,YYYYMMDD,HH,DD,FH" + rows("260,202001{day},{h},{d},{dm}"), 10),
    "DWD, ten minutes": (
        "STATIONS_ID;MESS_DATUM;  QN;FF_10;DD_10;eor" + rows("691;202001{day}{h}00;3;{s};{d};eor"),
        10,
    ),
    "MIDAS": (
        "Conventions,G,BADC-CSV,1\ntitle,G,uk-hourly-weather-obs\nlocation,G,51.479,-0.449\n"
        "height,G,25,m\nlong_name,wind_direction,Wind direction,degT\ndata\n"
        "ob_time,id,id_type,met_domain_name,version_num,src_id,wind_speed_unit_id,src_opr_type,"
        "wind_direction,wind_speed,q10mnt_mxgst_spd,wind_direction_q,wind_speed_q"
        + rows("{t}:00,03772,WMO,SYNOP,1,708,4,6,{d},{kt},30,1,1")
        + "end data\n",
        10,
    ),
    "NOAA LCD in mph": (
        "STATION,DATE,REPORT_TYPE,HourlyDryBulbTemperature,HourlyWindDirection,HourlyWindGustSpeed,"
        "HourlyWindSpeed,DailyAverageWindSpeed,DailySustainedWindDirection,DailySustainedWindSpeed"
        + rows("72530094846,2020-01-{day}T{h}:51:00,FM-15,31,{d},,{mph},,,"),
        10,
    ),
    "NOAA LCD in m/s": (
        "STATION,DATE,LATITUDE,LONGITUDE,HourlyWindDirection,HourlyWindSpeed"
        + rows("USW00094846,2020-01-{day}T{h}:51:00,41.96,-87.93,{d},{s}"),
        10,
    ),
    "NOAA ISD as CSV": (
        '"STATION","DATE","SOURCE","LATITUDE","LONGITUDE","NAME","WND","CIG"'
        + rows(
            '"03772099999","2020-01-{day}T{h}:00:00","4","51.4","-0.4","HEATHROW, UK",'
            '"{d:03},1,N,{dm:04},1","22000,1,9,N"'
        ),
        10,
    ),
    "NOAA ISD": (
        rows(
            "010503772099999202001{day}{h}004+51478-000461FM-12+002599999V020{d:03}1N{dm:04}1220001"
        )[1:],
        10,
    ),
    "NOAA ISD-Lite": (
        rows("2020 01 {day} {h}    52    31 10132{d:6}{dm:6}     8 -9999 -9999")[1:],
        10,
    ),
    "Meteostat in bulk": (rows("2020-01-{day},{h},6.5,3.1,79,0.0,,{d},{kmh},,1012.4,,3")[1:], 10),
    "BoM": (
        "hm,Station Number,Year Month Day Hour Minutes in YYYY,MM,DD,HH24,MI format in Local time,"
        "Wind speed in km/h,Wind speed quality,Wind direction in degrees true,Wind direction "
        "quality,Speed of maximum windgust in last 10 minutes in  km/h,#"
        + rows("hm,066037,2020,01,{day},{h},00, {kmh},N,{d},N, 55.4,#"),
        None,
    ),
    "Iowa ASOS in two units": (
        "station,valid,tmpf,drct,sknt,sped,gust,peak_wind_drct"
        + rows("DSM,{t},31.0,{d}.00,{kt}.00,{mph}.00,M,M"),
        None,
    ),
    "TMY3": (
        '725300,"CHICAGO OHARE",IL,-6.0,41.983,-87.917,201\nDate (MM/DD/YYYY),Time (HH:MM),'
        "ETR (W/m^2),Wdir (degrees),Wdir source,Wdir uncert (code),Wspd (m/s),Wspd source"
        + rows("01/{day}/1986,{h}:00,0,{d},A,7,{s},A"),
        10,
    ),
    "PVGIS": (
        "Latitude (decimal degrees): 45.000\nElevation: 250\nmonth,year\n1,2018\n2,2007\n3,2009\n"
        "time(UTC),T2m,RH,G(h),WS10m,WD10m,SP"
        + rows("201801{day}:{h}00,2.0,90,0.0,{s},{d},99800")
        + "\nT2m: 2-m air temperature (degree Celsius)\nWS10m: 10-m total wind speed (m/s)\n"
        "WD10m: 10-m wind direction (0 = N, 90 = E) (degree)\n",
        10,
    ),
    "SMHI": (
        "Stationsnamn;Stationsnummer;Mäthöjd (meter över marken)\nVinga A;71380;10.0\n\n"
        "Parameternamn;Beskrivning;Enhet\nVindhastighet;medelvärde 10 min;meter per sekund\n\n"
        "Datum;Tid (UTC);Vindriktning;Kvalitet;Vindhastighet;Kvalitet"
        + rows("2020-01-{day};{h}:00:00;{d}.0;G;{s};G"),
        10,
    ),
    "Environment Canada in French": (
        "Date/Heure (HNL),Dir. du vent (10s deg),Vit. du vent (km/h)" + rows("{t},{tens},{kmh}"),
        None,
    ),
    "MeteoSwiss": ("stn;time;fu3010h0;dkl010h0" + rows("SMA;202001{day}{h};{kmh};{d}"), 10),
    "NRG Symphonie": (
        "SDR\t7.03\n\n-----Logger Information-----\nModel #\t3090\nUnits\tEnglish\n\n"
        + channel(1, "NRG #40 Anem. mph", "164 ft", "mph")
        + channel(2, "NRG #40 Anem. mph", "98", "mph")
        + channel(7, "#200P Wind Vane", "160 ft", "deg")
        + "Date & Time Stamp\tCH1Avg\tCH1SD\tCH1Max\tCH2Avg\tCH2SD\tCH7Avg\tCH7SD"
        + rows("1/{day}/2020 {h}:00:00\t{mph}\t1.1\t30\t{low}\t1.2\t{d}\t5"),
        49.99,
    ),
    "Campbell": (
        '"TOA5","mast","CR1000","1","Std.32","CPU:m.CR1","1","Hourly"\n'
        '"TIMESTAMP","RECORD","WS_mph_S_WVT","WindDir_D1_WVT","WindDir_SD1_WVT","WS_mph_Max"\n'
        '"TS","RN","miles/hour","degrees","degrees","miles/hour"\n"","","WVc","WVc","WVc","Max"'
        + rows('"{t}:00",{i},{mph},{d},12.5,40'),
        None,
    ),
    "WindPRO": (
        "Meteo data export\nDescription:\tMast\n\nTimeStamp\tMeanWindSpeedUID_80.0m|Mean wind speed"
        "|L-1.00|U75.00\tDirectionUID_80.0m|Wind direction|L0.00|U360.00\tTurbIntUID_80.0m\n"
        "\t[m/s]\t[Degrees]\t" + rows("{t}\t{s}\t{d}\t0.1"),
        80,
    ),
    "Davis": (
        "\t\tTemp\tWind\tWind\tHi\tHi\nDate\tTime\tOut\tSpeed\tDir\tSpeed\tDir"
        + rows("1/{day}/20\t{h}:00\t5.1\t{s}\t{d}\t19.0\t90"),
        None,
    ),
    "a calm first, and units in the cells": (
        "Time,Wind Speed,Wind Direction\n2019-12-31 23:00,,\n" + rows("{t},{mph} mph,{d}"),
        None,
    ),
    "a column of units": ("time,speed,unit,direction" + rows("{t},{kt},knots,{d}"), None),
    "a footnote": ("time,speed,direction" + rows("{t},{kt},{d}") + "Speeds are in knots\n", None),
    "a legend of codes": (
        "# A1 = mean wind speed at 40 m (km/h)\n# A2 = maximum wind speed (km/h)\n"
        "# B1 = wind direction (tens of degrees)\ntime,A1,A2,B1" + rows("{t},{kmh},80,{tens}"),
        40,
    ),
    "tenths of a knot": ("time,speed (0.1 kt),dir" + rows("{t},{kt}0,{d}"), None),
    "a row of heights": ("time,ws,ws,wd\nHeight (m),30,60,60" + rows("{t},{low},{s},{d}"), 60),
    "a row of heights with units": ("time,speed,dir\n,60 m,58 m" + rows("{t},{s},{d}"), 60),
    "a row of units above": (",km/h,deg\ntime,speed,dir" + rows("{t},{kmh},{d}"), None),
    "a height in the title": ("Wind at 50 m above ground\ntime,ws,wd" + rows("{t},{s},{d}"), 50),
    "a station's height is not the wind's": (
        "Station height: 80 m\ntime,ws,wd" + rows("{t},{s},{d}"),
        None,
    ),
    "a dead anemometer": ("time,ws_80m_a,ws_80m_b,wd_80m" + rows("{t},0.0,{s},{d}"), 80),
    "months joined with their headers": (
        "January\ntime,ws,wd"
        + rows("{t},{s},{d}")
        + "\nFebruary\ntime,ws,wd"
        + rows("2020-02-{day} {h}:00,{s},{d}"),
        None,
    ),
    "daily means under the hours": (
        "time,wind_speed_10m (m/s),wind_direction_10m (°)"
        + rows("{t},{s},{d}")
        + "\ntime,wind_speed_10m_mean (m/s),wind_direction_10m_dominant (°)\n"
        "2020-01-01,1,90\n2020-01-02,2,90\n2020-01-03,1,90\n",
        10,
    ),
    "units run into the names": (
        "dateutc,winddir,windspeedmph,windgustmph" + rows("{t},{d},{mph},30"),
        None,
    ),
    "degrees beside compass points": (
        "Time,WindDirection,WindDirectionDegrees,WindSpeedKnots" + rows("{t},WSW,{d},{kt}"),
        None,
    ),
    "FMI": (
        "Year,m,d,Time,Wind direction (deg),Gust speed (m/s),Wind speed (m/s)"
        + rows("2020,1,{day},{h}:00,{d},15,{s}"),
        None,
    ),
    "a remark that turns the wind": (
        "# Directions are where the wind blows to\ntime,ws,wd" + rows("{t},{s},{back}"),
        None,
    ),
    "a figure in a remark is no unit": (
        "# Strongest wind: 60 mph\ntime,ws,wd" + rows("{t},{s},{d}"),
        None,
    ),
    "a buoy that drifts": ("time,lat,lon,ws,wd" + rows("{t},55.{i},7.{i},{s},{d}"), None),
}


@pytest.mark.parametrize("publisher", FILES)
def test_each_publisher_s_file_gives_the_same_wind(read, publisher):
    text, height_m = FILES[publisher]
    found = read(text)
    assert found["mean_speed_ms"] == pytest.approx(MEAN_MS, rel=0.015)
    assert found["prevailing_from_deg"] == 240
    assert found["height_m"] == (height_m and pytest.approx(height_m, rel=0.001))
    assert "repeated" not in found.notes and "step changes" not in found.notes


# The text, words of the question, and the answer.
DOUBTS = {
    "tens of degrees": ("time,ws,wd" + rows("{t},{s},{tens}"), "tens", {"direction_unit": "tens"}),
    "Visual Crossing": (
        "name,datetime,feelslike,windgust,windspeed,winddir" + rows("Oslo,{t},3,40,{kmh},{d}"),
        "--speed-unit",
        {"speed_unit": "km/h"},
    ),
    "Fahrenheit beside it": (
        "time,Temp (°F),speed,dir" + rows("{t},41,{mph},{d}"),
        "imperial",
        {"speed_unit": "mph"},
    ),
    "gusts in knots beside it": (
        "time,speed,gust speed (kt),dir" + rows("{t},{kt},30,{d}"),
        "another column is in knots",
        {"speed_unit": "knots"},
    ),
    "a high mean": ("time,ws,wd" + rows("{t},{kt},{d}"), "high", {"speed_unit": "knots"}),
    "stations in rows": (
        "station,valid,drct,sknt" + rows("AMW,{t},90,3") + rows("DSM,{t},{d},{kt}"),
        "'AMW' and 'DSM'.*--pick",
        {"pick": "dsm"},
    ),
    "stations by number": (
        "STN,YYYYMMDD,HH,DD,FH" + rows("260,202001{day},{h},90,20\n270,202001{day},{h},{d},{dm}"),
        "'260' and '270'",
        {"pick": 270},
    ),
    "places under any name": (
        "time,town,ws,wd" + rows("{t},Ely,{low},90\n{t},Rye,{s},{d}"),
        "'Ely' and 'Rye'",
        {"pick": "Rye"},
    ),
    "a grid of ERA5": (
        "valid_time,latitude,longitude,u100,v100"
        + rows("{t},55,8,1,1\n{t},55,8.25,{u},{v}\n{t},55.25,8,1,2\n{t},55.25,8.25,2,1"),
        "'55 8.25'",
        {"pick": "55 8.25"},
    ),
    "Open-Meteo for several places": (
        "location_id,latitude,longitude\n0,52.1,1.2\n1,53.1,1.2\n2,54.1,1.2\n\n"
        "location_id,time,wind_speed_100m (km/h),wind_direction_100m (°)"
        + rows("0,{t},{kmh},{d}")
        + rows("1,{t},{low},90"),
        "'0' and '1'",
        {"pick": "0"},
    ),
    "files joined in different units": (
        "time,ws (m/s),wd" + rows("{t},{low},90") + "time,ws (km/h),wd" + rows("{t},{kmh},{d}"),
        "--table",
        {"table": 2},
    ),
    "stations in columns": (
        "time,Ely speed,Ely dir,Rye speed,Rye dir" + rows("{t},{low},90,{s},{d}"),
        "'Ely speed' and 'Rye speed'",
        {"columns": {"speed": "Rye speed"}},
    ),
    "stations one under another": (
        "Ely\ntime,ws,wd" + rows("{t},{low},90") + "\nRye\ntime,ws,wd" + rows("{t},{s},{d}"),
        "'Ely' and 'Rye'.*--table",
        {"table": "Rye"},
    ),
    "vanes that differ": (
        "time,ws,wd_a,wd_b" + rows("{t},{s},{back},{d}"),
        "'wd_a' and 'wd_b'",
        {"columns": {"direction": "wd_b"}},
    ),
}


@pytest.mark.parametrize("doubt", DOUBTS)
def test_a_doubt_is_asked_about_and_the_answer_settles_it(read, doubt):
    text, words, answer = DOUBTS[doubt]
    with pytest.raises(AmbiguityError, match=words) as asked:
        read(text)
    assert asked.value.key.split(".")[0] in answer
    found = read(text, **answer)
    assert found["mean_speed_ms"] == pytest.approx(MEAN_MS, rel=0.015)
    assert found["prevailing_from_deg"] == 240
    assert not found.context.unheeded()


@pytest.mark.parametrize(
    ("head", "row"),
    [
        ("time,ws,wd", "2020-01-04 {h}:{m}0,5,240"),
        ("Year,Month,Day,Hour,Minute,ws,wd", "2020,1,4,{h},{m}0,5,240"),
        ("MESS_DATUM,ws,wd", "20200104{h:02}{m}0,5,240"),
    ],
)
def test_a_change_of_time_step_is_named(read, head, row):
    hourly = [row.format(h=h, m=0) for h in range(12)]
    finer = [row.format(h=h, m=m) for h in range(12, 16) for m in range(6)]
    assert "between 60 and 10 minutes" in read("\n".join([head, *hourly, *finer])).notes


@given(
    st.sampled_from([its[0] for its in (*FILES.values(), *DOUBTS.values())]),
    st.integers(0, 900),
    st.integers(0, 60),
    st.sampled_from(["", "\n", "\n\n", ",", '"', "\t", "-999", "x", "\nws,wd\n", "#"]),
)
def test_a_damaged_file_is_read_or_refused_and_never_crashes(read, text, at, cut, put):
    with suppress(InputError):
        assert read(text[:at] + put + text[at + cut :])["kind"]


def test_one_station_spelt_two_ways_is_one_station(read):
    text = "station,time,ws,wd" + rows("Ely,{t},{s},{d}").replace("Ely", "ELY ", 9)
    assert read(text)["rows_used"] == 72


def test_open_meteo_s_json_for_several_places(read):
    place = """{"latitude": %s, "longitude": 8, "hourly_units": {"wind_speed_80m": "m/s"}, "hourly":
      {"rain": [0, 0], "wind_speed_80m": [%s, 6], "wind_direction_80m": [90, 95]}}"""
    text = f"[{place % (54, 4)}, {place % (55, 8)}]"
    with pytest.raises(AmbiguityError, match="--pick"):
        read(text, "archive.json")
    found = read(text, "archive.json", pick="2")
    assert found["mean_speed_ms"] == 7 and "'rain'" in found.notes


def test_a_gap_is_no_change_of_step(read):
    lines = rows("{t},{s},{d}").split("\n")
    assert "step" not in read("\n".join(["time,ws,wd", *lines[:20], *lines[27:]])).notes


def test_a_file_pasted_in_twice_is_named(read):
    assert "repeated in 72 rows" in read("time,ws,wd" + rows("{t},{s},{d}") * 2).notes


def test_every_column_that_is_not_used_is_named(read):
    found = read("time,temp,ws,ws_sd,wd,note" + rows("{t},4,{s},1,{d},x"))
    assert "Columns that are not used: 'temp', 'ws_sd' and 'note'." in found.notes


@pytest.mark.parametrize("mark", ["VRB", "990", "Variable"])
def test_light_variable_winds_count_towards_the_mean(read, mark):
    found = read("time,ws,wd" + rows("{t},{s},{d}") + rows(f"2021-01-{{day}} {{h}}:00,1,{mark}"))
    assert found["mean_speed_ms"] == pytest.approx((MEAN_MS + 1) / 2, rel=0.001)


@pytest.mark.parametrize(
    ("content", "name", "cause"),
    [
        ("time,speed,direction\n", "a.csv", "header but no rows"),
        ("Title\nWind speed [m/s];Power [kW]\n", "a.csv", "header but no rows"),
        ("Mast\n55 8 80\n12 1 0\n", "mast.tab", "WAsP"),
        ("Wind speed [m/s],Power 1.225 kg/m3 [kW],Ct 1.225 kg/m3", "a.csv", "header but no rows"),
        ("Acme\n50 54\n3 14\n4 33\n8 260\n12 900\n25 900", "acme.pow", "WAsP"),
        ("x_m,y_m", "a.csv", "header but no rows"),
        ("speed" + rows("{s}"), "a.csv", "only one column"),
        ("time,electricity,wind_speed" + rows("{t},0.4,{s}"), "ninja.csv", "wind's direction"),
        ("time,wd,temp" + rows("{t},{d},4"), "a.csv", "wind speed"),
        ("speed,temp" + rows("{s},4", 20), "a.csv", "no direction"),
        ("time,speed (m/s),direction" + rows("{t},{d},{s}"), "a.csv", "swapped"),
        ("time,speed (m/s),direction" + rows("{t},{kmh},{d}"), "a.csv", "more than any site"),
        ("time,speed,direction" + rows("{t},0.{dm},{d}"), "a.csv", "almost none"),
        ("time,speed,dir" + rows("{t},{mph} mph,{d}\n{t},{kt} kt,{d}"), "a.csv", "mixes"),
        ("# FF: wind force (Beaufort)\ntime,FF,dir" + rows("{t},4,{d}"), "a.csv", "not convert"),
        ("METAR EGLL 010020Z 24008KT 9999 FEW020 07/05 Q1013\n", "a.txt", "METAR"),
        (b"GRIB\x00\x00\x00\x02", "era5", "GRIB"),
        (b"\x01\x00\x02\x00\x00\x00\xfe", "site.rld", "NRG"),
        ("<RveaObservedMeanWindClimate><a/></RveaObservedMeanWindClimate>", "m.omwc", "WAsP"),
        ('"Acme"\n"80"\n"0"\n"25"\n"4"\n"0"\n"66"\n', "acme.pow", "WindPower"),
    ],
    ids=lambda value: str(value)[:20],
)
def test_a_refusal_names_its_cause(read, content, name, cause):
    with pytest.raises(InputError, match=cause):
        read(content, name)
