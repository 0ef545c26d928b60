"""Checking and fixing several projects, with one result for all."""

from collections import Counter
from collections.abc import Iterable
from os import PathLike
from pathlib import Path

from auditor.errors import AuditError
from auditor.findings import SEVERITIES, FailOn, Finding
from auditor.lint import baseline as baselines
from auditor.queries.checking import CheckResult, baseline_path, check, records_to_accept
from auditor.queries.fixing import FixedFile, FixResult, fix
from auditor.queries.project import Project

_NO_MOD = "There is no mod to load."


def check_each(
    projects: Iterable[Project],
    damage: bool = True,
    baseline: str | PathLike[str] | bool = True,
    fail_on: FailOn | None = None,
) -> CheckResult:
    """Each mod is judged by its own configuration. What several of them find is listed once."""
    results = [check(project, damage, baseline, fail_on) for project in projects]
    if not results:
        raise AuditError(_NO_MOD)
    if len(results) == 1:
        return results[0]
    findings = without_repeats(finding for result in results for finding in result.findings)
    counts = Counter(finding.severity for finding in findings)
    summary = {name: sum(result.summary[name] for result in results) for name in results[0].summary}
    summary |= {f"{severity}s": counts[severity] for severity in SEVERITIES} | {"mods": len(results)}
    remarks = dict.fromkeys(remark for result in results for remark in result.remarks)
    by_file = {finding.file: result.fail_on for result in results for finding in result.findings}
    return CheckResult(findings, summary, results[0].fail_on, tuple(remarks), by_file)


def without_repeats(findings: Iterable[Finding]) -> list[Finding]:
    """In file order. A mod inside another is read twice, and so is a master whose findings are asked for."""
    by_place = {(finding.file, finding.line, finding.column, finding.rule): finding for finding in findings}
    return [by_place[place] for place in sorted(by_place)]


def write_baselines(
    projects: Iterable[Project], path: str | PathLike[str] | None = None, damage: bool = True
) -> dict[Path, int]:
    """Accept all findings, and return their number in each file. Nothing is written until all mods are checked."""
    others: dict[Path, list[baselines.Record]] = {}
    accepted: dict[Path, list[baselines.Record]] = {}
    for project in projects:
        file = Path(path or baseline_path(project))
        earlier = baselines.read_baseline(file) if file.exists() else []
        own, rest = records_to_accept(project, file, earlier, damage)
        accepted.setdefault(file, []).extend(own)
        kept = set(rest)
        others[file] = [record for record in others.get(file, earlier) if record in kept]
    for file, records in accepted.items():
        baselines.write_baseline(file, [*others[file], *records])
    return {file: len(records) for file, records in accepted.items()}


def fix_each(
    projects: Iterable[Project], unsafe: bool = False, write: bool = True, baseline: str | PathLike[str] | bool = True
) -> FixResult:
    """As `fix`. The result's `project` is the last one."""
    files: dict[Path, FixedFile] = {}
    failures: list[str] = []
    result = None
    for project in projects:
        result = fix(project, unsafe, write, baseline)
        failures += result.failures
        for each in result.files:
            if (first := files.setdefault(each.path, each)) is not each and write:
                first.after, first.fixed = each.after, first.fixed + each.fixed
    if result is None:
        raise AuditError(_NO_MOD)
    return FixResult(list(files.values()), list(dict.fromkeys(failures)), result.project)
