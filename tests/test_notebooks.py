"""Every chapter runs from a fresh kernel, and is stored as the course promises."""

import json
import re

import nbformat
import pytest
from wrong_answers import WRONG

from frmst_lib.exercises import check
from frmst_lib.exercises.checker import find
from tools.notebooks import ROOT, WIDGET, chapters, execute, read
from tools.refresh import for_storage

each_chapter = pytest.mark.parametrize("path", chapters(), ids=lambda path: path.stem)


def code_cells(notebook):
    return [cell for cell in notebook.cells if cell.cell_type == "code"]


def exercises(notebook):
    """{key: the name of the reader's answer}"""
    return dict(
        re.findall(r'check\("([\d.]+)", (\w+)\)', "".join(c.source for c in code_cells(notebook)))
    )


def outputs(notebook):
    return [output for cell in code_cells(notebook) for output in cell.outputs]


def pictures(cell):
    return sum("image/png" in output.get("data", {}) for output in cell.outputs)


def kinds(cell):
    return [(output.output_type, sorted(output.get("data", {}))) for output in cell.outputs]


def with_changes(prefix, *changes):
    notebook = read(chapters([prefix])[0])
    for old, new in changes:
        (cell,) = [cell for cell in code_cells(notebook) if old in cell.source]
        cell.source = cell.source.replace(old, new)
    return notebook


@each_chapter
def test_runs_without_warnings_and_its_exercises_judge_rightly(path):
    stored, notebook = read(path), read(path)
    keys = exercises(notebook)
    for key, name in keys.items():
        solution, (old, new, words) = find(key).solution, WRONG[key]
        assert old in solution
        for code, status, said in (
            (solution, "right", ""),
            (solution.replace(old, new), "wrong", words),
        ):
            test = f"verdict = check({key!r}, {name})\n"
            test += f"assert verdict.status == {status!r} and {said!r} in verdict.message, verdict"
            notebook.cells.append(nbformat.v4.new_code_cell(f"{code}\n{test}"))
    execute(notebook)

    assert [output.text for output in outputs(notebook) if output.get("name") == "stderr"] == []
    assert json.dumps(outputs(notebook)).count("not answered yet") == 2 * len(keys)  # text and HTML
    for cell in code_cells(notebook):
        if re.search(r"Stepper\(|_explorer\(|_picker\(|Upload\(", cell.source):
            assert {WIDGET, "image/png"} <= set(cell.outputs[-1].data)
    for old, new in zip(code_cells(stored), code_cells(for_storage(notebook)), strict=False):
        assert kinds(old) == kinds(new), f"Stored outputs are missing or stale:\n{old.source}"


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
    assert len(exercises(notebook)) >= (3 if number else 0)
    assert number == 13 or chapters()[number + 1].name in prose[-1]
    for text in prose:
        assert all(re.fullmatch(r"\$\$[^$]+\$\$", p) for p in text.split("\n\n") if "$$" in p)
    for cell in notebook.cells:
        if cell.cell_type == "markdown" and cell.metadata.slideshow.slide_type != "skip":
            assert (
                len(re.findall(r"[A-Za-z']+", re.sub(r"\$[^$]+\$|\]\(.*?\)", "", cell.source)))
                <= 90
            ), cell.source


def test_every_exercise_is_set_in_a_chapter():
    assert [key for path in chapters() for key in exercises(read(path))] == list(WRONG)


@pytest.mark.parametrize(("prefix", "shape"), [("04", "L"), ("05", "R")])
def test_the_derivation_reruns_with_the_readers_curves(prefix, shape):
    line = "goal_curve = (g0 - y) / (g0 - g1)"
    curves = (
        (f"{shape} = 1 - t", f"{shape} = sp.exp(-t**2)"),
        (line, "goal_curve = ((g0 - y) / (g0 - g1)) ** 2"),
    )
    text = json.dumps(outputs(execute(with_changes(prefix, *curves))))
    assert "log" in text
    assert "Equal on all 40 trees" in text


@pytest.mark.parametrize(
    ("rows", "finding"),
    [
        ("A,B,4\nB,C,5\nA,C,5.2\nC,D,2\nD,A,7\nX,Y,1\n", "with their links: X, Y."),
        ("A,B,4\n", "the only way across"),
    ],
)
def test_chapter_13_runs_on_ends_and_costs_alone(tmp_path, rows, finding):
    (table := tmp_path / "plain.csv").write_text("from,to,cost\n" + rows)
    notebook = execute(with_changes("13", ("data/island.xlsx", table.as_posix())))
    text = json.dumps(outputs(notebook))
    assert all(words in text for words in ("sd 15% of each cost", "inside the interval", finding))
    assert "stderr" not in text
    assert "favours gambles" not in text  # the suggested goal is within reach of both measures


@pytest.mark.parametrize("answer", ["12", [1, 2], lambda: 0, float("nan"), lambda *_: 1 / 0])
def test_no_answer_can_stop_run_all(answer):
    assert {check(key, answer).status for key in WRONG} == {"wrong"}


def test_a_plain_wrong_number_or_formula_gets_advice_and_no_error():
    messages = [check(key, 12345).message for key in WRONG if "def " not in find(key).solution]
    assert len(messages) > 20
    assert all(message.startswith("not yet.") for message in messages)


def test_hint_and_solution_are_folded():
    page = check("1.3")._repr_html_()
    assert page.count("<details>") == 2
    assert "742" not in page.split("<details>")[0] + repr(check("1.3"))
    with pytest.raises(ValueError, match="no exercise"):
        check("99.1")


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


def test_the_readme_example_prints_what_it_says(capsys):
    (code,) = re.findall(r"```python\n(.*?)```", (ROOT / "README.md").read_text("utf-8"), re.S)
    exec(code, {})
    promised = re.findall(r"^print.*  # (.*)$", code, re.M)
    assert promised
    assert capsys.readouterr().out.splitlines() == promised
