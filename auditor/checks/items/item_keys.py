"""Real keys on an item that never reads them, by `x-read-by`, `x-read-from` and `x-melee-key` in its schema."""

from collections import defaultdict
from collections.abc import Callable, Collection, Iterator
from dataclasses import replace
from typing import Any

from auditor.checks.patches import is_template
from auditor.findings import Effect
from auditor.lint.audit import Audit, fact
from auditor.lint.registry import rule
from auditor.model.attacks import modes_of
from auditor.model.items import NO_FUSE, BattleType, Item
from auditor.ruleset.reading import is_known
from auditor.ruleset.shapes import entry_shapes
from auditor.syntax.nodes import Node, Scalar, Seq
from auditor.syntax.problems import Problem, reported
from auditor.words import listed

_KINDS = (
    *("an item with no battle type", "a firearm", "ammo", "a melee weapon", "a grenade", "a proximity grenade"),
    *("a medikit", "a scanner", "a mind probe", "a psi amp", "a flare", "a corpse"),
)
# With `ignoreAmmoPower` these come from the weapon after all.
_POWER_KEYS = {"power", "damageBonus", "strengthApplied"}


def _annotated(annotation: str) -> dict[str, Any]:
    keys = entry_shapes()["items"].properties
    return {key: shape.schema[annotation] for key, shape in keys.items() if annotation in shape.schema}


def _says_nothing(value: Node) -> bool:
    """Switching off what is not read anyway misleads nobody."""
    if isinstance(value, Scalar):
        return value.is_null or value.text in ("0", "0.0", "-1", "false")
    return isinstance(value, Seq) and not value.items


def _unread_keys(audit: Audit, unread: Callable[[Item], Collection[str]]) -> Iterator[tuple[Item, list[Scalar]]]:
    """The keys that no item reads, of all that share them. Those that one mod gives to one item have one cause."""
    unread_by = {item: unread(item) for item in audit.model.items.values()}
    suspects: dict[Scalar, Item] = {}
    for item, names in unread_by.items():
        for key, value in item.entry.merged.pairs:
            if key.text in names and not _says_nothing(value):
                suspects.setdefault(key, item)
    for item, names in unread_by.items():
        for key, _ in item.entry.merged.pairs:
            if key in suspects and key.text not in names:
                del suspects[key]
    groups: dict[tuple[Item, str], list[Scalar]] = defaultdict(list)
    for key, item in suspects.items():
        groups[item, key.source.mod].append(key)
    for (item, _), keys in groups.items():
        if item.entry.get("battleType") or not is_template(audit, item.entry):
            yield item, keys


def _listed(keys: list[Scalar]) -> str:
    return listed(key.text for key in keys)


def _problem(item: Item, keys: list[Scalar], message: str, effect: Effect) -> Problem:
    related = tuple((key, "this is unused too") for key in keys[1:])
    return Problem(keys[0], message, item.entry, related=related, effect=effect)


@fact
def _loaded_items(audit: Audit) -> set[str]:
    """An item of any type can serve as ammo."""
    return {name for item in audit.model.items.values() for slot in item.ammo for name in slot}


@rule("key-for-other-item-type", rests_on=reported("orphan-patch"))
def key_for_other_item_type(audit: Audit) -> Iterator[Problem]:
    readers, melee_keys = _annotated("x-read-by"), _annotated("x-melee-key")
    foreign = {kind: {key for key in readers if kind not in readers[key]} for kind in range(len(_KINDS))}

    def mistaken(item: Item) -> set[str]:
        """The keys for which a melee weapon has others, and lacks those. Beside them they are mere leftovers."""
        if item.battle_type != BattleType.MELEE or not item.entry.whole or item.id in _loaded_items(audit):
            return set()
        return {key for key, melee_key in melee_keys.items() if not item.entry.get(melee_key)}

    def unread(item: Item) -> Collection[str]:
        keys = foreign.get(item.battle_type, set()) if is_known(item.entry, "battleType") else set()
        return keys | mistaken(item) if item.battle_type == BattleType.MELEE else keys

    for item, keys in _unread_keys(audit, unread):
        keys.sort(key=lambda key: key.text not in readers)
        message = f"The game does not use {_listed(keys)} on `{item.id}`, which is {_KINDS[item.battle_type]}."
        if lacking := [melee_keys[key.text] for key in keys if key.text in mistaken(item)]:
            message += f" It reads {listed(lacking)} instead, and finds none."
            yield replace(_problem(item, keys, message, "misbehaves"), help="Use the key that a melee weapon reads.")
            continue
        homes = [kind for number, kind in enumerate(_KINDS) if all(number in readers[key.text] for key in keys)]
        if 0 < len(homes) <= 2:
            message += f" {'They belong' if keys[1:] else 'It belongs'} on {' or '.join(homes)}."
        yield _problem(item, keys, message, "none")


@rule("ammo-key-on-weapon")
def ammo_key_on_weapon(audit: Audit) -> Iterator[Problem]:
    from_ammo, items = _annotated("x-read-from").keys(), audit.model.items

    def unread(item: Item) -> Collection[str]:
        if not (item.entry.whole and any(item.ammo) and _fed_by_clips(item)) or item.id in _loaded_items(audit):
            return ()
        return from_ammo - _POWER_KEYS if item.ignore_ammo_power else from_ammo

    for item, keys in _unread_keys(audit, unread):
        message = f"`{item.id}` fires clips, and the game takes {_listed(keys)} from the clip, not from the weapon."
        clips = [items[name].entry for slot in item.ammo for name in slot if name in items]
        is_leftover = all(clip.get(key.text) for clip in clips for key in keys)
        yield _problem(item, keys, message, "none" if is_leftover else "misbehaves")


def _fed_by_clips(item: Item) -> bool:
    """Whether every shot of a firearm comes from a clip, and the item itself never goes off."""
    shots = [mode for mode in modes_of(item) if mode.ranged]
    return bool(shots) and all(item.ammo_for(mode) for mode in shots) and item.fuse_type == NO_FUSE
