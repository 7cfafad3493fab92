"""A tree, how good it is, and what is proven about it."""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property

from scipy.special import ndtr

from ..model.checks import listing
from ..model.graph import Edge
from ..model.problem import Problem
from ..model.summary import Summarised, Summary, percent
from .trace import Trace

NEGATIVE_SPREAD_WARNING = 0.01
BRANCHING = "branch and bound"


@dataclass(frozen=True, repr=False, eq=False)
class Result(Summarised):
    """What `tabu_search`, `solve` and `certify` return. In a notebook it shows a summary."""

    problem: Problem
    tree: list[int]  #: edge indices, sorted
    method: str  #: how the tree was found
    z_bound: float = math.inf  #: no tree has a higher z; inf if nothing is known
    optimal: bool = False  #: true only with a proof
    stopped: str = "finished"  #: or "time limit", "evaluation limit", "interrupted"
    evaluations: int = 0  #: moves or trees evaluated, or `cases` if there was branching
    seconds: float = 0.0
    trace: Trace | None = None  #: every move, if there was a search

    @property
    def edges(self) -> list[Edge]:
        """The tree as (u, v) pairs."""
        return [self.problem.network.edges[j] for j in self.tree]

    @property
    def cases(self) -> int:
        """How many cases branch and bound examined; 0 if it did not run."""
        return self.evaluations if BRANCHING in self.method else 0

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
        if self.problem.k == 0:
            return []
        reasons = []
        if negative := negative_spread(self.problem, self.tree):
            reasons.append(f"This tree's {negative}.")
        clipped = self.problem.clipped_probability(self.tree)
        if abs(clipped - self.probability) > NEGATIVE_SPREAD_WARNING:
            reasons.append(
                "If the negative spread of each edge counts as 0, the probability is about "
                f"{clipped:.0%}."
            )
        advice = (
            "A fuzzy number cannot have a negative spread, so check the probability with "
            'fr.simulate(..., clip="edges"), or give the spreads smaller standard deviations.'
        )
        return [" ".join([*reasons, advice])] if reasons else []

    def summary(self) -> Summary:
        """The tree, its probability, the method and the proof."""
        problem = self.problem
        work = f", {self.cases:,} case{'s' * (self.cases > 1)}" if self.cases else ""
        work += f", {len(self.trace):,} moves" if self.trace else ""
        ending = "" if self.stopped == "finished" else f" (stopped early: {self.stopped})"
        event = f"that the {problem.measure} of meeting the goal is at least {problem.level:g}"
        rows = [
            ("probability", f"{percent(self.probability)} {event}"),
            ("z", f"{self.z:.4f}"),
            ("edges", listing(map(problem.network.label, self.tree), most=12)),
            ("method", self.method + work + ending),
            ("proof", self._proof()),
        ]
        if (
            not self.optimal
            and self.z < math.inf
            and (self.z_bound < math.inf or "bound" in self.method)
        ):
            rows.append(("next", self._advice()))
        size = f"{len(self.tree):,} edge{'s' * (len(self.tree) != 1)}"
        return Summary(f"A spanning tree of {size}", rows, self.warnings)

    def _proof(self) -> str:
        if self.optimal:
            return "optimal: no tree is better"
        if self.z == math.inf:
            return "no tree is more likely to succeed, but a cheaper one may be as certain"
        if self.z_bound == math.inf:
            return "none: a better tree may exist"
        return (
            f"no tree has z above {self.z_bound:.4f} ({percent(self.probability_bound)}); the gap "
            f"is at most {self.z_gap:.4f} in z and {self.probability_gap:.4f} in probability"
        )

    def _advice(self) -> str:
        if self.z_bound <= 0 and self.z < 0 and "enumeration" not in self.method:
            return (
                "no tree reaches 50%, and branching cannot close such a gap: relax the goal, "
                "or raise max_enumeration if the network is small"
            )
        if self.cases and self.stopped != "finished":
            return "allow more time: prove=True with no time_limit goes on until the gap is closed"
        return "fr.solve(problem, prove=True) closes the gap, given time"


def negative_spread(problem: Problem, tree: Iterable[int]) -> str:
    """How often the tree's total spread is negative, or nothing if that needs no warning."""
    if (risk := problem.negative_spread_probability(tree)) <= NEGATIVE_SPREAD_WARNING:
        return ""
    side = "left" if problem.measure == "possibility" else "right"
    return f"total {side} spread is negative with probability {percent(risk)}"
