"""SARIF 2.1.0, for code scanning services and editors."""

from collections.abc import Sequence
from pathlib import Path
from urllib.parse import quote

from auditor.findings import Finding, Fix, Related
from auditor.lint import catalog
from auditor.lint.baseline import fingerprints
from auditor.output.escape import json_text, printable

Json = dict[str, object]


def render(findings: Sequence[Finding]) -> str:
    from importlib.metadata import version  # slow to import, and the other formats do without

    rules = sorted({finding.rule for finding in findings})
    driver = {"name": "oxce-audit", "version": version("oxce-auditor"), "rules": [_rule(name) for name in rules]}
    results = [
        _result(finding, rules.index(finding.rule), fingerprint)
        for finding, fingerprint in zip(findings, fingerprints(findings), strict=True)
    ]
    log = {
        "$schema": "https://docs.oasis-open.org/sarif/sarif/v2.1.0/errata01/os/schemas/sarif-schema-2.1.0.json",
        "version": "2.1.0",
        "runs": [{"tool": {"driver": driver}, "columnKind": "unicodeCodePoints", "results": results}],
    }
    return json_text(log, indent=2) + "\n"


def _rule(name: str) -> Json:
    rule = catalog.page(name)
    return {
        "id": name,
        "shortDescription": {"text": rule.summary},
        "fullDescription": {"text": f"{rule.summary} {rule.help}"},
        "help": {"text": rule.help, "markdown": rule.text},
        "defaultConfiguration": {"level": rule.severity},
        "properties": {"tags": [rule.effect]},
    }


def _result(finding: Finding, rule_index: int, fingerprint: str) -> Json:
    location = _location(finding, endColumn=finding.end_column)
    if finding.entry:
        location["logicalLocations"] = [
            {"name": finding.entry, "fullyQualifiedName": f"{finding.section}/{finding.entry}"}
        ]
    fixes = {"fixes": [_fix(finding.file, finding.fix)]} if finding.fix else {}
    return {
        "ruleId": finding.rule,
        "ruleIndex": rule_index,
        "level": finding.severity,
        "message": _message(finding.message),
        "locations": [location],
        "relatedLocations": [
            {"id": number, **_location(other), "message": _message(other.message)}
            for number, other in enumerate(finding.related, 1)
        ],
        # GitHub reads only the second. Without it, it hashes the text nearby, and an edit there makes a new alert.
        "partialFingerprints": {"oxceAudit/v1": fingerprint, "primaryLocationLineHash": fingerprint},
        "properties": {"effect": finding.effect},
        **fixes,
    }


def _fix(file: str, fix: Fix) -> Json:
    replacements = [
        {
            "deletedRegion": {
                "startLine": edit.line,
                "startColumn": edit.column,
                "endLine": edit.end_line,
                "endColumn": edit.end_column,
            },
            "insertedContent": {"text": edit.text},
        }
        for edit in fix.edits
    ]
    return {
        "description": _message(fix.title),
        "artifactChanges": [{"artifactLocation": _artifact(file), "replacements": replacements}],
        "properties": {"safe": fix.safe},
    }


def _message(text: str) -> Json:
    """In a message `[text](target)` is a link, unless its brackets are escaped."""
    text = printable(text)
    if "](" in text:
        text = text.replace("\\", "\\\\").replace("[", "\\[").replace("]", "\\]")
    return {"text": text}


def _artifact(file: str) -> Json:
    path = Path(file)
    return {"uri": path.as_uri() if path.is_absolute() else quote(file, errors="surrogateescape")}


def _location(place: Finding | Related, **region: int) -> Json:
    return {
        "physicalLocation": {
            "artifactLocation": _artifact(place.file),
            "region": {"startLine": place.line, "startColumn": place.column, **region},
        }
    }
