"""Build the course as a static web site: python run.py site [folder]."""

import shutil
import sys
import tempfile
from pathlib import Path

import nbformat
from nbformat import NotebookNode
from sphinx.cmd.build import build_main

import frmst_lib as fr
from frmst_lib.views.stepper import standalone_page

from .notebooks import ROOT, WIDGET, chapters, execute, read
from .refresh import for_storage

SETTINGS = Path(__file__).with_name("site_settings")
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
    lists = {"Chapters": ":glob:\n\nnotebooks/*", "Reference": ":glob:\n\ndocs/*\napi"}
    trees = (f"```{{toctree}}\n:caption: {k}\n:hidden:\n{v}\n```\n" for k, v in lists.items())
    return "\n".join([(ROOT / "README.md").read_text(encoding="utf-8"), *trees])


def build(target: Path) -> int:
    """Write the site into a new or empty folder, or an earlier build. Return Sphinx's status."""
    if target.exists() and any(target.iterdir()) and not (target / "steppers").is_dir():
        sys.exit(f"{target} holds other files. Name a new or empty folder.")
    with tempfile.TemporaryDirectory() as scratch:
        source, pages = Path(scratch, "source"), target / "steppers"
        shutil.copytree(SETTINGS, source)
        shutil.copytree(ROOT / "docs", source / "docs")
        (source / "notebooks").mkdir()
        pages.mkdir(parents=True, exist_ok=True)
        for path in chapters():
            print(path.name, flush=True)
            nbformat.write(with_live_steppers(path, pages), source / "notebooks" / path.name)
        (source / "index.md").write_text(front_page(), encoding="utf-8")
        (source / "api.rst").write_text(api_reference(), encoding="utf-8")
        # Built aside, because myst-nb leaves its working files next to the output folder.
        options = ["-q", "-W", "--keep-going", "-d", f"{scratch}/trees"]
        status = build_main([*options, str(source), f"{scratch}/html"])
        shutil.copytree(f"{scratch}/html", target, dirs_exist_ok=True)
    return status


if __name__ == "__main__":
    folder = Path(sys.argv[1]) if sys.argv[1:] else ROOT / "site"
    if status := build(folder):
        sys.exit(status)
    print(f"Open {folder / 'index.html'}")
