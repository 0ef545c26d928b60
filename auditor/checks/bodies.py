"""What the game demands of armors and units when it links them: corpses, shapes, heights and captives."""

from collections.abc import Iterator

from auditor.checks.causes import changed_later, key_or_name
from auditor.checks.context import Audit, check
from auditor.checks.orphans import lost_patch_hint
from auditor.loading.nodes import Node, Scalar, Seq, scalars_of
from auditor.loading.problems import Problem
from auditor.loading.ruleset import Entry
from auditor.loading.scalars import as_bool, as_int
from auditor.model.armors import Armor
from auditor.model.items import BattleType
from auditor.model.reading import as_name, is_null
from auditor.model.units import Unit

MAX_HEIGHT = 25
_CIVILIAN_KEYS = ("civilianTypes", "civiliansByType")


def _last_written(armor: Entry, single: str, listed: str) -> tuple[Node, Node] | None:
    """The key and value in force, where a key for one value wins over a key for a list in the same definition."""
    for layer in reversed(armor.layers):
        for name in (single, listed):
            if name in layer.by_key:
                return layer.key(name) or layer, layer.by_key[name]
    return None


def _corpses(armor: Entry) -> list[Scalar]:
    _, value = _last_written(armor, "corpseItem", "corpseBattle") or (None, None)
    return [value] if isinstance(value, Scalar) else scalars_of(value)


def _recovered(item: Entry) -> bool:
    return as_bool(item.get("recover")) is not False


@check
def armor_parts(audit: Audit) -> Iterator[Problem]:
    for armor in audit.model.armors.values():
        entry = armor.entry
        if not entry.whole:
            continue
        corpses = _last_written(entry, "corpseItem", "corpseBattle")
        shapes = _last_written(entry, "loftemps", "loftempsSet")
        if corpses is None:
            message = f"`{armor.id}` has no `corpseBattle`, which every armor needs.{lost_patch_hint(audit, entry)}"
            yield Problem("armor-without-corpse", entry.names[0], message, entry=entry)
        else:
            yield from _one_for_each_tile("wrong-corpse-count", armor, *corpses)
        if shapes:
            yield from _one_for_each_tile("wrong-loftemps-count", armor, *shapes)
        elif corpses:
            message = f"`{armor.id}` has no `loftempsSet`, which every armor needs."
            yield Problem("wrong-loftemps-count", entry.names[0], message, entry=entry)


def _one_for_each_tile(rule: str, armor: Armor, key: Node, value: Node) -> Iterator[Problem]:
    is_list_key = isinstance(key, Scalar) and key.text in ("corpseBattle", "loftempsSet")
    if is_list_key != isinstance(value, Seq):
        return  # a wrong type, which is reported as such
    count, tiles = len(value.items) if isinstance(value, Seq) else 1, armor.size**2
    if count != tiles:
        message = f"`{armor.id}` has `size: {armor.size}`, so it needs exactly {tiles} here, but has {count}."
        yield Problem(rule, key, message, entry=armor.entry, related=changed_later(key, armor.entry))


@check
def corpse_items(audit: Audit) -> Iterator[Problem]:
    for armor in audit.model.armors.values():
        for position, name in enumerate(_corpses(armor.entry)):
            item = audit.model.items.get(name.text)
            if item is None or not item.entry.whole:
                continue
            used = ((name, f"`{armor.id}` names it here"),)
            if position == 0 and item.battle_type != BattleType.CORPSE:
                message = f"`{item.id}` is the corpse of `{armor.id}`, but does not have `battleType: 11`."
                if item.entry.get("battleType"):
                    # An item that is something else on purpose was more likely named by mistake.
                    related = ((item.place("battleType"), "its `battleType` is set here"),)
                    yield Problem("corpse-of-wrong-type", name, message, entry=armor.entry, related=related)
                else:
                    yield Problem("corpse-of-wrong-type", item.entry.names[0], message, item.entry, related=used)
            elif position > 0 and _recovered(item.entry):
                message = f"`{item.id}` is a further part of the corpse of `{armor.id}`, but lacks `recover: false`."
                yield Problem("recoverable-corpse-part", item.place("recover"), message, item.entry, related=used)


@check
def unit_without_armor(audit: Audit) -> Iterator[Problem]:
    for section in ("units", "soldiers"):
        for entry in audit.ruleset.entries(section).values():
            if entry.whole and entry.get("armor") is None:
                message = f"`{entry.id}` has no `armor`.{lost_patch_hint(audit, entry)}"
                yield Problem("unit-without-armor", entry.names[0], message, entry=entry)


@check
def unit_too_tall(audit: Audit) -> Iterator[Problem]:
    """The game checks after each definition, so a later correction does not help."""
    for unit in audit.ruleset.entries("units").values():
        heights = {"standHeight": 0, "floatHeight": 0}
        for layer in unit.layers:
            written = {key: value for key in heights if (value := as_int(layer.by_key.get(key))) is not None}
            heights |= written
            if written and (total := sum(heights.values())) > MAX_HEIGHT:
                message = f"`standHeight` and `floatHeight` of `{unit.id}` add up to {total}; the most is {MAX_HEIGHT}."
                yield Problem("unit-too-tall", layer.by_key[next(iter(written))], message, entry=unit)


@check
def captives(audit: Audit) -> Iterator[Problem]:
    friends = _never_hostile(audit)
    for unit in audit.model.units.values():
        entry, armor = unit.entry, audit.model.armors.get(unit.armor)
        corpses = _corpses(armor.entry) if armor else []
        corpse = audit.ruleset.entries("items").get(corpses[0].text) if corpses else None
        if not (armor and corpse and corpse.whole and armor.entry.whole and entry.whole) or unit.spawn_unit:
            continue
        capturable = as_bool(entry.get("capturable")) is not False and _recovered(corpse)
        if capturable and unit.id not in friends and _lacks_captive_item(audit, unit):
            message = f"`{unit.id}` can be captured, but no item stands for it alive. The game crashes on capture."
            node = key_or_name(entry, "liveAlien") if entry.get("liveAlien") else entry.names[0]
            deletion = audit.ruleset.deleted.get(("items", unit.id))
            related = ((deletion, "its item is deleted here"),) if deletion else ()
            yield Problem("capturable-without-item", node, message, entry=entry, related=related)


def _lacks_captive_item(audit: Audit, unit: Unit) -> bool:
    if as_name(unit.entry.get("civilianRecoveryType")):
        return False
    named = unit.entry.get("liveAlien")
    if named is None or is_null(named):
        return unit.id not in audit.model.items and not audit.ruleset.might_mention(unit.id)
    return as_name(named) == ""


def _never_hostile(audit: Audit) -> set[str]:
    """The units that are only ever placed as civilians, whom nobody captures."""
    uses = [
        (use.key, use.node.text)
        for use in audit.references
        if isinstance(use.node, Scalar) and use.shape.schema["x-refers-to"] == "units"
    ]
    civilian = {name for key, name in uses if key in _CIVILIAN_KEYS}
    return civilian - {name for key, name in uses if key not in _CIVILIAN_KEYS}
