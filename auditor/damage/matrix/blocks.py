"""Work out a matrix, a few attacks at a time."""

from collections.abc import Iterator, Sequence

import numpy as np

from auditor.damage.matrix.grid import FIGURES, Block, Grid
from auditor.damage.pairing import Pairing, expected
from auditor.progress import Progress, silent
from auditor.scripts.terms import Array


def blocks(grid: Grid, figures: Sequence[str] = FIGURES, progress: Progress = silent) -> Iterator[Block]:
    """The blocks come in the order of the attacks. Each figure costs time, so ask only for those that are needed."""
    for row, attack in enumerate(grid.attacks if all(grid.shape) else ()):
        shape = (1, *grid.shape[1:])
        power, sampled = np.zeros((1, shape[2])), np.zeros(shape[:2], bool)
        arrays = {name: np.zeros(shape) for name in figures}
        unsupported: dict[str, Array] = {}
        for _, t, r, f in np.ndindex(shape):
            cell = expected(
                Pairing(
                    grid.model, grid.scripts, attack, grid.attacker, grid.targets[t], grid.ranges[r], grid.facings[f]
                )
            )
            power[0, r] = cell.figures["power"]
            sampled[0, t] |= not cell.exact
            for name in figures:
                arrays[name][0, t, r, f] = cell.figures[name]
            for name in cell.unsupported:
                unsupported.setdefault(name, np.zeros(shape[:2], bool))[0, t] = True
        progress("Damage", row + 1, len(grid.attacks))
        yield Block(slice(row, row + 1), power, arrays, sampled, unsupported)
