"""Items that the game cannot use in the place that they are given."""

from collections.abc import Iterator

from auditor.checks.units.corpses import is_recovered
from auditor.lint.audit import Audit
from auditor.lint.places import changed_later
from auditor.lint.registry import rule
from auditor.model.items import BattleType, Item
from auditor.model.reading import as_name
from auditor.ruleset.reading import integer, is_known, name_at, whole_entries
from auditor.syntax.nodes import Map, pairs_of
from auditor.syntax.problems import Problem, unset

_SPECIAL_WEAPONS = {"armors": ("specialWeapon", "selfDestructItem"), "units": ("meleeWeapon", "psiWeapon")}
_LOADOUTS = ("itemSets", "extraRandomItems", "builtInWeapons", "builtInWeaponSets", "weapons", "spawnItem")


@rule("special-weapon-needs-clip")
def special_weapon_needs_clip(audit: Audit) -> Iterator[Problem]:
    """That of a soldier type is refused at loading, which is `weapon-without-ammo`."""
    for section, keys in _SPECIAL_WEAPONS.items():
        for owner in audit.ruleset.entries(section).values():
            for key in keys:
                name = name_at(owner, key)
                item = audit.model.items.get(name.text) if name else None
                if name and item and item.is_weapon and item.clip_size == 0 and is_known(item.entry, "clipSize"):
                    who = "a wearer" if section == "armors" else "the unit"
                    message = (
                        f"`{item.id}` is the `{key}` of `{owner.id}`, but has no `clipSize` of its own. "
                        f"The game crashes when {who} enters a battle."
                    )
                    cause = f"`{item.id}` has no `clipSize`"
                    yield Problem(name, message, owner, related=changed_later(name, item.entry), cause=cause)


@rule("corpse-in-loadout")
def corpse_in_loadout(audit: Audit) -> Iterator[Problem]:
    for use in audit.references:
        item = audit.model.items.get(as_name(use.node) or "") if use.key in _LOADOUTS else None
        if item and item.battle_type == BattleType.CORPSE and _is_loot(item):
            message = (
                f"`{use.key}` hands out `{item.id}`, which is a corpse but not the body of any unit. "
                "The game crashes at the debriefing if it is recovered."
            )
            for name in use.places:
                yield Problem(name, message, related=changed_later(name, item.entry), cause=f"`{item.id}` is a corpse")


def _is_loot(item: Item) -> bool:
    return item.entry.whole and is_recovered(item.entry) and not item.fixed_weapon


@rule("condition-without-item")
def condition_without_item(audit: Audit) -> Iterator[Problem]:
    for effects in whole_entries(audit.ruleset, "enviroEffects"):
        for side, condition in pairs_of(effects.get("environmentalConditions")):
            if isinstance(condition, Map) and _strikes(condition) and not as_name(condition.get("weaponOrAmmo")):
                message = (
                    f"The condition of `{effects.id}` for `{side.text}` has no `weaponOrAmmo` to take its damage from. "
                    "The game crashes on the first turn in which it applies."
                )
                yield Problem(side, message, effects, rests_on=unset("weaponOrAmmo"))


def _strikes(condition: Map) -> bool:
    has_turns = max(integer(condition, "firstTurn", 1), 1) <= integer(condition, "lastTurn", 1000)
    return has_turns and integer(condition, "globalChance", 100) > 0 and integer(condition, "chancePerTurn") > 0
