"""The necessity model."""

from typing import Any

from ..verify.derivation import derive
from ..verify.formula import verify_formula
from . import judges
from .checker import Exercise, Unanswered, Wrong


def agrees_with_equation_8(answer: Any) -> None:
    """Judge a function for z by the derivation."""
    try:
        verdict = verify_formula(answer, "necessity")
    except ValueError as error:
        raise (Unanswered() if "ellipsis" in str(error) else Wrong(str(error))) from None
    if not verdict:
        facts = "; ".join(f"{label}: {text}" for label, text in verdict.summary().rows[1:])
        raise Wrong(f"Here is a counterexample. {facts}.")


EXERCISES = {
    "5.1": Exercise(
        judges.formula(
            lambda: derive("necessity").end,
            slips=[("d + (1 - h) * beta", "That is the cut at level h. We cut at 1 - h.")],
        ),
        "A cut at level a ends at d + R*(a) beta, and for the linear shape R*(a) = 1 - a.",
        "R*(1 - h) = 1 - (1 - h) = h. The higher the level, the more of the spread is counted.",
        "right_end = d + h * beta",
    ),
    "5.2": Exercise(
        judges.formula(
            lambda: "V1 + 2 * k * V5 + k**2 * V3",
            slips=[
                (
                    "V1 - 2*k*V5 + k**2*V3",
                    "The spread is added now, so check the cross term's sign.",
                ),
                ("V1 + 2*k*V4 + k**2*V2", "V2 and V4 belong to the left spreads."),
                ("V1 + k*V5 + k**2*V3", "The cross block stands in V twice."),
                ("V1 + k**2*V3", "Centres and right spreads may be correlated."),
            ],
        ),
        "Var(A + k B) = Var(A) + 2 k Cov(A, B) + k**2 Var(B).",
        "The centres have V1, the right spreads V3, and the block between them is V5.",
        "end_variance = v1 + 2 * k * v5 + k**2 * v3",
    ),
    "5.3": Exercise(
        judges.formula(
            lambda: derive("necessity", "exponential").k,
            slips=[("-log(h)", "That is R*(h). The pessimist needs R*(1 - h).")],
        ),
        "Solve exp(-t) = 1 - h. sympy's natural logarithm is sp.log.",
        "k = -ln(1 - h), which grows without limit. At h = 1 every cost with any membership at all "
        "must meet the goal, and an exponential tail gives some membership to every cost.",
        "k_exponential = -sp.log(1 - h)",
    ),
    "5.4": Exercise(
        judges.number(
            lambda: 11 / 28,
            tolerance=0.002,
            slips=[(0.55, "That leaves out the right spread, which moves with h as well.")],
        ),
        "The probability is one half when z = 0, whatever the variance. Both g and c depend on h.",
        "100 - 20 h = 89 + 8 h gives h = 11/28. It is chapter 3's necessity at average prices.",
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
}
