"""The worked solution of the reader's program, and the networks and measures of its experiments."""

import ast
from collections import Counter
from itertools import combinations

import networkx as nx
import numpy as np
import oracles
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import stats

import frmst_lib as fr
from frmst_lib.exercises.checker import set_in
from frmst_lib.exercises.program import Program
from frmst_lib.exercises.wiring import OURS, our_source
from frmst_lib.search.state import Search
from tools.notebooks import chapters, read


def searched(problem, seed=0, program=None):
    program = program or Program()
    state = program.State(problem, seed=seed)
    program.tabu_search(state, program.default_settings(problem.network))
    return state


def assert_optimal(problem, seed=0):
    state = searched(problem, seed)
    assert state.best in list(oracles.spanning_trees(problem.network))
    assert state.best_z == pytest.approx(oracles.z(problem, state.best))
    assert state.best_z == pytest.approx(oracles.best_z(problem))


@settings(max_examples=4)
@given(st.integers(1, 10_000).filter(lambda k: k % 7), st.integers(0, 100))  # no self-loops
def test_it_finds_the_optimum_of_a_small_network(number, seed):
    assert_optimal(oracles.small_problem(number), seed)


@pytest.mark.parametrize("measure", ["possibility", "necessity"])
def test_it_finds_the_optimum_among_parallel_edges(measure):
    rng = np.random.default_rng(0)
    edges = [(0, 1), (1, 0), (0, 1), (1, 2), (2, 3), (3, 2), (3, 0), (3, 4), (4, 3)]
    mixing = rng.normal(size=(27, 30))
    cov = fr.Covariance.dense(mixing @ mixing.T)
    network = fr.Network(edges, rng.uniform(10, 20, 9), *rng.uniform(1, 4, (2, 9)), cov)
    assert_optimal(fr.Problem(network, fr.Goal(60, 70), 0.6, measure))


def test_without_first_improvement_it_makes_the_librarys_moves():
    problem, seed = fr.examples.rugged(1, nodes=9, edges=17), 1
    state = searched(problem, seed, Program().without("first_improvement"))
    library = fr.tabu_search(problem, seed=seed, parameters=fr.Parameters(first_improvement=False))
    assert state.trace.changes() == library.trace.changes()
    assert {"diversification", "intensification"} <= {move.phase for move in state.trace.moves}


def test_the_chapters_give_or_ask_for_each_function_of_the_worked_program():
    covered = []
    for number, path in enumerate(chapters(["07", "08", "09", "10", "11"]), start=7):
        exercises = set_in(str(number), "EXERCISES")
        covered += [part.name for key, part in exercises.items() if ".P" in key]
        for cell in read(path).cells:
            if cell.cell_type == "code" and "program.add(" in cell.source:
                nodes = {getattr(node, "name", ""): node for node in ast.parse(cell.source).body}
                for name in cell.source.split("program.add(")[1].split(")")[0].split(", "):
                    ours = "plain_neighbours" if (number, name) == (7, "neighbours") else name
                    expected = ast.parse(our_source(ours).replace(ours, name, 1)).body[0]
                    assert ast.dump(nodes[name]) == ast.dump(expected), (path.name, name)
                    covered.append(ours)
    assert sorted(covered) == sorted(OURS)


FAMILIES = [fr.examples.hedged_pairs, fr.examples.contractors, fr.examples.districts]


@pytest.mark.parametrize("family", FAMILIES)
def test_a_family_is_seeded_and_only_its_centres_are_random(family):
    one, again, other = (family(seed).network for seed in (3, 3, 4))
    V = one.cov.toarray()
    assert np.array_equal(V, again.cov.toarray()) and not np.array_equal(V, other.cov.toarray())
    assert not (V[one.m :].any() or one.left.any() or one.right.any())
    assert np.linalg.eigvalsh(V[: one.m, : one.m]).min() > 0


@pytest.mark.parametrize("seed", range(3))
def test_hedged_pairs_are_cheap_and_their_risks_cancel(seed):
    problem = fr.examples.hedged_pairs(seed)
    Q, c = problem.Q.toarray(), problem.c
    pairs = np.argwhere(np.triu(Q, 1))
    assert (problem.network.n, len(c), len(pairs), len(set(pairs.flat))) == (20, 70, 6, 12)
    ordinary = np.setdiff1d(range(70), pairs)
    assert c[pairs].max() < c[ordinary].min()
    for pair in pairs:
        assert Q[pair, pair].min() > 30 * Q[ordinary, ordinary].max()
        assert Q[np.ix_(pair, pair)].sum() == pytest.approx(Q[ordinary, ordinary][:2].sum())


@pytest.mark.parametrize("seed", range(3))
def test_contractors_are_factors_and_no_tree_meets_the_budget(seed):
    problem = fr.examples.contractors(seed)
    network, owner = problem.network, np.array(problem.network.groups)
    assert sorted(map(sorted, network.edges)) == list(map(list, combinations(range(16), 2)))
    assert list(Counter(owner).values()) == [24] * 5
    shared = problem.Q.toarray() - np.eye(120)
    assert np.array_equal(shared > 0, owner[:, None] == owner)
    assert np.linalg.matrix_rank(shared) == 5
    assert np.sort(problem.c)[:15].sum() > problem.g
    best = fr.tabu_search(problem, max_evaluations=50_000)
    assert Counter(owner[list(best.tree)]).most_common(1)[0][1] >= 13


def test_districts_are_a_chain_of_independent_complete_graphs():
    problem = fr.examples.districts(0)
    graph, Q = nx.Graph(list(problem.network.edges)), problem.Q.toarray()
    blocks = list(nx.biconnected_components(graph))
    assert [(len(b), graph.subgraph(b).size()) for b in blocks] == [(5, 10)] * 12
    touching = nx.Graph((i, j) for i, j in combinations(range(12), 2) if blocks[i] & blocks[j])
    assert nx.is_isomorphic(touching, nx.path_graph(12))
    for block in blocks:
        inside = np.array([set(edge) <= block for edge in problem.network.edges])
        assert not Q[inside][:, ~inside].any()
        assert np.linalg.matrix_rank(Q[inside][:, inside] - 0.3**2 * np.eye(10), 1e-8) == 3


def test_gains_are_a_paired_t_interval_over_the_problems():
    problems = {i: fr.examples.rugged(i, nodes=12, edges=26) for i in range(4)}
    methods = {"base": fr.Parameters(), "random": fr.Parameters(start="random")}
    table = fr.experiment(problems, methods, 2, 200, progress=False)
    base, other = (
        100 * table[table.method == name].probability.to_numpy().reshape(4, 2).mean(axis=1)
        for name in methods
    )
    low, high = stats.ttest_rel(other, base).confidence_interval(0.95)
    assert high - low > 0.1
    expected = {"gain": (other - base).mean(), "low": low, "high": high}
    assert fr.gains(table, "base").to_dict("index") == {"random": pytest.approx(expected)}


def test_counted_steps_are_those_that_the_search_entered(monkeypatch):
    entered, enter = [], Search.enter

    def noted(search, step):
        entered.append((step, len(search.trace)))
        enter(search, step)

    monkeypatch.setattr(Search, "enter", noted)
    arguments = {"one": fr.examples.rugged(0)}, {"whole": fr.Parameters()}, 1, 15_000
    row = fr.experiment(*arguments, progress=False, count_steps=True).iloc[0]
    # A Step that the budget ended before any further move does not count.
    counts = Counter(step for step, moves in entered if moves < row["moves"])
    assert len(counts) == 10
    assert row.filter(like="step").to_dict() == {f"step {k}": n for k, n in counts.items()}
    assert fr.experiment(*arguments, progress=False).filter(like="step").empty
