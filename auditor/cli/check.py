"""`oxce-audit check`."""

import os
from collections import Counter
from collections.abc import Iterator
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

import click

from auditor.cli.fixing import print_patch, tell_of
from auditor.cli.options import FAIL_ON, OUTPUT_FILE, ModArguments, chosen_format, emit, mod_options, output_option, say
from auditor.cli.progress import progress_bar
from auditor.findings import FailOn
from auditor.lint import catalog
from auditor.words import counted

if TYPE_CHECKING:
    from auditor.api import Project

_FORMAT = click.Choice(["text", "json", "concise", "github", "sarif", "junit", "markdown"])
_BY_SUFFIX = {".json": "json", ".sarif": "sarif", ".xml": "junit", ".md": "markdown"}
_FILE = click.Path(dir_okay=False, path_type=Path)


@click.command()
@mod_options
@click.option("--format", "form", type=_FORMAT, help="text, or github inside Actions.")
@output_option
@click.option(
    "--save", type=(_FORMAT, OUTPUT_FILE), multiple=True, metavar="FORMAT FILE", help="Also write a format to a file."
)
@click.option("--no-damage", is_flag=True, help="Skip the damage matrix and the balance tests.")
@click.option("--notes", is_flag=True, help="List the notes too; they are only counted otherwise.")
@click.option("--show", multiple=True, metavar="RULE", help="List every finding of this rule, not just the first few.")
@click.option("--all", "show_all", is_flag=True, help="List every finding of every rule, notes included.")
@click.option("--masters", is_flag=True, help="Also show findings in the masters.")
@click.option("--fail-on", type=FAIL_ON, help="Exit with 1 from here up; by default error. crash: errors and crashes.")
@click.option("--baseline", type=_FILE, help="The accepted findings, if not the mod's own oxce-audit-baseline.json.")
@click.option("--no-baseline", is_flag=True, help="Also show what the baseline accepts.")
@click.option(
    "--write-baseline", is_flag=True, help="Accept all findings, so that only new ones are shown from now on."
)
@click.option("--fix", is_flag=True, help="First make the safe fixes, and then list what is left.")
@click.option("--unsafe-fixes", is_flag=True, help="With --fix or --diff: also guess, and change what the game loads.")
@click.option("--diff", is_flag=True, help="Only print the fixes as a patch. Exit with 1 if there is any.")
@click.option("--watch", is_flag=True, help="Check again on each save, and show what is new and what is fixed.")
@click.option("--timings", is_flag=True, help="Also say which rules took the most time.")
def command(
    arguments: ModArguments,
    form: str | None,
    output: Path | None,
    save: tuple[tuple[str, Path], ...],
    no_damage: bool,
    notes: bool,
    show: tuple[str, ...],
    show_all: bool,
    masters: bool,
    fail_on: FailOn | None,
    baseline: Path | None,
    no_baseline: bool,
    write_baseline: bool,
    fix: bool,
    unsafe_fixes: bool,
    diff: bool,
    watch: bool,
    timings: bool,
) -> None:
    """List what is wrong with a mod, or each mod in a folder."""
    from auditor import api
    from auditor.output.formats import render
    from auditor.output.timings import timings_table

    in_full = catalog.rule_names() if show_all else [catalog.find_rule(name) for name in show]
    if unsafe_fixes and not (fix or diff):
        raise click.UsageError("--unsafe-fixes needs --fix to make them, or --diff to show them.")
    if diff and (write_baseline or form or save):
        raise click.UsageError("--diff prints only a patch. It does not go with --format, --save or --write-baseline.")
    accepted = False if no_baseline else baseline or True
    if watch:
        from auditor.cli.watching import Watch

        if fix or diff or write_baseline or save or output or timings or form not in (None, "text", "concise"):
            raise click.UsageError("--watch prints text or concise findings, and writes no file.")
        Watch(not no_damage, accepted, form or "text", notes, in_full).run(arguments, masters)
        return
    with progress_bar() as progress:
        load = partial(arguments.load_each, progress, say_gaps=write_baseline, masters=masters)
        projects = load()
        fixes = None
        if fix or diff:
            # A baseline that is about to be written anew accepts nothing yet, and need not exist.
            fixes = api.fix_each(projects, unsafe_fixes, write=not diff, baseline=not write_baseline and accepted)
            projects = load() if fixes.project.locations.own else iter([fixes.project])
            tell_of(fixes, written=not diff)
        if fixes and diff:
            print_patch(fixes, output)
            raise SystemExit(2 if fixes.failures else 1 if fixes.files else 0)
        if write_baseline:
            for file, count in api.write_baselines(projects, baseline, damage=not no_damage).items():
                say(f"Accepted {counted(count, 'finding')} in {file.as_posix()}.")
            raise SystemExit(2 if fixes and fixes.failures else 0)
        seconds: Counter[str] = Counter()
        result = api.check_each(_timed(projects, seconds), not no_damage, accepted, fail_on)
    usual = "github" if os.environ.get("GITHUB_ACTIONS") == "true" and not output else "text"
    for name, path in (*save, (chosen_format(form, output, _BY_SUFFIX, usual), output)):
        emit(render(name, result, arguments.mods[-1], notes, in_full), path)
    say(*result.remarks)
    if timings:
        click.echo(timings_table(seconds), err=True)
    if fixes and fixes.failures:
        raise SystemExit(2)
    if result.failed:
        raise SystemExit(1)


def _timed(projects: Iterator["Project"], seconds: Counter[str]) -> Iterator["Project"]:
    for project in projects:
        yield project
        seconds.update(project.stopwatch.seconds)
