"""The deterministic equivalents: equations (5) and (8)."""

import math
from collections.abc import Iterable
from typing import Any, NamedTuple

import numpy as np
from scipy.special import ndtr

from . import curves
from .checks import Floats, InputError, Ints
from .covariance import LEFT, RIGHT
from .goal import Goal
from .network import Network
from .shapes import ShapeLike, as_shape
from .summary import Summarised, Summary

MEASURES = ("possibility", "necessity")
NOISE = 1e-13  # a sum this small beside its terms is rounding, and counts as zero
LARGEST = 1e140  # of a cost or deviation, so that sums of squares stay within floating point


class Score(NamedTuple):
    """What ranks trees. Scores compare as tuples: higher z first, then the lower mean c.x."""

    z: float
    minus_mean: float


def goal_limit(g: float) -> float:
    """The highest mean that counts as within the goal: g, with an allowance for rounding."""
    return g + NOISE * abs(g)


def standardise(g: float, mean: Floats, variance: Floats, scale: float | Floats = 0) -> Floats:
    """z = (g - mean) / sqrt(variance), for arrays.

    A certain cost meets the goal (z = inf) or misses it (z = -inf). `scale` is the size of the
    terms that were added to give the variance.
    """
    certain = variance <= NOISE * scale
    if not certain.any():
        z = g - mean
        z /= np.sqrt(variance)
        return z
    z = (g - mean) / np.sqrt(np.where(certain, 1, variance))
    return np.where(certain, np.where(mean <= goal_limit(g), np.inf, -np.inf), z)


class Problem(Summarised):
    """Find the spanning tree most likely to meet a fuzzy goal to degree `level`.

    Under either measure that probability is Phi(z), with z(x) = (g - c.x) / sqrt(x'Qx).

    Parameters
    ----------
    network : Network
    goal : Goal
    level : float
        The paper's satisficing level h, in (0, 1].
    measure : {"possibility", "necessity"}
        The optimist's model, equation (5), or the pessimist's, equation (8).
    left_shape, right_shape : str, Shape or callable
        L and R: "linear", "quadratic", "exponential", "gaussian" or your own.

    Attributes
    ----------
    g : float
        The highest cost that meets the goal to degree h.
    k : float
        L*(h) for possibility, R*(1 - h) for necessity.
    c : array of length m
        Mean centre minus k left spreads (possibility), or plus k right spreads (necessity).
    Q : DenseQ or FactorQ
        The covariance that goes with c. ``Q.toarray()`` spells it out.

    Examples
    --------
    >>> net = fr.Network([("A", "B")], 10, 2, 4, fr.Covariance.independent(2))
    >>> problem = fr.Problem(net, fr.Goal(full=9, none=13), level=0.5)
    >>> problem.z([0]), round(problem.probability([0]), 3)
    (1.0, 0.841)
    >>> problem.replace(measure="necessity").z([0])
    -0.5
    """

    def __init__(
        self,
        network: Network,
        goal: Goal,
        level: float = 0.7,
        measure: str = "possibility",
        left_shape: ShapeLike = "linear",
        right_shape: ShapeLike = "linear",
    ) -> None:
        if not isinstance(network, Network):
            raise InputError(
                f"A problem needs a Network, not a {type(network).__name__}. "
                "See fr.Network, fr.Network.from_networkx and fr.read_network."
            )
        if not isinstance(goal, Goal):
            raise InputError(f"The goal must be a Goal(full=..., none=...), not {goal!r}.")
        if measure not in MEASURES:
            raise InputError(f"Unknown measure {measure!r}. Choose 'possibility' or 'necessity'.")
        network.require_connected()
        self.network, self.goal, self.measure = network, goal, measure
        self.level = h = curves.level(level)
        self.left_shape, self.right_shape = as_shape(left_shape), as_shape(right_shape)

        if measure == "possibility":
            self.k = self.left_shape.pseudo_inverse(h)
            self._spread, weight, self._mean_spread = LEFT, -self.k, network.left
        else:
            self.k = self.right_shape.pseudo_inverse(1 - h)
            self._spread, weight, self._mean_spread = RIGHT, self.k, network.right
        if math.isinf(self.k):
            shape, depth = (self.left_shape, h) if weight < 0 else (self.right_shape, 1 - h)
            raise InputError(
                f"The {measure} model at level h = {h:g} needs the point where the {shape.name} "
                f"shape falls to {depth:g}, but it never does: the cost is unbounded there. "
                "Choose another level, or a shape that reaches 0, such as 'linear'."
            )
        self.g = goal.pseudo_inverse(h)
        with np.errstate(over="ignore", invalid="ignore"):
            self.c: Floats = network.center + weight * self._mean_spread
            self.Q = network.cov.combined(self._spread, weight)
        _require_computable(self)
        self._cheapest: Ints | None = None

    def replace(self, **changes: Any) -> "Problem":
        """A copy with some of the constructor's arguments changed."""
        names = "network goal level measure left_shape right_shape".split()
        return Problem(**{**{name: getattr(self, name) for name in names}, **changes})

    def z(self, tree: Iterable[int]) -> float:
        """The objective of (5) or (8) for a spanning tree, given as edge indices."""
        return self.score(self.network.spanning_tree(tree)).z

    def probability(self, tree: Iterable[int]) -> float:
        """The probability that the tree meets the goal to degree h or more."""
        return float(ndtr(self.z(tree)))

    def moments(self, edges: Iterable[int]) -> tuple[float, float]:
        """The mean c.x and the variance x'Qx of any set of edges."""
        chosen = self.network.edge_set(edges)
        return float(self.c[chosen].sum()), max(self.Q.total(chosen), 0.0)

    def score(self, edges: Ints, g: float | None = None) -> Score:
        """Rank sorted edge indices without checking them: `standardise` for a single set."""
        g = self.g if g is None else g
        mean, variance = float(self.c[edges].sum()), self.Q.total(edges)
        if variance <= NOISE * self.Q.diagonal[edges].sum():
            return Score(math.inf if mean <= goal_limit(g) else -math.inf, -mean)
        return Score((g - mean) / math.sqrt(variance), -mean)

    def cheapest_tree(self) -> Ints:
        """The tree with the lowest c.x; among equals, the one whose edges vary least."""
        if self._cheapest is None:
            self._cheapest = self.network.minimum_tree(self.c, ties=self.Q.diagonal)
        return self._cheapest.copy()

    def negative_spread_probability(self, tree: Iterable[int], *, per_edge: bool = False) -> float:
        """The probability that the tree's total spread, on the measure's side, is negative.

        If a negative total counts as 0, `probability` is wrong by at most this much. That limit
        does not hold if each edge's spread is clipped: see `clipped_probability`. With
        `per_edge`, return the highest probability that the spread of one edge is negative.
        """
        edges = self.network.spanning_tree(tree)
        if per_edge:
            sd = self.network.cov.deviations()[self._spread, edges]
            return float(ndtr(-self._mean_spread[edges][sd > 0] / sd[sd > 0]).max(initial=0))
        variance = self.network.cov.total_variance(self._spread, edges)
        mean = self._mean_spread[edges].sum()
        return float(ndtr(-mean / math.sqrt(variance))) if variance > 0 else 0.0

    def clipped_probability(self, tree: Iterable[int]) -> float:
        """An estimate of `probability` if the negative spread of each edge counts as 0.

        Each spread gets the mean and variance that it has after clipping, and is still treated
        as normal. ``simulate(..., clip="edges")`` finds the value without that approximation.
        """
        edges = self.network.spanning_tree(tree)
        cov, before = self.network.cov.of_edges(edges), self._mean_spread[edges]
        sd, after = cov.deviations().copy(), before.copy()
        if not (near := before < 6 * sd[self._spread]).any():
            return self.probability(edges)
        after[near], sd[self._spread, near] = _clipped(before[near], sd[self._spread, near])
        weight = -self.k if self.measure == "possibility" else self.k
        mean = self.c[edges].sum() + weight * (after - before).sum()
        variance = cov.rescaled(sd).combined(self._spread, weight).total(np.arange(len(edges)))
        if variance <= 0:
            return float(mean <= goal_limit(self.g))
        return float(ndtr((self.g - mean) / math.sqrt(variance)))

    def summary(self) -> Summary:
        """The network's size, the goal, the measure and the shapes."""
        net, goal = self.network, self.goal
        return Summary(
            f"Problem {net.name}".strip(),
            [
                ("network", f"{net.n:,} nodes, {net.m:,} edges"),
                ("goal", f"fully met up to {goal.full:,g}, not at all from {goal.none:,g}"),
                ("measure", f"{self.measure}, at level h = {self.level:g}"),
                ("shapes", f"L {self.left_shape.name}, R {self.right_shape.name}"),
            ],
        )


def _clipped(mean: Floats, sd: Floats) -> tuple[Floats, Floats]:
    """The mean and standard deviation of max(0, X), for a normal X."""
    t = mean / sd
    density = np.exp(-(t**2) / 2) / math.sqrt(2 * math.pi)
    first, second = t * ndtr(t) + density, (t**2 + 1) * ndtr(t) + t * density
    return sd * first, sd * np.sqrt(second - first**2)


def _require_computable(problem: Problem) -> None:
    """Refuse numbers whose squares would overflow, or all vanish, and so make a false proof."""
    sizes = {"cost": np.abs(problem.c), "deviation": np.sqrt(problem.Q.diagonal)}
    for name, size in sizes.items():
        edge = int(size.argmax())  # a NaN counts as the largest
        if not size[edge] <= LARGEST or 0 < size[edge] < 1 / LARGEST:
            raise InputError(
                f"The largest {name}, that of edge {problem.network.label(edge)}, must lie between "
                f"{1 / LARGEST:g} and {LARGEST:g}. Give the costs and the goal in another unit."
            )
    if abs(problem.g) > LARGEST:
        raise InputError(f"The goal must not be beyond {LARGEST:g}, but it is {problem.g:g}.")


def require_problem(problem: object) -> None:
    """Refuse anything but a `Problem`; a bare network is the usual slip."""
    if not isinstance(problem, Problem):
        raise InputError(
            f"This needs a Problem, not a {type(problem).__name__}. "
            "Make one with fr.Problem(network, goal)."
        )
