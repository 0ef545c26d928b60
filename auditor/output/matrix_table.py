"""A small part of the matrix as a table for a person."""

import math
from collections.abc import Iterator, Sequence

from tabulate import tabulate

from auditor.errors import AuditError
from auditor.output.escape import terminal
from auditor.queries.matrix import TURN_FIGURES, Cell, Matrix
from auditor.words import counted

USUAL_FIGURES = (
    "health",
    "stun",
    "p_penetrate",
    "p_kill",
    "health_per_action",
    "health_per_tu",
    "p_hit",
    "health_per_turn",
)
MOST_CELLS = 5_000
_LABELS = ("weapon", "ammo", "wielder", "mode", "armor", "range", "facing")


def table(matrix: Matrix) -> str:
    """A label that is the same in all cells is given once, above the table."""
    _refuse_huge(matrix)
    cells = list(matrix)
    varying = [name for name in _LABELS if len({getattr(cell, name) for cell in cells}) > 1]
    shared = [f"{name} {text}" for name in _LABELS if name not in varying and (text := _label(cells[0], name))]
    rows = [[*(_label(cell, name) for name in varying), *_figures(cell)] for cell in cells]
    headings = [*varying, "power", *(name.replace("_per_", "\nper ") for name in matrix.figures)]
    sides = ["left" if name in varying and name != "range" else "right" for name in headings]
    body = tabulate(rows, headings, disable_numparse=True, colalign=sides)
    return "\n\n".join(filter(None, [", ".join(shared), body, "\n".join(_notes(cells))])) + "\n"


def _refuse_huge(matrix: Matrix) -> None:
    if len(matrix) > MOST_CELLS:
        axes = zip(matrix.grid.shape, ("attack", "armor", "range", "facing"), strict=True)
        size = " x ".join(counted(count, noun) for count, noun in axes)
        raise AuditError(
            f"{size} make {len(matrix):,} cells, and a table takes at most {MOST_CELLS:,}.\n"
            "Choose fewer with --weapon, --category, --armor, --range or --facing, "
            "or write them all with `--output matrix.csv`."
        )


def _label(cell: Cell, name: str) -> str:
    value = getattr(cell, name)
    return "" if value is None else terminal(str(value))


def _figures(cell: Cell) -> list[str]:
    mark = "?" * bool(cell.unsupported) + "~" * (not cell.exact)
    figures = (mark + _figure(name, value) for name, value in cell.figures.items())
    return [f"{cell.power:g}" if cell.in_range else f"({cell.power:g})", *figures]


def _figure(name: str, value: float) -> str:
    if math.isnan(value):
        return "-"
    if name.startswith("p_"):  # rounding must not turn a rare thing into one that never happens
        return "<0.1%" if 0 < value < 0.001 else ">99.9%" if 0.999 < value < 1 else f"{value:.1%}"
    return f"{value + 0.0:.2f}"


def _notes(cells: Sequence[Cell]) -> Iterator[str]:
    yield "Means for one hit that lands; per action and per time unit, if every shot and pellet lands."
    if any(name in cells[0].figures for name in TURN_FIGURES):
        yield "p_hit and figures per turn are those of `duel`: on open ground, with time, energy and reloading."
    if not all(cell.in_range for cell in cells):
        yield "A power in brackets is past the weapon's `maxRange`, so it cannot fire that far."
    if not all(cell.exact for cell in cells):
        yield "~ marks figures that may come from a seeded sample."
    if unsupported := sorted({operation for cell in cells for operation in cell.unsupported}):
        yield terminal(f"? marks figures that depend on what cannot be worked out ({', '.join(unsupported)}).")
