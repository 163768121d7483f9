"""The report's printable sheet for each home: its sentence, its calendar and its view."""

from typing import NamedTuple

from core.charts.flicker_calendar import flicker_calendar
from core.charts.panorama import panorama
from core.referee import Evaluation
from core.scenario import Scenario
from core.sharing.report.drawing_frame import DrawingFrame
from core.studies import at_home, neighbours
from core.studies.at_home import AtHome

MOST_SHEETS = 200  # Or the file would be too large to send.


class HomeSheet(NamedTuple):
    """Each picture comes with its caption."""

    at: AtHome
    pictures: list[tuple[DrawingFrame, str]]
    caution: str


def sheets(scenario: Scenario, evaluation: Evaluation) -> list[HomeSheet]:
    """For the most affected homes, in the scenario's order."""
    homes = neighbours.most_affected(scenario, evaluation)[:MOST_SHEETS]
    return [_sheet(at) for at in sorted(homes, key=lambda at: at.home)]


def _sheet(at: AtHome) -> HomeSheet:
    view = panorama(at.scenario, at.evaluation.layout, at.home)
    pictures = [(DrawingFrame(view), at_home.ABOUT_VIEW)]
    if at.flicker_hours is not None:
        caption = f"{at.calendar_sentence} {at_home.ABOUT_CLOCK}"
        pictures.append((DrawingFrame(flicker_calendar(at)), caption))
    return HomeSheet(at, pictures, neighbours.cautions(at.scenario))
