"""The controls with which a visitor corrects what was found."""

import math
from collections.abc import Callable
from typing import Any

import streamlit as st

from core import limits, wording
from core.errors import InputError
from core.places.draft import Draft, FoundPoint
from core.places.layers import HOMES, OTHER_TURBINES
from pages.parts.display import show
from pages.parts.forms.editing import Form
from pages.parts.place.work import PlaceWork
from pages.parts.state.bindings import bound
from pages.parts.state.visitor import Visitor

_REFUSAL = "place-correction-refusal"
_MOST_OFFERED = 300  # In the list of homes. The map has them all.
_FIELD_PX = 200
_ORIGINS = {None: "Somewhere else", "atlas": "A wind atlas", "mast": "A mast on the site"}
_LIMITS = {
    "noise_limit_db": "Noise at homes (dB)",
    "flicker_limit_hours": "Flicker (hours a year)",
    "max_slope_pct": "Steepest slope (%)",
}


def controls(visitor: Visitor, work: PlaceWork, draft: Draft) -> None:
    if draft.homes or draft.other_turbines:
        with _fold("Strike out what is no home", "home"):
            _strike_out(work, draft)
    if draft.layers:
        with _fold("Choose what is kept clear", "layers"):
            _layers(work, draft)
    with _fold("Give a better wind speed", "air"):
        _wind(work)
    with _fold("Change the count and the limits", "tune"):
        _rules(visitor, work, draft)
    if refusal := st.session_state.pop(_REFUSAL, None):
        show.problem(refusal)


def _fold(label: str, icon: str) -> Any:
    return st.expander(label, icon=f":material/{icon}:", key=f"place-fold-{icon}")


def _field(
    work: PlaceWork,
    name: str,
    label: str,
    value: Any,
    edit: Callable[[Any], dict[str, Any]] | None = None,
) -> dict[str, Any]:
    """A widget's arguments. It sets the correction of this name, or those that `edit` returns."""

    def store(new: Any) -> None:
        try:
            work.corrections = work.corrections.changed(**(edit(new) if edit else {name: new}))
        except InputError as error:
            st.session_state[_REFUSAL] = str(error).replace(name, f"“{label}”", 1)

    return bound(f"place-{name}", value, store) | {"label": label}


def _number(
    work: PlaceWork,
    name: str,
    label: str,
    value: float | None,
    step: float,
    edit: Callable[[Any], dict[str, Any]] | None = None,
    placeholder: str = "",
) -> None:
    field = _field(work, name, label, None if value is None else float(value), edit)
    # One with a placeholder can be left empty.
    empty: dict[str, Any] = {"value": None, "placeholder": placeholder} if placeholder else {}
    st.number_input(step=step, format="%.10g", width=_FIELD_PX, **field, **empty)


def _strike_out(work: PlaceWork, draft: Draft) -> None:
    def labelled(found: tuple[FoundPoint, ...], doubt: str) -> dict[str, str]:
        return {
            each.id: f"{each.name}: {_whereabouts(draft, each)}{doubt * (not each.is_sure)}"
            for rank, each in enumerate(found)
            if rank < _MOST_OFFERED or each.is_struck_out
        }

    labels = labelled(draft.homes, ", use unknown") | labelled(draft.other_turbines, "")
    taken: set[str] = set()
    for key, label in labels.items():  # Streamlit tells options apart by their labels.
        labels[key] = f"{label} ({key})" if label in taken else label
        taken.add(label)

    def store(chosen: list[str]) -> None:
        struck = work.drawing.struck.difference(labels).union(chosen)
        work.drawing = work.drawing.model_copy(update={"struck": struck})

    st.multiselect(
        "Struck out",
        list(labels),
        format_func=labels.__getitem__,
        placeholder="Choose a barn, or a turbine that has gone",
        select_all=False,
        **bound("place-struck", [key for key in labels if key in work.drawing.struck], store),
    )
    some = f" The list has the nearest {_MOST_OFFERED}." * (len(draft.homes) > _MOST_OFFERED)
    st.caption(f"Or press a home's dot on the map.{some}")


def _whereabouts(draft: Draft, found: FoundPoint) -> str:
    latitude, longitude = draft.land.centre
    east = ((found.longitude - longitude + 180) % 360 - 180) * math.cos(math.radians(latitude))
    side = wording.compass(math.degrees(math.atan2(east, found.latitude - latitude)) % 360)
    if found.distance_m:
        return f"{wording.length(found.distance_m)} outside, {side}"
    return f"on the land, {side}"


def _layers(work: PlaceWork, draft: Draft) -> None:
    def switch(key: str, label: str) -> None:
        def edit(is_on: bool) -> dict[str, Any]:
            others = [other for other in work.corrections.layers_off if other != key]
            return {"layers_off": others + [key] * (not is_on)}

        is_on = key not in work.corrections.layers_off
        st.toggle(width=280, **_field(work, f"on-{key}", label, is_on, edit))

    def buffer(key: str) -> Callable[[float], dict[str, Any]]:
        return lambda metres: {"buffers_m": work.corrections.buffers_m | {key: metres}}

    for layer in draft.layers:
        if layer.features:
            share = wording.number(100 * layer.area_km2 / draft.land.area_km2)
            with st.container(horizontal=True, vertical_alignment="bottom"):
                switch(layer.key, f"{layer.title}: {share}\xa0% of the land")
                label, name = f"{layer.title}: buffer (m)", f"buffers_m.{layer.key}"
                _number(work, name, label, layer.buffer_m, 25.0, buffer(layer.key))
    if draft.homes:
        switch(HOMES, "Homes")
    if draft.other_turbines:
        switch(OTHER_TURBINES, "Other turbines")
    if absent := [layer.title.lower() for layer in draft.layers if not layer.features]:
        st.caption(f"The map shows no {wording.listed(absent, 'or')} here.")


def _wind(work: PlaceWork) -> None:
    asked = work.corrections
    with st.container(horizontal=True):
        speed_ms, label = asked.mean_speed_ms, "Mean speed (m/s)"
        _number(work, "mean_speed_ms", label, speed_ms, 0.1, placeholder="As it is")
        _number(work, "speed_height_m", "At a height of (m)", asked.speed_height_m, 10.0)
        origins = {title: origin for origin, title in _ORIGINS.items()}
        st.selectbox(
            options=list(origins),
            filter_mode=None,
            width=_FIELD_PX,
            **_field(
                work,
                "speed_origin",
                "It comes from",
                _ORIGINS[asked.speed_origin],
                lambda title: {"speed_origin": origins[title]},
            ),
        )
    st.caption("The Global Wind Atlas gives one for any place. The directions stay as they are.")


def _rules(visitor: Visitor, work: PlaceWork, draft: Draft) -> None:
    asked, form = work.corrections, Form(visitor, "place")

    def limit(name: str) -> Callable[[float | None], dict[str, Any]]:
        def edit(most: float | None) -> dict[str, Any]:
            off = [other for other in work.corrections.limits_off if other != name]
            return {"limits_off": [*off, name]} if most is None else {"limits_off": off, name: most}

        return edit

    with st.container(horizontal=True):
        if visitor.site == work.site:
            count = visitor.scenario.turbines
            st.number_input(
                min_value=1,
                max_value=limits.TURBINES,
                width=_FIELD_PX,
                **form.field("turbines", "Turbines", count, lambda s, n: s.changed(turbines=n)),
            )
        _number(work, "setback_m", "Distance from homes (m)", asked.setback_m, 50.0)
        for name, label in _LIMITS.items():
            if name != "max_slope_pct" or draft.scenario.site.terrain:
                most = None if name in asked.limits_off else getattr(asked, name)
                _number(work, name, label, most, 1.0, limit(name), placeholder="No limit")
    form.say_refusal()
    st.caption("These are round assumptions, and not this place's planning rules.")
