"""A page with only the street map, which shows the drawing that it was given back."""

import os

import streamlit as st

from pages.parts.display.land_map import Area, Drawing, Layer, Line, Spot, land_map

LAT, LON = -33.5, -70.5
MARKUP = "<img src=x> & <b>Barn</b>"


def square(half):
    sides = ((-1, -1), (-1, 1), (1, 1), (1, -1))
    return [(LAT + 0.014 + half * north, LON - 0.02 + half * east) for north, east in sides]


town = [
    Spot(f"home-{n}", "", (LAT - 0.018 - n // 100 * 0.0006, LON + n % 100 * 0.0006))
    for n in range(5000)
]
barn = Spot("barn", MARKUP, (LAT, LON + 0.02))
layers = [
    Layer("Water", "#1C82C7", areas=[Area("Lake", [square(0.005), square(0.002)])]),
    Layer(MARKUP, "#7F8C94", lines=[Line("", [(LAT + 0.02, LON - 0.1), (LAT + 0.015, LON + 0.1)])]),
    Layer("Homes", "#D5482B", spots=[barn, *town], strikable=True),
    Layer("Turbines", "#009E73", spots=[Spot("turbine", "", (LAT - 0.015, LON - 0.02))]),
]

st.title("Land")
drawing = st.session_state.get("drawing", Drawing())
if drawing.land:
    st.markdown("Something new above the map makes Streamlit build it again.")
land_map(
    drawing,
    key="map",
    centre=(LAT, LON),
    tiles_url=None if "offline" in st.query_params else os.environ["TILES"],
    on_change=lambda changed: st.session_state.update(drawing=changed),
    layers=layers,
)
st.text(drawing.model_dump_json())
