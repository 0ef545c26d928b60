"""Files that the rulesets name: absent, damaged, or not at hand."""

import zipfile

import pytest

from auditor import api, limits
from auditor.checks.collection import all_rules
from tests import studio
from tests.checks.geoscape.sample import ON_UFO
from tests.disk import zipped
from tests.support import METADATA, lint, write_mod

PNG, WAV = studio.picture(), studio.sound()
RULES = {rule.name for rule in all_rules() if rule.find.__module__.startswith("auditor.checks.assets")}
EVENT = "\nevents: [{name: E, background: Page}]"


def found(text, files=None):
    mod = {"metadata.yml": ON_UFO, "example.rul": text, "Art/a.png": PNG} | (files or {})
    return [(finding.rule, finding.effect) for finding in lint(mod) if finding.rule in RULES]


def pack(name, *paths, section="extraSprites"):
    return (
        f"{section}: [{{type: {name}, files: {{{', '.join(f'{200 + at}: {path}' for at, path in enumerate(paths))}}}}}]"
    )


def sounds(*paths):
    return pack("BATTLE.CAT", *paths, section="extraSounds")


NO_START, CRASH = [("missing-file", "stops-loading")], [("missing-file-in-play", "crashes")]
UNPLAYED = [("missing-file-in-play", "misbehaves")]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (pack("BIGOBS.PCK", "art/A.PNG"), []),
        (pack("BIGOBS.PCK", "Art/b.png"), NO_START),
        (pack("INTICON.PCK", "Art/b.png"), CRASH),
        (pack("BIGOBS.PCK", "Art"), NO_START),
        ("extraSprites: [{type: BIGOBS.PCK, files: {200: Art/a.png, 0200: Art/b.png}}]", []),
        ("extraSprites: [{type: BIGOBS.PCK, files: {200: Art/b.png}}, {delete: BIGOBS.PCK}]", []),
        ("extraSprites: [{typeSingle: Page, files: {0: Art/a.png, 1: Art/b.png}}]" + EVENT, []),
        ("extraSprites: [{typeSingle: Page, fileSingle: b}, {typeSingle: Page, fileSingle: Art/a.png}]" + EVENT, CRASH),
        ("extraSprites: [{typeSingle: Page, fileSingle: Art/b.png}]", [("broken-unused-picture", "none")]),
        (sounds("Art/b.wav"), NO_START),
        ("soldiers: [{type: S, soldierNames: [Art/b.nam, delete, SoldierName/Danish.nam]}]", NO_START),
        ("customPalettes: [{type: P, file: Art/b.pal}, {type: P, file: Palettes/UFO-JASC/PAL_GRAPHS.pal}]", []),
        ("globe: {data: GEODATA/ISLES.DAT}", []),
        ("globe: {data: GEODATA/MANY_ISLES.DAT}", NO_START),
        ("fontName: Runes.dat", NO_START),
        ("cutscenes: [{type: C, slideshow: {slides: [{imagePath: b.png}, {imagePath: c.png}]}}]", UNPLAYED),
        ("cutscenes: [{type: C, slideshow: {slides: [{imagePath: Art/a.png}, {caption: X}]}}]", CRASH),
        ("cutscenes: [{type: C, videos: [Art/b.flc], audioTracks: [SONG]}]", UNPLAYED),
        ("musics: [{type: GMTACTIC9}, {type: OLD, catPos: 3}]", []),  # each may be the original game's
        ("musics: [{type: SONG}]", [("missing-music", "misbehaves")]),
    ],
)
def test_what_an_absent_file_does(text, expected):
    assert found(text) == expected


@pytest.mark.parametrize(
    ("path", "words"),
    [
        ("Art\\a.png", "`/`"),
        ("./Art/a.png", "own folder"),
        ("Art//a.png", "doubled"),
        (".art/a.png", "dot"),
        ("a.png", "`Art/a.png`"),
    ],
)
def test_the_help_says_what_is_wrong_with_a_path(path, words):
    (finding,) = lint({"example.rul": pack("BIGOBS.PCK", path), "Art/a.png": PNG, ".art/a.png": PNG}, "missing-file")
    assert words in finding.help


@pytest.mark.parametrize(
    ("text", "content", "expected"),
    [
        (pack("BIGOBS.PCK", "Art/b.png"), studio.picture(format="GIF"), []),
        (pack("BIGOBS.PCK", "Art/b.png"), PNG[:-30], [("unusable-file", "stops-loading")]),
        (pack("BIGOBS.PCK", "Art/b.png"), studio.POINTER, [("unusable-file", "stops-loading")]),
        (pack("INTICON.PCK", "Art/b.png"), b"", [("unusable-file-in-play", "crashes")]),
        (pack("INTICON.PCK", "Art/"), b"", [("unusable-file-in-play", "misbehaves")]),
        (sounds("Art/b.png"), WAV, []),
        (sounds("Art/b.png"), b"to be recorded", [("unusable-file", "misbehaves")]),
        ("cutscenes: [{type: C, videos: [Art/b.png]}]", WAV, [("unusable-file-in-play", "crashes")]),
        ("customPalettes: [{type: P, file: Art/b.png}]", WAV, [("unusable-file-in-play", "misbehaves")]),
    ],
    ids=range(9),
)
def test_the_content_decides_whether_a_file_is_usable(text, content, expected):
    assert found(text, {"Art/b.png": content}) == expected


def test_a_font_file_is_parsed_and_its_pictures_are_looked_for():
    fonts = "fonts: [{id: BIG, images: [{file: FontBig.png}, {file: runes.png}]}]"
    assert found("", {"Language/Font.dat": fonts}) == NO_START
    assert found("fontName: Runes.dat", {"Language/Runes.dat": fonts[:-1]}) == [("unusable-file", "stops-loading")]


@pytest.mark.parametrize(("count", "expected"), [(8, []), (7, [("missing-sprite", "crashes")])])
def test_a_folder_fills_an_index_for_each_picture(count, expected):
    files = {f"Hand/{at}.png": PNG for at in range(count)} | {"Hand/notes.txt": "", "Hand/old/8.png": PNG}
    assert found(pack("HANDOB.PCK", "Hand/") + "\nitems: [{type: A, handSprite: 200}]", files) == expected


def test_a_sound_past_its_folder_stops_the_game_only_where_that_is_tested():
    text = sounds("Clicks/") + "\nitems: [{type: A, reloadSound: 201}]\nconstants: {doorSound: 202}"
    assert found(text, {"Clicks/a.wav": WAV}) == [("missing-sound", "stops-loading"), ("missing-sound", "misbehaves")]


@pytest.mark.parametrize(
    ("files", "words"),
    [
        ({}, "without its pictures"),
        ({"docs/screenshot.png": PNG}, "without its pictures"),
        ({f"Art/{at}.png": studio.POINTER for at in range(30)}, "Git LFS"),
    ],
)
def test_a_mod_without_its_art_gets_one_remark(tmp_path, files, words):
    text = pack("BIGOBS.PCK", *(f"Art/{at}.png" for at in range(30)))
    result = api.check(api.load(write_mod(tmp_path, {"example.rul": text} | files)), damage=False)
    assert (result.findings, [words in remark for remark in result.remarks]) == ([], [True])


@pytest.mark.parametrize("limit", ["FILE_BYTES", "MOD_ART_BYTES"])
def test_a_huge_picture_is_not_read(monkeypatch, limit):
    monkeypatch.setattr(limits, limit, 5000)
    mod = {"example.rul": pack("BIGOBS.PCK", "Art/a.png"), "Art/a.png": PNG + bytes(5000)}
    assert [(finding.rule, finding.path_in_mod) for finding in lint(mod)] == [("limit-exceeded", "Art/a.png")]


def test_a_picture_that_the_game_cannot_unpack_is_absent(tmp_path):
    mod = write_mod(tmp_path / "mod", {"a.rul": pack("BIGOBS.PCK", "Art/b.png"), "Art/a.png": PNG, "Art/b.png": PNG})
    findings = api.check(api.load(studio.zipped(mod, methods={"Art/b.png": zipfile.ZIP_BZIP2})), damage=False).findings
    assert {finding.rule: "The zip has it" in finding.help for finding in findings} == {
        "missing-file": True,
        "skipped-zip-entry": False,
    }


@pytest.mark.parametrize(("name", "is_read"), [("é".encode(), True), (b"\xe9\xe9", False)])
def test_the_bytes_of_a_name_in_a_zip_count_as_utf_8(tmp_path, name, is_read):
    archive = zipped(tmp_path / "mod.zip", {"metadata.yml": METADATA, "ZZ.rul": "items: [{type: A}]"})
    archive.write_bytes(archive.read_bytes().replace(b"ZZ.rul", name + b".rul"))
    assert [document.source.name for document in api.load(archive).ruleset.documents] == ["é.rul"] * is_read


@pytest.mark.parametrize(
    ("names", "expected"),
    [
        ("maleFirst: [A]\nlookWeights: [1]\nglobalWeight: -1\nother: x", []),
        ("", ["bad-name-file"]),
        ("femaleFirst: [A]\nmaleFirst: []", ["bad-name-file"]),
        ("maleFirst:\n  -\tA\n  -\tB", ["bad-name-file"]),
        ("maleFirst:\n  - A: B", ["bad-name-file"]),
        ("maleFirst: [A]\nlookWeights: [0.5]", ["bad-name-file"]),
        ("maleFirst: [A]\nfemaleCallsign: [B]", ["callsigns-for-women-only"]),
        ("maleFirst: [A]\nfemaleCallsign: [B]\nfemaleFrequency: 100", []),
    ],
)
def test_name_files(names, expected):
    files = {"Names/a.nam": names, "Names/old/b.nam": "["}
    assert [rule for rule, _ in found("soldiers: [{type: S, soldierNames: [Names/]}]", files)] == expected
