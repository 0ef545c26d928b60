"""What becomes of a unit after a battle: a corpse, a captive or a recruit. After `DebriefingState`."""

from collections.abc import Iterator

from auditor.campaign.graph import ENEMY, NEVER, NOBODY, PRISON, Facts, Way, on
from auditor.campaign.loot import recovered
from auditor.campaign.reading import itself, named, text, under
from auditor.campaign.soldiers import soldier_as_written
from auditor.ruleset.merged import Entry, Ruleset
from auditor.ruleset.reading import flag, integer
from auditor.syntax.nodes import items_of, pairs_of
from auditor.syntax.scalars import as_text

_FOR_A_CORPSE = ("recover", "recoverCorpse")


def _on_the_ground(armor: Entry) -> Facts:
    return under(on(NOBODY, "items"), armor, "corpseItem", "corpseBattle")


def _in_the_stores(armor: Entry) -> Facts:
    """A definition that names the corpse on the ground resets `corpseGeo` to that."""
    name = None
    for layer in armor.layers:
        keys = layer.by_key
        name = keys.get("corpseGeo") or keys.get("corpseItem") or next(iter(items_of(keys.get("corpseBattle"))), name)
    return named("items", name)


def _left_behind(ruleset: Ruleset, parts: Facts, keys: tuple[str, ...]) -> Facts:
    """A need that is never met, if each part of a body has one of these keys set to false."""
    never: Facts = {}
    for _, name in parts:
        part = ruleset.entries("items").get(name)
        key = next((key for key in keys if part and not flag(part, key, True)), None)
        if part is None or key is None:
            return {}
        never = never or {(NEVER, f"its corpse `{name}` has `{key}: false`"): part.place(key)}
    return never


def corpse_ways(ruleset: Ruleset, armor: Entry, in_battle: Facts) -> Iterator[Way]:
    parts, corpse = _on_the_ground(armor), recovered(ruleset, _in_the_stores(armor))
    if never := _left_behind(ruleset, parts, _FOR_A_CORPSE):
        yield Way("the remains of {}", armor, in_battle, parts)
        yield Way("the remains of {}", armor, in_battle | never, corpse)
    else:
        yield Way("the remains of {}", armor, in_battle, parts | corpse)


def survivor_ways(ruleset: Ruleset, unit: Entry, side: str, in_battle: Facts) -> Iterator[Way]:
    """After `recoverAlien` and `recoverCivilian`."""
    items = ruleset.entries("items")
    written = unit.get("liveAlien")
    captive = items.get(unit.id if written is None or as_text(written) == "\0" else text(unit, "liveAlien"))
    if captive and side in (ENEMY, NOBODY):
        armor = ruleset.entries("armors").get(text(unit, "armor"))
        needs = in_battle | (_left_behind(ruleset, _on_the_ground(armor), ("recover",)) if armor else {})
        needs |= {} if pairs_of(captive.get("recoveryTransformations")) else _prison(captive)
        gives = recovered(ruleset, {("items", captive.id): written or unit.names[-1]})
        if flag(unit, "capturable", True):
            yield Way("taken alive as {}", unit, needs, gives)
        else:
            # The game does not ask whether a unit is `capturable` when it is led to the craft under mind control.
            yield Way("not judged, as only mind control may bring {} home alive", unit, needs, gives, assumed=True)
    if (name := text(unit, "civilianRecoveryType")) and not (captive and side == ENEMY):
        needs, gives = in_battle, under("items", unit, "civilianRecoveryType")
        if name in ruleset.entries("soldiers"):
            gives = under("soldiers", unit, "civilianRecoveryType")
            gives |= soldier_as_written(ruleset, unit.get("spawnedSoldier"))
        elif name in items and flag(items[name], "liveAlien"):
            needs = in_battle | _prison(items[name])
        else:
            gives = recovered(ruleset, gives)
        yield Way("rescued as {}", unit, needs, gives)


def _prison(captive: Entry) -> Facts:
    return {(PRISON, str(integer(captive, "prisonType"))): captive.place("prisonType")}


def execution_ways(ruleset: Ruleset) -> Iterator[Way]:
    """A captive that is killed in its cell, or (with the option `retainCorpses`) in the laboratory, leaves a corpse."""
    for unit in ruleset.entries("units").values():
        captive = ruleset.entries("items").get(unit.id)
        if captive and flag(captive, "liveAlien") and (armor := ruleset.entries("armors").get(text(unit, "armor"))):
            corpse = _in_the_stores(armor)
            if not _left_behind(ruleset, corpse, _FOR_A_CORPSE):
                yield Way("the corpse of the captive {}", unit, itself(captive), corpse)
