"""Long-term memory."""

from collections import Counter
from collections.abc import Iterator
from functools import partial
from itertools import permutations
from typing import Any

import networkx as nx
import numpy as np

from ..data import examples
from ..model.problem import Problem
from ..search import Search, relink
from . import judges
from .calling import Wrong
from .checker import Exercise
from .forms import shown
from .parts import Start, part, same_moves
from .pieces import piece, same
from .questions import Question
from .states import on_rugged, random_trees
from .worked_program import State, elite_set, frequencies


def _majority(trees: list[list[int]]) -> set[int]:
    return set(np.flatnonzero(2 * np.bincount(np.ravel(trees)) > len(trees)).tolist())


def _lucky_pairs(problem: Problem, trees: list[list[int]]) -> int:
    lucky = 0
    for origin, guide in permutations(trees, 2):
        relink(search := Search(problem), origin, guide)
        lucky += search.current.z > max(problem.z(origin), problem.z(guide))
    return lucky


def _random_trees() -> Iterator[judges.Case]:
    for seed in range(3):
        problem = examples.rugged(seed)
        weights = np.random.default_rng(seed).random((5, problem.network.m))
        trees = [problem.network.minimum_tree(row).tolist() for row in weights]
        yield f"the trees {trees} of {problem.network.name}", (problem, trees)


def _links(tree: Any) -> list[str]:
    """The links of a tree on A to D, from "AB BC CD", "A–B, B–C, C–D" or a list of pairs."""
    letters = [letter for letter in str(tree).upper() if letter.isalnum()]
    if len(letters) != 6 or set(letters) - set("ABCD"):
        raise Wrong(f'Write a tree as three links among A to D, like "AB BC CD", not {tree!r}.')
    return ["".join(sorted(letters[i : i + 2])) for i in (0, 2, 4)]


def _on_four_towns(links: list[str]) -> "nx.Graph[str]":
    graph: nx.Graph[str] = nx.empty_graph("ABCD")
    graph.add_edges_from((link[0], link[1]) for link in links)
    return graph


def _breaks_the_vote(answer: Any) -> None:
    if not isinstance(answer, list | tuple | set) or len(answer) != 3:
        raise Wrong('Give a list of three trees, each written like "AB BC CD".')
    trees = [_links(tree) for tree in answer]
    for tree in trees:
        if not nx.is_tree(_on_four_towns(tree)):
            raise Wrong(
                f"{' '.join(tree)} is not a spanning tree: it does not join all four towns."
            )
    votes = Counter(link for tree in trees for link in tree)
    winners = sorted(link for link in votes if votes[link] >= 2)
    graph, told = _on_four_towns(winners), f"The majority's edges are {' '.join(winners)}."
    if nx.is_forest(graph):
        raise Wrong(f"{told} They hold no cycle.")
    if nx.is_connected(graph):
        raise Wrong(f"{told} They hold a cycle, but they also connect all four towns.")


EXERCISES = {
    "10.1": Exercise(
        judges.number(
            lambda: (12 - 1) - 7 - 1,
            tolerance=0,
            slips=[(4, "That is the number of exchanges. The last of them arrives at the guide.")],
        ),
        "A tree with 12 nodes has 11 edges, and each exchange removes one difference.",
        "It takes 11 - 7 = 4 exchanges, with 3 trees between the two ends.",
        "trees_between = 3",
    ),
    "10.2": Exercise(
        judges.function(
            _majority,
            lambda: [
                (str(trees), (trees,))
                for trees in (
                    [[0, 1], [0, 2], [1, 2]],
                    [[0, 1, 4], [0, 2, 4], [0, 1, 3], [2, 3, 4]],
                    [[5, 6]],
                )
            ],
        ),
        "Count how many trees contain each edge. Exactly half is not a majority.",
        "For the three trees of a triangle, all three edges have a majority, and they form a "
        "cycle. That is the case that the paper overlooks.",
        """
        def majority(trees):
            votes = [j for tree in trees for j in tree]
            return [j for j in set(votes) if votes.count(j) > len(trees) / 2]
        """,
    ),
    "10.3": Exercise(
        judges.function(_lucky_pairs, _random_trees),
        "Loop over origin and guide. After relink(search, guide), look at search.current.z.",
        "Of the 12 ordered pairs of the chapter's elites, 2 are lucky. A path between two summits "
        "goes down at both ends, so it needs four or more exchanges to rise above them.",
        """
        def lucky_pairs(problem, trees):
            lucky = 0
            for origin in trees:
                for guide in trees:
                    if len(set(guide) - set(origin)) >= 2:
                        walk = fr.Search(problem, origin)
                        relink(walk, guide)
                        lucky += walk.current.z > max(problem.z(origin), problem.z(guide))
            return lucky
        """,
    ),
    "10.4": Exercise(
        _breaks_the_vote,
        "A cycle that misses a town is a triangle, and each of its edges needs two votes. How "
        "many of the nine votes does that leave for reaching the fourth town?",
        "Each tree leaves out another side of the triangle ABC, so every side gets two votes. "
        "Each reaches D by another link, so none of those gets more than one. The majority has "
        "three edges, just as many as a tree, and is not one.",
        'three_trees = ["AB BC AD", "BC AC BD", "AB AC CD"]',
    ),
}

QUESTIONS = {
    "10.a": Question(
        "An edge has the highest residence frequency of all. What does that tell us?",
        right=(
            "The search has rarely tried a tree without it.",
            "The frequency describes the search, and not the best tree. To find out whether the "
            "edge is good, we must search without it for some time.",
        ),
        wrong=[
            (
                "It must belong to the best tree.",
                "A search that stays near a poor local optimum visits the same edges again and "
                "again.",
            ),
            (
                "It is a bad edge, which prevents progress.",
                "It may well be in the best tree. The frequency cannot tell us.",
            ),
            (
                "It has been on the tabu list more than any other edge.",
                "An edge becomes tabu when it enters or leaves. An edge that is in every tree "
                "does neither.",
            ),
        ],
    ),
    "10.b": Question(
        "Both procedures count the trees that contain an edge. Why does diversification remove "
        "the edges with high counts, while intensification keeps them?",
        right=(
            "One counts all the visited trees, and the other only the best few.",
            "Diversification counts every visited tree, to find what has not been tried. "
            "Intensification counts only the elite trees, to find what good trees have in common. "
            "The paper alternates between the two.",
        ),
        wrong=[
            (
                "One of the two is an error in the paper.",
                "Both are intended. Which trees does each of them count?",
            ),
            (
                "Frequent edges are bad early in a search, and good later on.",
                "The value of an edge does not change with time, and the paper uses both "
                "procedures many times. They count different trees.",
            ),
        ],
    ),
    "10.c": Question(
        "Two local optima are three exchanges apart, so a path has two trees between them. Can "
        "one of these be better than both local optima?",
        right=(
            "No: each of the two is a neighbour of a local optimum.",
            "The first is no better than the origin, and the second is no better than the guide. "
            "To be better than both, a tree must be at least two exchanges from each.",
        ),
        wrong=[
            (
                "Yes: each move is the best available exchange.",
                "From a local optimum, even the best exchange does not raise z. And the second "
                "tree is a neighbour of the guide, which is also a local optimum.",
            ),
            (
                "No: a combination of two trees always has a z between theirs.",
                "z is not an average over the edges. A combination can be worse than both trees, "
                "and on a longer path it can be better than both.",
            ),
        ],
    ),
}

RETIRED = {"10.3", "10.4"}  # only earlier editions set them


def _lists_of_trees() -> Iterator[judges.Case]:
    for trees, m in ([[0, 1], [0, 2], [0, 1]], 3), ([[3, 1]], 6), ([[1]], 2):
        yield f"trees = {trees} and m = {m}", (trees, m)


def _with_history(seed: int) -> State:
    """A state in which no two edges of the tree have the same residence frequency."""
    state = on_rugged(seed, stage=1)
    for rank, j in enumerate(state.rng.permutation(state.edges)):
        state.visited += [[int(j)]] * 20 * rank
    state.visited += random_trees(seed, 3)
    return state


def _histories() -> Iterator[Start]:
    for seed, a3 in (0, 2), (1, 3), (2, 4), (5, 7), (6, 7):
        case = f"a state of rugged({seed}), a3 = {a3} and long_tenure = 20"
        yield case, partial(_with_history, seed), (a3, 20)


def _tied_histories() -> Iterator[Start]:
    yield from _histories()
    for seed in 0, 1:
        case = f"a state of rugged({seed}) with equal frequencies, a3 = 3 and long_tenure = 20"
        yield case, partial(on_rugged, seed), (3, 20)
    yield "a state of rugged(2) whose tree has only rare edges", _with_a_rare_tree, (3, 20)


def _with_a_rare_tree() -> State:
    state = on_rugged(2)
    state.visited += [[j for j in range(len(state.ends)) if j not in state.edges]] * 5
    return state


def _same_elites(answer: Any) -> None:
    for size in 3, 10:
        state, trees = on_rugged(0), random_trees(0, 5)
        state.improved = [*trees, *map(list, trees)]
        case = f"a state that has reached five trees twice each, and size = {size}"
        right, yours = elite_set(state, size), judges.call(answer, state, size, case=case)
        if not isinstance(yours, list) or not all(isinstance(tree, list) for tree in yours):
            raise Wrong("Return a list of trees, each of which is a list of edges.")
        if yours != right:
            raise Wrong(
                f"For {case}, it gives {shown(yours)}; expected {right}. Each tree must appear "
                "only once, and the highest z comes first."
            )


def _elites() -> Iterator[Start]:
    for seed, count in (0, 4), (1, 4), (2, 2), (4, 6), (7, 4), (3, 1):
        trees = random_trees(seed, count)
        yield f"rugged({seed}) and elites = {trees}", partial(on_rugged, seed, stage=1), (trees,)


def _pairs_of_trees() -> Iterator[Start]:
    for seed in range(4):
        _, origin, guide = random_trees(seed, 3)
        case = f"rugged({seed}), origin = {origin} and guide = {guide}"
        yield case, partial(on_rugged, seed), (origin, guide)


EXERCISES |= {
    "10.P1": part(
        "frequencies",
        piece(frequencies, _lists_of_trees, same, [], "", "").judge,
        "Start with np.zeros(m, dtype=int). counts[tree] += 1 adds 1 for each edge of one tree.",
        "This is the sum of the trees' 0/1 vectors.",
    ),
    "10.P2": part(
        "diversify",
        same_moves(
            "diversify",
            _tied_histories,
            "Remove the most frequent edge first, and in a tie the one with the lower number. Add "
            "only joining edges of lowest frequency.",
        ),
        "Sort state.edges with key=lambda j: -residence[j], and take the first a3. Of the list "
        "others, keep the edges whose frequency equals residence[others].min().",
        "The frequencies decide which edges are candidates, and z only decides between candidates "
        "with equal frequencies.",
    ),
    "10.P3": part(
        "elite_set",
        _same_elites,
        "Sort with key=lambda tree: -objective(state.g, state.c, state.Q, tree).",
        "A search often returns to the same tree. If the elite set contained copies, one tree "
        "could decide every vote.",
    ),
    "10.P4": part(
        "intensify",
        same_moves(
            "intensify",
            _elites,
            "Exactly half is not a majority, and in a tie of votes the lower edge number comes "
            "first. Without a majority, the candidates are the joining edges with at least one "
            "vote.",
        ),
        "max(joining, key=lambda j: votes[j]) is the joining edge with the most votes.",
        "A candidate always exists: each elite tree connects all the nodes, so one of its edges "
        "joins two of our components.",
    ),
    "10.P5": part(
        "relink",
        same_moves(
            "relink",
            _pairs_of_trees,
            "The edge that enters must be in the guide, and the edge that leaves must not. The "
            "position i must count in the whole of z.",
        ),
        "Collect the positions i with f[i] in guide and e[i] not in guide. Choose among them with "
        "max and key=lambda i: z[i].",
        "Each move replaces one edge that the guide does not contain by one that it contains, so "
        "the path always arrives.",
    ),
}
