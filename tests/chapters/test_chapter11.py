"""Chapter 11: its exercises, and what its text claims."""

import re
from collections import Counter
from itertools import groupby

import numpy as np
import pandas as pd
import pytest
from answers import Answers, Edit, answers_test
from runner import run
from scipy import stats

import frmst_lib as fr
from frmst_lib.exercises import own_search
from frmst_lib.exercises.checker import find
from frmst_lib.search import greedy_start
from tools.notebooks import chapters, read

ANSWERS = {
    "11.1": Answers(
        wrong=[("8", "passes max_iter"), ("15", "counts the regions"), ("5", "too low")],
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
}
test_answers = answers_test(ANSWERS)
ASSERTS_SUPPORT_PROSE = True
GIVEN = ["the step from 91% to 92%"]
SMALL = ("BUDGET = 100_000", "BUDGET = 4000"), ("NETWORKS = 8", "NETWORKS = 2")


def quoted(chapter):
    yield f"on networks of {chapter['problems'][4].network.n} towns"
    yield f"({0.3**2:.2f} + 0 + {0.3**2:.2f})"
    yield f"about {stats.norm.ppf(0.975):.2f} standard errors"


@pytest.fixture(scope="module")
def chapter():
    return run("11")


def solved(key, chapter):
    names = dict(chapter.cells[-1].variables)
    exec(find(key).solution, names)
    return names


def test_the_assembly_makes_the_librarys_moves(chapter):
    assert chapter["agreed"] == len(chapter["ours"].trace) == len(chapter["theirs"].trace) > 1000
    settings = fr.Parameters(patience=2, max_small=1, max_large=1, max_k=1, max_iter=1)
    for seed in range(4):
        problem = fr.examples.rugged(seed, 16, 50)
        chapter["tabu_search"](ours := fr.Search(problem, seed=seed, parameters=settings))
        theirs = fr.tabu_search(problem, seed, parameters=settings)
        assert ours.trace.changes() == theirs.trace.changes()


@pytest.mark.sweep
def test_the_oscillation_procedure_makes_the_moves_of_chapter_9s(chapter):
    earlier = run("09", until="def oscillation_procedure")["oscillation_procedure"]
    gains = 0
    for seed in range(4):
        problem = fr.examples.rugged(seed, 12, 30)
        ours, its = (fr.Search(problem, problem.network.mean_cost_tree()) for _ in range(2))
        chapter["oscillation_procedure"](ours)
        earlier(its)
        assert ours.trace.changes() == its.trace.changes()
        gains += any(move.new_best for move in ours.trace.moves)
    assert gains


def test_a_loop_runs_once_more_than_its_limit(chapter):
    problem = fr.examples.rugged(0)
    search = fr.Search(problem, fr.solve(problem).tree)
    chapter["oscillation_procedure"](search)
    phases = [phase for phase, _ in groupby(move.phase for move in search.trace.moves)]
    p, moves = search.parameters, Counter(move.phase for move in search.trace.moves)
    assert (p.max_small, p.max_large, p.max_k, p.max_iter) == (3, 2, 2, 4)
    assert moves["oscillation"] == 2 * (4 * p.small_depth + 3 * p.large_depth)
    assert phases.count("oscillation") == 3


def test_germanys_last_gain_is_the_end_of_its_first_climb(chapter):
    moves = chapter["germany"].trace.moves
    assert moves[65].new_best and not any(move.new_best for move in moves[66:])
    assert {move.phase for move in moves[:66]} == {"start", "first improvement"}


def test_effort_is_equal_and_the_outer_loops_get_a_turn(chapter):
    for name in "table", "trials", "final":
        assert set(chapter[name]["evaluations"]) == {100_000}
    assert chapter["search"].budget.evaluations == len(chapter["moves"])
    assert not set(chapter["practice"]) & set(chapter["problems"])
    reached = Counter()
    for problem in chapter["problems"].values():
        whole = chapter["methods"]["whole algorithm"]
        moves = fr.tabu_search(problem, parameters=whole, max_evaluations=100_000).trace.moves
        reached.update({step for move in moves for step in move.steps})
    assert [reached[step] for step in range(9)] == [8] * 9 and reached[9] > 4


def test_a_step_that_is_never_reached_seems_worthless(chapter):
    problem, methods = chapter["problems"][4], chapter["methods"]
    whole, without = (
        fr.tabu_search(problem, parameters=methods[name], max_evaluations=10_000).trace
        for name in ("whole algorithm", "no long-term memory")
    )
    assert not any(7 in move.steps for move in whole.moves)
    assert whole.changes() == without.changes()


def test_the_ablations_take_up_the_question_of_the_start():
    assert {"no greedy start", "prorated goal"} <= set(fr.ablations(fr.Parameters()))


def test_pairing_is_what_shows_the_tabu_lists_worth(chapter):
    whole, without, loss = chapter["pair"].to_numpy().T
    assert round(np.ptp(whole)) == 10 and 0 < loss.min() < loss.max() < 1.3
    interval = chapter["losses"].loc["no tabu list", ["low", "high"]].tolist()
    assert interval == pytest.approx(stats.ttest_rel(whole, without).confidence_interval())
    assert interval == pytest.approx(solved("11.2", chapter)["paired_interval"](whole, without))
    assert stats.ttest_ind(whole, without).confidence_interval().low < 0 < interval[0]


def test_the_intervals_worked_by_hand(chapter):
    def interval(losses):
        return stats.ttest_1samp(losses, 0).confidence_interval()

    assert stats.t.ppf(0.975, [2, 7, 29]) == pytest.approx([4.30, 2.36, 2.05], abs=0.005)
    assert interval([0.2, 0.5, 0.8]) == pytest.approx([-0.25, 1.25], abs=0.005)
    losses = np.array(solved("11.4", chapter)["misleading"])
    assert interval(losses.ravel()) == pytest.approx([0.29, 0.98], abs=0.005)
    assert interval(losses.mean(axis=1)) == pytest.approx([-0.94, 2.21], abs=0.005)


def test_the_verdicts_of_the_ablation(chapter):
    losses = chapter["losses"]
    assert list(losses.index[losses["low"] > 0]) == ["no tabu list"] and len(losses) == 6
    assert losses["loss"].min() > 0
    assert losses.loc["simulated annealing", "loss"] < 0.05


def test_copies_fool_an_interval_over_runs_only(chapter):
    printed = chapter.cell("twenty copies").text
    low, high, *over_problems = map(float, re.findall(r"-?\d\.\d\d", printed))
    honest = chapter["losses"].loc["no oscillation", ["low", "high"]].tolist()
    assert over_problems == pytest.approx(honest, abs=0.005)
    assert low > 0 > honest[0] and 5 * (high - low) < np.ptp(honest)


def test_the_copied_search_is_chapter_8s_and_pays_what_the_library_would(chapter):
    problem = chapter["problems"][4]
    start = problem.network.mean_cost_tree()
    given = problem.network.edges, problem.g, problem.c, problem.Q.toarray(), list(start), 3, 40
    assert list(chapter["tabu_walk"](*given)) == list(own_search.tabu_walk(*given))

    def by_the_library(search):
        search.jump(problem.network.minimum_tree(search.rng.random(problem.network.m)))
        while True:
            moves = search.exchanges()
            search.take(search.choose(moves, moves.beat(search.best.score))[0], tenure=3)

    twin = fr.experiment({4: problem}, {"twin": by_the_library}, 1, 100_000, progress=False)
    facts = ["z", "evaluations", "moves"]
    assert twin.loc[0, facts].tolist() == pytest.approx(chapter["final"].loc[0, facts].tolist())


def test_the_tuning_and_the_race(chapter):
    ranking, race = chapter["ranking"], chapter["race"].round(2)
    assert list(ranking.index) == [3, 6, 15, 1] and round(ranking[3] - ranking[6], 1) == 0.5
    assert list(race.index[race["low"] > 0]) == ["whole algorithm, long loops"]
    rivals = ["whole algorithm", "simulated annealing", "whole algorithm, long loops"]
    assert race.loc[rivals, "loss"].round(1).tolist() == [0.2, 0.2, 0.5]


def test_a_lean_search_can_join_the_race(chapter):
    lean = solved("11.3", chapter)["lean_search"]
    table = fr.experiment(chapter["practice"], {"lean": lean}, 1, 20_000, progress=False)
    assert set(table["evaluations"]) == {20_000}
    greedy_start(start := fr.Search(chapter["practice"][0]))
    assert table.loc[0, "z"] > start.current.z


@pytest.mark.sweep
@pytest.mark.parametrize(
    "changes",
    [
        [("FIRST = 0", "FIRST = 50"), ("SEEDS = 1", "SEEDS = 2"), ("[1, 3, 6, 15]", "[0, 99]")],
        [("table = fr.ex", "methods |= fr.ablations(fr.Parameters(**short))\ntable = fr.ex")],
    ],
)
def test_other_settings_give_other_tables(changes):
    other = run("11", *SMALL, *changes, until="draw_losses(race")
    assert len(other["losses"]) == len(other["methods"]) - 1
    assert np.isfinite(pd.concat([other["losses"], other["race"]])).all(axis=None)


@pytest.mark.sweep
def test_the_lines_for_several_cores_give_the_same_table():
    text = "".join(cell.source for cell in read(*chapters(["11"])).cells)
    serial = run("11", *SMALL, until="table.head")
    exec(
        re.search(r"```python\n(.*?)```", text, re.S)[1], names := serial.cells[-1].variables.copy()
    )
    assert names["table"] is not serial["table"]
    pd.testing.assert_frame_equal(names["table"], serial["table"])


@pytest.mark.sweep
def test_the_verdicts_on_thirty_networks(chapter):
    problems = run("11", ("NETWORKS = 8", "NETWORKS = 30"), until="NETWORKS = 30")["problems"]
    methods = {name: chapter["methods"][name] for name in ("whole algorithm", "no tabu list")}
    table = fr.experiment(problems, methods | {"yours": chapter["entrants"][3]}, 1, 100_000)
    losses = chapter["losses_against"]("whole algorithm", table)
    worth, lead = losses.loc["no tabu list", "loss"], -losses.loc["yours", "loss"]
    assert (round(worth, 2), round(lead, 2)) == (0.40, 0.32)
    assert losses.loc["no tabu list", "low"] > 0 > losses.loc["yours", "high"]
