import pytest

from auditor.model.actions import SELF_AMMO, Action, Cost, Mode
from auditor.model.bonuses import STRENGTH_BONUS
from auditor.model.damage_types import PREDEFINED, Resist
from auditor.model.model import build_model
from auditor.model.reading import float32
from auditor.model.stats import Stats
from tests.support import load


def item(*definitions):
    text = "items:\n" + "".join(f"  - {{type: GUN, {definition}}}\n" for definition in definitions)
    return build_model(load(text)).items["GUN"]


def test_a_later_damage_type_forgets_earlier_changes():
    gun = item("damageType: 1, damageAlter: {ToStun: 2}", "damageType: 4")
    assert gun.damage == PREDEFINED[Resist.LASER]
    assert gun.place("damage.ToStun") is gun.entry.names[-1]


def test_damage_alter_builds_on_earlier_definitions_and_beats_blast_radius():
    gun = item("damageType: 3, damageAlter: {ToStun: 0.3}", "damageAlter: {FixRadius: 2}, blastRadius: 5")
    assert (gun.damage.to_stun, gun.damage.fix_radius) == (float32(0.3), 2)
    assert (gun.place("damage.ToStun").line, gun.place("damage.FixRadius").line) == (2, 3)


def test_battle_type_resets_the_melee_type_and_its_ammo_slot():
    gun = item("meleeType: 6, confMelee: {ammoSlot: 2}", "battleType: 1")
    assert gun.melee == PREDEFINED[Resist.MELEE]
    assert gun.modes[Mode.MELEE].ammo_slot == SELF_AMMO


def test_a_corpse_explodes():
    assert item("damageType: 1", "battleType: 11").damage == PREDEFINED[Resist.HIGH_EXPLOSIVE]


def test_ref_node_loads_first():
    assert item("damageType: 4, refNode: {damageAlter: {ToHealth: 3}, power: 9}").damage.to_health == 1


@pytest.mark.parametrize(
    ("keys", "cost"),
    [
        ("tuAimed: 50", Cost(0, flat=False)),
        ("tuAimed: 50, tuSnap: ~", Cost(50, flat=False)),
        ("costSnap: {time: 20}, tuSnap: 30", Cost(20, flat=False)),
        ("tuSnap: 30, flatRate: true", Cost(30, flat=True)),
        ("tuSnap: 30, flatRate: true, flatAimed: {time: false}", Cost(30, flat=False)),
    ],
)
def test_costs_fall_back_as_in_the_engine(keys, cost):
    assert item(keys).costs[Action.SNAP] == cost


def test_a_percentage_cost_rounds_down_but_not_to_nothing():
    assert [Cost(time, flat=False).time_units(Stats(tu=55)) for time in (0, 1, 25)] == [0, 1, 13]


@pytest.mark.parametrize(
    ("block", "slot"),
    [("ammoSlot: 1, ammoSlot: 2", 1), ("ammoSlot: 1, shots: 4, ammoSlot: 2", 2), ("ammoSlot: 4", 0)],
)
def test_a_repeated_key_is_searched_for_after_the_last_one_found(block, slot):
    assert item(f"confAuto: {{{block}}}").modes[Mode.AUTO].ammo_slot == slot


def test_both_ways_to_write_the_first_ammo_slot_edit_one_list():
    gun = item("compatibleAmmo: [A, B]", "ammo: {0: {compatibleAmmo: !add [C]}}", "compatibleAmmo: !remove [A]")
    assert gun.ammo == (("B", "C"), (), (), ())


def test_bonus_terms_take_the_engines_order_and_replace_each_other():
    assert item("damageBonus: {melee: [1, 2], flatOne: 3}").damage_bonus.terms == (("flatOne", (3,)), ("melee", (1, 2)))
    assert item("damageBonus: {melee: 1}", "strengthApplied: true").damage_bonus == STRENGTH_BONUS
    assert item("strengthApplied: true, damageBonus: {}").damage_bonus.terms == ()


@pytest.mark.parametrize("value", ["[]", "[[x]]", "{x: [y]}", "~", "text", "99999"])
def test_values_of_any_shape_fall_back(value):
    keys = "damageType damageAlter meleeType confAuto costSnap flatSnap ammo damageBonus inventoryMoveCost"
    gun = item("damageType: 1, power: 7", ", ".join(f"{key}: {value}" for key in keys.split()))
    assert (gun.power, gun.damage.resist_type, gun.modes[Mode.AUTO].shots) == (7, 1, 3)
