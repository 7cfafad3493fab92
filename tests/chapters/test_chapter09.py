"""Chapter 9: its exercises, and what its text claims."""

import numpy as np
import pytest
from answers import Answers, Edit, answers_test
from matplotlib.figure import Figure
from runner import run

import frmst_lib as fr
from frmst_lib import search as library

ANSWERS = {
    "9.1": Answers(
        wrong=[("3", "pass the limit"), ("5", "too high"), ("[0, 1, 2, 3]", "holds 4")],
        right=["np.int64(4)", "'3 + 1'"],
    ),
    "9.2": Answers(
        wrong=[
            (Edit("== 1", "> 1"), "expected"),
            ("lambda network, edges: edges", "expected"),
            ("lambda network, edges: cycle_edges(network, edges)[:1]", "expected"),
            (
                """
                import networkx as nx

                def cycle_edges(network, edges):
                    core = nx.k_core(nx.Graph(network.edges[j] for j in edges), 2)
                    return [j for j in edges if core.has_edge(*network.edges[j])]
                """,
                "AB BC CA CD",
            ),
        ],
        right=[
            "lambda network, edges: {e for e in edges if len(network.parts({*edges} - {e})) == 1}",
            "lambda network, edges: reversed(cycle_edges(network, edges))",
        ],
    ),
    "9.3": Answers(
        wrong=[
            (Edit('"out", 4', '"out"'), "tabu for 4"),
            (Edit("range(2)", "range(3)"), "move 3 of yours"),
            (Edit("while not", "if not"), "stops after 3 moves"),
        ],
        right=[
            Edit("while not current.is_tree", "for _ in range(2)"),
            Edit('"back", 4', "tenure=4"),
        ],
    ),
    "9.4": Answers(
        wrong=[
            (Edit("g < (m1", "g > (m1"), "refuted"),
            (Edit("(g - m2)*s1 > (g - m1)*s2", "(g - m2)*s2 > (g - m1)*s1"), "refuted"),
            (Edit("g < (m1*s2 - m2*s1)/(s2 - s1)", ""), "stands alone"),
            ("'g < (m1 + m2)/2'", "refuted"),
        ],
        right=["'g < m1 + (m1 - m2)*s1/(s2 - s1)'", "['(m2*s1 - m1*s2)/(s1 - s2) > g']"],
    ),
}
test_answers = answers_test(ANSWERS)
ASSERTS_SUPPORT_PROSE = True


def quoted(chapter):
    variance = chapter.cell("unwanted = sorted").value.variance
    first, second, both = (
        variance[["A–G for D–G", "G–H for A–B", "the best tree"]] - variance["the summit"]
    )
    yield f"to raise it by {first + second:.1f}. They *lower* it by {-both:.1f}"
    yield f"Where did {first + second - both:.1f} go?"


@pytest.fixture(scope="module")
def chapter():
    return run("09")


def labels(chapter, edges):
    return [chapter["network"].label(j) for j in edges]


def test_the_walk_circles_in_eight_moves_and_other_tenures_escape(chapter):
    problem, summit, walk = chapter["problem"], chapter["summit"], chapter["walk"]
    assert chapter["best"].optimal
    assert [i for i in range(17) if walk.trace.moment(i).edges == summit] == [0, 8, 16]
    assert (walk.parameters.tenure, list(walk.best.tree)) == (3, summit)
    for tenure in 2, 4:
        other = fr.Search(problem, summit, parameters=fr.Parameters(tenure=tenure))
        library.best_improvement(other)
        assert list(other.best.tree) == chapter["best"].tree


def test_the_networks_on_offer_are_traps(chapter):
    stuck = []
    for number in range(14):
        problem = fr.examples.rugged(number)
        if chapter["summit_of"](problem) != fr.solve(problem).tree:
            stuck.append(number)
    assert {0, 2, 3, 13} <= {*stuck}
    assert len(stuck) < 7


def test_two_exchanges_need_each_other_because_of_their_covariances(chapter):
    table = chapter.cell("unwanted = sorted").value
    assert labels(chapter, chapter["differing"]) == ["A–G", "G–H", "A–B", "D–G"]
    assert list(table.index[1:-1]) == ["A–G for D–G", "G–H for A–B", "G–H for D–G"]
    assert (table.z.iloc[1:-1] < table.z["the summit"]).all()
    change = table.variance - table.variance["the summit"]
    stated = change[["A–G for D–G", "G–H for A–B", "the best tree"]]
    assert list(stated) == pytest.approx([11.3, 8.3, -6.2], abs=0.05)

    AG, GH, AB, DG = chapter["differing"]
    unit = np.eye(14)
    x, u, w = unit[chapter["summit"]].sum(axis=0), unit[AG] - unit[DG], unit[GH] - unit[AB]

    def missing(Q):
        both, first, second, neither = (y @ Q @ y for y in (x + u + w, x + u, x + w, x))
        return both - first - second + neither

    assert missing(chapter["Q"]) == pytest.approx(-25.8, abs=0.05)
    assert missing(np.diag(np.diag(chapter["Q"]))) == pytest.approx(0, abs=1e-9)


def test_the_derivations_are_proven_and_the_budget_decides(chapter):
    assert list(chapter.cell('symmetric="Q"').value.statuses) == ["proven"]
    assert list(chapter.cell("mean > g").value.statuses) == ["proven", "proven"]
    changed = {"fr": fr}
    exec("report = " + chapter.cell("mean > g").source.replace("mean > g", "mean < g"), changed)
    assert list(changed["report"].statuses) == ["proven", "refuted"]


def test_the_first_trip(chapter):
    cell = chapter.cell("fr.Stepper(search")
    moves, stepper = cell.variables["search"].trace.moves, cell.value
    assert [round(moves[i].z, 2) for i in (0, 1, 3, -1)] == [-0.81, -2.06, 0.75, 1.44]
    assert not {*moves[0].added, *moves[1].added} & {*chapter["wanted"]}
    assert stepper.step == 2
    assert {*moves[0].added, *moves[1].added} <= {*stepper.trace.moment(3).tabu}


def test_seed_1_returns_to_the_summit():
    other = run("09", ("SEED = 0", "SEED = 1"), until="fr.Stepper(search")
    assert other["search"].current.edges.tolist() == other["summit"]


def test_the_table_of_additions(chapter):
    problem, table = chapter["problem"], chapter.cell('"add " +').value
    assert list(table.index[[0, -2, -1]]) == ["add E–G", "add A–G", "add G–H"]
    by_hand = table[["mean", "sd", "z"]].iloc[[0, -1]].to_numpy().tolist()
    assert (round(problem.g, 2), round(problem.g * 8 / 7, 1)) == (144.88, 165.6)
    mean = problem.moments(chapter["summit"])[0]
    assert round(mean, 1) == 134.9
    assert set((table["mean"] - mean).round()) == {19}
    (m2, s2, _), (m1, s1, _) = by_hand
    threshold = (m1 * s2 - m2 * s1) / (s2 - s1)  # in the solution of 9.4
    assert (round(threshold, 1), round(7 * (threshold / problem.g - 1), 2)) == (154.5, 0.46)


@pytest.mark.parametrize("number", [2085, 0, 1, 2, 3, 4])
def test_the_slope_turns_with_the_allowance(chapter, number):
    for allowance, sign in (0, -1), (0.2, -1), (0.8, 1), (1.5, 1):
        chapter["draw_additions"](figure := Figure(), number, allowance)
        sd, z = figure.axes[1].lines[0].get_data()
        assert set(np.sign(z)) == {sign}
        assert np.sign(np.corrcoef(sd, z)[0, 1]) == -sign


def test_the_prorated_trip_lands_on_the_best_tree(chapter):
    search = chapter["prorated"]
    touched = [edge for move in search.trace.moves for edge in move.added + move.removed]
    assert labels(chapter, touched) == ["G–H", "A–G", "A–B", "D–G"]
    assert search.current.edges.tolist() == chapter["best"].tree


def test_the_taste_for_risk_goes_when_the_budget_has_room(chapter):
    riskiest = {"tight": 0, "roomy": 0}
    for trap, start in chapter["traps"]:
        roomy = trap.replace(goal=fr.Goal(2 * trap.goal.full, 2 * trap.goal.none))
        for name, problem in ("tight", trap), ("roomy", roomy):
            current = fr.Subgraph(problem, start)
            moves = current.additions(current.spare_edges())
            assert (moves.z < 0).all() if name == "tight" else (moves.z > 0).all()
            variances = [problem.moments([*start, f])[1] for f in moves.add]
            riskiest[name] += moves.z.argmax() == np.argmax(variances)
    assert riskiest["tight"] > 90
    assert riskiest["roomy"] == 0


def test_without_the_ban_removal_undoes_addition(chapter):
    undone = {True: 0, False: 0}
    for trap, start in chapter["traps"]:
        for banning in undone:
            search = fr.Search(trap, start, parameters=fr.Parameters(tabu_list=banning))
            chapter["oscillate"](search, 2)
            undone[banning] += len({*search.current.edges} - {*start}) < 2
    assert undone[True] == 0
    assert undone[False] > 90


def test_a_hundred_traps(chapter):
    at_once, climbed, free = chapter["counts"].to_numpy().T.tolist()
    assert at_once == [0, 0, 0, 0, 19, 19, 0]
    assert max(climbed[:3] + free[:3]) < climbed[-1] + 10
    assert climbed[-1] == free[-1]
    assert min(climbed[0] - free[0], climbed[3] - free[3]) > 10
    assert (climbed[5], free[5]) == (min(climbed), max(free))
    assert all(abs(count - 50) < 13 for count in [*climbed[:3], climbed[-1]])


def test_bans_stop_a_climb_short_and_a_walk_outlasts_them(chapter):
    stopped_short = walked_out = 0
    for trap, start in chapter["traps"]:
        search = fr.Search(trap, start, parameters=fr.Parameters(prorated_goal=True))
        chapter["oscillate"](search, 3)
        library.first_improvement(search)
        stopped_short += search.exchanges().best().z > search.current.z + 1e-9
        library.best_improvement(search)
        walked_out += search.best.score.z > trap.z(start) + 1e-9
    assert stopped_short > 50
    assert walked_out > 80


def test_g_h_overtakes_e_g_on_the_slider(chapter):
    for allowance, safest_is_higher in (0.45, False), (0.5, True):
        chapter["draw_additions"](figure := Figure(), 2085, allowance)
        sd, z = figure.axes[1].lines[0].get_data()
        assert (z[sd.argmin()] > z[sd.argmax()]) == safest_is_higher


def test_the_procedure(chapter):
    log, mine = chapter["log"], chapter["mine"]
    p = mine.parameters
    assert (p.small_depth, p.large_depth, p.max_small, p.max_large) == (2, 3, 3, 2)
    (rise,) = log.index[log["best z"].diff() > 0]
    assert log.loc[rise, ["NISmall", "NILarge"]].tolist() == [0, 0]
    assert log.oscillation[rise].startswith("large")
    assert log["z after it"][log.oscillation == "small"].max() < 0.9
    assert [move.phase for move in mine.trace.moves if move.new_best] == ["first improvement"]
    assert mine.trace.changes() == chapter["theirs"].trace.changes()


@pytest.mark.sweep
@pytest.mark.parametrize(("number", "seed", "depth"), [(1, 1, 1), (536, 2, 9), (7, 3, 0)])
def test_other_settings(number, seed, depth):
    other = run(
        "09",
        ("NETWORK = 2085", f"NETWORK = {number}"),
        ("SEED = 0", f"SEED = {seed}"),
        ("DEPTH = 2", f"DEPTH = {depth}"),
    )
    assert other["prorated"].current.is_tree
    assert len(other["prorated"].trace) == 2 * min(depth, 7)
    assert other["mine"].trace.changes() == other["theirs"].trace.changes()
