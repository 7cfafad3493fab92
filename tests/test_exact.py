"""Enumeration, the hull method, the bound and `solve`. Above all: no false proof."""

import importlib
import itertools
import math

import networkx as nx
import numpy as np
import oracles
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import frmst_lib as fr
from frmst_lib import exact
from frmst_lib.search import budget

solving = importlib.import_module("frmst_lib.solve")
seeds = st.integers(0, 10**6)
FORMS = "independent ties zeros certain factor hedged singular cancelling dense".split()


def awkward_problem(seed, form, scale, reach):
    rng = np.random.default_rng(seed)
    edges = oracles.random_edges(rng, int(rng.integers(2, 7)), int(rng.integers(1, 6)), loops=True)
    m = len(edges)
    coarse = form in ("ties", "zeros", "certain", "singular")
    center = rng.integers(-1, 4, m) * 1.0 if coarse else rng.uniform(5, 9, m)
    loadings, sd = np.zeros((3 * m, 2)), np.zeros(3 * m)
    if form in ("independent", "factor", "hedged"):
        sd = rng.uniform(0, 2, 3 * m) * (rng.random(3 * m) < 0.8)
    if form in ("ties", "zeros"):
        sd[:m] = rng.integers(form == "ties", 3, m)
    if form in ("factor", "hedged"):
        loadings = rng.normal(form == "factor", 2, (3 * m, 2))
    if form == "singular":
        loadings[:m] = rng.integers(-1, 2, (m, 2)) * 0.7
    if form == "cancelling":  # at h = 0.5, the left spread takes back all of a centre's risk
        loadings[:m] = rng.normal(size=(m, 2))
        loadings[m : 2 * m] = 2 * loadings[:m] * (rng.random((m, 1)) < 0.7)
    if form == "dense":
        loadings = rng.normal(size=(3 * m, int(rng.integers(1, 3 * m))))
    cov = fr.Covariance.factor(scale * loadings, scale * sd)
    if form == "dense" or seed % 2:
        cov = fr.Covariance.dense(cov.toarray())
    net = fr.Network(edges, scale * center, scale, scale, cov)
    problem = fr.Problem(net, fr.Goal(0, 1), 0.5, ("possibility", "necessity")[seed % 3 == 0])
    g = problem.moments(problem.cheapest_tree())[0] + scale * reach
    return problem.replace(goal=fr.Goal(g - scale, g + scale))


def close(a, b):
    return a == b or abs(a - b) <= 1e-7 * (1 + abs(b)) < math.inf


@pytest.mark.parametrize("form", FORMS)
@settings(max_examples=80)
@given(seeds, st.sampled_from([1e-6, 1, 1e9]), st.sampled_from([-6.3, -0.1, 0.1, 1.3, 4.1, 30.7]))
def test_no_false_proof(form, seed, scale, reach):
    problem = awkward_problem(seed, form, scale, reach)
    best = oracles.best_z(problem)
    assert close(fr.solve(problem).z, best)
    # Without a search to help, a proof that is wrong cannot hide behind a tree that is right.
    trees = list(oracles.spanning_trees(problem.network))
    for tree in trees[0], trees[-1], max(trees, key=problem.z):
        verdict = fr.certify(problem, tree, max_enumeration=0)
        assert "enumeration" not in verdict.method
        assert verdict.z_bound >= best or close(verdict.z_bound, best)
        assert not verdict.optimal or close(verdict.z, best)
    if problem.Q.is_diagonal and reach > 0:
        assert verdict.optimal or math.isinf(best)


@given(seeds, st.sampled_from(FORMS), st.sampled_from([-3.1, 0.7, 5.3]))
def test_solve_without_enumeration(seed, form, reach):
    problem = awkward_problem(seed, form, 1, reach)
    result, best = fr.solve(problem, max_enumeration=0), oracles.best_z(problem)
    assert close(result.z, best)
    assert result.z_bound >= result.z
    assert result.optimal or not (problem.Q.is_diagonal and reach > 0)


@pytest.mark.parametrize("form", FORMS)
def test_a_goal_exactly_at_the_cheapest_mean(form):
    for seed in range(10):
        problem = awkward_problem(seed, form, 1, 0)
        best = max(map(problem.z, oracles.spanning_trees(problem.network)))
        result = fr.solve(problem, max_enumeration=0)
        assert result.z_bound >= best or close(result.z_bound, best)
        assert not result.optimal or close(result.z, best)


@given(seeds)
def test_every_tree_is_listed_once(seed):
    rng = np.random.default_rng(seed)
    net = fr.Network(oracles.random_edges(rng, 6, int(rng.integers(0, 8)), loops=True), 1)
    expected = list(oracles.spanning_trees(net))
    assert sorted(fr.all_trees(net)) == expected
    assert fr.count_trees(net) == len(expected)


def test_counts_match_cayley_and_published_values():
    assert fr.count_trees(fr.examples.random_network(10)) == 10**8
    assert fr.count_trees(fr.examples.germany50().network) == pytest.approx(4.6e19, rel=0.01)
    assert fr.count_trees(fr.Network([(1, 2), (3, 4)], 1)) == 0


def test_too_many_trees_are_refused_at_once():
    with pytest.raises(fr.TooLargeError, match=r"limit.*fr\.solve"):
        fr.all_trees(fr.examples.random_network(14))
    with pytest.raises(fr.TooLargeError, match=r"Covariance\.factor"):
        fr.examples.random_network(200, kind="dense")


def test_a_network_too_large_to_search_is_still_solved():
    ring = [(j, (j + 1) % 30_000) for j in range(30_000)] + [(0, 9000), (500, 20_000)]
    rng = np.random.default_rng(0)
    cov = fr.Covariance.factor(rng.normal(size=(3 * len(ring), 2)), np.ones(3 * len(ring)))
    net = fr.Network(ring, rng.uniform(1, 2, len(ring)), cov=cov)
    problem = fr.Problem(net, fr.suggest_goal(net))
    with pytest.raises(fr.TooLargeError, match="20,000 nodes"):
        fr.tabu_search(problem)
    assert fr.solve(problem, time_limit=1e-9).z_bound > 0


@pytest.mark.parametrize(
    ("problem", "method", "optimal"),
    [
        (fr.examples.polska, "enumeration", True),
        (lambda: fr.examples.random_problem(30, kind="independent"), "the hull method", True),
        (fr.examples.germany50, "the convex bound", True),
        (lambda: fr.examples.random_problem(15), "tabu search with a bound", False),
        (lambda: fr.examples.random_problem(15, chance=0.01), "tabu search with a bound", False),
    ],
)
def test_solve_says_which_method_it_used(problem, method, optimal):
    result = fr.solve(problem())
    assert (result.method, result.optimal, result.stopped) == (method, optimal, "finished")
    assert result.z_gap == result.z_bound - result.z
    assert optimal or f"{result.probability_gap:.4f} in probability" in repr(result)
    assert fr.solve(problem()).tree == result.tree


def test_the_hull_method_agrees_with_a_sweep_of_networkx_trees():
    problem = fr.examples.random_problem(25, 80, "independent", chance=0.999999)
    graph, swept = nx.Graph(problem.network.to_networkx()), []
    for slope in np.geomspace(1e-3, 1e2, 300):
        for *_, data in graph.edges(data=True):
            data["weight"] = problem.c[data["index"]] + slope * problem.Q.diagonal[data["index"]]
        swept.append(problem.z(j for *_, j in nx.minimum_spanning_tree(graph).edges(data="index")))
    assert fr.solve(problem).z == pytest.approx(max(swept))
    with pytest.raises(ValueError, match="independent edges"):
        next(exact.best_on_hull(fr.examples.polska()))


def test_a_dense_copy_of_a_factor_model_keeps_a_tight_bound():
    problem = fr.examples.random_problem(14, seed=3)
    net = problem.network
    dense = problem.replace(network=net.replace(cov=fr.Covariance.dense(net.cov.toarray())))
    assert fr.solve(dense).z_bound == pytest.approx(fr.solve(problem).z_bound, rel=0.02)


@pytest.mark.parametrize("limit", [0, 0.02, 0.05, 0.3])
@pytest.mark.parametrize("kind", ["independent", "factor", "dense"])
def test_running_out_of_time_never_makes_a_proof(kind, limit, monkeypatch):
    problem = fr.examples.random_problem(9, 22, kind, seed=4, chance=0.99)
    best, ticks = fr.solve(problem, max_enumeration=10**6).z, itertools.count()
    monkeypatch.setattr(budget.time, "perf_counter", lambda: next(ticks) * 0.01)
    result = fr.solve(problem, time_limit=limit)
    assert result.z_bound >= best - 1e-9
    assert result.seconds <= limit + 0.1
    assert result.z == pytest.approx(best) if result.optimal else result.stopped == "time limit"


def test_time_left_over_goes_to_the_plain_search(monkeypatch):
    monkeypatch.setattr(solving, "_follow", lambda leads, search: None)  # the leads lead nowhere
    problem = fr.examples.rugged(0, 14, 40)
    assert fr.solve(problem).z < fr.solve(problem, time_limit=1e6).z == fr.tabu_search(problem).z


def test_an_interrupted_enumeration_is_no_proof(monkeypatch):
    def cut_short(problem, deadline):
        yield next(exact.best_by_enumeration(problem))
        raise KeyboardInterrupt

    monkeypatch.setattr(solving, "best_by_enumeration", cut_short)
    result = fr.solve(fr.examples.polska())
    assert (result.stopped, result.optimal, result.z_bound) == ("interrupted", False, math.inf)
