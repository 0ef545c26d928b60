"""Findings as users and programs see them."""

import math
from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from typing import Literal

Severity = Literal["error", "warning", "note"]
Effect = Literal["stops-loading", "crashes", "misbehaves", "balance", "none"]
FailOn = Literal["error", "warning", "note", "never"]
SEVERITIES: tuple[Severity, ...] = ("error", "warning", "note")


@dataclass(frozen=True)
class Related:
    """Another place that takes part in a finding."""

    file: str
    line: int
    column: int
    message: str


@dataclass(frozen=True)
class Finding:
    rule: str
    severity: Severity
    message: str
    file: str
    line: int
    column: int
    end_column: int  # one past the text to underline
    section: str | None
    entry: str | None
    key: str | None  # nested keys are joined with dots
    help: str
    source_line: str
    mod: str  # the id of the mod that holds the file
    path_in_mod: str
    related: tuple[Related, ...] = ()
    magnitude: float | None = None  # how far off it is, among the findings of its rule, if that has a measure


def magnitude(value: float) -> float | None:
    """As a finding holds it: rounded, and never infinite, which JSON cannot write."""
    return round(value, 3) if math.isfinite(value) else None


def fails(finding: Finding, fail_on: FailOn) -> bool:
    return fail_on != "never" and SEVERITIES.index(finding.severity) <= SEVERITIES.index(fail_on)


def gravest_first(findings: Iterable[Finding]) -> list[Finding]:
    return sorted(findings, key=lambda finding: SEVERITIES.index(finding.severity))


def with_paths(finding: Finding, path_of: Callable[[str], str]) -> Finding:
    """The same finding, with each of its files named in another way."""
    related = tuple(replace(other, file=path_of(other.file)) for other in finding.related)
    return replace(finding, file=path_of(finding.file), related=related)
