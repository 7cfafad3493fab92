"""Fuzzy random costs."""

from typing import Any

from ..model.checks import Floats, InputError, numbers
from ..model.fuzzy import FuzzyNumber
from . import judges
from .checker import Exercise, Wrong
from .forms import plain
from .questions import Question
from .steps import derivation


def _numbers(answer: Any) -> Floats:
    try:
        return numbers("The answer", plain(answer))
    except InputError:
        raise Wrong("The answer must hold only finite numbers, in rows of one length.") from None


def _builders_quote(answer: Any) -> None:
    quote = _numbers(answer)
    if quote.shape != (4,):
        raise Wrong("Give four numbers: the centre, both spreads and the standard deviation.")
    centre, left, right, sd = quote.round(6)
    if centre != 40:
        raise Wrong(
            "The centre is the cost that fits his words best. It need not be in the middle."
        )
    if (left, right) == (10, 3):
        raise Wrong("The left spread is the one on the side of the lower costs.")
    if (left, right) == (37, 50):
        raise Wrong("Those are the ends. A spread is a distance from the centre.")
    if (left, right) != (3, 10):
        raise Wrong(
            "The spreads are the distances from 40 to his two limits. Wages do not affect them."
        )
    if not 3.95 <= sd <= 4.15:  # 8 / 1.96, or 8 / 2 by the rule of thumb
        raise Wrong(
            "The fuzzy part is right. With probability 95%, a normal variable is within how many "
            "standard deviations of its mean? That distance is 8."
        )


def _steady_pair_of_unsteady_pipes(answer: Any) -> None:
    loadings = _numbers(answer)
    if loadings.ndim not in (1, 2) or len(loadings) != 3:
        raise Wrong("Give three rows, one for each pipe, with a loading for each factor.")
    a, b, c = loadings.reshape(3, -1)
    pipes = [row @ row for row in (a, b, c)]
    trees = [row @ row for row in (a + b, a + c, b + c)]
    if not pipes[2] < min(pipes[:2]):
        raise Wrong(
            f"The pipes have variances {pipes[0]:g}, {pipes[1]:g} and {pipes[2]:g}. "
            "Pipe 2 must be steadier than both others."
        )
    if not trees[0] < min(trees[1:]):
        raise Wrong(
            f"Pipes 0 and 1 together have variance {trees[0]:g}, and the other trees {trees[1]:g} "
            f"and {trees[2]:g}. The first must be the smallest. What could make two risks cancel?"
        )


RETIRED = {"2.6"}  # only earlier editions set it

EXERCISES = {
    "2.1": Exercise(
        judges.number(
            lambda: FuzzyNumber(20, 4, 8, "quadratic", "quadratic").cut(0.75)[1],
            slips=[
                (22, "That is the end for a linear reference function, or with the left spread."),
                (18, "That is the left end."),
                (4, "That is the distance from the centre. Which cost lies there?"),
                (20 + 8 * 0.75**0.5, "It is 1 - t**2 that must be 0.75, not t**2."),
            ],
        ),
        "Solve 1 - t**2 = 0.75 for t. That is the distance from the centre, in right spreads.",
        "R*(0.75) = sqrt(1 - 0.75) = 0.5, so the α-cut ends half a right spread above the centre.",
        "right_end = 20 + 0.5 * 8",
    ),
    "2.2": Exercise(
        judges.function(
            lambda d, a, b, h: FuzzyNumber(d, a, b, "exponential", "gaussian").cut(h),
            lambda: [
                (f"cut{case}", case) for case in [(10, 2, 3, 0.5), (20, 5, 1, 0.1), (7, 1, 4, 1.0)]
            ],
            tolerance=0.01,
            slips=[
                (
                    lambda d, a, b, h: FuzzyNumber(d, a, b, "exponential", "exponential").cut(h),
                    "The low end is right. For R, the logarithm gives t**2, and you need t.",
                )
            ],
        ),
        "Take logarithms in exp(-t) = h and in exp(-t**2) = h.",
        "L*(h) = -ln h and R*(h) = sqrt(-ln h). Both grow without limit as h falls to 0, because "
        "these reference functions never reach 0.",
        """
        def cut(d, alpha, beta, h):
            return d + alpha * np.log(h), d + beta * np.sqrt(-np.log(h))
        """,
    ),
    "2.3": Exercise(
        judges.formula(
            lambda: "r * s**2 * (1 + (r - 1) * rho)",
            slips=[
                ("r * s**2", "That is true for independent edges. Add the covariances."),
                ("r*s**2 + r*(r - 1)*rho*s**2/2", "Each pair appears in the matrix twice."),
                ("r*s**2 + r**2*rho*s**2", "That counts the diagonal among the covariances too."),
            ],
        ),
        "Add up the whole r by r covariance matrix. How many entries lie off its diagonal?",
        "There are r entries s**2 on the diagonal and r (r - 1) entries rho s**2 off it. For any "
        "rho > 0, the second part is the larger one when r is large. This is why the leased edges "
        "of the tour gave such a large variance.",
        'total_variance = "r*s^2 + r*(r - 1)*rho*s^2"',
    ),
    "2.4": Exercise(
        _builders_quote,
        "The spreads describe the uncertainty that would remain if you knew the wages. A normal "
        "variable is within 1.96 standard deviations of its mean with probability 95%.",
        "The centre is 40, and the spreads are the distances to 37 and to 50. The change in wages "
        "has a probability, so it is the random part. A normal variable is within 1.96 standard "
        "deviations of its mean with probability 95%, so the standard deviation is 8 / 1.96 = "
        "4.1.",
        "quote = (40, 40 - 37, 50 - 40, 8 / 1.96)",
    ),
    "2.5": Exercise(
        derivation(
            "1/(1 + (d - y)/alpha) >= h",
            "y d alpha h",
            solved_for="y",
            given=["alpha > 0", "y <= d", "0 < h <= 1"],
        ),
        "Both sides are positive, so you may take the reciprocal of each. That reverses the "
        "inequality.",
        "The α-cut starts at d - (1/h - 1) alpha, so L*(h) = 1/h - 1. At h = 0.1 that is nine "
        "spreads below the centre, while the linear reference function gives 0.9.",
        '''
        steps = """
        1/(1 + (d - y)/alpha) >= h
        1 + (d - y)/alpha <= 1/h
        d - y <= (1/h - 1)*alpha
        y >= d - (1/h - 1)*alpha
        """
        ''',
    ),
    "2.6": Exercise(
        _steady_pair_of_unsteady_pipes,
        "A loading may be negative. Write the rows like [[1, 0], [2, 0], [0, 3]].",
        "Let pipes 0 and 1 move against each other. Each has variance 9, but their covariance is "
        "-9, so their total does not vary at all. Pipe 2 has variance 1, and either tree with it "
        "has 10. Such a pair is called a hedge.",
        "my_loadings = [[3, 0], [-3, 0], [0, 1]]",
    ),
}

QUESTIONS = {
    "2.a": Question(
        "A cost of 25 has membership degree 0.5. What does that tell us?",
        right=(
            "25 fits the expert's words to degree 0.5.",
            "A membership degree measures how well a value fits a description. It does not say "
            "how often that value occurs.",
        ),
        wrong=[
            (
                "The pipe costs 25 with probability 0.5.",
                "Then 22 would have probability 1, and the two would add up to more than 1.",
            ),
            (
                "The pipe costs more than 25 with probability 0.5.",
                "The cost 21 also has degree 0.5, so the same would be true of 21. A membership "
                "degree is not a probability.",
            ),
            (
                "25 is half as likely as 22.",
                "That treats the triangle as a probability density. The expert has given no "
                "probabilities, and fuzzy numbers are added by a different rule than random "
                "variables are.",
            ),
        ],
    ),
    "2.b": Question(
        "Two pipes have right spreads of 6 and 2. What is the right spread of their sum?",
        right=(
            "8, the sum of the two.",
            "If each pipe is near its own upper limit, each cost is still slightly plausible, and "
            "so is their minimum. So the upper limits add.",
        ),
        wrong=[
            (
                "About 6.3, the square root of 6² + 2².",
                "That is the rule for independent standard deviations, because two high costs "
                "rarely occur together. Membership degrees say nothing about how often costs "
                "occur.",
            ),
            (
                "2, the smaller of the two.",
                "We take the minimum of the membership degrees, and not of the spreads. The first "
                "pipe alone can be almost 6 above its centre.",
            ),
            (
                "6, the larger of the two.",
                "Both pipes can be above their centres. The total 27 + 20 is 6 above the centre, "
                "and both of its parts still have positive degrees.",
            ),
        ],
    ),
    "2.c": Question(
        "Pipe 1 has variance 9, and pipe 2 has 16. Which of them gives the smaller variance "
        "together with pipe 0?",
        right=(
            "Pipe 2, the plastic one.",
            "It adds only its variance of 16. Pipe 1 adds its variance of 9, and twice the "
            "covariance of 9.",
        ),
        wrong=[
            (
                "Pipe 1, since its variance is smaller.",
                "That uses only the diagonal. Pipes 0 and 1 are expensive in the same scenarios, "
                "so two more entries of the matrix count.",
            ),
            (
                "Pipe 1, since a shared factor counts only once.",
                "When steel is expensive, both pipes are expensive, so the two increases add. "
                "Only independent costs partly cancel.",
            ),
        ],
    ),
}
