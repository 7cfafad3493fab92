"""Starting Jupyter, and working a notebook, its widgets and its slides."""

import json
import os
import subprocess
import sys
import time
from contextlib import contextmanager

import nbformat
from playwright.sync_api import expect

PANEL = "jupyterapp.shell.currentWidget"
MINUTES = 60_000
RUN_EACH_CELL_BEFOREHAND = """
from IPython import get_ipython
from IPython.utils.capture import capture_output

def run_beforehand(cell):
    with capture_output(stderr=False):
        get_ipython().run_cell(cell.raw_cell, silent=True)  # a silent run calls no such hook

get_ipython().events.register("pre_run_cell", run_beforehand)
"""


@contextmanager
def jupyter(home, *module):
    """Run a module that starts a Jupyter server, and yield what the server says of itself."""
    places = {f"JUPYTER_{name}_DIR": str(home / name) for name in ("CONFIG", "DATA", "RUNTIME")}
    command = [sys.executable, "-m", *module, "--no-browser", "--expose-app-in-browser"]
    with (home / "log").open("w") as log:
        process = subprocess.Popen(command, env=os.environ | places, stdout=log, stderr=log)
    try:
        for _ in range(600):
            written = any(file.stat().st_size for file in home.glob("RUNTIME/jpserver-*.json"))
            running = written and "is running at" in (home / "log").read_text()
            if running or process.poll() is not None:
                break
            time.sleep(0.1)
        files = list(home.glob("RUNTIME/jpserver-*.json"))
        assert files, (home / "log").read_text()
        yield json.loads(files[0].read_text())
    finally:
        process.terminate()
        process.wait(60)


class Lab:
    """One notebook, open in JupyterLab."""

    def __init__(self, page, server):
        self.page, self.server = page, server

    def open(self, name=None):
        """Open a notebook, or whatever the server opens by itself."""
        path = f"lab/tree/{name}?reset&" if name else "?"
        self.visit(f"{self.server['url']}{path}token={self.server['token']}")

    def visit(self, address):
        self.page.goto(address)
        kernel = f"window.{PANEL.replace('.', '?.')}?.sessionContext?.session?.kernel"
        self.page.wait_for_function(f"{kernel}?.connectionStatus === 'connected'")
        self.page.evaluate(f"{kernel}.info")
        self.page.locator("#jupyterlab-splash").wait_for(state="detached")

    def write(self, name, *sources):
        cells = [nbformat.v4.new_code_cell(source) for source in sources]
        kernel = {"kernelspec": {"name": "python3", "display_name": "Python 3"}}
        notebook = nbformat.v4.new_notebook(cells=cells, metadata=kernel)
        nbformat.write(notebook, os.path.join(self.server["root_dir"], name))

    def command(self, name, **arguments):
        call = "async ([name, args]) => { await jupyterapp.commands.execute(name, args) }"
        self.page.evaluate(call, [name, arguments])

    def run_all(self):
        self.command("notebook:run-all-cells")
        cells = self.page.evaluate(f"{PANEL}.model.toJSON().cells")
        assert all(c["execution_count"] for c in cells if c["cell_type"] == "code" and c["source"])
        assert not [o for c in cells for o in c.get("outputs", []) if o["output_type"] == "error"]

    def run_each_cell_twice(self):
        """Run All, with each cell run twice in a row. Return {a code cell's position: outputs}.

        The kernel does the repeating, since Jupyter is slow to run cells one at a time. The
        outputs are those of the second run, with any error or warning of the first.
        """
        self.python(f"exec({RUN_EACH_CELL_BEFOREHAND!r}, {{}})")
        self.command("notebook:run-all-cells")
        cells = self.page.evaluate(f"{PANEL}.model.toJSON().cells")
        return {i: cell["outputs"] for i, cell in enumerate(cells) if cell["cell_type"] == "code"}

    def scroll_to(self, index):
        """Scroll to a cell, and return it.

        Jupyter adds cells to the page in idle moments. Asked for one that is still missing after
        ten seconds, as on a busy machine, it stays where it is and reports no error.
        """
        cell = f"{PANEL}.content.widgets.at({index})"
        self.page.wait_for_function(f"{cell}.node.isConnected", timeout=3 * MINUTES)
        found = self.page.evaluate(
            f"""async () => {{
              const [book, cell] = [{PANEL}.content, {cell}];
              await book.scrollToItem(book.widgets.indexOf(cell), "start");
              return (cell.node.dataset.found ??= crypto.randomUUID());
            }}"""
        )
        return self.page.locator(f"[data-found='{found}']")

    def cell(self, text):
        """Scroll to the first code cell that holds this text, and return its output."""
        index = self.page.evaluate(
            f"""(text) => {PANEL}.content.widgets.findIndex(
              ({{model}}) => model.type === "code" && model.sharedModel.source.includes(text)
            )""",
            text,
        )
        assert index >= 0, f"no code cell holds {text!r}"
        return self.scroll_to(index).locator(".jp-OutputArea").first

    def python(self, expression):
        """The value of an expression in the notebook's kernel."""
        text = self.page.evaluate(
            f"""async (value) => {{
              const request = {{code: "", silent: true, user_expressions: {{value}}}};
              const {{kernel}} = {PANEL}.sessionContext.session;
              const reply = await kernel.requestExecute(request).done;
              return reply.content.user_expressions.value.data["text/plain"];
            }}""",
            f"__import__('json').dumps({expression}).encode().hex()",
        )
        return json.loads(bytes.fromhex(text.strip("'")))

    def until(self, expression, expected):
        """Wait for a change in the browser to reach the kernel."""
        for _ in range(100):
            if (value := self.python(expression)) == expected:
                break
            time.sleep(0.1)
        assert value == expected


def work_every_control(output):
    picture = output.locator("img.widget-image")
    picture.scroll_into_view_if_needed()
    expect(picture).to_have_js_property("naturalWidth", 860)
    pixels = """(image) => {
      const canvas = Object.assign(document.createElement("canvas"), {width: 860, height: 360});
      canvas.getContext("2d").drawImage(image, 0, 0);
      return canvas.toDataURL();
    }"""
    size = output.evaluate("(output) => output.scrollHeight")
    controls = output.locator("button, select, [type=checkbox], .noUi-target").all()
    assert controls
    for control in controls:
        before, source = picture.evaluate(pixels), picture.get_attribute("src")
        match control.evaluate("(control) => control.tagName"):
            case "BUTTON" | "INPUT":
                control.click()
            case "SELECT":
                control.select_option(
                    label=control.locator("option:not(:checked)").first.inner_text()
                )
            case _:
                track, handle = (
                    control.bounding_box(),
                    control.locator(".noUi-handle").bounding_box(),
                )
                share = 0.3 if handle["x"] > track["x"] + track["width"] / 2 else 0.8
                control.click(position={"x": share * track["width"], "y": track["height"] / 2})
        expect(picture).not_to_have_attribute("src", source)
        picture.evaluate("(image) => image.decode()")
        assert picture.evaluate(pixels) != before
        assert output.evaluate("(output) => output.scrollHeight") == size
    assert output.locator("img").count() == 1


def work_every_widget(slide):
    for stepper in slide.locator(".frmst-stepper").all():
        step, forward = stepper.get_attribute("data-step"), "[data-control=next]"
        at_end = stepper.locator(forward).get_attribute("aria-disabled") == "true"
        stepper.locator("[data-control=back]" if at_end else forward).click()
        expect(stepper).not_to_have_attribute("data-step", step)
    for explorer in slide.locator(".frmst-explorer").all():
        work_every_control(explorer)
    for pad in slide.locator(".frmst-scratchpad").all():
        pad.get_by_label("lines").fill("(a + b)^2\na^2 + b^2")
        expect(pad.locator(".frmst-report")).to_contain_text("Refuted", ignore_case=True)


def slide_number(page):
    """Which slide is up, and how many there are, once it is drawn."""
    footer = page.locator(".frmst-slide[data-drawn] > footer").inner_text()
    return tuple(int(part) for part in footer.split("/"))
