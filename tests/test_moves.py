"""Incremental scores and cycle tables, against scoring from scratch and networkx."""

import networkx as nx
import numpy as np
import oracles
import pytest
from hypothesis import given
from hypothesis import strategies as st

import frmst_lib as fr

seeds = st.integers(0, 10**6)


@given(seeds)
def test_exchanges_are_the_neighbouring_trees_with_their_true_z(seed):
    problem, rng = oracles.small_problem(seed), np.random.default_rng(seed)
    trees = [set(tree) for tree in oracles.spanning_trees(problem.network)]
    current, V = fr.Subgraph(problem, trees[0]), problem.network.cov.toarray()
    for _ in range(6):
        here, moves = set(current.edges.tolist()), current.exchanges()
        reached = [sorted(here - {move.remove} | {move.add}) for move in moves]
        assert sorted(reached) == sorted(sorted(t) for t in trees if len(t - here) == 1)
        assert moves.z == pytest.approx([oracles.z(problem, tree, V) for tree in reached])
        if moves:
            move = moves[rng.integers(len(moves))]
            current.change([move.add], [move.remove])


@given(seeds)
def test_any_edge_set_keeps_its_scores_and_its_structure(seed):
    problem, rng = oracles.small_problem(seed), np.random.default_rng(seed)
    net, V = problem.network, problem.network.cov.toarray()
    current = fr.Subgraph(problem, net.mean_cost_tree())
    for edge in rng.choice(np.flatnonzero(net.usable), 15).tolist():
        moves = current.removals([edge]) if current.x[edge] else current.additions([edge])
        current.change(*(([], [edge]) if current.x[edge] else ([edge], [])))
        assert moves.z[0] == pytest.approx(oracles.z(problem, current.edges, V))
        assert current.z == pytest.approx(moves.z[0])

        graph = net.to_networkx(current.edges)
        assert current.is_tree == nx.is_tree(graph)
        apart = [j for j, ends in enumerate(net.edges) if not nx.has_path(graph, *ends)]
        assert current.joining_edges().tolist() == apart
        if not apart:
            chosen = set(current.edges.tolist())
            spare = [j for j in sorted(chosen) if nx.is_connected(net.to_networkx(chosen - {j}))]
            assert current.cycle_edges().tolist() == spare


def test_a_prorated_goal_scales_with_the_number_of_edges():
    problem = fr.examples.villages()
    assert fr.Subgraph(problem, [0]).z == (90 - 21) / 2
    assert fr.Subgraph(problem, [0], prorated=True).z == (90 / 4 - 21) / 2
    assert fr.Subgraph(problem, [], prorated=True).additions([0]).z[0] == (90 / 4 - 21) / 2


@pytest.mark.parametrize(
    ("add", "remove", "message"),
    [(0, None, "already chosen"), (None, 1, "not chosen"), (99, 0, "no edge 99"), (1.5, 0, "1.5")],
)
def test_an_impossible_move_is_refused_and_changes_nothing(add, remove, message):
    trace = fr.Trace(fr.examples.villages(), [0, 3, 4, 5])
    with pytest.raises(ValueError, match=message):
        trace.record(add, remove)
    assert (len(trace), trace.current.edges.tolist()) == (0, [0, 3, 4, 5])
