"""`oxce-audit duel`."""

from typing import Any, BinaryIO

import click

from auditor.cli.case_options import case_options, refuse_mixed
from auditor.cli.options import ModArguments, mod_options
from auditor.cli.progress import progress_bar


@click.command()
@mod_options
@case_options("By default each that the weapon has.")
@click.option("--kneeling", is_flag=True, help="The attacker kneels.")
@click.option("--other-hand-full", is_flag=True, help="The attacker holds something else too.")
def command(mods: ModArguments, cases: BinaryIO | None, form: str, **asked: Any) -> None:
    """Show how often a weapon hits, and how soon its target is down.

    The attacker does nothing but attack, on open ground. The output ends with all else that is assumed.
    """
    from auditor import api
    from auditor.output.duel import duel_json, duel_text

    refuse_mixed(cases, asked)
    if cases:
        read = api.read_cases(cases.read(), getattr(cases, "name", "<stdin>"), api.DuelCase)
    else:
        case = api.DuelCase(**asked)
    with progress_bar() as progress:
        project = mods.load(progress)
    for results in ([result] for result in api.duels(project, read)) if cases else [api.duel_modes(project, case)]:
        click.echo("\n".join(map(duel_json, results)) if form == "json" else duel_text(results))
