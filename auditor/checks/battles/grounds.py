"""A battle for which the game finds no terrain."""

from collections.abc import Iterator
from itertools import pairwise, product

from auditor.battles.missions import Kind
from auditor.battles.stages import Battle
from auditor.battles.textures import Texture
from auditor.checks.battles.occasions import moment
from auditor.lint.audit import Audit
from auditor.lint.places import key_or_name
from auditor.lint.registry import rule
from auditor.model.globe import Spot
from auditor.ruleset.reading import find_all, lacks, one_or_many
from auditor.syntax.nodes import Map, items_of
from auditor.syntax.problems import Problem, unset
from auditor.syntax.scalars import as_float

Bounds = tuple[float, ...]  # west, east, north and south

_WHOLE_GLOBE = (0.0, 360.0, -90.0, 90.0)
_TELLING_GAP = 0.4  # of the globe; where the land is not at hand, a smaller gap may well hold none of it


@rule("battle-without-terrain", rests_on=unset("terrains"))
def battle_without_terrain(audit: Audit) -> Iterator[Problem]:
    choosing: dict[Texture, Battle] = {}
    for battle in {(each.deployment, each.textures, not each.previous): each for each in audit.battles.fought}.values():
        if battle.deployment.whole and lacks(battle.deployment, "terrains"):
            choosing |= dict.fromkeys(battle.textures, battle)
            if battle.previous or (battle.kind in (Kind.ALIEN_BASE, Kind.FINAL) and _uses_own_terrain(audit, battle)):
                yield _off_the_globe(battle)
    if audit.ruleset.complete:
        for texture, battle in choosing.items():
            yield from _of_texture(audit, texture, battle)
        if audit.battles.maps.has_local_base_terrain:
            yield from _under_bases(audit)


def _uses_own_terrain(audit: Audit, battle: Battle) -> bool:
    """A script that names its own terrains, such as `globeTerrain`, is taken to be made for a battle without any."""
    scripts = find_all(audit.ruleset, "mapScripts", one_or_many(battle.deployment, "script", "mapScripts"))
    commands = (command for script in scripts for command in audit.battles.maps.commands(script))
    return not any(command.terrains for command in commands)


def _off_the_globe(battle: Battle) -> Problem:
    """The game asks no texture for the terrain of a later stage, an alien base or the final mission."""
    deployment = battle.deployment
    outcome = f"The game crashes {moment(battle)}" if battle.previous else "The game takes the first terrain of all"
    return Problem(
        key_or_name(deployment, "terrains"),
        f"`{deployment.id}` has no `terrains`, and this battle takes none from the globe. {outcome}.",
        deployment,
        related=((battle.cause, "it is used here"),),
        effect=None if battle.previous else "misbehaves",
    )


def _of_texture(audit: Audit, texture: Texture, battle: Battle) -> Iterator[Problem]:
    related = ((battle.deployment.names[-1], "this deployment has no `terrains` of its own"),)
    if items_of(texture.keys.get("terrain")):
        if gap := _gap(audit, texture, "terrain"):
            message = (
                f"Texture {texture.id} of the globe has no `terrain` {gap}. The game crashes when troops land there."
            )
            yield Problem(texture.keys["terrain"], message, related=related, when_met=())
    elif battle.kind is Kind.SITE or audit.battles.land or not texture.deployments:
        message = (
            f"Texture {texture.id} of the globe has no `terrain`, so `{battle.deployment.id}` is fought on the first "
            "terrain of all."
        )
        yield Problem(texture.keys["id"], message, related=related, effect="misbehaves")


def _under_bases(audit: Audit) -> Iterator[Problem]:
    setting = audit.ruleset.settings.by_key["baseDefenseMapFromLocation"]
    for texture in audit.battles.textures.values():
        is_land = texture.is_land and (audit.battles.land or not texture.deployments)
        if is_land and (gap := _gap(audit, texture, "baseTerrain")):
            message = (
                f"Texture {texture.id} of the globe has no `baseTerrain` {gap}. The game crashes when a base there is "
                "attacked."
            )
            yield Problem(
                texture.keys.get("baseTerrain") or texture.keys["id"],
                message,
                related=((setting, "this makes a base take its terrain from the globe"),),
                cause="`baseDefenseMapFromLocation` needs a `baseTerrain` everywhere",
                when_met=(),
            )


def _gap(audit: Audit, texture: Texture, key: str) -> str | None:
    """Words for a place with this texture for which none of its terrains can be picked."""
    areas = [_bounds(choice) for choice in texture.choices(key)]
    if not areas:
        return "with a weight above 0"
    cells = _uncovered_cells(areas)
    if not cells:
        return None
    if texture.is_land and not audit.battles.land:
        share = sum((east - west) * (south - north) for west, east, north, south in cells) / (360 * 180)
        spots = [((west + east) / 2, (north + south) / 2) for west, east, north, south in cells if share > _TELLING_GAP]
    else:
        spots = _spots(audit, texture)
    spot = next((spot for spot in spots if not any(_holds(area, spot) for area in areas)), None)
    return spot and f"whose `area` holds longitude {spot[0]:.0f}, latitude {spot[1]:.0f}"


def _spots(audit: Audit, texture: Texture) -> list[Spot]:
    """Some places that have the texture: on its polygons, or else in the mission zones that name it."""
    if texture.is_land and audit.battles.land:
        return audit.battles.land.spots_of(texture.id)
    regions = audit.battles.globe.regions.values()
    zones = (
        region.zone(number) for region in regions for number in range(len(items_of(region.entry.get("missionZones"))))
    )
    return [area.middle for zone in zones for area in zone if area.texture == texture.id]


def _bounds(choice: Map) -> Bounds:
    edges = [edge for edge in map(as_float, items_of(choice.get("area"))[:4]) if edge is not None]
    return tuple(edges) if len(edges) == 4 else _WHOLE_GLOBE


def _holds(area: Bounds, spot: Spot) -> bool:
    """Unlike a region's area, it does not wrap around the prime meridian."""
    return area[0] <= spot[0] < area[1] and area[2] <= spot[1] < area[3]


def _uncovered_cells(areas: list[Bounds]) -> list[Bounds]:
    """The edges of the areas cut the globe into cells, each of which is covered in full or not at all."""
    if _WHOLE_GLOBE in areas:
        return []
    longitudes = sorted({0, 360, *(edge for area in areas for edge in area[:2] if 0 < edge < 360)})
    latitudes = sorted({-90, 90, *(edge for area in areas for edge in area[2:] if -90 < edge < 90)})
    cells = ((*across, *down) for across, down in product(pairwise(longitudes), pairwise(latitudes)))
    return [cell for cell in cells if not any(_holds(area, (cell[0], cell[2])) for area in areas)]
