"""What a copy of a mod leaves out: all its art, or the content of the files in Git LFS."""

from collections.abc import Iterator
from itertools import islice

from auditor.assets.packs import packs
from auditor.errors import AuditError
from auditor.files.mod_files import File, ModFiles
from auditor.ruleset.merged import Ruleset
from auditor.syntax.nodes import Node, Scalar, pairs_of

_TEXT_ENDINGS = (".rul", ".yml", ".yaml", ".md", ".txt", ".toml", ".json", ".sarif", ".html", ".csv", ".log")
_FEW_ABSENT = 20
_ABSENT_PER_FILE = 5  # a mod that lacks this many files for each that it has is a copy without its art
_FEW_POINTERS = 3
_POINTER_START = b"version https://git-lfs"
_POINTER_SIZES = range(len(_POINTER_START), 1024)


def art_of(files: ModFiles) -> Iterator[str]:
    """The game's files lie in folders and have endings, unlike a `LICENSE` or a screenshot."""
    for name in files.by_lower_case:
        if "/" in name and "." in name.rpartition("/")[2] and not name.endswith(_TEXT_ENDINGS):
            yield name


def mods_without_art(ruleset: Ruleset) -> set[str]:
    """A copy of the rulesets may still come with a few other files, such as pictures for its README."""
    named: dict[str, list[Node | None]] = {mod.id: [] for mod in ruleset.mods}
    for _, pack in packs(ruleset, "extraSprites", "extraSounds"):
        named[pack.source.mod] += [path for _, path in pairs_of(pack.get("files"))] or [pack.get("fileSingle")]
    without = set()
    for mod in ruleset.mods:
        paths = named[mod.id]
        art = len(list(islice(art_of(mod.files), len(paths) + 1)))
        too_many = max(_FEW_ABSENT, _ABSENT_PER_FILE * art)
        if not art or (len(paths) > too_many and _count_absent(ruleset, paths) > too_many):
            without.add(mod.id)
    return without


def _count_absent(ruleset: Ruleset, paths: list[Node | None]) -> int:
    texts = {path.text for path in paths if isinstance(path, Scalar)}
    return sum(not (ruleset.files.find(text) or ruleset.files.paths_in(text)) for text in texts)


def is_pointer(file: File) -> bool:
    """Whether this is what Git LFS leaves in place of a file that was not fetched."""
    try:
        return file.size in _POINTER_SIZES and file.read(len(_POINTER_START)) == _POINTER_START
    except AuditError:
        return False


class Pointers:
    """A few pointers among real files of their ending are mistakes, and no sign of a checkout without Git LFS."""

    def __init__(self) -> None:
        self._unfetched: dict[tuple[ModFiles, str], bool] = {}  # by mod and ending

    def is_unfetched(self, file: File) -> bool:
        if not is_pointer(file):
            return False
        home, ending = file.home, file.name.rpartition(".")[2].lower()
        if (home, ending) not in self._unfetched:
            alike = [File(home, name, file.mod) for name in home.names() if name.lower().endswith(ending)]
            pointers = len(list(islice(filter(is_pointer, alike), _FEW_POINTERS + 1)))
            self._unfetched[home, ending] = pointers > _FEW_POINTERS or pointers == len(alike)
        return self._unfetched[home, ending]

    def mods_with_unfetched(self, ruleset: Ruleset) -> Iterator[str]:
        """Git LFS takes files by their folder or ending, so one file of each is looked at."""
        for mod in ruleset.mods:
            samples = {(name.rpartition("/")[0], name.rpartition(".")[2]): name for name in mod.files.names()}
            if any(self.is_unfetched(mod.file(name)) for name in samples.values()):
                yield mod.id
