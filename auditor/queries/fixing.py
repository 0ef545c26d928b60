"""Fixing a project: round after round in memory, as one fix can bring another to light, and then one write a file."""

import os
from collections import defaultdict
from dataclasses import dataclass, field
from os import PathLike
from pathlib import Path

from auditor.errors import AuditError
from auditor.files.folders import real_path
from auditor.findings import Finding
from auditor.lint.fixes import apply_fixes
from auditor.queries.checking import check
from auditor.queries.project import Project, reopen
from auditor.ruleset.mods import Mod
from auditor.syntax.document import Document
from auditor.syntax.parse import parse
from auditor.writing import swap_content

_MOST_ROUNDS = 200  # a file that does not parse shows one slip a round


@dataclass
class FixedFile:
    file: str  # as findings name it
    path: Path
    before: bytes
    after: bytes
    fixed: list[Finding] = field(default_factory=list)  # each with its place in the round that fixed it


@dataclass(frozen=True)
class FixResult:
    files: list[FixedFile]  # those that were written, or would be
    failures: list[str]  # why other fixes were not made
    project: Project  # the mods as they now are on disk


def fix(
    project: Project, unsafe: bool = False, write: bool = True, baseline: str | PathLike[str] | bool = True
) -> FixResult:
    """Fix what `check` reports in the audited mods. Without `write`, only work out the new contents."""
    drafts = _Drafts()
    latest = project
    for _ in range(_MOST_ROUNDS):
        if not drafts.advance(latest, check(latest, damage=False, baseline=baseline).findings, unsafe):
            break
        latest = reopen(latest, {each.path: each.after for each in drafts.files.values()})
    else:
        drafts.failures.append(f"There was more to fix after {_MOST_ROUNDS} rounds. Run this again.")
    files = [each for _, each in sorted(drafts.files.items()) if each.after != each.before]
    failures = list(dict.fromkeys(drafts.failures))
    if not (write and files):
        return FixResult(files, failures, project)
    written = []
    for each in files:
        try:
            swap_content(each.path, each.before, each.after)
            written.append(each)
        except AuditError as error:
            failures.append(str(error))
    return FixResult(written, failures, reopen(latest))


class _Drafts:
    def __init__(self) -> None:
        self.files: dict[str, FixedFile] = {}
        self.failures: list[str] = []

    def advance(self, project: Project, findings: list[Finding], unsafe: bool) -> bool:
        """Make one round of fixes, and say whether there was any. A guess waits until no safe fix is left."""
        documents = {document.source.path: document for document in project.yaml_documents}
        for safe in (True, False) if unsafe else (True,):
            by_file = defaultdict(list)
            for finding in findings:
                if finding.fix and finding.fix.safe == safe and finding.file in documents:
                    by_file[finding.file].append(finding)
            has_changed = False
            for file, fixable in by_file.items():
                try:
                    has_changed |= self._fix_file(project, documents[file], fixable)
                except AuditError as error:
                    self.failures.append(str(error))
            if has_changed:
                return True
        return False

    def _fix_file(self, project: Project, document: Document, findings: list[Finding]) -> bool:
        source = document.source
        path = _own_path(project.ruleset.mods_by_id[source.mod], source.name)
        data, made = apply_fixes(source.stored, findings)
        if not document.broken and parse(data, source.path, source.name, source.mod).broken:
            raise AuditError(f"Some fixes of {source.path} were not made: it would no longer parse.")
        draft = self.files.setdefault(source.path, FixedFile(source.path, path, source.stored.data, data))
        draft.after = data
        draft.fixed += made
        return data != source.stored.data


def _own_path(mod: Mod, name: str) -> Path:
    """Where a file lies, if it is the mod's own to change."""
    folder = Path(mod.path)
    if not os.path.isdir(folder):  # noqa: PTH112 - pathlib's may raise
        raise AuditError(f"Cannot fix {mod.path}: it is in a zip. Unpack it, and fix the folder.")
    if real_path(folder / name) != real_path(folder) / name:
        raise AuditError(f"Cannot fix {mod.files.display(name)}: it is a link, or lies behind one.")
    return folder / name
