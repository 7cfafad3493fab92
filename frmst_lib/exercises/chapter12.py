"""How good is the answer?"""

from collections.abc import Iterator
from typing import Any

import numpy as np

from ..data import examples
from ..exact import unreachable_bound
from ..model.problem import Problem
from . import judges
from .checker import Exercise, Wrong
from .forms import plain
from .questions import Question
from .steps import derivation


def _hopeless_problems() -> Iterator[judges.Case]:
    """In the last two, the cheapest tree by c is not the cheapest by the centres."""
    for nodes, seed, measure in (8, 0, "possibility"), (12, 1, "possibility"), (12, 1, "necessity"):
        problem = examples.random_problem(
            nodes, None, "independent", seed, measure=measure, chance=0.01
        )
        settings = f"kind='independent', seed={seed}, measure={measure!r}, chance=0.01"
        yield f"fr.examples.random_problem({nodes}, {settings})", (problem,)


def _with_least_variance(problem: Problem) -> float:
    tree_for, variances = problem.network.minimum_tree, problem.Q.diagonal
    margin = problem.g - problem.c[tree_for(problem.c)].sum()
    return float(margin / np.sqrt(variances[tree_for(variances)].sum()))


def _hidden_winner(answer: Any) -> None:
    """Three points, of which the middle one is above the others' chord and has the highest z."""
    try:
        points = np.array(plain(answer), dtype=float)
    except (TypeError, ValueError, OverflowError):
        points = np.empty(0)
    if points.shape != (3, 2) or not np.isfinite(points).all():
        raise Wrong("Give a list of three pairs of numbers, each (variance, mean).")
    variance, mean = points[points[:, 0].argsort()].T
    if not 0 < variance[0] < variance[1] < variance[2]:
        raise Wrong("The three variances must be positive, and all different.")
    chord = np.interp(variance[1], variance[::2], mean[::2])
    if mean[1] <= chord + 1e-9:
        raise Wrong(
            f"At variance {variance[1]:g} the chord's mean is {chord:g}. Your middle tree, with "
            f"mean {mean[1]:g}, is not above it."
        )
    z = (100 - mean) / np.sqrt(variance)
    if z[1] <= max(z[0], z[2]) + 1e-9:
        advice = " With a goal within reach, it never can be." if mean.min() <= 100 else ""
        raise Wrong(
            f"In order of variance, z is {z[0]:.3f}, {z[1]:.3f} and {z[2]:.3f}, so the middle "
            f"tree is not the one winner.{advice}"
        )


QUESTIONS = {
    "12.a": Question(
        "One tree lies strictly inside the hull, but no other tree has both a lower mean and a "
        "lower variance. Can it be the best for some budget that is within reach?",
        right=(
            "No: at every such budget, a corner beats it",
            "Which corner depends on the budget, but there always is one. The level curve "
            "through an inner point has part of the hull below it, and so a corner too.",
        ),
        wrong=[
            (
                "Yes: a tree that nothing beats on both counts wins for some budget",
                "That would be so if the level curves could bend into a dent in the cloud. They "
                "bend the other way, so they reach a corner on one side of the dent first.",
            ),
            (
                "Yes, if the links are correlated",
                "Correlation moves the points. The argument used only the shape of the level "
                "curves, so it holds for any cloud.",
            ),
        ],
    ),
    "12.b": Question(
        "Which part of the hull method fails when links are correlated?",
        right=(
            "Kruskal's algorithm cannot find the corners",
            "The best tree is still a corner. But mean + s · variance is not a sum of one "
            "weight for each link, and that is all that Kruskal's algorithm can minimise.",
        ),
        wrong=[
            (
                "The best tree need not be a corner of the hull",
                "It still is one: z depends on mean and variance in the same way, wherever the "
                "variance comes from. The best of the three towns' trees is their steadiest.",
            ),
            (
                "None, if we try enough slopes",
                "No slope helps on the three towns. A–C is among the two lightest links at "
                "every one of them, and the best tree does not hold it.",
            ),
        ],
    ),
    "12.c": Question(
        "With a bad guess y, what can we say of the claim mean + s · variance ≥ b?",
        right=(
            "It holds for every tree, but b is low",
            "A tangent lies below the square everywhere. A bad guess makes the line less "
            "useful, and never false.",
        ),
        wrong=[
            (
                "It holds only for trees whose exposure is near y",
                "Near y the tangent is accurate. Far from y it is too low, and too low is the "
                "safe side for a claim with ≥ in it.",
            ),
            (
                "It holds only for the tree that Kruskal's algorithm returned",
                "That tree has the least sum of weights, so every other tree's sum is at least "
                "as large. This is how one run speaks of all trees.",
            ),
        ],
    ),
    "12.d": Question(
        "A certificate gives a tree 77.8%, and a bound of 94.4%. What does that alone prove?",
        right=(
            "The best tree is somewhere from 77.8% to 94.4%",
            "The tree in hand proves the lower end and the bound the upper. A gap may be the "
            "fault of the tree, of the bound, or of both.",
        ),
        wrong=[
            (
                "Some tree reaches 94.4%, though we have not found it",
                "The bound may be reached only by a mixture. On the three towns it was 3.71, "
                "and no tree had more than 2.83.",
            ),
            (
                "A better tree exists, though perhaps not one of 94.4%",
                "Even the best tree can have a gap, as the three towns' best did. A gap means "
                "only that a better tree has not been ruled out.",
            ),
        ],
    ),
}

EXERCISES = {
    "12.1": Exercise(
        judges.formula(
            lambda: "(g - m0) / (2 * v0)",
            slips=[
                ("(m0 - g) / (2 * v0)", "That is the derivative. The slope s is its size."),
                ("(g - m0) / v0", "The derivative of a square root has a factor of one half."),
            ],
        ),
        "Differentiate g - z sqrt(v) by v. Then put in z = (g - m0) / sqrt(v0).",
        "The curve falls by z / (2 sqrt(v0)), which is (g - m0) / (2 v0). It is the price of one "
        "unit of variance, in units of mean cost.",
        """
        g, m0, v0 = sp.symbols("g m0 v0")
        tangent_slope = (g - m0) / (2 * v0)
        """,
    ),
    "12.2": Exercise(
        judges.number(
            lambda: max((100 - 88.4) / 16**0.5, (100 - 80) / 100**0.5),
            slips=[
                (5, "Mean 80 with variance 16 breaks the middle limit."),
                (2, "That is one corner of the region. Try the other."),
            ],
        ),
        "Sketch the region. It has two corners, and the highest z is at one of them.",
        "The corners (variance, mean) are (16, 88.4) and (100, 80), with z = 2.9 and z = 2.",
        "bound_by_hand = (100 - 88.4) / 4",
    ),
    "12.3": Exercise(
        judges.function(
            unreachable_bound,
            _hopeless_problems,
            tolerance=0.001,
            slips=[(_with_least_variance, "That uses the lowest variance. We need the highest.")],
        ),
        "A maximum spanning tree is the minimum one for the negated weights.",
        "Every numerator is at most g minus the lowest mean, which is negative. Dividing it by the "
        "largest standard deviation brings it as near to 0 as it can get.",
        """
        def hopeless_bound(problem):
            tree_for, variances = problem.network.minimum_tree, problem.Q.diagonal
            lowest_mean = problem.c[tree_for(problem.c)].sum()
            return (problem.g - lowest_mean) / np.sqrt(variances[tree_for(-variances)].sum())
        """,
    ),
    "12.4": Exercise(
        _hidden_winner,
        "Which step of the argument for corners needed z > 0? Sketch the level curve for z = -1, "
        "put the middle tree on it, and the other two just above it.",
        "With every mean above g, the level curves arch upwards, so a chord can pass below a "
        "point of the curve while both its ends are above the curve. Here z is -1.1, -1 and -1.1, "
        "and at variance 4 the chord's mean is 101.925, below the middle tree's 102.",
        "three_trees = [(1, 101.1), (4, 102), (9, 103.3)]",
    ),
    "12.5": Exercise(
        derivation(
            "(g - m1)/sd1 = (g - m2)/sd2",
            "g m1 m2 sd1 sd2",
            solved_for="g",
            given=["sd1 > 0", "sd2 > sd1"],
        ),
        "Multiply both sides by sd1*sd2, and gather the terms with g on one side.",
        "For the villages, g = (82 · 7 - 80 · 5) / (7 - 5) = 87, where both trees have z = 1. "
        "Above that budget the steadier tree wins, and below it the cheaper.",
        '''
        jump = """
        sd2*(g - m1) = sd1*(g - m2)
        g*(sd2 - sd1) = m1*sd2 - m2*sd1
        g = (m1*sd2 - m2*sd1)/(sd2 - sd1)
        """
        ''',
    ),
}
