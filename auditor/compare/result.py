"""The result of a comparison, as plain data. The field names are those of the JSON output."""

from dataclasses import dataclass
from typing import Literal

from auditor.findings import Finding

Status = Literal["added", "removed", "changed"]
EditKind = Literal["weapon", "ammo", "armor", "unit", "held item", "script", "constant", "other"]


@dataclass(frozen=True)
class ValueChange:
    key: str  # nested keys and list positions are joined with dots
    before: str | None  # None where it is not set
    after: str | None


@dataclass(frozen=True)
class EntryChange:
    section: str
    id: str
    status: Status
    values: tuple[ValueChange, ...] = ()  # of a changed entry


@dataclass(frozen=True)
class Edit:
    kind: EditKind
    id: str
    values: tuple[ValueChange, ...]


@dataclass(frozen=True)
class Shift:
    """The expected damage of one hit that lands, before and after."""

    weapon: str
    ammo: str | None
    mode: str
    armor: str
    range: int
    facing: str
    figure: Literal["health", "stun"]
    before: float
    after: float
    exact: bool  # False if either figure is sampled, or rests on something unsupported


@dataclass(frozen=True)
class Cause:
    """The cells that one edit has shifted; several edits where they shift the same cells."""

    edits: tuple[Edit, ...]
    cells: int
    shifts: tuple[Shift, ...]  # the largest, at most one for each weapon, ammo and armor


@dataclass(frozen=True)
class Comparison:
    before: str  # a folder or a revision
    after: str
    new_findings: tuple[Finding, ...]
    fixed_findings: tuple[Finding, ...]  # at their places before
    entries: tuple[EntryChange, ...]  # items, armors and units
    damage: tuple[Cause, ...] | None  # by largest shift; None if damage was not compared
    complete: bool = True  # False if a file or a master of either version could not be read
    revision: str | None = None  # the commit that `before` names, if it is a revision
    unjudged: int = 0  # pairings of an attack and an armor that may have shifted, but are too much work to compare
