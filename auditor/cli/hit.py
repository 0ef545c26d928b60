"""`oxce-audit hit`."""

from typing import Any, BinaryIO

import click
from click.core import ParameterSource

from auditor.cli.options import ModArguments, mod_options, stats_given
from auditor.cli.progress import progress_bar
from auditor.damage.shield import Shield
from auditor.settings import FACINGS


def _shield(_: click.Context, __: click.Parameter, given: str | None) -> Shield | None:
    try:
        return None if given is None else Shield(*map(int, given.split(":", 1)))
    except ValueError:
        raise click.BadParameter("Write the strength and then any coefficient, as in 30 or 30:75.") from None


@click.command()
@mod_options
@click.option("--weapon", metavar="ID", help="The item that attacks.")
@click.option("--ammo", metavar="ID", help="By default the first that fits.")
@click.option(
    "--mode",
    type=click.Choice(["snap", "aimed", "auto", "melee", "throw"]),
    help="By default the first that the weapon has.",
)
@click.option("--armor", metavar="ID", help="The target's armor; by default that of --unit.")
@click.option("--unit", metavar="ID", help="The target; by default the first unit with the armor, else a soldier.")
@click.option("--range", type=int, default=1, show_default=True, metavar="TILES", help="The distance of a shot.")
@click.option("--facing", type=click.Choice(FACINGS), default="front", show_default=True, help="The side that is hit.")
@click.option("--attacker", multiple=True, callback=stats_given, metavar="STAT=N,...", help="Stats of the attacker.")
@click.option("--target", multiple=True, callback=stats_given, metavar="STAT=N,...", help="Final stats of the target.")
@click.option("--left-hand", metavar="ID", help="What the target holds there, or none; by default its built-in item.")
@click.option("--right-hand", metavar="ID", help="The same for the right hand.")
@click.option("--left-shield", callback=_shield, metavar="HP[:COEFF]", help="A what-if energy shield in the left hand.")
@click.option("--right-shield", callback=_shield, metavar="HP[:COEFF]", help="One in the right hand.")
@click.option("--armor-shield", callback=_shield, metavar="HP[:COEFF]", help="One in the armor.")
@click.option("--physical-shield", callback=_shield, metavar="ARMOR[:COEFF]", help="A what-if physical shield.")
@click.option(
    "--formula",
    type=click.Choice(["engine", "published"]),
    default="engine",
    help="published: the order of steps in the community's write-up, which is not the game's.",
)
@click.option("--cases", type=click.File("rb"), help="Pairings as JSON lines, instead of these options; - for stdin.")
@click.option("--format", "form", type=click.Choice(["text", "json"]), default="text", help="json: a line per pairing.")
def command(mods: ModArguments, cases: BinaryIO | None, form: str, **asked: Any) -> None:
    """Show what one weapon does to one armor, stage by stage."""
    from auditor import api
    from auditor.output.hit import hit_json, hit_text

    if cases:
        source = click.get_current_context().get_parameter_source
        if extra := [name for name in asked if source(name) is not ParameterSource.DEFAULT]:
            option = extra[0].replace("_", "-")
            raise click.UsageError(f"--{option} does not go with --cases: write `{extra[0]}` in each case.")
        read = api.read_cases(cases.read(), getattr(cases, "name", "<stdin>"))
    elif asked["weapon"] is None or (asked["armor"] is None and asked["unit"] is None):
        raise click.UsageError("Give --weapon and either --armor or --unit, or give --cases.")
    else:
        case = api.HitCase(**asked, sequence=True)
    with progress_bar() as progress:
        project = mods.load(progress)
    for result in api.hits(project, read) if cases else [api.hit(project, case)]:
        click.echo(hit_json(result) if form == "json" else hit_text(result))
