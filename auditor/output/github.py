"""GitHub workflow commands, which Actions shows as annotations on the changed lines."""

from collections.abc import Collection, Sequence

from auditor.findings import Finding, Related
from auditor.output.escape import printable, workflow_data, workflow_property
from auditor.output.folding import Fold, folded

_COMMANDS = {"error": "error", "warning": "warning", "note": "notice"}
_MOST_PLACES = 20


def render(findings: Sequence[Finding], in_full: Collection[str] = ()) -> str:
    """The gravest come first, and those of one cause as one, because GitHub shows only so many."""
    return "".join(map(_annotation, folded(findings, in_full)))


def _annotation(fold: Fold) -> str:
    finding = fold.first
    properties = {
        "file": finding.file,
        "line": finding.line,
        "col": finding.column,
        "endColumn": finding.end_column,
        "title": f"{finding.rule} [{finding.effect}]",
    }
    written = ",".join(f"{name}={workflow_property(str(value))}" for name, value in properties.items())
    # The job's log shows the message alone, so it repeats the place.
    places: list[Finding | Related] = [finding, *finding.related]
    lines = [f"{place.file}:{place.line}:{place.column}: {place.message}" for place in places]
    if fold.others:
        lines.append(f"And {fold.more_places()}:")
        lines += [f"{other.file}:{other.line}:{other.column}" for other in fold.others[:_MOST_PLACES]]
    message = "\n".join(map(printable, [*lines, finding.help]))
    return f"::{_COMMANDS[finding.severity]} {written}::{workflow_data(message)}\n"
