"""Variants of one armor whose resistances have drifted apart."""

from collections import Counter, defaultdict
from collections.abc import Iterator

from auditor.checks.balance.families import id_words
from auditor.checks.balance.resistances import type_label
from auditor.findings import magnitude
from auditor.lint.audit import Audit
from auditor.lint.registry import Needs, rule
from auditor.model.armors import Armor
from auditor.syntax.problems import Problem

_KEY = "damageModifier"
_WIDE_GAP = 3  # as a factor
_FEWEST_REPEATS = 3  # of one difference between variants, before it counts as design


@rule("variant-resistance", Needs.CAMPAIGN)
def variant_resistance(audit: Audit) -> Iterator[Problem]:
    drifts = {armor: (armor, model, index) for armor, model, index in _drifts(audit)}.values()
    # Where all armors with `FIRE` in their id differ from their kin in the same damage type, that is design.
    repeats = Counter((index, word) for armor, model, index in drifts for word in _own_words(armor, model))
    for armor, model, index in drifts:
        is_whole = armor.entry.whole and model.entry.whole
        is_rare = all(repeats[index, word] < _FEWEST_REPEATS for word in _own_words(armor, model))
        if is_whole and is_rare and _is_unexplained(audit, armor, model, index):
            path = f"{_KEY}.{index}"
            message = (
                f"`{armor.id}` resists just as `{model.id}` does, except for {type_label(index)}:"
                f" {armor.damage_modifier[index]:g} against {model.damage_modifier[index]:g}."
            )
            related = ((model.place(path), f"the value of `{model.id}`"),)
            gap = magnitude(abs(armor.damage_modifier[index] - model.damage_modifier[index]))
            yield Problem(armor.place(path), message, armor.entry, related=related, magnitude=gap)


def _is_unexplained(audit: Audit, armor: Armor, model: Armor, index: int) -> bool:
    """Only a wide gap is odd in a variant that has been tuned: for another side, with other plating, or with a list of
    its own where the others share one.
    """
    low, high = sorted(each.damage_modifier[index] for each in (armor, model))
    sides, other_sides = (audit.campaign.sides("armors", each.id) for each in (armor, model))
    is_twin = armor.sides == model.sides and armor.stats == model.stats and sides == other_sides
    is_shared = sum(each.entry.get(_KEY) is model.entry.get(_KEY) for each in audit.model.armors.values()) > 1
    return (is_twin and not is_shared) or high >= _WIDE_GAP * low


def _drifts(audit: Audit) -> Iterator[tuple[Armor, Armor, int]]:
    """Each armor that differs from most of its variants in one damage type, with one of those and that type."""
    for family in _variants(audit):
        [(usual, agreeing)] = Counter(armor.damage_modifier for armor in family).most_common(1)
        if 2 * agreeing <= len(family) and len(family) != 2:
            continue  # no majority says what is usual
        model = next(armor for armor in family if armor.damage_modifier == usual)
        for armor in family:
            differing = [index for index, value in enumerate(armor.damage_modifier) if value != usual[index]]
            if len(differing) == 1 and f"{_KEY}.{differing[0]}" in armor.places:
                yield armor, model, differing[0]


def _own_words(armor: Armor, model: Armor) -> set[str]:
    return set(armor.id.split("_")) - set(model.id.split("_"))


def _variants(audit: Audit) -> list[list[Armor]]:
    """Groups of armors from one mod whose ids begin alike: with the same plating, or with one odd one out."""
    plated: dict[tuple[object, ...], list[Armor]] = defaultdict(list)
    named: dict[tuple[object, ...], list[Armor]] = defaultdict(list)
    for armor in audit.model.armors.values():
        if armor.entry.get(_KEY):
            words = id_words(armor.id)
            kind = armor.entry.names[0].source.mod, armor.size
            plated[*kind, armor.sides, *words[:2]].append(armor)
            for stem in dict.fromkeys((words[:1], words[:2])):
                named[*kind, stem].append(armor)
    return [*(family for family in plated.values() if len(family) > 1), *filter(_has_one_odd, named.values())]


def _has_one_odd(family: list[Armor]) -> bool:
    return len(family) > 2 and max(Counter(armor.damage_modifier for armor in family).values()) == len(family) - 1
