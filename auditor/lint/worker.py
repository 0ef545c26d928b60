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
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

from auditor.ruleset.merged import Entry, Ruleset
from auditor.ruleset.strings import ENGLISH, language_documents
from auditor.syntax.nodes import Map, Seq, Source
from auditor.syntax.problems import Problem

Work = Callable[[], list[list[Problem]]]

_WORTH_A_WORKER = 1_000_000  # characters of rulesets


@contextmanager
def alongside(work: Work, ruleset: Ruleset) -> Iterator[Work]:
    """Start the work if a worker can take it, and give a function that returns its result either way."""
    metadata = (mod.metadata for mod in ruleset.mods if mod.metadata)
    # The English texts are read on demand, and both processes must have them.
    sources = [each.source for each in (*ruleset.documents, *metadata, *language_documents(ruleset, ENGLISH))]
    if sys.platform != "linux" or not _pays(sources):
        yield work
        return
    reading, writing = os.pipe()
    try:
        worker = os.fork()
    except OSError:
        worker = None
    if worker == 0:
        try:
            os.close(reading)
            with os.fdopen(writing, "wb") as outlet:
                _Sender(outlet, sources).dump(work())
        finally:
            os._exit(0)
    os.close(writing)

    def result() -> list[list[Problem]]:
        try:
            problems: list[list[Problem]] = _Receiver(pipe, sources).load()
        except (EOFError, pickle.UnpicklingError):  # whatever stopped the worker shows when it happens here
            return work()
        return problems

    try:
        with os.fdopen(reading, "rb") as pipe:
            yield result
    finally:
        if worker:
            os.kill(worker, signal.SIGKILL)
            os.waitpid(worker, 0)


def _pays(sources: list[Source]) -> bool:
    large = sum(len(source.text) for source in sources) >= _WORTH_A_WORKER
    alone = threading.active_count() == 1  # a fork could copy a lock that another thread holds
    return sys.platform == "linux" and large and alone and len(os.sched_getaffinity(0)) > 1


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
