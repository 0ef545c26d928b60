"""From the bytes of a file to its nodes."""

from __future__ import annotations

from auditor.errors import AuditError
from auditor.files.mod_files import File, printable
from auditor.limits import LimitError
from auditor.syntax.dialect.block import read_dialect
from auditor.syntax.document import Document, RefusalError
from auditor.syntax.encoding import Stored
from auditor.syntax.libyaml import IrregularError
from auditor.syntax.line_forms import Forms
from auditor.syntax.nodes import Node, Source
from auditor.syntax.problems import Problem
from auditor.syntax.regular import read_regular


class Parser:
    """Parses each file of one load once, and takes over from an earlier load the documents that are unchanged."""

    def __init__(self, earlier: Parser | None = None) -> None:
        self._parsed: dict[tuple[str, str, str], Document] = {}
        self._earlier = dict(earlier._parsed) if earlier else {}
        self._forms = Forms()  # the files of a mod have many lines in common

    def document(self, file: File) -> Document:
        key = file.home.path, file.name, file.mod
        if key not in self._parsed:
            self._parsed[key] = parse_file(file, self._earlier.pop(key, None), self._forms)
        return self._parsed[key]

    def make_room(self) -> None:
        """Let go of what only makes further parsing quicker."""
        self._forms = Forms()

    def parsed(self) -> dict[tuple[str, str, str], Document]:
        """By the mod's path, the path inside it, and its id. Whoever parses a file anew puts it in here."""
        return self._parsed


def place_of(file: File) -> Node:
    """Where to point for a finding about a file as a whole."""
    return Node(Source(file.path, printable(file.name), file.mod, ""), 1, 1)


def parse_file(file: File, earlier: Document | None = None, forms: Forms | None = None) -> Document:
    """Read and parse one file of a mod. A file that cannot be read gives a broken document, not an exception."""
    try:
        data = file.read_to_parse()
    except AuditError as error:
        rule = "limit-exceeded" if isinstance(error, LimitError) else "unreadable-file"
        return _broken(Problem(place_of(file), str(error), rule=rule))
    if earlier and data and earlier.source.stored.data == data:
        return earlier
    return parse(data, file.path, printable(file.name), file.mod, forms)


def parse(data: bytes, path: str, name: str, mod: str, forms: Forms | None = None) -> Document:
    """Never raises: what the engine would refuse is among the document's problems."""
    stored = Stored(data)
    source = Source(path, name, mod, stored.text(), stored)
    document = _read(source, forms)
    if cause := stored.why_refused():
        document.problems = [Problem(Node(source, 1, 1), cause, rule="wrong-encoding")]
    return document


def _read(source: Source, forms: Forms | None) -> Document:
    document = Document(source, None)
    try:
        document.root = read_regular(document, forms)
    except IrregularError:
        document = Document(source, None)
    else:
        return document
    try:
        document.root = read_dialect(document)
    except RefusalError as refusal:
        return _broken(refusal.problem)
    return document


def _broken(problem: Problem) -> Document:
    return Document(problem.node.source, None, broken=True, problems=[problem])
