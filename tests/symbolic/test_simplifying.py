"""Rewriting a graph changes no value, and takes out what is settled."""

import operator
from itertools import product

from hypothesis import given
from hypothesis import strategies as st

from auditor.symbolic.arithmetic import both, equal, less, negate
from auditor.symbolic.graphs import may_hold, replaced
from auditor.symbolic.simplifying import simplified
from auditor.symbolic.terms import COMPARISONS, Draw, Input, apply, column, select

X, A, B = Input.of("x"), Draw.of("a", -1, 1), Draw.of("b", -1, 1)
OPERATIONS = sorted([operator.add, *COMPARISONS], key=lambda operation: operation.__name__)

values = st.recursive(
    st.sampled_from([X, A, B, 0, 1, 2, less(0, A), equal(A, 0), both(less(0, A), less(X, B))]),
    lambda inner: st.builds(apply, st.sampled_from(OPERATIONS), inner, inner) | st.builds(select, inner, inner, inner),
    max_leaves=14,
)


@given(values)
def test_every_outcome_stays_the_same(value):
    simpler = simplified(value)
    for numbers in product((-1, 0, 1), repeat=3):
        before, after = replaced([value, simpler], dict(zip((X, A, B), numbers, strict=True)))
        assert after == before


def test_a_condition_is_not_asked_again_inside_its_own_branch():
    lands = less(0, A)
    assert simplified(select(lands, select(both(lands, X), B, 5), 0)) is select(lands, select(X, B, 5), 0)


def test_a_guarded_division_never_fails():
    assert simplified(both(both(negate(equal(A, 0)), less(0, A)), equal(A, 0))) == 0


def test_one_axis_alone_can_rule_a_condition_out():
    condition = both(both(column("attack", [1, 0, 1]), less(0, A)), equal(column("target", [0, 4]), 0))
    assert may_hold(condition, "attack").values.tolist() == [1, 0, 1]
    assert may_hold(condition, "target").values.tolist() == [1, 0]
