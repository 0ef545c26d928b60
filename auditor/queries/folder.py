"""A folder or zip that holds several mods: each is opened by itself, as a player would switch it on."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path

from auditor.config.config import CONFIG_NAME, Config
from auditor.config.config_file import find_config
from auditor.files.folders import real_path
from auditor.progress import Progress
from auditor.queries.project import Locations, Project, locate, open_project
from auditor.ruleset.activation import why_not_together
from auditor.ruleset.repository import find_mods, mods_at


def mods_in(top: Path, game: Path | None, mods_dirs: Sequence[Path], config: Config) -> list[Path]:
    """What to audit one by one, the masters first. Just `top` if it is one mod, or is none and holds none."""
    if config.mods and real_path(config.folder) == real_path(top):
        found = list(dict.fromkeys(config.mods))
    else:
        found = find_mods(top) or [top]
        # CI services fetch the game and the masters into the repository's folder.
        places = map(real_path, filter(None, (game, config.game, *mods_dirs, *config.mods_dirs)))
        fetched = [place for place in places if real_path(top) in place.parents]
        found = [path for path in found if not any(map(real_path(path).is_relative_to, fetched))] or found
    found = [part for path in found for part in _parts(path)]
    if len(found) == 1:
        return found
    return sorted(found, key=lambda path: not any(mod.is_master for mod in mods_at(path)))


def _parts(path: Path) -> list[Path]:
    """The mods of one zip are loaded together, if the game can do that."""
    mods = mods_at(path) if path.suffix.lower() == ".zip" else []
    return [Path(mod.path) for mod in mods] if why_not_together(mods) else [path]


def open_each(
    top: Path,
    mods: Sequence[Path],
    game: Path | None,
    mods_dirs: Sequence[Path],
    given: Config | None,
    masters: bool,
    progress: Progress,
) -> Iterator[Project]:
    """One at a time, as each may be large. A master that they share is parsed once."""
    earlier = None
    for mod in mods:
        config = given or config_of(mod, top)
        project = open_project(
            locate_inside(top, mod, mods, game, mods_dirs, config), config, masters, progress, earlier=earlier
        )
        earlier = project.ruleset
        yield project


def locate_inside(
    top: Path, mod: Path, mods: Sequence[Path], game: Path | None, mods_dirs: Sequence[Path], config: Config
) -> Locations:
    """For one of the `mods` in `top`."""
    return replace(locate([mod], game, mods_dirs, config), own=tuple(mods) if len(mods) > 1 else (), top=top)


def config_of(mod: Path, top: Path) -> Config:
    """The nearest on the way up to `top`, even where that is no repository."""
    if not top.is_dir():
        return find_config([top])
    on_the_way = (folder for folder in (mod, *mod.parents) if folder == top or top in folder.parents)
    nearest = next((folder for folder in on_the_way if (folder / CONFIG_NAME).is_file()), None)
    return find_config([nearest or (mod.parent if mod.parent.is_file() else mod)])
