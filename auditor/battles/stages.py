"""From what stands on the globe to the battles fought there. Mirrors `ConfirmLandingState` and `nextStage`."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass

from auditor.battles.missions import Kind, Target
from auditor.battles.starts import Arrival, Races
from auditor.battles.terrains import TILES_PER_SQUARE
from auditor.battles.textures import Texture
from auditor.ruleset.merged import Entry, Ruleset
from auditor.ruleset.reading import find, find_all, integer, name_at, one_or_many
from auditor.syntax.nodes import Node, Scalar, items_of


@dataclass(frozen=True, eq=False)
class Battle:
    """One stage of a fight, with all the races that can be met in it in the same way."""

    kind: Kind
    source: Entry | None  # the mission, or the alien base that was upgraded or has evolved
    cause: Node  # the text that leads to it
    deployment: Entry  # gives the map, the civilians and the rewards
    enemies: Entry  # gives the squads: the deployment itself, or a custom deployment that has `data`
    races: Races  # as named; under water the game adds `_UNDERWATER`, see `Battles.races`
    ufo: Entry | None = None  # the one that `addUFO` places
    textures: tuple[Texture, ...] = ()  # they choose the terrain if the deployment has none
    previous: Battle | None = None  # the stage before

    @property
    def size(self) -> tuple[int, int, int]:
        """Squares, squares and levels, before any `resize`."""
        width, length, height = (integer(self.deployment, key) for key in ("width", "length", "height"))
        return width // TILES_PER_SQUARE, length // TILES_PER_SQUARE, height


def own_races(deployment: Entry) -> list[Scalar]:
    return one_or_many(deployment, "race", "randomRace")


def battles_at(ruleset: Ruleset, target: Target, source: Entry | None, races: Races) -> Iterator[Battle]:
    """All the stages at a target. A UFO or a race can have custom deployments, so races are taken group by group."""
    deployment = ruleset.entries("alienDeployments").get(target.deployment)
    if deployment is None:
        return
    groups: dict[tuple[Entry | None, Entry | None], Races] = {}
    for race, arrival in races.items():
        groups.setdefault(_custom_deployments(ruleset, target, race), {})[race] = arrival
    for (custom_squads, custom_map), group in (groups or {_custom_deployments(ruleset, target, None): {}}).items():
        yield from _stages(ruleset, target, source, deployment, custom_squads, custom_map, group)


def _custom_deployments(ruleset: Ruleset, target: Target, race: Entry | None) -> tuple[Entry | None, Entry | None]:
    """The one that may replace the squads, and the one that replaces the whole deployment."""
    squads = whole = None
    if target.ufo:
        key = "craftCustomDeploy" if target.kind is Kind.UFO else "missionCustomDeploy"
        squads = (race and name_at(target.ufo, "raceBonus", race.id, key)) or name_at(target.ufo, key)
    elif race and target.kind is Kind.ALIEN_BASE:
        squads, whole = name_at(race, "baseCustomDeploy"), name_at(race, "baseCustomMission")
    return find(ruleset, "alienDeployments", squads), find(ruleset, "alienDeployments", whole)


def _stages(
    ruleset: Ruleset,
    target: Target,
    source: Entry | None,
    usual: Entry,
    custom_squads: Entry | None,
    custom_map: Entry | None,
    brought: Races,
) -> Iterator[Battle]:
    def after(deployment: Entry | None) -> Entry | None:
        return deployment and find(ruleset, "alienDeployments", deployment.get("nextStage"))

    via = next((arrival.via for arrival in brought.values()), ())
    battle: Battle | None = None
    cause, seen = target.cause, set()
    stage: Entry | None = usual
    while stage and stage not in seen:
        seen.add(stage)
        deployment = custom_map or stage
        enemies = custom_squads if custom_squads and items_of(custom_squads.get("data")) else deployment
        # Only a site or an alien base hands its race on to a later stage.
        races = brought if battle is None or target.kind in (Kind.SITE, Kind.ALIEN_BASE) else {}
        if names := own_races(enemies) or (own_races(deployment) if battle else []):
            races = {race: Arrival(name, via) for race, name in find_all(ruleset, "alienRaces", names).items()}
        if battle is None:
            ufo = target.ufo if target.kind is Kind.UFO else None
            battle = Battle(target.kind, source, cause, deployment, enemies, races, ufo, target.textures)
        else:
            battle = Battle(target.kind, source, cause, deployment, enemies, races, previous=battle)
        yield battle
        cause = stage.place("nextStage")
        stage, custom_squads, custom_map = after(stage), after(custom_squads), after(custom_map)
