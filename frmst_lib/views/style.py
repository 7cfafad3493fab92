"""The course's colours, from Okabe and Ito's colour-blind-safe palette, and its figure style."""

import base64
from io import BytesIO
from itertools import cycle
from typing import Any

import matplotlib as mpl
from cycler import cycler
from matplotlib.figure import Figure

BLUE, RED, GREEN, ORANGE = "#0072B2", "#D55E00", "#009E73", "#E69F00"
PURPLE, SKY, GREY, INK = "#CC79A7", "#56B4E9", "#9A9A9A", "#222222"

PHASES = {
    "start": GREY,
    "first improvement": SKY,
    "best improvement": BLUE,
    "small oscillation": "#F0E442",
    "large oscillation": ORANGE,
    "diversification": RED,
    "intensification": GREEN,
    "path relinking": PURPLE,
}

BAND_NAMES = {  # a chart's band shows the first of these that fits
    "first improvement": ("local search", "local"),
    "best improvement": ("tabu search", "tabu"),
    "small oscillation": ("small oscillation", "small"),
    "large oscillation": ("large oscillation", "large"),
    "diversification": ("diversification", "diversify"),
    "intensification": ("intensification", "intensify"),
    "path relinking": ("path relinking", "relink"),
}

STYLE: dict[Any, Any] = {
    "figure.figsize": (8, 3.4),
    "figure.dpi": 100,
    "figure.facecolor": "white",
    "figure.constrained_layout.use": True,
    "font.size": 11,
    "axes.titlesize": 12,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.prop_cycle": cycler(color=[BLUE, RED, GREEN, ORANGE, PURPLE, SKY])
    + cycler(linestyle=["-", "--", "-.", ":", (0, (6, 1, 1, 1, 1, 1)), (0, (8, 3))]),
    "lines.linewidth": 2,
    "legend.frameon": False,
}


def use_style() -> None:
    """Give every later figure the course's look: lines differ in dashes as well as in colour."""
    mpl.rcParams.update(STYLE)


def phase_colours(phases: list[str]) -> dict[str, str]:
    """A colour for each phase. One that the library does not know gets a colour not in use."""
    unused = [colour for name, colour in PHASES.items() if name not in phases and colour != GREY]
    spare = cycle(unused[::-1] or [GREY])
    return {phase: PHASES.get(phase) or next(spare) for phase in dict.fromkeys(phases)}


def png(figure: Figure) -> bytes:
    """The figure as a PNG of exactly its own size."""
    buffer = BytesIO()
    figure.savefig(buffer, format="png", dpi=figure.dpi, metadata={"Software": None})
    return buffer.getvalue()


def still_bundle(picture: bytes) -> dict[str, str]:
    """A PNG to go out with a widget, for the pages that cannot show the widget itself."""
    return {"image/png": base64.b64encode(picture).decode()}
