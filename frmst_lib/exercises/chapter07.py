"""Greedy and local search."""

from collections.abc import Iterator
from functools import partial
from itertools import product
from typing import Any

import numpy as np

from ..data import examples
from ..search import Search
from . import judges, own_search
from .calling import Wrong
from .checker import Exercise
from .forms import plain
from .own_search import Ends, Tree, exchanges, z_after
from .parts import Start, part, same_moves
from .pieces import arrays, parts, piece, same, same_edges, same_steps
from .questions import Question
from .starts import mean_cost_starts
from .states import on_rugged
from .steps import derivation
from .worked_program import State, joining_edges, objective

TRIANGLE_C = np.array([10.0, 12, 13])
TRIANGLE_Q = np.array([[9.0, 3, -2], [3, 10, 1], [-2, 1, 4]])
CHAIN_BUDGET = 24


def _climb_timidly(search: Search) -> None:
    while better := (moves := search.exchanges()).where(moves.beat(search.current.score)):
        search.take(better[int(better.z.argmin())])


def _trees() -> Iterator[judges.Case]:
    triangle, villages = [("A", "B"), ("B", "C"), ("A", "C")], examples.villages().network.edges
    twins = [("A", "B"), ("B", "C"), ("C", "B"), ("A", "C")]
    rugged = examples.rugged(1).network
    cases: list[tuple[Ends, Tree]] = [
        (triangle, [0, 1]),
        (villages, [1, 2, 3, 6]),
        (villages, [6, 0, 4, 2]),
        (twins, [2, 0]),
        (rugged.edges, rugged.mean_cost_tree()),
    ]
    for ends, tree in cases:
        yield f"ends = {list(ends)} and tree = {tree}", (ends, tree)


def _scorings() -> Iterator[judges.Case]:
    start = 27, TRIANGLE_C, TRIANGLE_Q, [0, 1], TRIANGLE_Q[:, :2].sum(axis=1)
    for e in 1, 0:
        yield f"the triangle with tree = [0, 1], f = 2 and e = {e}", (*start, 2, e)
    for seed in range(2):
        ends, g, c, Q, tree = arrays(examples.rugged(seed))
        pairs = np.transpose(exchanges(ends, tree))
        case = f"rugged({seed}) with tree = {tree} and arrays f and e"
        yield case, (g, c, Q, tree, Q[:, tree].sum(axis=1), *pairs)


def _swaps() -> Iterator[judges.Case]:
    for tree, f, e in ([0, 1], 2, 1), ([2, 0], 1, 2), ([1, 2], 0, 1):
        q = TRIANGLE_Q[:, tree].sum(axis=1)
        yield f"the triangle with tree = {tree}, f = {f} and e = {e}", (TRIANGLE_Q, tree, q, f, e)
    ends, _, _, Q, tree = arrays(examples.rugged(0))
    f, e = exchanges(ends, tree)[-1]
    case = f"rugged(0) with tree = {tree}, f = {f} and e = {e}"
    yield case, (Q, tree, Q[:, tree].sum(axis=1), f, e)


def _climbs() -> Iterator[judges.Case]:
    for problem, start, _ in mean_cost_starts():
        yield f"{problem.network.name} from the tree {start}", (*arrays(problem)[:4], start)


def _same_z(case: str, yours: Any, right: Any, slips: judges.Slips) -> None:
    if isinstance(yours, float) and np.ndim(right) == 0 and np.isnan(yours):
        raise Wrong(
            f"For {case}, it gives nan; expected {right:.4f}. Is your variance negative? It should "
            "be the old variance plus the change, in which Q[f, f] and Q[e, e] are both added."
        )
    same(case, yours, right, slips)


def _same_swap(case: str, yours: Any, right: Any, slips: judges.Slips) -> None:
    tree, q = parts(yours, "the new tree, the new q")
    same_edges(f"the new tree on {case}", tree, right[0])
    same(f"the new q on {case}", q, right[1], slips)


def _same_climb(case: str, yours: Any, right: Any, slips: judges.Slips) -> None:
    tree, steps = parts(yours, "the last tree, the steps")
    same_steps(case, steps, right[1], slips)
    same_edges(f"the last tree on {case}", tree, right[0])


def _z_without_correlation(g: float, c: Any, Q: Any, tree: Any, q: Any, f: Any, e: Any) -> Any:
    return z_after(g, c, np.diag(np.diag(Q)), tree, q, f, e)


def _traps_a_climb(answer: Any) -> None:
    """Two offers for each of two stretches, with the first offers a local optimum."""
    rows = plain(answer)
    try:
        mean, sd = np.array(rows, dtype=float).reshape(4, 2).T
    except (TypeError, ValueError):
        raise Wrong("Give four pairs (mean, standard deviation).") from None
    if not all(0 < value < 1e100 for value in [*mean, *sd]) or sd.min() < 1e-100:
        raise Wrong("Every mean and every standard deviation must be a number above 0.")
    z = {
        (i, j): (CHAIN_BUDGET - mean[i] - mean[j]) / np.hypot(sd[i], sd[j])
        for i, j in product((0, 1), (2, 3))
    }
    told = ", ".join(f"{list(tree)} has z = {value:.3f}" for tree, value in z.items())
    if max(z[0, 3], z[1, 2]) > z[0, 2]:
        raise Wrong(f"The climb can leave [0, 2], for a neighbour is better: {told}.")
    if z[1, 3] <= z[0, 2] + 1e-9:
        raise Wrong(f"The climb stays at [0, 2], but no tree is better: {told}.")


EXERCISES = {
    "7.1": Exercise(
        judges.formula(
            lambda: "2 * q_f + Q_ff",
            slips=[
                ("Q_ff", "The new edge also has a covariance with each chosen edge."),
                ("q_f + Q_ff", "The new edge adds both a row and a column of Q."),
            ],
        ),
        "The variance is the sum of a block of Q. Which entries are new when the block gets a row "
        "and a column for f?",
        "The block gains a row and a column, each with the sum q_f, and the diagonal entry Q_ff.",
        """
        q_f, Q_ff = sp.symbols("q_f Q_ff")
        variance_added = 2 * q_f + Q_ff
        """,
    ),
    "7.2": Exercise(
        judges.number(
            lambda: (45 - 9) * 2,
            tolerance=0,
            slips=[
                (
                    36,
                    "That counts only the edges that can enter. For each of them, more than one "
                    "edge can leave.",
                ),
                (
                    108,
                    "The entering edge lies on the cycle too, but it cannot be the one to leave.",
                ),
                (324, "Only the edges on the cycle may leave."),
            ],
        ),
        "How many edges are outside the star, and how long is the path between two outer nodes?",
        "45 - 9 = 36 edges can enter, and each forms a triangle with two edges of the star.",
        "star_neighbours = 36 * 2",
    ),
    "7.3": Exercise(
        judges.same_moves(_climb_timidly, mean_cost_starts),
        "List the moves whose z is above search.current.z. While there are any, take the min.",
        "It creeps up in small steps, and like the other climbs ends at a local optimum.",
        """
        def climb_timidly(search):
            while True:
                better = [move for move in search.exchanges() if move.z > search.current.z]
                if not better:
                    return
                search.take(min(better, key=lambda move: move.z), why="it gains the least")
        """,
    ),
    "7.4": piece(
        own_search.exchanges,
        _trees,
        same_edges,
        [
            (
                lambda ends, tree: [(e, f) for f, e in exchanges(ends, tree)],
                "The edge that enters comes first in each pair.",
            ),
            (
                lambda ends, tree: product(set(range(len(ends))) - set(tree), tree),
                "Only the edges on the path between the ends of f may leave.",
            ),
            (
                lambda ends, tree: [*exchanges(ends, tree), *((e, e) for e in tree)],
                "An edge that is already in the tree cannot enter.",
            ),
            (
                lambda ends, tree: [(f, ends[e]) for f, e in exchanges(ends, tree)],
                "Give the number of the edge that leaves, and not its two nodes.",
            ),
        ],
        "Loop over every f that is not in the tree. Find the path between the two nodes in "
        "ends[f], and append one pair for each step along it.",
        "The graph holds the tree alone, so the shortest path is the only path. Its edges and f "
        "make up the cycle.",
    ),
    "7.5": piece(
        own_search.z_after,
        _scorings,
        _same_z,
        [
            (
                lambda g, c, Q, tree, q, f, e: z_after(g + c[tree].sum(), c, Q, tree, q, f, e),
                "The new mean is the old mean plus the change.",
            ),
            (
                lambda g, c, Q, tree, q, f, e: z_after(
                    g + c[tree].sum() - c.sum(), c, Q, tree, q, f, e
                ),
                "The old mean counts only the edges in the tree.",
            ),
            (_z_without_correlation, "The term in Q[f, e] is missing."),
            (
                lambda g, c, Q, tree, q, f, e: (g - c[tree].sum()) / np.sqrt(q[tree].sum()),
                "That is the z of the tree before the exchange.",
            ),
        ],
        "The old mean is c[tree].sum(), and the old variance is q[tree].sum(). Add the change to "
        "each. Write Q[f, e], since Q[f][e] means something else when f is an array.",
        "Nothing here depends on whether f and e are numbers or arrays, so the same three lines "
        "score one neighbour or all of them.",
    ),
    "7.6": piece(
        own_search.swap,
        _swaps,
        _same_swap,
        [
            (lambda Q, tree, q, f, e: q, "That is the old q."),
            (lambda Q, tree, q, f, e: q - Q[f] + Q[e], "f enters, so its column is added."),
            (lambda Q, tree, q, f, e: q + Q[f], "The column of e must go."),
        ],
        "List the edges other than e, and put f at the end. Column f of Q is Q[:, f]. "
        "Both tree.remove(e) and q += ... would change what you were given.",
        "Since q is the sum of the tree's columns of Q, it gains the column of f and loses the "
        "column of e.",
    ),
    "7.7": piece(
        own_search.climb,
        _climbs,
        _same_climb,
        [],
        "z.argmax() is the position i of the best neighbour, whose edges are f[i] and e[i]. "
        "After a move, three things need bringing up to date: tree, q and here.",
        "Each move raises z, so no tree comes twice, and there are only so many trees: the loop "
        "must end. The 1e-9 keeps a rounding error from passing for a gain.",
        if_endless="After each move, tree, q and here must all belong to the new tree.",
    ),
    "7.8": Exercise(
        derivation(
            "(x + u + v)'*Q*(x + u + v)",
            "W A B u v Q",
            given=["W = x'*Q*x", "A = 2*u'*Q*x + u'*Q*u", "B = 2*v'*Q*x + v'*Q*v"],
            vectors="x u v",
            symmetric="Q",
        ),
        "Treat u + v as one vector, and use the chapter's expansion. Then multiply out what is "
        "left, and look for W, A and B among the terms.",
        "The two changes do not simply add: there is a cross term, 2u'Qv. If it is negative "
        "enough, two exchanges that each raise the variance lower it together, and a climb will "
        "make neither. With independent costs, and four different edges, it is 0.",
        '''
        two_exchanges = """
        x'*Q*x + 2*(u + v)'*Q*x + (u + v)'*Q*(u + v)
        x'*Q*x + 2*u'*Q*x + 2*v'*Q*x + u'*Q*u + 2*u'*Q*v + v'*Q*v
        W + A + B + 2*u'*Q*v
        """
        ''',
    ),
    "7.9": Exercise(
        _traps_a_climb,
        "Make the first offers cheap and risky, and the second ones dear and almost certain. "
        "How much of the standard deviation goes when only one risky link goes?",
        "Both risky links give z = 6 / 4.24 = 1.41. One safe link takes 42% of the room in the "
        "budget but removes under a third of the standard deviation, so z = 3.5 / 3.00 = 1.17. "
        "The second removes nearly all the rest, and z = 1 / 0.14 = 7.07. The square root is "
        "enough to make a trap.",
        "offers = [(9, 3), (11.5, 0.1), (9, 3), (11.5, 0.1)]",
    ),
}

QUESTIONS = {
    "7.a": Question(
        "We add a new edge to a spanning tree. Which of the old edges can we remove to get a "
        "spanning tree again?",
        right=(
            "Any edge on the tree's path between the ends of the new edge",
            "This path and the new edge form a cycle. If we remove any edge of a cycle, its nodes "
            "stay connected.",
        ),
        wrong=[
            (
                "Any edge, since the number of edges is then n − 1 again",
                "The number is not enough. If we remove an edge that is not on the cycle, the "
                "cycle remains and some nodes are disconnected.",
            ),
            (
                "Any edge that shares a node with the new edge",
                "Such an edge need not be on the cycle, and an edge in the middle of a long cycle "
                "shares no node with the new edge.",
            ),
            (
                "Only the most expensive edge of the cycle",
                "That edge is the best choice if only the mean matters. The others also give "
                "trees, and one of them may have a higher z.",
            ),
        ],
    ),
    "7.b": Question(
        "Edge f enters the tree and e leaves. All costs are correlated. Which entries of q = Qx "
        "change?",
        right=(
            "All of them",
            "Each entry is one edge's covariance with the tree's total, and the total has changed.",
        ),
        wrong=[
            (
                "Only those of f and e",
                "That is true of x, and of q when costs are independent. Here every edge varies "
                "with the cost that came and with the cost that went.",
            ),
            (
                "Only those of the edges in the tree",
                "A spare edge has a covariance with the tree's total too. We need it to score "
                "that edge's entry.",
            ),
        ],
    ),
    "7.c": Question(
        "A local search has stopped. What do we know about its last tree?",
        right=(
            "No single exchange improves it",
            "That is all that the search has tested. Two exchanges together may still give a "
            "better tree.",
        ),
        wrong=[
            (
                "It is the global optimum, because every move was an improvement",
                "A series of improvements need not lead to the global optimum. The search looks "
                "only one exchange ahead.",
            ),
            (
                "A better tree exists, but the search cannot reach it",
                "It may be the global optimum, which has no better neighbour either. The search "
                "cannot tell.",
            ),
            (
                "Any other start would have led to it too",
                "A network can have several local optima, and the start influences which one is "
                "reached.",
            ),
        ],
    ),
}

RETIRED = {"7.3", "7.4", "7.5", "7.6", "7.7", "7.8", "7.9", "7.b"}  # only earlier editions set them


def _edge_sets() -> Iterator[judges.Case]:
    for edges in [0, 1], [2, 0], [1], [0, 1, 2]:
        yield f"the triangle with edges = {edges}", (27, TRIANGLE_C, TRIANGLE_Q, edges)
    _, g, c, Q, tree = arrays(examples.rugged(0))
    yield f"rugged(0) with edges = {tree}", (g, c, Q, tree)


def _forests() -> Iterator[judges.Case]:
    ends = examples.villages().network.edges
    for edges in [], [0], [0, 2], [0, 2, 6], [5, 0, 3, 4]:
        yield f"the five villages with edges = {edges}", (ends, edges)


def _same_list(case: str, yours: Any, right: Any, slips: judges.Slips) -> None:
    same_edges(case, yours, right, slips)
    if yours != right:
        raise Wrong(f"For {case}, the edges are right. Return them in increasing order.")


def _no_edges() -> Iterator[Start]:
    for seed in range(3):
        yield f"rugged({seed})", partial(State, examples.rugged(seed), seed=seed), ()


def _trees_to_improve() -> Iterator[Start]:
    for seed in range(4):
        yield f"a random tree of rugged({seed})", partial(on_rugged, seed), ()
    yield "a state of rugged(3) with tabu edges and a much better best tree", _with_tabu_edges, ()


def _with_tabu_edges() -> State:
    state = on_rugged(3)
    state.free_at[::3], state.best_z = 100, 10.0
    return state


EXERCISES |= {
    "7.P1": part(
        "objective",
        piece(
            objective,
            _edge_sets,
            same,
            [
                (
                    lambda g, c, Q, edges: objective(g, c, np.diag(np.diag(Q)), edges),
                    "Q[edges, edges] contains only the variances. Select rows, and then columns.",
                ),
                (
                    lambda g, c, Q, edges: (g - c[edges].sum()) / Q[edges][:, edges].sum(),
                    "Divide by the standard deviation, and not by the variance.",
                ),
            ],
            "",
            "",
        ).judge,
        "The mean is c[edges].sum(). For the variance, use .sum() in the same way on the block of "
        "Q.",
        "These two sums are c·x and x'Qx, where x has a 1 for each edge in the list.",
    ),
    "7.P2": part(
        "joining_edges",
        piece(
            joining_edges,
            _forests,
            _same_list,
            [
                (
                    lambda ends, edges: set(range(len(ends))) - set(edges),
                    "Leave out the edges whose ends are already in the same component.",
                )
            ],
            "",
            "",
        ).judge,
        "Loop over enumerate(ends). Keep j if component[u] differs from component[v].",
        "A chosen edge has both ends in one component, so the same test leaves it out.",
    ),
    "7.P3": part(
        "greedy_start",
        same_moves("greedy_start", _no_edges, "Find the candidates again after each addition."),
        "A spanning tree has state.n - 1 edges. Until then, call add_best with the joining edges.",
        "Each new edge merges two components, so the candidates change after every step.",
    ),
    "7.P4": part(
        "exchanges",
        EXERCISES["7.4"].judge,
        "For each f that is not in the tree, with ends u and v, loop over path[u] ^ path[v].",
        "The paths from the root to u and to v share their first part. The edges that are in only "
        "one of them form the path from u to v, and f makes this path into a cycle.",
        earlier_key="7.4",
    ),
    "7.P5": part(
        "first_improvement",
        same_moves(
            "first_improvement",
            _trees_to_improve,
            "Take the first neighbour in the list order that is better than the current tree.",
        ),
        "Collect the positions i in order for which z[i] > state.z + 1e-9. If there are none, "
        "return. Otherwise, for the first of them, call move(state, [f[i]], [e[i]]).",
        "Each move raises z, so no tree is visited twice. There are finitely many trees, so the "
        "loop must end.",
    ),
}
