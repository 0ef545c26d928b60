"""`damageModifier`: negative values, lists of the wrong length, and values that stand out among their peers."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from statistics import median

from auditor.checks.causes import key_or_name
from auditor.checks.context import Audit, check
from auditor.loading.nodes import Node, Scalar, Seq
from auditor.loading.problems import Problem
from auditor.model.armors import Armor
from auditor.model.damage_types import DAMAGE_TYPE_COUNT, damage_type_name

_KEY = "damageModifier"
_FEWEST_LISTS = 4  # that agree on a length, before it counts as the mod's norm
_SLIP = 2  # so many values may be added or left out by mistake
_FEWEST_PEERS = 10
_FEWEST_REPEATS = 3  # of one difference between variants, before it counts as design


def _type_label(index: int) -> str:
    name = damage_type_name(index)
    return f"damage type {index}" if name.startswith(("type", "none")) else f"{name} (type {index})"


def _distinct_lists(audit: Audit) -> dict[Seq, Armor]:
    """Each list as written, however many aliases it has, with the first armor that ends up with it."""
    lists: dict[Seq, Armor] = {}
    for armor in audit.model.armors.values():
        if isinstance(written := armor.entry.get(_KEY), Seq):
            lists.setdefault(written, armor)
    return lists


@check
def negative_resistance(audit: Audit) -> Iterator[Problem]:
    for armor in audit.model.armors.values():
        for index, value in enumerate(armor.damage_modifier) if min(armor.damage_modifier) < 0 else ():
            if value < 0:
                message = f"`{armor.id}` has a `{_KEY}` of {value:g} for {_type_label(index)}, which only acts as 0."
                yield Problem("negative-resistance", armor.place(f"{_KEY}.{index}"), message, entry=armor.entry)


@check
def damage_modifier_length(audit: Audit) -> Iterator[Problem]:
    lists = _distinct_lists(audit)
    lengths: dict[str, Counter[int]] = defaultdict(Counter)
    for written in lists:
        lengths[written.source.mod][len(written.items)] += 1
    rarity = audit.threshold("damage-modifier-length", "rarity")
    overall = sum(lengths.values(), Counter[int]())
    for written, armor in lists.items():
        length, own = len(written.items), lengths[written.source.mod]
        # A small submod has no norm of its own, but may well add damage types to those of its master.
        counts = own if own.total() > _FEWEST_LISTS else overall
        [(usual, agreeing)] = counts.most_common(1)
        rare = agreeing >= _FEWEST_LISTS and counts[length] <= max(1, rarity * agreeing)
        # A much shorter list in a patch is the way to change only the first few values.
        is_patch = sum(_KEY in layer.by_key for layer in armor.entry.layers) > 1
        shorter = length < usual and not (is_patch and length < usual - _SLIP)
        if length > DAMAGE_TYPE_COUNT:
            complaint = f"the game reads only the first {DAMAGE_TYPE_COUNT}"
        elif rare and (shorter or (counts is own and usual < length <= usual + _SLIP)):
            complaint = f"most others have {usual}. A value added or left out shifts all that follow"
        else:
            continue
        message = f"`{_KEY}` of `{armor.id}` has {length} values, but {complaint}."
        yield Problem("damage-modifier-length", _heading(armor, written), message, entry=armor.entry)


def _heading(armor: Armor, written: Seq) -> Node:
    """The key of a list, unless the list is an alias of one that stands elsewhere."""
    key = key_or_name(armor.entry, _KEY)
    return key if key.source is written.source and key.line <= written.line else written


@check
def odd_resistance(audit: Audit) -> Iterator[Problem]:
    armors = list(_distinct_lists(audit).values())
    if len(armors) < _FEWEST_PEERS:
        return
    rarity, factor = (audit.threshold("odd-resistance", name) for name in ("rarity", "weakness"))
    immunities = median(armor.damage_modifier.count(0) for armor in armors)
    for index in range(DAMAGE_TYPE_COUNT):
        column = sorted(armor.damage_modifier[index] for armor in armors)
        immunity_is_rare = column.count(0) <= max(1, rarity * len(column))
        high = max(1, column[-1 - max(1, int(rarity * len(column)))])
        for armor in (armor for armor in armors if not 0 < armor.damage_modifier[index] < factor * high):
            value, node = armor.damage_modifier[index], armor.place(f"{_KEY}.{index}")
            # An armor with many immunities is tough on purpose; `.0` is a slip for `1.0` or `.5` wherever it stands.
            lone_immunity = value == 0 and immunity_is_rare and armor.damage_modifier.count(0) <= immunities + 1
            if lone_immunity or (isinstance(node, Scalar) and node.text == ".0" and column[len(column) // 2]):
                message = f"`{armor.id}` is immune to {_type_label(index)}, which few other armors are."
            elif factor * high <= value < audit.threshold("percent-for-factor", "resistance"):
                message = f"`{armor.id}` takes {value:.0%} of {_type_label(index)}; few others take over {high:.0%}."
            else:
                continue
            yield Problem("odd-resistance", node, message, entry=armor.entry)


@check
def variant_resistance(audit: Audit) -> Iterator[Problem]:
    drifts = list(_drifts(audit))
    # Where all armors with `FIRE` in their id differ from their kin in the same damage type, that is design.
    repeats = Counter((index, word) for armor, model, index in drifts for word in _own_words(armor, model))
    for armor, model, index in drifts:
        if all(repeats[index, word] < _FEWEST_REPEATS for word in _own_words(armor, model)):
            path = f"{_KEY}.{index}"
            message = (
                f"`{armor.id}` resists just as `{model.id}` does, except for {_type_label(index)}:"
                f" {armor.damage_modifier[index]:g} against {model.damage_modifier[index]:g}."
            )
            related = ((model.place(path), f"the value of `{model.id}`"),)
            yield Problem("variant-resistance", armor.place(path), message, entry=armor.entry, related=related)


def _drifts(audit: Audit) -> Iterator[tuple[Armor, Armor, int]]:
    """Each armor that differs from most of its variants in one damage type, with one of those and that type."""
    for family in _variants(audit):
        [(usual, agreeing)] = Counter(armor.damage_modifier for armor in family).most_common(1)
        model = next(armor for armor in family if armor.damage_modifier == usual)
        for armor in family if 2 * agreeing > len(family) or len(family) == 2 else ():
            differing = [index for index, value in enumerate(armor.damage_modifier) if value != usual[index]]
            if len(differing) == 1 and f"{_KEY}.{differing[0]}" in armor.places:
                yield armor, model, differing[0]


def _own_words(armor: Armor, model: Armor) -> set[str]:
    return set(armor.id.split("_")) - set(model.id.split("_"))


def _variants(audit: Audit) -> Iterator[list[Armor]]:
    """Groups of armors from one mod with the same plating, whose ids begin alike."""
    plated: dict[tuple[object, ...], list[Armor]] = defaultdict(list)
    for armor in audit.model.armors.values():
        if armor.entry.whole and (written := armor.entry.get(_KEY)):
            plated[written.source.mod, armor.sides, armor.size, _stem(armor.id)].append(armor)
    return (family for family in plated.values() if len(family) > 1)


def _stem(name: str) -> str:
    """The first two words of an id that say something, without digits."""
    words = [word.rstrip("0123456789") for word in name.removeprefix("STR_").split("_")]
    return "_".join(words[:2])
