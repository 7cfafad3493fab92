"""A verdict depends only on the answer given, and never on an earlier try or exercise."""

import ast
import random
from contextlib import suppress
from types import FunctionType, ModuleType

import numpy as np
import pandas as pd
import pytest
from answers import earlier_names
from cells import globals_of, last_name_bound
from runner import as_in_a_notebook, run, run_cell

import frmst_lib as fr
from frmst_lib.exercises import calling, check, judges, own_search, pieces
from frmst_lib.exercises.checker import Wrong, find, set_in
from tools.notebooks import chapters

WITH_EXERCISES = [path.stem for path in chapters() if set_in(path.name[:2], "EXERCISES")]


def spoil(value, seen):
    """Change all that ordinary code can change in a value, at any depth."""
    if id(value) in seen or callable(value) or isinstance(value, ModuleType | str | tuple):
        for part in value if isinstance(value, tuple) else ():
            spoil(part, seen)
        return
    seen[id(value)] = value
    if isinstance(value, np.ndarray):
        with suppress(ValueError, TypeError):  # it is read-only, or holds no numbers
            value[...] = 7 - 3 * value
    elif isinstance(value, pd.DataFrame):
        value.drop(value.index, inplace=True)
    elif isinstance(value, list | set | dict):
        spoil(tuple(value.values() if isinstance(value, dict) else value), seen)
        value.clear()
    elif hasattr(value, "__dict__"):
        for name, part in list(vars(value).items()):
            spoil(part, seen)
            with suppress(AttributeError):  # it is frozen
                setattr(value, name, 0.75)


def spoiling(worked, sound_calls):
    """A try that is right for some calls, so as to reach later cases, and then spoils them all."""
    lent = []

    def answer(*arguments, **named):
        lent.append((arguments, named))
        if len(lent) <= sound_calls:
            return _worked(*arguments, **named)  # noqa: F821
        spoil(lent, {})
        return "spoilt"

    # The try is one more function of the notebook, so a judge can change what `worked` calls.
    worked.__globals__.update(_worked=worked, spoil=spoil)
    answer = FunctionType(answer.__code__, worked.__globals__, closure=answer.__closure__)
    answer.__wrapped__ = worked  # a judge may read the names of its parameters
    return answer, lent


def solved(key, chapter, variables):
    """Run a worked solution among the variables, and return what its cell would pass to check."""
    code = find(key).solution
    try:
        passed = chapter.exercise(key)[1]
    except LookupError:
        passed = last_name_bound(code)
    return run_cell(f"{code}\n_answer = {passed}", variables, f"<{key}>").variables["_answer"]


def tools_of(key):
    """The names that a worked function calls. It is meant to build on the chapter's functions."""
    tree = ast.parse(find(key).solution)
    return {
        node.func.id
        for function in tree.body
        if isinstance(function, ast.FunctionDef)
        for node in ast.walk(function)
        if isinstance(node, ast.Call) and isinstance(node.func, ast.Name)
    }


def overwritten(key, chapter):
    """The variables of an exercise's cell, after tries that have set its names to numbers."""
    try:
        variables = chapter.exercise(key)[0].variables
    except LookupError:
        variables = chapter.cells[-1].variables | earlier_names(key)
    tools = tools_of(key)
    return {
        name: value if name in tools or name[0] == "_" or isinstance(value, ModuleType) else 0.75
        for name, value in variables.items()
    }


@pytest.mark.parametrize("name", WITH_EXERCISES)
def test_worked_solutions_are_right_after_any_wrong_tries(name):
    chapter, keys = run(name[:2]), list(set_in(name[:2], "EXERCISES"))
    with as_in_a_notebook():
        for key in keys:
            worked = solved(key, chapter, overwritten(key, chapter))
            if "def " in find(key).solution and callable(worked):
                assert check(key, spoiling(worked, 0)[0]).status == "wrong", key
                answer, lent = spoiling(worked, np.inf)
                assert (feedback := check(key, answer)).status == "right", feedback
                spoil(lent, {})  # the arguments of every case, and not only of the first
        for seed in range(2):
            bound = {}  # by the solutions so far
            for key in random.Random(seed).sample(keys, len(keys)):
                shared = {} if earlier_names(key) else bound  # editions use one name differently
                variables = overwritten(key, chapter) | shared
                feedback = check(key, solved(key, chapter, variables))
                assert feedback.status == "right", f"{feedback} (order {seed})"
                shared |= {
                    n: variables[n] for n in globals_of(find(key).solution)[1] & {*variables}
                }


def said(key, answer, *earlier):
    """The feedback in a notebook with these earlier cells."""
    variables = {"__name__": "__main__"}
    start = "import networkx as nx, numpy as np, sympy as sp\nfrom frmst_lib.exercises import check"
    for position, source in enumerate([start, *earlier, f"check({key!r}, {answer})"]):
        cell = run_cell(source, variables, f"<cell {position} before {key}>")
    return cell.value


@pytest.mark.parametrize(
    ("key", "answer", "slip", "cure"),
    [
        ("4.2", "sp.sqrt(1 / h - 1)", "h = 0.75", 'h = sp.Symbol("h")'),
        ("5.1", "d + h * beta", "beta = 8", 'beta = sp.Symbol("beta")'),
        ("5.2", "v1 + 2 * k * v5 + k**2 * v3", "v5 = 2", 'v5 = sp.Symbol("V5")'),
        ("5.3", "-sp.log(1 - h)", "h = np.float64(0.5)", 'h = sp.Symbol("h")'),
        ("5.4", "sp.solve(11 - 28 * h, h)", "h = 0.75", 'h = sp.Symbol("h")'),
        ("15.4", "M * (1 - M)", "M = 0.5", 'M = sp.Symbol("M")'),
    ],
)
def test_an_overwritten_symbol_is_named_with_its_cure(key, answer, slip, cure):
    symbols = "h, d, beta, k, M, v1, v3, v5 = sp.symbols('h d beta k M V1 V3 V5')"
    assert cure in said(key, answer, symbols, slip).message
    assert said(key, answer, symbols, slip, cure).status == "right"
    assert "sp.Symbol" not in said(key, "0.123", symbols).message


def test_a_try_that_changes_the_problem_is_told_so():
    code = find("17.3").solution.replace("problem.c + slope", "problem.c; weights += slope")
    feedback = said("17.3", "highest_line", find("17.2").solution, code)
    assert "changes the problem" in feedback.message


def test_what_is_read_only_in_a_notebook_is_so_in_a_judge():
    with pytest.raises(Wrong, match="read-only"):
        calling.call(lambda network: network.center.sort(), fr.examples.villages().network)


def test_the_expected_value_is_out_of_the_readers_reach():
    judge = judges.function(lambda x: x, lambda: [("it", (np.ones(2),))])
    with pytest.raises(Wrong, match="expected"):
        judge(lambda x: np.add(x, 1, out=x))


def with_earlier_pieces(key, name, *changes):
    """The feedback on a changed piece, for a reader who has written the ones that it calls."""
    earlier = [getattr(own_search, n) for n in "exchanges z_after swap waits choose".split()]
    code = find(key).solution
    for old, new in changes:
        assert code.count(old) == 1
        code = code.replace(old, new)
    return said(key, name, *map(pieces._without_types, earlier), code).message


def test_a_failure_is_placed_in_the_function_being_checked(monkeypatch):
    told = with_earlier_pieces("7.7", "climb", ("q, f[i], e[i])", "q, f, e)"))
    assert "in climb: tree, q = swap(Q, tree, q, f, e) (From there it went on to line" in told
    monkeypatch.setattr(calling, "SECONDS", 0.3)
    endless = "for move in range(1, moves + 1):", "while (move := 1):"
    told = with_earlier_pieces("8.6", "tabu_walk", endless)
    assert ", in tabu_walk: " in told.partition("never ends?")[2].partition("(From there")[0]


@pytest.mark.parametrize("ending", ["return rows", "return iter(rows)", "yield from rows"])
def test_a_walk_that_collects_its_moves_first_is_refused(monkeypatch, ending):
    monkeypatch.setattr(calling, "SECONDS", 1)
    row = "f[i], e[i], len(z), best_tree"
    start = "    for move in", "    rows = []\n    for move in"
    end = f"yield {row}", f"rows.append(({row}))\n    {ending}"
    assert "do not collect them" in with_earlier_pieces("8.6", "tabu_walk", start, end)
