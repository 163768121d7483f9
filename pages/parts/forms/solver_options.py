"""The symbols that the models are written in, and the options that go with solving."""

from typing import Any

import streamlit as st

from pages.parts.state.bindings import remembered
from pages.parts.state.visitor import Visitor

NOTATION = r"""
$x_i$ is 1 if candidate position $i$ has a turbine. $w$ is a lone turbine's mean power, $c_{ji}$ is
what a turbine at $i$ loses to one at $j$ alone, and $w_{i,S}$ is its power when the set $S$ is
occupied. $q_{jid}$ is the squared loss of speed that $j$ causes at $i$ in direction $d$, and $F_d$
turns a sum of those into power. Every model keeps $\sum_i x_i = k$, the spacing and any noise
limit.
"""


def controls(visitor: Visitor, page: str) -> dict[str, Any]:
    """The analyst's switches, as arguments for `Request.solve`."""
    return {
        "as_published": st.toggle(
            "As published",
            help="Run the paper's models exactly as printed: no head start from the search, and "
            "only the solver's own proof. In seconds, that shows the solver more than the physics.",
            **remembered(visitor, f"{page}-as-published", False),
        ),
        "seed": st.number_input(
            "Seed",
            0,
            1_000_000,
            help="Another seed makes other random choices, and may find another layout.",
            width=200,
            **remembered(visitor, f"{page}-seed", 0),
        ),
    }
