"""`damageModifier`: negative values, lists of the wrong length, and values that stand out among their peers."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from itertools import accumulate
from operator import ne, sub
from statistics import median

from auditor.findings import magnitude
from auditor.lint.audit import Audit
from auditor.lint.places import key_or_name
from auditor.lint.registry import rule
from auditor.model.armors import Armor
from auditor.model.damage_types import DAMAGE_TYPE_COUNT, damage_type_name
from auditor.syntax.nodes import Node, Scalar, Seq, items_of
from auditor.syntax.problems import MISREAD_LINE, Problem
from auditor.syntax.scalars import as_float, as_text

_KEY = "damageModifier"
_FEWEST_LISTS = 4  # that agree on a length, before it counts as the mod's norm
_SLIP = 2  # so many values may be added or left out by mistake
_MOST_SLIPS = 3  # lists with the same wrong length, in a mod too small for `rarity` to allow that many
_FEWEST_PEERS = 10
_CROWD = 50  # among so many lists, one fits any other by chance


def type_label(index: int) -> str:
    name = damage_type_name(index)
    return f"damage type {index}" if name.startswith(("type", "none")) else f"{name} (type {index})"


def _distinct_lists(audit: Audit) -> dict[Seq, Armor]:
    """Each list as written, however many aliases it has, with the first armor that ends up with it."""
    lists: dict[Seq, Armor] = {}
    for armor in audit.model.armors.values():
        if isinstance(written := armor.entry.get(_KEY), Seq):
            lists.setdefault(written, armor)
    return lists


@rule("negative-resistance")
def negative_resistance(audit: Audit) -> Iterator[Problem]:
    for armor in audit.model.armors.values():
        for index, value in enumerate(armor.damage_modifier):
            if value < 0:
                message = f"`{armor.id}` has a `{_KEY}` of {value:g} for {type_label(index)}, which only acts as 0."
                node = armor.place(f"{_KEY}.{index}")
                yield Problem(node, message, armor.entry, magnitude=magnitude(-value))


@rule("damage-modifier-length", rests_on=MISREAD_LINE)
def damage_modifier_length(audit: Audit) -> Iterator[Problem]:
    lists = _distinct_lists(audit)
    lengths: dict[str, Counter[int]] = defaultdict(Counter)
    for written in lists:
        lengths[written.source.mod][len(written.items)] += 1
    rarity = audit.threshold("damage-modifier-length", "rarity")
    overall = sum(lengths.values(), Counter[int]())
    lists_are_missing = audit.ruleset.broken_files_mention(_KEY)  # so the norm is unknown
    shortened = dict(_shortened_copies(lists, lengths))
    for written, armor in lists.items():
        length, own = len(written.items), lengths[written.source.mod]
        is_patch = sum(_KEY in layer.by_key for layer in armor.entry.layers) > 1
        if length > DAMAGE_TYPE_COUNT:
            complaint = f"the game reads only the first {DAMAGE_TYPE_COUNT}"
        elif lists_are_missing:
            continue
        elif usual := _norm_of_many(length, own, overall, rarity, is_patch) or _norm_of_few(length, own, overall):
            models = [lists[each] for each in lists if len(each.items) == usual]
            judge = _is_out_of_step if len(models) < _CROWD else _misses_a_landmark
            if not (judge(armor, length, models, usual) or written in shortened):
                continue
            complaint = f"most others have {usual}. A value added or left out shifts all that follow"
        elif model := shortened.get(written):
            complaint = f"is that of `{model.id}` with one left out, which shifts all that follow"
        else:
            continue
        message = f"`{_KEY}` of `{armor.id}` has {length} values, but {complaint}."
        yield Problem(_heading(armor, written), message, armor.entry)


def _is_out_of_step(armor: Armor, length: int, models: list[Armor], usual: int) -> bool:
    """Whether its values come nearer to some model's once the surplus of the longer list is taken out somewhere.

    If not, it only leaves out or spells out values that make no difference.
    """
    own, others = armor.damage_modifier, {model.damage_modifier for model in models}
    as_it_stands = min(sum(map(ne, own, other)) for other in others)
    surplus = abs(length - usual)
    for other in others:
        short, long = (own[:length], other) if length < usual else (other[:usual], own)
        if _fewest_differences(short, long, surplus) < as_it_stands:
            return True
    return False


def _misses_a_landmark(armor: Armor, length: int, models: list[Armor], usual: int) -> bool:
    """Whether a value that most models share, such as 0 for smoke, is left out or stands one or two places off."""
    own = armor.damage_modifier
    for index in range(min(usual, DAMAGE_TYPE_COUNT)):
        [(value, count)] = Counter(model.damage_modifier[index] for model in models).most_common(1)
        if value != 1 and 2 * count > len(models) and own[index] != value:
            moved = index + length - usual
            if index >= length or (0 <= moved < DAMAGE_TYPE_COUNT and own[moved] == value):
                return True
    return False


def _fewest_differences(short: Sequence[float], long: Sequence[float], surplus: int) -> int:
    """Of all places at which the surplus could be taken out of `long`."""
    with_gap_first = sum(map(ne, short, long[surplus:]))
    changes_as_it_moves_on = map(sub, map(ne, short, long), map(ne, short, long[surplus:]))
    return min(accumulate(changes_as_it_moves_on, initial=with_gap_first))


def _norm_of_many(length: int, own: Counter[int], overall: Counter[int], rarity: float, is_patch: bool) -> int | None:
    """The usual length, if this one is a rare departure from it."""
    # A small submod is held to its master's norm, but may well add damage types.
    counts = own if own.total() > _FEWEST_LISTS else overall
    [(usual, agreeing)] = counts.most_common(1)
    rare = agreeing >= _FEWEST_LISTS and counts[length] <= max(1, min(_MOST_SLIPS, agreeing // 8), rarity * agreeing)
    # A much shorter list in a patch is the way to change only the first few values.
    shorter = length < usual and not (is_patch and length < usual - _SLIP)
    return usual if rare and (shorter or (counts is own and usual < length <= usual + _SLIP)) else None


def _norm_of_few(length: int, own: Counter[int], overall: Counter[int]) -> int | None:
    """The length of all the other lists of a small mod, if this one just misses it and is not the master's either."""
    [(usual, agreeing)] = own.most_common(1)
    alone = agreeing > 1 and agreeing + 1 == own.total() and length != overall.most_common(1)[0][0]
    return usual if alone and 0 < abs(length - usual) <= _SLIP else None


def _shortened_copies(lists: dict[Seq, Armor], lengths: dict[str, Counter[int]]) -> Iterator[tuple[Seq, Armor]]:
    """Where a mod has lists of several lengths: each that is a usual one less a value in the middle, with that one."""
    usual = {mod: counts.most_common(1)[0][0] for mod, counts in lengths.items()}
    short = [written for written in lists if len(written.items) + 1 == usual[written.source.mod] <= DAMAGE_TYPE_COUNT]
    if not short:
        return
    values = {written: (written.source.mod, *map(as_float, written.items)) for written in lists}
    models = {values[each]: armor for each, armor in lists.items() if len(each.items) == usual[each.source.mod]}
    # A list that only lacks the last value, or that is written more than once, is meant.
    meant = {model[:-1] for model in models} | {each for each, n in Counter(values.values()).items() if n > 1}
    copies = {
        model[:at] + model[at + 1 :]: armor
        for model, armor in models.items()
        for at in range(1, min(len(model), DAMAGE_TYPE_COUNT + 1))
    }
    yield from ((each, copies[values[each]]) for each in short if values[each] in copies and values[each] not in meant)


def _heading(armor: Armor, written: Seq) -> Node:
    """The key of a list, unless the list is an alias of one that stands elsewhere."""
    key = key_or_name(armor.entry, _KEY)
    return key if key.source is written.source and key.line <= written.line else written


@rule("odd-resistance")
def odd_resistance(audit: Audit) -> Iterator[Problem]:
    armors = list(_distinct_lists(audit).values())
    if len(armors) < _FEWEST_PEERS:
        yield from _bare_zeros(armors)
        return
    rarity, factor = (audit.threshold("odd-resistance", name) for name in ("rarity", "weakness"))
    others = f"the {len(armors) - 1} other armors with a list of their own"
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
                oddity = f"is immune to {type_label(index)}, like {column.count(0) - 1 or 'none'} of {others}"
            elif factor * high <= value < audit.threshold("percent-for-factor", "resistance"):
                oddity = f"takes {value:.0%} of {type_label(index)}; few of {others} take over {high:.0%}"
            else:
                continue
            message = f"`{armor.id}` {oddity}. Their middle value is {column[len(column) // 2]:g}."
            yield Problem(node, message, armor.entry)


def _bare_zeros(armors: list[Armor]) -> Iterator[Problem]:
    """With too few peers to compare, a lone `.0` among values with a digit before the point still tells."""
    for armor in armors:
        values = enumerate(items_of(armor.entry.get(_KEY)))
        bare = [(index, node) for index, node in values if (as_text(node) or "").startswith(".")]
        if len(bare) != 1:
            continue
        [(index, node)] = bare
        if as_text(node) == ".0":
            message = f"`{armor.id}` is immune to {type_label(index)}; `.0` may be a slip for `1.0`."
            yield Problem(node, message, armor.entry)
