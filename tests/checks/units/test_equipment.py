"""Items that the game cannot use in the place that they are given."""

import pytest

from tests.checks.battlescape import entries, items, section
from tests.checks.geoscape.sample import pointed_at

ITEMS = items(
    GUN="battleType: 1, compatibleAmmo: [CLIP]",
    CLIP="battleType: 2, clipSize: 5",
    CLAW="battleType: 3, clipSize: -1",
    BOMB="battleType: 4",
    BODY="battleType: 11",
    PROP="battleType: 11, recover: false",
)


@pytest.mark.parametrize("item", ["GUN", "CLAW", "BOMB"])
@pytest.mark.parametrize(
    ("owner", "key"),
    [("armors", "specialWeapon"), ("armors", "selfDestructItem"), ("units", "meleeWeapon"), ("units", "psiWeapon")],
)
def test_special_weapon_is_its_own_ammo(owner, key, item):
    assert entries(ITEMS + section(owner, A=f"{key}: {item}"), "special-weapon-needs-clip") == ["A"] * (item == "GUN")


@pytest.mark.parametrize(
    ("owner", "keys"),
    [
        ("alienDeployments", "data: [{itemSets: [[GUN], [PROP, BODY]]}]"),
        ("alienDeployments", "reinforcements: [{data: [{extraRandomItems: [[PROP, BODY]]}]}]"),
        ("units", "builtInWeaponSets: [[PROP, BODY]]"),
        ("weaponSets", "weapons: [PROP, BODY]"),
    ],
)
def test_corpse_that_is_recovered_must_have_been_a_unit(owner, keys):
    assert pointed_at(ITEMS + section(owner, A=keys), "corpse-in-loadout") == ["BODY"]


def test_a_spawned_corpse_is_no_body_either():
    files = {"a.rul": ITEMS, "b.rul": section("items", EGG="spawnItem: BODY", BOX="spawnItem: PROP")}
    assert pointed_at(files, "corpse-in-loadout") == ["BODY"]


@pytest.mark.parametrize(
    ("keys", "crashes"),
    [
        ("chancePerTurn: 5", True),
        ("chancePerTurn: 5, weaponOrAmmo: CLIP", False),
        ("chancePerTurn: 5, globalChance: 0", False),
        ("chancePerTurn: 5, lastTurn: 0", False),
        ("message: STR_FOG", False),
    ],
)
def test_condition_that_strikes_needs_an_item(keys, crashes):
    mod = ITEMS + section("enviroEffects", FOG=f"environmentalConditions: {{STR_HOSTILE: {{{keys}}}}}")
    assert entries(mod, "condition-without-item") == ["FOG"] * crashes
