"""`oxce-audit matrix`."""

import sys
from contextlib import nullcontext
from pathlib import Path
from typing import Any

import click

from auditor.cli.options import ModArguments, chosen_format, forces_options, mod_options, output_option, stats_given
from auditor.cli.progress import progress_bar
from auditor.progress import silent
from auditor.writing import replacing


def _words(_: click.Context, __: click.Parameter, given: tuple[str, ...]) -> list[str]:
    return [word.strip() for text in given for word in text.split(",")]


def _ranges(context: click.Context, option: click.Parameter, given: tuple[str, ...]) -> list[int]:
    try:
        return list(map(int, _words(context, option, given)))
    except ValueError:
        raise click.BadParameter("Write whole numbers of tiles, as in 1,10,25.") from None


_LIST: dict[str, Any] = {"multiple": True, "callback": _words}


@click.command()
@mod_options
@click.option("--weapon", "weapons", **_LIST, metavar="ID", help="Only attacks with this item.")
@click.option("--ammo", **_LIST, metavar="ID", help="Only attacks with this ammo.")
@click.option("--category", "categories", **_LIST, metavar="ID", help="Only weapons or ammo of this category.")
@click.option("--mode", "modes", **_LIST, metavar="MODE", help="snap, aimed, auto, melee or throw.")
@click.option("--armor", "armors", **_LIST, metavar="ID", help="Only this armor.")
@click.option("--range", "ranges", multiple=True, callback=_ranges, metavar="TILES", help="By default 1,5,10,20,30.")
@click.option("--facing", "facings", **_LIST, metavar="SIDE", help="front, left, right, rear or under.")
@click.option("--attacker", multiple=True, callback=stats_given, metavar="STAT=N,...", help="Stats of the attacker.")
@forces_options
@click.option("--figure", "figures", **_LIST, metavar="NAME", help="Only this figure, such as health; this is quicker.")
@click.option("--format", "form", type=click.Choice(["text", "csv", "json"]), help="By default text, which is a table.")
@output_option
def command(arguments: ModArguments, figures: list[str], form: str | None, output: Path | None, **chosen: Any) -> None:
    """List what every weapon does to every armor.

    A cell is one attack on one armor, at one range and facing. Each filter may be repeated, or take a list with
    commas. An id may be a pattern, such as "STR_LASER_*".
    """
    from auditor import api
    from auditor.output.matrix_lines import lines
    from auditor.output.matrix_table import USUAL_FIGURES, table

    form = chosen_format(form, output, {".csv": "csv", ".json": "json", ".jsonl": "json"})
    with progress_bar() as progress:
        project = arguments.load(progress)
    matrix = api.matrix(project, api.Selection(**chosen), figures or (USUAL_FIGURES if form == "text" else ()))
    # A bar would be drawn into the lines, whether they reach the terminal at once or through `head`.
    with (
        replacing(output) if output else nullcontext(sys.stdout) as stream,
        progress_bar() if output else nullcontext(silent) as progress,
    ):
        stream.writelines([table(matrix)] if form == "text" else lines(matrix, form, progress))
