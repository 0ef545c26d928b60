"""The files of a mod, in a folder or inside a zip, found and ordered as the engine does."""

import os
import stat
import zipfile
import zlib
from abc import ABC, abstractmethod
from collections import deque
from collections.abc import Iterator
from functools import cached_property
from pathlib import Path

from auditor.errors import AuditError
from auditor.loading import limits
from auditor.loading.limits import LimitError
from auditor.loading.nodes import Node, Source
from auditor.loading.problems import Problem

METADATA = "metadata.yml"


class ModFiles(ABC):
    """One mod's files. A name is a path inside the mod, with forward slashes."""

    def __init__(self, path: str, folder_name: str) -> None:
        self.path = path  # for display
        self.folder_name = folder_name  # the mod's id unless its metadata gives one
        self._budget = limits.Budget()

    @abstractmethod
    def names(self) -> list[str]:
        """Every file of the mod."""

    @abstractmethod
    def _read(self, name: str, at_most: int) -> bytes: ...

    def rulesets(self) -> list[str]:
        """The `.rul` files in load order: descending, by the bytes of their paths."""
        return sorted(filter(is_ruleset, self.names()), key=_path_bytes, reverse=True)

    def find(self, name: str) -> str | None:
        """The name as the mod spells it. The engine ignores case, and knows no `..`."""
        return self._by_lower_case.get(name.lower())

    def read(self, name: str) -> bytes:
        """The file's content; raises `AuditError` if it cannot or may not be read."""
        data = self._read(name, self._budget.room(name) + 1)
        self._budget.spend(name, data)
        return data

    def display(self, name: str) -> str:
        return _printable(name if self.path == "." else f"{self.path}/{name}")

    def place(self, name: str, mod: str) -> Node:
        """Where to point for a finding about a file as a whole."""
        return Node(Source(self.display(name), _printable(name), mod, ""), 1, 1)

    def problems(self, mod: str) -> list[Problem]:
        """What was left out when the files were listed; `mod` is the mod's id."""
        return []

    @cached_property
    def _by_lower_case(self) -> dict[str, str]:
        return {name.lower(): name for name in self.names()}


class FolderFiles(ModFiles):
    """A mod in a folder. Links are followed only as long as they stay inside it."""

    def __init__(self, folder: Path) -> None:
        self._root = _real_path(folder)
        super().__init__(folder.as_posix(), self._root.name if folder.name in ("", "..") else folder.name)

    def names(self) -> list[str]:
        return self._listing[0]

    def find(self, name: str) -> str | None:
        if "/" in name:
            return super().find(name)
        # Masters are looked for by the metadata of many folders, which need not be walked for that.
        found = (entry for entry in self._entries("") if entry.name.lower() == name.lower())
        return next((entry.name for entry in found if not _is_folder(entry)), None)

    def problems(self, mod: str) -> list[Problem]:
        message = "`{}` is a link to a folder outside the mod, so nothing in it was checked."
        return [
            Problem("link-outside-mod", self.place(name, mod), message.format(_printable(name)))
            for name in self._listing[1]
        ]

    def _read(self, name: str, at_most: int) -> bytes:
        path = _real_path(self._root / name)
        if not path.is_relative_to(self._root):
            raise AuditError(f"`{_printable(name)}` leads outside the mod, so it was not read.")
        try:
            status = path.stat()
            if not stat.S_ISREG(status.st_mode):  # a pipe would block for ever
                raise AuditError(f"`{_printable(name)}` is not an ordinary file.")
            with path.open("rb") as file:
                return file.read(min(at_most, status.st_size))
        except OSError as error:
            raise AuditError(f"`{_printable(name)}` cannot be read: {error.strerror}.") from error

    def _entries(self, prefix: str) -> list[os.DirEntry[str]]:
        """What a subfolder holds, without hidden files such as `.git`."""
        try:
            with os.scandir(self._root / prefix) as entries:
                return sorted((entry for entry in entries if entry.name[0] != "."), key=lambda entry: entry.name)
        except OSError as error:
            raise AuditError(f"{self.display(prefix)}: the folder cannot be read: {error.strerror}.") from error

    @cached_property
    def _listing(self) -> tuple[list[str], list[str]]:
        """The files, and the links to folders outside. Each folder is walked once, so cycles end."""
        files: list[str] = []
        outside: list[str] = []
        seen: set[Path] = set()
        waiting = deque([""])
        while waiting:
            prefix = waiting.popleft()
            real = _real_path(self._root / prefix)
            if not real.is_relative_to(self._root):
                outside.append(prefix.rstrip("/"))
            elif real not in seen:
                seen.add(real)
                self._check_size(prefix, len(files) + len(outside) + len(seen) + len(waiting))
                self._sort_entries(prefix, files, waiting)
        return files, outside

    def _sort_entries(self, prefix: str, files: list[str], folders: deque[str]) -> None:
        for entry in self._entries(prefix):
            name = prefix + entry.name
            if not entry.is_symlink():
                if entry.is_dir():
                    folders.appendleft(name + "/")  # before all links, so that a folder goes by its real name
                else:
                    files.append(name)
            elif _is_folder(entry):
                folders.append(name + "/")
            else:
                files.append(name)

    def _check_size(self, prefix: str, count: int) -> None:
        if count > limits.MOD_FILES:
            raise LimitError(f"{self.path} holds over {limits.MOD_FILES:,} files. Give the folder of one mod.")
        if prefix.count("/") > limits.FOLDER_DEPTH:
            raise LimitError(f"{self.path} has folders nested over {limits.FOLDER_DEPTH} deep.")


class ZipFiles(ModFiles):
    """A mod at the root of a zip, or in one of its top folders. Nothing is ever unpacked to disk."""

    def __init__(self, path: Path, folder: str, archive: zipfile.ZipFile, entries: dict[str, zipfile.ZipInfo]) -> None:
        super().__init__((path / folder).as_posix(), folder or path.stem)
        self._archive = archive
        self._entries = entries

    def names(self) -> list[str]:
        return list(self._entries)

    def _read(self, name: str, at_most: int) -> bytes:
        try:
            with self._archive.open(self._entries[name]) as file:
                return file.read(at_most)
        except (KeyError, *_ZIP_ERRORS) as error:
            raise AuditError(f"`{name}` cannot be unpacked: {error}.") from error


_ZIP_ERRORS = (zipfile.BadZipFile, zlib.error, OSError, EOFError, ValueError, NotImplementedError, RuntimeError)
_ZIP_METHODS = (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED)  # all that the engine unpacks
_ZIP_ENCRYPTED = 0x1


def open_mods(path: str | Path) -> list[ModFiles]:
    """The mod in a folder, or the mods in a zip."""
    path = Path(path)
    try:
        if path.is_dir():
            return [FolderFiles(path)]
        if path.is_file():
            return list(_open_zip(path))
    except OSError as error:
        raise AuditError(f"{path.as_posix()} cannot be read: {error.strerror}.") from error
    raise AuditError(f"{path.as_posix()}: there is no such folder or zip file.")


def is_ruleset(name: str) -> bool:
    return name[-4:].lower() == ".rul"


def _open_zip(path: Path) -> Iterator[ZipFiles]:
    try:
        archive = zipfile.ZipFile(path)
    except _ZIP_ERRORS as error:
        raise AuditError(f"{path.as_posix()} is not a readable zip file. Give a mod's folder or its zip.") from error
    if len(archive.infolist()) > limits.MOD_FILES:
        raise LimitError(f"{path.as_posix()} holds over {limits.MOD_FILES:,} entries.")
    entries = _usable_entries(archive)
    if any(name.lower() == METADATA for name in entries):
        yield ZipFiles(path, "", archive, entries)
        return
    folders: dict[str, dict[str, zipfile.ZipInfo]] = {}
    for name, entry in entries.items():
        folder, _, rest = name.partition("/")
        folders.setdefault(folder, {})[rest] = entry
    mods = [folder for folder, files in folders.items() if any(name.lower() == METADATA for name in files)]
    if not mods:
        raise AuditError(
            f"{path.as_posix()} holds no mod that the game would find: `{METADATA}` must be at the top of the zip or "
            "one folder down, with ordinary (deflate) compression and no password."
        )
    for folder in sorted(mods):
        yield ZipFiles(path, folder, archive, folders[folder])


def _usable_entries(archive: zipfile.ZipFile) -> dict[str, zipfile.ZipInfo]:
    entries = {}
    for entry in archive.infolist():
        name = entry.filename.replace("\\", "/")
        escapes = name.startswith("/") or ".." in name.split("/")
        unpacks = entry.compress_type in _ZIP_METHODS and not entry.flag_bits & _ZIP_ENCRYPTED
        if unpacks and not escapes and not name.endswith("/"):
            entries[name] = entry
    return entries


def _is_folder(entry: os.DirEntry[str]) -> bool:
    try:
        return entry.is_dir()
    except OSError:  # a link to itself
        return False


def _real_path(path: Path) -> Path:
    return Path(os.path.realpath(path))  # unlike Path.resolve, this does not raise for a link to itself


def _path_bytes(name: str) -> bytes:
    return name.encode("utf-8", "surrogateescape" if os.name == "posix" else "surrogatepass")


def _printable(name: str) -> str:
    """A file name may hold bytes that are no text, and that no output could encode."""
    return _path_bytes(name).decode("utf-8", "replace")
