"""Checking a project: the rules and balance tests, less what the configuration, comments and baseline accept."""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from functools import partial
from os import PathLike
from pathlib import Path

from auditor.checks.collection import all_rules
from auditor.config.config import BASELINE_NAME, Config
from auditor.config.own_files import own_file
from auditor.files.folders import real_path
from auditor.files.mod_files import METADATA
from auditor.findings import SEVERITIES, FailOn, Finding, fails
from auditor.lint import baseline as baselines
from auditor.lint import catalog
from auditor.lint.ignores import apply_comments, ignore_comments
from auditor.lint.registry import Needs, Rule
from auditor.lint.reporting import to_findings
from auditor.lint.runner import find_problems, run_in_turn
from auditor.progress import silent
from auditor.queries.balance_rules import BALANCE_RULES
from auditor.queries.house_rules import HOUSE_RULES
from auditor.queries.project import Locations, Project, collector_paused, open_project
from auditor.words import counted


@dataclass(frozen=True)
class CheckResult:
    findings: list[Finding]
    summary: dict[str, int]
    fail_on: FailOn
    remarks: tuple[str, ...] = ()  # on what was not checked, and on the baseline
    fail_on_by_file: Mapping[str, FailOn] = field(default_factory=dict)  # where several mods have each their own

    def fails(self, finding: Finding) -> bool:
        return fails(finding, self.fail_on_by_file.get(finding.file, self.fail_on))

    @property
    def failed(self) -> bool:
        return any(map(self.fails, self.findings))


def check(
    project: Project, damage: bool = True, baseline: str | PathLike[str] | bool = True, fail_on: FailOn | None = None
) -> CheckResult:
    """Audit the mods. `baseline` is a file, True for the project's own if it has one, or False for none."""
    return check_with(project, rules_to_run(damage), baseline, fail_on)


def check_with(
    project: Project, rules: list[Rule], baseline: str | PathLike[str] | bool = True, fail_on: FailOn | None = None
) -> CheckResult:
    accepted, is_own = _accepted(project, baseline)
    damage = any(rule.needs == Needs.MATRIX for rule in rules)
    found, ignored = _findings(project, rules)
    conclusive = _conclusive(project, rules)
    new, gone = baselines.difference(found, accepted)
    findings = [found[at] for at in new]
    counts = Counter(finding.severity for finding in findings)
    summary = {f"{severity}s": counts[severity] for severity in SEVERITIES} | {
        "ignored": ignored,
        "baselined": len(found) - len(findings),
        "fixed": sum(_is_fixed(accepted[at], conclusive) for at in gone if is_own(accepted[at])),
        "files": len(project.documents),
        "cells": project.cells,
        "unjudged": project.unjudged,
        "items": len(project.ruleset.entries("items")),
        "armors": len(project.ruleset.entries("armors")),
    }
    return CheckResult(findings, summary, fail_on or project.config.fail_on, tuple(_remarks(project, damage, summary)))


def _remarks(project: Project, damage: bool, summary: dict[str, int]) -> Iterator[str]:
    yield from sorted(set(project.remarks))
    if project.config.balance and not (damage and project.ruleset.complete):
        yield f"The balance tests did not run, because {'the load is incomplete' if damage else 'of --no-damage'}."
    if unjudged := summary["unjudged"]:
        yield f"{counted(unjudged, 'attack')} could not be judged in full. `matrix` names what is unsupported."
    if fixed := summary["fixed"]:
        yield f"The baseline has {counted(fixed, 'finding')} no longer found. --write-baseline brings it up to date."


def write_baseline(project: Project, path: str | PathLike[str] | None = None, damage: bool = True) -> int:
    """Accept all findings, and return their number. Rules that do not run keep what the file has for them."""
    path = Path(path or baseline_path(project))
    own, others = records_to_accept(project, path, baselines.read_baseline(path) if path.exists() else [], damage)
    baselines.write_baseline(path, [*own, *others])
    return len(own)


def records_to_accept(
    project: Project, path: Path, records: list[baselines.Record], damage: bool
) -> tuple[list[baselines.Record], list[baselines.Record]]:
    """From the `records` that the baseline has now: its new ones for this project, and those of other mods."""
    rules = rules_to_run(damage)
    found, _ = _findings(project, rules)
    conclusive = _conclusive(project, rules)
    is_shared = bool(project.locations.own) or any(record.mod for record in records)
    is_own, label = _ownership(project, path, is_shared), _label(project, path, is_shared)
    earlier = list(filter(is_own, records))
    gone = (earlier[at] for at in baselines.difference(found, earlier).fixed)
    # Of a file from before it was shared, nobody can tell whose the rest is.
    kept = [each for each in gone if not _is_fixed(each, conclusive) and (each.mod or not label)]
    own = [baselines.record_of(finding)._replace(mod=label) for finding in found]
    return [*own, *kept], [record for record in records if not is_own(record)]


def _label(project: Project, baseline: Path, is_shared: bool) -> str:
    """How a baseline names this project's mod. The mod in whose folder it lies goes without."""
    mod = [mod for mod in project.ruleset.mods if mod.audited][-1]
    return mod.id if is_shared and real_path(Path(mod.path)) != real_path(baseline.parent) else ""


def _ownership(project: Project, baseline: Path, is_shared: bool) -> Callable[[baselines.Record], bool]:
    has_unnamed = not _label(project, baseline, is_shared) or not (baseline.parent / METADATA).exists()
    return lambda record: record.mod in project.ruleset.audited if record.mod else has_unnamed


def baseline_path(project: Project) -> Path:
    config = project.config
    return config.baseline or own_file(config.folder / BASELINE_NAME, config.folder)


def _accepted(
    project: Project, baseline: str | PathLike[str] | bool
) -> tuple[list[baselines.Record], Callable[[baselines.Record], bool]]:
    """The records that may accept a finding, and a test for those that are surely about this project."""
    if baseline is False or (baseline is True and not baseline_path(project).exists()):
        return [], bool
    path = baseline_path(project) if baseline is True else Path(baseline)
    records = baselines.read_baseline(path)
    label = _label(project, path, bool(project.locations.own))
    return [each for each in records if each.mod in ("", *project.ruleset.audited)], lambda each: bool(
        each.mod or not label
    )


def rules_to_run(damage: bool = True) -> list[Rule]:
    rules = [*all_rules(matrix=damage), *HOUSE_RULES, *BALANCE_RULES]
    return [rule for rule in rules if damage or rule.needs != Needs.MATRIX]


def _findings(project: Project, rules: list[Rule]) -> tuple[list[Finding], int]:
    """What is left to report, and how many findings comments have accepted."""
    first = [rule for rule in rules if rule.needs < Needs.FINDINGS]
    last = [rule for rule in rules if rule.needs == Needs.FINDINGS]
    load_again = partial(_load_again, project.locations, project.config, project.masters)
    with collector_paused():
        found = to_findings(project, find_problems(project, first, load_again if project.is_on_disk else None))
    comments = ignore_comments(project.ruleset)
    kept, idle = apply_comments(comments, found)
    conclusive = _conclusive(project, first)
    project.idle_ignores = [name for name in idle if catalog.current_name(name.text) in conclusive]
    about_comments, _ = apply_comments(comments, to_findings(project, run_in_turn(project, last)))
    findings = _configured([*kept, *about_comments], project.config)
    findings.sort(key=lambda finding: (finding.file, finding.line, finding.column, finding.rule))
    return findings, len(found) - len(kept)


def _load_again(locations: Locations, config: Config, masters: bool) -> tuple[Project, list[Rule]]:
    """In a process that helps this one."""
    rules = [rule for rule in rules_to_run() if rule.needs < Needs.FINDINGS]
    return open_project(locations, config, masters, silent), rules


def _configured(findings: Iterable[Finding], config: Config) -> list[Finding]:
    graded = ((finding, config.severity_of(finding)) for finding in findings)
    return [replace(finding, severity=severity) for finding, severity in graded if severity]


def _conclusive(project: Project, rules: list[Rule]) -> set[str]:
    """The rules whose silence means something. Many hold back when a master or a file could not be read."""
    return {rule.name for rule in rules} if project.ruleset.complete else set()


def _is_fixed(record: baselines.Record, conclusive: set[str]) -> bool:
    """For a record that no finding matches. That of an unknown rule can never match again."""
    return record.rule in conclusive or (bool(conclusive) and record.rule not in catalog.rule_names())
