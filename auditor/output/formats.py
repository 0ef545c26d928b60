"""The formats of `check`, by name."""

from collections.abc import Collection
from pathlib import Path

from auditor.output import concise, github, json, junit, markdown, sarif, text
from auditor.output.paths import from_repository
from auditor.queries.checking import CheckResult


def render(name: str, result: CheckResult, mod: Path, notes: bool = False, in_full: Collection[str] = ()) -> str:
    if name == "text":
        return text.render(result.findings, result.summary, notes, in_full)
    if name == "json":
        return json.render(result.findings, result.summary)
    findings = from_repository(result.findings, mod)
    if name == "github":
        return github.render(findings, in_full) + text.totals(findings, result.summary) + "\n"
    if name == "junit":
        return junit.render(findings, result.fails)
    if name == "markdown":
        return markdown.render(findings, result.summary["baselined"])
    return {"sarif": sarif.render, "concise": concise.render}[name](findings)
