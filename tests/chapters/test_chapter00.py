"""The tour: what its text claims, and what it invites the reader to try."""

import numpy as np
import oracles
import pytest
from runner import run

import frmst_lib as fr

GOAL = "full=1500, none=1850"
GIVEN = ['"about 140", is', "some values (138)", "others (160)", 'such as 135 for "about 140"']


def quoted(tour):
    problem, trees = tour["problem"], (tour["usual"], tour["result"].tree)
    full, none, h = problem.goal.full, problem.goal.none, problem.level
    limit = none - h * (none - full)
    yield f"up to {full:,.0f}, and not at all satisfied with {none:,.0f} or more"
    yield f"a satisfaction of at least {h}"
    yield f"cost is at most {limit:,.0f}"
    before, after = (tour["network"].center[tree].sum() for tree in trees)
    yield f"rises by about {after / before - 1:.0%}"
    yield "rises from {:.0%} to {:.0%}".format(*map(problem.probability, trees))
    for tree in trees:
        mean, variance = oracles.moments(problem, tree)
        yield f"({limit:.0f} - {mean:.0f}) / {variance**0.5:.3g} = {oracles.z(problem, tree):.2f}"
    yield f"reaches {oracles.z(problem, trees[1]):.3f}"
    yield f"German network of {tour['germany'].n} cities"


@pytest.fixture(scope="module")
def tour():
    return run("00")


@pytest.fixture(scope="module")
def trees(tour):
    return list(fr.all_trees(tour["network"]))


def contracts(tour, edges):
    return sorted(tour["network"].groups[j] for j in edges)


def one_move_from(edges, trees):
    return [tree for tree in trees if len(set(tree) - set(edges)) == 1]


def test_the_maps_show_what_the_text_says(tour, trees):
    network, usual = tour["network"], tour["usual"]
    assert (network.n, network.m, network.center.min(), network.center.max()) == (12, 18, 79, 355)
    assert network.center[usual].sum() == min(network.center[tree].sum() for tree in trees)
    assert contracts(tour, usual) == ["dug"] + ["fixed"] * 7 + ["leased"] * 3
    assert contracts(tour, set(usual) - set(tour["result"].tree)) == ["leased", "leased"]


def test_optimistic_means_are_a_little_lower(tour):
    for tree in tour["usual"], tour["result"].tree:
        assert 0.98 < tour["problem"].moments(tree)[0] / tour["network"].center[tree].sum() < 1


def test_the_shared_market_is_what_hurts_the_mean_cost_tree(tour):
    network, problem, usual = tour["network"], tour["problem"], tour["usual"]
    apart = network.replace(cov=fr.Covariance.independent(*network.cov.deviations()))
    assert problem.replace(network=apart).probability(usual) > problem.probability(usual) + 0.1


def test_the_five_steps_of_the_stepper(tour, trees):
    z, stepper = tour["problem"].z, tour.cell("fr.Stepper").value
    trace = stepper.trace
    first, second, third, fourth = trace.moves[:4]
    assert all(len(move.added) == len(move.removed) == 1 for move in trace.moves)

    assert stepper.step == 1 and trace.start == tour["usual"]
    assert contracts(tour, first.removed) == ["leased"] and first.z > z(trace.start)

    top = trace.moment(2).edges
    assert contracts(tour, second.removed) == ["leased"] and top == tour["result"].tree
    assert max(map(z, one_move_from(top, trees))) < z(top)

    below = trace.moment(3)
    assert third.z < second.z and not trace.moment(2).tabu
    assert set(below.tabu) == {*third.added, *third.removed}

    moves = one_move_from(below.edges, trees)
    allowed = [tree for tree in moves if not (set(tree) ^ set(below.edges)) & set(below.tabu)]
    assert max(moves, key=z) == top and top not in allowed
    assert trace.moment(4).edges in allowed and fourth.z == pytest.approx(max(map(z, allowed)))
    assert {*fourth.added, *fourth.removed} <= set(trace.moment(4).tabu)

    walk = [tuple(trace.moment(step).edges) for step in range(5, len(trace) + 1)]
    assert len(set(walk)) > 3 and walk.count(tuple(top)) == 2
    assert max(move.z for move in trace.moves[4:]) <= second.z + 1e-9


def test_the_search_finds_the_best_of_all_trees(tour, trees):
    assert max(trees, key=tour["problem"].z) == tour["best"].tree == tour["result"].tree


def test_a_lower_goal_makes_the_mean_cost_tree_the_best(tour):
    tight = run("00", (GOAL, "full=1350, none=1700"))
    assert tight["result"].tree == tight["best"].tree == tour["usual"]


def test_rents_rise_and_fall_together_and_fixed_prices_hardly_vary(tour):
    network = tour["network"]
    groups, sd = np.array(network.groups), network.cov.deviations()[0]
    leased = groups == "leased"
    assert (network.cov.block(1) / np.outer(sd, sd))[np.ix_(leased, leased)].min() > 0.8
    assert (sd / network.center)[groups == "fixed"].max() < 0.05


@pytest.mark.sweep
def test_another_seed_finds_the_same_tree_in_two_moves(tour):
    played = run("00", ("seed = 0", "seed = 1"))
    assert played["result"].trace.changes() != tour["result"].trace.changes()
    assert played["result"].tree == played["search"].trace.moment(2).edges == tour["best"].tree


@pytest.mark.sweep
@pytest.mark.parametrize("change", [(GOAL, "full=100, none=200"), ("level=0.7", "level=1")])
def test_another_goal_or_level(tour, change):
    played = run("00", change)
    assert played["best"].z < tour["best"].z
    assert played["result"].z == pytest.approx(played["best"].z)
