"""`oxce-audit init`."""

from pathlib import Path

import click

from auditor.cli.options import FOLDER, say
from auditor.cli.progress import progress_bar
from auditor.output.escape import terminal


@click.command()
@click.argument("folder", type=FOLDER, default=".")
@click.option("--baseline", is_flag=True, help="Also accept today's findings, so that only new ones fail.")
@click.option("--game", type=FOLDER, help="The OXCE install, for the base game's rulesets.")
@click.option("--mods-dir", "mods_dirs", multiple=True, type=FOLDER, help="A folder in which to look for masters.")
@click.option("--master", "masters", multiple=True, metavar="[ID=]OWNER/NAME", help="Where a master is on GitHub.")
@click.option("--action", metavar="OWNER/NAME@REV", help="Where oxce-auditor is on GitHub, if pip did not note that.")
def command(
    folder: Path,
    baseline: bool,
    game: Path | None,
    mods_dirs: tuple[Path, ...],
    masters: tuple[str, ...],
    action: str | None,
) -> None:
    """Write settings, a CI workflow and the editor's schemas.

    FOLDER is a mod, or holds mods; by default it is the current one. No file is overwritten.
    """
    from auditor import api

    with progress_bar() as progress:
        result = api.init(folder, game, mods_dirs, baseline=baseline, masters=masters, action=action, progress=progress)
    lines = [f"Wrote {_from_here(path)}" for path in result.written]
    lines += [f"Left {_from_here(path)} as it is" for path in result.left]
    lines += [line for task in result.to_do for line in f"To do: {task}".splitlines()]
    click.echo("\n".join(map(terminal, lines)))
    say(*(f"error: {failure}" for failure in result.failures))
    if result.failures:
        raise SystemExit(2)


def _from_here(path: Path) -> str:
    here = Path.cwd().resolve()
    return (path.relative_to(here) if path.is_relative_to(here) else path).as_posix()
