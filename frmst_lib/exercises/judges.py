"""Ways to judge an answer: a number, a formula, a function, or a piece of the search."""

import cmath
import inspect
import math
from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from numbers import Number
from typing import Any

import numpy as np

from ..search import Parameters, Search
from ..search.trace import Trace
from .calling import SYMBOL_FOR_NUMBER, call, copied, timed
from .checker import Judge, Unanswered, Wrong
from .forms import alternatives, apart, parsed, plain, shown

Slips = Sequence[tuple[Any, str]]  # well-known wrong answers, and what to say to each
Case = tuple[str, tuple[Any, ...]]  # a description, and the arguments
WHOLE_NUMBERS = {"g0": (95, 110), "g1": (70, 85), "d": (75, 95), "g": (95, 110), "m0": (70, 90)}
WHOLE_NUMBERS |= dict.fromkeys(["alpha", "beta", "r", "v0"], (2, 15))
PERCENTAGE = "That looks like a percentage. Give it as a share between 0 and 1."
NO_SOLUTION = (
    "Did sp.solve find nothing? That also happens if a line has set the unknown to a number. "
    'Then make it a symbol again, as in h = sp.Symbol("h").'
)
LONGEST_SHOWN = 200  # characters


def number(
    expected: Callable[[], float],
    tolerance: float = 0.005,
    slips: Slips = (),
    decimals: int | None = None,
) -> Judge:
    """A number within `tolerance` of the one that `expected` works out.

    If the exercise asks for some `decimals`, the tolerance is half a unit in the last of them.
    """
    margin = tolerance if decimals is None else 0.5 * 10.0**-decimals

    def judge_one(value: Any) -> None:
        if symbols := getattr(value, "free_symbols", None):
            raise Wrong(f"The answer is a number, but yours holds {_names(symbols)}.")
        if isinstance(value, bool) or not isinstance(value, int | float):
            raise Wrong(f"The answer is one real number, not a {type(value).__name__}.")
        if _near(value, right := expected(), margin):
            return
        for slip, advice in slips:
            if _near(value, slip, min(margin, 0.01 * abs(slip))):
                raise Wrong(advice)
        if 0 < right < 1 < value and _near(value / 100, right, max(margin, 0.005)):
            raise Wrong(PERCENTAGE)
        side = "no number" if math.isnan(value) else "too high" if value > right else "too low"
        message = f"{apart(value, right, 6)[0]} is {side}."
        if abs(value - right) < (4 if decimals is None else 10) * margin:
            message += " It is close, so check your rounding."
            message += "" if decimals is None else f" Round to the nearest {2 * margin:g}."
        elif _near(-value, right, margin):
            message += " Check its sign."
        raise Wrong(message)

    return lambda answer: _only(alternatives(answer), judge_one, "number")


def formula(expected: Callable[[], Any], slips: Slips = ()) -> Judge:
    """A sympy expression equal to the expected one. Symbols are matched by name.

    Equality is tested at seeded points that suit the symbols' meanings, since sympy cannot
    simplify roots and logarithms without knowing where the symbols lie.
    """

    def judge(answer: Any) -> None:
        right = _expression(expected())
        known = [(_expression(slip), advice) for slip, advice in slips]
        values = alternatives(answer, map(str, right.free_symbols))
        try:
            _only(values, lambda value: _same_formula(value, right, known), "formula")
        except Wrong as wrong:
            cause = "" if isinstance(answer, str) else _overwritten(values, right)
            raise Wrong(f"{cause}{wrong}") from None

    return judge


def function(
    reference: Callable[..., Any],
    cases: Callable[[], Iterable[Case]],
    tolerance: float = 1e-6,
    slips: Slips = (),
) -> Judge:
    """A function that returns what `reference` does on every case. Sets ignore order.

    A slip is a wrong function. Its advice is added where the reader's goes wrong in the same way.
    """

    def judge(answer: Any) -> None:
        for case, arguments in cases():
            right, seconds = timed(reference, *arguments)
            known = [(slip(*arguments), advice) for slip, advice in slips]
            yours = plain(call(answer, *arguments, case=case, ours=seconds))
            if not _matches(yours, right, tolerance):
                advice = [text for slip, text in known if _matches(yours, slip, tolerance)]
                told = _difference(yours, right, tolerance)
                raise Wrong(" ".join([f"For {case}, {told}", *advice[:1]]))

    return judge


def same_moves(
    reference: Callable[[Search], Any],
    searches: Callable[[], Iterable[tuple[Any, Sequence[int], Parameters]]],
) -> Judge:
    """A piece of the search that moves as `reference` does on each (problem, start, settings)."""

    def judge(answer: Any) -> None:
        for tried, (problem, start, parameters) in enumerate(searches()):
            _, seconds = timed(reference, right := Search(problem, start, 0, parameters))
            yours = _Bounded(copied(problem), copied(start), 0, copied(parameters))
            yours.most = len(right.trace) + 1
            case = f"a search on {problem.network.name} from the edges {shown(start)}"
            try:
                with suppress(_TooManyMoves):  # the comparison names the first move too many
                    call(answer, yours, case=case, ours=seconds, returns=False)
            except Unanswered:  # a `return ...` may be left behind after the reader's own lines
                if tried == len(yours.trace) == 0:
                    raise
            _compare(yours.trace, right.trace)

    return judge


def _only(values: list[Any], judge: Judge, kind: str) -> None:
    """Judge the one value of an answer. Choosing among several is the reader's job."""
    if len(values) == 1:
        return judge(values[0])
    advice = "Pick the one that makes sense here." if values else NO_SOLUTION
    if (
        kind == "number"
        and [isinstance(v, int | float) and v % 1 == 0 for v in values] == [True] * 2
    ):
        advice = "Write a number with a decimal point, and with no comma."
    raise Wrong(f"The answer is one {kind}, but yours holds {len(values)}. {advice}")


def _near(value: Any, right: Any, tolerance: float) -> bool:
    return bool(np.allclose(value, right, rtol=1e-9, atol=tolerance))


def _names(symbols: Iterable[Any]) -> str:
    return ", ".join(sorted(map(str, symbols)))


def _expression(formula: Any) -> Any:
    import sympy as sp

    return sp.sympify(parsed(formula) if isinstance(formula, str) else formula)


def _same_formula(answer: Any, right: Any, slips: Slips) -> None:
    import sympy as sp
    from sympy.core.function import AppliedUndef

    if isinstance(answer, bool) or not isinstance(answer, sp.Expr | int | float):
        raise Wrong(f"The answer is a sympy expression, not a {type(answer).__name__}.")
    answer, given = sp.sympify(answer), set(map(str, right.free_symbols))
    wanted = f"Write it in the plain symbols {_names(given)}." if given else "It needs no symbols."
    if others := answer.atoms(AppliedUndef, sp.MatrixSymbol, sp.Indexed):
        raise Wrong(f"Your formula holds {_names(others)}. {wanted}")
    ours = given.union(*(map(str, slip.free_symbols) for slip, _ in slips))
    meant = {str(symbol): _meant(str(symbol), ours) for symbol in answer.free_symbols}
    rng, names = np.random.default_rng(0), sorted(ours | set(meant.values()))
    points = [{name: _sample(name, rng) for name in names} for _ in range(40)]

    def value(expression: Any, point: dict[str, float]) -> complex:
        numbers = {s: point[meant.get(str(s), str(s))] for s in expression.free_symbols}
        return complex(expression.subs(numbers))

    def differs_at(other: Any) -> dict[str, float] | None:
        same = (cmath.isclose(value(answer, p), value(other, p), abs_tol=1e-9) for p in points)
        return next((p for p, equal in zip(points, same, strict=True) if not equal), None)

    if (point := differs_at(right)) is None:
        return
    for slip, advice in slips:
        if differs_at(slip) is None:
            raise Wrong(advice)
    if extra := [name for name in meant if meant[name] not in given]:
        raise Wrong(f"Your formula holds {_names(extra)}. {wanted}")
    where = ", ".join(f"{name} = {point[name]:g}" for name in sorted(given)) or "any point"
    yours, correct = apart(value(answer, point), value(right, point), 4)
    raise Wrong(f"At {where}, yours is {yours} but the right value is {correct}.")


def _overwritten(values: list[Any], right: Any) -> str:
    """Name the symbols that an answer lacks because the reader's variables hold numbers.

    The variables only explain a wrong answer. They never decide a verdict.
    """
    frame = inspect.currentframe()
    while frame and str(frame.f_globals.get("__name__")).startswith("frmst_lib."):
        frame = frame.f_back
    ours, told = set(map(str, right.free_symbols)), ""
    used = {_meant(str(s), ours) for value in values for s in getattr(value, "free_symbols", ())}
    for name, value in frame.f_globals.items() if frame else ():
        symbol = name if name in ours else name.upper()  # chapter 5 has v1 for the symbol V1
        if symbol in ours - used and isinstance(value, Number | np.ndarray):
            told += (
                f"A line has set {name} to {_cut(shown(value))}, so {name} is not a symbol now. "
                f'To restore it, write {name} = sp.Symbol("{symbol}") above your answer. '
            )
    return told


def _meant(name: str, ours: set[str]) -> str:
    """Our name for a reader's symbol: V_1 and v1 are V1, unless that could mean two things."""
    alike = [n for n in ours if n.replace("_", "").lower() == name.replace("_", "").lower()]
    return alike[0] if len(alike) == 1 else name


def _sample(name: str, rng: np.random.Generator) -> float:
    if name in WHOLE_NUMBERS:
        return float(rng.integers(*WHOLE_NUMBERS[name]))
    return round(rng.uniform(0.02, 0.98), 2)


def _aligned(yours: Any, right: Any) -> tuple[Any, Any] | None:
    """Both as arrays of numbers with one shape, if that can be done."""
    try:
        a, b = np.asarray(yours), np.asarray(plain(right))
    except ValueError:  # rows of different lengths
        return None
    if {a.dtype.kind, b.dtype.kind} - {*"biuf"} or a.squeeze().shape != b.squeeze().shape:
        return None
    return a.reshape(b.shape).astype(float), b.astype(float)


def _matches(yours: Any, right: Any, tolerance: float) -> bool:
    if isinstance(right, set | frozenset):
        members = plain(right)
        fits = isinstance(yours, list) and len(yours) == len(members)
        return fits and all(member in yours for member in members)
    pair = _aligned(yours, right)
    return _near(*pair, tolerance) if pair else bool(yours == plain(right))


def _difference(yours: Any, right: Any, tolerance: float) -> str:
    """What the reader's function gives, beside what it should."""
    pair, advice = None, ""
    if isinstance(right, set | frozenset):
        right = plain(right)
        with suppress(TypeError):
            right.sort()
            yours = sorted(yours) if isinstance(yours, list) else yours
    elif pair := _aligned(yours, right):
        if np.all(abs(pair[1]) <= 1) and _near(pair[0] / 100, pair[1], tolerance):
            advice = " " + PERCENTAGE
        elif pair[1].any() and np.allclose(*pair, rtol=1e-3, atol=0):
            advice = f" That is close, but it must be within {tolerance:g}."
    parts = yours if isinstance(yours, list) else [yours]
    if any(getattr(part, "free_symbols", None) for part in parts):
        advice = " " + SYMBOL_FOR_NUMBER
    texts = apart(yours, right)
    if pair and pair[1].ndim and (max(map(len, texts)) > LONGEST_SHOWN or pair[1].ndim > 1):
        place = tuple(np.argwhere(~np.isclose(*pair, rtol=1e-9, atol=tolerance))[0])
        texts = apart(pair[0][place], pair[1][place])
        return f"entry {shown(place)} of the result is {texts[0]}; expected {texts[1]}.{advice}"
    if texts[0][:LONGEST_SHOWN] != texts[1][:LONGEST_SHOWN]:
        texts = _cut(texts[0]), _cut(texts[1])
    return f"it gives {texts[0]}; expected {texts[1]}.{advice}"


def _cut(text: str) -> str:
    return text[:LONGEST_SHOWN] + "..." * (len(text) > LONGEST_SHOWN)


class _TooManyMoves(BaseException):
    """It passes through the reader's ``except Exception``."""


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
