"""The matrix as CSV or JSON lines.

There can be tens of millions of lines, so no Python code runs for a line. Each is joined from pieces that many lines
share, and numbers are written out once for all the cells of an attack that agree in them.
"""

import json
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import cache
from itertools import repeat

import numpy as np

from auditor.output.escape import csv_cell, json_text
from auditor.progress import Progress
from auditor.queries.matrix import TURN_FIGURES, Cell, Matrix, Row
from auditor.queries.selection import in_range
from auditor.symbolic.arrays import digests
from auditor.symbolic.terms import Array

_NUMBER = "%.9g"
_PIECE_LINES = 2_000  # joined at a time, so that the text stays in the processor's cache


@dataclass(frozen=True)
class _Syntax:
    start: str
    end: str
    label: Callable[[str], str]  # what stands before a field's value
    value: Callable[[object], str]

    def fields(self, **values: object) -> str:
        return ",".join(self.label(name) + self.value(value) for name, value in values.items())


def _csv_value(value: object) -> str:
    if isinstance(value, tuple):
        value = "; ".join(value)
    if not isinstance(value, str):
        return "" if value is None else json.dumps(value)
    text = csv_cell(value)
    # Where a spreadsheet splits at semicolons or tabs, what follows one must not become a cell either.
    return '"' + text.replace('"', '""') + '"' if set(text) & set(',";\t') else text


_SYNTAXES = {
    "csv": _Syntax("", "\n", lambda name: "", _csv_value),
    "json": _Syntax("{", "}\n", lambda name: f'"{name}":', json_text),
}


def lines(matrix: Matrix, form: str, progress: Progress) -> Iterator[str]:
    """Pieces of text, each of many whole lines."""
    syntax, grid = _SYNTAXES[form], matrix.grid
    # The figures of a turn come last, so that the other columns keep their places with or without them.
    early = [name for name in matrix.figures if name not in TURN_FIGURES]
    late = [name for name in matrix.figures if name in TURN_FIGURES]
    if form == "csv":
        names = [each for name in Cell._fields for each in (early if name == "figures" else [name])]
        yield ",".join([*names, *late]) + "\n"

    @cache
    def doubts(exact: bool, unsupported: tuple[str, ...], wielder: str | None) -> str:
        return "," + syntax.fields(exact=exact, unsupported=unsupported, wielder=wielder)

    armors = _objects([syntax.fields(armor=target.armor.id) + "," for target in grid.targets])
    for row in matrix.rows(progress):
        attack = row.attack
        start = syntax.start + syntax.fields(weapon=attack.weapon.id, ammo=attack.ammo_id, mode=attack.mode.value) + ","
        pieces = np.empty((*grid.shape[1:], 5), object)
        pieces[..., 0] = (start + armors)[:, None, None]
        pieces[..., 1] = _objects(list(_places(syntax, matrix, row))).reshape(grid.shape[2:])
        pieces[..., 2] = _numbers(syntax, {name: row.figures[name] for name in early})
        pieces[..., 3] = _objects(list(map(doubts, row.exact, row.unsupported, repeat(row.wielder))))[:, None, None]
        pieces[..., 4] = _numbers(syntax, {name: row.figures[name] for name in late}, syntax.end)
        by_line = pieces.reshape(-1, 5)
        for first in range(0, len(by_line), _PIECE_LINES):
            yield "".join(by_line[first : first + _PIECE_LINES].ravel().tolist())


def _objects(texts: Sequence[str]) -> Array:
    return np.fromiter(texts, object, len(texts))


def _places(syntax: _Syntax, matrix: Matrix, row: Row) -> Iterator[str]:
    attack = row.attack
    for tiles, power in zip(matrix.grid.ranges, row.power, strict=True):
        action = syntax.fields(
            in_range=in_range(attack, tiles), hits_per_action=attack.hits_per_action, time_units=row.time_units
        )
        for facing in matrix.grid.facings:
            place = syntax.fields(range=tiles, facing=facing.label)
            yield f"{place},{action},{syntax.label('power')}{_NUMBER % power}"


def _numbers(syntax: _Syntax, figures: dict[str, Array], end: str = "") -> Array:
    """The text of all figures, for each cell. Each starts with a comma."""
    if not figures:
        return _objects([end])
    arrays = list(figures.values())
    if all((array[:, 1:] == array[:, :1]).all() for array in arrays):  # most attacks are the same at every range
        arrays = [array[:, :1] for array in arrays]
    shape = arrays[0].shape
    columns = [array.ravel() + 0.0 for array in arrays]  # the sum turns -0 into 0
    # Sorting the digests is much quicker than sorting the numbers.
    _, firsts, kinds = np.unique(digests(columns), return_index=True, return_inverse=True)
    texts = [_written(syntax, name, column[firsts]) for name, column in zip(figures, columns, strict=True)]
    return _objects(list(map("".join, zip(*texts, [end] * len(firsts), strict=True))))[kinds].reshape(shape)


def _written(syntax: _Syntax, name: str, numbers: Array) -> list[str]:
    label = syntax.label(name)
    values, kinds = np.unique(numbers, return_inverse=True)
    texts = (f",{label}{_NUMBER}\n" * len(values) % tuple(values.tolist())).split("\n")
    if np.isnan(values[-1]):  # it sorts last, and only once
        texts[len(values) - 1] = f",{label}{syntax.value(None)}"
    written: list[str] = _objects(texts)[kinds].tolist()
    return written
