"""`oxce-audit diff`."""

from dataclasses import replace

import click

from auditor.cli.options import ModArguments, mod_options
from auditor.cli.progress import progress_bar
from auditor.findings import SEVERITIES, Severity, at_least


@click.command()
@mod_options
@click.option("--against", "revision", metavar="REV", help="A git revision to compare the work tree with.")
@click.option("--format", "output_format", type=click.Choice(["text", "markdown", "json"]), default="text")
@click.option("--no-damage", is_flag=True, help="Compare findings and entries only.")
@click.option("--fail-on", type=click.Choice(SEVERITIES), help="Exit with 1 for a new finding from this severity up.")
def command(
    arguments: ModArguments, revision: str | None, output_format: str, no_damage: bool, fail_on: Severity | None
) -> None:
    """Show what changed between two versions of a mod.

    It lists new and fixed findings, changed entries, and the largest shifts in damage with the edits behind them.

    \b
    oxce-audit diff OLD NEW
    oxce-audit diff [MOD]... --against REV
    """
    from auditor import api
    from auditor.output.comparison import render

    if revision is None and len(arguments.mods) != 2:
        raise click.UsageError("Give two folders, OLD and NEW, or --against REV.")
    with progress_bar() as progress:
        if revision is None:
            project = replace(arguments, mods=arguments.mods[1:]).load(progress)
            comparison = api.compare_with_folder(arguments.mods[0], project, damage=not no_damage)
        else:
            comparison = api.compare_with_revision(revision, arguments.load(progress), damage=not no_damage)
    click.echo(render(output_format, comparison, arguments.mods[-1]), nl=False)
    if fail_on and any(at_least(finding.severity, fail_on) for finding in comparison.new_findings):
        raise SystemExit(1)
