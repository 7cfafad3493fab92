"""Do the numbers in a chapter's markdown agree with what the chapter computes?

Not read are references (chapter 4, exercise 4.2, step 8), labels, subscripts, exponents, anything
set as code, the **Time:** sentence, and the sections "Sources" and "Going further". Whole numbers
up to 10 are checked by rules 1 to 3 alone.

1. Arithmetic such as ``25/34 = 0.735`` must be true, to the digits of its result. That supports
   the result; the numbers that go into it need support of their own.
2. The chapter's test file may define a generator ``quoted(chapter)`` of phrases that are built
   from computed values, such as ``f"fails in only {p:.0%} of"``. Each must be in the prose, and
   supports the numbers in it. Use it for what the chapter does not show, and to pin a number that
   matters: rule 4 cannot tell a short number from another that is shown close by.
3. It may list phrases in ``GIVEN``, which work alike. They are for what nothing computes: the
   givens of an exercise, a made-up example, a setting that the reader is asked to try.
4. Any other number must be one of these, rounded to the digits quoted, perhaps as a percentage:
   - a number that is supported earlier in the prose;
   - one that a code cell prints, displays, writes in a figure (not along an axis) or holds as a
     literal (not in a "# Figure" cell). The cell must be among the `BEFORE` code cells before the
     text or the `AFTER` after it, unless the number has `DISTINCTIVE` digits or more;
   - a literal in an assert of the test file, if that file sets ``ASSERTS_SUPPORT_PROSE``. This is
     loose, as it holds anywhere in the chapter, and a new chapter should do without it.

   After "about", "roughly" and the like, the zeros that end a whole number are not digits.
"""

import ast
import html
import inspect
import re

from arithmetic import chains_in, disagreement, results
from matplotlib.axis import Axis
from matplotlib.text import Text
from quantities import NUMBER, numbers_in

BEFORE, AFTER, DISTINCTIVE = 4, 2, 3
ADVICE = (
    "Correct it, or have a cell close by show it, or yield a phrase that holds it from "
    "quoted(chapter) in the chapter's test file. If nothing computes it, add the phrase to GIVEN."
)


def faults(notebook, chapter, tests):
    """What is wrong with a notebook's prose, given its run and the module of its tests."""
    return compare(prose_of(notebook), shown_by(notebook, chapter), *declared_in(tests, chapter))


def prose_of(notebook):
    """{a markdown cell's position: its text, less the sections that cite}"""
    prose, citing = {}, False
    for position, cell in enumerate(notebook.cells):
        if cell.cell_type == "markdown":
            prose[position] = ""
            for part in re.split(r"^(?=## )", cell.source.replace("−", "-"), flags=re.M):
                if part.startswith("## "):
                    citing = part.startswith(("## Sources", "## Going further"))
                prose[position] += "" if citing else part
    return prose


def shown_by(notebook, chapter):
    """{a code cell's position: the values that it shows or sets}"""
    positions = [at for at, cell in enumerate(notebook.cells) if cell.cell_type == "code"]
    return dict(zip(positions, map(_shown, chapter.cells), strict=True))


def declared_in(tests, chapter):
    """The phrases that a module of tests declares, and the values that its asserts support."""
    phrases = [*getattr(tests, "quoted", lambda _: ())(chapter), *getattr(tests, "GIVEN", ())]
    if not getattr(tests, "ASSERTS_SUPPORT_PROSE", False):
        return phrases, set()
    nodes = ast.walk(ast.parse(inspect.getsource(tests)))
    return phrases, {v for node in nodes if isinstance(node, ast.Assert) for v in _literals(node)}


def compare(prose, shown, phrases, asserted):
    """A message for each missing phrase, false equality and unsupported number."""
    patterns = {phrase: _pattern(phrase) for phrase in phrases}
    found = [
        f'The prose does not say "{phrase}". Correct the text, or the phrase in the test file.'
        for phrase, pattern in patterns.items()
        if not any(map(pattern.search, prose.values()))
    ]
    anywhere, said = set().union(*shown.values()), set()
    for position, text in prose.items():
        spans = [hit.span() for pattern in patterns.values() for hit in pattern.finditer(text)]
        for chain in chains_in(text):
            spans += [(side.start, side.end) for side in results(chain)]
            if pair := disagreement(chain):
                sides = " is not ".join(_worked_out(side) for side in pair)
                found.append(_message(position, text, pair[0], f"{sides}. Correct the arithmetic."))
        close = [at for at in shown if at < position][-BEFORE:]
        close += [at for at in shown if at > position][:AFTER]
        nearby = asserted.union(*(shown[at] for at in close))
        for number in numbers_in(text):
            pools = said, nearby, anywhere if number.digits >= DISTINCTIVE else ()
            if not (
                number.is_small
                or any(start <= number.start < end for start, end in spans)
                or any(number.fits(value) for pool in pools for value in pool)
            ):
                fault = f"nothing supports {text[number.start : number.end]}. {ADVICE}"
                found.append(_message(position, text, number, fault))
            said.add(number.value)  # if it is wrong, once is enough to say so
    return found


def _shown(cell):
    texts = [cell.text]
    for display in cell.displays:
        page = re.sub(r"(?s)<(style|script).*?</\1>|<[^>]*>", " ", display.get("text/html", ""))
        texts += [html.unescape(page), display.get("text/markdown", "")]
    for figure in cell.figures:
        ticks = {tick for axis in figure.findobj(Axis) for tick in axis.findobj(Text)}
        for label in figure.findobj(Text):
            if not (label in ticks and NUMBER.fullmatch(label.get_text().replace("−", "-"))):
                texts.append(label.get_text())
    values = {number.value for text in texts for number in numbers_in(text)}
    is_drawing = cell.source.startswith("# Figure")
    return values if is_drawing else values | set(_literals(ast.parse(cell.source)))


def _literals(node):
    """The numbers written in some code, in its strings too, less the keys of exercises."""
    match node:
        case ast.Call(func=ast.Name(id="check" | "ask")):
            return
        case ast.UnaryOp(op=ast.USub(), operand=ast.Constant(value=int() | float() as value)):
            yield -value
        case ast.Constant(value=int() | float() as value):
            yield value
        case ast.Constant(value=str() as text):
            yield from (number.value for number in numbers_in(text))
        case ast.FormattedValue(value=value):
            yield from _literals(value)
        case _:
            for child in ast.iter_child_nodes(node):
                yield from _literals(child)


def _pattern(phrase):
    """Any white space matches any other, and a number may not be part of a longer one."""
    words = r"\s+".join(map(re.escape, phrase.replace("−", "-").split()))
    before = r"(?<![\d-])(?<!\d[.,])" if phrase[0].isdigit() else ""
    after = r"(?![.,]?\d)" if phrase[-1].isdigit() else ""
    return re.compile(before + words + after)


def _worked_out(side):
    return side.text.strip() + ("" if side.is_bare else f" (which is {side.value:.6g})")


def _message(position, text, place, fault):
    ends = [0, *(found.end() for found in re.finditer(r"[.?!]\s|\n", text)), len(text)]
    start = max(end for end in ends if end <= place.start)
    sentence = text[start : min(end for end in ends if end > place.start)].strip()
    return f'Cell {position}, "{sentence}": {fault}'
