"""`oxce-audit check`."""

import os
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING

import click

from auditor.cli.options import ModArguments, mod_options, say
from auditor.cli.progress import progress_bar
from auditor.findings import SEVERITIES
from auditor.output.text import counted
from auditor.writing import write_text

if TYPE_CHECKING:
    from auditor.project.config import FailOn

_FORMAT = click.Choice(["text", "json", "concise", "github", "sarif", "junit", "markdown"])
_FILE = click.Path(dir_okay=False, path_type=Path)


def _usual_format() -> str:
    return "github" if os.environ.get("GITHUB_ACTIONS") == "true" else "text"


@click.command()
@mod_options
@click.option("--format", "output_format", type=_FORMAT, default=_usual_format, help="text, or github inside Actions.")
@click.option(
    "--save", type=(_FORMAT, _FILE), multiple=True, metavar="FORMAT FILE", help="Also write a format to a file."
)
@click.option("--no-damage", is_flag=True, help="Skip the damage matrix and the balance tests.")
@click.option("--notes", is_flag=True, help="Show notes in full, not as counts.")
@click.option("--masters", is_flag=True, help="Also show findings in the masters.")
@click.option(
    "--fail-on", type=click.Choice([*SEVERITIES, "never"]), help="Exit with 1 from here up; by default error."
)
@click.option("--baseline", type=_FILE, help="The accepted findings, if not the mod's own oxce-audit-baseline.json.")
@click.option("--no-baseline", is_flag=True, help="Also show what the baseline accepts.")
@click.option(
    "--write-baseline", is_flag=True, help="Accept all findings, so that only new ones are shown from now on."
)
def command(
    arguments: ModArguments,
    output_format: str,
    save: tuple[tuple[str, Path], ...],
    no_damage: bool,
    notes: bool,
    masters: bool,
    fail_on: "FailOn | None",
    baseline: Path | None,
    no_baseline: bool,
    write_baseline: bool,
) -> None:
    """Audit a mod and list what is wrong with it."""
    from auditor import api
    from auditor.output.formats import render

    if write_baseline:
        _write_baseline(arguments, baseline, damage=not no_damage, masters=masters)
        return
    with progress_bar() as progress:
        project = arguments.load(progress, say_gaps=False)
        project.masters = masters
        result = api.check(project, damage=not no_damage, baseline=False if no_baseline else baseline or True)
    result = replace(result, fail_on=fail_on or result.fail_on)
    for name, path in save:
        write_text(path, click.unstyle(render(name, result, arguments.mods[-1], notes)))
    click.echo(render(output_format, result, arguments.mods[-1], notes), nl=False)
    if project.config.balance and (no_damage or not project.ruleset.complete):
        say(f"The balance tests did not run, because {'of --no-damage' if no_damage else 'the load is incomplete'}.")
    if unjudged := result.summary["unjudged"]:
        say(f"{counted(unjudged, 'attack')} could not be judged in full. `matrix` names what is unsupported.")
    if fixed := result.summary["fixed"]:
        say(f"The baseline has {counted(fixed, 'finding')} no longer found. --write-baseline brings it up to date.")
    if result.failed:
        raise SystemExit(1)


def _write_baseline(arguments: ModArguments, path: Path | None, damage: bool, masters: bool) -> None:
    from auditor import api

    with progress_bar() as progress:
        project = arguments.load(progress)
        project.masters = masters
        path = path or api.baseline_path(project.config)
        count = api.accept(project, path, damage)
    say(f"Accepted {counted(count, 'finding')} in {path.as_posix()}.")
