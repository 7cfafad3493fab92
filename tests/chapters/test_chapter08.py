"""Chapter 8: its exercises, and what its text claims."""

import numpy as np
import pytest
from answers import Answers, Edit, answers_test
from completed import completed
from runner import run

from frmst_lib.exercises.checker import find

ANSWERS = {
    "8.1": Answers(
        wrong=[("14", "still tabu"), ("16", "too high"), ("5", "too low")], right=["15.0", "'15'"]
    ),
    "8.2": Answers(
        wrong=[
            (
                "lambda trees: next((i for i, t in enumerate(trees) if t in trees[:i]), -1)",
                "expected 3. The same edges in another order",
            ),
            (
                Edit("in seen:", "in map(frozenset, trees[max(position - 2, 0) : position]):"),
                "gives -1; expected 4",
            ),
            (
                Edit("in seen:", "in map(frozenset, trees[max(position - 8, 0) : position]):"),
                "expected 12",
            ),
            ("lambda trees: first_repeat([[sum(tree)] for tree in trees])", "expected -1"),
            (Edit("return -1", "return None"), "returns None"),
            (
                """
                def first_repeat(trees):
                    i = 0
                    while i < len(trees):
                        if set(trees[i]) in map(set, trees[:i]):
                            return i
                    return -1
                """,
                "never ends",
            ),
        ],
        right=[
            Edit("return position", "return np.int64(position)"),
            "lambda ts: next((i for i, t in enumerate(ts) if {*t} in map(set, ts[:i])), -1)",
        ],
    ),
    "8.3": Answers(
        wrong=[
            (Edit("not in seen", "is not seen"), "of yours is"),
            (Edit("range(10)", "range(9)"), "stops after 9 moves"),
            (Edit("why=", "tenure=3, why="), "tabu for 3"),
            (Edit("here = frozenset", "here = set"), "in never_return: seen.add("),
        ],
        right=[
            Edit("max(new, key=lambda m: m.z)", "sorted(new, key=lambda m: m.z)[-1]"),
            Edit("here ^ {m.add, m.remove}", "(here | {m.add}) - {m.remove}"),
        ],
    ),
    "8.4": Answers(
        wrong=[
            (Edit("np.maximum(both_free_at - move, 0)", "both_free_at - move"), "never negative"),
            (Edit("np.maximum(free_at[f], free_at[e])", "free_at[f]"), "leaves can be tabu"),
            (Edit("np.maximum(free_at[f], free_at[e])", "free_at[e]"), "enters can be tabu"),
            (Edit("np.maximum(free_at[f],", "np.minimum(free_at[f],"), "the later one"),
            (Edit("- move", "- move + 1"), "expected [0, 1, 3, 3]"),
            ("lambda *a: list(waits(*a))", "NumPy array"),
        ],
        right=[
            "lambda t, now, f, e: np.array([max(t[a], t[b], now) - now for a, b in zip(f, e)])",
            Edit("np.maximum(both_free_at - move, 0)", "(both_free_at - move).clip(0)"),
        ],
    ),
    "8.5": Answers(
        wrong=[
            ("lambda z, wait: z.argmax()", "best of all moves"),
            ("lambda z, wait: z[wait == wait.min()].argmax()", "whole of z"),
            (Edit("-np.inf", "0"), "can be negative"),
            (Edit("wait.min()", "0"), "Every move is tabu"),
            (Edit("== wait.min()", "< 2"), "A fixed limit"),
            (Edit("wait.min()", "min(wait.min(), 1)"), "shortest wait"),
            (Edit("argmax", "max"), "position"),
            (
                "lambda z, wait: z.__setitem__(wait > wait.min(), -9e9) or z.argmax()",
                "changes the z",
            ),
        ],
        right=[
            "lambda z, wait: min(range(len(z)), key=lambda i: (wait[i], -z[i]))",
            "lambda z, wait: np.lexsort((-z, wait))[0]",
        ],
    ),
    "8.6": Answers(
        wrong=[
            (Edit("tenure + 1", "tenure"), "too soon"),
            (Edit("tenure + 1", "tenure + 2"), "too long"),
            (Edit("choose(z, wait)", "z.argmax()"), "no edge were ever banned"),
            (Edit("free_at[f[i]] = free_at[e[i]]", "free_at[f] = free_at[e]"), "just f[i] and"),
            (Edit("wait[z > best_z + 1e-9]", "wait[z > 1]"), "Does aspiration clear only"),
            (Edit("tenure + 1", "4"), "depend on tenure"),
            (Edit("wait[z > best_z + 1e-9]", "wait[z > best_z - 1e-9]"), "has its 1e-9"),
            (Edit("if aspiration:", "if False:"), "never lifts"),
            (Edit("if aspiration:", "if True:"), "aspiration=False"),
            (Edit("free_at[f[i]] = ", ""), "of yours is"),
            (Edit("tree, q = swap", "tree, _ = swap"), "of yours is"),
            (Edit("best_tree, best_z = tree, z[i]", "best_z = z[i]"), "the best tree after move"),
            (Edit("best_tree, best_z = tree, z[i]", "best_tree = tree"), "move 7 of yours"),
            (Edit("tree, z[i]", "tree, z.max()"), "the best tree after move"),
            (Edit("yield", "return"), "Keep the yield"),
        ],
        right=[
            Edit("free_at[f[i]] = free_at[e[i]]", "free_at[[f[i], e[i]]]"),
            Edit("wait[z > best_z + 1e-9] = 0", "wait = np.where(z - best_z > 1e-9, 0, wait)"),
        ],
    ),
    "8.7": Answers(
        wrong=[
            ("[(0, 1), (4, 3), (1, 0), (3, 4)]", "Move 3 is tabu"),
            ("[(0, 1), (4, 3), (5, 6), (6, 5), (3, 4), (1, 0)]", "Move 4 is tabu"),
            ("round_trip[:3]", "they end at"),
            ("round_trip * 2", "fewer than 12"),
            ("[(0, 6)]", "no exchange"),
            ("6", "pairs"),
        ],
        right=["np.array(round_trip)", "[(5, 6), (0, 1), (4, 3), (6, 5), (1, 0), (3, 4)]"],
    ),
    "8.P1": Answers(
        wrong=[
            (
                Edit("np.maximum(both_free_at - move_number, 0)", "both_free_at - move_number"),
                "never negative",
            ),
            (Edit("np.maximum(free_at[f], free_at[e])", "free_at[f]"), "leaves can be tabu"),
            (Edit("np.maximum(free_at[f],", "np.minimum(free_at[f],"), "the later one"),
            (Edit("- move_number", "- move_number + 1"), "expected [0, 1, 3, 3]"),
        ],
        right=[
            "lambda t, now, f, e: np.array([max(t[a], t[b], now) - now for a, b in zip(f, e)])",
            "lambda free_at, now, f, e: (free_at[[f, e]] - now).clip(0).max(axis=0)",
        ],
    ),
    "8.P2": Answers(
        wrong=[
            (Edit("-np.inf", "0"), "can be negative"),
            (Edit("wait.min()", "0"), "Every move is tabu"),
            ("lambda z, wait: z[wait == wait.min()].argmax()", "whole of z"),
            ("lambda z, wait: (z - wait).argmax()", "expected"),
        ],
        right=[
            "lambda z, wait: max(range(len(z)), key=lambda i: (-wait[i], z[i]))",
            "lambda z, wait: np.lexsort((z, -wait))[-1]",
        ],
    ),
    "8.P3": Answers(
        wrong=[
            (Edit("if state.aspiration", "if True"), "aspiration=False"),
            (Edit("[e[i]], state.tenure)", "[e[i]])"), "tenure 0"),
            (Edit("[e[i]], state.tenure)", "[e[i]], 3)"), "tenure 3"),
            (Edit("z > state.best_z", "z > state.z"), "expected"),
            (Edit("z > state.best_z", "z > kept_z"), "expected"),
            (Edit("state.best_z + 1e-9", "state.best_z"), "expected"),
            (Edit("state.z > kept_z + 1e-9", "state.z > state.best_z + 1e-9"), "expected"),
            (Edit("state.z > kept_z + 1e-9", "state.z >= state.best_z"), "expected"),
            (
                Edit(
                    "    kept, kept_z, failures = state.edges, state.z, 0\n        else",
                    "    kept, kept_z = state.edges, state.z\n        else",
                ),
                "ends too early",
            ),
            (Edit("jump(state, kept)", "jump(state, state.best)"), "expected"),
        ],
        right=[
            Edit("wait[z > state.best_z + 1e-9] = 0", "wait = wait * (z - state.best_z <= 1e-9)"),
            Edit("if state.z > kept_z", "if z[i] > kept_z"),
            Edit("choose(z, wait)", "min(range(len(z)), key=lambda i: (wait[i], -z[i]))"),
        ],
    ),
    "8.P4": Answers(
        wrong=[
            (Edit(".append(state.edges)", " = [state.edges]"), "loses the earlier trees"),
            (Edit(".append(", ".extend("), "something else"),
            (Edit("first_improvement(state)", "pass"), "expected first_improvement"),
            (Edit("state.improved.append(state.edges)", "pass"), "state.improved.append"),
            (Edit("best_improvement(state)", "best_improvement"), "expected best_improvement"),
            (Edit("append(state.edges)", "append(state.best)"), "append(state.best)"),
        ],
        right=[
            Edit(".append(state.edges)", " += [list(state.edges)]"),
            """
            def improve(state):
                for search in program.first_improvement, program.best_improvement:
                    search(state)
                state.improved.append(sorted(state.edges))
            """,
        ],
    ),
    "8.P5": Answers(
        wrong=[
            (Edit(" - 2 * Q[f, e]", ""), "Q[f, e] is missing"),
            (Edit("q[tree].sum() + ", ""), "old variance plus the change"),
            (Edit("c[tree].sum() + ", ""), "old mean plus the change"),
            (Edit("Q[f, f]", "Q[f][f]"), "arrays f and e"),
        ],
        right=[
            Edit("Q[f, f] + Q[e, e]", "np.diag(Q)[f] + np.diag(Q)[e]"),
            Edit("q[tree].sum()", "Q[tree][:, tree].sum()"),
        ],
    ),
}
test_answers = answers_test(ANSWERS)


def quoted(chapter):
    program, Q = chapter["program"], np.array([[9, 3, -2], [3, 10, 1], [-2, 1, 4]])
    for f, e in (0, 0), (0, 5), (7, 5):
        yield f"| {f} | {e} | {program.waits(np.array([f, e]), 4, 0, 1)} |"
    for wait in [1, 0, 0, 0], [3, 1, 2, 1]:
        yield f"we choose position {program.choose(np.array([1.2, 0.9, 1.1, 0.7]), np.array(wait))}"
    yield f"opens at move {chapter.cell('The best tree found').value.step}"
    gains = [i for i, move in enumerate(chapter["long_run"].trace.moves) if move.new_best]
    yield f"About {round(np.diff(gains).max(), -1)} moves"
    yield f"the first {len(chapter['hard'])} networks"
    yield f"for {chapter['network'].m} edges"
    yield r" \\ ".join(" & ".join(map(str, row)) for row in Q)
    yield f"$q = {tuple((Q @ [1, 1, 0]).tolist())}$"


@pytest.fixture(scope="module")
def chapter():
    return run("08")


def test_without_memory_it_steps_back_and_forth(chapter):
    visited = chapter.cell("range(1, 7)").variables["state"].visited
    assert visited[::2] == [chapter["start"]] * 4


def test_the_escape_is_as_the_text_tells_it(chapter):
    program, label, trace = chapter["program"], chapter["network"].label, chapter["state"].trace
    state, z, tabu, best_is_tabu = program.State(chapter["problem"], chapter["start"]), [], [], []
    for move in trace.moves[:5]:
        z.append(state.z)
        changed = *move.added, *move.removed
        tabu.append([label(j) for j in changed if state.free_at[j] > state.move_number])
        f, e, after = program.neighbours(state)
        best_is_tabu.append(
            program.waits(state.free_at, state.move_number, f, e)[after.argmax()] > 0
        )
        if len(z) == 2:
            assert after.max() == pytest.approx(z[0])
        program.move(state, move.added, move.removed, move.tenure)
    assert z[4] > z[0] > z[1] > z[2] > z[3] and best_is_tabu[1]
    assert tabu == [[], [], [], ["D–G"], ["A–H"]]
    first, second, third, fourth, _ = trace.moves[:5]
    assert [label(*first.added), label(*first.removed)] == ["D–H", "G–H"]
    assert second.added == fourth.removed and label(*third.removed) == "A–H"
    assert state.edges == chapter["optimum"].tree
    assert len(trace) == 5 + state.patience + 1  # the last move is the jump back


def test_without_aspiration_the_escape_is_not_made(chapter):
    state = chapter["run_tabu_search"](chapter["problem"], chapter["start"], 3, aspiration=False)
    assert state.visited[:4] == chapter["state"].visited[:4]
    assert chapter["optimum"].tree not in state.visited[:10]


def test_the_large_differences_between_tenures(chapter):
    without, aspiring = chapter["solved"].to_numpy()
    error = (len(chapter["hard"]) / 4) ** 0.5
    assert round(error) == 4
    assert without[1] - without[0] > 6 * error
    assert without[2] - without[6] > 4 * error
    assert aspiring[6] - without[6] > 3 * error
    assert aspiring[2] - aspiring[6] < 0.6 * (without[2] - without[6])


def test_tenure_1_still_cycles_with_a_longer_series_of_moves(chapter):
    names = {}
    exec(find("8.2").solution, names)
    visited = chapter["run_tabu_search"](chapter["problem"], chapter["start"], 1).visited
    repeat = names["first_repeat"](visited)
    period = repeat - visited.index(visited[repeat])
    assert period > 2 and visited[-6:-1] == visited[-6 - period : -1 - period]


def test_the_fast_evaluation_makes_the_same_moves_and_the_tabu_search_gains(chapter):
    assert chapter["faster"].trace.changes() == chapter["state"].trace.changes()
    long_run = chapter["long_run"]
    assert long_run.best_z == pytest.approx(chapter["large"].z(long_run.best))
    assert long_run.best_z > chapter["large"].z(long_run.visited[0]) + 0.1


@pytest.mark.parametrize("number", [0, 2059])
def test_another_network(number):
    shorter = ("len(hard) < 60", "len(hard) < 1"), ("= 5, 150", "= 5, 5")
    changed = run("08", ("rugged(2058)", f"rugged({number})"), *shorter)
    assert changed["faster"].trace.changes() == changed["state"].trace.changes()
    assert changed["state"].best_z <= changed["optimum"].z + 1e-9


@pytest.mark.sweep
def test_the_chapter_runs_on_the_readers_own_functions(chapter):
    done = completed("08")
    assert done.text.count("now uses your") == 5
    assert done["solved"].equals(chapter["solved"])
