"""The readers of a mod's art, one of each for an audit."""

from auditor.assets.contents import Contents
from auditor.assets.frames import Frames
from auditor.assets.graphics import Graphics
from auditor.assets.name_lists import NameLists
from auditor.lint.audit import Audit, fact


@fact
def contents(audit: Audit) -> Contents:
    return Contents(audit.presence)


@fact
def frames(audit: Audit) -> Frames:
    return Frames(audit.ruleset, contents(audit))


@fact
def graphics(audit: Audit) -> Graphics:
    return Graphics(audit.ruleset, audit.presence, frames(audit))


@fact
def name_lists(audit: Audit) -> NameLists:
    return NameLists(audit.ruleset, contents(audit))


def has_graphics(audit: Audit) -> bool:
    """Whether the mods make a game with pictures. Every base game declares some."""
    return not audit.ruleset.missing_master and bool(audit.ruleset.entries("extraSprites"))
