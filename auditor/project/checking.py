"""Checking a project: the rules and balance tests, less what the configuration, comments and baseline accept."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, replace
from pathlib import Path

from auditor import catalog
from auditor.checks.placing import to_findings
from auditor.checks.runner import find_problems
from auditor.findings import SEVERITIES, Finding, at_least
from auditor.project import baseline as baselines
from auditor.project.config import BASELINE_NAME, Config, FailOn
from auditor.project.config_file import own_file
from auditor.project.ignores import Ignores
from auditor.project.opening import Project, collector_paused


@dataclass(frozen=True)
class CheckResult:
    findings: list[Finding]
    summary: dict[str, int]
    fail_on: FailOn

    def fails(self, finding: Finding) -> bool:
        return self.fail_on != "never" and at_least(finding.severity, self.fail_on)

    @property
    def failed(self) -> bool:
        return any(map(self.fails, self.findings))


def check(project: Project, damage: bool = True, baseline: Path | bool = True) -> CheckResult:
    """Audit the mods. `baseline` is a file, True for the project's own if it has one, or False for none."""
    accepted = _accepted(project.config, baseline)
    found, ignored = _findings(project, damage)
    findings = baselines.not_in(found, accepted) if accepted else found
    fixed = baselines.fixed(accepted, found) if accepted else []
    counts = Counter(finding.severity for finding in findings)
    summary = {f"{severity}s": counts[severity] for severity in SEVERITIES} | {
        "ignored": ignored,
        "baselined": len(found) - len(findings),
        "fixed": sum(_has_run(record.rule, project, damage) for record in fixed),
        "files": len(project.documents),
        "cells": project.cells,
        "unjudged": project.unjudged,
        "items": len(project.ruleset.entries("items")),
        "armors": len(project.ruleset.entries("armors")),
    }
    return CheckResult(findings, summary, project.config.fail_on)


def accept(project: Project, path: Path, damage: bool = True) -> int:
    """Write all findings to a baseline, and return their number. Rules that do not run keep what they have there."""
    earlier = baselines.read_baseline(path) if path.exists() and not damage else []
    records = [record for record in earlier if _needs_damage(record.rule)]
    records += map(baselines.record_of, _findings(project, damage)[0])
    baselines.write_baseline(path, records)
    return len(records)


def baseline_path(config: Config) -> Path:
    return config.baseline or own_file(config.folder / BASELINE_NAME, config.folder)


def _accepted(config: Config, baseline: Path | bool) -> list[baselines.Record]:
    if not isinstance(baseline, bool):
        return baselines.read_baseline(Path(baseline))
    return baselines.read_baseline(own) if baseline and (own := baseline_path(config)).exists() else []


def _findings(project: Project, damage: bool) -> tuple[list[Finding], int]:
    """What is left to report, and how many findings comments have accepted."""
    with collector_paused():
        problems = find_problems(project, damage)
    if damage and project.config.balance:
        from auditor.project.balance import balance_problems  # needs NumPy

        problems += balance_problems(project)
    found = to_findings(project, problems)
    ignores = Ignores(project.ruleset)
    kept = ignores.remove_from(found)
    about_comments = to_findings(project, ignores.problems(lambda rule: _has_run(rule, project, damage)))
    findings = _configured([*kept, *ignores.remove_from(about_comments)], project.config)
    findings.sort(key=lambda finding: (finding.file, finding.line, finding.column, finding.rule))
    return findings, len(found) - len(kept)


def _configured(findings: Iterable[Finding], config: Config) -> list[Finding]:
    graded = ((finding, config.severity_of(finding)) for finding in findings)
    return [replace(finding, severity=severity) for finding, severity in graded if severity]


def _has_run(rule: str, project: Project, damage: bool) -> bool:
    """Whether a rule's silence means anything. Many hold back when a master or a file could not be read."""
    return project.ruleset.complete and (damage or not _needs_damage(rule))


def _needs_damage(rule: str) -> bool:
    return rule in catalog.rule_names() and catalog.rule(rule).needs_damage
