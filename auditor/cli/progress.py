"""A progress bar on standard error, when a person is watching and the work takes a while."""

import sys
import time
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from typing import TYPE_CHECKING

from auditor.progress import Progress, silent

if TYPE_CHECKING:
    from rich.progress import Progress as Bars

_PATIENCE = 0.4  # seconds


@contextmanager
def progress_bar() -> Iterator[Progress]:
    if not sys.stderr.isatty():
        yield silent
        return
    started = time.monotonic()
    bars: Bars | None = None

    def show(task: str, done: int, total: int) -> None:
        nonlocal bars
        if bars is None and time.monotonic() - started > _PATIENCE:
            bars = stack.enter_context(_new_bars())
        if bars is not None:
            bars.update(bars.task_ids[0], description=task, completed=done, total=total, refresh=True)

    with ExitStack() as stack:
        yield show


def _new_bars() -> "Bars":
    from rich.console import Console
    from rich.progress import BarColumn, TaskProgressColumn
    from rich.progress import Progress as Bars

    columns = "{task.description}", BarColumn(), TaskProgressColumn()
    # No refresh thread: a worker process may be forked while the bar is up.
    bars = Bars(*columns, console=Console(stderr=True), transient=True, auto_refresh=False, redirect_stdout=False)
    bars.add_task("")
    return bars
