"""The scene of a hit: a battle, an attacker and a target, as the objects that scripts see.

Every field that a script can change is given here unless it starts at 0.
"""

from collections.abc import Hashable
from dataclasses import dataclass
from enum import IntEnum
from typing import NamedTuple

from auditor.model.actions import AMMO_SLOTS, SELF_AMMO
from auditor.model.armors import Armor
from auditor.model.attacks import Attack
from auditor.model.combatants import LEFT_HAND, RIGHT_HAND, Combatant, Faction
from auditor.model.items import BattleType, Item
from auditor.model.model import Model
from auditor.model.reading import blank_entry, or_default
from auditor.model.stats import Stats
from auditor.model.units import read_unit
from auditor.scripts.load.library import Scripts
from auditor.scripts.runtime import GameObject, Run
from auditor.symbolic.terms import Value
from auditor.syntax.nodes import items_of
from auditor.syntax.scalars import as_int

TURN = 1
USUAL_DIFFICULTY = 2  # what scripts see if none is asked for
NEVER = 255  # as a number of turns since something happened
MOVE_COSTS = ("Base", "BaseFly", "BaseClimb", "BaseNormal")
POOLS = {"tu": "tu", "energy": "stamina", "health": "health", "mana": "mana"}  # and the stat that fills each
HANDS = ("right_hand", "left_hand")  # the fields that make up a unit's inventory
UNITS = ("attacker", "target")  # the fields that make up the battle's list of units


class BodyPart(IntEnum):
    HEAD = 0
    TORSO = 1
    RIGHT_ARM = 2
    LEFT_ARM = 3
    RIGHT_LEG = 4
    LEFT_LEG = 5


@dataclass(frozen=True, eq=False)
class LoadedMod:
    """What a script calls `rules`."""

    model: Model
    scripts: Scripts


class Attacker(NamedTuple):
    unit: GameObject
    weapon: GameObject
    ammo: GameObject  # the weapon itself when it needs none


BLANK_UNIT = read_unit(blank_entry("units"))

# The engine numbers soldiers from 1, other units from a million, and items in the order that it makes them.
_ATTACKER_ID, _TARGET_ID = 1, 1_000_000
_WEAPON_ID, _AMMO_ID, _LEFT_HAND_ID, _RIGHT_HAND_ID, _OTHER_HAND_ID = range(1, 6)


def new_battle(model: Model, scripts: Scripts, difficulty: int | None = None) -> GameObject:
    """The first turn of a new campaign. Its fields `UNITS` are still empty."""
    level = or_default(difficulty, USUAL_DIFFICULTY)
    campaign = GameObject("GeoscapeGame", {"random": GameObject("RandomState"), "time": GameObject("Time")})
    campaign.fields["difficulty"] = level
    for index, entry in enumerate(model.ruleset.entries("countries").values()):
        campaign.fields["country", index] = GameObject("Country", {"rule": entry})
    fields: dict[Hashable, Value] = {"rules": LoadedMod(model, scripts), "campaign": campaign, "difficulty": level}
    return GameObject("BattleGame", fields | dict.fromkeys(UNITS))


def loaded_mod(run: Run) -> LoadedMod:
    rules: LoadedMod = run.world.fields["rules"]
    return rules


def new_attacker(attack: Attack, attacker: Combatant) -> Attacker:
    """A unit with the loaded weapon in its right hand."""
    unit = _new_unit(attacker, _ATTACKER_ID, attacker.faction)
    if attacker.left_hand:
        unit.fields["left_hand"] = _new_item(attacker.left_hand, _OTHER_HAND_ID, unit, LEFT_HAND)
    weapon = ammo = unit.fields["right_hand"] = _new_item(attack.weapon, _WEAPON_ID, unit, RIGHT_HAND)
    if attack.ammo is not attack.weapon:
        ammo = _new_item(attack.ammo, _AMMO_ID, None, None)
        if attack.fire_mode.ammo_slot != SELF_AMMO:
            weapon.fields["ammo", attack.fire_mode.ammo_slot] = ammo
    return Attacker(unit, weapon, ammo)


def new_target(target: Combatant) -> GameObject:
    """A unit at full health. It is hostile, until it meets an attacker who is."""
    unit = _new_unit(target, _TARGET_ID, Faction.HOSTILE)
    if target.left_hand:
        unit.fields["left_hand"] = _new_item(target.left_hand, _LEFT_HAND_ID, unit, LEFT_HAND)
    if target.right_hand:
        unit.fields["right_hand"] = _new_item(target.right_hand, _RIGHT_HAND_ID, unit, RIGHT_HAND)
    return unit


def move_cost(armor: Armor, kind: str, part: int) -> int:
    """A percentage from `moveCost`: `kind` is one of `MOVE_COSTS`, and `part` 0 for time or 1 for energy."""
    written = items_of(armor.entry.get("moveCost", f"b{kind[1:]}Percent"))
    return or_default(as_int(written[part]), 100) if part < len(written) else 100


def _new_unit(who: Combatant, number: int, faction: Faction) -> GameObject:
    armor, rule, stats = who.armor, who.unit or BLANK_UNIT, who.stats
    fields: dict[Hashable, Value] = {
        "rule": armor,
        "unit_rule": rule,
        "soldier_rule": who.soldier,
        "energy_regen": who.soldier.recruit.tu // 3 if who.soldier else rule.energy_recovery,
        "id": number,
        "faction": faction.value,
        "kneeling": int(who.kneeling),
        "morale": 100,
        "movement_type": armor.movement_type,
        "turns_since_spotted": NEVER,
        "turns_since_stunned": NEVER,
        "spawn_unit": rule.spawn_unit,
        "spawn_faction": Faction.HOSTILE.value,
        "left_hand": None,
        "right_hand": None,
    }
    for name, value in zip(Stats._fields, stats, strict=True):
        fields["stat", name] = value
    for pool, stat in POOLS.items():
        fields[pool] = getattr(stats, stat)
    for side, value in enumerate(who.sides):
        fields["armor", side] = fields["max_armor", side] = value
    for kind in MOVE_COSTS:
        for part in (0, 1):
            fields["move_cost", kind, part] = move_cost(armor, kind, part) if armor.entry.get("moveCost") else 100
    return GameObject("BattleUnit", fields)


def _new_item(rule: Item, number: int, owner: GameObject | None, slot: str | None) -> GameObject:
    """An item in a hand or, with no owner, loaded in a weapon."""
    item = GameObject("BattleItem", {"rule": rule, "id": number, "owner": owner, "slot": slot, "fuse_timer": -1})
    item.fields.update(is_ammo=int(owner is None), ammo_quantity=rule.clip_size, move_cost=rule.move_cost_percent)
    if rule.battle_type == BattleType.MEDIKIT:
        item.fields.update(heal=rule.heal, pain_killer=rule.pain_killer, stimulant=rule.stimulant)
    for index in range(AMMO_SLOTS):
        item.fields["ammo", index] = item if rule.is_weapon and not rule.ammo[index] else None
    return item
