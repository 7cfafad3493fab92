"""Chapter 13: choose a table of links with an upload button."""

import re
from itertools import count
from pathlib import Path
from typing import Any

import ipywidgets as widgets
from matplotlib.figure import Figure

from ..data.files import FileExists, write_bytes
from ..data.reading import read_network
from ..model.checks import InputError
from ..model.summary import as_html
from .style import png, still_bundle

MAX_UPLOAD = 10_000_000  # bytes; Jupyter's server drops the connection on a larger message


class Upload(widgets.VBox):
    """An upload button. `path` is the given file until one is uploaded, and then the saved upload.

    An upload is saved in `folder` under its own name, or a numbered one if that is taken.
    """

    def __init__(self, path: str | Path, folder: str | Path = "output") -> None:
        self.path, self.folder = Path(path), Path(folder)
        self.button = widgets.FileUpload(accept=".csv,.tsv,.txt,.xlsx", description="Your table")
        self.report = widgets.HTML(layout=widgets.Layout(height="110px", overflow="auto"))
        super().__init__([self.button, self.report])
        self.report.value = as_html(self._invitation())
        self.button.observe(self._received, "value")

    def _invitation(self) -> str:
        return f"Using {self.path.as_posix()}. Upload a file of up to {MAX_UPLOAD // 10**6} MB."

    def _received(self, change: Any) -> None:
        for file in change["new"]:
            try:
                self.path = self._saved(file["name"], bytes(file["content"]))
                network = read_network(self.path)
                outcome = f"It has {network.n:,} nodes and {network.m:,} links."
            except (InputError, OSError) as error:
                outcome = f"It cannot be read yet. {error}"
            self.report.value = as_html(
                f"Now using {self.path.as_posix()}. {outcome} Select the next cell and choose "
                "Run > Run Selected Cell and All Below. To keep it for Run All, put its path above."
            )

    def _saved(self, name: str, content: bytes) -> Path:
        safe = Path(re.sub(r"[^\w. -]", "_", re.split(r"[/\\]", name)[-1]).strip(". ") or "table")
        for attempt in count(1):
            numbered = safe if attempt == 1 else f"{safe.stem}-{attempt}{safe.suffix}"
            try:
                return write_bytes(self.folder / numbered, content)
            except FileExists:
                continue
        raise AssertionError("count() does not end")

    def _repr_mimebundle_(self, **kwargs: Any) -> Any:
        figure = Figure(figsize=(8, 0.8), dpi=100)
        figure.text(0.02, 0.6, "  Your table  ", bbox={"facecolor": "#eeeeee", "edgecolor": "grey"})
        figure.text(0.17, 0.6, "A still picture. Run the cell for the button.", style="italic")
        figure.text(0.015, 0.15, self._invitation(), parse_math=False)
        return (super()._repr_mimebundle_(**kwargs) or {}) | still_bundle(png(figure))

    def __repr__(self) -> str:
        return f"<Upload button, using {self.path.as_posix()}>"
