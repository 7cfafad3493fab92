"""Chapter 9: its exercises, and what its text claims."""

import numpy as np
import pytest
from answers import Answers, Edit, answers_test
from completed import completed
from runner import run

import frmst_lib as fr

ANSWERS = {
    "9.1": Answers(
        wrong=[("3", "greater than the limit"), ("5", "too high"), ("[0, 1, 2, 3]", "holds 4")],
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
    "9.P1": Answers(
        wrong=[
            (Edit("max(state.tenure, 2 * depth)", "state.tenure"), "with tenure 4"),
            (Edit("max(state.tenure, 2 * depth)", "2 * depth"), "with tenure 6"),
            (Edit("[e], state.tenure)", "[e])"), "tenure 0"),
            (Edit("edges_on_cycles(state.ends, state.edges)", "state.edges"), "expected remove"),
            (
                Edit(
                    "f = best_allowed(state, spare)",
                    "f = max(spare, key=lambda j: "
                    "objective(state.g, state.c, state.Q, [*state.edges, j]))",
                ),
                "expected add",
            ),
        ],
        right=[
            """
            def spare_edges(state):
                return np.setdiff1d(range(len(state.ends)), state.edges)[::-1]

            def oscillate(state, depth):
                depth = min(depth, len(spare_edges(state)))
                while len(state.edges) < state.n - 1 + depth:
                    tenure = max(2 * depth, state.tenure)
                    move(state, [best_allowed(state, spare_edges(state))], [], tenure=tenure)
                while cycles := edges_on_cycles(state.ends, state.edges):
                    move(state, [], [best_allowed(state, cycles)], state.tenure)
            """,
        ],
    ),
    "9.P2": Answers(
        wrong=[
            (Edit("oscillate(state, a1)", "oscillate(state, 2)"), "expected oscillate(state, 4)"),
            (Edit("oscillate(state, a2)", "oscillate(state, a1)"), "expected oscillate(state, 7)"),
            (Edit("improve(state)", "pass"), "expected improve"),
            (Edit("NISmall += 1", "NISmall += 1; improve(state)"), "is improve"),
            (
                Edit("before:\n            NISmall = ", "before:\n            "),
                "new best tree in call",
            ),
            (
                Edit("before:\n            NISmall = NILarge", "before:\n            NISmall"),
                "new best tree in call",
            ),
            (Edit("> before", ">= before"), "no new best tree"),
            (Edit("state.best_z > before", "state.z > before"), "new best tree in call"),
        ],
        right=[
            Edit("state.best_z > before", "state.best_z - before > 1e-9"),
            Edit("oscillate(state, a2)", "program.oscillate(state, depth=a2)"),
        ],
    ),
}
test_answers = answers_test(ANSWERS)
GIVEN = ["95% confidence"]


def quoted(chapter):
    network, Q = chapter["network"], chapter["problem"].Q.toarray()
    paired = np.array(network.groups) == "paired"
    means, loading = network.center[~paired], (-Q.min()) ** 0.5
    yield f"{network.n} nodes and {network.m} edges"
    yield f"between {np.floor(means.min()):.0f} and {np.ceil(means.max()):.0f}"
    yield f"a standard deviation of {Q.diagonal()[~paired].max() ** 0.5:g}"
    yield f"the mean {network.center[paired].mean():g}"
    yield f"loadings $+{loading:g}$ and $-{loading:g}$"
    yield f"${loading:g}^2 = {loading**2:g}$"
    trace = chapter.cell("fr.Stepper").value.trace
    yield "edges are {}, {}, {}, {} and {}".format(*(len(trace.moment(i).edges) for i in range(5)))
    yield f"meant for {network.n - 1} edges"
    for family, words in zip(
        chapter["families"].values(), ["new networks", "networks with"], strict=True
    ):
        yield f"on {len(family)} {words}"
    yield f"gains about {gains(chapter, 'hedged pairs').gain['with oscillation']:.0f} points"


@pytest.fixture(scope="module")
def chapter():
    return run("09")


def gains(chapter, family):
    return fr.gains(chapter["runs"][family], "tabu search")


def paired_in(problem, edges):
    return [problem.network.groups[j] for j in edges].count("paired")


def test_so_many_moves_beat_half_a_pair_that_the_tabu_search_never_adds_one(chapter):
    problem, state = chapter["problem"], chapter.cell("def describe").variables["state"]
    f, _, z = chapter["program"].neighbours(state)
    paired = np.array(problem.network.groups)[f] == "paired"
    assert (z > z[paired].max()).sum() > 30
    moves = [move for move in state.trace.moves if move.phase == "best improvement"]
    assert len(moves) >= 100 and not any(paired_in(problem, move.added) for move in moves)
    assert paired_in(problem, state.edges) == 2 * 3


def test_without_the_loadings_the_tabu_search_is_not_stuck(chapter):
    """The paired edges are then simply cheap, and it reaches the best tree."""
    problem, program = chapter["problem"], chapter["program"]
    cov = fr.Covariance.independent(np.full(70, 2.0), np.zeros(70), np.zeros(70))
    plain = problem.replace(network=problem.network.replace(cov=cov))
    program.improve(state := program.State(plain, chapter["start"]))
    assert state.z == pytest.approx(plain.z(plain.network.mean_cost_tree()))
    assert paired_in(plain, state.edges) >= 10


def test_with_equal_loadings_the_oscillation_has_nothing_to_find(chapter):
    problem, program = chapter["problem"], chapter["program"]
    values, vectors = np.linalg.eigh(abs(problem.Q.toarray()))
    loadings = np.vstack([vectors * values.clip(0) ** 0.5, np.zeros((140, 70))])
    cov = fr.Covariance.factor(loadings, np.zeros(210))
    roomy = fr.Goal(problem.goal.full + 20, problem.goal.none + 20)  # keeps the slack positive
    state = program.State(problem.replace(network=problem.network.replace(cov=cov), goal=roomy))
    program.greedy_start(state)
    program.improve(state)
    before = state.best_z
    program.oscillation_procedure(state, 2, 6, 3, 2)
    assert state.best_z == before and paired_in(problem, state.best) == 0


def test_the_oscillation_adds_half_pairs_and_the_local_search_completes_them(chapter):
    problem, stepper = chapter["problem"], chapter.cell("fr.Stepper").value
    moves, Q = stepper.trace.moves, problem.Q.toarray()
    assert [len(move.added) for move in moves[: stepper.step + 1]] == [1, 1, 0]
    assert moves[3].z < problem.z(chapter["start"]) < moves[-1].z / 2
    final = {*stepper.trace.current.edges}
    for (f,) in moves[0].added, moves[1].added:
        partner = Q[f].argmin()
        assert Q[f, partner] < 0 and partner not in stepper.trace.moment(4).edges
        assert {f, partner} <= final
    assert paired_in(problem, final) == 2 * 5


@pytest.mark.parametrize("number", [1000, 100, 101])
def test_the_addition_rule_prefers_paired_edges_only_when_the_slack_is_negative(chapter, number):
    problem, program = fr.examples.hedged_pairs(number), chapter["program"]
    state = program.State(problem)
    program.greedy_start(state)
    program.first_improvement(state)
    spare = [j for j in range(70) if j not in state.edges]
    for state.g, is_negative in (problem.g, True), (problem.g + 40, False):
        f = program.best_allowed(state, spare)
        assert (state.c[[*state.edges, f]].sum() > state.g) == is_negative
        assert paired_in(problem, [f]) == is_negative


def test_without_a_tenure_a_removal_often_undoes_the_last_addition(chapter):
    program, undone = chapter["program"], 0
    for number in range(20):
        problem = fr.examples.rugged(number)
        program.first_improvement(state := program.State(problem, problem.network.mean_cost_tree()))
        f = program.best_allowed(state, [j for j in range(14) if j not in state.edges])
        program.move(state, [f], [])
        undone += program.best_allowed(state, program.edges_on_cycles(state.ends, state.edges)) == f
    assert undone > 10


def test_the_best_tree_improves_only_after_a_large_oscillation(chapter):
    moves = chapter["state"].trace.moves
    gains = [i for i, move in enumerate(moves) if move.new_best]
    assert gains and all(moves[i].phase.endswith("improvement") for i in gains)
    later = [move.phase for move in moves[gains[-1] :] if move.phase.endswith("oscillation")]
    assert later[: 4 * 4 + 1] == ["small oscillation"] * 4 * 4 + ["large oscillation"]


def test_the_program_makes_the_librarys_moves(chapter):
    assert len(chapter["ours"].trace) > 100
    assert chapter["ours"].trace.changes() == chapter["theirs"].changes()


def test_the_verdicts_of_the_experiment(chapter):
    hedged, plain = gains(chapter, "hedged pairs"), gains(chapter, "no structure")
    assert (hedged.low > 0).all()
    prorated, oscillation = hedged.gain[["with oscillation, prorated goal", "with oscillation"]]
    assert prorated < oscillation <= hedged.gain["random restarts"]
    assert ((plain.low < 0) & (plain.high > 0) & (plain.gain.abs() < 0.25)).all()
    assert all(table.evaluations.nunique() == 1 for table in chapter["runs"].values())


@pytest.mark.sweep
def test_the_chapter_runs_on_the_readers_own_functions(chapter):
    done = completed("09")
    assert done.text.count("now uses your") == 2
    assert done["state"].trace.changes() == chapter["state"].trace.changes()
