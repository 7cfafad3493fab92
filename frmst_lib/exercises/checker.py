"""`check`: judge an answer, and offer the hint and the solution folded away."""

import textwrap
from collections.abc import Callable
from dataclasses import dataclass, replace
from html import escape
from importlib import import_module
from importlib.util import find_spec
from typing import TYPE_CHECKING, Any

from ..model.checks import InputError
from ..model.summary import as_html
from .calling import Unanswered, Wrong, what_happened

if TYPE_CHECKING:
    from .program import Program

Judge = Callable[[Any], None]
COLOURS = {"right": "#009E73", "wrong": "#D55E00", "unanswered": "#9A9A9A"}


@dataclass(frozen=True)
class Exercise:
    """How to judge one answer, and how to help."""

    judge: Judge
    hint: str
    reasoning: str
    code: str  # runs as it stands in the chapter's notebook

    @property
    def solution(self) -> str:
        """The worked solution's code."""
        return textwrap.dedent(self.code).strip()


@dataclass(frozen=True, repr=False)
class Feedback:
    """The verdict on an answer: "right", "wrong" or "unanswered"."""

    key: str
    status: str
    message: str
    exercise: Exercise

    def __repr__(self) -> str:
        sign = {"right": "✓", "wrong": "✗", "unanswered": "○"}[self.status]
        return f"{sign} {'Task' if '.P' in self.key else 'Exercise'} {self.key}: {self.message}"

    def _repr_html_(self) -> str:
        fold = '<details><summary style="cursor:pointer">{}</summary>{}</details>'.format
        code = f"<pre>{escape(self.exercise.solution)}</pre>"
        return (
            f'<div style="border-left:4px solid {COLOURS[self.status]};padding-left:.7em">'
            f"<b>{as_html(repr(self))}</b>"
            + fold("Hint", f"<p>{as_html(self.exercise.hint)}</p>")
            + fold("Solution", f"<p>{as_html(self.exercise.reasoning)}</p>{code}")
            + "</div>"
        )


def set_in(chapter: str, kind: str) -> dict[str, Any]:
    """A chapter's "EXERCISES" or "QUESTIONS", by key."""
    name = f"{__package__}.chapter{chapter.zfill(2)}"
    return getattr(import_module(name), kind, {}) if find_spec(name) else {}


def look_up(key: str, kind: str) -> Any:
    """One of the "EXERCISES" or "QUESTIONS"."""
    found = set_in(str(key).partition(".")[0], kind)
    if str(key) not in found:
        noun, like = ("exercise", "4.2") if kind == "EXERCISES" else ("question", "4.a")
        known = f"That chapter has {', '.join(found)}." if found else f"Keys look like {like!r}."
        raise InputError(f"There is no {noun} {key!r}. {known}")
    return found[str(key)]


def find(key: str) -> Exercise:
    """The exercise with a key such as "4.2"."""
    return look_up(key, "EXERCISES")


def check(key: str, answer: Any = ..., program: "Program | None" = None) -> Feedback:
    """Judge an answer. No answer, however wrong, raises an error or stops Run All.

    If the answer is a function of the search, `program` uses it from now on when it is correct.

    Examples
    --------
    >>> from frmst_lib.exercises import check
    >>> check("1.1", 125).status, check("1.1", ...).status
    ('right', 'unanswered')
    """
    exercise = find(key)
    try:
        if answer is ... or answer is None:
            raise Unanswered
        exercise.judge(answer)
    except Unanswered:
        status, message = "unanswered", "not answered yet. Replace the ... and run the cell."
    except Wrong as reason:
        status, message = "wrong", f"not yet. {reason}"
    except Exception as error:  # it came from the reader's code, or from an answer of another kind
        status, message = "wrong", f"not yet. Your answer {what_happened(error)}"
    else:
        status, message = "right", "correct."
    feedback = Feedback(str(key), status, message, exercise)
    if program is None:
        return feedback
    return replace(feedback, message=message + program.follow(feedback, answer))
