"""The mods that an editor has open, and which one a file belongs to."""

from collections.abc import Iterator, Sequence
from pathlib import Path

from auditor.files.mod_files import METADATA, is_ruleset
from auditor.ruleset.repository import find_mods, mods_at


def is_of_a_mod(file: Path) -> bool:
    """By its name alone."""
    return is_ruleset(file.name) or file.suffix.lower() in (".yml", ".nam")


def mod_of(file: Path, workspace: Sequence[Path]) -> Path | None:
    """The nearest folder above with a `metadata.yml`. A ruleset without one must lie where a mod keeps them."""
    for folder in file.parents:
        if any((folder / name).is_file() for name in (METADATA, METADATA.capitalize())):
            return folder
    if is_ruleset(file.name) and file.parent.name.lower() == "ruleset":
        return file.parent.parent
    return file.parent if is_ruleset(file.name) and file.parent in workspace else None


def submods(mod_id: str, workspace: Sequence[Path]) -> Iterator[Path]:
    """The mods in the workspace that have this one among their masters."""
    found = {path: mod for folder in workspace for path in find_mods(folder) for mod in mods_at(path)}
    masters = {mod_id}
    while below := [path for path, mod in found.items() if mod.master in masters]:
        masters.update(found.pop(path).id for path in below)
        yield from below
