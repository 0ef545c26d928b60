import pytest

from auditor import api
from tests import invasion
from tests.support import lint, needs_matrix, write_mod

FIREARM = "battleType: 1, clipSize: -1, tuSnap: 20, accuracySnap: 60"
PLATE = "{type: PLATE, frontArmor: 30, sideArmor: 20, rearArmor: 20, underArmor: 20}"


def gun(name, keys="power: 40", damage_type=1):
    return f"{{type: {name}, {FIREARM}, damageType: {damage_type}, {keys}}}"


def strong(name, power, damage_type=1):
    """With its power in a bonus, so that it is no slipped digit."""
    return gun(name, f"power: 40, damageBonus: {{flatOne: {power - 40}}}", damage_type)


def found(items, armors=(PLATE,), files=None, **settings):
    text = f"items: [{', '.join([gun('RIFLE'), *items])}]\narmors: [{', '.join(armors)}]\n"
    findings = lint({"example.rul": text} | (files or {}), damage=True, **settings)
    return [(finding.rule, finding.entry) for finding in findings if needs_matrix(finding.rule)]


@pytest.mark.parametrize(
    ("keys", "rule"),
    [
        ("power: 5", "harmless-attack"),
        ("power: 40, damageAlter: {ToHealth: 0, ToStun: 0}", "harmless-attack"),
        ("power: 0", "feeble-attack"),
        ("power: 11", "feeble-attack"),
        ("power: 40, damageAlter: {ToHealth: 0, ToStun: 0, ToMorale: 1}", None),
        ("power: 40, damageAlter: {ToHealth: -1, ToStun: 0}", None),
        ("power: 0, damageBonus: {psiSkill: 0.5}", None),
        ("power: 0, spawnUnit: MOLE", None),
        ("power: 40, powerRangeReduction: 10, maxRange: 3", None),
    ],
)
def test_an_attack_that_hurts_nothing(keys, rule):
    assert found([gun("ODD", keys)]) == ([(rule, "ODD")] if rule else [])


def test_ranges_past_the_weapon_say_nothing_about_it():
    assert found([gun("ODD", "power: 40, powerRangeReduction: 10, maxRange: 3")], ranges=(20,)) == []


def test_one_clip_in_two_guns_is_one_finding():
    guns = [gun(name, "compatibleAmmo: [BLANKS]") for name in ("ONE", "TWO")]
    assert found([*guns, "{type: BLANKS, battleType: 2, damageType: 1, power: 2}"]) == [("harmless-attack", "BLANKS")]


def test_a_rule_that_names_the_cause_stands_alone():
    assert found([gun("ODD", "power: 40, damageAlter: {ArmorEffectiveness: 25}")]) == []


def test_one_invulnerable_facing_is_enough():
    assert found([], [PLATE, "{type: WALL, frontArmor: 80}", "{type: DOOR, frontArmor: 79}"]) == [
        ("invulnerable-armor", "WALL")
    ]


def test_nothing_is_judged_while_a_file_is_unread():
    assert found([gun("ODD", "power: 5")], [PLATE, "{type: WALL, frontArmor: 80}"], {"more.rul": "items: [\n"}) == []


@pytest.mark.parametrize(("power", "peers", "flagged"), [(400, 2, True), (80, 2, False), (400, 1, False)])
def test_an_outlier_needs_three_peers(power, peers, flagged):
    guns = [*(gun(f"PEER_{number}") for number in range(peers)), strong("ODD", power)]
    assert found(guns) == ([("damage-outlier", "ODD")] if flagged else [])


def test_two_outliers_do_not_hide_each_other():
    guns = [*(gun(f"PEER_{number}") for number in range(5)), strong("ODD", 400), strong("TWIN", 410)]
    assert found(guns) == [("damage-outlier", "ODD"), ("damage-outlier", "TWIN")]


def test_an_outlier_needs_no_peers_of_its_damage_type():
    assert found([gun("ONE"), gun("TWO"), strong("ODD", 400, damage_type=4)]) == [("damage-outlier", "ODD")]


def test_a_few_unarmored_targets_do_not_excuse_a_feeble_attack():
    armors = [PLATE.replace("PLATE", f"PLATE_{number}") for number in range(9)]
    assert found([gun("ODD", "power: 4")], [*armors, "{type: SKIN}"]) == [("feeble-attack", "ODD")]


def test_a_copy_is_judged_apart_from_its_original():
    copy = "{type: ODD, refNode: *gun, damageAlter: {ToHealth: 0, ToStun: 0}}"
    assert found([f"&gun {gun('ORIGINAL')}", copy]) == [("harmless-attack", "ODD")]


@pytest.mark.parametrize(("resistances", "flagged"), [("[1, 1]", True), ("[1, 0]", False)])
def test_fire_does_not_excuse_an_armor_that_nothing_pierces(resistances, flagged):
    wall = f"{{type: WALL, sideArmor: 9999, damageModifier: {resistances}}}"
    findings = found([gun("TORCH", damage_type=2)], [PLATE, wall])
    assert findings == ([("invulnerable-armor", "WALL")] if flagged else [])


@pytest.mark.parametrize(
    ("patch", "rule"),
    [
        ("items:\n- type: RIFLE\n  damageAlter: {ToHealth: 0, ToStun: 0}", "harmless-attack"),
        ("items:\n- type: RIFLE\n  damageBonus: {flatHundred: -1}", "harmless-attack"),
        ("items:\n- type: RIFLE\n  damageAlter: {ToHealth: 9}", "damage-outlier"),
        ("armors:\n- type: PLATE\n  leftArmorDiff: 9999", "invulnerable-armor"),
    ],
)
def test_a_submod_is_shown_the_line_that_it_changed(tmp_path, patch, rule):
    guns = ", ".join(map(gun, ("RIFLE", "ONE", "TWO", "THREE")))
    write_mod(tmp_path / "master", f"items: [{guns}]\narmors: [{PLATE}]\n")
    submod = write_mod(tmp_path / "submod", {"metadata.yml": "id: submod\nmaster: example\n", "patch.rul": patch})
    findings = api.check(api.load(submod)).findings
    assert [(each.rule, each.line) for each in findings if needs_matrix(each.rule)] == [(rule, 3)]


@pytest.mark.parametrize(("plates", "findings"), [(19, [("feeble-attack", "ODD")]), (18, [])])
def test_one_armor_in_doubt_does_not_hide_every_attack(plates, findings):
    armors = [PLATE.replace("PLATE", f"PLATE_{number}") for number in range(plates)]
    veil = "{type: VEIL, scripts: {hitUnit: 'unit.getRecolor power; return power part side;'}}"
    assert found([gun("ODD", "power: 4")], [*armors, veil]) == findings


def test_a_shotgun_does_not_hide_an_outlier():
    guns = [gun("ONE"), gun("TWO"), gun("SCATTER", "power: 40, shotgunPellets: 4"), gun("SIX"), strong("ODD", 250)]
    assert found(guns) == [("damage-outlier", "ODD")]


def test_a_grenade_without_power_and_a_list_of_zeros_are_props():
    assert found(["{type: SIGNAL, battleType: 4, damageType: 3, power: 1}"], [PLATE]) == []
    assert found([], [PLATE, "{type: MARKER, damageModifier: [0, 0, 0]}"]) == []


CAMPAIGN = """
startingBase: {items: {GUN: 1, CLIP: 9}, randomSoldiers: 4}
units: [{type: MOTH, builtInWeapons: [LASER]}]
soldiers: [{type: STR_SOLDIER, armor: SHIRT}]
armors: [{type: SHIRT, corpseBattle: [CORPSE], loftempsSet: [3], storeItem: STR_NONE}]
"""


def in_campaign(*patches, **settings):
    """The player has a gun of power 30 and wears a shirt. The enemy wears fur, and its moth has a laser of power 40."""
    findings = lint(invasion.changed(CAMPAIGN, *patches), damage=True, **settings)
    return sorted(each.message for each in findings if needs_matrix(each.rule) and each.effect == "balance")


def plated(armor, value):
    return (
        f"armors: [{{type: {armor}, frontArmor: {value}, sideArmor: {value}, rearArmor: {value}, underArmor: {value}}}]"
    )


def test_only_the_other_side_counts():
    assert in_campaign(plated("FUR", 20)) == []
    assert in_campaign(plated("FUR", 70), "items: [{type: LASER, fixedWeapon: true, recover: false}]") == [
        "No attack of the player does any damage to `FUR` from any side. Its `frontArmor` is 70.",
        "`CLIP` does no damage to any armor of the enemy, from any side: none of its power gets through.",
    ]


def test_a_unit_makes_its_own_attack_unless_an_attacker_is_given():
    bite = "items: [{type: LASER, fixedWeapon: true, recover: false, power: 2, damageBonus: {strength: 1}}]"
    patches = bite, plated("SHIRT", 10), "units: [{type: MOTH, stats: {strength: 2}}]"
    assert any(message.startswith("`LASER`, used by `MOTH`, does no damage") for message in in_campaign(*patches))
    assert in_campaign(*patches, attacker={"strength": 30}) == []


@pytest.mark.parametrize(
    ("owner", "flagged"), [("startingBase: {items: {ONE: 1, TWO: 1, SIX: 1, ODD: 1}}", True), ("", False)]
)
def test_an_outlier_is_one_among_the_weapons_of_its_side(owner, flagged):
    guns = [*map(gun, ("ONE", "TWO", "SIX")), gun("ODD", "power: 40, damageAlter: {ToHealth: 9}")]
    messages = in_campaign(f"items: [{', '.join(guns)}]", owner)
    assert [each.startswith("`ODD` does") and "that the player has" in each for each in messages] == [True] * flagged
