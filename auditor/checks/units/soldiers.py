"""Soldier types, their bonuses and transformations, inventory sections and starting conditions."""

from collections.abc import Iterator
from dataclasses import replace

from auditor.lint.audit import Audit
from auditor.lint.places import changed_later, key_or_name
from auditor.lint.registry import rule
from auditor.ruleset.merged import Entry, Ruleset
from auditor.ruleset.shapes import entry_shapes
from auditor.syntax.nodes import Map, items_of, scalars_of
from auditor.syntax.problems import Problem, unset
from auditor.syntax.scalars import as_bool, as_int, as_text

_BRAVERY_STEP = 10
_BONUS_ORDER_STEP = 100
_CONDITIONS = ("allowsLiveSoldiers", "allowsWoundedSoldiers", "allowsDeadSoldiers")


@rule("soldier-without-names")
def soldier_without_names(audit: Audit) -> Iterator[Problem]:
    for soldier in audit.ruleset.entries("soldiers").values():
        files = scalars_of(soldier.get("soldierNames"))
        if soldier.whole and soldier.get("armor") and (not files or files[-1].text == "delete"):
            message = f"`{soldier.id}` is left with no `soldierNames`, so its recruits cannot be given names."
            yield Problem(files[-1] if files else soldier.names[0], message, entry=soldier)


@rule("inverted-stat-range", rests_on=unset("maxStats"))
def inverted_stat_range(audit: Audit) -> Iterator[Problem]:
    for soldier in audit.model.soldiers.values():
        highest = soldier.max_stats.by_key()
        for stat, low in soldier.min_stats.by_key().items():
            step = _BRAVERY_STEP if stat == "bravery" else 1
            choices = int(highest[stat] / step) - int(low / step) + 1
            # A recruit gets the lowest psi skill; it is not rolled.
            if choices > 0 or stat == "psiSkill" or not soldier.entry.whole:
                continue
            message = f"`{stat}` of `{soldier.id}` is {low} in `minStats`, but only {highest[stat]} in `maxStats`."
            related = ((soldier.place(f"maxStats.{stat}"), "the highest value is set here"),)
            problem = Problem(soldier.place(f"minStats.{stat}"), message, soldier.entry, related=related)
            if choices == 0:
                problem = replace(
                    problem, message=f"{message} The game crashes when it makes a recruit.", effect="crashes"
                )
            yield problem


@rule("repeated-bonus-order")
def repeated_bonus_order(audit: Audit) -> Iterator[Problem]:
    defaults = _default_bonus_orders(audit.ruleset)
    taken: dict[int, Entry] = {}
    for bonus in audit.ruleset.entries("soldierBonuses").values():
        order = as_int(bonus.get("listOrder")) if bonus.get("listOrder") else defaults.get(bonus.definitions[0])
        if order is None or (other := taken.setdefault(order, bonus)) is bonus:
            continue
        culprit, victim = (bonus, other) if bonus.get("listOrder") else (other, bonus)
        default = "" if victim.get("listOrder") else " by default"
        message = f"`{culprit.id}` has `listOrder: {order}`, which `{victim.id}` has too{default}."
        related = ((victim.place("listOrder"), f"`{victim.id}` is here"),)
        yield Problem(culprit.place("listOrder"), message, entry=culprit, related=related)


def _default_bonus_orders(ruleset: Ruleset) -> dict[Map, int]:
    """By the definition that makes a bonus. Those made before it count even if they are deleted since."""
    bonuses, loaded = ruleset.entries("soldierBonuses").values(), ruleset.loaded["soldierBonuses"]
    patches = {patch for bonus in bonuses for patch in bonus.definitions[1:]}
    made = [definition for definition in loaded if definition not in patches]
    firsts = {bonus.definitions[0] for bonus in bonuses}
    gone = [as_text(each.get("name") or each.get("new")) for each in made if each not in firsts]
    if not ruleset.complete or None in gone or len(set(gone)) < len(gone):
        return {}  # something is unread, or a deleted bonus may have been patched or made twice
    return {definition: position * _BONUS_ORDER_STEP for position, definition in enumerate(made, 1)}


@rule("transformation-for-nobody")
def transformation_for_nobody(audit: Audit) -> Iterator[Problem]:
    for project in audit.ruleset.entries("soldierTransformation").values():
        if not project.whole:
            continue
        if not items_of(project.get("allowedSoldierTypes")):
            node, lack = key_or_name(project, "allowedSoldierTypes"), "has no `allowedSoldierTypes`"
        elif not any(as_bool(project.get(key)) for key in _CONDITIONS):
            node, lack = project.names[-1], "allows neither live, wounded nor dead soldiers"
        else:
            continue
        message = f"`{project.id}` {lack}, so nobody can undergo it."
        yield Problem(node, message, entry=project, rests_on=unset("allowedSoldierTypes", *_CONDITIONS))


@rule("missing-move-cost")
def missing_move_cost(audit: Audit) -> Iterator[Problem]:
    sections = audit.ruleset.entries("invs")
    for section in sections.values():
        costs = section.get("costs")
        known = costs.by_key if isinstance(costs, Map) else {}
        missing = [other for other in sections.values() if other is not section and other.id not in known]
        if section.whole and missing:
            names = ", ".join(f"`{other.id}`" for other in missing)
            message = (
                f"`{section.id}` has no cost for moving an item to {names}. "
                "The game may crash when the player makes such a move."
            )
            node = key_or_name(section, "costs")
            yield Problem(node, message, entry=section, related=changed_later(node, *missing))


@rule("moved-key")
def moved_key(audit: Audit) -> Iterator[Problem]:
    for section, shape in entry_shapes().items():
        moved = {key: home for key, child in shape.properties.items() if (home := child.schema.get("x-moved-to"))}
        for entry in audit.ruleset.entries(section).values() if moved else ():
            keys = (key for layer in entry.layers for key, _ in layer.pairs if key.text in moved)
            for key in keys:
                message = f"`{key.text}` is no longer read in `{section}`. It belongs in `{moved[key.text]}`."
                yield Problem(key, message, entry=entry)
