"""Chapter 4: its exercises, and what its text claims."""

import numpy as np
import oracles
import pytest
from answers import Answers, Edit, answers_test
from matplotlib.figure import Figure
from readers_curves import GOALS, LINE, SHAPES, check_the_figure, check_the_inequality, with_curves
from runner import run, run_cell
from scipy.optimize import brentq
from scipy.stats import norm

import frmst_lib as fr
from frmst_lib import views

ANSWERS = {
    "4.1": Answers(
        wrong=[("1.3", "1 - h"), ("-0.8", "left spreads"), ("1.9", "up to 85"), ("0.1", "sign")],
        right=["sp.Rational(-1, 10)", "np.float32(-0.1)"],
    ),
    "4.2": Answers(
        wrong=[
            (Edit("sp.sqrt", "-sp.sqrt"), "other root"),
            ("1 / h - 1", "t squared"),
            ("1 / (1 + t**2)", "holds t"),
            ("[-k_long_tail, k_long_tail]", "Pick the one"),
        ],
        right=["sp.Eq(sp.Symbol('k'), k_long_tail)", "'sqrt((1 - h) / h)'"],
    ),
    "4.3": Answers(
        wrong=[
            (Edit("(V4 + V4.T)", "2 * V4"), "not symmetric"),
            (Edit("V1 - k", "V1 + k"), "entry [0, 0]"),
            (Edit("k**2", "0.4 * k"), "k = 0.7"),
            (Edit("// 3", "/ 3"), "V1, V2, V4 = V[:m, :m]"),
            ("lambda V, k: V1 - k * (V4 + V4.T) + k**2 * V2", "Slice the blocks"),
        ],
        right=[
            "lambda V, k: possibility_Q(V, k).tolist()",
            "lambda V, k: sp.Matrix(possibility_Q(V, k))",
        ],
    ),
    "4.4": Answers(
        wrong=[
            (Edit("h <= (g0", "h >= (g0"), "Line 4"),
            (Edit("- sigma*Phi_inv(p))", "+ sigma*Phi_inv(p))"), "Line 4"),
            (Edit("/sigma >= Phi_inv(p)", "/sigma >= p"), "Line 2"),
            ("'h <= (g0 - m_d + (1 - h)*alpha - sigma*Phi_inv(p))/(g0 - g1)'", "stands alone"),
        ],
        right=[
            "'h <= (g0 - m_d + alpha - sigma*Phi_inv(p))/(g0 - g1 + alpha)'",
            "'1 - (m_d + sigma*Phi_inv(p) - g1)/(alpha + g0 - g1) >= h'",
        ],
    ),
}
test_answers = answers_test(ANSWERS)

GIVEN = ["at the level 0.75 by hand"]
STEADY = [0, 3, 4, 5]
CURVE = "L = 1 - t**2"


def quoted(chapter):
    villages, h = chapter["villages"], chapter["level"]
    net, g1, g0 = villages.network, round(villages.goal.full), round(villages.goal.none)
    d, a, b = (round(values[STEADY].sum()) for values in (net.center, net.left, net.right))
    k = round(brentq(lambda t: 1 - t - h, 0, 1), 9)
    g = round(brentq(lambda y: villages.goal.membership(y) - h, g1, g0))
    mean, variance = oracles.moments(villages, STEADY)
    sd, z = round(variance**0.5), oracles.z(villages, STEADY)
    yield f"we simulated {len(run('03')['scenarios']):,} scenarios"
    yield rf"centre $d = {d}$ and spreads $\alpha = {a}$ and $\beta = {b}$"
    yield f"from 1 at the cost {g1} to 0 at the cost {g0}. Is the possibility at least $h = {h}$"
    yield rf"\mu_G(y)) \ge {h}$$"
    yield f"both membership degrees are at least {h}"
    yield rf"${d} - {k} \cdot {a} = {mean:g}$ to ${d} + {k} \cdot {b} = {d + k * b:g}$"
    yield rf"${g0} - {h} \cdot {g0 - g1} = {g}$"
    yield rf"The cost {int(mean + g) // 2} lies in both, so $\Pi \ge {h}$"
    yield rf"with centre 99, the α-cut of the cost would begin at $99 - {k} \cdot {a} ="
    yield f"This is above {g}"
    yield f"$k = {k}$ and $g = {g}$"
    yield f"with mean {d} and standard deviation {sd}"
    yield rf"$W = d - {k} \cdot {a}$ is normal, with mean {mean:g} and standard deviation {sd}"
    yield f"the budget $g = {g}$"
    yield f"${g} - {mean:g} = {g - mean:.1f}$, so $z = {g - mean:.1f}/{sd} = {z:g}$"
    yield rf"\Pr(\Pi \ge {h}) = \Pr(W \le {g}) = \Phi({z:g}) = {norm.cdf(z):.3f}"
    yield f"each of {len(chapter['centres']):,} scenarios"

    loading = 2.5
    cov = fr.Covariance.factor(np.array([[sd, loading, 0]]).T, np.zeros(3))
    shared = villages.replace(network=fr.Network([("A", "B")], d, a, b, cov)).moments([0])[1]
    yield f"loading {sd} for the centre and {loading} for the spread"
    yield rf"{sd**2} - 2 \cdot {k} \cdot {sd * loading} + {k}^2 \cdot {loading**2} = {shared:g}"
    yield f"fallen from {sd} to {shared**0.5:g}"
    yield f"When the centre rises by {sd}, the spread rises by {loading}"

    first, second = best_for(1500), best_for(1450)
    yield f"slowly to {1400:,}"
    means = [round(oracles.moments(chapter["polska"], best.tree)[0]) for best in (first, second)]
    yield f"lower by ${means[0]} - {means[1]} = {means[0] - means[1]}$"
    for best, words in (first, "the saving raises"), (second, "it raises"):
        limit = round(best.problem.g)
        yield f"$g = {limit}$, {words} the slack from {limit - means[0]} to {limit - means[1]}"
    yield f"$1 - r > {h}$ holds for all $r$ below {k}"
    yield rf"$L^\ast({h}) = {k}$"
    yield f"Every cost up to {g1} satisfies our goal to degree 1, and the supremum chooses {g1}"
    yield f"centre {d} ± {sd} and a fixed left spread of {a}"
    yield f"$g_1 = {g1}$ and $g_0 = {g0}$"


@pytest.fixture(scope="module")
def chapter():
    return run("04")


def best_for(full):
    return fr.solve(run("04")["polska"].replace(goal=fr.Goal(full, full + 350)))


def test_the_definition_agrees_with_the_inequality(chapter):
    check_the_inequality(chapter, mean=83.4)
    check_the_figure(chapter, end=0, height=0.6, verdicts=(True, False))


def test_the_steps_are_proven_and_any_changed_sign_is_refuted(chapter):
    cell = chapter.cell("fr.check_steps")
    assert cell.value.statuses == ["proven", "proven"]
    signs = [at for at, letter in enumerate(cell.source) if letter in "+-"]
    assert len(signs) == 6
    for at in signs:
        source = cell.source[:at] + "+-"[cell.source[at] == "+"] + cell.source[at + 1 :]
        assert "refuted" in run_cell(source, {"fr": fr}, "<a changed sign>").value.statuses


def test_the_right_spreads_disappear(chapter):
    names = {str(symbol) for symbol in chapter["z"].free_symbols}
    assert names == {"g", "k", "x", "m_d", "m_alpha", "V1", "V2", "V4"}


def test_the_random_network_is_a_stronger_test_than_the_villages(chapter):
    assert all(chapter["net"].cov.block(i).all() for i in range(1, 7))
    assert not any(chapter["villages"].network.cov.block(i).any() for i in (2, 4))


def test_a_lower_budget_brings_more_leased_edges(chapter):
    polska = chapter["polska"]
    trees = [best_for(full).tree for full in range(1500, 1399, -10)]  # the slider's steps
    leased = [[polska.network.groups[j] for j in tree].count("leased") for tree in trees]
    assert leased == sorted(leased) and set(leased) == {1, 2, 3}
    first, second = (polska.moments(trees[i])[1] ** 0.5 for i in (0, 5))
    assert second / first == pytest.approx(2, abs=0.05)


def test_it_is_the_slack_that_decides(chapter):
    """With every price lowered as the goal is, the slack stays, and so does the tree."""
    polska = chapter["polska"]
    cheaper = polska.network.replace(center=polska.network.center - 100 / 11)
    same_slack = polska.replace(network=cheaper, goal=fr.Goal(1400, 1750))
    assert fr.solve(same_slack).tree == best_for(1500).tree != best_for(1400).tree


def test_the_levels_in_the_solution_of_the_fourth_exercise():
    for level, chance in (25 / 34, 0.5), (0.49, 0.95):
        found = fr.examples.villages(level=level).probability(STEADY)
        assert found == pytest.approx(chance, abs=0.005)


def check_curves(chapter, shape, goal, level, k, g):
    changes = (CURVE, f"L = {shape}"), (f"goal_curve = {LINE}", f"goal_curve = {goal}")
    found = with_curves(chapter, *changes, level=level)
    assert (found["k_number"], found["g_number"]) == pytest.approx((k, g), abs=1e-7)
    assert max(found["differences"]) < 5e-7


@pytest.mark.parametrize(
    ("shape", "goal", "k", "g"),
    [
        ("sp.exp(-t)", LINE, -np.log(0.6), 88),
        ("(1 - t)**2", LINE, 1 - 0.6**0.5, 88),
        ("1 - t**2", f"({LINE})**3", 0.4**0.5, 100 - 20 * 0.6 ** (1 / 3)),
    ],
)
def test_the_curves_that_the_text_suggests(chapter, shape, goal, k, g):
    check_curves(chapter, shape, goal, 0.6, k, g)


@pytest.mark.sweep
@pytest.mark.parametrize(("turn", "shape"), list(enumerate(SHAPES)))
def test_the_readers_own_curves(chapter, turn, shape):
    goal, level = list(GOALS)[turn % len(GOALS)], (0.6, 0.3, 0.85)[turn % 3]
    check_curves(chapter, shape, goal, level, SHAPES[shape](level), GOALS[goal](level))


@pytest.mark.parametrize(
    ("shape", "goal", "message"),
    [
        ("t", LINE, "must be 1 at 0, but it is 0"),
        ("2 - t", LINE, "must be 1 at 0, but it is 2"),
        ("1 + t", LINE, "strictly decreasing"),
        ("1 - y", LINE, "function of t"),
        ("1 - t**sp.Symbol('p')", LINE, "needs a number for p"),
        ("1 - t", "(y - g1) / (g0 - g1)", "curve must be 1 at"),
        ("1 - t", "(y - 90) / 30", "must fall"),
        ("1 - t", f"{LINE} / 2 + 0.5", "curve must be 0 at"),
    ],
)
def test_what_is_no_reference_function_or_goal_is_refused(chapter, shape, goal, message):
    with pytest.raises(fr.InputError, match=message):
        check_curves(chapter, shape, goal, 0.6, None, None)


@pytest.mark.sweep
@pytest.mark.parametrize("level", [0.3, 1])
def test_another_level_and_seed(level):
    played = run("04", ("level, seed = 0.6, 1", f"level, seed = {level}, 2"))
    check_the_inequality(played, mean=89 - (1 - level) * 14)


def drawn(explorer, **values):
    figure = Figure()
    explorer._draw(figure, **values)
    return [text.get_text() for text in figure.axes[1].get_legend().get_texts()]


def test_the_explorer_keeps_the_curve_of_the_goal():
    cubic = fr.Goal(80, 100, lambda y: ((100 - y) / 20) ** 3)
    explorer = views.best_tree_explorer(fr.examples.villages().replace(goal=cubic))
    assert drawn(explorer, h=0.125, g1=90)[-1] == "g = 100"


def test_the_explorer_draws_costs_that_are_certain():
    network = fr.Network([("A", "B"), ("B", "C"), ("A", "C")], [4, 5, 6])
    explorer = views.best_tree_explorer(fr.Problem(network, fr.Goal(8, 12)))
    assert drawn(explorer, h=0.5, g1=8)[0].startswith("best: 100")
