"""Chapter 7: its exercises, and what its text claims."""

import numpy as np
import pytest
from answers import Answers, Edit, answers_test
from completed import completed
from runner import run

import frmst_lib as fr
from frmst_lib.exercises import check, own_search
from frmst_lib.exercises.pieces import yours_or_ours

ANSWERS = {
    "7.1": Answers(
        wrong=[
            ("q_f + Q_ff", "a column"),
            ("Q_ff", "each chosen edge"),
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
            (Edit('graph[u][v]["index"]', "(u, v)"), "not its two nodes"),
            (Edit("if f not in tree", "if True"), "cannot enter"),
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
    "7.P1": Answers(
        wrong=[
            (Edit("Q[edges][:, edges]", "Q[edges, edges]"), "only the variances"),
            (Edit("np.sqrt(variance)", "variance"), "not by the variance"),
            (Edit("Q[edges][:, edges]", "Q[edges]"), "expected 1"),
            (Edit("c[edges].sum()", "c[edges].mean()"), "expected 1"),
            (Edit("Q[edges][:, edges]", "abs(Q[edges][:, edges])"), "edges = [2, 0]"),
        ],
        right=[
            Edit("Q[edges][:, edges].sum()", "sum(Q[i, j] for i in edges for j in edges)"),
            """
            def objective(g, c, Q, edges):
                x = np.isin(range(len(c)), edges)
                return float((g - c @ x) / (x @ Q @ x) ** 0.5)
            """,
        ],
    ),
    "7.P2": Answers(
        wrong=[
            (Edit("component[u] != component[v]", "j not in edges"), "same component"),
            (Edit("!=", "=="), "expected"),
            (Edit("[j for j,", "[(u, v) for j,"), "expected"),
            (
                Edit("component[u] != component[v]", "not {u, v} <= {*component.parents}"),
                "expected",
            ),
            (
                "lambda ends, edges: [j for j, pair in enumerate(ends) "
                "if not {*pair} <= {node for i in edges for node in ends[i]}]",
                "expected",
            ),
            (Edit("component[v]]", "component[v]][::-1]"), "increasing order"),
        ],
        right=[
            "lambda ends, edges: list(np.flatnonzero([nx.is_forest("
            "nx.MultiGraph([ends[i] for i in [*edges, j]])) for j in range(len(ends))]))",
        ],
    ),
    "7.P3": Answers(
        wrong=[
            (Edit("state.n - 1", "state.n - 2"), "returns after 6 moves"),
            (Edit("while", "if"), "returns after 2 moves"),
            (Edit("state.ends, state.edges", "state.ends, [first]"), "already chosen"),
            (Edit("state.n - 1", "state.n"), "raised"),
            (Edit("state.edges))", "state.edges), state.tenure)"), "tenure 3"),
        ],
        right=[
            Edit("while len(state.edges) < state.n - 1", "for _ in range(state.n - 2)"),
            Edit("len(state.edges) < state.n - 1", "joining_edges(state.ends, state.edges)"),
            Edit("add_best(", "program.add_best("),
        ],
    ),
    "7.P4": Answers(
        wrong=[
            (Edit("(f, e))", "(e, f))"), "comes first"),
            (Edit("^", "|"), "expected"),
            (Edit("^", "-"), "expected"),
            (Edit("if f not in tree", "if True"), "cannot enter"),
            (Edit("path[u] ^ path[v]", "tree"), "on the path"),
        ],
        right=[
            Edit("path[u] ^ path[v]", "[j for j in tree if (j in path[u]) != (j in path[v])]"),
            Edit("return pairs", "return sorted(pairs, reverse=True)"),
            Edit("(f, e))", "[f, e])"),
        ],
    ),
    "7.P5": Answers(
        wrong=[
            (Edit("> state.z +", "> state.best_z +"), "ends too early"),
            (Edit("for i in order if", "for i in np.argsort(-z) if"), "in the list order"),
            (Edit("for i in order if", "for i in range(len(z)) if"), "in the list order"),
            (Edit("while True", "if True"), "returns after 1 move"),
            (Edit("[e[better[0]]])", "[e[better[0]]], state.tenure)"), "check the tenure"),
            (Edit(" if free[f[i]] and free[e[i]]", ""), "tabu edges"),
        ],
        right=[
            """
            def first_improvement(state):
                while True:
                    f, e, z = neighbours(state)
                    free = state.free_at <= state.move_number
                    for i in state.rng.permutation(len(z)):
                        if free[f[i]] and free[e[i]] and z[i] - state.z > 1e-9:
                            move(state, add=[f[i]], remove=[e[i]])
                            break
                    else:
                        return state
            """,
        ],
    ),
}
test_answers = answers_test(ANSWERS)

GIVEN = [
    "the budget $g = 27$",
    r"10 \\ 12 \\ 13",
]


def quoted(chapter):
    problem, network, state = chapter["problem"], chapter["network"], chapter["state"]
    yield f"joined by {network.m} possible edges"
    yield f"has $z = {problem.z(chapter['start']):.3f}$"
    yield f"the optimum of {chapter['optimum'].z:.3f}"
    yield f"stops at $z = {state.z:.3f}$"
    yield f"on {chapter['number'] + 1} networks"
    triangle = [("A", "B"), ("B", "C"), ("A", "C")]
    yield f"the answer is `{sorted(chapter['program'].exchanges(triangle, [0, 1]))}`"


@pytest.fixture(scope="module")
def chapter():
    return run("07")


def test_the_greedy_values_fall_as_the_tree_grows(chapter):
    z = [move.z for move in chapter.cell("The greedy tree has").value.trace.moves]
    assert z == sorted(z, reverse=True) and z[0] > 10 * z[-1]


def test_argmin_builds_a_worse_tree(chapter):
    changed = run("07", ("np.argmax(z)", "np.argmin(z)"), until="The greedy tree has")
    assert changed["state"].z < chapter["problem"].z(chapter["start"]) - 0.1


def test_the_second_stepper_opens_at_the_first_exchange(chapter):
    stepper = chapter.cell("The local search ends").value
    removes = [bool(move.removed) for move in stepper.trace.moves]
    assert removes.index(True) + 1 == stepper.step


def test_the_optimum_is_three_exchanges_from_a_tree_that_no_neighbour_beats(chapter):
    away, height = chapter["away"], chapter["height"]
    assert height[away == 1].max() < chapter["state"].z
    assert away[height.argmax()] == 3


def test_it_is_the_negative_correlations_that_trap_the_search(chapter):
    """The chapter removes all correlations. Here only the negative ones are made positive."""
    assert chapter["independent"] == 0 and chapter["correlated"] > 30
    misses = 0
    for number in range(40):
        problem = fr.examples.rugged(number)
        values, vectors = np.linalg.eigh(problem.Q.toarray())
        loadings = abs((vectors * values.clip(0) ** 0.5) @ vectors.T)
        loadings = np.vstack([loadings, np.zeros((28, 14))])
        network = problem.network.replace(cov=fr.Covariance.factor(loadings, np.zeros(42)))
        misses += chapter["misses_the_optimum"](problem.replace(network=network))
    assert misses / 40 < chapter["correlated"] / 100 / 4


@pytest.mark.parametrize("kind", ["independent", "factor", "dense"])
def test_the_neighbourhood_agrees_with_enumeration(chapter, kind):
    problem, program = fr.examples.random_problem(6, 11, kind), chapter["program"]
    trees = [set(tree) for tree in fr.all_trees(problem.network)]
    for tree in trees[::25]:
        f, e, z = program.neighbours(program.State(problem, tree))
        reached = [sorted(tree ^ {*pair}) for pair in zip(f, e, strict=True)]
        assert sorted(reached) == sorted(sorted(t) for t in trees if len(t - tree) == 1)
        assert z == pytest.approx([problem.z(after) for after in reached])


@pytest.mark.parametrize("number", [0, 2059])
def test_another_network(number):
    changes = ("rugged(2058)", f"rugged({number})"), ("in range(100)", "in range(2)")
    changed = run("07", *changes)
    assert len(changed["one_away"]) == len(changed["z"])
    assert changed["height"][changed["away"] == 1].max() <= changed["state"].z


def test_an_earlier_editions_chapter_goes_on_with_ours_until_the_readers_piece_is_right(capsys):
    def right(*arguments):
        return own_search.swap(*arguments)

    for answer, kept in (right, right), (print, own_search.swap), (..., own_search.swap):
        assert yours_or_ours(check("7.6", answer), answer) is kept
    assert capsys.readouterr().out.count("with our swap") == 2
    with pytest.raises(fr.InputError, match="one of the exercises"):
        yours_or_ours(check("7.2", 72), right)


@pytest.mark.sweep
def test_the_chapter_runs_on_the_readers_own_functions(chapter):
    done = completed("07")
    assert done.text.count("now uses your") == 5
    assert done["state"].trace.changes() == chapter["state"].trace.changes()
