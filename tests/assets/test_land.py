"""The polygons of the globe."""

import struct

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from auditor.assets.land import Land, read_land
from auditor.assets.presence import Presence
from auditor.model.globe import Globe
from tests.support import load

ISLAND = struct.pack("<10h", 2800, -80, 80, -80, 80, 80, 2800, 80, 7, 0)


def land_of(files):
    ruleset = load(files)
    return read_land(ruleset, Globe(ruleset), Presence(ruleset))


@pytest.mark.parametrize(
    "files",
    [
        "globe: {polygons: [[7, 350, -10, 10, -10, 10, 10, 350, 10]]}",
        {"example.rul": "globe: {data: Globe/ISLAND.DAT}", "Globe/island.dat": ISLAND + b"cut off"},
    ],
)
def test_island_across_the_prime_meridian(files):
    land = land_of(files)
    assert list(land.textures) == [7]
    assert [land.is_dry(spot) for spot in [(0, 0), (352, 9), (12, 0), (180, 0)]] == [True, True, False, False]
    assert [land.is_dry(spot) for spot in land.dry_spots] == [True] * 5


def test_painted_ocean_is_no_land():
    land = land_of("globe: {polygons: [[7, 0, 0, 10, 0, 0, 10]], textures: [{id: 7, isOcean: true}]}")
    assert land.polygon_at((2, 2))
    assert not land.is_dry((2, 2))


def test_later_file_that_is_not_at_hand_leaves_the_land_unknown():
    assert land_of({"b.rul": "globe: {polygons: []}", "a.rul": "globe: {data: GEODATA/WORLD.DAT}"}) is None


@settings(max_examples=40, deadline=None)
@given(st.binary(max_size=200))
def test_any_bytes_are_some_land(records):
    ruleset = load("globe: {}")
    land = Land(Globe(ruleset), ruleset.settings, records)
    assert len(land.dry_spots) >= 4 * (len(records) // 20)
    assert all(land.is_dry(spot) in (True, False) for spot in land.dry_spots)


def test_spot_that_is_no_number_is_nowhere():
    assert not land_of("globe: {polygons: [[7, 0, 0, 10, 0, 0, 10]]}").is_dry((float("inf"), float("nan")))
