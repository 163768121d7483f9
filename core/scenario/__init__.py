"""What the user asks: site, wind, turbine and wake law. Immutable, and validated once."""

from core.scenario.costs import Costs
from core.scenario.scenario import Scenario
from core.scenario.site import Home, Parcel, Site
from core.scenario.turbine import Turbine
from core.scenario.wake import Wake
from core.scenario.wind import Wind

__all__ = ["Costs", "Home", "Parcel", "Scenario", "Site", "Turbine", "Wake", "Wind"]
