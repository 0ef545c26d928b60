"""Who can wear each armor."""

from collections import defaultdict
from collections.abc import Iterator

from auditor.assets.name_lists import Look
from auditor.checks.assets.art import name_lists
from auditor.lint.audit import Audit, fact
from auditor.ruleset.merged import Entry, Ruleset
from auditor.ruleset.reading import find, find_all, lacks, name_at, weighted
from auditor.syntax.nodes import Node, pairs_of, scalars_of
from auditor.syntax.scalars import as_text


@fact
def wearers(audit: Audit) -> dict[Entry, list[Entry]]:
    """The soldier types and units, for each armor that has any."""
    ruleset = audit.ruleset
    found: dict[Entry, dict[Entry, None]] = defaultdict(dict)
    for name, wearer in _ways_to_wear(ruleset):
        if armor := find(ruleset, "armors", name):
            found[armor][wearer] = None
    for effects in ruleset.entries("enviroEffects").values():
        for before, after in pairs_of(effects.get("armorTransformations")):
            if (old := find(ruleset, "armors", before)) and (new := find(ruleset, "armors", after)):
                found[new] |= {wearer: None for wearer in found[old] if wearer.section == "soldiers"}
    return {armor: list(some) for armor, some in found.items() if some}


def soldiers_in(audit: Audit, armor: Entry) -> list[Entry]:
    return [wearer for wearer in wearers(audit).get(armor, ()) if wearer.section == "soldiers"]


def sure_looks(audit: Audit, armor: Entry) -> dict[Look, Entry]:
    """The genders and looks that its wearers surely can have, each with a soldier type that has it."""
    soldiers = reversed(soldiers_in(audit, armor))
    return {look: soldier for soldier in soldiers for look in name_lists(audit).looks(soldier) or ()}


def _ways_to_wear(ruleset: Ruleset) -> Iterator[tuple[Node | None, Entry]]:
    """The name of an armor, and who can get into it."""
    soldiers = ruleset.entries("soldiers")
    for wearer in (*soldiers.values(), *ruleset.entries("units").values()):
        yield wearer.get("armor"), wearer
    for armor in ruleset.entries("armors").values():
        if as_text(armor.get("storeItem")) == "STR_NONE" or find(ruleset, "items", armor.get("storeItem")):
            allowed = find_all(ruleset, "soldiers", scalars_of(armor.get("units")))
            yield from (
                (armor.names[0], soldier) for soldier in (soldiers.values() if lacks(armor, "units") else allowed)
            )
    for project in ruleset.entries("soldierTransformation").values():
        new_type = name_at(project, "producedSoldierType")
        types = [new_type] if new_type else scalars_of(project.get("allowedSoldierTypes"))
        yield from ((project.get("producedSoldierArmor"), soldier) for soldier in find_all(ruleset, "soldiers", types))
    for condition in ruleset.entries("startingConditions").values():
        for soldier_type, weights in pairs_of(condition.get("defaultArmor")):
            if soldier := find(ruleset, "soldiers", soldier_type):
                yield from ((name, soldier) for name in weighted(weights))
