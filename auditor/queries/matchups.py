"""From the ids in a case to who attacks whom, and with what."""

from collections.abc import Mapping
from dataclasses import replace
from typing import TYPE_CHECKING, TypeVar

from auditor.errors import AuditError
from auditor.lint.audit import Audit
from auditor.model.actions import Mode
from auditor.model.armors import Armor, Facing
from auditor.model.attacks import Attack, modes_of
from auditor.model.combatants import Combatant, Faction, combatant_in, plain_attacker, soldier_in
from auditor.model.difficulty import read_difficulty
from auditor.model.items import Item
from auditor.model.reading import as_names
from auditor.model.stats import DEFAULT_SOLDIER
from auditor.queries.entries import no_such
from auditor.queries.hit_case import EMPTY_HAND, HitCase

if TYPE_CHECKING:
    from auditor.damage.pairing import Pairing

T = TypeVar("T")


def pairing_of(project: Audit, case: HitCase) -> "Pairing":
    from auditor.damage.pairing import Pairing  # needs NumPy

    attack = _attack(project, case)
    attacker, target = _attacker(project, case, attack.weapon), _target(project, case)
    how = case.range, Facing[case.facing.upper()], case.shields, case.formula == "published", case.difficulty
    return Pairing(project.model, project.scripts, attack, attacker, target, *how)


def modes_for(project: Audit, case: HitCase) -> list[Mode]:
    """The case's mode, or else all that the game offers with its weapon and ammo."""
    if case.mode is not None:
        return [Mode(case.mode)]
    items = project.model.items
    weapon = _find(project, "items", items, case.weapon)
    modes = modes_of(weapon)
    if not modes:
        fired_by = [item.id for item in items.values() if any(weapon.id in slot for slot in item.ammo)]
        hint = f" It is ammo for `{fired_by[0]}`: give that as the weapon." if fired_by else ""
        raise AuditError(f"`{weapon.id}` has no attack that the game offers.{hint}")
    return [mode for mode in modes if case.ammo in weapon.ammo_for(mode)] or modes


def _find(project: Audit, section: str, entries: Mapping[str, T], name: str) -> T:
    if name not in entries:
        raise AuditError(no_such(project.ruleset, section.removesuffix("s"), name, [section]))
    return entries[name]


def _attack(project: Audit, case: HitCase) -> Attack:
    items = project.model.items
    weapon = _find(project, "items", items, case.weapon)
    ammo = None if case.ammo is None else _find(project, "items", items, case.ammo)
    mode = modes_for(project, case)[0]
    if ammo is None and (fitting := weapon.ammo_for(mode)):
        ammo = _find(project, "items", items, next(filter(items.__contains__, fitting), fitting[0]))
    return Attack(weapon, ammo or weapon, mode)


def _attacker(project: Audit, case: HitCase, weapon: Item) -> Combatant:
    model, usual = project.model, DEFAULT_SOLDIER.updated(project.settings.attacker)
    armor = None if case.attacker_armor is None else _find(project, "armors", model.armors, case.attacker_armor)
    if case.attacker_unit is not None:
        attacker = project.lineup.enlisted(_unit(project, case.attacker_unit, armor))
    elif case.soldier:
        attacker = _soldier(project, case.soldier_type, case.soldier, armor)
    elif armor:
        attacker = combatant_in(armor, None, model.items)
        attacker = replace(attacker, stats=usual.with_bonus(armor.stats), faction=Faction.PLAYER)
    elif case.attacker or project.settings.attacker:
        attacker = plain_attacker(usual)
    else:
        attacker = project.lineup.wielder(weapon) or plain_attacker(usual)
    attacker = _at_difficulty(project, case, attacker)
    return replace(attacker.holding(weapon), stats=attacker.stats.updated(case.attacker))


def _target(project: Audit, case: HitCase) -> Combatant:
    model = project.model
    armor = None if case.armor is None else _find(project, "armors", model.armors, case.armor)
    if case.unit is not None:
        target = _unit(project, case.unit, armor)
    elif armor and not case.target_soldier:
        target = model.targets[armor.id]
    else:
        target = _soldier(project, case.soldier_type, case.target_soldier or "recruit", armor)
    target = _at_difficulty(project, case, target)
    if case.bare:
        target = replace(target, unit=target.unit if case.unit else None, left_hand=None, right_hand=None)

    def held(name: str | None, built_in: Item | None) -> Item | None:
        if name is None:
            return built_in
        return None if name == EMPTY_HAND else _find(project, "items", model.items, name)

    return replace(
        target,
        stats=target.stats.updated(case.target),
        left_hand=held(case.left_hand, target.left_hand),
        right_hand=held(case.right_hand, target.right_hand),
    )


def _unit(project: Audit, name: str, armor: Armor | None) -> Combatant:
    model = project.model
    unit = _find(project, "units", model.units, name)
    return combatant_in(armor or _find(project, "armors", model.armors, unit.armor), unit, model.items)


def _soldier(project: Audit, kind: str | None, training: str, armor: Armor | None) -> Combatant:
    """With no `kind`, of the first soldier type that may wear the armor."""
    model = project.model
    if not model.soldiers:
        raise AuditError(f"The mod has no `soldiers`, so there is no {training}. Give stats instead.")
    allowed = [name for name in as_names(armor.entry.get("units")) if name in model.soldiers] if armor else []
    soldier = _find(project, "soldiers", model.soldiers, kind or next(iter(allowed or model.soldiers)))
    if armor is None and not soldier.armor:
        raise AuditError(f"The soldier `{soldier.id}` has no `armor`, so name one.")
    armor = armor or _find(project, "armors", model.armors, soldier.armor)
    return soldier_in(armor, soldier, soldier.veteran if training == "veteran" else soldier.recruit, model.items)


def _at_difficulty(project: Audit, case: HitCase, combatant: Combatant) -> Combatant:
    if case.difficulty is None:
        return combatant
    return read_difficulty(project.ruleset, case.difficulty).applied_to(project.lineup.enlisted(combatant))
