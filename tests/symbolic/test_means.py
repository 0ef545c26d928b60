"""`means` against plain enumeration of every draw."""

import operator
from itertools import product

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from auditor.symbolic.arithmetic import add, less, maximum, multiply
from auditor.symbolic.graphs import replaced
from auditor.symbolic.means import means
from auditor.symbolic.terms import Chance, Draw, Input, apply, select

X, Y = Input.of("x"), Input.of("y")
DRAWS = {Draw.of("a", 0, 3): range(4), Draw.of("b", -2, 2): range(-2, 3), Chance.of("c", 25): (0, 0, 0, 1)}
OPERATIONS = [operator.add, operator.mul, operator.lt, operator.ge, operator.eq, operator.ne, np.maximum]

values = st.recursive(
    st.sampled_from([X, Y, *DRAWS]) | st.integers(-3, 3),
    lambda inner: st.builds(apply, st.sampled_from(OPERATIONS), inner, inner) | st.builds(select, inner, inner, inner),
    max_leaves=12,
)


@given(values)
def test_the_mean_is_that_of_all_outcomes(value):
    xs, ys = np.array([[-1], [0], [2]]), np.array([[0, 1]])
    outcomes = [dict(zip(DRAWS, numbers, strict=True)) for numbers in product(*DRAWS.values())]
    expected = [
        np.mean([replaced([value], outcome | {X: x, Y: y})[0] for outcome in outcomes])
        for x, y in product((-1, 0, 2), (0, 1))
    ]

    found = means(value, {X: xs, Y: ys}, (3, 2))

    assert found.values.tolist() == pytest.approx(expected)
    assert not found.sampled.any()


def test_limits_can_come_from_an_earlier_draw():
    second = Draw.of("second", 0, Draw.of("first", 0, X))
    assert means(second, {X: np.array([0, 4, 1000])}, (3,)).values.tolist() == pytest.approx([0, 1, 250])


def test_limits_can_come_from_a_branch_without_a_draw():
    limit = add(select(X, Draw.of("first", 0, 2), Y), 4)
    assert means(Draw.of("second", 0, limit), {X: np.array([0, 1]), Y: 6}, (2,)).values.tolist() == [5, 2.5]


def test_a_huge_draw_that_is_only_compared_is_exact():
    found = means(less(Draw.of("huge", 1, 10**9), X), {X: np.array([-5, 250_000_001])}, (2,))
    assert (found.values.tolist(), found.sampled.any()) == ([0, 0.25], False)


def test_too_many_outcomes_are_sampled_the_same_way_each_time():
    value = select(X, multiply(Draw.of("one", 0, 10**7), 2), maximum(Draw.of("two", 0, 3), 1))
    first, again = (means(value, {X: np.array([1, 0])}, (2,)) for _ in range(2))
    assert first.sampled.tolist() == [True, False]
    assert first.values.tolist() == again.values.tolist() == pytest.approx([10**7, 1.75], rel=1e-4)


def test_a_long_row_of_draws_is_exact():
    total = 0
    for number in range(300):
        total = add(total, Chance.of(number, 10))
    found = means(total, {}, (1,))
    assert (found.values[0], found.sampled[0]) == (pytest.approx(30), False)
