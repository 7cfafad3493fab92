"""Chapter 8: its exercises, and what its text claims."""

from itertools import islice, pairwise

import numpy as np
import pytest
from answers import Answers, Edit, answers_test
from completed import completed
from runner import run

import frmst_lib as fr
from frmst_lib.exercises import own_search
from frmst_lib.views.plots import run_values
from frmst_lib.views.story import rivals

ANSWERS = {
    "8.1": Answers(
        wrong=[("14", "still banned"), ("16", "too high"), ("5", "too low")], right=["15.0", "'15'"]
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
            (Edit("np.maximum(both_free_at - move, 0)", "both_free_at - move"), "never less"),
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
            ("lambda z, wait: z.argmax()", "whatever its wait"),
            ("lambda z, wait: z[wait == wait.min()].argmax()", "whole of z"),
            (Edit("-np.inf", "0"), "can be negative"),
            (Edit("wait.min()", "0"), "No move is free here"),
            (Edit("== wait.min()", "< 2"), "No fixed limit"),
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
}
test_answers = answers_test(ANSWERS)
ASSERTS_SUPPORT_PROSE = True
GIVEN = ["| `[1, 0, 0, 0]` | 0.9, 1.1 and 0.7 |"]


def quoted(chapter):
    yield f"can freeze {2 * 6} of our {chapter['network'].m}"


@pytest.fixture(scope="module")
def chapter():
    return run("08")


def walk(chapter, tenure, aspiration, moves=20):
    return chapter["replay"](chapter["problem"], chapter["summit"], tenure, moves, aspiration).trace


def found_in(chapter, tenure, aspiration):
    """The move that first reaches the best tree, if any."""
    z, _ = run_values(walk(chapter, tenure, aspiration))
    return int(z.argmax()) if z.max() > fr.solve(chapter["problem"]).z - 1e-9 else None


def test_without_memory_it_steps_back_and_forth(chapter):
    lines = [line[8:] for line in chapter.cell("range(1, 7)").text.splitlines()]
    assert lines == ["+C–G −C–D, z = 1.107", "+C–D −C–G, z = 1.149"] * 3


def test_the_offers_for_move_2(chapter):
    rows = chapter.cell("offers.nlargest").value.to_numpy().tolist()
    assert rows[:2] == [["C–D", "C–G", 1.149, 3], ["A–F", "F–H", 1.094, 0]]
    assert sum(row[3] > 0 for row in rows) == 3


def test_the_tables_worked_by_hand():
    free_at, f, e = np.array([0, 0, 5, 7]), np.array([0, 0, 3]), np.array([1, 2, 2])
    assert own_search.waits(free_at, 4, f, e).tolist() == [0, 1, 3]
    z = np.array([1.2, 0.9, 1.1, 0.7])
    assert [own_search.choose(z, np.array(w)) for w in ([1, 0, 0, 0], [3, 1, 2, 1])] == [2, 1]


def test_one_ban_hides_two_thirds_of_the_trees_and_the_best(chapter):
    assert len(chapter["in_reach"]) / len(chapter["every_tree"]) == pytest.approx(1 / 3, abs=0.03)
    assert chapter["problem"].z(chapter["summit"]) > max(
        map(chapter["problem"].z, chapter["in_reach"])
    )


def test_the_escape_is_as_the_text_tells_it(chapter):
    trace, label = chapter["search"].trace, chapter["network"].label
    z, _ = run_values(trace)
    assert z[:8].round(2).tolist() == [1.15, 1.11, 1.09, 1.04, 1.12, 1.32, 1.42, 1.01]
    assert label(trace.moves[4].removed[0]) == "C–G"
    assert label(trace.moves[5].removed[0]) == label(trace.moves[2].added[0]) == "A–D"
    waits = [state.tabu.wait(state.current.exchanges()) for state in islice(trace.replay(), 3)]
    assert set(waits[1]) == {0, 3}
    assert set(waits[2]) == {0, 2, 3}
    pairs = zip(trace.replay(), trace.moves[:7], strict=False)
    marks = [{rival.mark for rival in rivals(before, move)} for before, move in pairs]
    assert ["aspirated" in found for found in marks] == [False] * 5 + [True, False]


def test_the_two_ways_to_fail_and_their_cures(chapter):
    assert [found_in(chapter, t, False) for t in (1, 2, 3, 4, 6)] == [None, 6, 18, None, None]
    assert [found_in(chapter, t, True) for t in (1, 3, 6)] == [None, 6, 6]
    for aspiration in False, True:
        changes = walk(chapter, 1, aspiration).changes()
        assert changes == changes[:4] * 5
        assert changes[2:4] == [change[::-1] for change in changes[:2]]
    free, height = {}, {}
    for tenure in 1, 3, 6:
        trace = walk(chapter, tenure, False)
        counts = [(s.tabu.wait(s.current.exchanges()) == 0).sum() for s in trace.replay()]
        free[tenure], height[tenure] = np.mean(counts[6:]), run_values(trace)[0].mean()
    assert free[6] < 1 < free[3] < free[1]
    assert height[6] < height[3] < height[1]


def test_the_counts_of_escapes(chapter):
    without, aspiring = chapter["escaped"].to_numpy().T
    assert without.max() - without[1] <= 1
    assert without[5:].max() < 20
    assert aspiring[1:].min() >= without[1] and aspiring.argmax() == 3
    assert len(chapter["summit"]) == chapter["network"].m - len(chapter["summit"]) == 7
    assert fr.Parameters().scaled(chapter["network"]).tenure == 3


def test_no_memory_escapes_only_when_its_first_step_lands_beside_a_higher_tree(chapter):
    lucky = 0
    for problem, start, _ in chapter["traps"]:
        z, best = run_values(chapter["replay"](problem, start, 0, 6, False).trace)
        assert (best[-1] > z[0] + 1e-9) == (z[2] > z[0] + 1e-9)
        lucky += z[2] > z[0] + 1e-9
    assert lucky >= 12


def test_the_long_walk_gains_early_and_again_after_a_long_wait(chapter):
    gains = [i for i, move in enumerate(chapter["long_walk"].trace.moves, 1) if move.new_best]
    assert gains[0] <= 5
    assert max(later - earlier for earlier, later in pairwise(gains)) > 100


def test_the_library_makes_the_same_moves(chapter):
    assert chapter["agreed"].shape == (2, 8)
    assert (chapter["agreed"] == 20).all(axis=None)


def test_no_round_trip_with_tenure_2_is_shorter_than_six_moves():
    ends, start = fr.examples.villages().network.edges, frozenset([1, 2, 3, 6])
    states, returns = {(start, ())}, []
    for _ in range(6):
        states = {
            (tree ^ {f, e}, (*recent[-2:], f, e))
            for tree, recent in states
            for f, e in own_search.exchanges(ends, list(tree))
            if f not in recent and e not in recent
        }
        returns.append(any(tree == start for tree, _ in states))
    assert returns == [False] * 5 + [True]


@pytest.mark.sweep
def test_the_chapter_runs_on_the_readers_own_pieces(chapter):
    done = completed("08")
    assert done.text.count("goes on with your") == 3
    assert done["tabu_walk"] is not own_search.tabu_walk
    assert done["escaped"].equals(chapter["escaped"])


@pytest.mark.sweep
@pytest.mark.parametrize(("seed", "tenure"), [(536, 1), (537, 4), (0, 0), (2024, 30)])
def test_another_seed_and_tenure(seed, tenure):
    changes = ("SEED = 536", f"SEED = {seed}"), ("TENURE = 3", f"TENURE = {tenure}")
    changed = run("08", *changes, ("len(traps) < 60", "len(traps) < 2"))
    assert (changed["agreed"] == 20).all(axis=None)
    explorer = changed.cell("def draw_walks").value
    for name, value in ("aspiration", "on"), ("tenure", 0), ("seed", seed + 20):
        before = explorer.picture.value
        explorer.controls[name].value = value
        assert explorer.picture.value != before
