"""What the figures and widgets do on the Python side."""

import json

import matplotlib.pyplot as plt
import pytest

import frmst_lib as fr
from frmst_lib import views
from frmst_lib.views import script_data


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
