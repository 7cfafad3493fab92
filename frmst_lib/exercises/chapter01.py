"""Spanning trees."""

import math
from typing import Any

from scipy.special import ndtr, ndtri

from ..data import examples
from ..exact import all_trees
from . import judges
from .checker import Exercise, Wrong
from .forms import plain
from .questions import Question


def _least_budget(chance: float) -> float:
    """The lowest budget that one of the villages' trees meets with this probability."""
    network = examples.villages().network
    sd = network.cov.deviations()[0]
    return min(
        network.center[tree].sum() + ndtri(chance) * math.hypot(*sd[tree])
        for tree in all_trees(network)
    )


def _triangle(answer: Any) -> tuple[list[float], list[float], float]:
    """The means, the standard deviations and the budget in an answer to 1.5."""
    match plain(answer):
        case [[_, _, _] as means, [_, _, _] as sds, budget]:
            values = [*means, *sds, budget]
            if all(isinstance(v, int | float) and 0 < v < math.inf for v in values):
                return means, sds, budget
            raise Wrong("All seven must be positive numbers.")
    raise Wrong("Give (three means, three standard deviations, a budget), as in the question.")


def _drops_the_best_edge(answer: Any) -> None:
    means, sds, budget = _triangle(answer)
    best = means.index(min(means))
    a, b = (j for j in range(3) if j != best)
    if not (means[best] < min(means[a], means[b]) and sds[best] < min(sds[a], sds[b])):
        raise Wrong("One edge must be strictly lowest both in mean and in standard deviation.")

    def z(i: int, j: int) -> float:
        return (budget - means[i] - means[j]) / math.hypot(sds[i], sds[j])

    without, holding = z(a, b), max(z(best, a), z(best, b))
    if without > holding + 1e-9:
        return
    advice = (
        "That tree has a positive slack, so a lower mean and a lower variance both help it. When "
        "is a low variance a disadvantage?"
        if holding >= 0
        else "Every tree has a negative slack, which is the right idea. Now give the other two "
        "edges only slightly higher means, and much larger standard deviations."
    )
    raise Wrong(
        f"The tree without edge {best} has z = {without:.3g} ({ndtr(without):.1%}), but a tree "
        f"with it has z = {holding:.3g} ({ndtr(holding):.1%}). {advice}"
    )


QUESTIONS = {
    "1.a": Question(
        "You choose four of the seven edges. Do they form a spanning tree?",
        right=(
            "Only if they contain no cycle",
            "Without a cycle, each edge merges two components, and four merges turn five "
            "components into one. So all the nodes are connected.",
        ),
        wrong=[
            (
                "Yes, because five nodes need four edges",
                "Every tree has four edges, but not every set of four edges is a tree. A–B, A–C, "
                "B–C and B–D contain a cycle, and do not reach E.",
            ),
            (
                "Yes, if every node is on a chosen edge",
                "A–B, A–C, B–C and D–E touch every node, but they form two components.",
            ),
        ],
    ),
    "1.b": Question(
        "Suppose that the cost of C–D falls from 23 to 21, so that it is the third cheapest edge. "
        "What does Kruskal's algorithm do with it?",
        right=(
            "It skips C–D, and finds the same tree",
            "B–D and B–C come first, and they already connect C to D. So C–D would create a cycle.",
        ),
        wrong=[
            (
                "It keeps C–D in place of an edge that costs 22",
                "Those edges are A–C and D–E. Without one of them, A or E is not connected. The "
                "four cheapest edges need not form a tree.",
            ),
            (
                "It keeps C–D, and removes B–C again",
                "Kruskal's algorithm never removes an edge. Besides, B–C costs only 20.",
            ),
        ],
    ),
    "1.c": Question(
        "A–C and D–E each cost 22 ± 8, independently. Their total has mean 44. What is its "
        "standard deviation?",
        right=(
            "About 11",
            "It is more than 8, because both costs vary. It is less than 16, because one cost is "
            "often low when the other is high. The exact value is the square root of 8² + 8².",
        ),
        wrong=[
            (
                "Exactly 16",
                "That would be true if the two costs were always high together and low together. "
                "With independent costs, one is often low when the other is high.",
            ),
            (
                "Still 8",
                "The second cost adds variation of its own, so the total varies more than the "
                "first cost does.",
            ),
            (
                "About 6",
                "That is the standard deviation of the average of the two costs. The villages pay "
                "the sum, which is twice the average.",
            ),
        ],
    ),
    "1.d": Question(
        "The budget falls to 80. Which is more likely to stay within it: the mean-cost tree, 83 ± "
        "13, or the steady tree, 89 ± 5?",
        right=(
            "The mean-cost tree",
            "It has z = −3/13 and a probability of 41%. The steady tree has z = −9/5 and only 4%.",
        ),
        wrong=[
            (
                "The steady tree, because a lower variance is always safer",
                "Its total stays near 89, which is above the budget. Compute both values of z, "
                "with their signs.",
            ),
            (
                "Neither can stay within it, because both means are above 80",
                "A total is below its mean half of the time. A negative z means a probability "
                "below 50%, but not a probability of 0.",
            ),
        ],
    ),
}

EXERCISES = {
    "1.1": Exercise(
        judges.number(
            lambda: 5 ** (5 - 2),
            tolerance=0.01,
            slips=[
                (210, "That counts every choice of four edges, also those with a cycle."),
                (21, "That is the count for the seven pipes. Make a network with every pair."),
                (10, "That is the number of pairs, and so of edges. How many trees do they give?"),
            ],
        ),
        "combinations('ABCDE', 2) gives all ten pairs. Pass their network to fr.count_trees.",
        "Three, four and five nodes give 3, 16 and 125 trees. Cayley proved that a complete graph "
        "with n nodes has n ** (n - 2) spanning trees.",
        """
        from itertools import combinations

        number_of_trees = fr.count_trees(fr.Network(combinations("ABCDE", 2), center=1))
        """,
    ),
    "1.2": Exercise(
        judges.function(
            lambda network: set(network.mean_cost_tree()),
            lambda: [
                ("the villages", (examples.villages().network,)),
                *(
                    (f"fr.examples.random_network(9, 20, seed={seed})", (network,))
                    for seed in range(5)
                    for network in [examples.random_network(9, 20, seed=seed)]
                ),
            ],
            slips=[
                (
                    lambda network: set(network.center.argsort()[: network.n - 1].tolist()),
                    "Those are the cheapest edges, but they contain a cycle. Take only edges with "
                    "exactly one end among the nodes reached.",
                ),
                (
                    lambda network: {network.edges[j] for j in network.mean_cost_tree()},
                    "Those are the right edges. Return their numbers, in place of their ends.",
                ),
            ],
        ),
        "Keep a set of the nodes reached. An edge (u, v) leads out of it if "
        "(u in reached) != (v in reached). The costs are network.center.",
        "Each step adds one node, so there are n - 1 steps. An edge with only one end in the tree "
        "cannot create a cycle.",
        """
        def prim(network):
            reached, tree = {network.nodes[0]}, []
            while len(reached) < network.n:
                leaving = []
                for j, (u, v) in enumerate(network.edges):
                    if (u in reached) != (v in reached):
                        leaving.append(j)
                best = min(leaving, key=lambda j: network.center[j])
                tree.append(best)
                reached.update(network.edges[best])
            return tree
        """,
    ),
    "1.3": Exercise(
        judges.number(
            lambda: (13 * 89 - 5 * 83) / (13 - 5),
            decimals=2,
            slips=[
                (86, "That is halfway between the means, but the standard deviations also matter."),
                (
                    (169 * 89 - 25 * 83) / (169 - 25),
                    "You divided by the variances. z divides by the standard deviations.",
                ),
                (
                    (13 * 89 + 5 * 83) / (13 + 5),
                    "There the two values of z have opposite signs. Both are budget minus mean.",
                ),
            ],
        ),
        "The probabilities are equal when the two values of z are. The totals are 83 ± 13 and "
        "89 ± 5.",
        "Call the budget B. Multiply (B - 83) / 13 = (B - 89) / 5 by 65 to get "
        "5 B - 415 = 13 B - 1157, so 8 B = 742. Both trees then have z = 0.75.",
        "break_even = 742 / 8",
    ),
    "1.4": Exercise(
        judges.number(
            lambda: _least_budget(0.9),
            decimals=2,
            slips=[
                (83 + 13 * ndtri(0.9), "That is what the mean-cost tree needs. Others need less."),
                (89 + 5 * ndtri(0.9), "That is what the steady tree needs. Did you try all 21?"),
                (
                    89 + 5 * ndtri(0.95),
                    "That gives a probability of 95%. Only a total that is too high is a failure, "
                    "so the whole 10% lies on one side of the mean.",
                ),
                (
                    83 - 13 * ndtri(0.9),
                    "That budget is enough with probability 10%. For 90%, it must lie above the "
                    "mean.",
                ),
                (86 + 7 * 0.9, "0.9 is the probability. Turn it into a z with norm.ppf."),
            ],
        ),
        "Which z gives 90%? Solve z = (budget - mean) / standard deviation for the budget. Do "
        "this for each tree in the list trees.",
        "Phi(z) = 0.9 at z = 1.2816, so a tree needs its mean plus 1.2816 standard deviations. "
        "The lowest value is 86 + 1.2816 × 7 = 94.97, for A–B, B–C, B–D and C–E. This is neither "
        "the mean-cost tree nor the steady tree.",
        """
        from scipy.stats import norm

        network = fr.examples.villages().network
        trees, sd = list(fr.all_trees(network)), network.cov.deviations()[0]
        needed = []
        for tree in trees:
            tree_mean, tree_sd = network.center[tree].sum(), np.sqrt((sd[tree] ** 2).sum())
            needed.append(tree_mean + norm.ppf(0.9) * tree_sd)
        least_budget = min(needed)
        """,
    ),
    "1.5": Exercise(
        _drops_the_best_edge,
        "Exchanging another edge for the special one raises the slack and lowers the standard "
        "deviation. Does a smaller denominator always make a fraction larger?",
        "With a positive slack, the special edge always helps. So the budget must be below the "
        "mean of every tree. Then a tree succeeds only if its cost is unusually low, and a larger "
        "variance makes that more likely. Here a tree with edge 0 costs 21 ± 5.1, so z = -1.18 "
        "(12%). The tree without it costs 22 ± 7.1, so z = -0.99 (16%). Chapter 5 returns to "
        "this.",
        "counterexample = ([10, 11, 11], [1, 5, 5], 15)",
    ),
}
