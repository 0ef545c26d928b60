import pytest

from auditor.errors import AuditError
from auditor.files import game


@pytest.fixture
def home(tmp_path, monkeypatch):
    """A machine whose usual places all lie in `tmp_path`."""
    monkeypatch.delenv("OXCE_AUDIT_NO_SEARCH")
    monkeypatch.delenv("XDG_DATA_HOME", raising=False)
    monkeypatch.delenv("ProgramFiles(x86)", raising=False)
    for name, folder in {"HOME": "", "USERPROFILE": "", "XDG_DATA_DIRS": "share", "ProgramFiles": "Programs"}.items():
        monkeypatch.setenv(name, str(tmp_path / folder))
    monkeypatch.setenv("OXCE_AUDIT_CACHE", str(tmp_path / "cache"))
    monkeypatch.setattr("platformdirs.user_documents_path", lambda: tmp_path / "Documents")
    return tmp_path.resolve()


def install(folder):
    (folder / "standard/xcom1").mkdir(parents=True)
    (folder / "standard/xcom1/metadata.yml").write_text("id: xcom1\nisMaster: true\n")
    return folder


@pytest.mark.parametrize(
    ("platform", "place"),
    [
        ("win32", "Documents/OpenXcom"),
        ("win32", "Programs/OpenXcom Extended"),
        ("linux", ".local/share/openxcom"),
        ("linux", "share/openxcom"),
        ("darwin", "Library/Application Support/OpenXcom"),
    ],
)
def test_an_install_in_a_usual_place_comes_before_the_cache(home, platform, place):
    cached = install(home / "cache/game/bin")
    assert game.find_game([], "linux") == cached
    assert install(home / place) == game.find_game([], platform)


def test_the_install_that_holds_the_mod_comes_first(home):
    install(home / ".local/share/openxcom")
    assert install(home / "portable") == game.find_game([home / "portable/user/mods/mine"], "linux")


def test_the_search_can_be_switched_off(home, monkeypatch):
    (install(home / "Documents/OpenXcom") / "mods").mkdir()
    assert game.user_mods_folders("win32") == [home / "Documents/OpenXcom/mods"]
    monkeypatch.setenv("OXCE_AUDIT_NO_SEARCH", "1")
    assert (game.find_game([], "win32"), game.user_mods_folders("win32")) == (None, [])


def test_the_variable_must_name_a_game(tmp_path, monkeypatch):
    monkeypatch.setenv("OXCE_AUDIT_GAME", str(tmp_path))
    with pytest.raises(AuditError, match="OXCE_AUDIT_GAME is"):
        game.game_from_environment()
    assert install(tmp_path) == game.game_from_environment()
