"""Chapters 2 and 3: a fuzzy random cost, and its two degrees."""

import ipywidgets as widgets
import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from ...model.checks import Floats, InputError
from ...model.fuzzy import FuzzyNumber
from ...model.goal import Goal
from ...model.shapes import SHAPES
from ..style import BLUE, GREEN, INK, ORANGE
from .base import Explorer, choice, slider


def fuzzy_cost_explorer() -> Explorer:
    """A fuzzy number with its α-cut, and five scenarios of a fuzzy random variable."""
    window = 2, 44

    def draw(
        figure: Figure, L: str, R: str, left: float, right: float, sd: float, h: float, new: int
    ) -> None:
        one, many = figure.subplots(1, 2, sharey=True)
        cost = FuzzyNumber(22, left, right, L, R)
        y = _costs(window, cost)
        one.plot(y, cost.membership(y))
        low, high = cost.cut(h)
        one.plot([low, high], [h, h], "|-", color=INK, markersize=12)
        title = f"A fuzzy number\nα-cut at level {h:g}: [{low:.1f}, {high:.1f}]"
        one.set(title=title, ylabel="membership degree")
        draws = np.random.default_rng(new + 21).standard_normal((5, 3))  # the first lie well apart
        for number, noise in enumerate(draws, 1):
            spreads = np.maximum(np.array([left, right]) * (1 + 0.06 * sd * noise[1:]), 0)
            drawn = FuzzyNumber(22 + sd * noise[0], spreads[0], spreads[1], L, R)
            y = _costs(window, drawn)
            many.plot(y, drawn.membership(y), lw=1.5)
            many.text(drawn.center, 1.02, rf"$\omega_{number}$", ha="center", size=9, clip_on=True)
        many.set(title=f"A fuzzy random variable\nin five scenarios (draw {new + 1})")
        for ax in one, many:
            ax.set(xlabel="cost", xlim=window, ylim=(0, 1.12))

    return Explorer(
        draw,
        left=slider("left spread", 2, 0, 8, 0.5),
        right=slider("right spread", 6, 0, 8, 0.5),
        sd=slider("randomness", 5, 0, 6, 0.5),
        h=slider("level h", 0.5, 0.1, 1, 0.1),
        L=choice("L", list(SHAPES)),
        R=choice("R", list(SHAPES)),
        new=widgets.Button(description="Draw new scenarios", layout=widgets.Layout(width="auto")),
    )


def _costs(window: tuple[float, float], cost: FuzzyNumber) -> Floats:
    """A grid with the centre on it, where a number with no spreads has its only point."""
    return np.union1d(np.linspace(*window, 2401), [cost.center])


def draw_degree(
    ax: Axes,
    cost: FuzzyNumber,
    goal: Goal,
    measure: str,
    window: tuple[float, float] | None = None,
) -> float:
    """Draw definition (2) or (7), and return the degree, as found on a fine grid.

    `window` is the range of costs on show. By default it fits the cost and the goal.
    """
    if measure not in ("possibility", "necessity"):
        raise InputError(f'The measure is "possibility" or "necessity", not {measure!r}.')
    if window is None:
        low, high = cost.cut(0.05)
        low, high = min(low, goal.full), max(high, goal.none)
        window = low - 0.3 * (high - low), high + 0.3 * (high - low)
    # Only on the goal's slope can the curves cross, so it gets a grid of its own.
    y = np.union1d(_costs(window, cost), np.linspace(goal.full, goal.none, 4001))
    wish, optimist = goal.membership(y), measure == "possibility"
    curve = cost.membership(y) if optimist else 1 - cost.membership(y)
    joint = np.minimum(curve, wish) if optimist else np.maximum(curve, wish)
    ties = np.flatnonzero(joint == (joint.max() if optimist else joint.min()))
    at = ties[np.abs(y[ties] - cost.center).argmin()]
    ax.plot(y, joint, "-", color=ORANGE, lw=8, alpha=0.45, label="min" if optimist else "max")
    ax.plot(y, curve, "-", color=BLUE, label=r"cost, $\mu_Y$" if optimist else r"$1 - \mu_Y$")
    ax.plot(y, wish, "--", color=GREEN, label=r"goal, $\mu_G$")
    ax.plot(y[at], joint[at], "o", color=INK, markersize=9)
    point = "highest point of min" if optimist else "lowest point of max"
    ax.set(title=f"{measure} {joint[at]:.2f}: {point}", xlabel="total cost y")
    ax.set(ylabel="membership degree", xlim=window, ylim=(-0.04, 1.25), yticks=[0, 0.5, 1])
    ax.legend(loc="upper center", ncols=3, fontsize=10, borderaxespad=0, columnspacing=1)
    return float(joint[at])


def degrees_explorer() -> Explorer:
    """Move the cost and the goal, and see both degrees."""

    def draw(figure: Figure, d: float, left: float, right: float, g1: float, width: float) -> None:
        for ax, measure in zip(figure.subplots(1, 2), ("possibility", "necessity"), strict=True):
            draw_degree(ax, FuzzyNumber(d, left, right), Goal(g1, g1 + width), measure, (60, 120))

    return Explorer(
        draw,
        d=slider("centre d", 89, 65, 115, 1),
        left=slider("left spread α", 14, 0, 20, 1),
        right=slider("right spread β", 8, 0, 20, 1),
        g1=slider("goal g1", 80, 65, 90, 1),
        width=slider("g0 − g1", 20, 1, 30, 1),
    )
