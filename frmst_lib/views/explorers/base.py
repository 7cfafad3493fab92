"""A widget that redraws one picture when a control changes."""

from collections.abc import Callable
from typing import Any

import ipywidgets as widgets
import matplotlib as mpl
from matplotlib.figure import Figure

from ..style import STYLE, png, still_bundle

SIZE = (8.6, 3.6)  # inches, at 100 dots each


class Explorer(widgets.VBox):
    """Controls above a picture of fixed size.

    Each explorer has its own controls and draws without pyplot, so two never interfere and no
    figure is left behind.

    Parameters
    ----------
    draw : callable
        Called as ``draw(figure, name=value, ...)`` with an empty figure.
    **controls : widgets
        A button's value is the number of times it has been clicked.
    """

    _height = SIZE[1]

    def __init__(self, draw: Callable[..., None], **controls: widgets.Widget) -> None:
        self._draw, self.controls = draw, controls
        self._clicks = dict.fromkeys(controls.values(), 0)
        shape = widgets.Layout(
            width=f"{SIZE[0] * 100:.0f}px", max_width="100%", object_fit="contain"
        )
        self.picture = widgets.Image(format="png", layout=shape)
        row = widgets.Box(list(controls.values()), layout=widgets.Layout(flex_flow="row wrap"))
        super().__init__([row, self.picture])
        self.add_class("frmst-explorer")
        for control in controls.values():
            if isinstance(control, widgets.Button):
                control.on_click(self._clicked)
            else:
                control.observe(self._redraw, "value")
        self._redraw()

    @property
    def values(self) -> dict[str, Any]:
        """What each control is set to."""
        return {name: getattr(c, "value", self._clicks[c]) for name, c in self.controls.items()}

    def _clicked(self, button: widgets.Button) -> None:
        self._clicks[button] += 1
        self._redraw()

    def _redraw(self, _: object = None) -> None:
        self.picture.value = self._render()

    def _render(self, caption: str = "") -> bytes:
        with mpl.rc_context(STYLE):
            figure = Figure(figsize=(SIZE[0], self._height + 0.3 * bool(caption)))
            self._draw(figure, **self.values)
            if caption:
                figure.suptitle(caption, size=9, style="italic", color="#595959", parse_math=False)
            return png(figure)

    def _repr_mimebundle_(self, **kwargs: Any) -> Any:
        names = ", ".join(control.description for control in self.controls.values())
        picture = self._render(f"A still picture. Run the cell for its controls: {names}.")
        return (super()._repr_mimebundle_(**kwargs) or {}) | still_bundle(picture)

    def __repr__(self) -> str:
        return f"<Explorer with controls {', '.join(self.controls)}>"


class TallExplorer(Explorer):
    """An explorer with space for two rows of plots."""

    _height = 6.2


def slider(name: str, value: float, low: float, high: float, step: float) -> widgets.FloatSlider:
    """A slider whose label is never cut short, and whose steps pass through its first value."""
    if value > low:  # the browser counts steps from the low end, and would move a value between
        low += round((value - low + 1e-9 * step) % step, 8)
    digits = 0 if step >= 1 else 1 if step >= 0.1 else 2
    options = {"min": low, "max": high, "step": step, "readout_format": f".{digits}f"}
    return widgets.FloatSlider(value=value, **options, **_labelled(name, 280))


def choice(name: str, options: Any, value: Any = None) -> widgets.Dropdown:
    """A drop-down list; it opens at its first option unless a value is given."""
    chosen = {} if value is None else {"value": value}
    return widgets.Dropdown(options=options, **chosen, **_labelled(name, 195))


def _labelled(name: str, width: int) -> dict[str, Any]:
    layout = widgets.Layout(width=f"{width}px")
    return {"description": name, "layout": layout, "style": {"description_width": "initial"}}
