"""Chapter 1: its exercises, and what its text claims."""

from itertools import combinations

import networkx as nx
import numpy as np
import oracles
import pytest
from answers import Answers, Edit, answers_test
from matplotlib.figure import Figure
from runner import run
from scipy.stats import kstest, norm

import frmst_lib as fr
from frmst_lib import views
from frmst_lib.exercises import check

ANSWERS = {
    "1.1": Answers(
        wrong=[
            ("210", "with a cycle"),
            ("fr.count_trees(network)", "seven pipes"),
            ("10", "number of pairs"),
            ("124", "too low"),
            ("5**4", "625 is too high"),
            ("fr.count_trees", "not a function"),
        ],
        right=["np.int64(125)", "124.99999999999991", "'5^3'"],
    ),
    "1.2": Answers(
        wrong=[
            (Edit("best = min(", "best = max("), "For the villages"),
            (Edit("reached.update(network.edges[best])", "pass"), "never ends"),
            (Edit("< network.n", "<= network.n"), "in prim: best = min(leaving"),
            (Edit("< network.n", "< network.n - 1"), "expected"),
            (Edit("return tree", "print(tree)"), "in place of print"),
            ("lambda network: [network.edges[j] for j in prim(network)]", "their numbers"),
            ("lambda network: np.argsort(network.center)[: network.n - 1]", "contain a cycle"),
        ],
        right=[
            Edit("return tree", "return set(tree)"),
            Edit("return tree", "yield from tree"),
            Edit("return tree", "return np.array(tree)"),
        ],
    ),
    "1.3": Answers(
        wrong=[
            ("86", "halfway"),
            ("90.04", "variances"),
            ("87.33", "opposite signs"),
            ("92.76", "rounding"),
            ("92.7", "too low"),
            ("92, 75", "decimal point"),
        ],
        right=["[92.75]", "'92.75'"],
    ),
    "1.4": Answers(
        wrong=[
            (Edit("in trees", "in [cheapest]"), "mean-cost tree needs"),
            (Edit("in trees", "in [cheapest, steady]"), "all 21"),
            (Edit("0.9", "0.95"), "one side"),
            (Edit("norm.ppf(0.9)", "0.9"), "norm.ppf"),
            (Edit("norm.ppf(0.9)", "norm.ppf(0.1)"), "above the mean"),
        ],
        right=["94.97", "norm.ppf(0.9, 86, 7)"],
    ),
    "1.5": Answers(
        wrong=[
            ("([5, 6, 7], [1, 2, 3], 14)", "a disadvantage"),
            ("([5, 9, 9], [1, 2, 2], 13)", "right idea"),
            ("([5, 6, 7], [9, 1, 1], 20)", "strictly lowest"),
            ("([10, 10, 10], [1, 5, 5], 15)", "strictly lowest"),
            ("([1, 2, 7], [1, 9, 9], 5)", "a tree with it"),  # it beats only one of the two
            ("([10, 11, 11], [1, 5, 5], -15)", "positive"),
            ("([10, 11, 11], [1, 5, 5], np.nan)", "positive"),
            ("([10, 11], [1, 5], 15)", "three means"),
        ],
        right=[
            "[(11, 10, 11), (5, 1, 5), 15]",
            "(np.array([2.1, 2.2, 2.0]), np.array([3, 4, 0.1]), np.float64(0.5))",
        ],
    ),
}
test_answers = answers_test(ANSWERS)

GIVEN = ["meets with probability 90%"]


def quoted(chapter):
    network, costs, sd, budget = (chapter[name] for name in ("network", "costs", "sd", "budget"))
    yield f"$n = {network.n}$ nodes and $m = {network.m}$ edges"
    chosen, edge = chapter["chosen"], network.edge_index
    yield "which are edges {}, {}, {} and {}".format(*chosen)
    terms = (rf"{cost:g} \cdot {int(j in chosen)}" for j, cost in enumerate(costs))
    yield f"{' + '.join(terms)} = {costs[chosen].sum():g}"
    germany = fr.examples.germany50().network
    count = nx.number_of_spanning_trees(nx.Graph(list(germany.edges)))
    yield rf"only {germany.m} edges, but ${count / 1e19:.1f} \times 10^{{19}}$ trees"
    kept = sorted(chapter["cheapest"], key=costs.__getitem__)
    yield "keeps {}, {}, {} and {}".format(*(f"{network.label(j)} ({costs[j]:g})" for j in kept))
    yield f"The tree A–B, B–C, C–D, C–E costs {costs[chosen].sum():g}"
    yield f"${costs[chosen].sum():g} + {costs[edge('B', 'D')]:g} - {costs[edge('C', 'D')]:g} ="
    yield "{0:g} ± {1:g} for a mean of {0:g} and a standard deviation of {1:g}".format(
        costs[1], sd[1]
    )

    def total(tree):
        return costs[tree].sum(), np.linalg.norm(sd[tree])

    def added(values):
        return " + ".join(f"{value:g}" for value in values) + f" = {sum(values):g}"

    pair = {"mean-cost": chapter["cheapest"], "steady": chapter["steady"]}
    for name, tree in pair.items():
        mean, deviation = total(tree)
        yield f"| {name} | {added(costs[tree])} | {added(sd[tree] ** 2)} | {deviation:g} |"
        slack = budget - mean
        yield f"${slack:g}/{deviation:g} = {slack / deviation:.3g}$ for the {name} tree"
    cheap, steady = map(total, pair.values())
    yield "normal, with {:g} ± {:g} and {:g} ± {:g}".format(*cheap, *steady)
    yield f"The villages have a budget of {budget}"
    yield f"slack of {budget - cheap[0]:g}, and the steady tree has only {budget - steady[0]:g}"
    yield f"we draw {len(chapter['scenarios']):,} **scenarios**"
    yield f"test this with a budget of {budget}"
    yield f"remove B–C ({costs[2]:g} ± {sd[2]:g}) and add C–D ({costs[4]:g} ± {sd[4]:g})"
    yield f"slack by {costs[4] - costs[2]:g} and the variance by ${sd[2] ** 2:g} - {sd[4] ** 2:g} ="
    yield f"only from {total([0, 3, 6, 2])[1]:.1f} to {total([0, 3, 6, 4])[1]:.1f}"
    yield f"it falls from {total([0, 3, 5, 2])[1]:g} to {total([0, 3, 5, 4])[1]:g}"
    yield f"one of the {len(list(oracles.spanning_trees(network)))} trees"


@pytest.fixture(scope="module")
def chapter():
    return run("01")


def graph_of(network, edges):
    graph = nx.Graph([network.edges[j] for j in edges])
    graph.add_nodes_from(network.nodes)
    return graph


def words_on(picker):
    picker._draw(figure := Figure(), **picker.values)
    return figure.axes[1].texts[0].get_text()


def test_four_edges_are_a_tree_exactly_when_they_have_no_cycle(chapter):
    network = chapter["network"]
    fours = map(list, combinations(range(7), 4))
    forests = [edges for edges in fours if nx.is_forest(graph_of(network, edges))]
    assert sorted(chapter["trees"]) == forests
    split = graph_of(network, [0, 1, 2, 6])  # question 1.a
    assert not list(nx.isolates(split)) and nx.number_connected_components(split) == 2


def test_the_picker_opens_on_a_cycle_and_two_components(chapter):
    picker = chapter.cell("views.edge_picker").value
    assert words_on(picker).endswith("It has a cycle.\nIt has 2 components.")


@pytest.mark.parametrize(
    ("start", "words"),
    [
        ((1, 2, 3, 6), "4 edges, total cost 83\n\nIt is a spanning tree!"),
        ((3,), "1 edge, total cost 19\n\nIt has 4 components."),
        ((), "0 edges, total cost 0\n\nIt has 5 components."),
        (range(7), "7 edges, total cost 153\n\nIt has a cycle."),
    ],
)
def test_the_picker_says_what_is_wrong(start, words):
    assert words_on(views.edge_picker(fr.examples.villages().network, start)).endswith(words)


def test_kruskal_agrees_with_enumeration(chapter):
    for costs in np.random.default_rng(0).integers(-2, 5, (50, 7)):  # many ties
        tree = chapter["kruskal"](chapter["network"], costs)
        assert tree in chapter["trees"]
        assert costs[tree].sum() == min(costs[other].sum() for other in chapter["trees"])


def test_the_third_cheapest_edge_of_question_1_b_is_skipped(chapter):
    costs = np.where(np.arange(7) == 4, 21, chapter["costs"])
    assert np.argsort(costs)[2] == 4
    assert chapter["kruskal"](chapter["network"], costs) == chapter["cheapest"]


def test_the_exchange_in_the_figure(chapter):
    before, after = chapter["before"], chapter["after"]
    assert before == chapter["chosen"] and after in chapter["trees"]
    assert [chapter["mean_cost"](tree) for tree in (before, after)] == [90, 86]
    (cycle,) = nx.cycle_basis(graph_of(chapter["network"], {*before, *after}))
    assert set(cycle) == set("BCD")


def test_no_exchange_that_the_proof_allows_raises_the_cost(chapter):
    costs, best = chapter["costs"], chapter["cheapest"]
    for tree in filter(best.__ne__, chapter["trees"]):
        f = min(set(best) - set(tree), key=lambda j: (costs[j], j))
        on_cycle = {e for e in tree if sorted({*tree, f} - {e}) in chapter["trees"]}
        assert min(costs[e] for e in on_cycle - set(best)) >= costs[f]


def test_the_totals_are_normal_and_only_one_tree_has_the_two_riskiest_edges(chapter):
    for tree in chapter["cheapest"], chapter["steady"]:
        total = norm(chapter["mean_cost"](tree), chapter["deviation"](tree))
        assert kstest(chapter["scenarios"][:, tree].sum(axis=1), total.cdf).statistic < 0.006
    riskiest = set(np.argsort(chapter["sd"])[-2:])
    assert riskiest <= set(chapter["cheapest"]) and riskiest.isdisjoint(chapter["steady"])


def test_deviations_fall_short_of_their_sum_because_of_independence(chapter):
    first, second = chapter["scenarios"][:, [1, 6]].T
    assert (first + second).std() == pytest.approx(11.3, abs=0.1)
    assert (np.sort(first) + np.sort(second)).std() == pytest.approx(16, abs=0.1)  # in step


def gains(chapter):
    """What exchanging B–C for C–D does to z, beside D–E and beside C–E."""
    z = chapter["z"]
    return [z([0, 3, last, 4], 100) - z([0, 3, last, 2], 100) for last in (6, 5)]


def test_one_exchange_has_two_verdicts_because_d_e_has_a_large_variance(chapter):
    assert np.sign(gains(chapter)).tolist() == [-1, 1]
    assert all(sorted([0, 3, a, b]) in chapter["trees"] for a in (6, 5) for b in (2, 4))
    change = "network.cov.deviations()[0]", "np.array([2, 8, 5, 4, 1, 2, 2])"
    assert min(gains(run("01", change, until="def z("))) > 0


def test_the_slider_swaps_the_ranks_between_92_and_93(chapter):
    for budget, steady_wins in (75, False), (92, False), (93, True), (115, True):
        chapter["draw_budget"](figure := Figure(), budget)
        steady, cheapest = (dots.get_offsets()[0, 1] for dots in figure.axes[1].collections)
        assert (steady > cheapest) == steady_wins


def test_1_5_agrees_with_the_librarys_best_tree():
    rng, verdicts = np.random.default_rng(0), set()
    for _ in range(40):
        means, sds = np.sort(rng.uniform(10, 12, 3)), np.sort(rng.uniform(1, 9, 3))
        budget = rng.uniform(1, 30)
        triangle = fr.Network(combinations("ABC", 2), means, cov=fr.Covariance.independent(sds))
        best = fr.solve(fr.Problem(triangle, fr.Goal(budget, budget + 1), level=1)).tree
        verdicts.add(right := check("1.5", (means, sds, budget)).status == "right")
        assert right == (0 not in best)
        assert not right or budget < means[:2].sum()
    assert verdicts == {True, False}


@pytest.mark.sweep
def test_another_choice_budget_and_seed(chapter):
    played = run(
        "01",
        ("chosen = [0, 2, 4, 5]", "chosen = [6, 1]"),
        ("budget, seed = 100, 0", "budget, seed = 80, 1"),
    )
    assert played.cell("for others in").text == chapter.cell("for others in").text
    assert played.cell("x[chosen]").text.count("44.0") == 2
    rows = [row.replace("%", "").split()[-2:] for row in played.cell("def z(").text.splitlines()]
    theory, simulated = np.array(rows[1:], dtype=float).T
    assert theory.round().tolist() == [41, 4]  # question 1.d
    assert simulated == pytest.approx(theory, abs=0.6)
