"""The arguments that every command on mods shares."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import wraps
from pathlib import Path
from typing import TYPE_CHECKING

import click

from auditor.progress import Progress, silent

if TYPE_CHECKING:
    from auditor.checks.context import Audit

_FOLDER = click.Path(exists=True, file_okay=False, path_type=Path)


@dataclass(frozen=True)
class ModArguments:
    mods: tuple[Path, ...]
    game: Path | None
    mods_dirs: tuple[Path, ...]

    def load(self, progress: Progress = silent) -> "Audit":
        from auditor import api

        return api.load(self.mods, self.game, self.mods_dirs, progress=progress)


def mod_options(command: Callable[..., None]) -> Callable[..., None]:
    """Add MOD..., --game and --mods-dir. The command gets them as its first argument, a `ModArguments`."""

    @click.argument("mods", metavar="[MOD]...", nargs=-1, type=click.Path(exists=True, path_type=Path))
    @click.option("--game", type=_FOLDER, help="The OXCE install, for the base game's rulesets.")
    @click.option("--mods-dir", "mods_dirs", multiple=True, type=_FOLDER, help="A folder in which to look for masters.")
    @wraps(command)
    def with_mods(mods: tuple[Path, ...], game: Path | None, mods_dirs: tuple[Path, ...], **options: object) -> None:
        command(ModArguments(mods or (Path(),), game, mods_dirs), **options)

    return with_mods
