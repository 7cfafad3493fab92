"""Build the course as a static web site: python run.py site [folder] [--pyodide FOLDER]."""

import argparse
import shutil
import sys
import tempfile
from pathlib import Path

import nbformat
from nbformat import NotebookNode
from sphinx.cmd.build import build_main

import frmst_lib as fr
from frmst_lib.views.stepper import standalone_page

from . import live
from .notebooks import ROOT, WIDGET, chapters, execute, read
from .refresh import for_storage

FIRST_OPTIONAL = 12
SETTINGS = Path(__file__).with_name("site_settings")
LIVE = "live/lab/index.html?path=notebooks/"
MODULES = {
    "frmst_lib.data.examples": "Examples (``fr.examples``)",
    "frmst_lib.search": "The parts of the search",
    "frmst_lib.exact": "The parts of the proofs",
    "frmst_lib.views": "Figures and widgets",
}


def with_live_steppers(path: Path, pages: Path) -> NotebookNode:
    """A chapter in which each stepper is a frame onto its own self-contained page."""
    notebook = read(path)
    if not any("fr.Stepper(" in c.source for c in notebook.cells if c.cell_type == "code"):
        return notebook
    models = execute(notebook).metadata.widgets["application/vnd.jupyter.widget-state+json"][
        "state"
    ]
    for cell in notebook.cells:
        for output in cell.get("outputs", []):
            view = output.get("data", {}).get(WIDGET)
            if view and "your_tree" in (state := models[view["model_id"]]["state"]):
                name = f"{path.stem}-{cell.execution_count}.html"
                page = standalone_page(state["data"], state["step"], "The stepper")
                (pages / name).write_text(page, encoding="utf-8")
                frame = f'<iframe class="stepper" title="The stepper" src="../steppers/{name}"'
                output.data = {"text/html": f"{frame} allowfullscreen></iframe>"}
    return for_storage(notebook)


def chapter_page(path: Path, pages: Path) -> NotebookNode:
    """A chapter to read, with its ways to run under the title, and its pictures described."""
    notebook = with_live_steppers(path, pages)
    for cell in notebook.cells:
        if "alt" in cell.metadata:
            cell.metadata.mystnb = {"image": {"alt": cell.metadata.alt}}
    ways = (
        f'<p class="ways"><a href="../{LIVE}{path.name}">Run this chapter</a> '
        f'<a href="../live/files/notebooks/{path.name}" download>Download the notebook</a></p>'
    )
    notebook.cells.insert(1, nbformat.v4.new_markdown_cell(ways))
    return notebook


def api_reference() -> str:
    """A page of autodoc directives for every public name."""
    parts = ["API reference\n============="]
    for name in dir(fr):
        if callable(thing := getattr(fr, name)):
            kind = "class" if isinstance(thing, type) else "function"
            inherited = "\n   :inherited-members:" * (thing is fr.Network)
            parts.append(f".. auto{kind}:: frmst_lib.{name}{inherited}")
    for module, title in MODULES.items():
        repeated = ", ".join(dir(fr))
        options = f"   :imported-members:\n   :exclude-members: {repeated}"
        parts.append(f"{title}\n{'-' * len(title)}\n\n.. automodule:: {module}\n{options}")
    return "\n\n".join(parts) + "\n"


def front_page() -> str:
    """The README, and the navigation."""
    pages = [f"\nnotebooks/{path.stem}" for path in chapters()]
    lists = {
        "The main line": "".join(pages[:FIRST_OPTIONAL]),
        "Optional chapters": "".join(pages[FIRST_OPTIONAL:]),
        "Reference": ":glob:\n\ndocs/*\napi",
    }
    trees = (f"```{{toctree}}\n:caption: {k}\n:hidden:\n{v}\n```\n" for k, v in lists.items())
    title, rest = (ROOT / "README.md").read_text(encoding="utf-8").split("\n", 1)
    run = f'<p class="ways"><a href="{LIVE}{chapters()[0].name}">Run the tour in this browser</a>'
    return "\n".join([title, f"\n{run}</p>", rest, *trees])


def build(target: Path, pyodide: Path | None = None) -> int:
    """Write the site into a new or empty folder, or an earlier build. Return Sphinx's status."""
    if target.exists() and any(target.iterdir()) and not (target / "steppers").is_dir():
        sys.exit(f"{target} holds other files. Name a new or empty folder.")
    if pyodide is not None:
        live.check_release(pyodide)  # before the long work
    with tempfile.TemporaryDirectory() as scratch:
        source, pages = Path(scratch, "source"), target / "steppers"
        shutil.copytree(SETTINGS, source)
        shutil.copytree(ROOT / "docs", source / "docs")
        (source / "notebooks").mkdir()
        pages.mkdir(parents=True, exist_ok=True)
        for path in chapters():
            print(path.name, flush=True)
            nbformat.write(chapter_page(path, pages), source / "notebooks" / path.name)
        (source / "index.md").write_text(front_page(), encoding="utf-8")
        (source / "api.rst").write_text(api_reference(), encoding="utf-8")
        # Built aside, because myst-nb leaves its working files next to the output folder.
        options = ["-q", "-W", "--keep-going", "-d", f"{scratch}/trees"]
        status = build_main([*options, str(source), f"{scratch}/html"])
        shutil.copytree(f"{scratch}/html", target, dirs_exist_ok=True)
    live.build(target / "live", pyodide)
    (target / ".nojekyll").touch()  # or GitHub Pages hides _static
    return status


if __name__ == "__main__":
    parser = argparse.ArgumentParser(prog="python run.py site", description=__doc__)
    parser.add_argument("folder", type=Path, nargs="?", default=ROOT / "site")
    hosted = "an unpacked Pyodide release to host, so that the site asks nothing of other hosts"
    parser.add_argument("--pyodide", type=Path, metavar="FOLDER", help=hosted)
    options = parser.parse_args()
    if status := build(options.folder, options.pyodide):
        sys.exit(status)
    print(f"The site is in {options.folder}. To try it, with its live course:")
    print(f'python -m http.server --bind 127.0.0.1 --directory "{options.folder}"')
