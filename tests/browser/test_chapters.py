"""Each chapter in JupyterLab: its cells run twice, its widgets, its maths, and any slides."""

import json
import os
from contextlib import suppress
from itertools import cycle
from pathlib import Path

import pytest
from cells import calls_in, has_slides
from driving import slide_number, work_every_widget
from nbformat import from_dict, write
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook
from playwright.sync_api import TimeoutError as PlaywrightTimeout
from playwright.sync_api import expect

from frmst_lib.views.upload import MAX_UPLOAD
from tools.notebooks import WIDGET, chapters, read
from tools.refresh import for_storage

WIDGETS = ".jupyter-widgets, .frmst-stepper"
BAD_MATHS = """(text) => {
  const prose = text.cloneNode(true);
  prose.querySelectorAll("code, mjx-container").forEach((part) => part.remove());
  const errors = text.querySelector("mjx-merror, mjx-mtext[style*='color: red']");
  return Boolean(errors) || /[$\\\\]/.test(prose.textContent);
}"""
SMALLEST_SCALE = 0.85  # a slide that is too tall shrinks
FAULTS = """(slide) => {
  const wide = [...slide.querySelectorAll("pre, .jp-RenderedHTMLCommon, mjx-container[display]")]
    .filter((part) => part.scrollWidth > part.clientWidth + 2 && part.clientWidth);
  const prose = slide.cloneNode(true);
  prose.querySelectorAll(".output, code, mjx-container").forEach((part) => part.remove());
  return {
    "no title": !slide.querySelector("header h2"),
    "too wide": wide.length > 0,
    "bad maths": Boolean(slide.querySelector("mjx-merror")) || /[$\\\\]/.test(prose.textContent),
    "picture without words": Boolean(slide.querySelector("img:not([alt])")),
    "slider without a name": Boolean(slide.querySelector(".noUi-handle:not([aria-label])")),
  };
}"""


def test_the_course_opens_on_the_tour_and_next_changes_the_tree(lab, server):
    assert server["hostname"] == "127.0.0.1"
    assert lab.page.request.get(server["url"] + "api/contents").status == 403
    lab.open()
    expect(lab.cell("fr.Stepper").locator("img")).to_be_visible()  # a picture until it is run
    lab.run_all()
    expect(lab.page.get_by_role("heading", name="0. A tour")).to_be_in_viewport()
    stepper = lab.cell("fr.Stepper")
    expect(stepper.locator("[data-edge].chosen")).to_have_count(11)
    expect(stepper).not_to_contain_text("UNRIter")  # the counters mean nothing to a newcomer
    second_lease = stepper.locator("[data-edge='3'].chosen")
    expect(second_lease).to_have_count(1)
    stepper.get_by_role("button", name="Next ›").click()
    expect(second_lease).to_have_count(0)
    expect(stepper).to_contain_text("z rises to 1.579")
    assert not lab.page.outside


def present(lab, name):
    """Go through the slides by their keys, and return what is wrong with any."""
    page, faults = lab.page, {}
    page.evaluate("jupyterapp.shell.currentWidget.content.activeCellIndex = 0")
    page.get_by_text("Present", exact=True).click()
    slide, count = page.locator(".frmst-slide"), slide_number(page)[1]
    keys = cycle(["Space", "ArrowRight", "PageDown", "ArrowDown"])
    for number in range(1, count + 1):
        assert slide_number(page) == (number, count)
        page.wait_for_timeout(200)  # for formulas and widgets to take their size
        found = [fault for fault, there in slide.evaluate(FAULTS).items() if there]
        if float(scale := slide.get_attribute("data-scale")) < SMALLEST_SCALE:
            found.append(f"shrunk to {scale}")
        faults |= {number: found} if found else {}
        if folder := os.environ.get("FRMST_SCREENSHOTS"):
            page.screenshot(path=f"{folder}/{name[:2]}-{number:02}.png")
        work_every_widget(slide)
        page.keyboard.press("PageDown" if slide.locator(":focus").count() else next(keys))
    return faults


def kinds(outputs):
    """The MIME types of each output as `refresh` would store it, or the name of its stream."""
    cell = new_code_cell()
    cell.outputs = from_dict(outputs)
    notebook = for_storage(new_notebook(cells=[cell]))
    return [output.get("name") or sorted(output.data) for output in notebook.cells[0].outputs]


def faults_of_a_run(cells, run):
    """{a cell's position: what is wrong with its outputs}"""
    faults = {}
    for position, outputs in run.items():
        complaints = [o for o in outputs if "ename" in o or o.get("name") == "stderr"]
        unanswered = json.dumps(outputs).count("not answered yet") / 2  # as text and as HTML
        if complaints:
            faults[position] = complaints[0].get("ename") or complaints[0]["text"]
        elif kinds(outputs) != kinds(cells[position].outputs):
            faults[position] = "stored outputs are missing or stale"
        elif unanswered != len(calls_in("check", cells[position].source)):
            faults[position] = "an exercise does not start unanswered"
    return faults


def with_bad_maths(lab, cells):
    """The positions of the text cells in which a formula is not typeset, or has an error."""
    found = []
    for position, cell in enumerate(cells):
        if cell.cell_type == "markdown" and "$" in cell.source:
            text = lab.scroll_to(position).locator(".jp-RenderedMarkdown")
            with suppress(PlaywrightTimeout):  # typesetting takes a moment
                text.locator("mjx-container").first.wait_for(state="attached", timeout=10_000)
            found += [position] * text.evaluate(BAD_MATHS)
    return found


@pytest.mark.sweep
@pytest.mark.parametrize("path", chapters(), ids=lambda path: path.stem)
def test_a_chapter_runs_each_cell_twice_with_live_widgets_and_presents(lab, path):
    notebook = read(path)
    lab.open(path.name)
    run = lab.run_each_cell_twice()
    assert faults_of_a_run(notebook.cells, run) == {}
    for position, outputs in run.items():
        if any(WIDGET in output.get("data", {}) for output in outputs):
            output = lab.scroll_to(position).locator(".jp-OutputArea").first
            expect(output.locator(WIDGETS).first).to_be_visible()
            if not has_slides(notebook) or output.locator(".frmst-explorer").count():
                work_every_widget(output)  # the others are worked on their slides
    if has_slides(notebook):
        assert present(lab, path.name) == {}
    else:
        assert with_bad_maths(lab, notebook.cells) == []
    assert lab.page.locator("mjx-merror").count() == 0
    assert not lab.page.outside


def test_the_faults_of_a_chapter_are_noticed(lab):
    texts = ["Good: $x^2$.", "Bad: $x^2^3$.", r"Unknown: $\nosuch x$.", "Open: $x$ and $y."]
    warns_once = "if 'warnings' not in dir():\n    import warnings\n    warnings.warn('old')"
    fails_once = "count = globals().get('count', -1) + 1\n_ = 1 / count"
    sources = [warns_once, fails_once, "6 * 7", "queue = [1]", "_ = queue.pop()"]
    cells = [*map(new_markdown_cell, texts), *map(new_code_cell, sources)]
    kernel = {"kernelspec": {"name": "python3", "display_name": "Python 3"}}
    write(new_notebook(cells=cells, metadata=kernel), Path(lab.server["root_dir"], "faults.ipynb"))
    lab.open("faults.ipynb")
    faults = faults_of_a_run(cells, lab.run_each_cell_twice())
    assert "UserWarning: old" in faults.pop(4)
    assert faults == {
        5: "ZeroDivisionError",
        6: "stored outputs are missing or stale",
        8: "IndexError",
    }
    assert with_bad_maths(lab, cells) == [1, 2, 3]


def test_an_uploaded_table_carries_chapter_13(lab, tmp_path):
    table = tmp_path / "mine.csv"
    lab.open("13_your_network.ipynb")
    lab.run_all()
    output = lab.cell("views.Upload")

    def upload(content):
        table.write_bytes(content)
        with lab.page.expect_file_chooser() as chooser:
            output.locator("button").click()
        chooser.value.set_files(table)

    upload(b"x" * 2 * MAX_UPLOAD)  # sent whole, it would cut the connection
    expect(output).to_contain_text("mine.csv was not uploaded: it has 20,000,000 bytes")
    expect(output).to_contain_text("Still using data/island.xlsx")
    upload(b"from,to,cost\nA,B,dear\n")
    expect(output).to_contain_text("mine.csv cannot be read yet")
    expect(output).not_to_contain_text("Now using")
    upload(b"from,to,cost\n<b>A,B,4\nB,C,5\nC,<b>A,6\nC,$D$,1\n")
    expect(output).to_contain_text("4 nodes and 4 links")
    lab.page.evaluate(
        """() => {
          const book = jupyterapp.shell.currentWidget.content;
          book.activeCellIndex = book.widgets.findIndex(({node}) => node.dataset.found) + 1;
        }"""
    )
    lab.command("notebook:run-all-below")
    assert lab.python("result.edges") == [["<b>A", "B"], ["B", "C"], ["C", "$D$"]]
    expect(lab.cell("MEASURE =")).to_contain_text("<b>A–B")
    expect(lab.cell("def in_proportion")).to_contain_text("TRIVIAL: risk and vagueness")
    expect(lab.cell("links.sort_values")).to_contain_text("C–$D$")
