"""Rerun notebooks and store their outputs: python run.py refresh [chapter numbers]."""

import json
import platform
import sys
import time
from importlib.metadata import version
from pathlib import Path

import nbformat
import numpy as np
from nbformat import NotebookNode

from frmst_lib.data.files import write_text

from .notebooks import WIDGET, chapters, execute, read

RECORD = Path(__file__).with_name("refreshed_with.json")
LIBRARIES = "networkx", "numpy", "pandas", "scipy", "sympy"


def versions() -> dict[str, str]:
    """What, besides the course itself, can change a digit or the layout of an output."""
    python = ".".join(platform.python_version_tuple()[:2])
    system = {"platform": f"{platform.system()} {platform.machine()}", "python": python}
    system["instructions"] = " ".join(np.show_config("dicts")["SIMD Extensions"].get("found", []))
    return system | {name: version(name) for name in LIBRARIES}


def has_recorded_versions() -> bool:
    """Whether these are the versions with which all chapters were last refreshed."""
    return json.loads(RECORD.read_text(encoding="utf-8")) == versions()


def for_storage(notebook: NotebookNode) -> NotebookNode:
    """Keep each widget's picture in place of the widget, and nothing about this computer."""
    notebook.metadata.pop("widgets", None)
    notebook.metadata.language_info = {"name": "python", "pygments_lexer": "ipython3"}
    for cell in notebook.cells:
        if cell.source.startswith("# Figure: "):  # its first line is its text alternative
            cell.metadata.alt = cell.source.splitlines()[0].removeprefix("# Figure: ")
        for output in list(cell.get("outputs", [])):
            data = output.get("data", {})
            data.pop(WIDGET, None)
            if data == {"text/plain": ""}:
                cell.outputs.remove(output)  # a finished progress line
        if cell.cell_type == "code":
            cell.outputs = _with_joined_streams(cell.outputs)
    return notebook


def _with_joined_streams(outputs: list[NotebookNode]) -> list[NotebookNode]:
    """Only neighbours are joined, so that what is printed after a table stays after it."""
    joined: list[NotebookNode] = []
    for output in outputs:
        if joined and output.output_type == "stream" and joined[-1].get("name") == output.name:
            joined[-1].text += output.text
        else:
            joined.append(output)
    return joined


def main(prefixes: list[str]) -> None:
    """Refresh the chapters named by number, or all."""
    paths = chapters([prefix.zfill(2) for prefix in prefixes])
    if not paths:
        sys.exit(f"No chapter starts with {' or '.join(prefixes)}.")
    for path in paths:
        started = time.perf_counter()
        write_text(path, nbformat.writes(for_storage(execute(read(path)))) + "\n", overwrite=True)
        seconds, size = time.perf_counter() - started, path.stat().st_size / 1000
        print(f"{path.name:<36} {seconds:4.0f} s {size:5.0f} kB", flush=True)
    if paths == chapters():
        write_text(RECORD, json.dumps(versions(), indent=2) + "\n", overwrite=True)
    elif not has_recorded_versions():
        print("The other chapters were stored with other versions. Refresh all before you commit.")


if __name__ == "__main__":
    main(sys.argv[1:])
