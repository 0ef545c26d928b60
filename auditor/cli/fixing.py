"""What `check` prints for `--fix` and `--diff`."""

import sys
from pathlib import Path
from typing import TYPE_CHECKING

import click

from auditor.cli.options import say
from auditor.output.escape import terminal
from auditor.writing import write_bytes

if TYPE_CHECKING:
    from auditor.api import FixResult


def tell_of(fixes: "FixResult", written: bool) -> None:
    from auditor.output.fixes import summary

    say(*summary(fixes.files, written), *(f"error: {failure}" for failure in fixes.failures))


def print_patch(fixes: "FixResult", output: Path | None) -> None:
    """A file or a pipe gets the very bytes, so that the patch applies. A terminal gets nothing that it would obey."""
    from auditor.output.fixes import patch
    from auditor.syntax.encoding import decode

    data = patch(fixes.files)
    if output:
        write_bytes(output, data)
    elif sys.stdout.isatty():
        for line in decode(data).split("\n")[:-1]:
            shown = "\t".join(map(terminal, line.split("\t")))
            click.secho(shown, fg={"+": "green", "-": "red", "@": "cyan"}.get(line[:1]))
    else:
        click.echo(data, nl=False)
