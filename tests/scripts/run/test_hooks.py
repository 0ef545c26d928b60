"""What each hook of a hit is given, and what the game does with its results."""

import pytest

from tests.damage.scripted import FLAT, ruleset_with, shoot, value_of

HIT_END = "return power part side;"


def figures(scripts=None, case=None, **changes):
    return shoot(ruleset_with(scripts, **changes), **case or {}).figures


@pytest.mark.parametrize(
    ("variable", "value"),
    [("orig_power", 10), ("currPower", 9), ("side", 1), ("part", 3), ("damaging_type", 1), ("battle_action", 8)],
)
def test_the_variables_of_damage_unit(variable, value):
    changes = {"suit": {"damageModifier": [1, 0.5]}, "scripts": {"hitUnit": f"add power 3; {HIT_END}"}}
    assert value_of(f"set r {variable};", {"facing": "left"}, **changes) == value


@pytest.mark.parametrize(("side", "health"), [(3, 17), (4, 20), (5, 15), (256 + 3, 17), (-1, 15)])
def test_a_script_can_turn_a_hit_and_an_unknown_side_is_the_front(side, health):
    assert figures({"hitUnit": f"return power part {side};"}, {"facing": "left"})["health"] == health


def test_damage_that_ignores_direction_meets_the_front_for_scripts_too():
    clip = {"damageAlter": FLAT | {"IgnoreDirection": True}}
    assert value_of("set r side; mul r 10; add r part;", {"facing": "right"}, clip=clip) == 1


def test_damage_unit_runs_for_a_hit_that_armor_stops_but_not_for_one_without_power():
    assert value_of("set r 1;", suit={"frontArmor": 99}) == 1
    assert value_of("set r 1;", scripts={"hitUnit": "return 0 part side;"}) == 0


def test_the_ammos_damage_script_comes_before_the_armors():
    clip = {"scripts": {"damageUnitAmmo": "add to_health 1; return;"}}
    assert figures(clip=clip, suit={"scripts": {"damageUnit": "mul to_health 2; return;"}})["health"] == 32


def test_damage_special_unit_decides_the_extra_morale_loss():
    clip = {"scripts": {"damageSpecialUnitAmmo": "add morale_loss health_damage; return;"}}
    assert figures({"damageSpecialUnit": "mul morale_loss 2; return;"}, clip=clip)["extra_morale"] == (9 + 15) * 2


def test_a_script_that_takes_health_itself_counts_for_the_kill():
    found = figures({"hitUnit": f"unit.setHealth 15; {HIT_END}"})
    assert (found["health"], found["p_kill"]) == (15, 1)


def test_create_item_runs_on_every_item_before_create_unit():
    scripts = {
        "createItem": "var int a; battle_game.getTag a Tag.COUNT; add a turn; battle_game.setTag Tag.COUNT a; return;",
        "createUnit": "var int a; battle_game.getTag a Tag.COUNT; unit.setTag Tag.MARK a; return;",
    }
    assert value_of("unit.getTag r Tag.MARK;", {"left_hand": "TORCH"}, scripts=scripts) == 3
    assert value_of("attacker.getTag r Tag.MARK;", scripts=scripts) == 0


def test_bonus_hooks_surround_the_terms_or_the_script_of_the_item():
    around = [{"offset": -1, "code": "mul bonus 2; return bonus;"}, {"offset": 1, "code": "add bonus 1; return bonus;"}]
    scripts = {"damageBonusBonusStats": around}
    assert figures(scripts, clip={"damageBonus": {"strength": 0.5}})["power"] == 40 + 18 + 1
    own = "var int a; weapon.getTag a Tag.KIND; add bonus a; add bonus external_bonuses; return bonus;"
    assert figures(scripts, clip={"damageBonus": own})["power"] == 40 + 1 + 20 + 1


def test_a_gun_butt_has_its_own_bonus_hook():
    scripts = {"meleeBonusBonusStats": "unit.meleeBonusStats bonus 1000 0 0 0; return bonus;"}
    gun = {"tuMelee": 20, "meleePower": 4}
    assert figures(scripts, {"mode": "melee"}, gun=gun)["power"] == 69
    assert figures(scripts, gun=gun)["power"] == 20


def test_strength_applied_replaces_an_earlier_bonus_script():
    later = [{"type": "CLIP", "strengthApplied": True}]
    assert figures(clip={"damageBonus": "return 1;"}, items=later)["power"] == 55


def test_a_power_that_was_drawn_when_the_weapon_was_made():
    scripts = {"createItem": "var int a; battle_game.randomRange a 0 4000; item.setTag Tag.CHARGE a; return;"}
    result = shoot(ruleset_with(scripts, clip={"damageBonus": "weapon.getTag bonus Tag.CHARGE; return bonus;"}))
    assert (result.figures["power"], result.unsupported) == (pytest.approx(2000), ())


def test_the_chance_to_transform():
    clip = {"zombieUnit": "HUSK", "zombieUnitChance": 40}
    assert value_of("set r to_transform;", clip=clip) == 40
    assert value_of("set r to_transform;", clip=clip, gun={"confSnap": {"ammoZombieUnitChanceOverride": 7}}) == 7
    assert value_of("set r to_transform;", clip=clip, suit={"zombiImmune": True}) == 0
    choosy = ruleset_with({"damageUnit": "set to_stun to_transform; return;"}, clip={"zombieUnitByType": {"A": "B"}})
    assert shoot(choosy).unsupported == ("zombieUnitByType",)
