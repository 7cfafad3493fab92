"""`git diff` shows a notebook's sources and text outputs."""

import shutil
import subprocess

import nbformat
import pytest
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook, new_output

from tools.launcher import ROOT, configure_git
from tools.notebook_text import as_text

needs_git = pytest.mark.skipif(not shutil.which("git"), reason="it needs git")


def write(path, number, picture):
    outputs = [
        new_output("stream", text=f"σ = {number}\n"),
        new_output("display_data", {"text/plain": "<Figure>", "image/png": picture}),
    ]
    cells = [new_markdown_cell("# Title"), new_code_cell(f"x = 0\ny = {number}", outputs=outputs)]
    nbformat.write(new_notebook(cells=cells), path)


def git(folder, *words):
    return subprocess.check_output(["git", *words], cwd=folder, encoding="utf-8")


@needs_git
def test_a_diff_shows_changed_lines_and_no_picture_data(tmp_path):
    (root := tmp_path / "my course").mkdir()
    (root / "tools").mkdir()
    (root / "notebooks").mkdir()
    for name in ".gitattributes", "tools/notebook_text.py":
        shutil.copy(ROOT / name, root / name)
    git(root, "init", "--quiet")
    write(path := root / "notebooks/a.ipynb", 1, "QUFB" * 50)
    git(root, "add", ".")
    write(path, 2, "QkJC" * 50)
    configure_git(root)
    lines = git(path.parent, "diff", "--no-color", "--no-ext-diff").splitlines()[4:]
    changed = [line[:11] for line in lines if line[0] in "+-"]
    assert changed == ["-y = 1", "+y = 2", "-σ = 1", "+σ = 2", "-[image/png", "+[image/png"]
    assert not any("QUFB" in line or "QkJC" in line for line in lines)
    assert "notebook_text.py" in git(root, "config", "--local", "diff.notebook.textconv")


@needs_git
def test_a_repository_around_the_course_is_left_alone(tmp_path):
    git(tmp_path, "init", "--quiet")
    (root := tmp_path / "course").mkdir()
    configure_git(root)
    assert "notebook" not in (tmp_path / ".git/config").read_text()


@pytest.mark.parametrize("text", ["", "<<<<<<< HEAD\n{", "[1]", '{"metadata": {}, "cells": [1]}'])
def test_what_is_no_notebook_is_shown_as_it_is(text):
    assert as_text(text) == text
