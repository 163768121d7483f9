"""From energy after wakes to delivered energy, homes, CO₂ and money."""

from dataclasses import dataclass
from typing import Protocol

from core.arrays import Layout
from core.physics.flow import annual_gwh
from core.scenario import Costs, Scenario

# A cubic turbine has no rating. It is given its power at the strongest wind of the paper's
# regimes: a fixed speed, so that a weaker wind does not make the same turbine cheaper.
CUBIC_RATED_MS = 17.0


class FarmYield(Protocol):
    """What the money depends on in the referee's Evaluation."""

    @property
    def layout(self) -> Layout: ...
    @property
    def aep_gwh(self) -> float: ...


def rated_power_kw(scenario: Scenario) -> float:
    """One turbine's rating, which costs and the capacity factor are counted on."""
    turbine = scenario.turbine
    given = scenario.costs.rated_power_kw or turbine.rated_power_kw
    return given or float(turbine.power_kw(CUBIC_RATED_MS))


@dataclass(frozen=True)
class Finance:
    """A farm's delivered energy, costs and value.

    Everything is built in year 0; income and running costs fall at the end of each year. There
    is no tax, subsidy, debt or decommissioning."""

    costs: Costs
    capacity_kw: float
    aep_gwh: float  # After wakes, and before any other loss.

    @classmethod
    def of(cls, scenario: Scenario, evaluation: FarmYield) -> "Finance":
        capacity_kw = len(evaluation.layout) * rated_power_kw(scenario)
        return cls(scenario.costs, capacity_kw, evaluation.aep_gwh)

    @property
    def delivered_gwh(self) -> float:
        """A year's energy at the meter: after wakes, standstills and electrical losses."""
        available = 1 - self.costs.availability_loss_pct / 100
        return self.aep_gwh * available * (1 - self.costs.electrical_loss_pct / 100)

    @property
    def capacity_factor_pct(self) -> float:
        """Delivered energy, as a share of running at the rating all year."""
        return 100 * self.delivered_gwh / annual_gwh(self.capacity_kw) if self.capacity_kw else 0.0

    @property
    def homes(self) -> float:
        """How many homes use as much in a year as is delivered."""
        return self.delivered_gwh * 1e6 / self.costs.home_kwh_per_year

    @property
    def co2_tonnes(self) -> float:
        """Avoided in a year. Kilograms per MWh are tonnes per GWh."""
        return self.delivered_gwh * self.costs.co2_kg_per_mwh

    @property
    def build_cost(self) -> float:
        return self.costs.fixed_cost + self.costs.build_cost_per_kw * self.capacity_kw

    @property
    def running_cost(self) -> float:
        """In one year."""
        return self.costs.running_cost_per_kw_year * self.capacity_kw

    @property
    def net_income(self) -> float:
        """One year's sales, less its running cost."""
        return self.delivered_gwh * 1000 * self.costs.price_per_mwh - self.running_cost

    @property
    def lcoe_per_mwh(self) -> float | None:
        """The cost of energy: the price at which the value is zero. None without any energy."""
        if self.delivered_gwh < 1e-12:
            return None
        return (self.build_cost / self._annuity + self.running_cost) / (self.delivered_gwh * 1000)

    @property
    def npv(self) -> float:
        """Net present value."""
        return self.net_income * self._annuity - self.build_cost

    @property
    def payback_years(self) -> float | None:
        """Undiscounted. None if the building cost is not earned back within the lifetime."""
        if self.net_income <= 0 or self.build_cost > self.net_income * self.costs.lifetime_years:
            return None
        return self.build_cost / self.net_income

    @property
    def _annuity(self) -> float:
        """What 1 a year, for the lifetime, is worth today."""
        growth = 1 + self.costs.discount_rate_pct / 100
        return sum(growth**-year for year in range(1, self.costs.lifetime_years + 1))
