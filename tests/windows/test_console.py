"""A console, a pipe or a file whose code page is not Unicode."""

import json
import subprocess
import sys
from pathlib import Path

import pytest

from tests.support import write_mod
from tests.windows.programs import audit, needs_windows

pytestmark = pytest.mark.windows

MIXED = "items:\n  - type: STR_LAMP\n    цена_größe: 1\n"  # no legacy code page has all of these letters


@needs_windows
@pytest.mark.parametrize("code_page", [437, 866])
def test_a_legacy_console_shows_every_letter_and_is_asked_for_colours(tmp_path, code_page):
    mod = write_mod(tmp_path / "Мой мод", {"Оружие.rul": MIXED})
    command = [sys.executable, "-m", "auditor", "check", mod, "--no-damage"]
    reader = [sys.executable, Path(__file__).with_name("screen.py"), str(code_page)]
    done = subprocess.run(
        [*reader, *command], input=b"", capture_output=True, creationflags=subprocess.CREATE_NO_WINDOW
    )
    assert done.stderr == b""
    screen = json.loads(done.stdout)
    assert "`цена_größe`" in screen["text"]
    assert "Мой мод/Оружие.rul:3:5" in screen["text"]
    assert (screen["status"], screen["colours"], screen["code_page"]) == (0, True, code_page)


def test_a_pipe_and_a_file_get_utf_8_without_colours(tmp_path):
    mod = write_mod(tmp_path / "Мой мод", MIXED)
    printed = audit("check", mod, "--no-damage", "--save", "text", tmp_path / "итог.txt").stdout
    assert ("`цена_größe`" in printed, "\x1b" in printed) == (True, False)
    assert (tmp_path / "итог.txt").read_text(encoding="utf-8") == printed


def test_an_error_names_a_path_in_any_alphabet(tmp_path):
    (tmp_path / "пусто größe").mkdir()
    done = audit("check", tmp_path / "пусто größe")
    assert (done.returncode, "пусто größe is not a mod" in done.stderr) == (2, True)
