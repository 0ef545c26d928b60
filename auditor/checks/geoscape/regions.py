"""The areas and mission zones of regions."""

from collections import defaultdict
from collections.abc import Iterator
from itertools import pairwise

from auditor.lint.audit import Audit, fact
from auditor.lint.places import key_or_name
from auditor.lint.registry import Needs, rule
from auditor.model.globe import Area, Globe, Spot, areas_of
from auditor.ruleset.reading import name_at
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
    blamed: dict[Node, tuple[str, Spot]] = {}
    for spot in _bare_land(audit, globe):
        node, where = _blame(audit, spot)
        blamed.setdefault(node, (where, spot))
    for node, (where, (longitude, latitude)) in blamed.items():
        message = (
            f"The land at longitude {longitude:.1f}, latitude {latitude:.1f}, {where}, is in no region. "
            "With a base there, the game crashes when a mission aims at a base or a craft provokes retaliation."
        )
        related = ((land.source, "the land is drawn here"),) if (land := audit.battles.land) else ()
        yield Problem(node, message, related=related, cause="the regions leave gaps", when_met=())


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


def _blame(audit: Audit, spot: Spot) -> tuple[Node, str]:
    """The region that once had the spot, or else the nearest."""
    ruleset, globe = audit.ruleset, audit.battles.globe
    for name, areas in _former_areas(audit).items():
        if any(area.holds(spot) for area in areas):
            region = globe.regions.get(name)
            node = key_or_name(region.entry, "areas") if region else ruleset.deleted.get(("regions", name))
            if node:
                return node, f"once in `{name}`"
    nearest = min(globe.mapped_regions, key=lambda region: min(_distance(area, spot) for area in region.areas))
    return key_or_name(nearest.entry, "areas"), f"next to `{nearest.id}`"


@fact
def _former_areas(audit: Audit) -> dict[str, list[Area]]:
    """All that any definition has given a region, even if it is deleted since."""
    areas: dict[str, list[Area]] = defaultdict(list)
    for definition in audit.ruleset.loaded["regions"]:
        if name := name_at(definition, "type"):
            areas[name.text] += areas_of(definition.get("areas"))
    return areas


def _distance(area: Area, spot: Spot) -> float:
    longitude, latitude = spot
    is_level = area.holds((longitude, (area.north + area.south) / 2))
    across = 0 if is_level else min(abs((longitude - edge + 180) % 360 - 180) for edge in (area.west, area.east))
    return across + max(0, area.north - latitude, latitude - area.south)
