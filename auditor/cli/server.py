"""`oxce-audit server`."""

from importlib.util import find_spec
from pathlib import Path

import click

from auditor.errors import AuditError

_PATH = click.Path(path_type=Path)  # one that is wrong is told of in the editor, which would not show an exit


@click.command()
@click.option("--game", type=_PATH, help="The OXCE install, for the base game's rulesets.")
@click.option("--mods-dir", "mods_dirs", multiple=True, type=_PATH, help="A folder in which to look for masters.")
@click.option("--config", type=_PATH, help="The settings, if not each mod's oxce-audit.toml.")
@click.option("--no-damage", is_flag=True, help="Skip the damage matrix and the balance tests.")
@click.option("--stdio", is_flag=True, expose_value=False, help="Changes nothing; some editors always add it.")
def command(game: Path | None, mods_dirs: tuple[Path, ...], config: Path | None, no_damage: bool) -> None:
    """Run the language server, for an editor to start. It speaks on standard input and output."""
    if find_spec("pygls") is None:
        raise AuditError('The language server needs pygls. Install it with: pip install "oxce-auditor[server]"')
    from auditor.server.checker import Options
    from auditor.server.serving import serve

    folders = [folder.absolute() for folder in mods_dirs]
    serve(Options(game and game.absolute(), folders, config and config.absolute(), not no_damage))
