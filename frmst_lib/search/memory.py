"""Short-term memory (section VI.D) and the elite solutions (section VI.G)."""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from ..model.checks import Ints
from ..model.problem import Problem, Score
from .moves import Candidate, Candidates


class Solution(NamedTuple):
    """A spanning tree put aside, with its score."""

    score: Score
    tree: tuple[int, ...]

    @classmethod
    def of(cls, problem: Problem, tree: Ints) -> "Solution":
        """Score a tree that is given as sorted edge indices."""
        return cls(problem.score(tree), tuple(tree.tolist()))


class TabuList:
    """Edges that were moved lately, and so may not be moved back yet."""

    def __init__(self, m: int) -> None:
        self.clock = 0  # moves made
        self._free_at: Ints = np.zeros(m + 1, dtype=np.intp)  # the extra place is NO_EDGE's

    def clear(self) -> None:
        """Lift every ban and set the clock back."""
        self.clock = self._free_at[:] = 0

    def tick(self, touched: Iterable[int], tenure: int) -> None:
        """Count one move, and ban the edges it touched for the next `tenure` moves."""
        self.clock += 1
        if tenure:
            for edge in touched:
                self._free_at[edge] = self.clock + tenure

    def wait(self, moves: Candidates) -> Ints:
        """For each move, how many moves must pass until it is allowed. 0 means not tabu."""
        left = np.maximum(self._free_at - self.clock, 0)
        return np.maximum(left.take(moves.add), left.take(moves.remove))

    def wait_for(self, move: Candidate) -> int:
        """`wait`, for a single move."""
        touched = [edge for edge in (move.add, move.remove) if edge is not None]
        return max(0, *(int(self._free_at[edge]) - self.clock for edge in touched))

    def bans(self) -> dict[int, int]:
        """Each tabu edge, with the number of moves that its ban still lasts."""
        banned = (self._free_at > self.clock).nonzero()[0]
        return {int(edge): int(self._free_at[edge]) - self.clock for edge in banned}


class Elites:
    """The best few distinct trees that improvement has ended on, best first."""

    def __init__(self, size: int) -> None:
        self.size = size
        self.solutions: list[Solution] = []

    @property
    def trees(self) -> list[tuple[int, ...]]:
        """The elite trees, as edge indices."""
        return [solution.tree for solution in self.solutions]

    def offer(self, solution: Solution) -> None:
        """Keep a tree if it is new and good enough."""
        self.solutions = sorted({*self.solutions, solution}, reverse=True)[: self.size]
