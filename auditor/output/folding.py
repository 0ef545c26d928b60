"""Findings for people: the gravest first, those of one cause as one, and only a few of each rule."""

from collections import Counter
from collections.abc import Collection, Hashable, Iterable, Sequence
from typing import NamedTuple

from auditor.findings import EFFECTS, SEVERITIES, Effect, Finding, gravity
from auditor.words import counted

EFFECT_TITLES: dict[Effect, str] = {
    "stops-loading": "The game does not start",
    "crashes": "The game crashes in play",
    "misbehaves": "The game does not do what was meant",
    "balance": "A number looks wrong",
    "none": "No effect on the game",
}
_SHORT_LIST = 15  # folds; up to here nothing is left out
_FEW: dict[Effect, int] = {"stops-loading": 10, "crashes": 5, "misbehaves": 2, "balance": 2, "none": 1}


class Fold(NamedTuple):
    """The findings of one cause."""

    first: Finding
    others: Sequence[Finding]

    @property
    def size(self) -> int:
        return 1 + len(self.others)

    def more_places(self) -> str:
        """A phrase that introduces the others."""
        places = counted(len(self.others), "more place")
        return f"{places}, because {self.first.cause}" if self.first.cause else f"the same in {places}"


class Run(NamedTuple):
    """The folds of one rule, effect and severity."""

    shown: list[Fold]
    left_out: int  # findings


def folded(findings: Iterable[Finding], in_full: Collection[str] = ()) -> list[Fold]:
    """Findings have one cause if they say so, or if one rule says the same of them. Rules `in_full` are not folded."""
    by_cause: dict[Hashable, list[Finding]] = {}
    for number, finding in enumerate(findings):
        cause = number if finding.rule in in_full else finding.cause or (finding.rule, finding.message)
        by_cause.setdefault((gravity(finding), cause), []).append(finding)
    return _in_order([Fold(first, others) for first, *others in by_cause.values()])


def _in_order(folds: Sequence[Fold]) -> list[Fold]:
    """Of equally grave rules the rarest comes first, so that no flood hides it; within a rule, the worst finding."""
    frequency = Counter(fold.first.rule for fold in folds)
    turn = {rule: number for number, rule in enumerate(frequency)}

    def rank(fold: Fold) -> tuple[object, ...]:
        first = fold.first
        return gravity(first), frequency[first.rule], turn[first.rule], -(first.magnitude or 0), -fold.size

    return sorted(folds, key=rank)


def first_few(folds: Sequence[Fold], in_full: Collection[str] = ()) -> list[Run]:
    """Cut each rule short, but for those named `in_full`."""
    by_rule: dict[Hashable, list[Fold]] = {}
    for fold in folds:
        by_rule.setdefault((gravity(fold.first), fold.first.rule), []).append(fold)
    runs = []
    for alike in by_rule.values():
        first = alike[0].first
        few = _FEW["stops-loading" if first.severity == "error" else first.effect]
        # To count a single one would hardly be shorter than to show it.
        if len(folds) <= _SHORT_LIST or len(alike) <= few + 1 or first.rule in in_full:
            few = len(alike)
        runs.append(Run(alike[:few], sum(fold.size for fold in alike[few:])))
    return runs


def counts_by_effect(findings: Iterable[Finding]) -> dict[Effect, list[int]]:
    """The errors, warnings and notes of each effect that has some."""
    counts = Counter((finding.effect, finding.severity) for finding in findings)
    rows = {effect: [counts[effect, severity] for severity in SEVERITIES] for effect in EFFECTS}
    return {effect: row for effect, row in rows.items() if any(row)}
