"""The arguments that commands share."""

import re
import sys
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field
from functools import partial, wraps
from pathlib import Path
from typing import TYPE_CHECKING, Any, get_args

import click

from auditor.findings import FailOn
from auditor.output.escape import terminal
from auditor.progress import Progress, silent
from auditor.settings import DIFFICULTIES, SIDES
from auditor.writing import write_text

if TYPE_CHECKING:
    from auditor.api import Project

FAIL_ON = click.Choice(get_args(FailOn))
OUTPUT_FILE = click.Path(dir_okay=False, allow_dash=True, path_type=Path)
STANDARD_OUTPUT = Path("-")


class _Existing(click.Path):
    def __init__(self, file_okay: bool = True, dir_okay: bool = True) -> None:
        super().__init__(exists=True, file_okay=file_okay, dir_okay=dir_okay, path_type=Path)

    def convert(self, value: Any, param: click.Parameter | None, ctx: click.Context | None) -> Any:
        # Tab completion in PowerShell ends a folder with a backslash, and Windows then takes `\"` for a plain quote.
        if sys.platform == "win32" and '"' in str(value):
            self.fail('Leave out the backslash at the end of a path in quotes: "My Mod", not "My Mod\\".', param, ctx)
        return super().convert(value, param, ctx)


EXISTING = _Existing()
FOLDER = _Existing(file_okay=False)


@dataclass(frozen=True)
class ModArguments:
    mods: tuple[Path, ...]
    game: Path | None
    mods_dirs: tuple[Path, ...]
    config: Path | None
    _said: set[str] = field(default_factory=set)

    def load(self, progress: Progress = silent, say_gaps: bool = True, masters: bool = False) -> "Project":
        """`say_gaps` tells the user what could not be read; `check` has findings for that."""
        from auditor import api

        project = api.load(self.mods, self.game, self.mods_dirs, self.config, masters=masters, progress=progress)
        return self._announced(project, say_gaps)

    def load_each(
        self, progress: Progress = silent, say_gaps: bool = True, masters: bool = False
    ) -> Iterator["Project"]:
        """For a command that can take a folder of several mods."""
        from auditor import api

        for project in api.load_each(
            self.mods, self.game, self.mods_dirs, self.config, masters=masters, progress=progress
        ):
            yield self._announced(project, say_gaps)

    def _announced(self, project: "Project", say_gaps: bool) -> "Project":
        remarks = [*project.locations.remarks, *(project.gaps() + project.guesses() if say_gaps else ())]
        say(*(remark for remark in remarks if remark not in self._said))
        self._said.update(remarks)
        return project


def say(*remarks: str) -> None:
    for remark in remarks:
        print(terminal(remark), file=sys.stderr, flush=True)  # `click.echo` would write into a progress bar


def stats_given(_: click.Context, __: click.Parameter, given: tuple[str, ...]) -> dict[str, int]:
    """The callback of an option that takes stats."""
    try:
        pairs = [pair.split("=") for text in given for pair in text.split(",")]
        return {name.strip(): int(value) for name, value in pairs}
    except ValueError:
        raise click.BadParameter("Write stats as in strength=40,melee=80.") from None


def mod_options(command: Callable[..., None]) -> Callable[..., None]:
    """Add MOD... and the options that go with it. The command gets them as its first argument, a `ModArguments`."""

    @click.argument("mods", metavar="[MOD]...", nargs=-1, type=EXISTING)
    @click.option("--game", type=FOLDER, help="The OXCE install, for the base game's rulesets.")
    @click.option("--mods-dir", "mods_dirs", multiple=True, type=FOLDER, help="A folder in which to look for masters.")
    @click.option("--config", type=_Existing(dir_okay=False), help="The settings, if not the mod's oxce-audit.toml.")
    @wraps(command)
    def with_mods(
        mods: tuple[Path, ...], game: Path | None, mods_dirs: tuple[Path, ...], config: Path | None, **options: object
    ) -> None:
        command(ModArguments(mods or (Path(),), game, mods_dirs, config), **options)

    return with_mods


def _file_or_none(_: click.Context, __: click.Parameter, given: Path | None) -> Path | None:
    return None if given == STANDARD_OUTPUT else given


output_option = click.option(
    "-o",
    "--output",
    type=OUTPUT_FILE,
    callback=_file_or_none,
    help="Write to this file instead. Without --format, its ending chooses the format.",
)


difficulty_option = click.option(
    "--difficulty",
    type=click.IntRange(0, len(DIFFICULTIES) - 1),
    metavar="N",
    help="Hostile units as at this difficulty, from 0 (Beginner) to 4 (Superhuman); by default as written.",
)


def _stages(_: click.Context, __: click.Parameter, given: tuple[str, ...]) -> list[int]:
    stages: list[int] = []
    for word in (word.strip() for text in given for word in text.split(",")):
        span = re.fullmatch(r"([1-9])(?:-([1-9]))?", word)
        if not span or span[1] > (span[2] or span[1]):
            raise click.BadParameter("Write stages as in 2 or 1,3 or 1-3.")
        stages += range(int(span[1]), int(span[2] or span[1]) + 1)
    return stages


def forces_options(command: Callable[..., None]) -> Callable[..., None]:
    """Add the options that choose who attacks whom. The command gets them under the names of the fields of `Forces`."""
    side, stages = click.Choice(SIDES), partial(click.option, multiple=True, callback=_stages, metavar="N[-M]")
    options = [
        click.option("--side", type=side, help="Only the attacks that this side has."),
        stages("--stage", "stages", help="Only attacks that first come in these stages of the campaign."),
        click.option("--target-side", type=side, help="Only the armors that this side has."),
        stages("--target-stage", "target_stages", help="Only armors that first come in these stages."),
        difficulty_option,
    ]
    for option in reversed(options):
        command = option(command)
    return command


def chosen_format(given: str | None, output: Path | None, by_suffix: Mapping[str, str], usual: str = "text") -> str:
    return given or by_suffix.get(output.suffix.lower() if output else "", usual)


def emit(text: str, output: Path | None) -> None:
    """To a file, without colours, or else to standard output."""
    if output is None or output == STANDARD_OUTPUT:
        click.echo(text, nl=False)
    else:
        write_text(output, click.unstyle(text))
