"""Workshop projects and shortcuts."""

import pytest

from tests.checks.geoscape.sample import on_master, pointed_at
from tests.support import lint


@pytest.mark.parametrize(
    ("keys", "rules"),
    [
        ("name: LAMP, time: 1", []),
        ("name: LAMP, time: 0", ["bad-manufacture"]),
        ("name: OTHER, cost: 1", ["bad-manufacture"]),
        ("name: OTHER, time: 1", ["bad-manufacture"]),
        ("name: OTHER, time: 1, producedItems: {}", []),
        ("name: OTHER, time: 1, producedItems: {LAMP: 2}", []),
        ("name: OTHER, time: 1, producedItems: !add {LAMP: 2}", ["bad-manufacture"]),
        ("name: OTHER, time: 1, producedItems: !remove [OTHER]", []),
        ("name: OTHER, time: 1, producedItems: {NOTHING: 1}", ["missing-reference"]),
        ("name: KITE, time: 1", ["bad-manufacture"]),
        ("name: KITE, time: 1, category: STR_CRAFT", []),
        ("name: LAMP, time: 1, category: STR_CRAFT", ["bad-manufacture"]),
        ("name: KITE, time: 1, category: STR_CRAFT, producedItems: {KITE: 2}", ["bad-manufacture"]),
        ("name: KITE, time: 1, category: STR_CRAFT, producedItems: {}", ["bad-manufacture"]),
        ("name: KITE, time: 1, category: STR_CRAFT, producedItems: {LAMP: 2, KITE: 1}", []),
    ],
)
def test_project(keys, rules):
    text = f"items: [{{type: LAMP}}]\ncrafts: [{{type: KITE, speedMax: 9}}]\nmanufacture: [{{{keys}}}]"
    assert [found.rule for found in lint(text)] == rules


def test_deleting_the_item_of_a_masters_project():
    files = on_master("items: [{type: LAMP}]\nmanufacture: [{name: LAMP, time: 1}]", "items: [{delete: LAMP}]")
    assert pointed_at(files, "bad-manufacture") == ["LAMP"]


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        ("name: M, startFrom: LAMP, breakDownItems: [WICK]", None),
        ("name: M, startFrom: EARLIER", None),
        ("name: A, startFrom: EARLIER", "does not exist yet"),
        ("name: WICK, startFrom: LAMP", "a project already"),
        ("name: M, startFrom: LAMP, breakDownItems: [SCRAP]", "is no item"),
        ("name: M, startFrom: LAMP, breakDownItems: [WICK, LAMP]", "never ends"),
    ],
)
def test_shortcut(keys, words):
    text = f"""
        items: [{{type: LAMP}}, {{type: WICK}}]
        manufacture:
          - {{name: LAMP, time: 1, requiredItems: {{WICK: 1}}}}
          - {{name: WICK, time: 1, requiredItems: {{LAMP: 1}}}}
          - {{name: SCRAP, time: 1, producedItems: {{}}}}
        manufactureShortcut: [{{name: EARLIER, startFrom: LAMP}}, {{{keys}}}]
    """
    errors = [found.message for found in lint(text) if found.severity == "error"]
    assert [words in message for message in errors] == ([True] if words else [])
