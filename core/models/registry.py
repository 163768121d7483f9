"""The list of models. Each has a module of its name here, imported only by the worker, with:

    solve(run)   which sends layouts and bounds through `run.emit`, or raises a Refusal
    PLAIN        what it does, in two plain sentences
    LATEX        its formulation, as a tuple of lines
    warm_up()    only if it has kernels of its own, to compile them before any clock starts

PLAIN and LATEX must be literals: pages read them from the source, so as to load no solver.
"""

import ast
from dataclasses import dataclass
from functools import cached_property
from importlib import resources
from typing import Literal, NamedTuple

Objective = Literal["linear", "squares"]

PHYSICS: dict[Objective, str] = {
    "linear": "simple (linear) wakes",
    "squares": "accurate (sum-of-squares) wakes",
}


class Explanation(NamedTuple):
    plain: str
    latex: tuple[str, ...]


@dataclass(frozen=True)
class Model:
    name: str
    title: str  # The plain name.
    short: str  # The paper's name, or one word.
    objective: Objective
    on_grid: bool = True  # Whether it chooses among the scenario's candidate positions.

    @property
    def label(self) -> str:
        return f"{self.title} ({self.short})"

    @property
    def physics(self) -> str:
        return PHYSICS[self.objective]

    @property
    def module(self) -> str:
        return f"core.models.{self.name}"

    @cached_property
    def explanation(self) -> Explanation:
        source = resources.files("core.models").joinpath(f"{self.name}.py").read_bytes()
        assigned = {
            ast.unparse(statement.targets[0]): statement.value
            for statement in ast.parse(source).body
            if isinstance(statement, ast.Assign)
        }
        return Explanation(ast.literal_eval(assigned["PLAIN"]), ast.literal_eval(assigned["LATEX"]))


MODELS = {
    model.name: model
    for model in (
        Model("lsom1", "Simple wakes, pair by pair", "LSOM1", "linear"),
        Model("lsom2", "Simple wakes, compact model", "LSOM2", "linear"),
        Model("som1", "Accurate wakes, direct model", "SOM1", "squares"),
        Model("som2", "Accurate wakes, every case listed", "SOM2", "squares"),
        Model("som3", "Accurate wakes, step by step", "SOM3", "squares"),
        Model("hybrid", "Accurate wakes, coarse to fine", "Hybrid", "squares"),
        Model("search", "Accurate wakes, trial and error", "Search", "squares"),
        Model("free", "Accurate wakes, off the grid", "Free", "squares", on_grid=False),
    )
}

PAPER_MODELS = ("lsom1", "lsom2", "som1", "som3")
