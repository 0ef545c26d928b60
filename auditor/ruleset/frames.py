"""Which frames of the sprite sets, and which sounds, the mods supply.

The first indexes of a set are the original game's, and all mods share them. Each mod has its own indexes above those.
"""

from collections.abc import Iterator
from functools import cached_property

from auditor.ruleset.merged import Ruleset
from auditor.ruleset.mods import Mod
from auditor.ruleset.shapes import shape_of
from auditor.syntax.nodes import Map, Scalar, items_of, pairs_of, scalars_of
from auditor.syntax.scalars import as_bool, as_int

SOUND_SETS = ("BATTLE.CAT", "BATTLE2.CAT", "GEO.CAT")
TINTS = "TransparencyLUTs"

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


def packs(ruleset: Ruleset) -> Iterator[tuple[str, Map]]:
    """Each entry of `extraSprites` and `extraSounds` as written, with the name of its set."""
    for section in ("extraSprites", "extraSounds"):
        for entry in ruleset.entries(section).values():
            for pack in entry.definitions:
                yield entry.id, pack


def is_single_image(pack: Map) -> bool:
    return bool(as_bool(pack.get("singleImage"))) or "typeSingle" in pack.by_key


def packed_ranges(pack: Map) -> Iterator[tuple[Scalar, int, int | None]]:
    """The first and last index that each line of `files` fills. A folder has no known last one."""
    width, height = as_int(pack.get("subX")), as_int(pack.get("subY"))
    count = 1
    if width and height:
        count = (as_int(pack.get("width")) or 320) // width * ((as_int(pack.get("height")) or 200) // height)
    for key, file in pairs_of(pack.get("files")):
        if (first := as_int(key)) is not None:
            is_folder = isinstance(file, Scalar) and file.text.endswith("/")
            yield key, first, None if is_folder else first + count - 1


class Frames:
    def __init__(self, ruleset: Ruleset) -> None:
        self._ruleset = ruleset
        self._facts: dict[str, int | dict[str, int]] = shape_of("ruleset.json").schema["x-shared-indexes"]
        self._supplied: dict[tuple[str, str], set[int]] = {}

    def is_divided(self, name: str) -> bool:
        """Whether each mod has its own indexes in this set. In the others, all are shared and there is no limit."""
        return name in self._facts

    def lacks(self, name: str, mod: Mod, index: int) -> bool:
        """Whether it is certain that nothing fills this index of the mod's."""
        if index < self._shared.get(name, index + 1):
            return False
        if index in self._own(name, mod) or (name in _STAND_INS and index in self._own(_STAND_INS[name], mod)):
            return False
        return not self._ruleset.might_mention(name)

    def is_hit_picture(self, mod: Mod, index: int) -> bool:
        """Whether the mod supplies this index for a shot that lands, and not for a blast."""
        return index in self._own("SMOKE.PCK", mod) and self.lacks("X1.PCK", mod, index)

    def _own(self, name: str, mod: Mod) -> set[int]:
        if (name, mod.id) not in self._supplied:
            filled = self._supplied[name, mod.id] = set()
            entry = self._ruleset.entries("extraSounds" if name in SOUND_SETS else "extraSprites").get(name)
            spans = [
                (first, capacity(mod, name) if last is None else min(last, capacity(mod, name)))
                for pack in (entry.definitions if entry else ())
                if pack.source.mod == mod.id and not as_bool(pack.get("singleImage"))
                for _, first, last in packed_ranges(pack)
            ]
            reached = 0
            for first, last in sorted(spans):
                filled.update(range(max(first, reached), last + 1))
                reached = max(reached, last + 1)
        return self._supplied[name, mod.id]

    @cached_property
    def _shared(self) -> dict[str, int]:
        """For each set in which it is known, an index from which on the original game has nothing."""
        mods = self._ruleset.mods
        games = {folder.text for mod in mods for folder in scalars_of(mod.setting("loadResources"))}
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
