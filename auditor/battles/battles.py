"""Every battle that a campaign can lead to, and who fights in it. Each part is worked out on demand."""

from collections import defaultdict
from functools import cached_property

from auditor.assets.land import Land, read_land
from auditor.assets.presence import Presence
from auditor.battles.maps import Battlefield, Maps
from auditor.battles.missions import BASE_DEFENSE, UNDERWATER, Kind, Missions, Target
from auditor.battles.squads import Squad, read_squads
from auditor.battles.stages import Battle, battles_at
from auditor.battles.starts import AlienBase, Races, Start, follow_races
from auditor.battles.textures import Texture, read_textures
from auditor.model.globe import Globe
from auditor.ruleset.merged import Entry, Ruleset
from auditor.ruleset.reading import flag, integers


class Battles:
    def __init__(self, ruleset: Ruleset, presence: Presence) -> None:
        self.ruleset = ruleset
        self._presence = presence
        self._squads: dict[Entry, list[Squad]] = {}

    @cached_property
    def globe(self) -> Globe:
        return Globe(self.ruleset)

    @cached_property
    def land(self) -> Land | None:
        return read_land(self.ruleset, self.globe, self._presence)

    @cached_property
    def textures(self) -> dict[int, Texture]:
        return read_textures(self.globe, self.land)

    @cached_property
    def missions(self) -> Missions:
        return Missions(self.ruleset, self.globe, self.textures)

    @cached_property
    def maps(self) -> Maps:
        return Maps(self.ruleset, tuple(texture for texture in self.textures.values() if texture.is_land))

    @cached_property
    def _spread(self) -> tuple[list[Start], list[AlienBase]]:
        return follow_races(self.ruleset, self.missions)

    @property
    def starts(self) -> list[Start]:
        return self._spread[0]

    @property
    def alien_bases(self) -> list[AlienBase]:
        return self._spread[1]

    @cached_property
    def final_destination(self) -> Entry | None:
        deployments = self.ruleset.entries("alienDeployments").values()
        return next((deployment for deployment in deployments if flag(deployment, "finalDestination")), None)

    @cached_property
    def fought(self) -> list[Battle]:
        """The battles of a campaign, later stages included."""
        races: defaultdict[tuple[Entry | None, Target], Races] = defaultdict(dict)
        for start in self.starts:
            for target in start.targets:
                if target.kind is not Kind.ALIEN_BASE:
                    races[start.mission, target] = start.races | races[start.mission, target]
        for base in self.alien_bases:
            races[base.source, Target(Kind.ALIEN_BASE, base.deployment.id, base.cause)] = base.races
        if final := self.final_destination:
            races[None, Target(Kind.FINAL, final.id, final.place("finalDestination"))] = {}
        return [
            battle
            for (source, target), brought in races.items()
            for battle in battles_at(self.ruleset, target, source, brought)
        ]

    @cached_property
    def deployments(self) -> set[Entry]:
        """Those that give the map or the squads of some battle."""
        return {deployment for battle in self.fought for deployment in (battle.deployment, battle.enemies)}

    @cached_property
    def spare(self) -> list[Battle]:
        """A battle for each deployment that no campaign leads to, but that has `terrains` or a UFO of its id."""
        found = []
        for deployment in self.ruleset.entries("alienDeployments").values():
            ufo = self.ruleset.entries("ufos").get(deployment.id)
            if deployment not in self.deployments and (ufo or deployment.get("terrains")):
                kind = Kind.BASE_DEFENSE if deployment.id == BASE_DEFENSE else Kind.NEW_BATTLE
                found.append(Battle(kind, None, deployment.names[-1], deployment, deployment, {}, ufo))
        return found

    @cached_property
    def battlefields(self) -> list[Battlefield]:
        """Each pair of a terrain and a map script that a campaign can build a battle from."""
        return self.maps.battlefields(self.fought)

    def squads(self, deployment: Entry) -> list[Squad]:
        """Ask with a battle's `enemies`."""
        if deployment not in self._squads:
            self._squads[deployment] = read_squads(deployment)
        return self._squads[deployment]

    def depths(self, battle: Battle) -> tuple[bool, bool]:
        """Whether it can be fought on land, and whether under water. The deployment's `depth` wins if it has any."""
        ranges = [_depth(battle.deployment)]
        if ranges[0][1] <= 0 and self._deep_terrains:
            ranges = [self._deep_terrains.get(terrain, (0, 0)) for terrain in self.maps.terrains(battle)] or ranges
        return any(low <= 0 for low, _ in ranges), any(high > 0 for _, high in ranges)

    @cached_property
    def _deep_terrains(self) -> dict[Entry, tuple[int, int]]:
        depths = {terrain: _depth(terrain) for terrain in self.ruleset.entries("terrains").values()}
        return {terrain: depth for terrain, depth in depths.items() if depth[1] > 0}

    def races(self, battle: Battle) -> Races:
        """The races whose members are placed. Under water that is the race with the longer id, where there is one."""
        on_land, under_water = self.depths(battle)
        if not under_water:
            return battle.races
        found = dict(battle.races) if on_land else {}
        for race, arrival in battle.races.items():
            if diving := self.ruleset.entries("alienRaces").get(underwater_id(race)):
                found[diving] = arrival
        return found


def underwater_id(race: Entry) -> str:
    return race.id if UNDERWATER in race.id else race.id + UNDERWATER


def _depth(entry: Entry) -> tuple[int, int]:
    low, high, *_ = (*integers(entry.get("depth")), 0, 0)
    return low, high
