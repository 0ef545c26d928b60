"""All files that the game can see, as one table of paths. The last layer that has a path wins."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

from auditor.files.mod_files import File, ModFiles, is_ruleset


@dataclass(frozen=True)
class Layer:
    files: ModFiles
    mod: str = ""  # the mod's id; empty for the engine's `common` and for the original game
    is_original: bool = False  # the files of the original game, such as the `UFO` folder

    def find(self, path: str) -> File | None:
        name = self.files.by_lower_case.get(path.lower())
        return None if name is None else File(self.files, name, self.mod)


class LayeredFiles:
    """Mirrors `FileMap`: letter case is folded in a path, and nothing else is."""

    def __init__(self, layers: Sequence[Layer]) -> None:
        self.layers = layers  # `common`, the original game, the masters, the mods

    def find(self, path: str) -> File | None:
        for layer in reversed(self.layers):
            if file := layer.find(path):
                return file
        return None

    def in_folder(self, folder: str) -> list[File]:
        """The files directly in a folder, from all layers, sorted by their names in lower case."""
        return [file for file in map(self.find, sorted(self.paths_in(folder))) if file]

    def paths_in(self, folder: str) -> set[str]:
        """Their paths, in lower case."""
        return self._folders.get(folder.lower().rstrip("/"), set())

    @cached_property
    def _folders(self) -> dict[str, set[str]]:
        folders: dict[str, set[str]] = {}
        for layer in self.layers:
            for path in layer.files.by_lower_case:
                if not is_ruleset(path):
                    folders.setdefault(path.rpartition("/")[0], set()).add(path)
        return folders
