"""Run some work on a second core, in a fork, which has the loaded mod for free. See `twin` for other systems."""

import os
import pickle
import signal
import sys
import threading
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from functools import partial
from types import SimpleNamespace
from typing import TypeVar, cast

from auditor.lint.audit import Audit
from auditor.lint.outcome import Found, Receiver, Sender, Work, outcome_of, sources_of_both, take_over
from auditor.progress import silent
from auditor.ruleset.merged import Ruleset
from auditor.syntax.nodes import Source

T = TypeVar("T")

_WORTH_A_WORKER = 1_000_000  # characters of rulesets
_this_process = SimpleNamespace(is_worker=False)  # a worker starts none of its own, as nobody would end those


@contextmanager
def alongside(work: Work, audit: Audit) -> Iterator[Work]:
    """Start the rules if a worker can take them, and give a function that returns their problems either way."""
    if not _pays(audit.ruleset):
        yield work
        return

    def result() -> Found:
        outcome = outcome_there()
        return take_over(outcome, audit) if outcome else {}

    with _forked(partial(outcome_of, work, audit), audit, sources_of_both(audit.ruleset)) as outcome_there:
        yield result


@contextmanager
def meanwhile(work: Callable[[], T], audit: Audit) -> Iterator[Callable[[], T]]:
    """As `alongside`, for work that has a result of plain data, and that leaves nothing needed on the audit."""
    if not _pays(audit.ruleset):
        yield work
        return
    with _forked(work, audit, []) as result:
        yield lambda: result() or work()  # whatever stopped the worker shows when it happens here


@contextmanager
def _forked(work: Callable[[], T], audit: Audit, sources: list[Source]) -> Iterator[Callable[[], T | None]]:
    """The result is None if the worker has died."""
    if sys.platform != "linux":
        yield work
        return
    reading, writing = os.pipe()
    try:
        worker = os.fork()
    except OSError:
        worker = None
    if worker == 0:
        try:
            _this_process.is_worker, audit.progress = True, silent
            os.close(reading)
            with os.fdopen(writing, "wb") as outlet:
                Sender(outlet, sources).dump(work())
        finally:
            os._exit(0)
    os.close(writing)

    def result() -> T | None:
        try:
            return cast(T, Receiver(pipe, sources).load())
        except (EOFError, pickle.UnpicklingError):
            return None

    try:
        with os.fdopen(reading, "rb") as pipe:
            yield result
    finally:
        if worker:
            os.kill(worker, signal.SIGKILL)
            os.waitpid(worker, 0)


@contextmanager
def handed_out(jobs: int) -> Iterator[int]:
    """The reading end of a pipe that holds the number of each job, so that it goes to the process that asks first."""
    reading, writing = os.pipe()
    os.write(writing, bytes(range(jobs)))
    os.close(writing)
    try:
        yield reading
    finally:
        os.close(reading)


def taken(jobs: Sequence[T], pipe: int) -> Iterator[T]:
    while number := os.read(pipe, 1):
        yield jobs[number[0]]


def can_fork() -> bool:
    """On macOS the system's own libraries do not survive it."""
    return sys.platform == "linux" and threading.active_count() == 1  # a fork could copy a lock that a thread holds


def is_worth_a_worker(ruleset: Ruleset) -> bool:
    large = sum(len(document.source.text) for document in ruleset.documents) >= _WORTH_A_WORKER
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    return large and cores > 1 and not _this_process.is_worker


def _pays(ruleset: Ruleset) -> bool:
    return can_fork() and is_worth_a_worker(ruleset)
