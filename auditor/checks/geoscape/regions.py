"""The mission zones of regions, and the missions that look for them."""

from collections.abc import Iterator
from itertools import product
from typing import NamedTuple

from auditor.checks.geoscape.mission_scripts import SCRIPTS
from auditor.checks.geoscape.missions import BASE, SITE, flown_trajectories
from auditor.lint.audit import Audit, fact
from auditor.lint.registry import rule
from auditor.ruleset.merged import Entry
from auditor.ruleset.reading import find_whole, sure_integer, weighted, weighted_by_month, whole_entries
from auditor.syntax.nodes import Node, Scalar, items_of
from auditor.syntax.problems import Problem
from auditor.syntax.scalars import as_float, as_int


class _Area(NamedTuple):
    node: Node
    west: float
    east: float
    north: float
    south: float

    @property
    def is_point(self) -> bool:
        return self.west == self.east and self.north == self.south


@fact
def _written_zones(audit: Audit) -> list[tuple[int, list[_Area]]]:
    """Each with its number. The game judges a list as it reads it, also one that is replaced later."""
    regions = [region for region in audit.ruleset.loaded["regions"] if audit.shows(region)]
    return [
        (index, _areas(zone)) for region in regions for index, zone in enumerate(items_of(region.get("missionZones")))
    ]


def _areas(zone: Node) -> list[_Area]:
    areas = []
    for area in items_of(zone):
        bounds = [bound for node in items_of(area)[:4] if (bound := as_float(node)) is not None]
        if len(bounds) == 4:
            areas.append(_Area(area, *bounds))
    return areas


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


@rule("missing-mission-zone")
def missing_mission_zone(audit: Audit) -> Iterator[Problem]:
    zones_of: dict[Entry, dict[int, Node]] = {}
    seen: set[tuple[Entry, Entry]] = set()
    for mission_name, region_name in _missions_with_regions(audit):
        mission, region = (
            find_whole(audit.ruleset, "alienMissions", mission_name),
            find_whole(audit.ruleset, "regions", region_name),
        )
        if not (mission and region) or (mission, region) in seen:
            continue
        seen.add((mission, region))
        if sure_integer(mission, "objective") == SITE and not _has_zone(
            region, sure_integer(mission, "spawnZone") or 0
        ):
            continue  # the game passes over a region that has no place for the site
        region = (
            find_whole(audit.ruleset, "regions", region.get("missionRegion")) if region.get("missionRegion") else region
        )
        if mission not in zones_of:
            zones_of[mission] = _zones_needed(audit, mission)
        for zone, place in zones_of[mission].items():
            if region and not _has_zone(region, zone):
                message = f"`{mission.id}` can run in `{region.id}`, but needs zone {zone}, which is missing or empty."
                related = ((place, "the zone is asked for here"), (region.place("missionZones"), "the region's zones"))
                node = mission_name if region_name in region.names else region_name
                yield Problem(node, message, related=related)


def _missions_with_regions(audit: Audit) -> Iterator[tuple[Scalar, Scalar]]:
    for region in whole_entries(audit.ruleset, "regions"):
        yield from product(weighted(region.get("missionWeights")), region.names[:1])
    for script in whole_entries(audit.ruleset, *SCRIPTS):
        missions, regions = (
            {name.text: name for name in weighted_by_month(script.get(key))}.values()
            for key in ("missionWeights", "regionWeights")
        )
        yield from product(missions, regions)


def _has_zone(region: Entry, zone: int) -> bool:
    zones = items_of(region.get("missionZones"))
    return 0 <= zone < len(zones) and bool(items_of(zones[zone]))


def _zones_needed(audit: Audit, mission: Entry) -> dict[int, Node]:
    places = [
        zone
        for _, trajectory in flown_trajectories(audit, mission)
        for waypoint in items_of(trajectory.get("waypoints"))
        for zone in items_of(waypoint)[:1]
    ]
    if sure_integer(mission, "objective") == BASE:
        places.append(mission.place("spawnZone"))
    return {zone: place for place in places if (zone := as_int(place)) is not None and zone >= 0}
