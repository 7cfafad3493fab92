"""The reader's search program, which grows from chapter to chapter."""

import builtins
import io
import linecache
import re
import warnings
from collections.abc import Iterator
from contextlib import redirect_stdout
from pathlib import Path
from types import SimpleNamespace
from typing import Any

from ..data.files import write_text
from ..model.checks import InputError, listing, whole
from .calling import Wrong, call
from .checker import Feedback, check, set_in
from .parts import Part
from .sources import (
    Definitions,
    Statement,
    global_names,
    live_answer,
    renamed,
    saved_answer,
    statements_of,
)
from .wiring import OURS, Namespace, detached, our_source

CHAPTERS = range(7, 12)
SPEED_UP = 8  # the chapter that replaces plain_neighbours
HERE = "this notebook"
KNOWN = {*OURS, "program"}
IMPORTS = {
    "permutations": "from itertools import permutations",
    "SimpleNamespace": "from types import SimpleNamespace",
    "nx": "import networkx as nx",
    "np": "import numpy as np",
    "fr": "import frmst_lib as fr",
}
MAIN = """def main():
    problem = fr.examples.polska()
    state = State(problem, seed=0)
    tabu_search(state, default_settings(problem.network))
    print("best tree:", [problem.network.label(j) for j in state.best])
    print(f"z = {state.best_z:.4f}, probability {problem.probability(state.best):.1%}")


if __name__ == "__main__":
    main()
"""


class Program:
    """The functions of the search, as attributes: the reader's if they are correct, or else ours.

    They call each other, and never the functions of the same names in a notebook.

    Attributes
    ----------
    origin : dict
        For each function of the reader's, the notebook that it came from.
    """

    def __init__(self) -> None:
        self.origin: dict[str, str] = {}
        self._given: Namespace = dict(OURS)
        self._sources: dict[str, tuple[str, Definitions]] = {}  # with the exercise's key
        self._functions: Namespace = {}
        self._variables: dict[str, Namespace] = {}
        for name, function in OURS.items():
            self._use(name, function)

    def __getattr__(self, name: str) -> Any:
        if name not in OURS:
            raise AttributeError(f"The program has no function {name!r}.")
        return self._functions[name]

    def __dir__(self) -> list[str]:
        return [*OURS, "add", "origin", "save", "script", "without"]

    def __repr__(self) -> str:
        return f"<Program with your {listing(self.origin, 20) or 'functions still to come'}>"

    def add(self, *functions: Any) -> None:
        """Use these definitions in this notebook, without checking them."""
        for function in functions:
            self._use(self._known(getattr(function, "__name__", repr(function))), function)

    def without(self, *names: str) -> "Program":
        """A copy in which the functions with these names do nothing."""
        copy = Program()
        for name, function in self._given.items():
            copy._use(name, function)
        for name in names:
            copy._use(self._known(name), lambda *_: None)
        return copy

    def follow(self, feedback: Feedback, answer: Any) -> str:
        """Use an answer if it is correct, and ours if not. Return a sentence that says which."""
        if not isinstance(feedback.exercise, Part):
            return ""
        key, name = feedback.key, feedback.exercise.name
        if feedback.status == "right":
            self._use(name, answer)
            self.origin[name] = HERE
            self._sources[name] = key, live_answer(answer, key, name, KNOWN)
            return f" The program now uses your version of {name}."
        self._use(name, OURS[name])
        return f" Until then, the program uses our version of {name}."

    def script(self) -> str:
        """The whole program as the text of one Python file."""
        yours: dict[str, Definitions] = {}
        for name in filter(self.origin.__contains__, OURS):
            key, definitions = self._sources[name]
            if self.origin[name] != HERE or _built(definitions, key, name, HERE)[0]:
                yours[name] = definitions
            else:
                print(f"The script has our {name}: yours needs more than its definitions.")
        left_out = {*yours, "plain_neighbours"}
        written = IMPORTS | {name: our_source(name) for name in OURS if name not in left_out}
        for name, definitions in yours.items():
            written |= _without_clashes(definitions, written, name)
        texts = list(dict.fromkeys(written.values()))
        imports = [text for text in texts if text.startswith(("import ", "from "))]
        body = [text for text in texts if text not in imports]
        if any("program" in global_names(text) for text in body):
            imports.append("import sys\n\nprogram = sys.modules[__name__]")
        title = '"""Tabu search for the fuzzy random minimum spanning tree problem."""\n\n'
        return title + "\n\n\n".join(["\n".join(imports), *body, MAIN])

    def save(self, path: str | Path, *, overwrite: bool = False) -> None:
        """Write `script` to a file. An existing file is kept, unless `overwrite` is true."""
        write_text(path, self.script(), overwrite=overwrite)

    def _known(self, name: str) -> str:
        if name not in OURS:
            raise InputError(f"The program has no function {name}, only {listing(OURS, 30)}.")
        return name

    def _use(self, name: str, function: Any) -> None:
        self.origin.pop(name, None)
        self._given[name] = function
        self._functions[name], self._variables[name] = detached(function)
        for variables in self._variables.values():
            variables.update(self._functions, program=self)


def _without_clashes(own: Definitions, written: Definitions, name: str) -> Definitions:
    """The definitions of a function, with new names for helpers whose names mean something else."""
    taken = dict.fromkeys([*dir(builtins), "main", "sys"], "") | written
    # `import a.b` cannot be renamed, and need not be.
    own = {text if re.fullmatch(r"import [\w.]+", text) else key: text for key, text in own.items()}
    new: dict[str, str] = {}
    while True:  # a helper that uses a renamed one has changed, and may clash in turn
        texts = {new.get(key, key): renamed(text, new) for key, text in own.items()}
        clashes = [key for key in own if key in texts and taken.get(key, texts[key]) != texts[key]]
        if not clashes:
            return texts
        new |= {key: f"{key}_for_{name}" for key in clashes}


def load_program(before: int = 12, folder: str | Path = ".") -> Program:
    """The program, with your correct functions from the chapters before the one given.

    They are read from your saved notebooks in `folder`, with the helpers that they use, and are
    checked again. Nothing else in those notebooks is run. It prints whose version it uses of each.
    """
    program = Program()
    if whole("before", before) <= SPEED_UP:
        program._use("neighbours", OURS["plain_neighbours"])
    for chapter in CHAPTERS:
        if chapter < before:
            print(*_load_chapter(program, chapter, Path(folder)), sep="\n")
    return program


def _load_chapter(program: Program, chapter: int, folder: Path) -> list[str]:
    """Put one chapter's correct functions into the program, and say what was done."""
    exercises = set_in(str(chapter), "EXERCISES").items()
    parts = {key: part for key, part in exercises if isinstance(part, Part)}
    notes: list[str] = []
    state = dict.fromkeys(parts, "ours, because no saved notebook in this folder has the exercise")
    keys = {key: {key, part.earlier_key} - {""} for key, part in parts.items()}
    numbers = {int(key.partition(".")[0]) for both in keys.values() for key in both}
    for path, statements in _notebooks(chapter, numbers, folder, notes):
        for key, part in parts.items():
            if part.name in program.origin:
                continue
            try:
                with warnings.catch_warnings(action="ignore"):
                    found = saved_answer(statements, keys[key], part.name, KNOWN)
            except SyntaxError:
                state[key] = f"ours, because its cell in {path.name} has a syntax error"
                continue
            if found is None:
                continue
            function, fault = _built(found, key, part.name, path.name)
            if function:
                program._use(part.name, function)
                program.origin[part.name], program._sources[part.name] = path.name, (key, found)
                state[key] = f"yours, from {path.name}"
            elif fault:
                state[key] = f"ours, because the version in {path.name} {fault}"
            elif "no saved" in state[key]:
                state[key] = "ours, because you have not written yours yet"
        if all(part.name in program.origin for part in parts.values()):
            break
    lines = [
        f"  {', '.join(parts[key].name for key in parts if state[key] == reason)}: {reason}"
        for reason in dict.fromkeys(state.values())
    ]
    return [f"Chapter {chapter}", *lines, *notes]


def _notebooks(
    chapter: int, numbers: set[int], folder: Path, notes: list[str]
) -> Iterator[tuple[Path, list[Statement]]]:
    """The notebooks with one of the numbers, or none: the chapter's own first, the newest first."""
    number = f"{chapter:02}_"
    others = tuple(f"{other:02}_" for other in range(18) if other not in numbers)
    paths = [path for path in folder.glob("*.ipynb") if path.is_file()]
    paths.sort(key=lambda path: (not path.name.startswith(number), -path.stat().st_mtime))
    for path in paths:
        try:
            if not path.name.startswith(others):
                yield path, statements_of(path)
        except (OSError, InputError) as error:
            notes.append(f"  {path.name} was skipped: {getattr(error, 'strerror', None) or error}")


def _built(definitions: Definitions, key: str, name: str, notebook: str) -> tuple[Any, str]:
    """Run some definitions. Return their function if it is correct, or else None and its fault.

    A function that is not written yet has no fault.
    """
    code = "\n\n\n".join(dict.fromkeys([*IMPORTS.values(), *definitions.values()])) + "\n"
    file = f"<{name} in {notebook}>"
    linecache.cache[file] = len(code), None, code.splitlines(keepends=True), file
    others = {other: function for other, function in OURS.items() if other != name}
    variables = others | {"__name__": "__notebook__", "program": SimpleNamespace(**others)}
    with redirect_stdout(io.StringIO()), warnings.catch_warnings(action="ignore"):
        try:
            call(lambda: exec(compile(code, file, "exec"), variables), returns=False)
            feedback = check(key, variables.get(name))
            status, message = feedback.status, feedback.message
        except Wrong as error:
            status, message = "wrong", str(error)
    if status != "wrong":
        return variables[name] if status == "right" else None, ""
    if missing := re.search(r"NameError: name '(\w+)'", message):
        return None, f"uses {missing[1]}, which has no def, import or assignment of its own there"
    return None, "does not pass its check"
