import zipfile

import pytest

from auditor.errors import AuditError
from auditor.ruleset.load import load_ruleset
from tests.support import write_mod


def mod(folder, metadata, rules="items: []"):
    return write_mod(folder, {"metadata.yml": metadata, "a.rul": rules})


def ids(ruleset):
    return [(mod.id, mod.audited) for mod in ruleset.mods]


@pytest.fixture
def game(tmp_path):
    mod(tmp_path / "game/standard/xcom1", "id: xcom1\nisMaster: true")
    mod(tmp_path / "game/standard/xcom2", "id: xcom2\nisMaster: true")
    return tmp_path / "game"


def test_masters_load_first_and_are_found_by_id_not_by_folder(tmp_path, game):
    mod(tmp_path / "mods/Big Mod 2.0", "id: big\nisMaster: true\nmaster: xcom1")
    patch = mod(tmp_path / "mods/patch", "master: big")
    assert ids(load_ruleset([patch], game)) == [("xcom1", False), ("big", False), ("patch", True)]


def test_mods_dir_goes_before_the_game_and_the_neighbours(tmp_path, game):
    for place in ("chosen", "game/user/mods", "mods"):
        mod(tmp_path / place / "big", f"isMaster: true\nname: {place}")
    patch = mod(tmp_path / "mods/patch", "master: big")
    assert load_ruleset([patch], game, [tmp_path / "chosen"]).mods[0].name == "chosen"
    assert load_ruleset([patch], game).mods[0].name == "game/user/mods"
    assert load_ruleset([patch]).mods[0].name == "mods"


def test_several_mods_load_in_the_order_given_but_after_their_master(tmp_path):
    one, two = (mod(tmp_path / name, "master: base", f"items: [{{type: A, name: {name}}}]") for name in ("one", "two"))
    base = mod(tmp_path / "base", "isMaster: true")
    ruleset = load_ruleset([two, one, base])
    assert ids(ruleset) == [("base", True), ("two", True), ("one", True)]
    assert ruleset.entries("items")["A"].get("name").text == "one"


def test_master_in_a_zip_beside_the_mod(tmp_path):
    with zipfile.ZipFile(tmp_path / "download.zip", "w") as archive:
        archive.writestr("base/metadata.yml", "isMaster: true")
        archive.writestr("base/Ruleset/a.rul", "items: [{type: A}]")
    (tmp_path / "broken.zip").write_bytes(b"not a zip")
    assert list(load_ruleset([mod(tmp_path / "patch", "master: base")]).entries("items")) == ["A"]


def test_current_folder_finds_its_neighbours(tmp_path, monkeypatch):
    mod(tmp_path / "base", "isMaster: true")
    monkeypatch.chdir(mod(tmp_path / "patch", "master: base"))
    assert ids(load_ruleset([tmp_path.__class__()])) == [("base", False), ("patch", True)]


def test_mod_for_any_master_takes_the_one_in_use(tmp_path, game):
    anywhere = mod(tmp_path / "anywhere", 'master: "*"')
    assert load_ruleset([anywhere], game).mods[0].id == "xcom1"
    assert [mod.id for mod in load_ruleset([game / "standard/xcom2", anywhere], game).mods] == ["xcom2", "anywhere"]


def test_circle_of_masters_ends(tmp_path):
    mod(tmp_path / "hen", "isMaster: true\nmaster: egg")
    ruleset = load_ruleset([mod(tmp_path / "egg", "isMaster: true\nmaster: hen")])
    assert ids(ruleset) == [("hen", False), ("egg", True)]
    assert ruleset.stack.circular


def test_mods_for_two_games_are_refused(tmp_path, game):
    with pytest.raises(AuditError, match="different games, xcom1 and xcom2"):
        load_ruleset([mod(tmp_path / "land", "master: xcom1"), mod(tmp_path / "sea", "master: xcom2")], game)


def test_two_mods_with_one_id_are_refused(tmp_path):
    with pytest.raises(AuditError, match="the same id, twin"):
        load_ruleset([mod(tmp_path / name, "id: twin") for name in "ab"])


def test_folder_above_a_mod_names_the_mod(tmp_path):
    mod(tmp_path / "inner", "isMaster: true")
    with pytest.raises(AuditError, match=r"such as .*inner"):
        load_ruleset([tmp_path])


def test_empty_folder_and_wrong_game_folder_are_explained(tmp_path):
    with pytest.raises(AuditError, match="is not a mod"):
        load_ruleset([tmp_path])
    with pytest.raises(AuditError, match="no `standard` folder"):
        load_ruleset([mod(tmp_path / "a", "id: a")], game=tmp_path)


@pytest.mark.parametrize("part", ["Ruleset", "Ruleset/a.rul", "metadata.yml"])
def test_part_of_a_mod_names_the_whole(tmp_path, part):
    folder = write_mod(tmp_path / "whole", {"Ruleset/a.rul": "items: []"})
    with pytest.raises(AuditError, match=r"Name the whole mod: .*whole$"):
        load_ruleset([folder / part])
