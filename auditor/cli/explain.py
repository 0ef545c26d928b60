"""`oxce-audit explain`."""

import click

from auditor.lint import catalog


@click.command()
@click.argument("rule", required=False)
def command(rule: str | None) -> None:
    """Print a rule's page, or list all rules."""
    from auditor.output.rules import rule_list

    if rule is None:
        click.echo(rule_list())
    else:
        click.echo(catalog.page(catalog.find_rule(rule)).text, nl=False)
