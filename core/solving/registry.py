"""The list of models, with what the pages and the report say about each.

A model's code is the module of its name in `core/models/`, which only a worker imports. It has:

    solve(run)   which sends layouts and bounds through `run.emit`, or raises a Refusal
    warm_up()    only if it has kernels of its own, to compile them before any clock starts
"""

from dataclasses import dataclass

from core.physics.superposition import SUPERPOSITIONS, Superposition


@dataclass(frozen=True)
class Model:
    """A model's names, its physics and its explanation. Its code is in `core/models/`."""

    name: str
    title: str  # The plain name.
    short: str  # The paper's name, or one word.
    superposition: Superposition
    plain: str  # What it does, in two sentences.
    latex: tuple[str, ...]  # Its formulation, line by line.
    on_grid: bool = True  # Whether it chooses among the scenario's candidate positions.

    @property
    def label(self) -> str:
        return f"{self.title} ({self.short})"

    @property
    def physics(self) -> str:
        return SUPERPOSITIONS[self.superposition]


MODELS = {
    model.name: model
    for model in (
        Model(
            "lsom1",
            "Simple wakes, pair by pair",
            "LSOM1",
            "linear",
            plain="Works out what every pair of turbines would cost each other, and adds those "
            "losses up. It is exact about its simple physics, but grows quickly with the "
            "size of the site.",
            latex=(
                r"\max \sum_i w\, x_i - \sum_{i<j} (c_{ij} + c_{ji})\, y_{ij}",
                r"y_{ij} \ge x_i + x_j - 1, \qquad y_{ij} \ge 0",
            ),
        ),
        Model(
            "lsom2",
            "Simple wakes, compact model",
            "LSOM2",
            "linear",
            plain="Has the same simple physics, with one figure for each position instead of one "
            "for each pair. That keeps it small enough for large sites.",
            latex=(
                r"\max \sum_i z_i, \qquad z_i \le w\, x_i",
                r"z_i \le w - \sum_j c_{ji}\, x_j + M_i (1 - x_i)",
            ),
        ),
        Model(
            "som1",
            "Accurate wakes, direct model",
            "SOM1",
            "squares",
            plain="Hands the accurate physics, as it stands, to a constraint solver. It does best "
            "when the wind has few directions.",
            latex=(r"\max \sum_i x_i \sum_d F_d\Big(\sum_j q_{jid}\, x_j\Big)",),
        ),
        Model(
            "som2",
            "Accurate wakes, every case listed",
            "SOM2",
            "squares",
            plain="Lists every combination of neighbours that a turbine could have. That is only "
            "possible on a tiny site, where it serves as a check on the others.",
            latex=(
                r"\max \sum_i z_i, \qquad z_i \le w\, x_i",
                r"z_i \le w_{i,S} + M \sum_{j \in S} (1 - x_j) \quad \text{for every } S",
            ),
        ),
        Model(
            "som3",
            "Accurate wakes, step by step",
            "SOM3",
            "squares",
            plain="Proposes a layout, checks it with the accurate physics, and learns from what "
            "it got wrong. It repeats that until time is up or nothing is left to learn.",
            latex=(
                r"\max \sum_i z_i, \qquad z_i \le w\, x_i",
                r"z_i \le w_{i,S} + M \sum_{j \in S} (1 - x_j)"
                r" \quad \text{for each } S \text{ tried}",
                r"z_i \le w + (w_{i,j} - w)\, x_j + (w_{i,jl} - w_{i,j})\, x_l + \dots",
            ),
        ),
        Model(
            "hybrid",
            "Accurate wakes, coarse to fine",
            "Hybrid",
            "squares",
            plain="Finds a rough layout on a coarse grid with SOM1. Then it refines that layout "
            "on finer grids with SOM3.",
            latex=(r"\max \sum_i x_i \sum_d F_d\Big(\sum_j q_{jid}\, x_j\Big)",),
        ),
        Model(
            "search",
            "Accurate wakes, trial and error",
            "Search",
            "squares",
            plain="Moves one turbine at a time, again and again, and keeps the moves that help. "
            "Early on it also accepts some that hurt, so that it does not get stuck.",
            latex=(
                r"\max \sum_i x_i \sum_d F_d\Big(\sum_j q_{jid}\, x_j\Big)",
                r"P(\text{accept a loss } \Delta) = e^{-\Delta / T}, \quad T \text{ falling}",
            ),
        ),
        Model(
            "free",
            "Accurate wakes, off the grid",
            "Free",
            "squares",
            plain="Uses trial and error too, but lets turbines stand anywhere instead of on a "
            "grid. It can polish any other layout, and proves nothing about the best "
            "possible.",
            latex=(r"\max_{p_1 \dots p_k} \sum_i \sum_d F_d\Big(\sum_j q_d(p_j, p_i)\Big)",),
            on_grid=False,
        ),
    )
}

PAPER_MODELS = ("lsom1", "lsom2", "som1", "som3")
