"""The problems and trees on which a reader's piece of the search is tried."""

from collections.abc import Iterator

from ..data import examples
from ..model.problem import Problem
from ..search import Parameters, Search, first_improvement


def mean_cost_starts() -> Iterator[tuple[Problem, list[int], Parameters]]:
    """Five small rugged networks from their mean-cost trees, and one from a local optimum."""
    for seed in range(5):
        problem = examples.rugged(seed, nodes=9, edges=18)
        yield problem, problem.network.mean_cost_tree(), Parameters()
    climb = Search(trap := examples.rugged(536), trap.network.mean_cost_tree())
    first_improvement(climb)
    yield trap, climb.current.edges.tolist(), Parameters()
