"""The options with which `hit` and `duel` say who attacks whom."""

from collections.abc import Callable, Mapping
from typing import Any, BinaryIO

import click
from click.core import ParameterSource

from auditor.cli.options import difficulty_option, stats_given
from auditor.damage.shield import Shield
from auditor.settings import FACINGS, TRAININGS

Command = Callable[..., None]


def _shield(_: click.Context, __: click.Parameter, given: str | None) -> Shield | None:
    try:
        return None if given is None else Shield(*map(int, given.split(":", 1)))
    except ValueError:
        raise click.BadParameter("Write the strength and then any coefficient, as in 30 or 30:75.") from None


def case_options(mode_help: str) -> Callable[[Command], Command]:
    """The command gets `cases`, `form`, and the fields of a case by name."""
    options = [
        click.option("--weapon", metavar="ID", help="The item that attacks."),
        click.option("--ammo", metavar="ID", help="By default the first that fits."),
        click.option(
            "--mode",
            type=click.Choice(["snap", "aimed", "auto", "melee", "throw"]),
            help=mode_help,
        ),
        click.option("--armor", metavar="ID", help="The target's armor; by default that of --unit."),
        click.option(
            "--unit", metavar="ID", help="The target; by default the first unit with the armor, else a soldier."
        ),
        click.option(
            "--range", type=int, default=1, show_default=True, metavar="TILES", help="The distance of a shot."
        ),
        click.option(
            "--facing", type=click.Choice(FACINGS), default="front", show_default=True, help="The side that is hit."
        ),
        click.option(
            "--attacker", multiple=True, callback=stats_given, metavar="STAT=N,...", help="Stats of the attacker."
        ),
        click.option("--attacker-unit", metavar="ID", help="The unit that attacks."),
        click.option(
            "--attacker-armor", metavar="ID", help="The attacker's armor; by default the unit's or soldier's own."
        ),
        click.option("--soldier", type=click.Choice(TRAININGS), help="The attacker is one of the mod's soldiers."),
        click.option("--target-soldier", type=click.Choice(TRAININGS), help="The target is one of the mod's soldiers."),
        click.option("--soldier-type", metavar="ID", help="By default the first that may wear the armor."),
        difficulty_option,
        click.option(
            "--target", multiple=True, callback=stats_given, metavar="STAT=N,...", help="Final stats of the target."
        ),
        click.option(
            "--left-hand", metavar="ID", help="What the target holds there, or none; by default its built-in item."
        ),
        click.option("--right-hand", metavar="ID", help="The same for the right hand."),
        click.option(
            "--left-shield", callback=_shield, metavar="HP[:COEFF]", help="A what-if energy shield in the left hand."
        ),
        click.option("--right-shield", callback=_shield, metavar="HP[:COEFF]", help="One in the right hand."),
        click.option("--armor-shield", callback=_shield, metavar="HP[:COEFF]", help="One in the armor."),
        click.option("--physical-shield", callback=_shield, metavar="ARMOR[:COEFF]", help="A what-if physical shield."),
        click.option(
            "--formula",
            type=click.Choice(["engine", "published"]),
            default="engine",
            help="published: the order of steps in the community's write-up, which is not the game's.",
        ),
        click.option(
            "--cases", type=click.File("rb"), help="Pairings as JSON lines, instead of these options; - for stdin."
        ),
        click.option(
            "--format", "form", type=click.Choice(["text", "json"]), default="text", help="json: a line per pairing."
        ),
    ]

    def with_options(command: Command) -> Command:
        for option in reversed(options):
            command = option(command)
        return command

    return with_options


def refuse_mixed(cases: BinaryIO | None, asked: Mapping[str, Any]) -> None:
    """Either the options make a whole case, or there is a file of cases and none of them."""
    source = click.get_current_context().get_parameter_source
    if cases and (extra := [name for name in asked if source(name) is not ParameterSource.DEFAULT]):
        option = extra[0].replace("_", "-")
        raise click.UsageError(f"--{option} does not go with --cases: write `{extra[0]}` in each case.")
    if not cases and (
        asked["weapon"] is None or all(asked[key] is None for key in ("armor", "unit", "target_soldier"))
    ):
        raise click.UsageError("Give --weapon and either --armor or --unit, or give --cases.")
