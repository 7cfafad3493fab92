"""What shapes and goals have in common: each is a falling curve that we must invert."""

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from .checks import Floats, InputError, number

Curve = Callable[[Any], Any]


def evaluate(curve: Curve, points: ArrayLike) -> Floats:
    """Apply a curve to an array, even if it was written for one number at a time."""
    points = np.asarray(points, dtype=float)
    with np.errstate(over="ignore", under="ignore"):
        try:
            values = np.asarray(curve(points), dtype=float)
            if values.shape == points.shape:
                return values
        except (TypeError, ValueError):
            pass  # `math.exp`, `max` and `if` refuse arrays
        return np.array([curve(float(t)) for t in points.flat], dtype=float).reshape(points.shape)


def require_falling(name: str, points: Floats, values: Floats) -> None:
    """Refuse sampled values that do not start at 1 and fall strictly until they reach 0."""
    if np.isnan(values).any():
        raise InputError(f"{name} is NaN at {points[np.isnan(values)][0]:g}. Define it there.")
    if abs(values[0] - 1) > 1e-9:
        raise InputError(f"{name} must be 1 at {points[0]:g}, but it is {values[0]:g}.")
    change = np.diff(values)
    # Rounding flattens a curve that is very near 1 or 0, so a flat stretch counts only between.
    flat = (change == 0) & (values[1:] > 1e-9) & (values[1:] < 1 - 1e-9)
    bad = np.flatnonzero((change > 1e-12) | flat)
    if len(bad):
        raise InputError(
            f"{name} must be strictly decreasing until it reaches 0, but it does not fall "
            f"between {points[bad[0]]:g} and {points[bad[0] + 1]:g}."
        )


def last_where(holds: Callable[[float], bool], low: float, high: float) -> float:
    """Bisect for the point where a condition stops holding, to the last floating-point digit."""
    while low < (middle := (low + high) / 2) < high:
        low, high = (middle, high) if holds(middle) else (low, middle)
    return low


def level(h: float, *, zero: bool = False) -> float:
    """Check a membership level: it lies in (0, 1], or in [0, 1] if `zero` is allowed."""
    h = number("The level h", h)
    if not (0 < h <= 1 or (zero and h == 0)):
        raise InputError(f"The level h must lie in {'[' if zero else '('}0, 1], not {h:g}.")
    return h
