"""The numbers in a piece of text, and what each may have been rounded from."""

import re
from dataclasses import dataclass
from functools import cache

DIGITS = r"(?:\d{1,3}(?:(?:,|\{,\}|\\,)\d{3})+(?!\d)|\d+)(?:\.\d+)?"
POWER = r"10\^(?:\{-?\d+\}|[3-9])"
SCALES = {"thousand": 3, "million": 6, "billion": 9, "trillion": 12}
NUMBER = re.compile(
    rf"""(?P<about>(?i:\b(?:about|around|roughly|nearly|almost|some)\s+|\\approx\s*)\$?)?
    (?P<all>(?P<minus>(?<![\w)}}%-])-)?(?<![\w.])
    (?:(?P<order>{POWER})|(?P<digits>{DIGITS})
       (?:e(?P<e>[-+]?\d+)|\s*(?:\\times|\\cdot|×)\s*(?P<power>{POWER})
         |\s(?P<scale>{"|".join(SCALES)})\b)?)
    (?P<percent>\\?%|\sper\s?cent\b)?)
    (?=(?P<points>\s(?:percentage\s)?points?\b)?)""",
    re.X,
)
LABEL = r"\(?\d+(?:\.\w+)?\)?(?![\d%]|,\d)"
CODE = r"(?s:```.*?```)|`[^`\n]*`|\]\([^)]*\)|https?://\S+"
NO_QUANTITY = re.compile(
    "|".join(
        [
            CODE,
            r"(?i:\b(?:chapter|equation|exercise|question|section|step|figure|table)s?)\s"
            rf"{LABEL}(?:(?:,|,? and|,? or| to)\s{LABEL}|–{LABEL})*",
            r"^#+ [\d.]+|^ *\d+\. |\[\d+\.? (?=[A-Z])|^\*\*\d+\.\d+\b",  # labels
            r"(?<=[a-z] )\((?:1[89]|20)\d\d\)|\\tag\{\w+\}|(?<=quad )\(\d+\)",  # years and tags
            r"\*\*Time:\*\*.*?(?:\.\s|$)",
            r"(?<!\b10)[_^](?:\{[^{}]*\}|\d)",
        ]
    ),
    re.M,
)


@dataclass(frozen=True)
class Number:
    """A number at text[start:end], which is true of any value from `low` to `high`."""

    start: int
    end: int
    value: float
    low: float
    high: float
    digits: int  # how many are significant
    is_small: bool  # a whole number up to 10
    is_points: bool  # "17 points" may stand for 0.17

    def fits(self, value):
        return self.low <= value <= self.high or (
            self.is_points and self.low <= 100 * value <= self.high
        )


@cache
def numbers_in(text):
    """Every number but references, labels, subscripts, exponents and what is set as code."""
    text = blanked(NO_QUANTITY, text.replace("−", "-"))
    text = blanked(r"\\(?!times|cdot|approx)[a-zA-Z]+", text)  # so that \le88 is a number
    return [_number(found) for found in NUMBER.finditer(text)]


def blanked(pattern, text):
    """The text with each match struck out, and everything else in its old place."""
    return re.sub(pattern, lambda found: "§" * len(found[0]), text)


def _number(found):
    written = re.sub(r"[^\d.]", "", found["digits"] or "1")
    power = re.sub(r"10\^|[{}]", "", found["order"] or found["power"] or found["e"] or "0")
    unit = 10.0 ** (int(power) + SCALES.get(found["scale"], 0) - 2 * bool(found["percent"]))
    places = len(written.partition(".")[2])
    is_small = unit == 1 and not places and int(written) <= 10
    if found["about"] and not places and int(written):
        places = len(written.rstrip("0")) - len(written)
    value, half = float(written) * unit, 0.5000001 * 10.0**-places * unit
    ends = value - half, 10 * value if found["order"] else value + half
    sign = -1 if found["minus"] else 1
    low, high = sorted(sign * end for end in ends)
    digits = len(written.replace(".", "").lstrip("0")) + min(places, 0)
    return Number(
        *found.span("all"), sign * value, low, high, digits, is_small, bool(found["points"])
    )
