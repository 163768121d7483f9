"""The two ways of adding up wakes: each one's power loss alone, or their squared deficits."""

from typing import Literal

Superposition = Literal["linear", "squares"]

SUPERPOSITIONS: dict[Superposition, str] = {
    "linear": "simple (linear) wakes",
    "squares": "accurate (sum-of-squares) wakes",
}
