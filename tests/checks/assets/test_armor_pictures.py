"""The pictures of armors."""

import pytest

from tests.checks.battlescape import armors, entries, section, without_master
from tests.checks.geoscape.sample import pointed_at

IMAGES = ("DOLLM0.SPK", "P__0__A", "Q__1__B")
SPRITES = section("extraSprites", **dict.fromkeys(IMAGES, "singleImage: true"), SHEET="width: 32")


LAYERS = "layersDefaultPrefix: P, layersDefinition: {M0: [A, B], F0: [A, '']}"


@pytest.mark.parametrize(
    ("keys", "missing"),
    [
        ("spriteSheet: SHEET, spriteInv: DOLL", []),
        ("spriteSheet: SHET, spriteInv: DOL", ["SHET", "DOL"]),
        ("spriteSheet: P__0__A, spriteInv: SHEET", ["P__0__A", "SHEET"]),
        (f"spriteInv: UNUSED, {LAYERS}, layersSpecificPrefix: {{1: Q}}", []),
        (LAYERS, ["B"]),
    ],
)
def test_pictures_of_an_armor_must_be_declared(keys, missing):
    assert pointed_at(armors(SUIT=keys) + SPRITES, "missing-armor-picture") == missing
    assert pointed_at(without_master(armors(SUIT=keys) + SPRITES), "missing-armor-picture") == []


def test_file_that_does_not_parse_may_declare_the_picture_with_an_ending():
    mod = {"b.rul": armors(SUIT="spriteInv: TANK") + SPRITES, "a.rul": "extraSprites: [TANKM0.SPK"}
    assert entries(mod, "missing-armor-picture") == []


def test_picture_in_a_folder_that_the_game_loads_needs_no_declaration():
    mod = {"example.rul": armors(SUIT="spriteSheet: MOLE.PCK") + SPRITES, "Units/Mole.pck": b""}
    assert entries(mod, "missing-armor-picture") == []


@pytest.mark.parametrize(("women", "incomplete"), [(0, False), (50, True)])
def test_layers_are_needed_only_for_the_genders_that_wear_them(women, incomplete):
    mod = armors(SUIT="layersDefaultPrefix: P, layersDefinition: {M0: [A]}")
    mod += section("soldiers", S=f"femaleFrequency: {women}")
    assert entries(mod, "incomplete-layers") == ["SUIT"] * incomplete
