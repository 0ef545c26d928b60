"""The corpses and shapes that the game demands of an armor, one for each tile."""

from collections.abc import Iterator

from auditor.checks.schema.orphans import lost_patch_hint
from auditor.lint.audit import Audit
from auditor.lint.causes import changed_later
from auditor.lint.reading import is_known
from auditor.lint.registry import rule
from auditor.model.armors import Armor
from auditor.model.items import BattleType
from auditor.ruleset.merged import Entry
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


def is_recovered(item: Entry) -> bool:
    return as_bool(item.get("recover")) is not False


@rule("")
def armor_parts(audit: Audit) -> Iterator[Problem]:
    for armor in audit.model.armors.values():
        entry = armor.entry
        corpses, shapes = _in_force(entry, CORPSE_KEYS), _in_force(entry, _SHAPE_KEYS)
        if corpses is None:
            if entry.whole:
                message = f"`{armor.id}` has no `corpseBattle`, which every armor needs.{lost_patch_hint(audit, entry)}"
                yield Problem(entry.names[0], message, entry, rule="armor-without-corpse")
        elif [name.text for name in corpses_of(entry)] == [""] and corpses[0] == "corpseItem":
            message = f"`corpseItem` of `{armor.id}` is empty, but every armor needs a corpse."
            yield Problem(corpses[1], message, entry, rule="armor-without-corpse")
        elif not (isinstance(corpses[1], Seq) and not corpses[1].items):  # the schema refuses an empty list
            yield from _one_for_each_tile("wrong-corpse-count", armor, *corpses)
        if shapes:
            yield from _one_for_each_tile("wrong-loftemps-count", armor, *shapes)
        elif corpses and entry.whole:
            message = f"`{armor.id}` has no `loftempsSet`, which every armor needs."
            yield Problem(entry.names[0], message, entry, rule="wrong-loftemps-count")


def _one_for_each_tile(rule: str, armor: Armor, key: str, value: Node) -> Iterator[Problem]:
    is_list_key = key in ("corpseBattle", "loftempsSet")
    if not isinstance(value, Seq if is_list_key else Scalar) or not is_known(armor.entry, "size"):
        return
    count, tiles = len(value.items) if isinstance(value, Seq) else 1, armor.size**2
    if count != tiles:
        node = armor.entry.key(key) or value
        message = f"`{armor.id}` has `size: {armor.size}`, so it needs exactly {tiles} here, but has {count}."
        size = ((armor.place("size"), "its size"),) if armor.entry.get("size") else ()
        yield Problem(node, message, armor.entry, related=size + changed_later(node, armor.entry), rule=rule)


@rule("")
def corpse_items(audit: Audit) -> Iterator[Problem]:
    """As in the game's own message, the entry at fault is the armor, wherever the change is to be made."""
    for armor in audit.ruleset.entries("armors").values():
        for position, name in enumerate(corpses_of(armor)):
            item = audit.model.items.get(name.text)
            if item is None:
                continue
            used = ((name, f"`{armor.id}` names it here"),)
            if position == 0 and item.battle_type != BattleType.CORPSE and is_known(item.entry, "battleType"):
                message = f"`{item.id}` is the corpse of `{armor.id}`, but does not have `battleType: 11`."
                if item.entry.get("battleType") and "CORPSE" not in item.id.upper():
                    # An item that is something else on purpose was more likely named by mistake.
                    related = ((item.place("battleType"), "its `battleType` is set here"),)
                    yield Problem(name, message, armor, related=related, rule="corpse-of-wrong-type")
                else:
                    node = item.entry.get("battleType") or item.entry.names[0]
                    yield Problem(node, message, armor, related=used, rule="corpse-of-wrong-type")
            elif position > 0 and is_recovered(item.entry) and (item.entry.whole or item.entry.get("recover")):
                message = f"`{item.id}` is a further part of the corpse of `{armor.id}`, but lacks `recover: false`."
                node = item.entry.get("recover") or item.entry.names[0]
                yield Problem(node, message, armor, related=used, rule="recoverable-corpse-part")
