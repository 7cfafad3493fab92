"""What `plot_run` and the stepper's stored picture chart beyond the boundary."""

import math

import pytest
from matplotlib.figure import Figure

import frmst_lib as fr
from frmst_lib import search as library
from frmst_lib import views
from frmst_lib.views.objective import Walk
from frmst_lib.views.still import _cycle, still

PROBLEM = fr.examples.rugged(2085)


def marked(ax, marker):
    """The height of each marker of one shape, by move."""
    lines = [line for line in ax.lines if line.get_marker() == marker]
    return {int(x): y for line in lines for x, y in line.get_xydata()}


def beyond(trace):
    """z of each moment with more edges than a tree, worked out afresh."""
    found = {}
    for state in trace.replay():
        if len(edges := state.current.edges) >= PROBLEM.network.n:
            variance = PROBLEM.Q.toarray()[edges][:, edges].sum()
            share = len(edges) / (PROBLEM.network.n - 1) if trace.current.prorated else 1
            found[len(state)] = (share * PROBLEM.g - PROBLEM.c[edges].sum()) / variance**0.5
    return found


def test_a_short_run_shows_z_beyond_the_boundary_and_no_forest():
    search = fr.Search(PROBLEM)
    library.greedy_start(search)
    library.oscillate(search, 2)
    stepper = fr.Stepper(search, step=9)
    picture = still(search.trace, stepper.moment, stepper.data["frames"][9])
    expected = beyond(search.trace)
    assert list(expected) == [8, 9, 10]
    for ax in views.plot_run(search.trace, Figure().subplots()), picture.axes[-1]:
        assert marked(ax, "D") == pytest.approx(expected)
        low, high = ax.get_ylim()
        assert low < min(expected.values())
        assert high < min(move.z for move in search.trace.moves[:5])
        assert "extra edges" in [text.get_text() for text in ax.get_legend().get_texts()]


def test_the_picture_marks_every_edge_on_a_cycle():
    search = fr.Search(PROBLEM)
    library.greedy_start(search)
    library.oscillate(search, 2)
    for step, fullest in (8, 8), (9, 9), (10, 9), (11, 10):
        move, edges = search.trace.moves[step - 1], search.trace.moment(step).edges
        expected = fr.Subgraph(PROBLEM, search.trace.moment(fullest).edges).cycle_edges()
        assert sorted(_cycle(search.trace, edges, move.added, move.removed)) == expected.tolist()


def test_the_picture_shows_the_papers_step_and_counters():
    stepper = fr.Stepper(fr.tabu_search(PROBLEM, max_evaluations=3000))
    step, frame = next((i, f) for i, f in enumerate(stepper.data["frames"]) if f["step"] == 4)
    picture = still(stepper.trace, stepper.trace.moment(step), frame)
    words = " ".join(text.get_text() for text in picture.texts)
    assert f"Step 4 NISmall = {frame['counters'][0]} " in words and "UNRIter = 0" in words


@pytest.mark.parametrize("prorated", [False, True])
def test_in_a_long_run_the_trees_set_the_scale(prorated):
    settings = fr.Parameters(max_iter=0, prorated_goal=prorated)
    trace = fr.tabu_search(PROBLEM, parameters=settings, max_evaluations=3000).trace
    ax = views.plot_run(trace, Figure().subplots())
    trees, expected = [move.z for move in trace.moves if move.is_tree], beyond(trace)
    low, high = ax.get_ylim()
    assert len(trace) > 60
    assert high - low < 1.25 * (max(trees) - min(trees))
    assert {*marked(ax, "D"), *marked(ax, "v"), *marked(ax, "^")} == set(expected)
    assert set(marked(ax, "v")) == {i for i, z in expected.items() if z < low}
    assert all(expected[i] > max(trees) for i in marked(ax, "^"))


def test_a_run_that_keeps_to_the_trees_has_no_key_for_extra_edges():
    search = fr.Search(PROBLEM, PROBLEM.network.mean_cost_tree())
    library.improve(search)
    legend = views.plot_run(search.trace, Figure().subplots()).get_legend()
    assert [text.get_text() for text in legend.get_texts()] == ["current tree", "best so far"]


@pytest.mark.parametrize("weight", [math.inf, 0, 1])
def test_the_picture_of_another_objective_hatches_the_stretches_below_the_floor(weight):
    search = fr.Search(PROBLEM)
    library.greedy_start(search)
    library.improve(search)
    trace = search.trace
    chance = {
        len(s): PROBLEM.probability(s.current.edges) for s in trace.replay() if s.current.is_tree
    }
    floor = sum(chance.values()) / len(chance)
    objective = views.Objective(
        lambda trees: (PROBLEM.c[trees].sum(axis=1), [PROBLEM.probability(t) for t in trees]),
        floor,
        [weight, *range(1, 9), *[weight] * (len(trace) - 9)],
        names=("$cost", "$chance^$"),
    )
    stepper = fr.Stepper(trace, step=12, objective=objective)
    picture = still(trace, stepper.moment, stepper.data["frames"][12], Walk(trace, objective))
    _, held, value, weights = picture.axes
    below = {i: p for i, p in chance.items() if p < floor}
    assert marked(held, "v") == pytest.approx(below) and marked(value, "v").keys() == below.keys()
    spans = [(p.get_x(), p.get_x() + p.get_width()) for p in held.patches if p.get_hatch()]
    assert [i for i in range(len(trace) + 1) if any(a < i < b for a, b in spans)] == list(below)
    assert weights.get_ylabel() == "weight"
    assert not any(text.get_text().startswith("z ") for text in picture.texts)
    assert stepper._repr_mimebundle_()[0]["image/png"].startswith("iVBOR")
