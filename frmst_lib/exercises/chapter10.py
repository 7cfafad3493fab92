"""Long-term memory."""

from collections.abc import Iterator
from itertools import permutations

import numpy as np

from ..data import examples
from ..model.problem import Problem
from ..search import Search, relink
from . import judges
from .checker import Exercise


def _majority(trees: list[list[int]]) -> set[int]:
    return set(np.flatnonzero(2 * np.bincount(np.ravel(trees)) > len(trees)).tolist())


def _lucky_pairs(problem: Problem, trees: list[list[int]]) -> int:
    lucky = 0
    for origin, guide in permutations(trees, 2):
        relink(search := Search(problem), origin, guide)
        lucky += search.current.z > max(problem.z(origin), problem.z(guide))
    return lucky


def _random_trees() -> Iterator[judges.Case]:
    for seed in range(3):
        problem = examples.rugged(seed)
        weights = np.random.default_rng(seed).random((5, problem.network.m))
        trees = [problem.network.minimum_tree(row).tolist() for row in weights]
        yield f"the trees {trees} of {problem.network.name}", (problem, trees)


EXERCISES = {
    "10.1": Exercise(
        judges.number(
            lambda: (12 - 1) - 7 - 1,
            tolerance=0,
            slips=[(4, "That is the number of exchanges. The last of them arrives at the guide.")],
        ),
        "A tree of 12 nodes has 11 edges, and each exchange mends one difference.",
        "It takes 11 - 7 = 4 exchanges, with 3 trees between the two ends.",
        "trees_between = 3",
    ),
    "10.2": Exercise(
        judges.function(
            _majority,
            lambda: [
                (str(trees), (trees,))
                for trees in (
                    [[0, 1], [0, 2], [1, 2]],
                    [[0, 1, 4], [0, 2, 4], [0, 1, 3], [2, 3, 4]],
                    [[5, 6]],
                )
            ],
        ),
        "Count the votes with a Counter. Exactly half is not a majority.",
        "For the three trees of a triangle, all three edges have a majority, and they form a "
        "cycle. That is the case that the paper overlooks.",
        """
        def majority(trees):
            votes = Counter(j for tree in trees for j in tree)
            return [j for j in votes if votes[j] > len(trees) / 2]
        """,
    ),
    "10.3": Exercise(
        judges.function(_lucky_pairs, _random_trees),
        "Loop over origin and guide. After relink(search, guide), look at search.current.z.",
        "Between elites it is rare. An elite is usually a summit, unless a ban kept the search "
        "from climbing on, and the path between two summits mostly runs through a valley.",
        """
        def lucky_pairs(problem, trees):
            lucky = 0
            for origin in trees:
                for guide in trees:
                    if len(set(guide) - set(origin)) >= 2:
                        relink(walk := fr.Search(problem, origin), guide)
                        lucky += walk.current.z > max(problem.z(origin), problem.z(guide))
            return lucky
        """,
    ),
}
