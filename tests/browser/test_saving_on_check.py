"""Checking an exercise saves the notebook, where a later chapter's kernel can read it."""

import json
import os
import shutil
import time
from pathlib import Path

import pytest
from driving import PANEL
from playwright.sync_api import expect
from test_live import address, opened  # noqa: F401

from tools.notebooks import chapters

FIRST, SECOND, THIRD = chapters(["01", "02", "03"])
ANSWER = "from frmst_lib.exercises import check\nmine = 7  # α, {}\ncheck('1.1', mine)"
READ_ALL = """
import json, pathlib
books = {p.name: p.read_text(encoding="utf-8") for p in pathlib.Path(".").glob("*.ipynb")}
cells = {name: json.loads(text)["cells"] for name, text in books.items()}
print(json.dumps({name: ["".join(cell["source"]) for cell in cells[name]] for name in cells}))
"""


def sources_in_kernel(page):
    """The cells of each notebook in the folder, as the current notebook's kernel reads them."""
    printed = page.evaluate(
        f"""async (code) => {{
          const run = {PANEL}.sessionContext.session.kernel.requestExecute({{code}});
          let text = "";
          run.onIOPub = ({{content}}) => (text += content.text ?? content.traceback ?? "");
          await run.done;
          return text;
        }}""",
        READ_ALL,
    )
    assert printed.startswith("{"), printed
    return json.loads(printed)


def count_saves(page):
    page.evaluate(
        f"""() => {{
          window.saves = [];
          {PANEL}.context.saveState.connect((_, state) => saves.push(state));
        }}"""
    )


def run(lab, source):
    """Run this in place of the notebook's first code cell."""
    lab.page.evaluate(
        f"""(source) => {{
          const book = {PANEL}.content;
          book.activeCellIndex = book.widgets.findIndex(({{model}}) => model.type === "code");
          book.activeCell.model.sharedModel.setSource(source);
        }}""",
        source,
    )
    lab.command("notebook:run-cell")


def wait_for_saves(page, number):
    page.wait_for_function(f"saves.filter((state) => state === 'completed').length >= {number}")


def assert_nothing_is_saved(page):
    page.wait_for_timeout(2000)
    assert page.evaluate("saves") == []
    expect(page.locator(".jp-Dialog")).to_have_count(0)


@pytest.fixture
def copy(lab, request):
    """A copy of chapter 1, open in JupyterLab."""
    path = Path(shutil.copy(FIRST, Path(lab.server["root_dir"], f"{request.node.name}.ipynb")))
    lab.open(path.name)
    count_saves(lab.page)
    yield path
    path.unlink()


def test_a_check_saves_and_run_all_saves_once_or_twice(lab, copy):
    lab.run_all()
    wait_for_saves(lab.page, 1)
    lab.page.wait_for_timeout(2000)
    assert lab.page.evaluate("saves.splice(0)").count("started") <= 2

    run(lab, "import frmst_lib  # no check( is called")
    assert_nothing_is_saved(lab.page)
    run(lab, ANSWER.format("checked"))
    wait_for_saves(lab.page, 1)
    assert "α, checked" in copy.read_text(encoding="utf-8")
    assert lab.page.errors == []


def test_a_newer_file_is_not_overwritten_unasked(lab, copy):
    newer = json.dumps(json.loads(copy.read_text(encoding="utf-8")) | {"cells": []})
    copy.write_text(newer, encoding="utf-8")
    os.utime(copy, (time.time() + 60,) * 2)
    run(lab, ANSWER.format("older"))
    expect(lab.page.locator(".jp-Dialog")).to_contain_text("File Changed")
    lab.page.locator(".jp-Dialog").get_by_role("button", name="Cancel").click()
    lab.page.evaluate("saves.length = 0")
    assert_nothing_is_saved(lab.page)
    assert copy.read_text(encoding="utf-8") == newer

    run(lab, ANSWER.format("chosen"))  # the next check asks again
    lab.page.locator(".jp-Dialog").get_by_role("button", name="Overwrite").click()
    wait_for_saves(lab.page, 1)
    assert "α, chosen" in copy.read_text(encoding="utf-8")
    assert lab.page.errors == []


def test_a_read_only_notebook_is_left_alone(lab):
    def read_only(route):  # root may write to any file, so the server's answer is changed
        reply = route.fetch()
        route.fulfill(response=reply, json=reply.json() | {"writable": False})

    lab.page.route(f"**/api/contents/{FIRST.name}?*", read_only)
    lab.open(FIRST.name)
    assert lab.page.evaluate(f"{PANEL}.context.contentsModel.writable") is False
    count_saves(lab.page)
    run(lab, ANSWER.format("read-only"))
    assert_nothing_is_saved(lab.page)


@pytest.mark.sweep
def test_in_the_live_course_another_chapter_reads_what_was_checked(page, address):  # noqa: F811
    lab = opened(page, address, SECOND.name)
    published = {
        path.name: ["".join(cell["source"]) for cell in json.loads(path.read_bytes())["cells"]]
        for path in (FIRST, THIRD)
    }
    found = sources_in_kernel(page)
    assert sorted(found) == [path.name for path in chapters()]
    assert {name: found[name] for name in published} == published

    # The kernel that has read chapter 1 already must see each later version of it.
    for version in "first", "second and longer":
        lab.command("docmanager:open", path=f"notebooks/{FIRST.name}")
        page.wait_for_function(
            f"""{PANEL}.context.path.endsWith('{FIRST.name}')
            && {PANEL}.sessionContext.session?.kernel?.status === 'idle'""",
            timeout=300_000,
        )
        page.evaluate(f"{PANEL}.context.ready")
        count_saves(page)
        run(lab, ANSWER.format(version))
        page.evaluate("saves.length = 0")
        page.wait_for_function("saves.includes('completed')", timeout=5000)  # autosave takes 10 s
        lab.command("docmanager:open", path=f"notebooks/{SECOND.name}")
        page.wait_for_function(f"{PANEL}.context.path.endsWith('{SECOND.name}')")
        found = sources_in_kernel(page)
        assert ANSWER.format(version) in found[FIRST.name]
        assert found[THIRD.name] == published[THIRD.name]
    assert (page.outside, page.errors) == ([], [])
