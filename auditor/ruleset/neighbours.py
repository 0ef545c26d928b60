"""The other mods within reach, among which masters and siblings are looked for."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from functools import cached_property
from pathlib import Path

from auditor.errors import AuditError
from auditor.files.folders import real_path
from auditor.files.git import repository_of
from auditor.files.mod_files import METADATA
from auditor.files.storage import Storage
from auditor.ruleset.mods import Mod
from auditor.ruleset.repository import mod_folders, mods_at
from auditor.spelling import nearest

BASE_GAMES = ("xcom1", "xcom2")


class Neighbours:
    """Each is opened at most once, and only when it comes to it."""

    def __init__(
        self,
        paths: Sequence[Path],
        own: Sequence[Path],
        game: Path | None,
        mods_dirs: Sequence[Path],
        user_dirs: Sequence[Path],
        storage: Storage,
    ) -> None:
        """`paths` are the mods to load, and `own` all those of the folder that is audited mod by mod."""
        self.own = own
        self._paths, self._game, self._user_dirs = paths, game, user_dirs
        self._mods_dirs = list(map(_folder, mods_dirs))
        self._folders = list(dict.fromkeys([*self._mods_dirs, *_game_folders(game), *map(_beside, paths)]))
        self._storages = storage.search_order()
        self._opened: dict[tuple[Storage, Path], list[Mod]] = {}

    def find(self, mod_id: str) -> Mod | None:
        return next((mod for mod in self._mods(mod_id) if mod.id == mod_id), None)

    def all(self) -> list[Mod]:
        """Of several with one id, that which `find` gives."""
        return list({mod.id: mod for mod in reversed(list(self._mods("")))}.values())[::-1]

    def advice(self, mod_id: str) -> str:
        """What to do about a mod that was not found."""
        if mod_id in BASE_GAMES and self._game:
            return f"{self._game.as_posix()} has no `standard/{mod_id}`. Pass --game with an OXCE folder that has it."
        if mod_id in BASE_GAMES:
            return "Pass --game with your OXCE folder, or run `oxce-audit get-game` once."
        others = self.all()
        for mod in others:
            if mod_id.lower() in (mod.name.lower(), mod.files.folder_name.lower()):
                if mod.metadata and mod.metadata.broken:
                    return f"It may be {mod.path}, whose `{METADATA}` does not parse. Check that mod first."
                return f"The game knows a mod by its `id`, and that of {mod.path} is `{mod.id}`."
        if meant := nearest(mod_id, [*BASE_GAMES, *(mod.id for mod in others)], edits=1):
            return f"Did you mean `{meant}`? If not, name the folder that holds `{mod_id}` with --mods-dir."
        return (
            f"Download `{mod_id}` and put it beside this mod, or name the folder that holds it with --mods-dir "
            "(`mods-dirs` in oxce-audit.toml)."
        )

    def _mods(self, likely: str) -> Iterator[Mod]:
        for storage in self._storages:
            for path in self._places(storage, likely):
                if (storage, path) not in self._opened:
                    self._opened[storage, path] = []
                    with suppress(OSError):  # a neighbour that cannot be opened is no concern of this audit
                        if storage.is_folder(path) or ".zip" in (path.suffix.lower(), path.parent.suffix.lower()):
                            self._opened[storage, path] = mods_at(path, storage)
                yield from self._opened[storage, path]

    def _places(self, storage: Storage, likely: str) -> Iterator[Path]:
        def inside(folder: Path) -> list[Path]:
            children = sorted(storage.children(folder), key=lambda path: (path.stem != likely, path.name))
            # `FileMap::scanModDir` reads `mods.zip` before `mods`.
            return [folder.with_suffix(".zip"), *children] if folder.name in ("mods", "standard") else children

        yield from self.own
        for folder in self._folders:
            yield from inside(folder)
        yield from self._further_away
        for folder in self._user_dirs:
            yield from inside(folder)

    @cached_property
    def _further_away(self) -> list[Path]:
        """Anywhere in a `--mods-dir` or in the mod's repository, and the mods that it lies in."""
        tops = [*self._mods_dirs, *filter(None, map(repository_of, self._paths))]
        around = [folder for path in self._paths for folder in real_path(path).parents[:3]]
        return [*(folder for top in dict.fromkeys(tops) for folder in mod_folders(top)), *around]


def _folder(path: Path) -> Path:
    if not path.is_dir():
        raise AuditError(f"{path} is not a folder.")
    return path


def _beside(path: Path) -> Path:
    return path / ".." if path.name in ("", "..") else path.parent


def _game_folders(game: Path | None) -> list[Path]:
    if game is None:
        return []
    if not (_folder(game) / "standard").is_dir() and not (game / "standard.zip").is_file():
        hint = " Name the folder above it." if game.name == "standard" else ""
        raise AuditError(f"{game} is not an OXCE install: it has no `standard` folder.{hint}")
    return [game / "standard", game / "user" / "mods", game / "mods"]
