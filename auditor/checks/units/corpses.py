"""The corpses and shapes that the game demands of an armor, one for each tile."""

from collections.abc import Iterator

from auditor.checks.patches import lost_patch_hint
from auditor.lint.audit import Audit
from auditor.lint.places import changed_later
from auditor.lint.registry import rule
from auditor.model.armors import Armor
from auditor.model.items import BattleType, Item
from auditor.ruleset.merged import Entry
from auditor.ruleset.reading import is_known
from auditor.syntax.nodes import Node, Scalar, Seq, scalars_of
from auditor.syntax.problems import Problem
from auditor.syntax.scalars import as_bool

CORPSE_KEYS = ("corpseItem", "corpseBattle")
_SHAPE_KEYS = ("loftemps", "loftempsSet")


def _in_force(armor: Entry, keys: tuple[str, str]) -> tuple[str, Node] | None:
    """The latest definition counts; within it, the key for one value wins over the key for a list."""
    for layer in reversed(armor.layers):
        for key in keys:
            if key in layer.by_key:
                return key, layer.by_key[key]
    return None


def corpses_of(armor: Entry) -> list[Scalar]:
    key, value = _in_force(armor, CORPSE_KEYS) or ("", None)
    return [value] if key == "corpseItem" and isinstance(value, Scalar) else scalars_of(value)


def shapes_of(armor: Entry) -> Node | None:
    """The number or the list of numbers that gives the armor its shape."""
    shapes = _in_force(armor, _SHAPE_KEYS)
    return shapes[1] if shapes else None


def is_recovered(item: Entry) -> bool:
    return as_bool(item.get("recover")) is not False


@rule("armor-without-corpse")
def armor_without_corpse(audit: Audit) -> Iterator[Problem]:
    for armor in audit.ruleset.entries("armors").values():
        key, value = _in_force(armor, CORPSE_KEYS) or ("", None)
        if value is None and armor.whole:
            message = f"`{armor.id}` has no `corpseBattle`, which every armor needs.{lost_patch_hint(audit, armor)}"
            yield Problem(armor.names[0], message, armor)
        elif key == "corpseItem" and value and _is_empty(value):
            yield Problem(value, f"`corpseItem` of `{armor.id}` is empty, but every armor needs a corpse.", armor)


@rule("wrong-corpse-count")
def wrong_corpse_count(audit: Audit) -> Iterator[Problem]:
    for armor in audit.model.armors.values():
        key, value = _in_force(armor.entry, CORPSE_KEYS) or ("", None)
        if value and not _is_empty(value):  # that is reported as no corpse at all
            yield from _one_for_each_tile(armor, key, value)


@rule("wrong-loftemps-count")
def wrong_loftemps_count(audit: Audit) -> Iterator[Problem]:
    for armor in audit.model.armors.values():
        entry = armor.entry
        if shapes := _in_force(entry, _SHAPE_KEYS):
            yield from _one_for_each_tile(armor, *shapes)
        elif entry.whole and _in_force(entry, CORPSE_KEYS):  # with neither, it is a lost patch: one finding will do
            yield Problem(entry.names[0], f"`{armor.id}` has no `loftempsSet`, which every armor needs.", entry)


def _is_empty(value: Node) -> bool:
    return (isinstance(value, Scalar) and not value.text) or (isinstance(value, Seq) and not value.items)


def _one_for_each_tile(armor: Armor, key: str, value: Node) -> Iterator[Problem]:
    is_list_key = key in ("corpseBattle", "loftempsSet")
    if not isinstance(value, Seq if is_list_key else Scalar) or not is_known(armor.entry, "size"):
        return
    count, tiles = len(value.items) if isinstance(value, Seq) else 1, armor.size**2
    if count != tiles:
        node = armor.entry.key(key) or value
        message = f"`{armor.id}` has `size: {armor.size}`, so it needs exactly {tiles} here, but has {count}."
        size = ((armor.place("size"), "its size"),) if armor.entry.get("size") else ()
        yield Problem(node, message, armor.entry, related=size + changed_later(node, armor.entry))


# As in the game's own messages, the next two rules blame the armor, wherever the change is to be made.


@rule("corpse-of-wrong-type")
def corpse_of_wrong_type(audit: Audit) -> Iterator[Problem]:
    for armor in audit.ruleset.entries("armors").values():
        for name, item in _items(audit, corpses_of(armor)[:1]):
            if item.battle_type == BattleType.CORPSE or not is_known(item.entry, "battleType"):
                continue
            message = f"`{item.id}` is the corpse of `{armor.id}`, but does not have `battleType: 11`."
            written = item.entry.get("battleType")
            if written and "CORPSE" not in item.id.upper():
                # An item that is something else on purpose was more likely named by mistake.
                yield Problem(name, message, armor, related=((written, "its `battleType` is set here"),))
            else:
                related = ((name, f"`{armor.id}` names it here"),)
                yield Problem(written or item.entry.names[0], message, armor, related=related)


@rule("recoverable-corpse-part")
def recoverable_corpse_part(audit: Audit) -> Iterator[Problem]:
    for armor in audit.ruleset.entries("armors").values():
        for name, item in _items(audit, corpses_of(armor)[1:]):
            written = item.entry.get("recover")
            if is_recovered(item.entry) and (item.entry.whole or written):
                message = f"`{item.id}` is a further part of the corpse of `{armor.id}`, but lacks `recover: false`."
                related = ((name, f"`{armor.id}` names it here"),)
                yield Problem(written or item.entry.names[0], message, armor, related=related)


def _items(audit: Audit, names: list[Scalar]) -> list[tuple[Scalar, Item]]:
    return [(name, item) for name in names if (item := audit.model.items.get(name.text))]
