"""The source code of a reader's function and its helpers, from a saved notebook or a kernel."""

import ast
import inspect
import json
import re
import symtable
import textwrap
from collections.abc import Callable, Collection, Iterator
from pathlib import Path
from typing import Any

from ..model.checks import InputError

Definitions = dict[str, str]  # a name, and the statement that defines it; helpers come first
Statement = tuple[ast.stmt, str]
LARGEST_NOTEBOOK = 50_000_000  # bytes


def statements_of(notebook: Path) -> list[Statement]:
    """The top-level statements of a notebook's code cells, except cells that do not parse."""
    if notebook.stat().st_size > LARGEST_NOTEBOOK:
        raise InputError("it is too large")
    try:
        cells = json.loads(notebook.read_text(encoding="utf-8-sig"))["cells"]
        sources = ["".join(cell["source"]) for cell in cells if cell["cell_type"] == "code"]
    except (ValueError, KeyError, TypeError, RecursionError):
        raise InputError("it is not a valid notebook") from None
    return [statement for source in sources for statement in _statements_in(source)]


def _statements_in(cell: str) -> list[Statement]:
    for code in cell, re.sub(r"(?m)^(\s*)[%!].*", r"\1pass", cell):  # IPython's own commands
        try:
            body = ast.parse(code).body
        except (SyntaxError, ValueError, RecursionError):
            continue
        return [(node, _text_of(node, code)) for node in body]
    return []


def _text_of(node: ast.stmt, code: str) -> str:
    decorators = "".join(f"@{ast.unparse(d)}\n" for d in getattr(node, "decorator_list", ()))
    return decorators + (ast.get_source_segment(code, node) or "")


def saved_answer(
    statements: list[Statement], keys: Collection[str], name: str, known: Collection[str]
) -> Definitions | None:
    """What defines the function that a notebook passes to `check`, under the name `name`.

    The `known` names need no definition. Return None if no cell checks one of the keys.
    """
    checks = [
        (place, call.args[1])
        for place, (node, _) in enumerate(statements)
        for call in ast.walk(node)
        if isinstance(call, ast.Call)
        and getattr(call.func, "id", "") == "check"
        and len(call.args) > 1
        and getattr(call.args[0], "value", None) in list(keys)
    ]
    if not checks:
        return None
    place, answer = checks[-1]
    # The last definition above the check counts. A helper may also be defined below it.
    ordered = [*reversed(statements[place:]), *statements[:place]]
    defined = {key: text for node, whole in ordered for key, text in _defined_by(node, whole)}
    return _needed(ast.unparse(answer), name, defined.get, known)


def _defined_by(node: ast.stmt, text: str) -> Iterator[tuple[str, str]]:
    if isinstance(node, ast.FunctionDef | ast.ClassDef):
        yield node.name, text
    elif isinstance(node, ast.Import | ast.ImportFrom):
        start = f"from {node.module} import" if isinstance(node, ast.ImportFrom) else "import"
        for alias in node.names:
            yield alias.asname or alias.name.partition(".")[0], f"{start} {ast.unparse(alias)}"
    elif isinstance(node, ast.Assign | ast.AnnAssign) and node.value:
        for target in node.targets if isinstance(node, ast.Assign) else [node.target]:
            for part in getattr(target, "elts", [target]):
                if isinstance(part, ast.Name):
                    yield part.id, text


def live_answer(function: Any, name: str, known: Collection[str]) -> Definitions:
    """What defines a function of the running notebook, under the name `name`."""
    variables = {**function.__globals__, function.__name__: function}

    def definition(key: str) -> str | None:
        if key not in variables:
            return None
        value = variables[key]
        module, own_name = getattr(value, "__module__", None), getattr(value, "__name__", None)
        if inspect.ismodule(value):
            return f"import {own_name} as {key}"
        if module and own_name and module != function.__module__:
            return f"from {module} import {own_name} as {key}"
        try:
            if callable(value):
                return textwrap.dedent(inspect.getsource(value)).strip()
            ast.literal_eval(repr(value))
        except (OSError, TypeError, ValueError, SyntaxError):
            raise InputError(
                f"Your {name} uses {key}, which cannot be written to a script. Define {key} "
                "inside the function."
            ) from None
        return f"{key} = {value!r}"

    return _needed(function.__name__, name, definition, known)


def _needed(
    answer: str, name: str, definition: Callable[[str], str | None], known: Collection[str]
) -> Definitions:
    found: Definitions = {}
    seen = {*known} - {answer}

    def visit(key: str) -> None:
        if key not in seen and (text := definition(key)):
            seen.add(key)
            for used in sorted(global_names(text)):
                visit(used)
            found[key] = text

    for key in global_names(answer):
        visit(key)
    return found if answer == name else found | {name: f"{name} = {answer}"}


def global_names(code: str) -> set[str]:
    """The global names that some code reads."""

    def read_in(table: symtable.SymbolTable) -> set[str]:
        own = {s.get_name() for s in table.get_symbols() if s.is_referenced() and s.is_global()}
        return own.union(*map(read_in, table.get_children()))

    return read_in(symtable.symtable(code, "code", "exec"))


def renamed(code: str, names: dict[str, str]) -> str:
    """Code in which some names are replaced."""
    if not any(re.search(rf"\b{name}\b", code) for name in names):
        return code
    for node in ast.walk(tree := ast.parse(code)):
        if isinstance(node, ast.alias) and (node.asname or node.name) in names:
            node.asname = names[node.asname or node.name]
        for kind, field in (ast.Name, "id"), (ast.FunctionDef | ast.ClassDef, "name"):
            if isinstance(node, kind) and getattr(node, field) in names:
                setattr(node, field, names[getattr(node, field)])
        if isinstance(node, ast.arg):
            node.arg = names.get(node.arg, node.arg)
    return ast.unparse(tree)


def without_types(code: str) -> str:
    """Code without its type annotations, and otherwise as it was written."""
    lines, cuts = code.splitlines(), []
    for node in ast.walk(ast.parse(code)):
        for note in getattr(node, "annotation", None), getattr(node, "returns", None):
            if note is not None:
                cuts.append((note.lineno - 1, note.col_offset, note.end_col_offset, node))
    for row, start, end, node in sorted(cuts, key=lambda cut: cut[:2], reverse=True):
        before, after = lines[row][:start].removesuffix(": ").removesuffix(" -> "), lines[row][end:]
        if isinstance(node, ast.arg) and after.startswith(" = "):
            after = "=" + after[3:]
        lines[row] = before + after
    return "\n".join(lines)
