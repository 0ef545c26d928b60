"""`oxce-audit show`."""

import click

from auditor.cli.options import ModArguments, difficulty_option, mod_options


@click.command()
@mod_options
@click.option("--id", "ids", multiple=True, metavar="ID", help="Only this entry, with its defaults too; repeatable.")
@click.option(
    "--section",
    "sections",
    multiple=True,
    metavar="NAME",
    help="A section such as research, or all; repeatable. By default items, armors and units.",
)
@difficulty_option
@click.option("--format", "form", type=click.Choice(["text", "json"]), default="text", help="json: a line per entry.")
def command(
    mods: ModArguments, ids: tuple[str, ...], sections: tuple[str, ...], difficulty: int | None, form: str
) -> None:
    """Print merged entries, and where each value came from."""
    from auditor import api
    from auditor.output.entries import entry_json, entry_text

    for shown in api.show(mods.load(), sections, ids, difficulty):
        click.echo(entry_json(shown) if form == "json" else entry_text(shown, with_defaults=bool(ids)))
