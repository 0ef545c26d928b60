"""The matrix as the report shows it: rounded, with the modes of a weapon and ammo in one row where they agree."""

from collections.abc import Hashable, Iterable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from auditor.damage.matrix.blocks import blocks
from auditor.damage.matrix.grid import Block, Grid
from auditor.model.attacks import Attack
from auditor.output.report.packing import PackedTable, Table
from auditor.progress import Progress
from auditor.symbolic.terms import Array

_NOISE_DECIMALS = 8  # the difference of two equal means is 0 only this far


class Figure(NamedTuple):
    label: str
    heading: str  # of a column
    is_chance: bool = False

    @property
    def decimals(self) -> int:
        return 3 if self.is_chance else 2

    def half_steps(self, values: Array) -> Array:
        """Twice the rounded value. An odd number tells "hardly any" from none, and "nearly always" from always."""
        steps = 10**self.decimals
        rounded = np.rint(values * steps)
        halves = np.where(rounded == 0, np.sign(values), 2 * rounded)
        if self.is_chance:
            halves -= (rounded == steps) & (values < 1)
        return halves.astype(np.int64)


FIGURES = {
    "health": Figure("Health damage", "Health"),
    "stun": Figure("Stun damage", "Stun"),
    "p_penetrate": Figure("Chance to penetrate", "Penetrates", is_chance=True),
    "p_kill": Figure("Chance to kill", "Kills", is_chance=True),
    "stopped": Figure("Power stopped by shields", "Shields stop"),
}
_FROM_ENGINE = ("health", "stun", "p_penetrate", "p_kill", "after_resistance", "after_scripts")


class Doubt(NamedTuple):
    """Why the figures of an attack on an armor are not exact."""

    sampled: bool
    unsupported: tuple[str, ...]


@dataclass(frozen=True)
class Figures:
    rows: list[list[int]]  # the attacks of each
    power: list[list[float]]  # by attack and range
    tables: dict[str, PackedTable]  # each with rows by attack, range and facing
    doubts: list[Doubt]  # the first is no doubt at all
    doubt_table: PackedTable  # places in `doubts`, with rows by attack


def work_out(grid: Grid, progress: Progress) -> Figures:
    tables = {name: Table(figure.half_steps) for name, figure in FIGURES.items()}
    doubts, doubt_table = {Doubt(False, ()): 0}, Table()
    power: list[list[float]] = []
    results: list[bytes] = []
    for block in blocks(grid, _FROM_ENGINE, progress):
        stopped = block.figures["after_resistance"] - block.figures["after_scripts"]
        cells = block.figures | {"stopped": stopped.round(_NOISE_DECIMALS)}
        numbers = [table.add(np.moveaxis(cells[name], 1, -1)) for name, table in tables.items()]
        numbers += [doubt_table.add(_doubt_numbers(block, doubts)), block.power]
        results += [b"".join(part.tobytes() for part in parts) for parts in zip(*numbers, strict=True)]
        power += block.power.round(2).tolist()
    packed = {name: table.packed() for name, table in tables.items()}
    return Figures(rows_of(grid.attacks, results), power, packed, list(doubts), doubt_table.packed())


def rows_of(attacks: Sequence[Attack], results: Iterable[Hashable]) -> list[list[int]]:
    """The attacks that differ only in their mode, and not in their results. With no armors there are no results."""
    rows: dict[Hashable, list[int]] = {}
    for index, (attack, result) in enumerate(zip(attacks, results, strict=False)):
        way = attack.mode.ranged or attack.mode
        rows.setdefault((attack.weapon, attack.ammo, way, result), []).append(index)
    return list(rows.values())


def _doubt_numbers(block: Block, doubts: dict[Doubt, int]) -> Array:
    """By attack and target. `doubts` gains those that are new."""
    flags = np.stack([block.sampled, *block.unsupported.values()], axis=-1)
    numbers = np.zeros(block.sampled.shape, np.int64)
    doubtful = flags.any(axis=-1)
    for kind in np.unique(flags[doubtful], axis=0):
        operations = tuple(name for name, met in zip(block.unsupported, kind[1:], strict=True) if met)
        numbers[(flags == kind).all(axis=-1)] = doubts.setdefault(Doubt(bool(kind[0]), operations), len(doubts))
    return numbers
