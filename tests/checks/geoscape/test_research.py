"""The research tree."""

from tests.support import lint


def test_requires_needs_a_cost_of_zero():
    text = "research: [{name: A}, {name: B, requires: [A]}, {name: C, cost: 1}, {name: D, cost: 1, requires: [A]}]"
    assert [found.entry for found in lint(text, "research-requires-with-cost")] == ["D"]
