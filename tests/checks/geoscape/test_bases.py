"""Facilities and base functions."""

import pytest

from tests.checks.geoscape.sample import on_master, pointed_at
from tests.support import lint

FACILITIES = """
items: [{type: SHELL}]
facilities:
  - {type: SMALL, mapName: M}
  - {type: BIG, mapName: M, size: 2}
  - {type: WIDE, mapName: M, size: 2, sizeY: 1}
  - {type: A, mapName: M, %s}
"""


@pytest.mark.parametrize(
    ("keys", "refused"),
    [
        ("size: 2, destroyedFacility: BIG", 0),
        ("size: 2, destroyedFacility: WIDE", 1),
        ("refNode: {sizeX: 3}, size: 2, destroyedFacility: BIG", 0),
        ("size: 2, leavesBehindOnSell: [BIG]", 0),
        ("size: 2, leavesBehindOnSell: [BIG, SMALL]", 1),
        ("size: 2, leavesBehindOnSell: [SMALL, SMALL]", 0),
        ("size: 2, leavesBehindOnSell: [SMALL, WIDE]", 1),
        ("storageTiles: [[10, 10, 8], [0, 0, 0]]", 0),
        ("storageTiles: [[11, 0, 0], [0, -1, 0], [0, 0, 9]]", 3),
        ("storageTiles: [[-1, -1, -1]]", 0),
        ("storageTiles: [[-1, -1, -1], [0, 0, 0]]", 1),
        ("unifiedDamageFormula: true", 1),
        ("unifiedDamageFormula: true, ammoItem: SHELL", 0),
    ],
)
def test_facility(keys, refused):
    assert len(lint(FACILITIES % keys, "bad-facility")) == refused


def test_patch_that_breaks_a_facility_of_the_master_is_pointed_at():
    master = "facilities: [{type: RUIN, mapName: M}, {type: A, mapName: M, destroyedFacility: RUIN}]"
    assert pointed_at(on_master(master, "facilities: [{type: RUIN, size: 2}]"), "bad-facility") == ["RUIN"]


def test_base_functions_are_counted_over_all_sections():
    names = ", ".join(f"F{number}" for number in range(127))
    text = f"countries: [{{type: A, provideBaseFunc: [{names}]}}]\nhireScientistsRequiresBaseFunc: [F0, %s]"
    assert pointed_at(text % "F1", "too-many-base-functions") == []
    assert pointed_at(text % "NEW", "too-many-base-functions") == ["NEW"]


@pytest.mark.parametrize(("name", "places"), [("SMALL", []), ("WIDE", ["WIDE"])])
def test_rubble_covers_one_square(name, places):
    assert pointed_at(FACILITIES % "" + f"destroyedFacility: {name}", "oversized-rubble") == places


@pytest.mark.parametrize(
    ("own", "places"),
    [
        ("facilities: [{type: LIFT, requires: [DIGGING]}]", ["requires"]),
        ("facilities: [{type: LIFT, requires: [DIGGING]}]\nfixedUserOptions: {customInitialBase: false}", []),
        (
            "facilities: [{type: LIFT, upgradeOnly: true}]\nfixedUserOptions: {customInitialBase: false}",
            ["upgradeOnly"],
        ),
        ("facilities: [{type: LIFT, lift: false}]", ["false"]),
        ("facilities: [{delete: LIFT}]", ["LIFT"]),
        ("facilities: [{delete: LIFT}, {type: SHED, lift: true}]", []),
    ],
)
def test_first_base_needs_a_lift(own, places):
    master = "facilities: [{type: LIFT, lift: true}, {type: SHED}]\nstartingBase: {scientists: 1}"
    assert pointed_at(on_master(master, own), "no-access-lift") == places
