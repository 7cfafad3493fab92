"""Exercises whose answers are the functions of the reader's program, and how they are judged.

An answer is always tried with our versions of the other functions, so that its verdict does not
depend on the other exercises.
"""

import inspect
from collections.abc import Callable, Iterable
from contextlib import suppress
from copy import deepcopy
from dataclasses import dataclass
from functools import partial
from itertools import zip_longest
from types import SimpleNamespace
from typing import Any

from ..search.trace import Move
from .calling import Unanswered, Wrong, call, timed
from .checker import Exercise, Judge
from .forms import plain, shown
from .states import on_rugged
from .wiring import OURS, Namespace, detached, is_unfinished, our_source
from .worked_program import State

Start = tuple[str, Callable[[], State], tuple[Any, ...]]  # a description, a state, more arguments
MOST_CALLS = 500
CAUSES = {  # words of a common error, and what usually leads to it
    "argmax of an empty sequence": "There were no candidates. Was the tree already complete?",
    "Value after * must be an iterable": "move takes two lists of edges, as in [f[i]].",
    "is not iterable": "A single edge stands where a list of edges is needed.",
    "could not be broadcast": "Two arrays have different shapes. Write Q[f, e], and not Q[f][e].",
}


@dataclass(frozen=True)
class Part(Exercise):
    """One function of the program. `earlier_key` set the same function in an earlier edition."""

    name: str
    earlier_key: str = ""


def part(name: str, judge: Judge, hint: str, reasoning: str, earlier_key: str = "") -> Part:
    """The exercise of writing the function `name`."""

    def judge_alone(answer: Any) -> None:
        if is_unfinished(answer):
            raise Unanswered
        try:
            judge(_calling(answer, OURS, name))
        except Wrong as wrong:
            causes = [cause for sign, cause in CAUSES.items() if sign in str(wrong)]
            raise Wrong(" ".join([*causes[:1], str(wrong)])) from None

    return Part(judge_alone, hint, reasoning, our_source(name), name, earlier_key)


def _calling(function: Any, others: Namespace, name: str) -> Any:
    copy, variables = detached(function)
    variables.update(others, program=SimpleNamespace(**others))
    variables[name] = copy
    return copy


class _Enough(BaseException):
    """Ends a function that has gone on for longer than ours. It passes ``except Exception``."""


def same_moves(name: str, starts: Callable[[], Iterable[Start]], advice: str = "") -> Judge:
    """A function that changes a state by the same moves as ours."""

    def judge(answer: Any) -> None:
        for case, make_state, arguments in starts():
            right, yours = make_state(), make_state()
            before, (_, seconds) = len(right.trace), timed(OURS[name], right, *arguments)
            _stop_after(yours, len(right.trace) + 1)
            with suppress(_Enough):
                call(answer, yours, *deepcopy(arguments), case=case, ours=seconds, returns=False)
            made, due = (state.trace.moves[before:] for state in (yours, right))
            if difference := _first_difference([*map(_told, made)], [*map(_told, due)], "move"):
                raise Wrong(f"For {case}, {difference} {_cause(made, due) or advice}".strip())
            if plain(yours.edges) != right.edges:
                raise Wrong("Your function changes state.edges directly. Use move or jump.")

    return judge


def _cause(made: list[Move], due: list[Move]) -> str:
    """What the first difference shows, unless it is a different choice of edges."""
    for yours, right in zip_longest(made, due):
        if yours is None or (right and yours.among == () != right.among):  # () marks a jump
            return "Your loop ends too early. Check when it should stop."
        if right is None or right.among == () != yours.among:
            return "Your loop continues for too long. Check when it should stop."
        if _told(yours) != _told(right):
            same_edges = (yours.added, yours.removed) == (right.added, right.removed)
            return "The edges are right, so check the tenure." if same_edges else ""
    return ""


def _stop_after(state: State, most: int) -> None:
    record = state.trace.record

    def counted(*arguments: Any, **options: Any) -> None:
        record(*arguments, **options)
        if len(state.trace) >= most:
            raise _Enough

    state.trace.record = counted  # type: ignore[method-assign]


def _told(move: Move) -> str:
    changes = [("add", sorted(move.added)), ("remove", sorted(move.removed))]
    words = " and ".join(f"{verb} {edges}" for verb, edges in changes if edges)
    return f"{words or 'no change'} with tenure {move.tenure}"


def _first_difference(yours: list[str], right: list[str], noun: str) -> str:
    for number, (made, due) in enumerate(zip_longest(yours, right), start=1):
        if made is None:
            return f"your function returns after {number - 1} {noun}s; expected next: {due}."
        if made != due:
            return f"your {noun} {number} is {made}; expected {due or 'the function to return'}."
    return ""


def same_calls(
    name: str, called: str, arguments: tuple[Any, ...], successes: Iterable[set[int]], advice: str
) -> Judge:
    """A function that calls the functions named in `called` as ours does.

    They are replaced by functions that only note the call. For each set in `successes`, the calls
    with those numbers find a new best tree. The calls of `relink_elites` find a pair in turn.
    """

    def calls_of(function: Any, lucky: set[int], case: str) -> list[str]:
        state = on_rugged(0)
        state.z, state.best_z, state.best, state.improved = -1.0, 0.0, [0], [[-1]]
        log: list[str] = []

        def note(callee: str, *given: Any, **named: Any) -> Any:
            values = inspect.signature(OURS[callee]).bind(*given, **named).arguments.values()
            told = ["state" if value is state else shown(value) for value in values]
            if callee == "elite_set":
                return f"elite set of size {told[1]} after call {len(log)}"
            log.append(f"{callee}({', '.join(told)})")
            if len(log) > MOST_CALLS:
                raise _Enough
            state.edges = [len(log)]
            if len(log) in lucky:
                state.best, state.best_z = [-len(log) - 1], state.best_z + 1
            return sum(entry.startswith(callee) for entry in log) % 2 == 1

        stand_ins = {callee: partial(note, callee) for callee in called.split()}
        with suppress(_Enough):
            wired = _calling(function, OURS | stand_ins, name)
            call(wired, state, *deepcopy(arguments), case=case, returns=False)
        if state.improved[:1] != [[-1]]:
            raise Wrong("Your function loses the earlier trees in state.improved. Append to it.")
        names = {str([i + 1]): f"state.edges after call {i + 1}" for i in range(len(log))}
        names["[0]"] = "state.best"
        added = (names.get(str(tree), "something else") for tree in state.improved[1:])
        return log + [f"state.improved.append({tree})" for tree in added]

    def judge(answer: Any) -> None:
        for lucky in successes:
            numbers = " and ".join(map(str, sorted(lucky)))
            case = (
                f"a run with a new best tree in call {numbers}"
                if lucky
                else "a run with no new best tree"
            )
            made, due = calls_of(answer, lucky, case), calls_of(OURS[name], lucky, case)
            if difference := _first_difference(made, due, "call"):
                raise Wrong(f"In {case}, {difference} {advice}")

    return judge
