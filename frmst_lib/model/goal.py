"""The fuzzy goal (section III)."""

from dataclasses import dataclass, field

import numpy as np
from numpy.typing import ArrayLike

from .checks import Floats, InputError, number
from .curves import Curve, evaluate, last_where, level, require_falling


@dataclass(frozen=True)
class Goal:
    """A budget with a soft edge.

    Parameters
    ----------
    full : float
        The paper's g1: any cost up to here meets the goal fully.
    none : float
        The paper's g0: no cost from here on meets it at all.
    curve : callable, optional
        The paper's g(y): continuous, and falling strictly from 1 at `full` to 0 at `none`.
        The default is a straight line.

    Examples
    --------
    >>> goal = fr.Goal(full=95, none=125)
    >>> float(goal.membership(110)), goal.pseudo_inverse(0.7)
    (0.5, 104.0)
    """

    full: float
    none: float
    curve: Curve | None = field(default=None, repr=False)

    def __post_init__(self) -> None:
        for name in ("full", "none"):
            object.__setattr__(self, name, number(f"The goal's `{name}`", getattr(self, name)))
        if self.full >= self.none:
            raise InputError(
                f"The goal needs full < none (g1 < g0), but full = {self.full:g} and "
                f"none = {self.none:g}. `full` is the lower cost, the one that satisfies fully."
            )
        if self.curve is not None:
            if not callable(self.curve):
                raise InputError(f"The goal's curve must be a function, not {self.curve!r}.")
            y = np.linspace(self.full, self.none, 257)
            values = evaluate(self.curve, y)
            require_falling("The goal's curve", y, values)
            if abs(values[-1]) > 1e-9:
                raise InputError(f"The goal's curve must be 0 at {y[-1]:g}, not {values[-1]:g}.")

    def membership(self, y: ArrayLike) -> Floats:
        """How well each cost y meets the goal, from 0 to 1."""
        inside = np.clip(np.asarray(y, dtype=float), self.full, self.none)
        if self.curve is None:
            return (self.none - inside) / (self.none - self.full)
        between = np.clip(evaluate(self.curve, inside), 0, 1)
        return np.where(inside == self.full, 1, np.where(inside == self.none, 0, between))

    def pseudo_inverse(self, h: float) -> float:
        """The highest cost that meets the goal to degree h: sup{y : membership(y) >= h}."""
        h = level(h)
        if h == 1:
            return self.full
        if self.curve is None:
            return self.none - h * (self.none - self.full)
        return last_where(lambda y: bool(self.membership(y) >= h), self.full, self.none)
