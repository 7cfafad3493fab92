"""The whole algorithm."""

from contextlib import suppress
from types import SimpleNamespace
from typing import Any

import numpy as np
from scipy import stats

from ..model.checks import Floats
from ..search import Search, diversify, greedy_start, improve
from . import judges
from .calling import copied
from .checker import Exercise, Unanswered, Wrong
from .forms import plain
from .parts import part, same_calls
from .questions import Question
from .starts import mean_cost_starts


def _lean_search(search: Search) -> None:
    greedy_start(search)
    improve(search)
    for _ in range(5):
        diversify(search)
        improve(search)


def _lean_and_fit_to_race(answer: Any) -> None:
    """The moves of `_lean_search` from no edges, and no error on a search that has a tree."""
    judges.same_moves(_lean_search, lambda: [(p, [], s) for p, _, s in mean_cost_starts()])(answer)
    problem, tree, _ = next(mean_cost_starts())
    case = "a search that has a tree already, as when an experiment calls it again"
    with suppress(Unanswered):  # a `return ...` may be left behind after the reader's own lines
        judges.call(answer, Search(copied(problem), tree), case=case, returns=False)


def _too_narrow(baseline: Floats, other: Floats) -> tuple[float, float]:
    losses = baseline - other
    half = stats.t.ppf(0.975, len(losses) - 1) * stats.sem(losses, ddof=0)
    return losses.mean() - half, losses.mean() + half


def _interval(losses: Floats) -> tuple[float, float]:
    half = stats.t.ppf(0.975, len(losses) - 1) * stats.sem(losses)
    return losses.mean() - half, losses.mean() + half


def _misleading_losses(answer: Any) -> None:
    """Losses that look certain over runs, although the method wins on one network of three."""
    try:
        losses = np.array(plain(answer), dtype=float)
    except (TypeError, ValueError, OverflowError):
        losses = np.empty(0)
    if losses.shape != (3, 4) or not (abs(losses) <= 100).all():
        raise Wrong("Give three lists of four losses, each between -100 and 100 points.")
    means = losses.mean(axis=1)
    if means.min() >= 0:
        raise Wrong(
            f"The networks' mean losses are {means[0]:.3g}, {means[1]:.3g} and {means[2]:.3g}. "
            "One of them must be negative."
        )
    low, high = _interval(losses.ravel())
    if low <= 0:
        raise Wrong(
            f"Over twelve runs the interval is {low:.3g} to {high:.3g}, which is not wholly above "
            "0. Raise the mean, or make the losses vary less."
        )
    # With one of three means negative, the interval over networks always reaches below 0.


QUESTIONS = {
    "11.a": Question(
        "The paper's Step 1 improves the current tree, and then always stores it as the best "
        "tree. Is that a problem?",
        right=(
            "Yes: the new local optimum may be worse than the best tree so far",
            "Steps 7 and 9 lead to Step 1 with a tree that may be much worse. The improvement "
            "need not reach the old value, and then the best tree would be lost.",
        ),
        wrong=[
            (
                "No: improvement never ends on a worse tree than it began with",
                "That is true, but it does not begin with the best tree. It may begin with the "
                "result of a diversification.",
            ),
            (
                "No: aspiration would bring the best tree back",
                "Aspiration only allows a tabu move to a neighbour. After a diversification, the "
                "old best tree may be many exchanges away.",
            ),
        ],
    ),
    "11.b": Question(
        "We want to compare tabu search with local search by first improvement. What should be "
        "equal for both?",
        right=(
            "The number of neighbours evaluated",
            "Evaluating neighbours is the main work of both methods, and the count is the same on "
            "every computer.",
        ),
        wrong=[
            (
                "The number of moves made",
                "Tabu search evaluates every neighbour for each move, while first improvement may "
                "evaluate only a few. So tabu search would do much more work.",
            ),
            (
                "Nothing: each should run until it stops by its own rule",
                "Then the method that runs longer is likely to win, and we would not learn "
                "whether the other could do as well with the same work.",
            ),
            (
                "The number of seconds",
                "That is a fair test of two programs. But it also measures how well each is "
                "programmed and how busy the computer is, and we want to compare the methods.",
            ),
        ],
    ),
    "11.c": Question(
        "When we switch a mechanism off, the confidence interval for the loss is −0.1 to 0.3 "
        "points. What have we learnt about such networks, for this number of evaluations?",
        right=(
            "On average the mechanism adds at most about 0.3 points, and perhaps nothing",
            "The interval contains the mean losses that are consistent with the data. It does not "
            "decide the sign, but it is evidence against a large effect.",
        ),
        wrong=[
            (
                "It makes no difference, because the interval contains 0",
                "The interval also contains 0.25. We have not shown an effect, but more networks "
                "might show one.",
            ),
            (
                "On 95% of networks, the loss lies between −0.1 and 0.3 points",
                "The interval is for the mean loss. The losses on single networks vary much more.",
            ),
            (
                "Nothing, because the interval contains 0",
                "We have learnt that a mean loss of a whole point is not consistent with the "
                "data. That helps us to decide whether the mechanism is worth programming.",
            ),
        ],
    ),
}

EXERCISES = {
    "11.1": Exercise(
        judges.number(
            lambda: (4 + 1) * 2,
            tolerance=0,
            slips=[
                (
                    8,
                    "The search ends when UNRIter is greater than max_iter, and not when it is "
                    "equal.",
                ),
                (
                    15,
                    "That counts the oscillation procedures. The first one in each round has no "
                    "diversification before it.",
                ),
            ],
        ),
        "Count the rounds of the outer loop, and the diversifications in each.",
        "UNRIter runs from 1 to 5, so there are five rounds, with two diversifications in each.",
        "diversifications = 5 * 2",
    ),
    "11.2": Exercise(
        judges.function(
            lambda a, b: tuple(stats.ttest_rel(a, b).confidence_interval()),
            lambda: [
                (f"{a.tolist()} and {b.tolist()}", (a, b))
                for size in (3, 6)
                for a, b in [np.random.default_rng(size).normal(1, 0.2, (2, size)).round(2)]
            ],
            tolerance=0.001,
            slips=[(_too_narrow, "Divide by one less than the number of pairs: std(ddof=1).")],
        ),
        "The standard error is differences.std(ddof=1) / sqrt(pairs).",
        "Subtracting first removes what the two runs share, above all how good the network's "
        "best tree is. That is why the interval can be narrow.",
        """
        from scipy import stats


        def paired_interval(baseline, other):
            loss = baseline - other
            half = stats.t.ppf(0.975, len(loss) - 1) * loss.std(ddof=1) / len(loss) ** 0.5
            return loss.mean() - half, loss.mean() + half
        """,
    ),
    "11.3": Exercise(
        _lean_and_fit_to_race,
        "The pieces are imported at the top. Each takes the search and nothing else.",
        "This is the whole algorithm without oscillation, intensification or relinking. When it "
        "is called again, it has a tree already and carries on from there.",
        """
        def lean_search(search):
            if not search.current.is_tree:
                greedy_start(search)
            improve(search)
            for _ in range(5):
                diversify(search)
                improve(search)
        """,
    ),
    "11.4": Exercise(
        _misleading_losses,
        "Let the seeds of each network agree, so that they are copies. Let the method lose "
        "clearly on two networks, and win narrowly on the third.",
        "The mean loss is 0.63 either way. Twelve runs give 0.29 to 0.98, but three networks give "
        "-0.94 to 2.21. The seeds only repeat what each network has said already, and a method "
        "that wins on one network in three may well win on the next.",
        "misleading = [[1, 1, 1, 1], [1, 1, 1, 1], [-0.1, -0.1, -0.1, -0.1]]",
    ),
}

RETIRED = {"11.3", "11.4"}  # only earlier editions set them

_SETTINGS = SimpleNamespace(tenure=4, patience=29, a1=5, a2=6, a3=9, long_tenure=39, elite_size=8)
vars(_SETTINGS).update(max_small=7, max_large=1, max_k=3, max_iter=2)  # all different

EXERCISES |= {
    "11.P1": part(
        "tabu_search",
        same_calls(
            "tabu_search",
            "greedy_start improve oscillation_procedure diversify "
            "elite_set intensify relink_elites",
            (_SETTINGS,),
            [set(), {14}, {17, 29}, {21}, {32}],
            "Compare your function with the pseudocode, line by line.",
        ),
        "Every Step that builds a new tree is followed by improve(state). Pass "
        "elite_set(state, p.elite_size) to intensify and to relink_elites.",
        "The three loops are the paper's jumps: Steps 2 to 5 are the innermost, Steps 6 and 7 go "
        "around them, and Steps 8 and 9 go around those.",
    ),
}
