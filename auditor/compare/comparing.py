"""Comparing two versions of a mod."""

import os
from contextlib import closing
from dataclasses import replace
from pathlib import Path

from auditor.compare.entries import entry_changes
from auditor.compare.result import Comparison
from auditor.compare.revision import find_commit
from auditor.errors import AuditError, NoSuchModError
from auditor.files.git_trees import Commit
from auditor.files.storage import Storage
from auditor.lint.baseline import difference, record_of
from auditor.queries.checking import check
from auditor.queries.project import Locations, Project, open_project
from auditor.ruleset.repository import find_mods


def compare(before: Project, after: Project, damage: bool = True) -> Comparison:
    """What changed from one load to another. Baselines play no part."""
    old, new = (check(project, damage, baseline=False).findings for project in (before, after))
    appeared, fixed = difference(new, [record_of(finding) for finding in old])
    causes, unjudged = None, 0
    if damage:
        from auditor.compare.damage import damage_causes  # needs NumPy

        causes, unjudged = damage_causes(before, after)
    return Comparison(
        before=_label(before),
        after=_label(after),
        new_findings=tuple(new[at] for at in appeared),
        fixed_findings=tuple(old[at] for at in fixed),
        entries=tuple(entry_changes(before.ruleset, after.ruleset)),
        damage=causes,
        complete=before.ruleset.complete and after.ruleset.complete,
        unjudged=unjudged,
    )


def compare_with(earlier: str | os.PathLike[str], project: Project, damage: bool = True) -> Comparison:
    """A path is the folder or zip of the last mod's earlier version. Text is a git revision, or else such a path.

    Both versions are judged by the project's configuration, so that every difference comes from the rulesets.
    """
    if isinstance(earlier, str):
        try:
            repository, commit = find_commit(earlier, project.locations.mods[-1])
        except AuditError:
            if not os.path.exists(earlier):  # noqa: PTH110 - pathlib's raises for a name that is too long
                raise
        else:
            return _with_commit(repository, commit, earlier, project, damage)
    return _with_folder(Path(earlier), project, damage)


def _with_folder(folder: Path, project: Project, damage: bool) -> Comparison:
    now = project.locations
    # A master that the earlier version does not bring along is the one in use now.
    searched_last = (*(mod.resolve().parent for mod in now.mods), *now.user_dirs)
    then = replace(now, mods=(*now.mods[:-1], folder), user_dirs=searched_last, own=_own_then(folder, now))
    return compare(_opened(then, project), project, damage)


def _own_then(folder: Path, now: Locations) -> tuple[Path, ...]:
    """Where several mods are compared: those of the earlier folder."""
    if not (now.own and now.top and now.mods[-1].is_relative_to(now.top)):
        return ()
    return tuple(find_mods([folder, *folder.parents][len(now.mods[-1].relative_to(now.top).parts)]))


def _with_commit(repository: Path, commit: str, revision: str, project: Project, damage: bool) -> Comparison:
    """Masters that the repository holds are taken from that revision too."""
    mod = project.locations.mods[-1]
    with closing(Commit(repository, commit)) as storage:
        if not storage.has(mod):
            raise NoSuchModError(f"The revision `{revision}` has no rulesets in {mod.resolve()}.")
        comparison = compare(_opened(project.locations, project, storage), project, damage)
    return replace(comparison, before=revision, after="the work tree", revision=commit)


def _opened(earlier: Locations, like: Project, storage: Storage | None = None) -> Project:
    return open_project(earlier, like.config, like.masters, like.progress, storage)


def _label(project: Project) -> str:
    return project.locations.mods[-1].as_posix()
