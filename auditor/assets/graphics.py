"""The single images and the sprite sets that the game has, by their names."""

import re
from collections.abc import Iterator
from functools import cached_property

from auditor.assets.engine_files import BASE_GAMES
from auditor.assets.frames import NO_END, Filled, Frames
from auditor.assets.packs import is_single_image, packs
from auditor.assets.presence import Presence
from auditor.assets.routines import Wearers, poses
from auditor.assets.tile_sets import frames_indexed
from auditor.errors import AuditError
from auditor.ruleset.layering import original_games
from auditor.ruleset.merged import Ruleset
from auditor.syntax.nodes import Map
from auditor.syntax.scalars import as_text

_LOOK = re.compile(r"(?:[MF][0-3])?\.SPK\Z")
_TURRETS_OF_THE_ORIGINALS = tuple(range(5))
_FRAMES_OF_A_BODY = 232  # only the routines for people, and turrets, go past these
_FRAMES_FROM_THE_DEEP = 302  # as many as any routine for people uses


class Graphics:
    def __init__(self, ruleset: Ruleset, presence: Presence, frames: Frames) -> None:
        self._ruleset = ruleset
        self._presence = presence
        self._frames = frames
        self._sheets: dict[str, Filled] = {}

    @cached_property
    def images(self) -> set[str]:
        """What `extraSprites` declares, and what the game loads by itself from `GEOGRAPH` and `UFOGRAPH`."""
        names = {name for name, pack in packs(self._ruleset, "extraSprites") if is_single_image(pack)}
        names.update(name for name in self._names_in("GEOGRAPH") if name.endswith((".SCR", ".BDY", ".SPK")))
        names.update(filter(None, map(_image_of, self._names_in("UFOGRAPH"))))
        return names

    @cached_property
    def sets(self) -> set[str]:
        """What `extraSprites` declares, what lies in `UNITS`, and the sheets of the original game."""
        names = {name for name, pack in packs(self._ruleset, "extraSprites") if not is_single_image(pack)}
        names.update(name for name in self._names_in("UNITS") if name.endswith(".PCK"))
        return names.union(filter(None, (as_text(armor.get("spriteSheet")) for armor in self._original_armors)))

    def has_inventory_picture(self, name: str) -> bool:
        """As `images`, with the pictures that the original game has for its armors."""
        if name in self.images:
            return True
        return name.endswith(".SPK") and _LOOK.sub("", name) in self._original_inventory_pictures

    def sheet(self, name: str) -> Filled:
        """The frames that a unit's sheet may have."""
        if name not in self._sheets:
            self._sheets[name] = Filled([range(self._frames_in_file(name)), *self._frames.ranges(name)])
        return self._sheets[name]

    def frames_in_tab(self, name: str) -> int | None:
        """How many frames a set in `UNITS` has, if its index is at hand."""
        tab = self._presence.readable(f"UNITS/{name[:-3]}TAB")
        try:
            return frames_indexed(tab.read(4), tab.size) if tab else None
        except AuditError:
            return None

    def _frames_in_file(self, name: str) -> int:
        if not name.endswith(".PCK") or name != name.upper():
            return 0
        if (count := self.frames_in_tab(name)) is not None:
            return count
        file = self._ruleset.files.find(f"UNITS/{name}")
        if file and file.mod not in BASE_GAMES:
            return NO_END
        return max(self._frames_of_original(name), default=0)

    def _frames_of_original(self, name: str) -> Iterator[int]:
        """A sheet of the first game ends with the last frame that its armors use. Some of the second have spares."""
        for armor in self._original_armors:
            if as_text(armor.get("spriteSheet")) == name:
                from_the_deep = armor.source.mod == "xcom2"
                wearers = Wearers(True, "spriteInv" in armor.by_key, _TURRETS_OF_THE_ORIGINALS, from_the_deep)
                for pose in poses(armor, wearers):
                    is_person = pose.frames.stop > _FRAMES_OF_A_BODY
                    yield max(pose.frames.stop, _FRAMES_FROM_THE_DEEP * (from_the_deep and is_person))

    @cached_property
    def _original_armors(self) -> list[Map]:
        base_games = {mod.id for mod in self._ruleset.mods if original_games(mod)}
        return [armor for armor in self._ruleset.loaded["armors"] if armor.source.mod in base_games]

    @cached_property
    def _original_inventory_pictures(self) -> set[str | None]:
        return {as_text(armor.get("spriteInv")) for armor in self._original_armors}

    def _names_in(self, folder: str) -> list[str]:
        return [path.rpartition("/")[2].upper() for path in self._presence.in_folder(folder)]


def _image_of(file_name: str) -> str | None:
    """`Mod::loadBattlescapeResources`: the name of the image that a file in `UFOGRAPH` becomes."""
    if not file_name.endswith(".BDY"):
        return file_name if file_name.endswith(".SPK") else None
    ending = "SPK" if file_name.startswith("MAN") else "SCR" if file_name == "TAC01.BDY" else "PCK"
    return file_name[:-3] + ending
