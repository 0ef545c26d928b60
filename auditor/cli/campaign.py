"""`oxce-audit campaign`."""

import click

from auditor.cli.options import ModArguments, mod_options, say


@click.command()
@mod_options
@click.option(
    "--id", "ids", multiple=True, metavar="ID", help="The chain to this entry, or what blocks it; repeatable."
)
@click.option("--section", "sections", multiple=True, metavar="NAME", help="Only this section; repeatable.")
@click.option("--blocked", is_flag=True, help="Only what is never reached.")
@click.option("--format", "form", type=click.Choice(["text", "json"]), default="text", help="json: a line per entry.")
def command(mods: ModArguments, ids: tuple[str, ...], sections: tuple[str, ...], blocked: bool, form: str) -> None:
    """Print what a campaign can reach, for which side, and how early."""
    from auditor import api
    from auditor.output.campaign import campaign_chain, campaign_json, campaign_table

    project = mods.load()
    entries = [entry for entry in api.campaign(project, ids, sections) if not (blocked and entry.reachable)]
    if doubt := project.campaign.doubt:
        say(f"What the rulesets show no way to counts as reachable, because {doubt}.")
    if form == "text" and not ids:
        click.echo(campaign_table(entries))
        return
    for entry in entries:
        click.echo(campaign_json(entry) if form == "json" else campaign_chain(entry, project.campaign.stage_count))
