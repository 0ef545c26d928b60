"""The files that a configuration may name: those of its own repository."""

import os
from pathlib import Path

from auditor.errors import AuditError
from auditor.files.git import repository_of


def top_of(folder: Path) -> Path:
    """That of its repository, or without a repository the folder itself."""
    return repository_of(folder) or folder.resolve()


def own_file(path: Path, folder: Path) -> Path:
    """Refuse a path that leaves the repository of `folder`, by `..` or by a link."""
    top = top_of(folder)
    if not Path(os.path.realpath(path)).is_relative_to(top):
        raise AuditError(f"{path.as_posix()} leads outside {top.as_posix()}, so it is not used.")
    return path
