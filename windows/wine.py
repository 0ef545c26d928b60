"""Running Windows programs under Wine, in a prefix of our own, without a display or the network."""

import os
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache
from pathlib import Path
from subprocess import PIPE, STDOUT

from windows.bundle import BUILD

PREFIX = BUILD / "wine"
APT_PACKAGES = "wine wine64 binutils-mingw-w64-x86-64 mingw-w64-x86-64-dev"
# Wine 8 has no `crealf`, which later versions of NumPy call as they are imported.
NUMPY = "numpy==2.1.0"
THREADS_LIBRARY = Path("/usr/x86_64-w64-mingw32/lib/libwinpthread-1.dll")

_LINKER = "x86_64-w64-mingw32-ld"
# Without Mono and Gecko, which Wine would offer to download, menu entries, the host's browser and a debugger.
# Python's `_wmi` calls a function that Wine 8 lacks; `platform` does without it.
_SWITCHED_OFF = "mscoree,mshtml,winemenubuilder.exe,winebrowser.exe,winedbg.exe,_wmi.pyd="
_NOT_PASSED_ON = ("DISPLAY", "WAYLAND_DISPLAY", "PYTHON", "WINE", "VIRTUAL_ENV", "CHROME_PATH")
_OWN_NETWORK = ("unshare", "--net", "--map-root-user", "sh", "-c", 'ip link set lo up && exec "$@"', "sh")


def windows_path(path: Path) -> str:
    return "Z:" + str(path.resolve()).replace("/", "\\")


def empty_drive() -> str:
    folder, letter = PREFIX / "drive_t", PREFIX / "dosdevices/t:"
    shutil.rmtree(folder, ignore_errors=True)
    folder.mkdir()
    if not letter.is_symlink():
        letter.symlink_to("../drive_t")
    return "T:\\"


def run(*command: str | Path, folder: Path | None = None, **variables: str) -> int:
    """Through pipes, since a Python under Wine cannot start with its output sent to a file."""
    line, environment = [*_offline(), "wine", *command], _environment() | variables
    with subprocess.Popen(line, cwd=folder, env=environment, stdin=PIPE, stdout=PIPE, stderr=STDOUT) as program:
        assert program.stdin
        assert program.stdout
        program.stdin.close()
        while written := os.read(program.stdout.fileno(), 4096):
            print(written.decode("cp1252", "replace").replace("\r", ""), end="", flush=True)
    return program.returncode


@contextmanager
def started() -> Iterator[None]:
    """Makes the prefix if there is none. Afterwards, stops all that runs in it."""
    if not all(map(shutil.which, ("wine", "wineserver", _LINKER))) or not THREADS_LIBRARY.exists():
        sys.exit(f"This needs Wine and parts of MinGW. On Debian or Ubuntu: sudo apt-get install {APT_PACKAGES}")
    PREFIX.mkdir(parents=True, exist_ok=True)
    try:
        ready = PREFIX / "ready"
        if not ready.exists():
            _make_prefix()
            ready.touch()
        yield
    finally:
        subprocess.run(["wineserver", "--kill"], env=_environment(), check=False)
        subprocess.run(["wineserver", "--wait"], env=_environment(), check=False)


def _make_prefix() -> None:
    if run("wineboot", "--init") or run("winecfg", "-v", "win10"):
        sys.exit(f"Wine could not make its prefix in {PREFIX}.")
    for folder in PREFIX.glob("drive_c/users/*/*"):
        if folder.is_symlink():  # Documents and the like, which lead to the real home folder
            folder.unlink()
            folder.mkdir()
    # Libraries written in Rust call `ProcessPrng`, which Wine 8 has only under an older name.
    random_numbers = PREFIX / "drive_c/windows/system32/bcryptprimitives.dll"
    if not random_numbers.exists():
        make_library(random_numbers, "ProcessPrng = advapi32.SystemFunction036")


def make_library(path: Path, *forwarded: str) -> None:
    """A DLL without code. Under Wine a function that it lacks stops a program only when it is called."""
    with tempfile.TemporaryDirectory() as scratch:
        exports = Path(scratch, "exports.def")
        exports.write_text("\n".join([f'LIBRARY "{path.name}"', "EXPORTS", *forwarded, ""]), encoding="ascii")
        subprocess.run([_LINKER, "--shared", "--entry=0", "-o", path, exports], check=True)


def _environment() -> dict[str, str]:
    kept = {name: value for name, value in os.environ.items() if not name.startswith(_NOT_PASSED_ON)}
    # In this locale Wine's code pages are 1252 and 437, which have no Cyrillic.
    wine = {"WINEPREFIX": str(PREFIX), "WINEDEBUG": "-all", "WINEDLLOVERRIDES": _SWITCHED_OFF, "LC_ALL": "C.UTF-8"}
    return kept | wine


@cache
def _offline() -> tuple[str, ...]:
    """The start of a command that gives it a network with nothing but itself on it, where the system allows that."""
    allowed = shutil.which("unshare") and not subprocess.run([*_OWN_NETWORK, "true"], capture_output=True).returncode
    if not allowed:
        print("Wine is not cut off from the network: that needs `unshare`, `ip` and user namespaces.", file=sys.stderr)
    return _OWN_NETWORK if allowed else ()
