"""Still figures of networks, trees and runs."""

import math
from collections.abc import Iterable, Mapping, Sequence
from itertools import groupby
from typing import Any

import matplotlib.pyplot as plt
import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import PathCollection
from matplotlib.lines import Line2D
from matplotlib.path import Path
from matplotlib.patheffects import withStroke
from matplotlib.ticker import MaxNLocator

from ..model.checks import Floats
from ..model.network import Network
from ..model.problem import Problem
from ..model.summary import percent
from ..search.trace import Trace
from .layout import HEIGHT, MAX_NAMED, WIDTH, layout, short_name
from .style import BAND_NAMES, BLUE, GREEN, GREY, INK, ORANGE, RED, phase_colours

TREE: dict[str, Any] = {"color": BLUE, "linewidth": 3.5}
ADDED: dict[str, Any] = {"color": GREEN, "linewidth": 6.5}
REMOVED: dict[str, Any] = {"color": RED, "linewidth": 3, "linestyle": (0, (2, 1.2))}
CYCLE: dict[str, Any] = {"color": ORANGE, "linewidth": 11, "alpha": 0.35}
PAGE = 60  # moves on the stepper's chart
HALO = [withStroke(linewidth=3, foreground="white")]  # keeps text legible over lines


def draw_network(
    network: Network,
    tree: Iterable[int] = (),
    ax: Axes | None = None,
    *,
    labels: Mapping[int, object] | Sequence[object] = (),
    added: Iterable[int] = (),
    removed: Iterable[int] = (),
    cycle: Iterable[int] = (),
    against: Iterable[int] | None = None,
    title: str = "",
    size: float = 10,
) -> Axes:
    """Draw all links thinly and the edges of `tree` in bold.

    `labels` are written on the edges. `added` edges are drawn bolder still, `removed` ones
    dashed, and those of a `cycle` with a halo. `against` is another tree, from which to
    work out what was added and removed. `size` is the size of the text.
    """
    ax = ax or plt.subplots(figsize=(5.2, 4))[1]
    places, tree = layout(network), set(tree)
    if against is not None:
        added, removed = tree - (other := set(against)), other - tree
    draw_edges(network, cycle, ax, **CYCLE)
    draw_edges(network, range(network.m), ax, color=GREY, linewidth=1 if network.m < 150 else 0.3)
    for edges, style in (tree, TREE), (added, ADDED), (removed, REMOVED):
        draw_edges(network, edges, ax, **style)
    dot = 45 if network.n <= MAX_NAMED else 16
    ax.scatter(places.nodes[:, 0], places.nodes[:, 1], s=dot, color=INK, zorder=3)
    text: dict[str, Any] = {"ha": "center", "va": "center", "parse_math": False, "zorder": 4}
    if network.n <= MAX_NAMED and size:
        sides = np.sign(places.names - places.nodes).astype(int)
        for node, place, (right, down) in zip(network.nodes, places.nodes, sides, strict=True):
            beside = {
                "ha": ("center", "left", "right")[right],
                "va": ("center", "top", "bottom")[down],
            }
            offset = np.array([right, -down]) * (3 if right and down else 5)
            style = text | beside | {"size": size, "path_effects": HALO}
            ax.annotate(short_name(node), place, offset, textcoords="offset points", **style)
    box = {"boxstyle": "round,pad=0.15", "facecolor": "white", "edgecolor": "none"}
    for j, label in labels.items() if isinstance(labels, Mapping) else enumerate(labels):
        x, y = places.middles[j]
        ax.text(x, y, str(label), size=size or 9, bbox=box, **text)
    ax.set(xlim=(0, WIDTH), ylim=(HEIGHT, 0), aspect="equal")
    ax.set_title(title, parse_math=False)
    ax.set_axis_off()
    return ax


def draw_edges(network: Network, edges: Iterable[int], ax: Axes, **style: Any) -> PathCollection:
    """Draw some edges in one style, on top of what `draw_network` drew."""
    codes = [Path.MOVETO] + [Path.CURVE4] * 3
    paths = [Path(layout(network).curves[j], codes) for j in edges]
    lines = PathCollection(paths, facecolors="none", edgecolors=style.pop("color"), **style)
    ax.add_collection(lines)
    return lines


def write_along(network: Network, edge: int, word: str, ax: Axes) -> None:
    """Write a word beside an edge and parallel to it, where a label on top would hide it."""
    places = layout(network)
    across, down = places.curves[edge][-1] - places.curves[edge][0]
    angle = (math.degrees(math.atan2(-down, across)) + 90) % 180 - 90
    offset = 8 * np.array([-math.sin(math.radians(angle)), math.cos(math.radians(angle))])
    style: dict[str, Any] = {"ha": "center", "va": "center", "size": 8, "parse_math": False}
    style["path_effects"] = HALO
    middle = places.middles[edge]
    ax.annotate(word, middle, offset, textcoords="offset points", rotation=angle, **style)


def legend_for(styles: Mapping[str, Mapping[str, Any]]) -> list[Line2D]:
    """Legend entries for named edge styles."""
    return [Line2D([], [], label=name, **{"linestyle": "-", **s}) for name, s in styles.items()]


def compare_trees(problem: Problem, trees: Mapping[str, Sequence[int]]) -> None:
    """Draw named trees side by side, and mark how the later ones differ from the first."""
    figure, axes = plt.subplots(1, len(trees), figsize=(9, 4), squeeze=False, layout="constrained")
    first = next(iter(trees.values()))
    for ax, (name, tree) in zip(axes[0], trees.items(), strict=True):
        draw_network(
            problem.network,
            tree,
            ax,
            against=first,
            title=f"{name}\nprobability {percent(problem.probability(tree))}",
            size=9 if len(trees) < 3 else 7.5,
        )
    styles = {"in the tree": TREE, "added": ADDED, "removed": REMOVED}
    figure.legend(handles=legend_for(styles), loc="outside lower center", ncols=3)


def run_values(trace: Trace) -> tuple[Floats, Floats]:
    """The current z and the best z after each move, with NaN where there is no spanning tree."""
    start = Trace(trace.problem, trace.start).current
    z = [start.z if start.is_tree else math.nan]
    z += [move.z if move.is_tree else math.nan for move in trace.moves]
    return np.array(z), np.fmax.accumulate(z)


def _plot_extra_edges(trace: Trace, shown: range, ax: Axes) -> None:
    """Add z beyond the boundary to a chart of the trees' z."""
    start = Trace(trace.problem, trace.start).current
    growth = [len(move.added) - len(move.removed) for move in trace.moves]
    part = slice(shown.start, shown.stop)
    extra = (np.cumsum([len(start.edges), *growth]) >= trace.problem.network.n)[part]
    if not extra.any():
        return
    z = np.array([start.z, *(move.z for move in trace.moves)])[part]
    x, trees = np.arange(len(z)) + shown.start, run_values(trace)[0][part]
    # In a long run the trees set the scale, or the oscillations would flatten all else.
    low, high = ax.set_ylim(ax.get_ylim()) if len(trace) > PAGE else (-math.inf, math.inf)
    within = (low < z) & (z < high)
    line: dict[str, Any] = {"color": INK, "linewidth": 1, "linestyle": ":", "zorder": 1.5}
    mark: dict[str, Any] = line | {"linestyle": "", "mfc": "w", "ms": 5 if len(x) <= 200 else 2.5}
    ax.plot(x, np.where(extra & within, z, trees), **line)
    ax.plot(x[extra & within], z[extra & within], marker="D", label="extra edges", **mark)
    for off, height, marker in (extra & (z <= low), 0.03, "v"), (extra & (z >= high), 0.88, "^"):
        edge = np.full(off.sum(), height)
        ax.plot(x[off], edge, marker=marker, transform=ax.get_xaxis_transform(), **mark)


def plot_run(
    trace: Trace,
    ax: Axes | None = None,
    *,
    moves: range | None = None,
    title: str = "",
    bands: bool = True,
) -> Axes:
    """Current and best z against the move number. Named `bands` mark the phases, if several.

    Trees are dots, and sets with extra edges, as in an oscillation, are hollow diamonds. In a run
    of over 60 moves the trees alone set the scale, and a triangle points to a z that is off it.
    Forests are left out, because their few edges cost little and so have a very high z.
    """
    ax = ax or plt.subplots()[1]
    shown = moves or range(len(trace) + 1)
    current, best = (values[shown.start : shown.stop] for values in run_values(trace))
    x = np.arange(len(current)) + shown.start
    dots = "." if len(x) <= 200 else ""
    ax.plot(x, current, color=INK, linewidth=1, linestyle="-", marker=dots, label="current tree")
    ax.step(x, best, where="post", color=BLUE, linestyle="--", label="best so far")
    _plot_extra_edges(trace, shown, ax)
    phases = [move.phase for move in trace.moves[max(shown.start - 1, 0) : shown.stop - 1]]
    colours, left = phase_colours(phases), max(shown.start, 1) - 0.5
    for phase, run in groupby(phases if bands and len(colours) > 1 else []):
        width = len(list(run))
        ax.axvspan(left, left + width, color=colours[phase], alpha=0.22, linewidth=0)
        letters = ax.bbox.width / ax.figure.dpi * 13 * width / len(x)  # that fit in the band
        name = next((name for name in BAND_NAMES.get(phase, [phase]) if len(name) < letters), "")
        style: dict[str, Any] = {"size": 8.5, "ha": "center", "va": "top", "parse_math": False}
        ax.text(left + width / 2, 0.98, name, transform=ax.get_xaxis_transform(), **style)
        left += width
    low, high = ax.get_ylim()
    ax.set(xlabel="move", ylabel="z", ylim=(low, high + 0.1 * (high - low)))
    ax.xaxis.set_major_locator(MaxNLocator(nbins=6, integer=True))
    ax.set_title(title, parse_math=False, pad=22)
    spacing: dict[str, Any] = {"columnspacing": 0.9, "handletextpad": 0.4, "handlelength": 1.7}
    ax.legend(loc="lower center", bbox_to_anchor=(0.48, 0.97), ncols=3, fontsize=9, **spacing)
    return ax
