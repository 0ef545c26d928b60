"""Folders that a ruleset takes whole, for frames, sounds or names."""

import re
from collections.abc import Iterator

from auditor.assets.contents import Kind
from auditor.assets.name_lists import listed_names
from auditor.checks.assets.art import contents, name_lists
from auditor.checks.assets.bad_files import SOUND_ENDINGS
from auditor.checks.assets.named_files import named_folders
from auditor.checks.assets.paths import why_absent
from auditor.lint.audit import Audit
from auditor.lint.registry import Needs, rule
from auditor.syntax.nodes import Scalar
from auditor.syntax.problems import Problem

_NUMBER = re.compile(r"[0-9]+")


@rule("empty-folder", Needs.OTHER_FILES)
def empty_folder(audit: Audit) -> Iterator[Problem]:
    for folder, kind in named_folders(audit):
        if _is_empty(audit, folder, kind):
            yield _nothing_in(audit, folder, f"There is no {kind} directly in `{folder.text}`, so it fills no index.")
    for soldier in audit.ruleset.entries("soldiers").values():
        for folder in listed_names(soldier):
            if folder.text.endswith("/") and audit.shows(folder) and _is_empty(audit, folder, Kind.NAMES):
                has_others = name_lists(audit).paths(soldier) or not soldier.whole
                outcome = "it adds no names" if has_others else f"every `{soldier.id}` gets the same name"
                yield _nothing_in(audit, folder, f"There is no `.nam` file directly in `{folder.text}`, so {outcome}.")


def _is_empty(audit: Audit, folder: Scalar, kind: Kind) -> bool:
    return not contents(audit).members(folder.text, kind) and audit.presence.knows_folder(folder.text, folder)


def _nothing_in(audit: Audit, folder: Scalar, message: str) -> Problem:
    exists = audit.presence.in_folder(folder.text)
    return Problem(folder, message, help=None if exists else why_absent(audit, folder.text).help)


@rule("uncertain-file-order", Needs.OTHER_FILES)
def uncertain_file_order(audit: Audit) -> Iterator[Problem]:
    for folder, kind in named_folders(audit):
        as_text = [path.rpartition("/")[2] for path in contents(audit).members(folder.text, kind)]
        by_number = sorted(as_text, key=lambda name: _NUMBER.sub(lambda number: number[0].zfill(20), name))
        for on_windows, elsewhere in zip(by_number, as_text, strict=True):
            if on_windows != elsewhere:
                order = f"On Windows `{on_windows}` comes before `{elsewhere}`, and on other systems after it"
                yield Problem(folder, f"{order}, so the files of `{folder.text}` get other indexes there.")
                break


@rule("stray-file-among-sounds", Needs.OTHER_FILES)
def stray_file_among_sounds(audit: Audit) -> Iterator[Problem]:
    for folder, kind in named_folders(audit):
        paths = contents(audit).members(folder.text, kind) if kind == Kind.SOUND else []
        for position, path in enumerate(paths):
            moves_others = not path.endswith(SOUND_ENDINGS) and position + 1 < len(paths)
            if moves_others and contents(audit).flaw(path, kind):
                name = path.rpartition("/")[2]
                yield Problem(
                    folder, f"`{name}` in `{folder.text}` takes an index, so the later sounds move up by one."
                )
                break
