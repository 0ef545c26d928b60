"""`oxce-audit hit`."""

from typing import Any, BinaryIO

import click

from auditor.cli.case_options import case_options, refuse_mixed
from auditor.cli.options import ModArguments, mod_options
from auditor.cli.progress import progress_bar


@click.command()
@mod_options
@case_options("By default the first that the weapon has.")
def command(mods: ModArguments, cases: BinaryIO | None, form: str, **asked: Any) -> None:
    """Show what one weapon does to one armor, stage by stage."""
    from auditor import api
    from auditor.output.hit import hit_json, hit_text

    refuse_mixed(cases, asked)
    if cases:
        read = api.read_cases(cases.read(), getattr(cases, "name", "<stdin>"))
    else:
        case = api.HitCase(**asked, sequence=True)
    with progress_bar() as progress:
        project = mods.load(progress)
    for result in api.hits(project, read) if cases else [api.hit(project, case)]:
        click.echo(hit_json(result) if form == "json" else hit_text(result))
