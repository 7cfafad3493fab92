"""The curves that a reader may put into chapters 4 and 5, with inverses worked out by hand."""

import math
from statistics import NormalDist

import numpy as np
import pytest
from runner import as_in_a_notebook, require_once, run_cell

LINE = "(g0 - y) / (g0 - g1)"
SHAPES = {
    "sp.cos(sp.pi*t/2)**2": lambda h: 2 / math.pi * math.acos(h**0.5),
    "sp.Max(0, 1 - t)": lambda h: 1 - h,
    "(1 - t)**2": lambda h: 1 - h**0.5,
    "1 - t**1.5": lambda h: (1 - h) ** (2 / 3),
    "sp.erfc(t)": lambda h: NormalDist().inv_cdf(1 - h / 2) / 2**0.5,
    "1 - 3*t**2 + 2*t**3": lambda h: 0.5 - math.sin(math.asin(2 * h - 1) / 3),
    "sp.Piecewise((1 - t/2, t < 1), (1.5 - t, t < 1.5), (0, True))": (
        lambda h: min(2 - 2 * h, 1.5 - h)
    ),
    "sp.Max(1 - 2*t, (1 - t)/2)": lambda h: max((1 - h) / 2, 1 - 2 * h),
    "1 - t**(p := 3)": lambda h: (1 - h) ** (1 / 3),
    "sp.exp(-t**2)": lambda h: (-math.log(h)) ** 0.5,
    "'1/(1 + t^2)'": lambda h: (1 / h - 1) ** 0.5,
}
GOALS = {
    f"sp.Piecewise((1, y <= g1), ({LINE}, y <= g0), (0, True))": lambda h: 100 - 20 * h,
    "(120 - y) / 30": lambda h: 120 - 30 * h,
    f"sp.sqrt({LINE})": lambda h: 100 - 20 * h**2,
    f"({LINE})**3": lambda h: 100 - 20 * h ** (1 / 3),
    "sp.log(g0/y) / sp.log(g0/g1)": lambda h: 100 * 0.8**h,
}


def with_curves(chapter, *changes, level=0.6):
    """The variables after the cell with `fr.derive`, changed, and the comparison that follows."""
    source = chapter.cell("fr.derive(").source
    for old, new in changes:
        require_once(old, source)
        source = source.replace(old, new)
    comparison = chapter.cell("sp.lambdify")
    variables = comparison.variables | {"level": level, "g_value": 100 - 20 * level}
    with as_in_a_notebook():
        return run_cell(f"{source}\n{comparison.source}", variables, "<other curves>").variables


def check_the_inequality(chapter, mean):
    """The definition, the inequality and the formula agree, for a W with this mean."""
    assert (chapter["by_definition"] == chapter["by_inequality"]).all()
    chance = NormalDist(mean, 5).cdf(100 - 20 * chapter["level"])
    assert chapter["by_definition"].mean() == pytest.approx(chance, abs=0.012)
    assert f"{chance:.3f}" in chapter.cell("by_inequality =").text.splitlines()[-1]
    assert len(chapter["differences"]) > 1 and max(chapter["differences"]) < 1e-9


def check_the_figure(chapter, end, height, verdicts):
    """In each panel, this `end` of the cost's α-cut lies on its curve, and passes or fails."""
    (figure,) = chapter.cell("# Figure: On the left").figures
    for ax, passes in zip(figure.axes, verdicts, strict=True):
        cost, goal, *_, cut, allowed = ax.lines
        W, g = cut.get_xdata()[end], allowed.get_xdata()[1]
        assert (g >= W) == passes == ("≥" in ax.get_title())
        assert np.interp(W, *cost.get_data()) == pytest.approx(height)
        assert np.interp(g, *goal.get_data()) == pytest.approx(0.6)
