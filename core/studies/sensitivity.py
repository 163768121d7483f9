"""What moves a layout's value most? One assumption at a time is lowered and raised."""

from dataclasses import dataclass
from typing import Annotated, Any, Self

from pydantic import Field

from core import wording
from core.money.finance import Finance
from core.physics.laws import wake_law
from core.referee import evaluate
from core.scenario import Scenario
from core.scenario.base import Positions, ValidatedData
from core.studies import Study, TextTable

_SPEED_PCT, _TURN_DEG, _DECAY_PCT, _MONEY_PCT = 10, 30, 25, 20
_MONEY = {
    "price_per_mwh": "Electricity price",
    "build_cost_per_kw": "Building cost",
    "running_cost_per_kw_year": "Running cost",
}


class OneLayout(ValidatedData):
    """The layout whose value is in question."""

    layout: Annotated[Positions, Field(min_length=1)]


@dataclass(frozen=True)
class Swing:
    """The net present value with one assumption lowered and raised."""

    factor: str
    step: str
    lowered_npv: float
    raised_npv: float

    @property
    def label(self) -> str:
        return f"{self.factor} ±{self.step}"


@dataclass(frozen=True)
class Sensitivity(Study[OneLayout]):
    """How a fixed layout's value swings with each assumption, as `core.sensitivity` returns it."""

    kind = "sensitivity"
    title = "What moves the value most"

    npv: float = 0.0
    swings: tuple[Swing, ...] = ()  # Widest first.

    @classmethod
    def of(cls, scenario: Scenario, inputs: Any) -> Self:
        asked = OneLayout.from_dict(inputs)
        now = evaluate(scenario, asked.layout)
        npv = Finance.of(scenario, now).npv

        def value(changed: Scenario) -> float:
            same = changed.wind is scenario.wind and changed.wake is scenario.wake
            return Finance.of(changed, now if same else evaluate(changed, asked.layout)).npv

        lowered, raised = _changes(scenario, -1), _changes(scenario, 1)
        swings = [Swing(*key, value(lowered[key]), value(raised[key])) for key in lowered]
        swings.sort(key=lambda swing: min(_ends(swing, npv)) - max(_ends(swing, npv)))
        return cls(scenario, asked, npv=npv, swings=tuple(swings))

    @property
    def sentence(self) -> str:
        widest = self.swings[0]
        low, high = sorted((widest.lowered_npv, widest.raised_npv))
        return (
            f"{widest.factor} matters most: {widest.step} either way takes the farm's value from "
            f"{self._money(self.npv)} down to {self._money(low)} or up to {self._money(high)}."
        )

    @property
    def notes(self) -> list[str]:
        return [
            "Value is net present value. One thing is changed at a time, by the step shown, and "
            "the layout stays as it is. Wake decay is how fast a wake fades; a lower direction "
            "is anticlockwise."
        ]

    @property
    def table(self) -> TextTable:
        return [
            {
                "What changes": swing.label,
                "Value if lower": self._money(swing.lowered_npv),
                "Value as now": self._money(self.npv),
                "Value if higher": self._money(swing.raised_npv),
            }
            for swing in self.swings
        ]

    def _money(self, amount: float) -> str:
        return wording.money(amount, self.scenario.costs.currency)


def _ends(swing: Swing, npv: float) -> tuple[float, ...]:
    return swing.lowered_npv, npv, swing.raised_npv


def _changes(scenario: Scenario, sign: int) -> dict[tuple[str, str], Scenario]:
    """The scenario with each assumption lowered (sign −1) or raised (1), by factor and step."""
    wind, costs = scenario.wind, scenario.costs
    decay = wake_law(scenario).decay * (1 + sign * _DECAY_PCT / 100)
    changes: dict[tuple[str, str], dict[str, Any]] = {
        ("Wind speed", f"{_SPEED_PCT} %"): {"wind": wind.altered(0, 1 + sign * _SPEED_PCT / 100)},
        ("Wind direction", f"{_TURN_DEG}°"): {"wind": wind.altered(sign * _TURN_DEG)},
        ("Wake decay", f"{_DECAY_PCT} %"): {
            "wake": scenario.wake.changed(roughness_m=None, decay=min(decay, 1))
        },
    }
    for field, factor in _MONEY.items():
        amount = getattr(costs, field) * (1 + sign * _MONEY_PCT / 100)
        changes[factor, f"{_MONEY_PCT} %"] = {"costs": costs.model_copy(update={field: amount})}
    return {key: scenario.changed(**fields) for key, fields in changes.items()}
