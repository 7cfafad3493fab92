"""Possibility and necessity."""

from typing import Any

import numpy as np
from scipy.optimize import brentq

from ..data import examples
from ..model.checks import InputError, numbers
from ..model.fuzzy import FuzzyNumber
from ..verify.simulation import degrees
from . import judges
from .checker import Exercise, Wrong
from .forms import plain
from .questions import Question

PESSIMIST = examples.villages("necessity")


def _necessity(cost: FuzzyNumber) -> float:
    return float(degrees(PESSIMIST, cost.center, cost.left, cost.right))


def _possibility(cost: FuzzyNumber) -> float:
    return float(degrees(examples.villages("possibility"), cost.center, cost.left, cost.right))


def _necessity_above_possibility(answer: Any) -> None:
    form = "Give five membership degrees from 0 to 1, for the costs 80, 85, 90, 95 and 100."
    try:
        plausible = numbers("The answer", plain(answer))
    except InputError:
        raise Wrong(form) from None
    if plausible.shape != (5,) or plausible.min() < 0 or plausible.max() > 1:
        raise Wrong(form)
    if not plausible.any():
        raise Wrong("With all of them 0 there is no cost at all. Let at least one be above 0.")
    satisfying = PESSIMIST.goal.membership([80, 85, 90, 95, 100])
    possibility = np.minimum(plausible, satisfying).max()
    necessity = np.maximum(1 - plausible, satisfying).min()
    if necessity <= possibility + 1e-12:
        advice = "One cost has degree 1, so the chapter's proof applies."
        advice = (
            advice
            if plausible.max() == 1
            else "No degree is 1, which is the right idea. Make them lower still."
        )
        raise Wrong(f"The necessity is {necessity:g} and the possibility {possibility:g}. {advice}")


def _level_of_a_tie() -> float:
    def lead(h: float) -> float:
        problem = PESSIMIST.replace(level=h)
        return problem.z([0, 3, 4, 5]) - problem.z(problem.network.mean_cost_tree())

    return float(brentq(lead, 0.01, 1))


EXERCISES = {
    "3.1": Exercise(
        judges.number(
            lambda: _necessity(FuzzyNumber(92, 10, 4)),
            decimals=3,
            slips=[
                (0.6, "That is the possibility."),
                (
                    0.4,
                    "That is the goal's membership degree at the centre. The right spread lowers "
                    "it.",
                ),
                (8 / 30, "Necessity uses the right spread, not the left."),
            ],
        ),
        "Use the formula for N, with g1 = 80 and g0 = 100.",
        "N = (g0 - d) / (g0 - g1 + beta) = 8 / 24. The left spread has no effect.",
        "degree = (100 - 92) / (100 - 80 + 4)",
    ),
    "3.2": Exercise(
        judges.formula(
            lambda: "g0 - h * (g0 - g1) + (1 - h) * alpha",
            slips=[
                ("g0 - h * (g0 - g1)", "That is the limit for a cost with no spread."),
                (
                    "g0 - h * (g0 - g1) - (1 - h) * alpha",
                    "Check a sign. A wider left spread helps the optimist, so d may be higher.",
                ),
            ],
        ),
        "The possibility falls as d rises, so set its formula equal to h and solve for d.",
        "d = g0 - h (g0 - g1) + (1 - h) alpha. The first two terms are the highest cost that "
        "satisfies the goal to degree h. The last is the distance from the centre to the left end "
        "of the α-cut.",
        'largest_centre = "g0 - h*(g0 - g1) + (1 - h)*alpha"',
    ),
    "3.3": Exercise(
        judges.function(
            lambda cost, goal: 1 - _necessity(cost),
            lambda: [
                (repr(cost), (cost, PESSIMIST.goal))
                for cost in [FuzzyNumber(d, 14, 8) for d in (89, 70, 78, 97, 105)]
                + [FuzzyNumber(85, 5, 12)]
            ],
            tolerance=0.005,
            slips=[
                (
                    lambda cost, goal: 1 - _possibility(cost),
                    "That is 1 minus the possibility of meeting it. But meeting and missing can "
                    "both be possible. Look for a cost that is plausible and not satisfactory.",
                )
            ],
        ),
        "A cost misses the goal to degree 1 - goal.membership(y). The rest is definition (2).",
        "The result is 1 - N, which is the duality of the two measures.",
        """
        def possibility_of_missing(cost, goal):
            low, high = min(cost.center, goal.full), max(cost.center, goal.none)
            y = np.linspace(low, high, 20_000)
            return np.minimum(cost.membership(y), 1 - goal.membership(y)).max()
        """,
    ),
    "3.4": Exercise(
        _necessity_above_possibility,
        "Read the proof of N <= Pi again. What does it assume about the centre?",
        "The proof assumes that some cost has degree 1. If no degree is above 0.2, the "
        "possibility is at most 0.2. But every cost is then implausible to degree 0.8 or more, so "
        "the necessity is at least 0.8. This is why a fuzzy number must have height 1.",
        "memberships = [0.1, 0.2, 0.2, 0.1, 0]",
    ),
    "3.5": Exercise(
        judges.number(
            _level_of_a_tie,
            decimals=3,
            slips=[
                (180 / 282, "That is the answer for the possibility. Use the formula for N."),
                (58 / 160, "That leaves out the right spreads."),
            ],
        ),
        "Solve N >= h for the centre d. That gives each tree a budget for its centre, and "
        "chapter 1 gives its z. Equal probabilities need equal z.",
        "N >= h means d <= 100 - h (20 + beta). So the steady tree has z = (11 - 28 h) / 5, and "
        "the mean-cost tree has z = (17 - 32 h) / 13. They are equal when 143 - 364 h = 85 - 160 "
        "h. For the possibility, the level is 0.638. The pessimist changes to the mean-cost tree "
        "at a lower level, because his budget for the centre is lower.",
        "torn_at = (143 - 85) / (364 - 160)",
    ),
}

QUESTIONS = {
    "3.a": Question(
        "The left spread of the cost increases from 14 to 20. What happens to the two degrees?",
        right=(
            "The possibility rises, and the necessity does not change.",
            "Low costs become more plausible, which helps the optimist. The worst cost for the "
            "pessimist is on the other side of the centre.",
        ),
        wrong=[
            (
                "Both fall, since more uncertainty is always bad.",
                "No cost has become less plausible, so the optimist's best cost is at least as "
                "good as before.",
            ),
            (
                "Both rise, since the cost is lower on average.",
                "Neither measure takes an average. The worst cost for the pessimist, near 92, is "
                "as plausible as before.",
            ),
            (
                "The possibility rises, and the necessity falls.",
                "That would happen if both spreads increased. Here only low costs have become "
                "more plausible, and they are not a problem for the pessimist.",
            ),
        ],
    ),
    "3.b": Question(
        "At h = 0.5, the steady tree has Pr(Π ≥ h) = 94.5%. What does that mean?",
        right=(
            "In 94.5% of the scenarios, some fairly plausible cost is 90 or less.",
            "Fairly plausible means a membership degree of at least 0.5, and 90 is the highest "
            "cost that satisfies the goal to degree 0.5.",
        ),
        wrong=[
            (
                "In 94.5% of the scenarios, the true cost will be 90 or less.",
                "Even the centre is 90 or less in only 58% of the scenarios. For the optimist, it "
                "is enough that the left end of the α-cut is 90 or less.",
            ),
            (
                "We can be 50% sure that the council is 94.5% satisfied.",
                "It is the opposite: h is a degree in one scenario, and the probability counts "
                "scenarios.",
            ),
            (
                "The expected degree of possibility is 0.945.",
                "The expected degree is 0.73. The objective function only counts the scenarios "
                "that reach h.",
            ),
        ],
    ),
    "3.c": Question(
        "An adviser lowers h from 0.7 to 0.5, and the best probability rises from 72% to 95%. "
        "What does this rise show?",
        right=(
            "That success is now easier to reach.",
            "The cost limit has risen from 86 to 90. Probabilities can compare trees at one "
            "level, but they cannot tell us which level to choose.",
        ),
        wrong=[
            (
                "That 0.5 is the better level, and a lower one would be even better.",
                "Every tree's probability rises when h falls, although the tree does not change. "
                "By that argument, the best level would be almost 0, where almost any cost is a "
                "success.",
            ),
            (
                "That a cheaper tree has been found.",
                "A lower h accepts a higher cost. In fact, the mean cost of the best tree rises "
                "from 84 to 89.",
            ),
        ],
    ),
}
