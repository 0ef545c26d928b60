"""What-if shields, by the write-up's formulas and against scripts with the same numbers."""

import pytest

from auditor import api
from auditor.damage.shield import Shield
from auditor.queries.hit_case import HitCase
from auditor.queries.hits import hit
from auditor.settings import FACINGS
from tests.damage.scripted import FLAT, ruleset_with, shoot
from tests.support import SHARED, needs_shared

STRONG = {"power": 100}
ROLLED = {"power": 40, "damageAlter": {"ToArmorPre": 0.1}}


def energy_script(offset, store, tag, shield):
    """`store` is the object whose tag holds what the shield has lost."""
    code = f"""
        var ptre BattleItem left; var ptre BattleItem right;
        var int lost; var int drain power; var int shieldHp {shield.strength};
        var int shieldResistCoeff {shield.coefficient};
        unit.getLeftHandWeapon left; unit.getRightHandWeapon right;
        {store}.getTag lost Tag.{tag}; sub shieldHp lost;
        muldiv shieldHp 100 shieldResistCoeff;
        muldiv drain shieldResistCoeff 100; add lost drain; limit_upper lost {shield.strength};
        {store}.setTag Tag.{tag} lost;
        sub power shieldHp; limit_lower power 0;
        return power part side;"""
    return {"offset": offset, "code": code}


def physical_script(shield):
    code = f"""
        var int shieldArmor {shield.strength}; var int shieldResistCoeff {shield.coefficient};
        muldiv shieldArmor 100 shieldResistCoeff;
        if eq side SIDE_REAR; clear shieldArmor; else eq side SIDE_UNDER; div shieldArmor 4;
        else neq side SIDE_FRONT; div shieldArmor 2; end;
        sub power shieldArmor; limit_lower power 0;
        return power part side;"""
    return {"offset": 4, "code": code}


def test_the_layers_take_a_hit_in_turn():
    shields = {"left_shield": Shield(10, 50), "right_shield": Shield(7, 0), "armor_shield": Shield(10, 300)}
    result = shoot(ruleset_with(clip=STRONG), physical_shield=Shield(30), **shields)
    assert list(result.shields.values()) == [80, 80, 77, 47]
    assert result.figures["health"] == 42


@pytest.mark.parametrize(("facing", "left"), list(zip(FACINGS, (58, 79, 79, 100, 90), strict=True)))
def test_a_physical_shield_covers_the_front_best(facing, left):
    result = shoot(ruleset_with(clip=STRONG), facing=facing, physical_shield=Shield(21, 50))
    assert result.figures["after_scripts"] == left


def test_an_energy_shield_drains_and_a_physical_one_does_not():
    def hits(**shields):
        return shoot(ruleset_with(suit={"frontArmor": 0}), sequence=True, **shields).hits_to_down

    assert [hits(), hits(armor_shield=Shield(60)), hits(armor_shield=Shield(60, 50))] == [2, 5, 8]
    assert [hits(physical_shield=Shield(10)), hits(physical_shield=Shield(20))] == [4, None]


@pytest.mark.parametrize("facing", FACINGS)
@pytest.mark.parametrize("coefficients", [(100, 100, 100, 100), (35, 175, 60, 90), (0, 80, 0, 0)])
def test_what_if_shields_agree_with_scripted_ones(facing, coefficients):
    left, right, worn, plate = map(Shield, (9, 14, 5, 11), coefficients)
    stores = ("left", "CHARGE", left), ("right", "CHARGE", right), ("unit", "MARK", worn)
    scripts = [*(energy_script(offset, *store) for offset, store in enumerate(stores, 1)), physical_script(plate)]
    case = {"facing": facing, "left_hand": "TORCH", "right_hand": "TORCH", "sequence": True}
    scripted = shoot(ruleset_with({"hitUnit": scripts}, clip=ROLLED), **case)
    shields = {"left_shield": left, "right_shield": right, "armor_shield": worn, "physical_shield": plate}
    what_if = shoot(ruleset_with(clip=ROLLED), **case, **shields)
    assert what_if.figures == pytest.approx(scripted.figures)
    assert what_if.hits_to_down == pytest.approx(scripted.hits_to_down, abs=5 * scripted.hits_to_down_stderr)
    assert len(scripted.errors) == coefficients.count(0)


def test_a_shield_leaves_a_negative_power_alone():
    ruleset = ruleset_with(clip={"damageAlter": FLAT}, suit={"damageModifier": [1, -1]})
    assert shoot(ruleset, armor_shield=Shield(5)).figures == shoot(ruleset).figures


@needs_shared
def test_what_if_shields_agree_with_the_scripts_of_a_real_mod():
    project = api.load(SHARED / "mods/shield-probe", SHARED / "game")
    for facing in FACINGS:
        held = {"left_hand": "P_FIELD_LARGE", "right_hand": "P_BUCKLER"}
        scripted = hit(project, HitCase("P_TYPE_5", "P_SHIELDED_7", facing=facing, **held))
        shields = {"left_shield": Shield(40, 50), "armor_shield": Shield(30, 0), "physical_shield": Shield(21)}
        what_if = hit(project, HitCase("P_TYPE_5", "P_PLATE", facing=facing, **shields))
        assert what_if.figures == pytest.approx(scripted.figures)
        assert what_if.figures["after_scripts"] < what_if.figures["after_resistance"]
