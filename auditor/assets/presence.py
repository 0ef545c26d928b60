"""Whether the game will find a file: surely, surely not, or there is no telling from the files at hand."""

import re
from functools import cached_property

from auditor.assets.engine_files import BASE_GAMES, engine_files
from auditor.assets.left_out import Pointers, art_of, mods_without_art
from auditor.errors import AuditError
from auditor.files.mod_files import File
from auditor.ruleset.merged import Ruleset
from auditor.syntax.nodes import Map, Node

_ORIGINAL_FOLDERS = "geodata|geograph|maps|routes|sound|terrain|ufograph|units|ufointro|anims|flop_int"
_IN_ORIGINAL_FOLDER = re.compile(rf"(?:{_ORIGINAL_FOLDERS})/[^/\\. ]{{1,8}}(?:\.[^/\\. ]{{1,3}})?")  # a DOS name
_SECTIONS_WITH_FILES = ("extraSprites", "extraSounds", "terrains", "cutscenes", "customPalettes", "musics")
_NAMED_BY_THE_ENGINE = re.compile(r"bigobs|floorob|handob|loftemps|graphs?|back\d\d")


class Presence:
    """A path for which neither `has` nor `lacks` holds cannot be judged, and `remark` says why."""

    def __init__(self, ruleset: Ruleset) -> None:
        self._ruleset = ruleset
        self._files = ruleset.files
        self._pointers = Pointers()
        self.unread: dict[File, AuditError] = {}  # the files that were asked for, and could not or might not be read

    def has(self, path: str) -> bool:
        """Whether the game surely finds the file, even if we cannot read it."""
        return self._files.find(path) is not None or path.lower() in self._engine_files

    def lacks(self, path: str, named_at: Node, own: bool = False) -> bool:
        """Whether the game surely does not find the file that a ruleset asks for at this place.

        The original games have files that nothing tells us of. `own` says that this is plainly none of them, for
        instance because the mod has the rest of its set.
        """
        if self.has(path) or not self.sees_all(named_at):
            return False
        if not _IN_ORIGINAL_FOLDER.fullmatch(path.lower()):
            return True
        return (own or self.has_originals) and not self._base_game_names(path)

    def readable(self, path: str) -> File | None:
        """The very file that the game would read, if it is at hand and is no Git LFS pointer."""
        file = self._files.find(path)
        if file is None or self._pointers.is_unfetched(file):
            return None
        is_replaced = not file.mod and (self._unseen_mods or path.lower() in self._absent_engine_files)
        return None if is_replaced else file

    def read(self, path: str, length: int | None = None) -> bytes | None:
        """The start of a `readable` file, or all of it. One that fails is kept in `unread`."""
        if file := self.readable(path):
            try:
                return file.read(length)
            except AuditError as error:
                self.unread[file] = error
        return None

    def size(self, path: str) -> int | None:
        """The size of the file that the game would read, which for the engine's own is known without them."""
        if file := self.readable(path):
            try:
                return file.size
            except AuditError:
                return None
        return None if self._unseen_mods else self._absent_engine_files.get(path.lower())

    def is_engine_file(self, path: str) -> bool:
        """Whether the file that the game would read is one that comes with it, at hand or not."""
        file = self._files.find(path)
        return path.lower() in self._engine_files and not (file and file.mod and file.mod not in BASE_GAMES)

    def namesake(self, path: str) -> str | None:
        """A file of this name in any folder of a mod."""
        return self._paths_by_file_name.get(path.rpartition("/")[2].lower())

    def in_folder(self, folder: str) -> list[str]:
        """The paths, in lower case and sorted, of the files known to lie directly in a folder."""
        folder = folder.lower().rstrip("/")
        return sorted(self._files.paths_in(folder).union(self._engine_folders.get(folder, ())))

    def knows_folder(self, folder: str, named_at: Node) -> bool:
        """Whether `in_folder` gives all that the game finds there."""
        is_original = re.fullmatch(_ORIGINAL_FOLDERS, folder.lower().rstrip("/"))
        if is_original and not self.has_originals:
            return False
        if self.sees_all(named_at):
            return True
        # A mod that has some file in the folder has not left it out.
        return not self._unseen_mods and any(file.mod == named_at.source.mod for file in self._files.in_folder(folder))

    def sees_all(self, named_at: Node) -> bool:
        """Whether every mod that may bring a file for this place in a ruleset is at hand with its files."""
        return not self._unseen_mods and named_at.source.mod not in self._mods_without_art

    @property
    def sees_every_mod(self) -> bool:
        """Whether no mod seems to have files that are not at hand."""
        return not self._unseen_mods

    @cached_property
    def has_originals(self) -> bool:
        """Whether the original game's files are at hand."""
        return any(layer.is_original and any(art_of(layer.files)) for layer in self._files.layers)

    def remark(self) -> str | None:
        """What could not be judged, in one sentence for the whole run."""
        without_art = (mod for mod in self._unseen_mods if mod in self._mods_without_art)  # the others are findings
        reasons = [f"`{mod}` is here without its pictures, sounds and maps" for mod in without_art]
        unfetched = self._pointers.mods_with_unfetched(self._ruleset)
        reasons += [f"`{mod}` has Git LFS pointers in place of files" for mod in unfetched]
        if not reasons and not self.has_originals and not self._ruleset.audited <= self._mods_without_art:
            reasons.append("the original game's files are not at hand")
        return f"Not all files could be checked: {'; '.join(reasons)}." if reasons else None

    @cached_property
    def _engine_files(self) -> dict[str, int]:
        return engine_files({*self._ruleset.mods_by_id, self._ruleset.missing_master or ""})

    @cached_property
    def _engine_folders(self) -> dict[str, list[str]]:
        folders: dict[str, list[str]] = {}
        for path in self._engine_files:
            folders.setdefault(path.rpartition("/")[0], []).append(path)
        return folders

    @cached_property
    def _paths_by_file_name(self) -> dict[str, str]:
        return {path.rpartition("/")[2].lower(): path for mod in self._ruleset.mods for path in mod.files.names()}

    @cached_property
    def _absent_engine_files(self) -> dict[str, int]:
        """Those of the engine's files that win in the game, and that we do not have."""
        found = {path: self._files.find(path) for path in self._engine_files}
        originals = [layer.files for layer in self._files.layers if layer.is_original]
        return {path: self._engine_files[path] for path, file in found.items() if not file or file.home in originals}

    @cached_property
    def _mods_without_art(self) -> set[str]:
        return mods_without_art(self._ruleset)

    @cached_property
    def _unseen_mods(self) -> list[str]:
        """The mods that surely or likely have files which we do not see. A mod of rules alone is not among them."""
        ruleset = self._ruleset
        unseen = [ruleset.missing_master] if ruleset.missing_master else []
        unseen += [mod.id for mod in ruleset.mods if mod.files.links_outside()]
        for document in ruleset.documents:
            declared = document.root.by_key if isinstance(document.root, Map) else {}
            if document.source.mod in self._mods_without_art and any(name in declared for name in _SECTIONS_WITH_FILES):
                unseen.append(document.source.mod)
        return [mod for mod in dict.fromkeys(unseen) if mod not in BASE_GAMES]

    def _base_game_names(self, path: str) -> bool:
        """Whatever the rulesets of a base game name, the original game has."""
        stem = path.lower().rpartition("/")[2].partition(".")[0]
        if self._ruleset.missing_master or _NAMED_BY_THE_ENGINE.fullmatch(stem):
            return True
        return stem in self._words_of_base_game

    @cached_property
    def _words_of_base_game(self) -> set[str]:
        texts = (each.source.text for each in self._ruleset.documents if each.source.mod in BASE_GAMES)
        return {word for text in texts for word in re.findall(r"[\w-]+", text.lower())}
