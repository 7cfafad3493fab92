"""Chapter 5: its exercises, and what its text claims."""

import numpy as np
import oracles
import pytest
from answers import Answers, Edit, answers_test
from matplotlib.figure import Figure
from readers_curves import SHAPES, check_the_figure, check_the_inequality, with_curves
from runner import run
from scipy.stats import norm

import frmst_lib as fr

ANSWERS = {
    "5.1": Answers(
        wrong=[
            ("d + (1 - h) * beta", "the level 1 - h"),
            ("d + k * beta", "holds k. Write it in the plain symbols beta, d, h"),
            ("d - h * beta", "the right value is"),
            ("d + sp.Function('R_star')(1 - h) * beta", "holds R_star"),
        ],
        right=["sp.solve((y - d) / beta - h, y)", "'y = d + h*beta'"],
    ),
    "5.2": Answers(
        wrong=[
            (Edit("+ 2", "- 2"), "sign"),
            ("v1 + 2 * k * v4 + k**2 * v2", "left spreads"),
            (Edit("2 * k", "k"), "twice"),
            ("v1 + k**2 * v3", "correlated"),
            ("V1 + k * (V5 + V5.T) + k**2 * V3", "small v"),
        ],
        right=[
            "sp.Matrix([[1, k]]) * sp.Matrix([[v1, v5], [v5, v3]]) * sp.Matrix([1, k])",
            "'v1 + 2*k*V_5 + k^2*v3'",
        ],
    ),
    "5.3": Answers(
        wrong=[
            ("-sp.log(h)", "R*(1 - h)"),
            ("sp.log(1 - h)", "the right value is"),
            ("-sp.log(sp.Max(1 - h, 0.15))", "the right value is"),
        ],
        right=["sp.solve(sp.exp(-t) - (1 - h), t)", "sp.Eq(k, -sp.log(1 - h))", "'-np.log(1 - h)'"],
    ),
    "5.4": Answers(
        wrong=[
            ("0.55", "right spread"),
            ("0.392", "rounding"),
            ("39.3", "percentage"),
            ("17 / 28", "too high"),
        ],
        right=[
            "0.393",
            "sp.solve(100 - 20 * h - (89 + 8 * h), h)",
            "sp.Eq(h, sp.Rational(11, 28))",
        ],
    ),
    "5.5": Answers(
        wrong=[
            (Edit("m_d + h", "m_d - h"), "counterexample"),
            (Edit("np.sqrt(x @ Q @ x)", "(x @ Q @ x)"), "counterexample"),
            (
                Edit(
                    "return (g - c @ x) / np.sqrt(x @ Q @ x)",
                    "print((g - c @ x) / np.sqrt(x @ Q @ x))",
                ),
                "in place of print",
            ),
            (Edit("h**2", "k**2"), "sympy symbol"),
            (Edit("c @ x", "c[len(x)]"), "in necessity_z: return (g - c[len(x)])"),
        ],
        right=[Edit("(V5 + V5.T)", "2 * V5"), Edit("np.sqrt(x @ Q @ x)", "np.sqrt([[x @ Q @ x]])")],
    ),
    "5.6": Answers(
        wrong=[
            ("(85, 40)", "not negative"),
            ("(96, 2)", "gives 0.023"),
            ("(90, 1000)", "gives 0.841"),
            ("(96, -40)", "cannot be negative"),
            ("96", "Give a pair"),
            ("(d, 40)", "plain numbers"),
            ("(np.nan, 40)", "plain numbers"),
        ],
        right=["[100, 50]", "np.array([94.5, 100])", "(sp.Integer(120), 1e3)"],
    ),
}
test_answers = answers_test(ANSWERS)

GIVEN = [
    r"the budget is $g = 90$, and that there are only two trees. The first has $W = 95 \pm 2$, and "
    r"the second has $W = 97 \pm 14$",
    "The level is not 0.5",
]
STEADY = [0, 3, 4, 5]
CURVE = "R = 1 - t**2"
AGREED = 0.5  # the level at which both models choose one tree


def quoted(chapter):
    villages, h = chapter["villages"], chapter["level"]
    net, g1, g0 = villages.network, round(villages.goal.full), round(villages.goal.none)
    d, a, b = (round(values[STEADY].sum()) for values in (net.center, net.left, net.right))
    g, low = round(g0 - h * (g0 - g1)), round(1 - h, 9)
    mean, variance = oracles.moments(villages, STEADY)
    sd, z = round(variance**0.5), oracles.z(villages, STEADY)
    yield rf"centre $d = {d}$ and spreads $\alpha = {a}$ and $\beta = {b}$"
    yield f"from 1 at the cost {g1} to 0 at the cost {g0}. Is the necessity at least $h = {h}$"
    yield rf"\mu_G(y)) \ge {h}$$ The lowest value is at least {h}"
    yield rf"$1 - \mu_Y(y) \ge {h}$, or $\mu_G(y) \ge {h}$"
    yield rf"the same as $\mu_Y(y) \le {low}$"
    for y in 82, 95, 93:
        plausible, good = np.interp(y, [d - a, d, d + b], [0, 1, 0]), (g0 - y) / (g0 - g1)
        result = "**fails** both conditions"
        if good >= h:
            result = rf"passes, because $\mu_G \ge {h}$"
        elif plausible <= low:
            result = rf"passes, because $\mu_Y \le {low}$"
        yield f"| {y} | {plausible:g} | {good:g} | {result} |"
    yield f"so $N < {h}$. Notice that the cost {y} matters"
    yield f"at most $g = {g}$"
    yield rf"$1 - h = {low}$. It ends at ${d} + {h} \cdot {b} = {mean:g}$, which is above {g}"
    yield rf"with centre 80, it would end at $80 + {h} \cdot {b} ="
    yield f"here $k = {villages.k:g}$, while the optimist had $k = {low}$"
    yield rf"$W = d + {h} \cdot {b}$ is normal, with mean {mean:g} and standard deviation {sd}"
    yield rf"\Pr(N \ge {h}) = \Phi\left(\frac{{{g} - {mean:g}}}{{{sd}}}\right) = \Phi({z:g})"
    yield f"= {norm.cdf(z):.3f}"
    loading = 2.5
    cov = fr.Covariance.factor(np.array([[sd, 0, loading]]).T, np.zeros(3))
    shared = villages.replace(network=fr.Network([("A", "B")], d, a, b, cov)).moments([0])[1]
    yield f"raises the centre by {sd} and the spread by {loading}"
    yield rf"${sd} + {h} \cdot {loading} = {shared**0.5:g}$"

    models, tree = (chapter["optimist"], chapter["pessimist"]), chapter["trees"]["optimist's"]
    yield f"Polish network, at the level {models[0].level}"
    yield f"Move the slider to {AGREED}"
    before, after = (round(model.g - oracles.moments(model, tree)[0]) for model in models)
    yield f"falls from {before} to about {after}"
    yield f"${before} - {after} = {chapter['extra']}$"
    for centre, width in (95, 2), (97, 14):
        yield f"$z = {90 - centre}/{width} = {(90 - centre) / width}$"
    yield f"centre {d} ± {sd} and the right spread {b}"
    yield f"$g_1 = {g1}$ and $g_0 = {g0}$"


@pytest.fixture(scope="module")
def chapter():
    return run("05")


def test_the_definition_agrees_with_the_inequality(chapter):
    check_the_inequality(chapter, mean=93.8)
    check_the_figure(chapter, end=1, height=0.4, verdicts=(False, True))


def test_the_left_spreads_disappear(chapter):
    names = {str(symbol) for symbol in chapter["z"].free_symbols}
    assert names == {"g", "k", "x", "m_d", "m_beta", "V1", "V3", "V5"}
    assert all(chapter["net"].cov.block(i).all() for i in range(1, 7))


@pytest.mark.parametrize(("level", "detected"), [(0.6, True), (0.5, False)])
def test_the_comparison_detects_the_wrong_level_unless_it_is_one_half(chapter, level, detected):
    slip = 'fr.derive("necessity", R)', 'fr.derive("possibility", R)'  # solves R(t) = h
    assert (max(with_curves(chapter, slip, level=level)["differences"]) > 1e-6) == detected


def test_the_pessimist_takes_one_more_leased_edge_at_much_the_same_deviations(chapter):
    groups = chapter["optimist"].network.groups
    leased = [[groups[j] for j in tree].count("leased") for tree in chapter["trees"].values()]
    assert leased[1] == leased[0] + 1
    deviations = chapter["table"]["standard deviation"].tolist()
    assert deviations[:2] == pytest.approx(deviations[2:], rel=0.03)


def test_the_lost_slack_is_the_cause_in_both_directions(chapter):
    assert chapter.cell("richer =").text.endswith("True\n")
    poorer = fr.Goal(1500 - chapter["extra"], 1850 - chapter["extra"])
    leased = chapter["optimist"].network.groups
    tree = fr.solve(chapter["optimist"].replace(goal=poorer)).tree
    assert [leased[j] for j in tree].count("leased") > 1


def test_the_two_agree_at_one_half_and_the_pessimist_is_never_ahead(chapter):
    chapter.cell("measures_explorer").value._draw(figure := Figure(), h=AGREED)
    hopeful, wary = (line.get_ydata() for line in figure.axes[2].lines[0:3:2])
    assert len(wary) == 20 and np.less_equal(wary, hopeful).all()
    first, second = (fr.solve(chapter[p].replace(level=AGREED)) for p in ("optimist", "pessimist"))
    assert first.tree == second.tree


@pytest.mark.parametrize("measure", ["possibility", "necessity"])
@pytest.mark.parametrize(("centre", "variance_helps"), [(110, True), (70, False)])
def test_variance_helps_only_when_the_slack_is_negative(measure, centre, variance_helps):
    twins = fr.Network([("A", "B")] * 2, centre, 4, 4, fr.Covariance.independent([2, 14]))
    assert fr.solve(fr.Problem(twins, fr.Goal(80, 100), 0.5, measure)).tree == [variance_helps]


def test_an_endless_tail_is_refused_at_level_one(chapter):  # exercise 5.3
    with pytest.raises(fr.InputError, match="unbounded"):
        with_curves(chapter, (CURVE, "R = sp.exp(-t)"), level=1)


def test_the_answer_to_5_6_rests_on_negative_spreads():
    link = fr.Network([("A", "B")], 96, 4, 4, fr.Covariance.independent(2, 0, 40))
    optimist = fr.Problem(link, fr.Goal(80, 100), 0.5)
    pessimist = optimist.replace(measure="necessity")
    chances = [problem.probability([0]) for problem in (optimist, pessimist)]
    assert np.round([*chances, pessimist.negative_spread_probability([0])], 2).tolist() == [
        0.02,
        0.35,
        0.46,
    ]
    centres, spreads = np.random.default_rng(0).normal([96, 4], [2, 40], (20_000, 2)).T
    assert np.mean(centres + 0.5 * np.maximum(spreads, 0) <= 90) < chances[0]


@pytest.mark.parametrize(
    "shape", [pytest.param(s, marks=[] if s == "(1 - t)**2" else pytest.mark.sweep) for s in SHAPES]
)
def test_the_readers_own_reference_function(chapter, shape):
    found = with_curves(chapter, (CURVE, f"R = {shape}"))
    assert found["k_number"] == pytest.approx(SHAPES[shape](0.4), abs=1e-7)
    assert max(found["differences"]) < 5e-7


@pytest.mark.sweep
def test_another_level_and_seed():
    played = run("05", ("level, seed = 0.6, 1", "level, seed = 0.3, 2"), until="sp.lambdify")
    check_the_inequality(played, mean=89 + 0.3 * 8)
