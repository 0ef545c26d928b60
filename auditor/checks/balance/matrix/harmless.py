"""Empty rows of the matrix: attacks that hurt nothing."""

from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

from auditor.campaign.graph import ENEMY, PLAYER
from auditor.checks.balance.matrix.fronts import stages_of_attacks
from auditor.checks.balance.matrix.sources import by_source
from auditor.checks.balance.matrix.survey import Survey, survey, whole_survey, with_elite_attackers
from auditor.checks.items.presets import is_for_terrain
from auditor.damage.matrix.grid import Grid
from auditor.lint.audit import Audit, fact
from auditor.lint.registry import Needs, rule
from auditor.model.attacks import Attack
from auditor.model.bonuses import NO_BONUS
from auditor.model.damage_types import RandomType, Resist
from auditor.syntax.nodes import Node
from auditor.syntax.problems import Problem, reported

_NO_POWER = reported("melee-without-power", "no-power-in-range", "percent-for-factor", "preset-rolls-zero")


class _WeakAttack(NamedTuple):
    place: Node
    attack: Attack
    can_hurt: bool  # some armor, however little
    most: float  # the harm to the armor that suffers most
    against: str  # whose armors, as words that follow "armor"
    wielder: str | None

    @property
    def name(self) -> str:
        return f"`{self.attack.ammo.id}`{' as a club' if self.attack.is_butt else ''}"

    @property
    def in_hand(self) -> str:
        return f"{self.name}, used by `{self.wielder}`," if self.wielder else self.name


@rule("feeble-attack", Needs.MATRIX, rests_on=_NO_POWER + reported("slipped-digit"))
def feeble_attack(audit: Audit) -> Iterator[Problem]:
    for weak in _weak_attacks(audit):
        entry = weak.attack.power_item.entry
        if weak.can_hurt:
            message = (
                f"{weak.in_hand} does next to no damage to most armors{weak.against}, and at most {weak.most:.1f}."
            )
            yield Problem(weak.place, message, entry=entry)
        elif not can_roll(weak.attack):
            why = "it has no power" if weak.attack.base_power <= 0 else "it always rolls 0"
            yield Problem(weak.place, f"{weak.name} does no damage: {why}.", entry=entry)


@rule("harmless-attack", Needs.MATRIX, rests_on=_NO_POWER)
def harmless_attack(audit: Audit) -> Iterator[Problem]:
    if not (found := whole_survey(audit)):
        return
    for weak in _weak_attacks(audit):
        if not weak.can_hurt and can_roll(weak.attack):
            why = _why_harmless(weak.attack, found.grid)
            message = f"{weak.in_hand} does no damage to any armor{weak.against}, from any side: {why}."
            yield Problem(weak.place, message, entry=weak.attack.power_item.entry)


def can_roll(attack: Attack) -> bool:
    return attack.base_power > 0 and attack.damage.random_type != RandomType.NONE


@fact
def _weak_attacks(audit: Audit) -> list[_WeakAttack]:
    """Those that are there to hurt, and hardly do so even for an elite soldier."""
    if not (found := whole_survey(audit)):
        return []
    grid = found.grid
    harm = audit.threshold("feeble-attack", "damage")

    def is_feeble(figures: Survey, rows: list[int]) -> bool:
        is_weak = figures.typical[rows].max() < harm and figures.most[rows].max() < harm * 10
        return bool(figures.judged[rows].all() and is_weak)

    suspects = {
        node: rows
        for node, rows in by_source(audit).items()
        if audit.shows(node)
        and is_feeble(found, rows)
        and not any(_has_other_use(grid.attacks[row]) for row in rows)
        and not all(_is_prop(audit, grid.attacks[row]) for row in rows)
    }
    if not suspects:
        return []
    tried = [row for rows in suspects.values() for row in rows]
    again = survey(audit, with_elite_attackers(audit, replace(grid, attacks=[grid.attacks[row] for row in tried])))
    position = {row: index for index, row in enumerate(tried)}
    weak = []
    for node, rows in suspects.items():
        own = [position[row] for row in rows]
        if is_feeble(again, own):
            can_hurt = again.most[own].max() > 0 or again.doubtful[own].any()
            attack, most = grid.attacks[rows[0]], float(again.most[own].max())
            against, wielder = _foes(audit, [grid.attacks[row] for row in rows]), grid.attacker_of(attack).name
            weak.append(_WeakAttack(node, attack, bool(can_hurt), most, against, wielder))
    return weak


def _foes(audit: Audit, attacks: list[Attack]) -> str:
    sides = {tuple(side for side, _ in stages_of_attacks(audit)[attack]) for attack in attacks}
    if sides == {(PLAYER,)}:
        return " of the enemy"
    return " of the player and the civilians" if sides == {(ENEMY,)} else ""


def _is_prop(audit: Audit, attack: Attack) -> bool:
    """Mods make signals, triggers and range finders of grenades and built-in weapons; others are in nobody's hands."""
    if attack.base_power <= 1 and attack.bonus == NO_BONUS and (attack.weapon.is_grenade or attack.weapon.fixed_weapon):
        return True
    return not can_roll(attack) and audit.campaign.doubt is None and not stages_of_attacks(audit)[attack]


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
    wrecks = wrecks or (
        not (can_roll(attack) and damage.to_health) and not attack.is_butt and is_for_terrain(ammo, attack)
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
