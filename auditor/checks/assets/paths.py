"""Why the game does not find a path."""

import posixpath
import re
from typing import NamedTuple

from auditor.lint.audit import Audit, fact
from auditor.spelling import Speller
from auditor.syntax.nodes import Node

# A leading `/`, `./`, `../` or drive, or one of the first three further on. To start at the slash makes it quick.
_NOT_PLAIN = re.compile(r"/(?:(?<=\A/)|(?<=\A\./)|(?<=\A\.\./)|(?<=\A[A-Za-z]:/)|/|\.\.?/)")
_DOT_NAME = re.compile(r"(?:\A|/)\.")


class Reason(NamedTuple):
    help: str | None = None
    cause: str | None = None  # what it has in common with other absent files


def is_absent(audit: Audit, path: str, named_at: Node) -> bool:
    """A path that is written wrongly finds nothing, whichever files are at hand."""
    presence = audit.presence
    if not path or "\\" in path or _NOT_PLAIN.search(path):
        return not presence.has(path)
    if not presence.sees_all(named_at) or presence.has(path):
        return False
    return presence.lacks(path, named_at) or presence.lacks(path, named_at, own=bool(presence.namesake(path)))


def why_absent(audit: Audit, path: str) -> Reason:
    folder = path.rstrip("/").rpartition("/")[0]
    if "\\" in path:
        return Reason("Write `/` for each `\\`; the game needs that on Windows too.", "paths have back slashes")
    if _NOT_PLAIN.search(path):
        advice = "Write the path from the mod's own folder on, without `./`, `../` or a leading or doubled slash."
        return Reason(advice, "paths are not plain")
    if _DOT_NAME.search(path):
        return Reason("Only on Windows does the game see a name that starts with a dot. Rename it.")
    if path and audit.presence.in_folder(path):
        return Reason("This is a folder. A set takes a folder that ends in `/`; a single image needs a file.")
    if why := _passed_over(audit).get(path.lower()):
        return Reason(f"The zip has it, but it is {why}. Pack the zip again with the usual settings.")
    cause = f"`{folder}/` has no files" if folder and not audit.presence.in_folder(folder) else None
    if guess := audit.presence.namesake(path) or _speller(audit).nearest(path, edits=2):
        return Reason(f"Did you mean `{guess}`?", cause)
    return Reason(cause=cause)


def path_meant(audit: Audit, path: str) -> str | None:
    """A file that exists, and that differs only in its slashes, its folder or one slip."""
    plain = posixpath.normpath(path.replace("\\", "/")).lstrip("/")
    if audit.presence.has(plain):
        return plain
    return audit.presence.namesake(path) or _speller(audit).meant(path)


@fact
def _passed_over(audit: Audit) -> dict[str, str]:
    return {name.lower(): why for mod in audit.ruleset.mods for name, why in mod.files.passed_over().items()}


@fact
def _speller(audit: Audit) -> Speller:
    return Speller(name for mod in audit.ruleset.mods for name in mod.files.names())
