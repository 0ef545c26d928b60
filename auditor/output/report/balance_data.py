"""The answers on balance as JSON. An attack and a target are given by their places in the grid."""

import math
from typing import Any

from auditor.balance.answers import Balance, Stage
from auditor.balance.firepower import Fight
from auditor.balance.rivals import Leader, Outdone
from auditor.balance.stages import SLOW, Direction
from auditor.damage.matrix.grid import Grid
from auditor.model.attacks import Attack
from auditor.output.report.names import Names
from auditor.output.report.summary import months_of

Json = dict[str, Any]


class BalanceData:
    def __init__(self, grid: Grid, names: Names) -> None:
        self._names = names
        self._attacks = {attack: index for index, attack in enumerate(grid.attacks)}
        self._columns: dict[object, int] = {}
        for column, target in enumerate(grid.targets):
            self._columns.setdefault(target.armor, column)
            self._columns[target.unit or target.armor] = column

    def of(self, balance: Balance) -> Json:
        return {
            "hasCampaign": balance.has_campaign,
            "slow": SLOW,
            "stages": [self._stage(stage) | {"months": months_of(balance, stage)} for stage in balance.stages],
            "outdone": [self._outdone(case) for case in balance.outdone],
        }

    def _stage(self, stage: Stage) -> Json:
        return {
            "number": stage.number,
            "offence": self._direction(stage.offence),
            "defence": self._direction(stage.defence),
            "leaders": [_leader(leader) for leader in stage.leaders],
        }

    def _direction(self, direction: Direction) -> Json:
        matchups = [
            {"typical": self._fight(typical), "best": self._fight(best)} for typical, best in direction.matchups
        ]
        return {"matchups": matchups, "typicalOf": direction.typical_of, "bestOf": direction.best_of}

    def _fight(self, fight: Fight) -> Json:
        unit = fight.attacker.unit
        return {
            "attack": self._attacks[Attack(fight.attack.weapon, fight.attack.ammo, fight.attack.mode)],
            "by": unit and {"id": unit.id, "name": self._names.of("units", unit.id)},
            "target": self._columns[fight.target.unit or fight.target.armor],
            "tiles": fight.tiles,
            "turns": round(fight.turns, 4) if math.isfinite(fight.turns) else None,
            "shielded": fight.shielded,
            "exact": fight.exact,
        }

    def _outdone(self, case: Outdone) -> Json:
        pairs = [[self._attacks[attack] for attack in pair] for pair in case.pairs]
        return case._asdict() | {"weapon": case.weapon.id, "by": case.by.id, "pairs": pairs}


def _leader(leader: Leader) -> Json:
    lists = {key: [item.id for item in getattr(leader, key)] for key in ("outdoes", "rest")}
    about = {"weapon": leader.weapon.id, "stage": leader.stage, "role": leader.role, "dominates": leader.dominates}
    return lists | about | {"noDearerThan": leader.no_dearer_than}
