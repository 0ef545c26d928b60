"""The Python API, which the command line uses too."""

import gc
from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

from auditor.checks.context import Audit
from auditor.checks.runner import run_checks
from auditor.findings import SEVERITIES, Finding
from auditor.loading.load import load_ruleset
from auditor.progress import Progress, silent
from auditor.settings import Settings


@dataclass(frozen=True)
class CheckResult:
    findings: list[Finding]
    summary: dict[str, int]


@contextmanager
def _collector_paused() -> Iterator[None]:
    """Loading makes millions of objects and no garbage; looking for some would double its time."""
    was_on = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_on:
            gc.enable()


def load(
    mods: Sequence[Path], game: Path | None = None, mods_dirs: Sequence[Path] = (), progress: Progress = silent
) -> Audit:
    with _collector_paused():
        return Audit(load_ruleset(mods, game, mods_dirs, progress=progress), Settings(), progress=progress)


def check(audit: Audit, damage: bool = True) -> CheckResult:
    with _collector_paused():
        findings = run_checks(audit, damage)
    counts = Counter(finding.severity for finding in findings)
    summary = {f"{severity}s": counts[severity] for severity in SEVERITIES}
    summary |= {"files": len(audit.documents), "cells": audit.cells}
    summary |= {section: len(audit.ruleset.entries(section)) for section in ("items", "armors")}
    return CheckResult(findings, summary)
