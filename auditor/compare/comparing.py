"""Comparing two versions of a mod."""

from dataclasses import replace
from pathlib import Path

from auditor.compare.entries import entry_changes
from auditor.compare.result import Comparison
from auditor.compare.revision import Export, exported
from auditor.errors import AuditError
from auditor.findings import Finding
from auditor.project.baseline import not_in, record_of
from auditor.project.checking import check
from auditor.project.opening import Locations, Project, open_project


def compare(before: Project, after: Project, damage: bool = True) -> Comparison:
    """What changed from one load to another. Baselines play no part."""
    old, new = (check(project, damage, baseline=False).findings for project in (before, after))
    causes = None
    if damage:
        from auditor.compare.damage import damage_causes  # needs NumPy

        causes = damage_causes(before, after)
    return Comparison(
        before=_label(before),
        after=_label(after),
        new_findings=tuple(not_in(new, map(record_of, old))),
        fixed_findings=tuple(not_in(old, map(record_of, new))),
        entries=tuple(entry_changes(before.ruleset, after.ruleset)),
        damage=causes,
        complete=before.ruleset.complete and after.ruleset.complete,
    )


def compare_with_folder(folder: Path, project: Project, damage: bool = True) -> Comparison:
    """`folder`, or a zip, holds the earlier version of the project's last mod.

    Both versions are judged by the project's configuration, so that every difference comes from the rulesets.
    """
    now = project.locations
    then = replace(now, mods=(*now.mods[:-1], folder), user_dirs=_searched_last(now))
    return compare(open_project(then, project.config, project.progress), project, damage)


def compare_with_revision(revision: str, project: Project, damage: bool = True) -> Comparison:
    """Masters that the repository holds are taken from that revision too."""
    now = project.locations
    folders = [*now.mods, *_beside(now), *now.mods_dirs, *filter(None, [now.game])]
    zips = [mod for mod in now.mods if mod.is_file()]
    with exported(revision, now.mods[-1], folders, zips) as export:
        before = open_project(_locations_in(export, now, revision), project.config, project.progress)
        comparison = compare(before, project, damage)
    fixed = tuple(_in_work_tree(finding, export) for finding in comparison.fixed_findings)
    return replace(comparison, before=revision, after="the work tree", fixed_findings=fixed)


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


def _in_work_tree(finding: Finding, export: Export) -> Finding:
    """The scratch copy has another name in every run."""
    related = tuple(replace(other, file=export.original(other.file)) for other in finding.related)
    return replace(finding, file=export.original(finding.file), related=related)
