import pytest

from tests.support import lint

SHELL = "items: [&shell {type: A, damageType: 3, damageAlter: {ToStun: 1}}, {%s}]"


@pytest.mark.parametrize(
    ("second", "count"),
    [
        ("type: B, refNode: *shell, damageType: 9", 0),
        ("type: B, refNode: *shell, damageType: 3", 1),
        ("override: A, damageType: 9", 1),
    ],
)
def test_other_type_than_the_template_wants_the_plain_preset(second, count):
    assert len(lint(SHELL % second, "discarded-damage-alter")) == count


@pytest.mark.parametrize(("adds", "count"), [("true", 0), ("false", 1)])
def test_blocks_that_are_added_to_a_terrain_overwrite_nothing(adds, count):
    text = f"terrains: [{{name: T, mapBlocks: [{{name: A}}]}}, {{name: T, addOnly: {adds}, mapBlocks: [{{name: B}}]}}]"
    assert len(lint(text, "duplicate-entry")) == count
