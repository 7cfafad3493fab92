"""Chapter 13: its exercises, and what its text claims."""

import math
from itertools import combinations

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from answers import Answers, Edit, answers_test
from pytest import approx
from runner import run
from scipy.stats import norm

import frmst_lib as fr

ANSWERS = {
    "13.1": Answers(
        wrong=[
            ("50", "independent"),
            ("70", "correlation of 1"),
            ("55.7", "twice"),
            ("60.9", "rounding"),
        ],
        right=["60.8", "'sqrt(3700)'"],
    ),
    "13.2": Answers(
        wrong=[
            (Edit("variance**0.5", "variance"), "root of the variance"),
            (Edit("norm.ppf", "norm.cdf"), "its inverse"),
            (Edit("norm.ppf(chance)", "1.645"), "chance 0.5"),
            (Edit("return mean", "return 0.02 + mean"), "within 0.01"),
        ],
        right=[
            "lambda *given: round(budget_for(*given), 2)",
            """
            from scipy.optimize import brentq
            from scipy.stats import norm

            def budget_for(problem, tree, chance):
                mean, variance = problem.moments(tree)
                cost = norm(mean, variance**0.5)
                return brentq(lambda g: cost.cdf(g) - chance, 0, 200, xtol=1e-3)
            """,
        ],
    ),
    "13.3": Answers(
        wrong=[
            (Edit('"Bid"', '"km"'), "the bids are"),
            (Edit("sd=0.1", "sd=0.2"), "deviations are"),
            ("lambda table: table", "not a Network"),
            (Edit(', columns={"cost": "Bid"}', ""), "For the table {'Site A'"),
        ],
        right=[
            "lambda table: fr.add_uncertainty(fr.read_network(table.drop(columns='km')), sd=0.1)",
            "lambda table: fr.read_network(table.drop(columns='km').assign(sd=table.Bid / 10))",
        ],
    ),
    "13.4": Answers(
        wrong=[
            (Edit('"two"', '"one"'), "move together"),
            (Edit("fr.Goal(210, 230)", "fr.Goal(150, 170)"), "raise the budget"),
            (Edit("fr.Goal(210, 230)", "fr.Goal(310, 330)"), "generous"),
            (Edit("correlation=1", "correlation=0.2"), "Widen its lead"),
            (Edit("sd=0.1", "sd=[0.1, 0.3, 0.1]"), "[0.1, 0.3, 0.1]"),
            (Edit("sd=0.1", "sd=0.1, left=[0, 0, 0.5]"), "no spreads"),
            (Edit("101", "-101"), "positive"),
            ("risky", "not a Network"),
            ("fr.examples.polska()", "three are enough"),
        ],
        right=[
            "counterexample.replace(measure='necessity')",
            """
            cov = fr.Covariance.from_blocks([[1, 0, 0], [0, 1, -1.1], [0, -1.1, 1.21]])
            net = fr.Network([(0, 1), (1, 2), (0, 2)], [10, 10, 11], cov=cov)
            counterexample = fr.Problem(net, fr.Goal(21.5, 22), level=1)
            """,
        ],
    ),
}
test_answers = answers_test(ANSWERS)
ASSERTS_SUPPORT_PROSE = True
GIVEN = [
    '"within 14 either way',
    "links cost 40, 60 and 80",
    "`none=1000` and $h = 0.7$, that is $1000 -",
    "to 60% and ours to 59%",
    "from 1.5 of the mean-cost",
]

PLAIN = "from,to,cost\nA,B,4\nB,C,5\nA,C,5.2\nC,D,2\nD,A,7\n"
THREE_COLUMNS = 'COLUMNS = {"low": None, "high": None, "sd": None, "group": None}'
POINTS = "name,x,y\nA,0,0\nB,3,0\nC,3,4\nD,7,4\nE,7,-1\n"
DIAGNOSIS = "def in_proportion"


def quoted(chapter):
    link = chapter["given"].table().iloc[0]
    yield f"| {link.center - link.left:g} | {link.center:g} | {link.center + link.right:g} |"
    yield f"the spreads {100 * chapter['LEFT']:g} and {100 * chapter['RIGHT']:g}"
    yield f"the variance ${20**2} + {20**2}"
    yield rf"0.5 \times {6**2 + 9**2} ="


@pytest.fixture
def chapter():
    return run("13")


@pytest.fixture
def on_table(tmp_path):
    def replay(text, *changes, until=None):
        (table := tmp_path / "mine.csv").write_text(text, encoding="utf-8")
        return run("13", ("data/island.xlsx", table.as_posix()), *changes, until=until)

    return replay


def labels(network, edges):
    return {network.label(j) for j in edges}


def best_tree(problem, **changes):
    return fr.solve(problem.replace(network=problem.network.replace(**changes))).tree


def test_the_figures_worked_by_hand(chapter):
    first = chapter["given"].table().iloc[0]
    assert first[["center", "left", "right", "center_sd"]].tolist() == approx([95, 10, 12, 7])
    pair = fr.Network([(0, 1), (1, 2)], 100)
    totals = [fr.add_uncertainty(pair, sd=0.2, correlation=rho) for rho in (0, 0.5, 1)]
    assert [round(net.cov.block(1).sum() ** 0.5) for net in totals] == [28, 35, 40]
    triangle = fr.Network([(0, 1), (1, 2), (0, 2)], [40, 60, 80])
    problem = fr.Problem(fr.add_uncertainty(triangle, sd=0.15, correlation=0.5), fr.Goal(800, 1000))
    moments = [problem.moments(tree) for tree in ([0, 1], [0, 2], [1, 2])]
    assert np.allclose(moments, [(100, 171), (120, 252), (140, 333)]) and problem.g == 860


@pytest.mark.parametrize("measure", ["possibility", "necessity"])
def test_equal_shares_make_the_mean_cost_tree_best(measure):
    rng = np.random.default_rng(0)
    for seed in range(30):
        plain = fr.Network(
            fr.examples.random_network(6, 11, seed=seed).edges, rng.uniform(1, 9, 11)
        )
        network = fr.add_uncertainty(plain, *rng.uniform(0.01, 0.9, 3), correlation=rng.random())
        goal = fr.suggest_goal(network, 0.7, measure, chance=rng.uniform(0.51, 0.99))
        assert fr.solve(fr.Problem(network, goal, 0.7, measure)).tree == plain.mean_cost_tree()


def test_the_island_has_a_real_decision(chapter):
    network, usual, result = chapter["network"], chapter["usual"], chapter["result"]
    assert "TRIVIAL" not in chapter.text and len(chapter["differences"]) == 3
    riskiest = np.argsort(-chapter["deviations"][0])[:3]
    assert labels(network, riskiest) == {"Summit–Ferry", "Orchard–Summit", "Quarry–Summit"}
    assert set(chapter["dropped"].index) == set(riskiest) and result.optimal
    assert chapter["added"]["center_sd"].mean() < 0.1 * chapter["dropped"]["center_sd"].mean()
    assert "0.667 under necessity is CHANCE" in chapter.text
    assert network.center[16] == network.center[18] == 114
    free = chapter["problem"].probability({*usual, 18} - {16}) - 2 / 3
    assert network.label(18) == "Pinewood–Ferry" and round(100 * free) == 6


def test_the_right_spread_keeps_the_pessimist_from_the_fourth_exchange(chapter):
    network, (_, hopeful, wary) = chapter["network"], chapter["trees"].values()
    (link,) = set(hopeful) - set(wary)
    assert (network.label(link), network.right[link]) == ("Orchard–Lakeside", 21)
    assert labels(network, set(wary) - set(hopeful)) == {"Mill–Summit"}
    others = np.arange(network.m) != link
    assert best_tree(chapter["pessimist"], right=network.right * others) == hopeful
    assert best_tree(chapter["optimist"], left=0) == hopeful  # so vagueness is not its reason
    _, possibility, necessity = chapter["scores"].diff().iloc[2]
    assert round(100 * possibility) == -1 and 0.06 < necessity < 0.07


def test_doubling_every_deviation_keeps_the_tree(chapter):
    cov, result = chapter["network"].cov, chapter["result"]
    assert best_tree(result.problem, cov=cov.rescaled(2 * cov.deviations())) == result.tree
    assert norm.cdf(norm.ppf(0.85) / 2) == approx(0.7, abs=0.005)


def test_the_checks_and_the_regrets(chapter):
    result, regrets = chapter["result"], chapter["regrets"]
    assert "At the others" not in chapter.text
    assert "inside the interval" in chapter.text and result.z == approx(1, abs=0.1)
    assert chapter["long_tailed"].probability == approx(result.probability, abs=0.02)
    curves = pd.DataFrame(chapter["sweeps"]["correlation"]).T
    assert curves["our tree"].round(2).iloc[[0, -1]].tolist() == [0.93, 0.81]
    assert regrets.loc["correlation"].max() == approx(0, abs=1e-9)
    for name in "budget", "level":
        assert 2 < regrets.loc[name, "where success is likely"] < 6
        assert regrets.loc[name, "at any setting"] > 10
        for point in chapter["sweeps"][name].values():
            assert (point["mean-cost tree"] > point["our tree"]) == (point["our tree"] < 0.5)


def test_the_defence_holds_between_the_settings_that_were_tried(chapter):
    problem, goal = chapter["problem"], chapter["goal"]
    goals = [fr.Goal(full, full + goal.none - goal.full) for full in np.arange(785, 830, 2)]
    variants = [problem.replace(goal=moved) for moved in goals]
    variants += [problem.replace(level=h) for h in np.linspace(0.8, 0.9, 11)]
    points = [chapter["compare"](variant) for variant in variants]
    points += [point for sweep in chapter["sweeps"].values() for point in sweep.values()]
    best, ours, _ = pd.DataFrame(points).to_numpy().T
    assert 0.07 < (best - ours)[best > 0.5].max() < 0.08
    assert (best - ours)[best >= 0.6].max() == approx(0.01, abs=0.003)


def test_links_of_different_groups_are_independent(chapter):
    groups = np.array(chapter["network"].groups)
    assert ((chapter["network"].cov.block(1) != 0) == (groups[:, None] == groups)).all()


def test_a_blank_group_shares_no_risk(on_table):
    table = "from,to,cost,sd,group\nA,B,4,1,x\nB,C,5,1,x\nA,C,6,1,\nC,D,6,1,\n"
    chapter = on_table(table, ("CORRELATION = 0.5", "CORRELATION = 0.2"), until=DIAGNOSIS)
    shared = chapter["network"].cov.block(1) - np.eye(4)
    assert shared[0, 1] == approx(0.2) and np.allclose(shared[2:], 0)


def test_only_links_of_the_mean_cost_tree_are_named_and_none_is_cut_off(on_table):
    table = "from,to,cost,sd\nA,B,4,0\nB,C,5,0\nA,C,6,9\nC,Far Lighthouse,20,30\n"
    (figure,) = on_table(table, until="riskiest =").cells[-1].figures
    (name,) = figure.axes[0].texts
    assert name.get_text() == "C–Far Lighthouse" and name.get_horizontalalignment() == "right"


def test_skew_raises_a_probability_below_about_nine_tenths(chapter):
    problem, tree = chapter["problem"], chapter["usual"]
    for chance, raised in (2 / 3, True), (0.85, True), (0.95, False):
        goal = fr.suggest_goal(problem.network, problem.level, problem.measure, chance=chance)
        skewed = fr.simulate(problem.replace(goal=goal), tree, noise=chapter["skewed"])
        assert (skewed.probability > chance) == raised
    assert sum(map(len, chapter["sweeps"].values())) == 65


def test_a_table_with_its_own_headers_and_commas_in_its_numbers(on_table):
    chapter = on_table(
        'from,to,km,Bid,Contractor\nA,B,1,"4,000",x\nB,C,2,"5,000",x\nA,C,3,"6,000",y\n',
        ("COLUMNS = None", 'COLUMNS = {"cost": "Bid", "group": "Contractor"}'),
        ("columns=COLUMNS", 'columns=COLUMNS, decimal="."'),
        until=DIAGNOSIS,
    )
    assert chapter["network"].center.tolist() == [4000, 5000, 6000] and "in groups" in chapter.text


def test_which_links_matter(chapter):
    links, ours = chapter["links"].set_index("link"), chapter["result"].probability
    loss = ours - links["best without it"]
    assert loss["Summit–Lakeside"] > 0.95 * chapter["gain"] and loss["Mill–Summit"] < 0.03
    assert 0.05 < loss["Mill–Quarry"] < 0.052
    assert ((links["verdict"] == "negotiable") == (loss <= 0.05)).all()
    assert chapter["kept"].edges == chapter["result"].edges
    assert set(chapter["assumptions"]) <= set(chapter["kept"].problem.network.notes)


def test_three_columns_are_called_trivial_and_are(on_table):
    chapter = on_table(PLAIN + "X,Y,1\n", ('PLACES = "data/island_places.csv"', "PLACES = None"))
    for words in "with their links: X, Y.", "sd 15% of each cost", "same share of every cost":
        assert words in chapter.text
    assert "is CHANCE, not a finding" in chapter.text and "No tree was found" in chapter.text
    assert "favours gambles" not in chapter.text and "inside the interval" in chapter.text
    assert all(tree == chapter["usual"] for tree in chapter["trees"].values())


def test_the_map_becomes_a_complete_graph(chapter):
    complete, graph = chapter["complete"], nx.Graph()
    for a, b in combinations(chapter["places"].itertuples(index=False), 2):
        graph.add_edge(a.node, b.node, weight=math.dist(a[1:], b[1:]))
    assert complete.m == len(graph.edges) == 45
    assert complete.center == approx([graph.edges[ends]["weight"] for ends in complete.edges])
    assert graph.edges["Harbour", "Saltmarsh"]["weight"] == approx(math.hypot(7, 7))
    shortest = nx.minimum_spanning_tree(graph).size("weight")
    assert complete.center[chapter["shortest"]].sum() == approx(shortest)


def test_only_the_hills_change_the_tree_on_the_map(chapter):
    complete, shortest = chapter["complete"], set(chapter["shortest"])
    even, hilly = chapter["plans"].values()
    assert set(even.tree) == shortest and even.optimal and hilly.optimal
    assert labels(complete, shortest - set(hilly.tree)) == {"Quarry–Summit"}
    assert labels(complete, set(hilly.tree) - shortest) == {"Quarry–Pinewood"}
    assert sum("Summit" in ends for ends in hilly.edges) == 1

    def by_hand(tree):
        lengths = complete.center[list(tree)]
        sd = lengths * [0.5 if "Summit" in complete.edges[j] else 0.05 for j in tree]
        return norm.cdf(106, lengths.sum(), math.sqrt((sd.sum() ** 2 + sd @ sd) / 2))

    before, after, longer, _ = chapter["outcomes"].iloc[1]
    assert (before, after) == approx((by_hand(shortest), by_hand(hilly.tree)))
    assert (round(100 * (after - before)), round(longer, 1)) == (7, 0.9)


def test_uploaded_points_are_called_trivial_and_reach_the_end(on_table):
    chapter = on_table(POINTS)
    assert "TRIVIAL: risk and vagueness" in chapter.text and "No tree was found" in chapter.text
    assert chapter["network"].center[chapter["kept"].tree].sum() == approx(3 + 4 + 4 + 17**0.5)
    assert chapter["kept"].optimal and "All 5 nodes are placed" in chapter.text


def test_a_share_for_each_link_gives_points_a_decision():
    shares = 'SD = [0.5 if "Summit" in ends else 0.05 for ends in given.edges]'
    chapter = run("13", ("island.xlsx", "island_places.csv"), ("SD = 0.15", shares), until="gain =")
    assert "riskier than others" in chapter.text and "sd link by link" in chapter.text
    assert labels(chapter["network"], chapter["added"].index) == {"Quarry–Pinewood"}


def test_points_keep_their_own_positions(on_table):
    chapter = on_table("name,x,y\nMill,0,0\nFerry,3,4\n", until="PLACES =")
    assert chapter["network"].positions == {"Mill": (0, 0), "Ferry": (3, 4)}


def test_the_form_settles_a_table_that_could_be_either(on_table):
    table = "1 4 7\n2 1 3\n3 4 3\n4 2 9\n"
    for form, links in ("points", 6), ("links", 4):
        chapter = on_table(table, ("FORM = None", f"FORM = {form!r}"), until="PLACES =")
        assert chapter["network"].m == links
    assert "No position is given for" in chapter.text and "spread the nodes out" in chapter.text


def test_a_changed_assumption_takes_effect_in_the_same_kernel(on_table):
    cell = on_table(PLAIN, until="SD = 0.15").cells[-1]
    variables = dict(cell.variables)
    exec(cell.source.replace("SD = 0.15", "SD = 0.4").replace("0.05, 0.15", "0.2, 0.3"), variables)
    network = variables["network"]
    shares = np.array([network.left, network.right, network.cov.deviations()[0]]) / network.center
    assert np.allclose(shares.T, [0.2, 0.3, 0.4])
    assert len(variables["assumptions"]) == 3 and "15%" not in str(variables["assumptions"])


@pytest.mark.parametrize(
    ("table", "words"),
    [
        ("from,to,cost,sd\nA,B,4,1\nB,C,5,3\nA,C,6,1\n", "riskier than others"),
        ("from,to,cost,sd\nA,B,4,0.4\nB,C,5,0.5\nA,C,6,0.6\n", "TRIVIAL: risk and vagueness"),
        ("from,to,low,cost,high\nA,B,3,4,5\nB,C,4,5,9\nA,C,5,6,7\n", "vaguer than others"),
        ("from,to,cost,group\nA,B,4,x\nB,C,5,x\nA,C,6,y\n", "in groups"),
        ("from,to,cost,group\nA,B,4,x\nB,C,5,x\nA,C,6,x\n", "TRIVIAL: risk and vagueness"),
        ("from,to,cost\nA,B,-4\nB,C,5\nA,C,6\n", "Some costs are negative"),
        ("from,to,cost\nA,B,4\nB,B,5\n", "TRIVIAL: the network is itself a tree"),
    ],
)
def test_it_says_what_there_is_to_decide(on_table, table, words):
    chapter = on_table(table, until=DIAGNOSIS)
    assert words in chapter.cell(DIAGNOSIS).text and len(chapter["differences"]) <= 1


@pytest.mark.sweep
@pytest.mark.parametrize(
    ("table", "changes", "words"),
    [
        ("from,to,cost\nA,B,4\n", [], "the only way across"),
        ("from,to,cost\nA,B,0\nB,C,0\nA,C,0\n", [], "nothing is random"),
        ("from,to,cost\nA,B,-4\nB,C,-5\nA,C,6\nA,B,3\n", [], "inside the interval"),
        ("x,y\n0,0\n3,4\n", [], "the only way across"),
        ("name,x,y\nA,1,1\nB,1,1\nC,4,5\n", [], "TRIVIAL: risk and vagueness"),
        ("city,lat,lon\nA,52.2,21\nB,50.1,19.9\nC,54.4,18.6\n", [], "great-circle"),
        (",A,B,C\nA,0,4,6\nB,4,0,5\nC,6,5,0\n", [], "TRIVIAL: risk and vagueness"),
        (PLAIN, [("SD = 0.15", "SD = 0")], "nothing is random"),
        (PLAIN, [("CORRELATION = 0.5", "CORRELATION = None")], "TRIVIAL"),
        (PLAIN, [("GOAL = None", "GOAL = fr.Goal(1, 2)")], "favours gambles"),
        ("from,to,cost,sd\n$\\a$,B,4e9,1e8\nB,C,5e9,3e9\n$\\a$,C,5.1e9,1e8\n", [], "Exchanging 1"),
        ("from,to,cost,right,right_sd\nA,B,4,1,9\nB,C,5,1,9\nA,C,6,1,9\n", [], "Warning"),
    ],
)
def test_it_runs_to_the_end_on_awkward_tables(on_table, table, changes, words):
    text = on_table(table, *changes).text
    assert words in text
    assert not ("nothing is random" in text and "is CHANCE" in text)


@pytest.mark.sweep
def test_it_runs_on_a_hundred_points(on_table):
    table = pd.DataFrame(np.random.default_rng(0).uniform(0, 100, (100, 2)), columns=["x", "y"])
    chapter = on_table(table.to_csv(index=False), ("SECONDS = 5", "SECONDS = 1"))
    assert chapter["network"].m == 4950 and "TRIVIAL: risk and vagueness" in chapter.text
    assert chapter["kept"].tree == chapter["usual"]


@pytest.mark.sweep
def test_it_runs_on_a_table_too_large_to_enumerate(on_table):
    table = fr.examples.random_network(40, 120).table().drop(columns=["left_sd", "right_sd"])
    chapter = on_table(table.to_csv(index=False), ("SECONDS = 5", "SECONDS = 1"))
    assert chapter["result"].cases > 0 and len(chapter["links"]) == 30
    assert chapter.text.count(", proven best") == 2
    assert "At the others, the regret" in chapter.text  # the small budgets are out of reach


@pytest.mark.sweep
@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ("COLUMNS = None", THREE_COLUMNS, "TRIVIAL: risk and vagueness"),
        ("GOAL = None", "GOAL = fr.Goal(full=800, none=1000)", "favours gambles"),
        ("GOAL = None", "GOAL = fr.Goal(full=2000, none=2500)", "the better buy"),
        ("LEVEL = 0.7", "LEVEL = 1", "h = 1"),
        ("CHANCE = 2 / 3", "CHANCE = 0.9", "0.900 under necessity"),
        ('MEASURE = "necessity"', 'MEASURE = "possibility"', "Exchanging 4"),
        ("TOLERANCE = 0.05", "TOLERANCE = 0.06", "0.803          negotiable"),
    ],
)
def test_the_settings_can_be_changed(chapter, old, new, words):
    text = run("13", (old, new)).text
    assert words in text and words not in chapter.text
    assert ("is CHANCE" in text) == (old != "GOAL = None")


@pytest.mark.sweep
def test_records_of_past_years_can_replace_the_guesses(chapter):
    network = chapter["network"]
    past = np.random.default_rng(0).normal(network.center, 10, (12, network.m))
    records = {f"{u}-{v}": past[:, j].tolist() for j, (u, v) in enumerate(network.edges)}
    line = f"network = fr.estimate_from_history(network, pd.DataFrame({records}))\nassumptions ="
    other = run("13", ("assumptions =", line))
    assert other["result"].problem.network.center == approx(past.mean(axis=0))
    assert "estimated from 12 observations" in other.cell("fr.save").text
    assert "correlation 0.5" not in other.cell("fr.save").text
