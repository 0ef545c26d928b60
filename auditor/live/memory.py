"""Keeps each fact and the problems of each rule for as long as nothing that they have read changes.

No rule says what it reads: `watching` notes it. What a fact reads while a rule asks it something counts for all
the facts that the rule holds (`lending`), which errs only towards doing work again.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field, fields
from functools import cached_property
from itertools import count
from typing import Any, TypeVar, cast

from auditor.lint.audit import About, Audit
from auditor.lint.registry import Needs, Rule
from auditor.live.lending import Lending, Reach
from auditor.live.watching import LOAD, Input, Notes
from auditor.queries.project import Project
from auditor.ruleset.marked import Marked
from auditor.ruleset.merged import Entry, Ruleset
from auditor.syntax.document import Document
from auditor.syntax.nodes import Map, Node, Scalar, Seq
from auditor.syntax.problems import Problem

T = TypeVar("T")
Key = tuple[Any, ...]  # a function, and its arguments after the audit

_PLAIN = {bool, int, float, str, type(None), Node, Scalar, Seq, Map, Document, Entry, Marked, Problem}
_COMPARABLE = (bool, int, float, str, type(None), list, tuple, set, frozenset, dict)


@dataclass(eq=False)
class _Work:
    """One fact, or one run of a rule."""

    reads: set[Input] = field(default_factory=set)
    passed_on: dict[Input, Reach] = field(default_factory=dict)  # those that the facts it holds may have stored
    lent: set[Input] = field(default_factory=set)  # what others have passed on to it
    used: dict[Key, int] = field(default_factory=dict)  # the facts that it asked for in turn, with their versions
    value: object = None
    is_finished: bool = False  # whether the value has no room for anything that is worked out later
    is_of_audit: bool = False  # such as the campaign: made by a package that knows nothing of rules
    version: int = 0
    checked: int = -1  # the last edit after which it was found to hold
    is_stale: bool = False
    is_spoiled: bool = False  # stale in a way that comparing its value would not show
    names_lines: bool = False  # what comes of running scripts may have their line numbers in its text
    remarks: list[str] = field(default_factory=list)
    cells: int = 0
    unjudged: int = 0


class _View(Project):
    """The project as one piece of work sees it."""

    is_live = True

    def __init__(self, memory: Memory, work: _Work) -> None:
        project = memory.project
        vars(self).update({each.name: getattr(project, each.name) for each in _SHARED})
        self.remarks = []
        self.memory, self.work = memory, work

    @cached_property
    def ruleset(self) -> Ruleset:  # type: ignore[override]
        self.work.reads.add(LOAD)
        return self.memory.project.ruleset

    def recall(self, work_out: Callable[[Audit, *About], T], *about: *About) -> T:
        return cast(T, self.memory.recall(self, (work_out, *about)))


_SHARED = [each for each in fields(Project) if each.name != "ruleset"]


class Memory:
    def __init__(self, project: Project, notes: Notes) -> None:
        self.project = project  # of which only the ruleset may be replaced
        self.notes = notes
        self._works: dict[Key, _Work] = {}
        self._running: list[_Work] = []
        self._edits = 0
        self._versions = count(1)
        self._told: set[_Work] = set()

    @contextmanager
    def audit(self) -> Iterator[Project]:
        """The project to check. It is good until the next edit."""
        work = _Work()
        self._told = set()
        try:
            with self._noting(work):
                yield _View(self, work)
        finally:
            self._told = set()

    def changed(self, inputs: set[Input], document: Document, moved_lines: bool) -> None:
        """After an edit of a document, in place or by a new one."""
        self._edits += 1
        for key, work in list(self._works.items()):
            work.is_stale |= not work.reads.isdisjoint(inputs)
            work.is_spoiled |= not work.lent.isdisjoint(inputs) or (moved_lines and work.names_lines)
            documents = [about for about in key if isinstance(about, Document)]
            # Only what is about another file is of use after a new load. The rest would keep the old one alive.
            if LOAD in inputs and (document in documents or not documents):
                del self._works[key]

    def recall(self, asker: _View, key: Key) -> object:
        work = self._current(key)
        # These two differ if a fact has kept its view, and asks through it later.
        asker.work.used[key] = self._running[-1].used[key] = work.version
        if not work.is_finished:
            running = self._running[-1]
            self.notes.reads = Lending(running.reads, running.passed_on, Memory._worked_out.__code__)
        if asker.work is self._running[0]:
            self._tell(asker, work)
        return work.value

    def _current(self, key: Key) -> _Work:
        work = self._works.get(key)
        if work is None or (work.checked != self._edits and not self._holds(work)):
            work = self._works[key] = self._worked_out(key, work)
        work.checked = self._edits
        return work

    def _holds(self, work: _Work) -> bool:
        if work.is_stale or work.is_spoiled:
            return False
        return all(self._current(key).version == version for key, version in list(work.used.items()))

    def _worked_out(self, key: Key, earlier: _Work | None) -> _Work:
        work_out, *about = key
        in_matrix = any(isinstance(each, Rule) and each.needs == Needs.MATRIX for each in about)
        work = _Work(version=next(self._versions), names_lines=in_matrix or self._running[-1].names_lines)
        work.names_lines |= bool(earlier and earlier.names_lines)
        work.is_of_audit = work_out.__module__ == Audit.__module__
        view = _View(self, work)
        with self._noting(work):
            work.value = work_out(view, *about)
        work.is_finished = _is_plain(work.value)
        work.remarks, work.cells, work.unjudged = view.remarks, view.cells, view.unjudged
        if earlier and not earlier.is_spoiled and _are_equal(work.value, earlier.value):
            # Those who have used it need not run again. They hold the earlier value, with all that was stored in it.
            earlier.reads |= work.reads
            earlier.used, earlier.is_stale = work.used, False
            earlier.remarks, earlier.cells, earlier.unjudged = work.remarks, work.cells, work.unjudged
            return earlier
        return work

    @contextmanager
    def _noting(self, work: _Work) -> Iterator[None]:
        outer, self.notes.reads = self.notes.reads, work.reads
        self._running.append(work)
        try:
            yield
        finally:
            self._running.pop()
            self.notes.reads = outer if self._running else set()
            if work.passed_on:
                far = [read for read, reach in work.passed_on.items() if reach is Reach.ANY_FACT]
                for held in self._held_by(work, set()):
                    held.lent.update(far if held.is_of_audit else work.passed_on)

    def _held_by(self, work: _Work, found: set[_Work]) -> set[_Work]:
        for key in work.used:
            other = self._works.get(key)
            if other and other not in found and not other.is_finished:
                found.add(other)
                self._held_by(other, found)
        return found

    def _tell(self, audit: Audit, work: _Work) -> None:
        """Hand on what a piece of work has left on its own view."""
        if work not in self._told:
            self._told.add(work)
            audit.remarks += work.remarks
            audit.cells += work.cells
            audit.unjudged += work.unjudged
            for key in work.used:
                self._tell(audit, self._current(key))


def _is_plain(value: object) -> bool:
    members = value if isinstance(value, list | tuple | set | frozenset) else [value]
    return _PLAIN.issuperset(map(type, members))


def _are_equal(one: object, other: object) -> bool:
    try:
        return isinstance(one, _COMPARABLE) and one == other
    except ValueError:  # there are arrays in it
        return False
