"""The referee: the one function of a scenario and a layout that every shown result comes from."""

from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

import numpy as np

from core import limits
from core.arrays import Floats, Ints, Layout, Points, as_layout
from core.errors import InputError
from core.money import cables
from core.money.cables import Cables, cables_of
from core.money.finance import Finance
from core.money.uncertainty import Uncertainty, speed_sensitivity
from core.physics import flicker, flow, noise, view
from core.physics.flow import annual_gwh
from core.physics.local_wind import is_even, wake_free_kw
from core.physics.other_farms import shared_wind_kw
from core.physics.parcels import parcels_at
from core.physics.rules import Breach, breaches, broken_already
from core.scenario import Scenario, catalogue


@dataclass(frozen=True)
class Evaluation:
    """What a layout makes after wakes and before any other loss, and the rules that it breaks.

    Attributes:
        layout: Each turbine's metres east and north.
        turbine_power_kw: Each turbine's mean power.
        turbine_loss_pct: The share of each turbine's power that wakes take.
        lone_power_kw: The mean power of one turbine in nobody's wake; where the wind varies
            over the site, the mean over the layout's places.
        turbine_wake_free_kw: The same for each turbine.
        power_kw: The farm's mean power.
        aep_gwh: The farm's energy in a year of 8,760 hours.
        gross_aep_gwh: The same without wakes.
        wake_loss_pct: The share of the gross energy that wakes take, other turbines' included.
        lost_to_other_farms_gwh: How much more ours would make without the site's other turbines;
            None if it has none.
        taken_from_other_farms_gwh: How much more those would make without ours.
        noise_db: The level at each home, in dB(A); each is None if the turbine has no sound power.
        flicker_hours: Each home's shadow flicker in a year, in the worst case; each is None if the
            site has no latitude.
        flicker_worst_day_minutes: The same on each home's worst day.
        turbines_in_view: For each home, the turbines within 10 km whose tips clear the ground.
            Other turbines count in this, in noise and in flicker.
        turbine_parcel: The name of each turbine's parcel, or None.
        breaches: Each broken rule, with its `rule`, `sentence`, `turbines` and `home`.
        broken_already: A sentence for each home's limit that other turbines break without ours.
        violations: The breaches' sentences, and then those.
        cable_km: The length of the cables, in straight lines; None without a substation.
        cables: A link (from, to) for each turbine, by index from 0; the substation is −1.
        npv: The net present value.
        lcoe_per_mwh: The price at which that value is zero; None without any energy.
        irr_pct: The internal rate of return; None if the farm never pays back.
        p90_gwh: The delivered energy that a ten-year mean exceeds with a chance of 90 %.

    Cables and money are worked out when they are first asked for, with the costs of the scenario
    that was evaluated.
    """

    layout: Layout
    turbine_power_kw: tuple[float, ...]
    lone_power_kw: float
    noise_db: tuple[float | None, ...]
    breaches: tuple[Breach, ...]
    flicker_hours: tuple[float | None, ...] = ()
    flicker_worst_day_minutes: tuple[int | None, ...] = ()
    turbines_in_view: tuple[int, ...] = ()
    turbine_parcel: tuple[str | None, ...] = ()
    lost_to_other_farms_gwh: float | None = field(default=None, kw_only=True)
    taken_from_other_farms_gwh: float | None = field(default=None, kw_only=True)
    _wake_free_kw: tuple[float, ...] = field(default=(), kw_only=True, repr=False)
    _scenario: Scenario | None = field(default=None, compare=False, repr=False)
    # By layout. Copies share it, since it takes two more runs and no cost changes it.
    _sensitivities: dict[Layout, float] = field(default_factory=dict, compare=False, repr=False)

    @property
    def power_kw(self) -> float:
        return float(sum(self.turbine_power_kw))

    @property
    def aep_gwh(self) -> float:
        return annual_gwh(self.power_kw)

    @property
    def gross_aep_gwh(self) -> float:
        return annual_gwh(self.lone_power_kw * len(self.layout))

    @property
    def wake_loss_pct(self) -> float:
        gross = self.gross_aep_gwh
        # Adding 0.0 turns the −0.0 of a wake-free farm into 0.0.
        return round(100 * (1 - self.aep_gwh / gross), 10) + 0.0 if gross > 0 else 0.0

    @property
    def turbine_wake_free_kw(self) -> tuple[float, ...]:
        return self._wake_free_kw or (self.lone_power_kw,) * len(self.layout)

    @property
    def turbine_loss_pct(self) -> tuple[float, ...]:
        both = zip(self.turbine_power_kw, self.turbine_wake_free_kw, strict=True)
        return tuple(100 * (1 - kw / free_kw) if free_kw else 0.0 for kw, free_kw in both)

    @property
    def violations(self) -> list[str]:
        return [breach.sentence for breach in self.breaches] + self.broken_already

    @property
    def broken_already(self) -> list[str]:
        return broken_already(self._scenario) if self._scenario else []

    def priced_for(self, scenario: Scenario | None) -> "Evaluation":
        """The same energy, with the costs and substation of this scenario, or with none.

        Scenarios of one fingerprint share evaluations, and each must see its own money."""
        return self if scenario is self._scenario else replace(self, _scenario=scenario)

    @cached_property
    def finance(self) -> Finance | None:
        return Finance.of(self._scenario, self) if self._scenario else None

    @cached_property
    def uncertainty(self) -> Uncertainty | None:
        if not (self._scenario and self.finance):
            return None
        known, layout = self._sensitivities, self.layout
        if layout not in known:
            known[layout] = speed_sensitivity(self._scenario, layout, self.power_kw)
        return Uncertainty.of(self._scenario, self.finance.delivered_gwh, known[layout])

    @property
    def cable_km(self) -> float | None:
        return self._cables.length_m / 1000 if self._cables else None

    @property
    def cables(self) -> tuple[tuple[int, int], ...]:
        return self._cables.links if self._cables else ()

    @property
    def npv(self) -> float | None:
        return self.finance.npv if self.finance else None

    @property
    def lcoe_per_mwh(self) -> float | None:
        return self.finance.lcoe_per_mwh if self.finance else None

    @property
    def irr_pct(self) -> float | None:
        return self.finance.irr_pct if self.finance else None

    @property
    def p90_gwh(self) -> float | None:
        return self.uncertainty.p90_gwh if self.uncertainty else None

    @cached_property
    def _cables(self) -> Cables | None:
        return cables_of(self._scenario, self.layout) if self._scenario else None

    def to_dict(self) -> dict[str, Any]:
        """What `wakewise evaluate --json` prints."""
        return {
            "power_kw": self.power_kw,
            "aep_gwh": self.aep_gwh,
            "gross_aep_gwh": self.gross_aep_gwh,
            "wake_loss_pct": self.wake_loss_pct,
            "turbine_power_kw": list(self.turbine_power_kw),
            "noise_db": list(self.noise_db),
            "flicker_hours": list(self.flicker_hours),
            "flicker_worst_day_minutes": list(self.flicker_worst_day_minutes),
            "turbines_in_view": list(self.turbines_in_view),
            "turbine_parcel": list(self.turbine_parcel),
            "cable_km": self.cable_km,
            "cables": [list(link) for link in self.cables],
            "lost_to_other_farms_gwh": self.lost_to_other_farms_gwh,
            "taken_from_other_farms_gwh": self.taken_from_other_farms_gwh,
            "npv": self.npv,
            "lcoe_per_mwh": self.lcoe_per_mwh,
            "irr_pct": self.irr_pct,
            "p90_gwh": self.p90_gwh,
            "violations": self.violations,
        }


def evaluate(scenario: Scenario, layout: Points) -> Evaluation:
    """What a layout makes in the full wind, what it means for homes, and which rules it breaks."""
    points = checked_layout(layout)
    turbine, site = scenario.turbine, scenario.site
    levels = hours = minutes = None
    if turbine.sound_power_db is not None:
        levels = noise.total_db(scenario, points, site.home_points)
    if site.homes and site.orientation:
        hours, minutes = flicker.flicker_at(scenario, points, site.home_points)

    def by_home(values: Floats | Ints | None) -> tuple[Any, ...]:
        return (None,) * len(site.homes) if values is None else tuple(values.tolist())

    parcels = parcels_at(site, points).tolist()
    power_kw, lost_kw, taken_kw = shared_wind_kw(scenario, points)
    free_kw = wake_free_kw(scenario, points if len(points) else [site.boundary.centroid.coords[0]])
    return Evaluation(
        layout=as_layout(points),
        turbine_power_kw=tuple(power_kw.tolist()),
        lone_power_kw=float(free_kw[0] if is_even(scenario) else free_kw.mean()),
        noise_db=by_home(levels),
        breaches=breaches(scenario, points, {"noise": levels, "flicker": hours}),
        flicker_hours=by_home(hours),
        flicker_worst_day_minutes=by_home(minutes),
        turbines_in_view=tuple(view.turbines_in_view(scenario, points)),
        turbine_parcel=tuple(
            None if parcel < 0 else site.parcel_name(parcel) for parcel in parcels
        ),
        lost_to_other_farms_gwh=annual_gwh(lost_kw) if site.other_turbines else None,
        taken_from_other_farms_gwh=annual_gwh(taken_kw) if site.other_turbines else None,
        _wake_free_kw=() if is_even(scenario) else tuple(free_kw[: len(points)].tolist()),
        _scenario=scenario,
    )


def priced(scenario: Scenario, evaluation: Evaluation) -> tuple[Finance, Uncertainty]:
    """An evaluated layout's money and uncertainty, at this scenario's costs."""
    found = evaluation.priced_for(scenario)
    assert found.finance and found.uncertainty
    return found.finance, found.uncertainty


def reporting_seconds(scenario: Scenario) -> float:
    """A rough guess at the time for all of one layout's figures: P90 takes two more runs, or
    a part of one beside a large farm."""
    runs = 2.5 if scenario.site.other_turbines else 3  # Each farm is also run alone.
    return runs * flow.referee_seconds(scenario) + cables.cabling_seconds(scenario)


def warm_up(*scenarios: Scenario) -> None:
    """Load the referee's kernels, or compile them, before anybody's clock starts: the usual ones,
    and any more that these scenarios' wake laws need."""
    usual = catalogue.scenario("paper")
    for scenario in {its.wake.model: its for its in (usual, *scenarios)}.values():
        flow.warm_up(scenario)
    flicker.warm_up()
    cables.warm_up()
    view.warm_up()


def checked_layout(layout: Points) -> Floats:
    """The layout as an (n, 2) array. Raises InputError if it is malformed or too large."""
    try:
        points = np.array(layout, dtype=np.float64)
    except (TypeError, ValueError):
        points = np.full(1, np.nan)
    if points.size and (points.shape[1:] != (2,) or not (np.abs(points) <= 1e8).all()):
        raise InputError("The layout cannot be read: give it as pairs of metres, [[x, y], ...].")
    if len(points) > limits.TURBINES:
        raise InputError(
            f"The layout has {len(points):,} turbines and the limit is {limits.TURBINES}: "
            "split it into smaller farms."
        )
    return points.reshape(-1, 2)
