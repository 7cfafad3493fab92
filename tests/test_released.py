"""Each release's public names, chapters and worked solutions work with today's library."""

import io
import json
import os
import subprocess
import sys
import zipfile
from functools import cache

import public
import pytest
from answers import judged
from cells import calls, code_cells
from runner import run, run_notebook

import frmst_lib as fr
from frmst_lib import views
from frmst_lib.exercises import chapter04
from frmst_lib.exercises.checker import find
from tools import launcher
from tools.notebooks import FOLDER, ROOT, chapters, read

RELEASES = {"769b5ce": 14, "172ed3d": 18}  # each commit, and how many chapters it has


@pytest.fixture(scope="session")
def release(tmp_path_factory):
    """A function from a commit to its files' folder, and to what its own code says is public."""

    @cache
    def unpacked(commit):
        command = ["git", "archive", "--format=zip", commit]
        try:
            archive = subprocess.run(command, cwd=ROOT, capture_output=True, check=True).stdout
        except (FileNotFoundError, subprocess.CalledProcessError):
            pytest.skip(f"it needs git, and a clone that holds commit {commit}")
        zipfile.ZipFile(io.BytesIO(archive)).extractall(folder := tmp_path_factory.mktemp(commit))
        environment = os.environ | {"PYTHONPATH": str(folder)}
        said = subprocess.check_output(
            [sys.executable, public.__file__], cwd=folder, env=environment
        )
        return folder, json.loads(said)

    return unpacked


@pytest.mark.parametrize("commit", RELEASES)
def test_what_a_release_made_public_is_still_there(release, commit):
    folder, released = release(commit)
    assert len(chapters(folder=folder / "notebooks")) == RELEASES[commit]
    assert public.broken(released) == []


@pytest.mark.parametrize(
    ("damage", "fault"),
    [
        (lambda patch: patch.delattr(fr, "shortfall"), "frmst_lib.shortfall is gone."),
        (lambda patch: patch.delattr(views, "use_style"), "frmst_lib.views.use_style is gone."),
        (lambda patch: patch.delitem(fr._LAZY, "Stepper"), "frmst_lib.Stepper is gone."),
        (lambda patch: patch.delattr(fr.Problem, "z"), "frmst_lib.Problem.z is gone."),
        (
            lambda patch: patch.setattr(fr, "count_trees", lambda: 0),
            "frmst_lib.count_trees no longer takes graph.",
        ),
        (lambda patch: patch.delitem(launcher.COMMANDS, "site"), "run.py site is gone."),
        (lambda patch: patch.delitem(chapter04.EXERCISES, "4.2"), "Exercise 4.2 is gone."),
        (lambda patch: patch.delitem(chapter04.QUESTIONS, "4.a"), "Question 4.a is gone."),
    ],
    ids=["exported", "drawing", "lazy", "method", "argument", "command", "exercise", "question"],
)
def test_a_removal_is_noticed(release, monkeypatch, damage, fault):
    _, released = release("172ed3d")
    assert fault not in public.broken(released)
    damage(monkeypatch)
    assert fault in public.broken(released)


@pytest.mark.parametrize(
    ("today", "faults"),
    [
        (lambda a, b=1, c=2, d=3, *, e=4: 0, []),
        (lambda a, b=1: 0, ["f no longer takes c."]),
        (lambda a, z=1, *, c=2: 0, ["f no longer takes b."]),
        (lambda a, c=2, b=1: 0, ["f no longer takes b in position 2."]),
        (lambda a, *, b=1, c=2: 0, ["f no longer takes b in position 2."]),
        (lambda a, /, b=1, *, c=2: 0, ["f no longer takes a."]),
        (lambda a, b, *, c=2, d: 0, ["f now requires b.", "f now requires d."]),
        (7, ["f can no longer be called."]),
    ],
)
def test_arguments_keep_their_names_and_positions(today, faults):
    released = public.parameters(lambda a, b=1, *, c=2: 0)
    assert public.changes("f", released, public.parameters(today)) == faults


def test_names_are_read_from_imports_attributes_and_the_command_line(release):
    page = "from frmst_lib.a import (\n    b,\n    c as d,\n)\nd.e(views.f, x.fr.g). See `fr.h.i`."
    reached = {"a", "a.b", "a.c", "a.c.e", "views.f", "h.i"}
    assert public.names_used(page) == {f"frmst_lib.{name}" for name in reached}
    commands = release("769b5ce")[1]["commands"]
    assert commands["frmst copy"] == [["folder", "POSITIONAL_ONLY", True]]
    assert {"frmst --version", "frmst lab", "run.py test"} <= set(commands)


def inputs(path):
    """All that a run of a chapter depends on, besides the library."""
    data = {file.name: file.read_bytes() for file in path.parent.glob("data/*.*")}
    return [cell.source for cell in code_cells(read(path))], data


@pytest.mark.sweep
@pytest.mark.parametrize(
    ("commit", "number"),
    [
        pytest.param(commit, f"{n:02}", id=f"{n:02}_released_{commit}")
        for commit, count in RELEASES.items()
        for n in range(count)
    ],
)
def test_a_released_chapter_runs_and_takes_its_own_solutions_and_todays(release, commit, number):
    folder, released = release(commit)
    (path,) = chapters([number], folder / "notebooks")
    notebook = read(path)
    unchanged = [inputs(today) for today in chapters([number], FOLDER)] == [inputs(path)]
    chapter = run(number) if unchanged else run_notebook(notebook, path.stem, path.parent)
    worked = {
        k: code for k, code in released["solutions"].items() if k.startswith(f"{int(number)}.")
    }
    assert set(calls("check", notebook)) <= set(worked)
    assert chapter.text.count("not answered yet") == len(calls("check", notebook))
    for key, code in worked.items():
        for solution in dict.fromkeys([code, find(key).solution]):
            feedback = judged(key, solution, chapter)
            assert feedback.status == "right", f"{feedback}\n{solution}"
