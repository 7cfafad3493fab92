"""The stepper: a debugger for the search. The drawing is done in the browser, by script/."""

import json
from collections.abc import Iterable
from html import escape
from pathlib import Path
from typing import Any

import anywidget
import traitlets

from ..data.files import write_text
from ..model.checks import InputError, whole
from ..search.result import Result
from ..search.state import Search
from ..search.trace import Moment, Trace
from .objective import Objective, Walk
from .script_data import script_data, shown_moves
from .still import still
from .style import png, still_bundle


def _read(*names: str) -> str:
    folder = Path(__file__).with_name("script")
    return "\n".join((folder / name).read_text(encoding="utf-8") for name in names)


# The parts are joined into one module, so there is no build step and nothing to fetch.
SCRIPT = _read(
    *("dom.js", "hints.js", "replay.js", "graph.js", "chart.js", "z_chart.js", "floor_chart.js"),
    *("panel.js", "game.js", "stepper.js", "page.js"),
)
STYLESHEET = _read("stepper.css")


class Stepper(anywidget.AnyWidget):
    """Step through a search, move by move.

    Parameters
    ----------
    run : Result, Search or Trace
    step : int, optional
        The move to open at.
    first : int
        The first move to load. A very long trace is shown a part at a time, and says so.
    objective : views.Objective, optional
        What a search of your own minimised, to be shown in place of z.
    extras : list of str, optional
        Which of "phases", "steps", "residence" and "your move" to show. By default, those that
        the trace has a use for.

    Attributes
    ----------
    step : int
        How many moves have been made. Set it to move the picture; it follows the controls too.
    your_tree : list of int
        The tree that the reader has reached in "Your move".

    Examples
    --------
    >>> stepper = fr.Stepper(fr.tabu_search(fr.examples.villages()))
    >>> stepper.step = 4
    >>> len(stepper.moment.edges)
    4
    """

    _esm = SCRIPT
    _css = STYLESHEET

    step = traitlets.CInt(0).tag(sync=True)
    your_tree = traitlets.List(traitlets.Int()).tag(sync=True)
    data = traitlets.Dict().tag(sync=True)

    def __init__(
        self,
        run: Result | Search | Trace,
        step: int | None = None,
        first: int = 0,
        *,
        objective: Objective | None = None,
        extras: Iterable[str] | None = None,
    ):
        if not isinstance(objective, Objective | None):
            raise InputError(f"objective must be a views.Objective(...), not {objective!r}.")
        if not isinstance(run, Result | Search | Trace):
            raise InputError(
                f"A Stepper shows a Result, a Search or a Trace, not a {type(run).__name__}."
            )
        trace = run if isinstance(run, Trace) else run.trace
        if trace is None:  # an exact method made no moves
            assert isinstance(run, Result)
            trace = Trace(run.problem, run.tree)
        if (first := whole("first", first)) > len(trace):
            raise InputError(f"first is {first:,}, but the trace has {len(trace):,} moves.")
        self.trace, self.shown = trace, shown_moves(trace, first)
        opening = self._checked(first if step is None else step)
        self._walk = Walk(trace, objective) if objective else None
        super().__init__(data=script_data(trace, self.shown, extras, self._walk), step=opening)

    @property
    def moment(self) -> Moment:
        """The search's state at the step on show: edges, z, best tree, tabu list, residence."""
        return self.trace.moment(self.step)

    def to_html(self, path: str | Path | None = None, *, overwrite: bool = False) -> str:
        """A page that steps offline with no kernel. It is also written to `path`, if given."""
        name = self.trace.problem.network.name
        page = standalone_page(self.data, self.step, f"Tabu search {name}".strip())
        if path is not None:
            write_text(path, page, overwrite=overwrite)
        return page

    @traitlets.validate("step")
    def _validate_step(self, proposal: Any) -> int:
        return self._checked(proposal["value"])

    def _checked(self, step: int) -> int:
        if step not in self.shown:
            raise InputError(f"step must lie from {self.shown[0]} to {self.shown[-1]}, not {step}.")
        return int(step)

    def _repr_mimebundle_(self, **kwargs: Any) -> Any:
        bundle, metadata = super()._repr_mimebundle_(**kwargs) or ({}, {})
        frame = self.data["frames"][self.step - self.shown.start]
        phases, steps = (name in self.data["extras"] for name in ("phases", "steps"))
        picture = png(still(self.trace, self.moment, frame, self._walk, phases, steps))
        return bundle | still_bundle(picture), metadata

    def __repr__(self) -> str:
        return f"<Stepper at move {self.step:,} of {len(self.trace):,}>"


def standalone_page(data: dict[str, Any], step: int, title: str) -> str:
    """The stepper's own script and data in one HTML page."""
    # With "<" escaped, no name in the data can close the script element.
    state = json.dumps({"data": data, "step": step}, separators=(",", ":")).replace("<", "\\u003c")
    return f"""<!doctype html>
<html lang="en" class="frmst-page">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>{escape(title)}</title>
<link rel="icon" href="data:,">
<style>{STYLESHEET}</style>
<body>
<script type="application/json" id="state">{state}</script>
<script type="module">{SCRIPT}
renderAlone(JSON.parse(document.getElementById("state").textContent), document.body);
</script>
</body>
</html>
"""
