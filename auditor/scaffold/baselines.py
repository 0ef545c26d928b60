"""The baseline that `init` writes on request."""

import os
from collections.abc import Iterable

from auditor.queries.checking import baseline_path, write_baseline
from auditor.queries.project import Project
from auditor.scaffold.files import InitResult


def add_baselines(result: InitResult, projects: Iterable[Project]) -> None:
    """One that lacked a master's or a file's findings would not pass in CI, so it is not written."""
    for project in projects:
        path = baseline_path(project)
        if os.path.lexists(path) and path not in result.written:  # several mods may share it
            result.left += [] if path in result.left else [path]
        elif gaps := project.gaps():
            result.failures.append(f"No baseline was written for {project.locations.mods[-1].name}. {gaps[0]}")
        else:
            write_baseline(project)
            result.written += [] if path in result.written else [path]
