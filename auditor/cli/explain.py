"""`oxce-audit explain`."""

import click

from auditor.errors import AuditError
from auditor.lint import catalog


@click.command()
@click.argument("rule", required=False)
def command(rule: str | None) -> None:
    """Print a rule's page, or list all rules."""
    from auditor.output.rules import rule_list
    from auditor.spelling import did_you_mean

    if rule is None:
        click.echo(rule_list())
    elif name := catalog.current_name(rule):
        click.echo(catalog.page(name).text, nl=False)
    else:
        hint = did_you_mean(rule, catalog.rule_names()) or " `oxce-audit explain` lists them."
        raise AuditError(f"There is no rule `{rule}`.{hint}")
