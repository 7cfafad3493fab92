"""Call a reader's function: stop it if it runs away, and say where it failed."""

import inspect
import io
import linecache
import os
import sys
import timeit
from collections.abc import Callable, Iterator
from contextlib import redirect_stdout
from copy import deepcopy
from functools import cache
from itertools import islice
from traceback import walk_tb
from typing import Any

import numpy as np

from ..verify.limit import OutOfRoom, OutOfTime, within

SECONDS = 3.0  # for one call, at the least; a worked solution needs a small part of one
MEMORY = 200_000_000  # bytes
MOST_PRINTED = 2_000  # characters
MOST_YIELDED = 100_000
LIBRARIES = (
    os.path.dirname(inspect.__file__) + os.sep,
    os.path.dirname(os.path.dirname(__file__)) + os.sep,
    "<frozen ",
    "<class ",  # the wrappers that networkx compiles
    "<lambdifygenerated",
)
SYMBOL_FOR_NUMBER = (
    "A sympy symbol stands where a number is needed. Does your function use a name from the "
    "chapter that it has not set itself? NumPy's functions, such as np.log, take numbers only; "
    "for symbols there is sp.log."
)


class Wrong(Exception):
    """Raised by a judge. The message tells the reader what to look at."""


class Unanswered(Exception):
    """Raised by a judge when it meets the `...` that the exercise came with."""


def call(
    answer: Any, *arguments: Any, case: str = "", ours: float = 0, returns: bool = True
) -> Any:
    """What a reader's function returns, with a generator spelt out as a list.

    `case` describes the arguments in messages. `ours` is the seconds that the judge's own
    function took on them. Unless `returns` is false, the result may not be None, and the
    function gets copies of the arguments. A function that returns nothing works on the arguments
    themselves, so the judge must build those from `copied` parts.
    """
    if not callable(answer):
        raise Wrong("Pass the function itself, without calling it.")
    lent = copied(arguments) if returns else arguments

    def work() -> Any:
        result = answer(*lent)
        return list(islice(result, MOST_YIELDED)) if isinstance(result, Iterator) else result

    seconds = max(SECONDS, 30 * ours, 500 * _pace())
    start, printed = f"For {case}, your" if case else "Your", _Capped(sys.stdout)
    try:
        with redirect_stdout(printed), np.errstate(all="ignore"):
            result = within(seconds, work, _is_readers, MEMORY)
    except OutOfTime as stop:
        cost = f"{MEMORY // 10**6} MB" if isinstance(stop, OutOfRoom) else f"{seconds:.0f} seconds"
        raise Wrong(
            f"{start} function was stopped after it had taken {cost}. "
            f"Is there a loop that never ends?{_readers_line(stop)}"
        ) from None
    except (Exception, SystemExit) as error:
        raise Wrong(f"{start} function {what_happened(error)}") from error
    if result is ...:
        raise Unanswered
    if result is None and returns:
        cure = "Use return in place of print." if printed.count else "Is a return missing?"
        raise Wrong(f"{start} function returns None. {cure}")
    return result


def copied(value: Any) -> Any:
    """A copy that a reader's function is free to spoil. Read-only arrays stay read-only."""
    copies: dict[int, Any] = {}
    copy = deepcopy(value, copies)
    for original in copies.get(id(copies), ()):  # where deepcopy lists all that it has copied
        if isinstance(original, np.ndarray):
            copies[id(original)].flags.writeable = original.flags.writeable
    return copy


def what_happened(error: BaseException) -> str:
    """An error in words, with the reader's line that led to it."""
    told = f"raised {type(error).__name__}: {str(error)[:400]}".rstrip(".: ") + "."
    signs = "has no callable", "Cannot convert expression to", "truth value of Relational"
    if any(sign in str(error) for sign in signs):
        told += " " + SYMBOL_FOR_NUMBER
    return told + _readers_line(error)


def timed(function: Callable[..., Any], *arguments: Any) -> tuple[Any, float]:
    """The result of the judge's own function, and the seconds that it took."""
    started = timeit.default_timer()
    return function(*arguments), timeit.default_timer() - started


@cache
def _pace() -> float:
    """The seconds that this computer needs for a fixed piece of Python."""
    return min(timeit.repeat("sum(i for i in range(50_000))", number=1, repeat=3))


def _is_readers(file: str) -> bool:
    installed = file.startswith(LIBRARIES) or "site-packages" in file or "dist-packages" in file
    return not (installed or file.endswith((".pyx", ".pxi", ".pxd")))  # compiled code has no folder


def _readers_line(error: BaseException) -> str:
    """The line in the function being checked, and then the reader's line that it led to, if any.

    Code from exec() has a line number, but no text.
    """
    places = []
    for frame, number in walk_tb(error.__traceback__):
        code, module = frame.f_code, str(frame.f_globals.get("__name__"))
        if number and _is_readers(code.co_filename) and not module.startswith("frmst_lib."):
            name = code.co_qualname.partition(".<locals>.<")[0]
            text = linecache.getline(code.co_filename, number).strip()
            places.append((name, f"line {number}, in {name}" + (f": {text}" if text else ".")))
    if not places:
        return ""
    checked, (last, end) = places[0][0], places[-1]
    went_on = f" (From there it went on to {end})" if last != checked else ""
    return f" It was at {dict(places)[checked]}{went_on}"


class _Capped(io.TextIOBase):
    """Passes on the start of what is printed, so that a loop cannot flood the page."""

    def __init__(self, stream: Any) -> None:
        self.stream, self.count = stream, 0

    def write(self, text: str) -> int:
        room, self.count = MOST_PRINTED - self.count, self.count + len(text)
        if room >= 0:
            self.stream.write(text[:room] + "\n[The rest is not shown.]\n" * (len(text) > room))
        return len(text)
