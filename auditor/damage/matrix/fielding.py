"""The matrix as the game is played: real wielders, at a difficulty, for some sides and stages."""

from collections.abc import Sequence
from dataclasses import replace

from auditor.damage.lineup import Lineup
from auditor.damage.matrix.grid import Grid
from auditor.model.attacks import Attack
from auditor.model.combatants import Combatant
from auditor.model.difficulty import read_difficulty
from auditor.settings import Forces


def fielded(grid: Grid, lineup: Lineup, forces: Forces, attacker_given: bool = False) -> Grid:
    """The part of a grid that fits `forces`. With `attacker_given`, the grid's own attacker makes every attack."""
    attacks, targets = _attacks(grid.attacks, lineup, forces), _targets(grid.targets, lineup, forces)
    weapons = dict.fromkeys(() if attacker_given else (attack.weapon for attack in attacks))
    wielders = {weapon.id: wielder for weapon in weapons if (wielder := lineup.wielder(weapon, forces.side))}
    if forces.difficulty is not None:
        adjusted = read_difficulty(grid.model.ruleset, forces.difficulty).applied_to
        wielders = {weapon: adjusted(wielder) for weapon, wielder in wielders.items()}
        targets = [adjusted(lineup.enlisted(target, forces.target_side)) for target in targets]
    return replace(grid, attacks=attacks, targets=targets, wielders=wielders, difficulty=forces.difficulty)


def _attacks(attacks: Sequence[Attack], lineup: Lineup, forces: Forces) -> Sequence[Attack]:
    if forces.side is None and not forces.stages:
        return attacks
    return [attack for attack in attacks if _fits(lineup.stage(attack, forces.side), forces.stages)]


def _targets(targets: Sequence[Combatant], lineup: Lineup, forces: Forces) -> Sequence[Combatant]:
    side, stages = forces.target_side, forces.target_stages
    if side is None and not stages:
        return targets
    chosen = [target for target in targets if _fits(lineup.campaign.stage("armors", target.armor.id, side), stages)]
    return chosen if side is None else [lineup.wearer(target.armor, side) for target in chosen]


def _fits(stage: int | None, wanted: Sequence[int]) -> bool:
    return stage is not None and (not wanted or stage in wanted)
