"""Empty rows and columns of the matrix: attacks that hurt nothing, and armors that nothing hurts."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import compress

from auditor.checks.context import Audit
from auditor.checks.damage.survey import Survey, by_source, survey
from auditor.damage.matrix.grid import Grid
from auditor.loading.problems import Problem
from auditor.model.armors import Armor, Facing
from auditor.model.attacks import Attack
from auditor.model.damage_types import RandomType, Resist
from auditor.model.stats import Stats

_ELITE = 120  # a stat that few soldiers pass
_ARMOR_KEYS = ("frontArmor", "sideArmor", "sideArmor", "rearArmor", "underArmor")


def _with_elite(grid: Grid) -> Grid:
    """An attack that draws on a stat is not harmless just because the default attacker lacks it."""
    return replace(grid, attacker=Stats(*(max(stat, _ELITE) for stat in grid.attacker)))


def harmless_attacks(audit: Audit, found: Survey) -> Iterator[Problem]:
    grid = found.grid
    share, harm = (audit.threshold("feeble-attack", name) for name in ("share", "damage"))

    def is_feeble(figures: Survey, rows: list[int]) -> bool:
        narrow = figures.hurt[rows].max() < share and figures.most[rows].max() < harm * 10
        return bool(figures.judged[rows].all() and (narrow or figures.most[rows].max() < harm))

    suspects = [
        grid.attacks[row]
        for node, rows in by_source(grid.attacks).items()
        if audit.shows(node) and is_feeble(found, rows) and not any(_has_other_use(grid.attacks[row]) for row in rows)
        for row in rows
    ]
    if not suspects:
        return
    again = survey(_with_elite(replace(grid, attacks=suspects)))
    for node, rows in by_source(suspects).items():
        attack, most = suspects[rows[0]], again.most[rows].max()
        if not is_feeble(again, rows):
            continue
        name, entry = f"`{attack.ammo.id}`{' as a club' if attack.is_butt else ''}", attack.power_item.entry
        if most > 0:
            yield Problem("feeble-attack", node, f"{name} does next to no damage to any armor.", entry=entry)
        elif not _can_roll(attack):
            why = "it has no power" if attack.base_power <= 0 else "it always rolls 0"
            yield Problem("feeble-attack", node, f"{name} does no damage: {why}.", entry=entry)
        else:
            message = f"{name} does no damage to any armor, from any side: {_why_harmless(attack, grid)}."
            yield Problem("harmless-attack", node, message, entry=entry)


def _has_other_use(attack: Attack) -> bool:
    """Whether it is there for something else than health or stun damage."""
    damage, ammo = attack.damage, attack.ammo
    block = "melee" if attack.is_butt else "damage"
    drains = any((damage.to_time, damage.to_energy, damage.to_morale, damage.to_mana, damage.to_armor_pre))
    wrecks = (
        not (damage.to_health or damage.to_stun)
        and (attack.explodes or any(f"{block}.{key}" in ammo.places for key in ("ToTile", "ToItem", "ToArmor")))
        and any((damage.to_tile, damage.to_item, damage.to_armor))
    )
    scripted = any(item.entry.get(key) for item in (attack.weapon, ammo) for key in ("tags", "scripts"))
    spawns = ammo.spawn_unit or ammo.spawn_item or ammo.zombie_unit
    douses = attack.weapon.fire_extinguisher or ammo.fire_extinguisher
    return bool(drains or wrecks or scripted or spawns or douses or damage.resist_type == Resist.SMOKE)


def _why_harmless(attack: Attack, grid: Grid) -> str:
    damage = attack.damage
    if not (damage.to_health or damage.to_stun):
        return "`ToHealth` and `ToStun` are both 0"
    if not any(target.armor.modifier(damage.resist_type) > 0 for target in grid.targets):
        return f"every armor is immune to damage type {damage.resist_type}"
    return "none of its power gets through"


def invulnerable_armors(audit: Audit, found: Survey) -> Iterator[Problem]:
    grid = found.grid
    suspects = [target for target, row in zip(grid.targets, found.suffered, strict=True) if row.min() == 0]
    suspects = [target for target in suspects if any(map(audit.shows, target.armor.entry.names))]
    resist_types = {attack.damage.resist_type for attack in grid.attacks if _can_roll(attack)}
    if not suspects or not resist_types:
        return
    for target, row in zip(suspects, survey(_with_elite(replace(grid, targets=suspects))).suffered, strict=True):
        armor, safe = target.armor, list(compress(grid.facings, row == 0))
        if not any(armor.modifier(resist_type) > 0 for resist_type in resist_types):
            message = f"`{armor.id}` is immune to every damage type that an attack of this mod deals."
            yield Problem("immune-armor", armor.place("damageModifier"), message, entry=armor.entry)
        elif safe:
            yield _invulnerable(armor, safe, len(safe) == len(Facing))


def _can_roll(attack: Attack) -> bool:
    return attack.base_power > 0 and attack.damage.random_type != RandomType.NONE


def _invulnerable(armor: Armor, safe: list[Facing], everywhere: bool) -> Problem:
    thickest = max(safe, key=lambda facing: armor.sides[facing])
    sides = (
        "any side" if everywhere else "the " + ", ".join(facing.label for facing in safe).replace("under", "underside")
    )
    message = f"No attack does any damage to `{armor.id}` from {sides}."
    return Problem("invulnerable-armor", armor.place(_ARMOR_KEYS[thickest]), message, entry=armor.entry)
