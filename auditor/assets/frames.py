"""Which frames of the sprite sets, and which sounds, the mods supply.

The first indexes of a set are the original game's, and all mods share them. Each mod has its own indexes above those.
"""

from bisect import bisect_right
from collections.abc import Iterable, Iterator
from functools import cached_property

from auditor.assets.contents import Contents, Kind
from auditor.assets.packs import SOUND_SETS, frames_per_file, is_single_image, lines_of
from auditor.ruleset.layering import original_games
from auditor.ruleset.merged import Ruleset
from auditor.ruleset.mods import Mod
from auditor.ruleset.shapes import shape_of
from auditor.syntax.nodes import Map, Node, Scalar, items_of
from auditor.syntax.scalars import as_int

TINTS = "TransparencyLUTs"
NO_END = 2**31

# The game picks between these by the kind of damage, or by whether the battle is under water.
_STAND_INS = {"SMOKE.PCK": "X1.PCK", "Projectiles": "UnderwaterProjectiles", "BATTLE.CAT": "BATTLE2.CAT"}
# The files from which the game reads a set. A mod that brings its own changes how many indexes are shared.
_ORIGINAL_FILES = {
    "BATTLE.CAT": ("SOUND/SAMPLE2.CAT", "SOUND/SOUND1.CAT"),
    "GEO.CAT": ("SOUND/SAMPLE.CAT", "SOUND/SOUND2.CAT"),
}
_FOLDERS = ("UNITS", "UFOGRAPH", "GEOGRAPH")


def capacity(mod: Mod, name: str) -> int:
    """How many indexes a mod has in a set."""
    return mod.reserved_space * (10 if name == TINTS else 1000)


def owner_of_index(ruleset: Ruleset, node: Node, writer: Mod) -> Mod | None:
    """The mod in whose space an index counts: a block may name another than the one that writes it."""
    if not isinstance(node, Map):
        return writer
    name = node.get("mod")
    if not isinstance(name, Scalar):
        return None
    if name.text == "master":  # the first mod of all, which is the base game rather than the mod's own master
        return None if ruleset.missing_master else ruleset.mods[0]
    return writer if name.text == "current" else ruleset.mods_by_id.get(name.text)


class Filled:
    """Some indexes of a set, kept as ranges."""

    def __init__(self, ranges: Iterable[range]) -> None:
        self._edges: list[int] = []  # where a stretch starts, where it stops, where the next starts...
        for each in sorted(filter(None, ranges), key=lambda each: each.start):
            if self._edges and each.start <= self._edges[-1]:
                self._edges[-1] = max(self._edges[-1], each.stop)
            else:
                self._edges += each.start, each.stop

    def __contains__(self, index: int) -> bool:
        return bisect_right(self._edges, index) % 2 == 1

    def first_gap(self, wanted: range) -> int | None:
        """The first of these indexes that is not filled."""
        edge = bisect_right(self._edges, wanted.start)
        gap = self._edges[edge] if edge % 2 else wanted.start
        return gap if gap < wanted.stop else None


class Frames:
    def __init__(self, ruleset: Ruleset, contents: Contents) -> None:
        self._ruleset = ruleset
        self._contents = contents
        self._facts: dict[str, int | dict[str, int]] = shape_of("ruleset.json").schema["x-shared-indexes"]
        self._counts: dict[tuple[str, Kind], int] = {}
        self._filled: dict[tuple[str, Mod | None], Filled] = {}

    def is_divided(self, name: str) -> bool:
        """Whether each mod has its own indexes in this set. In the others, all are shared and there is no limit."""
        return name in self._facts

    def is_shared(self, name: str, index: int) -> bool:
        """Whether the index may be one of the original game's."""
        return index < self._shared.get(name, NO_END)

    def lacks(self, name: str, mod: Mod, index: int) -> bool:
        """Whether it is certain that nothing fills this index of the mod's."""
        if self.is_shared(name, index) or index in self.filled(name, mod):
            return False
        if name in _STAND_INS and index in self.filled(_STAND_INS[name], mod):
            return False
        return not self._ruleset.might_mention(name)

    def is_hit_picture(self, mod: Mod, index: int) -> bool:
        """Whether the mod supplies this index for a shot that lands, and not for a blast."""
        return index in self.filled("SMOKE.PCK", mod) and self.lacks("X1.PCK", mod, index)

    def filled(self, name: str, mod: Mod | None = None) -> Filled:
        """What the packs of one mod, or of all, may fill in a set."""
        if (name, mod) not in self._filled:
            self._filled[name, mod] = Filled(self.ranges(name, mod))
        return self._filled[name, mod]

    def ranges(self, name: str, mod: Mod | None = None) -> Iterator[range]:
        section, kind = ("extraSounds", Kind.SOUND) if name in SOUND_SETS else ("extraSprites", Kind.PICTURE)
        entry = self._ruleset.entries(section).get(name)
        for pack in entry.definitions if entry else ():
            if (mod is None or pack.source.mod == mod.id) and not is_single_image(pack):
                per_file = frames_per_file(pack)
                for line in lines_of(pack):
                    count = self._count_in(line.folder, kind) if line.folder else per_file
                    yield range(line.first, line.first + count)

    def _count_in(self, folder: Scalar, kind: Kind) -> int:
        """A picture that does not load takes no index; any other file among sounds does."""
        presence = self._contents.presence
        if not presence.knows_folder(folder.text, folder):
            return NO_END
        key = folder.text.lower(), kind
        if key not in self._counts:
            paths = filter(presence.has, self._contents.members(*key))
            self._counts[key] = sum(kind == Kind.SOUND or not self._contents.flaw(path, kind) for path in paths)
        return self._counts[key]

    @cached_property
    def _shared(self) -> dict[str, int]:
        """For each set in which it is known, an index from which on the original game has nothing."""
        mods = self._ruleset.mods
        games = {game for mod in mods for game in original_games(mod)}
        shared = {}
        for name, counts in self._facts.items():
            files = _ORIGINAL_FILES.get(name, [f"{folder}/{name}" for folder in _FOLDERS])
            if isinstance(counts, int):
                shared[name] = counts
            elif games and games <= counts.keys() and not any(mod.files.find(file) for mod in mods for file in files):
                shared[name] = max(counts[game] for game in games)
        return shared | self._defined_sounds()

    def _defined_sounds(self) -> dict[str, int]:
        """`soundDefs` builds the sets from chosen sounds, as Terror from the Deep does."""
        counts = {}
        for entry in self._ruleset.entries("soundDefs").values():
            counts[entry.id] = 0
            for definition in entry.definitions:
                counts[entry.id] += len(items_of(definition.get("sounds")))
                for span in items_of(definition.get("soundRanges")):
                    ends = [as_int(end) or 0 for end in items_of(span)]
                    counts[entry.id] += max(0, ends[-1] - ends[0] + 1) if ends else 0
        return counts
