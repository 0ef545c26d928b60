"""The rule pages in `rules/`: the one place that gives a rule's severity, help line and thresholds."""

import re
from dataclasses import dataclass
from functools import cache
from typing import cast

from auditor.findings import Severity
from auditor.resources import data_folder

_FACT = re.compile(r"^- (Severity|Help|Needs|Gives way to): (.+)$", re.MULTILINE)
_THRESHOLD = re.compile(r"^- Threshold `([\w-]+)` = ([\d.]+):", re.MULTILINE)


@dataclass(frozen=True)
class Rule:
    name: str
    summary: str
    severity: Severity
    help: str
    thresholds: dict[str, float]
    needs_damage: bool  # `--no-damage` skips it
    gives_way_to: tuple[str, ...]  # rules that name the cause, where they report the same entry
    page: str


@cache
def rule_names() -> tuple[str, ...]:
    return tuple(sorted(path.stem for path in data_folder("rules").glob("*.md")))


@cache
def rule(name: str) -> Rule:
    page = (data_folder("rules") / f"{name}.md").read_text(encoding="utf-8")
    facts = dict(_FACT.findall(page))
    return Rule(
        name=name,
        summary=" ".join(page.split("\n\n")[1].split()),
        severity=cast(Severity, facts["Severity"]),
        help=facts["Help"],
        thresholds={key: float(value) for key, value in _THRESHOLD.findall(page)},
        needs_damage=facts.get("Needs") == "damage",
        gives_way_to=tuple(re.findall(r"[\w-]+", facts.get("Gives way to", ""))),
        page=page,
    )
