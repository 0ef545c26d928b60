"""All answers on balance, from one pass over the matrix."""

from collections.abc import Iterable
from dataclasses import dataclass

from auditor.balance.firepower import Volley, loads_of
from auditor.balance.merits import Merits
from auditor.balance.rivals import Leader, Outdone, Rivals
from auditor.balance.roster import Roster
from auditor.balance.stages import Direction, defences, offence
from auditor.balance.supply import Supply
from auditor.campaign.graph import PLAYER


@dataclass(frozen=True)
class Stage:
    number: int
    until: float | None  # about the month in which it ends; None for the last
    offence: Direction  # the enemies that first come in it, under the player's fire
    defence: Direction  # the weapons that they bring, against a soldier
    leaders: list[Leader]


@dataclass(frozen=True)
class Balance:
    has_campaign: bool  # or else there is one stage, and every unit counts as an enemy
    stages: list[Stage]
    outdone: list[Outdone]
    supply: Supply


def judge(roster: Roster, found: Iterable[Volley]) -> Balance:
    """`found` are the volleys of the roster's grid."""
    grid, supply = roster.grid, Supply(roster)
    since = {attack: stage for attack in grid.attacks if (stage := roster.attack_stages(attack).get(PLAYER))}
    rows = {row for row, attack in enumerate(grid.attacks) if attack in since and roster.enemies}
    loads = [(load, since[load.attack]) for load in loads_of(grid, found, rows, [*roster.enemies], roster.usual_range)]
    enemies = [grid.targets[column] for column in roster.enemies]
    rivals, defence = Rivals(loads, supply, Merits(roster, supply)), defences(roster)
    ends = roster.campaign.stages.ends if roster.has_campaign else []
    stages = []
    for number, until in enumerate([*ends, None], 1):
        met = [at for at, stage in enumerate(roster.enemies.values()) if stage == number]
        directions = offence(number, loads, enemies, met), defence.get(number, Direction([]))
        stages.append(Stage(number, until, *directions, list(rivals.leaders(number, met))))
    return Balance(roster.has_campaign, stages, rivals.outdone(), supply)
