"""The regions of the globe, with their areas and mission zones, and its textures. All angles are in degrees."""

from functools import cached_property
from math import isfinite
from typing import NamedTuple

from auditor.model.reading import as_name
from auditor.ruleset.merged import Entry, Ruleset
from auditor.syntax.nodes import Map, Node, items_of, maps_of
from auditor.syntax.scalars import as_bool, as_float, as_int

Spot = tuple[float, float]  # longitude and latitude; the north is negative


class Area(NamedTuple):
    node: Node
    west: float
    east: float
    north: float
    south: float

    @property
    def is_point(self) -> bool:
        return self.west == self.east and self.north == self.south

    @property
    def middle(self) -> Spot:
        return (self.west + self.east) / 2 % 360, (self.north + self.south) / 2

    @property
    def corners(self) -> list[Spot]:
        return [(longitude, latitude) for longitude in (self.west, self.east) for latitude in (self.north, self.south)]

    @property
    def texture(self) -> int | None:
        """Of an area of a mission zone; None if it cannot be read."""
        values = items_of(self.node)
        return as_int(values[4]) if values[4:] else 0

    def holds(self, spot: Spot) -> bool:
        """As for the `areas` of a region, which cross the prime meridian with a lower `east` than `west`."""
        longitude, latitude = spot
        if not (self.north < latitude <= self.south if latitude > 0 else self.north <= latitude < self.south):
            return False
        return self.west <= longitude < self.east if self.west <= self.east else not self.east <= longitude < self.west


def areas_of(node: Node | None) -> list[Area]:
    areas = []
    for area in items_of(node):
        bounds = [bound for value in items_of(area)[:4] if (bound := as_float(value)) is not None]
        if len(bounds) == 4 and all(map(isfinite, bounds)):
            areas.append(Area(area, bounds[0], bounds[1], min(bounds[2:]), max(bounds[2:])))
    return areas


class Region:
    def __init__(self, entry: Entry) -> None:
        self.entry = entry
        self.id = entry.id
        self.mission_region = as_name(entry.get("missionRegion")) or entry.id
        self._zones = items_of(entry.get("missionZones"))
        self._read_zones: dict[int, list[Area]] = {}
        self._site_areas: dict[int, list[Area]] = {}
        self.areas: list[Area] = []  # none for a region that only serves missions
        for layer in entry.layers:
            if as_bool(layer.get("deleteOldAreas")):
                self.areas = []
            self.areas += areas_of(layer.get("areas"))

    def has_zone(self, number: int) -> bool:
        """An empty zone is of no more use than none."""
        return 0 <= number < len(self._zones) and bool(items_of(self._zones[number]))

    def zone(self, number: int) -> list[Area]:
        if number not in self._read_zones:
            self._read_zones[number] = areas_of(self._zones[number]) if self.has_zone(number) else []
        return self._read_zones[number]

    def site_areas(self, number: int) -> list[Area]:
        """Those of a zone that a script picks from for a mission that does not name its site: no ordinary ground."""
        if number not in self._site_areas:
            self._site_areas[number] = [area for area in self.zone(number) if area.is_point or (area.texture or 0) < 0]
        return self._site_areas[number]

    def holds(self, spot: Spot) -> bool:
        return any(area.holds(spot) for area in self.areas)


class Globe:
    def __init__(self, ruleset: Ruleset) -> None:
        self._ruleset = ruleset
        self.regions = {name: Region(entry) for name, entry in ruleset.entries("regions").items()}
        self.mapped_regions = [region for region in self.regions.values() if region.areas]

    def region_at(self, spot: Spot) -> Region | None:
        return next((region for region in self.mapped_regions if region.holds(spot)), None)

    def mission_region(self, region: Region) -> Region | None:
        """Where the missions of a region take place. The game follows `missionRegion` for one step."""
        return self.regions.get(region.mission_region)

    def holds_country(self, region: Region) -> bool:
        return any(map(region.holds, self.country_labels))

    @cached_property
    def country_labels(self) -> list[Spot]:
        """The label tells the game in which region a country lies."""
        countries = self._ruleset.entries("countries").values()
        return [(as_float(each.get("labelLon")) or 0, as_float(each.get("labelLat")) or 0) for each in countries]

    @cached_property
    def textures(self) -> dict[int, dict[str, Node]]:
        """The last word on each key of each texture, by its id."""
        textures: dict[int, dict[str, Node]] = {}
        for block in self._texture_blocks:
            if (number := as_int(block.get("id"))) is not None:
                textures.setdefault(number, {}).update(block.by_key)
            elif (number := as_int(block.get("delete"))) is not None:
                textures.pop(number, None)
        return textures

    def deletion_of_texture(self, number: int) -> Node | None:
        deletions = (block.get("delete") for block in reversed(self._texture_blocks))
        return next((node for node in deletions if as_int(node) == number), None)

    @cached_property
    def _texture_blocks(self) -> list[Map]:
        return maps_of(self._ruleset.settings.get("globe", "textures"))
