"""Finding out which files have changed on disk, by their sizes and times."""

import os
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path

from auditor import limits
from auditor.files.mod_files import is_ruleset

Stamps = dict[str, tuple[int, ...]]

_NEVER_READ = (".txt", ".log", ".md")  # the output of `check --watch` may well be sent to one of these


def stamps_of(folders: Iterable[Path], others: Iterable[Path]) -> Stamps:
    """Of all files in the folders, hidden ones aside, and of the other files and folders themselves."""
    stamps: Stamps = {}
    waiting = [str(folder) for folder in folders]
    paths = [*map(str, others)]
    while waiting and len(paths) < limits.MOD_FILES * limits.MODS:
        folder = waiting.pop()
        try:
            with os.scandir(folder) as entries:
                for entry in entries:
                    if entry.name[0] != "." or is_ruleset(entry.name):
                        (waiting if entry.is_dir(follow_symlinks=False) else paths).append(entry.path)
        except OSError:
            paths.append(folder)  # a zip, or gone
    for path in paths:
        with suppress(OSError):
            status = os.stat(path)  # noqa: PTH116 - pathlib would take longer than the call
            stamps[path] = () if path.endswith(_NEVER_READ) else (status.st_mtime_ns, status.st_size, status.st_ino)
    return stamps
