"""Chapter 10: its exercises, and what its text claims."""

import numpy as np
import pytest
from answers import Answers, Edit, answers_test
from completed import completed
from runner import run

import frmst_lib as fr

ANSWERS = {
    "10.1": Answers(
        wrong=[("4", "number of exchanges"), ("5", "too high"), ("2", "too low")],
        right=["3.0", "np.array([3])"],
    ),
    "10.2": Answers(
        wrong=[
            (Edit("> len", ">= len"), "expected [0, 4]"),
            (Edit("len(trees) / 2", "1"), "expected [0, 4]"),
            (Edit("> len(trees) / 2", "== len(trees)"), "gives []"),
            ("lambda trees: 2 * majority(trees)", "gives [0, 0, 1"),
        ],
        right=[
            "lambda trees: frozenset(majority(trees))",
            "lambda trees: dict.fromkeys(majority(trees)).keys()",
        ],
    ),
    "10.3": Answers(
        wrong=[
            (Edit("> max(", "> min("), "expected"),
            (Edit("max(problem.z(origin), problem.z(guide))", "problem.z(origin)"), "expected"),
            (Edit("guide in trees", "guide in trees[trees.index(origin) :]"), "expected"),
        ],
        right=[
            Edit("return lucky", "return float(lucky)"),
            Edit("set(guide) - set(origin)", "set(origin) - set(guide)"),
        ],
    ),
    "10.4": Answers(
        wrong=[
            ('["AB BC CD", "AB BC AD", "AB AC BD"]', "are AB BC. They hold no cycle"),
            ('["AB BC AD", "BC AC AD", "AB AC AD"]', "also connect"),
            ('["AB BC AC", "AB BC AC", "AB BC AD"]', "not a spanning tree"),
            ('["AB BC", "BC AC", "AB AC"]', "three links"),
            ("three_trees[:2]", "three trees"),
        ],
        right=[
            '("B–C, C–D, A–B", "dc db ca", "BC BD DA")',
            "[[tuple(link) for link in tree.split()] for tree in three_trees]",
        ],
    ),
    "10.P1": Answers(
        wrong=[
            (Edit("+= 1", "= 1"), "expected [3, 2, 1]"),
            (Edit("return counts", "return list(counts)"), "NumPy array"),
            (Edit("return counts", "return counts / len(trees)"), "expected [3, 2, 1]"),
            ("lambda trees, m: np.bincount(np.ravel(trees))", "m = 6"),
        ],
        right=[
            "lambda trees, m: np.array([sum(j in tree for tree in trees) for j in range(m)])",
            "lambda trees, m: np.bincount(np.array(trees, dtype=int).ravel(), minlength=m)",
            Edit(", dtype=int", ""),
        ],
    ),
    "10.P2": Answers(
        wrong=[
            (Edit("residence[others].min()", "residence[joining].min()"), "no candidates"),
            (Edit("-residence[j]", "residence[j]"), "most frequent edge first"),
            (Edit("sorted(state.edges,", "sorted(range(len(residence)),"), "not chosen"),
            (Edit(".min()", ".max()"), "lowest frequency"),
            (Edit(" if residence[j] == lowest", ""), "lowest frequency"),
            (Edit("lowest], state.tenure", "lowest][:1], state.tenure"), "expected add"),
            (Edit("lowest], state.tenure", "lowest]"), "tenure 0"),
        ],
        right=[
            Edit(
                "sorted(state.edges, key=lambda j: -residence[j])[:a3]",
                "np.array(state.edges)[np.argsort(-residence[state.edges], kind='stable')[:a3]]",
            ),
            Edit("residence[others].min()", "min(residence[j] for j in others)"),
        ],
    ),
    "10.P3": Answers(
        wrong=[
            (Edit("-objective", "objective"), "highest z comes first"),
            (Edit("[:size]", ""), "size = 3"),
            (Edit("{tuple(tree) for tree in state.improved}", "state.improved"), "only once"),
            (
                Edit("-objective(state.g, state.c, state.Q, tree)", "state.c[tree].sum()"),
                "expected",
            ),
        ],
        right=[
            """
            import heapq

            def elite_set(state, size):
                different = np.unique(state.improved, axis=0).tolist()
                return heapq.nlargest(
                    size, different, key=lambda tree: objective(state.g, state.c, state.Q, tree)
                )
            """,
        ],
    ),
    "10.P4": Answers(
        wrong=[
            (Edit("> len(elites)", ">= len(elites)"), "Exactly half"),
            (Edit(" if votes[j] > 0", ""), "at least one vote"),
            (Edit("len(elites) / 2", "0"), "expected"),
            (Edit("[favourite], [])", "[favourite], [], state.tenure)"), "check the tenure"),
            (Edit("max(joining,", "max(joining[::-1],"), "in a tie"),
            (Edit("votes[favourite] > len(elites) / 2", "False"), "expected"),
        ],
        right=[
            Edit("max(joining, key=lambda j: votes[j])", "joining[votes[joining].argmax()]"),
            Edit(
                "max(joining, key=lambda j: votes[j])",
                "sorted(joining, key=lambda j: -votes[j])[0]",
            ),
        ],
    ),
    "10.P5": Answers(
        wrong=[
            (Edit(" and e[i] not in guide", ""), "must not"),
            (Edit("f[i] in guide and ", ""), "must be in the guide"),
            (Edit("max(towards, key=lambda i: z[i])", "towards[0]"), "expected"),
            (Edit("max(towards, key=lambda i: z[i])", "z[towards].argmax()"), "expected"),
            (Edit("[e[i]])", "[e[i]], state.tenure)"), "tenure 3"),
        ],
        right=[
            Edit(
                "max(towards, key=lambda i: z[i])",
                "np.where(np.isin(f, guide) & ~np.isin(e, guide), z, -np.inf).argmax()",
            ),
        ],
    ),
}
test_answers = answers_test(ANSWERS)

GIVEN = ["a network with 12 nodes"]


def quoted(chapter):
    chain, elites = chapter["chain"], chapter["elites"]
    yield f"There are {chapter['network'].n} nodes"
    yield "are {}, {} and {}".format(*chapter["program"].frequencies([[0, 1], [0, 2], [0, 1]], 3))
    districts = (chain.network.n - 1) // 4
    yield from (
        f"chain of {districts} districts",
        f"{districts} independent parts",
        f"all {districts} districts",
    )
    z = map(chain.z, [chapter["linked"].edges, *elites[:2]])
    yield "$z = {:.2f}$ against {:.2f} and {:.2f}".format(*z)
    yield f"with {len(chapter['family'])} new networks"


@pytest.fixture(scope="module")
def chapter():
    return run("10")


def owners(chapter, tree):
    return {chapter["network"].groups[j] for j in tree}


def share_of_the_favourite(chapter, state):
    groups = np.array(chapter["network"].groups)[np.ravel(state.visited)]
    return np.unique(groups, return_counts=True)[1].max() / len(groups)


def test_it_is_the_shared_factors_that_keep_the_search_with_one_contractor(chapter):
    problem, network, program = chapter["problem"], chapter["network"], chapter["program"]
    assert problem.moments(network.mean_cost_tree())[0] > problem.g
    assert share_of_the_favourite(chapter, chapter["state"]) > 0.95
    cov = fr.Covariance.independent(*network.cov.deviations())
    state = program.State(problem.replace(network=network.replace(cov=cov)), chapter["state"].edges)
    program.improve(state)
    assert share_of_the_favourite(chapter, state) < 0.6 and len(owners(chapter, state.edges)) > 2


def test_diversification_leads_through_a_poor_mixture_to_a_better_contractor(chapter):
    stepper, before, after = (
        chapter.cell("step=rebuilt").value,
        chapter["state"],
        chapter["searched"],
    )
    last, following = stepper.trace.moves[stepper.step - 1 : stepper.step + 1]
    assert last.phase == "diversification" != following.phase
    assert last.z < before.z < after.z
    assert len(owners(chapter, after.edges)) == 1
    assert owners(chapter, after.edges) != owners(chapter, before.edges)


def test_without_the_long_tenure_the_old_contractor_comes_back(chapter):
    state = chapter["long_tabu_search"]()
    chapter["program"].diversify(state, 7, long_tenure=0)
    chapter["program"].improve(state)
    assert owners(chapter, state.edges) == owners(chapter, chapter["state"].edges)


def test_the_variance_is_a_sum_over_districts_and_no_elite_is_best_in_all(chapter):
    chain, table = chapter["chain"], chapter.cell("def by_district").value.drop(columns="z")
    district = np.arange(chain.network.m) // 10
    assert not chain.Q.toarray()[district[:, None] != district].any() and np.ptp(chain.c) == 0
    is_lowest = table == table.min()
    assert not is_lowest.all(axis=1).any()
    assert (is_lowest.sum() > 1).mean() > 0.5


def test_the_vote_wins_in_district_2_and_loses_in_district_8(chapter):
    elites, trace = chapter.cell("def by_district").value, chapter["voted"].trace
    built = sum(move.phase == "intensification" for move in trace.moves)
    trees = {"vote": trace.moment(built).edges, "improved": chapter["voted"].edges}
    best, new = elites.iloc[0], chapter["by_district"](trees)
    assert (new[2] < best[2]).all() and (elites[2] == new[2]["vote"]).mean() > 0.5
    assert (new[8] > best[8]).all() and (elites[8] > best[8]).mean() > 0.5
    assert new.z["improved"] == pytest.approx(best.z, abs=0.02)


def test_the_best_tree_on_the_path_takes_whole_districts_from_each_end(chapter):
    origin, guide, between = chapter.cell("best tree on the path").value.to_numpy()
    assert ((between == origin) | (between == guide))[:-1].all()
    assert between[-1] > max(origin[-1], guide[-1])


def test_the_program_builds_the_librarys_trees(chapter):
    assert chapter.cell("fr.Search(").text.count("the same tree: True") == 3


def test_the_verdicts_of_the_experiments(chapter):
    first = fr.gains(chapter["first"], "tabu search")
    assert first.gain["random restarts"] >= first.gain["with diversification"] > 2
    assert (first.low > 0).all()
    second = fr.gains(chapter["second"], "diversification")
    assert list(second.index[second.low > 0]) == ["with path relinking"]
    assert 0.75 < second.gain["with path relinking"] < 1 and (second.high > 0).all()


@pytest.mark.sweep
def test_the_chapter_runs_on_the_readers_own_functions(chapter):
    done = completed("10")
    assert done.text.count("now uses your") == 5
    assert done["elites"] == chapter["elites"]
