"""Armor values and stats that are far from their siblings."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

from auditor.findings import magnitude
from auditor.lint.audit import Audit
from auditor.lint.registry import rule
from auditor.model.armors import Armor
from auditor.model.reading import TypedEntry
from auditor.model.units import Unit
from auditor.ruleset.reading import is_known
from auditor.syntax.nodes import Node
from auditor.syntax.problems import Problem, reported, unset
from auditor.syntax.scalars import as_int

_FACINGS = ("frontArmor", "sideArmor", "rearArmor", "underArmor")
# Psi and mana are left out: one member of a race often has what the others lack.
_STATS = ("tu", "stamina", "health", "bravery", "reactions", "firing", "throwing", "strength", "melee")
_FEWEST_VALUES = 3
_SMALLEST_SIBLING = 5  # below this, ratios mean little


@rule("rear-tougher-than-front", rests_on=unset("frontArmor"))
def rear_tougher_than_front(audit: Audit) -> Iterator[Problem]:
    copies: dict[tuple[str, int, int], list[Armor]] = defaultdict(list)
    for armor in audit.model.armors.values():
        if armor.rear_armor > armor.front_armor and is_known(armor.entry, "frontArmor"):
            copies[armor.place("rearArmor").source.mod, armor.front_armor, armor.rear_armor].append(armor)
    for armor, *others in copies.values():
        message = f"`{armor.id}` has {armor.rear_armor} armor at the rear, but only {armor.front_armor} in front."
        related = (
            (armor.place("frontArmor"), "the front"),
            *((other.place("rearArmor"), f"so has `{other.id}`") for other in others),
        )
        node, gap = armor.place("rearArmor"), armor.rear_armor - armor.front_armor
        yield Problem(node, message, armor.entry, related=related, magnitude=gap)


@rule("stat-outlier", rests_on=reported("invulnerable-armor"))
def stat_outlier(audit: Audit) -> Iterator[Problem]:
    ratio = audit.threshold("stat-outlier", "ratio")
    yield from _unit_stats(audit, ratio)
    yield from _recruit_stats(audit, ratio)
    yield from _facings(audit, ratio)


def _outlier(values: Sequence[int], ratio: float) -> tuple[int, int, int] | None:
    """The position of the one value that is far above or below all others, and the range of those."""
    if len(values) < _FEWEST_VALUES:
        return None
    order = sorted(range(len(values)), key=values.__getitem__)
    for position, others in ((order[-1], order[:-1]), (order[0], order[1:])):
        value, low, high = values[position], values[others[0]], values[others[-1]]
        alike = low >= _SMALLEST_SIBLING and high <= 3 * low
        # 0 and 1 are how mods say "none", as in the stamina of a turret.
        if alike and value > 1 and (value >= ratio * high or value * ratio <= low):
            return position, low, high
    return None


def _problem(rule: TypedEntry, path: str, value: int, siblings: str, low: int, high: int) -> Problem:
    span = f"{low} to {high}" if low < high else str(low)
    message = f"`{rule.id}` has {value} for `{path.rpartition('.')[2]}`, where {siblings} have {span}."
    ratio = value / high if value > high else low / value
    return Problem(rule.place(path), message, rule.entry, magnitude=magnitude(ratio))


def _unit_stats(audit: Audit, ratio: float) -> Iterator[Problem]:
    units = {unit: unit.stats.by_key() for unit in audit.model.units.values() if unit.entry.whole}
    partly_read = {unit.race for unit in audit.model.units.values() if not unit.entry.whole}
    for stat in _STATS:
        path = f"stats.{stat}"
        # Units that share a value through an alias count as one.
        races: dict[str, dict[Node, Unit]] = defaultdict(dict)
        for unit in units:
            races[unit.race].setdefault(unit.places.get(path) or unit.entry.names[0], unit)
        everyone = sorted(units[unit][stat] for kin in races.values() for unit in kin.values())
        for race in (race for race in races if race not in partly_read):
            kin = list(races[race].values())
            values = [units[unit][stat] for unit in kin]
            if race and (found := _outlier(values, ratio)):
                position, *span = found
                yield _problem(kin[position], path, values[position], f"the others of `{race}`", *span)
            elif len(kin) < _FEWEST_VALUES or not race:
                value, peers = max(values), everyone[:-1] if audit.ruleset.complete else []
                yield from _lone_outlier(kin[values.index(value)], path, value, min(values), peers, ratio)


def _lone_outlier(unit: Unit, path: str, value: int, sibling: int, peers: list[int], ratio: float) -> Iterator[Problem]:
    """With too few kin to compare: a value far above that of any unit, or another health with a 0 added."""
    if value < ratio * _SMALLEST_SIBLING:
        return
    if peers and _SMALLEST_SIBLING <= peers[-1] <= value / ratio:
        yield _problem(unit, path, value, "all other units", peers[0], peers[-1])
    elif path == "stats.health" and ratio <= 10 and value >= 10 * _SMALLEST_SIBLING:
        if unit.race and value == 10 * sibling:
            yield _problem(unit, path, value, f"the others of `{unit.race}`", sibling, sibling)
        elif any(value == 10 * (as_int(layer.get(*path.split("."))) or 0) for layer in unit.entry.definitions):
            yield _problem(unit, path, value, "its earlier definitions", value // 10, value // 10)


def _recruit_stats(audit: Audit, ratio: float) -> Iterator[Problem]:
    for soldier in audit.model.soldiers.values():
        if not soldier.entry.whole:
            continue
        lowest, highest, caps = (stats.by_key() for stats in (soldier.min_stats, soldier.max_stats, soldier.stat_caps))
        for stat in _STATS:
            low, high = sorted((lowest[stat], caps[stat]))
            if low >= _SMALLEST_SIBLING and highest[stat] >= ratio * high:
                yield _problem(soldier, f"maxStats.{stat}", highest[stat], "`minStats` and `statCaps`", low, high)


def _facings(audit: Audit, ratio: float) -> Iterator[Problem]:
    for armor in audit.model.armors.values():
        values = (armor.front_armor, armor.side_armor, armor.rear_armor, armor.under_armor)
        if armor.entry.whole and (found := _outlier(values, ratio)):
            position, low, high = found
            # A weak back or belly is ordinary design.
            if values[position] > high or _FACINGS[position] in ("frontArmor", "sideArmor"):
                yield _problem(armor, _FACINGS[position], values[position], "its other facings", low, high)
