"""One line a finding, in the shape that editors and compilers share."""

from collections.abc import Sequence

from auditor.findings import Finding
from auditor.output.escape import terminal


def one_line(finding: Finding) -> str:
    place = f"{finding.file}:{finding.line}:{finding.column}"
    return terminal(f"{place}: {finding.severity}[{finding.rule}] {finding.message} [{finding.effect}]")


def render(findings: Sequence[Finding]) -> str:
    return "".join(f"{one_line(finding)}\n" for finding in findings)
