"""Mission sites, and the textures that they need."""

import pytest

from tests.checks.geoscape.sample import on_master, pointed_at

WORLD = """
globe: {%s}
alienDeployments: [{type: FARM}]
regions: [{type: R, missionZones: [[%s]]}]
alienMissions: [{type: M, objective: 3, spawnZone: 0, %s}]
missionScripts: [{type: S, missionWeights: {0: {M: 1}}}]
"""
BY_TEXTURE, DIRECT = "waves: [{objective: true}]", "waves: [{ufo: FARM}]"
ISLAND = "polygons: [[4, 0, 0, 10, 0, 10, 10, 0, 10]]"


@pytest.mark.parametrize(
    ("globe", "area", "mission", "places"),
    [
        ("textures: [{id: -1}]", "[5, 5, 5, 5, -1]", BY_TEXTURE, []),
        ("textures: [{id: -1}]", "[5, 5, 5, 5, -7], [6, 6, 6, 6, -7]", BY_TEXTURE, ["-7"]),
        ("textures: [{id: -1}]", "[5, 5, 5, 5, -7]", DIRECT, []),
        ("textures: [{id: -1}]", "[5, 5, 5, 5, -7]", f"siteType: FARM, {BY_TEXTURE}", []),
        ("textures: [{id: -1}]", "[5, 6, 5, 6, 7]", BY_TEXTURE, []),
        (f"{ISLAND}, textures: [{{id: -1}}]", "[5, 5, 5, 5]", DIRECT, ["4"]),
        (f"{ISLAND}, textures: [{{id: -1}}]", "[5, 5, 5, 5]", "waves: [{ufo: dummy}]", []),
        (f"{ISLAND}, textures: [{{id: 4}}]", "[5, 6, 5, 6]", DIRECT, []),
        (f"{ISLAND}, textures: [{{id: 4}}]", "[5, 15, 5, 6]", DIRECT, ["[5, 15"]),
    ],
)
def test_site_needs_the_textures_of_its_area_and_its_ground(globe, area, mission, places):
    assert [text[:6] for text in pointed_at(WORLD % (globe, area, mission), "missing-texture")] == places


def test_deleting_the_texture_of_the_sea_counts_even_where_the_land_is_unknown():
    master = WORLD % ("data: GEODATA/WORLD.DAT, textures: [{id: -1}]", "[5, 5, 5, 5]", DIRECT)
    assert pointed_at(on_master(master, "globe: {textures: [{delete: -1}]}"), "missing-texture") == ["-1"]


FLYING = "ufos: [{type: KITE}]\nufoTrajectories: [{id: P, waypoints: [[1, 4, 9], [%s, 1, 9], [1, 0, 9]]}]"


@pytest.mark.parametrize(
    ("texture", "waves", "landing", "places"),
    [
        ("", "{ufo: FARM}", 0, []),
        ("", "{ufo: dummy}", 0, ["waves"]),
        ("", "{ufo: BARN, objective: true}", 0, ["BARN"]),
        ("deployments: {FARM: 1}", "{ufo: BARN, objective: true}", 0, []),
        ("deployments: {FARM: 1}", "{ufo: KITE, trajectory: P, objective: true}", 0, []),
        ("deployments: {FARM: 1}", "{ufo: KITE, trajectory: P, objective: true}", 1, ["waves"]),
        ("deployments: {FARM: 1}", "{ufo: KITE, trajectory: P}", 0, ["waves"]),
    ],
)
def test_site_needs_a_wave_and_a_deployment(texture, waves, landing, places):
    text = WORLD % (f"textures: [{{id: -1, {texture}}}]", "[5, 5, 5, 5, -1]", f"waves: [{waves}]") + FLYING % landing
    assert pointed_at(text, "mission-without-site") == places


def test_script_passes_over_a_mission_whose_zone_no_region_has():
    text = (WORLD % ("textures: [{id: -1}]", "[5, 5, 5, 5]", DIRECT)).replace("spawnZone: 0", "spawnZone: 3")
    assert pointed_at(text, "mission-without-site") == ["3"]
