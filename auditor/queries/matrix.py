"""The matrix as a user asks for it: chosen cells, with damage per action and per time unit."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import product
from typing import TYPE_CHECKING, NamedTuple

from auditor.errors import AuditError
from auditor.lint.audit import Audit
from auditor.model.attacks import Attack
from auditor.progress import Progress, silent
from auditor.queries.selection import Selection, in_range, misses, select, why_empty
from auditor.spelling import suggestion

if TYPE_CHECKING:
    from auditor.damage.matrix.grid import Grid
    from auditor.symbolic.terms import Array

_RENAMED = {"armor_damage": "armor"}  # in a cell, `armor` is the armor's id
TURN_FIGURES = ("p_hit", "health_per_turn", "stun_per_turn")  # as in a duel
FIGURES = (
    *("after_resistance", "after_scripts", "health", "stun", "armor_damage", "time", "energy", "mana", "morale"),
    *("wounds", "extra_morale", "p_penetrate", "p_kill", "p_down"),
    *("health_per_action", "health_per_tu", "stun_per_action", "stun_per_tu", *TURN_FIGURES),
)


class Cell(NamedTuple):
    weapon: str
    ammo: str | None
    mode: str
    armor: str
    range: int
    facing: str
    in_range: bool  # False past the weapon's `maxRange`
    hits_per_action: int  # shots times pellets
    time_units: int  # what the action costs the attacker
    power: float  # before the roll
    figures: dict[str, float]  # means; NaN if they are too much work, or per time unit for an action that costs none
    exact: bool  # or else some figure comes from a seeded sample
    unsupported: tuple[str, ...]  # script operations that could have changed a figure
    wielder: str | None  # the unit or soldier type that attacks; None for the default soldier


@dataclass(frozen=True)
class Row:
    """All cells of one attack."""

    attack: Attack
    time_units: int
    power: list[float]  # by range
    figures: dict[str, "Array"]  # by target, range and facing
    exact: list[bool]  # by target
    unsupported: list[tuple[str, ...]]  # by target
    wielder: str | None


@dataclass(frozen=True)
class Matrix:
    """Cells by attack, armor, range and facing. Each pass over them works them out anew, a few attacks at a time."""

    grid: "Grid"
    figures: tuple[str, ...]

    def __len__(self) -> int:
        return math.prod(self.grid.shape)

    def __iter__(self) -> Iterator[Cell]:
        grid = self.grid
        for row in self.rows():
            attack = row.attack
            places = product(enumerate(grid.targets), enumerate(grid.ranges), grid.facings)
            values = zip(*(row.figures[name].ravel().tolist() for name in self.figures), strict=True)
            for ((column, target), (at, tiles), facing), numbers in zip(places, values, strict=True):
                yield Cell(
                    *(attack.weapon.id, attack.ammo_id, attack.mode.value, target.armor.id, tiles, facing.label),
                    *(in_range(attack, tiles), attack.hits_per_action, row.time_units, row.power[at]),
                    dict(zip(self.figures, numbers, strict=True)),
                    *(row.exact[column], row.unsupported[column], row.wielder),
                )

    def rows(self, progress: Progress = silent) -> Iterator[Row]:
        """The same as NumPy arrays, which is far quicker."""
        from auditor.damage.duel.totals import attack_figures  # needs NumPy

        grid = self.grid
        found = attack_figures(grid, [_RENAMED.get(name, name) for name in self.figures], progress)
        for attack, own in zip(grid.attacks, found, strict=True):
            unsupported: list[tuple[str, ...]] = [()] * len(grid.targets)
            for operation, where in own.unsupported.items():
                for column in where.nonzero()[0]:
                    unsupported[column] += (operation,)
            figures = {name: own.figures[_RENAMED.get(name, name)] for name in self.figures}
            attacker, exact = grid.attacker_of(attack), (~own.sampled).tolist()
            cost, unit = attack.fire_mode.cost.time_units(attacker.stats), attacker.name
            yield Row(attack, cost, own.power.tolist(), figures, exact, unsupported, unit)


def matrix(project: Audit, selection: Selection | None = None, figures: Sequence[str] = FIGURES) -> Matrix:
    """The whole matrix or a part of it. Each figure costs time, so name only those that are needed."""
    selection = selection or Selection()
    for name in figures:
        if name not in FIGURES:
            raise AuditError(f"There is no figure `{name}`.{suggestion(name, FIGURES)}")
    if unfit := [message for _, _, message in misses(project.model, selection)]:
        raise AuditError("\n".join(unfit))
    grid = select(project, selection)
    if not all(grid.shape):
        raise AuditError(why_empty(project, grid, selection))
    return Matrix(grid, tuple(dict.fromkeys(figures)) or FIGURES)
