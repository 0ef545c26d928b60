import zipfile

import pytest

from auditor import api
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


@pytest.fixture
def shelf(tmp_path):
    for name, master in (("big", "xcom1"), ("rival", "xcom1"), ("bigger", "big")):
        mod(tmp_path / name, f"isMaster: true\nmaster: {master}")
    for master in ("xcom1", "big", "rival", "bigger", "lost"):
        mod(tmp_path / f"for-{master}", f"master: {master}")
    mod(tmp_path / "anywhere", 'master: "*"')
    return lambda names: [tmp_path / name for name in names.split()]


@pytest.mark.parametrize(
    "names", ["big rival", "big for-xcom1", "for-big for-rival", "bigger for-big", "for-xcom1 for-lost"]
)
def test_mods_that_the_game_cannot_load_together_are_refused(shelf, game, names):
    with pytest.raises(AuditError, match="one by one"):
        load_ruleset(shelf(names), game)


@pytest.mark.parametrize(
    ("names", "order"),
    [
        ("bigger big", "xcom1 big bigger"),
        ("big for-bigger", "xcom1 big bigger for-bigger"),
        ("anywhere for-big", "xcom1 big anywhere for-big"),
    ],
)
def test_a_chain_of_masters_loads_before_all_other_mods(shelf, game, names, order):
    assert [each.id for each in load_ruleset(shelf(names), game).mods] == order.split()


@pytest.mark.parametrize("archive", ["user/mods.zip", "standard.zip"])
def test_master_in_a_zip_of_the_game(tmp_path, game, archive):
    (game / "user").mkdir()
    with zipfile.ZipFile(game / archive, "w") as packed:
        packed.writestr("big/metadata.yml", "isMaster: true\nmaster: xcom2")
    assert ids(load_ruleset([mod(tmp_path / "patch", "master: big")], game))[:2] == [("xcom2", False), ("big", False)]


def test_mod_inside_the_game_finds_its_master_in_standard(game, monkeypatch):
    monkeypatch.delenv("OXCE_AUDIT_NO_SEARCH")
    assert api.load(mod(game / "user/mods/patch", "master: xcom2")).ruleset.mods[0].path.endswith("standard/xcom2")


@pytest.mark.parametrize(
    ("master", "with_game", "advice"),
    [
        ("xcom1", False, "get-game"),
        ("xcom2", True, "has no `standard/xcom2`"),
        ("Big Mod", True, "knows a mod by its `id`"),
        ("Bigg", True, "Did you mean `big`?"),
        ("elsewhere", True, "Download `elsewhere`"),
    ],
)
def test_advice_on_a_missing_master_fits_the_case(tmp_path, game, master, with_game, advice):
    (game / "standard/xcom2/metadata.yml").unlink()
    mod(tmp_path / "Big Mod", "id: big\nisMaster: true")
    project = api.load(mod(tmp_path / "patch", f"master: {master}"), game if with_game else None)
    [finding] = [each for each in api.check(project, damage=False).findings if each.rule == "missing-master"]
    assert advice in finding.help
    assert project.gaps()[0].endswith(finding.help)


def test_ruleset_with_a_dot_is_loaded_and_a_folder_with_one_is_reported(tmp_path):
    files = {".old.rul": "items: [{type: A}]", "x/.history/b.rul": "items: [{type: B}]", ".git/c.rul": ""}
    project = api.load(write_mod(tmp_path, files | {".masters/big/metadata.yml": "", ".masters/big/a.rul": ""}))
    found = [each.path_in_mod for each in api.check(project, damage=False).findings if each.rule == "hidden-ruleset"]
    assert (list(project.ruleset.entries("items")), found) == (["A"], [".old.rul", "x/.history/b.rul"])
