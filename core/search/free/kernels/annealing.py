"""Compiled annealing for the most energy. A move takes one turbine to any point of the land."""

from core.compiled import lean_kernel
from core.search.free.kernels.land import propose
from core.search.free.kernels.limits import add_load
from core.search.free.kernels.wakes import cast, lift_out, price, take_priced
from core.search.free.limit_tables import Rules
from core.search.free.tables import FarmState, LandRaster, Moves, WakeLookup


@lean_kernel
def anneal(
    lookup: WakeLookup, land: LandRaster, rules: Rules, farm: FarmState, moves: Moves
) -> float:
    """Moves the farm's turbines, within the rules. Returns the change in its loss."""
    xy, load, total = farm.xy, farm.load, 0.0
    for lift in range(len(moves.slots)):
        slot = moves.slots[lift]
        old_x, old_y = xy[0, slot], xy[1, slot]
        cost = lift_out(lookup, farm, slot)
        total -= cost
        # A start may be over the limit by a rounding error, which must not grow.
        allowed = add_load(rules, old_x, old_y, 0.0, load[0], load[1])
        add_load(rules, old_x, old_y, -1.0, load[0], load[0])
        for attempt in range(moves.picks.shape[1]):
            x, y = propose(land, moves, moves.picks[lift, attempt], xy[0, slot], xy[1, slot])
            most = cost + moves.slack[lift, attempt]
            trial = price(lookup, farm, slot, x, y, rules.spacing_m, most)
            if trial > most or add_load(rules, x, y, 1.0, load[0], load[1]) > allowed:
                continue
            xy[0, slot], xy[1, slot], cost = x, y, trial
            take_priced(lookup.loss_kw, farm, slot)
        total += cost
        cast(lookup, farm, slot, 1.0)
        add_load(rules, xy[0, slot], xy[1, slot], 1.0, load[0], load[0])
    return total
