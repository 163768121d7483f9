"""Wakewise's Python API. Only the names here are public; see docs/python-api.md."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from core.errors import InputError, ServiceError, WakewiseError
from core.version import __version__ as __version__

if TYPE_CHECKING:
    from core.api import (
        compare,
        evaluate,
        flicker_tradeoff,
        load_scenario,
        noise_tradeoff,
        place,
        sensitivity,
        setback_tradeoff,
        solve,
        sweep,
        tradeoffs,
        wind_stress,
    )
    from core.referee import Evaluation
    from core.scenario import Scenario
    from core.solving.result import Result
    from core.studies.compare import Comparison

__all__ = [
    "Comparison",
    "Evaluation",
    "InputError",
    "Result",
    "Scenario",
    "ServiceError",
    "WakewiseError",
    "compare",
    "evaluate",
    "flicker_tradeoff",
    "load_scenario",
    "noise_tradeoff",
    "place",
    "sensitivity",
    "setback_tradeoff",
    "solve",
    "sweep",
    "tradeoffs",
    "wind_stress",
]

# Loaded on first use, so that importing any one part of the package stays quick.
_HOMES = {
    "Comparison": "core.studies.compare",
    "Evaluation": "core.referee",
    "Result": "core.solving.result",
    "Scenario": "core.scenario",
}


def __getattr__(name: str) -> Any:
    if name not in __all__:
        raise AttributeError(f"module 'core' has no attribute '{name}'")
    return getattr(import_module(_HOMES.get(name, "core.api")), name)


def __dir__() -> list[str]:
    return __all__
