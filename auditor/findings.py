"""Findings as users and programs see them."""

import math
from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from typing import Literal, get_args

Severity = Literal["error", "warning", "note"]
Effect = Literal["stops-loading", "crashes", "misbehaves", "balance", "none"]
FailOn = Literal["error", "crash", "warning", "note", "never"]
SEVERITIES: tuple[Severity, ...] = get_args(Severity)
EFFECTS: tuple[Effect, ...] = get_args(Effect)  # the gravest first


@dataclass(frozen=True)
class Related:
    """Another place that takes part in a finding."""

    file: str
    line: int
    column: int
    message: str


@dataclass(frozen=True, order=True)
class Edit:
    """New text for a stretch of a finding's file. Lines and columns count from 1, in characters."""

    line: int
    column: int
    end_line: int
    end_column: int  # one past the text to replace
    text: str

    @property
    def start(self) -> tuple[int, int]:
        return self.line, self.column

    @property
    def end(self) -> tuple[int, int]:
        return self.end_line, self.end_column


@dataclass(frozen=True)
class Fix:
    title: str  # an order, such as "Write `40`"
    safe: bool  # it cannot change what the game does, or the text has only this meaning
    edits: tuple[Edit, ...]  # in order, and apart from each other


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
    effect: Effect = "misbehaves"
    cause: str | None = None  # a clause that the findings of one mistake share
    fix: Fix | None = None  # never in a master

    @property
    def stops_the_game(self) -> bool:
        """On loading or in play. A note does not count: no player meets it, or the author has made light of it."""
        return self.effect in ("stops-loading", "crashes") and self.severity != "note"


def magnitude(value: float) -> float | None:
    """As a finding holds it: rounded, and never infinite, which JSON cannot write."""
    return round(value, 3) if math.isfinite(value) else None


def fails(finding: Finding, fail_on: FailOn) -> bool:
    if fail_on == "crash":
        return finding.severity == "error" or finding.stops_the_game
    return fail_on != "never" and SEVERITIES.index(finding.severity) <= SEVERITIES.index(fail_on)


def gravity(finding: Finding) -> tuple[bool, int, int]:
    """Sorts by effect and then by severity, with the notes after all others."""
    return finding.severity == "note", EFFECTS.index(finding.effect), SEVERITIES.index(finding.severity)


def gravest_first(findings: Iterable[Finding]) -> list[Finding]:
    return sorted(findings, key=gravity)


def with_paths(finding: Finding, path_of: Callable[[str], str]) -> Finding:
    """The same finding, with each of its files named in another way."""
    related = tuple(replace(other, file=path_of(other.file)) for other in finding.related)
    return replace(finding, file=path_of(finding.file), related=related)
