"""The files of one mod, wherever they are kept."""

from __future__ import annotations

import os
import re
from abc import ABC, abstractmethod
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property

from auditor import limits

METADATA = "metadata.yml"
_HIDDEN_FOLDER = re.compile(r"((?:[^/]+/)*?\.[^/]*)/")


class ModFiles(ABC):
    """One mod's files. A name is a path inside the mod, with forward slashes."""

    def __init__(self, path: str, folder_name: str, budget: limits.Budget) -> None:
        self.path = path  # for display
        self.folder_name = folder_name  # the mod's id unless its metadata gives one
        self.budget = budget

    @abstractmethod
    def names(self) -> list[str]:
        """Every file of the mod."""

    @abstractmethod
    def size(self, name: str) -> int: ...

    @abstractmethod
    def read(self, name: str, at_most: int) -> bytes:
        """The start of a file. This and `size` raise `AuditError` if it cannot or may not be read."""

    def rulesets(self) -> list[str]:
        """The `.rul` files in load order: descending, by the bytes of their paths."""
        return sorted(filter(is_ruleset, self.names()), key=_path_bytes, reverse=True)

    def find(self, name: str) -> str | None:
        """The name as the mod spells it. The engine ignores case, and knows no `..`."""
        return self.by_lower_case.get(name.lower())

    def display(self, name: str) -> str:
        return printable(name if self.path == "." else f"{self.path}/{name}")

    def links_outside(self) -> list[str]:
        """The links to folders outside the mod, whose files are left out."""
        return []

    def hidden_folders(self) -> dict[str, str]:
        """Those whose names start with a dot and that hold rulesets, each with one of them. They are left out."""
        return {}

    def inner_mods(self) -> list[str]:
        """The folders in this mod that have a `metadata.yml` of their own."""
        ending = f"/{METADATA}"
        return sorted(name[: -len(ending)] for lower, name in self.by_lower_case.items() if lower.endswith(ending))

    def passed_over(self) -> dict[str, str]:
        """The entries of a zip that the game cannot unpack, each with the reason, as in "encrypted"."""
        return {}

    @cached_property
    def by_lower_case(self) -> dict[str, str]:
        return {name.lower(): name for name in self.names()}


class WithoutFolders(ModFiles):
    def __init__(self, whole: ModFiles, folders: list[str]) -> None:
        super().__init__(whole.path, whole.folder_name, whole.budget)
        self._whole = whole
        self._names = [name for name in whole.names() if not name.startswith(tuple(f"{each}/" for each in folders))]

    def names(self) -> list[str]:
        return self._names

    def links_outside(self) -> list[str]:
        return self._whole.links_outside()

    def size(self, name: str) -> int:
        return self._whole.size(name)

    def read(self, name: str, at_most: int) -> bytes:
        return self._whole.read(name, at_most)


@dataclass(frozen=True, slots=True)
class File:
    """One file of a mod. Its size and content raise `AuditError` if it cannot or may not be read."""

    home: ModFiles
    name: str  # the path inside the mod, as the mod spells it
    mod: str  # the mod's id; empty for the engine's `common` and for the original game

    @property
    def path(self) -> str:
        """As the user would type it."""
        return self.home.display(self.name)

    @property
    def size(self) -> int:
        return self.home.size(self.name)

    def read(self, first: int | None = None) -> bytes:
        """The content, or only its first bytes."""
        if first is not None:
            return self.home.read(self.name, min(first, limits.FILE_BYTES))
        size = self.size
        self.home.budget.spend_on_art(size)
        return self.home.read(self.name, size)

    def read_to_parse(self) -> bytes:
        """The content of a text file, which counts towards the limits on what one mod may have parsed."""
        budget, path = self.home.budget, f"{self.home.path}/{self.name}"
        data = self.home.read(self.name, budget.room(path) + 1)
        budget.spend(path, data)
        return data


def is_ruleset(name: str) -> bool:
    return name[-4:].lower() == ".rul"


def is_left_out(name: str) -> bool:
    """Whether a file on disk is hidden by a dot. A ruleset is only hidden by its folder's: Windows loads it."""
    folders, _, last = name.rpartition("/")
    return "/." in f"/{folders}" or (last.startswith(".") and not is_ruleset(last))


def hidden_rulesets(names: Iterable[str]) -> dict[str, str]:
    """For `ModFiles.hidden_folders`, from the files in such folders. One that holds mods is not meant as a part."""
    by_folder: dict[str, list[str]] = {}
    for name in names:
        if hidden := _HIDDEN_FOLDER.match(name):
            by_folder.setdefault(hidden[1], []).append(name)
    return {
        folder: min(filter(is_ruleset, inside))
        for folder, inside in by_folder.items()
        if any(map(is_ruleset, inside)) and not any(name.lower().endswith(f"/{METADATA}") for name in inside)
    }


def printable(name: str) -> str:
    """A file name may hold bytes that are no text, and that no output could encode."""
    return _path_bytes(name).decode("utf-8", "replace")


def _path_bytes(name: str) -> bytes:
    return name.encode("utf-8", "surrogateescape" if os.name == "posix" else "surrogatepass")
