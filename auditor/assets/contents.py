"""What the pictures, sounds, videos and palettes at hand hold. Each is read once, and only as far as needed."""

from enum import StrEnum

from auditor.assets import media
from auditor.assets.left_out import is_pointer
from auditor.assets.pictures import DamagedError, Picture, read_picture
from auditor.assets.presence import Presence


class Kind(StrEnum):
    PICTURE = "picture"
    SOUND = "sound"
    VIDEO = "video"
    PALETTE = "palette"
    NAMES = "names"
    FONTS = "fonts"
    GLOBE = "globe"


# The files that the game takes from a folder. Of sounds it takes all.
_ENDINGS = {
    Kind.PICTURE: (".png", ".gif", ".bmp", ".lbm", ".iff", ".pcx", ".tga", ".tif", ".tiff"),
    Kind.NAMES: ("nam",),
}
_JUDGES = {
    Kind.SOUND: (media.sound_flaw, media.HEADING_BYTES),
    Kind.VIDEO: (media.video_flaw, media.HEADING_BYTES),
    Kind.PALETTE: (media.palette_flaw, media.PALETTE_BYTES),
}


class Contents:
    def __init__(self, presence: Presence) -> None:
        self.presence = presence
        self._members: dict[tuple[str, Kind], list[str]] = {}
        self._flaws: dict[tuple[str, Kind], str | None] = {}
        self._pictures: dict[str, Picture | None] = {}

    def members(self, folder: str, kind: Kind) -> list[str]:
        """The paths under which the game asks for the files of this kind in a folder, sorted as text."""
        if (folder, kind) not in self._members:
            names = (path.rpartition("/")[2] for path in self.presence.in_folder(folder))
            self._members[folder, kind] = [folder + name for name in names if name.endswith(_ENDINGS.get(kind, ""))]
        return self._members[folder, kind]

    def flaw(self, path: str, kind: Kind) -> str | None:
        """Why the game cannot use the file, going on from "It is". None if it can, or if we cannot tell."""
        key = path.lower(), kind
        if key not in self._flaws:
            self._flaws[key] = self._judge(path, kind) if kind == Kind.PICTURE or kind in _JUDGES else None
        return self._flaws[key]

    def picture(self, path: str) -> Picture | None:
        """The picture, if it is at hand and the game can load it."""
        return None if self.flaw(path, Kind.PICTURE) else self._pictures.get(path.lower())

    def _judge(self, path: str, kind: Kind) -> str | None:
        judge, length = _JUDGES.get(kind, (None, None))
        if (data := self.presence.read(path, length)) is None:
            return None
        flaw = judge(data) if judge else self._picture_flaw(path, data)
        if flaw and (file := self.presence.readable(path)) and is_pointer(file):
            return "only a pointer of Git LFS"
        return "empty" if flaw and not data else flaw

    def _picture_flaw(self, path: str, data: bytes) -> str | None:
        try:
            picture = self._pictures[path.lower()] = read_picture(data)
        except DamagedError as damage:
            return str(damage)
        return "not an 8-bit picture with a palette" if picture and not picture.is_8_bit else None
