"""The Scenario: everything that a visitor asks, with no reference to a file or a built-in name."""

import hashlib
import json
from functools import cached_property
from typing import Annotated, Any, Self

from pydantic import AfterValidator, Field, model_validator
from shapely.geometry.base import BaseGeometry

from core import limits
from core.scenario.base import Positions, Text, ValidatedData, Whole
from core.scenario.costs import Costs
from core.scenario.grid_values import AS_DIGESTS
from core.scenario.grids import Grid
from core.scenario.messages import quoted
from core.scenario.provenance import Provenance
from core.scenario.site import Site
from core.scenario.turbine import Turbine
from core.scenario.wake import Wake
from core.scenario.wind import Wind

FORMAT = 1


def _within_limit(count: int) -> int:
    if count > limits.TURBINES:
        raise ValueError(f"is {count:,} and the limit is {limits.TURBINES}: ask for fewer")
    return count


class Scenario(ValidatedData):
    """A site, a turbine, a wind, a wake law and a number of turbines. Immutable.

    `core.load_scenario` makes one. `changed` and `with_site` return validated copies, and raise
    InputError for a bad value. docs/scenario-format.md describes the fields of each part.

    Attributes:
        format: The version of the file format.
        name: A title for pages and reports.
        description: A few words on the site.
        turbines: How many turbines to place.
        site: The land, the homes and the rules for where turbines may stand.
        turbine: The one type of turbine.
        wind: How often the wind comes from each direction, and how hard.
        wake: The wake law, and how fast wakes fade.
        layout: A built or proposed layout to compare with; it may be empty.
        costs: The prices and losses that turn energy into money.
        provenance: For a site made from public data: its sources, its gaps and what was assumed.
        min_spacing_m: The least distance between two turbines.
        permitted: The land on which a turbine may stand, as a shapely shape.
        fingerprint: A hash of all that a search for energy depends on.
        priced_fingerprint: The same with the costs and the substation, for a search for value.
        value_count: Roughly how many points and wind states it holds, as a measure of memory.
    """

    format: Whole = FORMAT
    name: Text = "Unnamed site"
    description: Text = ""
    turbines: Annotated[Whole, Field(ge=1), AfterValidator(_within_limit)]
    site: Site
    turbine: Turbine
    wind: Wind
    wake: Wake
    layout: Positions = ()
    costs: Costs = Costs()
    provenance: Provenance | None = None

    @property
    def min_spacing_m(self) -> float:
        return self.site.min_spacing_diameters * self.turbine.diameter_m

    @cached_property
    def permitted(self) -> BaseGeometry:
        return self.site.permitted_for(self.turbine.diameter_m)

    @cached_property
    def fingerprint(self) -> str:
        """A hash of all that a search for energy depends on: not costs, nor the substation."""
        asked = self.model_dump(
            mode="json",
            include={"turbines", "site", "turbine", "wind", "wake"},
            exclude={"site": {"substation": True, "parcels": {"__all__": {"access_cost"}}}},
            context=AS_DIGESTS,
        )
        return hashlib.sha256(json.dumps(asked, sort_keys=True).encode()).hexdigest()

    @cached_property
    def priced_fingerprint(self) -> str:
        """A hash of all that a search for value depends on: the costs and the substation too."""
        access_costs = [parcel.access_cost for parcel in self.site.parcels]
        asked = [self.fingerprint, self.costs.in_full(), self.site.substation, access_costs]
        return hashlib.sha256(json.dumps(asked).encode()).hexdigest()

    @cached_property
    def value_count(self) -> int:
        """Roughly how many points and states it holds, for whoever keeps many in memory."""
        site = self.site
        corners = sum(
            shape.vertex_count for shape in (*site.areas, *site.exclusions, *site.parcels)
        )
        grids = (site.terrain, site.speed_up, *self.wind.grids)
        # A grid's numbers are packed, at a sixteenth of a point's size.
        packed = sum(grid.value_count for grid in grids if isinstance(grid, Grid)) // 16
        listed = len(site.homes) + len(site.other_turbines) + len(self.wind.states)
        return corners + len(self.layout) + 3 * listed + packed

    def with_site(self, **fields: Any) -> Self:
        """A validated copy with these fields of the site replaced."""
        return self.changed(site=self.site.changed(**fields))

    def to_dict(self) -> dict[str, Any]:
        """Plain data that `core.load_scenario` reads back, without the defaults."""
        return {"format": FORMAT} | super().to_dict()

    @model_validator(mode="before")
    @classmethod
    def _format_and_count(cls, data: Any) -> Any:
        if not isinstance(data, dict):
            return data
        version = data.get("format")
        if version is not None and str(version) not in (f"{FORMAT}", f"{FORMAT}.0"):
            raise ValueError(
                f"is in format {quoted(version)} and this Wakewise reads format {FORMAT}: "
                "update Wakewise, or correct the format line"
            )
        if data.get("turbines") is None and isinstance(data.get("layout"), list | tuple):
            return data | {"turbines": len(data["layout"])}
        return data

    @model_validator(mode="after")
    def _parts_agree(self) -> Self:
        if self.wake.roughness_m and self.turbine.hub_height_m < 2 * self.wake.roughness_m:
            raise ValueError("has a wake.roughness_m of over half the hub height: lower it")
        if self.site.has_rule("noise_limit_db") and self.turbine.sound_power_db is None:
            raise ValueError("has a noise limit but no turbine.sound_power_db: add that")
        if len(self.site.pinned) > self.turbines:
            raise ValueError(
                f"pins {len(self.site.pinned)} turbines but has only {self.turbines}: "
                "unpin some, or ask for more"
            )
        return self
