"""Try a chapter's exercises with their solutions, other right answers and near misses.

An answer is one of three things, and runs among the variables of the exercise's cell:

- an expression, which may use the names that the worked solution defines;
- statements, which stand in place of the worked solution;
- an `Edit` of the worked solution.

A retired exercise has no cell. It runs among the variables at the end of the chapter and those of
`earlier_names`, and its answer is the last name that the worked solution assigns or defines.
"""

import ast
import textwrap
from collections.abc import Sequence
from typing import NamedTuple

import pytest
from cells import last_name_bound
from runner import as_in_a_notebook, require_once, run, run_cell

from frmst_lib import search
from frmst_lib.exercises import check, own_search
from frmst_lib.exercises.checker import find, set_in


class Edit(NamedTuple):
    """The worked solution, with `new` in the one place where it has `old`."""

    old: str
    new: str


class Answers(NamedTuple):
    """Pairs of (near miss, words that its message must hold), and answers that must pass."""

    wrong: Sequence
    right: Sequence = ()


def answers_test(answers):
    """A test of every entry of {key: Answers}, and of each worked solution."""
    cases = []
    for key, (wrong, right) in answers.items():
        cases.append(pytest.param(key, None, None, id=f"{key}-solution"))
        cases += [pytest.param(key, a, None, id=f"{key}-right{i}") for i, a in enumerate(right)]
        cases += [pytest.param(key, a, w, id=f"{key}-wrong{i}") for i, (a, w) in enumerate(wrong)]

    @pytest.mark.parametrize(("key", "answer", "words"), cases)
    def test_answers(key, answer, words):
        feedback = judged(key, answer)
        assert feedback.status == ("right" if words is None else "wrong"), feedback
        assert words is None or (words and words in feedback.message), feedback

    return test_answers


def retired(number):
    """The keys of a chapter's exercises and questions that only earlier editions set."""
    return set(set_in(number, "RETIRED"))


def earlier_names(key):
    """The functions that a retired exercise could call in the edition that set it."""

    def best_allowed(search, moves):
        wait = search.tabu.wait(moves)
        return moves.best(wait == wait.min())

    def relink(walk, guide):
        search.relink(walk, walk.current.edges.tolist(), guide)

    number = key.partition(".")[0]
    pieces = {n: getattr(own_search, n) for n in "nx exchanges z_after swap waits choose".split()}
    names = {
        "7": pieces,
        "8": pieces,
        "9": {"best_allowed": best_allowed},
        "10": {"relink": relink},
        "11": {name: getattr(search, name) for name in ("greedy_start", "improve", "diversify")},
    }
    return names.get(number, {}) if key in retired(number) else {}


def judged(key, answer=None, chapter=None):
    """What `check` says to an answer, or to the worked solution."""
    number, code = key.partition(".")[0], find(key).solution
    chapter = chapter or run(number)
    try:
        cell, passed = chapter.exercise(key)
        variables = dict(cell.variables)
    except LookupError:
        if key not in retired(number):
            raise
        variables, passed = chapter.cells[-1].variables | earlier_names(key), last_name_bound(code)
    if isinstance(answer, Edit):
        require_once(answer.old, code)
        code = code.replace(*answer)
    elif answer is not None:
        answer = textwrap.dedent(answer).strip()
        if [type(node) for node in ast.parse(answer).body] == [ast.Expr]:
            passed = answer
        else:
            code = answer
    with as_in_a_notebook():
        source = f"{code}\n_answer = (\n{passed}\n)"
        ran = run_cell(source, variables, f"<answer to {key}>")
        return check(key, ran.variables["_answer"])
