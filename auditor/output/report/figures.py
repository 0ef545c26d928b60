"""The matrix as the page shows it: rounded, with the modes of a weapon and ammo in one row where they agree."""

from collections.abc import Hashable, Iterator
from typing import NamedTuple

import numpy as np

from auditor.balance.firepower import NEEDED_FIGURES, Volley, role_of, volleys
from auditor.damage.duel.rates import Rate
from auditor.damage.matrix.batches import Batch
from auditor.damage.matrix.grid import Grid
from auditor.output.report.packing import PackedTable, Table
from auditor.progress import Progress
from auditor.symbolic.terms import Array

_NOISE_DECIMALS = 8  # the difference of two equal means is 0 only this far
HIT_STEPS = 10_000  # chances to hit are multiplied by large figures, so they are kept finer than they are shown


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
    "health": Figure("Health damage per hit", "Health per hit"),
    "stun": Figure("Stun damage per hit", "Stun per hit"),
    "p_penetrate": Figure("Chance to penetrate", "Penetrates", is_chance=True),
    "p_kill": Figure("Chance to kill", "Kills", is_chance=True),
    "stopped": Figure("Power stopped by shields", "Shields stop"),
}


class Doubt(NamedTuple):
    """Why the figures of an attack on an armor are not exact."""

    sampled: bool
    unsupported: tuple[str, ...]


class Pace(NamedTuple):
    time_units: int
    shots_per_turn: float
    accuracy: int
    in_range: list[bool]


class Figures:
    """It fills as its `volleys` and their rates are taken, so that one pass serves the page and the answers."""

    def __init__(self, grid: Grid) -> None:
        self._grid = grid
        self.power: list[list[float]] = []  # by attack and range
        self.paces: list[Pace] = []
        self.doubts = {Doubt(False, ()): 0}
        self._of_hit = {name: Table(figure.half_steps) for name, figure in FIGURES.items()}
        self._landing = {name: Table(lambda hits: np.rint(hits * HIT_STEPS)) for name in ("p_hit", "further_hits")}
        self._doubt_tables = {"doubts": Table(), "rate_doubts": Table()}
        self._rows: dict[Hashable, list[int]] = {}

    def volleys(self, progress: Progress) -> Iterator[Volley]:
        for volley in volleys(self._grid, (*NEEDED_FIGURES, "p_penetrate", "p_kill"), progress):
            self._add_hits(volley.batch)
            yield Volley(volley.batch, map(self._add_rate, volley.rates))
            del volley  # before the next one is made

    @property
    def rows(self) -> list[list[int]]:
        """The attacks that differ only in their mode, and not in what a hit does."""
        return list(self._rows.values())

    def tables(self) -> dict[str, PackedTable]:
        """A figure has rows by attack, range and facing, and a doubt by attack. Those of a hit have one more range."""
        return {name: table.packed() for name, table in (self._of_hit | self._landing | self._doubt_tables).items()}

    def _add_hits(self, batch: Batch) -> None:
        stopped = batch.figures["after_resistance"] - batch.figures["after_scripts"]
        cells = batch.figures | {"stopped": stopped.round(_NOISE_DECIMALS, out=stopped)}
        numbers = [table.add(cells[name].swapaxes(1, 2), batch.line) for name, table in self._of_hit.items()]
        power = np.nan_to_num(batch.power[:, :-1]).round(2)
        for index, (attack, lines) in enumerate(zip(self._grid.attacks[batch.rows], batch.line, strict=True)):
            unsupported = {name: where[lines].any(axis=0) for name, where in batch.unsupported.items()}
            doubt = self._add_doubts("doubts", batch.sampled[lines].any(axis=0), unsupported)
            results = b"".join(part[index].tobytes() for part in (*numbers, power))
            key = attack.weapon, attack.ammo, role_of(attack), results, doubt
            self._rows.setdefault(key, []).append(batch.rows.start + index)
        self.power += power.tolist()

    def _add_rate(self, rate: Rate) -> Rate:
        _, targets, ranges, facings = self._grid.shape
        for name, hits in (("p_hit", rate.p_hit), ("further_hits", rate.further_hits)):
            rows = np.broadcast_to(hits, (targets, *hits.shape[1:])).reshape(targets, -1).T
            self._landing[name].add(
                rows, np.broadcast_to(np.arange(len(rows)).reshape(hits.shape[1:]), (ranges, facings))
            )
        self._add_doubts("rate_doubts", rate.sampled, rate.unsupported)
        self.paces.append(Pace(rate.pace.cost.time, rate.shots_per_turn, rate.accuracy, rate.in_range))
        return rate

    def _add_doubts(self, table: str, sampled: Array, unsupported: dict[str, Array]) -> int:
        """Each array is by target. Returns the number of the row."""
        numbers = np.zeros(len(sampled), np.int64)
        flags = np.array([sampled, *unsupported.values()])
        left = flags.any(axis=0)
        while left.any():
            kind = flags[:, left.argmax()]
            doubt = Doubt(bool(kind[0]), tuple(name for name, met in zip(unsupported, kind[1:], strict=True) if met))
            alike = (flags == kind[:, None]).all(axis=0)
            numbers[alike], left = self.doubts.setdefault(doubt, len(self.doubts)), left & ~alike
        return int(self._doubt_tables[table].add(numbers[None]).item())
