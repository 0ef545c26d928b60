"""Ways that start from a mission, a UFO, a deployment, a race or a unit that nothing leads to. None is ever taken."""

from collections.abc import Iterator

from auditor.battles.battles import Battles
from auditor.battles.stages import battles_at, own_races
from auditor.campaign.graph import ARMED, FIGHT, FOUGHT, NEVER, NOBODY, Fact, Facts, Way, facts_about, on
from auditor.campaign.reading import itself, under
from auditor.model.monthly import drawn_in
from auditor.ruleset.merged import Entry


def _unused(battles: Battles, section: str, given: set[Fact]) -> list[Entry]:
    entries = battles.ruleset.entries(section).values()
    return [entry for entry in entries if given.isdisjoint(facts_about(section, entry.id))]


def mission_ways(battles: Battles, given: set[Fact]) -> Iterator[Way]:
    started = {start.mission for start in battles.starts}
    for mission in battles.ruleset.entries("alienMissions").values():
        if mission not in started:
            gives: Facts = {}
            for target in battles.missions.targets(mission):
                gives["alienDeployments", target.deployment] = target.cause
                for battle in battles_at(battles.ruleset, target, mission, {}):
                    gives[FOUGHT, battle.deployment.id] = battle.cause
                    for race in own_races(battle.enemies) or drawn_in(mission, "raceWeights"):
                        gives[FIGHT, battle.enemies.id, race.text] = race
            yield Way("fought in the mission {}", mission, itself(mission), gives)
        elif (site := under("alienDeployments", mission, "siteType")) and given.isdisjoint(site):
            never: Facts = {(NEVER, "none of its waves leaves its `siteType`"): mission.place("siteType")}
            yield Way("put on the globe by the mission {}", mission, itself(mission) | never, site)


def ufo_ways(battles: Battles, given: set[Fact]) -> Iterator[Way]:
    for ufo in _unused(battles, "ufos", given):
        if ufo.id in battles.ruleset.entries("alienDeployments"):
            yield Way("fought at the UFO {}", ufo, itself(ufo), itself(ufo, FOUGHT))


def deployment_ways(battles: Battles, given: set[Fact]) -> Iterator[Way]:
    fighting = {deployment for battle in battles.fought for deployment in (battle.deployment, battle.enemies)}
    for deployment in battles.ruleset.entries("alienDeployments").values():
        if deployment in fighting:
            continue
        squads = map(str, range(sum(squad.places_somebody for squad in battles.squads(deployment))))
        gives = under(FOUGHT, deployment, "nextStage")
        gives |= dict.fromkeys([(ARMED, deployment.id, *squads), (FIGHT, deployment.id, "")], deployment.names[-1])
        gives |= {(FIGHT, deployment.id, race.text): race for race in own_races(deployment)}
        yield Way("fought at {}", deployment, itself(deployment, FOUGHT), gives)
        if ("alienDeployments", deployment.id) in given:
            yield Way("fought at {}", deployment, itself(deployment), itself(deployment, FOUGHT))


def race_ways(battles: Battles, given: set[Fact]) -> Iterator[Way]:
    for race in _unused(battles, "alienRaces", given):
        members = under(on(NOBODY, "units"), race, "members", "membersRandom")
        yield Way("a member of the race {}", race, itself(race), members)


def unit_ways(battles: Battles, given: set[Fact]) -> Iterator[Way]:
    for unit in _unused(battles, "units", given):
        yield Way("the unit {}", unit, itself(unit), itself(unit, on(NOBODY, "units")))
