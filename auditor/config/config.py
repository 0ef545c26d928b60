"""What `oxce-audit.toml` says."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING, Literal

from auditor.config.patterns import file_matches, name_matches
from auditor.findings import FailOn, Finding, Severity
from auditor.settings import Forces, Settings
from auditor.syntax.nodes import Scalar

if TYPE_CHECKING:
    from auditor.config.bounded import BoundedValidator

CONFIG_NAME = "oxce-audit.toml"
BASELINE_NAME = "oxce-audit-baseline.json"

Level = Literal["off", "on", "error", "warning", "note"]  # `on` is the rule's own severity


@dataclass(frozen=True)
class Override:
    """Levels of rules for some files and entries; an empty tuple leaves none out."""

    rules: Mapping[str, Level]
    files: tuple[str, ...] = ()
    entries: tuple[str, ...] = ()

    def covers(self, finding: Finding) -> bool:
        in_files = not self.files or file_matches(finding.path_in_mod, self.files)
        return in_files and (not self.entries or name_matches(finding.entry or "", self.entries))


@dataclass(frozen=True)
class Limit:
    figure: str
    low: float | None
    high: float | None
    node: Scalar


@dataclass(frozen=True)
class BalanceTest:
    name: Scalar
    selectors: Mapping[str, tuple[Scalar, ...]]  # patterns, by `weapons`, `ammo`, `categories`, `modes` and `armors`
    settings: Settings  # its ranges, facings and attacker
    limits: tuple[Limit, ...]
    forces: Forces


@dataclass(frozen=True)
class HouseRule:
    section: str
    file: Scalar  # as written
    ids: tuple[Scalar, ...]  # patterns; an empty tuple leaves none out
    categories: tuple[Scalar, ...]
    validator: "BoundedValidator"


@dataclass(frozen=True)
class Config:
    folder: Path  # where the file is, or would be
    settings: Settings = field(default_factory=Settings)
    overrides: tuple[Override, ...] = ()  # `[rules]` comes first, and covers everything
    game: Path | None = None
    mods_dirs: tuple[Path, ...] = ()
    mods: tuple[Path, ...] = ()  # those of this folder to audit, if not all
    needs: Mapping[str, tuple[str, ...]] = field(default_factory=dict)  # see `stack.Needs`
    baseline: Path | None = None
    fail_on: FailOn = "error"
    balance: tuple[BalanceTest, ...] = ()
    house_rules: tuple[HouseRule, ...] = ()

    def severity_of(self, finding: Finding) -> Severity | None:
        """None if the rule is switched off at that place."""
        level: Level = "on"
        for override in self.overrides:
            if finding.rule in override.rules and override.covers(finding):
                level = override.rules[finding.rule]
        if level == "off":
            return None
        return finding.severity if level == "on" else level
