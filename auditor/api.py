"""The Python API, which the command line uses too."""

from collections.abc import Sequence
from os import PathLike
from pathlib import Path

from auditor.compare.comparing import compare, compare_with_folder, compare_with_revision
from auditor.compare.result import Comparison
from auditor.damage.shield import Shield
from auditor.errors import AuditError
from auditor.findings import Finding
from auditor.progress import Progress, silent
from auditor.project.checking import CheckResult, accept, baseline_path, check
from auditor.project.config_file import find_config, read_config
from auditor.project.entries import ShownEntry, show
from auditor.project.hit_case import HitCase
from auditor.project.hits import HitResult, hit
from auditor.project.matrix import Cell, Matrix, matrix
from auditor.project.opening import Project, locate, open_project
from auditor.project.selection import Selection

__all__ = [
    "AuditError",
    "Cell",
    "CheckResult",
    "Comparison",
    "Finding",
    "HitCase",
    "HitResult",
    "Matrix",
    "Project",
    "Selection",
    "Shield",
    "ShownEntry",
    "accept",
    "baseline_path",
    "check",
    "compare",
    "compare_with_folder",
    "compare_with_revision",
    "hit",
    "load",
    "matrix",
    "show",
]

AnyPath = str | PathLike[str]


def load(
    mods: AnyPath | Sequence[AnyPath] = ".",
    game: AnyPath | None = None,
    mods_dirs: AnyPath | Sequence[AnyPath] = (),
    config: AnyPath | None = None,
    progress: Progress = silent,
) -> Project:
    """Load mods, in the order given, after their masters. What is left out is looked for as `oxce-audit` does."""
    paths = _paths(mods)
    if not paths:
        raise AuditError("There is no mod to load.")
    settings = read_config(Path(config)) if config else find_config(paths)
    return open_project(locate(paths, Path(game) if game else None, _paths(mods_dirs), settings), settings, progress)


def _paths(given: AnyPath | Sequence[AnyPath]) -> list[Path]:
    return [Path(given)] if isinstance(given, str | PathLike) else [Path(path) for path in given]
