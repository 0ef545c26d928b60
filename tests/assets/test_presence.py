"""Finding a file through the layers, and telling an absent file from one that is not at hand."""

import zipfile

import pytest

from auditor.assets.presence import Presence
from auditor.ruleset.load import load_ruleset
from tests.support import write_mod

POINTER = "version https://git-lfs.github.com/spec/v1\noid sha256:00\nsize 12\n"
SPRITES = "extraSprites:\n  - {typeSingle: A, fileSingle: Art/a.png}\n"


def loaded(tmp_path, files, master=None, original=None):
    game = tmp_path / "game"
    base = {"metadata.yml": "id: xcom1\nisMaster: true\nloadResources: [UFO]\n", "a.rul": "terrains: [{name: WOODS}]"}
    write_mod(game / "standard" / "xcom1", base)
    if original:
        write_mod(game / "UFO", original)
    write_mod(tmp_path / "big", {"metadata.yml": "id: big\nisMaster: true\nmaster: xcom1\n"} | (master or {}))
    mod = write_mod(tmp_path / "mine", {"metadata.yml": "id: mine\nmaster: big\n", "a.rul": SPRITES} | files)
    ruleset = load_ruleset([mod], game)
    return ruleset, Presence(ruleset), ruleset.documents[-1].root


def test_the_last_layer_wins_and_only_case_is_folded(tmp_path):
    original = {"MAPS/A.MAP": "original", "MAPS/C.MAP": "c"}
    ruleset, _, _ = loaded(tmp_path, {"maps/a.map": "mine"}, {"MAPS/A.MAP": "big", "MAPS/B.MAP": "b"}, original)
    file = ruleset.files.find("Maps/A.map")
    assert (file.mod, file.name, file.size, file.read(), file.read(2)) == ("mine", "maps/a.map", 4, b"mine", b"mi")
    assert [file.mod for file in ruleset.files.in_folder("Maps/")] == ["mine", "big", ""]
    assert not any(map(ruleset.files.find, ["maps\\a.map", "./maps/a.map", "/maps/a.map", "maps//a.map", "maps"]))


def test_the_original_game_may_be_a_zip(tmp_path):
    (tmp_path / "game").mkdir()
    with zipfile.ZipFile(tmp_path / "game" / "UFO.zip", "w") as archive:
        archive.writestr("UFO/MAPS/A.MAP", "abc")
    assert loaded(tmp_path, {"Art/a.png": "a"})[1].readable("MAPS/A.MAP").read() == b"abc"


@pytest.mark.parametrize(
    ("path", "own", "absent"),
    [
        ("Art/b.png", False, True),
        ("MAPS/LONGER_NAME.MAP", False, True),
        ("MAPS/SHORT.MAP", False, False),
        ("MAPS/SHORT.MAP", True, True),
        ("TERRAIN/WOODS.MCD", True, False),
        ("SoldierName/Danish.nam", False, False),
    ],
)
def test_absence_without_the_original_game(tmp_path, path, own, absent):
    _, presence, place = loaded(tmp_path, {"Art/a.png": "a"})
    assert presence.lacks(path, place, own) == absent
    assert "original game" in presence.remark()


def test_absence_with_the_original_game(tmp_path):
    _, presence, place = loaded(tmp_path, {"Art/a.png": "a"}, original={"TERRAIN/BARN.MCD": "old"})
    assert presence.lacks("MAPS/SHORT.MAP", place)
    assert presence.remark() is None
    # The engine has a file of its own in place of this one.
    assert (presence.readable("TERRAIN/BARN.MCD"), presence.size("TERRAIN/BARN.MCD")) == (None, 29 * 62)


@pytest.mark.parametrize(
    ("files", "master", "named"), [({}, {}, "mine"), ({"Art/a.png": "a"}, {"a.rul": SPRITES}, "big")]
)
def test_nothing_is_absent_while_a_mod_is_without_its_art(tmp_path, files, master, named):
    _, presence, place = loaded(tmp_path, files, master)
    assert not presence.lacks("Art/b.png", place, own=True)
    assert f"`{named}` is here without" in presence.remark()


def test_a_pointer_of_git_lfs_is_there_but_cannot_be_read(tmp_path):
    _, presence, _ = loaded(tmp_path, {"Art/a.png": POINTER})
    assert (presence.has("Art/a.png"), presence.readable("Art/a.png"), presence.size("Art/a.png")) == (True, None, None)
    assert "Git LFS" in presence.remark()
