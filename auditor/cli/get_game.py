"""`oxce-audit get-game`."""

import click

from auditor.cli.options import say
from auditor.files.download import ENGINE_BRANCH, ENGINE_URL


@click.command("get-game")
@click.option("--url", default=ENGINE_URL, show_default=True, help="The engine's git repository.")
@click.option("--revision", default=ENGINE_BRANCH, show_default=True, help="A branch, a tag or a full commit id.")
def command(url: str, revision: str) -> None:
    """Fetch the base game's rulesets for later runs to use.

    Only rulesets and strings are fetched, into your cache. The folder is printed. An installed game, if one is found,
    still comes first.
    """
    from auditor import api

    say(f"Fetching {revision} from {url}")
    click.echo(api.get_game(url, revision))
