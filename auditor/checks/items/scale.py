"""Percentages written where the game wants a factor: 25 for 0.25."""

from collections.abc import Iterator
from typing import NamedTuple

from auditor.findings import magnitude
from auditor.lint.audit import Audit
from auditor.lint.registry import rule
from auditor.model.bonuses import NO_BONUS
from auditor.model.items import Item
from auditor.ruleset.merged import Entry
from auditor.syntax.nodes import Node, items_of, pairs_of
from auditor.syntax.problems import Problem
from auditor.syntax.scalars import as_float

# Each key with the threshold that judges it. Terrain and items take huge factors on purpose, and are left out.
_ALTER_KEYS = {
    **dict.fromkeys(("ArmorEffectiveness", "RadiusEffectiveness"), "share"),
    **dict.fromkeys(("ToArmor", "ToArmorPre", "ToStun", "ToWound", "ToEnergy", "ToMana"), "damage"),
    **dict.fromkeys(("ToHealth", "ToTime"), "health"),
    "ToMorale": "morale",
}
_ITEM_BONUSES = frozenset(("damageBonus", "meleeBonus", "accuracyMultiplier", "meleeMultiplier", "throwMultiplier"))
# Terms whose own value is about 50 to 100.
_LARGE_TERMS = frozenset(
    ("flatHundred", "strength", "psiSkill", "psiStrength", "throwing", "bravery", "firing", "reactions", "melee")
)
_TINY_POWER = 10  # a tiny power with a huge factor is a way to make armor all-important


class Factor(NamedTuple):
    entry: Entry
    key: str
    node: Node
    threshold: str  # the name of the one that judges it


@rule("percent-for-factor")
def percent_for_factor(audit: Audit) -> Iterator[Problem]:
    limits = {
        name: audit.threshold("percent-for-factor", name) for name in (*_ALTER_KEYS.values(), "resistance", "stat")
    }
    for entry, key, node, threshold in (*_item_factors(audit), *_armor_factors(audit)):
        value = as_float(node) or 0
        if value >= limits[threshold]:
            message = f"`{key}` is a factor, so {value:g} means {value:.0%}. For {value:g}% write {value / 100:g}."
            yield Problem(node, message, entry, magnitude=magnitude(value))


def _item_factors(audit: Audit) -> Iterator[Factor]:
    for item in audit.model.items.values():
        written = item.entry.merged.by_key
        if "damageAlter" in written or "meleeAlter" in written:
            yield from _altered_factors(item)
        for name in _ITEM_BONUSES.intersection(written):
            for term, node in pairs_of(written[name]):
                if term.text in _LARGE_TERMS:
                    yield Factor(item.entry, term.text, node, "stat")


def _altered_factors(item: Item) -> Iterator[Factor]:
    powers = {"damage": (item.power, item.damage_bonus), "melee": (item.melee_power, item.melee_bonus)}
    for path, node in item.places.items():
        kind, _, key = path.partition(".")
        if key in _ALTER_KEYS:
            power, bonus = powers[kind]
            if power > _TINY_POWER or bonus != NO_BONUS or not key.startswith("To"):
                yield Factor(item.entry, key, node, _ALTER_KEYS[key])


def _armor_factors(audit: Audit) -> Iterator[Factor]:
    lists = {}
    for armor in audit.ruleset.entries("armors").values():
        lists[armor.get("damageModifier")] = armor
        if node := armor.get("meleeDodgeBackPenalty"):
            yield Factor(armor, "meleeDodgeBackPenalty", node, "share")
    for modifiers, armor in lists.items():
        # A whole list in percent is one mistake.
        if worst := max(items_of(modifiers), key=lambda node: as_float(node) or 0, default=None):
            yield Factor(armor, "damageModifier", worst, "resistance")
