"""Each home's figures and limits as numbers, for the spreadsheets and the maps alike."""

from typing import Any, get_args

from core.referee import Evaluation
from core.scenario import Scenario
from core.scenario.site import HomeRule
from core.studies.neighbours import nearest_m


def home_figures(scenario: Scenario, evaluation: Evaluation) -> list[dict[str, Any]]:
    """A limit under its scenario key is the home's own, which the readers take back. The one that
    holds there, its own or the site's, is under `applied_`. None is not known, or no limit."""
    site, gaps_m = scenario.site, nearest_m(scenario, evaluation).tolist()
    rows = []
    for index, home in enumerate(site.homes):
        own = {rule: getattr(home, rule) for rule in get_args(HomeRule)}
        applied = {rule: getattr(site, rule) if x is None else x for rule, x in own.items()}
        figures = {
            "noise_db": evaluation.noise_db[index],
            "nearest_turbine_m": gaps_m[index],
            "flicker_hours": evaluation.flicker_hours[index],
            "flicker_worst_day_minutes": evaluation.flicker_worst_day_minutes[index],
            "turbines_in_view": evaluation.turbines_in_view[index],
        }
        rows.append(figures | own | {f"applied_{rule}": x for rule, x in applied.items()})
    return rows
