"""The files of a mod, found and ordered as the engine does."""

import os
import stat
from abc import ABC, abstractmethod
from collections import deque
from functools import cached_property
from itertools import islice
from pathlib import Path

from auditor import limits
from auditor.errors import AuditError
from auditor.limits import LimitError
from auditor.syntax.nodes import Node, Source

METADATA = "metadata.yml"


class ModFiles(ABC):
    """One mod's files. A name is a path inside the mod, with forward slashes."""

    def __init__(self, path: str, folder_name: str, budget: limits.Budget) -> None:
        self.path = path  # for display
        self.folder_name = folder_name  # the mod's id unless its metadata gives one
        self._budget = budget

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
        path = f"{self.path}/{name}"
        data = self._read(name, self._budget.room(path) + 1)
        self._budget.spend(path, data)
        return data

    def display(self, name: str) -> str:
        return _printable(name if self.path == "." else f"{self.path}/{name}")

    def place(self, name: str, mod: str) -> Node:
        """Where to point for a finding about a file as a whole."""
        return Node(Source(self.display(name), _printable(name), mod, ""), 1, 1)

    def links_outside(self) -> list[str]:
        """The links to folders outside the mod, whose files are left out."""
        return []

    @cached_property
    def _by_lower_case(self) -> dict[str, str]:
        return {name.lower(): name for name in self.names()}


class FolderFiles(ModFiles):
    """A mod in a folder. Links are followed only as long as they stay inside it."""

    def __init__(self, folder: Path) -> None:
        self._root = _real_path(folder)
        name = self._root.name if folder.name in ("", "..") else folder.name
        super().__init__(folder.as_posix(), _printable(name), limits.Budget())

    def names(self) -> list[str]:
        return self._listing[0]

    def find(self, name: str) -> str | None:
        if "/" in name:
            return super().find(name)
        # Masters are looked for by the metadata of many folders, which need not be walked for that.
        found = (entry for entry in self._entries("") if entry.name.lower() == name.lower())
        return next((entry.name for entry in found if not _is_folder(entry)), None)

    def links_outside(self) -> list[str]:
        return self._listing[1]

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
                visible = (entry for entry in entries if entry.name[0] != ".")
                return sorted(islice(visible, limits.MOD_FILES + 1), key=lambda entry: entry.name)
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
                self._sort_entries(prefix, files, waiting)
                self._check_size(prefix, len(files) + len(outside) + len(seen) + len(waiting))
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


def is_ruleset(name: str) -> bool:
    return name[-4:].lower() == ".rul"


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
