"""Regions and textures."""

import pytest

from auditor.model.globe import Globe
from tests.support import load

REGIONS = """
regions:
  - {type: WEST, areas: [[100, 120, 0, 10]]}
  - {type: WEST, deleteOldAreas: true, areas: [[350, 10, 0, -20]]}
  - {type: WEST, areas: [[20, 30, 0, 10]]}
  - {type: REST, areas: [[0, 360, -90, 5]]}
"""


@pytest.mark.parametrize(
    ("spot", "name"),
    [((355, -5), "WEST"), ((10, -5), "REST"), ((25, 10), "WEST"), ((110, 4), "REST"), ((110, 6), None)],
)
def test_first_region_that_holds_a_spot_has_it(spot, name):
    region = Globe(load(REGIONS)).region_at(spot)
    assert (region and region.id) == name


def test_textures_merge_by_id_until_deleted():
    text = "globe: {textures: [{id: 1, isOcean: true}, {id: 2}, {id: 1, fakeUnderwater: true}, {delete: 2}]}"
    assert {number: set(keys) for number, keys in Globe(load(text)).textures.items()} == {
        1: {"id", "isOcean", "fakeUnderwater"}
    }
