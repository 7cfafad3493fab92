"""How tight the bound is, and how `solve` does when time is short."""

import time
from collections.abc import Iterator
from functools import partial

import frmst_lib as fr

from .measure import Figure, peak_megabytes


def bound_and_search() -> Iterator[Figure]:
    """Three common factors: the proven gap, and a plain tabu search given the same time."""
    for n, limit in (30, 0.5), (60, 1), (100, 2):
        gaps, leads = [], []
        for seed in range(5):
            problem = fr.examples.random_problem(n, seed=seed)
            ours = fr.solve(problem, seed, limit, progress=False)
            gaps.append(ours.z_gap / ours.z)
            leads.append(ours.z - fr.tabu_search(problem, seed, limit, progress=False).z)
        text = (
            f"gap {min(gaps):.2%} to {max(gaps):.2%} of z; against plain tabu search "
            f"{sum(d > 1e-9 for d in leads)} better, {sum(d < -1e-9 for d in leads)} worse"
        )
        met = max(gaps) <= 0.05 and min(leads) >= -1e-9
        yield Figure(f"{n} nodes, {limit} s, 5 instances", text, met)


def large_networks() -> Iterator[Figure]:
    """The factor form at scale: time limit, gain over the mean-cost tree, and memory."""
    for n, limit in (1_000, 2), (10_000, 5):
        problem = fr.examples.random_problem(n, 5 * n)
        usual = problem.z(problem.network.mean_cost_tree())
        for method in fr.solve, fr.tabu_search:
            run = partial(method, problem, 0, limit, progress=False)
            started = time.perf_counter()
            result = run()
            share, megabytes = (time.perf_counter() - started) / limit, peak_megabytes(run)
            text = (
                f"{share:.0%} of the limit; z {usual:.3f} to {result.z:.3f}, "
                f"bound {result.z_bound:.3f}; {megabytes:.0f} MB"
            )
            met = share <= 1.2 and result.z > usual and megabytes < 1000
            yield Figure(f"{method.__name__}, {n:,} nodes, {limit} s", text, met)
