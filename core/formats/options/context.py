"""What goes with a file through the readers: its options in, their assumptions out."""

import logging
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

from core.formats.options.choices import Choices
from core.formats.options.questions import AmbiguityError, quoted_list

_OFFERED_IF_USED = (
    *("speed_unit", "direction_unit", "power_unit", "length_unit", "crs", "swap_xy", "buffer_m"),
    *("height_m", "shear_exponent", "spread", "roughness_m", "diameter_m", "hub_height_m"),
    *("table", "pick", "layout", "cut_out_ms", "height_unit", "mast_x_m", "mast_y_m"),
)


class Offer(NamedTuple):
    """A choice that a reader made and a person may change. No options means any value."""

    key: str
    used: Any
    options: tuple[Any, ...] = ()


@dataclass
class ReadContext:
    """One attempt to read one file: the choices that go in, the assumptions that come out."""

    choices: Choices = field(default_factory=Choices)
    hub_height_m: float = 100.0  # Of several heights in a wind file, the nearest is read.
    near: tuple[float, float] | None = None  # The site's longitude and latitude, if it is known.
    prefers_metres: bool = False  # Of a table that has both metres and degrees.
    is_pointed_to: bool = False  # Named by a scenario file.
    notes: list[str] = field(default_factory=list)
    offers: dict[str, Offer] = field(default_factory=dict)

    def note(self, sentence: str) -> None:
        """Records an assumption, to be shown to the person."""
        if sentence not in self.notes:
            self.notes.append(sentence)

    def offer(self, key: str, used: Any, options: Sequence[Any] = ()) -> None:
        """Records a choice that the reader made, so that the person can change it."""
        self.offers[key] = Offer(key, used, tuple(options))

    def one_of(self, key: str, names: Sequence[str], cause: str, *also: str) -> int:
        """The place of the option that was chosen, by its name or its number. Else it is asked."""
        wanted, options = str(self.choices.given(key) or "").strip().lower(), [*names, *also]
        for spelt in (options, map(str, range(1, len(names) + 1))):
            if wanted in (lower := [name.lower() for name in spelt]):
                self.offer(key, options[lower.index(wanted)], options)
                return lower.index(wanted)
        raise AmbiguityError(f"{cause} ({quoted_list(names)})", key, options)

    def about(self, choices: Choices) -> "ReadContext":
        """A fresh attempt in the same setting, such as at another sheet or file."""
        return replace(self, choices=choices, notes=[], offers={})

    def adopt(self, attempt: "ReadContext", prefix: str = "") -> None:
        """Takes over the notes and offers of another attempt."""
        self.notes += [prefix + note for note in attempt.notes]
        self.offers |= attempt.offers

    def log(self, prefix: str = "") -> None:
        """For callers who get only the result. The command line prints this log."""
        for note in self.notes:
            logging.getLogger("core.formats").info("%s%s", prefix, note)

    def unheeded(self) -> list[str]:
        """The choices that were made, and that no reader had a use for."""
        given = [key for key in _OFFERED_IF_USED if self.choices.given(key) is not None]
        return [key for key in given if key not in self.offers]

    def allows(self, *kinds: str) -> bool:
        """Whether the file may be read as one of these kinds."""
        return self.choices.kind in (None, *kinds)
