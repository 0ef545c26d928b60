"""Mission zones."""

import pytest

from tests.checks.geoscape.sample import rules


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
