"""The wake laws, one to a file. Their names are listed in `core/scenario/wake.py`."""

import math
from importlib import import_module

from core.physics.laws.base import Rotor, WakeLaw
from core.scenario import Scenario
from core.scenario.wake import DEFAULT_DECAY, DEFAULT_TURBULENCE

# A law's class is named after its module: top_hat.py would have TopHat.
LAWS: dict[str, type[WakeLaw]] = {
    name: getattr(import_module(f"{__name__}.{name}"), name.title().replace("_", ""))
    for name in DEFAULT_DECAY
}


def wake_law(scenario: Scenario) -> WakeLaw:
    """The scenario's wake law, for its turbine."""
    wake, turbine = scenario.wake, scenario.turbine
    decay = wake.decay or DEFAULT_DECAY[wake.model]
    if wake.roughness_m:
        decay = 0.5 / math.log(turbine.hub_height_m / wake.roughness_m)
    assert decay is not None
    rotor = Rotor.of(turbine)
    return LAWS[wake.model](rotor, rotor, decay, wake.turbulence or DEFAULT_TURBULENCE)
