"""The matrix in which scripts are tried for run-time errors: every armor and every item in a hand, with shields up."""

from dataclasses import replace
from functools import partial

from auditor.damage.matrix.grid import Grid
from auditor.damage.matrix.joint_hit import JointHit, joint_hit
from auditor.model.actions import Mode
from auditor.model.attacks import Attack
from auditor.model.combatants import BLANK_ARMOR, Combatant, Faction
from auditor.model.damage_types import PREDEFINED, Resist
from auditor.model.items import NO_FUSE, BattleType, Item, read_item
from auditor.model.model import Model
from auditor.model.reading import blank_entry
from auditor.model.stats import DEFAULT_SOLDIER
from auditor.scripts.bindings.scene import HANDS
from auditor.scripts.run.hooks import Scene, create_unit, new_turn
from auditor.scripts.runtime import GameObject, Run
from auditor.symbolic.terms import select

PLAIN = Combatant(BLANK_ARMOR, DEFAULT_SOLDIER)  # shows what a script does whatever is worn or held
_STAND_IN_POWER = 50


def hit_on_all_equipment(grid: Grid) -> JointHit:
    """The first target is `PLAIN`."""
    worn = [replace(target, left_hand=None, right_hand=None) for target in grid.targets]
    items = _worth_holding(grid.model)
    held = [replace(PLAIN, left_hand=item) for item in items] + [replace(PLAIN, right_hand=item) for item in items]
    equipped = [target for target in grid.targets if any(map(_is_marked, in_hands(target)))]
    attacks = [*grid.attacks, *_stand_ins(grid.model)]
    return joint_hit(
        replace(grid, attacks=attacks, targets=[PLAIN, *worn, *held, *equipped], asked_for=False), _prepare
    )


def in_hands(target: Combatant) -> list[Item]:
    return [item for item in (target.left_hand, target.right_hand) if item]


def _is_marked(item: Item) -> bool:
    return bool(item.entry.get("tags") or item.entry.get("scripts"))


def _worth_holding(model: Model) -> list[Item]:
    """Every item that says something to scripts, and one of each kind among the rest."""
    kinds: dict[object, Item] = {}
    for item in model.items.values():
        kinds.setdefault(item if _is_marked(item) else (item.battle_type, item.categories), item)
    return list(kinds.values())


def _stand_ins(model: Model) -> list[Attack]:
    """Where the weapons are elsewhere: a plain gun for each damage type of the base games."""
    if model.attacks and model.ruleset.missing_master is None:
        return []
    gun = replace(read_item(blank_entry("items")), battle_type=BattleType.FIREARM, power=_STAND_IN_POWER, clip_size=-1)
    guns = [replace(gun, damage=PREDEFINED[resist]) for resist in Resist if resist != Resist.NONE]
    return [Attack(each, each, Mode.SNAP) for each in guns]


def _prepare(run: Run, scene: Scene) -> None:
    """Some mods switch a shield on by priming it, and some charge it only when a turn begins."""
    faults = len(run.faults)
    create_unit(run, scene.attacker)
    del run.faults[faults:]  # no real unit wears its blank armor
    for hand in HANDS:
        run.each(partial(_prime, run), run.get(scene.unit, hand, None))
    _charge(run, scene.unit)


def _charge(run: Run, unit: GameObject) -> None:
    """Let a turn pass, but keep of it only what it puts into tags that were 0."""
    later = replace(run, heap=dict(run.heap))
    new_turn(later, unit, later.draw(Faction.PLAYER.value, Faction.HOSTILE.value))
    run.draws, run.rounds = later.draws, later.rounds
    for (thing, key), value in later.heap.items():
        if isinstance(key, tuple) and key[0] == "tag":
            run.set(thing, key, select(run.get(thing, key), run.get(thing, key), value))


def _prime(run: Run, item: GameObject | None) -> None:
    if item:
        has_fuse = run.lift(lambda rule: int(rule.fuse_type != NO_FUSE), run.get(item, "rule"))
        run.set(item, "fuse_timer", select(has_fuse, 0, -1))
        run.set(item, "fuse_enabled", has_fuse)
