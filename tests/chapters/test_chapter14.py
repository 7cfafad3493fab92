"""Chapter 14: its exercises, what its text claims, and what it invites the reader to try."""

import numpy as np
import pytest
from answers import Answers, Edit, answers_test
from runner import run

import frmst_lib as fr

ANSWERS = {
    "14.1": Answers(
        wrong=[
            ("'b != 0'", "b = -1"),
            ("'b >= 0'", "divides by zero"),
            ("'b >= 1'", "too much"),
            ("'a = c'", "b alone"),
            ("'b > 0 and b < 0'", "undecided"),
            ("'b >'", "missing after"),
        ],
        right=["'0 < b'", "['b >= 0', 'b != 0']", "'b^3 > 0'"],
    ),
    "14.2": Answers(
        wrong=[
            ("([1, 2], [[1, 3], [3, 1]], [3, 4])", "symmetric"),
            ("([1, 2], [[1, 3], [0, 1]], [2, 4])", "other vectors"),
            ("([1, 2], [1, 2], [3, 4])", "rows and columns"),
            ("([1, 2], [3, 4])", "three lists"),
        ],
        right=["[np.array([1, 0]), np.array([[0, 1], [-1, 0]]), (0, 1)]"],
    ),
    "14.3": Answers(
        wrong=[
            ("'w = q/(p + q)'", "is refuted"),
            (Edit("- 2*c)\n", "+ 2*c)\n"), "Line 4"),
            ("'w*(p + q - 2*c) = q - c'", "stands alone"),
            ("'w = Cov(Y, Y - X)/Var(X - Y)'", "still has Cov"),
            ("'=> w = w'", "both ways"),
        ],
        right=["'w = (q - c)/(p + q - 2*c)'", "['1 - (p - c)/(p - 2*c + q) = w']"],
    ),
    "14.4": Answers(
        wrong=[
            ("'g >= m + s^2*Phi_inv(p)'", "is refuted"),
            ("'g <= m + s*Phi_inv(p)'", "turn round"),
            ("'Phi((g - m)/s) >= p'", "stands alone"),
            ("'g >= m + s Phi_inv(p)'", "s*Phi_inv"),
        ],
        right=["'m - s*Phi_inv(1 - p) <= g'"],
    ),
}
test_answers = answers_test(ANSWERS)
ASSERTS_SUPPORT_PROSE = True
GIVEN = ["For 14.3 and 14.4"]


def quoted(chapter):
    for w in 0.5, 0.9:
        yield f"gives ${w**2:g} + {4 * (1 - w) ** 2:g} ="


def report(words, *changes):
    return run("14", *changes, **({"until": words} if changes else {})).cell(words).value


@pytest.mark.parametrize(
    ("words", "holds"),
    [
        ("fr.check_steps(lines)", [True, False, True]),
        ('"Z <= (g - m)/s"])', [True, False]),
        ('given=["s > 0"]', [True, True]),
        ("ranges + straight", [True, True]),
        ("ranges + bell", [False, False]),
        ("*goal_is", [True]),
        ('"=> low <= mu_G_star"', [True]),
        ("witness = ", [False]),
        ("*spreads", [True]),
        ("Phi(z1)", [True]),
        ("max(1 - mu_Y, mu_G)", [True]),
        ("fr.check_steps(inside", [True]),
        ('"high > mu_G_star"', [True]),
        ('"3*x <= 1"', [False]),
    ],
)
def test_the_verdicts_are_those_of_the_text(words, holds):
    assert [bool(step) for step in report(words).steps] == holds


def test_what_the_text_calls_proven_or_tested():
    for words in "steps(variance", "steps(probability", "steps(equation_8", "steps(mix":
        assert set(report(words).statuses) == {"proven"}
    assert "variance of zero" in repr(report("steps(probability"))
    for words in "(u'*v)^2", '"<= 4"':
        assert report(words).statuses == ["tested"]
    assert "sizes 1, 2, 3, 4" in repr(report('"<= 4"'))


def test_the_counterexamples_are_those_of_the_text():
    assert report("fr.check_steps(lines)").steps[1].counterexample == {"a": 1, "b": 1}
    bell = report("ranges + bell").steps[0].counterexample
    assert bell == {"y": 1, "d": 0, "alpha": 1, "beta": 2, "h": 0.5}
    assert np.exp(-np.square([0.5, -1])) == pytest.approx([0.78, 0.37], abs=0.005)
    witness = report("witness = ").steps[0].counterexample
    assert min(witness["alpha"] + witness["beta"]) < 0
    assert witness["high"] < witness["low"]


def test_the_bell_passes_without_the_middle_line_or_with_equal_spreads():
    names = run("14").cell("ranges + bell").variables
    first, middle, last = names["cut"].strip().splitlines()
    assert fr.check_steps([first, last], names["ranges"] + names["straight"])
    assert fr.check_steps([first, last], names["ranges"] + names["bell"])
    assert fr.check_steps([first, middle], [*names["ranges"], *names["bell"], "beta = alpha"])


@pytest.mark.sweep
def test_the_invitations():
    mended = "- a^2 - 2*a*b - b^2", "- a^2 + 2*a*b - b^2"
    assert report("fr.check_steps(lines)", mended).statuses == ["proven", "proven", "refuted"]
    wider = '["0 < h <= 1", "g1 < g0"', '["0 <= h <= 1", "g1 < g0"'
    assert report("*goal_is", wider).steps[0].counterexample["h"] == 0
    crisp = report('"high > mu_G_star"', ('"low < high"', '"low <= high"')).steps[0].counterexample
    assert crisp["low"] == crisp["high"]
    draught = report("steps(mix", (', "Cov(X, Y) = 0"]', "]")).steps[0]
    assert "A term is missing" in draught.notes[0] and "Cov(X, Y)" in draught.notes[0]


def agreement(*changes):
    return report("pd.DataFrame(rows)", *changes).iloc[:, 0].tolist()


def test_the_definitions_agree_with_both_chains_and_not_with_the_planted_rule():
    *right, planted = agreement()
    assert right == [1000, 1000]
    assert planted < 950


@pytest.mark.sweep
@pytest.mark.parametrize(("shape", "seed"), [("linear", 1), ("quadratic", 2), ("exponential", 3)])
def test_other_shapes_and_seeds(shape, seed):
    *right, planted = agreement(('"gaussian", 0', f"{shape!r}, {seed}"))
    assert min(right) >= 999
    assert planted < 950


def test_the_scratchpad_has_two_slips_that_can_be_mended():
    pad = run("14")["pad"]
    assert pad.report.statuses == ["refuted", "proven", "refuted"]
    lines = pad.lines.replace("+ k*Var", "+ k^2*Var").replace("k*x'*V3", "k^2*x'*V3")
    lines = lines.replace("k*V3", "k^2*V3").replace("V5 - V5'", "V5 + V5'")
    assert fr.Scratchpad(lines, pad.given, vectors="d beta x", normal="d beta").report


def test_the_thermometers():
    w = np.linspace(0, 1, 101)
    variance = w**2 + 4 * (1 - w) ** 2
    assert variance[[100, 50, 90, 80]] == pytest.approx([1, 1.25, 0.85, 0.8])
    assert variance.argmin() == 80
    assert variance == pytest.approx(5 * (w - 0.8) ** 2 + 0.8)


def test_the_witness_for_the_steady_tree():
    low, high = fr.FuzzyNumber(89, 14, 8).cut(0.4)
    assert (low, high) == pytest.approx((80.6, 93.8))
    assert [(high + 88) / 2, (high + 60) / 2] == pytest.approx([90.9, 76.9])


def test_the_friends_claim_is_refuted_once_the_matrix_is_declared():
    assert fr.check_steps(["x'*A*y", "y'*A*x"], vectors="x y", matrices="A").statuses == ["refuted"]


def test_random_numbers_miss_the_boundary():
    assert not run("14")["differ"].any()
