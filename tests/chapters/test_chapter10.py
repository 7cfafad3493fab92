"""Chapter 10: its exercises, and what its text claims."""

from itertools import permutations

import numpy as np
import pytest
from answers import Answers, Edit, answers_test
from matplotlib.figure import Figure
from runner import run

import frmst_lib as fr
from frmst_lib import search as library

ANSWERS = {
    "10.1": Answers(
        wrong=[("4", "number of exchanges"), ("5", "too high"), ("2", "too low")],
        right=["3.0", "np.array([3])"],
    ),
    "10.2": Answers(
        wrong=[
            (Edit("> len", ">= len"), "expected [0, 4]"),
            (Edit("len(trees) / 2", "1"), "expected [0, 4]"),
            (Edit("> len(trees) / 2", "== len(trees)"), "gives []"),
            ("lambda trees: 2 * majority(trees)", "gives [0, 0, 1"),
        ],
        right=[
            "lambda trees: frozenset(majority(trees))",
            "lambda trees: dict.fromkeys(majority(trees)).keys()",
        ],
    ),
    "10.3": Answers(
        wrong=[
            (Edit("> max(", "> min("), "expected"),
            (Edit("max(problem.z(origin), problem.z(guide))", "problem.z(origin)"), "expected"),
            (Edit("guide in trees", "guide in trees[trees.index(origin) :]"), "expected"),
        ],
        right=[
            Edit("return lucky", "return float(lucky)"),
            Edit("set(guide) - set(origin)", "set(origin) - set(guide)"),
        ],
    ),
    "10.4": Answers(
        wrong=[
            ('["AB BC CD", "AB BC AD", "AB AC BD"]', "are AB BC. They hold no cycle"),
            ('["AB BC AD", "BC AC AD", "AB AC AD"]', "also connect"),
            ('["AB BC AC", "AB BC AC", "AB BC AD"]', "not a spanning tree"),
            ('["AB BC", "BC AC", "AB AC"]', "three links"),
            ("three_trees[:2]", "three trees"),
        ],
        right=[
            '("B–C, C–D, A–B", "dc db ca", "BC BD DA")',
            "[[tuple(link) for link in tree.split()] for tree in three_trees]",
        ],
    ),
}
test_answers = answers_test(ANSWERS)
ASSERTS_SUPPORT_PROSE = True
GIVEN = ["For 15 moves after"]


def quoted(chapter):
    yield f"nearly {round(fr.count_trees(chapter['network']), -5):,.0f} trees"


@pytest.fixture(scope="module")
def chapter():
    return run("10")


def walked(chapter, seed=0, **settings):
    search = fr.Search(chapter["problem"], chapter["usual"], seed, fr.Parameters(**settings))
    library.improve(search)
    return search


def test_the_long_walk_misses_three_edges(chapter):
    proof, walk, network = chapter["proof"], chapter["long_walk"], chapter["network"]
    assert proof.optimal
    assert walk.best.score.z < proof.z - 0.2
    assert (chapter["visited"].sum(axis=0) == walk.residence).all()
    rare = {network.label(j): walk.residence[j] for j in proof.tree if walk.residence[j] < 50}
    assert (rare, len(chapter["visited"])) == ({"K–L": 4, "F–H": 2, "G–H": 0}, 162)
    assert {j in proof.tree for j in np.argsort(-walk.residence)[:4]} == {True, False}


def test_the_walk_cycles_because_its_bans_run_out(chapter):
    def different(search):
        return len(np.unique(chapter["membership"](search.trace), axis=0))

    laps = chapter["visited"][10:-1]
    assert min(n for n in range(1, 30) if (laps[n:] == laps[:-n]).all()) == 13
    assert different(walked(chapter, patience=400)) == len(chapter["different"])
    assert different(walked(chapter, patience=150, tenure=7)) > 100
    lucky = [walked(chapter, seed, patience=150).best.score.z > 1.68 for seed in range(1, 11)]
    assert sum(lucky) > 5


def test_diversification_finds_the_best_tree(chapter):
    cell = chapter.cell("fr.Stepper(search")
    search, (rebuilt, improved, moves) = cell.variables["search"], np.transpose(chapter["rounds"])
    p = search.parameters
    assert (p.patience, p.tenure, p.diversify_edges, p.long_tenure) == (21, 3, 5, 24)
    assert rebuilt / 1.446 == pytest.approx(0.5, abs=0.1)
    assert improved[0] == pytest.approx(chapter["proof"].z)
    assert moves[0] < len(chapter["long_walk"].trace)
    assert improved.min() < 1.5
    assert search.residence.min() > 10
    phases = [move.phase for move in search.trace.moves]
    assert cell.value.step == phases.index("diversification") + 1
    assert "residence" in cell.value.data["extras"]


def test_the_gain_waits_for_the_long_bans_to_run_out(chapter):
    network, best = chapter["network"], {*chapter["proof"].tree}
    trace = chapter.cell("fr.Stepper(search").variables["search"].trace
    first = chapter["first_stop"]
    dropped = {j for move in trace.moves[first : first + 5] for j in move.removed}
    assert {network.label(j) for j in dropped & best} == {"B–J", "E–L", "E–F"}
    assert max(move.z for move in trace.moves[first + 10 : first + 25]) < 1.01
    assert {"K–L", "F–H"} <= {network.label(j) for j in trace.moment(first + 25).edges}
    assert {*trace.moment(first + 35).edges} == best

    for tenure in 8, 16, 24:
        search = walked(chapter, long_tenure=tenure)
        chapter["diversify"](search)
        library.improve(search)
        z = [move.z for move in search.trace.moves]
        rise = next(i for i in range(first + 10, len(z)) if z[i] > 1.1)
        assert tenure < rise - first < tenure + 8


def test_without_the_long_ban_the_favourites_come_back(chapter):
    back = {3: [], 24: []}
    for seed in range(10):
        for tenure, counts in back.items():
            search = walked(chapter, seed, long_tenure=tenure)
            before = {*search.current.edges}
            chapter["diversify"](search)
            gone = before - {*search.current.edges}
            library.first_improvement(search)
            counts.append(len(gone & {*search.current.edges}))
    assert np.mean(back[3]) > 2.5
    assert max(back[24]) == 0


def test_a_bridge_comes_back(chapter):
    network = fr.Network([("A", "B"), ("B", "C"), ("A", "C"), ("C", "D")], [1, 2, 3, 4])
    problem = fr.Problem(fr.add_uncertainty(network, sd=0.2), fr.Goal(7, 12))
    search = fr.Search(problem, [0, 1, 3], parameters=fr.Parameters(diversify_edges=3))
    chapter["diversify"](search)
    assert search.current.is_tree
    assert {2, 3} <= {*search.current.edges}


def test_diversification_shows_no_gain(chapter):
    found = chapter["found"]
    assert set(found.mean().round(2)) == {1.30}
    assert found.mean().idxmax() != "diversification"
    gain = found["diversification"] - found["one long walk"]
    assert gain.min() < -0.01 < 0.01 < gain.max()
    for rival in "one long walk", "random restarts":
        gain = found["diversification"] - found[rival]
        assert abs(gain.mean()) < 2 * gain.sem()


@pytest.mark.sweep
def test_the_methods_mostly_tie_on_twelve_towns(chapter):
    ties = 0
    for number in range(20):
        problem = fr.examples.rugged(number, nodes=12, edges=26)
        ties += len({chapter["best_within"](problem, r) for r in chapter["methods"].values()}) == 1
    assert ties > 10


def test_the_elites_are_summits_and_their_consensus_loses_on_pairs(chapter):
    problem, elites = chapter["problem"], chapter["elites"]
    assert all(fr.Subgraph(problem, tree).exchanges().best().z < problem.z(tree) for tree in elites)
    votes = {problem.network.label(j): n for j, n in chapter["count_votes"](elites).items()}
    assert [votes[name] for name in ("B–J", "E–L", "K–L")] == [4, 4, 3]
    winners = {j for j, n in chapter["count_votes"](elites).items() if n > 2}
    assert len(winners) == 6
    assert winners <= {*chapter["voted"]} & {*elites[3]}
    table = chapter.cell("z without pairs").value
    firsts = table.z.idxmin(), table["mean"].idxmin(), table["z without pairs"].idxmax()
    assert set(firsts) == {"the consensus"}
    assert sorted(-table["from pairs"].round()) == [124, 142, 147, 159, 164]


def test_relinking_finds_a_tree_that_neither_summit_can_see(chapter):
    problem, path = chapter["problem"], chapter["path"]
    origin, guide, between = {*chapter["origin"]}, {*chapter["guide"]}, {*path.current.edges}
    assert between == {*chapter["proof"].tree}
    assert (len(origin - guide), len(origin - between), len(guide - between)) == (5, 2, 3)
    assert path.trace.moves[0].z < problem.z(chapter["origin"])
    assert (len(path.trace), {*path.trace.moment(5).edges}) == (6, guide)


def test_most_paths_only_dip(chapter):
    paths = {}
    for pair in permutations(range(4), 2):
        chapter["draw_path"](figure := Figure(), *pair)
        paths[pair] = list(figure.axes[0].lines[0].get_ydata())
    lucky = [pair for pair, z in paths.items() if max(z) > max(z[0], z[-1])]
    assert lucky == [(0, 3), (3, 0)]
    assert any(paths[a, b] != paths[b, a][::-1] for a, b in paths)
    chapter["draw_path"](figure := Figure(), 1, 1)
    assert len(figure.axes[0].lines[0].get_ydata()) == 1


def test_what_the_elites_are_worth(chapter):
    start, moves, old, new = chapter["worth"].to_numpy().T
    assert start[:2] / start[2] == pytest.approx(2, abs=0.1)
    assert moves.round().tolist() == [2, 1, 19]
    assert old[1] > 0.5 > old[0] > 0.25 > old[2]
    assert (60 * new).round().tolist() == [14, 19, 9]


def agrees_with_the_library(chapter):
    lines = chapter.cell("def compare").text.splitlines()
    counts = [{word.strip(";") for word in line.split() if word[0].isdigit()} for line in lines]
    return [len(numbers) for numbers in counts] == [1, 1, 1]


def test_the_chapter_writes_what_the_library_runs(chapter):
    assert agrees_with_the_library(chapter)


@pytest.mark.sweep
@pytest.mark.parametrize(("number", "seed"), [(1261, 1), (0, 2), (3, 0)])
def test_other_settings(number, seed):
    changes = ("NETWORK = 1261", f"NETWORK = {number}"), ("SEED = 0", f"SEED = {seed}")
    other = run("10", *changes, ("range(30)", "range(3)"), ("range(60)", "range(6)"))
    assert other["proof"].optimal
    assert other["search"].best.score.z <= other["proof"].z + 1e-9
    assert agrees_with_the_library(other)
