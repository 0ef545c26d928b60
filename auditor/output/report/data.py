"""The contents of a report as the JSON that the page's scripts read."""

from collections.abc import Sequence
from dataclasses import asdict
from typing import Any

from auditor.compare.result import Cause, Comparison
from auditor.damage.matrix.blocks import TOO_HEAVY
from auditor.findings import Finding
from auditor.lint import catalog
from auditor.model.attacks import Attack
from auditor.model.combatants import Combatant
from auditor.model.damage_types import DAMAGE_TYPE_COUNT
from auditor.model.reading import TypedEntry
from auditor.output.escape import printable
from auditor.output.folding import EFFECT_TITLES, folded
from auditor.output.report.contents import Contents
from auditor.output.report.figures import FIGURES, Figures
from auditor.output.report.names import damage_type_key

Json = dict[str, Any]

_EDITED_SECTIONS = {"weapon": "items", "ammo": "items", "held item": "items", "armor": "armors", "unit": "units"}
_SOURCE_MARGIN = 160  # characters either side of the start of a finding


def page_data(contents: Contents, figures: Figures) -> Json:
    grid, names, comparison = contents.grid, contents.names, contents.comparison
    rows = [_row(contents, figures, attacks) for attacks in figures.rows]
    damage_types = {*range(DAMAGE_TYPE_COUNT), *(row["damageType"] for row in rows)}
    categories = {category for row in rows for category in row["categories"]}
    compared = (*comparison.new_findings, *comparison.fixed_findings) if comparison else ()
    data = {
        "verdict": asdict(contents.verdict),
        "gaps": contents.gaps,
        "accepted": contents.accepted,
        "anomalies": [vars(each) | {"finding": _finding(contents, each.finding)} for each in contents.anomalies],
        "findings": _findings(contents, contents.findings),
        "effects": EFFECT_TITLES,
        "rules": {finding.rule: catalog.page(finding.rule).summary for finding in (*contents.findings, *compared)},
        "changes": comparison and _changes(contents, comparison),
        "ranges": list(grid.ranges),
        "facings": [facing.label for facing in grid.facings],
        "damageTypes": {
            number: {"id": damage_type_key(number), "name": names.damage_type(number)} for number in damage_types
        },
        "categories": [_named(contents, "itemCategories", category) for category in sorted(categories)],
        "rows": rows,
        "armors": [_armor(contents, target) for target in grid.targets],
        "figures": {name: figure._asdict() | {"decimals": figure.decimals} for name, figure in FIGURES.items()},
        "doubts": [doubt._asdict() | {"blank": TOO_HEAVY in doubt.unsupported} for doubt in figures.doubts],
    }
    return {key: _visible(value) for key, value in data.items()} | {
        "tables": figures.tables | {"doubts": figures.doubt_table}
    }


def _visible(value: object) -> object:
    """No text from a mod may hide, or turn round, what stands beside it."""
    if isinstance(value, dict):
        return {key: _visible(each) for key, each in value.items()}
    if isinstance(value, list | tuple):
        return [_visible(each) for each in value]
    return printable(value) if isinstance(value, str) else value


def _named(contents: Contents, section: str | None, entry_id: str) -> Json:
    return {"id": entry_id, "name": contents.names.of(section, entry_id)}


def _is_own(contents: Contents, *rules: TypedEntry) -> bool:
    """Whether the audited mods define or change one of them."""
    audited = contents.grid.model.ruleset.audited
    return any(name.source.mod in audited for rule in rules for name in rule.entry.names)


def _row(contents: Contents, figures: Figures, indexes: list[int]) -> Json:
    attacks = [contents.grid.attacks[index] for index in indexes]
    attack = attacks[0]
    return {
        "attack": indexes[0],
        "weapon": _named(contents, "items", attack.weapon.id),
        "ammo": attack.ammo_id and _named(contents, "items", attack.ammo_id),
        "modes": [_mode(contents, each) for each in attacks],
        "damageType": attack.damage.resist_type,
        "categories": sorted({*attack.weapon.categories, *attack.ammo.categories}),
        "power": figures.power[indexes[0]],
        "reach": attack.reach,
        "explodes": attack.explodes,
        "own": _is_own(contents, attack.weapon, attack.ammo),
    }


def _mode(contents: Contents, attack: Attack) -> Json:
    time_units = attack.fire_mode.cost.time_units(contents.grid.attacker_of(attack).stats)
    return {"name": attack.mode.value, "hits": attack.hits_per_action, "timeUnits": time_units}


def _armor(contents: Contents, target: Combatant) -> Json:
    armor = target.armor
    return _named(contents, "armors", armor.id) | {
        "sides": [target.sides[facing] for facing in contents.grid.facings],
        # JSON has no infinity.
        "modifiers": [f"{modifier * 100:g}" for modifier in armor.damage_modifier],
        "wearer": target.unit and _named(contents, "units", target.unit.id),
        "health": target.stats.health,
        "holds": [_named(contents, "items", item.id) for item in (target.right_hand, target.left_hand) if item],
        "own": _is_own(contents, armor),
    }


def _findings(contents: Contents, findings: Sequence[Finding]) -> list[Json]:
    """The gravest first. Those of one cause follow each other, and have the same `fold`."""
    return [
        _finding(contents, finding) | {"fold": number}
        for number, fold in enumerate(folded(findings))
        for finding in (fold.first, *fold.others)
    ]


def _finding(contents: Contents, finding: Finding) -> Json:
    line, start = finding.source_line, max(0, finding.column - 1)
    first, last = max(0, start - _SOURCE_MARGIN), start + _SOURCE_MARGIN
    end = min(finding.end_column - 1, last)
    parts = ("…" * (first > 0) + line[first:start], line[start:end], line[end:last] + "…" * (len(line) > last))
    return {
        key: getattr(finding, key)
        for key in ("rule", "severity", "effect", "cause", "message", "help", "file", "line", "section")
    } | {
        "entry": finding.entry and _named(contents, finding.section, finding.entry),
        "source": parts if line else None,  # before, at and after the place
        "related": [asdict(other) for other in finding.related],
    }


def _changes(contents: Contents, comparison: Comparison) -> Json:
    return {
        "before": comparison.before,
        "complete": comparison.complete,
        "unjudged": comparison.unjudged,
        "newFindings": _findings(contents, comparison.new_findings),
        "fixedFindings": _findings(contents, comparison.fixed_findings),
        "entries": [asdict(change) | _named(contents, change.section, change.id) for change in comparison.entries],
        "causes": [_cause(contents, cause) for cause in comparison.damage or ()],
    }


def _cause(contents: Contents, cause: Cause) -> Json:
    edits = [asdict(edit) | _named(contents, _EDITED_SECTIONS.get(edit.kind), edit.id) for edit in cause.edits]
    return asdict(cause) | {"edits": edits}
