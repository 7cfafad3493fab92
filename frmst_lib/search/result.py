"""A tree, how good it is, and what is proven about it."""

import math
from dataclasses import dataclass
from functools import cached_property

from scipy.special import ndtr

from ..model.checks import listing
from ..model.graph import Edge
from ..model.problem import Problem
from ..model.summary import Summarised, Summary, percent
from .trace import Trace

NEGATIVE_SPREAD_WARNING = 0.01


@dataclass(frozen=True, repr=False, eq=False)
class Result(Summarised):
    """What `tabu_search`, `solve` and `certify` return. In a notebook it shows a summary."""

    problem: Problem
    tree: list[int]  #: edge indices, sorted
    method: str  #: how the tree was found
    z_bound: float = math.inf  #: no tree has a higher z; inf if nothing is known
    optimal: bool = False  #: true only with a proof
    stopped: str = "finished"  #: or "time limit", "evaluation limit", "interrupted"
    evaluations: int = 0  #: moves or trees evaluated
    seconds: float = 0.0
    trace: Trace | None = None  #: every move, if there was a search

    @property
    def edges(self) -> list[Edge]:
        """The tree as (u, v) pairs."""
        return [self.problem.network.edges[j] for j in self.tree]

    @cached_property
    def z(self) -> float:
        """The objective of (5) or (8)."""
        return self.problem.z(self.tree)

    @property
    def probability(self) -> float:
        """The probability that the tree meets the goal to degree h or more."""
        return float(ndtr(self.z))

    @property
    def probability_bound(self) -> float:
        """No tree has a higher probability."""
        return float(ndtr(self.z_bound))

    @property
    def z_gap(self) -> float:
        """The most by which another tree's z could be higher."""
        return 0.0 if self.z_bound == self.z else self.z_bound - self.z

    @property
    def probability_gap(self) -> float:
        """The most by which another tree's probability could be higher."""
        return self.probability_bound - self.probability

    @property
    def warnings(self) -> list[str]:
        """Reasons to doubt `probability`."""
        risk = self.problem.negative_spread_probability(self.tree)
        if risk <= NEGATIVE_SPREAD_WARNING or self.problem.k == 0:
            return []
        side = "left" if self.problem.measure == "possibility" else "right"
        return [
            f"This tree's total {side} spread is negative with probability {percent(risk)}. Such "
            "an outcome is no fuzzy number, so the probability above may be off by that much. "
            "Check it with fr.simulate, or give the spreads smaller deviations."
        ]

    def summary(self) -> Summary:
        """The tree, its probability, the method and the proof."""
        problem = self.problem
        work = f", {len(self.trace):,} moves" if self.trace else ""
        ending = "" if self.stopped == "finished" else f" (stopped early: {self.stopped})"
        event = f"that the {problem.measure} of meeting the goal is at least {problem.level:g}"
        rows = [
            ("probability", f"{percent(self.probability)} {event}"),
            ("z", f"{self.z:.4f}"),
            ("edges", listing(map(problem.network.label, self.tree), most=12)),
            ("method", self.method + work + ending),
            ("proof", self._proof()),
        ]
        return Summary(f"A spanning tree of {len(self.tree):,} edges", rows, self.warnings)

    def _proof(self) -> str:
        if self.optimal:
            return "optimal: no tree is better"
        if self.z_bound == math.inf:
            return "none: a better tree may exist"
        return (
            f"no tree has z above {self.z_bound:.4f} ({percent(self.probability_bound)}); the gap "
            f"is at most {self.z_gap:.4f} in z and {self.probability_gap:.4f} in probability"
        )
