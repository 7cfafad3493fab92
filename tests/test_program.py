"""Carrying the reader's functions from saved notebooks into later chapters, and into a script."""

import ast
import json
import os
import shutil
import subprocess
import sys

import pytest

import frmst_lib as fr
from frmst_lib.exercises import calling, check, load_program
from frmst_lib.exercises.checker import set_in
from frmst_lib.exercises.parts import Part
from frmst_lib.exercises.sources import renamed
from frmst_lib.exercises.wiring import OURS, our_source
from tools.notebooks import chapters

PARTS = {
    key: part
    for chapter in range(7, 12)
    for key, part in set_in(str(chapter), "EXERCISES").items()
    if isinstance(part, Part)
}
MEAN, SD = "c[edges].sum()", "Q[edges][:, edges].sum() ** 0.5"
CHECK = 'check("7.P1", objective, program)'
SPREAD = f"def spread(Q, edges):\n    return {SD}"


def objective(sd=SD, name="objective", more=""):
    return f"def {name}(g, c, Q, edges{more}):\n    return (g - {MEAN}) / ({sd})\n"


def task(sd=SD):
    return objective(sd) + CHECK


def save(path, *sources, age=0):
    cells = [{"cell_type": "code", "source": s.splitlines(keepends=True)} for s in sources]
    path.write_text(json.dumps({"cells": cells}), encoding="utf-8")
    os.utime(path, (1e9 - age,) * 2)


def from_script(program):
    """What the program's script defines."""
    module = type(sys)("script")
    with pytest.MonkeyPatch.context() as patch:
        patch.setitem(sys.modules, "script", module)
        exec(program.script(), vars(module))
    return module


def moves_of(program):
    state = program.State(fr.examples.rugged(2058))
    program.greedy_start(state)
    program.improve(state)
    return state.trace.changes(), pytest.approx(state.z)


@pytest.fixture(autouse=True)
def _in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def seven(tmp_path):
    return tmp_path / "07_mine.ipynb"


@pytest.fixture
def usual():
    return moves_of(load_program(before=7))


RIGHT = {
    "helper above": [SPREAD, task("spread(Q, edges)")],
    "helper below": [task("spread(Q, edges)"), SPREAD],
    "helper corrected": ["def spread(Q, edges): return 1", SPREAD, task("spread(Q, edges)")],
    "name used again later": [SPREAD, task("spread(Q, edges)"), "spread = objective = 3"],
    "constants": ["HALF: float = 0.5\nONE = 2 * HALF", task(f"ONE * {SD}")],
    "default value": ["ONE = 1", objective(f"one * {SD}", more=", one=ONE") + CHECK],
    "imports": ["import math, os.path\nfrom math import e as E", task(f"math.log(E) * {SD}")],
    "star import": ["from numpy import *", task("sqrt(Q[ix_(edges, edges)].sum())")],
    "builtin replaced": ["def len(x): return 1", task(f"len(edges) * {SD}")],
    "helper called main": ["def main(): return 1", task(f"main() * {SD}")],
    "decorator": ["import functools\n@functools.cache\ndef one(): return 1", task(f"one() * {SD}")],
    "class": ["class Unit:\n    size = 1", task(f"Unit.size * {SD}")],
    "counter": [
        "calls = 0\ndef one():\n    global calls\n    calls += 1\n    return 1",
        task(f"one() * {SD}"),
    ],
    "lambda helper": [f"spread = lambda Q, edges: {SD}", task("spread(Q, edges)")],
    "lambda answer": [f"objective = lambda g, c, Q, edges: (g - {MEAN}) / {SD}", CHECK],
    "lambda in the check": [f"check('7.P1', lambda g, c, Q, edges: (g - {MEAN}) / {SD})"],
    "renamed answer": ["def objective(*_): ...", objective(name="z"), "check('7.P1', z, program)"],
    "keywords": [objective(), "print(check('7.P1', answer=objective, program=program))"],
    "program.x": [task(f"len(program.joining_edges([(0, 1)], [])) * {SD}")],
    "a variable of the chapter": [
        "problem = fr.examples.rugged(1)\nstate = program.State(problem)",
        task(f"state.n / problem.network.n * {SD}"),
    ],
    "magics": ["%matplotlib inline\n!ls\nfiles = !ls\nlen?\n" + task()],
    "timed cell": ["%%time\n" + task()],
    "timed check": [objective() + "%time " + CHECK],
    "other cells broken": ["def (", "def f(a, a): pass", "\0", task(), 'check("7.P1", '],
    "a warning elsewhere": ['"\\d"; 1 is 1', task()],
    "cell repeated": [task(), task()],
}


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("case", RIGHT)
def test_a_correct_function_is_loaded_and_works_in_the_script(case, seven, usual, capsys):
    save(seven, *RIGHT[case])
    program = load_program(before=8)
    assert "  objective: yours, from 07_mine.ipynb\n" in capsys.readouterr().out
    assert program.objective.__code__.co_filename == "<objective in 07_mine.ipynb>"
    script = from_script(program)
    assert our_source("objective") not in program.script()
    assert moves_of(program) == moves_of(script) == usual
    assert "len" not in vars(script) and script.main.__code__.co_names[0] == "fr"


NOT_RIGHT = {
    "wrong": ([task("2")], "does not pass its check"),
    "spoilt later": ([task(), task("2")], "does not pass its check"),
    "endless": (["def objective(*_):\n    while True: pass", CHECK], "does not pass"),
    "endless constant": (["N = sum(1 for _ in iter(int, 1))", task("N")], "does not pass"),
    "exits": (["import sys\nN = sys.exit()", task("N")], "does not pass"),
    "absent package": (["import no_such_package as no", task("no.sd")], "does not pass"),
    "ours passed back": (["check('7.P1', program.objective, program)"], "does not pass"),
    "a loop's variable": (["for one in [1]: pass", task(f"one * {SD}")], "uses one, which has no"),
    "dots left": ([task("...")], "you have not written yours yet"),
    "definition deleted": ([CHECK], "you have not written yours yet"),
    "syntax error": ([task("(")], "its cell in 07_mine.ipynb has a syntax error"),
    "argument twice": ([objective(more=", g") + CHECK], "has a syntax error"),
    "check deleted": ([objective()], "no saved notebook in this folder has the exercise"),
}


@pytest.mark.parametrize("case", NOT_RIGHT)
def test_otherwise_ours_is_used_and_the_reason_given(case, seven, usual, capsys, monkeypatch):
    if "endless" in case:
        monkeypatch.setattr(calling, "SECONDS", 0.2)
        monkeypatch.setattr(calling, "_pace", lambda: 0)
    cells, reason = NOT_RIGHT[case]
    save(seven, *cells)
    program = load_program(before=8)
    line = capsys.readouterr().out.splitlines()[1]
    assert line.startswith("  objective") and ": ours, because " in line and reason in line
    assert program.origin == {} and moves_of(program) == usual


def test_nothing_else_in_the_notebook_is_run(seven, tmp_path, capsys):
    touch = "open('touched', 'w')"
    effects = [touch, f"edges = log = {touch}", f"ONE, other = 1, {touch}", "!touch touched"]
    effects += [f"def unused(x={touch}): pass", f"class Unused: {touch}", "while True: pass"]
    save(seven, *effects, "import this", task(f"print('noise') or ONE * {SD}") + f"\n{touch}")
    assert list(load_program(before=8).origin) == ["objective"]
    assert list(tmp_path.iterdir()) == [seven]
    assert len(capsys.readouterr().out.splitlines()) == 3


@pytest.mark.parametrize(
    "content",
    [b"", b'{"cells": [{"cell_ty', b"\xff\x00\xfe", b"[]", b'{"cells": [3]}', b"[" * 100_000],
    ids=["empty", "cut short", "binary", "a list", "no cell", "deep"],
)
def test_a_damaged_notebook_is_named_and_an_older_copy_serves(content, seven, tmp_path, capsys):
    seven.write_bytes(content)
    (tmp_path / "07_folder.ipynb").mkdir()
    save(tmp_path / "any other name.ipynb", task())
    assert load_program(before=8).origin == {"objective": "any other name.ipynb"}
    assert "07_mine.ipynb was skipped: it is not a valid notebook" in capsys.readouterr().out


def test_an_absent_folder_gives_our_program(usual, capsys):
    program = load_program(folder="nowhere")
    assert capsys.readouterr().out.count("ours, because no saved notebook") == 5
    assert moves_of(program) == usual


def test_a_fresh_copy_hides_nothing_and_the_newest_correct_version_wins(seven, tmp_path):
    save(seven, task(), f"{our_source('exchanges')}\ncheck('7.P4', exchanges)", age=20)
    shutil.copy(chapters(["07"])[0], tmp_path / "07_mine-fresh.ipynb")
    save(tmp_path / "07_mine-fresh2.ipynb", task(), "exchanges = len\ncheck('7.P4', exchanges)")
    expected = {"objective": "07_mine-fresh2.ipynb", "exchanges": "07_mine.ipynb"}
    assert load_program(before=8).origin == expected
    assert load_program(before=7).origin == {}


def test_answers_saved_in_the_earlier_edition_are_loaded(seven, tmp_path):
    def cells(**keys):
        yield "from frmst_lib.exercises.own_search import climb, exchanges, swap, z_after"
        yield "from frmst_lib.exercises.pieces import yours_or_ours"
        for name, key in keys.items():
            ending = f"verdict = check('{key}', {name})\n{name} = yours_or_ours(verdict, {name})"
            yield our_source(name).replace("move_number", "move") + "\n" + ending
            yield ending

    save(seven, *cells(exchanges="7.4", z_after="7.5"))
    save(tmp_path / "08_mine.ipynb", *cells(waits="8.4", choose="8.5"))
    assert load_program(before=9).origin == {
        **dict.fromkeys(["exchanges", "z_after"], "07_mine.ipynb"),
        **dict.fromkeys(["waits", "choose"], "08_mine.ipynb"),
    }


def test_two_chapters_may_use_one_name_for_different_helpers(seven, tmp_path, usual):
    helper = "def scale(K=1):\n    return K * level()\ndef level():\n    return K"
    save(seven, "K = 1", helper, task(f"scale(K=1) * {SD}"))
    waits = our_source("waits").replace(", 0)", ", scale(K=5))")
    save(tmp_path / "08_mine.ipynb", "K = 0", helper, waits, "check('8.P1', waits)")
    program = load_program(before=9)
    assert list(program.origin) == ["objective", "waits"]
    script = from_script(program)
    assert (script.scale(), script.scale_for_waits()) == (1, 0)
    assert moves_of(program) == moves_of(script) == usual


def test_renaming_leaves_parameters_methods_and_attributes_alone():
    code = "class A:\n    {0} = {1}\n\n    def h(self, k={1}):\n        return {2}(self.k, k=k)"
    new = renamed(code.format("k", "k", "h"), {"k": "k2", "h": "h2"})
    assert new == code.format("k", "k2", "h2")


def test_a_wrong_function_keeps_its_name_and_spoils_nothing_else(usual):
    program = load_program(before=7)
    notebook = {"check": check, "program": program, "move": program.move}
    exec(task(), notebook)
    assert program.objective.__code__ is notebook["objective"].__code__
    greedy = our_source("greedy_start") + "\ncheck('7.P3', greedy_start, program)"
    for _ in range(2):
        exec(f"def joining_edges(*_): return []\n{task('-1')}\n{greedy}", notebook)
        assert program.origin == {"greedy_start": "this notebook"}
        assert program.objective.__code__ is OURS["objective"].__code__
        assert moves_of(program) == usual
        assert notebook["joining_edges"]() == []


IN_IPYTHON = """
import json, sys
from IPython.core.interactiveshell import InteractiveShell
shell = InteractiveShell.instance()
for cell in json.load(sys.stdin):
    shell.run_cell(cell, store_history=True).raise_error()
"""


def test_the_script_has_the_helpers_of_the_running_notebook(tmp_path):
    cells = [
        "import numpy as np\nfrom frmst_lib.exercises import check, load_program",
        "program = load_program(before=7)",
        "ONES = np.ones(2)\nclass Unit:\n    size = ONES[0]",
        f"%%time\nspread = lambda Q, edges: Unit.size * {SD}",
        task("2"),
        f"z = lambda g, c, Q, edges: (g - {MEAN}) / spread(Q, edges)\ncheck('7.P1', z, program)",
        "ONES = z = None",
        "for zero in [0]: pass",
        our_source("waits").replace(", 0)", ", zero)") + "\ncheck('8.P1', waits, program)",
        "assert list(program.origin) == ['objective', 'waits']\nprogram.save('mine.py')",
    ]
    run = subprocess.run(
        [sys.executable, "-c", IN_IPYTHON],
        input=json.dumps(cells),
        env=os.environ | {"IPYTHONDIR": str(tmp_path)},
        capture_output=True,
        text=True,
    )
    assert run.returncode == 0, run.stdout + run.stderr
    assert "The script has our waits" in run.stdout
    text, script = (tmp_path / "mine.py").read_text("utf-8"), {"__name__": "script"}
    exec(text, script)
    assert script["objective"] is script["z"] and our_source("waits").strip() in text
    problem = fr.examples.rugged(0)
    tree = next(iter(fr.all_trees(problem.network)))
    assert script["State"](problem, tree).z == pytest.approx(problem.z(tree))


def test_the_script_of_a_whole_course_runs_alone_and_replaces_no_file(tmp_path):
    for number in range(7, 12):
        own = {key: part for key, part in PARTS.items() if key.startswith(f"{number}.")}
        cells = [f"{part.solution}\ncheck({key!r}, {part.name})" for key, part in own.items()]
        save(tmp_path / f"{number:02}_mine.ipynb", *cells)
    program = load_program()
    assert list(program.origin) == [part.name for part in PARTS.values()]
    program.save(path := tmp_path / "my_search.py")
    nodes = list(ast.walk(ast.parse(path.read_text("utf-8"))))
    imported = {node.module for node in nodes if isinstance(node, ast.ImportFrom)}
    imported |= {a.name for node in nodes if isinstance(node, ast.Import) for a in node.names}
    assert imported == {"itertools", "types", "networkx", "numpy", "frmst_lib"}

    with subprocess.Popen([sys.executable, path], stdout=subprocess.PIPE) as run:
        state = program.State(problem := fr.examples.polska(), seed=0)
        program.tabu_search(state, program.default_settings(problem.network))
        printed = run.communicate()[0].decode("ascii", "ignore")
    assert run.returncode == 0 and f"z = {state.best_z:.4f}," in printed
    labels = str([problem.network.label(j) for j in state.best])
    assert labels.encode("ascii", "ignore").decode() in printed

    path.write_text("my changes")
    with pytest.raises(fr.InputError, match="exists already"):
        program.save(path)
    assert path.read_text() == "my changes"
