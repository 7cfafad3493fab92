"""Shapes, fuzzy numbers and goals, against their definitions."""

import math
import pickle

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import frmst_lib as fr

levels = st.floats(0.01, 0.99)
shapes = st.sampled_from(list(fr.SHAPES))


@pytest.mark.parametrize(
    ("name", "value"),
    [("linear", 0.5), ("quadratic", 0.75), ("exponential", 0.60653), ("gaussian", 0.77880)],
)
def test_shape_at_one_half(name, value):
    assert fr.SHAPES[name](0.5) == pytest.approx(value, abs=1e-5)
    assert pickle.loads(pickle.dumps(fr.SHAPES[name])) == fr.SHAPES[name]


@given(shapes, levels)
def test_pseudo_inverse_is_the_supremum(name, h):
    shape = fr.SHAPES[name]
    t = shape.pseudo_inverse(h)
    assert shape(t - 1e-7) > h > shape(t + 1e-7)
    assert fr.Shape(shape.function).pseudo_inverse(h) == pytest.approx(t)


@pytest.mark.parametrize(
    ("function", "reach"),
    [
        (lambda t: max(0, 1 - t / 3), 3),
        (lambda t: max(0, 1 - t) ** 4, 1),
        (lambda t: math.exp(-t), math.inf),
        (lambda t: 1 - np.tanh(t), math.inf),
        (lambda t: 1 / (1 + t * t), math.inf),
    ],
)
def test_own_shape_knows_whether_it_is_bounded(function, reach):
    shape = fr.Shape(function)
    assert shape.pseudo_inverse(0) == pytest.approx(reach)
    assert shape.pseudo_inverse(1) == 0


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: fr.Shape(lambda t: 2 - t), "must be 1 at 0"),
        (lambda: fr.Shape(lambda t: (1 - t) ** 2), "strictly decreasing"),
        (lambda: fr.Shape(lambda t: max(0.5, 1 - t)), "strictly decreasing"),
        (lambda: fr.Shape(lambda t: 1 - t, inverse=lambda h: h), "does not undo"),
        (lambda: fr.FuzzyNumber(1, 1, 1, "cubic"), "Unknown shape 'cubic'"),
        (lambda: fr.FuzzyNumber(1, -1, 1), "left is -1"),
        (lambda: fr.FuzzyNumber(1, 1, 1) + fr.FuzzyNumber(1, 1, 1, "gaussian"), "same L"),
        (lambda: fr.Goal(5, 5), "g1 < g0"),
        (lambda: fr.Goal(125, 95), "g1 < g0"),
        (lambda: fr.Goal(math.nan, 1), "finite"),
        (lambda: fr.Goal(0, 1, lambda y: 1 - y / 2), "must be 0 at 1"),
        (lambda: fr.Goal(0, 1, lambda y: y), "must be 1 at 0"),
    ],
)
def test_bad_input(make, message):
    with pytest.raises(ValueError, match=message):
        make()


@given(shapes, shapes, levels)
def test_cut_ends_have_membership_h(left, right, h):
    number = fr.FuzzyNumber(10, 2, 5, left, right)
    assert number.membership(number.cut(h)) == pytest.approx([h, h])


def test_a_number_without_spreads_is_crisp():
    assert fr.FuzzyNumber(3, 0, 0, "gaussian").membership([2.999, 3, 3.001]).tolist() == [0, 1, 0]


@given(shapes, shapes)
def test_sum_obeys_the_extension_principle(left, right):
    a, b = fr.FuzzyNumber(4, 1, 2, left, right), fr.FuzzyNumber(7, 3, 1, left, right)
    s, y = np.linspace(-10, 20, 6001), np.linspace(6, 15, 10)
    joint = np.minimum(a.membership(s), b.membership(y[:, None] - s)).max(axis=1)
    assert (a + b).membership(y) == pytest.approx(joint, abs=0.01)


@given(levels)
def test_goal_inverses(h):
    assert fr.Goal(95, 125).pseudo_inverse(h) == pytest.approx(125 - 30 * h)
    curved = fr.Goal(95, 125, lambda y: math.sqrt((125 - y) / 30))
    assert curved.pseudo_inverse(h) == pytest.approx(125 - 30 * h**2)
    assert curved.membership([0, 95, 125, 200]).tolist() == [1, 1, 0, 0]
