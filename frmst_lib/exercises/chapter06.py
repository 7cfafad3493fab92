"""Monte Carlo."""

import math

from ..model.covariance import Covariance
from ..model.goal import Goal
from ..model.network import Network
from ..model.problem import Problem
from . import judges
from .chapter05 import agrees_with_equation_8
from .checker import Exercise
from .questions import Question
from .steps import derivation


def _negative_total(edges: int, mean: float, sd: float) -> float:
    path = Network([(j, j + 1) for j in range(edges)], 1, mean, 0, Covariance.independent(0, sd))
    return Problem(path, Goal(0, 1)).negative_spread_probability(range(edges))


RETIRED = {"6.5"}  # only earlier editions set it

EXERCISES = {
    "6.1": Exercise(
        judges.number(
            lambda: 1.96**2 * 0.8 * 0.2 / 0.001**2,
            tolerance=12_500,
            slips=[
                (
                    160_000,
                    "That makes one standard error 0.001. The interval reaches 1.96 standard "
                    "errors to each side.",
                ),
                (153_664, "0.001 is half of the interval's width, not all of it."),
                (640_000, "Nearly: use 1.96 standard errors, not 2."),
                (
                    2_560_000,
                    "Four standard errors are needed to detect a difference. A confidence "
                    "interval uses 1.96.",
                ),
            ],
        ),
        "The confidence interval reaches 1.96 standard errors to each side. Set that distance "
        "equal to 0.001.",
        "1.96 * sqrt(0.8 * 0.2 / s) = 0.001 gives about 615,000, and that is for one tree. This is "
        "why the search uses the formula.",
        "samples_needed = 1.96**2 * 0.8 * 0.2 / 0.001**2",
    ),
    "6.2": Exercise(
        agrees_with_equation_8,
        "At which level is the pessimist's α-cut? And which block holds the covariances of "
        "centres with right spreads?",
        "k is R*(1 - h) = h, and not R*(h). The middle term uses V5, and not V4.",
        """
        def mended(x, m_d, m_beta, V1, V3, V4, V5, h, g):
            return (g - (m_d + h * m_beta) @ x) / np.sqrt(x @ (V1 + 2 * h * V5 + h**2 * V3) @ x)
        """,
    ),
    "6.3": Exercise(
        judges.function(
            _negative_total,
            lambda: [(f"negative_total{c}", c) for c in [(1, 2, 4), (4, 2, 4), (49, 1, 5)]],
            tolerance=0.0005,
            slips=[
                (
                    lambda edges, mean, sd: _negative_total(1, mean, sd),
                    "That is the probability for one edge. In the total, means add and variances "
                    "add.",
                ),
                (
                    lambda edges, mean, sd: _negative_total(1, mean, sd**2),
                    "Divide by the total's standard deviation, not by its variance.",
                ),
            ],
        ),
        "The total is normal. Its mean grows with the number of edges, and so does its variance.",
        "It is Phi(-sqrt(edges) * mean / sd), which quickly falls towards 0 as the tree grows. "
        "But each edge still has a negative spread with probability Phi(-mean / sd). If we clip "
        "each edge, the mean of the total grows in proportion to the number of edges, while the "
        "standard deviation grows only with its square root. So the formula's error can increase "
        "with the size of the tree.",
        """
        from scipy.stats import norm


        def negative_total(edges, mean, sd):
            return norm.cdf(-np.sqrt(edges) * mean / sd)
        """,
    ),
    "6.4": Exercise(
        judges.number(
            lambda: 1 - math.exp(-1),
            decimals=3,
            slips=[
                (
                    math.exp(-1),
                    "That solves R*(h) = 1. The pessimist uses the α-cut at level 1 - h.",
                ),
                (
                    0.5,
                    "That level hides a confusion of h with 1 - h. For which k is k equal to k "
                    "squared?",
                ),
                (1, "That is the k that you need, or the level for a linear R. Here R is exp(-t)."),
                (0, "There k = 0, which does hide the error, but the level must be above 0."),
            ],
        ),
        "The error is invisible when k equals k squared. Find that k first, and then its level.",
        "k equals k squared at 0 and at 1. Here k = R*(1 - h) = -log(1 - h), which is 1 at h = 1 "
        "- 1/e. The level 0.632 does not look special, so it is wise to test at several levels.",
        "blind_level = 1 - np.exp(-1)",
    ),
    "6.5": Exercise(
        derivation(
            "4*sqrt(Var(a - b)) <= p - q",
            "s p q",
            solved_for="s",
            given=[
                "0 < q < p < 1",
                "s > 0",
                "Var(a) = p*(1 - p)/s",
                "Var(b) = q*(1 - q)/s",
                "Cov(a, b) = 0",
            ],
            normal="a b",
        ),
        "Subtracting an independent variable adds its variance. Both sides are positive, so you "
        "may square them.",
        "The two variances add, so for 0.80 and 0.79 each tree needs about 52,000 futures. That is "
        "twice the 25,600, and four times the work in all: a formula brings no noise of its own.",
        """
        lines = '''
        4*sqrt(Var(a - b)) <= p - q
        4*sqrt((p*(1 - p) + q*(1 - q))/s) <= p - q
        16*(p*(1 - p) + q*(1 - q))/s <= (p - q)^2
        s >= 16*(p*(1 - p) + q*(1 - q))/(p - q)^2
        '''
        """,
    ),
}

QUESTIONS = {
    "6.a": Question(
        "You simulate once, and the formula's value lies just outside the 95% confidence "
        "interval. What should you do?",
        right=(
            "Simulate again, with many more scenarios.",
            "Sampling noise becomes smaller with more scenarios, but an error in the formula does "
            "not. With a hundred times as many, a real difference of two standard errors becomes "
            "twenty standard errors.",
        ),
        wrong=[
            (
                "Reject the formula, which is 95% likely to be wrong.",
                "The 95% says how often an interval contains the true value. It is not the "
                "probability that a formula is wrong. Every interval with a cross in the figure "
                "missed a correct formula.",
            ),
            (
                "Try other seeds until an interval contains the value.",
                "Some seed will give such an interval, even for a slightly wrong formula. A test "
                "that is repeated until it passes cannot fail.",
            ),
            (
                "Accept the formula, since it is so close to the interval.",
                "The difference may be sampling noise, but a small error would look the same. "
                "This simulation cannot tell which it is.",
            ),
        ],
    ),
    "6.b": Question(
        "A wrong formula has 1 − h in place of h, and it passes the test at h = 0.5. Which change "
        "would detect the error?",
        right=(
            "The same test at h = 0.8.",
            "There h and 1 - h are 0.8 and 0.2, so the wrong formula gives another number.",
        ),
        wrong=[
            (
                "A hundred times as many scenarios.",
                "More scenarios reveal a small difference. Here the difference is exactly 0.",
            ),
            (
                "A narrower confidence interval.",
                "The wrong formula and the right one give the same number, so any interval that "
                "rejects one rejects both.",
            ),
            (
                "The same test on many other networks.",
                "At h = 0.5 we have 1 − h = h, so the error is invisible on every network.",
            ),
        ],
    ),
    "6.c": Question(
        "The formula and the simulation both give 79% for the Polish mean-cost tree. What does "
        "that show?",
        right=(
            "That 79% follows from the model and its data.",
            "Both start from the same normal distribution. Their agreement checks the derivation, "
            "but not the assumptions that they share.",
        ),
        wrong=[
            (
                "That the real tree would succeed 79% of the time.",
                "The scenarios came from our model, and not from real prices. If the model is "
                "wrong, both numbers are wrong.",
            ),
            (
                "That the costs are close to normally distributed.",
                "We told the simulation to draw normal costs, so it gives no evidence about that.",
            ),
            (
                "That every term of equation (5) is right.",
                "The Polish network has V4 = 0, so it does not test the V4 term. That needs "
                "another network.",
            ),
        ],
    ),
}
