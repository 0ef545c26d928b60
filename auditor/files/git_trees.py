"""Mods as a git commit has them. Nothing is copied to disk, and the work tree and the index are not touched."""

from pathlib import Path

from auditor import limits
from auditor.files.folders import folder_name, real_path
from auditor.files.git import git
from auditor.files.git_blobs import Blobs
from auditor.files.mod_files import ModFiles, hidden_rulesets, is_left_out
from auditor.files.storage import Storage
from auditor.files.zips import mods_in_zip
from auditor.limits import LimitError


class Commit(Storage):
    """Paths are those of the work tree. What the commit does not have is taken from the disk."""

    def __init__(self, repository: Path, commit: str) -> None:
        super().__init__()
        self._repository = repository
        self._blobs = Blobs(repository)
        self._ids = _blob_ids(repository, commit)

    def close(self) -> None:
        self._blobs.close()

    def has(self, path: Path) -> bool:
        return self._name_of(path) in self._ids or self._name_of(path.parent) in self._ids or bool(self._below(path))

    def is_folder(self, path: Path) -> bool:
        return bool(self._below(path)) or super().is_folder(path)

    def children(self, folder: Path) -> list[Path]:
        if real_path(folder) in self._repository.parents:  # the repository itself may be one of them
            return super().children(folder)
        return [folder / name for name in {name.partition("/")[0] for name in self._below(folder)}]

    def open_mods(self, path: Path) -> list[ModFiles]:
        if ids := self._below(path):
            return [_TreeFiles(path, self._blobs, ids)]
        if self._name_of(path.parent) in self._ids:
            return self._one_of_zip(path)
        if blob := self._ids.get(self._name_of(path) or ""):
            if self._blobs.size(blob) > limits.ZIP_IN_GIT_BYTES:
                limit = limits.ZIP_IN_GIT_BYTES // limits.MIB
                raise LimitError(f"{path.as_posix()} is larger than {limit} MiB in that revision.")
            return mods_in_zip(path, self._blobs.read(blob, limits.ZIP_IN_GIT_BYTES))
        return super().open_mods(path)

    def search_order(self) -> list[Storage]:
        return [self, Storage()]

    def _name_of(self, path: Path) -> str | None:
        """The path as git spells it; `.` for the top, and None outside the repository."""
        path = real_path(path)
        return path.relative_to(self._repository).as_posix() if path.is_relative_to(self._repository) else None

    def _below(self, folder: Path) -> dict[str, str]:
        name = self._name_of(folder)
        if name is None:
            return {}
        prefix = "" if name == "." else f"{name}/"
        return {path.removeprefix(prefix): blob for path, blob in self._ids.items() if path.startswith(prefix)}


class _TreeFiles(ModFiles):
    def __init__(self, folder: Path, blobs: Blobs, ids: dict[str, str]) -> None:
        super().__init__(folder.as_posix(), folder_name(folder), limits.Budget())
        self._blobs = blobs
        self._ids = {name: blob for name, blob in ids.items() if not is_left_out(name)}
        self._hidden = hidden_rulesets(ids.keys() - self._ids.keys())
        if len(self._ids) > limits.MOD_FILES:
            raise LimitError(f"{self.path} holds over {limits.MOD_FILES:,} files. Give the folder of one mod.")

    def names(self) -> list[str]:
        return list(self._ids)

    def hidden_folders(self) -> dict[str, str]:
        return self._hidden

    def size(self, name: str) -> int:
        return self._blobs.size(self._ids[name])

    def read(self, name: str, at_most: int) -> bytes:
        return self._blobs.read(self._ids[name], at_most)


def _blob_ids(repository: Path, commit: str) -> dict[str, str]:
    """The object id of each file. Links and submodules are left out."""
    ids = {}
    for row in git(repository, "ls-tree", "-r", "-z", commit).decode(errors="replace").split("\0")[:-1]:
        facts, name = row.split("\t", 1)
        mode, _, blob = facts.split()
        if mode.startswith("100"):
            ids[name] = blob
    return ids
