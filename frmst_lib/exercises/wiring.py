"""Let a function call other versions of the program's functions than those in its notebook."""

import ast
import inspect
import textwrap
from types import FunctionType
from typing import Any

from . import worked_program
from .sources import without_types

Namespace = dict[str, Any]
#: Our version of each function of the program, in the order of the chapters.
OURS: Namespace = {
    name: value
    for name, value in vars(worked_program).items()
    if getattr(value, "__module__", None) == worked_program.__name__
}


def our_source(name: str) -> str:
    """Our version of a function, as the chapters show it."""
    return without_types(inspect.getsource(OURS[name]))


def detached(thing: Any) -> tuple[Any, Namespace]:
    """A copy of a function or class with its own global variables, which are returned too.

    The other functions of its notebook are copied with it. Changing the new variables changes
    what all of them call, and leaves the notebook as it is.
    """
    function = vars(thing).get("__init__") if isinstance(thing, type) else thing
    old = getattr(function, "__globals__", {})
    new: Namespace = {}
    new.update({name: _copied(value, old, new) for name, value in old.items()})
    if isinstance(thing, type):
        methods = {name: _copied(value, old, new) for name, value in vars(thing).items()}
        own = {name: value for name, value in methods.items() if isinstance(value, FunctionType)}
        return type(thing.__name__, (thing,), own | {"__module__": thing.__module__}), new
    return _copied(thing, old, new), new


def _copied(value: Any, old: Namespace, new: Namespace) -> Any:
    if not isinstance(value, FunctionType) or value.__globals__ is not old:
        return value
    new.setdefault("__name__", old.get("__name__"))
    copy = FunctionType(value.__code__, new, value.__name__, value.__defaults__, value.__closure__)
    copy.__kwdefaults__, copy.__dict__ = value.__kwdefaults__, value.__dict__
    return copy


def is_unfinished(function: Any) -> bool:
    """Whether a function still contains the `...` that its exercise came with."""
    try:
        tree = ast.parse(textwrap.dedent(inspect.getsource(function)))
    except (OSError, TypeError, SyntaxError):
        return ... in getattr(getattr(function, "__code__", None), "co_consts", ())
    indices = [n.slice for n in ast.walk(tree) if isinstance(n, ast.Subscript)]
    numpys = {id(part) for index in indices for part in getattr(index, "elts", ())}  # a[..., j]
    dots = (n for n in ast.walk(tree) if isinstance(n, ast.Constant) and n.value is ...)
    return any(id(node) not in numpys for node in dots)
