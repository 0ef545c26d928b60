"""Making the fixes of one file."""

from bisect import bisect_left, insort
from collections.abc import Iterable

from auditor.findings import Edit, Finding
from auditor.syntax.encoding import Stored


def apply_fixes(stored: Stored, findings: Iterable[Finding]) -> tuple[bytes, list[Finding]]:
    """The new content, and the findings whose fixes are in it. A fix that overlaps an earlier one is left out."""
    made = without_overlaps(findings)
    return stored.edited(edits_of(made)), made


def edits_of(findings: Iterable[Finding]) -> list[Edit]:
    return sorted(edit for finding in findings if finding.fix for edit in finding.fix.edits)


def without_overlaps(findings: Iterable[Finding]) -> list[Finding]:
    edits: list[Edit] = []
    made = []
    for finding in findings:
        if finding.fix and not any(_overlaps(edit, edits) for edit in finding.fix.edits):
            made.append(finding)
            for edit in finding.fix.edits:
                insort(edits, edit)
    return made


def _overlaps(edit: Edit, others: list[Edit]) -> bool:
    """`others` are in order. Two edits that start at one place overlap even if they remove nothing."""
    at = bisect_left(others, edit)
    neighbours = others[max(at - 1, 0) : at + 1]
    return any(edit.start == other.start or (edit.start < other.end and other.start < edit.end) for other in neighbours)
