"""How often each attack of a grid is made and lands. A duel is a grid of one cell, so it agrees with the matrix."""

from collections import Counter
from dataclasses import dataclass, replace
from functools import cache, cached_property

import numpy as np

from auditor.damage.duel.accuracy import accuracy, further_pellets, range_loss, reaches
from auditor.damage.duel.attackers import ready_attackers
from auditor.damage.duel.melee import CellMeans, melee_chances
from auditor.damage.duel.pace import Pace, pace_of
from auditor.damage.duel.pellets import PelletChances
from auditor.damage.duel.silhouettes import Silhouette, Silhouettes, ground_under
from auditor.damage.duel.spread import SURE_ACCURACY, hit_chances
from auditor.damage.matrix.grid import Grid
from auditor.model.actions import Mode
from auditor.model.attacks import Attack
from auditor.model.handling import is_arcing, read_combat_settings, read_handling
from auditor.symbolic.terms import Array

UNKNOWN_SHAPE = "a `loftempsSet` whose shape is not at hand"


@dataclass(frozen=True)
class Rate:
    """Of one attack. The arrays are by target, range and facing, with a length of 1 where that makes no difference."""

    pace: Pace
    shots_per_turn: float  # or blows, or throws
    accuracy: int
    accuracy_at_range: list[int]
    in_range: list[bool]
    p_hit: Array  # of a shot, or of its first pellet; 0 out of range
    further_hits: Array  # the mean number of a shot's other pellets that land
    p_pellet_on_aim: Array | None  # where pellets follow the first: the chance of each if that one is true
    sampled: Array  # by target: whether some figure is not exact, because scripts draw too much at random
    unsupported: dict[str, Array]  # by target: whether the operation could have changed a figure


class Rates:
    """All that attacks share is worked out once, so that one `Rate` costs little more than looking it up."""

    def __init__(self, grid: Grid) -> None:
        self._grid = grid
        self.settings = read_combat_settings(grid.model.ruleset)
        self.attackers = ready_attackers(grid)
        self._handling = cache(read_handling)
        self._shots_per_turn = cache(lambda pace: pace.shots_per_turn)
        silhouettes = Silhouettes(grid.model.ruleset)
        self.silhouettes = [silhouettes.of(target) for target in grid.targets]
        self._unknown_shape = np.array([silhouettes.radius(target.armor) is None for target in grid.targets])
        self._bodies = _Shapes(self.silhouettes, self.settings.uniform_spread)
        self._grounds = _Shapes(list(map(ground_under, grid.targets)), self.settings.uniform_spread)

    def of(self, row: int) -> Rate:
        grid, ready = self._grid, self.attackers[row]
        attack, everywhere = grid.attacks[row], np.ones(len(grid.targets), bool)
        weapon, ammo, percent = self._handling(attack.weapon), self._handling(attack.ammo), self._accuracy(row)
        losses = [range_loss(attack, tiles, weapon, self.settings) for tiles in grid.ranges]
        in_range = [reaches(attack, grid.attacker_of(attack), ready.stats.strength, at, weapon) for at in grid.ranges]
        sampled, unsupported = everywhere & (not ready.exact), dict.fromkeys(ready.unsupported, everywhere)
        further, on_aim = np.zeros((1, 1, 1)), None
        if attack.mode is Mode.MELEE:
            (chances, gaps), index = self._melee, self._melee_rows[row]
            p_hit, at_range, sampled = (
                chances.of(index)[:, None],
                [percent] * len(losses),
                sampled | chances.sampled(index),
            )
            unsupported = {name: gap.of(index).max(axis=1) > 0 for name, gap in gaps.items()} | unsupported
        else:
            shapes = self._grounds if is_lobbed(attack) else self._bodies
            at_range = [max(0, percent - loss) for loss in losses]
            shots = [_Shot(*each) for each in zip(grid.ranges, in_range, losses, strict=True)]
            p_hit = shapes.chances(shots, Counter([percent]))
            pellets = further_pellets(attack, percent, weapon, ammo)
            if pellets and ammo.shotgun_behavior == 1:
                further = shapes.chances(shots, pellets, following=percent)
                on_aim = shapes.chances(shots, pellets) / pellets.total()
            elif pellets:
                further = shapes.chances(shots, pellets)
            if shapes is self._bodies:
                unsupported[UNKNOWN_SHAPE] = self._unknown_shape
        pace = pace_of(attack, ready.stats, ready.recovery, self.settings)
        unsupported = {name: where for name, where in unsupported.items() if where.any()}
        shots_per_turn = self._shots_per_turn(pace)
        return Rate(pace, shots_per_turn, percent, at_range, in_range, p_hit, further, on_aim, sampled, unsupported)

    def _accuracy(self, row: int) -> int:
        attack = self._grid.attacks[row]
        attacker, handling = self._grid.attacker_of(attack), self._handling(attack.weapon)
        return accuracy(attack, attacker, self.attackers[row].skill, handling, self.settings)

    @cached_property
    def _melee_rows(self) -> dict[int, int]:
        """The row of each melee attack, with its place among those."""
        rows = [row for row, attack in enumerate(self._grid.attacks) if attack.mode is Mode.MELEE]
        return {row: index for index, row in enumerate(rows)}

    @cached_property
    def _melee(self) -> tuple[CellMeans, dict[str, CellMeans]]:
        blows = replace(self._grid, attacks=[self._grid.attacks[row] for row in self._melee_rows])
        return melee_chances(blows, list(map(self._accuracy, self._melee_rows)))


def is_lobbed(attack: Attack) -> bool:
    """Whether it has to come down on the target's tile, and need not touch the target."""
    return attack.mode is Mode.THROW or (attack.explodes and is_arcing(attack.weapon, attack.mode))


@dataclass(frozen=True)
class _Shot:
    tiles: int
    in_range: bool
    loss: int

    def column(self, percent: int) -> int:
        """Where the tables have an accuracy, once the distance has counted."""
        return min(max(0, percent - self.loss), SURE_ACCURACY)


class _Shapes:
    """The tables of chances for the targets of a grid. Few of their silhouettes differ."""

    def __init__(self, silhouettes: list[Silhouette], uniform: bool) -> None:
        places: dict[Silhouette, int] = {}
        self._of_target = np.array([places.setdefault(each, len(places)) for each in silhouettes])
        self._distinct = list(places)
        self._uniform = uniform
        self._single = cache(lambda tiles: hit_chances(tiles, self._distinct, uniform))
        self._following = cache(self._pellet_table)

    def chances(self, shots: list[_Shot], bullets: Counter[int], following: int | None = None) -> Array:
        """The mean number of bullets that land. They are counted by accuracy, and may follow one of another."""
        hits = np.zeros((len(self._distinct), len(shots), 1))
        for index, shot in enumerate(shots):
            if shot.in_range:
                single = following is None
                table = (
                    self._single(shot.tiles) if single else self._following(shot.tiles)[:, shot.column(following or 0)]
                )
                hits[:, index, 0] = sum(count * table[:, shot.column(percent)] for percent, count in bullets.items())
        by_target: Array = hits[self._of_target]
        return by_target

    def _pellet_table(self, tiles: int) -> Array:
        pellets = PelletChances(max(tiles, 1), self._uniform)
        return np.array([pellets.on(each) for each in self._distinct])
