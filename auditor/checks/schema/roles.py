"""The parts of a condition that one entry cannot tell: what the rest of the mod does with it."""

from collections.abc import Callable, Iterator

from auditor.battles.missions import Kind
from auditor.lint.audit import Audit
from auditor.ruleset.merged import Entry
from auditor.ruleset.reading import integer, integers, one_or_many
from auditor.ruleset.routes import Located
from auditor.syntax.nodes import Map, items_of
from auditor.syntax.scalars import as_int


def _is_alien_base(audit: Audit, place: Located) -> bool:
    return any(base.deployment is place.entry for base in audit.battles.alien_bases)


def _is_site(audit: Audit, place: Located) -> bool:
    """Not so a later stage, which never stands on the globe."""
    sites = (target for start in audit.battles.starts for target in start.targets if target.kind is Kind.SITE)
    return place.entry is not None and any(site.deployment == place.entry.id for site in sites)


def _is_item_level(audit: Audit, place: Located) -> bool:
    """Whether a level of `alienItemLevels` picks this value of a list. The last value serves all higher levels."""
    rows = items_of(audit.ruleset.settings.get("alienItemLevels"))
    levels = {0}.union(*(integers(row)[:10] for row in rows))  # the player's units and civilians have level 0
    return place.position in {min(level, len(items_of(place.parent)) - 1) for level in levels}


def _is_count_of_item(audit: Audit, place: Located) -> bool:
    return place.position in audit.ruleset.entries("items")


def _is_flown_without_boosters(audit: Audit, place: Located) -> bool:
    """Many a craft is only there for its map."""
    assert place.entry
    campaign, name = audit.campaign, place.entry.id
    if not (integer(place.block, "costBuy") or (campaign.reaches("crafts", name) and campaign.sides("crafts", name))):
        return False
    weapons = audit.ruleset.entries("craftWeapons").values()
    bonuses = (stats for weapon in weapons if isinstance(stats := weapon.get("stats"), Map))
    return integer(place.block, "weapons") <= 0 or not any(integer(stats, "speedMax") > 0 for stats in bonuses)


def _is_texture_in_use(audit: Audit, place: Located) -> bool:
    """Whether the value lies in a texture that a polygon or a mission zone has, and has not been replaced."""
    battles = audit.battles
    zones = (region.entry.get("missionZones") for region in battles.globe.regions.values())
    areas = (items_of(area) for node in zones for zone in items_of(node) for area in items_of(zone))
    in_zones = {as_int(area[4]) for area in areas if len(area) > 4}
    for texture in battles.textures.values():
        if place.parent in (*texture.choices(), *texture.choices("baseTerrain")):
            return texture.is_land or texture.id in in_zones
    return False


def _is_drawn_for_a_mission(audit: Audit, place: Located) -> bool:
    """A wave that names its deployment, or a `siteType`, goes before the texture's."""
    return any(target.deployment == place.position for start in audit.battles.starts for target in start.targets)


def _deployments_on(audit: Audit, terrain: Entry | None) -> Iterator[Entry]:
    battles = audit.battles
    return (each.deployment for each in (*battles.fought, *battles.spare) if terrain in battles.maps.terrains(each))


def _is_terrain_with_own_script(audit: Audit, place: Located) -> bool:
    return any(not one_or_many(each, "script", "mapScripts") for each in _deployments_on(audit, place.entry))


def _is_terrain_with_civilians(audit: Audit, place: Located) -> bool:
    return any(integer(each, "civilians") > 0 for each in _deployments_on(audit, place.entry))


ROLES: dict[str, Callable[[Audit, Located], bool]] = {
    "alien-base": _is_alien_base,
    "site": _is_site,
    "drawn-for-a-mission": _is_drawn_for_a_mission,
    "texture-in-use": _is_texture_in_use,
    "terrain-with-own-script": _is_terrain_with_own_script,
    "terrain-with-civilians": _is_terrain_with_civilians,
    "item-level": _is_item_level,
    "count-of-item": _is_count_of_item,
    "flown-without-boosters": _is_flown_without_boosters,
}
