"""Empty rows and columns of the matrix: attacks that hurt nothing, and armors that nothing hurts."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import compress

from auditor.checks.balance.matrix.sources import Sources
from auditor.checks.balance.matrix.survey import Survey, survey
from auditor.damage.matrix.grid import Grid
from auditor.lint.audit import Audit
from auditor.lint.causes import changed_later
from auditor.model.armors import Armor, Facing
from auditor.model.attacks import Attack
from auditor.model.damage_types import RandomType, Resist
from auditor.model.stats import Stats
from auditor.syntax.problems import Problem

_ELITE = 120  # a stat that few soldiers pass
_ARMOR_KEYS = ("frontArmor", "sideArmor", "sideArmor", "rearArmor", "underArmor")


def _with_elite(grid: Grid) -> Grid:
    """An attack that draws on a stat is not harmless just because the default attacker lacks it."""
    return replace(grid, attacker=Stats(*(max(stat, _ELITE) for stat in grid.attacker)))


def harmless_attacks(audit: Audit, found: Survey, sources: Sources) -> Iterator[Problem]:
    grid = found.grid
    harm = audit.threshold("feeble-attack", "damage")

    def is_feeble(figures: Survey, rows: list[int]) -> bool:
        is_weak = figures.typical[rows].max() < harm and figures.most[rows].max() < harm * 10
        return bool(figures.judged[rows].all() and is_weak)

    suspects = {
        node: rows
        for node, rows in sources.items()
        if audit.shows(node) and is_feeble(found, rows) and not any(_has_other_use(grid.attacks[row]) for row in rows)
    }
    if not suspects:
        return
    tried = [row for rows in suspects.values() for row in rows]
    again = survey(_with_elite(replace(grid, attacks=[grid.attacks[row] for row in tried])))
    position = {row: index for index, row in enumerate(tried)}
    for node, rows in suspects.items():
        attack, own = grid.attacks[rows[0]], [position[row] for row in rows]
        if not is_feeble(again, own):
            continue
        name, entry = f"`{attack.ammo.id}`{' as a club' if attack.is_butt else ''}", attack.power_item.entry
        if again.most[own].max() > 0 or again.doubtful[own].any():
            yield Problem(node, f"{name} does next to no damage to most armors.", entry=entry, rule="feeble-attack")
        elif not _can_roll(attack):
            why = "it has no power" if attack.base_power <= 0 else "it always rolls 0"
            yield Problem(node, f"{name} does no damage: {why}.", entry=entry, rule="feeble-attack")
        else:
            message = f"{name} does no damage to any armor, from any side: {_why_harmless(attack, grid)}."
            yield Problem(node, message, entry=entry, rule="harmless-attack")


def _has_other_use(attack: Attack) -> bool:
    """Whether it is there for something else than health or stun damage."""
    damage, ammo = attack.damage, attack.ammo
    block = attack.damage_path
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
    plain = [each.damage for each in grid.attacks if _can_roll(each) and each.damage.armor_effectiveness > 0]
    suspects = list(compress(grid.targets, (found.pierced if plain else found.suffered).min(axis=1) == 0))
    suspects = [target for target in suspects if any(map(audit.shows, target.armor.entry.names))]
    resist_types = {attack.damage.resist_type for attack in grid.attacks if _can_roll(attack)}
    if not suspects or not resist_types:
        return
    again = survey(_with_elite(replace(grid, targets=suspects)))
    for target, suffered, pierced in zip(suspects, again.suffered, again.pierced, strict=True):
        armor = target.armor
        # One that is immune to most attacks is hard to hurt on purpose, or another rule reports its immunities.
        is_exposed = 2 * sum(armor.modifier(damage.resist_type) > 0 for damage in plain) > len(plain)
        if not any(armor.modifier(resist_type) > 0 for resist_type in resist_types):
            message = f"`{armor.id}` is immune to every damage type that an attack of this mod deals."
            yield Problem(armor.place("damageModifier"), message, entry=armor.entry, rule="immune-armor")
        elif safe := list(compress(grid.facings, suffered == 0)):
            yield _invulnerable(armor, safe, "No attack does any damage to")
        elif is_exposed and (safe := [side for side in compress(grid.facings, pierced == 0) if armor.sides[side]]):
            yield _invulnerable(armor, safe, "Only attacks that ignore armor do any damage to")


def _can_roll(attack: Attack) -> bool:
    return attack.base_power > 0 and attack.damage.random_type != RandomType.NONE


def _invulnerable(armor: Armor, safe: list[Facing], opening: str) -> Problem:
    thickest = max(safe, key=lambda facing: armor.sides[facing])
    key = "leftArmorDiff" if thickest is Facing.LEFT and Facing.RIGHT not in safe else _ARMOR_KEYS[thickest]
    labels = ", ".join(facing.label for facing in safe).replace("under", "underside")
    message = f"{opening} `{armor.id}` from {'any side' if len(safe) == len(Facing) else f'the {labels}'}."
    place = armor.place(key if armor.entry.get(key) else _ARMOR_KEYS[thickest])
    return Problem(
        place, message, entry=armor.entry, related=changed_later(place, armor.entry), rule="invulnerable-armor"
    )
