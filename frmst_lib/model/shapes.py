"""The shape functions L and R, which say how a fuzzy number falls away from its centre."""

import math
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import ArrayLike

from .checks import Floats, InputError
from .curves import Curve, evaluate, last_where, level, require_falling


@dataclass(frozen=True)
class Shape:
    """A shape function L(t) = max(0, l(t)) for t >= 0.

    Parameters
    ----------
    function : callable
        The paper's l: continuous and strictly decreasing, with l(0) = 1.
    name : str
        What summaries and messages call the shape.
    inverse : callable, optional
        The t at which l(t) = h. Without it, that t is found by bisection.

    Examples
    --------
    >>> cubic = fr.Shape(lambda t: 1 - t**3, "cubic")
    >>> float(cubic(0.5)), round(cubic.pseudo_inverse(0.875), 9)
    (0.875, 0.5)
    """

    function: Curve = field(repr=False)
    name: str = "custom"
    inverse: Curve | None = field(default=None, repr=False)

    def __post_init__(self) -> None:
        if not callable(self.function):
            raise InputError(f"A shape needs a function of t, not {self.function!r}.")
        t = np.linspace(0, 8, 513)
        require_falling(f"The shape {self.name!r}", t, self(t))
        if self.inverse and abs(self(self.inverse(0.3)) - 0.3) > 1e-9:
            raise InputError(
                f"The inverse of the shape {self.name!r} does not undo it at h = 0.3. "
                "Correct it, or leave it out."
            )

    def __call__(self, t: ArrayLike) -> Floats:
        """The membership at a distance of t spreads from the centre."""
        return np.maximum(evaluate(self.function, t), 0)

    def pseudo_inverse(self, h: float) -> float:
        """L*(h) = sup{t >= 0 : L(t) > h}, with L*(1) = 0. Infinite if L never falls to h."""
        h = level(h, zero=True)
        if h == 1:
            return 0.0
        if self.inverse:
            with np.errstate(divide="ignore"):
                return float(self.inverse(np.float64(h)))
        far = 1.0
        while self(far) > h:
            far *= 2
            if far > 1e30:
                return math.inf
        t = last_where(lambda t: bool(self(t) > h), 0, far)
        # A tail such as exp(-t) reaches 0 by rounding alone, long after it became negligible.
        return math.inf if h == 0 and self(0.9 * t) < 1e-13 else t


# Named functions, because a process pool cannot send a lambda to its workers.
def _linear(t: Floats) -> Floats:
    return 1 - t


def _quadratic(t: Floats) -> Floats:
    return 1 - t**2


def _quadratic_inverse(h: float) -> float:
    return math.sqrt(1 - h)


def _exponential(t: Floats) -> Floats:
    return np.exp(-t)


def _exponential_inverse(h: float) -> float:
    return float(-np.log(h))


def _gaussian(t: Floats) -> Floats:
    return np.exp(-(t**2))


def _gaussian_inverse(h: float) -> float:
    return math.sqrt(-np.log(h))


SHAPES = {
    "linear": Shape(_linear, "linear", _linear),
    "quadratic": Shape(_quadratic, "quadratic", _quadratic_inverse),
    "exponential": Shape(_exponential, "exponential", _exponential_inverse),
    "gaussian": Shape(_gaussian, "gaussian", _gaussian_inverse),
}

ShapeLike = Shape | str | Curve


def as_shape(shape: ShapeLike) -> Shape:
    """Accept a `Shape`, the name of a built-in one, or a bare function."""
    if isinstance(shape, Shape):
        return shape
    if callable(shape):
        return Shape(shape, getattr(shape, "__name__", "custom").replace("<lambda>", "custom"))
    if isinstance(shape, str) and shape.lower() in SHAPES:
        return SHAPES[shape.lower()]
    raise InputError(f"Unknown shape {shape!r}. Choose {', '.join(SHAPES)}, or give a function.")
