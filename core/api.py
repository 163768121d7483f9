"""The functions that `core` exports. Each raises InputError, whose text is a plain sentence."""

from __future__ import annotations

import os
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Any

from core import referee
from core.formats.layout_file import LayoutSource, load_layout
from core.formats.scenario_file import read_scenario
from core.formats.wind_file import read_wind
from core.jobs.queue import shared_queue
from core.jobs.request import Request
from core.referee import Evaluation
from core.scenario import Scenario, catalogue
from core.solving.registry import PAPER_MODELS
from core.solving.result import Result

if TYPE_CHECKING:
    from core.studies.compare import Comparison
    from core.studies.count import CountStudy
    from core.studies.rule_cost import NoiseStudy, SetbackStudy
    from core.studies.sensitivity import Sensitivity
    from core.studies.wind import WindStudy

ScenarioSource = Scenario | str | os.PathLike[str] | dict[str, Any]


def load_scenario(
    source: ScenarioSource,
    *,
    turbines: int | None = None,
    wind: str | dict[str, Any] | None = None,
    cell_size_m: float | None = None,
) -> Scenario:
    """A scenario from a built-in name, a file, or the same keys as a dict, with these changes."""
    if isinstance(source, Scenario):
        scenario = source
    elif isinstance(source, str | os.PathLike):
        scenario = read_scenario(source if isinstance(source, str) else Path(source))
    else:
        scenario = Scenario.from_dict(catalogue.with_names_resolved(source))
    if cell_size_m is not None:
        scenario = scenario.with_site(cell_size_m=cell_size_m)
    if isinstance(wind, str) and (Path(wind).suffix or len(Path(wind).parts) > 1):
        scenario, wind = scenario.changed(wind=read_wind(wind, scenario.turbine.hub_height_m)), None
    changes = {k: v for k, v in (("turbines", turbines), ("wind", wind)) if v is not None}
    return scenario.changed(**catalogue.with_names_resolved(changes)) if changes else scenario


def evaluate(
    scenario: ScenarioSource, layout: LayoutSource | None = None, *, crs: str | None = None
) -> Evaluation:
    """What a layout makes, and which rules it breaks. `layout` is pairs of metres or a file;
    without it, the scenario's own is taken. `crs` is the file's coordinate system, such as
    "EPSG:27700", where that is not the site's and the file does not say."""
    scenario = load_scenario(scenario)
    return referee.evaluate(scenario, load_layout(layout, scenario, crs))


def solve(
    scenario: ScenarioSource,
    *,
    model: str = "som3",
    seconds: float = 10.0,
    seed: int = 0,
    as_published: bool = False,
    start: LayoutSource | None = None,
) -> Result:
    """The best layout that the model finds in time. Without one, `status` and `message` say why."""
    scenario = load_scenario(scenario)
    layout = () if start is None else load_layout(start, scenario)
    request = Request.solve(
        scenario, model=model, seconds=seconds, seed=seed, as_published=as_published, start=layout
    )
    return shared_queue().run_all([request])[0]


def compare(
    scenario: ScenarioSource,
    *,
    models: Iterable[str] = PAPER_MODELS,
    seconds: float = 10.0,
    seed: int = 0,
    as_published: bool = False,
    start: LayoutSource | None = None,
) -> Comparison:
    """Solve with each model in turn, for `seconds` each."""
    from core.studies.compare import Comparison

    names = models.split(",") if isinstance(models, str) else models
    scenario = load_scenario(scenario)
    layout = () if start is None else load_layout(start, scenario)
    requests = Request.for_models(
        scenario, names, seconds=seconds, seed=seed, as_published=as_published, start=layout
    )
    return Comparison(tuple(shared_queue().run_all(requests)))


def sweep(
    scenario: ScenarioSource, turbines: Iterable[int], *, seconds: float = 10.0, seed: int = 0
) -> CountStudy:
    """Energy and money at each of these turbine counts."""
    from core.studies.count import CountStudy

    return CountStudy.of(load_scenario(scenario), {"counts": list(turbines)}).run(seconds, seed)


def wind_stress(
    scenario: ScenarioSource,
    layouts: Mapping[str, LayoutSource],
    *,
    regimes: Iterable[Any] = (),
    seconds: float = 10.0,
    seed: int = 0,
) -> WindStudy:
    """Named layouts in a weaker, stronger and turned wind and in other regimes, with their regret.
    A regime is a built-in name, or a wind as a scenario gives it."""
    from core.studies.wind import WindStudy, named_layouts

    scenario = load_scenario(scenario)
    inputs = {
        "layouts": named_layouts({name: load_layout(x, scenario) for name, x in layouts.items()}),
        "regimes": [catalogue.wind(wind) if isinstance(wind, str) else wind for wind in regimes],
    }
    return WindStudy.of(scenario, inputs).run(seconds, seed)


def noise_tradeoff(
    scenario: ScenarioSource, limits_db: Iterable[float], *, seconds: float = 10.0, seed: int = 0
) -> NoiseStudy:
    """Energy under each of these noise limits, against the scenario's own."""
    from core.studies.rule_cost import NoiseStudy

    return NoiseStudy.of(load_scenario(scenario), {"levels": list(limits_db)}).run(seconds, seed)


def setback_tradeoff(
    scenario: ScenarioSource, setbacks_m: Iterable[float], *, seconds: float = 10.0, seed: int = 0
) -> SetbackStudy:
    """Energy under each of these setbacks, against the scenario's own."""
    from core.studies.rule_cost import SetbackStudy

    return SetbackStudy.of(load_scenario(scenario), {"levels": list(setbacks_m)}).run(seconds, seed)


def sensitivity(scenario: ScenarioSource, layout: LayoutSource) -> Sensitivity:
    """How wind speed and direction, wake decay, price and costs move a layout's value."""
    from core.studies.sensitivity import Sensitivity

    scenario = load_scenario(scenario)
    return Sensitivity.of(scenario, {"layout": load_layout(layout, scenario)})
