"""Chapters 2 and 3: a fuzzy random cost, and its two degrees."""

import ipywidgets as widgets
import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from ...model.fuzzy import FuzzyNumber
from ...model.goal import Goal
from ...model.shapes import SHAPES
from ..style import BLUE, GREEN, INK, ORANGE
from .base import Explorer, choice, slider


def fuzzy_cost_explorer() -> Explorer:
    """Shapes and spreads on the left; on the right, outcomes with a random centre and spreads."""
    y = np.linspace(5, 40, 701)

    def draw(
        figure: Figure, L: str, R: str, left: float, right: float, sd: float, new: int
    ) -> None:
        one, many = figure.subplots(1, 2, sharey=True)
        cost = FuzzyNumber(22, left, right, L, R)
        one.plot(y, cost.membership(y))
        low, high = cost.cut(0.5)
        one.plot([low, high], [0.5, 0.5], "|-", color=INK, markersize=12)
        one.set(title=f"Fuzzy: the cut at 0.5 is [{low:.1f}, {high:.1f}]", ylabel="membership")
        for noise in np.random.default_rng(new + 1).standard_normal((5, 3)):
            spreads = np.maximum(np.array([left, right]) * (1 + 0.12 * sd * noise[1:]), 0)
            outcome = FuzzyNumber(22 + sd * noise[0], spreads[0], spreads[1], L, R)
            many.plot(y, outcome.membership(y), "-", color=BLUE, lw=1.5, alpha=0.7)
        many.set(title=f"Fuzzy and random: five outcomes (draw {new + 1})")
        for ax in one, many:
            ax.set(xlabel="cost", xlim=(y[0], y[-1]), ylim=(0, 1.05))

    return Explorer(
        draw,
        left=slider("left spread", 2, 0, 8, 0.5),
        right=slider("right spread", 6, 0, 8, 0.5),
        sd=slider("randomness", 3, 0, 6, 0.5),
        L=choice("L", list(SHAPES)),
        R=choice("R", list(SHAPES)),
        new=widgets.Button(description="Draw new outcomes", layout=widgets.Layout(width="auto")),
    )


def draw_degree(ax: Axes, cost: FuzzyNumber, goal: Goal, measure: str) -> float:
    """Draw definition (2) or (7) for costs from 60 to 120, and return the degree on that grid."""
    y = np.union1d(np.linspace(60, 120, 2401), [cost.center])
    wish, optimist = goal.membership(y), measure == "possibility"
    curve = cost.membership(y) if optimist else 1 - cost.membership(y)
    joint = np.minimum(curve, wish) if optimist else np.maximum(curve, wish)
    at = joint.argmax() if optimist else joint.argmin()
    ax.plot(y, joint, "-", color=ORANGE, lw=8, alpha=0.45, label="min" if optimist else "max")
    ax.plot(y, curve, "-", color=BLUE, label="cost" if optimist else "1 − cost")
    ax.plot(y, wish, "--", color=GREEN, label="goal")
    ax.plot(y[at], joint[at], "o", color=INK, markersize=9)
    point = "highest point of min" if optimist else "lowest point of max"
    ax.set(title=f"{measure} {joint[at]:.2f}: {point}", xlabel="total cost y", ylabel="membership")
    ax.set(xlim=(60, 120), ylim=(-0.04, 1.25), yticks=[0, 0.5, 1])
    ax.legend(loc="upper center", ncols=3, fontsize=10, borderaxespad=0, columnspacing=1)
    return float(joint[at])


def degrees_explorer() -> Explorer:
    """Move the cost and the goal, and see both degrees."""

    def draw(figure: Figure, d: float, left: float, right: float, g1: float, width: float) -> None:
        for ax, measure in zip(figure.subplots(1, 2), ("possibility", "necessity"), strict=True):
            draw_degree(ax, FuzzyNumber(d, left, right), Goal(g1, g1 + width), measure)

    return Explorer(
        draw,
        d=slider("centre d", 89, 65, 115, 1),
        left=slider("left spread α", 14, 0, 20, 1),
        right=slider("right spread β", 8, 0, 20, 1),
        g1=slider("goal g1", 80, 65, 90, 1),
        width=slider("g0 − g1", 20, 1, 30, 1),
    )
