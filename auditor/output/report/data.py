"""The contents of a report as the JSON that the page's scripts read."""

import base64
from collections.abc import Sequence
from dataclasses import asdict
from typing import Any

from auditor.assets.item_pictures import ItemPictures
from auditor.balance.answers import Balance
from auditor.balance.firepower import has_stronger_first_pellet, role_of
from auditor.balance.merits import hands, size
from auditor.balance.supply import Supply
from auditor.compare.result import Cause, Comparison
from auditor.damage.matrix.blocks import TOO_HEAVY
from auditor.findings import Finding
from auditor.lint import catalog
from auditor.model.damage_types import DAMAGE_TYPE_COUNT
from auditor.model.reading import TypedEntry
from auditor.output.escape import printable
from auditor.output.folding import EFFECT_TITLES, folded
from auditor.output.report.balance_data import BalanceData, Json
from auditor.output.report.campaign_data import chains, unreachable
from auditor.output.report.contents import Contents
from auditor.output.report.figures import FIGURES, HIT_STEPS, Figures
from auditor.output.report.names import damage_type_key
from auditor.output.report.summary import scope

_EDITED_SECTIONS = {"weapon": "items", "ammo": "items", "held item": "items", "armor": "armors", "unit": "units"}
_ROOM_FOR_PICTURES = 2_000_000  # bytes
_MOST_SOURCES = _FIRST_CAUSES = 4
_SOURCE_MARGIN = 160  # characters either side of the start of a finding


def page_data(contents: Contents) -> dict[str, Json]:
    """In parts, of which the page reads only `data` for its first screen."""
    figures, balance = contents.figures, contents.balance
    parts = {"data": _first_part(contents, figures, balance), "chains": chains(contents)}
    parts["unreachable"] = {"causes": unreachable(contents)}
    return {name: _visible(part) for name, part in parts.items()} | {"tables": figures.tables()}


def _first_part(contents: Contents, figures: Figures, balance: Balance) -> Json:
    grid, names, comparison = contents.grid, contents.names, contents.comparison
    rows = [_row(contents, figures, attacks) for attacks in figures.rows]
    damage_types = {*range(DAMAGE_TYPE_COUNT), *(row["damageType"] for row in rows)}
    categories = {category for row in rows for category in row["categories"]}
    compared = (*comparison.new_findings, *comparison.fixed_findings) if comparison else ()
    return {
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
        "items": _items(contents, balance.supply),
        "armors": [_armor(contents, column) for column in range(len(grid.targets))],
        "balance": BalanceData(grid, names).of(balance),
        "lost": _lost(contents),
        "scope": scope(contents.roster),
        "difficulty": grid.difficulty,
        "usualRange": contents.roster.usual_range,
        "hitSteps": HIT_STEPS,
        "figures": {name: figure._asdict() | {"decimals": figure.decimals} for name, figure in FIGURES.items()},
        "doubts": [doubt._asdict() | {"blank": TOO_HEAVY in doubt.unsupported} for doubt in figures.doubts],
    }


def _visible(value: Any) -> Any:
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
    attack = contents.grid.attacks[indexes[0]]
    wielder = contents.grid.attacker_of(attack).name
    return {
        "attack": indexes[0],
        "weapon": _named(contents, "items", attack.weapon.id),
        "ammo": attack.ammo_id and _named(contents, "items", attack.ammo_id),
        "modes": [_mode(contents, figures, index) for index in indexes],
        "damageType": attack.damage.resist_type,
        "categories": sorted({*attack.weapon.categories, *attack.ammo.categories}),
        "power": figures.power[indexes[0]],
        "reach": attack.reach,
        "explodes": attack.explodes,
        "role": role_of(attack),
        "firstPelletDiffers": has_stronger_first_pellet(attack, contents.grid.ranges),
        "stages": contents.roster.attack_stages(attack),
        "wielder": wielder and _named(contents, "units", wielder),
        "own": _is_own(contents, attack.weapon, attack.ammo),
    }


def _mode(contents: Contents, figures: Figures, index: int) -> Json:
    attack, pace = contents.grid.attacks[index], figures.paces[index]
    return {
        "attack": index,
        "name": attack.mode.value,
        "hits": attack.hits_per_action,
        "timeUnits": pace.time_units,
        "shotsPerTurn": pace.shots_per_turn,
        "accuracy": pace.accuracy,
        "inRange": [int(reaches) for reaches in pace.in_range],
    }


def _items(contents: Contents, supply: Supply) -> list[Json]:
    """The weapons and their ammo."""
    pictures = ItemPictures(contents.project.ruleset, contents.project.presence)
    items, room = [], _ROOM_FOR_PICTURES
    for item in dict.fromkeys(item for attack in contents.grid.attacks for item in (attack.weapon, attack.ammo)):
        png = pictures.png(item.entry) if room > 0 else None
        room -= len(png or b"")
        sources = [source._asdict() | {"parts": sorted(source.parts)} for source in supply.sources(item)]
        items.append(
            _named(contents, "items", item.id)
            | {"picture": png and base64.b64encode(png).decode(), "sources": sources[:_MOST_SOURCES]}
            | {"weight": item.weight, "size": size(item), "hands": hands(item), "clip": item.clip_size}
            | {"builtIn": item.fixed_weapon, "carriers": [unit.id for unit in contents.roster.carriers(item)]}
        )
    return items


def _lost(contents: Contents) -> Json:
    """For the first screen."""
    slips = [lost for lost in contents.unreachable if not lost.is_lock]
    largest = [
        _named(contents, cause.section, cause.id) | {"reason": cause.reason, "count": len(entries)}
        for cause, entries in slips[:_FIRST_CAUSES]
    ]
    counts = {"count": sum(len(lost.entries) for lost in contents.unreachable), "causes": len(contents.unreachable)}
    return counts | {"largest": largest, "doubt": contents.project.campaign.doubt}


def _armor(contents: Contents, column: int) -> Json:
    target, roster = contents.grid.targets[column], contents.roster
    armor = target.armor
    return _named(contents, "armors", armor.id) | {
        "isRepeat": column >= roster.armor_count,
        "stages": roster.target_stages(column),
        "forSoldiers": armor.id in roster.soldier_armors,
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
