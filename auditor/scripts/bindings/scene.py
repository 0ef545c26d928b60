"""The scene of a hit: a battle, an attacker and a target, as the objects that scripts see.

Every field that a script can change is given here unless it starts at 0.
"""

from collections.abc import Hashable
from dataclasses import dataclass
from enum import IntEnum
from typing import NamedTuple

from auditor.model.actions import AMMO_SLOTS, SELF_AMMO
from auditor.model.armors import Armor, read_armor
from auditor.model.attacks import Attack
from auditor.model.combatants import LEFT_HAND, RIGHT_HAND, Combatant
from auditor.model.items import BattleType, Item
from auditor.model.model import Model
from auditor.model.reading import or_default
from auditor.model.stats import Stats
from auditor.model.units import Unit, read_unit
from auditor.ruleset.merged import Entry
from auditor.scripts.load.library import Scripts
from auditor.scripts.runtime import GameObject, Run
from auditor.symbolic.terms import Value
from auditor.syntax.nodes import Map, Source, items_of
from auditor.syntax.scalars import as_int

TURN = 1
DIFFICULTY = 2
NEVER = 255  # as a number of turns since something happened
MOVE_COSTS = ("Base", "BaseFly", "BaseClimb", "BaseNormal")
POOLS = {"tu": "tu", "energy": "stamina", "health": "health", "mana": "mana"}  # and the stat that fills each
HANDS = ("right_hand", "left_hand")  # the fields that make up a unit's inventory


class Faction(IntEnum):
    PLAYER = 0
    HOSTILE = 1
    NEUTRAL = 2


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


def blank_entry(section: str) -> Entry:
    return Entry(section, "", [], [], [], Map(Source("", "", "", ""), 0, 0, []))


BLANK_ARMOR = read_armor(blank_entry("armors"))
BLANK_UNIT = read_unit(blank_entry("units"))

# The engine numbers soldiers from 1, other units from a million, and items in the order that it makes them.
_UNIT_IDS = {Faction.PLAYER: 1, Faction.HOSTILE: 1_000_000}
_WEAPON_ID, _AMMO_ID, _LEFT_HAND_ID, _RIGHT_HAND_ID = range(1, 5)


def new_battle(model: Model, scripts: Scripts) -> GameObject:
    """The first turn of a new campaign, with nobody in it yet: see `enter`."""
    campaign = GameObject("GeoscapeGame", {"random": GameObject("RandomState"), "time": GameObject("Time")})
    for index, entry in enumerate(model.ruleset.entries("countries").values()):
        campaign.fields["country", index] = GameObject("Country", {"rule": entry})
    fields: dict[Hashable, Value] = {"rules": LoadedMod(model, scripts), "campaign": campaign}
    return GameObject("BattleGame", fields | {("unit", faction): None for faction in _UNIT_IDS})


def enter(run: Run, unit: GameObject, faction: Faction) -> None:
    """Put a unit where the battle's lists of units and items find it."""
    run.set(run.world, ("unit", faction), unit)


def loaded_mod(run: Run) -> LoadedMod:
    rules: LoadedMod = run.world.fields["rules"]
    return rules


def new_attacker(attack: Attack, stats: Stats) -> Attacker:
    """A player's unit in a blank armor, with the loaded weapon in its right hand."""
    unit = _new_unit(BLANK_ARMOR, BLANK_UNIT, stats, Faction.PLAYER)
    weapon = ammo = unit.fields["right_hand"] = _new_item(attack.weapon, _WEAPON_ID, unit, RIGHT_HAND)
    if attack.ammo is not attack.weapon:
        ammo = _new_item(attack.ammo, _AMMO_ID, None, None)
        if attack.fire_mode.ammo_slot != SELF_AMMO:
            weapon.fields["ammo", attack.fire_mode.ammo_slot] = ammo
    return Attacker(unit, weapon, ammo)


def new_target(target: Combatant) -> GameObject:
    """A hostile unit at full health."""
    unit = _new_unit(target.armor, target.unit or BLANK_UNIT, target.stats, Faction.HOSTILE)
    if target.left_hand:
        unit.fields["left_hand"] = _new_item(target.left_hand, _LEFT_HAND_ID, unit, LEFT_HAND)
    if target.right_hand:
        unit.fields["right_hand"] = _new_item(target.right_hand, _RIGHT_HAND_ID, unit, RIGHT_HAND)
    return unit


def move_cost(armor: Armor, kind: str, part: int) -> int:
    """A percentage from `moveCost`: `kind` is one of `MOVE_COSTS`, and `part` 0 for time or 1 for energy."""
    written = items_of(armor.entry.get("moveCost", f"b{kind[1:]}Percent"))
    return or_default(as_int(written[part]), 100) if part < len(written) else 100


def _new_unit(armor: Armor, rule: Unit, stats: Stats, faction: Faction) -> GameObject:
    fields: dict[Hashable, Value] = {
        "rule": armor,
        "unit_rule": rule,
        "id": _UNIT_IDS[faction],
        "faction": faction.value,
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
    for side, value in enumerate(armor.sides):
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
