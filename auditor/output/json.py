"""Findings for programs."""

from collections.abc import Mapping, Sequence
from dataclasses import asdict

from auditor.findings import Finding
from auditor.output.escape import json_text


def _as_dict(finding: Finding) -> dict[str, object]:
    related = [vars(other) for other in finding.related]
    return vars(finding) | {"related": related, "fix": asdict(finding.fix) if finding.fix else None}


def render(findings: Sequence[Finding], summary: Mapping[str, int]) -> str:
    return json_text({"findings": [_as_dict(finding) for finding in findings], "summary": dict(summary)}) + "\n"
