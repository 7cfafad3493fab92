"""The states on which the functions of the reader's program are tried."""

import numpy as np

from ..data import examples
from .worked_program import Edges, State, best_improvement, first_improvement


def random_trees(seed: int, count: int) -> list[Edges]:
    """Random spanning trees of the network that `on_rugged` uses."""
    network = examples.rugged(seed).network
    weights = np.random.default_rng(seed).random((count, network.m))
    return [network.minimum_tree(row).tolist() for row in weights]


def on_rugged(seed: int, tenure: int = 3, aspiration: bool = True, stage: int = 0) -> State:
    """A state at a random tree (stage 0), at a local optimum (1), or after a tabu search (2)."""
    state = State(examples.rugged(seed), random_trees(seed, 1)[0], seed)
    state.tenure, state.patience, state.aspiration = tenure, 6, aspiration
    for phase in (first_improvement, best_improvement)[:stage]:
        phase(state)
    return state
