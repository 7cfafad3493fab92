"""One frame of the stepper as a figure, for pages that cannot run the widget."""

import textwrap
from typing import Any

import matplotlib as mpl
import networkx as nx
import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from ..search.moves import NO_EDGE
from ..search.trace import Moment, Trace
from . import story
from .layout import MAX_NAMED, layout
from .objective import Walk
from .plots import ADDED, CYCLE, PAGE, REMOVED, TREE, draw_network, legend_for, plot_run
from .style import BLUE, GREY, INK, ORANGE, PURPLE, RED, STYLE


def still(
    trace: Trace,
    moment: Moment,
    frame: dict[str, Any],
    walk: Walk | None = None,
    phases: bool = True,
    steps: bool = True,
) -> Figure:
    """Draw a moment of a trace, with the words and rivals from its frame."""
    network = trace.problem.network
    with mpl.rc_context(STYLE | {"figure.constrained_layout.use": False}):
        figure = Figure(figsize=(9, 6.4 if walk else 4.9))
        says = textwrap.fill(frame["says"], 100, max_lines=3 if walk else 2)
        figure.text(0.01, 0.98, says, va="top", size=11.5, parse_math=False)

        graph = figure.add_axes((0, 0.12, 0.53, 0.76))
        added, dropped = frame["add"], frame["drop"]
        cycle = _cycle(trace, moment.edges, added, dropped)
        draw_network(
            network, moment.edges, graph, added=added, removed=dropped, cycle=cycle, size=9
        )
        box = {"boxstyle": "square,pad=0.2", "facecolor": "white", "edgecolor": PURPLE}
        square: dict[str, Any] = {"c": PURPLE, "marker": "s", "mfc": "w", "linestyle": ""}
        places, numbered = layout(network), network.n <= MAX_NAMED
        for edge, left in moment.tabu.items():
            if numbered:
                x, y = places.middles[edge]
                graph.text(x, y, str(left), ha="center", va="center", size=9, bbox=box)
            else:  # a box with a number would cover the nodes
                x, y = np.array([1, 3, 3, 1]) @ places.curves[edge] / 8
                graph.plot(x, y, ms=4.5, mew=1.5, **square)
        styles = {"tree": TREE, "enters": ADDED, "leaves": REMOVED, "cycle": CYCLE}
        if moment.tabu:
            styles["tabu: moves left" if numbered else "tabu"] = square
        figure.legend(
            handles=legend_for(styles), loc=(0.005, 0.05), ncols=5, fontsize=8.5, columnspacing=1
        )

        start = max(0, moment.index - PAGE // 2) if len(trace) > PAGE else 0
        shown = range(start, min(start + PAGE, len(trace)) + 1)
        heading = f"Move {moment.index:,} of {len(trace):,}: {frame['title']}"
        if walk:
            figure.text(0.01, 0.86, heading, weight="bold", parse_math=False)
            figure.text(0.01, 0.825, _standing(walk, moment.index), size=9.5, parse_math=False)
            graph.set_position((0, 0.1, 0.48, 0.7))
            charts = _plot_walk(figure, walk, shown)
        else:
            size = min(11, 460 / len(heading))
            figure.text(0.55, 0.84, heading, weight="bold", size=size, parse_math=False)
            chart = figure.add_axes((0.63, 0.13, 0.35, 0.32))
            charts = [plot_run(trace, chart, moves=shown, bands=phases)]
        if steps and frame["step"] is not None:
            _write_step(figure, graph, frame, 0.78 if walk else 0.84)
        _write_rivals(figure, trace, frame["rivals"], walk)
        for chart in charts:
            chart.axvline(
                moment.index, ymax=1 if walk else 0.88, color=RED, linewidth=1.5, zorder=1
            )
        hint = "This is a still picture of the stepper. Run the cell to step through the search."
        figure.text(0.01, 0.012, hint, color=GREY, style="italic", size=9)
    return figure


def _write_step(figure: Figure, graph: Axes, frame: dict[str, Any], y: float) -> None:
    """The paper's Step and its counters, above the map."""
    counters = zip(("NISmall", "NILarge", "k", "UNRIter"), frame["counters"], strict=False)
    figure.text(0.01, y, f"Step {frame['step']}", weight="bold")
    figure.text(0.09, y, "    ".join(f"{name} = {n}" for name, n in counters), size=9.5)
    left, bottom, width, _ = graph.get_position(original=True).bounds
    graph.set_position((left, bottom, width, y - 0.01 - bottom))


def _write_rivals(figure: Figure, trace: Trace, rivals: list[list[Any]], walk: Walk | None) -> None:
    """The table. Long moves take two lines, and smaller type if they must."""
    label = trace.problem.network.label
    columns = (0.5, 0.735, 0.815, 0.905) if walk else (0.55, 0.825, 0.905)
    top, pitch, room = (0.755, 0.045, 29) if walk else (0.795, 0.057, 34)
    text: dict[str, Any] = {"size": 8.5, "va": "center", "parse_math": False}
    if walk and rivals:
        for x, words in zip(columns, ("move", "score", walk.objective.names[1]), strict=False):
            figure.text(x, top + 0.035, words, style="italic", **text)
    moves = [[s + label(j) for s, j in zip("+−", r, strict=False) if j != NO_EDGE] for r in rivals]
    longest = max((len("  ".join(parts)) for parts in moves), default=0)
    for row, (parts, (_, _, value, mark, *constrained)) in enumerate(
        zip(moves, rivals, strict=True)
    ):
        cells = [f"z {story.number(float(value))}"]
        if walk:
            held = story.number(constrained[0], walk.digits[1]) + " ▽" * constrained[1]
            cells = [story.number(value, walk.digits[0]), held]
        y, move = top - pitch * row, "  ".join(parts)
        fitted: dict[str, Any] = {"size": 8 * min(1, room / max(map(len, parts))), "linespacing": 1}
        if longest <= room:
            figure.text(columns[0], y, move, **text)
        else:
            figure.text(columns[0], y, "\n".join(parts), **text | fitted)
        weight = "normal" if mark in ("", "tabu", "barred") else "bold"
        for x, words in zip(columns[1:], [*cells, story.MARKS.get(mark, "")], strict=True):
            figure.text(x, y, words, weight=weight, **text)


def _standing(walk: Walk, index: int) -> str:
    """The value, the best feasible one and the constrained quantity, in a line."""
    (name, held), (digits, held_digits) = walk.objective.names, walk.digits
    facts = [
        (name, walk.value[index], digits),
        ("best feasible", walk.best[index], digits),
        (held, walk.held[index], held_digits),
        ("floor", walk.objective.floor, held_digits),
    ]
    return "     ".join(f"{n} {'–' if np.isnan(v) else story.number(v, d)}" for n, v, d in facts)


def _plot_walk(figure: Figure, walk: Walk, shown: range) -> list[Axes]:
    """The constrained quantity against its floor, the value, and the weight if it changes."""
    x = np.array(shown)
    weight, below = np.where(np.isinf(walk.weight), np.nan, walk.weight)[x], walk.below[x]
    heights = [2, 2, 1] if len(set(walk.weight)) > 1 else [1, 1]
    place: dict[str, Any] = {"left": 0.6, "right": 0.98, "bottom": 0.09, "top": 0.49}
    grid = figure.add_gridspec(len(heights), height_ratios=heights, **place)
    charts: list[Axes] = list(np.ravel(np.array(grid.subplots(sharex=True))))
    hollow: dict[str, Any] = {"marker": "v", "mfc": "w", "ms": 5, "color": INK, "linestyle": ""}
    hatched: dict[str, Any] = {"fc": "none", "ec": ORANGE, "hatch": "///", "lw": 0, "alpha": 0.5}
    for ax, series in zip(charts, (walk.held[x], walk.value[x]), strict=False):
        ax.plot(x, series, color=INK, linewidth=1, linestyle="-", marker=".")
        (crossed,) = ax.plot(x[below], series[below], label="below the floor", **hollow)
        for start, stop in np.flatnonzero(np.diff([0, *below, 0])).reshape(-1, 2):
            ax.axvspan(x[0] + start - 0.5, x[0] + stop - 0.5, zorder=0, **hatched)
    floor = charts[0].axhline(walk.objective.floor, color=PURPLE, linestyle="-.", label="floor")
    (best,) = charts[1].step(x, walk.best[x], "--", where="post", c=BLUE, label="best feasible")
    for ax in charts[2:]:
        ax.step(x, weight, where="mid", color=INK, linewidth=1)
        if np.nanmin(weight, initial=np.inf) * 20 < np.nanmax(weight, initial=0) and weight.all():
            ax.set_yscale("log")
    for ax, name in zip(charts, (*walk.objective.names[::-1], "weight"), strict=False):
        ax.set_ylabel(name, size=9, parse_math=False)
        ax.tick_params(labelsize=8.5)
    figure.align_ylabels(charts)
    charts[-1].set_xlabel("move", size=9)
    charts[-1].xaxis.set_major_locator(MaxNLocator(nbins=6, integer=True))
    keys = [floor, best] + [crossed] * bool(below.any())
    spacing: dict[str, Any] = {"columnspacing": 0.9, "handletextpad": 0.4, "fontsize": 8.5}
    charts[0].legend(handles=keys, loc="lower center", bbox_to_anchor=(0.48, 1), ncols=3, **spacing)
    return charts


def _cycle(trace: Trace, edges: list[int], added: list[int], dropped: list[int]) -> list[int]:
    """Every edge on a cycle, counting a cycle that a single move has just broken."""
    single = len(added) <= 1 and len(dropped) <= 1
    graph = trace.problem.network.to_networkx([*edges, *dropped] if single else edges)
    bridges = [{u, v} for u, v in nx.bridges(graph)]
    return [edge for u, v, edge in graph.edges(keys=True) if {u, v} not in bridges]
