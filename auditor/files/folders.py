"""A mod in a folder. Links are followed only as long as they stay inside it."""

import os
import stat
from collections import deque
from dataclasses import dataclass, field
from functools import cached_property
from itertools import islice
from pathlib import Path

from auditor import limits
from auditor.errors import AuditError
from auditor.files.mod_files import ModFiles, hidden_rulesets, is_ruleset, printable
from auditor.limits import LimitError

_MOST_HIDDEN_FOLDERS = 500  # to look through in one, which may be a tool's vast cache


@dataclass
class _Listing:
    files: list[str] = field(default_factory=list)
    links_outside: list[str] = field(default_factory=list)
    hidden_folders: list[str] = field(default_factory=list)


class FolderFiles(ModFiles):
    def __init__(self, folder: Path) -> None:
        self._root = real_path(folder)
        self._sizes: dict[str, int] = {}
        super().__init__(folder.as_posix(), folder_name(folder), limits.Budget())

    def names(self) -> list[str]:
        return self._listing.files

    def find(self, name: str) -> str | None:
        if "/" in name:
            return super().find(name)
        # Masters are looked for by the metadata of many folders, which need not be walked for that.
        found = (entry for entry in self._entries("") if entry.name.lower() == name.lower())
        return next((entry.name for entry in found if not _is_folder(entry)), None)

    def links_outside(self) -> list[str]:
        return self._listing.links_outside

    def hidden_folders(self) -> dict[str, str]:
        walks = (os.walk(self._root / folder) for folder in self._listing.hidden_folders)
        folders = (step for walk in walks for step in islice(walk, _MOST_HIDDEN_FOLDERS))
        prefixed = ((Path(folder).relative_to(self._root).as_posix(), files) for folder, _, files in folders)
        return hidden_rulesets(f"{prefix}/{name}" for prefix, files in prefixed for name in files)

    def size(self, name: str) -> int:
        if name not in self._sizes:
            self._sizes[name] = self._size_on_disk(name)
        return self._sizes[name]

    def _size_on_disk(self, name: str) -> int:
        path = self._on_disk(name)
        try:
            status = os.lstat(path)
            # Links among the folders above it were seen to when the mod was listed.
            if stat.S_ISLNK(status.st_mode):
                if not real_path(Path(path)).is_relative_to(self._root):
                    raise AuditError(f"`{printable(name)}` leads outside the mod, so it was not read.")
                status = Path(path).stat()
        except OSError as error:
            raise _unreadable(name, error) from error
        if not stat.S_ISREG(status.st_mode):  # a pipe would block for ever
            raise AuditError(f"`{printable(name)}` is not an ordinary file.")
        return status.st_size

    def read(self, name: str, at_most: int) -> bytes:
        wanted = min(at_most, self.size(name))
        try:
            with open(self._on_disk(name), "rb") as file:  # noqa: PTH123
                return file.read(wanted)
        except OSError as error:
            raise _unreadable(name, error) from error

    def _on_disk(self, name: str) -> str:
        """pathlib would take longer than the reading. In its form for long paths, Windows takes only backslashes."""
        return os.path.join(self._root, name.replace("/", os.sep))  # noqa: PTH118

    def _entries(self, prefix: str) -> list[os.DirEntry[str]]:
        try:
            with os.scandir(self._root / prefix) as entries:
                return sorted(islice(entries, limits.MOD_FILES + 1), key=lambda entry: entry.name)
        except OSError as error:
            raise AuditError(f"{self.display(prefix)}: the folder cannot be read: {error.strerror}.") from error

    @cached_property
    def _listing(self) -> _Listing:
        """Each folder is walked once, so cycles end."""
        listing = _Listing()
        seen: set[Path] = set()
        waiting = deque([""])
        while waiting:
            prefix = waiting.popleft()
            real = real_path(self._root / prefix)
            if not real.is_relative_to(self._root):
                listing.links_outside.append(prefix.rstrip("/"))
            elif real not in seen:
                seen.add(real)
                self._sort_entries(prefix, listing, waiting)
                self._check_size(prefix, len(listing.files) + len(listing.links_outside) + len(seen) + len(waiting))
        return listing

    def _sort_entries(self, prefix: str, listing: _Listing, folders: deque[str]) -> None:
        for entry in self._entries(prefix):
            name = prefix + entry.name
            if not _is_folder(entry):
                # An editor's lock file is a link with a dot and the name of the ruleset.
                if entry.name[0] != "." or (is_ruleset(name) and not entry.is_symlink()):
                    listing.files.append(name)
            elif entry.name[0] == ".":
                if entry.name != ".git" and not entry.is_symlink():
                    listing.hidden_folders.append(name)
            elif entry.is_symlink():
                folders.append(name + "/")
            else:
                folders.appendleft(name + "/")  # before all links, so that a folder goes by its real name

    def _check_size(self, prefix: str, count: int) -> None:
        if count > limits.MOD_FILES:
            raise LimitError(f"{self.path} holds over {limits.MOD_FILES:,} files. Give the folder of one mod.")
        if prefix.count("/") > limits.FOLDER_DEPTH:
            raise LimitError(f"{self.path} has folders nested over {limits.FOLDER_DEPTH} deep.")


def folder_name(folder: Path) -> str:
    return printable(real_path(folder).name if folder.name in ("", "..") else folder.name)


def real_path(path: Path) -> Path:
    return Path(os.path.realpath(path))  # unlike Path.resolve, this does not raise for a link to itself


def _is_folder(entry: os.DirEntry[str]) -> bool:
    try:
        return entry.is_dir()
    except OSError:  # a link to itself
        return False


def _unreadable(name: str, error: OSError) -> AuditError:
    return AuditError(f"`{printable(name)}` cannot be read: {error.strerror}.")
