"""The public functions, which `core` exports."""

from __future__ import annotations

import os
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Any

from core import referee
from core.formats.loading.layout_file import LayoutSource, load_layout
from core.formats.loading.scenario_file import read_scenario
from core.formats.loading.wind_file import read_wind
from core.jobs.queue import shared_queue
from core.jobs.request import Request
from core.referee import Evaluation
from core.scenario import Scenario, catalogue
from core.scenario.turbine_choice import with_turbine
from core.solving.registry import PAPER_MODELS
from core.solving.result import Result

if TYPE_CHECKING:
    from core.studies.compare import Comparison
    from core.studies.count import CountStudy
    from core.studies.flicker_cost import FlickerStudy
    from core.studies.rule_cost import NoiseStudy, SetbackStudy
    from core.studies.sensitivity import Sensitivity
    from core.studies.tradeoffs import TradeoffsStudy
    from core.studies.wind import WindStudy

ScenarioSource = Scenario | str | os.PathLike[str] | dict[str, Any]


def load_scenario(
    source: ScenarioSource,
    *,
    turbines: int | None = None,
    wind: str | dict[str, Any] | None = None,
    cell_size_m: float | None = None,
    turbine_type: str | None = None,
    hub_height_m: float | None = None,
) -> Scenario:
    """Read and validate a scenario, with any of the common changes.

    Args:
        source: A built-in name such as "paper"; the path of a scenario, study or windIO file; a
            dict with the keys of a scenario file; or a `Scenario`.
        turbines: Another number of turbines to place.
        wind: Another wind: a built-in name, a wind file's path, or a dict as under `wind`.
        cell_size_m: Another spacing of the grid of candidate positions.
        turbine_type: Another turbine, by its built-in name. It brings its own hub height.
        hub_height_m: Another hub height. The wind is sheared to it, and the tower is priced.

    Returns:
        The `Scenario`, which refers to no file.

    Raises:
        InputError: The source cannot be found or read, or a value is missing or out of range.
    """
    if isinstance(source, Scenario):
        scenario = source
    elif isinstance(source, str | os.PathLike):
        scenario = read_scenario(source if isinstance(source, str) else Path(source))
    else:
        scenario = Scenario.from_dict(catalogue.with_names_resolved(source))
    if cell_size_m is not None:
        scenario = scenario.with_site(cell_size_m=cell_size_m)
    kind = None if turbine_type is None else catalogue.turbine(str(turbine_type))
    if isinstance(wind, str) and (Path(wind).suffix or len(Path(wind).parts) > 1):
        hub_m = with_turbine(scenario, kind, hub_height_m).turbine.hub_height_m
        scenario, wind = scenario.changed(wind=read_wind(wind, hub_m, scenario.site)), None
    changes = {k: v for k, v in (("turbines", turbines), ("wind", wind)) if v is not None}
    if changes:
        scenario = scenario.changed(**catalogue.with_names_resolved(changes))
    if kind or hub_height_m is not None:
        scenario = with_turbine(scenario, kind, hub_height_m)
    return scenario


def evaluate(
    scenario: ScenarioSource,
    layout: LayoutSource | None = None,
    *,
    crs: str | None = None,
    turbine_type: str | None = None,
    hub_height_m: float | None = None,
) -> Evaluation:
    """Work out what a layout makes, how loud it is, and which rules it breaks.

    Args:
        scenario: A `Scenario`, or anything that `load_scenario` takes.
        layout: Pairs of metres east and north, or a layout file. By default, the scenario's own.
        crs: The layout file's coordinate system, such as "EPSG:27700", where that is not the
            site's and the file does not say.
        turbine_type: Another turbine, by its built-in name. It brings its own hub height.
        hub_height_m: Another hub height. The wind is sheared to it, and the tower is priced.

    Returns:
        The referee's `Evaluation`. A broken rule is listed in it, and raises nothing.

    Raises:
        InputError: The scenario or the layout cannot be read, there is no layout, or `crs` is
            given without a file.
    """
    scenario = load_scenario(scenario, turbine_type=turbine_type, hub_height_m=hub_height_m)
    return referee.evaluate(scenario, load_layout(layout, scenario, crs))


def solve(
    scenario: ScenarioSource,
    *,
    model: str = "som3",
    seconds: float = 10.0,
    seed: int = 0,
    as_published: bool = False,
    start: LayoutSource | None = None,
    objective: str = "energy",
    turbine_type: str | None = None,
    hub_height_m: float | None = None,
) -> Result:
    """Find a layout with one model. Blocks until the time is up or the layout is proven best.

    Args:
        scenario: A `Scenario`, or anything that `load_scenario` takes.
        model: "lsom1", "lsom2", "som1", "som2", "som3", "hybrid", "search" or "free".
        seconds: The time limit, model building included. The answer is back within 2 s more.
        seed: Seeds the random choices. How far a search gets also depends on the machine.
        as_published: Run the paper's formulation from cold, with only its solver's own bound.
        start: A layout to begin from, as pairs of metres or a file. `free` polishes it, and the
            other models move it onto their grid.
        objective: "energy", or "value" for the highest net present value, which counts cables
            and access costs. Only "search" and "free" take that.
        turbine_type: Another turbine, by its built-in name. It brings its own hub height.
        hub_height_m: Another hub height. The wind is sheared to it, and the tower is priced.

    Returns:
        A `Result` with the best layout found. Without one, its `status` and `message` say why.

    Raises:
        InputError: The scenario, the start or an option cannot be used, or the grid has too many
            candidate positions.
    """
    scenario = load_scenario(scenario, turbine_type=turbine_type, hub_height_m=hub_height_m)
    layout = () if start is None else load_layout(start, scenario)
    request = Request.solve(
        scenario,
        model=model,
        objective=objective,
        seconds=seconds,
        seed=seed,
        as_published=as_published,
        start=layout,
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
    turbine_type: str | None = None,
    hub_height_m: float | None = None,
) -> Comparison:
    """Solve one scenario with several models in turn, and say whether their layouts differ.

    Args:
        scenario: A `Scenario`, or anything that `load_scenario` takes.
        models: Names as for `solve`; by default the paper's four. A repeated one runs once.
        seconds: The time limit for each model.
        seed: Seeds the random choices. How far a search gets also depends on the machine.
        as_published: Run the paper's formulation from cold, with only its solver's own bound.
        start: A layout to begin from, as pairs of metres or a file. `free` polishes it, and the
            other models move it onto their grid.
        turbine_type: Another turbine, by its built-in name. It brings its own hub height.
        hub_height_m: Another hub height. The wind is sheared to it, and the tower is priced.

    Returns:
        A `Comparison`, with a `Result` for each model and a `verdict`.

    Raises:
        InputError: As for `solve`, or no model is named. It is raised before any model runs.
    """
    from core.studies.compare import Comparison

    names = models.split(",") if isinstance(models, str) else models
    scenario = load_scenario(scenario, turbine_type=turbine_type, hub_height_m=hub_height_m)
    layout = () if start is None else load_layout(start, scenario)
    requests = Request.for_models(
        scenario, names, seconds=seconds, seed=seed, as_published=as_published, start=layout
    )
    return Comparison(tuple(shared_queue().run_all(requests)))


def tradeoffs(
    scenario: ScenarioSource,
    *,
    seconds: float = 10.0,
    seed: int = 0,
    turbine_type: str | None = None,
    hub_height_m: float | None = None,
) -> TradeoffsStudy:
    """Find the layouts that trade energy against value, noise, flicker and cable length.

    Args:
        scenario: A `Scenario`, or anything that `load_scenario` takes. Criteria that it lacks,
            such as cables without a substation, drop out.
        seconds: The time limit for the whole study.
        seed: Seeds the random choices. How far a search gets also depends on the machine.
        turbine_type: Another turbine, by its built-in name. It brings its own hub height.
        hub_height_m: Another hub height. The wind is sheared to it, and the tower is priced.

    Returns:
        A study with the `frontier`, up to five named `proposals` from it, and a `verdict`. If the
        turbines find no room, the first two are empty and the verdict says why.

    Raises:
        InputError: The scenario or an option cannot be used.
    """
    from core.studies.tradeoffs import TradeoffsStudy

    scenario = load_scenario(scenario, turbine_type=turbine_type, hub_height_m=hub_height_m)
    return TradeoffsStudy.of(scenario).run(seconds, seed)


def sweep(
    scenario: ScenarioSource,
    turbines: Iterable[int],
    *,
    seconds: float = 10.0,
    seed: int = 0,
    objective: str = "energy",
    turbine_type: str | None = None,
    hub_height_m: float | None = None,
) -> CountStudy:
    """Find a layout for each of several turbine counts, and price it.

    Args:
        scenario: A `Scenario`, or anything that `load_scenario` takes.
        turbines: The counts to try, in any order.
        seconds: The time limit for all the searches together.
        seed: Seeds the random choices. How far a search gets also depends on the machine.
        objective: "energy", or "value" for the highest net present value, which counts cables
            and access costs.
        turbine_type: Another turbine, by its built-in name. It brings its own hub height.
        hub_height_m: Another hub height. The wind is sheared to it, and the tower is priced.

    Returns:
        A study whose `points` have the energy and money of each count, lowest first. `cheapest`
        and `most_valuable` are the best of them, and `unplaced` has the counts without a layout.

    Raises:
        InputError: The scenario or an option cannot be used, or a count is out of range.
    """
    from core.studies.count import CountStudy

    scenario = load_scenario(scenario, turbine_type=turbine_type, hub_height_m=hub_height_m)
    inputs = {"counts": list(turbines), "objective": objective}
    return CountStudy.of(scenario, inputs).run(seconds, seed)


def wind_stress(
    scenario: ScenarioSource,
    layouts: Mapping[str, LayoutSource],
    *,
    regimes: Iterable[Any] = (),
    seconds: float = 10.0,
    seed: int = 0,
) -> WindStudy:
    """Try layouts in other winds: 10 % weaker and stronger, turned 30° each way, and any given.

    Args:
        scenario: A `Scenario`, or anything that `load_scenario` takes.
        layouts: Pairs of metres or a file, by name. The study's `sentence` is about the first.
        regimes: More winds, each a built-in name or a wind as a scenario gives it.
        seconds: The time limit for all the searches together.
        seed: Seeds the random choices. How far a search gets also depends on the machine.

    Returns:
        A study whose `trials`, by layout and then by wind, have the energy and the regret: the
        share of energy lost against the best layout known for that wind.

    Raises:
        InputError: The scenario, a layout, a regime or an option cannot be used.
    """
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
    """Find what other noise limits at the homes would cost in energy.

    Args:
        scenario: A `Scenario`, or anything that `load_scenario` takes.
        limits_db: The limits to try, in dB(A). The scenario's own is tried as well.
        seconds: The time limit for all the searches together.
        seed: Seeds the random choices. How far a search gets also depends on the machine.

    Returns:
        A study whose `points` run from the loosest limit to the strictest, each with its `result`
        and its cost against the scenario's own. Where room for all the turbines is not found, a
        limit is judged by as many as are known to fit.

    Raises:
        InputError: The scenario has no homes or no sound power, or a value is out of range.
    """
    from core.studies.rule_cost import NoiseStudy

    return NoiseStudy.of(load_scenario(scenario), {"levels": list(limits_db)}).run(seconds, seed)


def flicker_tradeoff(
    scenario: ScenarioSource, limits_hours: Iterable[float], *, seconds: float = 10.0, seed: int = 0
) -> FlickerStudy:
    """Find what other limits on shadow flicker would cost, by moving turbines or by stopping them.

    Args:
        scenario: A `Scenario`, or anything that `load_scenario` takes.
        limits_hours: The limits to try, in hours a year. The scenario's own is tried as well.
        seconds: The time limit for all the searches together.
        seed: Seeds the random choices. How far a search gets also depends on the machine.

    Returns:
        A study with `points` as `noise_tradeoff` has them. Its `standstills` give, by limit, the
        `hours` and `lost_gwh` if turbines stop instead of moving.

    Raises:
        InputError: The scenario has no homes or no latitude, or a value is out of range.
    """
    from core.studies.flicker_cost import FlickerStudy

    study = FlickerStudy.of(load_scenario(scenario), {"levels": list(limits_hours)})
    return study.run(seconds, seed)


def setback_tradeoff(
    scenario: ScenarioSource, setbacks_m: Iterable[float], *, seconds: float = 10.0, seed: int = 0
) -> SetbackStudy:
    """Find what other least distances from homes would cost in energy.

    Args:
        scenario: A `Scenario`, or anything that `load_scenario` takes.
        setbacks_m: The distances to try. The scenario's own is tried as well.
        seconds: The time limit for all the searches together.
        seed: Seeds the random choices. How far a search gets also depends on the machine.

    Returns:
        A study like that of `noise_tradeoff`, with `points` from the shortest setback up.

    Raises:
        InputError: The scenario has no homes, or a value is out of range.
    """
    from core.studies.rule_cost import SetbackStudy

    return SetbackStudy.of(load_scenario(scenario), {"levels": list(setbacks_m)}).run(seconds, seed)


def sensitivity(scenario: ScenarioSource, layout: LayoutSource) -> Sensitivity:
    """Find which assumption moves a layout's net present value most. It needs no search.

    Wind speed, wind direction, wake decay, price, building cost and running cost are each lowered
    and raised in turn.

    Args:
        scenario: A `Scenario`, or anything that `load_scenario` takes.
        layout: Pairs of metres east and north, or a layout file.

    Returns:
        A study with the value as it is, `npv`, and the `swings` about it, widest first.

    Raises:
        InputError: The scenario or the layout cannot be used.
    """
    from core.studies.sensitivity import Sensitivity

    scenario = load_scenario(scenario)
    return Sensitivity.of(scenario, {"layout": load_layout(layout, scenario)})


def place(
    at: str | tuple[float, float] | None = None,
    *,
    name: str | None = None,
    boundary: str | os.PathLike[str] | None = None,
    radius: float | None = None,
    without: str | Iterable[str] = (),
    out: str | os.PathLike[str] | None = None,
) -> Scenario:
    """Make a scenario for a real place. Its position is sent to public services.

    Args:
        at: The middle of a circle, as (latitude, longitude) or as text.
        name: Or a town or a postcode, whose first match is the circle's middle.
        boundary: Or a map file with the land's outline.
        radius: The circle's, in metres; 1,500 unless given.
        without: Any of "wind", "map" and "terrain", not to ask for.
        out: A scenario file to write as well.

    Returns:
        The `Scenario`, which needs no network again. Its `provenance` has the sources, the parts
        that are missing, and what was assumed.

    Raises:
        InputError: The place is not given in just one way, is not found, or is too large.
        ServiceError: A service gave no whole answer, or Wakewise is offline. Nothing is written.
    """
    from core.places.oneshot import whole_place
    from core.sharing.exports import scenario_yaml
    from core.sharing.files import check_writable, write_atomically

    if out is not None:
        check_writable(Path(out), spare=[Path(boundary)] if boundary else [])
    scenario = whole_place(at, name, boundary, radius, without).scenario
    if out is not None:
        write_atomically(Path(out), scenario_yaml.write(scenario))
    return scenario
