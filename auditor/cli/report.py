"""`oxce-audit report`."""

from pathlib import Path
from typing import Any

import click

from auditor.cli.options import (
    OUTPUT_FILE,
    STANDARD_OUTPUT,
    ModArguments,
    chosen_format,
    emit,
    forces_options,
    mod_options,
    say,
)
from auditor.cli.progress import progress_bar

_USUAL_PAGE = Path("report.html")


@click.command()
@mod_options
@click.option(
    "-o",
    "--output",
    type=OUTPUT_FILE,
    help=f"The file to write; by default {_USUAL_PAGE}, or standard output for Markdown.",
)
@click.option("--format", "form", type=click.Choice(["html", "markdown"]), help="html, or markdown for a .md file.")
@click.option("--against", metavar="REV", help="Also show what changed since a git revision, or an older copy.")
@click.option("--language", default="en-US", metavar="CODE", help="The language of the names; by default en-US.")
@forces_options
def command(
    arguments: ModArguments, output: Path | None, form: str | None, against: str | None, language: str, **forces: Any
) -> None:
    """Write a balance report: one page that works offline."""
    from auditor import api
    from auditor.output.report import markdown, page
    from auditor.output.report.contents import gather

    is_page = chosen_format(form, output, {".md": "markdown"}, "html") == "html"
    with progress_bar() as progress:
        contents = gather(arguments.load(progress), language, against, api.Selection(**forces), is_page, progress)
        text = (page if is_page else markdown).render(contents)
    output = output or (_USUAL_PAGE if is_page else STANDARD_OUTPUT)
    emit(text, output)
    if output != STANDARD_OUTPUT:
        say(f"Wrote {output.as_posix()}.")
