"""What `wakewise solve` and `wakewise compare` share: running models, and saving the results."""

from __future__ import annotations

from pathlib import Path
from typing import TYPE_CHECKING, Any

from core.cli import output
from core.jobs.worker_process import start_ahead
from core.sharing.files import check_writable, write_atomically
from core.solving.registry import MODELS

if TYPE_CHECKING:
    from core.sharing.workspace import Workspace
    from core.solving.result import Result

MODELS_HELP = "\b\nModels:\n" + "\n".join(f"  {m.name:7} {m.title}" for m in MODELS.values())


def solve_each(
    models: list[str],
    source: str,
    turbines: int | None,
    turbine_type: str | None,
    hub_height_m: float | None,
    wind: str | None,
    cell_size_m: float | None,
    start: str | None,
    out: Path | None,
    **settings: Any,
) -> list[Result]:
    """Load the scenario and solve it with each model, having checked that `out` can be written."""
    if out:
        inputs = (source, wind, start)
        check_writable(out, spare=[Path(given) for given in inputs if given])

    start_ahead()

    from core import api
    from core.cli import progress
    from core.formats.loading.layout_file import load_layout
    from core.jobs.request import Request

    scenario = api.load_scenario(
        source,
        turbines=turbines,
        wind=wind,
        cell_size_m=cell_size_m,
        turbine_type=turbine_type,
        hub_height_m=hub_height_m,
    )
    layout = () if start is None else load_layout(start, scenario)
    return progress.run(*Request.for_models(scenario, models, start=layout, **settings))


def save(workspace: Workspace, out: Path | None) -> None:
    """Write a study file, if a path was given."""
    if out:
        from core.sharing.study_file import write_study

        write_atomically(out, write_study(workspace))
        output.tell(f"The study is saved in {out}, for the Share page or `wakewise report`.")


def save_results(results: list[Result], out: Path | None) -> None:
    if out:
        from core.sharing.workspace import Workspace

        save(Workspace(results[0].scenario, tuple(results)), out)
