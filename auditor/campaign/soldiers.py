"""Soldiers: their armors, transformations, medals, bonuses and skills."""

from auditor.campaign.graph import ANY_BATTLE, ANY_SOLDIER, PLAYER, UNDERGONE, Facts, Timing, Way, on, one_of
from auditor.campaign.reading import itself, requirements, under
from auditor.ruleset.merged import Entry, Ruleset
from auditor.syntax.nodes import Map, Node, maps_of, pairs_of
from auditor.syntax.scalars import as_text

WORN = on(PLAYER, "armors")


def wearing(ruleset: Ruleset, armors: Facts) -> Facts:
    """A soldier who comes in an armor can take it off, which puts its item in the stores."""
    gives = dict(armors)
    for (_, name), node in armors.items():
        if armor := ruleset.entries("armors").get(name):
            gives |= dict.fromkeys(under("items", armor, "storeItem"), node)
    return gives


def soldier_as_written(ruleset: Ruleset, block: Node | None) -> Facts:
    """What a soldier of the starting base, or a `spawnedSoldier`, comes with."""
    if not isinstance(block, Map):
        return {}
    gives = wearing(ruleset, under(WORN, block, "armor", "replacedArmor", "transformedArmor"))
    gives |= under("soldierBonuses", block, "transformationBonuses", "randomTransformationBonuses")
    gives |= under(UNDERGONE, block, "previousTransformations")
    for medal in maps_of(block.get("diary", "commendations")):
        gives |= under("commendations", medal, "commendationName")
    return gives


def soldier_ways(ruleset: Ruleset) -> list[Way]:
    ways: list[Way] = []
    for soldier in ruleset.entries("soldiers").values():
        gives = wearing(ruleset, under(WORN, soldier, "armor")) | under(on(PLAYER, "items"), soldier, "specialWeapon")
        gives |= soldier_as_written(ruleset, soldier.get("spawnedSoldier")) | under("skills", soldier, "skills")
        gives[ANY_SOLDIER] = soldier.names[-1]
        ways.append(Way("part of the soldier type {}", soldier, itself(soldier), gives, Timing.AT_ONCE))
    for armor in ruleset.entries("armors").values():
        if as_text(armor.get("storeItem")) == "STR_NONE" or under("items", armor, "storeItem"):
            needs = under("items", armor, "storeItem") | under("research", armor, "requires")
            needs |= under("commendations", armor, "requiresAward") | under("soldierBonuses", armor, "requiresBonus")
            needs |= one_of(under("soldiers", armor, "units")) or {ANY_SOLDIER: armor.names[-1]}
            ways.append(Way("put on by a soldier", armor, needs, itself(armor, WORN)))
    for medal in ruleset.entries("commendations").values():
        needs = (
            under("research", medal, "requires")
            | one_of(under("soldiers", medal, "units"))
            | {ANY_BATTLE: medal.names[-1]}
        )
        ways.append(Way("earned in battle", medal, needs, itself(medal)))
        if bonuses := under("soldierBonuses", medal, "soldierBonusTypes"):
            ways.append(Way("granted by the medal {}", medal, itself(medal), bonuses))
    for project in ruleset.entries("soldierTransformation").values():
        ways += _transformation(ruleset, project)
    return ways


def _transformation(ruleset: Ruleset, project: Entry) -> list[Way]:
    """One that allows no soldier at all has a rule of its own, and counts as possible here."""
    needs = requirements(project) | under("items", project, "requiredItems")
    needs |= one_of(under("soldiers", project, "allowedSoldierTypes"))
    needs |= under(UNDERGONE, project, "requiredPreviousTransformations")
    needs |= {("commendations", name.text): name for name, _ in pairs_of(project.get("requiredCommendations"))}
    gives = under("items", project, "producedItem") | under("soldiers", project, "producedSoldierType")
    gives |= wearing(ruleset, under(WORN, project, "producedSoldierArmor"))
    gives |= under("soldierBonuses", project, "soldierBonusType") | under("events", project, "events")
    gives |= itself(project, UNDERGONE)
    return [
        Way("offered to a soldier", project, needs, itself(project)),
        Way("the outcome of the transformation {}", project, itself(project), gives),
    ]
