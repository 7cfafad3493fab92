"""The source code of a reader's function and its helpers, from a saved notebook or a kernel."""

import ast
import builtins
import json
import linecache
import re
import symtable
import warnings
from collections.abc import Collection, Iterator
from contextlib import suppress
from pathlib import Path
from typing import Any

from ..model.checks import InputError

Definitions = dict[str, str]  # a name, and the statement that defines it; helpers come first
Statement = tuple[ast.stmt | None, str]  # None stands for a whole cell with a syntax error
LARGEST_NOTEBOOK = 50_000_000  # bytes
UNREADABLE = SyntaxError, ValueError, RecursionError, MemoryError  # what the parser raises


def statements_of(notebook: Path) -> list[Statement]:
    """The top-level statements of a notebook's code cells."""
    if notebook.stat().st_size > LARGEST_NOTEBOOK:
        raise InputError("it is too large")
    try:
        cells = json.loads(notebook.read_bytes())["cells"]
        sources = ["".join(cell["source"]) for cell in cells if cell["cell_type"] == "code"]
    except (ValueError, KeyError, TypeError, RecursionError):
        raise InputError("it is not a valid notebook") from None
    return [statement for source in sources for statement in _statements_in(source)]


def _statements_in(cell: str) -> list[Statement]:
    for translate in str, _without_magics:
        with suppress(*UNREADABLE), warnings.catch_warnings(action="ignore"):
            global_names(code := translate(cell))  # it finds errors that parsing does not
            return [(node, _text_of(node, code)) for node in ast.parse(code).body]
    return [(None, cell)]


def _without_magics(cell: str) -> str:
    from IPython.core.inputtransformer2 import TransformerManager

    timed = r"(?m)^%%(time|capture|prun)\b.*|^%time +"  # these run the code that follows them
    return TransformerManager().transform_cell(re.sub(timed, "", cell))


def _text_of(node: ast.stmt, code: str) -> str:
    decorators = "".join(f"@{ast.unparse(d)}\n" for d in getattr(node, "decorator_list", ()))
    return decorators + (ast.get_source_segment(code, node) or "")


def saved_answer(
    statements: list[Statement], keys: Collection[str], name: str, known: Collection[str]
) -> Definitions | None:
    """What defines the function that a notebook passes to `check`, under the name `name`.

    The `known` names need no definition. Return None if no cell checks one of the keys, and raise
    SyntaxError if only a cell with such an error does.
    """
    checks = [
        (place, answer)
        for place, (node, _) in enumerate(statements)
        for key, answer in _checks_in(node)
        if key in keys
    ]
    if not checks:
        broken = "".join(text for node, text in statements if node is None)
        if set(keys) & set(re.findall(r"""check\(\s*["']([\w.]+)""", broken)):
            raise SyntaxError
        return None
    place, answer = checks[-1]
    # The last definition above the check counts. A helper may also be defined below it.
    defined: Definitions = {}
    for node, whole in [*reversed(statements[place:]), *statements[:place]]:
        if "yours_or_ours(" not in whole:  # an earlier edition rebound each answer with this
            defined.update(_defined_by(node, whole))
    return _needed(answer, name, defined, known)


def live_answer(function: Any, key: str, name: str, known: Collection[str]) -> Definitions:
    """The same for a function that is being checked now, from the cells that have been run."""
    variables = getattr(function, "__globals__", {})
    cells = ["".join(linecache.getlines(function.__code__.co_filename))] if variables else []
    if "get_ipython" in variables:
        cells += variables["get_ipython"]().history_manager.input_hist_raw
    names = [n for n, value in variables.items() if value is function and not n.startswith("_")]
    cells += [f"check({key!r}, {own})" for own in names[:1]]
    with suppress(SyntaxError):
        statements = [statement for cell in cells for statement in _statements_in(cell)]
        return saved_answer(statements, [key], name, known) or {}
    return {}


def _checks_in(node: ast.stmt | None) -> Iterator[tuple[str, str]]:
    for call in ast.walk(node) if node else ():
        if isinstance(call, ast.Call) and ast.unparse(call.func).rpartition(".")[2] == "check":
            given = dict(zip(("key", "answer"), call.args, strict=False))
            given |= {str(word.arg): word.value for word in call.keywords}
            if isinstance(key := given.get("key"), ast.Constant) and "answer" in given:
                yield str(key.value), ast.unparse(given["answer"])


def _defined_by(node: ast.stmt | None, text: str) -> Iterator[tuple[str, str]]:
    if isinstance(node, ast.FunctionDef | ast.ClassDef):
        yield node.name, text
    elif isinstance(node, ast.Import | ast.ImportFrom):
        start = f"from {node.module} import" if isinstance(node, ast.ImportFrom) else "import"
        for alias in node.names:
            yield alias.asname or alias.name.partition(".")[0], f"{start} {ast.unparse(alias)}"
    elif isinstance(node, ast.Assign | ast.AnnAssign) and node.value:
        for target in node.targets if isinstance(node, ast.Assign) else [node.target]:
            parts, values = getattr(target, "elts", [target]), getattr(node.value, "elts", [])
            apart = len(parts) == len(values) > 1  # of `a, b = 1, f()`, a needs no call of f
            for i, part in enumerate(parts):
                if isinstance(part, ast.Name):
                    yield part.id, f"{part.id} = {ast.unparse(values[i])}" if apart else text


def _needed(answer: str, name: str, defined: Definitions, known: Collection[str]) -> Definitions:
    found: Definitions = {}
    seen = {*known} - {answer}

    def visit(key: str) -> None:
        text = defined.get(key)
        if not text and "*" in defined and not hasattr(builtins, key):
            text = defined["*"].replace("*", key)
        if text and key not in seen:
            seen.add(key)
            for used in sorted(global_names(text)):
                visit(used)
            found[key] = text

    for key in sorted(global_names(answer)):
        visit(key)
    return found if answer == name else found | {name: f"{name} = {answer}"}


def global_names(code: str) -> set[str]:
    """The global names that some code reads, or declares with `global`."""

    def read_in(table: symtable.SymbolTable) -> set[str]:
        used = (s for s in table.get_symbols() if s.is_referenced() or s.is_declared_global())
        own = {s.get_name() for s in used if s.is_global()}
        return own.union(*map(read_in, table.get_children()))

    return read_in(symtable.symtable(code, "code", "exec"))


def renamed(code: str, names: dict[str, str]) -> str:
    """Code in which some variables have new names. Parameters and methods keep theirs."""

    def rename(node: ast.AST, names: dict[str, str], in_class: bool = False) -> None:
        if isinstance(node, ast.Name) and not (in_class and isinstance(node.ctx, ast.Store)):
            node.id = names.get(node.id, node.id)
        elif isinstance(node, ast.FunctionDef | ast.ClassDef) and not in_class:
            node.name = names.get(node.name, node.name)
        elif isinstance(node, ast.alias):
            node.asname = names.get(node.asname or node.name, node.asname)
        elif isinstance(node, ast.Global | ast.Nonlocal):
            node.names = [names.get(name, name) for name in node.names]
        inner = names
        if isinstance(node, ast.FunctionDef | ast.Lambda):
            own = {arg.arg for arg in ast.walk(node.args) if isinstance(arg, ast.arg)}
            inner = {old: new for old, new in names.items() if old not in own}
        is_class = isinstance(node, ast.ClassDef) or (
            in_class and isinstance(node, ast.Assign | ast.AnnAssign)
        )
        for child in ast.iter_child_nodes(node):
            rename(child, names if isinstance(child, ast.arguments) else inner, is_class)

    rename(tree := ast.parse(code), names)
    return code if ast.dump(tree) == ast.dump(ast.parse(code)) else ast.unparse(tree)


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
