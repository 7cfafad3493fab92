"""Other objectives."""

from collections.abc import Iterator
from functools import lru_cache

import numpy as np
from scipy.integrate import trapezoid
from scipy.optimize import brentq
from scipy.special import ndtr

from ..data import examples
from ..model.checks import Floats
from ..model.problem import Problem
from . import judges, pieces
from .checker import Exercise
from .questions import Question


def strip_moments(h: Floats, S: Floats) -> tuple[float, float]:
    """The mean and variance of a degree, from its survival curve at the middles of equal strips."""
    mean = S.mean()
    variance = (2 * h * S).mean() - mean**2
    return mean, variance


def _middles(strips: int) -> Floats:
    return (np.arange(strips, dtype=float) + 0.5) / strips


def _curves() -> Iterator[judges.Case]:
    years = np.array([1, 0.75, 0.75, 0.25, 0.25])
    yield f"the four years, with five strips and S = {years.tolist()}", (_middles(5), years)
    h = _middles(100)
    yield "the steady tree, with 100 strips", (h, ndtr((25 - 34 * h) / 5))


def _same_moments(case: str, yours: object, right: object, slips: judges.Slips) -> None:
    known = [(lambda value=value: value, advice) for value, advice in slips]
    pair = pieces.parts(yours, "mean, variance")
    judges.function(lambda: right, lambda: [(case, ())], slips=known)(lambda: pair)


@lru_cache(maxsize=1)  # the slips use the same curve as the reference
def _survival(problem: Problem, tree: tuple[int, ...]) -> Floats:
    return np.array([problem.replace(level=h).probability(tree) for h in _middles(200)])


def _worst_average(problem: Problem, tree: list[int], share: float) -> float:
    return float(np.maximum(_survival(problem, tuple(tree)) - (1 - share), 0).mean() / share)


def _safe_level(problem: Problem, tree: list[int], share: float) -> float:
    return float((_survival(problem, tuple(tree)) >= 1 - share).mean())


def _best_average(problem: Problem, tree: list[int], share: float) -> float:
    return float(np.minimum(_survival(problem, tuple(tree)), share).mean() / share)


def _share_that_ends_the_lead() -> float:
    h = _middles(1000)
    curves = ndtr([(25 - 34 * h) / 5, (26 - 32 * h) / 7])  # the steady and the balanced tree

    def lead(share: float) -> float:
        steady, balanced = np.maximum(curves - (1 - share), 0).mean(axis=1)
        return float(steady - balanced)

    return float(brentq(lead, 0.05, 1))


def _bad_years() -> Iterator[judges.Case]:
    villages = examples.villages()
    yield "the steady tree and share = 0.05", (villages, [0, 3, 4, 5], 0.05)
    wary = villages.replace(measure="necessity", right_shape="quadratic")
    yield "the bold tree, necessity, a quadratic shape and share = 0.5", (wary, [0, 2, 3, 6], 0.5)


QUESTIONS = {
    "15.a": Question(
        "Tree A has a higher expected degree than tree B. What follows about their curves?",
        right=(
            "A's is the higher at some levels, but perhaps at fewer than half",
            "More area needs more height somewhere, and that is all. A wide lead over a short "
            "stretch can outweigh a narrow loss everywhere else.",
        ),
        wrong=[
            (
                "A's is the higher at every level, though the lead may be very small",
                "That would give more area, but more area does not need it. The bold tree has "
                "more area than the steady tree, and their curves cross.",
            ),
            (
                "A's is the higher at over half of the levels, but perhaps not at each",
                "Area counts how large a lead is, as well as how long. The bold tree has more "
                "area than the steady tree, and yet is behind at every level up to 0.6.",
            ),
        ],
    ),
    "15.b": Question(
        "One more tree comes on offer. Which of these would give the degree the least variance?",
        right=(
            "A risky tree that is far too dear in every year",
            "Its cost varies, but its degree is 0 every time. So the degree has no variance, "
            "and no tree can beat that.",
        ),
        wrong=[
            (
                "A tree as dear as the steady one, with half the risk",
                "That cuts the variance to about a quarter, 0.005. Another of the three gets "
                "it lower still: think of the cuts at 0 and 1.",
            ),
            (
                "A cheap tree that is perfect in 19 years out of 20",
                "The cut at 1 makes 19 years alike, but the twentieth still differs. Is there a "
                "tree whose years are all alike?",
            ),
        ],
    ),
}

EXERCISES = {
    "15.1": pieces.piece(
        strip_moments,
        _curves,
        _same_moments,
        [
            (
                lambda h, S: (S.mean(), (2 * h * S).mean()),
                "That is the second moment. Take off the squared mean.",
            ),
            (
                lambda h, S: (S.mean(), S.var()),
                "That is the variance of the curve's heights, and not of the degree.",
            ),
            (
                lambda h, S: (S.mean(), (h * S).mean() - S.mean() ** 2),
                "A strip's weight is twice its middle.",
            ),
            (
                lambda h, S: (S.sum(), (2 * h * S).sum() - S.sum() ** 2),
                "A strip's area is its height times its width, which is 1 / len(h).",
            ),
            (
                lambda h, S: (trapezoid(S, h), trapezoid(2 * h * S, h) - trapezoid(S, h) ** 2),
                "Trapezoids from the first middle to the last miss half a strip at each end. "
                "Take whole strips, each as high as the curve at its middle.",
            ),
        ],
        "The strips' widths add up to 1, so an area is an average of heights. You need the areas "
        "under S and under 2 * h * S.",
        "The first area is the mean and the second is the average square. The variance is the "
        "average square less the squared mean.",
    ),
    "15.2": Exercise(
        judges.number(
            lambda: float(np.var([0.3, 0.7, 0.7, 0.7, 1])),
            decimals=4,
            slips=[
                (0.68, "That is the mean. Now find the second moment."),
                (0.512, "That is the second moment. Take off the squared mean."),
                (0.0496**0.5, "That is the standard deviation. The variance is its square."),
            ],
        ),
        "Make the table of strips, with the width, twice the middle and S for each. Or ask which "
        "degrees occur: the curve drops at each by its share of the years.",
        "The mean is 0.3 + 0.4 · 0.8 + 0.3 · 0.2 = 0.68. The second moment is 0.3 · 0.3 + "
        "0.4 · 1 · 0.8 + 0.3 · 1.7 · 0.2 = 0.512. The degrees 0.3, 0.7 and 1, with the shares "
        "0.2, 0.6 and 0.2, give the same.",
        "stairs_variance = 0.512 - 0.68**2",
    ),
    "15.3": Exercise(
        judges.number(
            lambda: float(ndtr((26 / 32 - 25 / 34) / (7 / 32 - 5 / 34))),
            decimals=3,
            slips=[
                (14 / 13, "That is the z at which they tie. Turn it into a probability."),
                (float(ndtr(-14 / 13)), "That is the share of years that fall short."),
                (15 / 26, "That is the level at which they tie. How often do they reach it?"),
            ],
        ),
        "Find a and b for each tree. Set the two values of a - b z equal, and solve for z.",
        "(25 - 5 z) / 34 = (26 - 7 z) / 32 gives z = 14/13, and Φ(14/13) = 0.859. Both trees are "
        "then safe up to h = 0.577. It is the point where their curves cross.",
        """
        from scipy.stats import norm

        tie_confidence = norm.cdf(14 / 13)
        """,
    ),
    "15.4": Exercise(
        judges.formula(
            lambda: "M * (1 - M)",
            slips=[
                ("M", "That is the largest second moment. Take off the squared mean."),
                ("1 / 4", "That is the answer for M = 1/2. Other means allow less."),
                ("M**2", "That is the least second moment, that of a degree which is always M."),
                (
                    "2 * M * (1 - M)",
                    "That is twice too much. The weight 2h is 2 only at the far right: "
                    "over all levels it averages 1.",
                ),
            ],
        ),
        "The weight 2h is largest on the right. How far to the right can you push the area, if the "
        "curve may not rise?",
        "The curve must be flat, S(h) = M: the degree is 1 in the share M of years, and 0 in the "
        "rest. The second moment is then M. So a floor of 0.9 alone keeps the variance to 0.09.",
        """
        M = sp.Symbol("M")
        largest_variance = M * (1 - M)
        """,
    ),
    "15.5": Exercise(
        judges.function(
            _worst_average,
            _bad_years,
            tolerance=0.001,
            slips=[
                (_safe_level, "That is the safe level: the best of the bad years."),
                (_best_average, "Those are the best years. The worst are at the top of the stack."),
                (
                    lambda problem, tree, share: share * _worst_average(problem, tree, share),
                    "That is their area. Divide by their share, to get an average.",
                ),
            ],
        ),
        "The worst years are the shortest bars, at the top of the stack: above the height "
        "1 - share. Find the area of that part, with 200 strips.",
        "The part of the stack above 1 - share has the height S - (1 - share), where that is "
        "positive. Its area, divided by its thickness, is the average length of its bars. At a "
        "share of 1 this is the expected degree.",
        """
        def middles(strips):
            return (np.arange(strips) + 0.5) / strips


        def worst_average(problem, tree, share):
            S = np.array([problem.replace(level=h).probability(tree) for h in middles(200)])
            return np.maximum(S - (1 - share), 0).mean() / share
        """,
    ),
    "15.6": Exercise(
        judges.number(
            _share_that_ends_the_lead,
            tolerance=0.01,
            slips=[
                (0.66, "That is the share of years left out. Give the share that is averaged."),
                (
                    0.14,
                    "There the safe levels tie. The steady tree is still ahead in all the worse "
                    "years, so its average keeps the lead for longer.",
                ),
            ],
        ),
        "Print the four averages for the shares 0.1, 0.2 and so on. Then look closer where the "
        "leader changes.",
        "The balanced tree takes over at a share of about 0.34. Its curve passes the steady "
        "tree's already at 0.14, but it must first make up for what it lost in the worst years.",
        """
        four_trees = [0, 3, 4, 5], [0, 2, 3, 5], [0, 2, 3, 6], [1, 2, 3, 6]  # steady comes first
        layers = [fr.examples.villages(level=h) for h in (np.arange(200) + 0.5) / 200]
        curves = np.array([[layer.probability(tree) for layer in layers] for tree in four_trees])
        for lead_ends in np.arange(1, 101) / 100:
            if np.maximum(curves - (1 - lead_ends), 0).mean(axis=1).argmax() != 0:
                break
        """,
    ),
}
