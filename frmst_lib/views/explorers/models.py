"""Chapters 4 and 5: the best tree as the level and the goal change."""

import numpy as np
from matplotlib.figure import Figure

from ...model.goal import Goal
from ...model.problem import MEASURES, Problem
from ...model.summary import percent
from ...solve import solve
from ..plots import draw_network
from ..style import BLUE, GREY, INK, RED
from .base import Explorer, slider


def best_tree_explorer(problem: Problem, mark: str = "") -> Explorer:
    """Sliders for h and the goal, over the best tree and the distribution of its cost.

    The tree's links of the group `mark` are labelled.
    """
    network, goal = problem.network, problem.goal
    usual, width = network.mean_cost_tree(), goal.none - goal.full
    y = np.linspace(goal.full - 2 * width, goal.none + 1.3 * width, 400)

    def draw(figure: Figure, h: float, g1: float) -> None:
        now = problem.replace(level=h, goal=Goal(g1, g1 + width))
        best = solve(now).tree
        graph, curves = figure.subplots(1, 2)
        marks = {j: network.groups[j] for j in best if network.groups and network.groups[j] == mark}
        title = "Best tree (bold: added; dashed: dropped)"
        draw_network(network, best, graph, title=title, size=8.5, against=usual, labels=marks)
        for name, tree, colour in ("best", best, BLUE), ("mean-cost", usual, RED):
            mean, variance = now.moments(tree)
            density = np.exp(-((y - mean) ** 2) / (2 * variance)) / np.sqrt(2 * np.pi * variance)
            curves.plot(y, density, label=f"{name}: {percent(now.probability(tree))}")
            curves.fill_between(y, density, where=y <= now.g, color=colour, alpha=0.15)
        curves.axvline(now.g, color=INK, linestyle=":", label=f"g = {now.g:,.0f}")
        curves.set(xlabel="end of the cost's level cut", ylabel="density", yticks=[])
        curves.legend(loc="upper left", fontsize=9)

    limits = goal.full - width, goal.full + width
    return Explorer(
        draw,
        h=slider("level h", problem.level, 0.05, 1, 0.05),
        g1=slider("goal g1", goal.full, *limits, width / 35),
    )


def measures_explorer(problem: Problem) -> Explorer:
    """The best probability under each measure against h, and the two best trees at one h."""
    levels = np.linspace(0.05, 1, 20)
    results = {
        measure: [solve(problem.replace(measure=measure, level=h)) for h in levels]
        for measure in MEASURES
    }

    def draw(figure: Figure, h: float) -> None:
        at = int(np.abs(levels - h).argmin())
        curves, *graphs = figure.subplots(1, 3)
        hopeful = results["possibility"][at].tree
        for (measure, found), ax in zip(results.items(), graphs, strict=True):
            curves.plot(levels, [result.probability for result in found], label=measure)
            curves.plot(levels[at], found[at].probability, "o", color=INK)
            tree, title = found[at].tree, f"{measure}: {percent(found[at].probability)}"
            draw_network(problem.network, tree, ax, title=title, size=7, against=hopeful)
        curves.axvline(levels[at], color=GREY, linewidth=1)
        curves.set(xlabel="level h", ylabel="best probability", ylim=(0, 1.04))
        curves.legend(loc="lower left")

    return Explorer(draw, h=slider("level h", problem.level, 0.05, 1, 0.05))
