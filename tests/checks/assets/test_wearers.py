"""The frames and inventory pictures that the wearers of an armor need."""

import pytest

from tests.support import lint

SOLDIER = "soldiers: [{type: S, armor: SUIT, soldierNames: [Names/]}]"
FRAME = b"\0\7\xff"
UNIT = "units: [{type: U, armor: SUIT, stats: {tu: 50}}]"


def messages(rule, text, files=None):
    mod = {"example.rul": text, "Names/a.nam": "maleFirst: [A]"} | (files or {})
    return [finding.message for finding in lint(mod, rule)]


def sheet(frames):
    return f"extraSprites: [{{type: SHEET, subX: 1, subY: 1, width: {frames}, height: 1, files: {{0: a.png}}}}]"


@pytest.mark.parametrize(
    ("wearer", "keys", "needed"),
    [
        (UNIT, "", 267),
        (SOLDIER, "", 275),
        (SOLDIER, "forcedTorso: 1", 267),
        (UNIT, "forcedTorso: 2", 275),
        (UNIT, "movementType: 1", 283),
        (UNIT, "movementType: 3", 267),  # it would fly only under water
        (UNIT, "drawingRoutine: 1", 99),
        (UNIT, "drawingRoutine: 1, allowInv: false", 67),
        (UNIT, "drawingRoutine: 4, deathFrames: 18", 90),
        (UNIT, "drawingRoutine: 2, size: 2", 32),
        (UNIT + "\nitems: [{type: U, turretType: 1}]", "drawingRoutine: 2, size: 2", 80),
        (UNIT, "drawingRoutine: 2, size: 2, movementType: 1", 128),
        (UNIT, "drawingRoutine: 5, size: 2", 160),
        (UNIT, "drawingRoutine: 5, size: 2, allowsMoving: false", 32),
        (UNIT, "drawingRoutine: 12", 8),
        (UNIT, "drawingRoutine: 20, size: 2", 159),
        (SOLDIER, "drawingRoutine: 13", 278),
    ],
)
def test_frames_that_a_routine_needs(wearer, keys, needed):
    text = f"{wearer}\narmors: [{{type: SUIT, spriteSheet: SHEET, {keys}}}]\n"
    assert messages("missing-unit-frames", text + sheet(needed)) == []
    (message,) = messages("missing-unit-frames", text + sheet(needed - 1))
    assert f"no frame {needed - 1}," in message


def test_an_armor_that_nobody_wears_needs_nothing():
    text = "armors: [{type: SUIT, spriteSheet: SHEET}, {type: BARE}]\n" + sheet(1)
    assert messages("missing-unit-frames", text) + messages("missing-armor-picture", text) == []


@pytest.mark.parametrize(("tab", "count"), [(b"\0\0\1\0" * 4, 1), (b"\0\0\1\0" * 5, 0), (bytes(32), 1), (bytes(36), 0)])
def test_the_tab_counts_the_frames_of_a_sheet(tab, count):
    text = UNIT + "\narmors: [{type: SUIT, spriteSheet: MOLE.PCK, drawingRoutine: 8}]\n" + sheet(1)
    assert len(messages("missing-unit-frames", text, {"UNITS/MOLE.PCK": FRAME * 9, "UNITS/MOLE.TAB": tab})) == count


@pytest.mark.parametrize(("written", "effects"), [(8, ["misbehaves"]), (9, [])])
def test_a_sheet_that_is_cut_off_before_a_frame_in_use(written, effects):
    text = UNIT + "\narmors: [{type: SUIT, spriteSheet: MOLE.PCK, drawingRoutine: 8}]\n" + sheet(1)
    files = {"example.rul": text, "UNITS/MOLE.PCK": FRAME * written, "UNITS/MOLE.TAB": bytes(4 * 12)}
    assert [finding.effect for finding in lint(files, "missing-unit-frames")] == effects


def test_an_original_sheet_has_what_the_base_game_draws_from_it():
    text = UNIT + "\narmors: [{type: OLD, spriteSheet: OLD.PCK}, {type: SUIT, spriteSheet: OLD.PCK}]\n" + sheet(1)
    base = {"../base/metadata.yml": "isMaster: true\nloadResources: [UFO]", "../base/a.rul": text}
    patch = "armors: [{type: SUIT, movementType: 1}]"
    (message,) = messages("missing-unit-frames", patch, base | {"metadata.yml": "master: base"})
    assert "no frame 275" in message


def test_files_in_units_that_stop_the_game():
    files = {"UNITS/MOLE.PCK": b"", "UNITS/HANDOB.PCK": b"", "UNITS/XCOM_1.TAB": bytes(4 * 266)}
    assert ["MOLE.TAB" in message for message in messages("missing-file", "", files)] == [True]
    assert ["266 frames" in message for message in messages("unusable-file", "", files)] == [True]


@pytest.mark.parametrize(
    ("pictures", "names", "lacking"),
    [
        ("M0 M1 M2 M3 F0 F1 F2 F3", "", None),
        ("M0 M1 M2 M3 F0 F1 F3 F6", "", "DOLLF2.SPK"),
        ("M0 ", "", None),  # with one picture for everybody
        ("M0 M1 M2 M3", "femaleFrequency: 0", None),
        ("M0 F0", "lookWeights: [1, 0, 0, 0]", None),
        ("M0 F0", "lookWeights: [1, 0, 0]", "DOLLF3.SPK"),
    ],
)
def test_each_gender_and_look_needs_a_picture(pictures, names, lacking):
    text = SOLDIER + "\narmors: [{type: SUIT, spriteSheet: SHEET, spriteInv: DOLL}]\n" + sheet(300)
    files = {f"UFOGRAPH/DOLL{look}.SPK": b"" for look in pictures.split(" ")}
    found = messages("missing-armor-picture", text, files | {"Names/a.nam": f"maleFirst: [A]\n{names}"})
    assert [lacking in message for message in found] == [True] * bool(lacking)


@pytest.mark.parametrize("wearer", [UNIT, SOLDIER])
def test_a_worn_armor_needs_a_sheet(wearer):
    found = messages("missing-armor-picture", f"{wearer}\narmors: [{{type: SUIT, allowInv: false}}]\n{sheet(1)}")
    assert [message.split("`")[3] for message in found] == ["spriteSheet"]


@pytest.mark.parametrize(("keys", "count"), [("size: 2", 0), ("size: 2, buildTime: 5", 1), ("sizeX: 5", 1)])
def test_a_facility_needs_a_frame_for_each_square(keys, count):
    text = f"facilities: [{{type: F, spriteShape: 200, {keys}}}]\n" + sheet(4).replace("SHEET", "BASEBITS.PCK")
    on_ufo = {"metadata.yml": "isMaster: true\nloadResources: [UFO]"}
    assert len(messages("facility-without-picture", text.replace("{0:", "{200:"), on_ufo)) == count
