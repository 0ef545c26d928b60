"""The arguments that every command on mods shares."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import wraps
from pathlib import Path
from typing import TYPE_CHECKING

import click

from auditor.output.escape import terminal
from auditor.progress import Progress, silent

if TYPE_CHECKING:
    from auditor.project.opening import Project

_FOLDER = click.Path(exists=True, file_okay=False, path_type=Path)
_FILE = click.Path(exists=True, dir_okay=False, path_type=Path)


@dataclass(frozen=True)
class ModArguments:
    mods: tuple[Path, ...]
    game: Path | None
    mods_dirs: tuple[Path, ...]
    config: Path | None

    def load(self, progress: Progress = silent, say_gaps: bool = True) -> "Project":
        """`say_gaps` tells the user what could not be read; `check` has findings for that."""
        from auditor import api

        project = api.load(self.mods, self.game, self.mods_dirs, self.config, progress=progress)
        say(*project.locations.remarks, *(project.gaps() if say_gaps else ()))
        return project


def say(*remarks: str) -> None:
    for remark in remarks:
        click.echo(terminal(remark), err=True)


def stats_given(_: click.Context, __: click.Parameter, given: tuple[str, ...]) -> dict[str, int]:
    """The callback of an option that takes stats."""
    try:
        pairs = [pair.split("=") for text in given for pair in text.split(",")]
        return {name.strip(): int(value) for name, value in pairs}
    except ValueError:
        raise click.BadParameter("Write stats as in strength=40,melee=80.") from None


def mod_options(command: Callable[..., None]) -> Callable[..., None]:
    """Add MOD... and the options that go with it. The command gets them as its first argument, a `ModArguments`."""

    @click.argument("mods", metavar="[MOD]...", nargs=-1, type=click.Path(exists=True, path_type=Path))
    @click.option("--game", type=_FOLDER, help="The OXCE install, for the base game's rulesets.")
    @click.option("--mods-dir", "mods_dirs", multiple=True, type=_FOLDER, help="A folder in which to look for masters.")
    @click.option("--config", type=_FILE, help="The settings, if not the mod's own oxce-audit.toml.")
    @wraps(command)
    def with_mods(
        mods: tuple[Path, ...], game: Path | None, mods_dirs: tuple[Path, ...], config: Path | None, **options: object
    ) -> None:
        command(ModArguments(mods or (Path(),), game, mods_dirs, config), **options)

    return with_mods
