"""Zips that other programs unpack, but the game does not."""

from collections.abc import Iterator

from auditor.files.mod_files import METADATA, is_ruleset
from auditor.files.zips import ZipFiles
from auditor.lint.audit import Audit
from auditor.lint.registry import Needs, rule
from auditor.syntax.parse import place_of
from auditor.syntax.problems import Problem
from auditor.words import listed


@rule("zip-without-folder-entry", Needs.OTHER_FILES)
def zip_without_folder_entry(audit: Audit) -> Iterator[Problem]:
    for mod in audit.ruleset.mods:
        if isinstance(mod.files, ZipFiles) and not mod.files.is_listed:
            message = (
                f"The zip has no entry for the folder `{mod.files.folder_name}`, so the game does not list the mod."
            )
            yield Problem(place_of(mod.file(METADATA)), message)


@rule("skipped-zip-entry", Needs.OTHER_FILES)
def skipped_zip_entry(audit: Audit) -> Iterator[Problem]:
    for mod in audit.ruleset.mods:
        by_reason: dict[str, list[str]] = {}
        for name, reason in mod.files.passed_over().items():
            by_reason.setdefault(reason, []).append(name)
        for reason, names in by_reason.items():
            names.sort(key=lambda name: not is_ruleset(name))
            message = f"The game passes over what is {reason} in a zip: {listed(names)}."
            yield Problem(place_of(mod.file(names[0])), message)
