"""The mods to load and their order: each one after its chain of masters."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path

from auditor import limits
from auditor.errors import AuditError
from auditor.files.mod_files import METADATA
from auditor.files.storage import Storage
from auditor.ruleset.mods import DEFAULT_MASTER, Mod, read_mod


@dataclass
class Stack:
    mods: list[Mod] = field(default_factory=list)
    orphan: Mod | None = None  # the first mod whose master is not in `mods`
    circular: bool = False  # whether that is because its chain of masters leads back to it


def build_stack(
    paths: Sequence[Path], game: Path | None, mods_dirs: Sequence[Path], user_dirs: Sequence[Path], storage: Storage
) -> Stack:
    """Masters are looked for in `mods_dirs`, in the game, beside the mods, and last in the player's `user_dirs`."""
    given = _given_mods(paths, storage)
    folders = [*map(_folder, mods_dirs), *_game_folders(game), *map(_beside, paths), *user_dirs]
    neighbours = _Neighbours(folders, storage)
    stack = Stack()
    for mod in given.values():
        chain: list[Mod] = []
        link: Mod | None = mod
        while link and link not in stack.mods:
            chain.insert(0, link)
            if len(chain) + len(stack.mods) > limits.MODS:
                raise limits.LimitError(f"With their masters these are over {limits.MODS:,} mods.")
            wanted = wanted_master(link, stack.mods)
            if wanted is None:
                break
            circular = any(wanted == other.id for other in chain)
            known = given.get(wanted) or next((other for other in stack.mods if other.id == wanted), None)
            link = None if circular else known or neighbours.find(wanted)
            if link is None and stack.orphan is None:
                stack.orphan, stack.circular = chain[0], circular
        stack.mods += chain
    bases = [mod.id for mod in stack.mods if mod.master is None]
    if len(bases) > 1:
        raise AuditError(f"These mods build on different games, {bases[0]} and {bases[1]}. Audit them one by one.")
    return stack


def wanted_master(mod: Mod, loaded: Sequence[Mod]) -> str | None:
    """The id to look for. A mod that goes with any master gets the one in use, else the game's own default."""
    if mod.metadata and mod.metadata.broken:
        return None
    if mod.master == "*":
        return next((other.id for other in loaded if other.is_master), DEFAULT_MASTER)
    return mod.master


def _given_mods(paths: Sequence[Path], storage: Storage) -> dict[str, Mod]:
    given: dict[str, Mod] = {}
    for path in paths:
        _require_whole_mod(path)
        mods = [read_mod(files) for files in storage.open_mods(path)]
        if not any(mod.metadata for mod in mods):
            _require_rulesets(path, mods)
        for mod in mods:
            if mod.id in given:
                raise AuditError(f"{mod.path} and {given[mod.id].path} have the same id, {mod.id}. Give only one.")
            mod.audited = True
            given[mod.id] = mod
    return given


def _require_whole_mod(path: Path) -> None:
    """A file or a folder of a mod means little without the rest."""
    with suppress(OSError):  # opening it says what is wrong
        is_file = path.suffix.lower() in (".rul", ".yml") and path.is_file()
        if is_file or (path.is_dir() and path.resolve().name.lower() == "ruleset" and not (path / METADATA).exists()):
            above = (folder for folder in path.resolve().parents[:3] if (folder / METADATA).is_file())
            if mod := next(above, None):
                raise AuditError(f"{path.as_posix()} is only a part of a mod. Name the whole mod: {mod.as_posix()}")


def _require_rulesets(path: Path, mods: list[Mod]) -> None:
    inner = sorted(found.parent.as_posix() for found in path.glob("*/metadata.yml"))
    if inner:
        raise AuditError(f"{path} has no metadata.yml, so it is not a mod. Name a mod inside it, such as {inner[0]}.")
    if not any(mod.files.rulesets() for mod in mods):
        raise AuditError(f"{path} is not a mod: it has no metadata.yml and no .rul file. Name the mod's folder or zip.")


def _folder(path: Path) -> Path:
    if not path.is_dir():
        raise AuditError(f"{path} is not a folder.")
    return path


def _beside(path: Path) -> Path:
    return path / ".." if path.name in ("", "..") else path.parent


def _game_folders(game: Path | None) -> list[Path]:
    if game is None:
        return []
    if not (_folder(game) / "standard").is_dir():
        hint = " Name the folder above it." if game.name == "standard" else ""
        raise AuditError(f"{game} is not an OXCE install: it has no `standard` folder.{hint}")
    return [game / "standard", game / "user" / "mods", game / "mods"]


class _Neighbours:
    """The mods that might be masters. Each is opened at most once, and only when it comes to it."""

    def __init__(self, folders: Sequence[Path], storage: Storage) -> None:
        self._places = [(each, folder) for each in storage.search_order() for folder in dict.fromkeys(folders)]
        self._opened: dict[tuple[Storage, Path], list[Mod]] = {}

    def find(self, mod_id: str) -> Mod | None:
        for storage, folder in self._places:
            likely_first = sorted(storage.children(folder), key=lambda path: (path.stem != mod_id, path.name))
            for path in likely_first:
                for mod in self._mods_at(storage, path):
                    if mod.metadata and mod.id == mod_id:
                        return mod
        return None

    def _mods_at(self, storage: Storage, path: Path) -> list[Mod]:
        if (storage, path) not in self._opened:
            self._opened[storage, path] = []
            with suppress(AuditError, OSError):  # a neighbour that cannot be opened is no concern of this audit
                if storage.is_folder(path) or path.suffix.lower() == ".zip":
                    self._opened[storage, path] = [read_mod(files) for files in storage.open_mods(path)]
        return self._opened[storage, path]
