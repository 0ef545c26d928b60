"""`oxce-audit check`."""

import click

from auditor.cli.options import ModArguments, mod_options
from auditor.cli.progress import progress_bar
from auditor.findings import SEVERITIES, Severity, at_least


@click.command()
@mod_options
@click.option("--format", "output_format", type=click.Choice(["text", "json"]), default="text")
@click.option("--no-damage", is_flag=True, help="Skip the damage matrix.")
@click.option("--notes", is_flag=True, help="Show notes in full, not as counts.")
@click.option("--masters", is_flag=True, help="Also show findings in the masters.")
@click.option("--fail-on", type=click.Choice(SEVERITIES), default="error", help="Exit with 1 from this severity up.")
def command(
    arguments: ModArguments, output_format: str, no_damage: bool, notes: bool, masters: bool, fail_on: Severity
) -> None:
    """Audit a mod and list what is wrong with it."""
    from auditor import api
    from auditor.output import json, text

    with progress_bar() as progress:
        audit = arguments.load(progress)
        audit.masters = masters
        result = api.check(audit, damage=not no_damage)
    if output_format == "json":
        click.echo(json.render(result.findings, result.summary), nl=False)
    else:
        click.echo(text.render(result.findings, result.summary, notes), nl=False)
    if any(at_least(finding.severity, fail_on) for finding in result.findings):
        raise SystemExit(1)
