"""Small files in the shape of real ones, through `wakewise inspect`, with values worked by hand."""

import json
import math
from pathlib import Path

import pytest

from core.sharing.storage.deserialise import workspace_from_dict


def hours(header, row, count=48):
    """A series whose `{v}` is 6 and 8 in turn, so that its mean is 7."""
    cells = [{"d": 1 + i // 24, "h": i % 24, "v": 6 + i % 2 * 2} for i in range(count)]
    return "\n".join([header, *(row.format(**its, w=3 * its["v"]) for its in cells)])


def rose(header, row):
    """Twelve sectors, of which 240° has 23 % and each other 7 %."""
    sectors = [{"n": i + 1, "d": 30 * i, "f": 23 if i == 8 else 7} for i in range(12)]
    return "\n".join([header, *(row.format(**its) for its in sectors)])


def curve(header, row):
    """A 2 MW turbine with 900 kW at 8 m/s."""
    kw = [0, 80, 200, 370, 600, 900, 1250, 1600, 1880, *[2000] * 14]
    rows = [row.format(v=v, p=p, mw=p / 1e3, w=p * 1000, q=p * 0.8) for v, p in enumerate(kw, 3)]
    return "\n".join([header, *rows])


def square(x, y, side, **properties):
    ring = [[x, y], [x + side, y], [x + side, y + side], [x, y + side], [x, y]]
    return {"properties": properties, "geometry": {"type": "Polygon", "coordinates": [ring]}}


def geojson(*features, epsg=25832):
    crs = {"type": "name", "properties": {"name": f"urn:ogc:def:crs:EPSG::{epsg}"}}
    features = [{"type": "Feature", **its} for its in features]
    return json.dumps({"type": "FeatureCollection", "crs": crs, "features": features})


def kml(body):
    return f'<kml xmlns="http://www.opengis.net/kml/2.2"><Document>{body}</Document></kml>'


def kml_area(name, lon, lat):
    ring = f"{lon},{lat} {lon + 0.01},{lat} {lon + 0.01},{lat + 0.01} {lon},{lat + 0.01}"
    return (
        f"<Placemark><name>{name}</name><Polygon><outerBoundaryIs><LinearRing><coordinates>{ring}"
        "</coordinates></LinearRing></outerBoundaryIs></Polygon></Placemark>"
    )


T = "2021-03-{d:02}T{h:02}:00"
WEIBULL_MS = 8 * math.gamma(1.5)
WINDIO = """name: case
site:
  boundaries: {polygons: [{x: [0, 2000, 2000, 0], y: [0, 0, 2000, 2000]}]}
  %s
  energy_resource:
    wind_resource:
      wind_direction: [0, 90, 180, 270]
      sector_probability: {data: [0.1, 0.2, 0.3, 0.4], dims: [wind_direction]}
      weibull_a: {data: [8, 8, 8, 8], dims: [wind_direction]}
      weibull_k: {data: [2, 2, 2, 2], dims: [wind_direction]}
wind_farm:
  layouts: [{coordinates: {x: [100, 900], y: [100, 100]}}]
  turbines:
    hub_height: 90
    rotor_diameter: 100
    performance:
      power_curve: {power_values: [0, 9.0e+5, 2.0e+6, 2.0e+6], power_wind_speeds: [3, 8, 12, 25]}
      Ct_curve: {Ct_values: [0.8, 0.8, 0.5, 0.1], Ct_wind_speeds: [3, 8, 12, 25]}
"""

# A dictionary is what the JSON must hold, and `says` a word among the notes. A text is a word of
# the refusal.
CASES = {
    # Units and heights outside the column's name.
    "toa5.dat": (
        hours(
            '"TOA5","Mast","CR1000"\n"TIMESTAMP","RECORD","WS_Avg","WindDir"\n'
            '"TS","RN","miles/hour","Deg"\n"","","Avg","WVc"',
            '"2021-03-{d:02} {h:02}:00:00",{h},{v},240',
        ),
        {"mean_speed_ms": 7 * 0.44704},
    ),
    "ndbc.txt": (
        hours(
            "#YY  MM DD hh mm WDIR WSPD GST  WVHT\n#yr  mo dy hr mn degT m/s  m/s     m",
            "2021 03 {d:02} {h:02} 00 240 {v}.0 12.0 99.00",
        ),
        {"mean_speed_ms": 7, "prevailing_from_deg": 240},
    ),
    "power.csv": (
        hours(
            "-BEGIN HEADER-\nNASA/POWER Hourly Data\nParameter(s):\n"
            "WS50M     MERRA-2 Wind Speed at 50 Meters (m/s)\n"
            "WD50M     MERRA-2 Wind Direction at 50 Meters (Degrees)\n-END HEADER-\n"
            "YEAR,MO,DY,HR,WS50M,WD50M",
            "2021,3,{d},{h},{v},240",
        ),
        {"mean_speed_ms": 7, "height_m": 50},
    ),
    "smhi.csv": (
        hours(
            "Stationsnamn;Stationsnummer;Stationsnät;Mäthöjd (meter över marken)\n"
            "Hoburg A;68560;SMHIs stationsnät;10.0\n\nParameternamn;Beskrivning;Enhet\n"
            "Vindriktning;medelvärde 10 min, 1 gång/tim;grader\n"
            "Vindhastighet;medelvärde 10 min, 1 gång/tim;meter per sekund\n\n"
            "Datum;Tid (UTC);Vindriktning;Kvalitet;Vindhastighet;Kvalitet",
            "2021-03-{d:02};{h:02}:00:00;240.0;G;{v}.0;G",
        ),
        {"mean_speed_ms": 7, "height_m": 10},
    ),
    "unit_column.csv": (
        hours("time,wind_speed,unit,wind_direction", T + ",{v},kt,240"),
        {"mean_speed_ms": 7 * 1852 / 3600},
    ),
    "ukmo_footer.csv": (
        hours("Time,Speed,Direction", T + ",{w},240") + "\n\nAll speeds in kilometres per hour",
        {"mean_speed_ms": 21 / 3.6},
    ),
    "sensor_height.csv": (
        hours("Anemometer height: 33 ft\nSpeed units: mph\nTime,Speed,Dir", T + ",{v},WSW"),
        {"mean_speed_ms": 7 * 0.44704, "height_m": 10.06},
    ),
    "erddap.csv": (
        hours("time,wspd,wdir\nUTC,cm s-1,degrees_true", T + "Z,{v}00,240"),
        {"mean_speed_ms": 7},
    ),
    "weibull_knots.csv": (
        rose("# A is in knots\nsector,freq,A,k", "{d},{f},16,2"),
        {"mean_speed_ms": 2 * WEIBULL_MS * 1852 / 3600},
    ),
    "curve_unit_row.csv": (curve("Wind;Output\n[m/s];[MW]", "{v};{mw}"), {"power_kw_at_8ms": 900}),
    "beaufort.csv": (hours("Wind speed in Beaufort\ntime,ws,wd", T + ",{v},240"), "Beaufort"),
    "aemet.csv": (
        hours("Fecha,Velocidad del viento (km/h),Dirección del viento", T + ",{w},Noroeste"),
        {"mean_speed_ms": 21 / 3.6, "prevailing_from_deg": 330},
    ),
    # One of several.
    "two_stations.csv": (
        hours("stn,time,ws,wd", "260," + T + ",{v},240\n310," + T + ",4,90"),
        "--pick",
    ),
    "modes.csv": (curve("Wind speed,Mode 0 (kW),Mode 3 (kW)", "{v},{p},{q}"), "Mode 3"),
    "gust_first.csv": (
        hours("time,WindSpeedHigh,WindSpeedLow,WindSpeedAvg,winddirAvg", T + ",{w},2,{v},240"),
        "WindSpeedAvg",
    ),
    "waves.csv": (
        hours(
            "time,current_speed,current_direction,wave_direction,wind_speed,wind_direction",
            T + ",1.2,10,100,{v},240",
        ),
        {"mean_speed_ms": 7, "prevailing_from_deg": 240},
    ),
    "scada.csv": (
        hours(
            "time,Rotor speed,Nacelle direction,Wind speed,Wind direction,Power (kW)",
            T + ",12,200,{v},240,{v}00",
        ),
        {"mean_speed_ms": 7, "prevailing_from_deg": 240},
    ),
    "seasons.csv": (
        rose("Direction,Winter %,Summer %,Annual %,Mean speed", "{d},8.3,8.3,{f},7"),
        {"prevailing_from_deg": 240},
    ),
    "energy_rose.csv": (
        rose("Direction,Energy (%),Frequency (%),A,k", "{d},8.33,{f},8,2"),
        {"prevailing_from_deg": 240, "mean_speed_ms": WEIBULL_MS},
    ),
    "sector_numbers.csv": (
        rose("Sector,Frequency,A,k", "{n},{f},8,2"),
        {"prevailing_from_deg": 240},
    ),
    "step.csv": (
        hours("time,ws,wd", T + ",{v},240")
        + "".join(f"\n2021-03-03T{i // 6:02}:{i % 6}0,7,90" for i in range(72)),
        {"says": "step"},
    ),
    # A result that no turbine or wind could give.
    "watts_as_kw.csv": (curve("Rotor diameter: 90 m\nspeed,Power (kW)", "{v},{w}"), "--power-unit"),
    "swapped_columns.csv": (hours("time,speed,direction", T + ",240,{v}"), "swapped"),
    "ct_percent.csv": (curve("speed,power,Ct (%)", "{v},{p},80"), {"ct_at_8ms": 0.8}),
    "thrust_kn.csv": (
        curve("Rotor diameter: 90 m\nspeed,power,Thrust [kN]", "{v},{p},199.5"),
        {"power_kw_at_8ms": 900, "says": "not used: 'Thrust [kN]'"},
    ),
    "stuck_vane.csv": (hours("time,speed,direction", T + ",{v},0", 240), {"says": "vane"}),
    "missing_99.csv": (
        hours("time,speed,direction", T + ",{v},240") + "\n2021-03-03T00:00,99.9,999",
        {"mean_speed_ms": 7},
    ),
    "cumulative.csv": (
        "Direction,Cumulative frequency (%),A,k\n0,10,8,2\n90,70,8,2\n180,90,8,2\n270,100,8,2",
        "frequency of each sector",
    ),
    # Coordinates that are not what they seem. A minute of latitude at 55° is 1855 m.
    "no_lon_seconds.csv": (
        "id,Lat deg,Lat min,Lat sec,Lon deg,Lon min\n1,55,30,10,8,15\n2,55,31,10,8,16",
        "seconds",
    ),
    "no_minutes.csv": (
        "id,Lat deg,Lat sec,Lon deg,Lon min,Lon sec\n1,55,10,8,15,0\n2,55,40,8,16,5",
        "minutes",
    ),
    "seconds_only.csv": ("id,Lat deg,Lat sec,Lon deg,Lon sec\n1,55,10,8,5\n2,55,40,8,9", "minutes"),
    "no_degrees.csv": (
        "id,Lat min,Lon deg,Lon min\n1,30.5,8,15.2\n2,30.9,8,15.7",
        "degrees of lat",
    ),
    "state_plane.csv": (
        "CRS: NAD83 / Texas Central (ftUS)\nid,X,Y\n1,2300000,10300000\n2,2301000,10300000",
        {"min_spacing_m": 304.8},
    ),
    "digit_after_wkt.csv": ("WKT\nPOINT (0 0)7\nPOINT (300 400)", {"min_spacing_m": 500}),
    "km_remark.csv": ("# coordinates in km\nx,y\n500.0,6000\n500.3,6000.4", {"min_spacing_m": 500}),
    "km_unsaid.csv": ("id,x,y\n1,0.5,1.2\n2,0.8,1.6\n3,2.8,3.6", "--length-unit"),
    "yards.csv": ("Units: yards\nid,x,y\n1,0,0\n2,300,400", "yards"),
    "zero.csv": ("id,x,y\n1,500000,6000000\n2,500300,6000400\n3,0,0", {"turbine_count": 2}),
    "este.csv": ("Nombre;Este;Norte\nA;500000;4600000\nB;500300;4600400", {"min_spacing_m": 500}),
    "garmin.csv": (
        "Name,Position\nT1,N55 30.000 W3 15.000\nT2,N55 31.000 W3 15.000",
        {"min_spacing_m": 1855, "says": "3.250° W"},
    ),
    "minus_zero.csv": (
        "id,lat_d,lat_m,lat_s,lon_d,lon_m,lon_s\n1,55,0,0,-0,30,0\n2,55,1,0,-0,30,0",
        {"min_spacing_m": 1855, "says": "0.500° W"},
    ),
    "uswtdb.csv": (
        "case_id,t_state,p_name,t_cap,t_hh,t_rd,xlong,ylat\n"
        "3001,AK,Ridge,2000,80,90,-131.5,55.0\n3002,AK,Ridge,2000,80,90,-131.5,55.01",
        {"min_spacing_m": 1113},
    ),
    "mastr.csv": (
        "Einheit;Breitengrad;Längengrad\nSEE1;55,00000;9,10000\nSEE2;55,01000;9,10000",
        {"min_spacing_m": 1113, "says": "9.100° E"},
    ),
    "mercator.geojson": (
        geojson(square(1e6, 8399738, 2000, name="Site"), epsg=3857),  # At 60° north.
        {"area_km2": 1.003},
    ),
    "mercator_title.csv": (
        "Coordinate system: WGS 84 / Pseudo-Mercator\nid,X,Y\n1,1000000,8399738\n2,1001000,8399738",
        {"min_spacing_m": 501.3},
    ),
    "gon.csv": ("id,Latitude (gon),Longitude (gon)\n1,54.00,2.00\n2,54.01,2.00", "gon"),
    # Content dropped without a word.
    "hole.geojson": (
        geojson(square(5e5, 6e6, 2000, name="Site"), square(500500, 6000500, 1000, name="Pond")),
        {"net_area_km2": 3},
    ),
    "other_folder.kml": (
        kml(
            f"<Folder><name>Boundary</name>{kml_area('', 9, 55)}</Folder>"
            f"<Folder><name>Layer 2</name>{kml_area('', 9.02, 55)}</Folder>"
        ),
        "--layer",
    ),
    "windio_circle.yaml": (
        WINDIO % "exclusions: {circle: {center: {x: 1000, y: 1000}, radius: 500}}",
        {"net_area_km2": 4 - math.pi / 4},
    ),
    "windio_roads.yaml": (WINDIO % "roads: [{x: [0, 9], y: [0, 9]}]", {"says": "roads"}),
    "cut_out_line.csv": (
        curve("Cut-out wind speed: 20 m/s\nspeed,power", "{v},{p}"),
        {"says": "20 m/s"},
    ),
    "flagged.csv": (hours("time,ws,wd,icing_flag", T + ",{v},240,0"), {"says": "icing_flag"}),
    # A known format, refused for the wrong reason.
    "page.csv": ("<!DOCTYPE html><html><body><p>Sign in<br></body></html>", "web page"),
    "error.json": ('{"error": true, "reason": "Latitude must be in range"}', "error message"),
    "contours.map": (
        "Roughness map\n0.0 0.0 0.0 0.0\n1.0 0.0 1.0 0.0\n1.0 0.0\n0.03 0.4 3\n"
        "500000 6000000 500400 6000100\n500900 6000700",
        "WAsP",
    ),
    "records.json": (
        json.dumps([{"time": i, "wind_speed": 7, "wind_direction": 240} for i in range(48)]),
        "CSV",
    ),
    "lfs.csv": (
        "version https://git-lfs.github.com/spec/v1\noid sha256:4d7a21\nsize 12345\n",
        "Git LFS",
    ),
    "no_direction.csv": (hours("time,wind_speed,temperature", T + ",{v},4"), "direction"),
}


@pytest.mark.parametrize("name", CASES)
def test_a_file_is_read_rightly_or_refused_for_its_real_cause(wakewise, name):
    content, right = CASES[name]
    Path(name).write_text(content, encoding="utf-8")
    result = wakewise("inspect", name, "--json")
    if isinstance(right, str):
        assert result.exit_code == 2, result.output
        assert right in result.stderr.replace(name, "")
        return
    assert result.exit_code == 0, result.output
    found, right = json.loads(result.stdout), dict(right)
    assert right.pop("says", "") in " ".join(found["notes"])
    assert {key: found[key] for key in right} == pytest.approx(right, rel=0.003)


def test_an_unexplained_area_outside_the_site_is_never_an_exclusion(read):
    def folders(name):
        site, other = kml_area("", 9, 55), kml_area("", 9.02, 55)
        return kml(
            f"<Folder><name>Boundary</name>{site}</Folder>"
            f"<Folder><name>{name}</name>{other}</Folder>"
        )

    alone = read(folders("Jones"))
    assert (alone["exclusions"], "outside the site" in alone.notes) == (0, True)
    both = read(folders("Layer 2"), layers={"Layer 2": "site"})
    assert both["area_km2"] == pytest.approx(2 * alone["area_km2"], rel=1e-3)


def test_a_stored_scenario_keeps_its_odd_wind_with_a_warning(hamlet):
    data = hamlet.to_dict()
    assert workspace_from_dict({"scenario": data}, "The link").notes == ()
    data["wind"] = {"sectors": [{"from_deg": 0, "share": 1, "weibull_a": 28, "weibull_k": 2}]}
    work = workspace_from_dict({"scenario": data}, "The link")
    assert work.scenario.wind.sectors[0].weibull_a == 28
    assert "more than any site has" in work.notes[0]
