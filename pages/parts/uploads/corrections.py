"""A control for each thing that a reader asked, or assumed, about one file."""

from dataclasses import dataclass, field
from typing import Any

import streamlit as st

from core.errors import InputError
from core.formats.loading.upload import FileOutcome
from core.formats.maps.common.map_builder import ROLE_WORDS
from core.formats.options.choices import KINDS, Choices
from core.formats.options.context import Offer
from core.formats.options.questions import AmbiguityError
from pages.parts.display import show
from pages.parts.state.bindings import bound

_LABELS = {
    "kind": "What the file holds",
    "member": "File in the archive",
    "sheet": "Sheet",
    "layout": "Which layout?",
    "table": "Table",
    "pick": "Station, turbine or mode",
    "encoding": "Text encoding",
    "decimal": "Decimal mark",
    "speed_unit": "Unit of speed",
    "direction_unit": "Unit of direction",
    "power_unit": "Unit of power",
    "length_unit": "Unit of length",
    "height_unit": "Unit of the ground's heights",
    "turbine_type": "Their type",
    "mast_x_m": "Where the wind was measured: x (m)",
    "mast_y_m": "Where the wind was measured: y (m)",
    "height_m": "Height of the wind (m)",
    "shear_exponent": "Shear (growth with height)",
    "spread": "Directions",
    "roughness_m": "Roughness of the ground (m)",
    "air_density": "Air density (kg/m³)",
    "diameter_m": "Rotor diameter (m)",
    "hub_height_m": "Hub height (m)",
    "cut_out_ms": "Cut-out speed (m/s)",
    "crs": "Coordinate system (EPSG code)",
    "swap_xy": "Order of coordinates",
    "buffer_m": "Distance to keep from it (m)",
    "layers": "Which layer is the site?",
    "columns.speed": "Column of speeds",
    "columns.direction": "Column of directions",
    "columns.u": "Column of eastward wind (u)",
    "columns.v": "Column of northward wind (v)",
    "columns.share": "Column of frequencies",
    "columns.a": "Column of Weibull A",
    "columns.k": "Column of Weibull k",
    "columns.power": "Column of power",
    "columns.ct": "Column of thrust coefficients",
    "columns.x": "Column of east or longitude",
    "columns.y": "Column of north or latitude",
    "columns.name": "Column of owners' names",
    "columns.allowed": "Column that says which may be used",
    "columns.access_cost": "Column of access costs",
}
_OPTION_WORDS: dict[str, dict[Any, str]] = {
    "swap_xy": {False: "East (longitude) first", True: "North (latitude) first"},
    "spread": {True: "Each stands for a sector", False: "Exactly these"},
    "direction_unit": {"tens": "tens of degrees"},
    "kind": {"wind": "wind", "turbine": "a turbine"}
    | ROLE_WORDS
    | {
        "other_turbines": "other turbines, not ours",
        "terrain": "ground heights",
        "speed_up": "mean wind speeds",
    },
    "height_unit": {"m": "metres", "ft": "feet"},
    "layers.": ROLE_WORDS,
}
_TEXT_KEYS = ("crs", "encoding")
_SIZE_KEYS = ("diameter_m", "hub_height_m")


@dataclass
class Corrections:
    """A visitor's answers and corrections for one uploaded file."""

    file_id: str
    choices: Choices = field(default_factory=Choices)
    asked: dict[str, Offer] = field(default_factory=dict)  # A question stays, once it is answered.
    refusal: InputError | None = None

    def questions(self, outcome: FileOutcome) -> None:
        """Controls for what the reader could not decide by itself."""
        error, offers = outcome.error, outcome.context.offers
        if isinstance(error, AmbiguityError):
            self.asked[error.key] = Offer(error.key, None, error.options)
            self.asked |= {k: offers[k] for k in _SIZE_KEYS if k in offers and not offers[k].used}
        elif "layers" in self.asked:
            del self.asked["layers"]  # Each layer now has a control of its own.
        self._controls([its._replace(used=self._given(key)) for key, its in self.asked.items()])
        if self.refusal:
            show.problem(self.refusal)

    def offers(self, outcome: FileOutcome) -> None:
        """Folded controls for what the reader assumed."""
        offers = {"kind": Offer("kind", self.choices.kind, KINDS)} | outcome.context.offers
        with st.expander("Correct this", key=f"data-correct-{self.file_id}"):
            self._controls([offer for key, offer in offers.items() if key not in self.asked])
            if self.choices != Choices():
                key = f"data-undo-{self.file_id}"
                st.button("Undo my corrections", type="tertiary", key=key, on_click=self._undo)

    def _controls(self, offers: list[Offer]) -> None:
        if offers:
            with st.container(horizontal=True):
                for offer in offers:
                    self._control(offer)

    def _control(self, offer: Offer) -> None:
        key, used = offer.key, offer.used
        label = _LABELS.get(key) or f"{show.md(key.removeprefix('layers.'))} is"
        is_number = not offer.options and key not in _TEXT_KEYS
        used = float(used) if is_number and used is not None else used
        binding = bound(f"data-{self.file_id}-{key}", used, lambda new: self._settle(key, new))
        if offer.options:
            words = _OPTION_WORDS.get("layers." if key.startswith("layers.") else key, {})
            st.selectbox(
                label,
                offer.options,
                index=None,
                format_func=lambda option: words.get(option) or _written(option),
                placeholder="As recognised" if key == "kind" and key not in self.asked else None,
                width=260,
                **binding,
            )
        elif is_number:
            step = 0.01 if key == "shear_exponent" else 1.0
            st.number_input(label, value=None, step=step, format="%.10g", width=260, **binding)
        else:
            st.text_input(label, value=None, width=260, **binding)

    def _given(self, key: str) -> Any:
        return None if key == "layers" else self.choices.given(key)

    def _settle(self, key: str, value: Any) -> None:
        if key == "kind" and key not in self.asked:
            self._undo()
        if key == "layers":
            key, value = f"layers.{value}", value and "site"
        try:
            self.choices = self.choices.settled(key, None if value == "" else value)
            self.refusal = None
        except InputError as error:
            self.refusal = InputError(str(error).replace(key, _LABELS.get(key, key), 1))

    def _undo(self) -> None:
        self.choices, self.asked, self.refusal = Choices(), {}, None


def _written(option: Any) -> str:
    return f"{option:g}" if isinstance(option, float) else str(option)
