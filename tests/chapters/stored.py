"""Compare the text that a notebook stores with what a run of it shows."""

import ast
import difflib
import html
import math
import re
from decimal import Decimal

from cells import globals_of

KINDS = "text/plain", "text/html", "text/latex"
TIMING = re.compile(r"(?<![\w.])\d[\d,]*(\.\d+)? (s|ms|µs|seconds?)\b")
FIGURE = re.compile(r"^<Figure size .*>\n", re.M)
NUMBER = re.compile(r"[-−]?\d+(?:\.\d+)?(?:e[-+]?\d+)?")
MARKUP = re.compile(r"<style.*?</style>|<[^>]*>", re.S)
TYPE_NAME = re.compile(r"dtype[:=] ?\S+|np\.(?:float|int)\d+")


def stale(notebook, chapter, exact=True):
    """{a cell's position: how its stored text differs from that in the chapter's run}

    Unless `exact`, the layout is ignored, and each number may be off by a rounding error.
    """
    exempt, found = time_limited(notebook), {}
    for (position, cell), ran in zip(_numbered(notebook), chapter.cells, strict=True):
        old, new = _stored(cell), _shown(ran)
        same = old == new if exact else _alike(old, new)
        if not same and position not in exempt:
            texts = ("\n".join(side.values()).splitlines() for side in (old, new))
            found[position] = "\n".join(difflib.unified_diff(*texts, "stored", "run", lineterm=""))
    return found


def time_limited(notebook):
    """The positions of the cells that pass a `time_limit`, or use what came of such a call."""
    affected, imported, positions = set(), set(), set()
    for position, cell in _numbered(notebook):
        for statement in ast.parse(cell.source).body:
            nodes, (used, bound) = list(ast.walk(statement)), globals_of(ast.unparse(statement))
            if isinstance(statement, ast.Import | ast.ImportFrom):
                imported |= bound
            loops = [node.target for node in nodes if isinstance(node, ast.For)]
            used -= {n.id for loop in loops for n in ast.walk(loop) if isinstance(n, ast.Name)}
            if used & affected or any(map(_is_time_limit, nodes)):
                positions.add(position)
                affected |= bound | (set(map(_changed_in_place, nodes)) & used - imported)
            elif not isinstance(statement, ast.AugAssign | ast.If):
                affected -= bound
    return positions


def _is_time_limit(node):
    is_named = isinstance(node, ast.keyword) and node.arg == "time_limit"
    return is_named and ast.unparse(node.value) != "None"


def _changed_in_place(node):
    """The name x, if the node is such as the x[0] of `x[0] = 1`, or the line `x.append(1)`."""
    match node:
        case ast.Subscript(ctx=ast.Store()) | ast.Attribute(ctx=ast.Store()):
            changed = node
        case ast.Expr(ast.Call(func=ast.Attribute() as method)):
            changed = method
        case _:
            return None
    while isinstance(changed, ast.Subscript | ast.Attribute):
        changed = changed.value
    return getattr(changed, "id", None)


def _numbered(notebook):
    return [(i, cell) for i, cell in enumerate(notebook.cells) if cell.cell_type == "code"]


def _stored(cell):
    plain = [o.text if "text" in o else o.data.get("text/plain", "") + "\n" for o in cell.outputs]
    return _texts("".join(plain), [output.get("data", {}) for output in cell.outputs])


def _shown(cell):
    return _texts(cell.text, cell.displays)


def _texts(plain, displays):
    rich = ["\n".join(data[kind] for data in displays if kind in data) for kind in KINDS[1:]]
    texts = zip(KINDS, [FIGURE.sub("", plain), *rich], strict=True)
    return {kind: TIMING.sub("(a time)", text) for kind, text in texts}


def _alike(old, new):
    (old_words, old_numbers), (new_words, new_numbers) = _content(old), _content(new)
    return (
        old_words == new_words
        and len(old_numbers) == len(new_numbers)
        and all(map(_close, old_numbers, new_numbers))
    )


def _content(texts):
    """The set of words, and the numbers in order. A formula's terms may come in any order."""
    text = TYPE_NAME.sub("", texts["text/plain"])
    text += html.unescape(MARKUP.sub(" ", texts["text/html"]))
    text = re.sub(r"(?<=\d),(?=\d{3})", "", text)
    numbers = [Decimal(number.replace("−", "-")) for number in NUMBER.findall(text)]
    words = set(re.findall(r"[^\W\d]+|[✓✗○]", NUMBER.sub(" ", text)))
    return words, sorted(map(abs, numbers)) if texts["text/latex"] else numbers


def _close(old, new):
    """Equal, but for the noise of floating point or one unit in the last decimal shown.

    A whole number may be off by 1%, since such noise can change how many steps a long run takes.
    """
    place = min(old.as_tuple().exponent, new.as_tuple().exponent)
    if place >= 0:
        return math.isclose(old, new, rel_tol=0.01)
    return abs(old - new) <= Decimal(1).scaleb(place) or math.isclose(
        old, new, rel_tol=1e-6, abs_tol=1e-9
    )
