"""Enemies that are taken alive, and the items that stand for them."""

from collections.abc import Iterator

from auditor.checks.units.corpses import corpses_of, is_recovered
from auditor.lint.audit import Audit, fact
from auditor.lint.places import key_or_name
from auditor.lint.registry import rule
from auditor.model.items import ZOMBIES_BY_VICTIM
from auditor.model.reading import as_name, is_null
from auditor.model.units import Unit
from auditor.ruleset.merged import Entry
from auditor.ruleset.reading import (
    find_whole,
    flag,
)
from auditor.ruleset.shapes import entry_shapes
from auditor.ruleset.versions import engine_fork
from auditor.syntax.nodes import Node, Scalar, items_of, pairs_of, scalars_of
from auditor.syntax.problems import Problem, unset
from auditor.syntax.scalars import as_bool, as_int

_HOSTILE = 1  # the faction


@rule("capturable-without-item")
def capturable_without_item(audit: Audit) -> Iterator[Problem]:
    lacking = [unit for unit in audit.model.units.values() if _lacks_captive_item(audit, unit)]
    lacking = [unit for unit in lacking if _is_capturable(audit, unit) and not _has_keys_of_fork(audit, unit)]
    for unit in lacking:
        entry = unit.entry
        if placing := _enemies(audit).get(unit.id):
            message = (
                f"`{unit.id}` can be captured, but no item stands for it alive. "
                "The game crashes at the debriefing after a capture."
            )
            node = key_or_name(entry, "liveAlien") if entry.get("liveAlien") else entry.names[0]
            causes = (
                (audit.ruleset.deleted.get(("items", unit.id)), "its item is deleted here"),
                (placing, "it is an enemy here"),
            )
            related = tuple((cause, words) for cause, words in causes if cause)
            yield Problem(node, message, entry=entry, related=related, rests_on=unset("liveAlien", "capturable"))


@rule("captive-never-recovered")
def captive_never_recovered(audit: Audit) -> Iterator[Problem]:
    """Units often share a live item, so one that can be captured is enough."""
    ruleset = audit.ruleset
    by_item: dict[Entry, list[Unit]] = {}
    for unit in audit.model.units.values() if ruleset.complete else ():
        written = unit.entry.get("liveAlien")
        item = ruleset.entries("items").get(unit.id if written is None or is_null(written) else as_name(written) or "")
        if item and flag(item, "liveAlien") and not flag(item, "fixedWeapon"):
            by_item.setdefault(item, []).append(unit)
    for item, units in by_item.items():
        hindrances = [_hindrance(audit, unit) for unit in units]
        if all(hindrances) and (hindrance := hindrances[0]) and any(unit.id in _enemies(audit) for unit in units):
            unit, (node, reason) = units[0], hindrance
            message = f"The item `{item.id}` stands for `{unit.id}` alive, but is never won in battle, as {reason}."
            yield Problem(
                node, message, unit.entry, related=((item.names[-1], "the item"), (unit.entry.names[-1], "the unit"))
            )


def _hindrance(audit: Audit, unit: Unit) -> tuple[Node, str] | None:
    """Why a unit is never brought home. One that turns into another can still be, if it surrenders."""
    if unit.spawn_unit:
        return None
    if not flag(unit.entry, "capturable", True):
        return unit.entry.place("capturable"), "the unit has `capturable: false`"
    corpse = _corpse(audit, unit)
    if corpse and not is_recovered(corpse):
        return corpse.place("recover"), f"its corpse `{corpse.id}` has `recover: false`"
    return None


def _corpse(audit: Audit, unit: Unit) -> Entry | None:
    armor = find_whole(audit.ruleset, "armors", unit.entry.get("armor"))
    return find_whole(audit.ruleset, "items", next(iter(corpses_of(armor)), None)) if armor else None


def _lacks_captive_item(audit: Audit, unit: Unit) -> bool:
    if not unit.entry.whole or as_name(unit.entry.get("civilianRecoveryType")):
        return False
    written = unit.entry.get("liveAlien")
    if written is None or is_null(written):
        return unit.id not in audit.model.items and not audit.ruleset.might_mention(unit.id)
    return as_name(written) == ""


def _has_keys_of_fork(audit: Audit, unit: Unit) -> bool:
    """Another engine may have its own way to take captives."""
    has_own_keys = not unit.entry.merged.by_key.keys() <= entry_shapes()["units"].properties.keys()
    return has_own_keys and engine_fork(audit.ruleset.mod_of(unit.entry.names[-1])) is not None


def _is_capturable(audit: Audit, unit: Unit) -> bool:
    return not unit.spawn_unit and _corpse(audit, unit) is not None and not _hindrance(audit, unit)


@fact
def _enemies(audit: Audit) -> dict[str, Scalar]:
    """The units that fight against the player in a battle that has a debriefing, each with a place that says so."""
    return {name.text: name for name in _names_of_enemies(audit) if isinstance(name, Scalar)}


def _names_of_enemies(audit: Audit) -> Iterator[Node | None]:
    ruleset, final = audit.ruleset, _races_of_the_last_battle(audit)
    for race in ruleset.entries("alienRaces").values():
        if race.id not in final and not (ruleset.might_mention("finalDestination") and ruleset.might_mention(race.id)):
            drawn = [name for rank in items_of(race.get("membersRandom")) for name in scalars_of(rank)]
            yield from drawn or scalars_of(race.get("members"))
    yield from (use.node for use in audit.references if use.key == "customUnitType")
    yield from (unit.get("spawnUnit") for unit in ruleset.entries("units").values())
    for item in ruleset.entries("items").values():
        written = item.merged.by_key
        if as_int(written.get("spawnUnitFaction")) == _HOSTILE:
            yield written.get("spawnUnit")
        if "zombieUnit" in written and as_int(written.get("zombieUnitFaction")) in (None, _HOSTILE):
            yield written["zombieUnit"]
            yield from (name for key in ZOMBIES_BY_VICTIM for _, name in pairs_of(written.get(key)))


def _races_of_the_last_battle(audit: Audit) -> set[str]:
    """Those that appear nowhere else. That battle ends the game, so nobody is brought home from it."""
    stages: set[Entry] = set()
    for deployment in audit.ruleset.entries("alienDeployments").values():
        stage = deployment if as_bool(deployment.get("finalDestination")) else None
        while stage and stage not in stages:
            stages.add(stage)
            stage = find_whole(audit.ruleset, "alienDeployments", stage.get("nextStage"))
    last = {race for stage in stages if isinstance(race := stage.get("race"), Scalar)}
    uses = [use for use in audit.references if use.shape.schema["x-refers-to"] == "alienRaces"]
    elsewhere = {use.node.text for use in uses if isinstance(use.node, Scalar) and not last.issuperset(use.places)}
    return {race.text for race in last} - elsewhere
