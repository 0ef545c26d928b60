"""The cells of a matrix written out in full, a few attacks at a time."""

import math
from collections.abc import Iterator, Sequence

from auditor.damage.matrix.batches import TOO_HEAVY, batches
from auditor.damage.matrix.grid import FIGURES, Block, Grid
from auditor.progress import Progress, silent
from auditor.symbolic.arrays import any_along

__all__ = ["TOO_HEAVY", "blocks"]

_BLOCK_NUMBERS = 1_000_000


def blocks(grid: Grid, figures: Sequence[str] = FIGURES, progress: Progress = silent) -> Iterator[Block]:
    """As `batches`, which is quicker for a caller who can make use of the shared lines."""
    step = max(1, _BLOCK_NUMBERS // max(1, math.prod(grid.shape[1:]) * len(figures)))
    for batch in batches(grid, figures, start_small=True):
        for start in range(0, len(batch.line), step):
            line = batch.line[start : start + step]
            rows = slice(batch.rows.start + start, batch.rows.start + start + len(line))
            progress("Damage", rows.start, len(grid.attacks))
            cells = {name: values[line].swapaxes(1, 2) for name, values in batch.figures.items()}
            met = {name: any_along(where[line], 1) for name, where in batch.unsupported.items()}
            unsupported = {name: where for name, where in met.items() if where.any()}
            yield Block(rows, batch.power[start : start + step], cells, any_along(batch.sampled[line], 1), unsupported)
            progress("Damage", rows.stop, len(grid.attacks))
        del batch  # before the next one is made
