"""Craft and their weapons."""

from collections.abc import Iterator

from auditor.checks.patches import lost_patch_hint
from auditor.lint.audit import Audit
from auditor.lint.places import changed_later, key_or_name
from auditor.lint.registry import rule
from auditor.ruleset.merged import Entry
from auditor.ruleset.reading import find_whole, lacks_item, sure_integer, whole_entries
from auditor.syntax.problems import Problem

_CAPACITY_LIMITS = {"soldiers": "maxUnitsLimit", "vehicles": "maxHWPUnitsLimit"}
_CANNON_ROUND, _FIRST_BEAM = 2, 4  # values of `projectileType`
_SLOW_SPEED, _SHORT_RANGE = 4, 10  # where the game logs its own warning


@rule("bad-craft-capacity")
def bad_craft_capacity(audit: Audit) -> Iterator[Problem]:
    for craft in audit.ruleset.entries("crafts").values():
        for key, limit_key in _CAPACITY_LIMITS.items():
            room, limit = sure_integer(craft, key), sure_integer(craft, limit_key, -1)
            if room is not None and room < 0:
                message = f"`{key}` of `{craft.id}` is {room}, but cannot be negative."
            elif room is not None and limit is not None and 0 <= limit < room:
                message = f"`{key}` of `{craft.id}` is {room}, which is above its `{limit_key}` of {limit}."
            else:
                continue
            related = ((craft.place(limit_key), "the limit is set here"),) if craft.get(limit_key) else ()
            yield Problem(craft.place(key), message, entry=craft, related=related)


@rule("bad-craft-weapon")
def bad_craft_weapon(audit: Audit) -> Iterator[Problem]:
    for weapon in whole_entries(audit.ruleset, "craftWeapons"):
        if lacks_item(weapon, "launcher"):
            yield _refused(weapon, "launcher", f"has no `launcher`.{lost_patch_hint(audit, weapon)}")
        if (speed := _missile_speed(weapon)) is not None and speed <= 0:
            complaint = "deals damage and is no beam, so it needs a `projectileSpeed` above 0."
            yield _refused(weapon, "projectileSpeed", complaint)
        if sure_integer(weapon, "ammoMax") and (rate := sure_integer(weapon, "rearmRate", 1)) is not None:
            clip = find_whole(audit.ruleset, "items", weapon.get("clip"))
            if rate <= 0:
                yield _refused(weapon, "rearmRate", "has `ammoMax`, so it needs a `rearmRate` above 0.")
            elif clip and (size := sure_integer(clip, "clipSize") or 0) > rate:
                complaint = f"has a `rearmRate` of {rate}, which is below the `clipSize` of {size} of `{clip.id}`."
                yield _refused(weapon, "rearmRate", complaint, clip)


@rule("slow-missile")
def slow_missile(audit: Audit) -> Iterator[Problem]:
    for weapon in whole_entries(audit.ruleset, "craftWeapons"):
        speed, reach = _missile_speed(weapon) or 0, sure_integer(weapon, "range") or 0
        if 0 < speed <= _SLOW_SPEED and reach > _SHORT_RANGE:
            node = weapon.place("projectileSpeed")
            message = f"At a `range` of {reach}, a `projectileSpeed` of {speed} seems to stand still or fly backwards."
            yield Problem(node, message, entry=weapon, related=changed_later(node, weapon))


def _missile_speed(weapon: Entry) -> int | None:
    """None for a beam, and for equipment that deals no damage."""
    kind = sure_integer(weapon, "projectileType", _CANNON_ROUND)
    if kind is None or kind >= _FIRST_BEAM or (sure_integer(weapon, "damage") or 0) <= 0:
        return None
    return sure_integer(weapon, "projectileSpeed")


def _refused(weapon: Entry, key: str, complaint: str, *others: Entry) -> Problem:
    node = key_or_name(weapon, key)
    return Problem(node, f"`{weapon.id}` {complaint}", entry=weapon, related=changed_later(node, weapon, *others))
