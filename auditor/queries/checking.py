"""Checking a project: the rules and balance tests, less what the configuration, comments and baseline accept."""

from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from os import PathLike
from pathlib import Path

from auditor.checks.collection import all_rules
from auditor.config.config import BASELINE_NAME, Config
from auditor.config.config_file import own_file
from auditor.findings import SEVERITIES, FailOn, Finding, fails
from auditor.lint import baseline as baselines
from auditor.lint import catalog
from auditor.lint.ignores import Ignores
from auditor.lint.placing import to_findings
from auditor.lint.runner import find_problems
from auditor.queries.project import Project, collector_paused
from auditor.words import counted


@dataclass(frozen=True)
class CheckResult:
    findings: list[Finding]
    summary: dict[str, int]
    fail_on: FailOn
    remarks: tuple[str, ...] = ()  # on what was not checked, and on the baseline

    def fails(self, finding: Finding) -> bool:
        return fails(finding, self.fail_on)

    @property
    def failed(self) -> bool:
        return any(map(self.fails, self.findings))


def check(
    project: Project, damage: bool = True, baseline: str | PathLike[str] | bool = True, fail_on: FailOn | None = None
) -> CheckResult:
    """Audit the mods. `baseline` is a file, True for the project's own if it has one, or False for none."""
    accepted = _accepted(project, baseline)
    found, ignored = _findings(project, damage)
    new, gone = baselines.difference(found, accepted)
    findings = [found[at] for at in new]
    counts = Counter(finding.severity for finding in findings)
    summary = {f"{severity}s": counts[severity] for severity in SEVERITIES} | {
        "ignored": ignored,
        "baselined": len(found) - len(findings),
        "fixed": sum(_has_run(accepted[at].rule, project, damage) for at in gone),
        "files": len(project.documents),
        "cells": project.cells,
        "unjudged": project.unjudged,
        "items": len(project.ruleset.entries("items")),
        "armors": len(project.ruleset.entries("armors")),
    }
    return CheckResult(findings, summary, fail_on or project.config.fail_on, tuple(_remarks(project, damage, summary)))


def _remarks(project: Project, damage: bool, summary: dict[str, int]) -> Iterator[str]:
    if project.config.balance and not (damage and project.ruleset.complete):
        yield f"The balance tests did not run, because {'the load is incomplete' if damage else 'of --no-damage'}."
    if unjudged := summary["unjudged"]:
        yield f"{counted(unjudged, 'attack')} could not be judged in full. `matrix` names what is unsupported."
    if fixed := summary["fixed"]:
        yield f"The baseline has {counted(fixed, 'finding')} no longer found. --write-baseline brings it up to date."


def write_baseline(project: Project, path: str | PathLike[str] | None = None, damage: bool = True) -> int:
    """Accept all findings, and return their number. Rules that do not run keep what the file has for them."""
    path = Path(path or baseline_path(project))
    earlier = baselines.read_baseline(path) if path.exists() else []
    found, _ = _findings(project, damage)
    gone = (earlier[at] for at in baselines.difference(found, earlier).fixed)
    records = [*map(baselines.record_of, found), *(each for each in gone if not _has_run(each.rule, project, damage))]
    baselines.write_baseline(path, records)
    return len(records)


def baseline_path(project: Project) -> Path:
    config = project.config
    return config.baseline or own_file(config.folder / BASELINE_NAME, config.folder)


def _accepted(project: Project, baseline: str | PathLike[str] | bool) -> list[baselines.Record]:
    if not isinstance(baseline, bool):
        return baselines.read_baseline(Path(baseline))
    return baselines.read_baseline(own) if baseline and (own := baseline_path(project)).exists() else []


def _findings(project: Project, damage: bool) -> tuple[list[Finding], int]:
    """What is left to report, and how many findings comments have accepted."""
    with collector_paused():
        problems = find_problems(project, all_rules(matrix=damage))
    if damage and project.config.balance:
        from auditor.queries.balance_tests import balance_problems  # needs NumPy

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
    return rule in catalog.rule_names() and catalog.page(rule).needs_damage
