"""Chapter 2: its exercises, and what its text claims."""

import numpy as np
import pytest
from answers import Answers, Edit, answers_test
from matplotlib.figure import Figure
from runner import run

import frmst_lib as fr

SYMPY = "__import__('sympy')"  # the chapter does not import it, but a reader may

ANSWERS = {
    "2.1": Answers(
        wrong=[
            ("22", "linear reference function"),
            ("18", "left end"),
            ("(18, 24)", "holds 2"),
            ("20 + 0.75**0.5 * 8", "not t**2"),
            ("4", "distance from the centre"),
        ],
        right=[f"{SYMPY}.Integer(24)", "np.array([[24.0]])"],
    ),
    "2.2": Answers(
        wrong=[
            (Edit("d + alpha", "d - alpha"), "For cut(10, 2, 3, 0.5)"),
            (Edit("np.sqrt(-np.log(h))", "np.sqrt(np.log(h))"), "nan"),
            (Edit("np.sqrt(-np.log(h))", "-np.log(h)"), "you need t"),
            ("lambda *given: cut(*given)[::-1]", "expected [8.6137, 12.498]"),
            (Edit("alpha * np.log(h)", f"alpha * np.log({SYMPY}.Symbol('h'))"), "sp.log"),
        ],
        right=[
            "lambda *given: np.round(cut(*given), 3)",
            f"lambda d, a, b, h: [d + a * (t := {SYMPY}.log(h)), d + b * {SYMPY}.sqrt(-t)]",
        ],
    ),
    "2.3": Answers(
        wrong=[
            (Edit("r*(r - 1)", "r*(r - 1)/2"), "twice"),
            ("'r * s**2'", "independent"),
            ("'r * s**2 + r**2 * rho * s**2'", "counts the diagonal"),
            ("'r * s**2 + 2 * rho * s**2'", "the right value is"),
        ],
        right=[f"{SYMPY}.factor(total_variance)", "'r s^2 (1 + (r - 1) rho)'"],
    ),
    "2.4": Answers(
        wrong=[
            ("(43.5, 6.5, 6.5, 4.1)", "in the middle"),
            ("(40, 37, 50, 4.1)", "the ends"),
            ("(40, 10, 3, 4.1)", "lower costs"),
            ("(40, 11, 18, 0)", "Wages do not affect"),
            ("(40, 3, 10, 8)", "how many standard deviations"),
            ("(40, 3, 10, 8 / 1.645)", "how many standard deviations"),
            ("(40, 3, 10)", "four numbers"),
        ],
        right=["[40, 3, 10, 4]", "np.array([40, 3, 10, 4.1])"],
    ),
    "2.5": Answers(
        wrong=[
            (Edit("alpha <= 1/h", "alpha >= 1/h"), "Line 2"),
            ("'y >= d - (1 - h)*alpha'", "refuted"),
            ("'y >= d - alpha/h'", "refuted"),
            ("'d - y <= (1/h - 1)*alpha'", "stands alone"),
        ],
        right=[
            "'y >= d + alpha - alpha/h'",
            "['alpha >= h*(alpha+d-y)', 'd - alpha*(1-h)/h <= y']",
        ],
    ),
    "2.6": Answers(
        wrong=[
            ("F[:3]", "Pipe 2 must be steadier"),
            ("np.diag([3, 3, 1])", "variance 18"),
            ("[[3, 0], [3, 0], [0, 1]]", "cancel"),
            ("[[1, 0], [-1, 0], [0, 1]]", "Pipe 2 must be steadier"),
            ("[[3, -3, 0], [0, 0, 1]]", "three rows"),
            ("[[3], [-3], [0, 1]]", "rows of one length"),
        ],
        right=["[2, -2, 0]", "np.array([[4, 1, 0], [-3, 0, 0], [0, 0, 2]])"],
    ),
}
test_answers = answers_test(ANSWERS)

GIVEN = [
    "has centre 20, left spread 4 and right spread 8",
    "α-cut at level 0.75?",
    "cost about 40. It will not be below 37 or above 50. With probability 95%",
]


def quoted(chapter):
    d, alpha, beta, second = (chapter[name] for name in ("d", "alpha", "beta", "second"))
    low, high = d - alpha, d + beta

    def mu(y, centre=d, left=alpha, right=beta):
        return np.interp(y, [centre - left, centre, centre + right], [0, 1, 0])

    yield f"cost about {d}. It will be more than {low}, and less than {high}"
    yield f'probabilities for "about {d}"'
    yield f"A cost of {d} fits perfectly"
    yield f"Costs of {low} or less, and of {high} or more"
    yield f"give {mu(25)} for a cost of 25"
    yield f'so "about {d}" is called'
    yield f"**centre** $d = {d}$"
    yield rf"\alpha = {d} - {low} = {alpha}"
    yield rf"\beta = {high} - {d} = {beta}"
    yield f"A cost of {d + beta / 2:g} is half a right spread"
    yield f"a cost of {d - alpha / 2:g} is half a left spread"
    yield f"Both have membership degree {mu(d - alpha / 2)}"
    h = 0.75
    yield f"at least {h}? The function $1 - t$ falls to {h} at $t = {1 - h}$"
    yield rf"${d} - {1 - h} \cdot {alpha} = {d - (1 - h) * alpha}$ to ${d} + {1 - h} \cdot {beta} ="

    other = second.center, second.left, second.right
    yield '"about {:g}", with left spread {:g} and right spread {:g}'.format(*other)
    yield "a total cost of 43 for"
    s = np.linspace(low, high, 801)
    best = np.minimum(mu(s), mu(43 - s, *other)).max()
    yield f"The total 43 has membership degree {best:.2g}"
    for s in 22, 23, 23.5, 24:
        a, b = mu(s), mu(43 - s, *other)
        least = f"**{best:.2g}**" if np.isclose(min(a, b), best) else f"{min(a, b):.2g}"
        yield f"| {s} + {43 - s} | {a:.2g} | {b:.2g} | {least} |"

    u, v, w = chapter["F"][:3]
    yield f"$u = {u[0]:g}S + {u[1]:g}T$"
    yield f"$u + v = {u[0] + v[0]:g}S + {u[1]:g}T$"
    yield f"This is {2 * u @ v:g} more than ${u @ u:g} + {v @ v:g} = {u @ u + v @ v:g}$"
    yield f"$uv = {u[0] * v[0]:g}S^2 + {u[1] * v[0]:g}ST$"
    yield f"So the covariance is {u @ v:g}"
    yield f"with loading {w[2]:g}. So it has variance {w @ w:g}"
    yield r" \\ ".join(" & ".join(f"{a @ b:g}" for b in (u, v, w)) for a in (u, v, w))
    yield f"${u @ u:g} + {u @ v:g} + {v @ u:g} + {v @ v:g} = {(u + v) @ (u + v):g}$"
    yield rf"by ${chapter['rain'][7]}\, T$"
    V = chapter["V"]
    yield rf"have covariance {V[0, 4]:g}, while $d_1$ and $\alpha_0$ have covariance {V[1, 3]:g}"


@pytest.fixture(scope="module")
def chapter():
    return run("02")


def curves(explorer, panel):
    """The lines of one of an explorer's panels, as its controls stand."""
    explorer._draw(figure := Figure(), **explorer.values)
    return [line.get_xydata() for line in figure.axes[panel].lines]


def test_two_of_the_four_reference_functions_never_reach_zero():
    assert [bool(shape(5) > 0) for shape in fr.SHAPES.values()] == [False, False, True, True]


@pytest.mark.parametrize(("h", "ends"), [(0.01, "20.02 to 27.94"), (1, "22.00 to 22.00")])
def test_the_cut_at_other_levels(h, ends):
    chapter = run("02", ("h = 0.25", f"h = {h}"), until="# Figure: The α-cut at level h")
    assert chapter.cell("from the definition").text.count(ends) == 2


@pytest.mark.parametrize(
    ("shapes", "adds"),
    [(("linear",) * 2, True), (("quadratic",) * 2, True), (("linear", "quadratic"), False)],
)
def test_spreads_add_only_with_a_common_reference_function(chapter, shapes, adds):
    first, second = (
        fr.FuzzyNumber(*numbers, shape, shape)
        for numbers, shape in zip([(22, 2, 6), (19, 4, 2)], shapes, strict=True)
    )
    totals = np.arange(33, 52)
    found = [chapter["membership_of_sum"](first, second, total) for total in totals]
    for shape in shapes:
        added = fr.FuzzyNumber(41, 6, 8, shape, shape).membership(totals)
        assert np.allclose(found, added, atol=0.002) == adds


def test_the_explorer_falls_back_to_plain_fuzzy_and_to_plain_random():
    explorer = run("02", until="fuzzy_cost_explorer").cells[-1].value  # a copy of our own to move
    assert len({line[line[:, 1].argmax(), 0] for line in curves(explorer, 1)}) == 5
    explorer.controls["sd"].value = 0
    assert all(np.array_equal(line, curves(explorer, 0)[0]) for line in curves(explorer, 1))
    for name, value in {"sd": 5, "left": 0, "right": 0}.items():
        explorer.controls[name].value = value
    spikes = [line[line[:, 1] > 0] for line in curves(explorer, 1)]
    assert [spike[:, 1].tolist() for spike in spikes] == [[1]] * 5
    assert len({spike[0, 0] for spike in spikes}) == 5


def test_simulated_factors_give_the_matrix(chapter):
    S, T, plastic = np.random.default_rng(0).standard_normal((3, 200_000))
    variables = [3 * S + 4 * T, 3 * S, 4 * plastic, 0 * T, T, 0 * T, 0 * T, 0.5 * T, 0 * T]
    assert np.cov(variables) == pytest.approx(chapter["V"], abs=0.2)
    assert np.array_equal(chapter["V"][:3, :3], chapter["V1"])


def test_the_blocks_lie_where_the_library_has_them_and_two_are_not_symmetric(chapter):
    V, places = chapter["V"], [(0, 0), (3, 3), (6, 6), (0, 3), (0, 6), (3, 6)]
    blocks = [fr.Covariance.dense(V).block(i) for i in range(1, 7)]
    for block, (i, j) in zip(blocks, places, strict=True):
        assert block == pytest.approx(V[i : i + 3, j : j + 3])
    assert [i for i, block in enumerate(blocks, 1) if not np.allclose(block, block.T)] == [4, 5]


def test_pipe_1_is_the_worse_partner_only_because_it_shares_steel(chapter):
    def variances(played):
        return [int(line.split()[-1]) for line in played.cell("x @ V1 @ x").text.splitlines()[:2]]

    apart = run("02", ("[[25, 9, 0], [9, 9, 0]", "[[25, 0, 0], [0, 9, 0]"), until="x @ V1 @ x")
    assert (variances(chapter), variances(apart)) == ([52, 41], [34, 41])


@pytest.mark.sweep
@pytest.mark.parametrize("estimate", ["20, 5, 9", "22, 0, 0"])
def test_another_estimate_and_other_loadings(estimate):
    chapter = run("02", ("= 22, 2, 6", f"= {estimate}"), ("0, 1, 0, 0, 0.5", "0, -2, 0, 0, 0.5"))
    rows = [row.split() for row in chapter.cell("def membership_of_sum").text.splitlines()[1:]]
    _, by_definition, added = np.array(rows, dtype=float).T
    assert by_definition == pytest.approx(added, abs=0.011) and added.any()
    assert chapter["V"][0, 4] == -8
