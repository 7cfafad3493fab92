"""The comparison of stored outputs with a run notices stale text, and nothing else."""

import copy
import json

import pytest
from nbformat.v4 import new_code_cell, new_notebook, new_output
from runner import run, run_notebook
from stored import stale, time_limited

from frmst_lib.verify.steps import judging
from tools import refresh
from tools.notebooks import chapters, execute, read


def notebook(*sources):
    return new_notebook(cells=[new_code_cell(source) for source in sources])


@pytest.fixture(scope="module")
def refreshed():
    """A notebook as `refresh` stores it, and its run in this process."""
    cells = notebook(
        "import pandas as pd, sympy as sp\nprint('z = 1.579')\ndisplay('between')\nprint('last')",
        "pd.DataFrame({f'a long heading {i}': [i + 0.25] for i in range(8)})",
        "sp.Symbol('x') / 7",
        "import matplotlib.pyplot as plt\nplt.plot([1, 2]);",
        "from frmst_lib.verify.steps import judging\njudging.PROOF, judging.SLIPS",
    )
    return refresh.for_storage(execute(cells)), run_notebook(cells)


def test_a_kernel_shows_what_this_process_shows_and_has_the_same_time_limits(refreshed):
    stored, ran = refreshed
    assert stale(stored, ran) == {}
    assert stored.cells[-1].outputs[0].data["text/plain"] == repr((judging.PROOF, judging.SLIPS))


@pytest.mark.parametrize(
    ("position", "kind", "old", "new"),
    [
        (1, "text/plain", "6.25", "6.26"),
        (1, "text/html", "6.25", "6.26"),
        (2, "text/latex", "7", "8"),
    ],
)
def test_a_stale_digit_is_found_in_each_kind_of_text(refreshed, position, kind, old, new):
    stored = copy.deepcopy(refreshed[0])
    data = stored.cells[position].outputs[0].data
    data[kind] = data[kind].replace(old, new)
    assert list(stale(stored, refreshed[1])) == [position]


@pytest.mark.parametrize("path", chapters(["08"]), ids=lambda path: path.stem)
@pytest.mark.parametrize("exact", [True, False])
def test_a_stale_digit_is_found_in_a_chapter(path, exact):
    stored, ran = read(path), run(path.name[:2])
    position, output = next(
        (position, output)
        for position, cell in enumerate(stored.cells)
        for output in cell.get("outputs", [])
        if "1." in output.get("text", "")
    )
    assert position not in stale(stored, ran, exact)
    output.text = output.text.replace("1.", "2.", 1)
    assert position in stale(stored, ran, exact)


@pytest.mark.parametrize(
    ("stored", "same", "alike"),
    [
        ("z = 1.579 of 1,200 trees in 0.3 s", True, True),
        ("z = 1.579 of 1,200 trees in 12.5 s", True, True),
        ("z =  1.579\nof 1200 trees in 0.3 s", False, True),
        ("z = 1.578 of 1,200 trees in 0.3 s", False, True),
        ("z = np.float64(1.579) of 1,200 trees in 0.3 s", False, True),
        ("z = 1.577 of 1,200 trees in 0.3 s", False, False),
        ("z = -1.579 of 1,200 trees in 0.3 s", False, False),
        ("z = 1.579 of 1,201 trees in 0.3 s", False, True),
        ("z = 1.579 of 1,220 trees in 0.3 s", False, False),
        ("z = 1.579 of 1,200 links in 0.3 s", False, False),
        ("", False, False),
    ],
)
def test_timings_never_count_and_other_versions_may_round_and_lay_out(stored, same, alike):
    cells = notebook("print('z = 1.579 of 1,200 trees in 0.3 s')")
    cells.cells[0].outputs = [new_output("stream", text=stored + "\n")]
    ran = run_notebook(cells)
    assert (not stale(cells, ran), not stale(cells, ran, exact=False)) == (same, alike)


def test_only_what_depends_on_a_time_limit_is_exempt():
    cells = notebook(
        "import fr\nrows, table = [], {}",
        "usual = 1\nbest = fr.solve(time_limit=2)\nfr.show(best)",
        "fr.solve(usual, time_limit=None)",
        "for name in best:\n    rows.append(name)\n    table[name] = 1",
        "rows",
        "table",
        "for name in 'ab':\n    print(name)",
        "def hurried():\n    usual = fr.solve(time_limit=1)\n    return usual",
        "usual",
        "hurried()",
        "best = 3\nbest",
    )
    assert time_limited(cells) == {1, 3, 4, 5, 7, 9}


def test_only_a_refresh_of_every_chapter_records_the_versions(tmp_path, monkeypatch):
    paths = [tmp_path / "00_a.ipynb", tmp_path / "01_b.ipynb"]
    for path in paths:
        path.write_text(json.dumps(notebook()))
    monkeypatch.setattr(refresh, "chapters", lambda names=None: chapters(names, tmp_path))
    monkeypatch.setattr(refresh, "execute", lambda cells: cells)
    monkeypatch.setattr(refresh, "RECORD", record := tmp_path / "versions.json")
    record.write_text(json.dumps(refresh.versions() | {"numpy": "1.0"}))
    refresh.main(["1"])
    assert not refresh.has_recorded_versions()
    refresh.main([])
    assert refresh.has_recorded_versions()
