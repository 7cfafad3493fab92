"""Random networks with a structure that one mechanism of the search is meant for.

Only the centres are random, and there are no spreads. docs/examples.md has the figures.
"""

from collections.abc import Hashable, Sequence
from itertools import combinations
from typing import Any

import numpy as np
from scipy.linalg import block_diag

from ..model.checks import Floats, checked_seed
from ..model.covariance import Covariance
from ..model.goal import Goal
from ..model.network import Network
from ..model.problem import Problem
from .generators import random_network


def hedged_pairs(seed: int) -> Problem:
    """20 nodes and 70 edges, with six cheap pairs of edges whose large risks cancel."""
    rng, layout = _rng(seed), random_network(20, 70, "independent", seed)
    center, loadings = rng.uniform(19, 21, layout.m), np.zeros((layout.m, 6))
    for factor, pair in enumerate(rng.choice(layout.m, (6, 2), replace=False)):
        center[pair], loadings[pair, factor] = 18, (12, -12)
    groups = np.where(loadings.any(axis=1), "paired", "ordinary").tolist()
    return _problem(f"hedged_pairs({seed})", layout.edges, center, loadings, 2, 362, groups)


def contractors(seed: int) -> Problem:
    """A complete graph on 16 nodes. Five contractors share the edges, and the slack is negative.

    Each contractor is one factor, so the best trees give all the work to one of them.
    """
    rng, edges = _rng(seed), list(combinations(range(16), 2))
    owner, risk = rng.permutation(len(edges)) % 5, rng.uniform(3, 7, 5)
    center = rng.uniform(17.5, 18.5, len(edges)) + 0.4 * risk[owner]
    groups = [f"contractor {number}" for number in owner]
    return _problem(f"contractors({seed})", edges, center, np.eye(5)[owner] * risk, 1, 251, groups)


def districts(seed: int) -> Problem:
    """A chain of 12 complete graphs on five nodes, each with three factors of its own."""
    edges = [pair for first in range(0, 48, 4) for pair in combinations(range(first, first + 5), 2)]
    loadings = block_diag(*_rng(seed).normal(0, 3, (12, 10, 3)))
    groups = [f"district {j // 10}" for j in range(len(edges))]
    return _problem(f"districts({seed})", edges, 20, loadings, 0.3, 20 * 48 + 9, groups)


def _rng(seed: int) -> np.random.Generator:
    return np.random.default_rng(checked_seed(seed))


def _problem(
    name: str,
    edges: Sequence[tuple[Hashable, Hashable]],
    center: Any,
    loadings: Floats,
    own_sd: float,
    g: float,
    groups: list[str],
) -> Problem:
    cov = Covariance.from_blocks(loadings @ loadings.T + own_sd**2 * np.eye(len(edges)))
    network = Network(edges, center, cov=cov, name=name, groups=groups)
    return Problem(network, Goal(g, g + 1), level=1)
