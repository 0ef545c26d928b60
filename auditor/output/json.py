"""Findings for programs."""

import json
from collections.abc import Mapping, Sequence

from auditor.findings import Finding


def as_dict(finding: Finding) -> dict[str, object]:
    return vars(finding) | {"related": [vars(other) for other in finding.related]}


def render(findings: Sequence[Finding], summary: Mapping[str, int]) -> str:
    return json.dumps({"findings": [as_dict(finding) for finding in findings], "summary": dict(summary)}) + "\n"
