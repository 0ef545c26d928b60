"""The entry point: the list of commands, and how a run ends."""

import errno
import gc
import importlib
import os
import sys

import click

from auditor.cli.console import set_up_streams
from auditor.errors import AuditError
from auditor.output.escape import terminal

COMMANDS = (
    "check",
    "show",
    "campaign",
    "hit",
    "duel",
    "matrix",
    "report",
    "open",
    "diff",
    "explain",
    "server",
    "init",
    "get-game",
)

COULD_NOT_RUN = 2
INTERRUPTED = 130
PIPE_CLOSED = 141  # as a shell reports a program that a closed pipe ended


class _Commands(click.Group):
    """Imports a command only when it is asked for."""

    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(COMMANDS)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in COMMANDS:
            return None
        command: click.Command = importlib.import_module(f"auditor.cli.{cmd_name.replace('-', '_')}").command
        return command

    def invoke(self, ctx: click.Context) -> None:
        try:
            try:
                super().invoke(ctx)
            finally:
                sys.stdout.flush()
        except AuditError as error:
            click.echo("\n".join(terminal(line) for line in f"error: {error}".splitlines()), err=True)
            ctx.exit(COULD_NOT_RUN)
        except KeyboardInterrupt:
            ctx.exit(INTERRUPTED)
        except OSError as error:
            if not _is_closed_pipe(error):
                click.echo(terminal(f"error: {error}"), err=True)
                ctx.exit(COULD_NOT_RUN)
            # Python flushes once more as it ends, and would complain.
            os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
            ctx.exit(PIPE_CLOSED)


def _is_closed_pipe(error: OSError) -> bool:
    """Windows reports a write to a closed pipe as an invalid argument."""
    invalid = sys.platform == "win32" and error.errno == errno.EINVAL and error.filename is None
    return isinstance(error, BrokenPipeError) or invalid


@click.group(
    "oxce-audit", cls=_Commands, context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 120}
)
@click.version_option(package_name="oxce-auditor")
def cli() -> None:
    """Lint OpenXcom Extended mods, and work out what every weapon does to every armor.

    MOD is a mod's folder or zip, by default the current folder. Exit code 1 means findings at or above
    --fail-on; 2 means that the audit could not run.
    """


def main(arguments: list[str] | None = None) -> None:
    colours = None if set_up_streams() else False
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # nothing here uses them, and starting them takes time
    # A loaded mod is millions of objects that live to the end. Walking through them finds no garbage and takes seconds.
    gc.set_threshold(100_000, 50, 1_000)
    try:
        # On Windows click would replace a pattern such as `--armor "*SECTOID*"` with the files that fit it.
        cli(args=arguments, prog_name="oxce-audit", color=colours, windows_expand_args=False)
    except Exception as error:  # Python's own exit code would say that the mod has findings
        sys.excepthook(type(error), error, error.__traceback__)
        click.echo(
            "error: This is a fault in oxce-audit, not in your mod. Please report it with these lines.", err=True
        )
        sys.exit(COULD_NOT_RUN)
    finally:
        gc.freeze()
