"""The areas and mission zones of regions."""

from collections.abc import Iterator
from itertools import islice, pairwise

from auditor.lint.audit import Audit, fact
from auditor.lint.places import key_or_name
from auditor.lint.registry import Needs, rule
from auditor.model.globe import Area, Globe, Region, Spot, areas_of
from auditor.syntax.nodes import Node, items_of
from auditor.syntax.problems import Problem


@fact
def _written_zones(audit: Audit) -> list[tuple[int, list[Area]]]:
    """Each with its number. The game judges a list as it reads it, also one that is replaced later."""
    lists = [items_of(region.get("missionZones")) for region in audit.ruleset.loaded["regions"] if audit.shows(region)]
    return [(index, areas_of(zone)) for zones in lists for index, zone in enumerate(zones)]


@rule("zone-crosses-meridian")
def zone_crosses_meridian(audit: Audit) -> Iterator[Problem]:
    for _, areas in _written_zones(audit):
        for node, west, east, _north, _south in areas:
            if west > east:
                advice = f"Write `{east + 360:g}` for `{east:g}` to cross the prime meridian, or swap the two."
                yield Problem(node, f"This area runs from longitude {west:g} back to {east:g}.", help=advice)


@rule("mixed-mission-zone")
def mixed_mission_zone(audit: Audit) -> Iterator[Problem]:
    for index, areas in _written_zones(audit):
        if odd := next((area for area in areas if area.is_point != areas[0].is_point), None):
            related = ((areas[0].node, "the zone starts with the other kind"),)
            yield Problem(odd.node, f"Zone {index} has both points and wider areas.", related=related)


@rule("land-outside-regions", Needs.OTHER_FILES)
def land_outside_regions(audit: Audit) -> Iterator[Problem]:
    globe = audit.battles.globe
    if not audit.ruleset.complete or not globe.mapped_regions or not audit.battles.starts:
        return
    land = audit.battles.land
    blamed: dict[Region, list[Spot]] = {}
    for spot in _bare_land(audit, globe):
        blamed.setdefault(_meant_for(globe, spot), []).append(spot)
    for region, spots in blamed.items():
        longitude, latitude = spots[len(spots) // 2]
        message = (
            f"The land at longitude {longitude:.1f}, latitude {latitude:.1f}, next to `{region.id}`, is in no region. "
            "With a base there, the game crashes when a mission aims at a base or a craft provokes retaliation."
        )
        deletions = (node for (section, _), node in audit.ruleset.deleted.items() if section == "regions")
        related: list[tuple[Node, str]] = [(node, "a region is deleted here") for node in islice(deletions, 1)]
        related += [(land.source, "the land is drawn here")] if land else []
        yield Problem(key_or_name(region.entry, "areas"), message, region.entry, related=tuple(related), when_met=())


def _bare_land(audit: Audit, globe: Globe) -> list[Spot]:
    gaps = list(_gaps(globe))
    if not gaps:
        return []
    if land := audit.battles.land:
        spots = [*land.dry_spots, *(gap.middle for gap in gaps if land.is_dry(gap.middle))]
    else:
        # Without the polygons, the labels of countries show where there is land.
        spots = [spot for spot in globe.country_labels if spot != (0, 0)]
    return [spot for spot in spots if any(gap.holds(spot) for gap in gaps)]


def _gaps(globe: Globe) -> Iterator[Area]:
    """What no region covers, as strips between two latitudes."""
    areas = [area for region in globe.mapped_regions for area in region.areas]
    latitudes = sorted({-90.0, 90.0, *(edge for area in areas for edge in (area.north, area.south) if abs(edge) < 90)})
    for north, south in pairwise(latitudes):
        spans = [(360.0, 360.0)]
        for area in areas:
            if area.north <= north and south <= area.south:
                spans += [(area.west, area.east)] if area.west <= area.east else [(area.west, 360), (0, area.east)]
        covered = 0.0
        for west, east in sorted(spans):
            if covered < min(west, 360):
                yield Area(areas[0].node, covered, min(west, 360), north, south)
            covered = max(covered, east)


def _meant_for(globe: Globe, spot: Spot) -> Region:
    """The region that had the spot before `deleteOldAreas`, or else the nearest."""

    def distance(area: Area) -> float:
        longitude, latitude = spot
        level = area.holds((longitude, (area.north + area.south) / 2))
        across = 0 if level else min(abs((longitude - edge + 180) % 360 - 180) for edge in (area.west, area.east))
        return across + max(0, area.north - latitude, latitude - area.south)

    former = (region for region in globe.regions.values() if any(area.holds(spot) for area in region.deleted_areas))
    return next(former, None) or min(globe.mapped_regions, key=lambda region: min(map(distance, region.areas)))
