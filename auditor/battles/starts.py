"""Who starts which mission with which races, and which races come to hold which alien base.

Mirrors `GeoscapeState` and `DogfightState`. A trigger, or a chance above zero, counts as met.
"""

from collections import deque
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import pairwise
from typing import NamedTuple

from auditor.battles.missions import Kind, Missions, Objective, Target
from auditor.model.monthly import EVERY_MONTH, drawn, drawn_in, overlap, tables
from auditor.ruleset.merged import Entry, Ruleset
from auditor.ruleset.reading import find, find_all, flag, integer, integers
from auditor.syntax.nodes import Node, Scalar, items_of, pairs_of
from auditor.syntax.scalars import as_int, as_text


class Arrival(NamedTuple):
    """How a race gets into a battle."""

    name: Node  # the text that chooses the race
    via: tuple[Entry, ...]  # what the game must meet on the way: a script, missions, alien bases


Races = dict[Entry, Arrival]


@dataclass(frozen=True, eq=False)
class Start:
    """One way in which a mission starts."""

    mission: Entry
    source: Entry | None  # a mission script or the deployment of an alien base; None for a retaliation
    cause: Node
    targets: list[Target]
    races: Races = field(default_factory=dict)


@dataclass(frozen=True, eq=False)
class AlienBase:
    """One way in which a base of some deployment comes to stand."""

    deployment: Entry
    source: Entry  # the mission that builds it, or the deployment that is upgraded to it
    cause: Node
    races: Races = field(default_factory=dict)


def follow_races(ruleset: Ruleset, missions: Missions) -> tuple[list[Start], list[AlienBase]]:
    spread = _Spread(ruleset, missions)
    for section in ("missionScripts", "adhocScripts"):
        for script in ruleset.entries(section).values():
            spread.run_script(script)
    spread.settle()
    return list(spread.starts.values()), list(spread.bases.values())


def script_missions(ruleset: Ruleset, script: Entry) -> Iterator[tuple[Scalar, range, tuple[Entry, ...] | None]]:
    """Each mission that a script can start, with the months and the regions; None stands for any region."""
    last = integer(script, "lastMonth", -1)
    months = overlap(_from(integer(script, "firstMonth")), EVERY_MONTH if last == -1 else range(last + 1))
    if not months or integer(script, "executionOdds", 100) <= 0:
        return
    named = find_all(ruleset, "regions", drawn_in(script, "regionWeights", months))
    regions = tuple(named) if named and integer(script, "targetBaseOdds") <= 0 else None
    if pairs_of(script.get("missionWeights")):
        for table in tables(script, "missionWeights", months):
            yield from ((name, table.months, regions) for name in table.names)
    else:
        listed = (region.get("missionWeights") for region in regions or ruleset.entries("regions").values())
        names = {name.text: name for weights in listed for name in drawn(weights)}
        yield from ((name, months, regions) for name in names.values())


def _from(month: int) -> range:
    return range(month, EVERY_MONTH.stop)


def base_missions(base: Entry) -> Iterator[tuple[Scalar, bool]]:
    """Each supply or hunt mission of an alien base, and whether it takes the race of the base."""
    if integer(base, "genMissionFreq") > 0 and integer(base, "genMissionLimit", 1000) > 0:
        yield from ((name, flag(base, "genMissionRaceFromAlienBase", True)) for name in drawn(base.get("genMission")))
    if integer(base, "baseDetectionRange") > 0 and integer(base, "baseDetectionChance", 100) > 0:
        for name in drawn_in(base, "huntMissionWeights"):
            yield name, flag(base, "huntMissionRaceFromAlienBase", True)


class _Spread:
    """Carries each race from the scripts to every mission and base that it can get to."""

    def __init__(self, ruleset: Ruleset, missions: Missions) -> None:
        self._ruleset = ruleset
        self._missions = missions
        self.starts: dict[tuple[Entry, Entry | None], Start] = {}
        self.bases: dict[tuple[Entry, Entry], AlienBase] = {}
        self._targets: dict[tuple[Entry, tuple[Entry, ...] | None], list[Target]] = {}
        self._odds: dict[Entry, int] = {}  # of a retaliation for each mission; -1 leaves it to the difficulty
        self._retaliations = _usual_retaliations(ruleset)
        self._best_odds = _best_retaliation_odds(ruleset)
        # By race: from which month it holds a base of some deployment, or (under None) can have a UFO shot down.
        self._since: dict[tuple[Entry, Entry | None], int] = {}
        self._waiting: deque[tuple[Entry, Entry | None, Arrival, int]] = deque()

    def run_script(self, script: Entry) -> None:
        for name, months, regions in script_missions(self._ruleset, script):
            if mission := find(self._ruleset, "alienMissions", name):
                chooser = script if pairs_of(script.get("raceWeights")) else mission
                self._draw_races(self._start(mission, script, name, regions), chooser, months, (script,))

    def settle(self) -> None:
        while self._waiting:
            race, base, arrival, since = self._waiting.popleft()
            if base is None:
                self._retaliate(race, arrival, since)
            else:
                self._run_base(base, race, arrival, since)

    def _start(self, mission: Entry, source: Entry | None, cause: Node, regions: tuple[Entry, ...] | None) -> Start:
        if (mission, source) not in self.starts:
            if (mission, regions) not in self._targets:
                self._targets[mission, regions] = self._missions.targets(mission, regions)
                self._odds[mission] = integer(mission, "retaliationOdds", -1) if self._missions.ufos(mission) else 0
            self.starts[mission, source] = Start(mission, source, cause, self._targets[mission, regions])
        return self.starts[mission, source]

    def _draw_races(self, start: Start, chooser: Entry, months: range, via: tuple[Entry, ...]) -> None:
        for table in tables(chooser, "raceWeights", months):
            for race, name in find_all(self._ruleset, "alienRaces", table.names).items():
                self._fly(start, race, Arrival(name, via), table.months.start)

    def _fly(self, start: Start, race: Entry, arrival: Arrival, since: int) -> None:
        arrival = start.races.setdefault(race, Arrival(arrival.name, (*arrival.via, start.mission)))
        odds = self._odds[start.mission]
        if odds > 0 or (odds == -1 and self._best_odds + integer(race, "retaliationAggression") > 0):
            self._wait(race, None, arrival, since)
        for target in start.targets:
            if target.kind is Kind.ALIEN_BASE and (base := self._deployment(target.deployment)):
                self._hold(base, start.mission, target.cause, race, arrival, since)

    def _deployment(self, name: str) -> Entry | None:
        return self._ruleset.entries("alienDeployments").get(name)

    def _hold(self, base: Entry, source: Entry, cause: Node, race: Entry, arrival: Arrival, since: int) -> None:
        held = self.bases.setdefault((base, source), AlienBase(base, source, cause))
        self._wait(race, base, held.races.setdefault(race, arrival), since)

    def _wait(self, race: Entry, base: Entry | None, arrival: Arrival, since: int) -> None:
        if since < self._since.get((race, base), EVERY_MONTH.stop):
            self._since[race, base] = since
            self._waiting.append((race, base, arrival, since))

    def _retaliate(self, race: Entry, arrival: Arrival, since: int) -> None:
        """The race's own table decides, and the usual missions serve in the months where it names none that exists."""
        own = tables(race, "retaliationMissionWeights", _from(since))
        usual = [] if own else [_from(since)]
        for table in own:
            missions = find_all(self._ruleset, "alienMissions", table.names)
            for mission, name in missions.items():
                self._fly(self._start(mission, None, name, None), race, arrival, table.months.start)
            if not missions or len(missions) < len(table.names):
                usual.append(table.months)
        for mission, weighted_months in self._retaliations:
            for months in filter(None, (overlap(weighted_months, months) for months in usual)):
                self._fly(self._start(mission, None, mission.place("objective"), None), race, arrival, months.start)

    def _regions_from(self, base: Entry, mission: Entry) -> tuple[Entry, ...] | None:
        """A mission of an alien base goes to the base's own region, unless it is a supply that names others."""
        named = tuple(find_all(self._ruleset, "regions", drawn_in(mission, "regionWeights")))
        hunts = any(name.text == mission.id for name in drawn_in(base, "huntMissionWeights"))
        goes_home = hunts or not named or integer(mission, "targetBaseOdds") > 0
        return (named + self._missions.mapped_regions if goes_home else named) or None

    def _run_base(self, base: Entry, race: Entry, arrival: Arrival, since: int) -> None:
        via = arrival.via if base in arrival.via else (*arrival.via, base)
        for name, takes_race in base_missions(base):
            if mission := find(self._ruleset, "alienMissions", name):
                start = self._start(mission, base, name, self._regions_from(base, mission))
                if not takes_race and tables(mission, "raceWeights"):
                    self._draw_races(start, mission, _from(since), via)
                else:
                    self._fly(start, race, Arrival(arrival.name, via), since)
        for name in drawn_in(base, "alienBaseUpgrades"):
            if (upgrade := self._deployment(name.text)) and upgrade is not base:
                new_race = find(self._ruleset, "alienRaces", upgrade.get("upgradeRace"))
                chosen = upgrade.place("upgradeRace") if new_race else arrival.name
                self._hold(upgrade, base, name, new_race or race, Arrival(chosen, via), since)
        for step in map(items_of, items_of(base.get("alienRaceEvolution"))):
            applies = len(step) == 3 and as_text(step[1]) == race.id
            if applies and (new_race := find(self._ruleset, "alienRaces", step[2])):
                month = max(since, as_int(step[0]) or 0)
                self._hold(base, base, base.place("alienRaceEvolution"), new_race, Arrival(step[2], via), month)


def _usual_retaliations(ruleset: Ruleset) -> list[tuple[Entry, range]]:
    """The missions that answer a UFO shot down, with each stretch of months in which they have some weight."""
    found = []
    for mission in ruleset.entries("alienMissions").values():
        if integer(mission, "objective") == Objective.RETALIATION:
            written = pairs_of(mission.get("missionWeights"))
            rows = sorted((as_int(month) or 0, as_int(weight) or 0) for month, weight in written) or [(0, 1)]
            for (month, weight), (end, _) in pairwise([*rows, (EVERY_MONTH.stop, 0)]):
                if weight > 0:
                    found.append((mission, range(month, end)))
    return found


def _best_retaliation_odds(ruleset: Ruleset) -> int:
    """The percent chance of a retaliation on the difficulty where it is highest, before the race's aggression."""
    own = integers(ruleset.settings.get("difficultyCoefficientOverrides", "retaliationTriggerOdds"))
    coefficients = integers(ruleset.settings.get("difficultyCoefficient"))
    coefficients += tuple(range(5))[len(coefficients) :]
    return max(*own[:5], *(4 + 4 * coefficient for coefficient in coefficients[len(own) : 5]))
