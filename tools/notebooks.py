"""Finding and running the chapters."""

import shutil
import tempfile
from pathlib import Path

import nbformat
from nbclient import NotebookClient
from nbformat import NotebookNode

ROOT = Path(__file__).resolve().parent.parent
FOLDER = ROOT / "notebooks"
WIDGET = "application/vnd.jupyter.widget-view+json"
TIME_LIMITS = Path(__file__).with_name("time_limits.py")


def chapters(prefixes: list[str] | None = None, folder: Path = FOLDER) -> list[Path]:
    """The notebooks in order, or those whose names start with one of the prefixes."""
    found = sorted(folder.glob("[0-9][0-9]_*.ipynb"))
    return [path for path in found if path.name.startswith(tuple(prefixes or [""]))]


def read(path: Path) -> NotebookNode:
    """A notebook as it is stored."""
    return nbformat.read(path, as_version=4)


def lay_out(target: Path, folder: Path = FOLDER) -> None:
    """Copy what a chapter reads: the data, and the chapters that the program is loaded from."""
    shutil.copytree(folder / "data", target / "data")
    for path in chapters(["07", "08", "09", "10", "11"], folder):
        shutil.copy(path, target)


def execute(notebook: NotebookNode) -> NotebookNode:
    """Run every cell in a fresh kernel, in a scratch folder. An error in a cell is raised.

    The step checker has as much time there as it has in the tests.
    """
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        lay_out(Path(folder))
        start = Path(folder, "lift_time_limits.py")
        lift = f"__import__('runpy').run_path({str(TIME_LIMITS)!r})['lift']()"
        start.write_text(lift, encoding="utf-8")
        client = NotebookClient(
            notebook,
            timeout=600,
            kernel_name="python3",
            record_timing=False,
            extra_arguments=["--IPKernelApp.log_level=ERROR", f"--IPKernelApp.exec_files={start}"],
            resources={"metadata": {"path": folder}},
        )
        return client.execute()
