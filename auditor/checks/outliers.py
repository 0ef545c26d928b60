"""Armor values and stats that are far from their siblings."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

from auditor.checks.causes import is_known
from auditor.checks.context import Audit, check
from auditor.loading.problems import Problem
from auditor.model.armors import Armor
from auditor.model.reading import Rule
from auditor.model.units import Unit

_RULE = "stat-outlier"
_FACINGS = ("frontArmor", "sideArmor", "rearArmor", "underArmor")
# Psi and mana are left out: one member of a race often has what the others lack.
_STATS = ("tu", "stamina", "health", "bravery", "reactions", "firing", "throwing", "strength", "melee")
_SMALLEST_SIBLING = 5  # below this, ratios mean little


@check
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
        yield Problem("rear-tougher-than-front", armor.place("rearArmor"), message, armor.entry, related=related)


def _outlier(values: Sequence[int], ratio: float) -> tuple[int, int, int] | None:
    """The position of the one value that is far above or below all others, and the range of those."""
    if len(values) < 3:
        return None
    order = sorted(range(len(values)), key=values.__getitem__)
    for position, others in ((order[-1], order[:-1]), (order[0], order[1:])):
        value, low, high = values[position], values[others[0]], values[others[-1]]
        alike = low >= _SMALLEST_SIBLING and high <= 3 * low
        # 0 and 1 are how mods say "none", as in the stamina of a turret.
        if alike and value > 1 and (value >= ratio * high or value * ratio <= low):
            return position, low, high
    return None


def _problem(rule: Rule, path: str, value: int, siblings: str, low: int, high: int) -> Problem:
    span = f"{low} to {high}" if low < high else str(low)
    message = f"`{rule.id}` has {value} for `{path.rpartition('.')[2]}`, where {siblings} have {span}."
    return Problem(_RULE, rule.place(path), message, entry=rule.entry)


@check
def unit_stat_outlier(audit: Audit) -> Iterator[Problem]:
    ratio = audit.threshold(_RULE, "ratio")
    races: dict[str, list[Unit]] = defaultdict(list)
    for unit in audit.model.units.values():
        if unit.race and unit.entry.whole:
            races[unit.race].append(unit)
    for race, units in races.items():
        stats = [unit.stats.by_key() for unit in units]
        for stat in _STATS:
            values = [each[stat] for each in stats]
            if found := _outlier(values, ratio):
                position, *span = found
                yield _problem(units[position], f"stats.{stat}", values[position], f"the others of `{race}`", *span)


@check
def facing_outlier(audit: Audit) -> Iterator[Problem]:
    ratio = audit.threshold(_RULE, "ratio")
    for armor in audit.model.armors.values():
        values = (armor.front_armor, armor.side_armor, armor.rear_armor, armor.under_armor)
        if armor.entry.whole and (found := _outlier(values, ratio)):
            position, low, high = found
            # A weak back or belly is ordinary design.
            if values[position] > high or _FACINGS[position] in ("frontArmor", "sideArmor"):
                yield _problem(armor, _FACINGS[position], values[position], "its other facings", low, high)
