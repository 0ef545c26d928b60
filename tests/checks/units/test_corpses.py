"""The corpses and shapes of armors."""

import pytest

from tests.checks.battlescape import BODY, armors, entries, errors, items, section, without_master
from tests.checks.geoscape.sample import on_master, pointed_at
from tests.support import lint

PARTS = items(CORPSE="battleType: 11", PART="recover: false", JUNK="size: 1")


LARGE = "size: 2, loftempsSet: [1, 2, 3, 4]"


@pytest.mark.parametrize(
    ("keys", "expected"),
    [
        (BODY, []),
        ("corpseItem: CORPSE, loftemps: 3", []),
        ("loftemps: 3", ["armor-without-corpse"]),
        ("corpseItem: '', loftemps: 3", ["armor-without-corpse"]),
        ("corpseItem: STR_NONE, loftemps: 3", ["missing-reference"]),
        ("corpseBattle: [], loftemps: 3", ["refused-value"]),
        ("corpseBattle: CORPSE, loftemps: 3", ["wrong-type"]),
        ("corpseItem: CORPSE", ["wrong-loftemps-count"]),
        ("corpseItem: JUNK, loftemps: 3", ["corpse-of-wrong-type"]),
        ("corpseBattle: [CORPSE, PART], loftemps: 3", ["wrong-corpse-count"]),
        (f"{LARGE}, corpseBattle: [CORPSE, PART, PART, PART]", []),
        (f"{LARGE}, corpseBattle: [CORPSE, PART, JUNK, JUNK]", ["recoverable-corpse-part"]),
        (f"{LARGE}, corpseItem: CORPSE", ["wrong-corpse-count"]),
        (f"refNode: {{{LARGE}, corpseItem: JUNK}}, corpseBattle: [CORPSE, PART, PART, PART]", []),
        ("size: big, corpseBattle: [CORPSE, PART, PART, PART], loftempsSet: [1, 2, 3, 4]", ["wrong-type"]),
    ],
)
def test_armor_needs_a_corpse_and_a_shape_for_each_tile(keys, expected):
    assert errors(PARTS + section("armors", SUIT=keys)) == expected


def test_corpse_without_a_type_is_one_finding_on_the_item_that_names_the_armor():
    mod = items(CORPSE="size: 1") + section("armors", SUIT=BODY, COAT=BODY)
    assert [(found.entry, found.line) for found in lint(mod, "corpse-of-wrong-type")] == [("SUIT", 2)]


def test_submod_is_blamed_for_what_it_breaks():
    master = armors(SUIT="")
    assert pointed_at(on_master(master, items(CORPSE="battleType: 4")), "corpse-of-wrong-type") == ["4"]
    assert pointed_at(on_master(master, section("armors", SUIT="size: 2")), "wrong-corpse-count") == ["2"]
    assert errors(on_master(master, section("armors", SUIT="frontArmor: 9"))) == []


def test_missing_master_leaves_only_what_the_mod_itself_decides():
    vague = items(CORPSE="size: 1") + section("armors", A="frontArmor: 1", B="corpseBattle: [CORPSE, CORPSE]")
    assert set(errors(without_master(vague + section("units", U="value: 1")))) <= {"missing-master"}
    sure = section("armors", SUIT="size: 2, corpseItem: CORPSE")
    assert entries(without_master(sure), "wrong-corpse-count") == ["SUIT"]


def test_corpse_with_a_slip_in_its_battle_type_is_the_place_to_change():
    [found] = lint(armors(SUIT="weight: 1").replace("battleType: 11", "battleType: 10"), "corpse-of-wrong-type")
    assert found.key == "battleType"
