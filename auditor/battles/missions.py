"""What a mission puts on the globe for troops to fight at. Mirrors `AlienMission`."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from enum import Enum, IntEnum
from functools import cache

from auditor.battles.textures import Texture
from auditor.model.globe import Globe
from auditor.ruleset.merged import Entry, Ruleset
from auditor.ruleset.reading import find, flag, integer, integers, name_at
from auditor.syntax.nodes import Map, Node, Scalar, items_of, maps_of, pairs_of
from auditor.syntax.scalars import as_text

BASE_DEFENSE = "STR_BASE_DEFENSE"
UNDERWATER = "_UNDERWATER"  # what the game adds to the id of a race, or of a UFO's deployment

DEFAULT_BASE = "STR_ALIEN_BASE_ASSAULT"
_BUILDING_OPERATIONS = (2, 3, 5, 6)  # of `operationType`: the mission may build a base to start from
_KAMIKAZE = 1  # of `huntBehavior`


class Objective(IntEnum):
    SCORE = 0
    INFILTRATION = 1
    BASE = 2
    SITE = 3
    RETALIATION = 4
    SUPPLY = 5
    INSTANT_RETALIATION = 6


class Kind(Enum):
    """Where a battle is fought."""

    UFO = "a UFO"
    SITE = "a mission site"
    ALIEN_BASE = "an alien base"
    BASE_DEFENSE = "a base of the player"
    FINAL = "the final destination"
    NEW_BATTLE = "the New Battle screen"  # no campaign leads to the deployment


@dataclass(frozen=True)
class Target:
    kind: Kind
    deployment: str  # the id that the game looks up, which need not be defined
    cause: Node  # the text that leads to it
    ufo: Entry | None = None  # the one that lies on the map, or that brought the enemy
    textures: tuple[Texture, ...] = ()  # they choose the terrain if the deployment has none


class Missions:
    def __init__(self, ruleset: Ruleset, globe: Globe, textures: dict[int, Texture]) -> None:
        self._ruleset = ruleset
        self._globe = globe
        self._textures = textures
        self._land = tuple(texture for texture in textures.values() if texture.is_land)
        self._dry_land = tuple(texture for texture in self._land if not texture.is_fake_water)
        self._fake_water = tuple(texture for texture in self._land if texture.is_fake_water)
        self._zones: dict[tuple[Entry, int, bool], set[int]] = {}
        self._all_regions = tuple(ruleset.entries("regions").values())
        self._waypoints = cache(_waypoints)
        weapons = ruleset.entries("craftWeapons").values()
        self._has_tractor_beam = any(integer(weapon, "tractorBeamPower") > 0 for weapon in weapons)
        # The regions in which an alien base or one of the player's can stand.
        self.mapped_regions = tuple(region.entry for region in globe.mapped_regions)

    def ufos(self, mission: Entry) -> dict[Entry, Node]:
        """The UFOs that a mission sends through the air, where they can be shot down."""
        objective = integer(mission, "objective")
        names = [wave.get("ufo") for wave in maps_of(mission.get("waves"))]
        if objective == Objective.RETALIATION:
            names += self._attackers(mission)
        found = {ufo: name for name in names if name and (ufo := find(self._ruleset, "ufos", name))}
        return {} if objective == Objective.INSTANT_RETALIATION else found

    def targets(self, mission: Entry, regions: Sequence[Entry] | None = None) -> list[Target]:
        """All that a mission can put on the globe in these regions; by default in any."""
        regions = self._all_regions if regions is None else regions
        objective = integer(mission, "objective")
        found = list(self._bases(mission, regions))
        if objective in (Objective.RETALIATION, Objective.INSTANT_RETALIATION):
            found += self._attacks(mission)
        if objective != Objective.INSTANT_RETALIATION:
            for wave in maps_of(mission.get("waves")):
                found += self._wave(mission, wave, regions)
        distinct = {(target.kind, target.deployment, target.ufo, target.textures): target for target in found}
        return list(distinct.values())

    def _wave(self, mission: Entry, wave: Map, regions: Sequence[Entry]) -> Iterator[Target]:
        name = wave.get("ufo") or wave
        ufo = find(self._ruleset, "ufos", name)
        trajectory = find(self._ruleset, "ufoTrajectories", wave.get("trajectory"))
        waypoints = self._waypoints(trajectory) if trajectory else []
        zone = integer(mission, "spawnZone", -1)
        makes_site = integer(mission, "objective") == Objective.SITE and flag(wave, "objective")
        if ufo is None:
            if makes_site or self._is_site(name):
                zone = waypoints[0][0] if zone == -1 and waypoints else zone
                yield from self._sites(mission, name, None, regions, zone)
            return
        # A UFO lands in the zone of the waypoint before the one whose altitude is 0.
        landings = [waypoints[index - 1][0] if index else None for index, point in enumerate(waypoints) if not point[1]]
        if makes_site and zone in landings:
            yield from self._sites(mission, name, ufo, regions, zone)
            landings = landings[: landings.index(zone)]
        yield from self._on_the_ground(ufo, name, lands=bool(landings), crashes=_can_crash(ufo, wave))

    def _is_site(self, name: Node | None) -> bool:
        """Whether the `ufo` of a wave names a deployment, to be placed without any UFO."""
        deployment = find(self._ruleset, "alienDeployments", name)
        if deployment is None or find(self._ruleset, "ufos", name):
            return False
        return as_text(deployment.get("markerName")) != ""

    def _on_the_ground(self, ufo: Entry, cause: Node, lands: bool, crashes: bool) -> Iterator[Target]:
        # `DogfightState::update`: a tractor beam brings down any UFO with a crew, whether or not it can crash.
        crashes = crashes or (self._has_tractor_beam and not flag(ufo, "unmanned"))
        if (lands or crashes) and (self._dry_land or not self._fake_water):
            yield Target(Kind.UFO, ufo.id, cause, ufo, self._dry_land)
        dives = lands and integer(ufo, "fakeWaterLandingChance") > 0
        splashes = crashes and integer(ufo, "splashdownSurvivalChance", 100) > 0
        if self._fake_water and (dives or splashes):
            yield Target(Kind.UFO, ufo.id + UNDERWATER, cause, ufo, self._fake_water)

    def _sites(
        self, mission: Entry, sent: Node, ufo: Entry | None, regions: Sequence[Entry], zone: int
    ) -> Iterator[Target]:
        """The deployment is the one that the wave names, else that of `siteType`, else one of the area's texture."""
        for name in (None if ufo else sent, mission.get("siteType")):
            if name and (deployment := find(self._ruleset, "alienDeployments", name)):
                grounds = () if items_of(deployment.get("terrains")) else self._grounds(mission, regions, zone)
                yield Target(Kind.SITE, deployment.id, name, ufo, grounds)
                return
        for number in sorted(self._zone_textures(mission, regions, zone) & self._textures.keys()):
            for name in self._textures[number].deployments:
                yield Target(Kind.SITE, name.text, name, ufo, (self._textures[number],))

    def _grounds(self, mission: Entry, regions: Sequence[Entry], zone: int) -> tuple[Texture, ...]:
        """Where the area's texture is not defined, the land under the site stands in."""
        numbers = self._zone_textures(mission, regions, zone)
        known = [self._textures[number] for number in sorted(numbers & self._textures.keys())]
        return tuple(known if known and len(known) == len(numbers) else dict.fromkeys((*known, *self._land)))

    def _zone_textures(self, mission: Entry, regions: Sequence[Entry], zone: int) -> set[int]:
        """A script passes over an area of ordinary ground, unless the mission itself says which site it places."""
        first_wave = next(iter(maps_of(mission.get("waves"))), None)
        says_which = name_at(mission, "siteType") or (first_wave and self._is_site(first_wave.get("ufo")))
        anywhere = bool(says_which) or integer(mission, "objective") != Objective.SITE
        numbers: set[int] = set()
        for region in regions:
            if (region, zone, anywhere) not in self._zones:
                place = self._globe.mission_region(self._globe.regions[region.id])
                areas = place.zone(zone) if place else []
                valid = (area for area in areas if anywhere or (area.texture or 0) < 0 or area.is_point)
                self._zones[region, zone, anywhere] = {area.texture or 0 for area in valid}
            numbers |= self._zones[region, zone, anywhere]
        return numbers

    def _bases(self, mission: Entry, regions: Sequence[Entry]) -> Iterator[Target]:
        name = name_at(mission, "operationBaseType")
        if name and integer(mission, "operationType") in _BUILDING_OPERATIONS:
            yield Target(Kind.ALIEN_BASE, name.text, name)
        waves = maps_of(mission.get("waves"))
        if integer(mission, "objective") not in (Objective.INFILTRATION, Objective.BASE) or not waves:
            return
        if name := name_at(mission, "siteType"):
            yield Target(Kind.ALIEN_BASE, name.text, name)
            return
        numbers = self._zone_textures(mission, regions, integer(mission, "spawnZone", -1))
        for number in sorted(numbers or {0}):
            names = self._textures[number].deployments if number in self._textures else []
            yield from (Target(Kind.ALIEN_BASE, name.text, name) for name in names)
            if not names:
                yield Target(Kind.ALIEN_BASE, DEFAULT_BASE, mission.place("objective"))

    def _attackers(self, mission: Entry) -> list[Scalar]:
        """The UFO that flies at a base once that is found: `spawnUfo`, or else that of the wave."""
        of_waves = (name_at(wave, "ufo") for wave in maps_of(mission.get("waves")))
        return [name] if (name := name_at(mission, "spawnUfo")) else [name for name in of_waves if name]

    def _attacks(self, mission: Entry) -> Iterator[Target]:
        for name in self._attackers(mission):
            if ufo := find(self._ruleset, "ufos", name):
                if integer(mission, "objective") == Objective.RETALIATION:
                    yield from self._on_the_ground(ufo, name, lands=False, crashes=_survives_a_hit(ufo))
                if integer(ufo, "missilePower") == 0:
                    yield Target(Kind.BASE_DEFENSE, BASE_DEFENSE, name, ufo, self._land)


def _waypoints(trajectory: Entry) -> list[tuple[int, ...]]:
    """The zone and the altitude of each."""
    return [(*integers(point), 0, 0)[:2] for point in items_of(trajectory.get("waypoints"))]


def _can_crash(ufo: Entry, wave: Map) -> bool:
    """Only a hunter-killer can be a kamikaze, and the wave may override what the UFO says of both."""

    def setting(key: str, default: int) -> int:
        own = integer(wave, key, -1)
        return integer(ufo, key, default) if own == -1 else own

    is_kamikaze = setting("hunterKillerPercentage", 0) >= 100 and setting("huntBehavior", 2) == _KAMIKAZE
    return not is_kamikaze and _survives_a_hit(ufo)


def _survives_a_hit(ufo: Entry) -> bool:
    """It crashes with over half of `damageMax` but not all of it. Mods use 1 for a UFO that is a mere messenger."""
    has_bonus = any(isinstance(bonus, Map) and bonus.get("damageMax") for _, bonus in pairs_of(ufo.get("raceBonus")))
    return not flag(ufo, "unmanned") and (integer(ufo, "damageMax") not in (1, 2) or has_bonus)
