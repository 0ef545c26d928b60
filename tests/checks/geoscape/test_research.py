"""The research tree."""

import pytest

from tests.support import lint


def test_requires_needs_a_cost_of_zero():
    text = "research: [{name: A}, {name: B, requires: [A]}, {name: C, cost: 1}, {name: D, cost: 1, requires: [A]}]"
    assert [found.entry for found in lint(text, "research-requires-with-cost")] == ["D"]


@pytest.mark.parametrize(
    ("more", "circles"),
    [
        ("", 1),
        ("  - {name: KEY, unlocks: [B]}", 0),
        ("  - {name: KEY, getOneFreeProtected: {B: [KEY]}}", 1),
        ("  - {name: KEY, getOneFreeProtected: {KEY: [B]}}", 0),
        ("events: [{name: E, researchList: [C]}]", 0),
        ("  - {name: A, dependencies: !add [A]}", 0),
    ],
)
def test_circle_is_one_finding_unless_something_opens_it(more, circles):
    topics = {"AFTER": "A", "A": "B", "B": "C", "C": "A"}
    text = "research:\n" + "".join(f"  - {{name: {name}, dependencies: [{other}]}}\n" for name, other in topics.items())
    assert len(lint(text + more, "circular-research")) == circles
