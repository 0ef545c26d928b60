"""`open`, and the program that mods are dropped on."""

import shutil
import subprocess
import sys
from pathlib import Path
from urllib.request import url2pathname

import pytest

from auditor.cli import drop
from auditor.cli.main import cli
from tests.support import run, write_mod
from tests.windows.programs import contents_of

pytestmark = pytest.mark.windows

SUBMOD = {"metadata.yml": "id: lamps\nmaster: xcom1\n", "Ruleset/a.rul": "items:\n  - type: STR_A\n    weigth: 4\n"}


@pytest.fixture(autouse=True)
def opened(monkeypatch):
    pages = []

    def browser(address):
        pages.append(Path(url2pathname(address.removeprefix("file://")) if "://" in address else address))
        return True

    monkeypatch.setattr("webbrowser.open", browser)
    return pages


@pytest.fixture
def game(tmp_path):
    write_mod(tmp_path / "game/standard/xcom1", {"metadata.yml": "id: xcom1\nisMaster: true\n", "a.rul": "items: []"})
    return tmp_path / "game"


@pytest.mark.parametrize("part", ["", "Ruleset", "Ruleset/a.rul", "metadata.yml", "zip"])
def test_a_mod_inside_a_game_is_audited_with_it_and_left_alone(game, opened, monkeypatch, part):
    monkeypatch.delenv("OXCE_AUDIT_NO_SEARCH")
    mod = write_mod(game / "user/mods/Мод & 100%!", SUBMOD)
    dropped = shutil.make_archive(str(mod), "zip", mod) if part == "zip" else mod / part
    monkeypatch.chdir(mod)
    before = contents_of(game)
    result = run("open", dropped)
    (page,) = opened
    assert (result.exit_code, f"Game: {game.resolve()}\n" in result.stdout) == (0, True)
    assert f"Report: {page}\n" in result.stdout
    assert "unknown-key" in page.read_text(encoding="utf-8")
    assert contents_of(game) == before


def test_the_game_and_a_master_may_be_dropped_with_the_mod(game, tmp_path, opened):
    master = write_mod(tmp_path / "a/big", {"metadata.yml": "id: big\nisMaster: true\nmaster: xcom1\n"})
    mod = write_mod(tmp_path / "b/lamps", SUBMOD | {"metadata.yml": "id: lamps\nmaster: big\n"})
    assert "No game was found." in run("open", mod).stdout
    result = run("open", mod, game, master)
    assert (result.exit_code, result.stderr, result.stdout.count(f"Game: {game}\n")) == (0, "", 2)
    assert opened[0] == opened[1] != opened[2]


def test_what_is_no_mod_does_not_stop_the_others(tmp_path, opened):
    (tmp_path / "notes.txt").write_text("no mod")
    namesakes = [write_mod(tmp_path / folder / "mod", "items: []") for folder in ("old", "new")]
    result = run("open", tmp_path / "notes.txt", *namesakes)
    assert (result.exit_code, "notes.txt" in result.stderr, len(set(opened))) == (2, True, 2)


def test_a_folder_of_many_mods_does_not_flood_the_browser(tmp_path, opened):
    for number in range(6):
        write_mod(tmp_path / f"mod{number}", {"metadata.yml": f"id: mod{number}\nisMaster: true\n"})
    result = run("open", tmp_path)
    assert (result.stdout.count("Report: "), len(opened), "Only the first 5" in result.stderr) == (6, 5, True)


def test_the_game_alone_is_refused_with_advice(game):
    result = run("open", game)
    assert (result.exit_code, "Choose a mod instead" in result.stderr) == (2, True)


def test_without_a_browser_the_file_is_named(tmp_path, monkeypatch):
    monkeypatch.setattr("webbrowser.open", lambda _: False)
    result = run("open", write_mod(tmp_path / "mod", "items: []"))
    assert (result.exit_code, "Open that file yourself" in result.stderr) == (0, True)


@pytest.mark.parametrize(("typed", "pages"), [("", 0), ('"-my mod" ', 1)])
def test_a_double_click_asks_for_a_mod(tmp_path, monkeypatch, capsys, opened, typed, pages):
    monkeypatch.chdir(write_mod(tmp_path / "-my mod", "items: []").parent)
    answers = [typed, ""]
    monkeypatch.setattr("builtins.input", lambda _: answers.pop(0))
    monkeypatch.setattr(sys, "argv", ["drop"])
    monkeypatch.setattr(drop.command_line, "main", lambda arguments: cli(arguments, standalone_mode=False))
    drop.main()
    assert ("Drop a mod's folder or zip" in capsys.readouterr().out, len(opened), answers) == (True, pages, [])


def test_the_window_stays_open_after_an_error(tmp_path):
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "stderr": subprocess.STDOUT}
    with subprocess.Popen([sys.executable, "-m", "auditor.cli.drop", tmp_path / "gone"], **pipes) as window:
        shown = b""
        while b"Press Enter" not in shown and (more := window.stdout.read1()):
            shown += more
        assert (b"does not exist" in shown, window.poll()) == (True, None)
        window.communicate(b"\n")
    assert window.returncode == 2
