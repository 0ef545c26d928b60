"""What attacks do in a turn, worked out from the shared lines of the matrix."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import reduce
from typing import NamedTuple

import numpy as np

from auditor.damage.duel.pace import Pace
from auditor.damage.duel.rates import Rate, Rates
from auditor.damage.matrix.batches import TOO_HEAVY, Batch, batches
from auditor.damage.matrix.grid import Grid
from auditor.damage.power import first_pellet_differs
from auditor.model.actions import Mode
from auditor.model.attacks import Attack
from auditor.model.combatants import Combatant
from auditor.model.items import BattleType
from auditor.progress import Progress, silent
from auditor.symbolic.arrays import any_along
from auditor.symbolic.terms import Array

NEEDED_FIGURES = ("health", "stun", "after_resistance", "after_scripts")
GUN, LAUNCHER, MELEE, THROWN, MINE, BUTT = "gun", "launcher", "melee", "thrown", "mine", "butt"
_NOISE = 1e-6


class Volley(NamedTuple):
    """Some attacks in a row. The lines of `batch` have one more range at their end: 0, for a first pellet."""

    batch: Batch
    rates: Iterator[Rate]  # worked out one by one, as together they are large


def volleys(grid: Grid, figures: Sequence[str] = NEEDED_FIGURES, progress: Progress = silent) -> Iterator[Volley]:
    if all(grid.shape):
        rates = Rates(grid)
        for batch in batches(replace(grid, ranges=[*grid.ranges, 0]), figures, progress):
            yield Volley(batch, map(rates.of, range(batch.rows.start, batch.rows.stop)))
            del batch  # before the next one is made


def has_stronger_first_pellet(attack: Attack, ranges: Sequence[int]) -> bool:
    return any(first_pellet_differs(attack, tiles) for tiles in ranges)


def role_of(attack: Attack) -> str:
    if attack.mode.ranged:
        return LAUNCHER if attack.explodes else GUN
    if attack.mode is Mode.THROW:
        return MINE if attack.weapon.battle_type == BattleType.PROXIMITY_GRENADE else THROWN
    return BUTT if attack.is_butt else MELEE


class Fight(NamedTuple):
    """One attack on the front of one target."""

    attack: Attack
    attacker: Combatant
    target: Combatant
    tiles: int
    turns: float  # the target's health, over the health and stun damage of a turn; infinite if there is none
    shielded: bool  # scripts take power off each hit, so a shield that runs out makes it quicker
    exact: bool


@dataclass
class Load:
    """A weapon with one ammo in one role. Each figure is that of the best mode, and is by target first."""

    attacks: list[Attack]
    paces: list[Pace]
    accuracy: int  # of the most accurate mode
    attacker: Combatant
    is_handed_out: bool  # whether any soldier can be given it; only then is it compared, and has the next two
    health: Array  # per turn, by target, range and facing
    harm: Array  # health plus stun
    tiles: int  # the usual range, or the longest below it at which the weapon works
    is_close: bool  # whether it needs to be nearer than the usual range
    turns: Array  # at that range
    mode: Array  # the place in `attacks` of the one that takes so many turns
    shielded: Array
    doubtful: Array

    @property
    def attack(self) -> Attack:
        return self.attacks[0]

    @property
    def role(self) -> str:
        return role_of(self.attack)

    def fight(self, targets: Sequence[Combatant], at: int) -> Fight:
        how = float(self.turns[at]), bool(self.shielded[at]), not self.doubtful[at]
        return Fight(self.attacks[self.mode[at]], self.attacker, targets[at], self.tiles, *how)

    def take_in(self, other: "Load") -> None:
        self.mode[other.turns < self.turns] = len(self.attacks)
        self.attacks += other.attacks
        self.paces += other.paces
        self.accuracy = max(self.accuracy, other.accuracy)
        np.maximum(self.health, other.health, out=self.health)
        np.maximum(self.harm, other.harm, out=self.harm)
        np.minimum(self.turns, other.turns, out=self.turns)
        self.doubtful |= other.doubtful


def loads_of(grid: Grid, found: Iterable[Volley], rows: set[int], columns: Sequence[int], usual: int) -> list[Load]:
    """For some attacks and targets of a grid. An attack whose scripts are too much work is left out."""
    loads: dict[object, Load] = {}
    for volley in found:
        cells = _Cells(grid, volley.batch, np.array(columns, int), usual)
        for index, rate in enumerate(volley.rates):
            if volley.batch.rows.start + index in rows and (load := cells.load(index, rate)):
                key = load.attack.weapon, load.attack.ammo, load.role, load.attacker
                if key in loads:
                    loads[key].take_in(load)
                else:
                    loads[key] = load
        del cells, volley  # before the next one is made
    return list(loads.values())


class _Cells:
    """A batch, cut down to some targets."""

    def __init__(self, grid: Grid, batch: Batch, columns: Array, usual: int) -> None:
        self._grid, self._batch, self._columns, self._usual = grid, batch, columns, usual
        self._health = batch.figures["health"][:, columns].astype(np.float32)
        self._harm = self._health + batch.figures["stun"][:, columns].astype(np.float32)
        before, after = (batch.figures[name][:, columns, 0] for name in ("after_resistance", "after_scripts"))
        self._shielded = after < before - _NOISE
        self._doubtful = reduce(np.logical_or, batch.unsupported.values(), batch.sampled)[:, columns]
        self._blank = any_along(batch.unsupported.get(TOO_HEAVY, np.zeros_like(batch.sampled))[:, columns], 1)
        self._lives = np.array([max(1, grid.targets[column].stats.health) for column in columns])

    def load(self, index: int, rate: Rate) -> Load | None:
        grid, lines = self._grid, self._batch.line[index]
        attack = grid.attacks[self._batch.rows.start + index]
        if self._blank[lines].any() or TOO_HEAVY in rate.unsupported:
            return None
        firsts, further = (self._per_turn(rate, hits) for hits in (rate.p_hit, rate.further_hits))
        first_lines = lines[-1:] if has_stronger_first_pellet(attack, grid.ranges) else lines[:-1]
        attacker = grid.attacker_of(attack)
        is_handed_out = attacker.name is None and not attack.weapon.fixed_weapon
        health, harm = (
            _summed(each, (firsts, first_lines), (further, lines[:-1])) if is_handed_out else np.zeros(0)
            for each in (self._health, self._harm)
        )
        at = max((at for at in range(self._usual + 1) if rate.in_range[at]), default=0)
        # No hit, and no shot of several pellets, counts for more than the target has.
        taken = sum(
            hits[:, min(at, hits.shape[1] - 1), 0] * np.minimum(self._harm[line, :, 0], self._lives)
            for hits, line in ((firsts, first_lines[min(at, len(first_lines) - 1)]), (further, lines[at]))
        )
        taken = np.minimum(taken, rate.shots_per_turn * self._lives)
        turns = np.divide(self._lives, taken, out=np.full(len(self._lives), np.inf), where=taken > _NOISE)
        doubtful = self._doubtful[lines].any(axis=0) | rate.sampled[self._columns]
        is_close = not rate.in_range[self._usual] or role_of(attack) in (MELEE, BUTT, MINE)
        how = grid.ranges[at], is_close, turns, np.zeros(len(turns), int), self._shielded[lines[at]], doubtful
        return Load([attack], [rate.pace], rate.accuracy, attacker, is_handed_out, health, harm, *how)

    def _per_turn(self, rate: Rate, hits: Array) -> Array:
        chosen = hits[self._columns] if len(hits) > 1 else hits.repeat(len(self._columns), axis=0)
        return (rate.shots_per_turn * chosen).astype(np.float32)


def _summed(by_line: Array, firsts: tuple[Array, Array], further: tuple[Array, Array]) -> Array:
    """By target, range and facing. Each pair is how many hits land in a turn, and their lines."""
    total: Array = firsts[0] * by_line[firsts[1]].swapaxes(0, 1)
    return total + further[0] * by_line[further[1]].swapaxes(0, 1) if further[0].any() else total
