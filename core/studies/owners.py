"""What if a landowner says no? The best layouts with and without that owner's land."""

from collections.abc import Sequence
from typing import Any, Self

from core import wording
from core.errors import InputError
from core.money.finance import Finance
from core.scenario import Scenario
from core.scenario.base import Text, ValidatedData
from core.scenario.messages import quoted
from core.solving import sentences
from core.solving.result import Result
from core.studies import Study, TextTable, on_grid_of
from core.studies.owner_shares import parcels_by_owner
from core.studies.rule_cost import NEGLIGIBLE_PCT, best_for_each


class OwnerAsked(ValidatedData):
    """The name on the parcels to do without."""

    owner: Text


def is_off(scenario: Scenario, owner: str) -> bool:
    """Whether all of this owner's parcels are closed."""
    return not any(scenario.site.parcels[index].allowed for index in _held_by(scenario, owner))


def switched(scenario: Scenario, owner: str, allowed: bool) -> Scenario:
    """The scenario with all of this owner's parcels open, or all closed."""
    parcels = list(scenario.site.parcels)
    for index in _held_by(scenario, owner):
        parcels[index] = parcels[index].changed(allowed=allowed)
    return scenario.with_site(parcels=parcels)


class OwnerStudy(Study[OwnerAsked]):
    """Two searches: with one owner's land, and without it. The other owners stay as they are.

    Where room for all the turbines is not found, a variant is judged by as many as are placed."""

    kind = "owner"
    title = "What losing an owner costs"
    fewer_if_needed = True

    @classmethod
    def of(cls, scenario: Scenario, inputs: Any) -> Self:
        asked = OwnerAsked.from_dict(inputs)
        owner = asked.owner
        # An owner who has closed only some parcels keeps those closed.
        with_land = switched(scenario, owner, True) if is_off(scenario, owner) else scenario
        with_land = on_grid_of(with_land, with_land)
        return cls(scenario, asked, (with_land, switched(with_land, owner, False)))

    def with_results(self, results: Sequence[Result]) -> Self:
        """Each variant takes the better layout that keeps its rules, so that more land never
        shows less energy."""
        return super().with_results(best_for_each(self.variants, results))

    @property
    def labels(self) -> tuple[str, str]:
        """The two variants, in the order of the results."""
        return f"With {self.inputs.owner}", f"Without {self.inputs.owner}"

    @property
    def cost_gwh(self) -> float | None:
        """The energy a year that is lost, after wakes. None until both variants have a layout."""
        energies = [result.aep_gwh for result in self.results if result.aep_gwh is not None]
        return energies[0] - energies[1] if len(energies) == 2 else None

    @property
    def cost_pct(self) -> float | None:
        if self.cost_gwh is None:
            return None
        whole_gwh = self.results[0].aep_gwh
        return 100 * self.cost_gwh / whole_gwh if whole_gwh else 0.0

    @property
    def sentence(self) -> str:
        if not self.results or (self.cost_pct is None and self.running):
            return "There are no layouts to compare yet."
        if self.cost_pct is None:
            pairs = zip(self.labels, self.results, strict=True)
            label, failed = next(pair for pair in pairs if not pair[1].evaluation)
            return f"{label}, no layout was found. {sentences.status_sentence(failed)}"
        room, wanted = len(self.results[1].layout), self.scenario.turbines
        if room < wanted and self.running:
            return f"{self.labels[1]}: still looking for room for all {wanted} turbines."
        subject = f"Doing without {self.inputs.owner}"
        short = f": room was found for only {room} of the {wanted} turbines" * (room < wanted)
        if self.cost_pct < NEGLIGIBLE_PCT:
            return f"{subject} makes no difference to the energy that could be noticed{short}."
        share, amount = wording.percent(self.cost_pct), wording.energy(self.cost_gwh)
        return f"{subject} costs {share} of the energy, or {amount} a year{short}."

    @property
    def notes(self) -> list[str]:
        notes = self._cut_short()
        if self.cost_pct is None or self.running:
            return notes
        with_land, without = self.results
        assert with_land.evaluation
        hosted = with_land.evaluation.turbine_parcel.count(self.inputs.owner)
        notes.append(
            f"With that land, the best layout found has {wording.count(hosted, 'turbine')} on it."
        )
        if len(with_land.layout) < self.scenario.turbines:
            notes.append(f"Even then, room was found for only {len(with_land.layout)} in all.")
        return notes + [without.message] * bool(without.message)

    @property
    def table(self) -> TextTable:
        rows = []
        for label, result in zip(("With", "Without"), self.results, strict=False):
            found = result.evaluation
            npv = Finance.of(self.scenario, found).npv if found else None
            rows.append(
                {
                    "That land": label,
                    "Turbines": str(len(found.layout)) if found else sentences.status_label(result),
                    "After wakes (GWh/yr)": wording.significant(result.aep_gwh, 4),
                    "Net present value": wording.money(npv, self.scenario.costs.currency),
                }
            )
        return rows


def _held_by(scenario: Scenario, owner: str) -> list[int]:
    held = parcels_by_owner(scenario.site)
    if not held:
        raise InputError("The scenario has no landowners: add site.parcels.")
    if owner not in held:
        known = wording.listed(map(quoted, list(held)[:8]), "or")
        raise InputError(f"No parcel is called {quoted(owner)}: give a name such as {known}.")
    return held[owner]
