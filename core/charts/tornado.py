"""A tornado chart: how far each assumption moves the net present value, widest first."""

from core import wording
from core.charts.parts.description import BarChart, BarSeries
from core.charts.parts.style import BLUE, PURPLE, faded
from core.studies.sensitivity import Sensitivity


def tornado(study: Sensitivity) -> list[BarChart]:
    """One chart, with a bar for raising each assumption and a bar for lowering it."""
    currency = study.scenario.costs.currency

    def side(name: str, npvs: list[float], colour: str, hatched: bool) -> BarSeries:
        hover = [f"{name}: {wording.money(npv, currency)}" for npv in npvs]
        millions = [npv / 1e6 for npv in npvs]
        return BarSeries(name, millions, [colour] * len(npvs), hover=hover, hatched=hatched)

    # The hatched bars lie on top, so both show where both changes move the value the same way.
    sides = [
        side("If higher", [swing.raised_npv for swing in study.swings], faded(BLUE, 0.75), False),
        side("If lower", [swing.lowered_npv for swing in study.swings], PURPLE, True),
    ]
    title, rows = "Net present value, with one thing changed", [s.label for s in study.swings]
    return [
        BarChart(title, f"Net present value ({currency} million)", rows, sides, study.npv / 1e6)
    ]
