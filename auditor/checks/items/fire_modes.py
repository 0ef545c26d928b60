"""Fire modes at odds with themselves: described but not offered, or offered but useless."""

from collections.abc import Iterator
from typing import NamedTuple

from auditor.checks.patches import is_template
from auditor.lint.audit import Audit, fact
from auditor.lint.places import key_or_name, wrong_everywhere
from auditor.lint.registry import rule
from auditor.model.actions import Mode
from auditor.model.attacks import Attack, modes_of
from auditor.model.bonuses import NO_BONUS
from auditor.model.items import BattleType, Item
from auditor.ruleset.reading import is_known
from auditor.syntax.nodes import Node, scalars_of
from auditor.syntax.problems import Problem, reported, unset
from auditor.syntax.scalars import as_int

# The keys that matter only if the mode is offered. The other modes fall back on the aimed range and costs.
_MODE_KEYS = {
    Mode.AIMED: ("accuracyAimed", "confAimed"),
    Mode.SNAP: ("accuracySnap", "confSnap", "snapRange", "costSnap"),
    Mode.AUTO: ("accuracyAuto", "confAuto", "autoShots", "sprayWaypoints", "autoRange", "costAuto"),
    Mode.MELEE: ("accuracyMelee", "confMelee", "meleePower", "costMelee"),
}
_DESCRIBING = frozenset().union(*_MODE_KEYS.values())
_DEATH_TRAP = "STR_DEATH_TRAP_"  # such an item strikes by itself, from a tile


def _cost_key(item: Item, mode: Mode) -> Node:
    entry, suffix = item.entry, mode.title()
    return entry.key(f"tu{suffix}") or key_or_name(entry, f"cost{suffix}")


class _IdleMode(NamedTuple):
    """A mode that an item describes, but does not offer."""

    item: Item
    mode: Mode
    key: str  # the first that describes it

    @property
    def is_switched_off(self) -> bool:
        return f"modes.{self.mode}.time" in self.item.places


@rule("unused-fire-mode", rests_on=reported("orphan-patch"))
def unused_fire_mode(audit: Audit) -> Iterator[Problem]:
    for place, idle in _idle_modes(audit):
        if not idle.is_switched_off:
            cost = f"tu{idle.mode.title()}"
            message = f"`{idle.item.id}` has `{idle.key}` but no `{cost}`,"
            message += f" so the game does not offer the {idle.mode} mode."
            yield Problem(place, message, idle.item.entry, rests_on=unset(cost))


@rule("disabled-fire-mode")
def disabled_fire_mode(audit: Audit) -> Iterator[Problem]:
    for place, idle in _idle_modes(audit):
        if idle.is_switched_off:
            message = f"`{idle.key}` of `{idle.item.id}` has no effect,"
            message += f" because a time cost of 0 turns the {idle.mode} mode off."
            yield Problem(place, message, idle.item.entry)


@fact
def _idle_modes(audit: Audit) -> list[tuple[Node, _IdleMode]]:
    return [
        (place, idle)
        for place, idle in wrong_everywhere(_described_modes(audit))
        if idle.item.entry.get("battleType") or not is_template(audit, idle.item.entry)
    ]


def _described_modes(audit: Audit) -> Iterator[tuple[Node, _IdleMode | None]]:
    """The first key that describes each mode of each item, with a fault if the mode cannot be used."""
    by_skill = _modes_of_skills(audit)
    for item in audit.model.items.values():
        written = item.entry.merged.by_key
        modes = _MODE_KEYS if item.battle_type == BattleType.FIREARM else (Mode.MELEE,)
        if not item.entry.whole or _DESCRIBING.isdisjoint(written) or item.id.startswith(_DEATH_TRAP):
            continue
        for mode in modes:
            name = next((name for name in _MODE_KEYS[mode] if name in written and as_int(written[name]) != 0), None)
            if name is None or (name.startswith("cost") and f"modes.{mode}.time" in item.places):
                continue
            usable = (
                item.modes[mode].cost.time > 0
                or not is_known(item.entry, f"tu{mode.title()}")
                or not by_skill.isdisjoint(((mode.action, item.id), (mode.action, item.battle_type)))
                or (mode is Mode.MELEE and item.battle_type == BattleType.AMMO)  # the cost is the weapon's
            )
            yield key_or_name(item.entry, name), None if usable else _IdleMode(item, mode, name)


def _modes_of_skills(audit: Audit) -> set[tuple[int | None, str | int]]:
    """A skill brings its own cost: its action, with each item id or battle type that it can use."""
    found: set[tuple[int | None, str | int]] = set()
    for skill in audit.ruleset.entries("skills").values():
        action = as_int(skill.get("targetMode"))
        found.update((action, name.text) for name in scalars_of(skill.get("compatibleWeapons")))
        if battle_type := as_int(skill.get("battleType")):
            found.add((action, battle_type))
    return found


@rule("fire-mode-without-accuracy")
def fire_mode_without_accuracy(audit: Audit) -> Iterator[Problem]:
    for item, mode in _offered_modes(audit):
        accuracy = f"accuracy{mode.title()}"
        if item.entry.get(accuracy) is None and not (mode is Mode.AIMED and _is_guided(audit, item)):
            outcome = "every blow misses" if mode is Mode.MELEE else "its accuracy is 0"
            message = f"`{item.id}` offers the {mode} mode but has no `{accuracy}`, so {outcome}."
            yield Problem(_cost_key(item, mode), message, item.entry, rests_on=unset(accuracy))


@rule("unaffordable-fire-mode")
def unaffordable_fire_mode(audit: Audit) -> Iterator[Problem]:
    for item, mode in _offered_modes(audit):
        cost = item.modes[mode].cost
        if cost.time > 100 and not cost.flat:
            message = f"The {mode} mode of `{item.id}` costs {cost.time}% of the user's time units."
            yield Problem(item.place(f"modes.{mode}.time"), message, item.entry)


@fact
def _offered_modes(audit: Audit) -> list[tuple[Item, Mode]]:
    items = (item for item in audit.model.items.values() if item.entry.whole)
    return [(item, mode) for item in items for mode in modes_of(item) if mode is not Mode.THROW]


def _is_guided(audit: Audit, weapon: Item) -> bool:
    """A launch takes the place of the aimed shot, and needs no accuracy."""
    clips = [audit.model.items[name] for name in weapon.ammo_for(Mode.AIMED) if name in audit.model.items]
    return bool(weapon.waypoints or (clips and all(clip.waypoints for clip in clips)))


@rule("melee-without-power", rests_on=unset("meleePower"))
def melee_without_power(audit: Audit) -> Iterator[Problem]:
    for attack in audit.model.attacks:
        weapon, striker = attack.weapon, attack.ammo
        if not attack.is_butt or not striker.entry.whole or _strikes_with_something(attack):
            continue
        message = f"A blow with `{striker.id}` uses `meleePower`, not `power`, and it has none."
        if striker is not weapon:
            node = key_or_name(striker.entry, "power")
        elif weapon.battle_type == BattleType.FIREARM and modes_of(weapon) == [Mode.MELEE]:
            node, message = weapon.place("battleType"), f"{message} A melee weapon has `battleType: 3`."
        else:
            node = _cost_key(weapon, Mode.MELEE)
        yield Problem(node, message, striker.entry)


def _strikes_with_something(attack: Attack) -> bool:
    """Whether the blow has power, is meant to have none, or does something other than damage."""
    item = attack.ammo
    effects = (item.fire_extinguisher, item.spawn_unit, item.spawn_item, item.entry.get("scripts"))
    return bool(item.entry.get("meleePower") or attack.bonus != NO_BONUS or any(effects))
