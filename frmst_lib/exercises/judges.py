"""Ways to judge an answer: a number, a formula, a function, or a piece of the search."""

import cmath
import math
import re
from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from typing import Any

import numpy as np

from ..search import Parameters, Search
from ..search.trace import Trace
from .checker import Judge, Unanswered, Wrong

Slips = Sequence[tuple[Any, str]]  # well-known wrong answers, and what to say to each
Case = tuple[str, tuple[Any, ...]]  # a description, and the arguments
WHOLE_NUMBERS = {"g0": (95, 110), "g1": (70, 85), "d": (75, 95), "g": (95, 110), "m0": (70, 90)}
WHOLE_NUMBERS |= dict.fromkeys(["alpha", "beta", "r", "v0"], (2, 15))


def number(expected: Callable[[], float], tolerance: float = 0.005, slips: Slips = ()) -> Judge:
    """A number within `tolerance` of the one that `expected` works out."""

    def judge(answer: Any) -> None:
        try:
            value = float(answer)
        except (TypeError, ValueError):
            raise Wrong(f"The answer is one number, not a {type(answer).__name__}.") from None
        if abs(value - (right := expected())) <= tolerance:
            return
        for slip, advice in slips:
            if abs(value - slip) <= min(tolerance, 0.01 * abs(slip)):
                raise Wrong(advice)
        side = "no number" if math.isnan(value) else "too high" if value > right else "too low"
        near = " It is close, so check your rounding." * (abs(value - right) < 4 * tolerance)
        raise Wrong(f"{value:g} is {side}.{near}")

    return judge


def formula(expected: Callable[[], Any], slips: Slips = ()) -> Judge:
    """A sympy expression equal to the expected one. Symbols are matched by name.

    Equality is tested at seeded points that suit the symbols' meanings, since sympy cannot
    simplify roots and logarithms without knowing where the symbols lie.
    """

    def judge(answer: Any) -> None:
        import sympy as sp

        if not isinstance(answer, sp.Expr | int | float):
            raise Wrong(f"The answer is a sympy expression, not a {type(answer).__name__}.")
        answer, right = sp.sympify(answer), _parsed(expected())
        names = sorted({str(symbol) for symbol in right.free_symbols | answer.free_symbols})
        rng = np.random.default_rng(0)
        points = [{name: _sample(name, rng) for name in names} for _ in range(12)]

        def value(expression: Any, point: dict[str, float]) -> complex:
            return complex(
                expression.subs({s: point.get(str(s), 1) for s in expression.free_symbols})
            )

        def differs_at(other: Any) -> dict[str, float] | None:
            same = (cmath.isclose(value(answer, p), value(other, p), abs_tol=1e-9) for p in points)
            return next((p for p, equal in zip(points, same, strict=True) if not equal), None)

        if (point := differs_at(right)) is None:
            return
        for slip, advice in slips:
            if differs_at(_parsed(slip)) is None:
                raise Wrong(advice)
        where = ", ".join(f"{name} = {v:g}" for name, v in point.items())
        yours, correct = (np.real_if_close(value(e, point)) for e in (answer, right))
        raise Wrong(f"At {where}, yours is {yours:.4g} but the right value is {correct:.4g}.")

    return judge


def function(
    reference: Callable[..., Any], cases: Callable[[], Iterable[Case]], tolerance: float = 1e-9
) -> Judge:
    """A function that returns what `reference` does on every case. Sets ignore order."""

    def judge(answer: Any) -> None:
        for description, arguments in cases():
            right, yours = reference(*arguments), call(answer, *arguments)
            if yours is None:
                raise Wrong("Your function returns None. Is a return missing?")
            if isinstance(right, set):
                same = sorted(yours) == sorted(right)
                yours, right = np.sort(list(yours)), np.sort(list(right))
            else:
                same = np.shape(yours) == np.shape(right)
                same = same and np.allclose(yours, right, rtol=1e-9, atol=tolerance)
            if not same:
                raise Wrong(f"For {description}, it gives {_show(yours)}; expected {_show(right)}.")

    return judge


def same_moves(
    reference: Callable[[Search], Any],
    searches: Callable[[], Iterable[tuple[Any, Sequence[int], Parameters]]],
) -> Judge:
    """A piece of the search that moves as `reference` does on each (problem, start, settings)."""

    def judge(answer: Any) -> None:
        for problem, start, parameters in searches():
            right = Search(problem, start, 0, parameters)
            reference(right)
            yours = _Bounded(problem, start, 0, parameters)
            yours.most = len(right.trace) + 1
            with suppress(_TooManyMoves):  # the comparison names the first move too many
                call(answer, yours)
            _compare(yours.trace, right.trace)

    return judge


def call(answer: Any, *arguments: Any) -> Any:
    """Call a reader's function."""
    if not callable(answer):
        raise Wrong("Pass the function itself, without calling it.")
    if (result := answer(*arguments)) is ...:
        raise Unanswered
    return result


def _sample(name: str, rng: np.random.Generator) -> float:
    if name in WHOLE_NUMBERS:
        return float(rng.integers(*WHOLE_NUMBERS[name]))
    return round(rng.uniform(0.05, 0.95), 2)


def _parsed(formula: Any) -> Any:
    """One of our formulas as sympy's. Without the symbols, it would take beta for a function."""
    import sympy as sp

    names = re.findall(r"\b[a-zA-Z]\w*\b(?!\()", formula) if isinstance(formula, str) else []
    return sp.sympify(formula, locals={name: sp.Symbol(name) for name in names})


class _TooManyMoves(Exception):
    pass


class _Bounded(Search):
    """A search that cannot loop for ever."""

    most = 0

    def change(self, *args: Any, **kwargs: Any) -> None:
        super().change(*args, **kwargs)
        if len(self.trace) >= self.most:
            raise _TooManyMoves


def _compare(yours: Trace, right: Trace) -> None:
    network = right.problem.network

    def told(trace: Trace, i: int) -> str:
        if i >= len(trace):
            return "no move"
        move = trace.moves[i]
        ban = f", tabu for {move.tenure}" if move.tenure else ""
        return f"add {list(move.added)}, remove {list(move.removed)}{ban} (z = {move.z:.3f})"

    for i in range(max(len(yours), len(right))):
        if i == len(yours):
            raise Wrong(f"On {network.name}, yours stops after {i} moves; {len(right)} are due.")
        if told(yours, i) != told(right, i):
            raise Wrong(
                f"On {network.name}, starting from {right.start}, move {i + 1} of yours is "
                f"{told(yours, i)}; expected {told(right, i)}."
            )


def _show(value: Any) -> str:
    array = np.asarray(value)
    if array.dtype.kind == "f":
        array = array.round(5)
    return str(array.tolist())[:200]
