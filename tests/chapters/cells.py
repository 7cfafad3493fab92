"""What can be told about a notebook's code without running it."""

import ast
import symtable


def code_cells(notebook):
    return [cell for cell in notebook.cells if cell.cell_type == "code"]


def calls_in(function, source):
    """{key: the code of the answer, if any} for each call such as check("4.2", answer)."""
    return {
        node.args[0].value: "".join(map(ast.unparse, node.args[1:2]))
        for node in ast.walk(ast.parse(source))
        if isinstance(node, ast.Call)
        and getattr(node.func, "id", None) == function
        and node.args
        and isinstance(node.args[0], ast.Constant)
    }


def calls(function, notebook):
    """The same, for a whole notebook."""
    return calls_in(function, "\n".join(cell.source for cell in code_cells(notebook)))


def last_name_bound(source):
    """The last name that code assigns or defines at its top level."""
    for node in reversed(ast.parse(source).body):
        match node:
            case ast.FunctionDef(name=name) | ast.ClassDef(name=name):
                return name
            case ast.Assign(targets=[*_, target]) | ast.AnnAssign(target) | ast.AugAssign(target):
                last = target.elts[-1] if isinstance(target, ast.Tuple) else target
                if isinstance(last, ast.Name):
                    return last.id
    raise LookupError(f"This code assigns or defines no name:\n{source}")


def asserting(notebook):
    """The assert statements, and the calls of helpers such as np.testing.assert_allclose."""
    return [
        ast.unparse(node)
        for cell in code_cells(notebook)
        for node in ast.walk(ast.parse(cell.source))
        if isinstance(node, ast.Assert)
        or (isinstance(node, ast.Call) and "assert_" in ast.unparse(node.func))
    ]


def names_from_folded_cells(notebook):
    """{a visible cell's position: the names it uses that only folded cells have bound so far}"""
    seen, unseen, found = set(), set(), {}
    for position, cell in enumerate(notebook.cells):
        if cell.cell_type != "code":
            continue
        used, bound = globals_of(cell.source)
        if _is_folded(cell):
            unseen |= bound
            continue
        seen |= bound
        if names := used & (unseen - seen):
            found[position] = sorted(names)
    return found


def globals_of(source):
    """The global names that code uses, and those that it binds."""
    table = symtable.symtable(source, "cell", "exec")
    bound = {s.get_name() for s in table.get_symbols() if s.is_assigned() or s.is_imported()}
    return _globals_used(table), bound


def has_slides(notebook):
    return any("slideshow" in cell.metadata for cell in notebook.cells)


def _is_folded(cell):
    hidden = cell.metadata.get("jupyter", {}).get("source_hidden")
    return hidden or "hide-input" in cell.metadata.get("tags", [])


def _globals_used(table):
    own = {s.get_name() for s in table.get_symbols() if s.is_referenced() and s.is_global()}
    return own.union(*map(_globals_used, table.get_children()))
