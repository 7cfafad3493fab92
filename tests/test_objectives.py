"""The degree's moments against high-precision integrals, and the safe level against enumeration."""

import math
import warnings
from itertools import pairwise

import mpmath as mp
import numpy as np
import oracles
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.stats import norm

import frmst_lib as fr
from frmst_lib import objectives
from frmst_lib.verify.simulation import degrees, outcomes

# Many cases here have wild spreads on purpose, to test the integral of the formula.
pytestmark = pytest.mark.filterwarnings("ignore:This tree's total")

MEASURES = "possibility", "necessity"
SHAPES = {  # what the library is given, and its inverse worked out by hand
    "linear": ("linear", lambda h: 1 - h),
    "quadratic": ("quadratic", lambda h: (1 - h) ** 0.5),
    "exponential": ("exponential", lambda h: -mp.log(h)),
    "gaussian": ("gaussian", lambda h: mp.sqrt(-mp.log(h))),
    "heavy": (lambda t: 1 / (1 + t), lambda h: 1 / h - 1),
    "scalar": (lambda t: math.exp(-math.sqrt(t)), lambda h: mp.log(h) ** 2),
    "kinked": (
        lambda t: np.interp(t, [0, 0.1, 3], [1, 0.3, 0]),
        lambda h: (1 - h) / 7 if h > 0.3 else 3 - h * 29 / 3,
    ),
}
GOALS = {
    "linear": (None, lambda h: 100 - 20 * h),
    "round": (lambda y: 1 - ((y - 80) / 20) ** 2, lambda h: 80 + 20 * (1 - h) ** 0.5),
    "steep": (lambda y: ((100 - y) / 20) ** 3, lambda h: 100 - 20 * h ** (1 / 3)),
}


def one_link(
    center, spread, sd, spread_sd=0, rho=0, measure="possibility", shape="linear", goal="linear"
):
    """The spread that the measure ignores is different, so that using it shows."""
    used = 1 + MEASURES.index(measure)
    V, spreads = np.diag([sd**2, 9.0, 9.0]), [5, 5]
    V[used, used], spreads[used - 1] = spread_sd**2, spread
    V[0, used] = V[used, 0] = rho * sd * spread_sd
    network = fr.Network([("A", "B")], center, *spreads, fr.Covariance.dense(V))
    side = {("left_shape", "right_shape")[used - 1]: SHAPES[shape][0]}
    return fr.Problem(network, fr.Goal(80, 100, GOALS[goal][0]), 0.5, measure, **side)


def integrated(
    center, spread, sd, spread_sd=0, rho=0, measure="possibility", shape="linear", goal="linear"
):
    """Both moments by mpmath, in pieces that end at every step, spike and kink."""
    inverse, limit = SHAPES[shape][1], GOALS[goal][1]

    def weight(h):
        return -inverse(h) if measure == "possibility" else inverse(1 - h)

    def room(h):
        return limit(h) - center - weight(h) * spread

    def survival(h):
        if not 0 < h < 1:
            return 0
        deviation = mp.hypot(rho * sd + weight(h) * spread_sd, sd * math.sqrt(1 - rho**2))
        if abs(room(h)) >= 12 * deviation:
            return int(room(h) >= 0)
        return mp.ncdf(room(h) / deviation)

    def crossing(falling):
        low, high = mp.mpf(1e-18), 1 - mp.mpf(1e-18)
        for _ in range(60):
            middle = (low + high) / 2
            low, high = (middle, high) if falling(middle) > 0 else (low, middle)
        return low

    with mp.workdps(20):
        marks = [0, 1, crossing(room), crossing(lambda h: -rho * sd - weight(h) * spread_sd)]
        near = {
            round(float(m) + s * 10.0**-i, 13)
            for m in marks
            for s in (-1, 0, 1)
            for i in range(1, 9)
        }
        ends = sorted(h for h in near | {0.3, 0.5, 0.7} if 0 <= h <= 1)
        both = sum(
            mp.quad(
                lambda h: survival(h) * mp.mpc(1, 2 * h),
                piece,
                method="gauss-legendre",
                maxdegree=3,
            )
            for piece in pairwise(ends)
        )
        return float(both.real), float(both.imag - both.real**2)


@pytest.mark.parametrize("measure", MEASURES)
@pytest.mark.parametrize("shape", SHAPES)
def test_moments_for_every_shape(measure, shape):
    case = 88, 6, 5, 3, 0.4, measure, shape, list(GOALS)[len(shape) % 3]
    assert fr.degree_moments(one_link(*case), [0]) == pytest.approx(integrated(*case), abs=1e-8)


@pytest.mark.parametrize(
    "case",
    [
        (89, 14, 1e-4),
        (89, 14, 1e-9),
        (113.9998, 14, 1e-5),  # a step just above 0
        (80.0002, 14, 1e-5),  # and just below 1
        (150, 5, 0.01, 0, 0, "possibility", "exponential"),
        (30, 5, 0.01, 0, 0, "necessity", "exponential"),
        (70, 1, 0, 30, 0, "possibility", "gaussian"),  # S rises
        (85, 0, 3700, 10_000, 1),  # S is near 1/2 but for a spike at h = 0.63
        (95, 0, 3.7e5, 1e6, -1, "necessity"),
    ],
)
def test_moments_with_steps_and_spikes(case):
    assert fr.degree_moments(one_link(*case), [0]) == pytest.approx(integrated(*case), abs=1e-8)


deviations = st.just(0) | st.floats(-7, 2).map(lambda power: 10**power)
links = st.tuples(
    st.floats(50, 130),
    st.floats(0, 30),
    deviations,
    deviations,
    st.sampled_from([-1, -0.6, 0, 0.9, 1]),
    st.sampled_from(MEASURES),
    st.sampled_from(list(SHAPES)),
    st.sampled_from(list(GOALS)),
)


@pytest.mark.parametrize("examples", [15, pytest.param(400, marks=pytest.mark.sweep)])
def test_moments_of_any_link(examples):
    @settings(max_examples=examples, deadline=None, derandomize=True)
    @given(links)
    def agree(case):
        assert fr.degree_moments(one_link(*case), [0]) == pytest.approx(integrated(*case), abs=1e-7)

    agree()


@pytest.mark.parametrize("measure", MEASURES)
@pytest.mark.parametrize("center", [10, 80, 89, 100, 500])
def test_a_certain_cost_has_its_one_degree_and_no_variance(measure, center):
    problem = one_link(center, 6, 0, measure=measure, shape="quadratic", goal="round")
    degree = float(degrees(problem, center, 6, 6))
    assert fr.degree_moments(problem, [0]) == (pytest.approx(degree, abs=1e-9), 0)


def test_a_shape_that_never_falls_below_a_fifth():
    problem = one_link(130, 4, 0).replace(left_shape=lambda t: 0.2 + 0.8 * np.exp(-t))
    degree = float(degrees(problem, 130, 4, 4))
    assert fr.degree_moments(problem, [0])[0] == pytest.approx(degree, abs=1e-9)
    assert fr.best_level(problem).problem.level == pytest.approx(degree, abs=1e-9)


def test_huge_costs_do_not_keep_the_integral_from_ending():
    network = fr.Network([("A", "B")], 1e12 + 0.5, cov=fr.Covariance.independent(0.05))
    moments = fr.degree_moments(fr.Problem(network, fr.Goal(1e12, 1e12 + 1)), [0])
    assert moments == pytest.approx((0.5, 0.0025), abs=1e-5)


@pytest.mark.filterwarnings("ignore:This tree's edges often have negative spreads")
@pytest.mark.parametrize("seed", range(6))
def test_moments_of_a_tree_in_each_form_of_covariance(seed):
    problem = oracles.small_problem(seed)
    tree, V = problem.network.mean_cost_tree(), problem.network.cov.toarray()
    h = (np.arange(1000) + 0.5) / 1000
    S = norm.cdf([oracles.z(problem.replace(level=level), tree, V) for level in h])
    expected = S.mean(), (2 * h * S).mean() - S.mean() ** 2
    assert fr.degree_moments(problem, tree) == pytest.approx(expected, abs=1e-6)


@pytest.mark.parametrize("measure", MEASURES)
def test_moments_agree_with_degrees_from_the_definitions(measure):
    problem = fr.examples.polska(measure).replace(left_shape="gaussian", right_shape="exponential")
    tree = problem.network.mean_cost_tree()
    seen = degrees(problem, *np.hstack(list(outcomes(problem.network, tree, 40_000))))
    mean, variance = fr.degree_moments(problem, tree)
    assert abs(seen.mean() - mean) < 4 * seen.std() / 200
    assert abs(seen.var() - variance) < 4 * ((seen - mean) ** 2).std() / 200


def moments_and_warnings(problem):
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        return fr.degree_moments(problem, iter([0])), caught


@pytest.mark.parametrize(("measure", "side"), [("possibility", "left"), ("necessity", "right")])
@pytest.mark.parametrize("level", [0.5, 1])
def test_moments_warn_of_negative_spreads_at_any_level(measure, side, level):
    problem = one_link(78, 10, 5, 50, 1, measure).replace(level=level)
    _, (warning,) = moments_and_warnings(problem)
    assert f"{side} spread is negative with probability 42.1%" in str(warning.message)
    assert warning.filename == __file__


@pytest.mark.parametrize("measure", MEASURES)
@pytest.mark.parametrize(("risk", "count"), [(0.009, 0), (0.011, 1)])
def test_moments_warn_just_when_a_result_does(measure, risk, count):
    problem = one_link(88, -norm.ppf(risk), 5, 1, 0, measure)
    assert len(moments_and_warnings(problem)[1]) == len(fr.solve(problem).warnings) == count


@settings(max_examples=15, deadline=None, derandomize=True)
@given(st.floats(70, 105), st.floats(2, 60), st.floats(-1, 1), st.sampled_from(MEASURES))
def test_moments_are_off_by_no_more_than_the_warning_says(center, spread_sd, rho, measure):
    problem = one_link(center, 10, 5, spread_sd, rho, measure)
    seen = degrees(problem, *np.hstack(list(outcomes(problem.network, [0], 20_000))))
    margin = norm.cdf(-10 / spread_sd) + 0.01  # the second term is for the luck of the draw
    assert fr.degree_moments(problem, [0]) == pytest.approx((seen.mean(), seen.var()), abs=margin)


def highest_level(problem, confidence):
    """For straight lines, z = q is a quadratic equation in h. Try every root of every tree."""
    net, V, q = problem.network, problem.network.cov.toarray(), norm.ppf(confidence)
    means, goal = np.concatenate([net.center, net.left, net.right]), problem.goal
    at_0, per_h = (
        ([1, -1, 0], [0, 1, 0]) if problem.measure == MEASURES[0] else ([1, 0, 0], [0, 0, 1])
    )
    best = 0
    for tree in oracles.spanning_trees(net):
        x = np.isin(np.arange(net.m), tree)
        a, b = np.kron(at_0, x), np.kron(per_h, x)
        room = np.array([goal.full - goal.none - b @ means, goal.none - a @ means])
        variance = np.array([b @ V @ b, 2 * a @ V @ b, a @ V @ a])
        roots = np.roots(np.convolve(room, room) - q**2 * variance).real
        for h in 1, *roots[(roots > 0) & (roots < 1)]:
            if np.polyval(room, h) - q * np.polyval(variance, h) ** 0.5 > -1e-7:
                best = max(best, h)
    return best


def agrees_with_enumeration(problem, confidence, max_enumeration):
    expected, must_prove = highest_level(problem, confidence), max_enumeration or confidence >= 0.5
    try:
        result = fr.best_level(
            problem, confidence, max_enumeration=max_enumeration, time_limit=None
        )
    except fr.InputError as error:
        assert "not proven" in str(error) or expected < 1e-6
        assert "No level is safe" in str(error) or not must_prove
        return
    assert result.probability >= confidence
    assert result.problem.level < expected + 1e-6
    assert result.optimal or not must_prove
    if result.optimal:
        assert result.problem.level == pytest.approx(expected, abs=1e-6)
        assert oracles.best_z(result.problem) <= result.z_bound + 1e-8


@pytest.mark.parametrize("max_enumeration", [0, 200_000])
@pytest.mark.parametrize("examples", [15, pytest.param(100, marks=pytest.mark.sweep)])
def test_the_level_agrees_with_enumeration(examples, max_enumeration):
    @settings(max_examples=examples, deadline=None, derandomize=True)
    @given(st.integers(0, 10_000), st.sampled_from([0.95, 0.02, 0.3, 0.5, 0.7, 0.999]))
    def agree(seed, confidence):
        agrees_with_enumeration(oracles.small_problem(seed), confidence, max_enumeration)

    agree()


@pytest.mark.parametrize("max_enumeration", [0, 200_000])
def test_a_tree_that_is_safe_only_at_high_levels_is_not_missed(max_enumeration):
    """Link 0 is safe up to 0.2, link 1 only round 0.8, and link 2, the cheapest, never."""
    loadings = np.zeros((9, 1))
    loadings[[1, 4], 0] = 20, 100
    cov = fr.Covariance.factor(loadings, np.eye(9)[2] * 40)
    problem = fr.Problem(fr.Network([("A", "B")] * 3, [96, 82, 60], cov=cov), fr.Goal(80, 100))
    safe = [fr.solve(problem.replace(level=h)).probability > 0.95 for h in (0.1, 0.5, 0.8)]
    assert safe == [True, False, True]
    result = fr.best_level(problem, max_enumeration=max_enumeration)
    assert (result.tree, result.optimal) == ([1], True)
    assert result.problem.level == pytest.approx(highest_level(problem, 0.95), abs=1e-6)


@settings(max_examples=40, deadline=None, derandomize=True)
@given(links, st.sampled_from([0.95, 0.1, 0.5, 1 - 1e-9]), st.sampled_from([0, 10]))
def test_no_higher_level_is_safe_for_any_shape_and_goal(case, confidence, max_enumeration):
    center, spread, sd, spread_sd, rho, measure, shape, goal = case
    try:
        result = fr.best_level(one_link(*case), confidence, max_enumeration=max_enumeration)
    except fr.InputError as error:
        level, proven = 0, "No level is safe" in str(error)
    else:
        level, proven = result.problem.level, result.optimal
        assert result.probability >= confidence
    assert proven or not max_enumeration
    for h in np.linspace(level + 1e-6, 1 - 1e-9, 200) if level < 1 - 2e-6 else ():
        w = -SHAPES[shape][1](h) if measure == "possibility" else SHAPES[shape][1](1 - h)
        deviation = math.hypot(rho * sd + w * spread_sd, sd * math.sqrt(1 - rho**2))
        assert center + w * spread + norm.ppf(confidence) * deviation > GOALS[goal][1](h)


def test_at_level_1_the_likeliest_of_the_safe_trees_is_chosen():
    problem = fr.examples.villages().replace(goal=fr.Goal(120, 140))
    result = fr.best_level(problem)
    assert (result.problem.level, result.optimal) == (1, True)
    assert result.z == pytest.approx(oracles.best_z(result.problem))


def test_an_unbounded_right_shape_stops_just_short_of_level_1():
    result = fr.best_level(one_link(10, 0.1, 1, measure="necessity", shape="exponential"))
    assert 1 - 1e-9 < result.problem.level < 1
    assert result.optimal


@pytest.mark.parametrize("max_enumeration", [0, 10])
@pytest.mark.parametrize("case", [(100, 0, 0), (95, 2, 10), (500, 2, 1)])
def test_says_so_when_no_level_is_safe(case, max_enumeration):
    with pytest.raises(fr.InputError, match=r"No level is safe with probability 0\.95.*relax"):
        fr.best_level(one_link(*case), max_enumeration=max_enumeration)


def test_no_safe_level_comes_with_a_doubt_if_negative_spreads_may_be_the_cause():
    wild = one_link(99, 1, 1, 50)
    seen = degrees(wild, *np.hstack(list(outcomes(wild.network, [0], 2_000))))
    assert np.quantile(seen, 0.15) > 0  # so in truth some level is safe with probability 0.85
    with pytest.raises(fr.InputError, match=r"too gloomy.*negative with probability 49\.2%"):
        fr.best_level(wild, 0.85)
    for sound in one_link(99, 0, 10), one_link(99, 1, 1, 50, measure="necessity"):
        with pytest.raises(fr.InputError, match=r"relax the goal\.$"):
            fr.best_level(sound)


def test_without_time_it_claims_no_proof():
    problem = fr.examples.random_problem(20, 80, "dense")
    result = fr.best_level(problem, 0.6, time_limit=0)
    assert (result.optimal, result.stopped) == (False, "time limit")
    assert result.probability >= 0.6
    assert "a better tree may exist" in repr(result)
    mean = result.problem.replace(level=1e-9).moments(result.tree)[0]
    with pytest.raises(fr.InputError, match=r"not proven.*time limit"):
        fr.best_level(problem.replace(goal=fr.Goal(mean, mean + 1)), 0.999, time_limit=0)


def test_an_interrupt_keeps_the_level_so_far(monkeypatch):
    def interrupt(*_, **__):
        raise KeyboardInterrupt

    monkeypatch.setattr(objectives, "solve", interrupt)
    result = fr.best_level(fr.examples.polska(), max_enumeration=0)
    assert (result.optimal, result.stopped) == (False, "interrupted")
    assert result.probability >= 0.95


def test_proves_the_level_of_a_network_too_large_to_list():
    result = fr.best_level(fr.examples.germany50(), time_limit=None)
    assert result.optimal
    higher = fr.solve(result.problem.replace(level=result.problem.level + 1e-6), prove=True)
    assert higher.probability_bound < 0.95 <= result.probability


@pytest.mark.parametrize("time_limit", [0, None])
def test_the_result_survives_saving(tmp_path, time_limit):
    result = fr.best_level(fr.examples.polska("necessity"), 0.8, time_limit=time_limit)
    loaded = fr.load(fr.save(result, tmp_path / "level.json"))
    assert (loaded.problem.level, loaded.tree) == (result.problem.level, result.tree)
    assert repr(loaded) == repr(result)
    assert loaded.optimal is (time_limit is None)


@pytest.mark.parametrize("confidence", [0, 1, 95, -0.1, math.nan, "0.9", None])
def test_a_bad_confidence_is_refused(confidence):
    with pytest.raises(fr.InputError, match="confidence"):
        fr.best_level(fr.examples.villages(), confidence)


def test_a_network_or_a_set_of_edges_that_is_no_tree_is_refused():
    problem = fr.examples.villages()
    for call in fr.best_level, lambda network: fr.degree_moments(network, [0, 3, 4, 5]):
        with pytest.raises(fr.InputError, match="needs a Problem"):
            call(problem.network)
    with pytest.raises(fr.InputError, match="tree"):
        fr.degree_moments(problem, [0, 1])
