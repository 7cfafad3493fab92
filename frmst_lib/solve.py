"""`solve`: the best method that applies, and a proof of how good its answer is."""

import math
import time
from collections.abc import Iterable
from dataclasses import replace
from functools import partial

import numpy as np

from .exact.bound import Leads, convex_bound, is_reachable, unreachable_bound
from .exact.enumeration import best_by_enumeration, count_if_few
from .exact.hull import best_on_hull
from .model.checks import Ints, checked_seed, whole
from .model.problem import Problem, require_problem
from .search.budget import Budget, deadline_after
from .search.driver import carry_out, run_steps
from .search.memory import Solution
from .search.paths import MAX_NODES
from .search.result import Result
from .search.state import Counters, Search

TOLERANCE = 1e-9  # a bound this close to z, relatively, proves z optimal
BOUND_SHARE = 0.3  # of a time limit; the search gets the rest


def solve(
    problem: Problem,
    seed: int | None = 0,
    time_limit: float | None = None,
    *,
    max_enumeration: int = 200_000,
    progress: bool = True,
) -> Result:
    """Find the best tree we can, with a proof where one exists.

    Few trees are enumerated. Independent costs with a goal in reach go to the exact hull method.
    Anything else gets a bound, and a tabu search from the best trees that the bound met.

    Parameters
    ----------
    problem : Problem
    seed : int
        Fixes the result, unless a time limit cuts the run short.
    time_limit : float, optional
        In seconds, for all of it. Time left over goes to one more search, from scratch.
    max_enumeration : int
        Enumerate only if there are at most this many trees; 0 switches enumeration off.
    progress : bool
        Show a progress line once a search has lasted a few seconds.

    Examples
    --------
    >>> result = fr.solve(fr.examples.polska())
    >>> result.method, result.optimal
    ('enumeration', True)
    """
    require_problem(problem)
    budget = Budget(time_limit, progress=progress)
    checked_seed(seed)  # even if no search turns out to be needed
    result, leads = _prove(problem, budget.deadline, max_enumeration, BOUND_SHARE)
    unsettled = not result.optimal and result.stopped == "finished"
    if leads and unsettled and problem.network.n <= MAX_NODES:
        method = "tabu search with a bound"
        search = Search(problem, leads.tree, seed, budget=budget)
        found = carry_out(partial(_follow, leads), search, method)
        found = _judged(found, result.z_bound)
        if budget.deadline < math.inf and not found.optimal and found.stopped == "finished":
            # Time is left, so try the paper's own start too, in case the leads misled us.
            plain = carry_out(run_steps, Search(problem, (), seed, budget=budget), method)
            better = plain if plain.z > found.z else found
            found = replace(better, stopped=plain.stopped, evaluations=plain.evaluations)
        result = _judged(found, result.z_bound)
    return replace(result, seconds=time.perf_counter() - budget.started)


def certify(
    problem: Problem,
    tree: Iterable[int],
    time_limit: float | None = None,
    *,
    max_enumeration: int = 200_000,
) -> Result:
    """Hold any tree against the tightest bound that `solve` knows, without searching.

    Examples
    --------
    >>> problem = fr.examples.polska()
    >>> verdict = fr.certify(problem, problem.network.mean_cost_tree())
    >>> verdict.optimal, verdict.probability_gap > 0.05
    (False, True)
    """
    require_problem(problem)
    started, edges = time.perf_counter(), problem.network.spanning_tree(tree)
    proof, _ = _prove(problem, deadline_after(time_limit), max_enumeration, share=1)
    seconds, method = time.perf_counter() - started, f"given, and checked by {proof.method}"
    given = replace(proof, tree=edges.tolist(), method=method, seconds=seconds)
    if math.isinf(given.z):  # all certain trees tie in z, and the cheapest wins
        cheapest = problem.score(edges) >= problem.score(np.array(proof.tree))
        return replace(given, optimal=proof.optimal and cheapest)
    return _judged(given, proof.z_bound)


def _prove(
    problem: Problem, deadline: float, max_enumeration: int, share: float
) -> tuple[Result, Leads | None]:
    """The best proof there is time for, and, if it is not exact, trees to start a search from."""
    network, now = problem.network, time.perf_counter()
    # Listing a tree takes a microsecond or two; do not begin what cannot be finished.
    affordable = (deadline - now) / (2e-6 + 2e-8 * network.m)
    count = count_if_few(network, min(whole("max_enumeration", max_enumeration), affordable))
    best: Ints | None = None
    z_bound, tried, exact, stopped = math.inf, 0, False, "finished"
    method, leads = "the cheapest tree", None
    try:
        if count is not None:
            method = "enumeration"
            for best, tried in best_by_enumeration(problem, deadline):  # noqa: B007
                exact = tried == count
        elif not problem.Q.diagonal.any():
            method = "minimum spanning tree (nothing is random)"
            best, exact = problem.cheapest_tree(), True
        elif problem.Q.is_diagonal and is_reachable(problem):
            method = "the hull method"
            for best, z_bound in best_on_hull(problem):
                exact = z_bound <= problem.score(best).z
                if time.perf_counter() >= deadline:
                    break
        elif is_reachable(problem):
            method = "the convex bound"
            for bound in convex_bound(problem, now + share * (deadline - now)):
                z_bound, leads, best = bound.z, bound.leads, bound.leads.tree
        else:
            method, z_bound = "the bound for a goal out of reach", unreachable_bound(problem)
            boldest = network.minimum_tree(-problem.Q.diagonal, ties=problem.c)
            leads = Leads(problem, problem.cheapest_tree(), boldest)
            best = leads.tree
    except KeyboardInterrupt:
        stopped = "interrupted"
    if not exact and stopped == "finished" and time.perf_counter() >= deadline:
        stopped = "time limit"
    tree = problem.cheapest_tree() if best is None else best
    result = Result(problem, tree.tolist(), method, stopped=stopped, evaluations=tried)
    if exact:
        return replace(result, z_bound=problem.score(tree).z, optimal=True), None
    return _judged(result, z_bound), leads


def _follow(leads: Leads, search: Search) -> None:
    """Search first among the edges of the bound's trees, which are few, and then among all."""
    network, current = search.problem.network, search.current
    for _, tree in leads.best:
        search.elites.offer(Solution.of(search.problem, tree))
    current.allowed = leads.used
    try:
        if current.allowed.sum() < network.m / 2:
            run_steps(search)
    finally:
        current.allowed = network.usable
    search.counters = Counters()
    search.jump(search.best.tree, "the search goes on from its best tree, now with all edges")
    run_steps(search)


def _judged(result: Result, z_bound: float) -> Result:
    """Attach a bound, and call the tree optimal if it reaches that bound."""
    z = result.z
    optimal = math.isfinite(z) and z_bound <= z + TOLERANCE * (1 + abs(z))
    return replace(result, z_bound=max(z_bound, z), optimal=optimal)
