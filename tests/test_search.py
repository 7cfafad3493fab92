"""The whole tabu search: its answers, its limits, and the order of its Steps."""

import itertools
import sys
from dataclasses import fields, replace

import networkx as nx
import numpy as np
import oracles
import pytest

import frmst_lib as fr
from frmst_lib.search import budget, run_steps, state

SWITCHES = [field.name for field in fields(fr.Parameters) if field.default is True]


@pytest.fixture(scope="module")
def rugged():
    return fr.examples.random_problem(12, 40, "dense", seed=1)


@pytest.mark.parametrize("seed", range(100))
def test_finds_the_enumerated_optimum(seed):
    problem = oracles.small_problem(seed)
    result = fr.tabu_search(problem, seed=seed)
    assert result.z == pytest.approx(oracles.best_z(problem))
    assert all(u != v for u, v in result.edges)


def test_the_hundred_problems_hold_the_awkward_cases():
    problems = [oracles.small_problem(seed) for seed in range(100)]
    nets = [problem.network for problem in problems]
    assert sum(fr.solve(problem).z < 0 for problem in problems) >= 20
    assert sum(len({frozenset(edge) for edge in net.edges}) < net.m for net in nets) >= 50
    assert sum(not net.usable.all() for net in nets) >= 5
    for block in (4, 5):
        assert sum(not np.allclose(n.cov.block(block), n.cov.block(block).T) for n in nets) >= 60


@pytest.mark.parametrize("measure", ["possibility", "necessity"])
def test_finds_the_best_of_polskas_trees(measure):
    problem = fr.examples.polska(measure)
    assert sum(1 for _ in oracles.spanning_trees(problem.network)) == 5161
    best = oracles.best_z(problem)
    assert [fr.tabu_search(problem, seed).z for seed in range(3)] == pytest.approx([best] * 3)


@pytest.mark.parametrize("goal", [(0, 1), (1000, 1001)])
def test_without_randomness_the_answer_is_the_minimum_spanning_tree(goal):
    net = fr.examples.random_network(12).replace(cov=fr.Covariance.independent(0), left=0)
    result = fr.tabu_search(fr.Problem(net, fr.Goal(*goal)))
    expected = nx.minimum_spanning_tree(net.to_networkx(), "center")
    assert result.tree == sorted(key for *_, key in expected.edges)
    assert result.probability == (goal[0] > 0)


@pytest.mark.parametrize("seed", range(5))
def test_singular_covariance(seed):
    problem = oracles.small_problem(seed)
    loadings = np.random.default_rng(seed).integers(-1, 2, (problem.network.m, 1)) * 0.1
    cov = fr.Covariance.from_blocks(loadings @ loadings.T)
    problem = problem.replace(network=problem.network.replace(cov=cov))
    assert fr.tabu_search(problem).z == pytest.approx(oracles.best_z(problem))


@pytest.mark.parametrize(
    ("edges", "center", "tree", "proven"),
    [
        ([(1, 2)], 1, [0], True),
        ([(1, 2), (2, 2), (2, 3)], [1, -50, 1], [0, 2], True),
        ([(1, 2), (2, 1), (1, 2)], [3, 1, 2], [1], False),
    ],
)
def test_the_smallest_graphs(edges, center, tree, proven):
    net = fr.Network(edges, center, cov=fr.Covariance.independent(1))
    result = fr.tabu_search(fr.Problem(net, fr.Goal(5, 6), level=1))
    assert (result.tree, result.optimal) == (tree, proven)


def test_a_seed_fixes_the_run_and_global_state_is_left_alone(rugged):
    before = np.random.get_state()[1].tolist()
    a, b, c = (fr.tabu_search(rugged, seed).trace.changes() for seed in (3, 3, 4))
    assert a == b != c
    assert np.random.get_state()[1].tolist() == before


def test_steps_follow_the_papers_arrows(rugged):
    arrows = {(0, 1), (1, 2), (2, 3), (2, 4), (3, 2), (4, 5), (4, 6), (5, 2), (5, 4), (6, 7)}
    arrows |= {(6, 8), (7, 1), (8, 2), (8, 9), (9, 1), (9, 7)}
    seen = set()
    weak = fr.Parameters(best_improvement=False, max_k=0, max_large=0, elite_size=30)
    runs = [(None, 0), (fr.Parameters(elite_size=1), 0), *((weak, seed) for seed in range(20))]
    runs += [(replace(weak, first_improvement=False), seed) for seed in range(5)]
    for parameters, seed in runs:
        trace = fr.tabu_search(rugged, seed, parameters=parameters).trace
        steps = [step for move in trace.moves for step in move.steps]
        seen |= set(itertools.pairwise(steps))
        assert parameters or set(steps) == set(range(10))
    assert seen == arrows


def test_counters_stop_at_their_limits(rugged):
    limits = fr.Parameters(max_small=1, max_large=2, max_k=3, max_iter=1)
    moves = fr.tabu_search(rugged, parameters=limits).trace.moves
    assert np.max([move.counters for move in moves], axis=0).tolist() == [2, 3, 3, 1]


@pytest.mark.parametrize("switch", SWITCHES)
def test_each_switch_changes_the_run(rugged, switch):
    def run(seed, on):
        parameters = fr.Parameters(max_iter=1, tenure=6, **{switch: on})
        return fr.tabu_search(rugged, seed, parameters=parameters).trace

    assert any(run(seed, True).changes() != run(seed, False).changes() for seed in range(10))
    assert switch.replace("_", " ") not in {move.phase for move in run(0, False).moves}


def test_everything_switched_off_leaves_the_start(rugged):
    bare = fr.Parameters(start="cheapest", **dict.fromkeys(SWITCHES, False))
    assert fr.tabu_search(rugged, parameters=bare).tree == rugged.cheapest_tree().tolist()


@pytest.mark.parametrize("limit", [0, 5, 300, 20_000])
def test_an_evaluation_limit_hands_back_the_best_so_far(rugged, limit):
    result = fr.tabu_search(rugged, max_evaluations=limit)
    assert (result.stopped, result.evaluations) == ("evaluation limit", limit)
    assert result.z == max(move.z for move in result.trace.moves if move.is_tree)


def test_a_time_limit_stops_the_run_and_a_long_run_shows_progress(rugged, monkeypatch, capsys):
    ticks = itertools.count()
    monkeypatch.setattr(budget.time, "perf_counter", lambda: next(ticks) * 0.01)
    result = fr.tabu_search(rugged, time_limit=5)
    assert result.stopped == "time limit"
    assert 5 <= result.seconds < 5.1
    assert "Searching" in capsys.readouterr().err
    assert len(fr.tabu_search(rugged, time_limit=0).tree) == 11
    fr.tabu_search(rugged, time_limit=5, progress=False)
    assert not capsys.readouterr().err


@pytest.mark.parametrize("line", [*range(1, 400, 13), *range(9000, 9300, 7)])
def test_an_interrupt_on_any_line_hands_back_a_sound_result(rugged, line):
    lines, running = itertools.count(), []

    def interrupt(frame, event, _):
        if frame.f_code is run_steps.__code__:
            running.append(True)
        if running and "frmst_lib" in frame.f_code.co_filename and next(lines) == line:
            raise KeyboardInterrupt
        return interrupt

    previous = sys.gettrace()
    sys.settrace(interrupt)
    try:
        result = fr.tabu_search(rugged)
    finally:
        sys.settrace(previous)
    assert result.stopped == "interrupted"
    replayed = result.trace.moment(len(result.trace))
    assert list(replayed.best.tree) == result.tree
    assert replayed.residence.tolist() == result.trace.residence.tolist()


def test_a_huge_neighbourhood_is_sampled(rugged, monkeypatch):
    monkeypatch.setattr(state, "MAX_CELLS", 60)
    search = fr.Search(rugged, rugged.cheapest_tree())
    assert len(set(search.exchanges().add.tolist())) == 5
    assert fr.tabu_search(rugged).z > search.current.z


@pytest.mark.parametrize(
    ("options", "message"),
    [
        (lambda: {"parameters": fr.Parameters(tenure=-1)}, "tenure must be a whole number"),
        (lambda: {"parameters": fr.Parameters(small_depth=4, large_depth=4)}, "a1 < a2"),
        (lambda: {"parameters": fr.Parameters(start="best")}, "Unknown start"),
        (lambda: {"parameters": fr.Parameters(aspiration="no")}, "True or False"),
        (lambda: {"parameters": {"tenure": 3}}, "must be a Parameters"),
        (lambda: {"time_limit": -1}, "cannot be negative"),
        (lambda: {"seed": 0.5}, "seed must be"),
        (lambda: {"start": [0]}, "not a spanning tree"),
    ],
)
def test_bad_options(rugged, options, message):
    with pytest.raises(ValueError, match=message):
        fr.tabu_search(rugged, **options())
