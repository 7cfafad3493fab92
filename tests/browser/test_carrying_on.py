"""A function typed into chapter 7 runs in chapter 11, without being saved by hand."""

import shutil
from pathlib import Path

import pytest
from driving import MINUTES, PANEL
from playwright.sync_api import expect
from test_live import address, opened, wait_for_python  # noqa: F401

from tools.notebooks import chapters

EARLIER, LATER = chapters(["07", "11"])
# One line each, so that the editor's own indenting plays no part.
TYPED = """CALLS = []
def spread(Q, edges): return CALLS.append(len(edges)) or Q[np.ix_(edges, edges)].sum() ** 0.5
def objective(g, c, Q, edges): return (g - sum(c[j] for j in edges)) / spread(Q, edges)
check("7.P1", objective, program)"""
USE = """CALLS = program.objective.__globals__["CALLS"]
CALLS.clear()
state = program.State(fr.examples.rugged(0))
greedy_start(state)
print("sizes:", sorted(set(CALLS)), "in the script:", "def spread" in program.script())"""


def enter(lab, text, typed=None):
    """Run the first code cell that holds this text, after typing over it. Return its output."""
    output, keyboard = lab.cell(text), lab.page.keyboard
    cell = output.locator("xpath=ancestor::*[@data-found]")
    cell.locator(".cm-line").first.click()
    if typed:
        keyboard.press("ControlOrMeta+a")
        keyboard.type(typed)
    keyboard.press("Shift+Enter")
    return output


def write_the_objective(lab):
    enter(lab, "views.use_style()")
    enter(lab, "load_program(before=7)")
    verdict = enter(lab, "def objective", TYPED)
    expect(verdict).to_contain_text("now uses your version of objective", timeout=3 * MINUTES)
    lab.page.wait_for_function(f"!{PANEL}.model.dirty", timeout=8000)  # sooner than an autosave


def see_it_run(lab):
    report = enter(lab, "load_program(before=11)")
    expect(report).to_contain_text(f"objective: yours, from {EARLIER.name}", timeout=3 * MINUTES)
    expect(report).to_contain_text("exchanges, first_improvement: ours, because you have not")
    used = enter(lab, "def default_settings", USE)
    expect(used).to_contain_text("sizes: [1, 2, 3, 4, 5, 6, 7] in the script: True")


def test_in_jupyterlab(lab):
    folder = Path(lab.server["root_dir"], "carried")
    folder.mkdir()
    for path in EARLIER, LATER:
        shutil.copy(path, folder)
    lab.open(f"carried/{EARLIER.name}")
    write_the_objective(lab)
    lab.open(f"carried/{LATER.name}")
    see_it_run(lab)


@pytest.mark.sweep
def test_in_the_live_course(page, address):  # noqa: F811
    write_the_objective(lab := opened(page, address, EARLIER.name))
    lab.command("docmanager:open", path=f"notebooks/{LATER.name}")
    page.wait_for_function(
        f"{PANEL}.context.path.endsWith('{LATER.name}') && {PANEL}.context.isReady"
    )
    wait_for_python(page)
    see_it_run(lab)
    assert (page.outside, page.errors) == ([], [])
