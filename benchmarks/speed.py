"""Our code against the plain NumPy or SciPy way of doing the same, or its unavoidable part."""

from collections.abc import Iterator
from functools import partial
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory

import numpy as np
from scipy.sparse import csgraph, csr_array

import frmst_lib as fr
from frmst_lib.model.checks import Floats, Ints

from .measure import Figure, peak_megabytes, seconds


def neighbourhood() -> Iterator[Figure]:
    """Scoring all neighbours at once, against scoring each from scratch."""
    for n, target in (30, 250), (100, 1000):
        problem = fr.examples.random_problem(n)
        current = fr.Subgraph(problem, problem.network.mean_cost_tree())
        moves, Q = current.exchanges(), problem.Q.toarray()
        trees = [np.where(current.edges == m.remove, m.add or 0, current.edges) for m in moves]
        plain = partial(_from_scratch, problem, Q, trees)
        np.testing.assert_allclose(plain(), moves.z)
        ours, theirs = seconds(partial(_afresh, current)), seconds(plain, rounds=3)
        text = f"{theirs / ours:,.0f}x ({len(moves):,} moves in {ours * 1e6:,.0f} µs)"
        yield Figure(f"complete graph, {n} nodes", text, theirs / ours >= target)


def _afresh(current: fr.Subgraph) -> None:
    current.change()  # so that q = Qx is worked out again, as it is after every move
    current.exchanges()


def _from_scratch(problem: fr.Problem, Q: Floats, trees: list[Ints]) -> list[float]:
    return [(problem.g - problem.c[t].sum()) / np.sqrt(Q[np.ix_(t, t)].sum()) for t in trees]


def independent_costs() -> Iterator[Figure]:
    """The hull method, against one SciPy minimum spanning tree."""
    for n, m in (100, None), (10_000, 50_000):
        problem = fr.examples.random_problem(n, m, "independent")
        net = problem.network
        ends = net.tail.astype(np.int32), net.head.astype(np.int32)
        matrix = csr_array((problem.c, ends), shape=(n, n))
        result, megabytes = fr.solve(problem), peak_megabytes(partial(fr.solve, problem))
        # Each timed call gets a new copy, so that nothing is left over from the call before.
        ours = median(fr.solve(problem.replace(network=net.replace())).seconds for _ in range(9))
        ratio = ours / seconds(partial(csgraph.minimum_spanning_tree, matrix))
        text = f"{ratio:.0f} trees' time ({ours * 1e3:,.0f} ms), {megabytes:.1f} MB"
        met = ratio <= 50 and megabytes < 500 and result.optimal
        yield Figure(f"{n:,} nodes, {net.m:,} edges", text, met)


def simulation() -> Iterator[Figure]:
    """`simulate`, against drawing its normal numbers."""
    problems = {
        "germany50": fr.examples.germany50(),
        "germany50, necessity": fr.examples.germany50("necessity"),
        "dense covariance": fr.examples.random_problem(50, 150, "dense"),
    }
    rng = np.random.default_rng(0)
    for name, problem in problems.items():
        tree = problem.network.mean_cost_tree()
        ours = seconds(partial(fr.simulate, problem, tree, 200_000), rounds=3)
        ratio = ours / seconds(lambda: rng.standard_normal((200_000, 3 * 49)), rounds=3)
        yield Figure(name, f"{ratio:.1f}x the draws ({ours:.2f} s)", ratio <= 5)


def reading() -> Iterator[Figure]:
    """`read_network` on ten times the rows, with a group for every five links."""
    costs = []
    with TemporaryDirectory() as folder:
        for rows in 20_000, 200_000:
            path = Path(folder, f"{rows}.csv")
            lines = (f"n{j // 2};n{j + 1};{j % 89},5;{j % 7};g{j // 5}\n" for j in range(rows))
            path.write_text("from;to;cost;sd;group\n" + "".join(lines), encoding="utf-8")
            read = partial(fr.read_network, path)
            costs.append((seconds(read, rounds=3), peak_megabytes(read)))
    (time, memory), (more_time, more_memory) = costs
    text = (
        f"{more_time / time:.1f}x the time ({more_time:.1f} s), "
        f"{more_memory / memory:.1f}x the memory ({more_memory:.0f} MB)"
    )
    yield Figure(
        "200,000 rows against 20,000", text, max(more_time / time, more_memory / memory) < 20
    )
