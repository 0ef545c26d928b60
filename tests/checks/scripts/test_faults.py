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


def lint_script(code, hook="hitUnit", files=None, mod=None):
    """With `hp` from the armor, and `factor` 0 except for bullets."""
    leave = "return power part side;" if hook == "hitUnit" else "return;"
    start = f"var int hp; var int factor; var int left; {WORN} if eq hp 0; {leave} end; {BULLETS_ONLY}"
    text = f"{(mod or MOD).partition('    hitUnit:')[0]}    {hook}: [{{offset: 1, code: '{start} {code} {leave}'}}]\n"
    findings = lint({"example.rul": text} | (files or {}), damage=True)
    return [
        (each.rule, each.entry) for each in findings if each.rule in ("zero-shield-resist-coeff", "division-by-zero")
    ]


BYPASSED = [("zero-shield-resist-coeff", "FIELD")]
ABSORB = "muldiv hp 100 factor; sub power hp;"


@pytest.mark.parametrize(
    ("hook", "code"),
    [
        ("hitUnit", "mul hp 100; div hp factor; set left hp; sub power left;"),
        ("hitUnit", "muldiv hp 100 factor; set left power; sub left hp; set power left;"),
        ("hitUnit", "muldiv power factor 100; sub power hp; limit_lower power 0; muldiv power 100 factor;"),
        ("hitUnit", "begin; var int shieldLeft 5; div shieldLeft factor; end;"),
        ("damageUnit", "muldiv hp 100 factor; sub to_health hp;"),
    ],
)
def test_a_shield_is_known_however_it_is_written(hook, code):
    assert lint_script(code, hook) == BYPASSED


def test_a_quotient_that_is_overwritten_is_no_shield():
    assert lint_script("muldiv hp 100 factor; set hp 3; sub power hp;") == [("division-by-zero", None)]


@pytest.mark.parametrize(
    "read",
    ["unit.getPosition.getX left;", "attacker.getArmorMax left SIDE_FRONT;", "battle_game.getDepth left;"],
)
def test_a_zero_that_only_the_scene_has_is_no_finding(read):
    assert lint_script(f"{read} div power left;") == []


def test_a_shield_is_tried_without_the_master_and_its_weapons():
    armors_only = MOD[MOD.index("armors:") :]
    assert lint_script(ABSORB, mod=armors_only, files={"metadata.yml": "id: example\nmaster: gone\n"}) == BYPASSED


def test_a_damage_type_that_nothing_deals_bypasses_no_shield():
    assert lint_script(ABSORB, mod=MOD.replace("damageType: 4", "damageType: 1")) == []


def with_scripts(text, find, **hooks):
    text = text.replace("RuleArmor: {", "BattleUnit: {CHARGE: int}, RuleArmor: {").replace("FIND", find + SKIP)
    text = text.replace("CHOOSE", BULLETS_ONLY).replace("USE", "sub power hp;")
    text += "".join(f"    {hook}: [{{offset: 1, code: '{code} return;'}}]\n" for hook, code in hooks.items())
    return [(finding.rule, finding.entry) for finding in lint(text, "zero-shield-resist-coeff", damage=True)]


CHARGE = "var int hp; unit.getTag hp Tag.ARMOR_HP; unit.setTag Tag.CHARGE hp;"


@pytest.mark.parametrize(
    "hooks", [{"newTurnUnit": CHARGE}, {"createUnit": CHARGE, "newTurnUnit": "unit.setTag Tag.CHARGE 0;"}]
)
def test_a_turn_may_charge_a_shield_but_not_drain_it(hooks):
    assert with_scripts(MOD, "unit.getTag hp Tag.CHARGE;", **hooks) == BYPASSED


def test_an_armor_is_tried_with_its_built_in_items():
    text = MOD.replace("frontArmor: 0,", "builtInWeapons: [EMITTER],").replace("battleType: 4,", "fixedWeapon: true,")
    find = WORN + SKIP + "unit.getRightHandWeapon held; held.getTag hp Tag.ITEM_HP;"
    assert with_scripts(text, find) == BYPASSED


def test_a_shield_on_every_unit_is_one_finding_in_the_script():
    text = MOD.replace("armors:\n", "armors:\n  - type: ONE\n  - type: TWO\n")
    assert with_scripts(text, "set hp 10;") == [("zero-shield-resist-coeff", None)]
