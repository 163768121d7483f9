"""From energy after wakes to delivered energy, homes, CO₂ and money."""

from dataclasses import dataclass
from typing import NamedTuple, Protocol

from core.arrays import Layout, Points, as_points
from core.money.cables import cables_of
from core.physics.flow import annual_gwh
from core.physics.parcels import parcels_at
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


class Forecast(NamedTuple):
    """A layout with the energy that a model predicts for it, to price as the model would."""

    layout: Layout
    aep_gwh: float


def rated_power_kw(scenario: Scenario) -> float:
    """One turbine's rating, which costs and the capacity factor are counted on."""
    turbine = scenario.turbine
    given = scenario.costs.rated_power_kw or turbine.rated_power_kw
    return given or float(turbine.power_kw(CUBIC_RATED_MS))


def tower_cost(scenario: Scenario) -> float:
    """What one tower costs more than one of the reference height; negative if it is shorter."""
    costs, hub_m = scenario.costs, scenario.turbine.hub_height_m
    return costs.tower_cost_per_m * (hub_m - (costs.tower_reference_m or hub_m))


def access_cost(scenario: Scenario, layout: Points) -> float:
    """The access costs of the parcels that have a turbine on them, each counted once."""
    parcels = scenario.site.parcels
    if not any(parcel.access_cost for parcel in parcels):
        return 0.0
    used = set(parcels_at(scenario.site, as_points(layout)).tolist()) - {-1}
    return sum(parcels[index].access_cost for index in sorted(used))


class ValueRates(NamedTuple):
    """How the net present value follows a layout, at a fixed number of turbines."""

    per_kw: float  # What one more kW of mean power, after wakes, adds.
    per_cable_m: float  # What one more metre of cable takes away. Zero without a substation.


def value_rates(scenario: Scenario) -> ValueRates:
    """The value is these rates times power and cable, less `access_cost`, plus a constant."""
    costs = scenario.costs
    one_kw = Finance(costs, capacity_kw=0, aep_gwh=annual_gwh(1))
    per_cable_m = 0.0 if scenario.site.substation is None else costs.cable_cost_per_km / 1000
    return ValueRates(one_kw.net_income * _annuity(costs), per_cable_m)


@dataclass(frozen=True)
class Finance:
    """A farm's delivered energy, costs and value.

    Everything is built in year 0; income and running costs fall at the end of each year. There
    is no tax, subsidy, debt or decommissioning."""

    costs: Costs
    capacity_kw: float
    aep_gwh: float  # After wakes, and before any other loss.
    cable_km: float = 0.0
    tower_cost: float = 0.0  # Of all the towers, beyond the reference height.
    access_cost: float = 0.0

    @classmethod
    def of(cls, scenario: Scenario, evaluation: FarmYield) -> "Finance":
        """The money of an evaluated layout, with this scenario's costs and substation."""
        layout = evaluation.layout
        cables = cables_of(scenario, layout)
        return cls(
            scenario.costs,
            capacity_kw=len(layout) * rated_power_kw(scenario),
            aep_gwh=evaluation.aep_gwh,
            cable_km=cables.length_m / 1000 if cables else 0.0,
            tower_cost=len(layout) * tower_cost(scenario),
            access_cost=access_cost(scenario, layout),
        )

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
    def cable_cost(self) -> float:
        return self.cable_km * self.costs.cable_cost_per_km

    @property
    def turbine_cost(self) -> float:
        """With their towers. Short towers cannot save more than the turbines cost."""
        return max(self.costs.build_cost_per_kw * self.capacity_kw + self.tower_cost, 0.0)

    @property
    def build_cost(self) -> float:
        return self.costs.fixed_cost + self.turbine_cost + self.cable_cost + self.access_cost

    @property
    def running_cost(self) -> float:
        """In one year."""
        return self.costs.running_cost_per_kw_year * self.capacity_kw

    @property
    def sales(self) -> float:
        """In one year."""
        return self.delivered_gwh * 1000 * self.costs.price_per_mwh

    @property
    def rent(self) -> float:
        """What the landowners get in one year."""
        return self.sales * self.costs.rent_pct / 100

    @property
    def net_income(self) -> float:
        """One year's sales, less its rent and running cost."""
        return self.sales - self.rent - self.running_cost

    @property
    def lcoe_per_mwh(self) -> float | None:
        """The cost of energy: the price at which the value is zero. None without any energy."""
        if self.delivered_gwh < 1e-12:
            return None
        kept_mwh = self.delivered_gwh * 1000 * (1 - self.costs.rent_pct / 100)
        return (self.build_cost / _annuity(self.costs) + self.running_cost) / kept_mwh

    @property
    def npv(self) -> float:
        """Net present value."""
        return self.net_income * _annuity(self.costs) - self.build_cost

    @property
    def payback_years(self) -> float | None:
        """Undiscounted. None if the building cost is not earned back within the lifetime."""
        if self.net_income <= 0 or self.build_cost > self.net_income * self.costs.lifetime_years:
            return None
        return self.build_cost / self.net_income

    @property
    def irr_pct(self) -> float | None:
        """The internal rate of return: the discount rate at which the value is zero.

        None if the farm never pays back, or costs nothing to build."""
        if not (years := self.payback_years) or years < 1e-9:
            return None
        low, high = 0.0, 100 / years  # The return on an income that never ends.
        for _ in range(60):
            middle = (low + high) / 2
            low, high = (middle, high) if _annuity(self.costs, middle) > years else (low, middle)
        return low


def _annuity(costs: Costs, rate_pct: float | None = None) -> float:
    """What 1 a year, for the lifetime, is worth today: at the discount rate, or at this one."""
    growth = 1 + (costs.discount_rate_pct if rate_pct is None else rate_pct) / 100
    return sum(growth**-year for year in range(1, costs.lifetime_years + 1))
