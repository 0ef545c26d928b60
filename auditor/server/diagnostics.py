"""Findings as an editor shows them."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace

from lsprotocol import types

from auditor.findings import Finding
from auditor.output.escape import printable
from auditor.server.texts import Text

SOURCE = "oxce-audit"

Locate = Callable[[str, int, int], types.Location | None]  # from a file, a line and a column

_SEVERITIES = {
    "error": types.DiagnosticSeverity.Error,
    "warning": types.DiagnosticSeverity.Warning,
    "note": types.DiagnosticSeverity.Information,
}


def own_diagnostic(finding: Finding, text: Text) -> types.Diagnostic:
    """Without its other places."""
    return types.Diagnostic(
        range=text.range(finding.line, finding.column, finding.line, finding.end_column),
        message=f"{printable(finding.message)} [{finding.effect}]\n{printable(finding.help)}",
        severity=_SEVERITIES[finding.severity],
        code=finding.rule,
        source=SOURCE,
    )


def diagnostic(finding: Finding, text: Text, locate: Locate) -> types.Diagnostic:
    shown = own_diagnostic(finding, text)
    places = ((locate(other.file, other.line, other.column), printable(other.message)) for other in finding.related)
    shown.related_information = [types.DiagnosticRelatedInformation(at, words) for at, words in places if at] or None
    return shown


def moved_along(findings: Iterable[Finding], old: Text, new: Text) -> Iterator[Finding]:
    """The findings of an earlier text, at their lines in the new one. Those on changed lines are left out."""
    most = min(len(old.lines), len(new.lines))
    before = next((at for at in range(most) if old.lines[at] != new.lines[at]), most)
    for finding in findings:
        line = finding.line if finding.line <= before else finding.line + len(new.lines) - len(old.lines)
        if new.line(line) == old.line(finding.line):
            yield replace(finding, line=line, fix=None, related=())
