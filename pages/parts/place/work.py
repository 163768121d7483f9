"""What a visitor has named, drawn, fetched and corrected. It outlasts a reload."""

from dataclasses import dataclass, field

from core.errors import InputError
from core.places.corrections import Corrections
from core.places.fetching import Fetched
from core.places.land import RADIUS_M, Land, lon_lat_of
from core.places.services.names import Match
from core.scenario.provenance import Part
from pages.parts.display.land_map import Circle, Drawing
from pages.parts.state.visitor import Visitor

_KEY = "place"
_BYTES_PER_VALUE = 150  # About what one of a scenario's points takes.


@dataclass
class PlaceWork:
    """One place at a time. The draft is not here: it is large, and follows from the rest."""

    typed: str = ""
    matches: tuple[Match, ...] = ()
    match: Match | None = None
    is_naming: bool = False  # Looking for another place, while this one is kept.
    drawing: Drawing = field(default_factory=Drawing)
    fetched: Fetched = field(default_factory=Fetched)
    without: frozenset[Part] = frozenset()  # What the visitor chose to go on without.
    corrections: Corrections = field(default_factory=Corrections)
    site: str = ""  # Its title in the sidebar's list, once it is there.
    handed_over: tuple[object, ...] = ()  # The `inputs` that that site was made from.

    @property
    def value_count(self) -> int:
        parts = (self.fetched.map, self.fetched.terrain)
        return sum(part.nbytes for part in parts if part) // _BYTES_PER_VALUE

    @property
    def inputs(self) -> tuple[object, ...]:
        """All that a draft depends on."""
        fetched = self.fetched
        arrived = (id(part) for part in (fetched.wind, fetched.map, fetched.terrain))
        return self.match, self.drawing, self.corrections, *arrived

    def pick(self, match: Match) -> None:
        """Starts afresh with a circle round the match, unless it is the place already."""
        if match != self.match:
            centre = match.latitude, match.longitude
            lon_lat_of([centre])
            drawing = Drawing(land=Circle(centre=centre, radius_m=RADIUS_M))
            vars(self).update(vars(PlaceWork(self.typed, self.matches, match, drawing=drawing)))
        self.is_naming = False

    def land(self) -> Land:
        """Raises InputError unless what is drawn can be used."""
        corners, drawn = self.drawing.boundary(), self.drawing.land
        if self.match is None:
            raise InputError("No place is chosen yet: type its name.")
        if isinstance(drawn, Circle):
            return self.match.circle(drawn.radius_m, drawn.centre)
        return self.match.outline(list(corners))

    def awaited(self, land: Land) -> list[Part]:
        """The parts that this land lacks, and that the visitor has not given up."""
        return [part for part in self.fetched.serving(land).missing if part not in self.without]

    def all_corrections(self) -> Corrections:
        """With those that were made on the map."""
        drawing = self.drawing
        return self.corrections.changed(
            keep_outs=drawing.off_limits, struck_out=sorted(drawing.struck)
        )


def work_of(visitor: Visitor) -> PlaceWork:
    return visitor.notes.setdefault(_KEY, PlaceWork())
