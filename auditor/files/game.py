"""Finding an installed game, in the places where the engine itself looks for its data and for the user's mods."""

import os
import sys
from collections.abc import Iterator, Sequence
from pathlib import Path

import platformdirs

from auditor.errors import AuditError

GAME_VARIABLE = "OXCE_AUDIT_GAME"
CACHE_VARIABLE = "OXCE_AUDIT_CACHE"
NO_SEARCH_VARIABLE = "OXCE_AUDIT_NO_SEARCH"

_INSTALL_NAMES = ("OpenXcom Extended", "OpenXcomExtended", "OXCE", "OpenXcom")


def is_game(folder: Path) -> bool:
    try:
        unpacked = (folder / "standard" / master / "metadata.yml" for master in ("xcom1", "xcom2"))
        return any(map(Path.is_file, (*unpacked, folder / "standard.zip")))
    except OSError:
        return False


def cache_folder() -> Path:
    cache = os.environ.get(CACHE_VARIABLE) or platformdirs.user_cache_dir("oxce-auditor", appauthor=False)
    return Path(cache).absolute()


def checkout_folder() -> Path:
    """Where `get-game` keeps its checkout of the engine's repository."""
    return cache_folder() / "game"


def game_from_environment() -> Path | None:
    value = os.environ.get(GAME_VARIABLE)
    if value and not is_game(Path(value)):
        raise AuditError(f"{GAME_VARIABLE} is `{value}`, but that folder has no `standard/xcom1` or `standard/xcom2`.")
    return Path(value) if value else None


def find_game(mods: Sequence[Path], platform: str = sys.platform) -> Path | None:
    """The install that holds one of the mods, else one in a usual place, else what `get-game` fetched."""
    installs: list[Path] = []
    if not os.environ.get(NO_SEARCH_VARIABLE):
        installs += [folder for mod in mods for folder in mod.resolve().parents]
        installs += [*_user_folders(platform), *_shared_folders(platform)]
    return next(filter(is_game, [*installs, checkout_folder() / "bin"]), None)


def user_mods_folders(platform: str = sys.platform) -> list[Path]:
    """The `mods` folders that the engine keeps apart from its install."""
    if os.environ.get(NO_SEARCH_VARIABLE):
        return []
    folders = [folder / "mods" for folder in _user_folders(platform)]
    return [folder for folder in folders if os.access(folder, os.R_OK) or os.access(f"{folder}.zip", os.R_OK)]


def _user_folders(platform: str) -> list[Path]:
    if platform == "win32":
        return [platformdirs.user_documents_path() / "OpenXcom"]
    home = Path(os.path.expanduser("~"))  # noqa: PTH111 - pathlib's raises for a user without a home, as in containers
    if data_home := os.environ.get("XDG_DATA_HOME"):
        return [Path(data_home, "openxcom"), home / ".openxcom"]
    usual = "Library/Application Support/OpenXcom" if platform == "darwin" else ".local/share/openxcom"
    return [home / usual, home / ".openxcom"]


def _shared_folders(platform: str) -> Iterator[Path]:
    if platform == "win32":
        for variable in ("ProgramFiles", "ProgramFiles(x86)"):
            if programs := os.environ.get(variable):
                yield from (Path(programs, name) for name in _INSTALL_NAMES)
    elif data_dirs := os.environ.get("XDG_DATA_DIRS"):
        yield from (Path(folder, "openxcom") for folder in data_dirs.split(os.pathsep) if folder)
    elif platform == "darwin":
        yield Path("/Users/Shared/OpenXcom")
    else:
        yield from (Path("/usr/local/share/openxcom"), Path("/usr/share/openxcom"))
    if platform == "darwin":
        yield from (Path("/Applications", f"{name}.app", "Contents/Resources") for name in _INSTALL_NAMES)
