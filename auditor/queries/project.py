"""Opening a mod: its configuration, then the game and the masters, then its rulesets."""

import gc
import os
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

from auditor.config.config import CONFIG_NAME, Config
from auditor.files.game import find_game, game_from_environment, is_game, user_mods_folders
from auditor.files.storage import Storage
from auditor.lint.audit import Audit
from auditor.progress import Progress
from auditor.ruleset.load import load_ruleset
from auditor.ruleset.merged import Ruleset
from auditor.syntax.libyaml import parser_remarks


@dataclass(frozen=True)
class Locations:
    mods: tuple[Path, ...]
    game: Path | None
    mods_dirs: tuple[Path, ...]
    user_dirs: tuple[Path, ...]  # the last resort for a master
    remarks: tuple[str, ...] = ()  # about this machine, such as places that were passed over
    own: tuple[Path, ...] = ()  # where a folder is audited mod by mod: all its mods
    top: Path | None = None  # that folder


@dataclass(eq=False, kw_only=True)
class Project(Audit):
    """Loaded mods, with where they came from and their configuration."""

    locations: Locations
    config: Config
    is_on_disk: bool = False  # it has no unsaved text, and is no earlier revision

    def gaps(self) -> list[str]:
        """What could not be read, and so makes figures partial."""
        ruleset = self.ruleset
        broken = [document.source.path for document in ruleset.documents if document.broken]
        gaps = [f"{path} does not parse, so what it defines is left out. `check` says why." for path in broken]
        if absence := ruleset.absence:
            remedy = ruleset.stack.advice.get(ruleset.missing_master or "", "`check` says more.")
            gaps.append(f"{absence[0].upper()}{absence[1:]}, so what it defines is left out. {remedy}")
        return gaps

    def guesses(self) -> list[str]:
        """What was loaded though nobody asked for it."""
        pairs = [(need.mod, sibling.path) for need in self.ruleset.stack.unnamed for sibling in need.siblings]
        return [f"{path} is loaded too, as `{mod}` needs it. `check` says how to name it." for mod, path in pairs]


def locate(mods: Sequence[Path], game: Path | None, mods_dirs: Sequence[Path], config: Config) -> Locations:
    """A configuration is shared between machines, so a folder that it names may be absent on this one."""
    remarks = parser_remarks()
    game = game or game_from_environment()
    if game is None and config.game:
        if is_game(config.game):
            game = config.game
        else:
            remarks.append(f"{CONFIG_NAME}: `game` is passed over, because there is no game in {config.game}.")
    folders = list(mods_dirs)
    for folder in config.mods_dirs:
        if os.path.isdir(folder):  # noqa: PTH112 - pathlib's raises for a name that is too long
            folders.append(folder)
        else:
            remarks.append(f"{CONFIG_NAME}: {folder} in `mods-dirs` is passed over, because it is not a folder.")
    return Locations(tuple(mods), game or find_game(mods), tuple(folders), tuple(user_mods_folders()), tuple(remarks))


def open_project(
    locations: Locations,
    config: Config,
    masters: bool,
    progress: Progress,
    storage: Storage | None = None,
    earlier: Ruleset | None = None,
) -> Project:
    places = locations.mods, locations.game, locations.mods_dirs, locations.user_dirs
    with collector_paused():
        ruleset = load_ruleset(*places, progress, storage, earlier, locations.own, config.needs)
    project = Project(ruleset, config.settings, masters=masters, progress=progress, locations=locations, config=config)
    project.is_on_disk = storage is None or storage.is_plain_disk
    return project


def reopen(project: Project, unsaved: Mapping[Path, str | bytes] | None = None) -> Project:
    """The same mods as they are now, with an editor's unsaved text on top. Only changed files are parsed again."""
    storage = Storage(unsaved)
    return open_project(project.locations, project.config, project.masters, project.progress, storage, project.ruleset)


@contextmanager
def collector_paused() -> Iterator[None]:
    """Loading makes millions of objects and no garbage; looking for some would double its time."""
    was_on = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_on:
            if not gc.get_freeze_count():  # this makes the new objects old without a walk through them
                gc.freeze()
                gc.unfreeze()
            gc.enable()
