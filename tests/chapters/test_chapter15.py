"""Chapter 15: its exercises, and what its text claims."""

from itertools import groupby

import numpy as np
import pytest
import sympy as sp
from answers import Answers, Edit, answers_test
from completed import completed
from matplotlib.figure import Figure
from runner import run
from scipy.stats import norm

import frmst_lib as fr
from frmst_lib.exercises.chapter15 import _worst_average
from frmst_lib.objectives import totals_of

ANSWERS = {
    "15.1": Answers(
        wrong=[
            (Edit(" - mean**2", ""), "second moment"),
            (Edit("2 * h * S", "h * S"), "twice its middle"),
            ("lambda h, S: (S.mean(), S.var())", "curve's heights"),
            ("lambda h, S: (S.sum(), (2 * h * S).sum() - S.sum() ** 2)", "its width"),
            (
                "lambda h, S: (m := np.diff(h) @ (S[1:] + S[:-1]) / 2,"
                " np.diff(h) @ ((h * S)[1:] + (h * S)[:-1]) - m**2)",
                "half a strip",
            ),
            (Edit("return mean, variance", "return mean"), "mean, variance"),
        ],
        right=["lambda h, S: [sum(S) / len(S), 2 * h @ S / len(S) - np.mean(S) ** 2]"],
    ),
    "15.2": Answers(
        wrong=[("0.68", "the mean"), ("0.512", "second moment"), ("0.2227", "standard deviation")],
        right=["0.0496"],
    ),
    "15.3": Answers(
        wrong=[
            ("1.077", "the z"),
            ("0.141", "fall short"),
            ("0.577", "the level"),
            ("85.9", "percentage"),
        ],
        right=["0.859"],
    ),
    "15.4": Answers(
        wrong=[
            ("M", "squared mean"),
            ("0.25", "Other means"),
            ("M**2", "least"),
            ("2 * M * (1 - M)", "twice too much"),
            ("1 - M", "yours is"),
        ],
        right=["M - M**2", "sp.Symbol('m') * (1 - sp.Symbol('m'))"],
    ),
    "15.5": Answers(
        wrong=[
            (Edit(" / share", ""), "Divide by their share"),
            (Edit("np.maximum(S - (1 - share), 0)", "np.minimum(S, share)"), "best years"),
            (
                Edit("np.maximum(S - (1 - share), 0).mean() / share", "(S >= 1 - share).mean()"),
                "safe level",
            ),
            (Edit("middles(200)", "middles(4)"), "expected"),
        ],
        right=[Edit("middles(200)", "middles(100)")],
    ),
    "15.6": Answers(
        wrong=[("0.66", "left out"), ("0.141", "safe levels tie"), ("0.5", "too high")],
        right=["0.34", "0.335"],
    ),
}
test_answers = answers_test(ANSWERS)
ASSERTS_SUPPORT_PROSE = True
GIVEN = [
    "playing out 100,000 years",
    "with the degrees 0.2, 0.6, 0.6 and 1",
    "in 95 years out of 100",
    "one year of 10,000",
]
NAMES = ["steady", "balanced", "bold", "mean-cost"]


def quoted(chapter):
    villages = chapter["villages"]
    yield rf"\frac{{{100 - 89 + 14} - {20 + 14}h}}{{5}}"
    for levels in [0.25, 0.5, 0.75, 1], chapter["middles"](4):
        yield row(levels)
        yield row(villages.replace(level=h).z(chapter["steady"]) for h in levels)
    years = np.array([0.2, 0.6, 0.6, 1])
    yield f"${years.sum():g} / 4"
    yield "by {:.1g}, 0, 0 and {:.1g}".format(*(years - years.mean())[[0, 3]])
    yield "({:g} + 0 + 0 + {:g})/4".format(*(years - years.mean())[[0, 3]] ** 2)
    yield "are {:g}, {:g}, {:g} and {:g}, with the average {:g}".format(
        *years**2, np.mean(years**2)
    )
    yield row([0.4, 0.8, 0.75, 0.4 * 0.8 * 0.75])
    h = chapter["middles"](4)
    yield f"the average {np.mean(2 * h * chapter['survival'](villages, chapter['steady'], h)):.3f}"
    b = chapter["exactly"]("possibility").b["steady"]
    yield f"a width of {1 / b:.1f}"
    yield f"$b^2 = {b**2:.4f}$"
    yield f"the usual link costs about {villages.network.center[0]:g}"
    yield f"(25 - {5 * 1.645:g})/34"
    yield f"| {chapter['wild'].replace(level=0.9).g:g} | never |"
    yield f"95%, which is {0.95 * chapter['exactly']('possibility')['mean'].max():.3f}"
    yield f"all {len(chapter['polish_trees']):,} trees"
    yield "centres have means {:g} and {:g}".format(*chapter["totals"].center[:2])
    spreads = (villages.network.left[chapter["trees"][name]].sum() for name in NAMES[:2])
    yield "left spreads are {:g} and {:g}".format(*spreads)


def row(values):
    return "| " + " | ".join(f"{value:g}" for value in values) + " |"


@pytest.fixture(scope="module")
def chapter():
    return run("15")


def near(expected, decimals=3):
    return pytest.approx(expected, abs=0.51 * 10**-decimals)


def boxed(chapter, measure="villages", **changes):
    """The tree that each row of the widget's table picks."""
    explorer, figure = chapter["explorer"], Figure()
    explorer._draw(figure, **explorer.values | {"problem": chapter[measure]} | changes)
    places = [text.get_position() for text in figure.axes[1].texts if text.get_bbox_patch()]
    return {row: NAMES[column] for column, row in places}


def test_the_opening(chapter):
    villages, steady = chapter["villages"], chapter["steady"]
    assert fr.solve(villages).tree == steady
    trees, perfect = list(fr.all_trees(villages.network)), villages.replace(level=1).probability
    mean = fr.degree_moments(villages, steady)[0]
    better = [tree for tree in trees if fr.degree_moments(villages, tree)[0] > mean]
    assert (len(trees), len(better)) == (21, 8)
    assert all(perfect(tree) > perfect(steady) for tree in better)
    assert chapter["mean_cost"] == villages.network.mean_cost_tree()


def test_the_curve_and_its_strips_by_hand(chapter):
    def curve(levels, tree="steady"):
        return chapter["survival"](chapter["villages"], chapter[tree], levels)

    assert curve([0.25, 0.5, 0.75, 1]) == near([0.9995, 0.945, 0.460, 0.036])
    h = chapter["middles"](4)
    assert curve(h) == near([1, 0.993, 0.773, 0.171])
    assert 2 * h * curve(h) == near([0.250, 0.745, 0.967, 0.299])
    table = chapter.cell("strips in 4, 10, 100").value
    assert table.variance["4 strips"] / table.variance["100 strips"] == near(1.25, 1)
    assert list(table.loc["100 strips"]) == near(list(table.loc["simulated"]), 2)
    assert list(curve([0.59, 0.61]) > curve([0.59, 0.61], "bold")) == [True, False]
    assert list(curve([0.6]) > curve([0.6], "bold")) == [True]


@pytest.mark.parametrize("name", ["villages", "pessimist"])
def test_sympy_the_library_and_the_simulation_agree(chapter, name):
    problem = chapter[name]
    table = chapter["exactly"](problem.measure)
    for label, tree in chapter["trees"].items():
        exact = list(table.loc[label, "mean":])
        assert fr.degree_moments(problem, tree) == pytest.approx(exact, abs=1e-9)
        years = chapter["simulated"](problem, tree)
        assert [years.mean(), years.var()] == near(exact, 2)
    safe = chapter.cell("safe = {}").value[problem.measure]
    assert list(safe.formula) == near(list(safe.simulated), 2)
    assert safe.formula.idxmax() == "steady"
    assert table["mean"].idxmax() == "bold"
    assert table.variance.idxmin() == "steady"


def test_the_closed_form_and_what_the_cuts_do(chapter):
    def Psi(z):
        return z * norm.cdf(z) + norm.pdf(z)

    mean = sp.lambdify([chapter["a"], chapter["b"]], chapter["mean_formula"], "math")
    assert mean(0.3, 0.7) == pytest.approx(0.7 * (Psi(0.3 / 0.7) - Psi(-1)))
    assert [Psi(5), Psi(-1.8), Psi(5) - Psi(-1.8)] == near([5, 0.014, 4.986])
    assert [norm.cdf(-1.8), norm.pdf(-1.8)] == near([0.036, 0.079])
    by_strips, by_formula = chapter.cell("for end in -1.8").value.T.to_numpy()
    assert list(by_strips) == list(by_formula)
    assert chapter.cell("def area").text.strip().endswith("ours: 0")
    assert mean(0.51, 0.3) < mean(0.51, 0.2) < 0.51
    assert mean(0.49, 0.3) > mean(0.49, 0.2) > 0.49
    wary = chapter["exactly"]("necessity")
    assert list(wary.loc["steady", :"b"]) == pytest.approx([11 / 28, 5 / 28])
    assert wary["mean"]["steady"] > wary.a["steady"]


def test_without_risk_strips_tie_and_the_mean_cost_tree_wins(chapter):
    strips, library = chapter.cell("calm_costs =").value.T.to_numpy()
    assert strips[2] == strips[3] == strips.max()
    assert library == near(list(chapter["exactly"]("possibility").a))
    assert library.argmax() == 3


def test_trees_that_always_fail_have_the_least_variance(chapter):
    ranking = chapter["ranking"]
    assert list(ranking["takes the offer"]) == [True] * 13 + [False] * 21
    assert ranking["mean"][:13].max() < 0.001
    assert [boxed(chapter, floor=share)[3] for share in (0.9, 0.95, 1)] == NAMES[:3]


def test_the_safe_levels(chapter):
    level = chapter.cell("def promise").value.problem.level
    assert level == near(chapter.cell("def bisect_level").value)
    assert chapter.cell("safe = {}").value["necessity", "formula"]["bold"] == 0
    assert "No level is safe" in chapter.cell("promise(pessimist").text


def test_negative_spreads_are_what_misleads_bisection(chapter):
    wild, bisect = chapter["wild"], chapter["bisect_level"]
    result = fr.best_level(wild)
    assert [bisect(wild, 0.95), result.problem.level] == near([0.3, 0.945])
    assert wild.negative_spread_probability([1]) == near(0.42, 2)
    assert result.warnings
    assert wild.replace(level=0.9).moments([1])[1] == pytest.approx(0)
    assert np.quantile(chapter["simulated"](wild, [1]), 0.05) == near(0.945, 2)
    tame = wild.replace(network=wild.network.replace(left=[0, 250]))
    assert bisect(tame, 0.95) == near(fr.best_level(tame).problem.level, 5)


def test_the_formula_fails_perfect_years_and_the_reader_is_warned(chapter):
    wild = chapter["wild"]
    assert chapter["degrees"](wild, 73, -40, 0) == 1
    assert wild.replace(level=0.5).moments([1]) == pytest.approx((73, 20**2))
    assert wild.replace(level=0.9).moments([1])[0] == pytest.approx(77)
    assert 1 - wild.replace(level=0.5).probability([1]) == pytest.approx(norm.cdf(-0.85))
    assert norm.cdf(-0.85) == near(0.2, 2)
    assert "negative with probability 42.1%" in chapter.cell("0.95).warnings").text
    shown = chapter.cell("catch_warnings")
    assert "negative with probability 42.1%" in shown.text
    assert 200 < shown.value.variance.iloc[0] / shown.value.variance.iloc[1] < 1000


def test_no_polish_tree_has_doubtful_spreads(chapter):
    for problem in chapter["problems"].values():
        totals = totals_of(problem, chapter["polish_trees"])
        assert norm.cdf(-totals.spread / totals.spread_sd).max() < 1e-4


def test_what_the_widget_is_said_to_show(chapter):
    def order(row, control, values):
        picked = (boxed(chapter, **{control: value})[row] for value in values)
        return [name for name, _ in groupby(picked)]

    assert boxed(chapter) == {0: "mean-cost", 1: "bold", 2: "steady", 3: "balanced"}
    assert order(0, "level", [0.9, 0.7, 0.6, 0.5]) == NAMES[::-1]
    assert list(chapter.cell("heights =").value.highest) == NAMES
    assert order(2, "confidence", [0.95, 0.83, 0.7, 0.5]) == NAMES
    assert boxed(chapter, "pessimist") == {0: "bold", 1: "bold", 2: "steady", 3: "bold"}
    assert 2 not in boxed(chapter, "pessimist", confidence=0.99)


@pytest.mark.parametrize("name", ["villages", "pessimist"])
@pytest.mark.parametrize(
    ("level", "confidence", "floor"), [(0.9, 0.95, 0.95), (0.6, 0.8, 0), (0.05, 0.5, 1)]
)
def test_each_box_marks_the_best_of_all_trees(chapter, name, level, confidence, floor):
    problem = chapter[name]
    trees = list(fr.all_trees(problem.network))
    mean, variance = np.transpose([fr.degree_moments(problem, tree) for tree in trees])
    best = [
        fr.solve(problem.replace(level=level)).tree,
        trees[mean.argmax()],
        fr.best_level(problem, confidence).tree,
        trees[np.where(mean >= floor * mean.max(), variance, np.inf).argmin()],
    ]
    picked = boxed(chapter, name, level=level, confidence=confidence, floor=floor)
    assert [chapter["trees"][picked[row]] for row in range(4)] == best


def test_the_controls_redraw_the_widget(chapter):
    explorer = chapter["objectives_explorer"](
        [chapter["villages"], chapter["pessimist"]], {"steady": chapter["steady"]}
    )
    pictures = {bytes(explorer.picture.value)}
    for name, value in ("problem", chapter["pessimist"]), ("level", 0.99), ("confidence", 0.99):
        explorer.controls[name].value = value
        pictures.add(bytes(explorer.picture.value))
    assert len(pictures) == 4


def test_poland(chapter):
    hopeful, wary = (fr.solve(problem).tree for problem in chapter["problems"].values())
    assert list(chapter["chosen"]["possibility"].values()) == [hopeful, wary, hopeful, hopeful]
    assert list(chapter["chosen"]["necessity"].values()) == [wary, wary, hopeful, wary]
    (extra,) = set(wary) - set(hopeful)
    assert chapter["polska"].network.groups[extra] == "leased"
    judged = chapter["judged"]
    usual, lease = judged.iloc[0], judged.iloc[1]
    assert chapter.cell("disputed =").value.to_numpy().tolist() == [
        ["Bydgoszcz", "Kolobrzeg", "leased", 136, 56.1],
        ["Poznan", "Szczecin", "dug", 181, 17.1],
    ]
    assert lease.variance / usual.variance == near(2, 0)
    assert judged["mean"].iloc[5] - judged["mean"].iloc[6] == near(0.11, 2)
    compared = chapter["compared"].to_numpy()
    assert compared[::2] == near(compared[1::2], 2)


def test_the_average_of_the_worst_years(chapter):
    villages, trees = chapter["villages"], chapter["trees"]
    worst = np.sort(chapter["seen"]["bold"])[:8000].mean()
    assert _worst_average(villages, trees["bold"], 0.2) == near(worst, 2)
    leaders = [
        max(trees, key=lambda name: _worst_average(villages, trees[name], share))
        for share in (0.33, 0.35, 1)
    ]
    assert leaders == NAMES[:3]


@pytest.mark.sweep
def test_the_chapter_runs_on_the_readers_function(chapter):
    readers = completed("15")
    assert "goes on with your strip_moments" in readers.text
    assert readers["chosen"] == chapter["chosen"]


@pytest.mark.sweep
@pytest.mark.parametrize(
    "change",
    [
        *(('shape = "linear"', f'shape = "{s}"') for s in ("quadratic", "exponential", "gaussian")),
        ("full=80, none=100", "full=20, none=40"),
        ("full=80, none=100", "full=200, none=210"),
        ("seed = 0", "seed = 7"),
    ],
)
def test_other_settings_run_and_the_simulation_still_agrees(change):
    changed = run("15", change)
    safe, compared = changed.cell("safe = {}").value.to_numpy(), changed["compared"].to_numpy()
    assert safe[:, ::2] == pytest.approx(safe[:, 1::2], abs=0.02)
    assert compared[::2] == pytest.approx(compared[1::2], abs=0.02)
