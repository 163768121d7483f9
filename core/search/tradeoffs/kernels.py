"""Compiled annealing of energy less the weighted noise, flicker, cable and access costs."""

import math

from core.compiled import lean_helper, lean_kernel
from core.search.free.kernels.land import propose
from core.search.free.kernels.limits import add_load, share_at
from core.search.free.kernels.wakes import cast, lift_out, price, take_priced
from core.search.free.limit_tables import Rules
from core.search.free.tables import FarmState, LandRaster, Moves, WakeLookup
from core.search.tradeoffs.cable_kernels import best_plug, plug, unplug
from core.search.tradeoffs.tables import ParcelRaster, SideState, Weights

_DB_PER_LN = 10 / math.log(10)  # Turns a natural logarithm of sound energy into decibels.


@lean_helper
def _neighbours_kw(homes: Rules, weights: Weights, side: SideState, x: float, y: float) -> float:
    """The charge for all the homes' noise and flicker, with a lifted turbine put down here."""
    charge, loudest, worst_hours = 0.0, 1e-9, 0.0
    for row in range(len(side.exposure)):
        total = side.exposure[row] + share_at(homes, row, x, y)
        if row < homes.radial_rows:
            loudest = max(loudest, total)
            if total > weights.noise_target:
                excess_db = _DB_PER_LN * math.log(total / weights.noise_target)
                charge += weights.kw_per_db2 * excess_db**2
        else:
            worst_hours = max(worst_hours, total)
            charge += weights.kw_per_hour2 * max(total - weights.flicker_target_hours, 0.0) ** 2
    charge += weights.kw_per_db * _DB_PER_LN * math.log(loudest)
    return charge + weights.kw_per_hour * worst_hours


@lean_helper
def _parcels_kw(
    raster: ParcelRaster, weights: Weights, side: SideState, x: float, y: float, added: int
) -> float:
    """The charge for a lifted turbine's parcel here. It counts `added` more turbines there."""
    last, charge = raster.parcels.shape[0] - 1.0, 0.0
    column = int(min(max((x - raster.west) / raster.cell_m, 0.0), last))
    row = int(min(max((y - raster.south) / raster.cell_m, 0.0), last))
    for either in range(2):
        parcel = raster.parcels[column, row, either]
        charge += weights.turbine_kw[parcel]
        charge += weights.access_kw[parcel] * (side.on_parcel[parcel] == 0)
        side.on_parcel[parcel] += added
    return charge


@lean_helper
def _side_kw(
    homes: Rules,
    raster: ParcelRaster,
    weights: Weights,
    farm: FarmState,
    side: SideState,
    slot: int,
    x: float,
    y: float,
) -> float:
    """All that is charged beside wakes, with the lifted turbine put down here."""
    charge = _neighbours_kw(homes, weights, side, x, y) + _parcels_kw(
        raster, weights, side, x, y, 0
    )
    if len(side.substation):
        charge += weights.kw_per_cable_m * best_plug(side, farm.xy, slot, x, y)[0]
    return charge


@lean_kernel
def anneal_weighted(
    lookup: WakeLookup,
    land: LandRaster,
    rules: Rules,
    homes: Rules,
    raster: ParcelRaster,
    weights: Weights,
    farm: FarmState,
    side: SideState,
    moves: Moves,
) -> None:
    """Moves the farm's turbines within the rules. `homes` has the rows whose noise and flicker are
    charged for. The side's exposure comes in as the other turbines', its parcels as zeros, and its
    tree as the farm's."""
    xy, load, exposure = farm.xy, farm.load, side.exposure
    for slot in range(xy.shape[1]):
        add_load(homes, xy[0, slot], xy[1, slot], 1.0, exposure, exposure)
        _parcels_kw(raster, weights, side, xy[0, slot], xy[1, slot], 1)
    for lift in range(len(moves.slots)):
        slot = moves.slots[lift]
        x, y = xy[0, slot], xy[1, slot]
        # A start may be over a limit by a rounding error, which must not grow.
        allowed = add_load(rules, x, y, 0.0, load[0], load[1])
        add_load(rules, x, y, -1.0, load[0], load[0])
        add_load(homes, x, y, -1.0, exposure, exposure)
        _parcels_kw(raster, weights, side, x, y, -1)
        if len(side.substation):
            unplug(side, xy, slot)
        cost = lift_out(lookup, farm, slot) + _side_kw(
            homes, raster, weights, farm, side, slot, x, y
        )
        for attempt in range(moves.picks.shape[1]):
            x, y = propose(land, moves, moves.picks[lift, attempt], xy[0, slot], xy[1, slot])
            side_kw = _side_kw(homes, raster, weights, farm, side, slot, x, y)
            most = cost + moves.slack[lift, attempt] - side_kw
            wakes_kw = price(lookup, farm, slot, x, y, rules.spacing_m, most)
            if wakes_kw > most or add_load(rules, x, y, 1.0, load[0], load[1]) > allowed:
                continue
            xy[0, slot], xy[1, slot], cost = x, y, wakes_kw + side_kw
            take_priced(lookup.loss_kw, farm, slot)
        x, y = xy[0, slot], xy[1, slot]
        cast(lookup, farm, slot, 1.0)
        add_load(rules, x, y, 1.0, load[0], load[0])
        add_load(homes, x, y, 1.0, exposure, exposure)
        _parcels_kw(raster, weights, side, x, y, 1)
        if len(side.substation):
            plug(side, xy, slot)
