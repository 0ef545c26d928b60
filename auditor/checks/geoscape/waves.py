"""What the waves of an alien mission do, as in `AlienMission::think`."""

from dataclasses import dataclass

from auditor.battles.missions import Objective
from auditor.lint.audit import Audit, fact
from auditor.model.reading import as_name
from auditor.ruleset.merged import Entry
from auditor.ruleset.reading import (
    find_whole,
    flag,
    name_at,
    sure_integer,
    whole_entries,
)
from auditor.syntax.nodes import Map, Node, items_of, maps_of
from auditor.syntax.scalars import as_bool, as_int

_BUILDS_OWN_BASE = (2, 3, 5, 6)  # values of `operationType`; all but the first do so only if no base fits
_GROUND = 0  # the altitude


@dataclass(frozen=True)
class Wave:
    block: Map
    trajectory: Entry | None
    names_ufo: bool | None  # None if something unread may define it
    flown_zones: list[Node]  # the first value of each waypoint that its UFO heads for
    places_site: bool  # without a UFO
    lands_as_site: bool
    deployment: Entry | None  # which it names in place of a UFO


@dataclass(frozen=True, eq=False)
class Mission:
    entry: Entry
    objective: int | None
    spawn_zone: int | None  # -1 if there is none
    waves: list[Wave]

    @property
    def id(self) -> str:
        return self.entry.id

    @property
    def may_build_own_base(self) -> bool:
        """As it starts, unless a base starts it."""
        return sure_integer(self.entry, "operationType") in _BUILDS_OWN_BASE

    @property
    def ends_with_base(self) -> bool:
        """Whether its last wave builds one in its `spawnZone`, rather than where a UFO lands."""
        last = self.waves[-1].block if self.waves else None
        return (
            self.objective == Objective.BASE and last is not None and not as_bool(last.get("objectiveOnTheLandingSite"))
        )

    @property
    def can_be_shot_down(self) -> bool:
        """A UFO that appears right at its site is gone before any craft can get there."""
        for wave in self.waves:
            zones = {as_int(zone) for zone in wave.flown_zones}
            if zones and not (wave.lands_as_site and zones == {self.spawn_zone}):
                return True
        return False

    @property
    def names_its_site(self) -> bool:
        """Otherwise the texture of the area says which deployment is fought."""
        return bool(name_at(self.entry, "siteType") or (self.waves and self.waves[0].deployment))

    def site_zone(self, wave: Wave) -> Node | None:
        """The number of the zone in which a wave leaves a site."""
        if self.spawn_zone != -1:
            return self.entry.get("spawnZone") if wave.places_site or wave.lands_as_site else None
        waypoints = _waypoints(wave.trajectory)
        return waypoints[0][0] if wave.places_site and waypoints else None


def infiltrates_in_zone(audit: Audit, mission: Mission) -> bool:
    """Whether it ends in a pact, and builds the base that follows in its `spawnZone`."""
    in_country = flag(audit.ruleset.settings, "buildInfiltrationBaseCloseToTheCountry")
    return mission.objective == Objective.INFILTRATION and bool(mission.waves) and not in_country


@fact
def missions(audit: Audit) -> dict[str, Mission]:
    """Those of which every definition was read."""
    found = {}
    for entry in whole_entries(audit.ruleset, "alienMissions"):
        objective, zone = sure_integer(entry, "objective"), sure_integer(entry, "spawnZone", -1)
        waves = [_wave(audit, block, objective, zone) for block in maps_of(entry.get("waves"))]
        found[entry.id] = Mission(entry, objective, zone, waves)
    return found


def _wave(audit: Audit, block: Map, objective: int | None, spawn_zone: int | None) -> Wave:
    name, trajectory = (
        as_name(block.get("ufo")) or "",
        find_whole(audit.ruleset, "ufoTrajectories", block.get("trajectory")),
    )
    is_ufo = name in audit.ruleset.entries("ufos")
    if not is_ufo and name and audit.ruleset.might_mention(name):
        return Wave(block, trajectory, None, [], False, False, None)
    is_site_wave = objective == Objective.SITE and bool(as_bool(block.get("objective")))
    if not is_ufo:
        deployment = audit.ruleset.entries("alienDeployments").get(name)
        has_marker = deployment is not None and as_name(deployment.get("markerName")) != ""
        return Wave(block, trajectory, False, [], has_marker or is_site_wave, False, deployment)
    waypoints = _waypoints(trajectory) if objective != Objective.INSTANT_RETALIATION else []
    landing = _landing(waypoints, spawn_zone) if is_site_wave else None
    return Wave(block, trajectory, True, [values[0] for values in waypoints[:landing]], False, bool(landing), None)


def _waypoints(trajectory: Entry | None) -> list[list[Node]]:
    """Each with its zone, altitude and speed."""
    waypoints = items_of(trajectory.get("waypoints")) if trajectory else []
    return [values for values in map(items_of, waypoints) if len(values) >= 3]


def _landing(waypoints: list[list[Node]], zone: int | None) -> int | None:
    """How many waypoints a UFO reads until it has come down in a zone. It lands where the next one is on the ground."""
    for index in range(len(waypoints) - 1):
        if as_int(waypoints[index][0]) == zone and as_int(waypoints[index + 1][1]) == _GROUND:
            return index + 2
    return None
