"""Chapter 7: its exercises, and what its text claims."""

import numpy as np
import pytest
from answers import Answers, Edit, answers_test
from completed import completed
from runner import run
from scipy.stats import norm

import frmst_lib as fr
from frmst_lib import search as library
from frmst_lib.exercises import check, own_search
from frmst_lib.exercises.pieces import arrays, yours_or_ours

ANSWERS = {
    "7.1": Answers(
        wrong=[
            ("q_f + Q_ff", "a column"),
            ("Q_ff", "already chosen"),
            ("2 * q_f - Q_ff", "the right value is"),
        ],
        right=["'Q_ff + 2 q_f'", "sp.Eq(sp.Symbol('delta'), variance_added)"],
    ),
    "7.2": Answers(
        wrong=[("108", "cannot be the one to leave"), ("36", "can enter"), ("324", "on the cycle")],
        right=["np.int32(72)", "(10 * 9 / 2 - 9) * 2"],
    ),
    "7.3": Answers(
        wrong=[
            (Edit("move.z > search.current.z", "True"), "move 1 of yours"),
            (Edit("min(", "max("), "of yours is"),
            (Edit("while True", "if True"), "stops after 1 moves"),
            (
                """
                def climb_timidly(search):
                    while True:
                        better = [move for move in search.exchanges() if move.z > search.current.z]
                        if better:
                            search.take(min(better, key=lambda move: move.z))
                """,
                "never ends",
            ),
        ],
        right=[
            "lambda search: climb_timidly(search) or search.current",
            "lambda search: climb_timidly(search) or ...",
        ],
    ),
    "7.4": Answers(
        wrong=[
            (Edit('(f, graph[u][v]["index"])', '(graph[u][v]["index"], f)'), "comes first"),
            (Edit('graph[u][v]["index"]', "(u, v)"), "not its two towns"),
            (Edit("if f not in tree", "if True"), "already cannot enter"),
            (Edit("pairwise(path)", "pairwise(path[1:])"), "expected [[2, 0], [2, 1]]"),
            (Edit("return pairs", "return set(pairs)"), "in a list"),
            (Edit("return pairs", "return iter(pairs)"), "whole result"),
            (Edit("return pairs", "yield from pairs"), "not yield"),
            (Edit("if f not in tree", "if not graph.has_edge(*ends[f])"), "('C', 'B')"),
            (
                "lambda ends, tree: [(f, e) for f in range(len(ends)) if f not in tree "
                "for e in tree]",
                "on the path",
            ),
        ],
        right=[
            Edit("return pairs", "return sorted(map(list, pairs), reverse=True)"),
            Edit("nx.utils.pairwise(path)", "zip(path, path[1:])"),
        ],
    ),
    "7.5": Answers(
        wrong=[
            (Edit(" - 2 * Q[f, e]", ""), "Q[f, e] is missing"),
            (Edit("q[tree].sum() + ", ""), "old variance plus the change"),
            (Edit("c[tree].sum() + ", ""), "old mean plus the change"),
            (Edit("c[tree].sum()", "c.sum()"), "only the edges in the tree"),
            (Edit("+ Q[e, e]", "- Q[e, e]"), "expected 1.3333"),
            (Edit("np.sqrt(variance)", "variance"), "expected 1.3333"),
            (Edit("Q[f, f]", "Q[f][f]"), "arrays f and e"),
            (Edit("np.sqrt(variance)", "float(variance) ** 0.5"), "arrays f and e"),
            (
                Edit("(g - mean) / np.sqrt(variance)", "((g - mean) / variance**0.5).tolist()"),
                "array",
            ),
        ],
        right=[
            Edit("Q[f, f] + Q[e, e]", "Q.diagonal()[f] + Q.diagonal()[e]"),
            Edit("q[tree].sum()", "sum(q[j] for j in tree)"),
        ],
    ),
    "7.6": Answers(
        wrong=[
            (Edit(" + Q[:, f] - Q[:, e]", ""), "the old q"),
            (Edit("+ Q[:, f] - Q[:, e]", "- Q[:, f] + Q[:, e]"), "column is added"),
            (Edit(" - Q[:, e]", ""), "must go"),
            (Edit("[j for j in tree if j != e]", "tree.remove(e) or tree"), "changes the tree"),
            (Edit("q + Q[:, f] - Q[:, e]", "q.__iadd__(Q[f] - Q[e])"), "changes the q"),
            (Edit("[*kept, int(f)]", "{*kept, f}"), "in a list"),
            (Edit("[*kept, int(f)], ", ""), "the new tree, the new q"),
        ],
        right=[
            Edit("[*kept, int(f)]", "sorted(set(tree) ^ {f, e})"),
            Edit("Q[:, f] - Q[:, e]", "Q[f] - Q[e]"),
        ],
    ),
    "7.7": Answers(
        wrong=[
            (Edit("here = z[i]", "pass"), "never ends? After each move, tree, q and here"),
            (Edit("tree, q = swap", "tree, _ = swap"), "tree, q and here"),
            (Edit("argmax", "argmin"), "makes 0 moves"),
            (Edit("z.argmax()", "(z > here).argmax()"), "of yours is"),
            (Edit("return tree, steps", "return steps, tree"), "move 1 of yours"),
            (Edit("return tree, steps", "return tree"), "the last tree, the steps"),
        ],
        right=[Edit(" + 1e-9", ""), Edit("z.argmax()", "list(z).index(max(z))")],
    ),
    "7.8": Answers(
        wrong=[
            ("'W + A + B'", "refuted"),
            ('"W + A + B + u\'*Q*v"', "refuted"),
            ("\"x'*Q*x + 2*(u + v)'*Q*x + (u + v)'*Q*(u + v)\"", "still has x"),
        ],
        right=["\"W + A + B + u'*Q*v + v'*Q*u\"", "two_exchanges.strip().splitlines()"],
    ),
    "7.9": Answers(
        wrong=[
            ("[(9, 3), (9, 1), (9, 3), (9, 1)]", "a neighbour is better"),
            ("[(9, 1), (11, 3), (9, 1), (11, 3)]", "no tree is better"),
            ("[(9, 3)] * 4", "no tree is better"),
            ("[(9, 3), (11.5, 0), (9, 3), (11.5, 0)]", "above 0"),
            ("[(9, 3), (11.5, 0.1)]", "four pairs"),
        ],
        right=["np.array(offers)", "[(6, 5), (11, 0.2), (7, 4), (11.5, 0.3)]"],
    ),
}
test_answers = answers_test(ANSWERS)
ASSERTS_SUPPORT_PROSE = True
GIVEN = ["7.1 to 7.3 wait", "The budget is $g = 24$"]


def quoted(chapter):
    yield f"have {chapter['problem'].network.m} possible links"
    yield f"Poland has {len(chapter['readings'])} links"
    yield f"all {chapter['larger'].network.m} links on offer"
    villages = fr.examples.villages()
    held = villages.moments([3])
    yield "with mean {:.0f} (its entry of $c$) and variance {:.0f},".format(*held)
    for j in 2, 4:
        (mean, variance), added = villages.moments([3, j]), villages.moments([j])
        sums = [f"{old:.0f} + {new:.0f}" for old, new in zip(held, added, strict=True)]
        ratios = [f"{villages.g - mean:.0f} / {variance**0.5:.2f}"]
        yield " | ".join(sums + ratios)
    z = own_search.z_after(
        27, np.array([10, 12, 13]), chapter["small_Q"], [0, 1], chapter["small_q"], 2, 1
    )
    yield f"give {z:.3f}"


@pytest.fixture(scope="module")
def chapter():
    return run("07")


def test_the_argmin_seeks_bad_trees_and_the_argmax_is_a_gamble(chapter):
    table = chapter.cell("readings.agg").value
    assert table.loc["max", "argmin"] < table.loc["min", "argmax"] < table.loc["max", "argmax"] / 2


@pytest.mark.parametrize("budget", ["whole_goal", "prorated_goal"])
def test_the_greedy_start_is_the_librarys(chapter, budget):
    settings = fr.Parameters(prorated_goal=budget == "prorated_goal")
    for seed in range(3):
        library.greedy_start(search := fr.Search(chapter["polska"], seed=seed, parameters=settings))
        added = [move.added[0] for move in search.trace.moves]
        assert chapter["greedy_start"](search.problem, added[0], max, chapter[budget]) == added


def test_the_villages_table_and_what_the_safe_link_may_cost():
    villages = fr.examples.villages()
    risky, safe = villages.moments([3, 2]), villages.moments([3, 4])
    assert (villages.g, risky, safe) == (90, (36, 41), (38, 17))
    z = [(g - mean) / variance**0.5 for g in (90, 45) for mean, variance in (risky, safe)]
    assert np.round(z, 1).tolist() == [8.4, 12.6, 1.4, 1.7]
    assert z[0] < (90 - 17 - 38) / 17**0.5
    assert (45 - 17 - 23) / 17**0.5 < z[2] < (45 - 17 - 22) / 17**0.5


def test_the_whole_goal_overspends_early_and_prorating_stops_that(chapter):
    whole, prorated, plain = chapter.cell('table.groupby("start"').value.to_dict("records")
    assert whole["mean"] > prorated["mean"] + 15
    assert whole["sd"] < prorated["sd"] < plain["sd"]
    assert whole["probability"] + 0.25 < prorated["probability"] <= plain["probability"]
    larger, early = chapter["larger"], {}
    for budget in "whole_goal", "prorated_goal":
        trees = [chapter["greedy_start"](larger, j, max, chapter[budget]) for j in (0, 35, 70)]
        early[budget] = larger.c[np.array(trees)[:, 1:7]].mean()
    assert early["whole_goal"] > 1.05 * early["prorated_goal"]


def test_the_triangle(chapter):
    Q, c = chapter["small_Q"], np.array([10, 12, 13])
    assert np.linalg.eigvalsh(Q).min() > 0
    assert chapter["small_q"].tolist() == [12, 13, -1]
    assert own_search.z_after(27, c, Q, [0, 1], chapter["small_q"], 2, 1) == pytest.approx(4 / 3)
    assert own_search.swap(Q, [0, 1], chapter["small_q"], 2, 1)[1].tolist() == [7, 4, 2]


def test_the_expansion_is_proven_and_needs_symmetry(chapter):
    assert chapter.cell("fr.check_steps").value.statuses == ["proven", "proven"]
    changed = run("07", ('symmetric="Q"', 'matrices="Q"'), until="fr.check_steps")
    assert changed.cells[-1].value.statuses == ["proven", "refuted"]


@pytest.mark.parametrize("kind", ["independent", "factor", "dense"])
def test_the_worked_pieces_agree_with_enumeration(kind):
    problem = fr.examples.random_problem(6, 11, kind)
    ends, g, c, Q, _ = arrays(problem)
    trees = [list(tree) for tree in fr.all_trees(problem.network)]
    for tree in trees[::25]:
        q, reached = Q @ np.isin(range(11), tree), []
        for f, e in own_search.exchanges(ends, tree):
            after, new_q = own_search.swap(Q, tree, q, f, e)
            assert new_q == pytest.approx(Q @ np.isin(range(11), after))
            assert own_search.z_after(g, c, Q, tree, q, f, e) == pytest.approx(problem.z(after))
            reached.append(sorted(after))
        assert sorted(reached) == sorted(sorted(t) for t in trees if len({*t} - {*tree}) == 1)


def test_the_summit_and_the_best_tree(chapter):
    assert chapter["ends"][1] == ("A", "D")
    highest = chapter.cell("def survey").value.loc["z"]
    assert highest[1] < highest[0]
    assert highest.idxmax() == 3
    assert norm.cdf([highest.max(), highest[0]]) == pytest.approx([0.922, 0.875], abs=6e-4)
    surveys = (chapter["survey"](fr.examples.rugged(seed)) for seed in range(537, 557))
    assert any(table["exchanges away"][table["z"].idxmax()] == 0 for table in surveys)


def test_without_correlation_the_traps_go(chapter):
    assert chapter["stuck"].tolist() == [38, 0, 0]
    assert not chapter["polska"].Q.is_diagonal


def test_first_improvement_moves_more_and_scores_less(chapter):
    first, best = chapter.cell('race.groupby("rule"').value.to_numpy()
    assert first[0] > 2 * best[0]
    assert 0.28 < first[1] / best[1] < 0.38
    assert abs(first[2] - best[2]) < 0.03


def test_a_scan_scores_only_the_neighbours_that_it_counts(chapter, monkeypatch):
    scan, calls = chapter["first_better"], []
    monkeypatch.setitem(
        scan.__globals__, "z_after", lambda *a: calls.append(a) or own_search.z_after(*a)
    )
    _, scored = scan(chapter["problem"], chapter["tree"], np.random.default_rng(0))
    assert scored == len(calls) < 15


def test_ours_stands_in_until_the_readers_piece_is_right(capsys):
    def right(*arguments):
        return own_search.swap(*arguments)

    for answer, kept in (right, right), (print, own_search.swap), (..., own_search.swap):
        assert yours_or_ours(check("7.6", answer), answer) is kept
    assert capsys.readouterr().out.count("with our swap") == 2
    with pytest.raises(fr.InputError, match="one of the exercises"):
        yours_or_ours(check("7.2", 72), right)


@pytest.mark.sweep
def test_the_chapter_runs_on_the_readers_own_pieces(chapter):
    done = completed("07", ("return pairs", "return sorted(map(list, pairs), reverse=True)"))
    assert done.text.count("goes on with your") == 4
    assert done["climb"] is not own_search.climb
    assert (done["steps"], done["stuck"].tolist()) == (chapter["steps"], [38, 0, 0])


@pytest.mark.sweep
@pytest.mark.parametrize("seed", [0, 537, 2024])
def test_another_seed(seed):
    changed = run("07", ("SEED = 536", f"SEED = {seed}"), ("in range(100)", "in range(3)"))
    table = changed["neighbours"]
    assert np.allclose(table["z_after"], table["from scratch"])
    assert len(changed["one_away"]) == len(table)
    highest = changed.cell("def survey").value.loc["z"]
    assert highest[1] <= highest[0]
