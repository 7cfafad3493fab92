"""The program that the reader writes in chapters 7 to 11: the paper's Steps 0 to 9.

The chapters show these definitions without their types, as given code or as worked solutions.
It makes the same moves as `fr.tabu_search`, apart from ties and the random order in which first
improvement examines the neighbours. Every set of edges must have a
variance above zero, and the network must have more than one spanning tree and no loops.
"""

from collections.abc import Hashable, Iterable, Sequence
from itertools import permutations
from types import SimpleNamespace
from typing import Any

import networkx as nx
import numpy as np

import frmst_lib as fr

from ..model.checks import Floats, Ints

Ends = Sequence[tuple[Hashable, Hashable]]
Edges = list[int]


def objective(g: float, c: Floats, Q: Floats, edges: Edges) -> Any:
    mean = c[edges].sum()
    variance = Q[edges][:, edges].sum()
    return (g - mean) / np.sqrt(variance)


class State:
    """Everything that a search knows."""

    def __init__(self, problem: fr.Problem, tree: Iterable[int] = (), seed: int = 0) -> None:
        self.ends, self.n = problem.network.edges, problem.network.n
        self.g, self.c, self.Q = problem.g, problem.c, problem.Q.toarray()
        self.rng = np.random.default_rng(seed)
        self.edges = sorted(tree)  # the current solution
        self.z = objective(self.g, self.c, self.Q, self.edges) if self.edges else -np.inf
        self.best, self.best_z = self.edges, self.z  # the best tree so far

        # For chapter 8: the short-term memory and its settings
        self.move_number, self.free_at = 1, np.zeros(len(self.ends), dtype=int)
        self.tenure, self.patience, self.aspiration = 3, 20, True
        # For chapter 10: the long-term memory
        self.visited = [self.edges] if self.edges else []
        self.improved: list[Edges] = []
        # For the stepper: the record of all moves
        self.trace, self.phase = fr.Trace(problem, self.edges), "search"


def move(state: State, add: Edges, remove: Edges, tenure: int = 0, **notes: Any) -> None:
    """Add some edges to the current solution, and remove others."""
    state.edges = sorted(int(j) for j in [*state.edges, *add] if j not in remove)
    state.z = objective(state.g, state.c, state.Q, state.edges) if state.edges else -np.inf
    if len(state.edges) == state.n - 1:  # only a spanning tree can be the best solution
        state.visited.append(state.edges)
        if state.z > state.best_z + 1e-9:
            state.best, state.best_z = state.edges, state.z
    state.move_number += 1
    if tenure > 0:  # chapter 8 explains the tenure
        state.free_at[[*add, *remove]] = state.move_number + tenure
    state.trace.record(add, remove, phase=state.phase, tenure=tenure, **notes)


def joining_edges(ends: Ends, edges: Edges) -> Edges:
    component = nx.utils.UnionFind()
    for j in edges:
        component.union(*ends[j])
    return [j for j, (u, v) in enumerate(ends) if component[u] != component[v]]


def add_best(state: State, candidates: Edges, tenure: int = 0) -> None:
    """The edge addition rule: add the candidate that gives the highest z."""
    candidates = sorted(candidates)  # in a tie, the lowest edge number wins
    z = [objective(state.g, state.c, state.Q, [*state.edges, j]) for j in candidates]
    move(state, [candidates[np.argmax(z)]], [], tenure)


def greedy_start(state: State) -> None:
    state.phase = "start"
    first = state.rng.choice(joining_edges(state.ends, []))
    move(state, [first], [])
    while len(state.edges) < state.n - 1:
        add_best(state, joining_edges(state.ends, state.edges))


def paths_from_root(ends: Ends, tree: Edges) -> dict[Hashable, set[int]]:
    """For each node, the set of edges on the tree's path from one fixed node to it."""
    graph: Any = nx.Graph()
    for j in tree:
        graph.add_edge(*ends[j], index=j)
    root = ends[tree[0]][0]
    path: dict[Hashable, set[int]] = {root: set()}
    for parent, child in nx.bfs_edges(graph, root):
        path[child] = path[parent] | {graph[parent][child]["index"]}
    return path


def exchanges(ends: Ends, tree: Edges) -> list[tuple[int, int]]:
    path = paths_from_root(ends, tree)
    pairs = []
    for f, (u, v) in enumerate(ends):
        if f not in tree:
            for e in path[u] ^ path[v]:
                pairs.append((f, e))
    return pairs


def plain_neighbours(state: State) -> tuple[Ints, Ints, Floats]:
    """Three arrays: the edges that enter, the edges that leave, and z after each exchange."""
    pairs = sorted(exchanges(state.ends, state.edges))
    z = []
    for f, e in pairs:
        neighbour = [j for j in state.edges if j != e] + [f]
        z.append(objective(state.g, state.c, state.Q, neighbour))
    entering, leaving = np.transpose(pairs)
    return entering, leaving, np.array(z)


def first_improvement(state: State) -> None:
    state.phase = "first improvement"
    while True:
        f, e, z = neighbours(state)
        free = state.free_at <= state.move_number  # true for every edge until chapter 8
        order = [i for i in state.rng.permutation(len(z)) if free[f[i]] and free[e[i]]]
        better = [i for i in order if z[i] > state.z + 1e-9]
        if not better:
            return
        move(state, [f[better[0]]], [e[better[0]]])


def waits(free_at: Ints, move_number: int, f: Any, e: Any) -> Ints:
    both_free_at = np.maximum(free_at[f], free_at[e])
    return np.maximum(both_free_at - move_number, 0)


def choose(z: Floats, wait: Ints) -> Any:
    allowed = wait == wait.min()
    return np.where(allowed, z, -np.inf).argmax()


def jump(state: State, edges: Sequence[int]) -> None:
    """Go directly to another set of edges, in one move."""
    add, remove = set(edges) - set(state.edges), set(state.edges) - set(edges)
    if add or remove:
        move(state, sorted(add), sorted(remove), why="the search jumps here", among=())


def best_improvement(state: State) -> None:
    state.phase = "best improvement"
    kept, kept_z, failures = state.edges, state.z, 0
    while failures < state.patience:
        f, e, z = neighbours(state)
        wait = waits(state.free_at, state.move_number, f, e)
        if state.aspiration:
            wait[z > state.best_z + 1e-9] = 0
        i = choose(z, wait)
        move(state, [f[i]], [e[i]], state.tenure)
        if state.z > kept_z + 1e-9:
            kept, kept_z, failures = state.edges, state.z, 0
        else:
            failures += 1
    jump(state, kept)


def improve(state: State) -> None:
    first_improvement(state)
    best_improvement(state)
    state.improved.append(state.edges)


def z_after(g: float, c: Floats, Q: Floats, tree: Edges, q: Floats, f: Any, e: Any) -> Any:
    mean = c[tree].sum() + c[f] - c[e]
    variance = q[tree].sum() + 2 * (q[f] - q[e]) + Q[f, f] + Q[e, e] - 2 * Q[f, e]
    return (g - mean) / np.sqrt(variance)


def neighbours(state: State) -> tuple[Ints, Ints, Floats]:
    """Three arrays: the edges that enter, the edges that leave, and z after each exchange."""
    f, e = map(np.array, zip(*sorted(exchanges(state.ends, state.edges)), strict=True))
    q = state.Q[:, state.edges].sum(axis=1)
    return f, e, z_after(state.g, state.c, state.Q, state.edges, q, f, e)


def edges_on_cycles(ends: Ends, edges: Edges) -> Edges:
    """The chosen edges that lie on a cycle."""
    graph: Any = nx.MultiGraph([ends[j] for j in edges])
    bridges = [set(bridge) for bridge in nx.bridges(graph)]
    return [j for j in edges if set(ends[j]) not in bridges]


def best_allowed(state: State, candidates: Edges) -> int:
    """Of these edges, the allowed one that gives the highest z when it is added or removed."""
    current, candidates = set(state.edges), sorted(candidates)
    z = [objective(state.g, state.c, state.Q, list(current ^ {j})) for j in candidates]
    wait = waits(state.free_at, state.move_number, np.array(candidates), np.array(candidates))
    return candidates[choose(np.array(z), wait)]


def oscillate(state: State, depth: int) -> None:
    depth = min(depth, len(state.ends) - len(state.edges))
    for _ in range(depth):
        spare = [j for j in range(len(state.ends)) if j not in state.edges]
        f = best_allowed(state, spare)
        move(state, [f], [], max(state.tenure, 2 * depth))
    for _ in range(depth):
        e = best_allowed(state, edges_on_cycles(state.ends, state.edges))
        move(state, [], [e], state.tenure)


def oscillation_procedure(state: State, a1: int, a2: int, max_small: int, max_large: int) -> None:
    NISmall = NILarge = 0
    while NILarge <= max_large:
        before = state.best_z
        if NISmall <= max_small:
            state.phase = "small oscillation"
            oscillate(state, a1)
            NISmall += 1
        else:
            state.phase = "large oscillation"
            oscillate(state, a2)
            improve(state)
            NILarge += 1
        if state.best_z > before:
            NISmall = NILarge = 0


def frequencies(trees: list[Edges], m: int) -> Ints:
    counts = np.zeros(m, dtype=int)
    for tree in trees:
        counts[tree] += 1
    return counts


def diversify(state: State, a3: int, long_tenure: int) -> None:
    state.phase = "diversification"
    residence = frequencies(state.visited, len(state.ends))
    removed = sorted(state.edges, key=lambda j: -residence[j])[:a3]
    for j in removed:
        move(state, [], [j], long_tenure)
    while len(state.edges) < state.n - 1:
        joining = joining_edges(state.ends, state.edges)
        others = [j for j in joining if j not in removed]
        if others:
            lowest = residence[others].min()
            add_best(state, [j for j in others if residence[j] == lowest], state.tenure)
        else:
            add_best(state, joining)


def elite_set(state: State, size: int) -> list[Edges]:
    different = [list(tree) for tree in {tuple(tree) for tree in state.improved}]
    different.sort(key=lambda tree: -objective(state.g, state.c, state.Q, tree))
    return different[:size]


def intensify(state: State, elites: list[Edges]) -> None:
    state.phase = "intensification"
    votes = frequencies(elites, len(state.ends))
    jump(state, [])
    while len(state.edges) < state.n - 1:
        joining = joining_edges(state.ends, state.edges)
        favourite = max(joining, key=lambda j: votes[j])
        if votes[favourite] > len(elites) / 2:
            move(state, [favourite], [])
        else:
            add_best(state, [j for j in joining if votes[j] > 0])


def relink(state: State, origin: Edges, guide: Edges) -> None:
    state.phase = "path relinking"
    jump(state, origin)
    path = []
    while set(state.edges) != set(guide):
        f, e, z = neighbours(state)
        towards = [i for i in range(len(z)) if f[i] in guide and e[i] not in guide]
        i = max(towards, key=lambda i: z[i])
        move(state, [f[i]], [e[i]])
        path.append((state.z, state.edges))
    if len(path) > 1:
        jump(state, max(path[:-1])[1])


def relink_elites(state: State, elites: list[Edges]) -> bool:
    """Relink a random pair of elite trees. Return False if no pair has a tree between them."""
    pairs = [(a, b) for a, b in permutations(elites, 2) if len(set(a) - set(b)) >= 2]
    if pairs:
        relink(state, *pairs[state.rng.integers(len(pairs))])
    return len(pairs) > 0


def default_settings(network: fr.Network) -> SimpleNamespace:
    """Our values for the paper's parameters."""
    r = min(network.n - 1, network.m - network.n + 1)  # two trees differ in at most r edges
    tenure, a3 = max(1, min(round(r**0.5), r // 2)), max(2, min(r // 2, 50))
    return SimpleNamespace(
        tenure=tenure,
        patience=min(r + 10, 100),
        a1=2,
        a2=max(3, min(r // 3, 30)),
        a3=a3,
        long_tenure=3 * (a3 + tenure),
        elite_size=8,
        max_small=3,
        max_large=2,
        max_k=2,
        max_iter=4,
    )


def tabu_search(state: State, p: SimpleNamespace) -> None:
    state.tenure, state.patience = p.tenure, p.patience
    greedy_start(state)
    improve(state)
    UNRIter, last_best = 0, state.best_z
    while True:
        oscillation_procedure(state, p.a1, p.a2, p.max_small, p.max_large)
        for _ in range(p.max_k):
            diversify(state, p.a3, p.long_tenure)
            improve(state)
            oscillation_procedure(state, p.a1, p.a2, p.max_small, p.max_large)
        before = state.best_z
        intensify(state, elite_set(state, p.elite_size))
        improve(state)
        if state.best_z > last_best:
            UNRIter, last_best = 0, state.best_z
        if state.best_z == before:
            UNRIter += 1
            if UNRIter > p.max_iter:
                return
            if not relink_elites(state, elite_set(state, p.elite_size)):
                diversify(state, p.a3, p.long_tenure)
            improve(state)
