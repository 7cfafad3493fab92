"""Chapter 3: its exercises, and what its text claims."""

import numpy as np
import oracles
import pytest
from answers import Answers, Edit, answers_test
from matplotlib.figure import Figure
from runner import run
from scipy.stats import norm

import frmst_lib as fr
from frmst_lib import views

WITH_SYMPY = """
import sympy as sp
d, h, alpha, beta, g0, g1 = sp.symbols("d h alpha beta g0 g1")
Pi, N = (g0 - d + alpha) / (g0 - g1 + alpha), (g0 - d) / (g0 - g1 + beta)
largest_centre = """

ANSWERS = {
    "3.1": Answers(
        wrong=[
            ("0.267", "right spread"),
            ("0.6", "possibility"),
            ("33.3", "percentage"),
            ("0.33", "nearest 0.001"),
        ],
        right=["0.333", "__import__('sympy').Rational(1, 3)", "'33.3%'"],
    ),
    "3.2": Answers(
        wrong=[
            (WITH_SYMPY + "sp.solve(N - h, d)[0]", "holds beta"),
            ("'g0 - h * (g0 - g1)'", "no spread"),
            ("'g0 - h * (g0 - g1) - (1 - h) * alpha'", "Check a sign"),
            ("'g0 - h * (g0 - g1) + h * alpha'", "the right value is"),
            (WITH_SYMPY + "sp.Eq(Pi, h)", "Solve it"),
        ],
        right=[
            WITH_SYMPY + "sp.solve(sp.Eq(Pi, h), d)",
            WITH_SYMPY + "sp.solve(Pi - h, d, dict=True)",
            WITH_SYMPY + "sp.Eq(d, sp.solve(Pi - h, d)[0])",
            "'d = (1 - h)*(g0 + alpha) + h*g1'",
        ],
    ),
    "3.3": Answers(
        wrong=[
            (Edit("1 - goal", "goal"), "expected"),
            ("lambda *given: 1 - possibility(*given)", "both be possible"),
            (Edit("np.minimum", "np.multiply"), "expected"),
            (Edit(".max()", ""), "expected"),
            ("lambda *given: 100 * possibility_of_missing(*given)", "For "),
        ],
        right=[
            "lambda *given: round(possibility_of_missing(*given), 3)",
            "lambda c, g: max(map(min, c.membership(y := grid(c, g)), 1 - g.membership(y)))",
            Edit("np.linspace(low, high, 20_000)", "np.linspace(60, 120, 6001)"),
        ],
    ),
    "3.4": Answers(
        wrong=[
            ("[0, 0.5, 1, 0.5, 0]", "proof applies"),
            ("[0, 0.4, 0.8, 0.4, 0]", "necessity is 0.5 and the possibility 0.5"),
            ("[0.6] * 5", "lower still"),
            ("[0, 0, 0, 0, 0]", "no cost at all"),
            ("[0, 0, 2, 0, 0]", "from 0 to 1"),
            ("[0.2, 0.2]", "five membership degrees"),
        ],
        right=["(0.9, 0, 0, 0, 0)", "np.full(5, 0.3)"],
    ),
    "3.5": Answers(
        wrong=[
            ("0.638", "for the possibility"),
            ("0.3625", "leaves out the right spreads"),
            ("0.28", "nearest 0.001"),
            ("1 - torn_at", "too high"),
        ],
        right=["0.284", "'29/102'"],
    ),
}
test_answers = answers_test(ANSWERS)

GIVEN = [
    "only the costs 80, 85, 90, 95 and 100 can occur",
    "centre 92, left spread 10 and right spread 4",
]
MEASURES = "possibility", "necessity"
PESSIMIST = 'measure = "possibility"', 'measure = "necessity"'


def quoted(chapter):
    cost, goal, level = chapter["cost"], chapter["goal"], chapter["level"]
    d, a, b, g1, g0 = map(round, (cost.center, cost.left, cost.right, goal.full, goal.none))
    width = g0 - g1

    def degrees(y):
        return np.interp(y, [d - a, d, d + b], [0, 1, 0]), np.interp(y, [g1, g0], [1, 0])

    yield f'will cost "about {d}"'
    yield f"not much more than {g1}, and certainly less than {g0}"
    yield rf"$d = {d}$, $\alpha = {a}$ and $\beta = {b}$"
    yield f"up to $g_1 = {g1}$, and 0 for costs of $g_0 = {g0}$"
    yield f"the cost is exactly {d}"
    minima = {y: min(degrees(y)) for y in (80, 85, 89)}
    best = max(minima, key=minima.get)
    for y, least in minima.items():
        bold = "**" * (y == best)
        yield "| {} | {:.2g} | {:.2g} | {}".format(y, *degrees(y), f"{bold}{least:.2g}{bold} |")
    yield f"three costs, {best} has the best balance"
    for y, style in (89, "{:.2g}"), (92, "**{:.2f}**"), (97, "{:.2g}"):
        plausible, good = degrees(y)
        most = style.format(max(1 - plausible, good))
        yield f"| {y} | {1 - plausible:.2g} | {good:.2f} | {most} |"
    yield f"The cost {d + b} is unsatisfactory"
    yield f"The cost {drawn(cost, goal, 'necessity')[0]:.0f} is a greater problem"
    possibility, necessity = both(chapter, cost, goal)
    yield rf"{necessity:.3f} \le {degrees(d)[1]:.2f} \le {possibility:.3f}"
    line = f"{g0} - {width}h$"
    yield f"at the cost ${line}"
    yield f"starts at ${d} - {a} = {d - a}$, and has height $h$ at ${d - a} + {a}h$"
    yield rf"${d - a} + {a}h = {line}, so $\Pi = {g0 - d + a}/{width + a} = {possibility:.3f}$"
    yield f"starts to rise at {d}, and has height $h$ at ${d} + {b}h$"
    yield f"${d} + {b}h = {line}, so $N = {g0 - d}/{width + b} = {necessity:.3f}$"
    dear = both(chapter, fr.FuzzyNumber(94, a, b), goal)[0]
    yield f"is 94 in some scenario, its possibility there is only ${g0 - 94 + a}/{width + a} ="
    yield f"= {dear:.2f}$"

    network, trees = chapter["network"], chapter["trees"]
    centres = {}
    for name, tree in trees.items():
        centres[name] = f"{network.center[tree].sum():g} ± {np.linalg.norm(chapter['sd'][tree]):g}"
        yield f"{centres[name]} for the {name}"
        right = network.right[tree].sum()
        yield f"The {name} has the centre {centres[name]} and the right spread {right:g}"
    yield f"possibility of at least {level} more often"
    yield f"We simulate {len(chapter['scenarios']):,} scenarios"
    yield f"the steady tree reaches {level} more often"
    yield f'what "level {level}" means'
    yield "is 90, then $h = {:g}$. If it is 86, then $h = {:g}$".format(*degrees([90, 86])[1])
    yield rf"$\Pi \ge 0.7$ only means that some cost of at most {g0 - 0.7 * width:g}"
    yield r"$\mu_Y$ of at least 0.7"
    yield f"best of the {len(list(oracles.spanning_trees(network)))} trees"
    won = winners(chapter)
    yield "At levels {} and {} the steady tree".format(*won["steady tree"])
    yield "at {} the mean-cost tree is the best".format(*won["mean-cost tree"])
    pessimist = chapter["problem"].replace(measure="necessity")
    steady, cheap = (norm.cdf(oracles.z(pessimist, tree)) for tree in trees.values())
    yield f"At $h = {level}$, the steady tree now succeeds with probability {steady:.0%}"
    yield f"the mean-cost tree with {cheap:.0%}"
    yield f"take $g_1 = {g1}$ and $g_0 = {g0}$"


@pytest.fixture(scope="module")
def chapter():
    return run("03")


def winners(chapter):
    """The levels of the chapter's table at which each of its two trees is the best of all."""
    problems = [chapter["problem"].replace(level=h) for h in (0.3, 0.5, 0.6, 0.7, 0.9)]
    return {
        name: [p.level for p in problems if oracles.z(p, tree) == oracles.best_z(p)]
        for name, tree in chapter["trees"].items()
    }


def probabilities(chapter):
    rows = chapter.cell("level   best tree").text.replace("%", "").splitlines()[1:]
    return np.array([row.split()[-3:] for row in rows], dtype=float)


def both(chapter, cost, goal):
    return chapter["possibility"](cost, goal), chapter["necessity"](cost, goal)


def drawn(cost, goal, measure):
    """The dot in the picture of a degree, and the range of costs on show."""
    views.draw_degree(ax := Figure().subplots(), cost, goal, measure)
    return *ax.lines[-1].get_xydata()[0], ax.get_xlim()


@pytest.mark.parametrize(
    ("cost", "goal", "right"),
    [
        ((89, 14, 8), (80, 100), (25 / 34, 11 / 28)),
        ((50, 10, 20), (45, 65), (5 / 6, 0.375)),
        ((89.123, 0, 0), (80, 100), (0.54385, 0.54385)),
        ((5000, 1000, 2000), (4500, 6500), (5 / 6, 0.375)),
        ((0.5, 0.1, 0.2), (0.45, 0.65), (5 / 6, 0.375)),
        ((80, 14, 8), (80, 100), (1, 20 / 28)),
        ((81, 14, 8), (80, 100), (33 / 34, 19 / 28)),
        ((73, 14, 8), (80, 100), (1, 27 / 28)),
        ((72, 14, 8), (80, 100), (1, 1)),
        ((89, 20, 8), (80, 100), (31 / 40, 11 / 28)),
        ((89, 14, 20), (80, 100), (25 / 34, 11 / 40)),
        ((900, 14, 8), (80, 100), (0, 0)),
    ],
)
def test_grids_and_pictures_follow_the_cost_and_the_goal(chapter, cost, goal, right):
    cost, goal = fr.FuzzyNumber(*cost), fr.Goal(*goal)
    assert both(chapter, cost, goal) == pytest.approx(right, abs=2e-4)
    for measure, side, degree in zip(MEASURES, (-1, 1), right, strict=True):
        y, height, (low, high) = drawn(cost, goal, measure)
        assert height == pytest.approx(degree, abs=5e-4)
        assert low < y < high
        assert side * (y - cost.center) >= 0


def test_a_picture_of_an_unknown_measure_is_refused(chapter):
    with pytest.raises(fr.InputError, match="Possibility"):
        drawn(chapter["cost"], chapter["goal"], "Possibility")


@pytest.mark.parametrize("shape", fr.SHAPES)
def test_the_measures_bracket_the_centre_for_any_shape_and_goal(chapter, shape):
    goal = fr.Goal(80, 100, lambda y: ((100 - y) / 20) ** 2)
    problem = chapter["problem"].replace(goal=goal, left_shape=shape, right_shape=shape)
    for figures in np.random.default_rng(0).uniform([60, 0, 0], [120, 20, 20], (8, 3)):
        found = both(chapter, fr.FuzzyNumber(*figures, shape, shape), goal)
        assert found[1] <= goal.membership(figures[0]) <= found[0]
        bisected = (
            fr.degrees(problem, *figures),
            fr.degrees(problem.replace(measure="necessity"), *figures),
        )
        assert found == pytest.approx(bisected, abs=1e-3)


def test_the_order_fails_without_a_fully_plausible_cost(chapter):
    class Faint(fr.FuzzyNumber):
        def membership(self, y):
            return 0.3 * super().membership(y)

    possibility, necessity = both(chapter, Faint(89, 14, 8), chapter["goal"])
    assert necessity > possibility + 0.3


def test_the_two_formulas_and_the_duality_agree_with_the_definitions(chapter):
    goal, y = chapter["goal"], np.linspace(30, 150, 24_001)
    for d, a, b in np.random.default_rng(0).uniform([60, 2, 2], [120, 20, 20], (20, 3)):
        cost = fr.FuzzyNumber(d, a, b)
        possibility, necessity = both(chapter, cost, goal)
        formulas = np.clip([(100 - d + a) / (20 + a), (100 - d) / (20 + b)], 0, 1)
        assert (possibility, necessity) == pytest.approx(formulas, abs=0.002)
        missing = np.minimum(cost.membership(y), 1 - goal.membership(y)).max()
        assert necessity == pytest.approx(1 - missing, abs=0.003)


def test_only_the_third_objective_prefers_the_steady_tree(chapter):
    table, found = chapter.cell("ranking = {}").value, chapter["found"]
    assert table.idxmax(axis=1).tolist() == ["mean-cost tree", "mean-cost tree", "steady tree"]
    assert (found["mean-cost tree"] == 1).mean() > 5 * (found["steady tree"] == 1).mean() > 0


def test_the_steady_tree_wins_only_because_it_is_steadier(chapter):
    problem = chapter["problem"]
    alike = problem.network.replace(cov=fr.Covariance.independent([2.5] * 7))
    steady, gamble = map(problem.replace(network=alike).probability, chapter["trees"].values())
    assert gamble > steady


def test_a_success_does_not_keep_the_centre_within_the_limit(chapter):  # question 3.b
    centres = chapter["scenarios"][:, chapter["steady"]].sum(axis=1)
    assert round((centres <= 90).mean(), 2) == 0.58
    assert np.array_equal(chapter["found"]["steady tree"] >= 0.5, centres - 14 / 2 <= 90)


def test_other_trees_win_in_between(chapter):
    assert winners(chapter) == {"steady tree": [0.3, 0.5], "mean-cost tree": [0.9]}


def test_the_pessimist_gambles_first_because_his_budget_is_tighter(chapter):
    """With no spreads both have the same budget for the centre, and turn at the same level."""

    def turns_at(problem):
        steady, gamble = chapter["trees"].values()
        at = (problem.replace(level=h) for h in np.arange(1, 101) / 100)
        return next(p.level for p in at if p.z(gamble) > p.z(steady))

    problems = [chapter["problem"].replace(measure=m) for m in MEASURES]
    assert [turns_at(problem) for problem in problems] == [0.64, 0.29]
    crisp = chapter["network"].replace(left=0, right=0)
    assert [turns_at(problem.replace(network=crisp)) for problem in problems] == [0.37, 0.37]


def test_the_pessimist_raises_no_probability(chapter):
    changed = run("03", PESSIMIST)
    assert (probabilities(changed) < probabilities(chapter)).all()
    assert probabilities(changed)[1, 1:].round().tolist() == [27, 53]
    assert all((changed["found"][name] <= found).all() for name, found in chapter["found"].items())


@pytest.mark.sweep
def test_another_goal_level_and_seed():
    chapter = run(
        "03",
        ("full=80, none=100", "80, 110, lambda y: ((110 - y) / 30) ** 2"),
        ("level = 0.5", "level = 0.25"),
        ("seed = 0", "seed = 4"),
        PESSIMIST,
    )
    for name, tree in chapter["trees"].items():
        simulated = (chapter["found"][name] >= 0.25).mean()
        assert simulated == pytest.approx(chapter["problem"].probability(tree), abs=0.006)
