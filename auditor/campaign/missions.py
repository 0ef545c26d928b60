"""From scripts to missions, their races, UFOs and alien bases. `auditor.battles` says what can follow from what."""

from collections.abc import Iterator
from functools import cache

from auditor.battles.battles import Battles
from auditor.battles.missions import Objective
from auditor.battles.starts import AlienBase, Start, base_missions, script_missions
from auditor.campaign.graph import FLIGHT, HELD, RUNS, SHOT_DOWN, TAG, Fact, Facts, Timing, Way, one_of
from auditor.campaign.reading import itself, under
from auditor.campaign.triggers import MostRuns, script_way
from auditor.model.monthly import EVERY_MONTH, drawn_in, tables
from auditor.ruleset.merged import Entry, Ruleset
from auditor.ruleset.reading import integer
from auditor.syntax.nodes import Node, Scalar, items_of, maps_of, pairs_of
from auditor.syntax.scalars import as_int, as_text

_ASSAULT_RUN = "__RETALIATION_ASSAULT_RUN"

_Draws = list[tuple[range, list[Scalar]]]  # stretches of months, each with the races that can be drawn


def mission_script_ways(ruleset: Ruleset, runs: MostRuns) -> Iterator[Way]:
    draws = cache(_draws)  # many scripts start the same mission in the same months
    for script in (*ruleset.entries("missionScripts").values(), *ruleset.entries("adhocScripts").values()):
        is_adhoc = script.section == "adhocScripts"
        way = script_way(ruleset, script, runs, Timing.IN_PLAY if is_adhoc else Timing.MONTH_START)
        if is_adhoc:
            way.needs |= one_of(under(TAG, script, "adhocMissionScriptTags")) or itself(script, TAG)
        yield way
        if counted := under(RUNS, script, "varName"):
            yield Way("counted by the script {}", script, itself(script), counted, Timing.AT_ONCE)
        started = [(name, months) for name, months, _ in script_missions(ruleset, script)]
        # A script that never runs is still the reason why its missions do not start.
        for name, months in started or [(name, EVERY_MONTH) for name in drawn_in(script, "missionWeights")]:
            if mission := ruleset.entries("alienMissions").get(name.text):
                chooser = script if pairs_of(script.get("raceWeights")) else mission
                yield from _flights(
                    "started by the script {}", script, itself(script), mission, name, draws(chooser, months)
                )


def _draws(chooser: Entry, months: range) -> _Draws:
    """A mission starts even in months for which there is no race, and crashes the game."""
    draws = [(table.months, table.names) for table in tables(chooser, "raceWeights", months)]
    return draws if draws and draws[0][0].start == months.start else [(months, []), *draws]


def _flights(how: str, owner: Entry, needs: Facts, mission: Entry, cause: Node, draws: _Draws) -> Iterator[Way]:
    for span, races in draws:
        gives: Facts = {("alienMissions", mission.id): cause}
        for race in races:
            gives[FLIGHT, mission.id, race.text] = race
        yield Way(how, owner, needs, gives, Timing.AT_ONCE, span.start, span.stop - 1)


def mission_ways(battles: Battles) -> Iterator[Way]:
    """What a mission brings whatever its race, and the missions that no script starts."""
    for mission in battles.ruleset.entries("alienMissions").values():
        gives: Facts = {("ufos", ufo.id): name for ufo, name in battles.missions.ufos(mission).items()}
        for wave in maps_of(mission.get("waves")):
            gives |= under("ufoTrajectories", wave, "trajectory")
        if integer(mission, "objective") in (Objective.RETALIATION, Objective.INSTANT_RETALIATION):
            gives |= under("ufos", mission, "spawnUfo") | {
                ("ufoTrajectories", _ASSAULT_RUN): mission.place("objective")
            }
            for wave in maps_of(mission.get("waves")):
                gives |= under("ufos", wave, "ufo")
        yield Way("sent by the mission {}", mission, itself(mission), gives)
    for start in battles.starts:
        if start.source is None:
            yield from _retaliations(start)
        elif start.source.section == "alienDeployments":
            yield from _base_missions(start, start.source)
    for base in battles.alien_bases:
        yield from _bases(base)


def flight_ways(battles: Battles, flight: Fact, node: Node) -> Iterator[Way]:
    _, mission_id, race = flight
    mission = battles.ruleset.entries("alienMissions")[mission_id]
    gives: Facts = {("alienRaces", race): node}
    if integer(mission, "retaliationOdds", -1) != 0 and battles.missions.ufos(mission):
        gives[SHOT_DOWN, race] = node
    yield Way("the race of the mission {}", mission, {flight: node}, gives)


def _retaliations(start: Start) -> Iterator[Way]:
    mission = start.mission
    for race, arrival in start.races.items():
        own = tables(race, "retaliationMissionWeights")
        month = next((table.months.start for table in own if any(name.text == mission.id for name in table.names)), 0)
        gives: Facts = {("alienMissions", mission.id): start.cause, (FLIGHT, mission.id, race.id): start.cause}
        needs: Facts = {(SHOT_DOWN, race.id): arrival.name}
        yield Way("started when a UFO of {} is shot down", race, needs, gives, first_month=month)


def _base_missions(start: Start, base: Entry) -> Iterator[Way]:
    how, mission = "started by the alien base {}", start.mission
    for takes_race in {takes_race for name, takes_race in base_missions(base) if name.text == mission.id}:
        if not takes_race and tables(mission, "raceWeights"):
            yield from _flights(how, base, itself(base), mission, start.cause, _draws(mission, EVERY_MONTH))
            continue
        for race, arrival in start.races.items():
            gives: Facts = {("alienMissions", mission.id): start.cause, (FLIGHT, mission.id, race.id): start.cause}
            yield Way(how, base, {(HELD, base.id, race.id): arrival.name}, gives)


def _bases(base: AlienBase) -> Iterator[Way]:
    source, deployment = base.source, base.deployment
    for race, arrival in base.races.items():
        gives: Facts = {("alienDeployments", deployment.id): base.cause, (HELD, deployment.id, race.id): base.cause}
        gives["alienRaces", race.id] = arrival.name
        if source.section == "alienMissions":
            yield Way("built by the mission {}", source, {(FLIGHT, source.id, race.id): arrival.name}, gives)
        elif source is deployment:
            for step in map(items_of, items_of(source.get("alienRaceEvolution"))):
                if len(step) == 3 and as_text(step[2]) == race.id:
                    needs: Facts = {(HELD, source.id, as_text(step[1]) or ""): step[1]}
                    yield Way("evolved in the alien base {}", source, needs, gives, first_month=as_int(step[0]) or 0)
        else:
            upgrades = tables(source, "alienBaseUpgrades")
            ages = (table.months.start for table in upgrades if any(name.text == deployment.id for name in table.names))
            is_new_race = as_text(deployment.get("upgradeRace")) == race.id
            needs = itself(source) if is_new_race else {(HELD, source.id, race.id): arrival.name}
            yield Way("an upgrade of the alien base {}", source, needs, gives, first_month=next(ages, 0))
