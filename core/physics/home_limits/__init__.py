"""Limits on what all the turbines together may cause at a home, one to a file."""

import numpy as np

from core.physics.home_limits.base import HomeLimit
from core.physics.home_limits.flicker import FlickerLimit
from core.physics.home_limits.noise import NoiseLimit
from core.scenario import Scenario

__all__ = ["KINDS", "FlickerLimit", "HomeLimit", "NoiseLimit", "home_limits", "proof_caveat"]

# The referee checks each of these, and every model and search obeys it.
KINDS: list[type[HomeLimit]] = [NoiseLimit, FlickerLimit]


def home_limits(scenario: Scenario) -> list[HomeLimit]:
    """The limits that this scenario sets for at least one home."""
    return [limit for kind in KINDS if np.isfinite((limit := kind(scenario)).levels()).any()]


def proof_caveat(scenario: Scenario) -> str:
    """The words to end a proof's sentence with, where the models' limits are stricter than the
    referee's; else nothing."""
    return "".join(f", {x.proof_caveat}" for x in home_limits(scenario) if x.proof_caveat)
