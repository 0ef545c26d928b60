from auditor.model.model import Constants, build_model
from auditor.model.stats import DEFAULT_SOLDIER
from tests.support import load


def armor(*definitions):
    text = "armors:\n" + "".join(f"  - {{type: SUIT, {definition}}}\n" for definition in definitions)
    return build_model(load(text)).armors["SUIT"]


def test_a_short_list_of_modifiers_keeps_the_old_tail():
    assert armor("damageModifier: [2, 3, 4]", "damageModifier: [0.5]").damage_modifier[:4] == (0.5, 3, 4, 1)


def test_a_stat_of_zero_keeps_the_old_stat():
    suit = armor("stats: {tu: 5, health: 6}", "stats: {tu: 0, health: -2}")
    assert (suit.stats.tu, suit.stats.health) == (5, -2)
    assert (suit.place("stats.tu").line, suit.place("stats.health").line) == (2, 3)


def test_a_large_size_grants_immunities_of_which_one_cannot_be_taken_back():
    suit = armor("bleedImmune: false", "size: 2, painImmune: false, zombiImmune: false")
    assert (suit.bleed_immune, suit.pain_immune, suit.zombie_immune) == (True, False, True)


def test_the_left_side_has_its_difference():
    assert armor("frontArmor: 9, sideArmor: 5, leftArmorDiff: 2, underArmor: 1").sides == (9, 7, 5, 0, 1)


def test_who_wears_an_armor_and_holds_what():
    targets = build_model(
        load("""
        items:
          - {type: CLAW, battleType: 3, fixedWeapon: true}
          - {type: BUCKLER, fixedWeapon: true, defaultInventorySlot: STR_LEFT_HAND}
          - {type: POUCH, fixedWeapon: true, defaultInventorySlot: STR_BELT}
          - {type: BOMB, battleType: 4}
        armors:
          - {type: HIDE, builtInWeapons: [POUCH, BOMB, BUCKLER], stats: {health: 5, tu: -99}}
          - {type: VEST, stats: {health: -99}}
        units:
          - {type: WOLF, armor: HIDE, stats: {health: 20, tu: 50}, builtInWeapons: [MISSING, CLAW]}
          - {type: DOG, armor: HIDE}
        """)
    ).targets
    wolf, soldier = targets["HIDE"], targets["VEST"]
    assert (wolf.unit.id, wolf.stats.health, wolf.stats.tu) == ("WOLF", 25, 0)
    assert (wolf.left_hand.id, wolf.right_hand.id) == ("BUCKLER", "CLAW")
    assert (soldier.unit, soldier.stats) == (None, DEFAULT_SOLDIER._replace(health=1))


def test_every_mode_with_a_cost_is_an_attack_with_each_ammo():
    attacks = build_model(
        load("""
        items:
          - {type: GUN, battleType: 1, tuSnap: 20, tuAuto: 30, tuMelee: 40, meleePower: 8, compatibleAmmo: [SHOT, GONE]}
          - {type: SHOT, battleType: 2, power: 12, damageType: 1, shotgunPellets: 4}
          - {type: KNIFE, battleType: 3, tuMelee: 10, tuSnap: 10, power: 20, damageType: 3}
          - {type: BOMB, battleType: 4, power: 50, damageType: 3}
        """)
    ).attacks
    assert [(str(attack), attack.base_power, attack.hits_per_action, attack.explodes) for attack in attacks] == [
        ("GUN with SHOT (snap)", 12, 4, False),
        ("GUN with SHOT (auto)", 12, 12, False),
        ("GUN (melee)", 8, 1, False),
        ("KNIFE (melee)", 20, 1, False),
        ("BOMB (throw)", 50, 1, True),
    ]


def test_constants():
    model = build_model(load("constants: {damageRange: 30, explosiveDamageRange: [], fireDamageRange: [2]}"))
    assert model.constants == Constants(30, 50, (2, 10))
