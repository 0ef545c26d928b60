"""Stage by stage, what the player can field against what he meets, in both directions."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, fields, replace
from functools import cache
from typing import NamedTuple

import numpy as np

from auditor.balance.firepower import BUTT, GUN, Fight, Load, loads_of, role_of, volleys
from auditor.balance.roster import Roster, is_chosen
from auditor.campaign.graph import ENEMY, PLAYER
from auditor.damage.matrix.grid import Grid
from auditor.model.attacks import Attack
from auditor.model.combatants import Combatant, combatant_in
from auditor.model.items import Item
from auditor.model.reading import as_names
from auditor.symbolic.terms import Array

SLOW = 5  # turns: a fight that takes longer is one-sided
_FEWEST_GUNS = 5  # to take the typical one from
_TELLING_TURNS = 0.01, 100


class Matchup(NamedTuple):
    """One enemy, or one of the enemy's weapons, against the player's typical and best choice."""

    typical: Fight
    best: Fight


class Direction(NamedTuple):
    matchups: list[Matchup]  # the quickest first, by the typical choice
    typical_of: int = 0  # how many guns or armors the typical one is the middle of
    best_of: int = 0

    @property
    def middle(self) -> float:
        return self.matchups[(len(self.matchups) - 1) // 2].typical.turns if self.matchups else math.nan


def offence(stage: int, loads: Sequence[tuple[Load, int]], targets: Sequence[Combatant], met: list[int]) -> Direction:
    """The enemies at the places `met`, against the loads that the player has by a stage."""
    at_hand = [(load, since) for load, since in loads if since <= stage]
    if not at_hand or not met:
        return Direction([])
    usual = _newest_guns(at_hand)
    turns = np.array([[load.turns[met] for load in own] for own in _padded(usual)])  # by weapon, load and enemy
    middle = np.argsort(turns.min(axis=1), axis=0, kind="stable")[(len(usual) - 1) // 2]
    fastest = _fastest([load for load, _ in at_hand], met)
    matchups = []
    for index, at in enumerate(met):
        typical = usual[middle[index]][turns[middle[index], :, index].argmin()]
        matchups.append(Matchup(typical.fight(targets, at), at_hand[fastest[index]][0].fight(targets, at)))
    return Direction(_in_order(matchups), len(usual), len({load.attack.weapon for load, _ in at_hand}))


def _fastest(loads: Sequence[Load], met: list[int]) -> Array:
    """For each enemy. The way to it is left out, so a weapon for close quarters counts only where all else is slow."""
    turns = np.array([load.turns[met] for load in loads])
    from_afar = np.where([[load.is_close] for load in loads], np.inf, turns)
    fastest: Array = np.where(from_afar.min(axis=0) <= SLOW, from_afar.argmin(axis=0), turns.argmin(axis=0))
    return fastest


def _newest_guns(at_hand: Sequence[tuple[Load, int]]) -> list[list[Load]]:
    """The loads of each gun of the latest stage, or stages if it brought few. With no guns, any weapons will do."""
    guns = [(load, since) for load, since in at_hand if _is_ordinary_gun(load)]
    by_weapon: defaultdict[Item, list[tuple[Load, int]]] = defaultdict(list)
    for load, since in guns or at_hand:
        by_weapon[load.attack.weapon].append((load, since))
    firsts = {weapon: min(since for _, since in own) for weapon, own in by_weapon.items()}
    latest = sorted(firsts.values())[-_FEWEST_GUNS:][0]
    return [[load for load, _ in own] for weapon, own in by_weapon.items() if firsts[weapon] >= latest]


def _is_ordinary_gun(load: Load) -> bool:
    return load.role == GUN and not load.is_close and load.is_handed_out and bool(load.health.any())


def _padded(groups: list[list[Load]]) -> list[list[Load]]:
    longest = max(map(len, groups))
    return [own + own[:1] * (longest - len(own)) for own in groups]


def _in_order(matchups: list[Matchup]) -> list[Matchup]:
    return sorted(matchups, key=lambda each: (each.typical.turns, each.best.turns))


@dataclass(frozen=True)
class _Carried(Attack):
    carrier: Combatant
    stage: int


class _CarriedGrid(Grid):
    """One weapon may be in the hands of several units."""

    def attacker_of(self, attack: Attack) -> Combatant:
        assert isinstance(attack, _Carried)
        return attack.carrier


def defences(roster: Roster) -> dict[int, Direction]:
    """By stage: the weapons that its enemies bring, against the armors that soldiers have by then."""
    model, forces = roster.model, roster.forces
    armors = {
        name: stage
        for name, stage in _ordinary_armors(roster).items()
        if is_chosen(PLAYER, stage, forces.target_side, forces.target_stages)
    }
    soldiers = [combatant_in(model.armors[name], None, model.items) for name in armors]
    grid = _CarriedGrid(**{each.name: getattr(roster.grid, each.name) for each in fields(Grid)})
    grid = replace(grid, attacks=list(_carried(roster)), targets=soldiers, facings=grid.facings[:1])
    grid = replace(grid, ranges=[grid.ranges[at] for at in sorted({0, roster.usual_range})])
    usual = len(grid.ranges) - 1
    by_stage: defaultdict[int, list[Load]] = defaultdict(list)
    for load in loads_of(grid, volleys(grid), set(range(len(grid.attacks))), range(len(soldiers)), usual):
        if isinstance(load.attack, _Carried) and np.isfinite(load.turns).any():
            by_stage[load.attack.stage].append(load)
    since = np.array(list(armors.values()))
    return {stage: _defence(loads, soldiers, np.where(since <= stage, since, 0)) for stage, loads in by_stage.items()}


def _ordinary_armors(roster: Roster) -> dict[str, int]:
    """Those of human size that the first soldier type may wear, if the player has it: no dog's, and no walker's."""
    model = roster.model
    hired = [name for name in model.soldiers if roster.campaign.stage("soldiers", name) == 1]
    first = next(iter(hired), None)
    small = {name: stage for name, stage in roster.soldier_armors.items() if model.armors[name].size == 1}
    wearers = {name: as_names(model.armors[name].entry.get("units")) for name in small}
    return {name: stage for name, stage in small.items() if not wearers[name] or first in wearers[name]} or small


def _carried(roster: Roster) -> Iterator[_Carried]:
    """Each attack once for each stage in which a new enemy brings it, in the hands of the first who does."""
    forces = roster.forces
    carriers = cache(roster.carriers)
    armed = cache(lambda unit, weapon: roster.as_enemy(unit).holding(weapon))
    for attack in roster.grid.attacks:
        if role_of(attack) != BUTT and (since := roster.attack_stages(attack).get(ENEMY)):
            with_ammo, stages = set(carriers(attack.ammo)), set()
            for unit in carriers(attack.weapon):
                stage = max(since, roster.enemy_stage(unit) or 0)
                if unit in with_ammo and stage not in stages and is_chosen(ENEMY, stage, forces.side, forces.stages):
                    stages.add(stage)
                    yield _Carried(attack.weapon, attack.ammo, attack.mode, armed(unit, attack.weapon), stage)


def _defence(loads: list[Load], soldiers: Sequence[Combatant], since: Array) -> Direction:
    """`since` is the stage of each armor, or 0 if it is still to come."""
    if not since.any():
        return Direction([])
    lasting = np.log(np.clip([load.turns for load in loads], *_TELLING_TURNS)).mean(axis=0)
    ranked = [int(at) for at in np.argsort(-lasting, kind="stable") if since[at]]
    newest = [at for at in ranked if since[at] == since.max()]
    typical, best = newest[(len(newest) - 1) // 2], ranked[0]
    by_weapon: defaultdict[Item, list[Load]] = defaultdict(list)
    for load in loads:
        by_weapon[load.attack.weapon].append(load)
    worst = (min(own, key=lambda load: load.turns[typical]) for own in by_weapon.values())
    matchups = [Matchup(load.fight(soldiers, typical), load.fight(soldiers, best)) for load in worst]
    return Direction(_in_order(matchups), len(newest), len(ranked))
