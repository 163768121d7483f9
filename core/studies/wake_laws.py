"""How far do the wake laws disagree? One layout, judged by each of them."""

from dataclasses import dataclass
from typing import Any, NamedTuple, Self

import numpy as np

from core import wording
from core.physics.laws import wake_law
from core.referee import Evaluation, evaluate
from core.scenario import Scenario, Wake
from core.studies import Study, TextTable
from core.studies.sensitivity import OneLayout

_NAMES = {
    "paper": "The paper's cone",
    "jensen": "Jensen's cone",
    "gaussian": "Gaussian",
    "turbopark": "TurbOPark",
}
# A wake's growth as slope · turbulence + start. The cone's is assumed: it gives the usual 0.04 at
# sea and 0.075 on land. The Gaussian's is Niayifar and Porté-Agel's (2016), as in IEA Task 37.
_GROWTH = {"paper": (0.6, 0.0), "jensen": (0.6, 0.0), "gaussian": (0.3837, 0.003678)}
_TURBULENCES = 0.02, 0.3


class LawTrial(NamedTuple):
    name: str
    evaluation: Evaluation


@dataclass(frozen=True)
class WakeLawStudy(Study[OneLayout]):
    """A fixed layout's energy under its scenario's wake law, and under the others at a like
    turbulence."""

    kind = "wake-laws"
    title = "How far the wake laws disagree"

    turbulence: float = 0.0
    trials: tuple[LawTrial, ...] = ()  # The scenario's own law first.

    @classmethod
    def of(cls, scenario: Scenario, inputs: Any) -> Self:
        asked, own, turbulence = OneLayout.from_dict(inputs), scenario.wake, _turbulence(scenario)
        others = [_wake(model, turbulence) for model in _NAMES if model not in ("paper", own.model)]
        trials = tuple(
            LawTrial(
                _NAMES.get(wake.model, wake.model.title()),
                evaluate(scenario.changed(wake=wake), asked.layout),
            )
            for wake in (own, *others)
        )
        return cls(scenario, asked, turbulence=turbulence, trials=trials)

    @property
    def sentence(self) -> str:
        most, *_, least = sorted(self.trials, key=lambda trial: -trial.evaluation.aep_gwh)
        high, low = most.evaluation, least.evaluation
        apart_pct = 100 * (1 - low.aep_gwh / high.aep_gwh) if high.aep_gwh else 0.0
        if apart_pct < wording.ZERO_PCT:
            return "The wake laws agree on what this layout makes."
        return (
            f"The wake laws disagree by {wording.percent(apart_pct)} on this layout's energy: "
            f"wakes take from {wording.percent(high.wake_loss_pct)} ({most.name}) to "
            f"{wording.percent(low.wake_loss_pct)} ({least.name})."
        )

    @property
    def notes(self) -> list[str]:
        said = [
            f"A wake law says how a wake spreads and fades. Every other figure uses "
            f"“{self.trials[0].name}”; the rest are set to a like turbulence, about "
            f"{100 * self.turbulence:.0f} %."
        ]
        if self.scenario.site.other_turbines:
            said.append("Between farms trust TurbOPark most: the others' wakes fade too soon.")
        return said

    @property
    def table(self) -> TextTable:
        return [
            {
                "Wake law": name,
                "After wakes (GWh/yr)": wording.significant(found.aep_gwh, 4),
                "Wake loss": wording.percent(found.wake_loss_pct),
            }
            | (
                {"Lost to other farms": wording.energy(found.lost_to_other_farms_gwh)}
                if self.scenario.site.other_turbines
                else {}
            )
            for name, found in self.trials
        ]


def _turbulence(scenario: Scenario) -> float:
    """The turbulence that the scenario's wake law states, or that its decay stands for."""
    law = wake_law(scenario)
    if scenario.wake.model not in _GROWTH:
        return law.turbulence
    slope, start = _GROWTH[scenario.wake.model]
    return float(np.clip((law.decay - start) / slope, *_TURBULENCES))


def _wake(model: str, turbulence: float) -> Wake:
    if model not in _GROWTH:
        return Wake(model=model, turbulence=turbulence)
    slope, start = _GROWTH[model]
    return Wake(model=model, decay=slope * turbulence + start)
