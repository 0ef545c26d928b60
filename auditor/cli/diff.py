"""`oxce-audit diff`."""

from dataclasses import replace
from pathlib import Path

import click

from auditor.cli.options import FAIL_ON, ModArguments, chosen_format, emit, mod_options, output_option, say
from auditor.cli.progress import progress_bar
from auditor.errors import NothingEarlierError
from auditor.findings import FailOn, fails


@click.command()
@mod_options
@click.option("--against", metavar="REV", help="A git revision to compare with, or an older folder or zip.")
@click.option("--if-any", is_flag=True, help="Do not fail if REV lies before the first commit, or lacks the mod.")
@click.option("--format", "form", type=click.Choice(["text", "markdown", "json"]))
@output_option
@click.option("--no-damage", is_flag=True, help="Compare findings and entries only.")
@click.option("--fail-on", type=FAIL_ON, default="never", help="Exit with 1 for a new finding from here up.")
def command(
    arguments: ModArguments,
    against: str | None,
    if_any: bool,
    form: str | None,
    output: Path | None,
    no_damage: bool,
    fail_on: FailOn,
) -> None:
    """Show what changed between two versions of a mod.

    It lists new and fixed findings, changed entries, and the largest shifts in damage with the edits behind them.

    \b
    oxce-audit diff OLD NEW
    oxce-audit diff [MOD]... --against REV
    """
    from auditor import api
    from auditor.output.comparison import render

    earlier: str | Path
    if against is not None:
        earlier = against
    elif len(arguments.mods) == 2:
        earlier, arguments = arguments.mods[0], replace(arguments, mods=arguments.mods[1:])
    else:
        raise click.UsageError("Give two folders, OLD and NEW, or --against REV.")
    try:
        with progress_bar() as progress:
            comparison = api.compare_each(earlier, arguments.load_each(progress), damage=not no_damage)
    except NothingEarlierError as error:
        if not if_any:
            raise
        say(str(error))
        return
    form = chosen_format(form, output, {".json": "json", ".md": "markdown"})
    emit(render(form, comparison, arguments.mods[-1]), output)
    if any(fails(finding, fail_on) for finding in comparison.new_findings):
        raise SystemExit(1)
