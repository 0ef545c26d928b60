"""Values that the game reads and then overwrites with those of another key."""

from collections.abc import Iterator

from auditor.lint.audit import Audit
from auditor.lint.places import key_or_name
from auditor.lint.registry import rule
from auditor.model.items import BattleType
from auditor.ruleset.merged import Entry
from auditor.syntax.nodes import Map, Node, Scalar, Seq, items_of, pairs_of
from auditor.syntax.problems import Problem
from auditor.syntax.scalars import as_bool, as_int
from auditor.words import listed

_ACTIONS = ("Aimed", "Snap", "Auto", "Melee", "Use", "Throw", "Prime", "Unprime", "MindControl", "Panic")
_FILTERS = ("Armors", "Vehicles", "Items", "ItemCategories", "Craft", "SoldierTypes")
# By section: a key, and the key that wins over it in the same definition.
_RIVALS = {
    "items": (
        *((f"tu{action}", f"cost{action}.time") for action in _ACTIONS),
        ("confAuto.shots", "autoShots"),
        ("blastRadius", "damageAlter.FixRadius"),
        ("flatRate", "flatUse.time"),
        ("psiTargetMatrix", "targetMatrix"),
        ("compatibleAmmo", "ammo.0.compatibleAmmo"),
        ("tuLoad", "ammo.0.tuLoad"),
        ("tuUnload", "ammo.0.tuUnload"),
        ("strengthApplied", "damageBonus"),
    ),
    "armors": (("corpseBattle", "corpseItem"), ("loftempsSet", "loftemps")),
    "skills": (("tuUse", "costUse.time"),),
}


@rule("overridden-key")
def overridden_key(audit: Audit) -> Iterator[Problem]:
    yield from _lost_in_one_definition(audit)
    yield from _lost_lists(audit)


def _lost_in_one_definition(audit: Audit) -> Iterator[Problem]:
    for section, rivals in _RIVALS.items():
        paths = [(loser.split("."), winner.split(".")) for loser, winner in rivals]
        for entry in audit.ruleset.entries(section).values():
            for layer in entry.layers:
                for loser, winner in paths:
                    if loser[0] in layer.by_key and winner[0] in layer.by_key:
                        yield from _overridden(entry, layer, loser, winner)


def _overridden(entry: Entry, layer: Map, loser: list[str], winner: list[str]) -> Iterator[Problem]:
    key, lost, won = layer.key(*loser), layer.get(*loser), layer.get(*winner)
    if key and lost and won and _conflict(key.text, lost, won):
        yield _problem(entry, key, ".".join(loser), ".".join(winner), won)


def _lost_lists(audit: Audit) -> Iterator[Problem]:
    """These lose whichever definition comes first."""
    for condition in audit.ruleset.entries("startingConditions").values():
        for kind in _FILTERS:
            yield from _both_filled(condition, f"allowed{kind}", f"forbidden{kind}")
    for race in audit.ruleset.entries("alienRaces").values():
        latest = next((layer for layer in reversed(race.layers) if "members" in layer.by_key), None)
        # Beside `membersRandom`, or before it, `members` is the usual fallback for the engine without OXCE.
        if latest and not any("membersRandom" in layer.by_key for layer in race.layers[race.layers.index(latest) :]):
            yield from _both_filled(race, "members", "membersRandom")


def _both_filled(entry: Entry, loser: str, winner: str) -> Iterator[Problem]:
    if items_of(entry.get(loser)) and items_of(entry.get(winner)):
        yield _problem(entry, key_or_name(entry, loser), loser, winner, entry.place(winner))


def _problem(entry: Entry, key: Node, loser: str, winner: str, won: Node) -> Problem:
    message = f"`{loser}` of `{entry.id}` has no effect, because `{winner}` wins over it."
    return Problem(key, message, entry=entry, related=((won, "the game uses this"),))


def _conflict(key: str, lost: Node, won: Node) -> bool:
    if key == "strengthApplied":
        return bool(as_bool(lost)) and isinstance(won, Map) and "strength" not in won.by_key
    if isinstance(won, Seq) and won.tag:
        return False  # it edits the other list
    return bool(_texts(lost)) and _texts(lost) != _texts(won)


def _texts(node: Node) -> list[str]:
    return [node.text] if isinstance(node, Scalar) else [text for item in items_of(node) for text in _texts(item)]


@rule("discarded-damage-alter")
def discarded_damage_alter(audit: Audit) -> Iterator[Problem]:
    for item in audit.ruleset.entries("items").values():
        if len(item.layers) > 1:
            yield from _discarded(item, "damageType", "damageAlter")
            yield from _discarded(item, "meleeType", "meleeAlter")


def _discarded(item: Entry, type_key: str, alter_key: str) -> Iterator[Problem]:
    changes: list[Scalar] = []  # the keys that have changed the preset since it was last loaded
    for layer in item.layers:
        reset = _resetting_key(layer, type_key)
        # A definition with changes of its own starts afresh on purpose.
        if reset and changes and alter_key not in layer.by_key and not _departs_from_template(layer, type_key, changes):
            lost = listed(key.text for key in changes)
            message = f"`{reset.text}` loads a preset anew, so `{item.id}` loses {lost} of its earlier `{alter_key}`."
            yield Problem(reset, message, item, related=((changes[0], "set here, and lost"),))
        changes = ([] if reset else changes) + [key for key, _ in pairs_of(layer.by_key.get(alter_key))]


def _departs_from_template(layer: Map, type_key: str, changes: list[Scalar]) -> bool:
    """Whether the changes came with a `refNode` of another type of damage, for which they were meant."""
    templates = []
    template = layer.by_key.get("refNode")
    while isinstance(template, Map) and template not in templates:
        templates.append(template)
        template = template.by_key.get("refNode")
    inherited = {key for block in templates for _, value in block.pairs for key, _ in pairs_of(value)}
    theirs = next((block.by_key[type_key] for block in templates if type_key in block.by_key), None)
    own = layer.by_key.get(type_key)
    return inherited.issuperset(changes) and own is not None and theirs is not None and as_int(own) != as_int(theirs)


def _resetting_key(layer: Map, type_key: str) -> Scalar | None:
    """Any `battleType` loads the melee preset, and that of a corpse the explosive one too."""
    if type_key in layer.by_key:
        return layer.key(type_key)
    battle_type = as_int(layer.by_key.get("battleType"))
    if battle_type is not None and (type_key == "meleeType" or battle_type == BattleType.CORPSE):
        return layer.key("battleType")
    return None
