"""What the user asks: site, wind, turbine and wake law. Immutable, and validated once."""

from core.scenario.costs import Costs
from core.scenario.grids import ResourceGrid, SpeedUp, Terrain
from core.scenario.other_turbines import OtherTurbine
from core.scenario.scenario import Scenario
from core.scenario.site import Home, Parcel, Site
from core.scenario.turbine import Turbine
from core.scenario.wake import Wake
from core.scenario.wind import Wind

__all__ = [
    "Costs",
    "Home",
    "OtherTurbine",
    "Parcel",
    "ResourceGrid",
    "Scenario",
    "Site",
    "SpeedUp",
    "Terrain",
    "Turbine",
    "Wake",
    "Wind",
]
