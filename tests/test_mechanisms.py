"""Each decision in a recorded run, held against the rule that should have made it."""

import itertools

import networkx as nx
import numpy as np
import oracles
import pytest

import frmst_lib as fr
from frmst_lib.search import Trace, diversify, intensify, relink, run_steps
from frmst_lib.search.memory import Solution


@pytest.fixture(scope="module")
def run():
    """A search, and (state before, move) for each move, noted while it ran."""
    problem = fr.examples.random_problem(8, 18, "dense", seed=5)
    parameters = fr.Parameters(max_iter=1, max_k=1, tenure=5, first_improvement=True)
    search, live = fr.Search(problem, seed=0, parameters=parameters), []
    record = search.trace.record

    def spy(*args, **kwargs):
        live.append(search.trace.now())
        record(*args, **kwargs)

    search.trace.record = spy
    run_steps(search)
    return search, list(zip(live, search.trace.moves, strict=True))


def of_phase(run, *phases):
    found = [(state, move) for state, move in run[1] if move.phase in phases and move.among != ()]
    assert found
    return found


def neighbours(problem, edges):
    """{(added, removed): z}, by trying every pair."""
    net, V, found = problem.network, problem.network.cov.toarray(), {}
    for e in edges:
        rest = [j for j in edges if j != e]
        side = nx.node_connected_component(
            nx.Graph([net.edges[j] for j in rest] + [(net.edges[e][0],) * 2]), net.edges[e][0]
        )
        for f, (u, v) in enumerate(net.edges):
            if f != e and (u in side) != (v in side):
                found[f, e] = oracles.z(problem, [*rest, f], V)
    return found


def test_replay_gives_exactly_what_the_search_had(run):
    search, history = run
    for (live, _), again in zip(history, search.trace.replay(), strict=False):
        now = again.now()
        assert (now.edges, now.z, now.tabu, now.best) == (live.edges, live.z, live.tabu, live.best)
        assert now.residence.tolist() == live.residence.tolist()
    assert search.trace.moment(40).tabu == history[40][0].tabu


def test_memories_follow_their_definitions(run):
    search, history = run
    net, residence, last_ban = search.problem.network, np.zeros(18, int), {}
    for index, (state, move) in enumerate(history):
        if nx.is_tree(net.to_networkx(state.edges)):
            residence[state.edges] += 1
        assert state.residence.tolist() == residence.tolist()
        assert state.tabu == {j: end - index for j, end in last_ban.items() if end > index}
        if move.tenure:
            last_ban |= dict.fromkeys(move.added + move.removed, index + 1 + move.tenure)


def test_the_best_tree_changes_exactly_when_a_better_one_is_seen(run):
    for state, move in run[1]:
        assert move.new_best == (move.is_tree and (not state.best or move.z > state.best.score.z))


def test_the_start_adds_the_edge_with_the_highest_z(run):
    problem = run[0].problem
    for state, move in of_phase(run, "start")[1:]:
        spare = set(range(18)) - set(state.edges)
        grown = [[*state.edges, j] for j in spare]
        forests = [edges for edges in grown if nx.is_forest(problem.network.to_networkx(edges))]
        assert move.z == pytest.approx(max(oracles.z(problem, edges) for edges in forests))


def test_first_improvement_climbs_to_a_local_optimum_within_the_bans(run):
    for state, move in of_phase(run, "first improvement"):
        assert move.z > state.z
        assert not {*move.added, *move.removed} & set(state.tabu)
    for (_, earlier), (state, move) in itertools.pairwise(run[1]):
        if (earlier.phase, move.phase) == ("first improvement", "best improvement"):
            options = neighbours(run[0].problem, state.edges)
            assert all(z < state.z for pair, z in options.items() if not {*pair} & {*state.tabu})


def test_tabu_and_aspiration_each_change_a_decision(run):
    overruled = aspirated = 0
    for state, move in of_phase(run, "best improvement"):
        options = neighbours(run[0].problem, state.edges)
        wait = {pair: max(state.tabu.get(j, 0) for j in pair) for pair in options}
        allowed = [p for p, z in options.items() if not wait[p] or z > state.best.score.z + 1e-9]
        allowed = allowed or [pair for pair in options if wait[pair] == min(wait.values())]
        expected = max(allowed, key=options.get)
        assert (*move.added, *move.removed) == expected
        overruled += expected != max(options, key=options.get)
        aspirated += "aspiration" in move.why and wait[expected] > 0
    assert overruled > 0
    assert aspirated > 0


def test_a_walk_hands_back_its_best_tree(run):
    for phase, group in itertools.groupby(run[1], key=lambda pair: pair[1].phase):
        if phase == "best improvement":
            walk = list(group)
            assert walk[-1][1].z == max(walk[0][0].z, *(move.z for _, move in walk))


def test_oscillation_follows_the_addition_and_remove_rules(run):
    problem, net = run[0].problem, run[0].problem.network
    for state, move in of_phase(run, "small oscillation", "large oscillation"):
        chosen = set(state.edges)
        pool = set(range(18)) - chosen
        if move.removed:
            pool = {j for j in chosen if nx.is_connected(net.to_networkx(chosen - {j}))}
        soonest = min(state.tabu.get(j, 0) for j in pool)
        options = [sorted(chosen ^ {j}) for j in pool if state.tabu.get(j, 0) == soonest]
        assert move.z == pytest.approx(max(oracles.z(problem, edges) for edges in options))
    for phase, depth in ("small oscillation", 2), ("large oscillation", 3):
        assert max(len(state.edges) for state, _ in of_phase(run, phase)) == 7 + depth


def test_diversification_swaps_old_residents_for_new_ones(run):
    for state, move in of_phase(run, "diversification"):
        if move.removed:
            assert state.residence[move.removed] == state.residence[state.edges].max()
            assert move.tenure == run[0].parameters.long_tenure
        else:
            assert len(set(state.residence[list(move.among)])) == 1


def test_diversification_prefers_short_residence_and_lets_a_bridge_back():
    edges = [(0, 1), (1, 2), (0, 2), (0, 2), (2, 3)]
    problem = fr.Problem(fr.Network(edges, [1, 1, 1, 9, 1]), fr.Goal(5, 6))
    search = fr.Search(problem, [0, 1, 4], parameters=fr.Parameters(diversify_edges=2))
    search.residence[:] = [8, 2, 5, 3, 9]
    diversify(search)
    assert search.trace.changes() == [((), (4,)), ((), (0,)), ((3,), ()), ((4,), ())]


def test_intensification_skips_a_cycle_of_majority_edges_and_completes_from_elites():
    problem = fr.examples.villages()
    search = fr.Search(problem, [1, 2, 3, 6])
    for tree in [0, 1, 3, 5], [0, 2, 4, 6], [1, 2, 3, 6]:  # 0, 1 and 2 form a triangle
        search.elites.offer(Solution.of(problem, np.array(tree)))
    intensify(search)
    assert search.current.edges.tolist() == [0, 1, 3, 6]

    search = fr.Search(problem, [1, 2, 3, 6])
    for tree in [0, 1, 3, 5], [0, 2, 3, 6]:
        search.elites.offer(Solution.of(problem, np.array(tree)))
    intensify(search)
    assert {0, 3} < set(search.current.edges.tolist()) <= {0, 1, 2, 3, 5, 6}


def test_relinking_takes_the_shortest_path_and_ends_on_its_best_inner_tree():
    problem = fr.examples.random_problem(9, kind="dense")
    origin, guide = (problem.network.minimum_tree(sign * problem.c).tolist() for sign in (1, -1))
    search = fr.Search(problem, origin)
    relink(search, origin, guide)
    states = [state.now() for state in search.trace.replay()]
    distance = len(set(guide) - set(origin))
    assert [len(set(guide) - set(s.edges)) for s in states[:-1]] == list(range(distance, -1, -1))
    assert states[-1].z == max(state.z for state in states[1:distance])
    for state, after in itertools.pairwise(states[:-1]):
        options = neighbours(problem, state.edges)
        nearer = [z for (f, e), z in options.items() if f in guide and e not in guide]
        assert after.z == pytest.approx(max(nearer))


def test_a_readers_own_trace():
    trace = Trace(fr.examples.villages(), [1, 2, 3, 6])
    trace.record(add=0, remove=1)
    trace.jump([0, 3, 4, 5])
    assert (trace.best.tree, trace.moment(1).edges) == ((0, 3, 4, 5), [0, 2, 3, 6])
    with pytest.raises(ValueError, match="has 2 moves"):
        trace.moment(3)
