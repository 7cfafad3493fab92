"""A titled list of facts that reads well both in a terminal and in a notebook."""

from collections.abc import Sequence
from dataclasses import dataclass
from html import escape


@dataclass(frozen=True, repr=False)
class Summary:
    """Rows of (label, text), and warnings to set apart. All of it is shown as plain text."""

    title: str
    rows: Sequence[tuple[str, str]]
    warnings: Sequence[str] = ()

    def __repr__(self) -> str:
        width = max(len(label) for label, _ in self.rows)
        rows = [f"  {label:<{width}}  {text}" for label, text in self.rows]
        return "\n".join([self.title, *rows, *(f"  Warning: {text}" for text in self.warnings)])

    def _repr_html_(self) -> str:
        left = 'style="text-align:left;vertical-align:top"'
        rows = "".join(
            f"<tr><th {left}>{as_html(label)}</th><td {left}>{as_html(text)}</td></tr>"
            for label, text in self.rows
        )
        warnings = "".join(
            '<p style="border-left:4px solid #D55E00;padding-left:.6em">'
            f"<b>Warning.</b> {as_html(text)}</p>"
            for text in self.warnings
        )
        table = f'<table style="margin-left:0;font-size:inherit;table-layout:auto">{rows}</table>'
        return f"<div><b>{as_html(self.title)}</b>{table}{warnings}</div>"


class Summarised:
    """Lets an object show its summary as the value of a cell."""

    def summary(self) -> Summary:
        """The facts that a reader wants first."""
        raise NotImplementedError

    def __repr__(self) -> str:
        return repr(self.summary())

    def _repr_html_(self) -> str:
        return self.summary()._repr_html_()


def as_html(text: str) -> str:
    """Escape text for a notebook, where a pair of dollar signs would also start a formula."""
    return escape(text).replace("$", "<span>$</span>").replace("\\", "<span>\\</span>")


def percent(probability: float) -> str:
    """Format a probability without rounding it up to certainty or down to impossibility."""
    if 0.9995 <= probability < 1:
        return "over 99.9%"
    return "under 0.1%" if 0 < probability < 0.0005 else f"{probability:.1%}"
