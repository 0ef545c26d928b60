"""What a worker sends back, and how."""

import pickle
from collections.abc import Callable
from typing import IO, Any, NamedTuple

from auditor.lint.audit import Audit
from auditor.ruleset.merged import Entry, Ruleset
from auditor.ruleset.strings import ENGLISH, language_documents
from auditor.syntax.nodes import Map, Seq, Source
from auditor.syntax.problems import Problem

Found = dict[int, list[Problem]]  # by the number of the rule
Work = Callable[[], Found]


class Outcome(NamedTuple):
    """The worker's problems, and what its rules have left on its copy of the audit. Facts stay behind."""

    problems: Found
    remarks: list[str]
    seconds: dict[str, float]
    cells: int
    unjudged: int
    languages: list[str]


def sources_of_both(ruleset: Ruleset) -> list[Source]:
    """These are sent by number; a file that only the worker has read is sent whole. Both need the English texts."""
    metadata = (mod.metadata for mod in ruleset.mods if mod.metadata)
    return [each.source for each in (*ruleset.documents, *metadata, *language_documents(ruleset, ENGLISH))]


def outcome_of(work: Work, audit: Audit) -> Outcome:
    audit.cells = audit.unjudged = 0
    audit.stopwatch.seconds.clear()
    problems = work()
    seconds, languages = audit.stopwatch.seconds, list(audit.ruleset.languages)
    return Outcome(problems, audit.remarks, seconds, audit.cells, audit.unjudged, languages)


def take_over(outcome: Outcome, audit: Audit) -> Found:
    audit.remarks += outcome.remarks
    audit.cells += outcome.cells
    audit.unjudged += outcome.unjudged
    for name, seconds in outcome.seconds.items():
        audit.stopwatch.seconds[name] += seconds
    for language in outcome.languages:  # findings may point into them, and they may hold ignore comments
        language_documents(audit.ruleset, language)
    return outcome.problems


class Sender(pickle.Pickler):
    """A finding needs only the places and names of what it is about, so their contents stay behind."""

    def __init__(self, pipe: IO[bytes], sources: list[Source]) -> None:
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


class Receiver(pickle.Unpickler):
    def __init__(self, pipe: IO[bytes], sources: list[Source]) -> None:
        super().__init__(pipe)
        self._sources = sources

    def persistent_load(self, pid: int) -> Source:
        return self._sources[pid]
