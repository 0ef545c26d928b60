"""From missions and alien bases to battles, and who is admitted to them."""

from collections import defaultdict
from collections.abc import Iterator

from auditor.battles.battles import Battles, underwater_id
from auditor.battles.missions import Kind
from auditor.battles.stages import Battle, own_races
from auditor.campaign.graph import (
    ADMITTED,
    FIGHT,
    FLIGHT,
    FOUGHT,
    HELD,
    NEVER,
    SQUADS,
    Fact,
    Facts,
    Way,
    one_of,
)
from auditor.campaign.reading import itself, text, under
from auditor.ruleset.merged import Entry, Ruleset
from auditor.ruleset.reading import flag
from auditor.syntax.nodes import items_of

_Gate = tuple[Entry, Fact, str]  # a mission or an alien base, what must be true of it, and a starting condition


def battle_ways(battles: Battles) -> Iterator[Way]:
    bases = {(base.source, base.cause): base.deployment for base in battles.alien_bases}
    placed: defaultdict[Entry, Facts] = defaultdict(dict)
    behind: defaultdict[_Gate, Facts] = defaultdict(dict)
    final: Facts = {}
    for battle in battles.fought:
        first = battle
        while first.previous:
            first = first.previous
        stage, fights = _stage(battle), _fights(battles, battle)
        if first.source is None:
            final |= stage | {fact: node for facts in fights.values() for fact, node in facts.items()}
            continue
        base = bases.get((first.source, first.cause)) if first.kind is Kind.ALIEN_BASE else None
        owner = base or first.source
        condition = "" if first.kind is Kind.BASE_DEFENSE else text(first.deployment, "startingCondition")
        if battle is first and base is None:
            placed[owner]["alienDeployments", battle.deployment.id] = battle.cause
        has_own_race = bool(own_races(battle.enemies) or (battle.previous and own_races(battle.deployment)))
        if not fights:
            behind[owner, (owner.section, owner.id), condition] |= stage
        for race, facts in fights.items():
            gate: Fact = (owner.section, owner.id) if has_own_race else (HELD if base else FLIGHT, owner.id, race)
            behind[owner, gate, condition] |= stage | facts
    for mission, gives in placed.items():
        yield Way("put on the globe by the mission {}", mission, itself(mission), gives)
    conditions = battles.ruleset.entries("startingConditions")
    for (owner, need, condition), gives in behind.items():
        needs: Facts = {need: owner.names[-1]}
        needs |= itself(conditions[condition], ADMITTED) if condition in conditions else {}
        how = "fought at {}" if owner.section == "alienDeployments" else "fought in the mission {}"
        yield Way(how, owner, needs, gives)
    if destination := battles.final_destination:
        yield Way("the final destination", destination, _final_needs(battles.ruleset, destination), final)


def admission_ways(ruleset: Ruleset) -> Iterator[Way]:
    """After `ConfirmDestinationState`. A list of forbidden craft takes the place of that of allowed ones."""
    for condition in ruleset.entries("startingConditions").values():
        crafts = {} if items_of(condition.get("forbiddenCraft")) else under("crafts", condition, "allowedCraft")
        needs = under("items", condition, "requiredItems") | one_of(crafts)
        yield Way("met by the player", condition, needs, itself(condition, ADMITTED))


def _stage(battle: Battle) -> Facts:
    gives: Facts = {(FOUGHT, battle.deployment.id): battle.cause}
    if battle.enemies is not battle.deployment:
        gives[SQUADS, battle.enemies.id] = battle.cause
    return gives


def _fights(battles: Battles, battle: Battle) -> dict[str, Facts]:
    """By the race that comes. Under water the squads are drawn from another one, with a longer id."""
    on_land, under_water = battles.depths(battle)
    fights: dict[str, Facts] = {}
    for race, arrival in battle.races.items():
        facts = fights[race.id] = {("alienRaces", race.id): arrival.name}
        if on_land:
            facts[FIGHT, battle.enemies.id, race.id] = arrival.name
        if under_water:
            facts[FIGHT, battle.enemies.id, underwater_id(race)] = arrival.name
    return fights


def _final_needs(ruleset: Ruleset, destination: Entry) -> Facts:
    """After `SelectDestinationState`, which asks nothing of a starting condition but a commander."""

    def marked(section: str, key: str) -> Facts:
        return {
            (section, entry.id): entry.place(key) for entry in ruleset.entries(section).values() if flag(entry, key)
        }

    no_craft: Facts = {(NEVER, "no craft has `spacecraft`"): destination.place("finalDestination")}
    return one_of(marked("research", "unlockFinalMission")) | (one_of(marked("crafts", "spacecraft")) or no_craft)
