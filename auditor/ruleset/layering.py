"""The layers in which the game looks for a file: its own, the original game's, and each mod's."""

import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from pathlib import Path

from auditor.errors import AuditError
from auditor.files.folders import FolderFiles
from auditor.files.layers import Layer, LayeredFiles
from auditor.files.mod_files import ModFiles
from auditor.files.zips import resources_in_zip
from auditor.ruleset.mods import Mod
from auditor.syntax.nodes import scalars_of

_FOLDER_NAME = re.compile(r"\w[\w .-]{0,63}")  # a mod must not send us to any folder that it likes


def layered_files(mods: Sequence[Mod], game: Path | None, user_dirs: Sequence[Path]) -> LayeredFiles:
    """Mirrors `FileMap::setup`. The player's own folder may hold the original game in place of the install."""
    homes = [game, game / "user", *(folder.parent for folder in user_dirs if folder.name == "mods")] if game else []
    layers = [Layer(files) for files in _resources("common", homes[:1])]
    for mod in mods:
        for name in reversed(original_games(mod)):
            layers += [Layer(files, is_original=True) for files in _resources(name, homes)]
        layers.append(Layer(mod.files, mod.id))
    return LayeredFiles(layers)


def original_games(mod: Mod) -> list[str]:
    """The folders of the original games that a base game builds on: `UFO` or `TFTD`."""
    names = scalars_of(mod.setting("loadResources")) if mod.master is None else []
    return [name.text for name in names if _FOLDER_NAME.fullmatch(name.text)]


def _resources(name: str, homes: Sequence[Path]) -> Iterator[ModFiles]:
    """Mirrors `FileMap::mapExtResources`: a zip of that name, and a folder over it."""
    for home in homes:
        with suppress(AuditError, OSError):  # then these files count as not at hand
            if (home / f"{name}.zip").is_file():
                yield resources_in_zip(home / f"{name}.zip")
            if (home / name).is_dir():
                yield FolderFiles(home / name)
