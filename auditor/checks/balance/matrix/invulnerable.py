"""Empty columns of the matrix: armors that nothing hurts."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import compress
from typing import NamedTuple

from auditor.campaign.graph import ENEMY, PLAYER
from auditor.checks.balance.matrix.harmless import can_roll
from auditor.checks.balance.matrix.survey import survey, whole_survey, with_elite_attackers
from auditor.lint.audit import Audit, fact
from auditor.lint.places import changed_later
from auditor.lint.registry import Needs, rule
from auditor.model.armors import Armor, Facing
from auditor.model.damage_types import DamageType
from auditor.syntax.nodes import items_of
from auditor.syntax.problems import Problem

_ARMOR_KEYS = ("frontArmor", "sideArmor", "sideArmor", "rearArmor", "underArmor")
_ATTACKERS: dict[tuple[str, ...], str] = {(ENEMY,): " of the player", (PLAYER,): " of the enemy"}  # by who wears it


class _ToughArmor(NamedTuple):
    armor: Armor
    is_immune: bool  # to every damage type that is dealt
    unhurt: list[Facing]  # by any attack
    unpierced: list[Facing]  # by the attacks that armor counts against


@rule("immune-armor", Needs.MATRIX)
def immune_armor(audit: Audit) -> Iterator[Problem]:
    for armor in (tough.armor for tough in _tough_armors(audit) if tough.is_immune):
        # One that has nothing but zeros is a marker or a prop, and says so.
        if not any(armor.damage_modifier[: len(items_of(armor.entry.get("damageModifier")))]):
            continue
        message = f"`{armor.id}` is immune to every damage type that an attack of this mod deals."
        yield Problem(armor.place("damageModifier"), message, entry=armor.entry)


@rule("invulnerable-armor", Needs.MATRIX)
def invulnerable_armor(audit: Audit) -> Iterator[Problem]:
    for armor, _, unhurt, unpierced in _tough_armors(audit):
        whose = _ATTACKERS.get(audit.campaign.sides("armors", armor.id), "")
        if unhurt:
            yield _invulnerable(armor, unhurt, f"No attack{whose} does any damage to")
        elif (safe := [side for side in unpierced if armor.sides[side]]) and _is_exposed(audit, armor):
            yield _invulnerable(armor, safe, f"Only attacks{whose} that ignore armor do any damage to")


@fact
def _tough_armors(audit: Audit) -> list[_ToughArmor]:
    """Those with a side that nothing gets through, each with what an elite soldier makes of it."""
    if not (found := whole_survey(audit)):
        return []
    grid = found.grid
    harm = found.pierced if _met_by_armor(audit) else found.suffered
    suspects = list(compress(grid.targets, harm.min(axis=1) == 0))
    suspects = [target for target in suspects if any(map(audit.shows, target.armor.entry.names))]
    resist_types = {attack.damage.resist_type for attack in grid.attacks if can_roll(attack)}
    if not suspects or not resist_types:
        return []
    immune = [target for target in suspects if not any(target.armor.modifier(each) > 0 for each in resist_types)]
    others = [target for target in suspects if target not in immune]
    tough = [_ToughArmor(target.armor, is_immune=True, unhurt=[], unpierced=[]) for target in immune]
    again = survey(audit, with_elite_attackers(audit, replace(grid, targets=others)))
    for target, suffered, pierced in zip(others, again.suffered, again.pierced, strict=True):
        unhurt, unpierced = (list(compress(grid.facings, harm == 0)) for harm in (suffered, pierced))
        tough.append(_ToughArmor(target.armor, is_immune=False, unhurt=unhurt, unpierced=unpierced))
    return tough


@fact
def _met_by_armor(audit: Audit) -> list[DamageType]:
    """The damage of each attack that armor counts against."""
    return [each.damage for each in audit.model.attacks if can_roll(each) and each.damage.armor_effectiveness > 0]


def _is_exposed(audit: Audit, armor: Armor) -> bool:
    """One that is immune to most attacks is hard to hurt on purpose, or another rule reports its immunities."""
    damages = _met_by_armor(audit)
    return 2 * sum(armor.modifier(damage.resist_type) > 0 for damage in damages) > len(damages)


def _invulnerable(armor: Armor, safe: list[Facing], opening: str) -> Problem:
    thickest = max(safe, key=lambda facing: armor.sides[facing])
    key = "leftArmorDiff" if thickest is Facing.LEFT and Facing.RIGHT not in safe else _ARMOR_KEYS[thickest]
    labels = ", ".join(facing.label for facing in safe).replace("under", "underside")
    message = f"{opening} `{armor.id}` from {'any side' if len(safe) == len(Facing) else f'the {labels}'}."
    message += f" Its `{_ARMOR_KEYS[thickest]}` is {armor.sides[thickest]}." * (key != "leftArmorDiff")
    place = armor.place(key if armor.entry.get(key) else _ARMOR_KEYS[thickest])
    return Problem(place, message, entry=armor.entry, related=changed_later(place, armor.entry))
