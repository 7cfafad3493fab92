"""Monte Carlo, straight from definitions (2) and (7).

Nothing here uses a pseudo-inverse, c, Q or z, so agreement with the formulas is evidence.
"""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from ..model.checks import Floats, InputError, TooLargeError, checked_seed, number, warn, whole
from ..model.fuzzy import side
from ..model.network import Network
from ..model.problem import Problem, require_problem
from ..model.summary import Summarised, Summary, percent

Noise = Callable[[np.random.Generator, tuple[int, int]], Floats]

CHUNK = 1_000_000  # numbers drawn at a time
MAX_SAMPLES = 10**9
LONG = 5 * 10**9  # random numbers: minutes of work
LEVELS = np.linspace(0.01, 1, 100)
NEARLY = 1 - 1e-12  # a degree that misses a level by rounding alone still reaches it


@dataclass(frozen=True, repr=False, eq=False)
class Simulation(Summarised):
    """What `simulate` saw."""

    samples: int
    successes: int  #: scenarios whose degree was at least the problem's level
    confidence: float
    levels: Floats  #: 0.01, 0.02, ..., 1
    at_least: Floats  #: the degrees' distribution: the share that reached each of `levels`
    negative_share: float  #: scenarios in which a spread that the measure uses had to be clipped

    @property
    def probability(self) -> float:
        """The share of successes."""
        return self.successes / self.samples

    @property
    def interval(self) -> tuple[float, float]:
        """The Wilson score interval for the true probability."""
        from scipy.stats import binomtest

        test = binomtest(self.successes, self.samples)
        low, high = test.proportion_ci(self.confidence, method="wilson")
        return float(low), float(high)

    def agrees_with(self, probability: float) -> bool:
        """Whether a probability lies in the interval."""
        low, high = self.interval
        return bool(low <= probability <= high)

    def summary(self) -> Summary:
        """The estimate, its interval, and the share of negative spreads."""
        rows = [
            ("probability", f"{self.probability:.4f}"),
            (f"{100 * self.confidence:g}% interval", "{:.4f} to {:.4f}".format(*self.interval)),
            ("negative spreads", percent(self.negative_share)),
        ]
        return Summary(f"Simulation of {self.samples:,} scenarios", rows)


def simulate(
    problem: Problem,
    tree: Iterable[int],
    samples: int = 100_000,
    seed: int | None = 0,
    *,
    confidence: float = 0.95,
    noise: Noise | None = None,
    clip: str = "total",
) -> Simulation:
    """Estimate a tree's probability by drawing scenarios and finding the degree of each.

    Memory does not grow with `samples`.

    Parameters
    ----------
    problem : Problem
    tree : sequence of int
    samples : int
        At most 10**9. A run that will take minutes starts with a warning.
    seed : int
    confidence : float
        Of the interval.
    noise : callable, optional
        ``noise(rng, shape)`` replaces the standard normal draws. With mean 0 and variance 1 it
        leaves every mean and covariance as it was.
    clip : {"total", "edges"}
        Whether a negative spread counts as 0 in the tree's total, or in each edge.

    Examples
    --------
    >>> problem = fr.examples.villages()
    >>> check = fr.simulate(problem, [0, 3, 4, 5], samples=20_000, confidence=0.999)
    >>> check.agrees_with(problem.probability([0, 3, 4, 5]))
    True
    """
    require_problem(problem)
    samples = whole("samples", samples, least=1)
    if samples > MAX_SAMPLES:
        raise TooLargeError(
            f"The limit is {MAX_SAMPLES:,} samples, which give a probability to within 0.00004. "
            "problem.probability(tree) gives it exactly."
        )
    if not 0 < number("confidence", confidence) < 1:
        raise InputError(f"confidence lies strictly between 0 and 1, not {confidence:g}.")
    if clip not in ("total", "edges"):
        raise InputError(f'clip is "total" or "edges", not {clip!r}.')
    tree = problem.network.spanning_tree(tree)
    if samples * (3 * len(tree) + 100) > LONG:  # finding a degree costs about as much as 100 draws
        warn(f"{samples:,} scenarios of {len(tree):,} edges will take minutes.", UserWarning)
    successes, negative, reached = 0, 0, np.zeros(len(LEVELS), dtype=int)
    for values in _edge_values(problem.network, tree, samples, seed, noise):
        spreads = values[1 if problem.measure == "possibility" else 2]
        if clip == "edges":
            negative += int((spreads < 0).any(axis=0).sum())
            np.maximum(spreads, 0, out=spreads)
        else:
            negative += int((spreads.sum(axis=0) < 0).sum())
        degree = np.sort(degrees(problem, *values.sum(axis=1)))
        successes += int((degree >= problem.level * NEARLY).sum())
        reached += len(degree) - np.searchsorted(degree, LEVELS * NEARLY)
    return Simulation(
        samples, successes, confidence, LEVELS.copy(), reached / samples, negative / samples
    )


def outcomes(
    network: Network,
    tree: Iterable[int],
    samples: int,
    seed: int | None = 0,
    noise: Noise | None = None,
) -> Iterator[Floats]:
    """Draw (d, alpha, beta) for each edge of a tree. Yield their totals, as chunks of 3 rows."""
    return (values.sum(axis=1) for values in _edge_values(network, tree, samples, seed, noise))


def _edge_values(
    network: Network, tree: Iterable[int], samples: int, seed: int | None, noise: Noise | None
) -> Iterator[Floats]:
    """Chunks of draws, indexed by (d, alpha or beta), edge and scenario."""
    edges = network.spanning_tree(tree)
    mean = np.concatenate([network.center[edges], network.left[edges], network.right[edges]])
    loadings, sd = network.cov.of_edges(edges).root()
    rng = np.random.default_rng(checked_seed(seed))
    draw = noise or np.random.Generator.standard_normal
    chunk = max(1, CHUNK // max(len(mean), loadings.shape[1], 50))
    for done in range(0, samples, chunk):
        size = min(chunk, samples - done)
        values = loadings @ draw(rng, (loadings.shape[1], size))
        if sd.any():
            values += sd[:, None] * draw(rng, (len(sd), size))
        values += mean[:, None]
        yield values.reshape(3, len(edges), size)


def degrees(problem: Problem, center: ArrayLike, left: ArrayLike, right: ArrayLike) -> Floats:
    """The possibility (2) or necessity (7) that each fuzzy cost meets the problem's goal."""
    center, goal = np.asarray(center, dtype=float), problem.goal
    if problem.measure == "possibility":
        # sup min(cost, goal). Right of the centre both fall, so we need look only to its left.
        spread = np.maximum(left, 0)

        def curves(y: Floats) -> tuple[Floats, Floats]:
            return side(problem.left_shape, center - y, spread), goal.membership(y)

        ends = _crossing(curves, np.minimum(goal.full, center), center)
        return np.maximum(*(np.minimum(*curves(y)) for y in ends))

    # inf max(1 - cost, goal). Left of the centre both fall, so we need look only to its right.
    spread = np.maximum(right, 0)

    def flipped(y: Floats) -> tuple[Floats, Floats]:
        return 1 - side(problem.right_shape, y - center, spread), goal.membership(y)

    ends = _crossing(flipped, center, np.maximum(goal.none, center))
    return np.minimum(*(np.maximum(*flipped(y)) for y in ends))


def _crossing(
    curves: Callable[[Floats], tuple[Floats, Floats]], low: Floats, high: Floats
) -> tuple[Floats, Floats]:
    """Bisect for the y at which a rising curve overtakes a falling one."""
    for _ in range(52):
        middle = (low + high) / 2
        before = np.less(*curves(middle))
        low, high = np.where(before, middle, low), np.where(before, high, middle)
    return low, high
