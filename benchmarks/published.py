"""Other people's instances, with known answers. docs/performance.md says where to get them."""

import math
import re
import time
from collections.abc import Iterator
from pathlib import Path
from statistics import median

import numpy as np

import frmst_lib as fr
from frmst_lib.exercises import worked_program
from frmst_lib.model.checks import Floats

from .measure import Figure

# Pereira, Gendreau and da Cunha, Computers & Operations Research 63 (2015), Tables 1 and 3.
BEST_KNOWN = {
    "n020d067C010c001Q010": 1252,
    "n020d067C010c001Q100": 10893,
    "n020d067C100c001Q010": 1792,
    "n020d067C100c001Q100": 11893,
    "n025d033C010c001Q010": 2185,
    "n025d067C010c001Q010": 2023,
}


def qmstp(folder: Path) -> Iterator[Figure]:
    """Quadratic minimum spanning trees: `tabu_search` with its defaults, ten seeds each."""
    for name, published in BEST_KNOWN.items():
        path = next(folder.glob(f"{name}*"), None)
        if path is None:
            yield Figure(name, f"no such file in {folder}", False)
            continue
        problem, W = quadratic_problem(path.read_text(encoding="utf-8"))
        results = [fr.tabu_search(problem, seed, progress=False) for seed in range(10)]
        hits = [s for s, r in enumerate(results) if W[np.ix_(r.tree, r.tree)].sum() <= published]
        reach = [_seconds_to_best(results[seed], seed) for seed in hits] or [math.nan]
        text = (
            f"{published} in {len(hits)} of 10 seeds; median {median(reach):.2f} s to reach it "
            f"(at most {max(reach):.2f} s), {median(r.seconds for r in results):.2f} s to stop"
        )
        yield Figure(name, text, len(hits) >= 9)


def qmstp_by_the_readers_program(folder: Path) -> Iterator[Figure]:
    """The same instances, solved by the worked solution of chapters 7 to 11."""
    for name, published in BEST_KNOWN.items():
        if (path := next(folder.glob(f"{name}*"), None)) is None:
            yield Figure(name, f"no such file in {folder}", False)
            continue
        problem, W = quadratic_problem(path.read_text(encoding="utf-8"))
        hits, ours, librarys = 0, 0.0, 0.0
        for seed in range(10):
            started, state = time.process_time(), worked_program.State(problem, seed=seed)
            worked_program.tabu_search(state, worked_program.default_settings(problem.network))
            between = time.process_time()
            fr.tabu_search(problem, seed, progress=False)
            ours, librarys = ours + between - started, librarys + time.process_time() - between
            hits += int(W[np.ix_(state.best, state.best)].sum() <= published)
        text = (
            f"{published} in {hits} of 10 seeds, in {ours / librarys:.1f} times the library's time"
        )
        yield Figure(name, text, hits >= 9 and ours <= 20 * librarys)


def _seconds_to_best(result: fr.Result, seed: int) -> float:
    """Time the same run again, cut off at the fewest evaluations that still find its best tree."""
    low, high = 0, result.evaluations
    while high - low > 0.02 * high:
        middle = (low + high) // 2
        again = fr.tabu_search(result.problem, seed, max_evaluations=middle, progress=False)
        low, high = (low, middle) if again.z >= result.z - 1e-12 else (middle, high)
    return fr.tabu_search(result.problem, seed, max_evaluations=high, progress=False).seconds


def quadratic_problem(text: str) -> tuple[fr.Problem, Floats]:
    """Minimising x'Wx as one of our problems: equal means, and W + sI for the covariance."""
    edges = [(int(u), int(v)) for u, v in re.findall(r"\((\d+),(\d+)\)", text)]
    index = {edge: j for j, edge in enumerate(edges)}
    W = np.zeros((len(edges), len(edges)))
    for key, cost in re.findall(r"\[([\d,]+)\]\s*(\d+)", text):
        ends = tuple(map(int, key.split(",")))
        W[index[ends[0], ends[1]], index[ends[-2], ends[-1]]] += int(cost)
    W = (W + W.T) / 2
    V1 = W + (1 - np.linalg.eigvalsh(W)[0]) * np.eye(len(W))
    network = fr.Network(edges, 1, cov=fr.Covariance.from_blocks(V1))
    return fr.Problem(network, fr.Goal(network.n + 100, network.n + 101)), W


def fronts(folder: Path) -> Iterator[Figure]:
    """Two-weight spanning trees: `solve` against the best point of the listed front."""
    for path in sorted(folder.glob("*.in")):
        values = np.array(path.read_text(encoding="utf-8").split(), dtype=int)
        end = 1 + 2 * values[0] * (values[0] - 1)
        links, front = values[1:end].reshape(-1, 4), values[end + 2 :].reshape(-1, 2)
        cov = fr.Covariance.independent(np.sqrt(links[:, 3]))
        network = fr.Network(links[:, :2].tolist(), links[:, 2], cov=cov)
        goals, right = front[:, 0].min() * np.array([1.001, 1.02, 1.1, 1.3, 1.6, 2, 3, 10, 100]), 0
        for g in goals:
            result = fr.solve(fr.Problem(network, fr.Goal(g, g + 1), level=1))
            listed = ((g - front[:, 0]) / np.sqrt(front[:, 1])).max()
            right += result.optimal and math.isclose(result.z, listed, rel_tol=1e-9)
        text = f"the listed optimum, proven, at {right} of {len(goals)} goals"
        yield Figure(path.name, text, right == len(goals))
