"""Which armors an attack is really used on: those of the other side."""

from functools import cache
from typing import NamedTuple

import numpy as np

from auditor.campaign.graph import CIVILIAN, ENEMY, PLAYER, SIDES
from auditor.damage.matrix.grid import Grid
from auditor.lint.audit import Audit, fact
from auditor.model.attacks import Attack
from auditor.symbolic.terms import Array

Stages = tuple[tuple[str, int], ...]  # each side that has something, with the stage from which on
_FOES = {PLAYER: (ENEMY,), ENEMY: (PLAYER, CIVILIAN), CIVILIAN: (ENEMY,)}


class Fronts(NamedTuple):
    """Attacks that the same sides have from the same stages on share a front.

    What the campaign gives to no side, as it does everything in a mod without one, stands against all.
    """

    of_attack: Array  # the number of its front
    # By front and target:
    ever: Array  # whether the two meet
    at_first: Array  # whether they do as soon as the attack is there
    threatens: Array  # as `ever`, but true for a target that nothing meets


@fact
def stages_of_attacks(audit: Audit) -> dict[Attack, Stages]:
    """A side has an attack once it has both weapon and ammo."""

    @cache
    def stages(item: str) -> dict[str, int]:
        return dict(_stages(audit, "items", item))

    def of(attack: Attack) -> Stages:
        weapon, ammo = stages(attack.weapon.id), stages(attack.ammo.id)
        return tuple((side, max(stage, ammo[side])) for side, stage in weapon.items() if side in ammo)

    return {attack: of(attack) for attack in audit.model.attacks}


@fact
def _stages_of_armors(audit: Audit) -> dict[str, dict[str, int]]:
    return {name: dict(_stages(audit, "armors", name)) for name in audit.model.armors}


def _stages(audit: Audit, section: str, name: str) -> Stages:
    return tuple((side, stage) for side in SIDES if (stage := audit.campaign.stage(section, name, side)))


def fronts_of(audit: Audit, grid: Grid) -> Fronts:
    numbers: dict[Stages, int] = {}
    by_attack, by_armor = stages_of_attacks(audit), _stages_of_armors(audit)
    of_attack = np.array([numbers.setdefault(by_attack[attack], len(numbers)) for attack in grid.attacks], int)
    appears = {side: np.array([by_armor[each.armor.id].get(side, np.inf) for each in grid.targets]) for side in SIDES}
    ever, at_first = np.zeros((2, len(numbers), len(grid.targets)), bool)
    for stages, number in numbers.items():
        for side, stage in stages:
            for foe in _FOES[side]:
                ever[number] |= appears[foe] < np.inf
                at_first[number] |= appears[foe] <= stage
        ever[number] |= not stages
    has_no_side = np.all([each == np.inf for each in appears.values()], axis=0)
    threatens = ever | has_no_side | ~ever.any(axis=0)
    ever[~ever.any(axis=1)] = True
    return Fronts(of_attack, ever, np.where(at_first.any(axis=1, keepdims=True), at_first, ever), threatens)
