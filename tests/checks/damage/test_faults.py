import pytest

from auditor import api
from tests.support import SHARED, lint, needs_shared

MOD = """
items:
  - {type: RIFLE, battleType: 1, clipSize: -1, tuSnap: 20, accuracySnap: 60, damageType: 1, power: 40}
  - {type: LASER, battleType: 1, clipSize: -1, tuSnap: 20, accuracySnap: 60, damageType: 4, power: 40}
  - {type: EMITTER, battleType: 4, tags: {ITEM_HP: 20}}
armors:
  - {type: SKIN, frontArmor: 5}
  - {type: FIELD, frontArmor: 0, tags: {ARMOR_HP: 30}}
extended:
  tags: {RuleItem: {ITEM_HP: int}, RuleArmor: {ARMOR_HP: int}}
  scripts:
    hitUnit:
      - offset: 1
        code: |
          var ptr BattleItem held; var int hp; var int factor; var int timer;
          FIND
          CHOOSE
          muldiv hp 100 factor;
          USE
          return power part side;
"""
DIVISION = 17
WORN = "unit.getTag hp Tag.ARMOR_HP;"
SKIP = "if eq hp 0; return power part side; end;"
BULLETS_ONLY = "if eq damaging_type 1; set factor 100; end;"


def found(find=WORN + SKIP, choose=BULLETS_ONLY, use="sub power hp;"):
    findings = lint(MOD.replace("FIND", find).replace("CHOOSE", choose).replace("USE", use), damage=True)
    return [finding for finding in findings if finding.rule in ("zero-shield-resist-coeff", "division-by-zero")]


def summary(findings):
    return [(finding.rule, finding.entry, finding.line) for finding in findings]


def test_the_armor_is_named_with_the_damage_types_and_the_line():
    [finding] = found()
    assert (finding.rule, finding.section, finding.entry) == ("zero-shield-resist-coeff", "armors", "FIELD")
    assert finding.message.endswith("bypassed by damage type 4 (laser).")
    assert [related.line for related in finding.related] == [DIVISION]
    assert f"example.rul:{DIVISION}" in finding.help


def test_an_early_return_is_a_deliberate_bypass():
    assert found(choose="if neq damaging_type 1; return power part side; end; set factor 100;") == []


@pytest.mark.parametrize("hand", ["Left", "Right"])
def test_an_item_is_tried_in_each_hand_and_primed(hand):
    find = f"unit.get{hand}HandWeapon held; held.getFuseTimer timer; if ge timer 0; held.getTag hp Tag.ITEM_HP; end;"
    assert summary(found(find + SKIP)) == [("zero-shield-resist-coeff", "EMITTER", 4)]


def test_armors_without_a_shield_are_one_finding_in_the_script():
    assert summary(found(WORN)) == [("zero-shield-resist-coeff", "FIELD", 7), ("division-by-zero", None, DIVISION)]


def test_another_division_has_its_own_rule():
    [finding] = found("set hp 1;", "unit.getArmorMax factor SIDE_FRONT;", "add power hp;")
    assert (finding.rule, finding.line) == ("division-by-zero", DIVISION)
    assert [related.message for related in finding.related] == ["it happens with `FIELD`"]


@needs_shared
def test_the_probe_has_exactly_two_bypassed_shields():
    findings = api.check(api.load(SHARED / "mods/shield-probe", SHARED / "game")).findings
    bypassed = {finding.entry for finding in findings if finding.rule == "zero-shield-resist-coeff"}
    assert bypassed == {"P_SHIELDED_7", "P_FIELD_UNKNOWN_TYPE"}
