"""What a farm costs and earns, and the other figures that turn its energy into plain terms."""

from typing import Annotated

from pydantic import Field, StringConstraints

from core import limits
from core.scenario.base import Number, ValidatedData, Whole

Money = Annotated[Number, Field(ge=0, le=1e15)]
Loss = Annotated[Number, Field(ge=0, lt=100)]
Deviation = Annotated[Number, Field(ge=0, le=100)]

SOURCES = (
    "The default building and running costs are those of the land-based reference farm in NREL's "
    "Cost of Wind Energy Review, 2024 edition, in 2023 dollars; those offshore are for fixed "
    "foundations, in NREL's Annual Technology Baseline. The price on land is LevelTen Energy's "
    "North American index of wind power contracts for late 2024. A home's use is Ofgem's typical "
    "figure for Great Britain in 2023, and the CO₂ figure is the UK government's 2023 factor for "
    "grid electricity. The fixed cost, the costs of towers and cables, the offshore price, the "
    "discount rate, the lifetime, other losses and the uncertainties are round assumptions."
)


class Costs(ValidatedData):
    """Prices, costs and losses other than wakes. No search for energy depends on them.

    Money is at today's prices, so the discount rate is a real one."""

    # A label only: nothing is converted.
    currency: Annotated[
        str, StringConstraints(strip_whitespace=True, min_length=1, max_length=8)
    ] = "USD"
    fixed_cost: Money = 3_000_000  # Paid once, however many turbines there are.
    build_cost_per_kw: Money = 1968
    running_cost_per_kw_year: Money = 43
    price_per_mwh: Money = 68
    discount_rate_pct: Annotated[Number, Field(ge=0, le=100)] = 5
    lifetime_years: Annotated[Whole, Field(ge=1, le=100)] = 25
    availability_loss_pct: Loss = 3
    electrical_loss_pct: Loss = 2
    # The rating that costs are counted on, where it is not the top of the turbine's power curve.
    rated_power_kw: Annotated[Number, Field(ge=0.1, le=100_000)] | None = None
    # The share of income that goes to the landowners, each by their turbines' energy.
    rent_pct: Loss = 0
    # For each turbine and metre of hub above the reference height; a saving below it.
    tower_cost_per_m: Money = 12_000
    # The hub height that build_cost_per_kw is for. The turbine's own, unless given.
    tower_reference_m: Annotated[Number, Field(ge=1, le=500)] | None = None
    cable_cost_per_km: Money = 300_000
    turbines_per_cable: Annotated[Whole, Field(ge=1, le=limits.TURBINES)] = 8  # On one feeder.
    # Standard deviations, for P90. The first follows the wind's origin, unless given.
    speed_uncertainty_pct: Deviation | None = None
    yearly_speed_pct: Deviation = 6
    energy_uncertainty_pct: Deviation = 8
    home_kwh_per_year: Annotated[Number, Field(ge=1, le=1e6)] = 2700
    co2_kg_per_mwh: Annotated[Number, Field(ge=0, le=2000)] = 207


_ON_LAND = Costs().model_dump(
    include={
        "currency",
        "fixed_cost",
        "build_cost_per_kw",
        "running_cost_per_kw_year",
        "price_per_mwh",
        "tower_cost_per_m",
        "cable_cost_per_km",
    }
)
_AT_SEA = {
    "build_cost_per_kw": 6163,
    "running_cost_per_kw_year": 87.5,
    "price_per_mwh": 150,
    "cable_cost_per_km": 1_000_000,
}
# Each sets every sum of money, so that none is left in another currency.
PRESETS = {"On land": _ON_LAND, "Offshore": _ON_LAND | _AT_SEA}
