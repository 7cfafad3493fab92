"""The shape of the chapters that have been rewritten to be read, and carry no slides."""

import ast
import re

import pytest
from cells import calls_in, code_cells

from tools.notebooks import chapters, read

REWRITTEN = ["00", "01", "02", "03", "04", "05", "06", "07", "08", "09", "10", "11"]
MOST_WORDS = {tuple(REWRITTEN[:7]): 16_000, tuple(REWRITTEN[7:]): 13_000}  # in these together
CLOSING_SECTIONS = ["## In the paper", "## Recap", "## Exercises", "## Sources"]
MODULES = {"frmst_lib", "frmst_lib.views", "frmst_lib.exercises"}

each_chapter = pytest.mark.parametrize("path", chapters(REWRITTEN), ids=lambda path: path.stem)


def prose(path):
    return "\n\n".join(cell.source for cell in read(path).cells if cell.cell_type == "markdown")


@each_chapter
def test_the_closing_sections_come_in_order(path):
    due = [s for s in CLOSING_SECTIONS if s != "## Exercises" or not path.name.startswith("00")]
    assert re.findall(rf"^({'|'.join(CLOSING_SECTIONS)})\b", prose(path), re.M) == due


@each_chapter
def test_exercises_come_in_the_order_of_their_labels(path):
    keys = [key for cell in code_cells(read(path)) for key in calls_in("check", cell.source)]
    number = int(path.name[:2])
    labels = re.findall(rf"^\*\*(?:Task )?({number}\.P?\d+)\b", prose(path), re.M)
    tasks = [f"{number}.P{i + 1}" for i in range(sum("P" in key for key in keys))]
    assert keys == labels == tasks + [f"{number}.{i + 1}" for i in range(len(keys) - len(tasks))]


@each_chapter
def test_the_library_is_imported_only_from_its_three_front_modules(path):
    modules = set()
    for node in (n for cell in code_cells(read(path)) for n in ast.walk(ast.parse(cell.source))):
        if isinstance(node, ast.Import):
            modules |= {alias.name for alias in node.names}
        elif isinstance(node, ast.ImportFrom):
            modules.add(node.module)
    assert {module for module in modules if module.startswith("frmst_lib")} <= MODULES


@each_chapter
def test_no_cell_carries_slide_settings_or_slide_text(path):
    assert [i for i, cell in enumerate(read(path).cells) if "slideshow" in cell.metadata] == []


@pytest.mark.parametrize("numbers", MOST_WORDS, ids=lambda numbers: f"{numbers[0]}-{numbers[-1]}")
def test_the_chapters_stay_within_their_words(numbers):
    words = {path.stem: len(prose(path).split()) for path in chapters(list(numbers))}
    assert sum(words.values()) <= MOST_WORDS[numbers], words
