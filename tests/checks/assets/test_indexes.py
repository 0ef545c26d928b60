"""Sprite and sound indexes, and the names of images."""

import pytest

from tests.checks.geoscape.sample import ON_UFO, on_master, pointed_at
from tests.support import lint


def on_ufo(text, metadata=""):
    return {"metadata.yml": ON_UFO + metadata, "example.rul": text}


@pytest.mark.parametrize(
    ("key", "space", "highest"),
    [
        ("bigSprite", 1, 1000),
        ("fireSound", 3, 3000),
        ("bulletSprite", 1, 28),
        ("bulletSprite", 2, 57),
        ("vaporColor", 2, 20),
    ],
)
def test_highest_index(key, space, highest):
    text = f"items: [{{type: A, {key}: {highest}}}, {{type: B, {key}: {highest + 1}}}]"
    assert pointed_at(on_ufo(text, f"reservedSpace: {space}"), "index-too-big") == [str(highest + 1)]


def test_index_is_refused_even_if_it_is_replaced_but_need_not_be_supplied():
    text = "items: [{type: A, bigSprite: 1001, floorSprite: 500}, {type: A, bigSprite: 1, floorSprite: 1}]"
    assert pointed_at(on_ufo(text), "index-too-big") == ["1001"]
    assert pointed_at(on_ufo(text), "missing-sprite") == []


def test_only_minus_one_may_be_negative_and_not_in_a_list():
    text = "items: [{type: A, bigSprite: -1, floorSprite: -2, hitSound: -1}, {type: B, fireSound: [3, -1]}]"
    assert pointed_at(on_ufo(text), "refused-value") == ["-2", "-1"]


def test_the_named_mod_decides_the_limit():
    files = on_master("", "items:\n- {type: A, bigSprite: {index: 1500, mod: base}}\n- {type: B, bigSprite: 1500}")
    files["../base/metadata.yml"] += "reservedSpace: 2"
    assert [found.entry for found in lint(files, "index-too-big")] == ["B"]


@pytest.mark.parametrize(
    ("index", "missing"),
    [
        ("200", True),
        ("{index: 200, mod: current}", True),
        ("{index: 200, mod: base}", False),
        ("{index: 200, mod: master}", False),
    ],
)
def test_each_mod_has_its_own_frames(index, missing):
    files = on_master(
        "extraSprites: [{type: BIGOBS.PCK, files: {200: a.png}}]", f"items: [{{type: A, bigSprite: {index}}}]"
    )
    assert len(lint(files, "missing-sprite")) == missing


def test_unknown_mod():
    (found,) = lint(on_master("", "items: [{type: A, bigSprite: {index: 1, mod: bose}}]"), "index-into-unknown-mod")
    assert found.message.endswith("Did you mean `base`?")


@pytest.mark.parametrize(
    ("pack", "missing"),
    [
        ("files: {}", ["57", "100", "105", "106"]),
        ("files: {100: a.png}", ["57", "105", "106"]),
        ("files: {100: a.png}, width: 96, height: 96, subX: 32, subY: 48", ["57", "106"]),
        ("files: {100: folder/}", ["57"]),
        ("files: {100: a.png}, singleImage: true", ["57", "100", "105", "106"]),
    ],
)
def test_frames_that_a_pack_supplies(pack, missing):
    items = ", ".join(f"{{type: I{index}, bigSprite: {index}}}" for index in (56, 57, 100, 105, 106))
    assert (
        pointed_at(on_ufo(f"extraSprites: [{{type: BIGOBS.PCK, {pack}}}]\nitems: [{items}]"), "missing-sprite")
        == missing
    )


def test_projectiles_count_35_fold_and_blasts_have_their_own_set():
    text = """
        extraSprites: [{type: Projectiles, files: {385: a.png, 12: b.png}}, {type: X1.PCK, files: {60: c.png}}]
        items: [{type: A, bulletSprite: 11, hitAnimation: 60}, {type: B, bulletSprite: 12, hitAnimation: 61}]
    """
    assert pointed_at(on_ufo(text), "missing-sprite") == ["12", "61"]


def test_craft_needs_three_frames():
    text = """
        extraSprites: [{type: BASEBITS.PCK, files: {133: a.png}}, {type: INTICON.PCK, files: {100: b.png}}]
        crafts: [{type: A, sprite: 100, marker: 8}, {type: B, sprite: 4}]
    """
    (found,) = lint(on_ufo(text), "missing-sprite")
    assert found.message.endswith("has no sprite 111 in `INTICON.PCK`, so the game crashes when it draws this.")


def test_sounds_of_the_original():
    text = "items: [{type: A, fireSound: [54, 55]}]\nufos: [{type: U, fireSound: 13, hitSound: 14}]"
    assert pointed_at(on_ufo(text), "missing-sound") == ["55", "14"]
    defined = "\nsoundDefs: [{type: BATTLE.CAT, soundRanges: [[0, 54]], sounds: [90]}]"
    assert pointed_at(on_ufo(text + defined), "missing-sound") == ["14"]


@pytest.mark.parametrize(
    "files",
    [
        {"metadata.yml": "isMaster: true"},
        {"metadata.yml": "master: absent"},
        {"UNITS/BIGOBS.PCK": "a set of its own"},
        {"broken.rul": "extraSprites:\n  - type: BIGOBS.PCK\n - files:"},
    ],
)
def test_frames_are_not_judged_where_they_cannot_be_known(files):
    assert lint(on_ufo("items: [{type: A, bigSprite: 200}]") | files, "missing-sprite") == []


def test_packs_must_stay_inside_the_space():
    text = """
        extraSounds: [{type: GEO.CAT, files: {999: a.wav, 1000: b.wav}}]
        extraSprites:
          - {type: HANDOB.PCK, width: 256, height: 40, subX: 32, subY: 40, files: {992: a.png, 993: b.png}}
          - {type: SMOKE.PCK, files: {1001: a.png}}
          - {type: MY_UNIT.PCK, files: {5000: a.png}}
    """
    assert pointed_at(on_ufo(text), "index-too-big") == ["1000", "993"]
    assert pointed_at(on_ufo(text), "unloadable-sprite") == ["1001"]


@pytest.mark.parametrize(
    ("count", "config", "refused"), [(10, "example.rul", 0), (11, "example.rul", 1), (11, "x.rul", 0)]
)
def test_number_of_tints(count, config, refused):
    text = f"transparencyLUTs: [{{colors: {[[1, 2, 3, 4]] * count}}}]"
    assert len(lint(on_ufo(text, f"resourceConfig: {config}"), "index-too-big")) == refused


def test_images():
    text = """
        extraSprites: [{typeSingle: Known, fileSingle: a.png}]
        hiddenMovementBackgrounds: [Known, BACK13.SCR, MY_OWN_FILE.SCR, Unknown, NOT_AN_ORIGINAL.SPK]
        ufopaedia:
          - {id: A, type_id: 8, image_id: Unused}
          - {id: B, type_id: 7, section: STR_NOT_AVAILABLE, image_id: Hidden}
    """
    files = {"example.rul": text, "GEOGRAPH/my_own_file.scr": ""}
    assert pointed_at(files, "missing-image") == ["Unknown", "NOT_AN_ORIGINAL.SPK"]


@pytest.mark.parametrize(("name", "count"), [("LANTRN1.SPK", 1), ("LANTERN2.SPK", 0), ("UP099.SPK", 0)])
def test_a_dos_name_is_judged_if_it_is_a_slip_for_the_mods_own_image(name, count):
    text = f"""
        extraSprites: [{{typeSingle: LANTERN1.SPK, fileSingle: Art/a.png}}]
        ufos: [{{type: KITE, modSprite: {name}}}]
    """
    assert len(lint({"example.rul": text, "Art/a.png": b""}, "missing-image")) == count
