"""The polygons of the globe, from the rulesets or from a file such as `WORLD.DAT`."""

import struct
from collections import defaultdict
from collections.abc import Iterator
from functools import cached_property
from math import cos, isfinite, radians, sin
from typing import NamedTuple

from auditor.assets.presence import Presence
from auditor.errors import AuditError
from auditor.model.globe import Globe, Spot
from auditor.ruleset.merged import Ruleset
from auditor.syntax.nodes import Map, Node, Scalar, Seq, items_of
from auditor.syntax.scalars import as_bool, as_float

_RECORD = struct.Struct("<10h")  # four corners in eighths of a degree, the texture, and nothing
_MOST_RECORDS = 200_000
_NEAR = 0.75  # the game passes over a polygon with a corner further off than this cosine
_BAND = 5  # degrees of latitude, by which polygons are looked up


class Polygon(NamedTuple):
    corners: list[Spot]
    texture: int

    def holds(self, spot: Spot) -> bool:
        """Seen from straight above the spot, as in `Globe::getPolygonFromLonLat`."""
        up, out = sin(radians(spot[1])), cos(radians(spot[1]))
        flat = []
        for longitude, latitude in self.corners:
            turn, height, width = radians(longitude - spot[0]), sin(radians(latitude)), cos(radians(latitude))
            if out * width * cos(turn) + up * height < _NEAR:
                return False
            flat.append((width * sin(turn), out * height - up * width * cos(turn)))
        edges = zip(flat, flat[1:] + flat[:1], strict=True)
        return sum((y > 0) != (y2 > 0) and x - (x2 - x) * y / (y2 - y) > 0 for (x, y), (x2, y2) in edges) % 2 == 1

    def inner_spots(self) -> Iterator[Spot]:
        """Its middle, and a spot just inside each corner."""
        first = self.corners[0][0]
        corners = [(first + (longitude - first + 180) % 360 - 180, latitude) for longitude, latitude in self.corners]
        middle_x, middle_y = (sum(values) / len(corners) for values in zip(*corners, strict=True))
        for x, y in [(middle_x, middle_y), *corners]:
            yield (0.9 * x + 0.1 * middle_x) % 360, 0.9 * y + 0.1 * middle_y


class Land:
    def __init__(self, globe: Globe, source: Node, records: bytes = b"") -> None:
        self.source = source  # the list of `polygons`, or the name of the file
        self._globe = globe
        self._records = list(_RECORD.iter_unpack(records[: len(records) - len(records) % _RECORD.size]))

    @cached_property
    def textures(self) -> dict[int, Node]:
        """The textures that the polygons have, each with the first place that says so."""
        places: dict[int, Node] = {record[8]: self.source for record in self._records}
        for polygon in items_of(self.source):
            for node in items_of(polygon)[:1]:
                if (number := as_float(node)) is not None and abs(number) < 2**31:
                    places.setdefault(int(number), node)
        return places

    def polygon_at(self, spot: Spot) -> Polygon | None:
        if not all(map(isfinite, spot)):
            return None
        return next((polygon for polygon in self._by_band.get(int(spot[1] // _BAND), ()) if polygon.holds(spot)), None)

    def is_dry(self, spot: Spot) -> bool:
        """Whether a base can stand there."""
        polygon = self.polygon_at(spot)
        return polygon is not None and not self._is_ocean(polygon)

    @cached_property
    def dry_spots(self) -> list[Spot]:
        """A few in every polygon of land."""
        return [spot for polygon in self._polygons if not self._is_ocean(polygon) for spot in polygon.inner_spots()]

    def spots_of(self, texture: int) -> list[Spot]:
        return [spot for polygon in self._polygons if polygon.texture == texture for spot in polygon.inner_spots()]

    def _is_ocean(self, polygon: Polygon) -> bool:
        return bool(as_bool(self._globe.textures.get(polygon.texture, {}).get("isOcean")))

    @cached_property
    def _polygons(self) -> list[Polygon]:
        rows: list[list[float]] = []
        for record in self._records:
            rows.append([record[8], *(eighths / 8 for eighths in record[: 6 if record[6] == -1 else 8])])
        for polygon in items_of(self.source):
            rows.append([value for node in items_of(polygon) if (value := as_float(node)) is not None])
        rows = [row for row in rows if len(row) >= 7 and all(abs(value) < 2**31 for value in row)]
        return [Polygon(list(zip(row[1::2], row[2::2], strict=False)), int(row[0])) for row in rows]

    @cached_property
    def _by_band(self) -> dict[int, list[Polygon]]:
        bands = defaultdict(list)
        for polygon in self._polygons:
            latitudes = [max(-90, min(90, latitude)) for _, latitude in polygon.corners]
            # An edge bends towards the pole, so a polygon reaches a little further than its corners.
            for band in range(int(min(latitudes) // _BAND) - 1, int(max(latitudes) // _BAND) + 2):
                bands[band].append(polygon)
        return bands


def read_land(ruleset: Ruleset, globe: Globe, presence: Presence) -> Land | None:
    """None if the polygons are not at hand. The last `data` or `polygons` replaces all earlier ones."""
    for document in reversed(ruleset.documents if ruleset.complete else []):
        block = document.root.get("globe") if isinstance(document.root, Map) else None
        if isinstance(block, Map) and isinstance(polygons := block.get("polygons"), Seq):
            return Land(globe, polygons)
        if isinstance(block, Map) and isinstance(name := block.get("data"), Scalar):
            file = presence.readable(name.text)
            try:
                is_readable = file and file.size <= _RECORD.size * _MOST_RECORDS
                return Land(globe, name, file.read()) if file and is_readable else None
            except AuditError:
                return None
    return None
