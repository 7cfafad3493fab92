"""The initial solution (section VI.A), and the edge addition rule that grows a forest."""

import numpy as np

from ..model.checks import Ints
from .state import Search


def initial_solution(search: Search) -> None:
    """Step 0: reach a first spanning tree in the way that the parameters ask for."""
    search.phase, network = "start", search.problem.network
    if search.parameters.start == "greedy":
        greedy_start(search)
    elif search.parameters.start == "random":
        search.jump(network.minimum_tree(search.rng.random(network.m)), "the start is random")
    else:
        search.jump(search.problem.cheapest_tree(), "this tree has the lowest mean")


def greedy_start(search: Search) -> None:
    """Take one edge at random, then keep adding the edge that gives the highest z."""
    search.phase = "start"
    first = int(search.rng.choice(search.current.joining_edges()))
    search.change(add=first, why="the first edge is drawn at random", among=first)
    while not search.current.is_tree:
        add_best(search, "no other edge that closes no cycle gives a higher z")


def add_best(search: Search, why: str, among: Ints | None = None, tenure: int = 0) -> None:
    """The edge addition rule on a forest: of these edges, or all that fit, add the best."""
    moves = search.current.additions(search.current.joining_edges() if among is None else among)
    search.budget.spend(len(moves))
    search.take(moves.best(), why, tenure, among)


def complete_cheaply(search: Search) -> None:
    """Turn a forest into a tree at once, when a search is stopped before it has one."""
    chosen = search.current.x
    tree = search.problem.network.minimum_tree(np.where(chosen, 0, 1), ties=search.problem.c)
    search.jump(tree, "the search was stopped, so the cheapest edges complete the tree")
