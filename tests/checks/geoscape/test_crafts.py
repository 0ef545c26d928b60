"""Craft and their weapons."""

import pytest

from tests.support import lint


@pytest.mark.parametrize(
    ("keys", "refused"),
    [
        ("soldiers: 6, maxUnitsLimit: 6", 0),
        ("vehicles: 1, maxHWPUnitsLimit: 0", 1),
        ("soldiers: 6, maxUnitsLimit: -1", 0),
        ("vehicles: -1", 1),
    ],
)
def test_craft_capacity(keys, refused):
    assert len(lint(f"crafts: [{{type: A, {keys}}}]", "bad-craft-capacity")) == refused


@pytest.mark.parametrize(
    ("keys", "rules"),
    [
        ("range: 1", ["bad-craft-weapon"]),
        ("launcher: STR_NONE", ["bad-craft-weapon"]),
        ("launcher: GUN, clip: STR_NONE", []),
        ("launcher: GUN, damage: 1", ["bad-craft-weapon"]),
        ("launcher: GUN, damage: 1, projectileType: 4", []),
        ("launcher: GUN, damage: 1, projectileSpeed: fast", ["wrong-type"]),
        ("launcher: GUN, damage: 1, projectileSpeed: 4, range: 10", []),
        ("launcher: GUN, damage: 1, projectileSpeed: 4, range: 11", ["slow-missile"]),
        ("launcher: GUN, rearmRate: 0", []),
        ("launcher: GUN, rearmRate: 0, ammoMax: 5", ["bad-craft-weapon"]),
        ("launcher: GUN, clip: BELT, rearmRate: 50, ammoMax: 5", []),
        ("launcher: GUN, clip: BELT, rearmRate: 49, ammoMax: 5", ["bad-craft-weapon"]),
    ],
)
def test_craft_weapon(keys, rules):
    text = f"items: [{{type: GUN}}, {{type: BELT, clipSize: 50}}]\ncraftWeapons: [{{type: A, {keys}}}]"
    assert [found.rule for found in lint(text) if found.section == "craftWeapons"] == rules
