"""Run a chapter as a reader who has written every piece of the search."""

from cells import calls_in, code_cells
from runner import run_notebook

from frmst_lib.exercises.checker import find
from frmst_lib.exercises.parts import Part
from frmst_lib.exercises.pieces import Piece
from tools.notebooks import chapters, read


def completed(number, change=("", "")):
    """Type the worked solutions, with one (old, new) change, in place of the unfinished pieces."""
    (path,) = chapters([number])
    notebook = read(path)
    for cell in code_cells(notebook):
        for exercise in map(find, calls_in("check", cell.source)):
            if isinstance(exercise, Piece):
                ending = cell.source[cell.source.index("verdict = ") :]
                cell.source = f"{exercise.solution.replace(*change)}\n{ending}"
            elif isinstance(exercise, Part):
                ending = cell.source[cell.source.index('check("') :]
                cell.source = f"{exercise.solution.replace(*change)}\n{ending}"
    return run_notebook(notebook, path.stem)
