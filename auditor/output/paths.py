"""Paths as a CI service wants them: from the top of the repository, wherever the command was run."""

from collections.abc import Iterable
from functools import cache
from pathlib import Path

from auditor.files.git import repository_of
from auditor.findings import Finding, with_paths


def from_repository(findings: Iterable[Finding], mod: Path) -> list[Finding]:
    """Without a repository the current folder stands in for it. A file outside keeps the path that it has."""
    top = repository_of(mod) or Path.cwd().resolve()

    @cache
    def relative(file: str) -> str:
        path = Path(file).resolve()
        return path.relative_to(top).as_posix() if path.is_relative_to(top) else file

    return [with_paths(finding, relative) for finding in findings]
