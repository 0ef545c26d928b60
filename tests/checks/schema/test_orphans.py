"""Patches for an id that does not exist."""

import pytest

from tests.checks.battlescape import LASER, entries, items, section, without_master
from tests.checks.geoscape.sample import on_master
from tests.support import lint

MASTER = items(**{f"GUN_{letter * 4}": f"{LASER}, size: 0.2, weight: 3" for letter in "ABCDEFGH"})
MASTER += "  - {type: ORE, size: 1, costSell: 5}\n" + section("crafts", JET="refuelItem: ORE")


@pytest.mark.parametrize(
    ("own", "lost"),
    [
        (items(GUN_AAAA="power: 50"), []),
        (items(GUN_AAA="power: 50"), ["GUN_AAA"]),
        (items(A="power: 50", B="power: 50", C="power: 50"), ["A", "B", "C"]),
        (items(GEM="size: 1, costSell: 9"), []),
        (items(FLARE="battleType: 10"), []),
        (items(GEM="weight: 1") + section("crafts", JET="refuelItem: GEM"), []),
        (items(GEM="weight: 1") + "research: [{name: GEM, needItem: true}]", []),
        (items(GEM="tags: {A: 1}") + "research: [{name: GEM, needItem: true}]", ["GEM"]),
        (items(GEM="weight: 1") + "extraStrings: [{type: en-US, strings: {GEM: Gem}}]", []),
        (items(MOLE_WEAPON="power: 5") + section("units", U="race: STR_MOLE, livingWeapon: true"), []),
        (items(STR_DEATH_TRAP_200="power: 5"), []),
        ("items: [&light {type: LIGHT, weight: 1}]", []),
        ("items: [{new: GEM, weight: 1}]", []),
        ("items: [{update: GEM, weight: 1}]", []),
        (section("missionScripts", recon="firstMonth: 1"), []),
    ],
)
def test_fragment_that_nothing_uses_is_a_lost_patch(own, lost):
    assert entries(on_master(MASTER, own), "orphan-patch") == lost
    assert entries(without_master(own), "orphan-patch") == []


def test_lost_patch_is_one_finding_that_names_the_entry_meant():
    found = lint(on_master(MASTER, items(GUN_AAA="accuracySnap: 50, powerRangeReduction: 1")))
    [warning] = [each for each in found if each.severity != "note"]
    assert warning.message.endswith("Did you mean `GUN_AAAA`?")


def test_in_a_tiny_mod_only_a_near_miss_counts():
    assert entries(items(LASER=LASER, LASRE="power: 50", ORE="size: 1"), "orphan-patch") == ["LASRE"]


def test_series_of_placeholders_in_a_master_is_meant():
    assert entries(items(A="weight: 1", B="weight: 1", C="weight: 1") + MASTER[len("items:\n") :], "orphan-patch") == []


@pytest.mark.parametrize(
    "broken", [{"Language/en-US.yml": "en-US: [GEM"}, {"a.rul": "crafts: [GEM"}, {"a.rul": "crafts: [JEWEL"}]
)
def test_file_that_does_not_parse_may_name_it_or_its_twin(broken):
    mod = on_master(MASTER, items(GEM="weight: 1", JEWEL="weight: 1"))
    assert entries(mod, "orphan-patch") == ["GEM", "JEWEL"]
    assert entries(mod | broken, "orphan-patch") == []


def test_goods_with_a_price_and_a_size_are_new_unless_they_nearly_have_another_id():
    goods = "costBuy: 5, size: 1"
    assert entries(on_master(MASTER, items(LAMP=goods, GUN_AAA=goods)), "orphan-patch") == ["GUN_AAA"]
