"""The entries of `extraSprites` and `extraSounds` as written, here called packs, and the files that they name."""

from collections.abc import Iterator
from typing import NamedTuple

from auditor.ruleset.merged import Ruleset
from auditor.ruleset.reading import flag, integer, lacks
from auditor.syntax.nodes import Map, Node, Scalar, pairs_of
from auditor.syntax.scalars import as_int

SOUND_SETS = ("BATTLE.CAT", "BATTLE2.CAT", "GEO.CAT")


class Line(NamedTuple):
    """One line under `files`."""

    key: Scalar
    first: int  # the index that it fills from
    path: Node

    @property
    def folder(self) -> Scalar | None:
        return self.path if isinstance(self.path, Scalar) and self.path.text.endswith("/") else None


class Cut(NamedTuple):
    """How a pack cuts each of its files into frames, whatever the size of the picture."""

    width: int  # of a frame
    height: int
    columns: int
    rows: int


def packs(ruleset: Ruleset, *sections: str) -> Iterator[tuple[str, Map]]:
    """Each with the name of its set or image. The game loads them all, even those that a later one replaces."""
    for section in sections:
        for entry in ruleset.entries(section).values():
            for pack in entry.definitions:
                yield entry.id, pack


def is_single_image(pack: Map) -> bool:
    return flag(pack, "singleImage", default=lacks(pack, "type"))


def lines_of(pack: Map) -> list[Line]:
    """`ExtraSprites::load`: in the order of their indexes, and only the first of each index."""
    if "files" not in pack.by_key:
        key = pack.key("fileSingle")
        return [Line(key, 0, pack.by_key["fileSingle"])] if key and lacks(pack, "type") else []
    lines: dict[int, Line] = {}
    for key, path in pairs_of(pack.get("files")):
        if (first := as_int(key)) is not None:
            lines.setdefault(first, Line(key, first, path))
    return [lines[first] for first in sorted(lines)]


def cut_of(pack: Map) -> Cut | None:
    width, height = integer(pack, "subX"), integer(pack, "subY")
    if not (width and height):
        return None
    return Cut(width, height, integer(pack, "width", 320) // width, integer(pack, "height", 200) // height)


def frames_per_file(pack: Map) -> int:
    cut = cut_of(pack)
    return cut.columns * cut.rows if cut else 1
