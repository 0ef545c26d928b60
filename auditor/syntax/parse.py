"""From the bytes of a file to its nodes."""

from auditor.errors import AuditError
from auditor.files.mod_files import File, printable
from auditor.limits import LimitError
from auditor.syntax import encoding
from auditor.syntax.dialect.block import read_dialect
from auditor.syntax.document import Document, RefusalError
from auditor.syntax.libyaml import IrregularError, read_regular
from auditor.syntax.nodes import Node, Source
from auditor.syntax.problems import Problem


def place_of(file: File) -> Node:
    """Where to point for a finding about a file as a whole."""
    return Node(Source(file.path, printable(file.name), file.mod, ""), 1, 1)


def parse_file(file: File) -> Document:
    """Read and parse one file of a mod. A file that cannot be read gives a broken document, not an exception."""
    place = place_of(file)
    try:
        data = file.read_to_parse()
    except AuditError as error:
        rule = "limit-exceeded" if isinstance(error, LimitError) else "unreadable-file"
        return _broken(Problem(place, str(error), rule=rule))
    return parse(data, place.source.path, place.source.name, file.mod)


def parse(data: bytes, path: str, name: str, mod: str) -> Document:
    """Never raises: what the engine would refuse is among the document's problems."""
    source = Source(path, name, mod, encoding.decode(data))
    document = _read(source)
    if cause := encoding.why_refused(data):
        document.problems = [Problem(Node(source, 1, 1), cause, rule="wrong-encoding")]
    return document


def _read(source: Source) -> Document:
    document = Document(source, None)
    try:
        document.root = read_regular(document)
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
