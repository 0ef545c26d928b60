"""A session for each project that `check` would make of its arguments."""

from collections.abc import Mapping, Sequence
from functools import partial
from pathlib import Path

from auditor.config.config_file import find_config, read_config
from auditor.files.storage import Storage
from auditor.live.session import Session
from auditor.progress import silent
from auditor.queries.folder import config_of, locate_inside, mods_in
from auditor.queries.project import Project, locate, open_project


def sessions_for(
    paths: Sequence[Path], game: Path | None, mods_dirs: Sequence[Path], config: Path | None, masters: bool
) -> dict[Path, Session]:
    """By mod. Which mods a folder holds is settled here, once; their settings are read at each new start."""
    top = paths[0]
    inside = (
        mods_in(top, game, mods_dirs, read_config(config) if config else find_config(paths)) if len(paths) == 1 else []
    )

    def load(mod: Path, unsaved: Mapping[Path, bytes], earlier: Project | None) -> Project:
        settings = read_config(config) if config else config_of(mod, top) if inside else find_config(paths)
        if inside:
            locations = locate_inside(top, mod, inside, game, mods_dirs, settings)
        else:
            locations = locate(paths, game, mods_dirs, settings)
        return open_project(
            locations, settings, masters, silent, Storage(unsaved), earlier.ruleset if earlier else None
        )

    return {mod: Session(partial(load, mod), [mod] if inside else paths, config) for mod in inside or paths[-1:]}
