"""The Python API, which the command line uses too."""

from collections.abc import Iterator, Mapping, Sequence
from os import PathLike
from pathlib import Path

from auditor.compare.comparing import compare, compare_with
from auditor.compare.mod_by_mod import compare_each
from auditor.compare.result import Comparison
from auditor.config.config_file import find_config, read_config
from auditor.damage.shield import Shield
from auditor.errors import AuditError
from auditor.files.download import get_game
from auditor.files.storage import Storage
from auditor.findings import Finding
from auditor.progress import Progress, silent
from auditor.queries.balance import balance
from auditor.queries.campaign import CampaignEntry, campaign
from auditor.queries.checking import CheckResult, baseline_path, check, write_baseline
from auditor.queries.duels import DuelResult, duel, duel_modes, duels
from auditor.queries.entries import ShownEntry, show
from auditor.queries.fixing import FixResult, fix
from auditor.queries.folder import config_of, mods_in, open_each
from auditor.queries.hit_case import DuelCase, HitCase, read_cases
from auditor.queries.hits import HitResult, hit, hits
from auditor.queries.matrix import Cell, Matrix, matrix
from auditor.queries.mod_by_mod import check_each, fix_each, write_baselines
from auditor.queries.project import Project, locate, open_project
from auditor.queries.selection import Selection
from auditor.ruleset.repository import find_mods, mods_at
from auditor.scaffold.baselines import add_baselines
from auditor.scaffold.files import InitResult, write_scaffold

__all__ = [
    "AuditError",
    "CampaignEntry",
    "Cell",
    "CheckResult",
    "Comparison",
    "DuelCase",
    "DuelResult",
    "Finding",
    "FixResult",
    "HitCase",
    "HitResult",
    "InitResult",
    "Matrix",
    "Project",
    "Selection",
    "Shield",
    "ShownEntry",
    "balance",
    "baseline_path",
    "campaign",
    "check",
    "check_each",
    "compare",
    "compare_each",
    "compare_with",
    "duel",
    "duel_modes",
    "duels",
    "find_mods",
    "fix",
    "fix_each",
    "get_game",
    "hit",
    "hits",
    "init",
    "load",
    "load_each",
    "matrix",
    "read_cases",
    "show",
    "write_baseline",
    "write_baselines",
]

AnyPath = str | PathLike[str]


def load(
    mods: AnyPath | Sequence[AnyPath] = ".",
    game: AnyPath | None = None,
    mods_dirs: AnyPath | Sequence[AnyPath] = (),
    config: AnyPath | None = None,
    *,
    masters: bool = False,
    progress: Progress = silent,
    unsaved: Mapping[Path, str | bytes] | None = None,
    earlier: Project | None = None,
) -> Project:
    """Load mods, in the order given, after their masters. What is left out is looked for as `oxce-audit` does.

    `unsaved` counts in place of the files' own content. Files that are as in an `earlier` load are not parsed again.
    """
    paths = _paths(mods)
    if not paths:
        raise AuditError("There is no mod to load.")
    settings = read_config(Path(config)) if config else find_config(paths)
    if len(paths) == 1 and paths[0].is_dir() and not mods_at(paths[0]):
        inside = mods_in(paths[0], Path(game) if game else None, _paths(mods_dirs), settings)
        if len(inside) == 1:
            paths, settings = inside, settings if config else config_of(inside[0], paths[0])
    locations = locate(paths, Path(game) if game else None, _paths(mods_dirs), settings)
    return open_project(locations, settings, masters, progress, Storage(unsaved), earlier.ruleset if earlier else None)


def init(
    folder: AnyPath = ".",
    game: AnyPath | None = None,
    mods_dirs: AnyPath | Sequence[AnyPath] = (),
    *,
    baseline: bool = False,
    masters: Sequence[str] = (),
    action: str | None = None,
    progress: Progress = silent,
) -> InitResult:
    """Write the files that take the mods in a folder to a working CI, as `oxce-audit init` does."""
    result = write_scaffold(Path(folder), Path(game) if game else None, _paths(mods_dirs), action, masters)
    if baseline:
        add_baselines(result, load_each(folder, game, mods_dirs, progress=progress))
    return result


def load_each(
    mods: AnyPath | Sequence[AnyPath] = ".",
    game: AnyPath | None = None,
    mods_dirs: AnyPath | Sequence[AnyPath] = (),
    config: AnyPath | None = None,
    *,
    masters: bool = False,
    progress: Progress = silent,
) -> Iterator[Project]:
    """A project for each mod in a folder, loaded when its turn comes. Several paths are one project, as for `load`."""
    paths = _paths(mods)
    if len(paths) != 1:
        return iter([load(paths, game, mods_dirs, config, masters=masters, progress=progress)])
    given = read_config(Path(config)) if config else None
    places = Path(game) if game else None, _paths(mods_dirs)
    inside = mods_in(paths[0], *places, given or find_config(paths))
    return open_each(paths[0], inside, *places, given, masters, progress)


def _paths(given: AnyPath | Sequence[AnyPath]) -> list[Path]:
    return [Path(given)] if isinstance(given, str | PathLike) else [Path(path) for path in given]
