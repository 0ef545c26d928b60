"""Where mods are taken from: the disk, with an editor's unsaved text on top. `git_trees` has the other kind."""

from __future__ import annotations

from collections.abc import Mapping
from pathlib import Path

from auditor.errors import AuditError
from auditor.files.folders import FolderFiles, real_path
from auditor.files.mod_files import ModFiles, is_left_out
from auditor.files.zips import mods_in_zip


class Storage:
    def __init__(self, unsaved: Mapping[Path, str | bytes] | None = None) -> None:
        """`unsaved` has the text that counts in place of a file's own. The file need not exist yet."""
        self._unsaved = {
            real_path(path): text.encode("utf-8", "replace") if isinstance(text, str) else text
            for path, text in (unsaved or {}).items()
        }

    @property
    def is_plain_disk(self) -> bool:
        """Whether another process would see the same files."""
        return type(self) is Storage and not self._unsaved

    def is_folder(self, path: Path) -> bool:
        return path.is_dir()

    def children(self, folder: Path) -> list[Path]:
        try:
            return list(folder.iterdir())
        except OSError:
            return []

    def open_mods(self, path: Path) -> list[ModFiles]:
        """The mod in a folder, the mods in a zip, or the one in `some.zip/folder`."""
        try:
            if path.is_dir():
                return [self._with_unsaved(FolderFiles(path), real_path(path))]
            if path.is_file():
                return mods_in_zip(path)
            if path.parent.is_file():
                return self._one_of_zip(path)
        except OSError as error:
            raise AuditError(f"{path.as_posix()} cannot be read: {error.strerror}.") from error
        raise AuditError(f"{path.as_posix()}: there is no such folder or zip file.")

    def search_order(self) -> list[Storage]:
        """Where to look for a master."""
        return [self]

    def _one_of_zip(self, path: Path) -> list[ModFiles]:
        if mods := [files for files in self.open_mods(path.parent) if files.path == path.as_posix()]:
            return mods
        raise AuditError(f"{path.parent.as_posix()} has no mod in a folder `{path.name}`.")

    def _with_unsaved(self, saved: ModFiles, root: Path) -> ModFiles:
        unsaved = {}
        for path, data in self._unsaved.items():
            if path.is_relative_to(root) and not is_left_out(path.relative_to(root).as_posix()):
                unsaved[path.relative_to(root).as_posix()] = data
        return _EditedFiles(saved, unsaved) if unsaved else saved


class _EditedFiles(ModFiles):
    def __init__(self, saved: ModFiles, unsaved: dict[str, bytes]) -> None:
        super().__init__(saved.path, saved.folder_name, saved.budget)
        self._saved = saved
        self._unsaved = unsaved

    def names(self) -> list[str]:
        return list(dict.fromkeys([*self._saved.names(), *self._unsaved]))

    def links_outside(self) -> list[str]:
        return self._saved.links_outside()

    def hidden_folders(self) -> dict[str, str]:
        return self._saved.hidden_folders()

    def size(self, name: str) -> int:
        return len(self._unsaved[name]) if name in self._unsaved else self._saved.size(name)

    def read(self, name: str, at_most: int) -> bytes:
        return self._unsaved[name][:at_most] if name in self._unsaved else self._saved.read(name, at_most)
