import pytest

from auditor import api
from tests.support import lint, needs_matrix, write_mod

FIREARM = "battleType: 1, clipSize: -1, tuSnap: 20, accuracySnap: 60"
PLATE = "{type: PLATE, frontArmor: 30, sideArmor: 20, rearArmor: 20, underArmor: 20}"


def gun(name, keys="power: 40", damage_type=1):
    return f"{{type: {name}, {FIREARM}, damageType: {damage_type}, {keys}}}"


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


def test_ignoring_armor_is_fine_where_a_damage_type_mostly_does():
    keys = "power: 40, damageAlter: {ArmorEffectiveness: 0}"
    choking = [gun(f"GAS_{number}", keys, damage_type=12) for number in range(4)]
    assert found([*choking, gun("ODD", keys)]) == [("armor-makes-no-difference", "ODD")]


@pytest.mark.parametrize(("power", "peers", "flagged"), [(400, 2, True), (80, 2, False), (400, 1, False)])
def test_an_outlier_needs_three_peers(power, peers, flagged):
    guns = [*(gun(f"PEER_{number}") for number in range(peers)), gun("ODD", f"power: {power}")]
    assert found(guns) == ([("damage-outlier", "ODD")] if flagged else [])


def test_two_outliers_do_not_hide_each_other():
    guns = [*(gun(f"PEER_{number}") for number in range(5)), gun("ODD", "power: 400"), gun("TWIN", "power: 410")]
    assert found(guns) == [("damage-outlier", "ODD"), ("damage-outlier", "TWIN")]


def test_an_outlier_needs_no_peers_of_its_damage_type():
    assert found([gun("ONE"), gun("TWO"), gun("ODD", "power: 400", damage_type=4)]) == [("damage-outlier", "ODD")]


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
        ("items:\n- type: RIFLE\n  shotgunPellets: 6", "damage-outlier"),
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
    guns = [gun("ONE"), gun("TWO"), gun("SCATTER", "power: 40, shotgunPellets: 4"), gun("ODD", "power: 250")]
    assert found(guns) == [("damage-outlier", "ODD")]
