"""Mission zones."""

import pytest

from tests.checks.geoscape.sample import on_master, rules
from tests.support import lint


@pytest.mark.parametrize(
    ("zone", "expected"),
    [
        ("[350, 368, 30, 20]", []),
        ("[350, 8, 20, 30]", ["zone-crosses-meridian"]),
        ("[1, 1, 2, 2], [3, 3, 4, 4, -1]", []),
        ("[1, 1, 2, 2], [3, 3, 4, 5], [3, 4, 4, 5]", ["mixed-mission-zone"]),
    ],
)
def test_zone(zone, expected):
    assert rules(f"regions: [{{type: A, areas: [[350, 8, 20, 30]], missionZones: [[{zone}]]}}]") == expected


COVERED = """
globe: {%s}
countries: [{type: REALM, labelLon: 15, labelLat: -40}]
regions: [{type: EAST, areas: [[350, 180, -90, 90]]}, {type: WEST, areas: [[180, 350, -90, 90]]}]
alienMissions: [{type: M}]
missionScripts: [{type: S, missionWeights: {0: {M: 1}}}]
"""


@pytest.mark.parametrize(
    ("globe", "areas", "is_bare"),
    [
        ("data: GEODATA/WORLD.DAT", "[350, 180, -90, -30]", False),
        ("data: GEODATA/WORLD.DAT", "[350, 180, -90, -45]", True),
        ("polygons: [[1, 10, -60, 20, -60, 20, -50]]", "[350, 180, -90, -45]", False),
        ("polygons: [[1, 10, -60, 20, -60, 20, -50]]", "[350, 18, -90, 90]", True),
    ],
)
def test_gap_between_regions_counts_where_there_is_land(globe, areas, is_bare):
    mod = on_master(COVERED % globe, f"regions: [{{type: EAST, deleteOldAreas: true, areas: [{areas}]}}]")
    assert [found.entry for found in lint(mod, "land-outside-regions")] == ["EAST"] * is_bare


def test_deleting_a_region_leaves_its_land_bare():
    [found] = lint(on_master(COVERED % "", "regions: [{delete: EAST}]"), "land-outside-regions")
    assert (found.path_in_mod, "once in `EAST`" in found.message) == ("example.rul", True)
