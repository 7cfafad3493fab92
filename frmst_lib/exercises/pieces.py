"""Exercises whose answers the rest of a chapter runs on: the pieces of the reader's search."""

import inspect
import re
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from itertools import islice
from typing import Any

import numpy as np

from ..model.checks import InputError
from ..model.problem import Problem
from . import judges
from .calling import Unanswered, Wrong, call, copied
from .checker import Exercise, Feedback
from .forms import plain, shown

Function = Callable[..., Any]
Compare = Callable[[str, Any, Any, judges.Slips], None]  # the case, yours, the right one, slips
WHOLE_NUMBERS = (
    "An array of whole numbers cannot hold np.inf. np.where builds a new array, which can."
)
ONE_AT_A_TIME = (
    "Hand out each result with yield, inside the loop, and do not collect them in a list first. "
    "A caller must be able to stop your function early."
)


@dataclass(frozen=True)
class Piece(Exercise):
    """An exercise with a worked function that can stand in for the reader's."""

    ours: Function


def yours_or_ours(verdict: Feedback, yours: Function) -> Function:
    """Show the verdict on a piece. Return the reader's if it is right, and else the worked one."""
    from IPython.display import display

    if not isinstance(verdict, Feedback) or not isinstance(verdict.exercise, Piece):
        raise InputError(
            "Pass what check returns for one of the exercises that a chapter goes on with, "
            "such as 7.4."
        )
    display(verdict)
    ours, is_right = verdict.exercise.ours, verdict.status == "right"
    print(f"The chapter goes on with {'your' if is_right else 'our'} {ours.__name__}().")
    return yours if is_right else ours


def piece(
    ours: Function,
    cases: Callable[[], Iterable[judges.Case]],
    compare: Compare,
    slips: judges.Slips,
    hint: str,
    reasoning: str,
    if_endless: str = "",
) -> Piece:
    """Later cells run on the answer, so it must leave its arguments alone and fit its callers.

    If `ours` yields, so must the answer. `if_endless` is advice on a runaway loop.
    """
    yields, names = inspect.isgeneratorfunction(ours), list(inspect.signature(ours).parameters)

    def judge_case(answer: Any, case: str, arguments: tuple[Any, ...]) -> None:
        lent, is_lazy = copied(arguments), False

        def run() -> Any:
            nonlocal is_lazy
            is_lazy = isinstance(result := answer(*lent), Iterator)
            return () if is_lazy and not yields else result

        yours = call(run if callable(answer) else answer, case=case)
        if is_lazy and not yields:
            raise Wrong(
                "Return a list, and do not yield: its callers need the whole result at once."
            )
        for name, before, after in zip(names, arguments, lent, strict=False):
            if _changed(before, after):
                raise Wrong(
                    f"Your function changes the {name} that it was given, and its caller still "
                    "needs that. Build a new one."
                )
        known = [(slip(*arguments), advice) for slip, advice in slips]
        compare(case, yours, ours(*arguments), known)
        if yields and not is_lazy:
            raise Wrong(f"The results are right. {ONE_AT_A_TIME}")

    def judge(answer: Any) -> None:
        try:
            for case, arguments in cases():
                judge_case(answer, case, arguments)
            if yields and "moves" in names:
                _starts_at_once(answer, names, next(iter(cases()))[1])
        except Wrong as wrong:
            if any(c is ... for c in getattr(getattr(answer, "__code__", None), "co_consts", ())):
                raise Unanswered from None
            told, endless, line = str(wrong).partition("never ends?")
            if endless and if_endless:
                raise Wrong(f"{told}{endless} {if_endless}{line}") from None
            if "cannot convert float infinity to integer" in told:
                raise Wrong(f"{WHOLE_NUMBERS} {told}") from None
            raise

    return Piece(judge, hint, reasoning, _without_types(ours), ours)


def arrays(problem: Problem) -> tuple[Any, ...]:
    """The ends, g, c and Q of a problem, and its mean-cost tree."""
    network = problem.network
    return network.edges, problem.g, problem.c, problem.Q.toarray(), network.mean_cost_tree()


def same(case: str, yours: Any, right: Any, slips: judges.Slips = ()) -> None:
    """Equal values, and an array wherever the right one is an array."""
    known = [(lambda value=value: value, advice) for value, advice in slips]
    judges.function(lambda: right, lambda: [(case, ())], slips=known)(lambda: yours)
    if np.ndim(right) and not (isinstance(yours, np.ndarray) and yours.shape == right.shape):
        raise Wrong(f"For {case}, the numbers are right. Return them as a flat NumPy array.")


def same_edges(case: str, yours: Any, right: Any, slips: judges.Slips = ()) -> None:
    """The same edges, or pairs of edges, in a list of any order."""
    same(case, yours, set(right), [(set(value), advice) for value, advice in slips])
    if not isinstance(yours, list) or (yours and np.asarray(yours).dtype.kind != "i"):
        raise Wrong(f"For {case}, the edges are right. Return them in a list, as whole numbers.")


def same_steps(case: str, yours: Any, right: Any, slips: judges.Slips = ()) -> None:
    """The same pairs (f, e), in the same order."""
    yours, right = plain(yours), plain(right)
    if yours == right:
        return
    if not isinstance(yours, list):
        raise Wrong(f"For {case}, the moves should be a list of pairs (f, e).")
    told = f"yours makes {len(yours)} moves; expected {len(right)}."
    for number, (made, due) in enumerate(zip(yours, right, strict=False), start=1):
        if made != due:
            told = f"move {number} of yours is [f, e] = {shown(made)}; expected {due}."
            break
    advice = [advice for slip, advice in slips if plain(slip) == yours]
    raise Wrong(" ".join([f"For {case}, {told}", *advice[:1]]))


def parts(result: Any, names: str) -> tuple[Any, ...]:
    """The values in a result that must have one for each of the names."""
    if not isinstance(result, tuple | list) or len(result) != len(names.split(",")):
        raise Wrong(f"Your function must hand back these, in this order: {names}.")
    return tuple(result)


def _changed(before: Any, after: Any) -> bool:
    """Whether a copy now differs. What an object has only worked out and stored does not count."""
    if hasattr(before, "__dict__") and not callable(before) and not isinstance(before, Iterable):
        public = (name for name in vars(before) if not name.startswith("_"))
        return any(_changed(getattr(before, name), getattr(after, name, None)) for name in public)
    if isinstance(before, list | tuple):
        fits = isinstance(after, list | tuple) and len(before) == len(after)
        return not fits or any(map(_changed, before, after))
    return not callable(before) and bool(plain(before) != plain(after))


def _starts_at_once(answer: Any, names: list[str], arguments: tuple[Any, ...]) -> None:
    """A walk on a budget is asked for more moves than it can ever make, and is then stopped."""
    endless = [10**9 if n == "moves" else a for n, a in zip(names, arguments, strict=False)]
    try:
        call(lambda *lent: islice(answer(*lent), 1), *endless)
    except Wrong:
        raise Wrong(
            f"The moves are right, but with moves = 10**9 the first never comes. {ONE_AT_A_TIME}"
        ) from None


def _without_types(function: Function) -> str:
    parameters = inspect.signature(function).parameters.values()
    bare = inspect.Signature([p.replace(annotation=p.empty) for p in parameters])
    body = inspect.getsource(function).partition(":\n")[2]
    return f"def {function.__name__}{bare}:\n" + re.sub(r"(?m)^( +\w+): .* = ", r"\1 = ", body)
