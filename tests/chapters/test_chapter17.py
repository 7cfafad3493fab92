"""Chapter 17: its exercises, its widget, and what its text claims."""

from itertools import islice

import numpy as np
import pytest
from answers import Answers, Edit, answers_test
from completed import completed
from hypothesis import given, settings
from hypothesis import strategies as st
from runner import run

import frmst_lib as fr
from frmst_lib.exact import all_moments
from frmst_lib.exercises import check, own_proof
from frmst_lib.views.cases import caption, case_explorer, family

WITH = "waiting.append((lo, hi, [*inside, edge], outside))"
WITHOUT = "waiting.append((lo, hi, inside, [*outside, edge]))"
FROM_FIRST_CASES = """
def trees_above(problem, z):
    waiting, found = first_cases(problem, z, 1), []
    while waiting:
        lo, hi, inside, outside = waiting.pop()
        slope, height = chord(problem.g, z, lo, hi)
        b, weights, tree = highest_line(problem, slope, inside, outside)
        if b < height:
            inside, outside = narrow(problem, weights, tree, height - b, inside, outside)
            if free := [j for j in tree if j not in inside][:1]:
                waiting += [(lo, hi, inside + free, outside), (lo, hi, inside, outside + free)]
            elif {}:
                found.append(tree)
    return found
"""
ANSWERS = {
    "17.1": Answers(
        wrong=[
            (Edit("lo * hi", "((lo + hi) / 2) ** 2"), "unsound"),  # the tangent
            (Edit("g - slope * lo * hi", "g - z * lo"), "unsound"),
            (Edit("g - slope * lo * hi", "g"), "safe"),
            (Edit("z / (lo + hi)", "-z / (lo + hi)"), "positive"),
            (Edit("return slope, g", "return g"), "slope, height"),
        ],
        right=[
            "lambda g, z, lo, hi: (s := z * (hi - lo) / (hi**2 - lo**2), g - z * hi + s * hi**2)"
        ],
    ),
    "17.2": Answers(
        wrong=[
            (Edit("weights.copy()", "weights"), "changes the weights"),
            (Edit("weights.min() - 1", "0"), "overlook"),
            (Edit("return []", "return tree"), "return []"),
            (Edit(" and not set(outside) & set(tree)", ""), "return []"),
            (Edit(".tolist()", ""), ".tolist()"),
            (Edit("return tree", "return inside + tree"), "more than once"),
            ("lambda p, w, inside, outside: p.network.minimum_tree(w).tolist()", "not a tree of"),
        ],
        right=[Edit("weights.max() + 1", "1e9"), Edit("return tree", "return tree[::-1]")],
    ),
    "17.3": Answers(
        wrong=[
            (Edit(" - slope * (y @ y)", ""), "unsound"),
            (Edit("slope * D", "slope * problem.Q.diagonal"), "unsound"),
            (
                Edit(
                    "weights[tree].sum() - slope * (y @ y)",
                    "np.dot((1, slope), problem.moments(tree))",
                ),
                "unsound",
            ),
            (Edit("slope * D + ", ""), "safe"),
            (Edit("weights, inside, outside)", "weights, [], [])"), "safe"),
            (Edit("highest = b, weights, tree", "highest = b, problem.c, tree"), "that prove it"),
        ],
        right=[Edit("steps=12", "steps=40")],
    ),
    "17.4": Answers(
        wrong=[
            (Edit(WITHOUT, "pass"), "in no closed case"),
            (Edit(WITH, "pass"), "in no closed case"),
            (Edit("[*outside, edge]", "[edge]"), "Each half keeps"),
            (Edit("[*inside, edge], outside", "[*inside, edge], []"), "no half of"),
            (Edit("inside, [*outside", "[], [*outside"), "no half of"),
            (Edit("height - b", "b - height"), "unsound"),
            (Edit("shortfall > 0", "shortfall > 1"), "unsound"),
            (Edit("shortfall > 0", "shortfall > 0.01"), "unsound"),
            (Edit("shortfall > 0", "shortfall > 1e-4"), "unsound"),
            (Edit("best = tree", "pass"), "unsound"),
            (Edit("[*inside, edge], outside", "inside.append(edge) or inside, outside"), "changes"),
        ],
        right=[
            Edit("waiting.pop()", "waiting.pop(0)"),
            Edit("shortfall > 0", "shortfall >= 0"),
            Edit("shortfall > 0", "shortfall > 1e-9"),
            Edit("free[shared[free].argmax()]", "free[0]"),
        ],
    ),
    "17.5": Answers(
        wrong=[
            (Edit("min(extra[f], weights[f] - weights[e])", "weights[f] - weights[e]"), "unsound"),
            (Edit("extra[e] = min(extra[e], weights[f] - weights[e])", "pass"), "unsound"),
            (Edit("f not in outside and e not in inside", "True"), "too low"),
            (Edit("np.inf", "0.0"), "too low"),
            (Edit("return extra", "return list(extra)"), "NumPy array"),
        ],
    ),
    "17.6": Answers(
        wrong=[
            (Edit(">= shortfall", ">= shortfall / 2"), "unsound"),
            (Edit(">= shortfall", "< shortfall"), "unsound"),
            (Edit("[j for j in settled if j in tree]", "inside"), "wasteful"),
            (Edit("extra >= shortfall", "(extra >= shortfall) & (extra < np.inf)"), "wasteful"),
            ("lambda *arguments: narrow(*arguments)[::-1]", "lightest tree itself"),
            (Edit("return [", "return inside + ["), "more than once in inside"),
            (Edit("tree], [j", "tree], outside + [j"), "more than once in outside"),
        ],
        right=[
            Edit("in settled if j in tree", "in {*inside, *settled} if j in tree"),
            Edit(">=", ">"),
        ],
    ),
    "17.7": Answers(
        wrong=[
            ("(hi - lo)**2 / 4", "by the slope"),
            ("2 * widest", "half the width"),
            ("-widest", "higher of the two"),
        ],
        right=["z * (lo + hi) / 4 - z * lo * hi / (lo + hi)"],
    ),
    "17.8": Answers(
        wrong=[("1.26", "second case"), ("1.24", "divides by hi"), ("1.34", "not their sum")],
        right=["'1.28'"],
    ),
    "17.9": Answers(
        wrong=[
            (Edit("elif problem.z(tree) > z", "else"), "not a tree with a higher z"),
            (FROM_FIRST_CASES.format("True"), "score each one"),
            (Edit(", (inside, [*outside, free[0]])", ""), "You miss"),
            (Edit("[([], [])]", "[([], []), ([], [])]"), "more than once"),
            ("lambda p, z: [t for t in fr.all_trees(p.network) if p.z(t) > z]", "too many"),
        ],
        right=[
            Edit("return found", "return [tree[::-1] for tree in found[::-1]]"),
            FROM_FIRST_CASES.format("problem.z(tree) > z"),
        ],
    ),
}
test_answers = answers_test(ANSWERS)
ASSERTS_SUPPORT_PROSE = True
GIVEN = ["Suppose that the shortfall is 2.5"]


def quoted(chapter):
    slope = 2 / 3
    yield f"the best guess is $y = {1 / (2 * slope):g}$"
    _, weights, _ = own_proof.highest_line(chapter["triangle"], slope, [], [], steps=500)
    yield f"The lightest tree weighs {np.sort(weights)[:2].sum():.2f}"
    yield f"a tree has {len(chapter['searched'])} edges"
    yield f"all {fr.count_trees(chapter['villages'].network):.0f} trees"
    first = family(chapter["thinned"])[0]
    out, held = len(first.outside), len(first.inside)
    left = chapter["thirty"].network.m - out - held
    yield f"rules out {out} of them and rules in {held}. That leaves {left}"


@pytest.fixture(scope="module")
def chapter():
    return run("17")


def scores(problem):
    means, variances = all_moments(problem)
    return (problem.g - means) / np.sqrt(variances)


@settings(max_examples=12, deadline=None, derandomize=True)
@given(
    seed=st.integers(0, 1000),
    hedging=st.sampled_from([0, 1, 4]),
    stretches=st.integers(1, 5),
    narrow=st.sampled_from([None, own_proof.narrow]),
)
def test_the_program_agrees_with_enumeration(chapter, seed, hedging, stretches, narrow):
    problem = fr.examples.random_problem(5, 8, seed=seed)
    cov = problem.network.cov
    cov = fr.Covariance.factor(hedging * cov.loadings, cov.sd)
    problem = problem.replace(network=problem.network.replace(cov=cov))
    z, trees = scores(problem), list(fr.all_trees(problem.network))
    poorest = trees[np.where(z > 0, z, np.inf).argmin()]
    record = chapter["prove"](problem, poorest, stretches, narrow)
    assert problem.z(record[-1][3]) == pytest.approx(z.max())
    above = [tree for tree, score in zip(trees, z, strict=True) if score > 0.8 * z.max()]
    assert sorted(own_proof.trees_above(problem, 0.8 * z.max())) == sorted(above)
    for node in family(record):
        assert [c.took_edge for c in node.children] == [False, True] * (node.edge is not None)


@pytest.mark.parametrize("kind", ["independent", "factor"])
@pytest.mark.parametrize("measure", ["possibility", "necessity"])
def test_the_program_takes_other_kinds_and_measures(chapter, kind, measure):
    problem = fr.examples.random_problem(6, 10, kind, measure=measure)
    record = chapter["prove"](problem, problem.cheapest_tree(), narrow=own_proof.narrow)
    assert problem.z(record[-1][3]) == pytest.approx(scores(problem).max())


def test_prove_refuses_what_it_cannot_prove(chapter):
    prove, eight, start = chapter["prove"], chapter["eight"], chapter["start"]
    with pytest.raises(ValueError, match="positive"):
        prove(fr.examples.random_problem(8, 16, seed=55, chance=0.2), start)
    for z in 0, np.inf:
        with pytest.raises(ValueError, match="positive"):
            chapter["first_cases"](eight, z, 4)
    dense = fr.examples.random_problem(6, 10, "dense")
    with pytest.raises(ValueError, match="dense"):
        prove(dense, dense.cheapest_tree())
    with pytest.raises(ValueError, match="one stretch"):
        prove(eight, start, 0)
    with pytest.raises(fr.InputError):
        prove(eight, start[1:])
    with pytest.raises(ValueError, match="positive"):
        own_proof.trees_above(eight, -0.5)
    assert own_proof.trees_above(fr.examples.random_problem(10, chance=0.01), 0.5) == []


def test_prove_says_when_it_gives_up(chapter, capsys):
    for most in 19, 20:
        assert len(chapter["prove"](chapter["eight"], chapter["start"], 2, most=most)) == most
        assert ("NO PROOF" in capsys.readouterr().out) == (most == 19)
    assert "NO PROOF" not in chapter.text


def test_the_three_towns_by_hand(chapter):
    triangle, held = chapter["triangle"], chapter["held"]
    trees = [[0, 1], [0, 2], [1, 2]]
    assert [triangle.moments(tree) for tree in trees] == [(24, 2), (20, 11), (24, 3)]
    assert [triangle.Q.factors[tree].sum() for tree in trees] == pytest.approx([0, 3, -1])
    assert [round(triangle.z(tree), 2) for tree in trees] == [2.83, 2.41, 2.31]
    assert round(held.z_bound, 2) == round((28 - 22.5) / 2.25**0.5, 2) == 3.67
    ((lo, hi, *_),) = chapter["first_cases"](triangle, held.z, 1)
    assert [lo**2, hi**2] == pytest.approx([2, 8])
    assert own_proof.chord(28, held.z, lo, hi) == pytest.approx((2 / 3, 76 / 3))
    assert chapter.cell("fr.check_steps").value.statuses == ["proven", "proven"]
    b, weights, _ = own_proof.highest_line(triangle, 2 / 3, [], [], steps=500)
    assert [b, *weights] == pytest.approx([23.96, 12.67, 12.67, 11.67], abs=0.01)
    shortfalls = list(chapter["lines"]["shortfall"])
    assert shortfalls == pytest.approx([1.375, -2 / 3, 2 / 3, -2, 0], abs=0.005)


def test_the_eight_towns_case_by_case(chapter):
    eight, record = chapter["eight"], chapter["record"]
    nodes, z = family(record), [eight.z(row[3]) for row in record]
    assert (len(record), fr.count_trees(eight.network)) == (20, 2240)
    assert z == [pytest.approx(scores(eight).max())] * 20
    assert round(fr.certify(eight, record[0][3], max_enumeration=0).z_bound, 2) == 1.10
    assert [node.number for node in nodes if node.parent is None] == [1, 4]
    for half in nodes[1:3]:  # neither would close under the start's chord
        slope, height = own_proof.chord(eight.g, eight.z(chapter["start"]), *half.stretch)
        b, *_ = own_proof.highest_line(eight, slope, list(half.inside), list(half.outside))
        assert half.shortfall < 0 < height - b
    assert "half of case 4 without 1–6.\nThe line clears" in caption(eight, nodes, 5)
    assert [node.fate for node in nodes[9:19]] == ["split", "closed by the bound"] * 5
    assert [node.took_edge for node in nodes[10:]] == [False, True] * 5
    assert "One tree is left" in caption(eight, nodes, 20)
    assert nodes[-1].inside == set(record[-1][3])


def passes_the_audit(chapter):
    best = chapter["eight"].z(chapter["record"][-1][3])
    assert chapter["audit"]["highest z"].max() <= best + 1e-9
    assert best == pytest.approx(chapter["scores"].max()) and chapter["covered"].max() == 1
    assert (chapter["beyond"] < chapter["eight"].z(chapter["start"])).all()


def test_the_audit(chapter):
    passes_the_audit(chapter)
    counts, hi = chapter["audit"]["trees"], chapter["record"][0][0][1]
    assert list(counts.index[counts == 0]) == [13, 17]
    assert len(chapter["beyond"]) == (chapter["deviations"] > hi).sum()


def test_the_villages_reduced_costs(chapter):
    prices, network = chapter["prices"], chapter["villages"].network
    assert list(prices.index[prices["in the tree"]]) == ["A–C", "B–C", "B–D", "D–E"]
    assert chapter["costs"][chapter["cheapest"]].sum() == 83
    assert prices["reduced cost"].equals(prices["by enumeration"])
    assert dict(prices["reduced cost"][lambda cost: cost >= 2.5]) == {"B–C": 3, "B–D": 4, "C–D": 3}
    assert sum({2, 3} <= set(tree) and 4 not in tree for tree in fr.all_trees(network)) == 4


def test_the_thirty_towns_thin_out(chapter):
    thirty, plain, thinned = chapter["thirty"], chapter["plain"], chapter["thinned"]
    z = thirty.z(chapter["searched"])
    assert (thirty.network.m, len(str(30**28))) == (435, 42) and len(thinned) < len(plain) / 5
    assert z < chapter["z_bound"] - 0.005
    assert [thirty.z(rows[-1][3]) for rows in (plain, thinned)] == pytest.approx([z, z])
    assert fr.solve(thirty, prove=True).z == pytest.approx(z)
    splits = [node for node in family(plain) if node.children]
    assert np.mean([node.children[0].edge is None for node in splits]) > 0.8
    nodes = family(thinned)
    assert next(node.number for node in nodes if node.fate == "one tree or none") == 7
    assert all(node.parent is None and node.shortfall < 0 for node in nodes[-2:])


def test_keen_passes_the_small_trial_and_is_unsound(chapter):
    trial, thirty = chapter["trial"], chapter["thirty"]
    assert list(trial["false proofs"]) == [0, 0, 0]
    assert trial["cases in all"].is_monotonic_decreasing
    small, same = chapter["small"], []  # on the small networks too, it decides more than it may

    def both(*line):
        same.append(chapter["keen"](*line) == own_proof.narrow(*line))
        return chapter["keen"](*line)

    chapter["prove"](small, small.network.mean_cost_tree(), narrow=both)
    assert not all(same)
    assert len(chapter["rows"]) < 1000
    assert thirty.z(chapter["rows"][-1][3]) < thirty.z(chapter["searched"]) - 1e-4
    assert "unsound. The tree [" in check("17.6", chapter["keen"]).message


def test_keen_at_times_throws_out_the_best_tree_of_a_small_network(chapter):
    def is_thrown_out(seed):
        small = fr.examples.random_problem(8, 16, seed=seed)
        best = fr.solve(small)
        tree, sd = set(best.tree), (small.g - small.c[best.tree].sum()) / best.z
        record = chapter["prove"](small, small.network.mean_cost_tree(), narrow=chapter["keen"])
        return not any(
            lo <= sd <= hi and tree.issuperset(inside) and tree.isdisjoint(outside)
            for (lo, hi, inside, outside), _, edge, _ in record
            if edge is None
        ) and any(lo < sd < hi for (lo, hi, _, _), *_ in record)

    assert any(map(is_thrown_out, range(20)))


def test_what_makes_a_proof_short(chapter):
    effort = chapter["effort"]
    counts = effort.map(lambda count: 150 if count == "gave up" else count)
    assert (counts[4] < counts[16]).all(axis=None)
    assert (effort[1] == "gave up").any(axis=1).sum() == 3 and counts[1].min(axis=None) < 15
    saved = {k: counts[k, "mean-cost"] - counts[k, "searched"] for k in (1, 4, 16)}
    assert (saved[1] > 0).all() and saved[1].sum() > 5 * saved[4].sum()
    assert saved[4].min() == 0 < saved[4].max() <= 12 and saved[16].min() < 0
    # It is the long stretch that hurts: with it, even the searched tree's proof is long.
    fifteen, starts = chapter["fifteen"], chapter["starts"]
    wide = chapter["first_cases"](fifteen, fifteen.z(starts["mean-cost"]), 1)
    rows = own_proof.branch_and_bound(fifteen, starts["searched"], wide, own_proof.narrow)
    assert len(list(islice(rows, 60))) == 60 > 2 * counts[1, "searched"].iloc[-1]
    thirty, best = chapter["thirty"], chapter["searched"]
    many = family(chapter["prove"](thirty, best, 16, own_proof.narrow))
    first_splits = [node.edge for node in many if node.parent is None and node.edge is not None]
    assert len(set(first_splits)) < len(first_splits)


def test_the_library_proves_a_hundred_towns(chapter):
    hundred, proven = chapter["hundred"], chapter["proven"]
    assert (hundred.network.m, len(str(100**98))) == (4950, 197)
    assert proven.optimal and f"{proven.cases:,} cases" in repr(proven)
    assert chapter["short_search"].z < proven.z - 0.001
    given = fr.certify(hundred, hundred.network.mean_cost_tree(), prove=True)
    assert given.z_bound == pytest.approx(proven.z)


def test_where_proofs_give_out(chapter):
    needed, race = chapter["needed"], chapter["race"]
    assert needed["dense"].map(min).min() > needed["factor"].map(max).max()
    assert (np.diff(needed["dense"].map(np.median)) > 0).all()
    problem = chapter["five"][0]  # of the last entry; with less of its risk shared, it is easy
    Q = problem.Q.toarray()
    V = fr.Covariance.from_blocks(0.1 * Q + 0.9 * np.diag(Q.diagonal()))
    milder = problem.replace(network=problem.network.replace(cov=V))
    assert fr.solve(milder, prove=True, max_enumeration=0).cases < chapter["proofs"][0].cases / 2
    branched, searched, first, last, fence = race.to_numpy().T
    assert (branched + 0.01 < searched).all() and (searched + 0.1 < fence).all()
    assert (fence < last).all() and first == pytest.approx(last, abs=0.05)
    limited = chapter["limited"]
    assert not limited.optimal and limited.z_bound > searched[-1]
    hopeless = fr.examples.random_problem(10, chance=0.01)
    result = fr.solve(hopeless, prove=True, progress=False)
    assert (result.cases, result.optimal) == (0, False) and result.trace


def test_the_bound_of_exercise_8_and_the_widest_error():
    highest = []
    for lo, hi, shortfall in (10, 20, 0.8), (20, 30, 1.2):
        slope, height = own_proof.chord(100, 1.2, lo, hi)
        sd = np.linspace(lo, hi, 101)
        line = height - slope * sd**2
        highest.append(((100 - line + shortfall) / sd).max())
        widest = (line - (100 - 1.2 * sd)).max()
        assert widest == pytest.approx(1.2 * (hi - lo) ** 2 / (4 * (lo + hi)))
    assert highest == pytest.approx([1.28, 1.26])


def test_back_and_next_move_the_slider_and_stop_at_its_ends(chapter):
    explorer = case_explorer(chapter["eight"], chapter["record"][:3])
    back, forward, slider = explorer.children[0].children
    seen = {0: explorer.picture.value}
    for button, due in (back, 0), (forward, 1), (forward, 2), (forward, 3), (forward, 3), (back, 2):
        button.click()
        assert slider.value == due
        assert seen.setdefault(due, explorer.picture.value) == explorer.picture.value
    assert len(set(seen.values())) == 4
    with pytest.raises(fr.InputError, match="no cases"):
        case_explorer(chapter["eight"], [])


@pytest.mark.sweep
def test_the_chapter_runs_on_the_readers_own_pieces(chapter):
    done = completed("17")
    assert done.text.count("goes on with your") == 7
    assert done["branch_and_bound"] is not own_proof.branch_and_bound
    assert done["thinned"] == chapter["thinned"] and done["trial"].equals(chapter["trial"])


@pytest.mark.sweep
@pytest.mark.parametrize("setting", ["0, 1", "7, 3", "56, 40"])
def test_another_network_and_other_stretches(setting):
    passes_the_audit(run("17", ("= 55, 2", f"= {setting}"), until="audit = "))


@pytest.mark.sweep
@pytest.mark.parametrize("seed", [1, 2, 3])
def test_one_stretch_defeats_a_searched_start_on_thirty_towns(chapter, seed):
    problem = fr.examples.random_problem(30, seed=seed)
    start = fr.tabu_search(problem, max_evaluations=300_000).tree
    assert len(chapter["prove"](problem, start, 1, own_proof.narrow, most=150)) == 150
