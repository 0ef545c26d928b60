"""In which regions each alien mission can run. Who starts which mission is known from `audit.battles`."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from enum import Enum

from auditor.battles.missions import Objective
from auditor.battles.starts import Start, script_missions
from auditor.checks.geoscape.conditions import SCRIPTS, months_run
from auditor.checks.geoscape.waves import Mission, missions
from auditor.lint.audit import Audit, fact
from auditor.model.globe import Area, Globe, Region
from auditor.model.monthly import EVERY_MONTH, drawn, drawn_in
from auditor.ruleset.merged import Entry
from auditor.ruleset.reading import find_all, integer, name_at, whole_entries
from auditor.syntax.nodes import Node, pairs_of

# Each with the name that brings the mission and the region together, where a ruleset does that in so many words.
Regions = dict[Region, Node | None]


class By(Enum):
    SCRIPT = "script"
    BASE = "alien base"
    REVENGE = "a UFO that is shot down"


@dataclass(frozen=True, eq=False)
class Run:
    mission: Mission
    by: By
    starter: Entry | None  # the script or the base's deployment; for revenge away from any base, the UFO's mission
    name: Node  # the text that leads to the mission
    regions: Regions  # as picked, before `missionRegion`
    months: range = EVERY_MONTH

    @property
    def entries(self) -> tuple[Entry, ...]:
        """What the game must meet for it."""
        return (self.mission.entry, self.starter) if self.starter else (self.mission.entry,)

    def site_areas(self, region: Region, zone: int) -> list[Area]:
        """The areas in which a site can appear."""
        if self.by is By.SCRIPT and self.mission.objective == Objective.SITE and not self.mission.names_its_site:
            return region.site_areas(zone)
        return region.zone(zone)


@fact
def runs_by_mission(audit: Audit) -> dict[Mission, list[Run]]:
    picker = _Picker(audit)
    runs = [run for script in whole_entries(audit.ruleset, *SCRIPTS) for run in picker.by_script(script)]
    runs += picker.by_bases(runs)
    runs += picker.in_revenge(runs)
    grouped: dict[Mission, list[Run]] = {}
    for run in runs:
        grouped.setdefault(run.mission, []).append(run)
    return grouped


def all_runs(audit: Audit) -> Iterator[Run]:
    for runs in runs_by_mission(audit).values():
        yield from runs


class _Picker:
    """Picks regions as the game does. Many runs share one table of regions, so none is changed once it is made."""

    def __init__(self, audit: Audit) -> None:
        self._ruleset, self._battles, self._missions = audit.ruleset, audit.battles, missions(audit)
        self._globe = audit.battles.globe
        self._every: Regions = dict.fromkeys(self._globe.regions.values())
        self._mapped: Regions = dict.fromkeys(self._globe.mapped_regions)
        self._weighted: Regions = {region: None for region in self._every if integer(region.entry, "regionWeight")}
        self._named: dict[tuple[Entry, range], Regions] = {}

    def by_script(self, script: Entry) -> Iterator[Run]:
        """As `GeoscapeState::processCommand`."""
        months = months_run(script)
        if months and pairs_of(script.get("missionWeights")):
            for name, in_force, _ in script_missions(self._ruleset, script):
                if mission := self._missions.get(name.text):
                    if mission.objective == Objective.SITE:
                        regions = self._for_site(mission, script, in_force)
                    else:
                        regions = self._by_odds(script, self._by_weight(script, in_force, self._weighted))
                    yield Run(mission, By.SCRIPT, script, name, regions, in_force)
        elif months:
            offers: dict[Mission, Regions] = defaultdict(dict)
            for region in self._by_weight(script, months, self._weighted):
                for name in drawn(region.entry.get("missionWeights")):
                    if mission := self._missions.get(name.text):
                        offers[mission][region] = name
            for mission, regions in offers.items():
                yield Run(mission, By.SCRIPT, script, next(filter(None, regions.values())), regions, months)

    def _by_weight(self, entry: Entry, months: range, otherwise: Regions) -> Regions:
        if not pairs_of(entry.get("regionWeights")):
            return otherwise
        if (entry, months) not in self._named:
            found = find_all(self._ruleset, "regions", drawn_in(entry, "regionWeights", months))
            self._named[entry, months] = {self._globe.regions[region.id]: name for region, name in found.items()}
        return self._named[entry, months]

    def _by_odds(self, entry: Entry, otherwise: Regions) -> Regions:
        """The player can build a base in any region that has `areas`."""
        odds = integer(entry, "targetBaseOdds")
        return otherwise if odds <= 0 else self._mapped if odds >= 100 else self._mapped | otherwise

    def _for_site(self, mission: Mission, script: Entry, months: range) -> Regions:
        """The game passes over a region that has no place for the site."""
        zone = -1 if mission.spawn_zone is None else mission.spawn_zone
        needs_base, any_area_will_do = integer(script, "targetBaseOdds") >= 100, mission.names_its_site
        return {
            region: name
            for region, name in self._by_weight(script, months, self._every).items()
            if region.has_zone(zone)
            and (region.areas or not needs_base)
            and (any_area_will_do or region.site_areas(zone))
        }

    def by_bases(self, runs: list[Run]) -> list[Run]:
        """A base starts missions where it stands, and those may build more bases, until nothing new comes up."""
        built_by: dict[Entry, list[Entry]] = defaultdict(list)  # by a mission, or as the upgrade of another base
        for base in self._battles.alien_bases:
            built_by[base.source].append(base.deployment)
        started_by: dict[Entry | None, list[Start]] = defaultdict(list)
        for start in self._battles.starts:
            started_by[start.source].append(start)

        def built_in(run: Run) -> list[tuple[Entry, list[Region]]]:
            return [(base, _standing(self._globe, base, run)) for base in built_by[run.mission.entry]]

        homes: dict[Entry, set[Region]] = defaultdict(set)
        waiting = [built for run in runs for built in built_in(run)]
        found = []
        while waiting:
            deployment, regions = waiting.pop()
            if new := [region for region in regions if region not in homes[deployment]]:
                homes[deployment].update(new)
                waiting += [(upgrade, new) for upgrade in built_by[deployment]]
                for start in started_by[deployment]:
                    if run := self._by_base(deployment, start, dict.fromkeys(new)):
                        found.append(run)
                        waiting += built_in(run)
        return found

    def _by_base(self, base: Entry, start: Start, homes: Regions) -> Run | None:
        """A hunt stays at home; for `genMission` the mission's own keys have a say."""
        mission = self._missions.get(start.mission.id)
        if mission is None or not base.whole:
            return None
        if base.get("genMission", mission.id):
            homes = self._by_odds(mission.entry, self._by_weight(mission.entry, EVERY_MONTH, homes))
        return Run(mission, By.BASE, base, start.cause, homes)

    def in_revenge(self, runs: list[Run]) -> list[Run]:
        """As `DogfightState::update`: in the region of the craft's base, or in that of the UFO's mission."""
        revenges = [start for start in self._battles.starts if start.source is None and start.mission.whole]
        found = [
            Run(self._missions[start.mission.id], By.REVENGE, None, start.cause, self._mapped) for start in revenges
        ]
        races = {(start.mission, start.source): start.races for start in self._battles.starts}
        for run in runs:
            if not run.mission.can_be_shot_down or integer(run.mission.entry, "retaliationOdds", -1) == 0:
                continue
            places = filter(None, map(self._globe.mission_region, run.regions))
            if away := [region for region in places if not region.areas]:
                for start in revenges:
                    if not start.races.keys().isdisjoint(races.get((run.mission.entry, run.starter), ())):
                        mission = self._missions[start.mission.id]
                        found.append(Run(mission, By.REVENGE, run.mission.entry, run.name, dict.fromkeys(away)))
        return found


def _standing(globe: Globe, base: Entry, run: Run) -> list[Region]:
    """The game looks for a spot inside the mission's region, unless that has no areas."""
    entry = run.mission.entry
    is_own = (name := name_at(entry, "operationBaseType")) and name.text == base.id
    zone = integer(entry, "operationSpawnZone" if is_own else "spawnZone", -1)
    regions: list[Region | None] = []
    for region in filter(None, map(globe.mission_region, run.regions)):
        regions += [region] if region.areas else [globe.region_at(area.middle) for area in region.zone(zone)]
    return list(dict.fromkeys(filter(None, regions)))
