"""The equalities between numbers that a piece of markdown states, in LaTeX or in plain text."""

import math
import re
from dataclasses import dataclass
from functools import cache
from itertools import combinations
from statistics import NormalDist

from quantities import CODE, DIGITS, NUMBER, blanked, numbers_in

MATHS = r"\$\$[^$]+\$\$|\$[^$]+\$"
UNDERBRACE = r"\\underbrace|_\{\\text\{[^}]*\}\}"
EQUALS = r"&?(?:=|≈|\\approx)"
# What ends a chain in LaTeX: a dollar, an inequality, a comma, a wide space, words, a new row.
BREAK = (
    r"\$|[<>;]|(?<![\\{]),(?!\d{3})|\\text\{[^}]*\}|\\\\(?!\s*&\s*(?:=|\\approx))"
    r"|\\(?:[lg]eq?|neq?|q?quad|to|Rightarrow|iff|implies|(?:begin|end)\{aligned\})(?![a-zA-Z])"
)
PLAIN = rf"(?:(?<![\w.]){DIGITS}|[-+×·*/()√Φ²³^%=≈ ])+"
FUNCTIONS = {"Phi": NormalDist().cdf, "phi": NormalDist().pdf, "PhiInverse": NormalDist().inv_cdf}
FUNCTIONS |= {"sqrt": math.sqrt, "exp": math.exp, "ln": math.log, "e": math.e, "pi": math.pi}
GROUP = r"\{((?:[^{}]|\{(?:[^{}]|\{[^{}]*\})*\})*)\}"
TO_PYTHON = [
    (r"Phi\^\{-1\}", "PhiInverse"),
    (DIGITS, lambda found: repr(float(re.sub(r"[^\d.]", "", found[0])))),
    (r"\\left|\\right|\\[bB]igg?[lr]?|\\[,;! \\]|\.\s*$", " "),
    *[(rf"\\[dt]?frac{GROUP}{GROUP}", r"((\1)/(\2))")] * 2,
    (r"√([\d.]+)", r"√(\1)"),
    (r"\\cdot|\\times|×|·", "*"),
    (r"\\?%", "*0.01"),
    (r"\\(?:var)?(?=[a-zA-Z])", " "),
    (r"(?<=[\d)}])\s*(?=[(√Φ]|sqrt|Phi|phi|pi)", "*"),
]
SYMBOLS = {"{": "(", "}": ")", "^": "**", "²": "**2", "³": "**3", "√": "sqrt", "Φ": "Phi"}


@dataclass(frozen=True)
class Side:
    """One side of an equality, at text[start:end]."""

    start: int
    end: int
    text: str
    value: float

    @property
    def is_bare(self):
        return bool(NUMBER.fullmatch(self.text.strip(" .\n")))

    @property
    def slack(self):
        """Half a unit in its finest digit."""
        return min(((n.high - n.low) / 2 for n in numbers_in(self.text)), default=0)


@cache
def chains_in(text):
    """The sides with no unknown in them, for each chain a = b = c that has two or more."""
    text = blanked(CODE, text.replace("−", "-").replace("**", "  "))
    text = re.sub(UNDERBRACE, lambda found: " " * len(found[0]), text)
    spans = [
        span
        for formula in re.finditer(MATHS, text)
        for span in _between(BREAK, text, *formula.span())
    ]
    plain = blanked(rf"{MATHS}|(?m:^ *[-*] )", text)
    spans += [_trimmed(plain, *run.span()) for run in re.finditer(PLAIN, plain)]
    chains = []
    for span in spans:
        if len(parts := _between(EQUALS, text, *span)) > 1:
            sides = [Side(a, b, text[a:b], _value(text[a:b])) for a, b in parts]
            chains.append([side for side in sides if side.value is not None])
    return [chain for chain in chains if len(chain) > 1]


def disagreement(chain):
    """Two sides that differ by more than the rounding of the result, or None."""
    has_result = any(side.is_bare for side in chain)
    for pair in combinations(chain, 2):
        slacks = [side.slack for side in pair if side.is_bare]
        if not has_result:
            slacks = [pair[1].slack if "." in pair[1].text.rstrip(". ") else 1e-9]
        if slacks and abs(pair[0].value - pair[1].value) > max(slacks):
            return pair
    return None


def results(chain):
    """The sides that follow from the first calculation in a chain."""
    first = next((side for side in chain if not side.is_bare), chain[0])
    return [side for side in chain if side is not first]


def _between(pattern, text, start, end):
    cuts = [at for found in re.compile(pattern).finditer(text, start, end) for at in found.span()]
    return list(zip([start, *cuts[1::2]], [*cuts[::2], end], strict=True))


def _trimmed(text, start, end):
    """A run of plain arithmetic, less the sentence's brackets and a side that a word goes into."""
    if hanging := re.match(r" *[+×·*/^²³][^=≈]*| *- [^=≈]*|\S[^=≈]*", text[start:end]):
        joined = text[start - 1 : start].isalpha() or hanging[0].lstrip()[0] in "+×·*/^²³-"
        if joined and not re.match(r"-\d", hanging[0]):
            start += hanging.end()
    end = start + len(text[start:end].rstrip(" ("))
    surplus = text.count("(", start, end) - text.count(")", start, end)
    if surplus > 0:
        start = text.index("(", start) + 1
    elif surplus < 0:
        end = text.rindex(")", start, end)
    return start, end


def _value(side):
    for pattern, replacement in TO_PYTHON:
        side = re.sub(pattern, replacement, side)
    side = " ".join(side.translate(str.maketrans(SYMBOLS)).split())
    words = set(re.findall(r"[a-zA-Z]+", re.sub(r"(?<=\d)e[-+]\d", "", side)))
    if words - set(FUNCTIONS) or not re.fullmatch(r"[-+*/(). a-zA-Z\d]*\d[ )]*", side):
        return None
    try:
        return float(eval(side, dict(FUNCTIONS)))
    except (SyntaxError, TypeError, ValueError, ArithmeticError):
        return None
