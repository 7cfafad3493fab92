"""Chapter 6: its exercises, and what its text claims."""

import numpy as np
import oracles
import pytest
from answers import Answers, Edit, answers_test
from pytest import approx
from runner import run
from scipy.stats import binom, binomtest, norm, skew

import frmst_lib as fr

ANSWERS = {
    "6.1": Answers(
        wrong=[
            ("160_000", "standard error"),
            ("153_664", "half"),
            ("640_000", "not 2"),
            ("2_560_000", "detect a difference"),
        ],
        right=["615_000", "'614,656'"],
    ),
    "6.2": Answers(
        wrong=[
            (Edit("h * V5", "h * V4"), "counterexample"),
            (Edit("m_d + h", "m_d + (1 - h)"), "counterexample"),
            ("faulty", "counterexample"),
        ],
        right=[Edit("2 * h * V5", "h * (V5 + V5.T)"), Edit("V4, ", "")],
    ),
    "6.3": Answers(
        wrong=[
            (Edit("np.sqrt(edges)", "edges"), "negative_total(4, 2, 4)"),
            ("lambda edges, mean, sd: norm.cdf(-mean / sd)", "for one edge"),
            ("lambda n, mean, sd: norm.cdf(-n * mean / (n * sd**2))", "not by its variance"),
            (Edit("-np", "np"), "expected 0.30854"),
            (Edit("norm.cdf", "100 * norm.cdf"), "percentage"),
        ],
        right=[
            "lambda n, mean, sd: norm(n * mean, sd * n**0.5).cdf([0])",
            "lambda *given: round(negative_total(*given), 4)",
        ],
    ),
    "6.4": Answers(
        wrong=[
            ("0.368", "1 - h"),
            ("0.5", "a confusion of h"),
            ("1", "linear R"),
            ("0.63", "rounding"),
        ],
        right=["0.632", "'1 - exp(-1)'"],
    ),
    "6.5": Answers(
        wrong=[
            ("'4*sqrt((p*(1 - p) - q*(1 - q))/s) <= p - q'", "refuted"),
            ("'s >= 16*p*(1 - p)/(p - q)^2'", "refuted"),
            ("'s <= 16*(p*(1 - p) + q*(1 - q))/(p - q)^2'", "refuted"),
            ("'16*(p*(1 - p) + q*(1 - q))/s <= (p - q)^2'", "stands alone"),
        ],
        right=[
            "'16*(p - p^2 + q - q^2)/(q - p)^2 <= s'",
            "['4*sqrt(Var(a) + Var(b)) <= p - q', 's >= (4/(p - q))^2*(p*(1 - p) + q*(1 - q))']",
        ],
    ),
}
test_answers = answers_test(ANSWERS)

GIVEN = [r"95% confidence interval of $\pm 0.001$ around a probability near 0.8", "within 2% is"]
WARNED = 0.01  # a larger effect of clipping brings a warning


def quoted(chapter):
    problem, goal = chapter["problem"], chapter["problem"].goal
    p = norm.cdf(oracles.z(problem, chapter["tree"]))
    yield f"succeeds with probability {p:.0%}"
    yield f"succeed in {p:.0%} of them"
    yield f"at the cost {goal.full:,.0f} to 0 at the cost {goal.none:,.0f}"
    yield f"the satisficing level is {problem.level}"
    left, centres = 50, (1400, 1600, 1650)
    yield "spread {}, and that its centre is {:,}, {:,} and {:,}".format(left, *centres)
    found = [chapter["possibility"](fr.FuzzyNumber(d, left, 50), goal) for d in centres]
    ratios = [
        f"${goal.none - d + left:g}/{goal.none - goal.full + left:g} = {degree:.3g}$"
        for d, degree in zip(centres, found, strict=True)
    ]
    yield f"possibilities {found[0]:g}, {ratios[1]} and {ratios[2]}"
    yield f"the probability as {sum(degree >= problem.level for degree in found)}/{len(found)}"

    def error(s):
        return rf"\sqrt{{{binom(1, 0.8).var():g}/{s}}} = {binom(s, 0.8).std() / s:g}"

    yield f"$p = 0.8$ and $s = 100$, it is ${error(100)}$"
    gap = abs(chapter["estimate"] - p) / binom(chapter["samples"], p).std() * chapter["samples"]
    yield f"A difference of {gap:.1f} standard errors"
    reach = norm.ppf(0.975)
    cover = f"{1 - 2 * norm.sf(reach):.0%}"
    yield f"within {reach:.2f} standard deviations of its mean with probability {cover}"
    yield rf"in about {cover} of all simulations, the interval $$\hat p \pm {reach:.2f}"
    yield f"called a {cover} **confidence interval**"
    yield f"A {cover} confidence interval reaches"
    yield f"run {len(chapter['runs'])} small simulations, each with {chapter['runs'][0].samples}"

    claim, truth = 0.8, 0.79
    delta = round(claim - truth, 9)
    s = round(claim * (1 - claim) / (delta / 2) ** 2)
    yield f"gives {claim:.2f}, while the true probability is {truth}"
    yield f"two standard errors from {claim:.2f}"
    yield f"$s = {s}$, the standard error is ${error(s)}$"
    yield rf"below ${claim:.2f} - 2 \cdot {delta / 2} = {truth}$"
    yield rf"\frac{{{4**2}\, p(1 - p)}}"
    yield rf"{4**2} \cdot {claim * (1 - claim):g} / {delta}^2 = {4 * s}"
    case = chapter.cell("distances = {}").variables["case"]
    yield f"a probability of {case.probability(chapter['small_tree']):.0%}. At {norm.cdf(0):.0%},"
    yield f"At $h = {case.level}$, both wrong formulas"
    yield "At $h = 0.5$, one wrong formula passes"

    path, noisy = chapter["path"], chapter["noisy"]
    m, right, (sd, _, right_sd) = path.m, path.right[0], path.cov.deviations()[:, 0]
    yield f"a tree with {m} independent edges. Each centre is {path.center[0]:g} ± {sd:g}"
    yield f"each right spread is {right:g} ± {right_sd:g}"
    yield rf"${m} \cdot {right:g} = {m * right:g}$ and the standard deviation $\sqrt{{{m}}}"
    yield rf"\Phi({-right / right_sd:g}) = {norm.cdf(0, right, right_sd):.2f}"
    yield f"necessity model with $h = {noisy.level}$"
    yield f"from {noisy.probability(range(m)):.2f} to {clipped_by_hand(noisy):.2f}"
    yield f"over the {m} edges"
    yield f"by more than about {WARNED}"

    plan = fr.solve(chapter["naive"])
    real = 1 - fr.simulate(problem, plan.tree, seed=0).probability
    yield f"This tree fails in {real:.1%} of the scenarios"
    yield f"not in the predicted {1 - plan.probability:.1%}"
    lognormal = chapter["skewed"].loc["lognormal"]
    yield f"gives 85%, the lognormal costs succeed in {lognormal['formula: 0.85']:.0%}"
    yield f"gives 99.9%, they fail in {1 - lognormal['formula: 0.999']:.1%} of the scenarios"
    yield f"and not in {1 - 0.999:.1%}"


@pytest.fixture(scope="module")
def chapter():
    return run("06")


def clipped_by_hand(problem):
    """The probability for the chapter's path, with every negative right spread set to 0."""
    spreads = np.random.default_rng(0).normal(2, 2, (50_000, 49)).clip(0).sum(axis=1)
    return norm.cdf(problem.g - problem.level * spreads, 49 * 20, 7 * 2).mean()


def check_the_table_of_distances(chapter):
    table = chapter.cell("distances = {}").value
    blind = table.index.str.endswith("0.5")
    ours, mirrored, omitted = table.to_numpy().T
    assert (mirrored[blind] == ours[blind]).all()
    assert mirrored[~blind].min() > 10 and omitted.min() > 10
    return ours


def test_the_grid_finds_the_possibility_of_every_scenario(chapter):
    d, alpha = np.array([(cost.center, cost.left) for cost in chapter["costs"]]).T
    degrees = (1850 - d + alpha) / (350 + alpha)
    clear = abs(degrees - 0.7) > 0.001
    assert np.array_equal(chapter["success"][clear], degrees[clear] >= 0.7) and clear.mean() > 0.99


def test_the_intervals_are_wilsons_and_one_in_twenty_misses(chapter):
    assert chapter.cell("fr.simulate(problem, tree, samples=100_000").value.agrees_with(
        chapter["exact"]
    )
    wilson = np.array([binomtest(n, 100).proportion_ci(method="wilson") for n in range(101)])
    for result in chapter["runs"]:
        assert result.interval == approx(wilson[result.successes], abs=2e-5)
    misses = (chapter["exact"] < wilson[:, 0]) | (chapter["exact"] > wilson[:, 1])
    assert binom(100, chapter["exact"]).pmf(range(101))[misses].sum() == approx(0.05, abs=0.015)


@pytest.mark.parametrize(("panel", "s", "rate"), [(0, 6400, 0.5), (1, 25_600, 0.975)])
def test_two_standard_errors_detect_half_and_four_nearly_all(chapter, panel, s, rate):
    rejected = binom(s, 0.79).cdf(0.8 * s - 2 * binom(s, 0.8).std())
    assert rejected == approx(rate, abs=0.01)
    title = chapter.cell("rejection limit").figures[0].axes[panel].get_title()
    assert title.startswith(f"{s:,} scenarios: {rejected:.0%} reject")


def test_poland_cannot_test_the_v4_term_but_the_small_network_can(chapter):
    assert not chapter["network"].cov.block(4).any()
    assert chapter["small"].cov.toarray().all()


def test_only_the_right_formulas_pass_at_both_levels(chapter):
    assert check_the_table_of_distances(chapter).max() < 2


def test_even_odds_would_hide_the_missing_blocks(chapter):
    small = chapter["small"]
    even = fr.Problem(small, fr.suggest_goal(small, 0.8, chance=0.5), 0.8)
    for case in even, even.replace(network=chapter["no_V4_V5"]):
        assert case.probability(chapter["small_tree"]) == approx(0.5)


@pytest.mark.parametrize(("measure", "sign"), [("necessity", 1), ("possibility", -1)])
@pytest.mark.parametrize(("sd", "matters"), [(2, True), (0.5, False)])
def test_negative_spreads_mislead_each_formula_its_own_way(chapter, measure, sign, sd, matters):
    path = chapter["path"].replace(cov=fr.Covariance.independent(2, sd, sd))
    case = fr.Problem(path, fr.suggest_goal(path, 0.7, measure, chance=0.8), 0.7, measure)
    total, edges = (fr.simulate(case, range(49), 40_000, clip=c) for c in ("total", "edges"))
    assert total.probability == approx(0.8, abs=0.007)
    excess = sign * (0.8 - edges.probability)
    assert excess > 2 * WARNED if matters else abs(excess) < 0.007
    assert bool(fr.solve(case).warnings) == matters


def test_the_warning_starts_where_the_text_says(chapter):
    verdicts = set()
    for sd in 1, 1.1, 1.2, 1.3:
        path = chapter["path"].replace(cov=fr.Covariance.independent(2, right_sd=sd))
        case = chapter["noisy"].replace(network=path)
        effect = case.probability(range(49)) - case.clipped_probability(range(49))
        verdicts.add(warned := bool(fr.solve(case).warnings))
        assert warned == (effect > WARNED)
    assert verdicts == {True, False}


def without_the_market(network):
    """Each cost keeps its variance, but has a market of its own."""
    loadings, sd = network.cov.root()
    return network.replace(cov=fr.Covariance.factor(loadings[:, 1:], np.hypot(sd, loadings[:, 0])))


def test_the_naive_plan_fails_through_the_shared_market(chapter):
    problem, plan = chapter["problem"], fr.solve(chapter["naive"])
    assert plan.tree != fr.solve(problem).tree
    assert problem.probability(plan.tree) < plan.probability - 0.05
    assert fr.simulate(plan.problem, plan.tree).probability == approx(plan.probability, abs=0.003)
    apart = problem.replace(network=without_the_market(problem.network))
    assert apart.probability(plan.tree) == approx(plan.probability, abs=0.003)


def test_the_skewed_factors_keep_mean_and_variance_and_err_both_ways(chapter):
    draws = [chapter[name](np.random.default_rng(0), 10**6) for name in chapter["skewed"].index]
    assert np.mean(draws, axis=1) == approx(0, abs=0.005)
    assert np.var(draws, axis=1) == approx(1, abs=0.04)
    assert 1 < skew(draws[0]) < skew(draws[1])
    assert (np.sign(chapter["skewed"] - [0.5, 0.85, 0.999]) == [1, 1, -1]).all(axis=None)


def test_one_factor_causes_most_of_the_variance_and_keeps_the_total_skewed(chapter):
    network, tree = chapter["network"], chapter["tree"]
    market = network.cov.root()[0][: network.m, 0]
    assert {network.groups[j] for j in np.flatnonzero(market)} == {"leased"}
    assert market[tree].sum() ** 2 > 0.85 * chapter["problem"].moments(tree)[1]

    def error(net):
        case = fr.Problem(net, fr.suggest_goal(net, chance=0.5))
        return fr.simulate(case, tree, noise=chapter["exponential"]).probability - 0.5

    even = network.replace(cov=fr.Covariance.independent(40))
    assert error(network) > 1.5 * error(without_the_market(network)) > 1.5 * error(even) > 0


def test_the_blind_level_of_exercise_6_4_has_k_equal_to_its_square(chapter):
    case = chapter["noisy"].replace(level=0.632, right_shape="exponential")
    assert case.k == approx(1, abs=0.001)


@pytest.mark.sweep
@pytest.mark.parametrize("seed", [1, 2])
def test_another_seed_changes_digits_but_no_conclusion(chapter, seed):
    other = run("06", ("seed, samples = 0,", f"seed, samples = {seed},"))
    assert 0 < abs(other["estimate"] - chapter["estimate"]) < 5 * other["error"]
    assert sum(other["misses"]) < 13
    assert check_the_table_of_distances(other).max() < 4
    assert other["skewed"].to_numpy() == approx(chapter["skewed"].to_numpy(), abs=0.01)
