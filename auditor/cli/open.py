"""`oxce-audit open`."""

import hashlib
import os
import re
import sys
import webbrowser
from collections.abc import Iterator
from pathlib import Path
from typing import TYPE_CHECKING

import click

from auditor.cli.options import EXISTING, ModArguments, emit, say
from auditor.cli.progress import progress_bar
from auditor.errors import AuditError
from auditor.files.game import cache_folder, is_game
from auditor.files.mod_files import METADATA
from auditor.output.escape import terminal
from auditor.words import counted

if TYPE_CHECKING:
    from auditor.api import Project

_REPORTS = "reports"
_MOST_PAGES = 5  # a whole mods folder must not flood the browser
_COLOURS = {"error": "red", "warning": "yellow", "clear": "green"}


@click.command()
@click.argument("paths", metavar="[MOD]...", nargs=-1, type=EXISTING)
def command(paths: tuple[Path, ...]) -> None:
    """Audit each mod, and open its report in the browser.

    A file of a mod stands for the mod. The game's folder may be named among the mods. Nothing is written into a mod.
    """
    games = [path for path in paths if is_game(path)]
    mods = list(dict.fromkeys(_whole_mod(path) for path in paths or (Path(),) if path not in games))
    if len(games) > 1:
        raise AuditError(f"{games[0]} and {games[1]} both hold a game. Choose one.")
    if not mods:
        raise AuditError(f"{games[0]} is the game. Choose a mod instead; they are in its `user` folder, under `mods`.")
    written, all_ran = 0, True
    for mod in mods:
        # One of the others may be its master.
        beside_others = tuple(dict.fromkeys(other.parent for other in mods if other.parent != mod.parent))
        try:
            for report in _reports(mod, games[0] if games else None, beside_others):
                written += 1
                if written <= _MOST_PAGES:
                    _show(report)
        except (AuditError, OSError) as error:
            say(*f"error: {error}".splitlines(), "")
            all_ran = False
    if written > _MOST_PAGES:
        say(f"Only the first {_MOST_PAGES} reports were opened. The others are in {cache_folder() / _REPORTS}.")
    if not all_ran:
        raise SystemExit(2)


def _whole_mod(path: Path) -> Path:
    """The mod that a file or a folder is a part of, if any. A zip in a mod is a release of its own."""
    from auditor import api

    path = Path(os.path.abspath(path))  # noqa: PTH100 - `resolve` would follow a link out of the game's folder
    if path.suffix.lower() == ".zip" or (path.is_dir() and api.find_mods(path)):
        return path
    return next((folder for folder in path.parents if (folder / METADATA).is_file()), path)


def _reports(path: Path, game: Path | None, mods_dirs: tuple[Path, ...]) -> Iterator[Path]:
    click.echo(terminal(f"Reading {path} ..."))
    for project in ModArguments((path,), game, mods_dirs, None).load_each():
        yield _audit(project)


def _audit(project: "Project") -> Path:
    from auditor import api
    from auditor.output.report import page
    from auditor.output.report.contents import gather

    mod = project.locations.mods[-1]
    click.secho(terminal(mod.name), bold=True)
    with progress_bar() as progress:
        project.progress = progress
        contents = gather(project, "en-US", None, api.Selection(), with_figures=True, progress=progress)
        text = page.render(contents)
    report = _report_of(mod)
    report.parent.mkdir(parents=True, exist_ok=True)
    emit(text, report)

    severities = [finding.severity for finding in contents.findings]
    verdict = contents.verdict
    if project.locations.game:
        click.echo(terminal(f"Game: {project.locations.game}"))
    elif project.ruleset.missing_master:
        click.echo("No game was found. Put the mod into the game's mods folder, or choose the game's folder with it.")
    click.echo(f"Found: {', '.join(counted(severities.count(each), each) for each in ('error', 'warning', 'note'))}")
    click.echo(f"Ready to release? {click.style(verdict.answer, fg=_COLOURS[verdict.level])}. {verdict.reason}")
    click.echo(terminal(f"Report: {report}") + "\n")
    return report


def _show(report: Path) -> None:
    # Windows opens a path as it is, but does not always decode the Cyrillic in an address.
    if not webbrowser.open(str(report) if sys.platform == "win32" else report.as_uri()):
        say("No browser could be started. Open that file yourself.")


def _report_of(mod: Path) -> Path:
    """A mod has one report, so reloading the page shows the newest. Two mods of one name have two."""
    name = re.sub(r"[^\w-]+", "-", mod.name)[:40]
    place = hashlib.sha256(os.fsencode(mod)).hexdigest()[:8]
    return cache_folder() / _REPORTS / f"{name}-{place}.html"
