"""Chapters 4 and 5: the best tree as the level and the goal change."""

import math
from collections.abc import Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from ...model.checks import Floats
from ...model.goal import Goal
from ...model.network import Network
from ...model.problem import MEASURES, Problem
from ...model.summary import percent
from ...solve import solve
from ..plots import draw_network, write_along
from ..style import BLUE, GREY, INK, RED
from .base import Explorer, TallExplorer, slider


def stretched(goal: Goal, full: float, none: float) -> Goal:
    """A goal with the same curve, fitted between other limits."""
    if goal.curve is None:
        return Goal(full, none)
    return Goal(
        full, none, lambda y: goal.membership(np.interp(y, [full, none], [goal.full, goal.none]))
    )


def best_tree_explorer(problem: Problem, mark: str = "") -> Explorer:
    """Sliders for h and the goal, over the best tree and the distribution of its cost.

    The tree's links of the group `mark` are labelled.
    """
    network, goal = problem.network, problem.goal
    usual, width = network.mean_cost_tree(), goal.none - goal.full
    y = np.linspace(goal.full - 2 * width, goal.none + 1.3 * width, 400)

    def draw(figure: Figure, h: float, g1: float) -> None:
        now = problem.replace(level=h, goal=stretched(goal, g1, g1 + width))
        best = solve(now).tree
        graph, curves = figure.subplots(1, 2)
        title = "Best tree (thickest: added; dashed: removed)"
        draw_network(network, best, graph, title=title, size=8.5, against=usual)
        _label_group(network, best, mark, graph)
        for name, tree, colour, dashes in (
            ("best", best, BLUE, "-"),
            ("mean-cost", usual, RED, "--"),
        ):
            label = f"{name}: {percent(now.probability(tree))}"
            _draw_density(curves, y, *now.moments(tree), now.g, colour, dashes, label)
        curves.axvline(now.g, color=INK, linestyle=":", label=f"g = {now.g:,.0f}")
        side = "left" if now.measure == "possibility" else "right"
        curves.set(xlabel=f"{side} end W of the α-cut", ylabel="probability density", yticks=[])
        curves.legend(loc="upper left", fontsize=9)

    limits = goal.full - width, goal.full + width
    return Explorer(
        draw,
        h=slider("level h", problem.level, 0.05, 1, 0.05),
        g1=slider("goal g1", goal.full, *limits, width / 35),
    )


def _label_group(network: Network, tree: Sequence[int], group: str, ax: Axes) -> None:
    for j in tree:
        if network.groups and network.groups[j] == group:
            write_along(network, j, str(group), ax)


def _draw_density(
    ax: Axes,
    y: Floats,
    mean: float,
    variance: float,
    g: float,
    colour: str,
    dashes: str,
    label: str,
) -> None:
    """A normal density, shaded up to g. A cost that is certain is a vertical line."""
    if variance == 0:
        ax.axvline(mean, color=colour, linestyle=dashes, label=label)
        return
    sd = math.sqrt(variance)
    y = np.unique([*y, g, *np.linspace(mean - 3 * sd, mean + 3 * sd, 61)])
    density = np.exp(-(((y - mean) / sd) ** 2) / 2) / (sd * math.sqrt(2 * math.pi))
    ax.plot(y, density, color=colour, linestyle=dashes, label=label)
    ax.fill_between(y[y <= g], density[y <= g], color=colour, alpha=0.15)


def measures_explorer(problem: Problem, mark: str = "leased") -> Explorer:
    """The best probability under each measure against h, and the two best trees at one h.

    The trees' links of the group `mark` are labelled.
    """
    levels = np.linspace(0.05, 1, 20)
    if math.isinf(problem.right_shape.pseudo_inverse(0)):  # necessity has no model at h = 1
        levels = levels[:-1]
    results = {
        measure: [solve(problem.replace(measure=measure, level=h)) for h in levels]
        for measure in MEASURES
    }

    def draw(figure: Figure, h: float) -> None:
        at = int(np.abs(levels - h).argmin())
        axes = figure.subplot_mosaic("PN;CC", height_ratios=(2.3, 1))
        curves, graphs = axes["C"], (axes["P"], axes["N"])
        optimists = results["possibility"][at].tree
        for (measure, found), ax in zip(results.items(), graphs, strict=True):
            curves.plot(levels, [result.probability for result in found], label=measure)
            curves.plot(levels[at], found[at].probability, "o", color=INK)
            tree, title = found[at].tree, f"Best for {measure}: {percent(found[at].probability)}"
            title += "\n(thickest: added; dashed: removed)" if tree != optimists else "\n"
            draw_network(problem.network, tree, ax, title=title, size=9, against=optimists)
            _label_group(problem.network, tree, mark, ax)
        curves.axvline(levels[at], color=GREY, linewidth=1)
        curves.set(xlabel="level h", ylabel="best probability", ylim=(0, 1.04))
        curves.legend(loc="lower left")

    return TallExplorer(draw, h=slider("level h", problem.level, 0.05, round(levels[-1], 2), 0.05))
