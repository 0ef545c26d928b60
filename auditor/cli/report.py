"""`oxce-audit report`."""

from pathlib import Path

import click

from auditor.cli.options import ModArguments, mod_options, say
from auditor.cli.progress import progress_bar
from auditor.writing import write_text

_USUAL_PAGE = Path("report.html")


@click.command()
@mod_options
@click.option(
    "--output",
    type=click.Path(dir_okay=False, path_type=Path),
    help=f"The file to write; by default {_USUAL_PAGE}, or standard output for Markdown.",
)
@click.option("--format", "output_format", type=click.Choice(["html", "markdown"]), default="html")
@click.option("--against", metavar="REV|DIR", help="Also show what changed since a git revision, or an older copy.")
@click.option("--language", default="en-US", metavar="CODE", help="The language of the names; by default en-US.")
def command(
    arguments: ModArguments, output: Path | None, output_format: str, against: str | None, language: str
) -> None:
    """Write a balance report: one page that works offline."""
    from auditor.output.report import markdown, page
    from auditor.output.report.contents import gather

    with progress_bar() as progress:
        contents = gather(arguments.load(progress), language, against)
        text = (page if output_format == "html" else markdown).render(contents, progress)
    if output is None and output_format == "markdown":
        click.echo(text, nl=False)
        return
    write_text(output := output or _USUAL_PAGE, text)
    say(f"Wrote {output.as_posix()}.")
