"""Who meets whom: the player's attacks and armors, and the enemy's units, each with its stage."""

from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property

from auditor.campaign.graph import ENEMY, PLAYER, SIDES
from auditor.damage.lineup import Lineup
from auditor.damage.matrix.grid import Grid
from auditor.model.attacks import Attack
from auditor.model.combatants import Combatant, combatant_in
from auditor.model.difficulty import read_difficulty
from auditor.model.items import Item
from auditor.model.reading import as_name
from auditor.model.units import Unit
from auditor.settings import Forces

_USUAL_TILES = 10


class Roster:
    """Without a campaign there is one stage, in which every unit is an enemy and soldiers have all they can hold."""

    def __init__(self, grid: Grid, lineup: Lineup, forces: Forces) -> None:
        self.lineup, self.forces, self.model, self.campaign = lineup, forces, grid.model, lineup.campaign
        self._difficulty = None if grid.difficulty is None else read_difficulty(grid.model.ruleset, grid.difficulty)
        self._attack_stages: dict[tuple[Item, Item], dict[str, int]] = {}
        targets = list(grid.targets)
        columns = {target.unit: column for column, target in enumerate(targets) if target.unit}
        self.enemies: dict[int, int] = {}  # their stages, by their places among the targets
        for unit in self.model.units.values():
            if (stage := self.enemy_stage(unit)) and is_chosen(ENEMY, stage, forces.target_side, forces.target_stages):
                if unit not in columns:
                    columns[unit] = len(targets)
                    targets.append(self.as_enemy(unit))
                self.enemies[columns[unit]] = stage
        self.armor_count = len(grid.targets)  # the later targets are enemies who wear the armor of an earlier one
        self.grid = replace(grid, targets=targets)

    @cached_property
    def has_campaign(self) -> bool:
        stage = self.campaign.stage
        has_enemy = any(stage("units", unit, ENEMY) for unit in self.model.units)
        return has_enemy and any(self.lineup.stage(attack, PLAYER) for attack in self.model.attacks)

    @property
    def stage_count(self) -> int:
        return self.campaign.stage_count if self.has_campaign else 1

    @property
    def usual_range(self) -> int:
        """The place, among the grid's ranges, of the one at which stages are judged."""
        ranges = self.grid.ranges
        return min(range(len(ranges)), key=lambda at: abs(ranges[at] - _USUAL_TILES))

    def enemy_stage(self, unit: Unit) -> int | None:
        return self._enemy_stages[unit]

    @cached_property
    def _enemy_stages(self) -> dict[Unit, int | None]:
        return {unit: self._first_met(unit) for unit in self.model.units.values()}

    def _first_met(self, unit: Unit) -> int | None:
        if unit.armor not in self.model.armors:
            return None
        if self.has_campaign:
            return self.campaign.stage("units", unit.id, ENEMY)
        return None if unit.id in self.model.items and self.model.items[unit.id].fixed_weapon else 1

    def as_enemy(self, unit: Unit) -> Combatant:
        enemy = combatant_in(self.model.armors[unit.armor], unit, self.model.items)
        return self._difficulty.applied_to(enemy) if self._difficulty else enemy

    def attack_stages(self, attack: Attack) -> dict[str, int]:
        """By side, for those that have both weapon and ammo."""
        if (key := (attack.weapon, attack.ammo)) not in self._attack_stages:
            self._attack_stages[key] = self._first_had(attack)
        return self._attack_stages[key]

    def _first_had(self, attack: Attack) -> dict[str, int]:
        if self.has_campaign:
            stages = {side: self.lineup.stage(attack, side) for side in SIDES}
        else:
            carried = bool(self.carriers(attack.weapon))
            stages = {PLAYER: int(not self.lineup.wielder(attack.weapon)), ENEMY: int(carried)}
        return {side: stage for side, stage in stages.items() if stage and self.forces.side in (None, side)}

    def target_stages(self, column: int) -> dict[str, int]:
        """By side. For the enemy it is the stage of this very wearer."""
        armor, stages = self.grid.targets[column].armor.id, {ENEMY: self.enemies.get(column)}
        if column < self.armor_count and self.has_campaign:
            stages |= {side: self.campaign.stage("armors", armor, side) for side in SIDES if side != ENEMY}
        elif column < self.armor_count:
            stages[PLAYER] = self.soldier_armors.get(armor)
        return {side: stage for side, stage in stages.items() if stage and self.forces.target_side in (None, side)}

    @cached_property
    def soldier_armors(self) -> dict[str, int]:
        """The stages of the armors that are not those of vehicles or other units."""
        model = self.model
        worn_by_units = {unit.armor for unit in model.units.values()}
        first_worn = {soldier.armor for soldier in model.soldiers.values()}
        stages = {
            name: self.campaign.stage("armors", name, PLAYER) if self.has_campaign else 1
            for name, armor in model.armors.items()
            if name in first_worn or name not in worn_by_units or as_name(armor.entry.get("storeItem"))
        }
        return {name: stage for name, stage in stages.items() if stage}

    def carriers(self, item: Item) -> list[Unit]:
        """The enemies who bring an item into battle, the earliest first."""
        names = self.campaign.carriers(item.id, ENEMY) if self.has_campaign else self.lineup.built_into(item)
        return [unit for name in names if self.enemy_stage(unit := self.model.units[name])]


def is_chosen(side: str, stage: int, chosen_side: str | None, chosen_stages: Sequence[int]) -> bool:
    return chosen_side in (None, side) and (not chosen_stages or stage in chosen_stages)
