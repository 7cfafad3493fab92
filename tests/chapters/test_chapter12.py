"""Chapter 12: its exercises, and what its text claims."""

from itertools import pairwise

import numpy as np
import pytest
from answers import Answers, Edit, answers_test
from runner import run
from scipy.optimize import minimize
from scipy.spatial import ConvexHull

import frmst_lib as fr
from frmst_lib import views
from frmst_lib.exact import Branching, Leads, all_moments, convex_bound
from frmst_lib.exact.bound import own_variances

ANSWERS = {
    "12.1": Answers(
        wrong=[
            ("(g - m0) / v0", "one half"),
            ("-tangent_slope", "its size"),
            ("sp.Symbol('z') / (2 * sp.sqrt(v0))", "holds z"),
        ],
        right=["sp.Eq(sp.Symbol('s'), tangent_slope)", "'0.5 * (g - m_0) / v_0'"],
    ),
    "12.2": Answers(
        wrong=[("5", "middle limit"), ("2", "Try the other"), ("2.5", "too low")],
        right=["sp.Rational(29, 10)", "np.float64(2.9)"],
    ),
    "12.3": Answers(
        wrong=[
            (Edit("-variances", "variances"), "lowest variance"),
            (Edit("tree_for(problem.c)", "tree_for(problem.network.center)"), "random_problem(12"),
            (Edit("np.sqrt", "float"), "expected"),
            (Edit("problem.Q.diagonal", "problem.network.cov.deviations()[0] ** 2"), "expected"),
        ],
        right=[
            Edit("problem.Q.diagonal", "np.diag(problem.Q)"),
            "lambda problem: round(hopeless_bound(problem), 3)",
        ],
    ),
    "12.4": Answers(
        wrong=[
            ("[(25, 82), (49, 80), (109, 77)]", "not above it"),
            ("[(25, 82), (49, 81), (109, 77)]", "within reach"),
            ("[(1, 101), (4, 103), (9, 103)]", "not the one winner"),
            ("[(1, 101), (4, 102), (9, 103)]", "not the one winner"),
            ("[(4, 101), (4, 102), (9, 103)]", "all different"),
            ("[(1, 101), (4, 102)]", "three pairs"),
        ],
        right=["three_trees[::-1]", "np.array([[100, 111], [400, 120], [900, 131]])"],
    ),
    "12.5": Answers(
        wrong=[
            ("'sd1*(g - m1) = sd2*(g - m2)'", "refuted"),
            ("'g = (m1*sd2 - m2*sd1)/(sd1 - sd2)'", "refuted"),
            ("'sd2*(g - m1) = sd1*(g - m2)'", "stands alone"),
            ("'g = m1 + sd1*(g - m2)/sd2'", "stands alone"),
        ],
        right=["'g = m1 + sd1*(m1 - m2)/(sd2 - sd1)'", "jump.strip().splitlines()"],
    ),
}
test_answers = answers_test(ANSWERS)
ASSERTS_SUPPORT_PROSE = True


def quoted(chapter):
    steadiest, _, cheapest = (
        chapter["point"](chapter["villages"], tree)
        for tree in chapter["all_corners"](chapter["villages"])
    )
    yield "lies ({:g}, {:g})".format(*np.mean([steadiest, cheapest], axis=0))
    yield f"over a distance of {cheapest[0] - steadiest[0]:g}"
    triangle = chapter["triangle"]
    weights = triangle.c + chapter["own"] + chapter["loadings"].ravel()
    yield "{:g} for A–B, {:g} for B–C and {:g} for A–C".format(*weights)
    sums = sorted(sum(triangle.moments(tree)) for tree in fr.all_trees(triangle.network))
    yield "is really {:g}, {:g} and {:g}".format(*sums)
    yield f"(2, {24.75 - 2}) and ({24.75 - 20}, 20)"


@pytest.fixture(scope="module")
def chapter():
    return run("12")


def test_the_villages_by_hand(chapter):
    villages, point = chapter["villages"], chapter["point"]
    z = (90 - chapter["village_means"]) / np.sqrt(chapter["village_variances"])
    assert villages.g == 90 and z.max() == pytest.approx(1.6)
    assert [len(z), (z > 0.6).sum(), (z > 1.1).sum()] == [21, 18, 4]
    corners = chapter["all_corners"](villages)
    assert [point(villages, tree) for tree in corners] == [(25, 82), (49, 80), (109, 77)]
    assert [villages.network.label(j) for j in corners[1]] == ["A–B", "B–C", "B–D", "C–E"]
    lightest = chapter.cell("links.sort_values").value.index[:5]
    assert list(lightest) == ["B–D", "B–C", "C–D", "A–B", "C–E"]
    variance, mean = np.mean([point(villages, tree) for tree in corners[::2]], axis=0)
    cheap_and_halfway = villages.z(corners[2]), (villages.g - mean) / variance**0.5
    assert cheap_and_halfway == pytest.approx([1.25, 1.28], abs=0.005)
    sums = [point(villages, tree) @ np.array([5 / 84, 1]) for tree in corners]
    assert sums == pytest.approx([83.49, 82.92, 83.49], abs=0.005)
    at_87 = villages.replace(goal=fr.Goal(77, 97))
    assert [at_87.z(tree) for tree in corners[:2]] == pytest.approx([1, 1])


def test_the_corners_are_those_of_the_hull_and_win_only_within_reach(chapter):
    means, variances, points = chapter["means"], chapter["variances"], chapter["points"]
    cloud = np.column_stack([variances, means])
    hull = ConvexHull(cloud)
    lower_left = np.unique(hull.simplices[(hull.equations[:, :2] < 0).all(axis=1)])
    assert (len(cloud), len(points), round(means.min(), -1)) == (5161, 5, 1480)
    assert np.sort(cloud[lower_left], axis=0) == pytest.approx(np.sort(points.to_numpy(), axis=0))
    for g, of_corners, of_all in chapter["rows"]:
        assert (of_corners == pytest.approx(of_all)) == (g > means.min())


def test_the_star_stops_at_every_corner_but_the_steadiest(chapter):
    slider = chapter.cell("hull_explorer").value.controls["g"]
    means, variances = chapter["means"], chapter["variances"]
    budgets = np.arange(1500, slider.max, slider.step)
    stops = {variances[((g - means) / np.sqrt(variances)).argmax()] for g in budgets}
    assert sorted(stops) == pytest.approx(list(chapter["points"]["variance"][1:]))
    assert slider.min < means.min()


@pytest.mark.parametrize("sd", [0, [1, 2, 3]])
@pytest.mark.parametrize("edges", [[(0, 1), (1, 2), (0, 2)], [(0, 1), (1, 2), (2, 3)]])
def test_the_explorer_takes_a_cloud_with_no_area(edges, sd):
    network = fr.Network(edges, [1, 2, 3], cov=fr.Covariance.independent(np.ones(3) * sd))
    problem = fr.Problem(network, fr.Goal(50, 60))
    explorer = views.hull_explorer(problem)
    assert explorer.values == {"g": problem.g}
    before, explorer.controls["g"].value = explorer.picture.value, 0
    assert explorer.picture.value != before


def test_correlation_is_what_hides_the_best_tree(chapter):
    triangle, corner = chapter["triangle"], chapter["corner"]
    trees = [[0, 1], [0, 2], [1, 2]]
    assert [chapter["point"](triangle, tree) for tree in trees] == [(2, 24), (11, 20), (3, 24)]
    assert all(2 in corner(triangle, slope) for slope in [0, *np.geomspace(1e-3, 1e3, 20)])
    assert fr.solve(triangle).tree == [0, 1] and round(triangle.z([0, 1]), 2) == 2.83
    assert chapter["best_guess"] < chapter["best"].z - 0.1
    for problem in triangle, chapter["hedged"]:
        apart = fr.Covariance.independent(*problem.network.cov.deviations())
        problem = problem.replace(network=problem.network.replace(cov=apart))
        found = max(map(problem.z, chapter["all_corners"](problem)))
        assert found == pytest.approx(fr.solve(problem).z)


def test_the_diagonal_is_often_lucky(chapter):
    lucky = 0
    for seed in range(12):
        problem = fr.examples.random_problem(8, 16, seed=seed)
        found = max(problem.z(chapter["corner"](problem, s)) for s in np.geomspace(1e-3, 10, 30))
        lucky += found == pytest.approx(fr.solve(problem).z)
    assert 4 <= lucky < 12


def test_the_three_towns_bound_by_hand(chapter):
    given = chapter["triangle"], chapter["own"], chapter["loadings"]
    assert chapter.cell("fr.check_steps").value.statuses == ["proven", "proven"]
    heights = {y: chapter["line"](*given, 1, np.array([y])) for y in np.arange(-3, 4, 0.25)}
    assert max(heights, key=lambda y: heights[y][0]) == 0.5 and heights[0.5][0] == 24.75
    assert all((exposure > y) == (y < 0.5) for y, (_, exposure) in heights.items() if y != 0.5)
    assert chapter["height"](*given, 1, 3) == chapter["line"](*given, 1, np.array([1 / 3]))[0]
    assert chapter["height"](*given, 1, 1000) == pytest.approx(24.75, abs=0.005)
    x = 3 / 8 * np.array([1, 0, 1]) + 5 / 8 * np.array([0, 1, 1])
    assert (given[0].c @ x, x.sum() + (x @ given[2]) ** 2) == (22.5, 2.25)
    assert chapter["highest_z"](28, [(0, 20), (1, 24.75)], 2) == pytest.approx(5.25 / 2**0.5)
    fan = [(s, chapter["height"](*given, s)) for s in (0, 0.5, 1, 2, 4, 8)]
    assert 5.5 / 1.5 <= chapter["highest_z"](28, fan, 2) < 3.71


def holds_every_tree(chapter):
    means, variances = all_moments(chapter["hedged"])
    assert all((means + s * variances >= b - 1e-9).all() for s, b in chapter["lines"])
    assert chapter["z_bound"] >= chapter["best"].z - 1e-9


def test_the_eight_towns_bound(chapter):
    holds_every_tree(chapter)
    assert chapter["z_bound"] == pytest.approx(chapter["library_bound"], abs=0.01)


def test_a_mixture_of_trees_reaches_the_bound(chapter):
    hedged, D, F = chapter["hedged"], chapter["D"], chapter["F"]
    *_, bound = convex_bound(hedged)
    trees = np.array([np.bincount(tree, minlength=16) for _, tree in bound.leads.best])

    def minus_z(shares):
        x = shares @ trees / shares.sum()
        return (hedged.c @ x - hedged.g) / np.sqrt(D @ x + ((x @ F) ** 2).sum())

    mixed = minimize(minus_z, np.ones(len(trees)), bounds=[(1e-9, 1)] * len(trees))
    assert -mixed.fun == pytest.approx(chapter["z_bound"], abs=0.005)


def test_the_certificates(chapter):
    germany, certificate = chapter["germany"], chapter["certificate"]
    assert 1e19 < fr.count_trees(germany.network) < 1e20
    assert 1000 < len(chapter["found"].trace) < 10_000 and certificate.optimal
    assert fr.solve(chapter["huge"]).optimal
    # The best mixture is this tree alone: the tangent at its exposure makes it Kruskal's tree.
    variance, mean = chapter["point"](germany, certificate.tree)
    slope, F = (germany.g - mean) / (2 * variance), germany.Q.factors
    b, _ = chapter["line"](germany, germany.Q.own, F, slope, F[certificate.tree].sum(axis=0))
    assert b == pytest.approx(mean + slope * variance)


def test_the_gaps_and_the_shared_variance_behind_the_dense_one(chapter):
    summary = chapter["summary"]
    assert list(summary["optimal"]) == [True] * 3 + [False] * 3
    assert summary.loc["Germany", "method"] == "the convex bound"
    factors, dense, hopeless = summary["gap"][3:]
    assert round(factors, 3) == 0.002 and 0.025 < dense < 0.03 < hopeless
    problem, gaps = chapter["cases"]["dense, 20 nodes"], []
    Q = problem.Q.toarray()
    assert own_variances(problem.Q).sum() < Q.trace() / 2
    for shared in 1, 0.5, 0.1:
        V = fr.Covariance.from_blocks(shared * Q + (1 - shared) * np.diag(Q.diagonal()))
        milder = problem.replace(network=problem.network.replace(cov=V))
        tree = fr.tabu_search(milder, max_evaluations=100_000).tree
        gaps.append(fr.certify(milder, tree).probability_gap)
    assert all(wide > narrow for wide, narrow in pairwise(gaps)) and gaps[-1] < gaps[0] / 10


def test_branching_closes_one_gap_and_narrows_another(chapter):
    factors, dense, hopeless = list(chapter["cases"].values())[3:]
    closed = fr.solve(factors, prove=True)
    assert closed.optimal and closed.cases < 100
    assert not fr.certify(hopeless, hopeless.cheapest_tree(), prove=True).optimal
    plain = fr.solve(dense)
    proof = Branching(dense, Leads(dense, np.array(plain.tree)))
    while proof.z_bound >= plain.z_bound and proof.cases < 2000:
        proof.step()
    assert plain.z + 0.1 < proof.z_bound < plain.z_bound


@pytest.mark.sweep
@pytest.mark.parametrize(
    "change",
    [
        *(("NETWORK = 55", f"NETWORK = {seed}") for seed in (0, 1, 56)),
        ("steps=100))", "steps=3))"),
        ("np.geomspace(0.005, 1, 30)", "np.geomspace(0.005, 1, 3)"),
    ],
)
def test_other_settings_give_another_true_bound(chapter, change):
    budgets = "[1300, 1500, 1600, 1800, 2400]", "[0, 1479, 1481, 10**6]"
    other = run("12", change, budgets, until="Thin lines form a fence")
    holds_every_tree(other)
    assert "NETWORK" in change[0] or other["z_bound"] > chapter["z_bound"]
    assert all(row[1] == pytest.approx(row[2]) for row in other["rows"][2:])
