"""A name that another key has replaced may refer to nothing."""

import pytest

from tests.checks.battlescape import BODY, CLIP, RIFLE, errors, items, section
from tests.checks.geoscape.sample import on_master

MASTER = items(CORPSE="battleType: 11", OLD=CLIP, NEW="battleType: 11, clipSize: 1")
GONE = "items:\n  - delete: OLD\n"
GUN = f"  - {{type: GUN, {RIFLE}, compatibleAmmo: [OLD]}}\n"
SUIT = section("armors", SUIT=f"{BODY}, corpseGeo: OLD")
UNIT = section("armors", SUIT=BODY) + section("units", MOLE="armor: SUIT, builtInWeapons: [OLD]")


@pytest.mark.parametrize(
    ("master", "patch", "refused"),
    [
        (SUIT, section("armors", SUIT="corpseBattle: [NEW]"), False),
        (SUIT, section("armors", SUIT="corpseItem: NEW"), False),
        (SUIT, section("armors", SUIT="weight: 1"), True),
        (GUN, "  - {type: GUN, ammo: {0: {compatibleAmmo: [NEW]}}}", False),
        (GUN, "  - {type: GUN, ammo: {0: {compatibleAmmo: !add [NEW]}}}", True),
        (UNIT, section("units", MOLE="builtInWeaponSets: [[NEW]]"), False),
        (UNIT, section("units", MOLE="builtInWeapons: [NEW]"), True),
    ],
)
def test_deleted_item_is_missed_only_where_the_game_still_looks_for_it(master, patch, refused):
    assert errors(on_master(MASTER + master, GONE + patch)) == ["missing-reference"] * refused
