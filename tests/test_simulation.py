"""The simulation, and that it can catch a wrong formula."""

import math
from statistics import NormalDist

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import frmst_lib as fr
from frmst_lib.verify.simulation import degrees

MEASURES = ["possibility", "necessity"]


def lopsided(measure, **options):
    """Strong cross blocks with V4 unlike V5, and spreads that are hardly ever negative."""
    rng = np.random.default_rng(1)
    loadings = rng.normal(size=(12, 3)) * 0.4 + np.repeat([[1], [0.9], [-0.7]], 4, axis=0)
    cov = fr.Covariance.dense(loadings @ loadings.T + 0.2 * np.eye(12))
    net = fr.Network([(0, 1), (1, 2), (2, 3), (0, 3)], [20, 21, 22, 23], 9, 8, cov)
    goal = fr.suggest_goal(net, 0.3, measure, 0.8, **options)
    return fr.Problem(net, goal, 0.3, measure, **options)


@pytest.mark.parametrize("measure", MEASURES)
@pytest.mark.parametrize("shape", [*fr.SHAPES, lambda t: 1 / (1 + t**3)])
def test_simulation_agrees_with_the_formula(measure, shape):
    problem = lopsided(measure, left_shape=shape, right_shape=shape)
    run = fr.simulate(problem, [0, 1, 2], 40_000, confidence=0.9999)
    assert run.agrees_with(0.8)
    expected = [problem.replace(level=h).probability([0, 1, 2]) for h in run.levels[9:90:20]]
    assert run.at_least[9:90:20] == pytest.approx(expected, abs=0.012)


@pytest.mark.parametrize("measure", MEASURES)
@pytest.mark.parametrize("level", [0.4, 1])
def test_own_goal_no_spreads_and_level_one(measure, level):
    goal = fr.Goal(80, 100, lambda y: ((100 - y) / 20) ** 2)
    problem = fr.examples.villages(measure, level).replace(goal=goal, left_shape="quadratic")
    for case in problem, problem.replace(network=problem.network.replace(left=0, right=0)):
        run = fr.simulate(case, [1, 2, 3, 6], 30_000, confidence=0.9999)
        assert run.agrees_with(case.probability([1, 2, 3, 6]))


def equation_8(problem, sign=1, level=None, block=5):
    net, x = problem.network, np.array([1, 1, 1, 0])
    k = problem.right_shape.pseudo_inverse(level or 1 - problem.level)
    Q = net.cov.block(1) + sign * 2 * k * net.cov.block(block) + k**2 * net.cov.block(3)
    return NormalDist((net.center + k * net.right) @ x, math.sqrt(x @ Q @ x)).cdf(problem.g)


@pytest.mark.parametrize("mistake", [{"sign": -1}, {"level": 0.3}, {"block": 4}])
def test_simulation_catches_a_planted_mistake(mistake):
    problem = lopsided("necessity")
    run = fr.simulate(problem, [0, 1, 2], 40_000, confidence=0.9999)
    assert run.agrees_with(equation_8(problem))
    assert not run.agrees_with(equation_8(problem, **mistake))


@pytest.mark.parametrize("measure", MEASURES)
def test_simulation_uses_nothing_from_the_derivation(measure, monkeypatch):
    problem = lopsided(measure)
    expected = fr.simulate(problem, [0, 1, 2], 1000).successes
    del problem.c, problem.Q, problem.g, problem.k
    for owner, name in (fr.Shape, "pseudo_inverse"), (fr.Goal, "pseudo_inverse"), (fr.Problem, "z"):
        monkeypatch.delattr(owner, name)
    assert fr.simulate(problem, [0, 1, 2], 1000).successes == expected


@given(st.sampled_from(list(fr.SHAPES)), st.floats(60, 120), st.floats(2, 20), st.floats(2, 20))
def test_degrees_match_the_definitions_on_a_grid(shape, d, left, right):
    problem = fr.examples.villages().replace(left_shape=shape, right_shape=shape)
    y = np.append(np.linspace(0, 200, 40_001), d)
    cost, goal = (
        fr.FuzzyNumber(d, left, right, shape, shape).membership(y),
        problem.goal.membership(y),
    )
    assert degrees(problem, d, left, right) == pytest.approx(
        np.minimum(cost, goal).max(), abs=0.005
    )
    necessity = degrees(problem.replace(measure="necessity"), d, left, right)
    assert necessity == pytest.approx(np.maximum(1 - cost, goal).min(), abs=0.005)


def test_negative_spreads_count_as_zero_and_are_reported():
    net = fr.Network([(0, 1)], 10, 0, 1, fr.Covariance.independent(0, right_sd=4))
    problem = fr.Problem(net, fr.Goal(9, 10.5), 0.5, "necessity")  # only a discount could succeed
    run = fr.simulate(problem, [0])
    assert problem.probability([0]) > 0.3
    assert run.probability == 0
    assert run.negative_share == pytest.approx(NormalDist(1, 4).cdf(0), abs=0.005)


def noisy_path(edges, mean, sd, measure, chance=0.8):
    """Independent edges whose spreads are often negative, with k = 0.7."""
    cov = fr.Covariance.independent(2, sd, sd)
    net = fr.Network([(j, j + 1) for j in range(edges)], 20, mean, mean, cov)
    level = 0.7 if measure == "necessity" else 0.3
    return fr.Problem(net, fr.suggest_goal(net, level, measure, chance=chance), level, measure)


def test_clipping_each_edge_matters_although_the_total_is_never_negative():
    problem, tree = noisy_path(49, 2, 2, "necessity"), range(49)
    centres, spreads = np.random.default_rng(0).normal([[[20]], [[2]]], 2, (2, 100_000, 49))
    by_hand = np.mean((centres + 0.7 * np.maximum(spreads, 0)).sum(axis=1) <= problem.g)
    assert by_hand == pytest.approx(0.70, abs=0.005)
    assert problem.negative_spread_probability(tree) < 1e-11
    assert problem.negative_spread_probability(tree, per_edge=True) == pytest.approx(0.1587, 1e-3)
    assert fr.simulate(problem, tree).probability == pytest.approx(0.80, abs=0.005)
    run = fr.simulate(problem, tree, clip="edges")
    assert run.probability == pytest.approx(by_hand, abs=0.007)
    assert run.negative_share == pytest.approx(1 - 0.8413**49, abs=0.001)
    assert "the probability is about 70%" in fr.solve(problem).warnings[0]
    with pytest.warns(UserWarning, match="edges often have negative spreads"):
        fr.degree_moments(problem, tree)
    with pytest.raises(fr.InputError, match="not 'edge'"):
        fr.simulate(problem, tree, clip="edge")


@settings(max_examples=20)
@given(
    st.integers(1, 40),
    st.floats(0, 4),
    st.floats(0.1, 4),
    st.sampled_from(["possibility", "necessity"]),
    st.floats(0.2, 0.95),
)
def test_the_estimate_for_clipped_edges_is_near_the_simulation(edges, mean, sd, measure, chance):
    problem, tree = noisy_path(edges, mean, sd, measure, chance), range(edges)
    simulated = fr.simulate(problem, tree, 20_000, clip="edges").probability
    assert problem.clipped_probability(tree) == pytest.approx(simulated, abs=0.03)
    assert fr.solve(problem).warnings or simulated == pytest.approx(chance, abs=0.025)


def test_wilson_interval_has_its_published_value():
    # Newcombe, Statistics in Medicine 17 (1998): 81 of 263.
    run = fr.Simulation(263, 81, 0.95, np.array([]), np.array([]), 0)
    assert run.interval == pytest.approx((0.2553, 0.3662), abs=1e-4)


def test_samples_are_drawn_in_chunks_of_bounded_size():
    asked = []

    def noise(rng, shape):
        asked.append(shape)
        return rng.standard_normal(shape)

    problem = fr.examples.germany50()
    run = fr.simulate(problem, problem.network.mean_cost_tree(), 30_001, noise=noise)
    assert max(map(math.prod, asked)) <= 1_000_000
    assert sum(size for rows, size in asked if rows == 147) == run.samples == 30_001


@pytest.mark.parametrize("options", [{"samples": 0}, {"samples": 1.5}, {"confidence": 95}])
def test_bad_simulation_options(options):
    with pytest.raises(ValueError, match=next(iter(options))):
        fr.simulate(fr.examples.villages(), [0, 3, 4, 5], **options)
