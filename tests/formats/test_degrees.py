"""Tables of positions as surveyors, GPS units and GIS programs write them."""

import math

import numpy as np
import pyproj
import pytest
from hypothesis import given
from hypothesis import strategies as st

from core.errors import InputError
from core.formats.maps.common import projection
from core.formats.options.questions import AmbiguityError
from core.formats.tables import angles

# Two turbines in Chile: 33°30'15"S 71°06'09"W, and 33°30'45"S 71°05'51"W.
CHILE = [[-71.1025, -33.5041667], [-71.0975, -33.5125]]


def lon_lat(found, role="layout"):
    return projection.to_lon_lat(found.parsed.points(role), found["crs"])


def rows(head, pattern):
    """`pattern` takes each turbine's name, seconds south, and minutes and seconds west."""
    values = [("A", "15", "06", "09"), ("B", "45", "05", "51")]
    return "\n".join(filter(None, [head, *(pattern.format(*its) for its in values)]))


@pytest.mark.parametrize(
    "text",
    [
        rows("Name;Lat;Lon", "{};33°30'{}\"S;71°{}'{}\"W"),
        rows("Name,Lat,Lon", "{},33° 30′ {}″ S,71° {}′ {}″ W"),
        rows("Name,Lat,Lon", "{},33º30’{}”S,71º{}’{}”W"),
        rows("Name,Lat,Lon", "{},33˚30´{}´´S,71˚{}´{}´´W"),
        rows("Name;Breite;Länge", "{};S 33°30'{},0\";W 071°{}'{},0\""),
        rows("Name,Lat,Lon", "{},33 30 {} S,71 {} {} W"),
        rows("Name,Lat,Lon", "{},-33 30 {},-71 {} {}"),
        rows("Name,Lat,Lon", "{},-33:30:{},-71:{}:{}"),
        rows("Name,Lat,Lon", "{},33-30-{}.00S,071-{}-{}.00W"),
        rows("Name,Lat,Lon", "{},33.30.{}S,71.{}.{}W"),
        rows("Name,Lat,Lon", "{},33d30m{}s S,71d{}m{}s W"),
        rows("Name,Lat,Lon", "{},33 deg 30' {}\" South,71 deg {}' {}\" West"),
        rows("Nombre;Latitud;Longitud", "{};33°30'{}\"S;71°{}'{}\"O"),
        rows("Name,Lat,Lon", "{},3330{}S,071{}{}W"),
        rows("Name,Lat (DD.MMSS),Lon (DD.MMSS)", "{},-33.30{},-71.{}{}"),
        rows("Name,X,Y", "{},33°30'{}\"S,71°{}'{}\"W"),
        rows("Name,Lon,Lat", "{},33°30'{}\"S,71°{}'{}\"W"),
        rows("", "{} 33°30'{}\"S 71°{}'{}\"W"),
        rows("Name Lat Lon", "{} 33° 30' {}\" S 71° {}' {}\" W"),
        rows("Name,Lat,Lon", "{},33°30'{}\".0S,71°{}'{}\".0W"),
        rows("Name,Lat (DDMMSS),Lon (DDMMSS)", "{},-3330{},-71{}{}"),
        rows("", "{} 33 30 {} S 71 {} {} W"),
        rows("", "{},S,33,30,{},W,71,{},{}"),
        rows("Name,Position", "{},33°30'{}\"S 71°{}'{}\"W"),
        rows("Name,lat_d,lat_m,lat_s,lon_d,lon_m,lon_s", "{},-33,30,{},-71,{},{}"),
        rows("ID,LATDEG,LATMIN,LATSEC,LONDEG,LONMIN,LONSEC", "{},-33,30,{},-71,{},{}"),
        rows("ID,Lat,Min,Sec,N/S,Lon,Min,Sec,E/W", "{},33,30,{},S,71,{},{},W"),
        rows("ID,Lat deg,Lat min,Lat sec,Lon deg,Lon min,Lon sec", "{},33,30,{}S,71,{},{}W"),
        rows("ID,Latitude (S),,,Longitude (W),,", "{},33,30,{},71,{},{}"),
        rows("ID,Latitude,,,Longitude,,\n,deg,min,sec,deg,min,sec", "{},-33,30,{},-71,{},{}"),
        rows("ID;Lat °;Lat ';Lat '';Lon °;Lon ';Lon ''", "{};-33;30;{};-71;{};{}"),
        rows("ID,Lat d,Lon d,Lat m,Lon m,Lat s,Lon s", "{0},-33,-71,30,{2},{1},{3}"),
        "Lat,Lon\nS33 30.250,W71 06.150\nS33 30.750,W71 05.850",
        "Lat;Lon\n33°30,25'S;71°6,15'W\n33°30,75'S;71°5,85'W",
        "Lat deg,Lat min,Lon deg,Lon min\n-33,30.25,-71,6.15\n-33,30.75,-71,5.85",
        "lat,ns,lon,ew\n3330.2500,S,07106.1500,W\n3330.7500,S,07105.8500,W",
        "Latitude,Longitude\n3330.2500S,07106.1500W\n3330.7500S,07105.8500W",
        "Latitude,Longitude\n-3330.25,-7106.15\n-3330.75,-7105.85",
        "$GPWPL,3330.2500,S,07106.1500,W,T1*4F\n$GPWPL,3330.7500,S,07105.8500,W,T2*4A",
        "Lat,Lon\n33.5041667 S,71.1025 W\n33.5125 S,71.0975 W",
        "Lat;Lon\n33,5041667S;71,1025W\n33,5125S;71,0975W",
        "Lat,Lon\n33.5041667°s,71.1025°w\n33.5125°s,71.0975°w",
        "Lat,Lon,Lat hemisphere,Lon hemisphere\n33.5041667,71.1025,South,West\n33.5125,71.0975,,",
        "Degrees S,Degrees W\n33.5041667,71.1025\n33.5125,71.0975",
        "°S,°W\n33.5041667,71.1025\n33.5125,71.0975",
        "Lat,Lon\n33S30.25,71W06.15\n33S30.75,71W05.85",
        "Y (°S),X (°W)\n33.5041667,71.1025\n33.5125,71.0975",
        "Lat,Lon,Hemisphere\n33.5041667,71.1025,SW\n33.5125,71.0975,SW",
        "# Longitudes are in degrees west\nLat,Lon\n-33.5041667,71.1025\n-33.5125,71.0975",
        "Lat (rad),Lon (rad)\n-0.584758022,-1.240972731\n-0.584903466,-1.240885465",
        "Lat,Lon\n-3.35041667e+01,-7.11025e+01\n-3.35125e+01,-7.10975e+01",
        "ID,Degrees S,Degrees W\nA,33.5041667,71.1025\nB,33.5125,71.0975\nTotal,67.0166667,142.2",
        "Lon sec,Lon min,Lon deg,Lat sec,Lat min,Lat deg\n9,6,-71,15,30,-33\n51,5,-71,45,30,-33",
        "South,West\n33.5041667,71.1025\n33.5125,71.0975",
        "Lat,Lon\n°S,°W\n33.5041667,71.1025\n33.5125,71.0975",
        "Lat (WGS84),Lon (WGS84)\n-33.5041667,288.8975\n-33.5125,288.9025",
        'Name,"Lat, Lon"\nA,"-33.5041667, -71.1025"\nB,"-33.5125, -71.0975"',
        "Name,WKT\nA,POINT (-71.1025 -33.5041667)\nB,POINT Z (-71.0975 -33.5125 80)",
        "Lat,Lon,Lat DMS,Lon DMS\n-33.5041667,-71.1025,33°30'15\"S,71°06'09\"W\n"
        "-33.5125,-71.0975,33°30'45\"S,71°05'51\"W",
    ],
)
def test_degrees_however_they_are_written(read, text):
    np.testing.assert_allclose(lon_lat(read(text)), CHILE, atol=1e-6)


@given(
    st.tuples(st.integers(0, 179), st.integers(0, 59), st.integers(0, 59)),
    st.sampled_from(["{}°{}'{}\"", "{} {} {}", "{}:{}:{}", "{}° {}′ {}″", "{}d {}m {}s "]),
    st.sampled_from("NSEW"),
    st.booleans(),
)
def test_a_hemisphere_is_never_dropped(parts, form, letter, is_first):
    text = letter + form.format(*parts) if is_first else form.format(*parts) + letter
    size = parts[0] + parts[1] / 60 + parts[2] / 3600
    assert angles.degrees(text) == pytest.approx(-size if letter in "SW" else size)


@pytest.mark.parametrize("text", ["55°75'N", "N55.5E", "55.5°30'", "T1", ""])
def test_what_is_no_angle(text):
    assert math.isnan(angles.degrees(text))


def test_the_sign_of_zero_degrees_reaches_the_minutes(read):
    found = read("Lat deg,Lat min,Lon deg,Lon min\n52,30,-0,6\n52,30,0,3")
    np.testing.assert_allclose(lon_lat(found), [[-0.1, 52.5], [0.05, 52.5]], atol=1e-6)


@pytest.mark.parametrize(
    ("text", "sentence"),
    [
        ("Lat,Lon\n48.51N,3.11O\n48.52N,3.12O", "east .* or west"),
        ("Lat,a,b,Lon,c,d\n53,59,50,7,59,50\n54,0,10,7,59,50", "whole degrees"),
        ("Lat,Min,Lon,Min\n53,59,7,59\n53,x,7,58\n53,57,7,57", "Row 2"),
        ("Zone,x,y\n32U,700100,6100000\n33U,300100,6100000", "more than one Zone"),
        ("Lat,Lon\n553005,-31512\n553105,-31512", "could be metres"),
        ("Lat,Lon\n55500000,-3250000\n55510000,-3250000", "no decimal point"),
        ("Lat deg,Lat sec,Lon deg,Lon min\n53,50,7,59\n54,10,7,58", "whole degrees"),
        ("Easting,Northing\n436.200,494.300\n436.700,494.500", "thousands mark"),
        ("Turbine,Easting\nT1,436200\nT2,436700", "column"),
        ("x/D,y/D\n0,0\n7,0", "rotor diameters"),
        ("x (km),y (m)\n0,0\n0.3,400", "one unit"),
        ("x,y,UTM zone\n700100,6100000,32\n300100,6100000,33", "more than one UTM zone"),
    ],
)
def test_doubtful_degrees_are_refused(read, text, sentence):
    with pytest.raises(InputError, match=sentence):
        read(text)


@pytest.mark.parametrize(
    "text",
    [
        "Lat,Lon\n6100000,500000\n6100400,500300",
        "Northing,Easting\n494300N,436200E\n494700N,436500E",
        "Row,x,y,Part\nN,0,0,E\nS,300,400,W",
        "X (ftUS),Y (ftUS)\n0,0\n984.25,1312.34",
        "x,y,unit\n0,0,ft\n984.25,1312.34,ft",
        "Name,Grid ref\nA,SE 36200 99900\nB,NZ 36500 00300",
        "Units: US survey feet\nx,y\n0,0\n984.25,1312.34",
        "x_ft,y_ft,x_m,y_m\n328084,328084,100000,100000\n329068,329396,100300,100400",
        "id,hub_m,rotor_m,a1,a2\n1,80,70,436100,494100\n2,160,150,436400,494500",
        "id;geom\n1;SRID=27700;POINT(436100 494100)\n2;SRID=27700;POINT(436400 494500)",
    ],
)
def test_positions_that_are_not_degrees(read, text):
    assert read(text)["min_spacing_m"] == pytest.approx(500, rel=1e-4)


@pytest.mark.parametrize("epsg", [2276, 3857])
@pytest.mark.parametrize("way", ["option", "title", "column", "prj"])
def test_a_projection_s_own_unit_and_scale_are_used(read, zipped, epsg, way):
    ends = [-99.8, -99.79], [32.3, 32.31]
    x, y = pyproj.Transformer.from_crs(4326, epsg, always_xy=True).transform(*ends)
    body = "".join(f"\n{east},{north},{epsg}" for east, north in zip(x, y, strict=True))
    if way == "prj":
        prj = pyproj.CRS.from_epsg(epsg).to_wkt("WKT1_ESRI")
        found = read(zipped({"a.csv": f"x,y,note{body}", "a.prj": prj}))
    else:
        head = {"title": f"# EPSG:{epsg}\nx,y,note", "column": "x,y,epsg"}.get(way, "x,y,note")
        found = read(head + body, crs=str(epsg) if way == "option" else None)
    assert found["min_spacing_m"] == pytest.approx(pyproj.Geod(ellps="WGS84").line_length(*ends))


def test_a_british_grid_reference(read):
    found = read("Name,NGR\nBen Nevis,NN166712\nCarn Mor Dearg,NN177721")
    assert lon_lat(found)[0] == pytest.approx([-5.0036, 56.7969], abs=0.002)


def test_feet_in_a_projection_of_metres(read):
    found = read("x (ft),y (ft)\n1640420,11811024\n1641404.25,11812336.34", crs="EPSG:26914")
    assert found["min_spacing_m"] == pytest.approx(500, rel=1e-4)


def test_rival_columns_are_asked_about_and_the_rest_are_named(read):
    text = "x_old,y_old,x_new,y_new,Owner\n0,0,10,10,Ann\n900,0,310,410,Bo"
    with pytest.raises(AmbiguityError, match=r"x_old.*x_new"):
        read(text)
    found = read(text, columns={"x": "x_new"})
    assert found["min_spacing_m"] == 500
    assert "not used: 'x_old', 'y_old' and 'Owner'." in found.notes


@pytest.mark.parametrize(
    "text",
    [
        "Name,x,y\nT1,0,0\nT2,300,400\nMet mast,20,20\nSubstation,60,0",
        "ID,Type,x,y\n1,WTG,0,0\n2,WTG,300,400\n3,OSS,20,20\n4,Dwelling,60,0",
        "Name,x,y\nMast Hill 1,0,0\nMast Hill 2,300,400",
        "ID,Status,x,y\n1,Proposed,0,0\n2,Proposed,300,400\n3,Existing,2000,0",
        "ID,x,y,Distance to house\n1,0,0,800\n2,300,400,900",
    ],
)
def test_only_the_farm_s_own_turbines_are_its_layout(read, text):
    found = read(text)
    assert (found["turbine_count"], found["min_spacing_m"]) == (2, 500)


def test_several_layouts_in_one_table_are_asked_about(read):
    text = "Option,x,y\nA,0,0\nA,900,0\nB,0,0\nB,300,400\nB,2000,0"
    with pytest.raises(AmbiguityError, match=r"--layout Option: A\|Option: B\|all"):
        read(text)
    assert read(text, layout="b")["turbine_count"] == 3


SQUARE = [(0, 0), (1000, 0), (1000, 1000), (0, 1000)]


@pytest.mark.parametrize(
    ("head", "closing", "far_m", "side", "net_km2"),
    [
        ("x,y,Field", [], 2000, 1, 2),
        ("x,y,Part", [], 200, 0.5, 0.75),
        ("x,y,z", [(0, 0)], 2000, 1, 2),
    ],
)
def test_a_table_of_several_areas(read, head, closing, far_m, side, net_km2):
    lines = [f"{x},{y},1" for x, y in SQUARE + closing]
    lines += [f"{x * side + far_m},{y * side + 200},2" for x, y in SQUARE + closing]
    assert read("\n".join([head, *lines]), "boundary.csv")["net_area_km2"] == pytest.approx(net_km2)


@pytest.mark.parametrize("quote", ['"', ""])
def test_areas_as_wkt(read, quote):
    site, pond = "0 0, 1000 0, 1000 1000, 0 1000, 0 0", "0 0, 500 0, 500 500, 0 500, 0 0"
    text = f"WKT,name\n'POLYGON (({site}))',Boundary\n'POLYGON (({pond}))',Pond"
    assert read(text.replace("'", quote))["net_area_km2"] == pytest.approx(0.75)
