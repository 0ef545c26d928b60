"""The mods that a folder holds, wherever their author keeps them."""

import os
from collections import deque
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path

from auditor import limits
from auditor.errors import AuditError
from auditor.files.game import is_game
from auditor.files.mod_files import METADATA
from auditor.files.storage import Storage
from auditor.ruleset.mods import Mod, read_mod

_DEEPEST = 8
_MOST_LISTED = 10
_MOST_FOLDERS = 20_000


def find_mods(folder: str | os.PathLike[str]) -> list[Path]:
    """Each folder with a `metadata.yml`, this one and those inside other mods too, the shallowest first.

    Then the zips at the top that hold a mod of another id: a zip of the same id is a release of the folder.
    """
    top = Path(folder)
    found = mod_folders(top)
    if top not in found:
        ids = {mod.id for path in found for mod in mods_at(path)}
        zips = [top / entry.name for entry in _entries(top) if entry.name.lower().endswith(".zip")]
        found += [path for path in zips if not path.is_symlink() and {mod.id for mod in mods_at(path)} - ids]
    if len(found) > limits.MODS:
        raise limits.LimitError(f"{top.as_posix()} holds over {limits.MODS:,} mods.")
    return found


def mod_folders(top: Path) -> list[Path]:
    """Links, hidden folders and the mods that come with a game are passed over."""
    found = []
    waiting = deque([(top, 0)])
    for _ in range(_MOST_FOLDERS):
        if not waiting:
            break
        folder, depth = waiting.popleft()
        for entry in _entries(folder):
            if not entry.is_dir(follow_symlinks=False):
                if entry.name.lower() == METADATA:
                    found.append(folder)
            elif depth < _DEEPEST and not (entry.name == "standard" and is_game(folder)):
                waiting.append((folder / entry.name, depth + 1))
    return list(dict.fromkeys(found))


def mods_at(path: Path, storage: Storage | None = None) -> list[Mod]:
    """None if the folder or zip cannot be opened, or is no mod."""
    with suppress(AuditError, OSError):
        return [mod for mod in map(read_mod, (storage or Storage()).open_mods(path)) if mod.metadata]
    return []


def _entries(folder: Path) -> list[os.DirEntry[str]]:
    with suppress(OSError), os.scandir(folder) as entries:
        return sorted((entry for entry in entries if entry.name[0] != "."), key=lambda entry: entry.name)
    return []


def listed(paths: Sequence[Path]) -> str:
    """For a message that asks for one of them."""
    rest = f" and {len(paths) - _MOST_LISTED:,} more" if len(paths) > _MOST_LISTED else ""
    return ", ".join(path.as_posix() for path in paths[:_MOST_LISTED]) + rest
