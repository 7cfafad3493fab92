"""What the figures and widgets do on the Python side."""

import json
import math
import re

import matplotlib.pyplot as plt
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import frmst_lib as fr
from frmst_lib import views
from frmst_lib.views import script_data, story
from tools.notebooks import ROOT


@pytest.fixture(scope="module")
def result():
    return fr.tabu_search(fr.examples.villages(), max_evaluations=400)


def test_a_step_outside_the_trace_is_refused(result):
    stepper = fr.Stepper(result, step=2)
    with pytest.raises(ValueError, match=f"from 0 to {len(result.trace)}"):
        stepper.step = len(result.trace) + 1
    assert stepper.moment.edges == result.trace.moment(2).edges
    with pytest.raises(ValueError, match="not a Problem"):
        fr.Stepper(result.problem)


def test_a_long_trace_is_cut_and_says_so(result, monkeypatch):
    monkeypatch.setattr(script_data, "MAX_MOVES", 10)
    data = fr.Stepper(result, first=5).data
    assert len(data["frames"]) == 11
    assert f"moves 5 to 15 of {len(result.trace)}" in data["note"]


def test_a_huge_graph_is_refused():
    result = fr.solve(fr.examples.random_problem(400, 800, "independent"))
    with pytest.raises(fr.TooLargeError, match="limit is 300 nodes"):
        fr.Stepper(result)


@pytest.mark.parametrize("method", [fr.solve, fr.tabu_search])
@pytest.mark.parametrize("edges", [[(1, 2)], [("$a", "b^$"), ("b^$", 3), (3, "$a"), (3, 3)]])
def test_odd_problems_still_draw(method, edges):
    net = fr.Network(edges, 1)
    result = method(fr.Problem(net, fr.Goal(2, 3)))  # nothing is random, so z is infinite
    stepper = fr.Stepper(result)
    stepper.step = len(stepper.trace)
    assert json.loads(json.dumps(stepper.data, allow_nan=False))["bestOfAll"] == "Infinity"
    assert stepper._repr_mimebundle_()[0]["image/png"].startswith("iVBOR")


def test_export_keeps_another_file(result, tmp_path):
    (path := tmp_path / "run.html").write_text("mine")
    with pytest.raises(ValueError, match="exists already"):
        fr.Stepper(result).to_html(path)
    assert path.read_text() == "mine"


def test_the_extras_follow_the_trace_unless_they_are_named(result):
    own = fr.Trace(result.problem, result.tree)
    own.jump(result.problem.network.mean_cost_tree())
    assert fr.Stepper(own).data["extras"] == ["your move"]
    own.jump(result.tree, phase="diversification")
    assert fr.Stepper(own).data["extras"] == ["phases", "residence", "your move"]
    assert fr.Stepper(result).data["extras"] == ["phases", "steps", "residence", "your move"]
    assert fr.Stepper(own, extras="residence").data["extras"] == ["residence"]
    with pytest.raises(fr.InputError, match="not 'counters'"):
        fr.Stepper(result, extras=["steps", "counters"])


def test_no_heading_calls_a_loss_an_improvement(result):
    frames = fr.Stepper(result).data["frames"]
    losses = [frame["title"] for frame in frames if "z falls" in frame["says"]]
    assert "tabu search, worsening move" in losses and "improvement" not in " ".join(losses)
    assert not any("closes no cycle" in frame["says"] for frame in frames)


def test_every_reason_that_is_reworded_is_one_that_the_search_gives():
    source = "".join(p.read_text("utf-8") for p in (ROOT / "frmst_lib/search").glob("*.py"))
    assert [why for why in story.PLAINER if f'"{why}"' not in source] == []


def test_a_trace_with_no_reasons_reads_well():
    run = fr.tabu_search(fr.examples.rugged(536), parameters=fr.Parameters(max_iter=1)).trace
    own = fr.Trace(run.problem)
    for move in run.moves:
        own.record(move.added, move.removed, phase=move.phase, tenure=move.tenure)
    frames = fr.Stepper(own).data["frames"][1:]
    assert {frame["phase"] for frame in frames} >= set(story.GUIDED)
    for frame in frames:
        shape, phase = (len(frame["add"]), len(frame["drop"])), frame["phase"]
        if sum(shape) == 1:
            effects = "creates a cycle", "breaks a cycle", "joins two", "splits a component"
            assert effects[2 * ("oscillation" not in phase) + shape[1]] in frame["says"]
        if max(shape) != 1:
            assert frame["rivals"] == []
        elif phase in story.GUIDED:
            assert [mark for *_, mark in frame["rivals"]] == ["chosen"]
    told = " ".join(frame["says"] for frame in fr.Stepper(run).data["frames"] + frames)
    assert not re.search(r"\b(drop|hold|ban|walk|beats|fits?|elites|patience)\b", told, re.I)


def test_the_flow_chart_ends():
    texts = [text.get_text() for text in views.draw_flow_chart().texts]
    plt.close("all")
    assert "UNRIter > Max_Iter" in texts and sum(text.startswith("Stop,") for text in texts) == 1


VILLAGES = fr.examples.villages()
TREES = [tuple(tree) for tree in fr.all_trees(VILLAGES.network)]


@settings(max_examples=25, deadline=None, derandomize=True)
@given(
    seed=st.integers(0, 999),
    floor=st.floats(0, 1.1),
    weights=st.lists(st.sampled_from([0, 0.5, 3, math.inf]), max_size=8),
    power=st.sampled_from([1, 2]),
)
def test_another_objective_agrees_with_enumeration(seed, floor, weights, power):
    rng = np.random.default_rng(seed)
    table = dict(zip(TREES, rng.random((len(TREES), 2)), strict=True))
    path, trace = [TREES[0]], fr.Trace(VILLAGES, TREES[0])

    def neighbours(tree):
        return [other for other in TREES if len({*other} - {*tree}) == 1]

    def score(tree, weight):
        value, held = table[tree]
        return value + (weight * max(floor - held, 0) ** power if weight < math.inf else 0)

    for _ in weights:
        path.append(tuple(rng.choice(neighbours(path[-1])).tolist()))
        trace.record(*trace.difference(path[-1]))
    objective = views.Objective(
        lambda trees: np.transpose([table[tuple(t)] for t in trees]), floor, weights, power=power
    )
    data = json.loads(json.dumps(fr.Stepper(trace, objective=objective).data, allow_nan=False))
    best = table[path[0]][0] if table[path[0]][1] >= floor else math.inf
    moves = zip(data["frames"][1:], path, path[1:], weights, strict=False)
    for frame, before, tree, weight in moves:
        value, held = table[tree]
        assert (frame["value"], frame["held"], frame["below"]) == (value, held, held < floor)
        assert frame["best"] == (held >= floor and value < best) == ("best so far" in frame["says"])
        assert ("crosses" in frame["says"]) == (table[before][1] >= floor > held)
        best = min(best, value) if held >= floor else best
        ranked = sorted(neighbours(before), key=lambda other, w=weight: score(other, w))
        shown = ranked[:5] if tree in ranked[:5] else [*ranked[:4], tree]
        for (add, drop, number, mark, *_), other in zip(frame["rivals"], shown, strict=True):
            assert {*before, add} - {drop} == {*other}
            assert number == pytest.approx(score(other, weight))
            barred = weight == math.inf and table[other][1] < floor
            assert mark == ("chosen" if other == tree else "barred" if barred else "")
    assert data["bestOfAll"] == (best if best < math.inf else None)


@pytest.mark.parametrize(
    ("change", "complaint"),
    [
        ({"measure": 3}, "must be a function"),
        ({"measure": lambda trees: trees.sum(axis=1)}, "must return two arrays of 2 numbers"),
        ({"measure": lambda trees: np.full((2, len(trees)), np.nan)}, "NaN"),
        ({"floor": None}, "floor must be"),
        ({"weights": [1, 2]}, "2 weights, but the trace has 1 moves"),
        ({"weights": -1}, "0 or more"),
        ({"weights": "high"}, "0 or more"),
        ({"names": "xy"}, "names must be two"),
        ({"power": 0}, "above 0"),
    ],
)
def test_a_bad_objective_is_refused(change, complaint):
    trace = fr.Trace(VILLAGES, TREES[0])
    trace.jump(TREES[1])
    fine = {"measure": lambda trees: np.ones((2, len(trees))), "floor": 1}
    with pytest.raises(fr.InputError, match=complaint):
        fr.Stepper(trace, objective=views.Objective(**fine | change))


def test_the_manuals_walk_crosses_its_floor_both_ways():
    manual, names = (ROOT / "docs/stepper.md").read_text(encoding="utf-8"), {}
    exec(re.search(r"## Another objective.*?```python(.*?)```", manual, re.S)[1], names)
    frames = fr.Stepper(names["trace"], objective=names["objective"]).data["frames"]
    told = " ".join(frame["says"] for frame in frames)
    assert "crosses below the floor" in told and "back above the floor" in told
    for frame in frames[1:]:  # the loop's choice is the table's first that is not tabu
        assert next(mark for *_, mark, _, _ in frame["rivals"] if mark != "tabu") == "chosen"


def test_a_slider_opens_on_one_of_its_steps():
    problem = fr.examples.polska().replace(level=0.72)
    for explorer in views.hull_explorer(problem), views.best_tree_explorer(problem):
        for slider in (c for c in explorer.controls.values() if hasattr(c, "step")):
            steps = (slider.value - slider.min) / slider.step
            assert steps == pytest.approx(round(steps), abs=1e-6)
    assert explorer.controls["h"].value == 0.72


def test_explorers_own_their_state_and_leave_no_figures():
    plt.close("all")
    one, two = views.degrees_explorer(), views.degrees_explorer()
    before = two.picture.value
    one.controls["d"].value = 100
    assert one.picture.value != before == two.picture.value
    assert plt.get_fignums() == []


@pytest.mark.parametrize(
    "make",
    [
        views.degrees_explorer,
        views.fuzzy_cost_explorer,
        lambda: views.best_tree_explorer(fr.examples.polska()),
        lambda: views.hull_explorer(fr.examples.polska()),
        lambda: views.simulation_explorer(fr.examples.villages(), [0, 3, 4, 5]),
    ],
)
def test_explorers_draw_at_the_ends_of_their_sliders(make):
    explorer, pictures = make(), set()
    for end in "min", "max":
        for slider in (c for c in explorer.controls.values() if hasattr(c, "step")):
            slider.value = getattr(slider, end)
        pictures.add(explorer._render())
    assert len(pictures) == 2


def test_an_upload_never_replaces_a_file(tmp_path):
    upload = views.Upload("start.csv", tmp_path)
    for content in b"A,B,1\n", b"from,to,cost\n<b>,B,<i>\n":
        upload._received({"new": [{"name": "../links.csv", "content": content}]})
    assert (tmp_path / "links.csv").read_bytes() == b"A,B,1\n"
    assert upload.path == tmp_path / "links-2.csv"
    assert "Row 2, column 3" in upload.report.value
    assert "<i>" not in upload.report.value
