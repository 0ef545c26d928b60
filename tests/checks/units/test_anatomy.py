"""The armor and height of units."""

import pytest

from tests.checks.battlescape import armors, section
from tests.checks.geoscape.sample import pointed_at
from tests.support import lint


@pytest.mark.parametrize(
    ("own", "hint"),
    [("{type: MOLES, value: 1}", "Did you mean `MOLE`?"), ("&all {type: ALL, value: 1}", "write `ignore:`")],
)
def test_unit_without_armor_says_what_it_probably_is(own, hint):
    [found] = lint(armors(SUIT="") + section("units", MOLE="armor: SUIT") + f"  - {own}\n", "unit-without-armor")
    assert hint in found.message


@pytest.mark.parametrize(
    ("keys", "place"),
    [
        ("standHeight: 22, floatHeight: 3", []),
        ("refNode: {standHeight: 22}, floatHeight: 4", ["4"]),
        ("refNode: {standHeight: 26}, standHeight: 20", ["26"]),
        ("refNode: {standHeight: 26}, floatHeight: 1", ["26"]),
    ],
)
def test_height_is_checked_after_each_definition(keys, place):
    assert pointed_at(section("units", MOLE=keys), "unit-too-tall") == place


def test_null_is_no_armor():
    assert pointed_at(section("units", MOLE="armor: ~"), "unit-without-armor") == ["~"]
