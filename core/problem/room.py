"""How many turbines a site is known to hold, and the sentence that says so when it is too few."""

from dataclasses import dataclass

import numpy as np

from core import wording
from core.arrays import Floats, Ints, distances_m
from core.models.run import Refusal
from core.physics import noise
from core.physics.geometry import TOLERANCE_M
from core.physics.referee import evaluate
from core.problem.ground import NOISE_TOLERANCE, Ground
from core.scenario import Scenario

_HOMES_NAMED = 4
_SPACES_TRIED = 100


@dataclass(frozen=True)
class Room:
    ground: Ground
    cells: Ints  # The largest layout known, pins first.
    most: int  # Proven: no more than this many fit.

    def take(self, scenario: Scenario, try_harder: str = "allow more time") -> Ints:
        """Cells for the scenario's turbines, or a Refusal."""
        if scenario.turbines <= len(self.cells):
            return np.sort(self.cells)[: scenario.turbines]
        points = self.ground.points
        if not len(points):
            raise Refusal("infeasible", no_positions(scenario))
        place = f"this site's {len(points):,} candidate positions", "use smaller cells"
        raise shortfall(
            scenario, points[self.cells], points, scenario.turbines > self.most, place, try_harder
        )


def shortfall(
    scenario: Scenario,
    layout: Floats,
    points: Floats,
    proven: bool,
    place: tuple[str, str],
    try_harder: str = "allow more time",
) -> Refusal:
    """`layout` is the largest that is known, `points` are where one more might stand, and `place`
    has their name and the way to get more of them."""
    count, known = scenario.turbines, len(layout)
    asked = f"{count} turbine{'s' * (count > 1)}"
    fit = f"{known} {'is' if known == 1 else 'are'} known to fit"
    remedy = f"ask for {known} or fewer, " if known else ""
    if homes := _binding_homes(scenario, layout, points):
        rule = f"within the noise limit of {scenario.site.noise_limit_db:g} dB(A) at {homes}"
        remedy += "raise the limit, or choose a quieter turbine"
    else:
        rule = f"on {place[0]} at {scenario.min_spacing_m:,.0f} m apart"
        remedy += f"lower the spacing, or {place[1]}"
    if proven:
        return Refusal("infeasible", f"{asked} cannot stand {rule}, and {fit}: {remedy}.", known)
    sentence = f"No way was found to stand {asked} {rule}, and {fit}: {try_harder}, {remedy}."
    return Refusal("no_layout", sentence, known)


def _binding_homes(scenario: Scenario, layout: Floats, points: Floats) -> str:
    """The homes whose limit keeps one more turbine off positions that have room for it."""
    site, turbine = scenario.site, scenario.turbine
    if site.noise_limit_db is None:
        return ""
    nearest_m = distances_m(points, layout).min(axis=1, initial=np.inf)
    spaces = points[nearest_m >= max(scenario.min_spacing_m - TOLERANCE_M, TOLERANCE_M)]
    spaces = spaces[:: 1 + len(spaces) // _SPACES_TRIED]
    heard = noise.energy(noise.levels_db(turbine, layout, site.home_points))
    heard = heard + noise.energy_at(turbine, distances_m(spaces, site.home_points))
    blocked = (heard > noise.energy(site.noise_limit_db)).sum(axis=0)
    order = np.argsort(-blocked, kind="stable")[: np.count_nonzero(blocked)]
    names = [site.home_name(home) for home in order.tolist()]
    if len(names) > _HOMES_NAMED + 1:
        names[_HOMES_NAMED:] = [f"{len(names) - _HOMES_NAMED:,} other homes"]
    return wording.listed(names)


def most_by_counting(ground: Ground) -> int:
    """One turbine to a group of conflicting cells, and no more than the quietest cells allow."""
    most = len(np.unique(ground.groups))
    for shares in ground.noise.T:
        quietest = np.append(shares[: ground.pins], np.sort(shares[ground.pins :]))
        most = min(most, int(np.count_nonzero(quietest.cumsum() <= 1 + NOISE_TOLERANCE)))
    return most


def check_pins(scenario: Scenario) -> None:
    """Pinned turbines are judged as any given layout is."""
    if scenario.site.pinned and (broken := evaluate(scenario, scenario.site.pinned).violations):
        raise Refusal(
            "infeasible",
            f"The pinned turbines break a rule by themselves, so move or unpin some. {broken[0]}",
        )


def no_positions(scenario: Scenario) -> str:
    if scenario.site.permitted.is_empty:
        return "Exclusions and setbacks leave no land, so 0 turbines fit: make them smaller."
    return "No cell's centre lies on the permitted land, so 0 turbines fit: use smaller cells."
