"""The pages in `rules/`: the one place that gives a rule's severity, effect, help line and thresholds."""

import re
from dataclasses import dataclass
from functools import cache
from typing import cast

from auditor.errors import AuditError
from auditor.findings import Effect, Severity
from auditor.resources import data_folder

_FACT = re.compile(r"^- (Severity|Effect|Engine|Help|Fix|Formerly): (.+)$", re.MULTILINE)
_THRESHOLD = re.compile(r"^- Threshold `([\w-]+)` = ([\d.]+):", re.MULTILINE)


@dataclass(frozen=True)
class RulePage:
    name: str
    summary: str
    severity: Severity
    effect: Effect
    engine: str  # the function of the engine that the rule mirrors
    help: str
    fix: str  # what `--fix` does about it; empty if nothing
    thresholds: dict[str, float]
    formerly: tuple[str, ...]  # the names of rules that this one has replaced
    text: str


@cache
def rule_names() -> tuple[str, ...]:
    return tuple(sorted(path.stem for path in data_folder("rules").glob("*.md")))


@cache
def page(rule: str) -> RulePage:
    text = (data_folder("rules") / f"{rule}.md").read_text(encoding="utf-8")
    facts = dict(_FACT.findall(text))
    return RulePage(
        name=rule,
        summary=" ".join(text.split("\n\n")[1].split()),
        severity=cast(Severity, facts["Severity"]),
        effect=cast(Effect, facts["Effect"]),
        engine=facts["Engine"],
        help=facts["Help"],
        fix=facts.get("Fix", ""),
        thresholds={key: float(value) for key, value in _THRESHOLD.findall(text)},
        formerly=tuple(re.findall(r"[\w-]+", facts.get("Formerly", ""))),
        text=text,
    )


def current_name(name: str) -> str | None:
    """The rule that goes by this name, or that has replaced the one which did."""
    return name if name in rule_names() else former_names().get(name)


def find_rule(name: str) -> str:
    """As `current_name`, for a name that a user has typed."""
    from auditor.spelling import did_you_mean  # slow to import, and `--help` does without

    if rule := current_name(name):
        return rule
    hint = did_you_mean(name, rule_names()) or " `oxce-audit explain` lists them."
    raise AuditError(f"There is no rule `{name}`.{hint}")


@cache
def former_names() -> dict[str, str]:
    """Each with the rule that has replaced it."""
    return {former: rule for rule in rule_names() for former in page(rule).formerly}
