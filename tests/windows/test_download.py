"""The zip that `python dev.py download` has left in dist/, unpacked and run as by a modder."""

import ctypes
import json
import os
import shutil
import subprocess
import sys
from importlib.metadata import distribution, distributions, version
from importlib.util import cache_from_source
from pathlib import Path

import pytest

from tests.support import ROOT, write_mod
from tests.windows.programs import contents_of, needs_windows

ZIP = ROOT / "dist" / f"oxce-audit-{version('oxce-auditor')}-windows.zip"
needs_zip = pytest.mark.skipif(not ZIP.exists(), reason="needs `python dev.py download`")
pytestmark = [pytest.mark.windows, needs_windows, needs_zip]


@pytest.fixture(scope="module")
def unpacked(tmp_path_factory):
    folder = tmp_path_factory.mktemp("download") / "Загрузки & 100%!"
    shutil.unpack_archive(ZIP, folder)
    if hasattr(ctypes.windll.ntdll, "wine_get_version"):  # Wine 8 cannot import the NumPy that is bundled
        for name in ("numpy", "numpy.libs"):
            shutil.rmtree(folder / "python/lib" / name)
            older = distribution("numpy").locate_file(name)
            shutil.copytree(
                older, folder / "python/lib" / name, ignore=shutil.ignore_patterns("tests", "*.pyi", "include")
            )
    return folder


def start(program, *arguments, typed=b"\n", **variables):
    """With no Python on the PATH, and the settings of a broken one."""
    alone = {"PATH": os.environ["SYSTEMROOT"], "PYTHONHOME": "C:\\gone", "PYTHONPATH": str(ROOT)}
    return subprocess.run([program, *arguments], input=typed, capture_output=True, env=os.environ | alone | variables)


def test_dropped_mods_are_audited_and_their_reports_opened(unpacked, game, frontier, tmp_path):
    inside = write_mod(game / "user/mods/R&D %PATH% !x!", {"metadata.yml": "id: lamps\nmaster: xcom1\n"})
    packed = shutil.make_archive(str(tmp_path / "A&B^1"), "zip", frontier)
    browser, pages = tmp_path / "browser.py", tmp_path / "pages.txt"
    browser.write_text(f"import sys; print(sys.argv[1], file=open({str(pages)!a}, 'a', encoding='utf-8'))")
    before = contents_of(game), list(os.walk(unpacked))

    variables = {"BROWSER": f'"{Path(sys.executable).as_posix()}" -I "{browser.as_posix()}" %s'}
    done = start(unpacked / "Drop a mod here.exe", inside, packed, OXCE_AUDIT_NO_SEARCH="", **variables)
    printed = done.stdout.decode()
    assert (done.returncode, done.stderr) == (0, b"")
    assert f"Game: {game.resolve()}" in printed
    assert printed.endswith("Press Enter to close this window. ")
    first, second = (Path(line).read_text(encoding="utf-8") for line in pages.read_text(encoding="utf-8").splitlines())
    assert ("R&amp;D %PATH% !x!" in first, "zero-shield-resist-coeff" in second) == (True, True)
    assert (contents_of(game), list(os.walk(unpacked))) == before


def test_a_double_click_says_what_to_do(unpacked):
    done = start(unpacked / "Drop a mod here.exe", typed=b"\n\n")
    assert (done.returncode, b"Drop a mod's folder or zip" in done.stdout) == (0, True)


def test_the_command_line_is_whole(unpacked, frontier):
    command = unpacked / "bin/oxce-audit.exe"
    assert version("oxce-auditor") in start(command, "--version").stdout.decode()
    done = start(command, "check", frontier, "--format=json", "--fail-on=warning")
    assert (done.returncode, json.loads(done.stdout)["summary"]["cells"] > 0) == (1, True)
    assert b"Bad" in start(command, "explain", "unknown-key").stdout


def test_an_editor_can_start_the_language_server(unpacked):
    messages = [
        {"id": 1, "method": "initialize", "params": {"processId": None, "rootUri": None, "capabilities": {}}},
        {"id": 2, "method": "shutdown"},
        {"method": "exit"},
    ]
    bodies = (json.dumps({"jsonrpc": "2.0"} | message).encode() for message in messages)
    typed = b"".join(b"Content-Length: %d\r\n\r\n%b" % (len(body), body) for body in bodies)
    answers = start(unpacked / "bin/oxce-audit.exe", "server", typed=typed).stdout
    assert (answers.startswith(b"Content-Length: "), b"\r\r" in answers) == (True, False)
    assert b"hoverProvider" in answers


def test_every_module_is_compiled_and_every_library_has_its_licence(unpacked):
    for source in (unpacked / "python/lib/auditor").rglob("*.py"):
        assert list(Path(cache_from_source(source)).parent.glob(f"{source.stem}.cpython-*.pyc"))
    libraries = {f"{each.name}-{each.version}" for each in distributions(path=[str(unpacked / "python/lib")])}
    licences = {path.stem for path in (unpacked / "licences").iterdir()}
    assert libraries - licences == {f"oxce-auditor-{version('oxce-auditor')}"}
    assert "python" in licences
