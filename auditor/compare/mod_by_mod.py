"""Comparing two versions of a folder that holds several mods."""

import os
from collections.abc import Iterable, Iterator
from dataclasses import replace
from pathlib import Path

from auditor.compare.comparing import compare_with
from auditor.compare.result import Comparison, EntryChange
from auditor.compare.revision import find_commit
from auditor.errors import AuditError, NoSuchModError
from auditor.queries.checking import check
from auditor.queries.mod_by_mod import without_repeats
from auditor.queries.project import Project
from auditor.ruleset.repository import mods_at


def compare_each(earlier: str | os.PathLike[str], projects: Iterable[Project], damage: bool = True) -> Comparison:
    """As `compare_with`. Each mod is compared with what lay at its place; of a new one, every finding is new."""
    parts, added, absence = [], [], AuditError("There is no mod to load.")
    for project in projects:
        try:
            parts.append(compare_with(_counterpart(earlier, project), project, damage))
        except NoSuchModError as error:
            absence = error
            added += check(project, damage, baseline=False).findings if project.locations.own else []
    if not parts:
        raise absence
    if not project.locations.own:
        return parts[0]
    causes = dict.fromkeys(cause for part in parts for cause in part.damage or ())
    by_shift = sorted(causes, key=lambda cause: -max((abs(s.after - s.before) for s in cause.shifts), default=0))
    return replace(
        parts[0],
        before=Path(earlier).as_posix() if parts[0].revision is None else parts[0].before,
        after=Path(project.locations.top or "").as_posix() if parts[0].revision is None else parts[0].after,
        new_findings=tuple(without_repeats([*added, *(each for part in parts for each in part.new_findings)])),
        fixed_findings=tuple(without_repeats(each for part in parts for each in part.fixed_findings)),
        entries=tuple(_each_once(change for part in parts for change in part.entries)),
        damage=tuple(by_shift) if damage else None,
        complete=all(part.complete for part in parts),
        unjudged=sum(part.unjudged for part in parts),
    )


def _each_once(changes: Iterable[EntryChange]) -> Iterator[EntryChange]:
    """An edit in a master shows again in each of its submods."""
    told: set[tuple[object, ...]] = set()
    for change in changes:
        entry = change.section, change.id, change.status
        values = tuple(value for value in change.values if (entry, value) not in told)
        if values or entry not in told:
            yield replace(change, values=values)
        told.update([entry], ((entry, value) for value in values))


def _counterpart(earlier: str | os.PathLike[str], project: Project) -> str | os.PathLike[str]:
    """A revision stays as it is. In an earlier folder, the mod lies where it does now."""
    mod, top = project.locations.mods[-1], project.locations.top
    if top is None or mod == top or not mod.is_relative_to(top) or not _is_path(earlier, mod):
        return earlier
    then = Path(earlier) / mod.relative_to(top)
    if mods_at(then):
        return then
    if project.locations.own:
        raise NoSuchModError(f"There is no {then.as_posix()} to compare with.")
    return earlier


def _is_path(earlier: str | os.PathLike[str], mod: Path) -> bool:
    try:
        return not (isinstance(earlier, str) and find_commit(earlier, mod))
    except AuditError:
        return os.path.exists(earlier)  # noqa: PTH110 - pathlib's raises for a name that is too long
