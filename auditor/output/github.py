"""GitHub workflow commands, which Actions shows as annotations on the changed lines."""

from collections.abc import Sequence

from auditor.findings import Finding, Related, gravest_first
from auditor.output.escape import printable, workflow_data, workflow_property

_COMMANDS = {"error": "error", "warning": "warning", "note": "notice"}


def render(findings: Sequence[Finding]) -> str:
    """The gravest come first, because GitHub shows only so many."""
    return "".join(map(_annotation, gravest_first(findings)))


def _annotation(finding: Finding) -> str:
    properties = {
        "file": finding.file,
        "line": finding.line,
        "col": finding.column,
        "endColumn": finding.end_column,
        "title": finding.rule,
    }
    written = ",".join(f"{name}={workflow_property(str(value))}" for name, value in properties.items())
    # The job's log shows the message alone, so it repeats the place.
    places: list[Finding | Related] = [finding, *finding.related]
    lines = [f"{place.file}:{place.line}:{place.column}: {place.message}" for place in places]
    message = "\n".join(map(printable, [*lines, finding.help]))
    return f"::{_COMMANDS[finding.severity]} {written}::{workflow_data(message)}\n"
