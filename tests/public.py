"""What is public in a copy of the course, and what a later copy has broken of it.

Run as a script in the folder of a release, it prints that release's description as JSON.
"""

import argparse
import inspect
import json
import pkgutil
import re
from contextlib import suppress
from importlib import import_module
from pathlib import Path
from unittest.mock import patch

PACKAGE = "frmst_lib"
IMPORT = re.compile(rf"from ({PACKAGE}[\w.]*) import (?:\(([^)]*)\)|([\w, ]+))")
POSITIONAL = "POSITIONAL_ONLY", "POSITIONAL_OR_KEYWORD"


def look_up(name):
    """What a dotted name stands for. A module on the way is imported if it has not been."""
    first, *rest = name.split(".")
    thing = import_module(first)
    for part in rest:
        if inspect.ismodule(thing) and not hasattr(thing, part):
            thing = import_module(f"{thing.__name__}.{part}")
        elif inspect.isclass(thing) and not hasattr(thing, part) and part in _fields(thing):
            thing = None  # only an instance has a value for it
        else:
            thing = getattr(thing, part)
    return thing


def names_used(text):
    """The dotted names that a page imports from the library, or reaches by attributes."""
    aliases = {PACKAGE: PACKAGE, "fr": PACKAGE, "views": f"{PACKAGE}.views"}
    aliases |= {new: old for old, new in re.findall(rf"import ({PACKAGE}[\w.]*) as (\w+)", text)}
    names = set()
    for module, bracketed, bare in IMPORT.findall(text):
        for name, alias in re.findall(r"(\w+)(?: as (\w+))?", bracketed or bare):
            names.add(f"{module}.{name}")
            aliases[alias or name] = f"{module}.{name}"
    for first, rest in re.findall(r"(?<![\w./])(\w+)((?:\.[A-Za-z_]\w*)+)", text):
        if first in aliases:
            names.add(aliases[first] + rest)
    return names


def parameters(thing):
    """[name, kind, whether it is required] for each parameter; None for what cannot be called."""
    if not callable(thing):
        return None
    try:
        found = inspect.signature(thing).parameters.values()
    except ValueError:  # an exception that keeps the built-in constructor
        return [["args", "VAR_POSITIONAL", False]]
    return [
        [p.name, p.kind.name, p.default is p.empty and not p.kind.name.startswith("VAR")]
        for p in found
    ]


def public_names(pages):
    """{dotted name: its parameters} for each `__all__`, the pages, and their classes' members."""
    names = set().union(*map(names_used, pages))
    found = pkgutil.walk_packages(import_module(PACKAGE).__path__, f"{PACKAGE}.")
    for module in [PACKAGE, *(module.name for module in found)]:
        names |= {f"{module}.{name}" for name in getattr(import_module(module), "__all__", ())}
    things = {}
    for name in names:
        parts = name.split(".")
        with suppress(AttributeError, ImportError):  # prose may hold a file's name, or a slip
            for end in range(1, len(parts) + 1):
                things[".".join(parts[:end])] = look_up(".".join(parts[:end]))
    for name, thing in list(things.items()):
        if inspect.isclass(thing):
            things |= {f"{name}.{part}": look_up(f"{name}.{part}") for part in _members(thing)}
    return {name: parameters(things[name]) for name in sorted(things)}


def command_line():
    """{a command or one of its flags: its positional arguments}, in the form of `parameters`."""
    with (
        patch.object(
            argparse.ArgumentParser, "parse_args", autospec=True, side_effect=SystemExit
        ) as parse,
        suppress(SystemExit),
    ):
        import_module(f"{PACKAGE}.cli").main([])
    launched = {f"run.py {name}": [] for name in import_module("tools.launcher").COMMANDS}
    return _commands(parse.call_args.args[0], "frmst") | launched


def set_in_chapters(kind):
    """The "EXERCISES" or "QUESTIONS" of all chapters, by key."""
    package = import_module(f"{PACKAGE}.exercises")
    return {
        key: value
        for module in pkgutil.iter_modules(package.__path__, f"{package.__name__}.")
        if re.search(r"\.chapter\d\d$", module.name)
        for key, value in getattr(import_module(module.name), kind, {}).items()
    }


def describe(folder):
    """Everything that is public in the copy of the course from which the library is imported."""
    if Path(import_module(PACKAGE).__file__).resolve().parents[1] != folder.resolve():
        raise ImportError(f"The library was not imported from {folder}.")
    pages = [path.read_text("utf-8") for path in [folder / "README.md", *folder.glob("docs/*.md")]]
    for path in folder.glob("notebooks/*.ipynb"):
        cells = json.loads(path.read_text("utf-8"))["cells"]
        pages.append("\n".join("".join(cell["source"]) for cell in cells))
    solutions = {key: exercise.solution for key, exercise in set_in_chapters("EXERCISES").items()}
    return {
        "names": public_names([*pages, *solutions.values()]),
        "commands": command_line(),
        "solutions": solutions,
        "questions": sorted(set_in_chapters("QUESTIONS")),
    }


def broken(released):
    """A sentence for each part of a release's description that today's library does not honour."""
    faults = []
    for name, old in released["names"].items():
        try:
            faults += changes(name, old, parameters(look_up(name)))
        except (AttributeError, ImportError):
            faults.append(f"{name} is gone.")
    commands = command_line()
    for name, old in released["commands"].items():
        faults += changes(name, old, commands[name]) if name in commands else [f"{name} is gone."]
    for noun, keys in ("Exercise", released["solutions"]), ("Question", released["questions"]):
        today = set_in_chapters(f"{noun.upper()}S")
        faults += [f"{noun} {key} is gone." for key in keys if key not in today]
    return faults


def changes(name, old, new):
    """A sentence for each way in which a call that fitted the old parameters can now fail."""
    if old is None:
        return []
    if new is None:
        return [f"{name} can no longer be called."]
    faults, kinds = [], {parameter: kind for parameter, kind, _ in new}
    places = [parameter for parameter, kind, _ in new if kind in POSITIONAL]
    renamed = {}  # a parameter that could be given only by position may take any name
    for place, (parameter, kind, _) in enumerate(old):
        if kind.startswith("VAR"):
            kept = kind in kinds.values()
        elif kind == "POSITIONAL_ONLY":
            kept = place < len(places)
            renamed[parameter] = places[place] if kept else parameter
        else:
            kept = kinds.get(parameter) in ("POSITIONAL_OR_KEYWORD", "KEYWORD_ONLY")
        if not kept:
            faults.append(f"{name} no longer takes {parameter}.")
        elif kind == "POSITIONAL_OR_KEYWORD" and places[place : place + 1] != [parameter]:
            faults.append(f"{name} no longer takes {parameter} in position {place + 1}.")
    needed = {renamed.get(parameter, parameter) for parameter, _, required in old if required}
    added = [parameter for parameter, _, required in new if required and parameter not in needed]
    return faults + [f"{name} now requires {parameter}." for parameter in added]


def _fields(kind):
    return {name for base in kind.__mro__ for name in inspect.get_annotations(base)}


def _members(kind):
    """The methods, properties and fields that the library itself gives a class."""
    own = [base for base in kind.__mro__ if base.__module__.startswith(PACKAGE)]
    names = {name for base in own for name in [*vars(base), *inspect.get_annotations(base)]}
    return {name for name in names if not name.startswith("_")}


def _commands(parser, name):
    found = {name: []}
    for action in parser._actions:
        if isinstance(action, argparse._SubParsersAction):
            for word, command in action.choices.items():
                found |= _commands(command, f"{name} {word}")
        elif action.option_strings:
            found |= {f"{name} {flag}": [] for flag in action.option_strings}
            found[name] += [[action.dest, "KEYWORD_ONLY", True]] * action.required
        else:
            found[name].append([action.dest, "POSITIONAL_ONLY", action.required])
    return found


if __name__ == "__main__":
    print(json.dumps(describe(Path.cwd())))
