"""Findings as users and programs see them."""

from dataclasses import dataclass
from typing import Literal

Severity = Literal["error", "warning", "note"]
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


def at_least(severity: Severity, threshold: Severity) -> bool:
    return SEVERITIES.index(severity) <= SEVERITIES.index(threshold)
