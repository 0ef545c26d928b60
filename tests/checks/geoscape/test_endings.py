"""The last mission."""

import pytest

from tests.checks.geoscape.sample import on_master, pointed_at

MASTER = "crafts: [{type: ROCKET, spacecraft: true}]\nalienDeployments: [{type: MOON, finalDestination: true}]"


@pytest.mark.parametrize(
    ("own", "places"),
    [
        ("alienDeployments: [{type: MOON, finalDestination: false}]", ["false"]),
        ("alienDeployments: [{delete: MOON}]", ["MOON"]),
        ("alienDeployments: [{delete: MOON}, {type: SUN, finalDestination: true}]", []),
        ("alienDeployments: [{delete: MOON}]\ncrafts: [{delete: ROCKET}]", []),
    ],
)
def test_spacecraft_needs_a_destination(own, places):
    assert pointed_at(on_master(MASTER, own), "no-final-destination") == places
