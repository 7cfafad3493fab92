"""The necessity model."""

from collections.abc import Callable
from functools import partial, wraps
from typing import Any

import sympy as sp

from ..model.covariance import Covariance
from ..model.goal import Goal
from ..model.network import Network
from ..model.problem import Problem
from ..verify.derivation import derive
from ..verify.formula import verify_formula
from . import judges
from .calling import SYMBOL_FOR_NUMBER, copied
from .checker import Exercise, Unanswered, Wrong
from .forms import plain, shown
from .questions import Question


class _Verdict(BaseException):
    """Carries a `Wrong` or an `Unanswered` out through `verify_formula`."""


def _guarded(answer: Callable[..., Any]) -> Callable[..., Any]:
    """The reader's function under the same signature, called as the other judges call it."""

    @wraps(answer)
    def guarded(**values: Any) -> Any:
        given = sorted(name for name in values if not callable(values[name]))
        case = ", ".join(f"{name} = {shown(values[name])}" for name in given)
        try:
            z = judges.call(partial(answer, **copied(values)), case=case)
            if getattr(z, "free_symbols", None):
                raise Wrong(f"Your function returns {z}. {SYMBOL_FOR_NUMBER}")
        except (Wrong, Unanswered) as verdict:
            raise _Verdict(verdict) from None
        return z

    return guarded


def agrees_with_equation_8(answer: Any) -> None:
    """Judge a function for z by the derivation."""
    is_function = callable(answer) and not isinstance(answer, sp.Basic)
    try:
        verdict = verify_formula(_guarded(answer) if is_function else answer, "necessity")
    except _Verdict as carrier:
        raise carrier.args[0] from None
    except ValueError as error:
        raise Wrong(str(error)) from None
    if not verdict:
        facts = "; ".join(f"{label}: {text}" for label, text in verdict.summary().rows[1:])
        raise Wrong(f"Here is a counterexample. {facts}.")


def _pessimist_ahead(answer: Any) -> None:
    """Judge a mean centre and a deviation of the right spread at which (8) beats (5)."""
    pair = plain(answer)
    if not isinstance(pair, list) or len(pair) != 2 or any(value is ... for value in pair):
        raise Wrong("Give a pair: the mean of the centre, and the deviation of the right spread.")
    if not all(type(value) in (int, float) and abs(value) < 1e9 for value in pair):
        raise Wrong("Both must be plain numbers, of less than a billion.")
    centre, deviation = pair
    if deviation < 0:
        raise Wrong("A standard deviation cannot be negative.")
    link = Network([("A", "B")], centre, 4, 4, Covariance.independent(2, 0, deviation))
    optimist = Problem(link, Goal(80, 100), level=0.5)
    pessimist = optimist.replace(measure="necessity")
    five, eight = optimist.probability([0]), pessimist.probability([0])
    if eight < five + 0.1:
        advice = "More variance would help the pessimist. Does the optimist leave enough to beat?"
        if pessimist.z([0]) >= 0:
            advice = "The pessimist's z is not negative, so variance cannot help it."
        raise Wrong(f"Equation (5) gives {five:.3f}, and (8) gives {eight:.3f}. {advice}")


def _variance_of_the_end(answer: Any) -> None:
    """Judge a formula in v1 to v6, which print just like the chapter's matrices."""
    if isinstance(answer, sp.Basic) and answer.atoms(sp.MatrixSymbol):
        raise Wrong("V1 to V6 are whole matrices. Use the numbers v1 to v6, with a small v.")
    slips = [
        ("V1 - 2*k*V5 + k**2*V3", "The spread is added now, so check the sign of the middle term."),
        ("V1 + 2*k*V4 + k**2*V2", "V2 and V4 belong to the left spreads."),
        ("V1 + k*V5 + k**2*V3", "The block V5 appears in V twice."),
        ("V1 + 2*k*V6 + k**2*V3", "V6 belongs to the left spreads with the right spreads."),
        ("V1 + k**2*V3", "Centres and right spreads may be correlated."),
    ]
    judges.formula(lambda: "V1 + 2 * k * V5 + k**2 * V3", slips=slips)(answer)


RETIRED = {"5.6"}  # only earlier editions set it

EXERCISES = {
    "5.1": Exercise(
        judges.formula(
            lambda: derive("necessity").end,
            slips=[
                (
                    "d + (1 - h) * beta",
                    "That is the α-cut at level h. The pessimist uses the level 1 - h.",
                )
            ],
        ),
        "The α-cut at level a ends at d + R*(a) beta, and the linear reference function has R*(a) "
        "= 1 - a.",
        "R*(1 - h) = 1 - (1 - h) = h. At a higher level, the pessimist adds more of the spread.",
        """
        d = sp.Symbol("d", real=True)
        h, beta = sp.symbols("h beta", positive=True)
        right_end = d + h * beta
        """,
    ),
    "5.2": Exercise(
        _variance_of_the_end,
        "Var(A + k B) = Var(A) + 2 k Cov(A, B) + k**2 Var(B).",
        "The centres have V1, the right spreads V3, and the block between them is V5.",
        """
        k = sp.Symbol("k", real=True)
        v1, v3, v5 = sp.symbols("V1 V3 V5")
        end_variance = v1 + 2 * k * v5 + k**2 * v3
        """,
    ),
    "5.3": Exercise(
        judges.formula(
            lambda: derive("necessity", "exponential").k,
            slips=[("-log(h)", "That is R*(h). The pessimist needs R*(1 - h).")],
        ),
        "Solve exp(-t) = 1 - h. sympy's natural logarithm is sp.log.",
        "k = -ln(1 - h), which grows without limit. At h = 1, every cost with a positive "
        "membership degree must meet the goal. This reference function never reaches 0, so no "
        "budget is high enough.",
        """
        h = sp.Symbol("h", positive=True)
        k_exponential = -sp.log(1 - h)
        """,
    ),
    "5.4": Exercise(
        judges.number(
            lambda: 11 / 28,
            decimals=3,
            slips=[(0.55, "That leaves out the right spread, which moves with h as well.")],
        ),
        "The probability is one half when z = 0, whatever the variance. Both g and c depend on h.",
        "100 - 20 h = 89 + 8 h gives h = 11/28. This is the necessity at mean prices, from "
        "chapter 3.",
        "even_odds = 11 / 28",
    ),
    "5.5": Exercise(
        agrees_with_equation_8,
        "For the linear case, k = h and g = g0 - h (g0 - g1). In NumPy, x'Qx is x @ Q @ x.",
        "This is the right-hand column of the table of the two models.",
        """
        def necessity_z(x, m_d, m_beta, V1, V3, V5, h, g0, g1):
            g, c = g0 - h * (g0 - g1), m_d + h * m_beta
            Q = V1 + h * (V5 + V5.T) + h**2 * V3
            return (g - c @ x) / np.sqrt(x @ Q @ x)
        """,
    ),
    "5.6": Exercise(
        _pessimist_ahead,
        "Write down both z: g is 90, and both k are 0.5. The pessimist always has less slack, and "
        "only the pessimist's z depends on the variance of the right spread. When does a larger "
        "variance raise z?",
        "With a centre of 96, the optimist has z = -2, or 2%. With a deviation of 40, the "
        "pessimist has z = -8 / sqrt(4 + 400) = -0.40, or 35%. But a spread with mean 4 and "
        "deviation 40 is negative in 46% of the outcomes. Its 'right end' then lies left of the "
        "centre, and (8) counts successes that are no fuzzy numbers at all. The derivation assumed "
        "that spreads are positive. Chapter 6 shows how to notice when they are not.",
        "centre_and_deviation = (96, 40)",
    ),
}

QUESTIONS = {
    "5.a": Question(
        "The bank raises h from 0.6 to 0.9. Which costs must then be at most g?",
        right=(
            "More costs: all with a membership degree above 0.1.",
            "At a higher h, the pessimist uses a lower and wider α-cut, so less plausible costs "
            "matter too. So k rises, while g falls.",
        ),
        wrong=[
            (
                "Fewer costs: only those with a membership degree above 0.9.",
                "That is the optimist's α-cut. The pessimist may ignore a cost only if its degree "
                "is at most 1 − h.",
            ),
            (
                "The same costs as before.",
                "The limit g falls, but the set of costs changes too. A cost can now be ignored "
                "only if 1 − μ ≥ 0.9.",
            ),
            (
                "The most probable 90% of the costs.",
                "Nothing is random in one scenario. A membership degree says how well a cost fits "
                "the expert's words, and not how often it occurs.",
            ),
        ],
    ),
    "5.b": Question(
        "New data show that the left and right spreads are correlated. Only the block V₆ changes. "
        "In which model does the probability change?",
        right=(
            "In neither model.",
            "V₆ holds the covariances of left spreads with right spreads. Each model uses one end "
            "of an α-cut, and each end contains only one of the spreads.",
        ),
        wrong=[
            (
                "In the necessity model, which needs the whole α-cut to be at most g.",
                "The whole α-cut is at most g if its right end is, and the right end does not "
                "depend on the left spread.",
            ),
            (
                "In both, since every block of V adds to the variance.",
                "A block matters only if W contains both of its kinds of variable. In each model, "
                "one of the spreads has the weight 0.",
            ),
        ],
    ),
    "5.c": Question(
        "Which tree is more likely to stay within the budget?",
        right=(
            "The tree with 97 ± 14.",
            "It succeeds if W is half a standard deviation below its mean. The other tree needs "
            "two and a half standard deviations.",
        ),
        wrong=[
            (
                "The tree with 95 ± 2, because it has the lower mean and the lower variance.",
                "Its W stays near 95, and 95 is a failure. How many standard deviations below its "
                "mean is 90, for each tree?",
            ),
            (
                "Neither can succeed, because both means are above 90.",
                "A mean above the budget gives a probability below one half, but not 0. Compute "
                "both values of z.",
            ),
        ],
    ),
}
