"""The tools that test the chapters do notice what they are there to notice."""

from pathlib import Path

import nbformat
import pytest
from answers import judged
from cells import asserting, calls, last_name_bound, names_from_folded_cells
from runner import run, run_notebook

from frmst_lib.exercises import chapter02


def notebook(*sources):
    """A cell that starts with "# Figure" is folded."""
    cells = [nbformat.v4.new_code_cell(source) for source in sources]
    for cell in cells:
        cell.metadata.tags = ["hide-input"] * cell.source.startswith("# Figure")
    return nbformat.v4.new_notebook(cells=cells)


def test_a_run_keeps_what_each_cell_left_and_showed():
    chapter = run_notebook(
        notebook(
            "x = 1\nprint('printed')\nx + 1",
            "x = 5\ndisplay('shown')\n'hidden';",
            "import matplotlib.pyplot as plt\nplt.plot([1, 2]);",
            "import os\nfolder, files = os.getcwd(), os.listdir('data')",
        )
    )
    assert chapter.text == "printed\n2\n'shown'\n"
    assert (chapter["x"], chapter.cells[0].variables["x"], chapter.cell("x + 1").value) == (5, 1, 2)
    assert [len(cell.figures) for cell in chapter.cells] == [0, 0, 1, 0]
    assert "island.xlsx" in chapter["files"]
    assert not Path(chapter["folder"]).exists()


@pytest.mark.parametrize(
    ("source", "error"),
    [
        ("import numpy as np\nnp.log(0)", RuntimeWarning),
        ("import warnings\nwarnings.warn('old', DeprecationWarning)", DeprecationWarning),
        ("class A:\n    def _repr_html_(self):\n        return 1 / 0\nA()", RuntimeError),
        ("import matplotlib.pyplot as plt\nplt.title('$x^$');", ValueError),
    ],
)
def test_warnings_and_what_cannot_be_shown_are_errors(source, error):
    with pytest.raises(error):
        run_notebook(notebook(source))


def test_a_cell_that_uses_up_its_input_fails_when_run_twice():
    cells = notebook("queue = [1]", "queue.pop()")
    assert run_notebook(cells).text == "1\n"
    with pytest.raises(IndexError):
        run_notebook(cells, times=2)


def test_a_change_must_fit_in_exactly_one_place():
    for old in "no chapter says this", "import":
        with pytest.raises(LookupError, match="must be once"):
            run("07", (old, ""))
    changed = run("07", ("views.use_style()", "mine = 7"), until="mine = 7")
    assert changed["mine"] == 7
    assert "mine = 7" in changed.cells[-1].source


def test_what_is_read_from_the_code():
    cells = notebook(
        "shared = 1",
        "# Figure: x\nimport os\nshared, grid, t = 2, 3, 4",
        "def f(t):\n    return [t + shared + g for g in grid]",
        "grid = 5\nassert grid\nnp.testing.assert_equal(os, 1)",
        'ask("4.a")\ncheck("4.1", [f, 2])',
    )
    assert names_from_folded_cells(cells) == {2: ["grid"], 3: ["os"]}
    assert asserting(cells) == ["assert grid", "np.testing.assert_equal(os, 1)"]
    assert (calls("ask", cells), calls("check", cells)) == ({"4.a": ""}, {"4.1": "[f, 2]"})


def test_a_retired_exercise_is_judged_at_the_end_of_the_chapter(monkeypatch):
    chapter = run_notebook(notebook("hedge = None", "hedge = [[2, 0], [-2, 0], [0, 1]]"))
    monkeypatch.setattr(chapter02, "RETIRED", {"2.6"}, raising=False)
    answers = [None, "hedge", "my_loadings = hedge\nother = 0", "[[1, 0], [2, 0], [0, 3]]"]
    verdicts = [judged("2.6", answer, chapter).status for answer in answers]
    assert verdicts == ["right", "right", "right", "wrong"]
    with pytest.raises(LookupError, match="No cell calls"):
        judged("2.1", None, chapter)


@pytest.mark.parametrize(
    "code", ["a = 1\ndef b():\n    c = 2", "a, b = 1, 2\nprint(a)", "a = b = [0]\na[0] = 1"]
)
def test_the_answer_of_a_solution_is_its_last_name(code):
    assert last_name_bound(code) == "b"
