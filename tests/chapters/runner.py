"""Run a chapter in this process, as it is or with changes, and look at what it leaves."""

import ast
import builtins
import io
import linecache
import tempfile
import warnings
from contextlib import chdir, contextmanager, redirect_stderr, redirect_stdout
from dataclasses import dataclass, field
from functools import cache
from itertools import chain
from pathlib import Path
from unittest.mock import patch

import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
from cells import calls_in, code_cells
from IPython.core.formatters import DisplayFormatter

from tools.notebooks import FOLDER, chapters, lay_out, read

# What pandas starts with in a kernel. The options that a chapter sets must not reach the next.
KERNEL_OPTIONS = {
    "display.max_columns": 20,
    **{
        f"display.{name}": pd.get_option(f"display.{name}")
        for name in "float_format html.use_mathjax max_colwidth max_rows precision width".split()
    },
}


@dataclass(repr=False)
class Cell:
    """One code cell after it has run."""

    source: str
    variables: dict = field(default_factory=dict)  # what each name stood for at its end
    value: object = None  # of its last line, if that is an expression
    text: str = ""  # what it printed, and the plain text of what it displayed
    displays: list = field(default_factory=list)  # each as {MIME type: data}
    figures: list = field(default_factory=list)


@dataclass(repr=False)
class Chapter:
    """A chapter after it has run. ``chapter["name"]`` is a variable, as it was at the end."""

    cells: list

    def __getitem__(self, name):
        return self.cells[-1].variables[name]

    @property
    def text(self):
        return "".join(cell.text for cell in self.cells)

    def cell(self, words):
        """The one cell whose code holds these words."""
        found = [cell for cell in self.cells if words in cell.source]
        if len(found) != 1:
            raise LookupError(f"{len(found)} cells hold {words!r}; it must be one.")
        return found[0]

    def exercise(self, key):
        """The cell that checks an exercise, and the code of the answer that it passes."""
        for cell in self.cells:
            if answer := calls_in("check", cell.source).get(key):
                return cell, answer
        raise LookupError(f"No cell calls check({key!r}, ...).")


def run(number, *changes, until=None):
    """Run chapter `number`, such as "04", with each (old, new) change made to its code.

    It stops after the cell that holds the words `until`. The run of an unchanged chapter is
    shared between tests, so they must not alter its variables.
    """
    number = str(number).zfill(2)
    return _run(number, changes, until) if changes or until else _unchanged(number)


def run_notebook(notebook, name="notebook", folder=FOLDER, times=1):
    """Run each code cell `times` times in a row, with a copy of the data in `folder`."""
    namespace, cells = {"__name__": "__main__"}, []
    with as_in_a_notebook(folder):
        for position, cell in enumerate(notebook.cells):
            for _ in range(times if cell.cell_type == "code" else 0):
                cells.append(run_cell(cell.source, namespace, f"<{name}, cell {position}>"))
    return Chapter(cells)


def run_cell(source, namespace, name):
    """Run code as a notebook would: show its last expression, and draw and close its figures."""
    linecache.cache[name] = len(source), None, source.splitlines(keepends=True), name
    tree, cell = ast.parse(source, name), Cell(source)
    last = tree.body.pop().value if tree.body and isinstance(tree.body[-1], ast.Expr) else None

    def display(*values, **_):
        for value in values:
            cell.displays.append(_formatted(value))
            print(cell.displays[-1].get("text/plain", ""))

    def show(*_, **__):
        for figure in map(plt.figure, plt.get_fignums()):
            figure.draw_without_rendering()
            cell.figures.append(figure)
        plt.close("all")

    with (
        redirect_stdout(io.StringIO()) as printed,
        patch.object(builtins, "display", display, create=True),
        patch("IPython.display.display", lambda *values, **_: builtins.display(*values)),
        patch.object(plt, "show", show),
    ):
        exec(compile(tree, name, "exec"), namespace)
        if last:
            cell.value = eval(compile(ast.Expression(last), name, "eval"), namespace)
        if cell.value is not None and not source.rstrip().endswith(";"):
            display(cell.value)
        show()
    cell.text, cell.variables = printed.getvalue(), dict(namespace)
    return cell


@contextmanager
def as_in_a_notebook(folder=FOLDER):
    """A scratch working folder with data/, in which a warning that a reader would see is raised."""
    with (
        tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as scratch,
        chdir(scratch),
        plt.rc_context(),
        np.printoptions(),
        pd.option_context(*chain(*KERNEL_OPTIONS.items())),
        warnings.catch_warnings(),
    ):
        lay_out(Path(scratch), folder)
        warnings.simplefilter("error")
        for unseen in DeprecationWarning, PendingDeprecationWarning, ImportWarning, ResourceWarning:
            warnings.simplefilter("ignore", unseen)
        warnings.filterwarnings("error", category=DeprecationWarning, module="__main__|frmst_lib")
        plt.close("all")
        try:
            yield
        finally:
            plt.close("all")


def require_once(words, text):
    if text.count(words) != 1:
        raise LookupError(f"The code holds {words!r} {text.count(words)} times; it must be once.")


@cache
def _unchanged(number):
    return _run(number, (), None)


def _run(number, changes, until):
    (path,) = chapters([number])
    notebook = read(path)
    for old, new in changes:
        cell = _holding(old, notebook)
        cell.source = cell.source.replace(old, new)
    if until:
        del notebook.cells[notebook.cells.index(_holding(until, notebook)) + 1 :]
    return run_notebook(notebook, path.stem)


def _holding(words, notebook):
    require_once(words, "\0".join(cell.source for cell in code_cells(notebook)))
    return next(cell for cell in code_cells(notebook) if words in cell.source)


def _formatted(value):
    """IPython prints the error of a broken repr and carries on, so what it prints is raised."""
    with redirect_stderr(io.StringIO()) as complaint:
        data, _ = DisplayFormatter().format(value)
    if complaint.getvalue():
        raise RuntimeError(f"A {type(value).__name__} cannot be shown:\n{complaint.getvalue()}")
    return data
