"""What holds for every chapter. What holds for one alone is in chapters/test_chapterNN.py."""

import re
from importlib import import_module

import nbformat
import pytest
from answers import retired
from cells import asserting, calls, code_cells, names_from_folded_cells
from runner import run
from stored import stale

from frmst_lib.exercises.checker import set_in
from tools.notebooks import ROOT, WIDGET, chapters, read
from tools.refresh import has_recorded_versions

FEWEST_NEAR_MISSES = 3
MAKES_A_WIDGET = r"Stepper\(|_explorer\(|views\.Explorer\(|_picker\(|Upload\(|Scratchpad\("

each_chapter = pytest.mark.parametrize("path", chapters(), ids=lambda path: path.stem)


def outputs(notebook):
    return [output for cell in code_cells(notebook) for output in cell.outputs]


def pictures(cell):
    return sum("image/png" in output.get("data", {}) for output in cell.outputs)


@each_chapter
def test_stored_outputs_are_whole_and_in_order(path):
    notebook, text = read(path), path.read_text(encoding="utf-8")
    nbformat.validate(notebook)
    counts = [cell.execution_count for cell in code_cells(notebook)]
    assert counts == list(range(1, len(counts) + 1)), "run: python run.py refresh"
    assert all(pictures(c) for c in code_cells(notebook) if c.source.startswith("# Figure"))
    assert all(o.output_type != "error" and o.get("name") != "stderr" for o in outputs(notebook))
    assert len(text.encode()) < 1_000_000
    assert WIDGET not in text
    assert not re.search(
        r"site-packages|/tmp/|/home/|/Users/| at 0x", re.sub(r'"image/png".*', "", text)
    )


@each_chapter
def test_has_the_shape_of_a_chapter(path):
    notebook, number = read(path), int(path.name[:2])
    prose = [cell.source for cell in notebook.cells if cell.cell_type == "markdown"]
    assert prose[0].startswith(f"# {number}. ")
    assert prose[0].endswith("?**")
    assert all(words in prose[1] for words in ("**You will**", "**You need**", "**Time:**"))
    assert all(any(words in text for text in prose) for words in ("## Recap", "**Predict"))
    assert len(calls("check", notebook)) >= (3 if number else 0)
    following = chapters()[chapters().index(path) + 1 :]
    assert not following or following[0].name in prose[-1]
    for text in prose:
        assert all(re.fullmatch(r"\$\$[^$]+\$\$", p) for p in text.split("\n\n") if "$$" in p)


@each_chapter
def test_sets_the_exercises_and_questions_of_its_module(path):
    number = path.name[:2]
    assert retired(number) <= {*set_in(number, "EXERCISES"), *set_in(number, "QUESTIONS")}
    for function, kind in ("check", "EXERCISES"), ("ask", "QUESTIONS"):
        assert set(calls(function, read(path))) == set(set_in(number, kind)) - retired(number)


def test_every_module_of_exercises_has_a_chapter():
    modules = ROOT.glob("frmst_lib/exercises/chapter[0-9][0-9].py")
    assert {module.stem[-2:] for module in modules} <= {path.name[:2] for path in chapters()}


@each_chapter
def test_every_exercise_has_near_misses(path):
    keys = set_in(path.name[:2], "EXERCISES")
    tests = vars(import_module(f"test_chapter{path.name[:2]}")) if keys else {"ANSWERS": {}}
    assert sorted(tests["ANSWERS"]) == sorted(keys)
    assert not keys or "test_answers" in tests
    assert [key for key in keys if len(tests["ANSWERS"][key].wrong) < FEWEST_NEAR_MISSES] == []


@each_chapter
def test_no_cell_asserts(path):
    assert asserting(read(path)) == []


@each_chapter
def test_visible_cells_use_no_name_from_a_folded_one(path):
    assert names_from_folded_cells(read(path)) == {}


@each_chapter
def test_asks_questions_and_names_its_sources(path):
    notebook = read(path)
    assert len(calls("ask", notebook)) >= (2 if int(path.name[:2]) else 0)
    prose = "\n\n".join(cell.source for cell in notebook.cells if cell.cell_type == "markdown")
    assert re.search(r"^## Sources.*\n+[^#\n]", prose, re.M)


@each_chapter
def test_stored_text_is_what_a_run_shows(path):
    found = stale(read(path), run(path.name[:2]), exact=has_recorded_versions())
    report = "\n\n".join(f"Cell {position}:\n{diff}" for position, diff in found.items())
    assert not found, f"Run: python run.py refresh {path.name[:2]}\n\n{report}"


@each_chapter
def test_exercises_start_unanswered_and_widgets_bring_a_picture(path):
    chapter = run(path.name[:2])
    assert chapter.text.count("not answered yet") == len(calls("check", read(path)))
    for cell in chapter.cells:
        if re.search(MAKES_A_WIDGET, cell.source):
            assert {WIDGET, "image/png"} <= set(cell.displays[-1]), cell.source


def test_links_lead_somewhere():
    pages = {
        path: path.read_text("utf-8") for path in [ROOT / "README.md", *ROOT.glob("docs/*.md")]
    }
    pages |= {
        path: "\n".join(c.source for c in read(path).cells if c.cell_type == "markdown")
        for path in chapters()
    }
    for path, text in pages.items():
        for target in re.findall(r"\]\((?!https?:|#)([^)#]+)", text):
            assert (path.parent / target).exists(), f"{path.name} links to {target}"


@pytest.mark.parametrize("page", ["README.md", "docs/steps.md"])
def test_the_examples_print_what_they_say(page, capsys):
    code = "".join(re.findall(r"```python\n(.*?)```", (ROOT / page).read_text("utf-8"), re.S))
    exec("import frmst_lib as fr\n" * (page != "README.md") + code, {})
    promised = re.findall(r"^print.*  # (.*)$", code, re.M)
    assert promised
    assert capsys.readouterr().out.splitlines() == promised
