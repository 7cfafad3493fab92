"""The reader's search program, which grows from chapter to chapter."""

import io
import linecache
from collections.abc import Iterator
from contextlib import redirect_stdout
from pathlib import Path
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
KNOWN = {*OURS, "program"}
IMPORTS = {
    "permutations": "from itertools import permutations",
    "SimpleNamespace": "from types import SimpleNamespace",
    "nx": "import networkx as nx",
    "np": "import numpy as np",
    "fr": "import frmst_lib as fr",
}
MAIN = """if __name__ == "__main__":
    problem = fr.examples.polska()
    state = State(problem, seed=0)
    tabu_search(state, default_settings(problem.network))
    print("best tree:", [problem.network.label(j) for j in state.best])
    print(f"z = {state.best_z:.4f}, probability {problem.probability(state.best):.1%}")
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
        self._saved: dict[str, Definitions] = {}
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
        name = feedback.exercise.name
        self._saved.pop(name, None)
        if feedback.status == "right":
            self._use(name, answer)
            self.origin[name] = "this notebook"
            return f" The program now uses your {name}."
        self._use(name, OURS[name])
        self.origin.pop(name, None)
        return f" Until then, the program uses our {name}."

    def script(self) -> str:
        """The whole program as the text of one Python file."""
        written = dict(IMPORTS)
        for name in OURS:
            if name in self.origin:
                own = self._saved.get(name) or live_answer(self._given[name], name, KNOWN)
                # Two chapters may use one name for different helpers.
                clashes = {k: f"{k}_for_{name}" for k in own if written.get(k, own[k]) != own[k]}
                clashes = {k: new for k, new in clashes.items() if not _same_import(k, own[k])}
                for key, text in own.items():
                    written.setdefault(clashes.get(key, key), renamed(text, clashes))
            elif name != "plain_neighbours":
                written[name] = our_source(name)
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
        self._given[name] = function
        self._functions[name], self._variables[name] = detached(function)
        for variables in self._variables.values():
            variables.update(self._functions, program=self)


def _same_import(name: str, text: str) -> bool:
    return name in IMPORTS and text.startswith(("import ", "from "))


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
    for path, statements in _notebooks(chapter, folder, notes):
        for key, part in parts.items():
            found = saved_answer(statements, (key, part.earlier_key), part.name, KNOWN)
            if found is None or part.name in program.origin:
                continue
            function, status = _built(found, key, part.name, path.name)
            if status == "right":
                program._use(part.name, function)
                program.origin[part.name], program._saved[part.name] = path.name, found
                state[key] = f"yours, from {path.name}"
            elif status == "wrong":
                state[key] = f"ours, because the version in {path.name} does not pass its check"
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
    chapter: int, folder: Path, notes: list[str]
) -> Iterator[tuple[Path, list[Statement]]]:
    """The notebooks that may be this chapter: those with its number first, the newest first."""
    number = f"{chapter:02}_"
    others = tuple(f"{other:02}_" for other in range(18) if other != chapter)
    paths = [path for path in folder.glob("*.ipynb") if path.is_file()]
    paths.sort(key=lambda path: (not path.name.startswith(number), -path.stat().st_mtime))
    for path in paths:
        try:
            if not path.name.startswith(others):
                yield path, statements_of(path)
        except (OSError, InputError) as error:
            notes.append(f"  {path.name} was skipped: {getattr(error, 'strerror', None) or error}")


def _built(definitions: Definitions, key: str, name: str, notebook: str) -> tuple[Any, str]:
    """Run some definitions, and return the function that they define with its verdict."""
    code = "\n\n\n".join(dict.fromkeys([*IMPORTS.values(), *definitions.values()])) + "\n"
    file = f"<{name} in {notebook}>"
    linecache.cache[file] = len(code), None, code.splitlines(keepends=True), file
    variables: Namespace = {"__name__": "__notebook__"} | OURS
    del variables[name]
    with redirect_stdout(io.StringIO()):
        try:
            call(lambda: exec(compile(code, file, "exec"), variables), returns=False)
        except Wrong:
            return None, "wrong"
        return variables.get(name), check(key, variables.get(name)).status
