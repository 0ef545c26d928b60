"""The picture of an item in the inventory: its `bigSprite`, a frame of `BIGOBS.PCK`."""

import io
import re
import warnings
from collections.abc import Iterator
from typing import NamedTuple

from auditor.assets.contents import Contents, Kind
from auditor.assets.frames import Frames, owner_of_index
from auditor.assets.packs import Cut, cut_of, frames_per_file, is_single_image, lines_of
from auditor.assets.pictures import PILLOW_FORMATS
from auditor.assets.presence import Presence
from auditor.errors import AuditError
from auditor.ruleset.merged import Entry, Ruleset
from auditor.ruleset.mods import Mod
from auditor.syntax.nodes import Map, Scalar
from auditor.syntax.scalars import as_int

_SET = "BIGOBS.PCK"
_FRAME = 32, 48
_MOST_PIXELS, _MOST_BYTES = 1_000_000, 2_000_000  # of a file
_MOST_FRAMES = 2_000  # in one file


class _Frame(NamedTuple):
    path: str
    cut: Cut | None = None
    number: int = 0  # among those of the file


class ItemPictures:
    def __init__(self, ruleset: Ruleset, presence: Presence) -> None:
        self._ruleset, self._contents = ruleset, Contents(presence)
        self._indexes = Frames(ruleset, self._contents)
        entry = ruleset.entries("extraSprites").get(_SET)
        self._frames = {
            self._key(ruleset.mod_of(pack), index): frame
            for pack in (entry.definitions if entry else ())
            for index, frame in self._frames_of(pack)
        }

    def png(self, item: Entry) -> bytes | None:
        """At most 32 by 48 pixels, in the file's own colours. None if no mod at hand supplies a sound one."""
        node = item.get("bigSprite")
        index = as_int(node.get("index") if isinstance(node, Map) else node)
        if node is None or index is None:
            return None
        owner = owner_of_index(self._ruleset, node, self._ruleset.mod_of(item.place("bigSprite")))
        frame = self._frames.get(self._key(owner, index)) if owner else None
        file = self._contents.presence.readable(frame.path) if frame else None
        try:
            return _as_png(file.read(), frame) if frame and file and file.size <= _MOST_BYTES else None
        except AuditError:
            return None

    def _key(self, mod: Mod, index: int) -> tuple[str | None, int]:
        return None if self._indexes.is_shared(_SET, index) else mod.id, index

    def _frames_of(self, pack: Map) -> Iterator[tuple[int, _Frame]]:
        for line in () if is_single_image(pack) else lines_of(pack):
            if line.folder:
                paths = sorted(self._contents.members(line.folder.text, Kind.PICTURE), key=_natural)
                yield from enumerate(map(_Frame, paths), line.first)
            elif isinstance(line.path, Scalar):
                for number in range(min(frames_per_file(pack), _MOST_FRAMES)):
                    yield line.first + number, _Frame(line.path.text, cut_of(pack), number)


def _natural(path: str) -> str:
    """The game puts `2.png` before `10.png`."""
    return re.sub(r"\d+", lambda digits: digits[0].zfill(12), path)


def _as_png(data: bytes, frame: _Frame) -> bytes | None:
    from PIL import Image

    left, top, (width, height) = 0, 0, _FRAME
    if cut := frame.cut:
        row, column = divmod(frame.number, cut.columns)
        left, top, width, height = column * cut.width, row * cut.height, min(width, cut.width), min(height, cut.height)
    try:
        with warnings.catch_warnings(action="ignore"), Image.open(io.BytesIO(data), formats=PILLOW_FORMATS) as image:
            if image.mode != "P" or image.width * image.height > _MOST_PIXELS:
                return None
            marked = image.info.get("transparency", 0)
            clear = {0, max(marked.find(0), 0) if isinstance(marked, bytes) else marked}
            part = image.crop((left, top, left + width, top + height))
            part.info["transparency"] = bytes(0 if index in clear else 255 for index in range(256))
            coloured = part.convert("RGBA")
        if not (box := coloured.getbbox()):
            return None
        coloured.crop(box).save(png := io.BytesIO(), "PNG", icc_profile=None)
    except Exception:  # Pillow's decoders raise all kinds, and `check` reports a damaged picture
        return None
    return png.getvalue()
