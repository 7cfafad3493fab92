"""Tabu list and aspiration."""

from collections.abc import Iterator
from functools import partial
from typing import Any

import numpy as np

from ..data import examples
from ..search import Search
from . import judges, own_search
from .calling import Wrong
from .chapter07 import EXERCISES as CHAPTER_7
from .checker import Exercise
from .forms import plain
from .own_search import climb, exchanges, tabu_walk
from .parts import Start, part, same_calls, same_moves
from .pieces import arrays, parts, piece, same, same_edges, same_steps
from .questions import Question
from .starts import mean_cost_starts
from .states import on_rugged

ROUND_TRIP_TENURE = 2
WALK_CHECKLIST = (  # for wrong moves that match no known slip
    "Check that q and best_z are kept up to date, that the bans on both edges depend on tenure, "
    "and that aspiration has its 1e-9."
)


def _first_repeat(trees: list[list[int]]) -> int:
    sets = [set(tree) for tree in trees]
    return next((i for i, tree in enumerate(sets) if tree in sets[:i]), -1)


def _never_return(search: Search) -> None:
    seen = []
    for _ in range(10):
        seen.append(here := set(search.current.edges.tolist()))
        moves = search.exchanges()
        search.take(moves.best(np.array([here ^ {m.add, m.remove} not in seen for m in moves])))


def _bans() -> Iterator[judges.Case]:
    for free_at, move, f, e in [
        ([0, 5, 0, 7], 4, [0, 0, 2, 3], [2, 1, 3, 1]),
        ([5, 0, 2, 6, 0], 5, [0, 3, 1], [1, 2, 4]),
        ([0, 0, 0], 1, [2, 2], [0, 1]),
    ]:
        case = f"free_at = {free_at}, move = {move}, f = {f} and e = {e}"
        yield case, (np.array(free_at), move, np.array(f), np.array(e))


def _choices() -> Iterator[judges.Case]:
    for z, wait in [
        ([1.2, 0.9, 1.1, 0.7], [2, 0, 0, 0]),
        ([0.3, 0.8, 0.5], [0, 0, 0]),
        ([1.2, 0.9, 1.1, 0.7], [3, 1, 2, 1]),
        ([-0.5, -0.9, -0.2, -0.1], [1, 0, 0, 4]),
        ([9.0, -2500.0, -2000.0], [2, 1, 1]),
        ([1.2, 0.9, 1.1, 0.7], [2, 0, 1, 0]),
        ([0.4, 1.2, 0.9, 0.6], [3, 5, 4, 3]),
    ]:
        yield f"z = {z} and wait = {wait}", (np.array(z), np.array(wait))


def _walks() -> Iterator[judges.Case]:
    for seed, tenure, aspiration, from_summit in [
        (536, 3, False, True),
        (536, 6, True, True),
        (3, 0, True, False),
        (7, 2, True, False),
        (64, 2, False, True),  # a new best tree is reached while a still better move is tabu
    ]:
        ends, g, c, Q, start = arrays(examples.rugged(seed))
        if from_summit:
            start, _ = climb(ends, g, c, Q, start)
        case = f"rugged({seed}) from {start}, tenure {tenure} and aspiration={aspiration}"
        yield case, (ends, g, c, Q, start, tenure, 20, aspiration)


def _same_choice(case: str, yours: Any, right: Any, slips: judges.Slips) -> None:
    if isinstance(yours, bool) or not isinstance(yours, int | np.integer):
        raise Wrong(f"For {case}, return the position of the move: one whole number.")
    same(case, yours, right, slips)


def _same_walk(case: str, yours: Any, right: Any, slips: judges.Slips) -> None:
    if not isinstance(yours, list):
        raise Wrong("Keep the yield at the end of the loop, so that each move is handed out.")
    rows, right = [parts(row, "f, e, scored, best_tree") for row in yours], list(right)
    known = [([row[:2] for row in slip], advice) for slip, advice in slips]
    steps = [row[:2] for row in rows]
    same_steps(case, steps, [row[:2] for row in right], [*known, (steps, WALK_CHECKLIST)])
    for move, (row, due) in enumerate(zip(rows, right, strict=True), start=1):
        same(f"the number of neighbours scored in move {move} on {case}", row[2], due[2])
        same_edges(f"the best tree after move {move} on {case}", row[3], due[3])


def _walk_with(more_tenure: int = 0, aspiration: bool = True) -> Any:
    def walk(*arguments: Any) -> Any:
        ends, g, c, Q, tree, tenure, moves, aspiring = arguments
        return tabu_walk(ends, g, c, Q, tree, tenure + more_tenure, moves, aspiring and aspiration)

    return walk


def _is_shortest_round_trip(answer: Any) -> None:
    moves, network = plain(answer), examples.villages().network
    if not (moves and isinstance(moves, list)) or any(np.shape(move) != (2,) for move in moves):
        raise Wrong("Give a list of one or more pairs (f, e).")
    start = tree = set(network.mean_cost_tree())
    moved: dict[int, int] = {}
    for number, (f, e) in enumerate(moves, start=1):
        if (f, e) not in exchanges(network.edges, sorted(tree)):
            raise Wrong(f"Move {number}, ({f}, {e}), is no exchange of the tree {sorted(tree)}.")
        for edge in f, e:
            if edge in moved and number - moved[edge] <= ROUND_TRIP_TENURE:
                raise Wrong(f"Move {number} is tabu: edge {edge} was moved in move {moved[edge]}.")
            moved[edge] = number
        tree = tree ^ {int(f), int(e)}
    if tree != start:
        raise Wrong(f"Every move is allowed, but they end at {sorted(tree)}, not {sorted(start)}.")
    if len(moves) > 2 * ROUND_TRIP_TENURE + 2:
        raise Wrong(f"That is a round trip, but there is one of fewer than {len(moves)} moves.")


EXERCISES = {
    "8.1": Exercise(
        judges.number(
            lambda: 10 + 4 + 1,
            tolerance=0,
            slips=[(14, "Move 14 is the fourth move after the tenth, so the edge is still tabu.")],
        ),
        "The edge is tabu in the next 4 moves.",
        "It is tabu in moves 11, 12, 13 and 14.",
        "first_free_move = 15",
    ),
    "8.2": Exercise(
        judges.function(
            _first_repeat,
            lambda: [
                (str(trees), (trees,))
                for trees in (
                    [[0, 1], [0, 2], [0, 1]],
                    [[0, 1], [0, 2], [1, 2]],
                    [[3, 1], [0, 2], [1, 2], [2, 0], [3, 1]],
                    [[0, 1], [0, 2], [0, 3], [1, 3], [1, 0]],
                    [[0, 3], [1, 2], [0, 6], [2, 3]],  # alike in their sums, or their products
                    [[0, 1, 5], [0, 2, 5], [0, 3, 4], [1, 2, 4]],
                    [[1, 2], [1, 3], [3, 1], [2, 1]],
                    [[0, 8], [8, 0]],  # sets of these list their members in different orders
                    [[0, j] for j in [*range(1, 13), 1]],
                    [[1, 112], [11, 12]],
                    [],
                )
            ],
            slips=[
                (
                    lambda trees: next((i for i, t in enumerate(trees) if t in trees[:i]), -1),
                    "The same edges in another order are the same tree.",
                )
            ],
        ),
        "A frozenset ignores order, and can be put into a set of trees seen.",
        "A search that makes one move and then undoes it gives 2. Try your function on "
        "state.visited.",
        """
        def first_repeat(trees):
            seen = set()
            for position, tree in enumerate(trees):
                if frozenset(tree) in seen:
                    return position
                seen.add(frozenset(tree))
            return -1
        """,
    ),
    "8.3": Exercise(
        judges.same_moves(_never_return, mean_cost_starts),
        "With here = frozenset(search.current.edges), a move leads to "
        "here ^ {move.add, move.remove}: the ^ keeps what is in one set but not in both.",
        "It cannot cycle. But it rules out one tree at a time, and on a large network a summit is "
        "ringed by a vast number of nearly equal trees. "
        "Banning an edge rules out a whole region, and needs one number an edge.",
        """
        def never_return(search):
            seen = set()
            for _ in range(10):
                here = frozenset(search.current.edges)
                seen.add(here)
                new = [m for m in search.exchanges() if here ^ {m.add, m.remove} not in seen]
                search.take(max(new, key=lambda m: m.z), why="it is the best new tree")
        """,
    ),
    "8.4": piece(
        own_search.waits,
        _bans,
        same,
        [
            (
                lambda free_at, move, f, e: np.maximum(free_at[f], free_at[e]) - move,
                "When the tabu status has ended, the waiting time is 0, and never negative.",
            ),
            (
                lambda free_at, move, f, e: np.maximum(free_at[f] - move, 0),
                "The edge that leaves can be tabu too.",
            ),
            (
                lambda free_at, move, f, e: np.maximum(free_at[e] - move, 0),
                "The edge that enters can be tabu too.",
            ),
            (
                lambda free_at, move, f, e: np.maximum(free_at[[f, e]].min(axis=0) - move, 0),
                "Both edges must be free, so the later one counts.",
            ),
        ],
        "free_at[f] is an array with one entry for each exchange. np.maximum(a, b) takes the "
        "larger entry by entry, and b may be a single number.",
        "An exchange can be made once the later of its two edges is free. A time in the past "
        "means no wait.",
    ),
    "8.5": piece(
        own_search.choose,
        _choices,
        _same_choice,
        [
            (
                lambda z, wait: np.where(wait == 0, z, -np.inf).argmax(),
                "Every move is tabu here, so choose among those with the shortest waiting time.",
            ),
            (
                lambda z, wait: z.argmax(),
                "You chose the best of all moves, without looking at the waiting times.",
            ),
            (
                lambda z, wait: z[wait == wait.min()].argmax(),
                "Did you count among the allowed moves only? Count in the whole of z.",
            ),
            (
                lambda z, wait: (z * (wait == wait.min())).argmax(),
                "A value of 0 for a tabu move is too high, because z can be negative.",
            ),
            (
                lambda z, wait: np.where(wait < 2, z, -np.inf).argmax(),
                "A fixed limit does not work. Only the moves with the shortest waiting time are "
                "allowed.",
            ),
        ],
        "The shortest wait is wait.min(). np.where(allowed, z, other) keeps z where a move is "
        "allowed. Which other value can never win?",
        "If any move is free, the shortest wait is 0, so one rule covers both cases. Minus "
        "infinity loses to every z, and keeps the positions as they are.",
    ),
    "8.6": piece(
        own_search.tabu_walk,
        _walks,
        _same_walk,
        [
            (_walk_with(more_tenure=-1), "Your bans end one move too soon."),
            (_walk_with(more_tenure=1), "Your bans last one move too long."),
            (
                _walk_with(more_tenure=-100),
                "Yours moves as if no edge were ever banned, or all were banned alike. Do you "
                "choose by the waits, and ban just f[i] and e[i] rather than all of f and e? "
                "Does aspiration clear only the waits of moves that beat best_z?",
            ),
            (_walk_with(aspiration=False), "Aspiration never lifts a ban in yours."),
        ],
        "The first lines are those of climb. With tenure 3, the edges of move 1 got free_at = 5: "
        "write that 5 in terms of move and tenure. wait[condition] = 0 sets the waits to 0 "
        "wherever an array of conditions is true.",
        "The walk goes down as well as up, so the best tree is kept apart from the current one. "
        "Without the 1e-9, rounding can make an old tree seem to beat itself, and aspiration "
        "would then lead back to it.",
    ),
    "8.7": Exercise(
        _is_shortest_round_trip,
        "Every edge that moves must move again, at least three moves later. Make exchanges in "
        "different triangles while you wait.",
        "With tenure t, the first t + 1 moves must all touch different edges. Those of move t + 1 "
        "cannot go back before move 2t + 2, so no round trip is shorter. A tabu list does not "
        "abolish circles. It makes the shortest one longer.",
        "round_trip = [(0, 1), (4, 3), (5, 6), (1, 0), (3, 4), (6, 5)]",
    ),
}

QUESTIONS = {
    "8.a": Question(
        "One move has added edge f and removed edge e, and both are now tabu. Which trees can the "
        "search not reach while they are tabu?",
        right=(
            "Every tree that contains e or does not contain f",
            "Neither edge may change, so the search stays among the trees with f and without e. "
            "This forbids many trees that it has never visited.",
        ),
        wrong=[
            (
                "Only the tree that we have just left",
                "That is the tree that we wanted to forbid. But the tabu list contains edges, and "
                "not trees.",
            ),
            (
                "Every tree that contains either of the two edges",
                "A tabu edge may not change. Edge f is in the tree, so it must stay there.",
            ),
        ],
    ),
    "8.b": Question(
        "The current tree has z = 1.0, and the best tree so far has 1.3. A tabu move leads to z = "
        "1.2, and the best allowed move leads to 0.9. Which move is made?",
        right=(
            "The allowed move, to 0.9",
            "1.2 is not above 1.3, so it may be a tree that we have just left. The move stays "
            "tabu.",
        ),
        wrong=[
            (
                "The tabu move, since it improves on the current tree",
                "After a worsening move, the move back always improves on the current tree. So "
                "that rule would cause cycling again.",
            ),
            (
                "Neither: the search stops, because no allowed move improves z",
                "A local search would stop. Tabu search takes the best allowed move, even if it "
                "lowers z.",
            ),
        ],
    ),
    "8.c": Question(
        "A tabu search on a large network has found nothing better for 100 moves. What can we "
        "report?",
        right=(
            "The best tree that it visited, with no guarantee",
            "The search has evaluated a tiny fraction of the trees. The optional chapter 12 "
            "computes a bound for the others.",
        ),
        wrong=[
            (
                "Its current tree, because z rises over time",
                "Only the best z so far never falls. The current tree may be much worse.",
            ),
            (
                "The best tree that it visited, which must be the global optimum",
                "It may be cycling, or it may be far from a better tree. Many moves without "
                "improvement prove nothing.",
            ),
        ],
    ),
}

RETIRED = {"8.3", "8.4", "8.5", "8.6", "8.7"}  # only earlier editions set them


def _local_optima() -> Iterator[Start]:
    for seed, tenure, aspiration in (
        (2, 3, True),
        (5, 6, True),
        (9, 6, False),
        (7, 0, True),
        (9, 2, True),
    ):
        case = f"a local optimum of rugged({seed}), tenure {tenure} and aspiration={aspiration}"
        yield case, partial(on_rugged, seed, tenure, aspiration, stage=1), ()
    yield "a random tree of rugged(1)", partial(on_rugged, 1), ()
    yield "a state of rugged(4) whose best tree is better than any neighbour", _below_the_best, ()


def _below_the_best() -> Any:
    state = on_rugged(4, tenure=5)
    state.best_z = 10.0
    return state


EXERCISES |= {
    "8.P1": part(
        "waits",
        EXERCISES["8.4"].judge,
        "free_at[f] is an array with one entry for each exchange. Use np.maximum twice.",
        "An exchange is allowed when the later of its two edges is free. If that move number is "
        "in the past, the waiting time is 0.",
        earlier_key="8.4",
    ),
    "8.P2": part(
        "choose",
        EXERCISES["8.5"].judge,
        "The shortest waiting time is wait.min(). Give all the other moves the value -np.inf.",
        "If any move is allowed, the shortest waiting time is 0, so one rule covers both cases. "
        "Minus infinity is lower than every z, and the positions stay as they are.",
        earlier_key="8.5",
    ),
    "8.P3": part(
        "best_improvement",
        same_moves(
            "best_improvement",
            _local_optima,
            "Choose with the waiting times, and check that aspiration compares with state.best_z "
            "+ 1e-9.",
        ),
        "wait[z > state.best_z + 1e-9] = 0 is the aspiration criterion. With i = choose(z, wait), "
        "the move is move(state, [f[i]], [e[i]], state.tenure).",
        "Aspiration compares with the best tree of the whole search. The counter compares with "
        "the best tree of this call, so there is time to improve a poor starting tree.",
    ),
    "8.P4": part(
        "improve",
        same_calls("improve", "first_improvement best_improvement", (), [set()], ""),
        "Call your two functions in the paper's order, and then append state.edges to the list.",
        "best_improvement ends at its best tree, so that is the tree which the list receives.",
    ),
    "8.P5": part(
        "z_after",
        CHAPTER_7["7.5"].judge,
        CHAPTER_7["7.5"].hint,
        "The same three lines work for numbers and for arrays, so they evaluate one neighbour or "
        "all of them.",
        earlier_key="7.5",
    ),
}
