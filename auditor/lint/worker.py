"""Run some rules on a second core.

The worker is a fork, which has the loaded mod for free. A spawned one, as on Windows, would have to load the mod
again and would gain nothing, so there the same work is done in this process.
"""

import io
import os
import pickle
import signal
import sys
import threading
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from functools import partial
from types import SimpleNamespace
from typing import Any, NamedTuple, TypeVar, cast

from auditor.lint.audit import Audit
from auditor.progress import silent
from auditor.ruleset.merged import Entry, Ruleset
from auditor.ruleset.strings import ENGLISH, language_documents
from auditor.syntax.nodes import Map, Seq, Source
from auditor.syntax.problems import Problem

T = TypeVar("T")
Found = dict[int, list[Problem]]  # by the number of the rule
Work = Callable[[], Found]

_WORTH_A_WORKER = 1_000_000  # characters of rulesets
_this_process = SimpleNamespace(is_worker=False)  # a worker starts none of its own, as nobody would end those


class _Outcome(NamedTuple):
    """The worker's problems, and what its rules have left on its copy of the audit. Facts stay behind."""

    problems: Found
    remarks: list[str]
    seconds: dict[str, float]
    cells: int
    unjudged: int
    languages: list[str]


@contextmanager
def alongside(work: Work, audit: Audit) -> Iterator[Work]:
    """Start the rules if a worker can take them, and give a function that returns their problems either way."""
    if not _pays(audit.ruleset):
        yield work
        return

    def result() -> Found:
        outcome = outcome_there()
        if outcome is None:
            return {}
        _take_over(outcome, audit)
        return outcome.problems

    with _forked(partial(_outcome_of, work, audit), audit, _sources_of_both(audit.ruleset)) as outcome_there:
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
                _Sender(outlet, sources).dump(work())
        finally:
            os._exit(0)
    os.close(writing)

    def result() -> T | None:
        try:
            return cast(T, _Receiver(pipe, sources).load())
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
def handed_out(jobs: Sequence[T]) -> Iterator[Iterator[T]]:
    """Each job goes to the process that asks first: their numbers wait in a pipe, which a fork shares."""
    reading, writing = os.pipe()
    os.write(writing, bytes(range(len(jobs))))
    os.close(writing)
    try:
        yield (jobs[number[0]] for number in iter(lambda: os.read(reading, 1), b""))
    finally:
        os.close(reading)


def _pays(ruleset: Ruleset) -> bool:
    large = sum(len(document.source.text) for document in ruleset.documents) >= _WORTH_A_WORKER
    alone = threading.active_count() == 1  # a fork could copy a lock that another thread holds
    return (
        sys.platform == "linux" and large and alone and not _this_process.is_worker and len(os.sched_getaffinity(0)) > 1
    )


def _sources_of_both(ruleset: Ruleset) -> list[Source]:
    """These are sent by number; a file that only the worker has read is sent whole. Both need the English texts."""
    metadata = (mod.metadata for mod in ruleset.mods if mod.metadata)
    return [each.source for each in (*ruleset.documents, *metadata, *language_documents(ruleset, ENGLISH))]


def _outcome_of(work: Work, audit: Audit) -> _Outcome:
    audit.cells = audit.unjudged = 0
    audit.stopwatch.seconds.clear()
    problems = work()
    seconds, languages = audit.stopwatch.seconds, list(audit.ruleset.languages)
    return _Outcome(problems, audit.remarks, seconds, audit.cells, audit.unjudged, languages)


def _take_over(outcome: _Outcome, audit: Audit) -> None:
    audit.remarks += outcome.remarks
    audit.cells += outcome.cells
    audit.unjudged += outcome.unjudged
    for name, seconds in outcome.seconds.items():
        audit.stopwatch.seconds[name] += seconds
    for language in outcome.languages:  # findings may point into them, and they may hold ignore comments
        language_documents(audit.ruleset, language)


class _Sender(pickle.Pickler):
    """A finding needs only the places and names of what it is about, so their contents stay behind."""

    def __init__(self, pipe: io.BufferedIOBase, sources: list[Source]) -> None:
        super().__init__(pipe)
        self._numbers = {source: number for number, source in enumerate(sources)}

    def persistent_id(self, obj: object) -> int | None:
        return self._numbers.get(obj) if isinstance(obj, Source) else None

    def reducer_override(self, obj: object) -> Any:
        if isinstance(obj, Map | Seq):
            return type(obj), (obj.source, obj.line, obj.column, [])
        if isinstance(obj, Entry):
            return Entry, (obj.section, obj.id, obj.names, [], [], obj.merged)
        return NotImplemented


class _Receiver(pickle.Unpickler):
    def __init__(self, pipe: io.BufferedIOBase, sources: list[Source]) -> None:
        super().__init__(pipe)
        self._sources = sources

    def persistent_load(self, pid: int) -> Source:
        return self._sources[pid]
