"""The numbers in the chapters' markdown. chapters/prose.py has the rules."""

from importlib import import_module
from types import SimpleNamespace

import pytest
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook
from prose import AFTER, BEFORE, faults
from runner import run, run_notebook

from tools.notebooks import chapters, read


@pytest.mark.parametrize("path", chapters(), ids=lambda path: path.stem)
def test_the_prose_agrees_with_what_the_chapter_computes(path):
    number = path.name[:2]
    if found := faults(read(path), run(number), import_module(f"test_chapter{number}")):
        pytest.fail("\n\n".join(found), pytrace=False)


def faults_in(*sources, **declared):
    """The faults of a notebook, in which a cell that starts with ">>> " is code."""
    cells = [new_code_cell(s[4:]) if s[:4] == ">>> " else new_markdown_cell(s) for s in sources]
    notebook = new_notebook(cells=cells)
    return faults(notebook, run_notebook(notebook), SimpleNamespace(**declared))


SHOWS = """>>> import matplotlib.pyplot as plt, pandas as pd
BUDGET = 88
print(14 / 18, -29 / 25, 5000 + 161, 2.0**65)
display(pd.DataFrame([[n * 7 for n in range(15, 20)]]))
plt.plot([0, 10**2])
plt.title(f"best {3**5}");"""


@pytest.mark.parametrize(
    ("text", "right", "wrong"),
    [
        ("It has the chance {}.", "0.778", "0.777"),
        ("It has the chance {}.", "78%", "79%"),
        ("It has the chance ${}$.", r"77.8\%", r"7.78\%"),
        ("It gains {} points.", "78", "79"),
        ("So z is {}.", "−1.16", "1.16"),
        ("There are {} trees.", "5,161", "5,160"),
        ("There are ${}$ trees.", "5{,}161", "5{,}162"),
        ("There are about {} trees.", "5,200", "5,100"),
        ("There are ${}$ trees.", r"3.7 \times 10^{19}", r"3.7 \times 10^{18}"),
        ("The budget is $g_1 = {}$.", "88", "89"),
        ("| Tree | Cost |\n| -- | -- |\n| steady | {} |", "133", "134"),
        ("The figure says {}.", "243", "60"),  # 60 is on its axis
    ],
)
def test_a_number_must_be_one_that_is_shown(text, right, wrong):
    assert faults_in(SHOWS, text.format(right)) == []
    (fault,) = faults_in(SHOWS, text.format(wrong))
    assert f"nothing supports {wrong.replace('−', '-')}." in fault


@pytest.mark.parametrize(
    ("text", "right", "wrong"),
    [
        (r"$100 - 0.6 \cdot 20 = {}$", "88", "87"),
        ("$h = 25/34 = {}$.", "0.735", "0.736"),
        (r"$\sqrt{{0.16/100}} = {}$", "0.04", "0.05"),
        (r"$\Pr(W \le 88) = \Phi(0.92) \approx {}$", r"82\%", r"83\%"),
        (r"$$\Phi\left(\frac{{88 - 93.8}}{{5}}\right) = \Phi({}) = 0.123$$", "-1.16", "1.16"),
        (r"$(5 - 2)^2 = 25 - {} + 4$", "20", "21"),
        (r"$a = 1 + 2 = 3, \qquad b = 2(3 + 4) = {}.$", "14", "15"),
        (r"$$\begin{{aligned}} a &= 2 + 3 \\ &= {} \end{{aligned}}$$", "5", "6"),
        (r"$\Phi^{{-1}}(0.92) = {}$", "1.405", "1.406"),
        (r"$2\,\big(\underbrace{{1 + 2}}_{{\text{{both}}}} - 4\big) = {}$", "-2", "2"),
        (r"${} = 5 \cdot 2.5$", "12.5", "12.6"),
        ("| cheap | 22 + 20 + 19 + 22 = {} |", "83", "84"),
        ("- 3 − 5 = {}, so it falls.", "−2", "2"),
        ("It is less (by 2 × (5 − 1) = **{}**).", "8", "9"),
        ("It is √(3² + 4²) = {}.", "5", "7"),
    ],
)
def test_arithmetic_must_be_true(text, right, wrong):
    givens = ">>> settings = 100, 0.6, 20, 25, 34, 0.16, 88, 0.92, 93.8, 2.5, 22, 19"
    assert faults_in(givens, text.format(right)) == []
    (fault,) = faults_in(givens, text.format(wrong))
    assert "Correct the arithmetic" in fault


def test_arithmetic_supports_its_result_from_there_on_but_not_what_goes_in():
    assert faults_in("$6 \\cdot 7 = 42$", "So 42 it is.") == []
    assert "nothing supports 42" in faults_in("It is 42.", "$6 \\cdot 7 = 42$")[0]
    assert "nothing supports 21" in faults_in("$2 \\cdot 21 = 42$")[0]


@pytest.mark.parametrize(
    "text",
    [
        "# 12. Title\n\n11. Read chapters 11 to 13, equation (15), exercise 4.2 and Step 18.",
        "**12.3** See [13. Your network](13_your_network.ipynb), and set `SEED = 537`.",
        "**Time:** 75 minutes, and 30 for the exercises. Take 3 towns.",
        "$Q_{12} + x^{20}$, where $k + 1 = 3$ and $L(2) = 5$, and n + 1 = 4.",
        "## Sources\n\nNetworks 12, pages 345 to 367.",
    ],
)
def test_what_is_no_quantity_is_left_alone(text):
    assert faults_in(text) == []
    assert len(faults_in(text + "\n\n## Next\n\nIt costs 47.")) == 1


def test_a_short_number_must_be_shown_close_by():
    shows, idle = ">>> print(6 * 7, 1 / 8)", ">>> pass"
    assert faults_in(shows, *[idle] * (BEFORE - 1), "42") == []
    assert faults_in("42", *[idle] * (AFTER - 1), shows) == []
    assert len(faults_in(shows, *[idle] * BEFORE, "42 and 0.125")) == 1
    assert len(faults_in("42 and 0.125", *[idle] * AFTER, shows)) == 1


def test_a_quoted_phrase_pins_its_numbers_in_their_place():
    def quoted(chapter):
        yield f"fails in only {chapter['p']:.0%} of {chapter['n']}"

    code = ">>> p, n = 1 / 11, 2 + 2"
    assert faults_in(code, "It fails in only\n9% of 4. Just 9%!", quoted=quoted) == []
    for wrong in "8% of 4", "9% of 5", "9% of 4.5":
        fault, *_ = faults_in(code, f"It fails in only {wrong}.", quoted=quoted)
        assert 'does not say "fails in only 9% of 4"' in fault


def test_a_given_must_be_declared_and_be_in_the_prose():
    text = "Take a pipe. It costs 47 in all. Lay it."
    (fault,) = faults_in(">>> pass", text)
    assert fault.startswith('Cell 1, "It costs 47 in all."') and "GIVEN" in fault
    assert faults_in(text, GIVEN=["costs 47"]) == []
    assert len(faults_in(text, GIVEN=["costs 47", "7 in all"])) == 1
