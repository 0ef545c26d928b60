"""Spaces, Cyrillic, drive letters and backslashes."""

import json
import os
import shutil
import string
from pathlib import Path

import pytest

from auditor import api
from tests.repositories import commit
from tests.support import run, write_mod
from tests.windows.programs import audit, needs_windows

pytestmark = pytest.mark.windows

SLIP = "items:\n  - type: STR_LAMP\n    weigth: 4\n"
SUBMOD = {"metadata.yml": "id: lamps\nmaster: xcom1\n", "Ruleset/Мои лампы.rul": SLIP}


def slip_in(printed):
    (finding,) = [each for each in json.loads(printed)["findings"] if each["rule"] == "unknown-key"]
    return finding


@pytest.fixture
def other_drive(tmp_path):
    import ctypes

    if spare := os.environ.get("EMPTY_DRIVE"):  # under Wine a program cannot add one
        yield Path(spare)
        for path in Path(spare).iterdir():
            shutil.rmtree(path) if path.is_dir() else path.unlink()
        return

    letter = next(f"{letter}:" for letter in reversed(string.ascii_uppercase) if not Path(f"{letter}:\\").exists())
    (tmp_path / "drive").mkdir()
    assert ctypes.windll.kernel32.DefineDosDeviceW(0, letter, str(tmp_path / "drive"))  # as `subst` does
    yield Path(f"{letter}\\")
    ctypes.windll.kernel32.DefineDosDeviceW(0x2, letter, None)


def test_a_path_comes_whole_through_the_command_line(tmp_path, game):
    mod = write_mod(tmp_path / "Мод & 100% [v1]!", SUBMOD)
    file = slip_in(audit("check", mod, "--game", game, "--no-damage", "--format=json").stdout)["file"]
    assert file == (mod / "Ruleset/Мои лампы.rul").as_posix()


@needs_windows
@pytest.mark.parametrize("form", ["text", "json", "concise", "github", "sarif", "junit", "markdown"])
def test_a_mod_on_another_drive_than_the_game_and_the_current_folder(other_drive, game, monkeypatch, form):
    monkeypatch.chdir(game)
    mod = write_mod(other_drive / "Мой мод", SUBMOD)
    result = run("check", mod, "--game", game, "--no-damage", "--format", form)
    assert (result.exit_code, "weigth" in result.stdout, "missing-master" in result.stdout) == (0, True, False)


@needs_windows
def test_a_mod_that_is_a_whole_drive(other_drive, game):
    write_mod(other_drive, SUBMOD)
    result = run("check", other_drive, "--game", game, "--no-damage", "--format=json")
    assert Path(slip_in(result.stdout)["file"]) == other_drive / "Ruleset/Мои лампы.rul"


@needs_windows
@pytest.mark.parametrize("spelling", ["{}\\", "{}\\Ruleset\\..", "\\\\?\\{}", "upper case"])
def test_every_spelling_of_a_path_has_the_same_baseline(tmp_path, game, spelling):
    mod = write_mod(tmp_path / "Мой мод", SUBMOD)
    assert run("check", mod, "--game", game, "--no-damage", "--write-baseline").exit_code == 0
    spelt = str(mod).upper() if spelling == "upper case" else spelling.format(mod)
    result = json.loads(run("check", spelt, "--game", game, "--no-damage", "--format=json").stdout)
    assert (result["findings"], result["summary"]["baselined"] > 0) == ([], True)


@needs_windows
def test_the_configuration_takes_a_path_with_backslashes(tmp_path, game):
    mod = write_mod(tmp_path / "Мой мод", SUBMOD | {"oxce-audit.toml": f"game = '{game}'\r\n"})
    assert api.load(mod).locations.game == game


def test_the_game_is_found_around_a_zip(game, monkeypatch):
    monkeypatch.delenv("OXCE_AUDIT_NO_SEARCH")
    mod = write_mod(game.parent / "unpacked", SUBMOD)
    project = api.load(shutil.make_archive(str(game / "user/mods/Мой мод"), "zip", mod))
    assert project.locations.game.samefile(game)
    assert "unknown-key" in [finding.rule for finding in api.check(project, damage=False).findings]


@pytest.mark.skipif(not shutil.which("git"), reason="needs git")
def test_paths_in_a_repository_start_at_its_top(tmp_path, game):
    mod = write_mod(tmp_path / "Мой репозиторий" / "мод 1", SUBMOD)
    commit(mod.parent)
    printed = run("check", mod, "--game", game, "--no-damage", "--format=github").stdout
    assert "file=мод 1/Ruleset/Мои лампы.rul,line=3" in printed
