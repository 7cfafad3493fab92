"""Chapter 11: its exercises, and what its text claims."""

import numpy as np
import pytest
from answers import Answers, Edit, answers_test
from completed import completed
from runner import run
from scipy import stats

import frmst_lib as fr
from frmst_lib.exercises import check
from frmst_lib.exercises.checker import find

ANSWERS = {
    "11.1": Answers(
        wrong=[("8", "greater than max_iter"), ("15", "counts the oscillation"), ("5", "too low")],
        right=["10.0", "'5 * 2'"],
    ),
    "11.2": Answers(
        wrong=[
            (Edit("ddof=1", ""), "one less than"),
            (Edit("0.975", "0.95"), "expected"),
            (Edit("baseline - other", "other - baseline"), "expected"),
            (Edit("len(loss) - 1", "len(loss)"), "expected"),
        ],
        right=[
            "lambda a, b: stats.ttest_rel(a, b).confidence_interval()",
            "lambda a, b: (round(end, 3) for end in paired_interval(a, b))",
        ],
    ),
    "11.3": Answers(
        wrong=[
            (Edit("range(5)", "range(10**9)"), "expected no move"),
            (Edit("range(5)", "range(4)"), "stops after"),
            (Edit("greedy_start(search)", "pass"), "in lean_search: improve(search)"),
            (Edit("not search.current.is_tree", "True"), "has a tree already"),
        ],
        right=[
            Edit("not search.current.is_tree", "len(search.current.edges) == 0"),
            "lambda search: lean_search(search) or search.best",
        ],
    ),
    "11.4": Answers(
        wrong=[
            ("[[1] * 4, [1] * 4, [0.1] * 4]", "must be negative"),
            ("[[1] * 4, [1] * 4, [-1] * 4]", "not wholly above"),
            ("[[9, -7, 9, -7], [1] * 4, [-0.1] * 4]", "not wholly above"),
            ("np.transpose(misleading)", "three lists of four"),
        ],
        right=["np.array(misleading) / 10", "[[0.5, 0.6, 0.4, 0.5], [0.4] * 4, [0, 0, 0, -0.1]]"],
    ),
    "11.P1": Answers(
        wrong=[
            (Edit("range(p.max_k)", "range(2)"), "expected diversify"),
            (Edit("range(p.max_k)", "range(p.max_large)"), "expected diversify"),
            (Edit("greedy_start(state)\n    improve(state)", "greedy_start(state)"), "call 2"),
            (Edit("range(p.max_k)", "range(p.max_k + 1)"), "expected intensify"),
            (Edit("range(p.max_k)", "range(p.max_iter)"), "expected diversify"),
            (
                Edit(
                    "p.long_tenure)\n            improve(state)\n            osc",
                    "p.long_tenure)\n            osc",
                ),
                "expected improve",
            ),
            (Edit("p.elite_size))\n        improve(state)", "p.elite_size))"), "expected improve"),
            (
                Edit(
                    "intensify(state, elite_set(state, p.elite_size))",
                    "intensify(state, state.improved)",
                ),
                "expected intensify",
            ),
            (Edit("UNRIter > p.max_iter", "UNRIter >= p.max_iter"), "returns after"),
        ],
        right=[
            """
            def explore(state, p):
                for k in range(p.max_k + 1):
                    if k > 0:
                        diversify(state, a3=p.a3, long_tenure=p.long_tenure)
                        improve(state)
                    oscillation_procedure(state, p.a1, p.a2, p.max_small, p.max_large)

            def tabu_search(state, p):
                state.tenure, state.patience = p.tenure, p.patience
                greedy_start(state)
                improve(state)
                rounds, last_best = 0, state.best_z
                while rounds <= p.max_iter:
                    explore(state, p)
                    elites, before = elite_set(state, p.elite_size), state.best_z
                    intensify(state, elites)
                    improve(state)
                    rounds = rounds * (state.best_z == last_best) + (state.best_z == before)
                    last_best = state.best_z
                    if state.best_z == before and rounds <= p.max_iter:
                        if not relink_elites(state, elite_set(state, p.elite_size)):
                            diversify(state, p.a3, p.long_tenure)
                        improve(state)
            """,
        ],
    ),
}
test_answers = answers_test(ANSWERS)

GIVEN = ["gains 0.2, 0.5 and 0.8 percentage points", "lose 20, 5"]


def quoted(chapter):
    yield f"network with {chapter['problem'].network.n} nodes"
    gains = np.array([0.2, 0.5, 0.8])
    mean, factor = gains.mean(), stats.t.ppf(0.975, 2)
    yield f"The mean is {mean:g}"
    yield "({:.2g} + {:.0f} + {:.2g})".format(*(gains - mean) ** 2)
    yield f"the factor {stats.norm.ppf(0.975):.2f}"
    yield f"it is {factor:.2f}"
    yield rf"${mean:g} \pm {factor * stats.sem(gains):.2f}$"
    network = chapter["networks"][100].network
    yield f"{network.n} nodes, {network.m} edges"
    yield f"loses {-chapter['gains'].gain['plain tabu search']:.2f} points"


@pytest.fixture(scope="module")
def chapter():
    return run("11")


def test_the_program_finds_the_optimum_and_every_phase_runs(chapter):
    assert chapter["optimum"].optimal and chapter["state"].best == chapter["optimum"].tree
    assert len(chapter["phases"]) == 8


def test_the_program_makes_the_librarys_moves(chapter):
    assert len(chapter["ours"].trace) > 1000
    assert chapter["ours"].trace.changes() == chapter["theirs"].changes()


@pytest.mark.parametrize(("nodes", "edges"), [(4, 4), (8, 14), (26, 100), (120, 400)])
def test_the_settings_are_the_librarys_defaults(chapter, nodes, edges):
    network = fr.examples.random_problem(nodes, edges, "independent").network
    theirs = fr.Parameters().scaled(network)
    names = {"a1": "small_depth", "a2": "large_depth", "a3": "diversify_edges"}
    ours = vars(chapter["default_settings"](network))
    assert ours == {name: getattr(theirs, names.get(name, name)) for name in ours}


def test_the_first_exercise_counts_what_the_program_does(chapter):
    program, calls = chapter["program"].without("oscillation_procedure", "greedy_start"), []

    def diversify(*_):
        calls.append(1)

    def relink_elites(*_):
        return True

    program.add(diversify, relink_elites)
    problem = fr.examples.rugged(0)
    state = program.State(problem, fr.solve(problem).tree)
    program.tabu_search(state, program.default_settings(problem.network))
    assert check("11.1", len(calls)).status == "right"


def test_the_comparison_is_fair_and_every_step_runs(chapter):
    runs = chapter["runs"]
    assert set(runs.evaluations) == {chapter["EVALUATIONS"]}
    steps = runs[runs.method == "whole algorithm"].filter(like="step")
    assert steps.shape[1] == 10 and (steps > 0).all(axis=None)


def test_the_intervals_are_those_of_the_second_exercise(chapter):
    exec(find("11.2").solution, names := {})
    table = 100 * chapter["runs"].pivot_table("probability", "problem", "method")
    for method, (_, *interval) in chapter["gains"].iterrows():
        found = names["paired_interval"](table[method], table["whole algorithm"])
        assert found == pytest.approx(interval)


def test_the_verdicts_of_the_ablation(chapter):
    gains = chapter["gains"]
    assert list(gains.index[gains.high < 0]) == ["plain tabu search"]
    assert (gains.low < 0).all() and (gains.gain > -0.25).all()


def test_the_tabu_list_gives_speed_and_the_plain_search_stays_close(chapter):
    progress = 100 * chapter["progress"]  # each row has four times the evaluations of the last
    whole, without = progress["whole algorithm"].to_numpy(), progress["no tabu list"].to_numpy()
    assert (without[1:] < whole[:-1] + 0.1).all() and (without < whole).all()
    assert (progress["plain tabu search"] - whole).abs().max() < 0.3


def test_without_the_other_mechanisms_a_search_with_no_tabu_list_does_not_catch_up(chapter):
    bare = fr.Parameters(
        tabu_list=False, patience=10**6, **chapter["no_oscillation"], **chapter["no_memory"]
    )
    runs = fr.experiment(chapter["networks"], {"bare": bare}, 1, 25_000, progress=False)
    assert runs.probability.mean() < chapter["progress"]["no tabu list"][25_000] - 0.005


@pytest.mark.sweep
def test_other_networks_and_evaluations():
    other = run("11", ("= 10, 400_000", "= 3, 5_000"))
    assert np.isfinite(other["gains"]).all(axis=None) and other["progress"].shape[0] == 4


@pytest.mark.sweep
def test_the_chapter_runs_on_the_readers_own_functions(chapter):
    done = completed("11")
    assert done.text.count("now uses your") == 1
    assert done["state"].trace.changes() == chapter["state"].trace.changes()
