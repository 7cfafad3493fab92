"""The possibility model."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from ..data import examples
from ..model.checks import Floats
from ..model.covariance import LEFT, Covariance
from ..verify.derivation import derive, t
from . import judges
from .checker import Exercise, Wrong
from .forms import plain
from .questions import Question
from .steps import derivation


def _matrices() -> Iterator[judges.Case]:
    for m, k in (2, 0.4), (3, 0.7), (5, 1.5):
        V = examples.random_network(m + 1, m, "dense", seed=m).cov.toarray()
        yield f"a V of {m} edges with an unsymmetric V4, and k = {k}", (V, k)


def _library_Q(V: Floats, k: float) -> Floats:
    return Covariance.dense(V).combined(LEFT, -k).toarray()


def _judge_Q(answer: Any) -> None:
    for case, (V, k) in _matrices():
        result = judges.call(answer, V, k, case=case)
        if getattr(result, "free_symbols", None):
            raise Wrong("Your Q contains the chapter's sympy symbols. Slice the blocks out of V.")
        Q = np.asarray(plain(result))
        if Q.shape == (len(V) // 3,) * 2 and Q.dtype == float and not np.allclose(Q, Q.T):
            raise Wrong("Your Q is not symmetric. Remember that V4 need not be.")
    judges.function(_library_Q, _matrices)(answer)


EXERCISES = {
    "4.1": Exercise(
        judges.number(
            lambda: examples.villages(level=0.75).z([0, 3, 4, 5]),
            slips=[
                (1.3, "For the linear reference function, k is 1 - h and not h."),
                (-0.8, "The optimist subtracts k left spreads from the centre."),
                (0.4602, "That is the probability Phi(z). Give z itself."),
                (1.9, "The goal is satisfied to degree 0.75 up to 85, not up to 95."),
            ],
        ),
        "Find k and g first. A spread that is not random adds nothing to the variance.",
        "k = 0.25 and g = 100 - 0.75 * 20 = 85. The mean is 89 - 0.25 * 14 = 85.5, just above g, "
        "so the probability is a little under one half.",
        "z_steady = (85 - 85.5) / 5",
    ),
    "4.2": Exercise(
        judges.formula(
            lambda: derive("possibility", 1 / (1 + t**2)).k,
            slips=[
                ("1/h - 1", "That is t squared."),
                ("-sqrt(1/h - 1)", "A distance is not negative. Take the other root."),
            ],
        ),
        "Solve 1 / (1 + t**2) = h for t >= 0, by hand or with sp.solve, and pick the root.",
        "t**2 = 1/h - 1. For a small h this k is very large, because the reference function falls "
        "slowly and very low costs are still plausible.",
        """
        h = sp.Symbol("h", positive=True)
        k_long_tail = sp.sqrt(1 / h - 1)
        """,
    ),
    "4.3": Exercise(
        _judge_Q,
        "m = len(V) // 3. V1 is V[:m, :m], and V4 is the block to its right. Q must be symmetric.",
        "With 2 * V4 in place of V4 + V4.T, every x'Qx would be right but the matrix would not.",
        """
        def possibility_Q(V, k):
            m = len(V) // 3
            V1, V2, V4 = V[:m, :m], V[m : 2 * m, m : 2 * m], V[:m, m : 2 * m]
            return V1 - k * (V4 + V4.T) + k**2 * V2
        """,
    ),
    "4.4": Exercise(
        derivation(
            "Phi((g0 - h*(g0 - g1) - (m_d - (1 - h)*alpha))/sigma) >= p",
            "h g0 g1 m_d alpha sigma p",
            solved_for="h",
            given=["sigma > 0", "alpha > 0", "g1 < g0", "0 < p < 1"],
        ),
        "Phi is increasing, so Phi(z) >= p means that z >= Phi_inv(p). Multiply by sigma, and "
        "collect the terms with h, which appears in both g and k. Check the sign of anything that "
        "you divide by.",
        "At p = 1/2, Phi_inv(p) is 0, and the limit is the possibility at mean prices. A higher p "
        "has the same effect as raising the centre by sigma * Phi_inv(p). For the steady tree, p "
        "= 0.95 lowers the level from 25/34 = 0.74 to 0.49. A limit above 1 allows every level, "
        "and one below 0 allows none.",
        '''
        highest_level = """
        Phi((g0 - h*(g0 - g1) - (m_d - (1 - h)*alpha))/sigma) >= p
        (g0 - h*(g0 - g1) - (m_d - (1 - h)*alpha))/sigma >= Phi_inv(p)
        g0 - m_d + alpha - h*(g0 - g1 + alpha) >= sigma*Phi_inv(p)
        h <= (g0 - m_d + alpha - sigma*Phi_inv(p))/(g0 - g1 + alpha)
        """
        ''',
    ),
}

QUESTIONS = {
    "4.a": Question(
        "The council raises h from 0.6 to 0.8. What happens to the condition d − kα ≤ g?",
        right=(
            "Both k and g fall, and both changes make it harder to meet.",
            "At a higher level, both α-cuts are smaller. With straight lines, k falls from 0.4 to "
            "0.2, and g falls from 88 to 84.",
        ),
        wrong=[
            (
                "g falls but k rises, so the two changes partly cancel.",
                "L is decreasing, so it has a higher value closer to the centre. Therefore k = "
                "L*(h) falls.",
            ),
            (
                "Only g falls, since k belongs to the cost and not to the goal.",
                "The level applies to both functions. The optimist needs a cost that is more "
                "satisfactory and also more plausible.",
            ),
            (
                "Nothing, but it must hold in 80% of the scenarios.",
                "h is a degree in one scenario, and not a probability. The next section computes "
                "how often the condition holds.",
            ),
        ],
    ),
    "4.b": Question(
        "Let α be random, and independent of d. How does the variance of d − kα compare with that "
        "of d alone?",
        right=(
            "It is larger, by k² Var(α).",
            "An independent variable increases the variance whether we add it or subtract it, and "
            "its weight is squared.",
        ),
        wrong=[
            (
                "It is smaller, by k² Var(α).",
                "Means subtract, but variances do not. Subtracting a random amount makes the "
                "result more uncertain.",
            ),
            (
                "It is larger, by k Var(α).",
                "The weight k scales the standard deviation of α, so it scales the variance by k².",
            ),
            (
                "It is the same, because α describes only fuzziness.",
                "The spread describes fuzziness, but its size is random. So it changes the left "
                "end from one scenario to the next.",
            ),
        ],
    ),
    "4.c": Question(
        "An expert replaces the linear reference function L by a curved one. What happens to "
        "equation (5)?",
        right=(
            "It stays the same, with another value of k.",
            "We use L at only one level. Two reference functions with the same L*(h) give every "
            "tree the same probability.",
        ),
        wrong=[
            (
                "It is only approximate, because the left end is no longer normal.",
                "L only determines the constant k. The left end d − kα is still a weighted sum of "
                "jointly normal variables.",
            ),
            (
                "Φ must be replaced by a function that fits the new curve.",
                "Φ describes the randomness, and L describes the fuzziness. A change in one does "
                "not affect the other.",
            ),
            (
                "Both k and g must be computed again.",
                "g depends only on the goal and the level, and not on L.",
            ),
        ],
    ),
}
