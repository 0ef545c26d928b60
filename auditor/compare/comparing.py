"""Comparing two versions of a mod."""

import os
from dataclasses import replace
from pathlib import Path

from auditor.compare.entries import entry_changes
from auditor.compare.result import Comparison
from auditor.compare.revision import Export, exported, find_commit
from auditor.errors import AuditError
from auditor.findings import with_paths
from auditor.lint.baseline import difference, record_of
from auditor.queries.checking import check
from auditor.queries.project import Locations, Project, open_project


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
    then = replace(now, mods=(*now.mods[:-1], folder), user_dirs=_searched_last(now))
    return compare(_opened(then, project), project, damage)


def _with_commit(repository: Path, commit: str, revision: str, project: Project, damage: bool) -> Comparison:
    """Masters that the repository holds are taken from that revision too."""
    now = project.locations
    folders = [*now.mods, *_beside(now), *now.mods_dirs, *filter(None, [now.game])]
    zips = [mod for mod in now.mods if mod.is_file()]
    with exported(repository, commit, folders, zips) as export:
        before = _opened(_locations_in(export, now, revision), project)
        comparison = compare(before, project, damage)
    # The scratch copy has another name in every run.
    fixed = tuple(with_paths(finding, export.original) for finding in comparison.fixed_findings)
    return replace(comparison, before=revision, after="the work tree", fixed_findings=fixed, revision=commit)


def _opened(earlier: Locations, like: Project) -> Project:
    return open_project(earlier, like.config, like.masters, like.progress)


def _label(project: Project) -> str:
    return project.locations.mods[-1].as_posix()


def _beside(locations: Locations) -> list[Path]:
    return [mod.resolve().parent for mod in locations.mods]


def _searched_last(now: Locations) -> tuple[Path, ...]:
    """A master that the earlier version does not bring along is the one in use now."""
    return (*_beside(now), *now.user_dirs)


def _locations_in(export: Export, now: Locations, revision: str) -> Locations:
    if export.old(now.mods[-1]) is None:
        raise AuditError(f"The revision `{revision}` has no rulesets in {now.mods[-1].resolve()}.")
    return Locations(
        mods=tuple(export.old(mod) or mod for mod in now.mods),
        game=now.game and (export.old(now.game) or now.game),
        mods_dirs=tuple(export.old(folder) or folder for folder in now.mods_dirs),
        user_dirs=(*now.mods_dirs, *_searched_last(now)),
    )
