"""Chapter 16: its exercises, and what its text claims."""

from collections import Counter, defaultdict
from functools import partial
from itertools import count, islice
from unittest.mock import patch

import networkx as nx
import numpy as np
import pytest
from answers import Answers, Edit, answers_test, judged
from completed import completed
from hypothesis import given, settings
from hypothesis import strategies as st
from runner import run
from scipy import stats

import frmst_lib as fr
from frmst_lib.exercises import chapter16, own_floor, own_search, three_links
from frmst_lib.exercises.checker import find, set_in
from frmst_lib.exercises.own_search import exchanges
from frmst_lib.exercises.pieces import Piece

BARRED = "np.where(feasible, wait, np.inf)"
RECORD = "record = feasible & (variance < best_variance - 1e-9)"
LISTING = """
def three_links(problem):
    trees = np.array(list(fr.all_trees(problem.network)))
    towns = np.hstack([problem.network.tail[trees], problem.network.head[trees]])
    allowed = np.all([(towns == town).sum(axis=1) <= 3 for town in problem.network.nodes], axis=0)
    x = np.eye(problem.network.m)[trees[allowed]].sum(axis=1)
    z = (problem.g - x @ problem.c) / np.sqrt((x @ problem.Q.toarray() * x).sum(axis=1))
    return trees[allowed][z.argsort()[-1]]
"""
ANSWERS = {
    "16.1": Answers(
        wrong=[
            (Edit("c[tree].sum(axis=0)", "c[tree].sum()"), "adds up the levels"),
            (Edit("q[tree].sum(axis=0)", "q[tree].sum()"), "adds up the levels"),
            (Edit("c[tree].sum(axis=0)", "c[tree].sum(axis=1)"), "broadcast"),
            (Edit(" - 2 * Q[f, e]", ""), "expected"),
            ("lambda *a: degree_after(*a)[::-1]", "the means round"),
            ("lambda *a: degree_after(*a)[1]", "in this order: mean, variance"),
        ],
        right=[
            Edit("c[tree].sum(axis=0)", "sum(c[j] for j in tree)"),
            """
            def degree_after(g, c, Q, tree, q, f, e):
                trees = [swap(Q, tree, q, a, b)[0] for a, b in zip(f, e)]
                return degrees_of(g, c, Q, trees)
            """,
        ],
    ),
    "16.2": Answers(
        wrong=[
            (Edit("mean >= floor", "mean >= 0"), "no notice of the floor"),
            (Edit("choose(-variance", "choose(variance"), "lowest variance wins"),
            (Edit(BARRED, "wait"), "waits longer than any ban"),
            (Edit(BARRED, "np.where(feasible, wait, 1)"), "waits longer than any ban"),
            (Edit(f"-variance, {BARRED}", "np.where(feasible, -variance, -9), wait"), "any ban"),
            (Edit("wait[record] = 0", "wait[~feasible] = np.inf"), "np.where builds a new array"),
            (Edit("wait[record] = 0", "pass"), "of yours is"),
            (Edit("not feasible.any()", "False"), "makes 20 moves; expected 0"),
            (Edit("tree, variance[i]", "best_tree, variance[i]"), "best_tree in move 1"),
            (Edit("yield", "return"), "with yield"),
        ],
        right=[
            Edit(BARRED, "wait + 1000 * ~feasible"),
            Edit("feasible & (variance <", "(mean >= floor) & (variance <"),
        ],
    ),
    "16.3": Answers(
        wrong=[
            (Edit("np.maximum(floor - mean, 0)", "(floor - mean)"), "0 above the floor"),
            (Edit("choose(-score", "choose(-variance"), "no penalty"),
            (Edit("choose(-score", "choose(score"), "lowest score wins"),
            (Edit("weight = rule(", "rule("), "never changes"),
            (Edit("feasible[i])", "not feasible[i])"), "gets the opposite"),
            (Edit(RECORD, "record = score < best_variance - 1e-9"), "best_tree in move"),
            (Edit("-score, wait", f"-score, {BARRED}"), "of yours is"),
            (Edit("best_tree, weight", "best_tree"), "best_tree, weight"),
            (Edit("best_tree, weight", "best_tree, rule(weight, feasible[i])"), "weight in move 1"),
        ],
        right=[
            Edit("np.maximum(floor - mean, 0)", "np.where(feasible, 0, floor - mean)"),
            Edit("tree, variance[i]", "tree, score[i]"),
        ],
    ),
    "16.4": Answers(
        wrong=[
            (Edit("if is_feasible", "if not is_feasible"), "other way round"),
            (Edit("min(max(weight, 0.001), 1000)", "weight"), "from 0.001 to 1000"),
            (Edit("max(weight, 0.001)", "weight"), "from 0.001 to 1000"),
            ("lambda w, is_feasible, factor=2: swing(w, is_feasible)", "need not be 2"),
        ],
        right=[Edit("min(max(weight, 0.001), 1000)", "np.clip(weight, 1e-3, 1e3)")],
    ),
    "16.5": Answers(
        wrong=[("0.2", "pays for its shortfall"), ("0.3", "A and C"), ("1", "A and B")],
        right=["0.222", "'2/9'"],
    ),
    "16.6": Answers(
        wrong=[
            (Edit("np.max(saved / (floor - means[below]), initial=0)", "2 / 3"), "expected 1"),
            (
                Edit("np.max(saved / (floor - means[below]), initial=0)", "min(saved / 0.1)"),
                "expected",
            ),
            ("lambda m, v, floor: min((0.06 - v[1:]) / (floor - m[1:]))", "stop them all"),
            (Edit("initial=0", "initial=-9"), "expected 0"),
            (Edit("means < floor", "means <= floor"), "floor = 0.5"),
        ],
        right=[Edit("variances[~below].min()", "min(variances[means >= floor])")],
    ),
    "16.7": Answers(
        wrong=[
            ("lambda problem: fr.solve(problem)", "4 links at town"),
            ("lambda problem: three_links(problem, moves=20)[1:]", "need 8 edges"),
            ("lambda problem: [problem.network.edges[0]] * 8", "edge_index"),
            (Edit("moves=100", "moves=0"), "returns None"),
            (Edit("moves=100", "moves=4"), "The target is at least 16"),
        ],
    ),
}
test_answers = answers_test(ANSWERS)
ASSERTS_SUPPORT_PROSE = True
GIVEN = ["20 towns with 60 links", "networks 5 to 24", "and 80 more"]
HUNDRED_NETWORKS = [
    (None, [0.06, 0.02, 0.1], [0.22, 0.02, 0.41]),
    (("SHARE = 0.9", "SHARE = 0.97"), [0.05, -0.003, 0.11], [0.13, -0.01, 0.27]),
    (("CHANCE = 0.25", "CHANCE = 0.75"), [0.03, 0.005, 0.06], [0.05, 0.02, 0.08]),
]
SHORT = ("NETWORKS = 20", "NETWORKS = 2"), ("budget=20_000", "budget=500")


def quoted(chapter):
    equal, _, exact = chapter.cell("16 equal strips").value.to_numpy()
    yield f"nearly {equal[1] / exact[1] - 1:.0%} too large"
    means, variances = np.array([[0.42, 0.39, 0.3], [0.06, 0.05, 0.03]])
    shortfalls = np.maximum(0.4 - means, 0)
    scores = variances[:, None] + np.outer(shortfalls, [0.1, 0.5, 2])
    for mean, variance, shortfall, row in zip(means, variances, shortfalls, scores, strict=True):
        cells = [f"{mean:.2f}", f"{variance:.3f}", f"{shortfall:.2f}" if shortfall else "0"]
        for score, lowest in zip(row, scores.min(axis=0), strict=True):
            cells.append(f"**{score:.3f}**" if score == lowest else f"{score:.3f}")
        yield " | ".join(cells)
    for _, *losses in HUNDRED_NETWORKS:  # which test_a_hundred_networks computes
        yield " | ".join("{} ({} to {:.2f})".format(*loss) for loss in losses)


def quick_exchanges(ends, tree):
    """What `own_search.exchanges` returns, without networkx, which takes most of a walk's time."""
    touching = defaultdict(list)
    for e in tree:
        u, v = ends[e]
        touching[u].append((v, e))
        touching[v].append((u, e))
    down, reached = {u: []}, [u]  # the edges on the way from one town to each other
    for town in reached:
        for other, e in touching[town]:
            if other not in down:
                down[other] = [*down[town], e]
                reached.append(other)
    pairs = []
    for f, (u, v) in enumerate(ends):
        if f not in tree:
            a, b = down[u], down[v]
            pairs += [(f, e) for e in a[::-1] if e not in b] + [(f, e) for e in b if e not in a]
    return pairs


@pytest.fixture(scope="module", autouse=True)
def quick_walks():
    """test_notebooks.py runs the chapter with the real function."""
    with (
        patch.object(own_search, "exchanges", quick_exchanges),
        patch.object(own_floor, "exchanges", quick_exchanges),
    ):
        yield


@pytest.fixture(scope="module")
def chapter():
    return run("16")


def task_of(chapter):
    return [chapter[name] for name in ("ends", "g", "c", "Q", "start", "floor")]


def visited(task, walk):
    """The mean and the variance after each move."""
    _, g, c, Q, tree, _ = task
    trees = [tree := [*{*tree} ^ {f, e}] for f, e, *_ in walk]
    return np.transpose([own_floor.degree_of(g, c, Q, tree) for tree in trees])


@settings(max_examples=30, derandomize=True, deadline=None)
@given(st.integers(0, 10_000), st.sampled_from([(9, 18), (10, 20), (20, 60)]))
def test_the_quick_exchanges_are_the_real_ones_in_the_same_order(seed, size):
    network, rng = fr.examples.random_network(*size, seed=seed), np.random.default_rng(seed)
    tree = rng.permutation(network.minimum_tree(rng.random(network.m))).tolist()
    assert quick_exchanges(network.edges, tree) == exchanges(network.edges, tree)


def test_a_piece_carries_its_worked_function():
    pieces = {k: e.ours for k, e in set_in("16", "EXERCISES").items() if isinstance(e, Piece)}
    names = "degree_after", "careful_walk", "crossing_walk", "swing"
    assert pieces == {f"16.{i}": getattr(own_floor, name) for i, name in enumerate(names, 1)}


@settings(max_examples=10, derandomize=True, deadline=None)
@given(
    st.integers(0, 10_000),
    st.sampled_from(["factor", "dense", "independent"]),
    st.sampled_from(["possibility", "necessity"]),
)
def test_a_neighbourhood_is_scored_as_the_library_scores_each_tree(seed, kind, measure):
    problem = fr.examples.random_problem(7, 11, kind, seed, measure=measure, chance=0.25)
    (g, c, Q), tree = own_floor.stack(problem), problem.network.mean_cost_tree()
    f, e = np.transpose(own_search.exchanges(problem.network.edges, tree))
    ours = own_floor.degree_after(g, c, Q, tree, Q[:, tree].sum(axis=1), f, e)
    exact = [fr.degree_moments(problem, {*tree} ^ {a, b}) for a, b in zip(f, e, strict=True)]
    assert np.transpose(ours) == pytest.approx(np.array(exact), abs=1e-6)


def test_the_grid_agrees_with_the_library(chapter):
    equal, gauss, exact = chapter.cell("16 equal strips").value.to_numpy()
    assert 1.035 < equal[1] / exact[1] < 1.04
    assert gauss.tolist() == exact.tolist()
    assert chapter["error"] < 1e-6
    offers = chapter["offers"].sort_values("variance")
    assert offers.iloc[:, :2].to_numpy() == pytest.approx(offers.iloc[:, 3:].to_numpy(), abs=1e-6)
    assert not offers["feasible"].iloc[0]
    assert (len(offers), len(chapter["start"]), chapter["q"].shape) == (28, 9, (20, 16))


def test_without_a_floor_poland_builds_a_tree_that_always_fails(chapter):
    polska, variances = chapter["polska"], chapter["variances"]
    tree = chapter["polish_trees"][variances.argmin()]
    mean, variance = fr.degree_moments(polska, tree)
    assert (round(mean, 5), round(variance, 6)) == (0.00002, 0.000001)
    assert (polska.network.center[tree].sum(), polska.goal.none) == (2145, 1850)
    assert chapter["means"][variances.argmax()] == pytest.approx(0.5, abs=0.05)


def test_the_corners_are_the_answers_for_all_floors(chapter):
    means, variances, corners = chapter["means"], chapter["variances"], chapter["corners"]
    assert {variances[means >= floor].min() for floor in means} == set(corners["variance"])
    assert (-corners["mean"].diff()[1:3]).tolist() == pytest.approx([0.024, 0.263], abs=5e-4)
    assert corners["variance"][1] < corners["variance"][0] / 2
    assert (np.diff(chapter.cell("cummin").value["variance"]) < 0).all()
    for floor in 0.61, 0.87:
        best = np.where(means >= floor, variances, np.inf).argmin()
        assert chapter["polish_trees"][best].tolist() == chapter["papers_tree"]


def test_a_tight_goal_leaves_an_arch_with_no_right_foot(chapter):
    assert chapter["problem"].probability(chapter["start"]) == pytest.approx(0.25)
    means, variances = chapter["all_means"], chapter["all_variances"]
    assert means.max() < 0.5
    assert means[variances.argsort()[:100]].max() < chapter["floor"]
    for number in range(5, 25):
        assert chapter["unpack"](chapter["tight"](number), 1)[5] == pytest.approx(0.5, abs=0.07)


def test_the_careful_walk_circles_whatever_its_tenure(chapter):
    means, variances = visited(task_of(chapter), chapter["careful"])
    assert means.min() >= chapter["floor"]
    assert variances[6:] == pytest.approx(variances[:-6])
    assert np.flatnonzero(variances.round(4) == 0.0568).tolist() == [0, 6, 12, 18]
    assert chapter.cell("range(1, 8)").text.count("0.0568") == 7


def test_every_feasible_way_to_the_best_tree_leads_over_a_ridge(chapter):
    trees, arrays = chapter["feasible_trees"](chapter["problem"]), task_of(chapter)[1:4]
    low = [{*tree} for tree in trees if own_floor.degree_of(*arrays, tree)[1] <= 0.08]
    graph = nx.from_numpy_array(np.array([[len(a - b) == 1 for a in low] for b in low]))
    assert not nx.has_path(graph, 0, low.index(chapter["stuck"]))
    assert chapter["away"].max() == 3
    assert chapter["between"][chapter["heights"].argmax()] == chapter["start"]
    assert chapter["islands"](trees) == 1


def test_short_tenures_stay_below_the_ridge_and_long_ones_climb_elsewhere(chapter):
    task, ridge = task_of(chapter), chapter["heights"][chapter["heights"] > 0.08]
    assert len(ridge) == 2
    for tenure in range(1, 8):
        variances = visited(task, own_floor.careful_walk(*task, 100, tenure))[1]
        assert (variances.max() > 0.08) == (tenure > 3)
        assert not np.isclose(variances[:, None], ridge, rtol=1e-9).any()


def test_one_fixed_weight_of_five_finds_the_best_tree(chapter):
    below, best = chapter.cell("def outcome").value.to_numpy().T
    assert (best == round(chapter["least_variance"], 4)).tolist() == [False] * 3 + [True, False]
    assert (np.diff(below) <= 0).all() and below[-1] == 0


def test_the_oscillation_is_as_the_text_tells_it(chapter):
    walk, floor = chapter["oscillating"], chapter["floor"]
    means, variances = visited(task_of(chapter), walk)
    assert [row[4] for row in walk[:7]] == [1, 0.5, 1, 2, 4, 2, 1]
    assert (np.flatnonzero(means[:10] < floor) + 1).tolist() == [2, 3, 4, 8, 9]
    assert variances[[0, 6, 9]].round(4).tolist() == [0.0568, 0.0568, 0.052]
    assert (*means[7:9].round(2), round(floor, 2)) == (0.4, 0.4, 0.43)
    assert all(np.isclose(chapter["heights"], variance).any() for variance in variances[7:9])
    assert sorted(walk[9][3]) == chapter["steadiest"]
    capped = own_floor.crossing_walk(
        *task_of(chapter), 5, 2, 1, lambda *state: min(own_floor.swing(*state), 2)
    )
    assert visited(task_of(chapter), capped)[0][4] < floor


def test_the_swing_forgets_the_first_weight(chapter):
    task, late = task_of(chapter), {1: [], 2: []}
    for weight in chapter.cell("def draw_path").value.controls["weight"].options:
        for factor in late:
            rule = partial(own_floor.swing, factor=factor)
            walk = list(own_floor.crossing_walk(*task, 30, 2, weight, rule))
            if (weight, factor) == (2, 1):
                assert sorted(walk[-1][3]) == chapter["steadiest"]
            if factor == 2:
                assert (sorted(walk[-1][3]) == chapter["steadiest"]) == (weight != 0.1)
            late[factor].append((visited(task, walk)[0][15:] < task[5]).mean())
        assert all(0.1 < row[4] < 20 for row in walk[15:])
    assert (late[1][0], late[1][-1]) == (1, 0)
    assert all(0.3 < share < 0.7 for share in late[2])


def test_with_no_floor_the_walks_are_one(chapter):
    task = *task_of(chapter)[:5], 0
    crossing = own_floor.crossing_walk(*task, 30, 2, 1, own_floor.swing)
    assert [row[:4] for row in crossing] == list(own_floor.careful_walk(*task, 30, 2))


def test_the_contest(chapter):
    assert chapter["excess"].min(axis=None) == 0
    verdicts = chapter["verdicts"]
    assert ((verdicts["low"] < 0) & (verdicts["loss"] > 0)).all()
    theirs = stats.ttest_rel(*chapter["large"][["careful", "oscillating"]].T.to_numpy())
    assert [*verdicts.iloc[2, 1:3]] == pytest.approx(theirs.confidence_interval())
    tasks = [chapter["unpack"](chapter["tight"](number, 20, 60)) for number in range(5, 25)]
    assert round(np.mean([chapter["points"](task, task[4]) for task in tasks])) == 27
    assert chapter["large"][["careful", "oscillating"]].mean().max() < 19
    sizes = [fr.count_trees(chapter["tight"](number).network) for number in range(5, 25)]
    assert np.mean(sizes) == pytest.approx(10_000, rel=0.1)


@pytest.mark.sweep
def test_the_rule_for_ties_picked_the_worst_careful_and_fixed_settings(chapter):
    tasks = [chapter["unpack"](chapter["tight"](number)) for number in range(25)]
    tied, every = {}, {}
    for method, walks in chapter["entrants"].items():
        results = np.array(
            [[chapter["result"](w, t, 1_000) for t in tasks] for w in walks.values()]
        )
        practice, every[method] = (
            results[:, :5].mean(1),
            (results[:, 5:] == chapter["truth"]).sum(1),
        )
        tied[method] = every[method][practice == practice.min()].tolist()
    assert (tied["careful"], tied["fixed weight"]) == ([18, 19, 20], [15, 18, 17, 20])
    assert every["oscillating"].tolist() == [20] * 6


def test_the_fixed_weights_large_losses_are_walks_that_sank(chapter):
    for towns, links, budget, tenure in (10, 20, 1_000, 2), (20, 60, 20_000, 4):
        assert f"fixed weight: tenure {tenure}, weight 0.3" in chapter.text
        loss = chapter["losses"][f"fixed weight, {towns} towns"]
        assert (loss == 0).mean() > 0.5
        assert (loss > 1).sum() == 2
        for number in loss.index[loss > 1]:
            task = chapter["unpack"](chapter["tight"](number, towns, links))
            light, heavy = (
                chapter["entrants"]["fixed weight"][f"tenure {tenure}, weight {weight}"]
                for weight in (0.3, 1)
            )
            assert (visited(task, light(*task, moves=30))[0][5:] < task[5]).all()
            assert chapter["result"](heavy, task, budget) < chapter["result"](light, task, budget)


def test_the_feasible_trees_form_one_island(chapter):
    assert chapter.cell("def islands").text.split()[1:] == ["1"] * 20
    assert chapter["islands"]([[0, 1, 2], [0, 1, 3], [2, 4, 5]]) == 2


def test_the_safe_weights_on_poland(chapter):
    means, variances, solved = chapter["means"], chapter["variances"], {"np": np}
    exec(find("16.6").solution, solved)
    weights = {floor: solved["safe_weight"](means, variances, floor) for floor in (0.8, 0.61)}
    assert (round(weights[0.8], 3), round(weights[0.61], 1)) == (0.02, 6.2)
    for floor, weight in weights.items():
        for nudge in 0.99, 1.01:
            winner = np.argmin(variances + nudge * weight * np.maximum(floor - means, 0))
            assert (means[winner] >= floor) == (nudge > 1)


def test_the_projects_optima_and_that_its_limit_binds():
    trials = list(islice(filter(None, map(three_links.trial, count())), three_links.NETWORKS))
    assert {trial.measure for trial in trials} == {"possibility", "necessity"}
    assert all(fr.solve(trial.problem()).probability > trial.optimum + 1e-6 for trial in trials)
    for trial in trials[0], trials[2]:
        problem = eval(str(trial), {"fr": fr})
        ends = problem.network.edges
        allowed = [
            tree
            for tree in fr.all_trees(problem.network)
            if max(Counter(town for j in tree for town in ends[j]).values()) <= 3
        ]
        assert problem.probability(max(allowed, key=problem.z)) == pytest.approx(trial.optimum)


@pytest.mark.sweep
def test_listing_every_tree_passes_the_project_and_the_runner_up_does_not():
    assert judged("16.7", LISTING).status == "right"
    assert "best allowed on 0 of 20" in judged("16.7", LISTING.replace("[-1]", "[-2]")).message


@pytest.mark.sweep
@pytest.mark.parametrize(
    ("change", "status"),
    [
        (("swing(weight, excess[i] == 0)", "100"), "right"),  # a walk that keeps to the limit
        (("tenure=3", "tenure=0"), "wrong"),
    ],
)
def test_the_project_needs_a_good_search_but_no_oscillation(change, status):
    assert judged("16.7", Edit(*change)).status == status


@pytest.mark.sweep
@pytest.mark.parametrize(("change", "careful", "fixed"), HUNDRED_NETWORKS)
def test_a_hundred_networks(chapter, change, careful, fixed):
    changes = ("NETWORKS = 20", "NETWORKS = 100"), *filter(None, [change])
    more = run("16", *changes, until="def contest")
    large = more["contest"](20, 60, 20_000)
    losses = [large[method] - large["oscillating"] for method in ("careful", "fixed weight")]
    for loss, stated in zip(losses, (careful, fixed), strict=True):
        found = [*chapter["summary"](loss).values()][:3]
        assert [round(value, 3 if abs(value) < 0.01 else 2) for value in found] == stated
    if not change:
        assert ((losses[0] > 0).sum(), (losses[0] < 0).sum()) == (38, 12)
        tasks = [more["unpack"](more["tight"](number, 20, 60)) for number in range(105)]
        light, heavy = (more["entrants"]["fixed weight"][f"tenure 4, weight {w}"] for w in (0.3, 1))
        results = [more["result"](heavy, task, 20_000) for task in tasks]
        assert results[:5] == [more["result"](light, task, 20_000) for task in tasks[:5]]
        loss, low, high, *_ = chapter["summary"](results[5:] - large["oscillating"]).values()
        assert np.round([loss, low, high], 2).tolist() == [0.02, -0.01, 0.06]


@pytest.mark.sweep
def test_a_hundred_small_networks():
    more = run("16", ("NETWORKS = 20", "NETWORKS = 100"), until="small = contest")
    assert (more["excess"] == 0).sum().tolist() == [94, 86, 97]


@pytest.mark.sweep
def test_the_floor_holds_every_small_network_back(chapter):
    for number, feasible in enumerate(chapter["ranked"], start=5):
        assert chapter["feasible_trees"](chapter["tight"](number), share=0)[0] not in feasible


@pytest.mark.sweep
def test_the_chapter_runs_on_the_readers_own_pieces(chapter):
    done = completed("16")
    assert done.text.count("goes on with your") == 4
    assert done["crossing_walk"] is not chapter16.crossing_walk
    assert done["verdicts"].equals(chapter["verdicts"])


@pytest.mark.sweep
@pytest.mark.parametrize(("number", "tenure", "levels"), [(0, 0, 16), (1154, 30, 32), (3, 3, 8)])
def test_another_network_tenure_and_grid(number, tenure, levels):
    changes = ("NUMBER = 1007", f"NUMBER = {number}"), ("TENURE = 2", f"TENURE = {tenure}")
    changed = run("16", *changes, ("count=16", f"count={levels}"), *SHORT)
    assert changed["excess"].min(axis=None) >= 0
    for cell, name, value in [
        ("def draw_cloud", "floor", 0),
        ("def draw_cloud", "floor", 0.89),
        ("def draw_path", "weight", 0.01),
        ("def draw_path", "factor", 1),
    ]:
        explorer = changed.cell(cell).value
        before, explorer.controls[name].value = explorer.picture.value, value
        assert explorer.picture.value != before
