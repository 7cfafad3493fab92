"""Strategic oscillation."""

from collections.abc import Iterator
from functools import partial

from ..data import examples
from ..model.network import Network
from ..search import Search, Subgraph
from . import judges
from .checker import Exercise
from .parts import Start, part, same_calls, same_moves
from .questions import Question
from .starts import mean_cost_starts
from .states import on_rugged
from .steps import derivation


def _oscillate_inwards(search: Search) -> None:
    current = search.current
    for _ in range(2):
        search.take(search.choose(current.removals(current.edges))[0], tenure=4)
    while not current.is_tree:
        search.take(search.choose(current.additions(current.joining_edges()))[0], tenure=4)


def _cycle_edges(network: Network, edges: list[int]) -> set[int]:
    return set(Subgraph(examples.rugged(0).replace(network=network), edges).cycle_edges().tolist())


def _graphs_with_cycles() -> Iterator[judges.Case]:
    for seed in range(6):
        network = examples.rugged(seed).network
        tree = network.mean_cost_tree()
        edges = tree + [j for j in range(network.m) if j not in tree][: (seed + 1) % 3]
        yield f"edges {edges} of {network.name}", (network, edges)
    # Two triangles, and between them a bridge or a path, which lies on no cycle.
    for pairs in "AB BC CA CD DE EF FD", "AB BC CA CD DE EF FG GE GH":
        network = Network([(ends[0], ends[1]) for ends in pairs.split()], center=1)
        yield f"all edges of the network {pairs}", (network, list(range(network.m)))


EXERCISES = {
    "9.1": Exercise(
        judges.number(
            lambda: 3 + 1,
            tolerance=0,
            slips=[
                (
                    3,
                    "The counter starts at 0, and the loop ends only when it is greater than the "
                    "limit.",
                )
            ],
        ),
        "For which values of NISmall does a small oscillation run?",
        "It runs for NISmall = 0, 1, 2 and 3, because the paper tests NISmall > MAX_Small.",
        "small_oscillations = 4",
    ),
    "9.2": Exercise(
        judges.function(_cycle_edges, _graphs_with_cycles),
        "An edge lies on a cycle exactly when the others still connect everything.",
        "This tests each edge in turn. nx.bridges finds all the other edges in one pass, which is "
        "faster.",
        """
        def cycle_edges(network, edges):
            return [e for e in edges if len(network.parts([j for j in edges if j != e])) == 1]
        """,
    ),
    "9.3": Exercise(
        judges.same_moves(_oscillate_inwards, mean_cost_starts),
        "Copy oscillate, and swap its two loops. Do not forget the tenure in search.take.",
        "On this side of the boundary there is money to spare, so z is large and positive, and the "
        "rules shun variance. The method is also known as destroy and repair.",
        """
        def oscillate_inwards(search):
            current = search.current
            for _ in range(2):
                search.take(best_allowed(search, current.removals(current.edges)), "out", 4)
            while not current.is_tree:
                moves = current.additions(current.joining_edges())
                search.take(best_allowed(search, moves), "back", 4)
        """,
    ),
    "9.4": Exercise(
        derivation(
            "(g - m2)/s2 > (g - m1)/s1",
            "g m1 m2 s1 s2",
            solved_for="g",
            given=["s1 > 0", "s2 > s1"],
        ),
        "Multiply both sides by s1*s2, and gather the terms in g on one side. Before you divide, "
        "ask whether the divisor is positive or negative.",
        "The risky edge wins whenever the budget is below a threshold. With equal means, the "
        "threshold is that mean, as we proved. For G–H and E–G it is about 154.5, an allowance "
        "of 0.46. That is a little above both means, because E–G is also a little cheaper.",
        '''
        steps = """
        (g - m2)/s2 > (g - m1)/s1
        (g - m2)*s1 > (g - m1)*s2
        m1*s2 - m2*s1 > g*(s2 - s1)
        g < (m1*s2 - m2*s1)/(s2 - s1)
        """
        ''',
    ),
}

QUESTIONS = {
    "9.a": Question(
        "The current tree is a local optimum, and we make one oscillation of depth 1. Can it end "
        "at a better tree?",
        right=(
            "No: it is just one exchange.",
            "One edge enters and another edge of its cycle leaves. That is an exchange, and no "
            "exchange improves a local optimum. To go beyond the neighbourhood, the depth must be "
            "at least 2.",
        ),
        wrong=[
            (
                "Yes: it passes through a set that no exchange can reach.",
                "It does pass through a graph with a cycle. But the final tree differs from the "
                "first one by only one exchange.",
            ),
            (
                "Yes: each of its two moves takes the highest z.",
                "The highest available z can still be low. Which trees can this oscillation reach?",
            ),
            (
                "No: it must remove the edge that it has just added.",
                "The new edge is tabu, so another edge of its cycle is removed.",
            ),
        ],
    ),
    "9.b": Question(
        "The budget is 100 and the tree's mean is 70. Two other edges each have mean 10. Adding "
        "one gives a standard deviation of 5, and adding the other gives 10. Which does the edge "
        "addition rule choose?",
        right=(
            "The one that gives 5.",
            "The slack is still positive, so z is 20/5 = 4 for this edge and 20/10 = 2 for the "
            "other. The rule prefers variance only when the slack is negative.",
        ),
        wrong=[
            (
                "The one that gives 10, because the graph is no longer a tree.",
                "The formula prefers a larger variance only when the slack is negative. Compute "
                "both values of z.",
            ),
            (
                "Either, since they cost the same.",
                "Both have the slack 20, but z divides the slack by the standard deviation.",
            ),
        ],
    ),
    "9.c": Question(
        "An oscillation by itself almost never ends at a better tree than it started from. What "
        "follows?",
        right=(
            "We should evaluate it together with the improvement that follows it.",
            "The oscillation provides a new starting point, from which the improvement can reach "
            "a better local optimum.",
        ),
        wrong=[
            (
                "We should undo every oscillation that ends at a worse tree.",
                "That would undo almost all of them, and the improvement would never get a new "
                "starting point.",
            ),
            (
                "Oscillation can make the final answer worse.",
                "The current tree gets worse, but the best tree so far is stored separately. An "
                "oscillation costs only time.",
            ),
            (
                "A rule that more often ends at a better tree must give a better search.",
                "Not necessarily. What matters is the tree that the improvement reaches "
                "afterwards, and we have to measure that.",
            ),
        ],
    ),
}

RETIRED = {"9.3", "9.4"}  # only earlier editions set them


def _trees_and_depths() -> Iterator[Start]:
    for seed, tenure, depth, stage in (0, 3, 2, 1), (1, 3, 3, 2), (2, 6, 1, 2), (3, 2, 9, 1):
        case = f"a tree of rugged({seed}), tenure {tenure} and depth {depth}"
        yield case, partial(on_rugged, seed, tenure, stage=stage), (depth,)


EXERCISES |= {
    "9.P1": part(
        "oscillate",
        same_moves(
            "oscillate",
            _trees_and_depths,
            "Use best_allowed with new candidates for each move: all the other edges for an "
            "addition, and the edges on cycles for a removal.",
        ),
        "The edges that are not chosen are [j for j in range(len(state.ends)) if j not in "
        "state.edges]. An addition is move(state, [f], [], tenure).",
        "Each addition creates a cycle, and each removal breaks one. The graph stays connected and "
        "ends with n - 1 edges, so it is a spanning tree again.",
    ),
    "9.P2": part(
        "oscillation_procedure",
        same_calls(
            "oscillation_procedure",
            "oscillate improve",
            (4, 7, 3, 1),
            [set(), {2}, {6}, {5}, {8, 9}],
            "A counter must be greater than its limit before its loop ends, and a new best tree "
            "sets both counters to 0.",
        ),
        "Each branch makes its oscillation and adds 1 to its counter. Only the large one calls "
        "improve. There is a new best tree if state.best_z > before.",
        "When both counters return to 0, the next oscillation is a small one. So the procedure "
        "ends only after a full series of small and large oscillations has failed.",
    ),
}
