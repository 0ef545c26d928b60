"""Versions of the engine and of mods, compared as the game compares them."""

import re

from auditor.ruleset.mods import Mod
from auditor.syntax.scalars import as_text

Version = tuple[tuple[int, int, str], ...]


def parse_version(text: str) -> Version:
    """Runs of digits count as numbers and sort before runs of letters; zeros at the end do not count."""
    runs = re.findall(r"[0-9]{1,18}|[A-Z]+", text.upper())
    parts = [(0, int(run), "") if run.isdigit() else (1, 0, run) for run in runs]
    while parts and parts[-1] == (0, 0, ""):
        parts.pop()
    return tuple(parts)


def engine_version(mod: Mod) -> Version:
    """The oldest OXCE that the mod lets its players use."""
    return parse_version(as_text(mod.setting("requiredExtendedVersion")) or "")


def engine_fork(mod: Mod) -> str | None:
    """The name of the engine that the mod asks for, unless that is OXCE."""
    name = as_text(mod.setting("requiredExtendedEngine"))
    return name if name and name != "Extended" else None
