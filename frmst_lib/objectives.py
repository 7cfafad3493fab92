"""Other objectives than the paper's: the degree's mean and variance, and the highest safe level.

All rest on S(h) = Phi(z), the probability of (5) or (8) taken as a function of the level h. As h
rises, the goal's limit g falls, and a tree's cost is its centre plus a rising weight w of its
spread: w = -L*(h) for possibility, and w = R*(1 - h) for necessity.
"""

import time
import warnings
from collections.abc import Callable, Iterable
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import cache, cached_property, partial
from itertools import islice
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import ndtr, ndtri

from .exact.bound import is_reachable, unreachable_bound
from .exact.enumeration import all_trees, count_if_few
from .model.checks import Bools, Floats, InputError, Ints, checked_seed, number, whole
from .model.covariance import CENTER, LEFT, RIGHT, DenseCovariance
from .model.curves import evaluate, last_where
from .model.goal import Goal
from .model.problem import NOISE, Problem, goal_limit, require_problem, standardise
from .search.budget import deadline_after
from .search.result import NEGATIVE_SPREAD_WARNING, Result, negative_spread
from .solve import solve

FAR = 1e30  # stands for the k of a level to which the shape never falls
EDGE = 1e-15  # this far from 0 and 1, k is finite also for a shape that only tends to 0
BOOLE = np.array([7, 32, 12, 32, 14, 32, 12, 32, 7]) / 180  # Boole's rule on each half of a cell
ROUGH = np.array([7, 0, 32, 0, 12, 0, 32, 0, 7]) / 90  # and on the whole, to judge the error
CELL_ERROR, MAX_CELLS = 1e-12, 20_000
LOWEST = 1e-9  # the lowest level that `best_level` tries
FINEST, MAX_SPLITS = 1e-11, 5_000  # for the intervals of levels
MARGIN = 2e-7  # a level is optimal if none that is higher by this much is safe
MAX_INTERVALS = 200  # that are put to the solver in one proof
FIRST_SHARE = 0.2  # of the time left, for a first try: a safe tree comes long before a proof


class Totals(NamedTuple):
    """All that S depends on, for each of some trees.

    The spread has the deviation `spread_sd`. The centre's deviation has two parts: `along` moves
    with the spread, and `apart` does not.
    """

    center: Floats
    spread: Floats
    spread_sd: Floats
    along: Floats
    apart: Floats

    def mean(self, w: Floats) -> Floats:
        """The mean of centre + w * spread."""
        return self.center + w * self.spread

    def sd(self, w: Floats) -> Floats:
        """Its standard deviation, which is convex in w."""
        return np.hypot(self.apart, self.along + w * self.spread_sd)

    def steadiest(self) -> Floats:
        """The w at which that deviation is least."""
        return -self.along / np.where(self.spread_sd > 0, self.spread_sd, 1)

    def least_fractile(self, q: float, low: Floats, high: Floats) -> Floats:
        """The least of mean + q * sd for a weight from `low` to `high`."""
        excess = (q * self.spread_sd) ** 2 - self.spread**2
        turns = (q > 0) & (excess > 0)  # otherwise it rises or is concave, and an end is lowest
        shift = self.spread * self.apart / np.sqrt(np.where(turns, excess * self.spread_sd**2, 1))
        inner = np.where(turns, np.clip(self.steadiest() - shift, low, high), high)
        return np.minimum(self.mean(low) + q * self.sd(low), self.mean(inner) + q * self.sd(inner))


def _negative_edges(problem: Problem, tree: Ints) -> str:
    """How far the mean degree moves if each edge's spread is clipped at 0, if that matters."""
    if problem.negative_spread_probability(tree, per_edge=True) <= NEGATIVE_SPREAD_WARNING:
        return ""
    levels = [problem.replace(level=h) for h in np.linspace(0.025, 0.975, 20)]
    change = abs(np.mean([at.clipped_probability(tree) - at.probability(tree) for at in levels]))
    words = f"edges often have negative spreads, which move the mean degree by about {change:.2f}"
    return words if change > NEGATIVE_SPREAD_WARNING else ""


def degree_moments(problem: Problem, tree: Iterable[int]) -> tuple[float, float]:
    """The mean and the variance of the degree to which a tree meets the goal.

    The degree is the possibility or the necessity, as the problem says; its level plays no part.
    The mean is the integral of S(h) over (0, 1), and the second moment that of 2 h S(h), each to
    1e-6. But S is the formula's, which lets spreads be negative. A `UserWarning` says when that
    may change the result by more than 0.01.

    Examples
    --------
    >>> problem = fr.examples.villages()
    >>> mean, variance = fr.degree_moments(problem, [0, 3, 4, 5])
    >>> round(mean, 3), round(variance, 3)
    (0.733, 0.02)
    """
    require_problem(problem)
    edges = problem.network.spanning_tree(tree)
    if negative := negative_spread(problem, edges) or _negative_edges(problem, edges):
        warnings.warn(
            f"This tree's {negative}. A fuzzy number cannot have a negative spread, so the "
            "degree's mean and variance may be wrong. Check them by simulation, or give the "
            "spreads smaller standard deviations.",
            stacklevel=2,
        )
    totals = totals_of(problem, [edges])
    left, width, moments = np.arange(64) / 64, 1 / 64, np.zeros(2)
    while len(left):  # each cell has nine points, and is cut in eight if they are too few
        h = left[:, None] + width * np.linspace(0, 1, 9)
        S, doubt = _survival(totals, *limit_and_weight(problem, np.clip(h, EDGE, 1 - EDGE)))
        values = np.stack([S, 2 * h * S])
        error = np.abs(values @ (BOOLE - ROUGH)).max(axis=0)
        # Points that agree may still hide a spike between them, unless S has no room for one.
        unsettled = width * np.where(doubt > 0.05, doubt, error) > CELL_ERROR
        if 8 * unsettled.sum() > MAX_CELLS:  # only the rounding of huge costs is so rough
            unsettled[:] = False
        moments += width * (values[:, ~unsettled] @ BOOLE).sum(axis=1)
        left, width = h[unsettled, :-1].ravel(), width / 8
    mean = min(float(moments[0]), 1.0)
    varies = totals.spread_sd[0] > 0 or totals.apart[0] > 0
    return mean, max(float(moments[1]) - mean**2, 0.0) if varies else 0.0


def best_level(
    problem: Problem,
    confidence: float = 0.95,
    *,
    seed: int | None = 0,
    time_limit: float | None = 30,
    max_enumeration: int = 200_000,
) -> Result:
    """The highest level h that some tree reaches with probability `confidence`, and that tree.

    This is Kataoka's fractile model. The level is the result's ``problem.level``; that of the
    problem given plays no part. The result is `optimal` if it is proven that no level higher by
    1e-6 is safe, also where spreads can be negative and S(h) rises with h. With too many trees to
    list, such a proof is rare for a confidence below 1/2. Without it, the level is safe all the
    same. If no safe level is found, an `InputError` says whether one may still exist.

    "Safe" and the proof go by the formula for S, which negative spreads can make wrong. The
    result's `warnings` cover the tree that it holds, and not that tree's rivals.

    Parameters
    ----------
    problem : Problem
    confidence : float
        Strictly between 0 and 1.
    seed, max_enumeration
        As for `solve`.
    time_limit : float or None
        In seconds, for all of it. With None, a hard problem may take very long.

    Examples
    --------
    >>> safe = fr.best_level(fr.examples.villages(), confidence=0.95)
    >>> round(safe.problem.level, 4), round(safe.probability, 4), safe.optimal
    (0.4934, 0.95, True)
    """
    require_problem(problem)
    if not 0 < (confidence := number("confidence", confidence)) < 1:
        raise InputError(f"confidence lies strictly between 0 and 1, not {confidence:g}.")
    started, deadline = time.perf_counter(), deadline_after(time_limit)
    search = _LevelSearch(problem, float(ndtri(confidence)), checked_seed(seed), deadline)
    # A tree takes some ten microseconds here; do not begin what cannot be finished.
    affordable = (deadline - started) / (1e-5 + 2e-7 * problem.network.m)
    count = count_if_few(
        problem.network, min(whole("max_enumeration", max_enumeration), affordable)
    )
    proven = False
    try:
        proven = search.by_enumeration() if count else search.by_solving()
    except KeyboardInterrupt:
        search.stopped = "interrupted"
    if not search.tree:
        raise InputError(_no_level(problem, confidence, proven, search.stopped))

    safe = _safe_problem(problem, search.level, search.tree, confidence)
    method = f"the highest level {'that is' if proven else 'found to be'} safe with probability "
    method += f"{confidence}, by {'enumeration' if count else 'solving at rising levels'}"
    result = Result(safe, search.tree, method, optimal=proven, stopped=search.stopped)
    if proven:  # several trees may be safe at level 1, and the result owes a bound on z
        best = search.solved(safe, FIRST_SHARE, count or 0)
        tree = best.tree if best.z >= result.z else result.tree
        result = replace(result, tree=tree, z_bound=max(best.z_bound, result.z))
    return replace(result, evaluations=search.evaluations, seconds=time.perf_counter() - started)


def totals_of(problem: Problem, trees: ArrayLike) -> Totals:
    """The totals of trees that are given as rows of edge indices."""
    network, cov, edges = problem.network, problem.network.cov, np.asarray(trees)
    part, spreads = _spreads(problem)
    x = np.zeros((len(edges), network.m))
    np.put_along_axis(x, edges, 1, axis=1)

    def covariance(first: int, second: int) -> Floats:
        rows, columns = (slice(p * network.m, (p + 1) * network.m) for p in (first, second))
        if isinstance(cov, DenseCovariance):
            return np.asarray(((x @ cov.matrix[rows, columns]) * x).sum(axis=1))
        loadings, sd = cov.root()
        shared = ((x @ loadings[rows]) * (x @ loadings[columns])).sum(axis=1)
        return np.asarray(shared + (first == second) * (x @ sd[rows] ** 2))

    def deviation(part: int) -> Floats:
        variance = covariance(part, part)
        return np.sqrt(np.where(variance > NOISE * (x @ cov.deviations()[part] ** 2), variance, 0))

    center_sd, spread_sd = deviation(CENTER), deviation(part)
    along = covariance(CENTER, part) / np.where(spread_sd > 0, spread_sd, np.inf)
    along = np.clip(along, -center_sd, center_sd)
    return Totals(
        x @ network.center, x @ spreads, spread_sd, along, np.sqrt(center_sd**2 - along**2)
    )


def limit_and_weight(problem: Problem, levels: ArrayLike) -> tuple[Floats, Floats]:
    """g and w at many levels at once."""
    h, goal = np.asarray(levels, dtype=float), problem.goal
    if goal.curve is None:
        g = goal.none - h * (goal.none - goal.full)
    else:
        g = _bisect(lambda y: goal.membership(y) >= h, goal.full, np.full_like(h, goal.none))
    optimist = problem.measure == "possibility"
    shape, depth = (problem.left_shape, h) if optimist else (problem.right_shape, 1 - h)
    if shape.inverse:
        with np.errstate(divide="ignore", invalid="ignore"):
            k = np.fmin(evaluate(shape.inverse, depth), FAR)
    else:
        far = np.ones_like(h)
        while (short := (shape(far) > depth) & (far < FAR)).any():
            far = np.where(short, 2 * far, far)
        k = _bisect(lambda t: shape(t) > depth, 0, far)
    return np.where(h == 1, goal.full, g), np.where(depth == 1, 0, -k if optimist else k)


def _spreads(problem: Problem) -> tuple[int, Floats]:
    """The part of the covariance that the measure uses, and its means."""
    network = problem.network
    return (LEFT, network.left) if problem.measure == "possibility" else (RIGHT, network.right)


def _bisect(holds: Callable[[Floats], Bools], start: float, high: Floats) -> Floats:
    """Where each of many conditions stops holding."""
    low = np.full_like(high, start)
    for _ in range(60):
        inside = holds(middle := (low + high) / 2)
        low, high = np.where(inside, middle, low), np.where(inside, high, middle)
    return low


def _survival(totals: Totals, g: Floats, w: Floats) -> tuple[Floats, Floats]:
    """S at rows of rising levels, and for each row the most that S can vary between neighbours."""
    room, sd = g - totals.mean(w), totals.sd(w)
    least = totals.sd(np.clip(totals.steadiest(), w[:, :-1], w[:, 1:]))
    most = np.maximum(sd[:, :-1], sd[:, 1:])

    def chance(room: Floats, sd: Floats) -> Floats:
        return np.asarray(ndtr(standardise(0, -room, sd**2)))

    before, after = room[:, :-1], room[:, 1:]  # the room only shrinks
    highest = chance(before, np.where(before >= 0, least, most))
    lowest = chance(after, np.where(after >= 0, most, least))
    return chance(room, sd), (highest - lowest).max(axis=1)


@dataclass
class _LevelSearch:
    """The highest safe level so far. A tree is safe where mean + q * sd <= g, that is z >= q."""

    problem: Problem
    q: float
    seed: int | None
    deadline: float
    level: float = 0.0
    tree: list[int] = field(default_factory=list)
    evaluations: int = 0
    stopped: str = "finished"

    @cached_property
    def top(self) -> float:
        """The highest level that a problem can have."""
        k = self.problem.right_shape.pseudo_inverse
        if self.problem.measure == "possibility" or k(0) < FAR:
            return 1.0
        with np.errstate(invalid="ignore"):
            return last_where(lambda h: k(1 - h) < FAR, 0, 1)

    @property
    def above(self) -> float:
        """Where the levels begin that a proof must rule out."""
        return self.level + MARGIN if self.tree else LOWEST

    def by_enumeration(self) -> bool:
        """Try every tree, and say whether the level is proven."""
        network, ceiling = self.problem.network, 0.0
        trees = all_trees(network)
        while batch := list(islice(trees, max(1, 500_000 // network.m))):
            if time.perf_counter() >= self.deadline:
                self.stopped = "time limit"
                return False
            ceiling = max(ceiling, self.offer(batch))
        return ceiling < self.above

    def offer(self, trees: list[list[int]]) -> float:
        """Rise to the highest level at which one of these trees is safe, and return a ceiling.

        Intervals of levels are halved, the highest first. A tree is dropped from one if even its
        best weight there misses the most generous limit there, which assumes nothing about S.
        """
        totals, ceiling = totals_of(self.problem, trees), 0.0
        self.evaluations += len(trees)
        at = cache(partial(limit_and_weight, self.problem))
        everyone = np.arange(len(trees))
        intervals = [(max(self.level, LOWEST), self.top, everyone), (self.top, self.top, everyone)]
        for _ in range(MAX_SPLITS):
            if not intervals:
                break
            low, high, live = intervals.pop()
            if high <= self.level:
                continue
            some, (g, w) = Totals(*(column[live] for column in totals)), at(low)
            limit = np.where(some.sd(w) == 0, goal_limit(float(g)), g)
            room = limit - some.mean(w) - self.q * some.sd(w)
            if low > self.level and room.max() >= 0:
                self.level, self.tree = low, trees[live[room.argmax()]]
            live = live[some.least_fractile(self.q, w, at(high)[1]) <= limit]
            if len(live) and high - low > FINEST:
                middle = (low + high) / 2
                intervals += [(low, middle, live), (middle, high, live)]
            elif len(live):
                ceiling = max(ceiling, high)
        return max([ceiling, *(high for _, high, _ in intervals)])

    def by_solving(self) -> bool:
        """Ask for the best tree just above the level, and rise with it, until none is safe there.

        That rules out one level, and the higher ones too if no tree's margin can grow again. If
        it can, we credit every tree with the most that it could gain over an interval of levels,
        and ask again. Should a tree then pass, the interval is halved.
        """
        network, (part, spreads) = self.problem.network, _spreads(self.problem)
        weights = limit_and_weight(self.problem, np.linspace(LOWEST, self.top, 9))[1]
        self.offer([network.minimum_tree(network.center + w * spreads).tolist() for w in weights])
        # As w rises by 1, a tree's mean + q * sd rises by at least the sum of its edges' slopes.
        slopes = spreads - abs(self.q) * network.cov.deviations()[part]
        least_slope = slopes[network.minimum_tree(slopes)].sum()

        @cache
        def ask(level: float, g: float, step: float) -> Result:
            moved = network.replace(center=network.center + step * slopes) if step else network
            return self.decided(self.problem.replace(network=moved), level, g)

        proven, intervals = True, [(LOWEST, self.top)]
        for _ in range(MAX_INTERVALS):
            intervals = [(low, high) for low, high in intervals if high >= self.above]
            if not intervals or self.stopped != "finished":
                break
            low, high = intervals.pop()
            low, before = max(low, self.above), self.level
            g, rate, step = _line_above_limit(self.problem, low, high)
            answer = at_foot = ask(low, g, 0)
            if at_foot.z < self.q and least_slope + rate < 0:  # a line is highest at an end
                answer = ask(low, g - rate * step, step)
            if max(at_foot.z_bound, answer.z_bound) < self.q:
                continue
            self.offer([at_foot.tree, answer.tree])
            if self.level > before + MARGIN / 2:
                intervals.append((low, high))
            elif at_foot.z < self.q <= answer.z and high - low > FINEST:
                intervals += [((low + high) / 2, high), (low, (low + high) / 2)]
            else:
                proven = False
        return proven and all(high < self.above for _, high in intervals)

    def decided(self, problem: Problem, level: float, g: float) -> Result:
        """A tree with z >= q at this level and limit, or a bound below q, if either can be had."""
        width = max(problem.goal.none - problem.goal.full, abs(g))
        problem = problem.replace(
            level=level, goal=Goal(g - (1 - level) * width, g + level * width)
        )
        answer = Result(problem, problem.cheapest_tree().tolist(), "the cheapest tree")
        if not is_reachable(problem):
            answer = replace(answer, z_bound=unreachable_bound(problem))
        for share in FIRST_SHARE, 1:
            if not answer.z < self.q <= answer.z_bound:
                break
            answer = self.solved(problem, share)
            if answer.stopped != "time limit":
                break
        if answer.stopped == "interrupted":
            self.stopped = "interrupted"
        elif time.perf_counter() >= self.deadline:
            self.stopped = "time limit"
        return answer

    def solved(self, problem: Problem, share: float, max_enumeration: int = 0) -> Result:
        """The best tree at one level, proven if this share of the time left is enough."""
        seconds = share * max(self.deadline - time.perf_counter(), 0)
        result = solve(problem, self.seed, seconds, prove=True, max_enumeration=max_enumeration)
        self.evaluations += result.evaluations
        return result


def _line_above_limit(problem: Problem, low: float, high: float) -> tuple[float, float, float]:
    """From level `low` to `high`, w rises by t <= step, and the limit is at most g - rate * t."""
    g, w = limit_and_weight(problem, low + (high - low) * np.append(0, np.geomspace(1e-10, 1, 200)))
    top, t = g[0] + (g[0] - g[1]), w[1:] - w[0]
    rates = (top - g[:-1][t > 0]) / t[t > 0]  # each cell's highest limit with its highest weight
    return float(top), float(rates.min()) if len(rates) else 0.0, float(t[-1])


def _safe_problem(problem: Problem, level: float, tree: list[int], confidence: float) -> Problem:
    """The problem at this level, or a hair below if rounding leaves the probability short."""
    for step in 0, *np.geomspace(1e-13, 1e-7, 7):
        with suppress(InputError):
            if (safe := problem.replace(level=level - step)).probability(tree) >= confidence:
                return safe
    return problem.replace(level=level)


def _no_level(problem: Problem, confidence: float, proven: bool, stopped: str) -> str:
    cure = "Lower the confidence, or relax the goal."
    negative = negative_spread(problem, problem.network.mean_cost_tree())
    if negative and problem.measure == "possibility":  # for necessity the formula only flatters
        cure += f" The formula may be too gloomy here: the mean-cost tree's {negative}."
    if proven:
        return (
            f"No level is safe with probability {confidence}: no tree reaches even a level just "
            f"above 0 that often. {cure}"
        )
    ending = "" if stopped == "finished" else f" (stopped early: {stopped})"
    return (
        f"No level was found that is safe with probability {confidence}, but it is not proven "
        f"that there is none{ending}. {cure}"
    )
