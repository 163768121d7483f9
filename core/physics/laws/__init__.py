"""The wake laws, one to a file. They know nothing of scenarios, which name them."""

from importlib import import_module

from core.physics.laws.base import WakeLaw

# Each has a module of its name here, with a class named likewise: top_hat.py would have TopHat.
_NAMES = (
    "paper",
    "jensen",
    "gaussian",
)

LAWS: dict[str, type[WakeLaw]] = {
    name: getattr(import_module(f"{__name__}.{name}"), name.title().replace("_", ""))
    for name in _NAMES
}

__all__ = ["LAWS", "WakeLaw"]
